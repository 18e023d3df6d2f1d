"""A graph from an editor such as yEd, whose nodes have identifiers, displayed labels and places."""

from dataclasses import dataclass, field

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import Reading, need_direction


@dataclass(slots=True)
class Node:
    line: int
    name: str
    caption: str = ""
    depth: float | None = None
    """How far down the page it stands."""


@dataclass(slots=True)
class Edge:
    line: int
    source: str
    target: str
    directed: bool = True
    backward: bool = False
    """It has an arrowhead at its source only."""


@dataclass
class Drawing:
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)

    def add(self, item: Node | Edge) -> None:
        if isinstance(item, Node):
            self.nodes.append(item)
            limits.POINTS.check(len(self.nodes))
        else:
            self.edges.append(item)
            limits.RELATIONS.check(len(self.edges))

    def poset(self, reading: Reading) -> Poset:
        diagram = Diagram(reading)
        for node in self.nodes:
            with located(line=node.line):
                diagram.declare(node.name)
                diagram.caption(node.name, node.caption)
        for edge in self.edges:
            if not edge.directed:
                need_direction(reading, line=edge.line)
            diagram.arrowhead(edge.backward, "an arrowhead at the source", edge.line)
            diagram.relate_declared(edge.source, edge.target, edge.line)
        depths = {node.name: node.depth for node in self.nodes if node.depth is not None}
        falls = [
            depths[e.target] - depths[e.source]
            for e in self.edges
            if e.source in depths and e.target in depths
        ]
        if 2 * sum(fall > 0 for fall in falls) > len(falls):
            diagram.downward = "its edges run down the page"
        return diagram.poset()


def read_depth(text: str | None) -> float | None:
    try:
        return float(text or "")
    except ValueError:
        return None


def grouped() -> InputError:
    return InputError(
        "the file has a graph or a group inside another", "Ungroup it, and export one flat digraph."
    )
