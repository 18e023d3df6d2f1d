"""A list of edges: each row is an edge, an isolated point, or relations with signs."""

import re

from homcheck.model import InputError, Poset
from homcheck.model.errors import located, quote
from homcheck.model.labels import label_text
from homcheck.notation.spelling import read_label
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import Reading, choice, need_direction
from homcheck.posetfiles.tables.cells import ATTRIBUTES, Row, Verbatim, all_numbers, check_label
from homcheck.posetfiles.tables.order_signs import check_groups, check_phrases, read_edges

_WORD = re.compile(r"[\w.'-]*\w[\w.']*|[({].*[)}]")
_NO_EDGE = re.compile(r"-?[\w.']+|[({]\w*(?:,\w+,[\w,]+)?[)}]")  # a word, or brackets that hold no pair
_UNKNOWN_SIGN = re.compile(r"[^\w({\[]+|\\\w+|covers|le|leq|lt")


def with_points_only(rows: list[Row], reading: Reading) -> list[Row]:
    """Rows whose cells are all points: signs are parsed, and attributes and empty cells left out."""
    read, attributed = [], any(len(row.cells) == 3 and row.cells[2] == "{}" for row in rows)
    for row in rows:
        cells = row.cells
        if row.signed:
            with located(line=row.line):
                cells, edges = read_edges(row.signed, reading.direction)
            row = row._replace(edges=edges)
        elif len(cells) == 3 and cells[1] in ("--", "-", "—"):
            need_direction(reading, f"the edge {quote(' '.join(cells))} is undirected", row.line)
            cells = cells[::2]
        elif len(cells) == 3 and ATTRIBUTES.fullmatch(cells[2]):
            cells = cells[:2]
        elif attributed and cells[1:] == ["{}"]:  # NetworkX writes nothing for the empty word
            raise InputError("a point has an empty name", "Give it one.", line=row.line)
        elif not all(cells):
            cells = [cell for cell in cells if cell]
        read.append(row if cells is row.cells else row._replace(cells=cells))
    return read


def check_some_edge(rows: list[Row], reading: Reading) -> None:
    """Rows such as a-b or (a,b) throughout are edges that we failed to cut, and not an antichain."""
    if any(len(row.cells) != 1 for row in rows):
        return
    seen = set()
    for line, (cell,), *_ in rows:
        if cell in seen:
            cause = f"{quote(cell)} stands alone twice, and no row has an edge"
            raise InputError(cause, "Check that no column is missing.", line=line)
        seen.add(cell)
        if not _NO_EDGE.fullmatch(cell) and read_label(cell) not in reading.elements:
            raise _not_a_point(cell, line)


def _not_a_point(cell: str, line: int) -> InputError:
    cause = f"{quote(cell)} could be a remark, an edge with another separator, or an isolated point"
    fix = "Write an edge as the others or as a < b, or give the point under `elements` (--elements)."
    return InputError(cause, fix, line=line)


def read_edge_list(points: list[str], rows: list[Row], reading: Reading) -> Poset:
    """The rows come from `with_points_only`, and `points` are those that a size line stands for."""
    diagram, lone, among_chains = Diagram(reading), [], any(row.signed for row in rows)
    for point in points:
        diagram.point(point)
    for row in rows:
        if row.signed:
            for first, second in row.edges:
                diagram.relate(first, second, row.line)
            for cell in row.cells:
                diagram.point(cell)
            continue
        _check_width(row, among_chains)
        for cell in row.cells:
            check_label(cell, row.line)
            if isinstance(cell, Verbatim):
                diagram.trust(cell)
        # A row such as `-,-` is no more of an edge than `-` is.
        if row.cells[0] == row.cells[-1] and (len(row.cells) == 1 or not re.search(r"\w", row.cells[0])):
            lone.append(row)
        else:
            diagram.relate(row.cells[0], row.cells[1], row.line)
    check_phrases(rows, diagram)
    check_groups(rows, diagram)
    _add_lone_points(lone, diagram)
    if not diagram.numbers and not reading.elements:
        raise InputError("the file has only a header", "Add the relations, or `elements` (--elements).")
    return diagram.poset()


def _add_lone_points(rows: list[Row], diagram: Diagram) -> None:
    """A new label on a row of its own has to look like the others, and not like two of them joined."""
    numbered = bool(diagram.numbers) and all_numbers(map(label_text, diagram.numbers))
    for line, (cell, *_), *_ in rows:
        label = read_label(cell)
        if not (isinstance(cell, Verbatim) or label in diagram.numbers or label in diagram.reading.elements):
            usual = all_numbers([cell]) if numbered else _WORD.fullmatch(cell)
            ends = [read_label(end) for end in re.split(r"(?<=.)-|,", cell.strip("(){}"))]
            if not usual or (len(ends) > 1 and all(end in diagram.numbers for end in ends)):
                raise _not_a_point(cell, line)
        diagram.point(cell)


def _check_width(row: Row, among_chains: bool) -> None:
    if len(row.cells) > 1 and among_chains:
        cause = f"{quote(' '.join(row.cells))} has no order sign, and other lines do"
        fix = "Write each relation with its sign, and an isolated point on its own line."
        raise InputError(cause, fix, line=row.line)
    if len(row.cells) > 2 and _UNKNOWN_SIGN.fullmatch(row.cells[1]):
        cause = f"{quote(row.cells[1])} is not an order sign that homcheck knows"
        raise InputError(cause, "Write a < b if a is below b.", line=row.line)
    if len(row.cells) > 2:
        raise InputError(
            f"the row has {len(row.cells)} cells",
            "Name the columns in a header such as `lower, upper, weight`; write a chain as a < b < c; or, "
            f"if each row is a point and then the points above it, say {choice('format', 'adjlist')}.",
            line=row.line,
        )
