"""GraphML, as NetworkX, igraph and yEd write it."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import quote
from homcheck.posetfiles.graphs.nodes_and_edges import Edge, Node, drawn_poset, grouped
from homcheck.posetfiles.reading import Reading

_PARENTS = {"graphml": "", "key": "graphml", "graph": "graphml", "node": "graph", "edge": "graph"}
_REQUIRED = {"node": ["id"], "edge": ["source", "target"]}


def read_graphml(text: str, reading: Reading) -> list[Poset]:
    if "<!ENTITY" in text:
        raise InputError("the file defines XML entities", "Write them out.")
    _check(root := _parse(text), "")
    if not (graphs := root.findall("graph")):
        raise InputError("the file has no GraphML graph", "Export one flat digraph.")
    limits.CASES.check(len(graphs))
    keys = {key.get("id", ""): key.get("attr.name", "").lower() for key in root.findall("key")}
    posets = []
    for graph in graphs:
        nodes = (_node(node, keys) for node in graph.findall("node"))
        edges = (_edge(edge, graph.get("edgedefault") == "directed") for edge in graph.findall("edge"))
        posets.append(drawn_poset(nodes, edges, reading))
    return posets


def _parse(text: str) -> Element:
    """The tags lose their prefixes, and each element has its line under the attribute `@`."""
    parser, tree = expat.ParserCreate("utf-8"), TreeBuilder()

    def start(tag: str, attributes: dict[str, str]) -> None:
        tree.start(tag.rpartition(":")[2], attributes | {"@": str(parser.CurrentLineNumber)})

    parser.StartElementHandler, parser.CharacterDataHandler = start, tree.data
    parser.EndElementHandler = lambda tag: tree.end(tag.rpartition(":")[2])
    try:
        # The text is decoded already, whatever its declaration says.
        parser.Parse(re.sub(r"\A(\s*+)<\?xml[^>]*+>", r"\1", text).encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = f"this is not valid XML: {expat.ErrorString(error.code)}"
        raise InputError(cause, "Export it again.", line=error.lineno) from None
    return tree.close()


def _check(element: Element, parent: str) -> None:
    tag, line = element.tag, int(element.attrib["@"])
    if tag == "graph" and parent not in ("", "graphml"):
        raise grouped(line)
    if parent == "key" or (parent and tag in ("data", "desc", "port")):
        return  # in these a program may keep what it likes
    if _PARENTS.get(tag) != parent:
        raise InputError(f"a poset has no {quote(f'<{tag}>')} here", "Export one flat digraph.", line=line)
    for name in _REQUIRED.get(tag, ()):
        if name not in element.attrib:
            raise InputError(f"this <{tag}> has no {name}", "Export it again.", line=line)
    for child in element:
        _check(child, tag)


def _node(node: Element, keys: dict[str, str]) -> Node:
    """The caption is in an element of yEd's, or else under the key of another program."""
    sources = [list(node.iter(tag)) for tag in ("NodeLabel", "Label.Text")]
    sources += ([data for data in node if keys.get(data.get("key", "")) == key] for key in ("label", "name"))
    captions = (" ".join(map(_own_text, source)).strip() for source in sources)
    depth = next((place.get("y", "") for place in node.iter("Geometry")), "")
    return Node(int(node.attrib["@"]), node.attrib["id"], next(filter(None, captions), ""), depth)


def _own_text(element: Element) -> str:
    return "".join(filter(None, [element.text, *(child.tail for child in element)]))


def _edge(edge: Element, directed: bool) -> Edge:
    heads = [drawn.get(end, "none") != "none" for drawn in edge.iter("Arrows") for end in _REQUIRED["edge"]]
    directed = edge.attrib["directed"] in ("true", "1") if "directed" in edge.attrib else directed
    ends = edge.attrib["source"], edge.attrib["target"]
    return Edge(int(edge.attrib["@"]), *ends, directed, backward=heads == [True, False])
