"""GraphML, as NetworkX, igraph and yEd write it."""

import re
from xml.parsers import expat

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import quote
from homcheck.posetfiles.early_limits import ENDS, screen
from homcheck.posetfiles.graphs.nodes_and_edges import Drawing, Edge, Node, grouped, read_depth
from homcheck.posetfiles.reading import Reading

_CHILDREN = {
    "": ("graphml",),
    "graphml": ("key", "graph", "data", "desc"),
    "graph": ("node", "edge", "data", "desc"),
    "node": ("data", "desc", "port"),
    "edge": ("data", "desc"),
}
_CAPTIONS = ("NodeLabel", "Label.Text", "label", "name")  # yEd's elements and the keys of others, best first


def read_graphml(text: str, reading: Reading) -> list[Poset]:
    if "<!ENTITY" in text:
        raise InputError("the file defines XML entities", "Write them out.")
    if text.count("<graph ") == 1:
        limits.POINTS.check(text.count("<node "))
        limits.RELATIONS.check(text.count("<edge "))
        screen(text, ENDS)
    reader = _Reader()
    try:
        # The text is decoded already, whatever its declaration says.
        reader.parser.Parse(re.sub(r"\A(\s*+)<\?xml[^>]*+>", r"\1", text).encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = f"this is not valid XML: {expat.ErrorString(error.code)}"
        raise InputError(cause, "Export it again.", line=error.lineno) from None
    except InputError as error:
        error.line = reader.line
        raise
    if not reader.drawings:
        raise InputError("the file has no GraphML graph", "Export one flat digraph.")
    return [drawing.poset(reading) for drawing in reader.drawings]


class _Reader:
    def __init__(self) -> None:
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = self._text
        self.drawings: list[Drawing] = []
        self.line, self.directed = 1, False
        self.path = [""]
        """The open elements; a node's <data> stands there by the name of its key."""
        self.keys: dict[str, str] = {}
        """The names of the keys that hold captions, by their ids."""
        self.captions: dict[str, list[str]] = {}
        """The pieces of text of the open node, by where they stand."""

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, self.line = tag.rpartition(":")[2], self.parser.CurrentLineNumber
        limits.NESTING.check(len(self.path))
        inside = self.path[3] if len(self.path) > 3 else ""  # which child of <graphml><graph> is open
        if self.path[-1] in _CHILDREN:
            self._structure(tag, attributes)
            if tag == "data" and inside == "node":
                tag = self.keys.get(attributes.get("key", ""), tag)
        elif tag == "Geometry" and inside == "node":
            self.drawings[-1].nodes[-1].depth = read_depth(attributes.get("y"))
        elif tag == "Arrows" and inside == "edge":
            heads = [attributes.get(end, "none") != "none" for end in ("source", "target")]
            self.drawings[-1].edges[-1].backward = heads == [True, False]
        elif tag in _CHILDREN:  # in some program's own data, it is not GraphML's
            tag = "data"
        if tag in _CAPTIONS and self.captions.get(tag):
            self.captions[tag].append(" ")
        self.path.append(tag)

    def _structure(self, tag: str, attributes: dict[str, str]) -> None:
        def required(name: str) -> str:
            if name not in attributes:
                raise InputError(f"this <{tag}> has no {name}", "Export it again.")
            return attributes[name]

        if tag not in _CHILDREN[self.path[-1]]:
            if tag == "graph" and self.drawings:
                raise grouped()
            raise InputError(
                f"GraphML for a poset has no {quote(f'<{tag}>')} here", "Export one flat digraph."
            )
        if tag == "key" and (name := attributes.get("attr.name", "").lower()) in _CAPTIONS:
            self.keys[required("id")] = name
        elif tag == "graph":
            self.drawings.append(Drawing())
            limits.CASES.check(len(self.drawings))
            self.directed = attributes.get("edgedefault") == "directed"
        elif tag == "node":
            self.drawings[-1].add(Node(self.line, required("id")))
            self.captions = {}
        elif tag == "edge":
            directed = attributes["directed"] in ("true", "1") if "directed" in attributes else self.directed
            self.drawings[-1].add(Edge(self.line, required("source"), required("target"), directed))

    def _text(self, text: str) -> None:
        if self.path[-1] in _CAPTIONS:
            self.captions.setdefault(self.path[-1], []).append(text)

    def _end(self, tag: str) -> None:
        if self.path.pop() == "node" and self.captions:
            texts = ("".join(self.captions.get(source, ())).strip() for source in _CAPTIONS)
            self.drawings[-1].nodes[-1].caption = next(filter(None, texts), "")
