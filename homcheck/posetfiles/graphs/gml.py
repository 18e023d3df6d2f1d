"""GML, as NetworkX, igraph and yEd write it.

list = { key, ( number | string | "[", list, "]" ) }
"""

import html
import re
from collections.abc import Iterator
from typing import Any

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import quote
from homcheck.posetfiles.graphs.nodes_and_edges import Edge, Node, drawn_poset, grouped
from homcheck.posetfiles.reading import Reading

_GAP = r"(?:\s++|#[^\n]*+)*+"
_ENTRY = re.compile(rf'{_GAP}(?:(\])|([A-Za-z_]\w*+){_GAP}(\[|"[^"]*+"|[\w.+-]++)|(\S++|\Z))')
_CAPTIONS = (("label",), ("LabelGraphics", "text"), ("name",))  # paths of keys, best first
_Entries = list[tuple[str, Any, int]]
"""Each key, its text or its entries, and its line."""


def read_gml(text: str, reading: Reading) -> list[Poset]:
    if not (graphs := [value for _, value, _ in _parse(text) if isinstance(value, list)]):
        raise InputError("the file has no GML graph", "Write graph [ directed 1 node [ id 0 ] … ].")
    limits.CASES.check(len(graphs))
    on_a_page = re.search('Creator\\s++"yFiles', text[:200]) is not None
    return [_poset(entries, on_a_page, reading) for entries in graphs]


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
            cause = f"unexpected {quote(other or closing)} in GML"
            raise InputError(cause, "Give each key one value.", line=line)
        if closing:
            stack.pop()
        elif value == "[":
            if len(stack) == 1 and key != "graph":
                raise InputError(f"{quote(key)} stands outside the graph", "Check the brackets.", line=line)
            inner: _Entries = []
            stack[-1].append((key, inner, line))
            stack.append(inner)
            limits.NESTING.check(len(stack))
        else:
            stack[-1].append((key, html.unescape(value[1:-1]) if value[0] == '"' else value, line))
    if len(stack) > 1:
        raise InputError("a [ is not closed", "Check that the file is complete.", line=line)
    return stack[0]


def _texts(entries: _Entries, *path: str) -> Iterator[str]:
    """The texts that a path of keys leads to."""
    for key, value, _ in entries:
        if key == path[0] and isinstance(value, list) == (len(path) > 1):
            yield from _texts(value, *path[1:]) if path[1:] else [value]


def _one(entries: _Entries, key: str, line: int) -> str:
    if len(values := list(_texts(entries, key))) != 1:
        raise InputError(f"`{key}` is given {len(values)} times here", "Give it once.", line=line)
    return values[0]


def _poset(entries: _Entries, on_a_page: bool, reading: Reading) -> Poset:
    """Only yEd's y is known to grow down the page."""
    nodes, edges, directed = [], [], list(_texts(entries, "directed")) == ["1"]
    for key, value, line in entries:
        if not isinstance(value, list):
            if key in ("node", "edge", "source", "target"):
                raise InputError(f"`{key}` is out of place", "Check the brackets.", line=line)
            continue
        nested = any(name in ("node", "edge") and isinstance(inner, list) for name, inner, _ in value)
        if nested or "1" in _texts(value, "isGroup"):
            raise grouped(line)
        if key == "edge":
            heads = [any(_texts(value, "graphics", end)) for end in ("sourceArrow", "targetArrow")]
            ends = _one(value, "source", line), _one(value, "target", line)
            edges.append(Edge(line, *ends, directed, backward=heads == [True, False]))
        elif key == "node":
            caption = next((text for path in _CAPTIONS for text in _texts(value, *path)), "")
            depth = next(_texts(value, "graphics", "y"), "") if on_a_page else ""
            nodes.append(Node(line, _one(value, "id", line), caption, depth))
        elif any(name in ("id", "source", "target") for name, _, _ in value):
            raise InputError(f"{quote(key)} is neither a node nor an edge", "Check its spelling.", line=line)
    return drawn_poset(nodes, edges, reading)
