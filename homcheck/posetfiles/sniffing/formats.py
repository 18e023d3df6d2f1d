"""Which format a file is in. Only that one is tried, so that a slip is never read as another format."""

import os
import re
from collections.abc import Callable
from functools import partial

from homcheck.model import InputError, Poset
from homcheck.posetfiles.early_limits import NAME, screen
from homcheck.posetfiles.graphs import digraph6, dot, gml, graphml, igraph, mermaid
from homcheck.posetfiles.nested_lists import parser
from homcheck.posetfiles.reading import Reading
from homcheck.posetfiles.sniffing import Dialect, lists, sessions, tables, unread
from homcheck.posetfiles.tables import adjacency_lists
from homcheck.posetfiles.tables.cells import outside_labels

_START = 20_000  # characters in which a format has to show itself
# These formats have one dialect each.
_READERS: dict[str, tuple[str, Callable[[str, Reading], Poset | list[Poset]]]] = {
    "adjlist": ("adjacency lists", adjacency_lists.read_adjacency),
    "igraph": ("a printout of igraph", igraph.read_igraph),
    "dot": ("DOT", dot.read_dot),
    "subgroups": ("GAP's lattice of subgroups", dot.read_subgroups),
    "graphml": ("GraphML", graphml.read_graphml),
    "gml": ("GML", gml.read_gml),
    "mermaid": ("a Mermaid flowchart", mermaid.read_mermaid),
    "digraph6": ("digraph6", digraph6.read_digraph6),
}
# These say what the rows mean, and leave open whether they stand in a table or in brackets.
_MEANINGS = ("edges", "matrix", "pairs", "sage", "macaulay2", "gap")
_SUFFIXES = {f".{name}": name for name in ("json", "dot", "graphml", "gml", "adjlist", "mermaid")}
_SUFFIXES |= {".gv": "dot", ".d6": "digraph6", ".mmd": "mermaid", ".multiline_adjlist": "adjlist"}
_REMARKS = r"(?:\s++|(?:#|-- )[^\n]*+)*+"
_OPENING = r"[\[({]\s*+"
_ASSIGNMENT = r"(?:[\w.]++ *+(?::?=|<-)\s*+)?"
_PRINTED = (
    r"[\[{]\s*+[\[({]|\(\s*+\[",  # a list of lists
    rf"{_OPENING}(?:\w++ ?\([^\n:]*?\)|-?{NAME})\s*+(?:{parser.ARROW}|{parser.LINK}|:)",  # rules, keys
    r"<\|",  # an association
    rf"(?:{_OPENING})?(?:{parser.WRAPPERS}|(?:Und|D)irectedEdge) ?[\[({{]",  # a constructor
    r"\[[\w., ]++;[\w\s.,;]++\]\s*+;?\s*+\Z",  # rows that end in semicolons
    rf"[\[{{][^][{{}}\n]*+[\]}}](?:,\s*+|[ ;]*+\n\s*+{_ASSIGNMENT})[\[{{]\s*+[][({{]",  # points, then pairs
)
_BETWEEN = f"{dot.COMMENTS}*+"
# How a text of each format begins. The first that fits decides.
_SIGNS = {
    "graphml": r"\s*+<(?:[?!]|(?:\w+:)?graphml)",
    "digraph6": r"(?m)(?:[^\n]*+\n){0,3}\s*+(?:>>digraph6<<)?&[?-~]++ *+$",
    "dot": rf"(?i){_BETWEEN}(?!graph \S++ \{{['}}]|(?-i:Digraph)\{{.* => )"  # NetworkX's edge; Macaulay2
    rf'(?:strict\s++)?(?:di)?graph\b{_BETWEEN}(?:"[^"]*+"|[^\s{{",(\[]*+){_BETWEEN}\{{',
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
# One pair of brackets round relations with order signs adds nothing.
_WRAPPED = r"(\s*+)(?:\w++ *+= *+)?[\[{]([^][{}<>\"']*+(?<![-=])[<>](?![-|])[^][{}]*+)[\]}][\s;]*+"


def sniff(name: str, text: str, reading: Reading) -> Dialect:
    suffix, asked = os.path.splitext(name.lower().removesuffix(".gz"))[1], reading.format
    if asked in (None, *_MEANINGS):
        unread.check(suffix, text[:_START], reading)
    text = sessions.without_session(text)
    sizes = {int(line["size"] or line["rows"]) for line in sessions.SUMMARY.finditer(sessions.ends(text))}
    if sizes and not reading.header:  # or else the user means that line by the header
        text = sessions.SUMMARY.sub("", text)
    if sizes and not text.strip():
        fix = "Print its relations, as P.relations() does in Sage and Successors(P) in GAP."
        raise InputError("the file says only how many points the poset has", fix)
    if not text.strip():
        raise InputError("the file is empty", "Check how it was written; the empty poset is C0.")
    if wrapped := re.fullmatch(_WRAPPED, text):
        text = wrapped[1] + wrapped[2]
    found = asked if asked and asked not in _MEANINGS else _SUFFIXES.get(suffix) or _format(text, reading)
    if found == "tsv" or (asked in _MEANINGS and found in _READERS):
        found = "csv"
    if found == "dot" and re.match(dot.SUBGROUPS, text):
        found = "subgroups"
    screen(text, found)
    if found in _READERS:
        dialect = Dialect(_READERS[found][0], partial(_READERS[found][1], text, reading))
    else:
        dialect = {"csv": tables.sniff, "json": lists.sniff_json, "pairs": lists.sniff}[found](text, reading)
    return dialect._replace(sizes=sizes)


def _format(text: str, reading: Reading) -> str:
    """The name of a format, where `csv` stands for every table and `pairs` for every printed list."""
    start = text[:_START]
    if reading.header is None and all(map(digraph6.parts_of, text.split(maxsplit=3)[:3])):
        return "digraph6"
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
