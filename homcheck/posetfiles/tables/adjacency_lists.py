"""Adjacency lists: each line is a point, perhaps a colon, and then the points above it."""

import re

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.early_limits import NAME, SPARE, screen
from homcheck.posetfiles.nested_lists.dictionaries import FIELD_NAMES
from homcheck.posetfiles.reading import Reading
from homcheck.posetfiles.tables.cells import (
    Row,
    check_label,
    content_lines,
    outside_labels,
    split_cells,
    without_remark,
)

BY_NETWORKX = r"#[^\n]*+\n# GMT\b"
HEAD = rf"[ \t]*+({NAME}) *+:(?=\s|\Z)"


def read_adjacency(text: str, reading: Reading) -> list[Poset]:
    _screen(text)
    rows = []
    for line, content in content_lines(text):
        with located(line=line):
            rows.append(Row(line, _cells(content)))
    if not (rows := [row for row in rows if row.cells]):
        raise InputError("the file has no rows", "Write a point a line, and after it the points above it.")
    complete = re.match(BY_NETWORKX, text) is not None  # NetworkX gives each point a line
    rows = _from_several_lines(rows, complete) or rows
    diagram, heads = Diagram(reading), {row.cells[0] for row in rows}
    for line, (head, *above), _ in rows:
        with located(line=line):
            for cell in head, *above:
                check_label(cell, line)
                if complete and cell not in heads:
                    fix = "NetworkX cannot write labels with spaces in this format; use write_graphml."
                    raise InputError(f"{quote(cell)} has no line of its own", fix)
            if len(set(above)) < len(above):
                raise InputError(f"a point is listed twice after {quote(head)}", "List each once.")
            if complete:
                diagram.declare(head)
    for line, (head, *above), _ in rows:
        diagram.point(head)
        for cell in above:
            diagram.relate(head, cell, line)
    return [diagram.poset()]


def _screen(text: str) -> None:
    if len(text) > limits.RELATIONS.most:
        # A single space comes before each upper point, but also before attributes and in remarks.
        spaces = text.count(" ") - 2 * text.count("  ") - text.count(" \n")
        limits.RELATIONS.check(spaces - text.count("{") - 10 * SPARE)
    screen(text, rf"(?m)^({NAME})")


def _cells(line: str) -> list[str]:
    line, head = without_remark(line), []
    if match := re.match(HEAD, line):
        head, line = split_cells(match[1], " "), line[match.end() :].strip().rstrip(",;")
        if head and head[0].lower() in FIELD_NAMES:
            fix = "Write `elements` and `relations` in a case file, or put # before a title."
            raise InputError(f"{quote(head[0])} looks like a key, and not like a point", fix)
        bracket = line[0] if outside_labels(line) == "_" else ""
        if bracket == "[":
            line = line[1:-1]
        elif line in ("-", "none", "None") or (bracket == "{" and head and head[0][:1] != "{"):
            fix = (
                "List the points without braces, write nothing for none, or put double quotes round a label."
            )
            raise InputError(f"{quote(line)} could be a list of points or one point", fix)
    return head + [cell for cell in split_cells(line, "," if "," in outside_labels(line) else " ") if cell]


def _from_several_lines(rows: list[Row], by_networkx: bool) -> list[Row] | None:
    """NetworkX's multiline form: a point and its number of neighbours, and then each with its attributes."""
    joined, place = [], 0
    while place < len(rows):
        line, cells, _ = rows[place]
        if len(cells) != 2 or not re.fullmatch("[0-9]{1,9}", cells[1]):
            return None
        above = [row.cells for row in rows[place + 1 : place + 1 + int(cells[1])]]
        if len(above) < int(cells[1]) or not all(len(row) == 2 and row[1][0] == "{" for row in above):
            return None
        joined.append(Row(line, [cells[0], *(row[0] for row in above)]))
        place += 1 + len(above)
    return joined if by_networkx or len(joined) < len(rows) else None
