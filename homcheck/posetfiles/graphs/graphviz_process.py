"""A program that runs Graphviz's parser: a JSON list of DOT graphs in, a line of JSON for each graph out.

The parser prints its errors from C, keeps state after one, and can be made to fill the memory, so it gets a
process of its own. To start quickly it imports nothing of homcheck, and of pygraphviz only the extension.
Its arguments are the folder of pygraphviz and the most points and edges that are worth reporting.
"""

import contextlib
import importlib
import json
import resource
import sys
import tempfile
from typing import Any

LIMITS = {resource.RLIMIT_AS: 2 << 30, resource.RLIMIT_CPU: 120, resource.RLIMIT_CORE: 0}  # bytes, seconds
LOOKS = b"dir", b"style", b"arrowhead", b"color", b"penwidth"


def _graph(cgraph: Any, text: str, most_points: int, most_edges: int) -> dict[str, Any]:
    """A graph that is too large has its `sizes` only. `looks` has each way in which edges are drawn."""

    def attribute(item: Any, name: bytes) -> str:
        return str((cgraph.agget(item, name) or b"").decode(errors="replace"))

    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as file:
        file.write(text)
        file.seek(0)
        graph = cgraph.agread(file, None)
    found: dict[str, Any] = {"sizes": [cgraph.agnnodes(graph), cgraph.agnedges(graph)]}
    if found["sizes"][0] > most_points or found["sizes"][1] > most_edges:
        return found
    nodes, edges, looks = [], [], set()
    node = cgraph.agfstnode(graph)
    while node is not None:
        name = cgraph.agnameof(node).decode(errors="replace")
        nodes.append([name, *(attribute(node, key) for key in (b"label", b"name", b"style"))])
        edge = cgraph.agfstout(graph, node)
        while edge is not None:
            edges.append([name, cgraph.agnameof(cgraph.aghead(edge)).decode(errors="replace")])
            looks.add(tuple(attribute(edge, key) for key in LOOKS))
            edge = cgraph.agnxtout(graph, edge)
        node = cgraph.agnxtnode(graph, node)
    found |= {key: attribute(graph, key.encode()).lower() for key in ("rankdir", "bgcolor")}
    found |= {"directed": cgraph.agisdirected(graph), "nodes": nodes, "edges": edges, "looks": sorted(looks)}
    cgraph.agclose(graph)
    return found


def main() -> None:
    folder, *most = sys.argv[1:]
    sys.path.append(folder)
    cgraph = importlib.import_module("_graphviz")
    for limit, value in LIMITS.items():
        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force, or the system has none
            resource.setrlimit(limit, (value, value))
    for text in json.load(sys.stdin):
        try:
            graph = _graph(cgraph, text, *map(int, most))
        except ValueError:  # Graphviz has said why
            return
        print(json.dumps(graph), flush=True)
        print("\f", end="", file=sys.stderr, flush=True)  # ends what Graphviz says about this graph


if __name__ == "__main__":
    main()
