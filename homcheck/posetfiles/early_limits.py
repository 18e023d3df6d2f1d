"""A first look at a long text, at the speed of a regular expression, to refuse it before it is parsed.

Each match of a pattern is one relation, and its groups are points. What a pattern misses, the reader counts.
"""

import itertools
import re

from homcheck.model import limits

NAME = r"""(?:[\w.]++|"[^"\n]*+"|'[^'\n]*+'|[(\[{][\w, ]*+[)\]}])"""
ARROWS = rf"(?<![\w.])({NAME}) *+(?:-++>|<[-=]*+|>=?|--++|[→≤]) *+(?=({NAME}))"
PAIRS = rf"[(\[{{] *+({NAME})[, ]\s*+({NAME}) *+[)\]}}]"
ENDS = r"source\W++(\w++)\W++target\W++(\w++)"
_SPARE = 10  # matches in titles, headers and keywords


def screen(text: str, pattern: str) -> None:
    if len(text) < 4 * limits.POINTS.most:
        return
    matches, relations = re.finditer(pattern, text), 0
    names: set[str | None] = set()
    while batch := list(map(re.Match.groups, itertools.islice(matches, 20_000))):
        relations += len(batch)
        limits.RELATIONS.check(relations - _SPARE)
        known = len(names)
        names.update(*batch)
        if known < len(names) > limits.POINTS.most + _SPARE:
            # A label such as (1,2) can be taken for a pair, so its coordinates are counted apart.
            labels = {name.strip(" \"'") for name in names if name}
            bracketed = sum(label.startswith(("(", "[", "{")) for label in labels)
            limits.POINTS.check(max(bracketed, len(labels) - bracketed) - _SPARE)


def screen_matrix(text: str) -> None:
    """If the text ends in a long row of bits, each 1 is a relation, apart from those in the names."""
    end = text[-200:].lower().replace("true", "1").replace("false", "0")
    if len(text) > limits.RELATIONS.most and re.fullmatch(r"[^2-9]*", end) and "\n" not in end[:150]:
        rows = text.count("\n") + text.count("]")
        ones = sum(map(text.count, ("1", "True", "TRUE", "true")))
        if rows < limits.POINTS.most:
            limits.RELATIONS.check(ones - 10 * rows)


def screen_lists(text: str) -> None:
    """JSON and printed lists. Counting is quicker still than a pattern, where each mark is a relation."""
    if len(text) < 4 * limits.POINTS.most:
        return
    screen_matrix(text)
    limits.RELATIONS.check(max(text.count("->"), text.count('"source"')))
    # A pair of labels in brackets has three brackets, and nothing that we read has more for a relation.
    limits.RELATIONS.check(sum(map(text.count, "([{")) // 3 - limits.POINTS.most)
    middle = text[len(text) // 2 :][:20_000]
    if re.fullmatch(r"[\w\s,:\"'\[\]]*+", middle) and not re.search(r"""\[\s*+\[|["']\w++,""", middle):
        if re.search(r":\s*+\[", middle) and text.count("[[") == 0:  # upper covers, with plain labels
            limits.POINTS.check(text.count(":") - _SPARE)
            limits.RELATIONS.check(text.count(",") - text.count("[]"))
        else:
            limits.RELATIONS.check(text.count("[") - _SPARE)
    screen(text, ARROWS if "->" in middle else ENDS if "source" in middle else PAIRS)
