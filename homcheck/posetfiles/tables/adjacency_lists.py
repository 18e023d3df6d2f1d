"""Adjacency lists: each line is a point, perhaps a colon, and then the points above it."""

import re

from homcheck.model import InputError, Poset
from homcheck.model.errors import located, quote
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.early_limits import NAME
from homcheck.posetfiles.nested_lists.values import FIELD_NAMES
from homcheck.posetfiles.reading import Reading
from homcheck.posetfiles.tables import cells
from homcheck.posetfiles.tables.cells import Row, check_label, outside_labels, split_cells

BY_NETWORKX = r"#[^\n]*+\n# GMT\b"
HEAD = rf"[ \t]*+({NAME}) *+:(?=\s|\Z)"


def read_adjacency(text: str, reading: Reading) -> Poset:
    rows = []
    for line, content in cells.content_lines(text):
        with located(line=line):
            rows.append(Row(line, _cells(content)))
    if not (rows := [row for row in rows if row.cells]):
        raise InputError("the file has no rows", "Write a point a line, and after it the points above it.")
    complete = re.match(BY_NETWORKX, text) is not None  # NetworkX gives each point a line
    rows = _from_several_lines(rows, complete) or rows
    diagram, heads = Diagram(reading), {row.cells[0] for row in rows}
    for line, (head, *above), *_ in rows:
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
    for line, (head, *above), *_ in rows:
        diagram.point(head)
        for cell in above:
            diagram.relate(head, cell, line)
    return diagram.poset()


def _cells(line: str) -> list[str]:
    line, head = cells.without_remark(line), []
    if match := re.match(HEAD, line):
        head, line = split_cells(match[1], " "), line[match.end() :].strip().rstrip(",;")
        if head and head[0].lower() in FIELD_NAMES:
            fix = "Write `elements` and `relations` in a case file, or as JSON."
            raise InputError(f"{quote(head[0])} looks like a key, and not like a point", fix)
        bracket = line[0] if outside_labels(line) == "_" else ""
        if bracket == "[":
            line = line[1:-1]
        elif line in ("-", "none", "None") or (bracket == "{" and head and head[0][:1] != "{"):
            fix = "List the points without braces, write nothing for none, or put quotes round a label."
            raise InputError(f"{quote(line)} could be a list of points or one point", fix)
    return head + [cell for cell in split_cells(line, "," if "," in outside_labels(line) else " ") if cell]


def _from_several_lines(rows: list[Row], by_networkx: bool) -> list[Row] | None:
    """NetworkX's multiline form: a point and its number of neighbours, and then each with its attributes."""
    joined, place = [], 0
    while place < len(rows):
        line, (head, *count), *_ = rows[place]
        if not re.fullmatch("[0-9]{1,9}", " ".join(count)):
            return None
        above = [row.cells for row in rows[place + 1 : place + 1 + int(count[0])]]
        if len(above) < int(count[0]) or not all(len(row) == 2 and row[1][0] == "{" for row in above):
            return None
        joined.append(Row(line, [head, *(row[0] for row in above)]))
        place += 1 + len(above)
    return joined if by_networkx or len(joined) < len(rows) else None
