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
SPARE = 10  # matches in titles, headers and keywords
_BATCH = 20_000  # matches between two looks at the limits


def is_short(text: str) -> bool:
    """Whether the text is parsed in a moment anyway: it has under four characters for each allowed point."""
    return len(text) < 4 * limits.POINTS.most


def screen_lines(text: str) -> None:
    """For a format in which each line that is not empty is a relation."""
    limits.RELATIONS.check(text.count("\n") - text.count("\n\n") - SPARE)


def screen(text: str, pattern: str) -> None:
    if is_short(text):
        return
    matches, relations = re.finditer(pattern, text), 0
    names: set[str | None] = set()
    while batch := list(map(re.Match.groups, itertools.islice(matches, _BATCH))):
        relations += len(batch)
        limits.RELATIONS.check(relations - SPARE)
        known = len(names)
        names.update(*batch)
        if known < len(names) > limits.POINTS.most + SPARE:
            # A label such as (1,2) can be taken for a pair, so its coordinates are counted apart.
            labels = {name.strip(" \"'") for name in names if name}
            bracketed = sum(label.startswith(("(", "[", "{")) for label in labels)
            limits.POINTS.check(max(bracketed, len(labels) - bracketed) - SPARE)


def screen_matrix(text: str) -> None:
    """If the text ends in a long row of bits, each 1 is a relation, apart from those in the names."""
    end = text[-200:].lower().replace("true", "1").replace("false", "0")
    if len(text) > limits.RELATIONS.most and re.fullmatch(r"[^2-9]*", end) and "\n" not in end[:150]:
        rows = text.count("\n") + text.count("]")
        ones = sum(map(text.count, ("1", "True", "TRUE", "true")))
        if rows < limits.POINTS.most:
            limits.RELATIONS.check(ones - SPARE * rows)


def screen_lists(text: str) -> None:
    """JSON and printed lists. Counting is quicker still than a pattern, where each mark is a relation."""
    if is_short(text):
        return
    screen_matrix(text)
    limits.RELATIONS.check(max(text.count("->"), text.count('"source"')))
    # A pair of labels in brackets has three brackets, and nothing that we read has more for a relation.
    limits.RELATIONS.check(sum(map(text.count, "([{")) // 3 - limits.POINTS.most)
    middle = text[len(text) // 2 :][:20_000]
    # The middle tells whether these are flat lists of plain labels, in which each bracket or comma counts.
    if re.fullmatch(r"[\w\s,:\"'\[\]]*+", middle) and not re.search(r"""\[\s*+\[|["']\w++,""", middle):
        if re.search(r":\s*+\[", middle) and text.count("[[") == 0:  # upper covers, with plain labels
            limits.POINTS.check(text.count(":") - SPARE)
            limits.RELATIONS.check(text.count(",") - text.count("[]"))
        else:
            limits.RELATIONS.check(text.count("[") - SPARE)
    screen(text, ARROWS if "->" in middle else ENDS if "source" in middle else PAIRS)
