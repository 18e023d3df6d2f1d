"""Mermaid flowcharts. `tools/real_programs.py` holds this grammar against Mermaid's own parser.

statement = nodes, { link, nodes }
nodes     = node, { "&", node }
node      = identifier, [ text in the brackets of a shape ], [ ":::", class ]
"""

import html
import re

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import Reading, need_direction

START = (
    r"\s*+(?:---\n(?:(?!---)[^\n]*+\n)*+---\n)?(?:\s++|%%[^\n]*+)*+"
    r"(?:graph|flowchart)(?:[ \t]++(TB|TD|BT|LR|RL))?[ \t]*+(?=[;\n]|\Z)"
)
_TEXT = r'(?:"[^"]*+"|[^"()\[\]{}]*+)'
_SHAPES = "((( )))|(( ))|([ ])|[[ ]]|[( )]|{{ }}|( )|[ ]|{ }|> ]"
_SHAPE = "|".join(
    f"{re.escape(a)} *+({_TEXT}) *+{re.escape(b)}" for a, b in map(str.split, _SHAPES.split("|"))
)
_NAME = r"\w++(?:[-.&/*+]\w++)*+"
_NODE = re.compile(rf"\s*+({_NAME})(?:{_SHAPE})?(?::::{_NAME})?\s*+")
_LINK = re.compile(
    r"(?:(?:--|==|-\.) (?:(?!<?(?:--|==|-?\.-)).)*+)?"  # a text on the link
    r"(?:(?:--++|==++|-?\.++-)(>)|(?:---++|===++|-?\.++-)(?![ox]))(?: *+\|[^|]*+\|)?"
)
_STYLE = re.compile(rf"style ++({_NAME}) |(?:classDef|class|linkStyle|click) ++\w|direction ++\w++\Z|end\Z")
_STATEMENT = re.compile(r'(?:"[^"]*+"|\[[^][]*+\]|\([^()]*+\)|(?!\s%%)[^;])++|\s%%.*')
_NO_STATEMENT = re.compile(r"(?m)^ *+%%.++|(?:^|;) *+acc(?:(?:Title|Descr)\s*+:\s*+.*|Descr\s*+\{[^{}]*+\})")
# Mermaid takes these for something else than they seem: a whole line for a direction, the x of x-->y for
# an arrowhead, what follows a colour for part of it, and %% alone or after a semicolon for a node.
_TRAPS = re.compile(
    r"(?m)\S *+direction\s++[TBRL][BTLRD]|direction ++\w++ *+; *+\S|(?<![A-Za-z_])[xo](?:--|==|-\.)"
    r"|:[ \w]*+#[^;\n\"\])]*+; *+\S|(?:^|;) *+%%\S*+ *+$"
)
_FIX = 'Give each statement a line of its own, write a relation as a --> b, and a label as a["text"].'


def read_mermaid(text: str, reading: Reading) -> Poset:
    if not (start := re.match(START, text)):
        raise InputError("this is not a Mermaid flowchart", "Begin it with a line such as `graph BT`.")
    body = _NO_STATEMENT.sub(lambda match: "\n" * match[0].count("\n"), text[start.end() :].expandtabs(1))
    diagram, groups, styled = Diagram(reading), {}, list[str]()
    for line, content in enumerate(body.split("\n"), start[0].count("\n") + 1):
        with located(line=line):
            if trap := _TRAPS.search(content):
                raise InputError(f"Mermaid does not take {quote(trap[0])} for what it seems", _FIX)
            for statement in (match[0].strip() for match in _STATEMENT.finditer(content)):
                if group := re.match(rf"subgraph(?:\Z|\s++({_NAME})?)", statement):
                    groups[group[1]] = line
                elif style := _STYLE.match(statement):
                    styled += filter(None, style.groups())
                elif statement and not statement.startswith("%%"):
                    _read_statement(statement, diagram, line)
    for name in styled:  # a style creates its node
        if name not in groups:
            diagram.point(name)
    names = set(map(str, diagram.numbers))
    for name, line in groups.items():
        if name in names:
            raise InputError(f"the subgraph {quote(name)} is used as a point", "Link its nodes.", line=line)
    if not names:
        raise InputError("the flowchart has no nodes", _FIX)
    if start[1] in (None, "TB", "TD"):
        diagram.downward = f"its layout is {start[1] or 'TB'}"
    return diagram.poset(exact_names=True)


def _read_statement(text: str, diagram: Diagram, line: int) -> None:
    place = 0
    sources: list[str] = []
    nodes: list[str] = []
    while node := _NODE.match(text, place):
        nodes.append(node[1])
        diagram.point(node[1])
        if shown := next(filter(None, node.groups()[1:]), ""):
            diagram.caption(node[1], _caption(shown))
        limits.RELATIONS.check(len(sources) * len(nodes))
        place = node.end()
        if text.startswith("&", place):
            place += 1
            continue
        for source in sources:
            for target in nodes:
                diagram.relate(source, target, line)
        if place == len(text):
            return
        if not (link := _LINK.match(text, place)):
            break
        if not link[1]:
            need_direction(diagram.reading, f"the link {quote(link[0])} is undirected")
        sources, nodes, place = nodes, [], link.end()
    rest = text[place:].strip()
    raise InputError(
        f"unexpected {quote(rest)} in the flowchart" if rest else f"{quote(text)} ends without a node", _FIX
    )


def _caption(text: str) -> str:
    """Mermaid writes the entities &#38; and &amp; as #38; and #amp;."""
    text = re.sub(r"<br ?/?>", " ", text.strip().strip('"'))
    return html.unescape(
        re.sub(r"#([0-9]{1,7});|#([a-z]+);", lambda m: f"&#{m[1]};" if m[1] else f"&{m[2]};", text)
    )
