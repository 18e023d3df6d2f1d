"""The titles and the header above a list of edges."""

from typing import NamedTuple

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.notation.spelling import read_label
from homcheck.posetfiles.reading import Reading, ambiguous, contradicted, either
from homcheck.posetfiles.tables.cells import ATTRIBUTES, Row, Verbatim, all_numbers

_BY_ORDER = (
    *("lower upper", "low high", "lo hi", "below above", "less greater", "lesser greater"),
    *("smaller larger", "smaller greater", "smaller bigger"),
)
_BY_ARROW = ("from to", "source target", "src dst", "tail head", "predecessor successor")
_SURE = ("lower upper", "from to", "source target")  # too well known to be labels
_HEADER_ROWS = 10  # a header is among these first rows
_MOST_COLUMNS = 19  # a wider row names the points of a matrix
_COLUMNS = [names.split() for names in (*_BY_ORDER, *_BY_ARROW)]
MADE_UP = (["V1", "V2"], ["X1", "X2"])  # by R, for columns without names
COLUMN_NAMES = {name for names in _COLUMNS for name in names}


class Header(NamedTuple):
    """A header that we know: its place among the rows, and the columns of an edge's two points."""

    place: int
    first: int
    second: int


def named_columns(row: Row) -> tuple[int, int] | None:
    """Where a header that we know puts the first and the second point of an edge."""
    if not 2 <= len(row.cells) <= _MOST_COLUMNS or ATTRIBUTES.fullmatch(row.cells[-1]):
        return None
    names = ["" if isinstance(cell, Verbatim) else cell.casefold() for cell in row.cells]
    return next(((names.index(a), names.index(b)) for a, b in _COLUMNS if a in names and b in names), None)


def known_header(rows: list[Row], reading: Reading) -> Header | None:
    if reading.header is not False:
        for place, row in enumerate(rows[:_HEADER_ROWS]):
            if columns := named_columns(row):
                return Header(place, *columns)
    return None


def _check_header(above: list[Row], body: list[Row], names: str, reading: Reading) -> None:
    """Refuse if the header, which is the last row above the body, or a title could be data."""
    header = above[-1]
    labels = {
        c for row in body if row.cells != header.cells for c in row.cells if not isinstance(c, Verbatim)
    }
    for row in above:
        if not reading.header and len(row.cells) == 2:
            # Words such as low and high are labels as often as they are a header.
            if not labels.isdisjoint(row.cells) or (row is not header and not (body and names in _SURE)):
                raise header_or_edge(row if names in _SURE else header)
            labels.update(row.cells)
        if row.signed:
            raise InputError("a relation stands above the header", "Make it a row under it.", line=row.line)


def _check_lone_cells(header: Row, body: list[Row], ends: tuple[int, int], reading: Reading) -> None:
    """The first column holds no points, so a row of one cell could as well be an index or a weight."""
    lone = [row for row in body if len(row.cells) == 1]
    full = [row.cells for row in body if len(row.cells) > 1]
    points = {cells[end] for cells in full for end in ends if end < len(cells)}
    column = {cells[0] for cells in full if cells[0]}
    numbered = bool(column) and all_numbers(column)
    for line, (cell,), *_ in lone:
        new = cell not in points and read_label(cell) not in reading.elements
        if new and (cell in column or (numbered and all_numbers([cell]))):
            cause = f"{quote(cell)} stands alone in a column that holds no points"
            fix = f"Fill in the row, or put the point under {quote(header.cells[min(ends)])}."
            raise InputError(cause, fix, line=line)


def under_known_header(rows: list[Row], known: Header, reading: Reading) -> list[Row]:
    """The rows of data, with the two named columns only, each an edge from its first cell to its second."""
    place, first, second = known
    header, body = rows[place], rows[place + 1 :]
    names = f"{header.cells[first]} {header.cells[second]}".lower()
    _check_header(rows[: place + 1], body, names, reading)
    if reading.direction == "down" and names in _BY_ORDER:
        if first < second:
            raise contradicted(", ".join(header.cells), header.line)
        first, second = second, first  # the diagram turns each edge back
    if 0 not in (first, second):
        _check_lone_cells(header, body, (first, second), reading)
    kept = []
    for row in body:
        if row.cells[first : first + 1] == [header.cells[first]] and named_columns(row):
            raise InputError("the header is repeated", "Remove this row.", line=row.line)
        if 1 < len(row.cells) <= len(header.cells):
            row = Row(row.line, [row.cells[column] for column in (first, second) if column < len(row.cells)])
            if not any(row.cells):
                raise InputError("the row names no point", "Fill it in.", line=row.line)
        kept.append(row)
    return kept


def rows_of_other_header(rows: list[Row]) -> int:
    """How many rows stand above the data, where the user says that a header or a title comes first."""
    place = next((place for place, row in enumerate(rows) if len(row.cells) != 1), 0)
    if rows[0].signed or not place:
        return 1
    for row in rows[1:place]:
        if row.cells[0].isdecimal():
            cause = f"{quote(row.cells[0])} under the title could be a size line"
            raise InputError(cause, "Move the size line to the top, in place of the title.", line=row.line)
    # After a title, a row whose cells come up again is an edge.
    later = {cell for row in rows[place + 1 :] for cell in row.cells}
    edge = rows[place].signed or all_numbers(rows[place].cells) or not later.isdisjoint(rows[place].cells)
    return 1 if edge else place + 1


def check_first_row(rows: list[Row]) -> None:
    """Refuse a first row that could be a title or a header, since its cells come up nowhere else."""
    first, rest = rows[0], rows[1:]
    labels = {cell for row in rest for cell in row.cells}
    new = [cell for cell in first.cells if cell not in labels]
    if first.signed:
        if rest and new == first.cells and " ".join(new).lower() in _SURE:
            raise header_or_edge(first)
    elif len(first.cells) == 1:
        if new:
            fix = f"Under a title, name the columns lower and upper. {either('header', no='a point')}"
            raise InputError(f"{quote(new[0])} could be a title or a point", fix, line=first.line)
    elif not all_numbers(new) and (new == first.cells or all_numbers(labels)) and (rest or new in MADE_UP):
        raise header_or_edge(first)


def header_or_edge(row: Row) -> InputError:
    shown = quote(row.signed or ", ".join(row.cells))
    return ambiguous(shown, row.line, "header", yes="a header row", no="an edge")
