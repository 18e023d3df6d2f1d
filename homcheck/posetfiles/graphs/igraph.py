"""What igraph prints for a graph, in R and in Python. The sizes in its first line check the reading."""

import re

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import quote
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import Reading, need_direction

START = (
    r"\s*+(?:IGRAPH (?P<id>[0-9a-f]{7} )?[DU](?P<named>[N-])[W-][B-] "
    r"(?P<size>[0-9]{1,18}) (?P<edges>[0-9]{1,18}) --"
    r"|\+ (?P<listed>[0-9]{1,18})/[0-9]+ edges?\b)[^\n]*+"
)
_TOKEN = re.compile(r"->|--|(?:\([^()\n]*+\)|(?!->|--)[^\s,])++")
_FIX = "Print all of it, or save it with write_graph as GraphML, which also keeps names with spaces."


def read_igraph(text: str, reading: Reading) -> Poset:
    if not (start := re.match(START, text)):
        raise InputError("this is not a graph as igraph prints it", "Keep its first line, which has IGRAPH.")
    size, edges = int(start["size"] or 0), int(start["edges"] or start["listed"])
    limits.POINTS.check(size)
    limits.RELATIONS.check(edges)
    diagram, found = Diagram(reading), 0
    source = None  # the point before the last arrow; several may follow one arrow
    if start["named"] == "-":  # R counts from 1 and Python from 0
        first = 1 if start["id"] or re.search(r"(?m)^ *+\[1\]", text) else 0
        for number in range(first, first + size):
            diagram.declare(str(number))
    relate = diagram.relate_declared if start["named"] == "-" else diagram.relate
    for line, content in enumerate(text[start.end() :].split("\n"), start[0].count("\n") + 1):
        if re.match(r"\s*+(?:\+ (?:attr|edge)|\| |#)", content):
            continue
        if re.match(r"\s*+\+ ", content):
            raise InputError(f"{quote(content.strip())} is not a list of edges", _FIX, line=line)
        tokens = _TOKEN.findall(re.sub(r"^\s*+\[[0-9]+\]", "", content))
        for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
            if token == "--":
                need_direction(reading, line=line)
            if token in ("->", "--") and before not in ("", "->", "--"):
                continue
            if after in ("->", "--"):
                diagram.point(source := token)
            elif source is None or re.search("[<>;]|--", token):
                raise InputError(f"unexpected {quote(token)} among the edges", _FIX, line=line)
            else:
                relate(source, token, line)
                found += 1
    if found != edges:
        raise InputError(f"the first line tells of {edges:,} edges, and {found:,} follow", _FIX)
    poset = diagram.poset(exact_names=True)
    if start["size"] and poset.size != size:
        fix = "Name the isolated points under `elements` (--elements), or save it as GraphML."
        raise InputError(f"the first line tells of {size:,} points, and {poset.size:,} are named", fix)
    if not start["size"] and not poset.size:
        raise InputError("there are no edges, and so no points", "Give them under `elements` (--elements).")
    return poset
