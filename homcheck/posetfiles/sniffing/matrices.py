"""Whether a table is a matrix of 0 and 1, and which of its rows and columns hold titles or names."""

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.posetfiles.diagram import WHOLE
from homcheck.posetfiles.reading import Reading, ambiguous
from homcheck.posetfiles.sniffing import Dialect
from homcheck.posetfiles.tables.cells import Row
from homcheck.posetfiles.tables.matrices import read_matrix

_BIT = re.compile(rf"[01]{WHOLE}|true|false|\.", re.IGNORECASE)  # R prints the zeros of a sparse matrix as .


def is_bits(cells: Sequence[object]) -> bool:
    try:
        return all(isinstance(cell, str) and _BIT.fullmatch(cell) for cell in set(cells))
    except TypeError:  # a list among them
        return False


def not_square(line: int | None = None) -> InputError:
    fix = "Give it as many rows as columns, with 0 or 1 in every cell."
    return InputError("this is not a square 0/1 matrix", fix, line=line)


def _spread(rows: list[Row]) -> list[Row]:
    """With a cell for each digit of rows such as 0110."""
    if len(rows[-1].cells) != 1 or len(rows[-1].cells[0]) < 2:
        return rows
    tight = re.compile("[01]+").fullmatch
    return [row._replace(cells=list(row.cells[0])) if tight(" ".join(row.cells)) else row for row in rows]


class _Layout(NamedTuple):
    titles: list[Row]
    top: Row | None
    """The row that may name the columns."""
    columns: list[str]
    names: list[str]
    """Of the rows. Like `columns`, it may be empty."""
    body: list[Row]


def sniff(rows: list[Row], reading: Reading, headed: bool) -> Dialect | None:
    """The matrix that the rows end in, if only titles stand above it. `headed` rows have named columns."""
    for named in False, True:
        layout = _layout(rows if headed else _spread(rows), named, reading.header)
        if layout and (reading.format == "matrix" or _is_no_edge_list(layout)):
            return _dialect(layout, reading)
    last = rows[-1].cells
    like_matrix = (len(last) > 3 and is_bits(last[1:])) or _has_blank_zeros(rows)
    if reading.format == "matrix" or (like_matrix and not headed):
        odd = (row for row in rows[1:] if len(row.cells) != len(last) or not is_bits(row.cells[1:]))
        raise not_square(next(odd, rows[-1]).line)
    return None


def _is_no_edge_list(layout: _Layout) -> bool:
    """A matrix of one or two rows looks like edges, with or without weights."""
    titles, top, columns, names, body = layout
    if len(body) > 2 or (names and top and top.cells == ["", *names]):
        return True
    if len(body) == 2 and names:
        return bool(columns) or names == ["1", "2"] or not all(map(str.isdecimal, names))
    # Above one edge, a 2 is rather the number of points than the name of a column.
    framed = names not in ([], ["2"]) and top and top.cells in (names, ["V1"], ["", "V1"]) and not titles
    if framed or (len(body) == 2 and all(len(row.cells) != 2 for row in titles)):
        raise ambiguous("this", body[0].line, "format", matrix="a small matrix", edges="pairs")
    return False


def _dialect(layout: _Layout, reading: Reading) -> Dialect:
    titles, top, columns, names, body = layout
    for row in titles:
        if row.signed or (all(map(str.isdecimal, row.cells)) and set(row.cells) != {str(len(body))}):
            cause = f"{quote(row.signed or ' '.join(row.cells))} is not the size of the matrix below it"
            raise InputError(cause, f"Make it {len(body)}, or complete the matrix.", line=row.line)
    if top and names and columns and sorted(columns) != sorted(names):
        # R makes up names for columns that have none, or whose names are numbers.
        made_up = [[f"{letter}{number + 1}" for number in range(len(names))] for letter in "VX"]
        if columns not in ([f"X{name}" for name in names], *made_up):
            cause = "this is neither a row of the matrix nor the names of its points"
            raise InputError(cause, "Put 0 or 1 in each cell; name rows and columns alike.", line=top.line)
        columns = []
    name = "a matrix with names" if names or columns else "a matrix"
    return Dialect(name, partial(read_matrix, body, reading, names, columns))


def _layout(rows: list[Row], named: bool, header: bool | None) -> _Layout | None:
    """The parts of a table that ends in a square of bits. `named` says that a name begins each row."""
    width = len(rows[-1].cells)
    size = width - named
    if not 0 < size <= len(rows):
        return None
    above, body = rows[:-size], rows[-size:]
    if not all(len(row.cells) == width and is_bits(row.cells[named:]) for row in body):
        return None
    names = [row.cells[0] for row in body] if named else []
    top = above[-1] if above and header is not False else None
    cells = top.cells if top else []
    like_row = is_bits(cells) and not (header or (named and len(cells) == size))
    like_sizes = cells == [str(size)] * 2
    columns = cells[-size:] if len(cells) in (size, width) and not (like_row or like_sizes) else []
    titles = above[:-1] if columns else above
    if any(len(row.cells) > 1 and is_bits(row.cells[1:]) for row in titles):
        return None  # there are more rows of bits than columns
    if named and not columns and is_bits(names):
        return None  # there are more columns than rows
    return _Layout(titles, top, columns, names, body)


def _has_blank_zeros(rows: list[Row]) -> bool:
    """Whether the rows look like a matrix with empty cells. Closed up, they could pass for edges."""
    top, body = rows[0].cells, rows[1:]
    if top[:1] == [""] and top[1:] == [cell for row in body for cell in row.cells[:1]] and len(body) > 1:
        return is_bits([cell for row in body for cell in row.cells[1:] if cell not in ("", "x", "X")])
    return all(set(row.cells) <= {"", "1"} for row in rows) and any("" in row.cells for row in body)
