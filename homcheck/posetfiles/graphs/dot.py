"""DOT, read by Graphviz's own parser. A node's identifier is its label; what it displays is its caption."""

import html
import importlib.util
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.early_limits import NAME
from homcheck.posetfiles.reading import Reading, need_direction

COMMENTS = r"(?:\s++|//[^\n]*+|#[^\n]*+|/\*(?:[^*]|\*(?!/))*+\*/)"
SUBGROUPS = r'\s*+digraph lattice \{\s*+(?:size = "6,6";\s*+)?"s[0-9]+" \[label="[^"]*+", color=white\]'
_TO_BRACE = re.compile(rf'(?s)(?:[^"/#{{}}<]++|"(?:[^"\\]++|\\.)*+"|{COMMENTS})*+(.?)')
_BETWEEN_GRAPHS = re.compile(rf"(?:{COMMENTS}|;)*+")
_TO_ANGLE = re.compile("[^<>]*+(.?)")
# Graphviz forgets a name that begins with %, so such names get this character before them for the journey.
_SHIELD = "\x01"
_WHITE = ("white", "#ffffff")
_FIX = "Check it with Graphviz; a comment begins with //, and a name with punctuation needs double quotes."


def read_dot(text: str, reading: Reading) -> list[Poset]:
    if not (package := importlib.util.find_spec("pygraphviz")) or not package.origin:
        fix = "Install Graphviz with its headers, and then `pip install 'homcheck[dot]'`; or export GraphML."
        raise InputError("reading DOT needs pygraphviz, which is an extra on this platform", fix)
    # Graphviz would take `# 12 points` for a line number.
    text = re.sub(r"(?m)^#(?=[ \t]*+(?:line)?[ \t]*+[-+0-9])", "##", text).replace('"%', f'"{_SHIELD}%')
    if not (parts := list(_split(text))):
        raise InputError("the file has no graph", "Write one such as digraph { a -> b }.")
    _screen(text)
    posets = []
    for (line, _), graph in zip(parts, _parse(parts, os.path.dirname(package.origin)), strict=True):
        with located(line=line):
            posets.append(_poset(graph, reading))
    return posets


def read_subgroups(text: str, reading: Reading) -> list[Poset]:
    """GAP's DotFileLatticeSubgroups draws downward, beside a white axis "s1", "s2", … of the orders."""
    axis = r'"s[0-9]+"(?:->"s[0-9]+")?(?: \[[^][]*color=white[^][]*\];| (?="[0-9]+x[0-9]+"))'
    return read_dot(re.sub(axis, "", text), reading._replace(direction=reading.direction or "down"))


def _split(text: str) -> Iterator[tuple[int, str]]:
    """Each graph with its first line. Graphviz reads one, and would not notice what follows it."""
    line, end, graphs = 1, 0, 0
    while (gap := _BETWEEN_GRAPHS.match(text, end)) and (start := gap.end()) < len(text):
        line += text.count("\n", end, start)
        end = _end_of_graph(text, start)
        limits.CASES.check(graphs := graphs + 1)
        yield line, text[start:end]
        line += text.count("\n", start, end)


def _end_of_graph(text: str, place: int) -> int:
    """After the brace that closes the graph. If none does, Graphviz gets the rest and names the error."""
    braces = angles = 0  # in an HTML string only angle brackets count
    while (stop := (_TO_ANGLE if angles else _TO_BRACE).match(text, place)) and stop[1] in list("<>{}"):
        place = stop.end()
        angles += (stop[1] == "<") - (stop[1] == ">")
        limits.NESTING.check(braces := braces + (stop[1] == "{") - (stop[1] == "}"))
        if stop[1] == "}" and braces <= 0:
            return place
    return len(text)


def _screen(text: str) -> None:
    """Graphviz builds the whole graph before we can count it, and {…} -> {…} multiplies."""
    edges = 0
    for product in re.finditer(r"(\{[^{}\[=>]*+\})\s*+-[->]\s*+(?=(\{[^{}\[=>]*+\}))", text):
        first, second = (len(set(re.findall(NAME, group[1:-1]))) for group in product.groups())
        limits.RELATIONS.check(edges := edges + first * second)


