"""GML, as NetworkX, igraph and yEd write it.

list = { key, ( number | string | "[", list, "]" ) }
"""

import html
import re
from collections.abc import Iterator
from typing import Any

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.posetfiles.early_limits import ENDS, screen
from homcheck.posetfiles.graphs.nodes_and_edges import Drawing, Edge, Node, grouped, read_depth
from homcheck.posetfiles.reading import Reading

_GAP = r"(?:\s++|#[^\n]*+)*+"
_ENTRY = re.compile(rf'{_GAP}(?:(\])|([A-Za-z_]\w*+){_GAP}(\[|"[^"]*+"|[\w.+-]++)|(\S++|\Z))')
_CAPTIONS = (("label",), ("LabelGraphics", "text"), ("name",))  # paths of keys, best first
_Entries = list[tuple[str, Any, int]]
"""Each key, its text or its entries, and its line."""


def read_gml(text: str, reading: Reading) -> list[Poset]:
    if len(re.findall(r"\bgraph\s*+\[", text)) == 1:
        limits.POINTS.check(sum(text.count(f"node{gap}[") for gap in ("", " ", "\n  ", "\n\t")))
        limits.RELATIONS.check(text.count(" source ") + text.count("\tsource"))
        screen(text, ENDS)
    graphs = [value for key, value, line in _parse(text) if _is_graph(key, value, line)]
    if not graphs:
        raise InputError("the file has no GML graph", "Write graph [ directed 1 node [ id 0 ] … ].")
    limits.CASES.check(len(graphs))
    on_a_page = re.search('Creator\\s++"yFiles', text[:200]) is not None
    return [_drawing(entries, on_a_page).poset(reading) for entries in graphs]


def _parse(text: str) -> _Entries:
    stack: list[_Entries] = [[]]
    line, place = 1, 0
    for entry in _ENTRY.finditer(text):
        closing, key, value, other = entry.groups()
        if other == "":
            break
        start = entry.start(2 if key else 1 if closing else 4)
        line, place = line + text.count("\n", place, start), start
        if other or (closing and len(stack) == 1):
            raise InputError(
                f"unexpected {quote(other or closing)} in GML", "Give each key one value.", line=line
            )
        if closing:
            stack.pop()
        elif value == "[":
            inner: _Entries = []
            stack[-1].append((key, inner, line))
            stack.append(inner)
            limits.NESTING.check(len(stack))
        else:
            stack[-1].append((key, html.unescape(value[1:-1]) if value[0] == '"' else value, line))
    if len(stack) > 1:
        raise InputError("a [ is not closed", "Check that the file is complete.", line=line)
    return stack[0]


def _is_graph(key: str, value: Any, line: int) -> bool:
    if isinstance(value, list) and key != "graph":
        raise InputError(f"{quote(key)} stands outside the graph", "Check the brackets.", line=line)
    return isinstance(value, list)


def _texts(entries: _Entries, *path: str) -> Iterator[str]:
    """The texts that a path of keys leads to."""
    for key, value, _ in entries:
        if key == path[0] and isinstance(value, list) == (len(path) > 1):
            yield from _texts(value, *path[1:]) if path[1:] else [value]


def _one(entries: _Entries, key: str) -> str:
    if len(values := list(_texts(entries, key))) != 1:
        raise InputError(f"there is {'more than one' if values else 'no'} `{key}` here", "Give one.")
    return values[0]


def _drawing(entries: _Entries, on_a_page: bool) -> Drawing:
    drawing, directed = Drawing(), list(_texts(entries, "directed")) == ["1"]
    for key, value, line in entries:
        with located(line=line):
            if not isinstance(value, list):
                if key in ("node", "edge", "source", "target"):
                    raise InputError(f"`{key}` is out of place", "Check the brackets.")
                continue
            if key == "edge":
                drawing.add(_edge(value, line, directed))
            elif key == "node":
                drawing.add(_node(value, line, on_a_page))
            elif any(name in ("id", "source", "target") for name, _, _ in value):
                raise InputError(f"{quote(key)} is neither a node nor an edge", "Check its spelling.")
            if any(name in ("node", "edge") and isinstance(inner, list) for name, inner, _ in value):
                raise grouped()
    return drawing


def _edge(entries: _Entries, line: int, directed: bool) -> Edge:
    at_source, at_target = (any(_texts(entries, "graphics", key)) for key in ("sourceArrow", "targetArrow"))
    return Edge(line, _one(entries, "source"), _one(entries, "target"), directed, at_source and not at_target)


def _node(entries: _Entries, line: int, on_a_page: bool) -> Node:
    """Only yEd's y is known to grow down the page."""
    if "1" in _texts(entries, "isGroup"):
        raise grouped()
    captions = (text for path in _CAPTIONS for text in _texts(entries, *path))
    depth = read_depth(next(_texts(entries, "graphics", "y"), None)) if on_a_page else None
    return Node(line, _one(entries, "id"), next(captions, ""), depth)
