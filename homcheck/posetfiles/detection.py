"""Which grammar a file is held to. Only that one is tried, so that a slip is never read as another format."""

import os
import re

from homcheck.model import InputError
from homcheck.posetfiles.early_limits import NAME
from homcheck.posetfiles.graphs import dot, igraph, mermaid
from homcheck.posetfiles.nested_lists import parser
from homcheck.posetfiles.tables import adjacency_lists
from homcheck.posetfiles.tables.cells import outside_labels

_START = 20_000  # characters in which a format has to show itself
_SUFFIXES = {f".{name}": name for name in ("json", "dot", "graphml", "gml", "adjlist", "mermaid")} | {
    ".gv": "dot",
    ".d6": "digraph6",
    ".mmd": "mermaid",
    ".multiline_adjlist": "adjlist",
}
_REMARKS = r"(?:\s++|(?:#|-- )[^\n]*+)*+"
_OPENING = r"[\[({]\s*+"
_ASSIGNMENT = r"(?:[\w.]++ *+(?::?=|<-)\s*+)?"
_PRINTED = (
    r"[\[{]\s*+[\[({]|\(\s*+\[",  # a list of lists
    rf"{_OPENING}(?:\w++ ?\([^\n:]*?\)|-?{NAME})\s*+(?:{parser.ARROW}|{parser.LINK}|:)",  # rules, keys
    r"<\|",  # an association
    rf"(?:{_OPENING})?(?:{parser.WRAPPERS}|(?:Und|D)irectedEdge) ?[\[({{]",  # a constructor
    r"\[[\w., ]++;[\w\s.,;]++\]\s*+;?\s*+\Z",  # rows that end in semicolons
    rf"[\[{{][^][{{}}\n]*+[\]}}](?:,\s*+|[ ;]*+\n\s*+{_ASSIGNMENT})[\[{{]\s*+[\[({{]",  # points, then pairs
)
_GAP = f"{dot.COMMENTS}*+"
# How a text of each format begins. The first that fits decides.
_SIGNS = {
    "graphml": r"\s*+<(?:[?!]|(?:\w+:)?graphml)",
    "digraph6": r"(?m)(?:[^\n]*+\n){0,3}\s*+(?:>>digraph6<<)?&[?-~]++ *+$",
    "dot": rf"(?i){_GAP}(?!graph \S++ \{{['}}])"  # that is an edge of NetworkX
    rf'(?:strict\s++)?(?:di)?graph\b{_GAP}(?:"[^"]*+"|[^\s{{",(\[]*+){_GAP}\{{',
    "gml": rf'{_REMARKS}(?:\w++\s++(?:"[^"]*+"|[0-9.]++)\s++)*+graph\s*+\[',
    # A bare `graph` could be a title or a point, so it needs a layout or a link.
    "mermaid": mermaid.START + r"(?:(?<=[A-Z \t])|(?=[\s\S]*?--))",
    "igraph": igraph.START,
    "json": r'\s*+\{\s*+"[^"]*+"\s*+:',
    "pairs": rf"(?:{_REMARKS}|(?:[^\n]*+\n){{0,3}}?\s*+){_ASSIGNMENT}(?:{'|'.join(_PRINTED)})"
    r"|\s*+(?:\[\s*+\]|\{\s*+\})\s*+\Z",
    "adjlist": rf"{adjacency_lists.BY_NETWORKX}"
    rf"|{_REMARKS}{adjacency_lists.HEAD}[^\n]*+{_REMARKS}(?:{adjacency_lists.HEAD}|\Z)",
}
# yEd's Trivial Graph Format, a list of nodes and then one of edges, would pass for one list of edges.
_TGF = r"(?:[0-9]++ [^\W\d][^\n]*+\n)++#\n[0-9]++ [0-9]"


def detect(name: str, text: str) -> str:
    """The name of a format, where `csv` stands for every table and `pairs` for every printed list."""
    suffix, start = os.path.splitext(name.lower().removesuffix(".gz"))[1], text[:_START]
    if suffix == ".tgf" or re.match(_TGF, start):
        raise InputError("this is TGF, which homcheck does not read", "Export GraphML or GML.")
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    for found, sign in _SIGNS.items():
        if re.match(sign, start):
            return found
    return "pairs" if _is_nested_list(start) or _is_list_without_brackets(text) else "csv"


def _is_nested_list(start: str) -> bool:
    opens_twice = re.match(r"\s*+[\[({][^<>]*?[\[({]", start[:200])
    return bool(opens_twice) and outside_labels(start).strip() == "_"


def _is_list_without_brackets(text: str) -> bool:
    """Whether each line holds lists, and a comma ends each line but the last."""
    begins = re.match(rf"{_REMARKS}[\[({{][^\n]*[\])}}], *+\n\s*+[\[({{]", text[:_START])
    return bool(begins) and text.rstrip()[-1] != "," and not re.search(r"[\])}] *+\n\s*+[\[({]|[<>]", text)
