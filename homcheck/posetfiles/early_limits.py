"""A first look at a long text, at the speed of counting, to refuse it before it is parsed.

Each figure here is a lower bound. What it misses, the reader counts.
"""

import itertools
import re

from homcheck.model import limits

NAME = r"""(?:[\w.]++|"[^"\n]*+"|'[^'\n]*+'|[(\[{][\w, ]*+[)\]}])"""
_ARROWS = rf"(?<![\w.])({NAME}) *+(?:-++>|<[-=]*+|>=?|--++|[→≤]) *+(?=({NAME}))"
_PAIRS = rf"[(\[{{] *+({NAME})[, ]\s*+({NAME})(?:, None)? *+[)\]}}]"
_ENDS = r"source\W++(\w++)\W++target\W++(\w++)"
_DOT_NODES = rf"(?<=[;{{\n])[ \t]*+({NAME})[ \t]*+(?=[;\[\n}}])"
# By format: the texts that each stand for a relation, and the patterns whose groups are points.
_MARKS = {
    "dot": (["->"], [_ARROWS, _DOT_NODES]),
    "mermaid": (["-->"], [_ARROWS]),
    "gml": ([" source ", "\tsource"], [r"node\s*+\[\s*+id (\S++)", _ENDS]),
    "graphml": (["<edge "], [r"<node id=([^>]++)", _ENDS]),
    "adjlist": ([], [rf"(?m)^({NAME})"]),
}
_GRAPH = {"dot": r"graph(?<!subgraph)[^{\[=;]{0,200}+\{", "gml": r"graph\s*+\[", "graphml": r"<graph[\s>]"}
_SPARE = 10  # matches in titles, headers and keywords
_BATCH = 20_000  # matches between two looks at the limits


def is_short(text: str) -> bool:
    """Whether the text is parsed in a moment anyway: it has under four characters for each allowed point."""
    return len(text) < 4 * limits.POINTS.most


def screen(text: str, format: str) -> None:
    if is_short(text) or (format in _GRAPH and len(re.findall(_GRAPH[format], text)) > 1):
        return
    middle = text[len(text) // 2 :][:_BATCH]
    marks, patterns = _MARKS.get(format, ([], []))
    relations = [text.count(mark) for mark in marks]
    if format in ("csv", "adjlist", "igraph", "digraph6", "mermaid"):
        relations.append(text.count("\n") - text.count("\n\n") - (format == "mermaid") * limits.POINTS.most)
    if format == "csv" and "(" not in text and "[" not in text:
        screen_row(text.partition("\n")[0], ",")
    if format in ("csv", "json", "pairs"):
        relations.append(_ones(text))
    if format == "adjlist":  # a single space comes before each upper point, and before attributes
        relations.append(text.count(" ") - sum(map(text.count, ("  ", "  ", " \n", "{"))) - 10 * _SPARE)
    elif format == "csv" and re.search(_ARROWS, middle) and '"' not in middle:
        relations += map(text.count, "<>")
        patterns = [_ARROWS]
    elif format in ("json", "pairs"):
        relations += text.count("->"), text.count('"source"'), _listed_relations(text, middle)
        patterns = [_ARROWS if "->" in middle else _ENDS if "source" in middle else _PAIRS]
    limits.RELATIONS.check(max(relations, default=0) - _SPARE)
    for pattern in patterns:
        screen_points(text, pattern)


def screen_row(text: str, delimiter: str) -> None:
    """One cell of a row may be its name, and a run of delimiters may be padding."""
    limits.POINTS.check(text.count(delimiter) - 2 * text.count(2 * delimiter))


def screen_points(text: str, pattern: str) -> None:
    matches = re.finditer(pattern, text)
    names: set[str | None] = set()
    while batch := list(map(re.Match.groups, itertools.islice(matches, _BATCH))):
        known = len(names)
        names.update(*batch)
        if len(names) > max(known, limits.POINTS.most):
            # A label such as (1,2) can be taken for a pair, so its coordinates are counted apart.
            labels = {name.strip(" \"'") for name in names if name}
            bracketed = sum(label.startswith(("(", "[", "{")) for label in labels)
            limits.POINTS.check(max(bracketed, len(labels) - bracketed) - _SPARE)


def _ones(text: str) -> int:
    """If the text ends in a long row of bits, each 1 is a relation, apart from up to ten in a row's names."""
    if not re.fullmatch(r"[^2-9\n]{150}[^2-9]*", text[-200:]):
        return 0
    return sum(map(text.count, ("1", "True", "TRUE", "true"))) - 10 * (text.count("\n") + text.count("]"))


def _listed_relations(text: str, middle: str) -> int:
    """The middle tells whether the lists are flat and the labels plain, so that each mark counts."""
    nested = re.search(r"""[\[({]\s*+[\[({]|[])}]\s*+[])}]|\w\(|["']\w++,""", middle)
    if nested or not re.fullmatch(r"[][(){}\w\s,:\"']*+", middle):
        # A pair of labels in brackets has three brackets, and nothing that we read has more for a relation.
        return sum(map(text.count, "([{")) // 3 - limits.POINTS.most
    if re.search(r":\s*+\[", middle) and "[[" not in text:  # upper covers
        limits.POINTS.check(text.count(":") - _SPARE)
        return text.count(",") - text.count("[]")
    return max(map(text.count, "([{"))
