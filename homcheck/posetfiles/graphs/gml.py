"""GML, as NetworkX, igraph and yEd write it.

list = { key, ( number | string | "[", list, "]" ) }
"""

import html
import re
from collections.abc import Iterator
from typing import Any

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.posetfiles.diagram import Reading
from homcheck.posetfiles.early_limits import ENDS, screen
from homcheck.posetfiles.graphs.nodes_and_edges import Drawing, Edge, Node, grouped, read_depth

_GAP = r"(?:\s++|#[^\n]*+)*+"
_ENTRY = re.compile(rf'{_GAP}(?:(\])|([A-Za-z_]\w*+){_GAP}(\[|"[^"]*+"|[\w.+-]++)|(\S++|\Z))')
_Entries = list[tuple[str, Any, int]]
"""Each key, its text or its entries, and its line."""


def read_gml(text: str, reading: Reading) -> list[Poset]:
    if len(re.findall(r"\bgraph\s*+\[", text)) == 1:
        limits.POINTS.check(sum(text.count(f"node{gap}[") for gap in ("", " ", "\n  ", "\n\t")))
        limits.RELATIONS.check(text.count(" source ") + text.count("\tsource"))
        screen(text, ENDS)
    graphs = [(value, line) for key, value, line in _parse(text) if _is_graph(key, value, line)]
    if not graphs:
        raise InputError("the file has no GML graph", "Write graph [ directed 1 node [ id 0 ] … ].")
    limits.CASES.check(len(graphs))
    on_a_page = re.search('Creator\\s++"yFiles', text[:200]) is not None
    return [_drawing(entries, line, on_a_page).poset(reading) for entries, line in graphs]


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
    for key, value, _ in entries:
        if key == path[0] and isinstance(value, list) == (len(path) > 1):
            yield from _texts(value, *path[1:]) if path[1:] else [value]


def _one(entries: _Entries, key: str) -> str:
    if len(values := list(_texts(entries, key))) != 1:
        raise InputError(f"there is {'more than one' if values else 'no'} `{key}` here", "Give one.")
    return values[0]


def _drawing(entries: _Entries, line: int, on_a_page: bool) -> Drawing:
    drawing, directed = Drawing(), list(_texts(entries, "directed")) == ["1"]
    for key, value, line in entries:
        with located(line=line):
            if not isinstance(value, list):
                if key in ("node", "edge", "source", "target"):
                    raise InputError(f"`{key}` is out of place", "Check the brackets.")
            elif key == "edge":
                heads = [any(_texts(value, "graphics", f"{end}Arrow")) for end in ("source", "target")]
                drawing.add(
                    Edge(line, _one(value, "source"), _one(value, "target"), directed, heads == [True, False])
                )
            elif key == "node":
                if "1" in _texts(value, "isGroup"):
                    raise grouped()
                shown = [
                    *_texts(value, "label"),
                    *_texts(value, "LabelGraphics", "text"),
                    *_texts(value, "name"),
                    "",
                ]
                depth = read_depth(next(_texts(value, "graphics", "y"), None)) if on_a_page else None
                drawing.add(Node(line, _one(value, "id"), shown[0], depth))
            elif any(name in ("id", "source", "target") for name, _, _ in value):
                raise InputError(f"{quote(key)} is neither a node nor an edge", "Check its spelling.")
            if isinstance(value, list) and any(
                name in ("node", "edge") and isinstance(inner, list) for name, inner, _ in value
            ):
                raise grouped()
    return drawing
