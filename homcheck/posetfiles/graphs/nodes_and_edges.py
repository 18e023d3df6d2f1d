"""A graph from an editor such as yEd, whose nodes have identifiers, displayed labels and places."""

import contextlib
from collections.abc import Iterable
from typing import NamedTuple

from homcheck.model import InputError, Poset
from homcheck.model.errors import located
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import Reading, need_direction


class Node(NamedTuple):
    line: int
    name: str
    caption: str
    depth: str
    """How far down the page it stands, if that is known."""


class Edge(NamedTuple):
    line: int
    source: str
    target: str
    directed: bool
    backward: bool
    """It has an arrowhead at its source only."""


def drawn_poset(nodes: Iterable[Node], edges: Iterable[Edge], reading: Reading) -> Poset:
    diagram, depths, falls = Diagram(reading), {}, []
    for node in nodes:
        with located(line=node.line):
            diagram.declare(node.name)
            diagram.caption(node.name, node.caption)
        with contextlib.suppress(ValueError):
            depths[node.name] = float(node.depth)
    for edge in edges:
        if not edge.directed:
            need_direction(reading, line=edge.line)
        diagram.arrowhead(edge.backward, "an arrowhead at the source", edge.line)
        diagram.relate_declared(edge.source, edge.target, edge.line)
        if edge.source in depths and edge.target in depths:
            falls.append(depths[edge.target] > depths[edge.source])
    if 2 * sum(falls) > len(falls):
        diagram.downward = "its edges run down the page"
    return diagram.poset()


def grouped(line: int) -> InputError:
    return InputError("the file has a graph or a group inside another", "Ungroup it.", line=line)