def _parse(parts: list[tuple[int, str]], folder: str) -> Iterator[dict[str, Any]]:
    program = os.path.join(os.path.dirname(__file__), "graphviz_process.py")
    command = [sys.executable, "-IS", program, folder, str(limits.POINTS.most), str(limits.RELATIONS.most)]
    ran = subprocess.run(command, input=json.dumps([text for _, text in parts]).encode(), capture_output=True)
    graphs, remarks = ran.stdout.split(b"\n")[:-1], ran.stderr.decode(errors="replace").split("\f")
    for number, (line, _) in enumerate(parts):
        remark = remarks[min(number, len(remarks) - 1)].strip()
        if remark or number >= len(graphs):
            raise _refusal(remark, line, crashed=ran.returncode != 0 and number >= len(graphs))
        yield json.loads(graphs[number])


def _refusal(remark: str, line: int, crashed: bool) -> InputError:
    """A warning is a refusal too: after one, Graphviz has cut a name in two or passed over something."""
    if crashed:
        last = remark.rpartition("\n")[2] or "it ran out of time or memory"
        return InputError(f"Graphviz gave up: {quote(last, 200)}", "Use a smaller poset.", line=line)
    remark = remark.partition("\n")[0].replace(_SHIELD, "")
    if place := re.search(r" in line ([0-9]+)(?: of \S+)?", remark):
        line, remark = line + int(place[1]) - 1, remark.replace(place[0], "")
    if "memory exhausted" in remark:
        return InputError("a statement is too long for Graphviz", "Write one edge a statement.", line=line)
    remark = re.sub(r"^(?:Error|Warning): ", "", remark) or "syntax error"
    return InputError(f"this is not valid DOT: {quote(remark, 200)[1:-1]}", _FIX, line=line)


def _name(identifier: str) -> str:
    return identifier.replace(f"{_SHIELD}%", "%").replace("\\\\", "\\")


def _caption(label: str, name: str) -> str:
    """The text that Graphviz would draw."""
    if re.search(r"</\w+>|<\w+ ?/>", label):
        return html.unescape(re.sub(r"<[^<>]*+>", "", re.sub(r"(?i)<br[^<>]*+>|</td>", " ", label)))
    escapes = {"\\": "\\", "N": name, "n": " ", "l": " ", "r": " "}
    return html.unescape(
        re.sub(r"\\(.)", lambda escape: escapes.get(escape[1], escape[0]), label.replace(_SHIELD, ""))
    )


def _poset(graph: dict[str, Any], reading: Reading) -> Poset:
    """The graph is as `graphviz_process` describes it."""
    limits.POINTS.check(graph["sizes"][0])
    limits.RELATIONS.check(graph["sizes"][1])
    if not graph["directed"]:
        need_direction(reading)
    diagram = Diagram(reading)
    seen = set()
    for identifier, label, other_name, style in graph["nodes"]:
        name, labelled = _name(identifier), label not in ("", "\\N")
        if "invis" in style:
            raise _decoration(f"the node {quote(name)} with style=invis")
        if identifier not in seen:  # <a> and a are one identifier, though some versions make two nodes
            diagram.declare(name, trusted=labelled)
        seen.add(identifier)
        diagram.caption(name, _caption(label if labelled else other_name, name))
    unseen = {"transparent", "none", "invis", *([graph["bgcolor"]] if graph["bgcolor"] else _WHITE)}
    for arrow, style, _, color, width in graph["looks"]:
        # If all edges are white, they are meant for a dark page.
        hidden = color.lower() in unseen and any(look[3] != color for look in graph["looks"])
        if arrow == "both" or "invis" in style or hidden or re.fullmatch("[0.]+", width):
            raise _decoration("an edge with dir=both" if arrow == "both" else "an invisible edge")
        diagram.arrowhead(arrow == "back", "dir=back")
    for first, second in graph["edges"]:
        diagram.relate(_name(first), _name(second))
    if graph["rankdir"] == "tb":
        diagram.downward = "it has rankdir=TB"
    elif not graph["rankdir"] and all("none" in (arrow, head) for arrow, _, head, *_ in graph["looks"]):
        diagram.downward = "its edges have no arrowheads, and it lacks rankdir=BT"
    return diagram.poset(exact_names=True)


def _decoration(what: str) -> InputError:
    fix = "Draw it plainly if it belongs to the poset, or else remove it and any nodes that only it needs."
    return InputError(f"{what} may be there only for the drawing", fix)
