"""Square matrices of 0 and 1, where a 1 says that the row's point is at most the column's."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from homcheck.model import InputError, Poset
from homcheck.model.errors import located, quote
from homcheck.posetfiles.diagram import WHOLE, Diagram
from homcheck.posetfiles.reading import Reading, choice
from homcheck.posetfiles.tables.cells import Row, check_label

_BIT = re.compile(rf"[01]{WHOLE}|true|false|\.", re.IGNORECASE)  # R prints the zeros of a sparse matrix as .


def is_bits(cells: Sequence[object]) -> bool:
    try:
        return all(isinstance(cell, str) and _BIT.fullmatch(cell) for cell in set(cells))
    except TypeError:  # a list among them
        return False


def matrix_or_pairs(line: int | None = None) -> InputError:
    fix = f"Say {choice('format', 'matrix')} or {choice('format', 'edges')}."
    return InputError("this could be a 2 x 2 matrix or two pairs", fix, line=line)


def not_square(line: int | None = None) -> InputError:
    fix = "Give it as many rows as columns, with 0 or 1 in every cell."
    return InputError("this is not a square 0/1 matrix", fix, line=line)


def matrix_poset(
    body: Sequence[Row], reading: Reading, names: Sequence[str] = (), columns: Sequence[str] = ()
) -> Poset:
    diagram = Diagram(reading)
    names = names or columns or [str(number + 1) for number in range(len(body))]
    for name, row in zip(names, body, strict=True):
        with located(line=row.line):
            check_label(name, row.line)
            diagram.declare(name)
    for name, row in zip(names, body, strict=True):
        for column, cell in zip(columns or names, row.cells[-len(body) :], strict=True):
            if cell[0] in "1tT":
                diagram.relate(name, column, row.line)
    return diagram.poset(whole=True)


def spread(rows: list[Row]) -> list[Row]:
    """With a cell for each digit of rows such as 0110."""

    def is_tight(row: Row) -> bool:
        return len(row.cells) == 1 and re.fullmatch("[01]+", row.cells[0]) is not None

    if len(rows[-1].cells) != 1 or len(rows[-1].cells[0]) < 2:
        return rows
    return [row._replace(cells=list(row.cells[0])) if is_tight(row) else row for row in rows]


class _Layout(NamedTuple):
    titles: list[Row]
    top: Row | None
    """The row that may name the columns."""
    columns: list[str]
    names: list[str]
    """Of the rows. Like `columns`, it may be empty."""
    body: list[Row]


def find_matrix(rows: list[Row], reading: Reading) -> Poset | None:
    """The matrix that the rows end in, with any names of rows and columns, if only titles stand above it."""
    for named in False, True:
        if not (layout := _layout(rows, named, reading.header)):
            continue
        titles, top, columns, names, body = layout
        size = len(body)
        sure = reading.format == "matrix" or (named and top is not None and top.cells == ["", *names])
        if size == 1 and not sure:
            continue
        if size == 2 and not sure and not named:
            if any(len(row.cells) == 2 for row in titles):
                return None
            raise matrix_or_pairs(body[0].line)
        if size == 2 and not sure and not columns and all(map(str.isdecimal, names)) and names != ["1", "2"]:
            continue  # as well two edges with weights
        _check_titles(titles, size)
        if top and names and columns and sorted(columns) != sorted(names):
            if not _made_up(columns, names):
                fix = "Put 0 or 1 in every cell, name rows and columns alike, and put # before a title."
                cause = "this is neither a row of the matrix nor the names of its points"
                raise InputError(cause, fix, line=top.line)
            columns = []
        return matrix_poset(body, reading, names, columns)
    return None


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


def check_no_matrix(rows: list[Row], reading: Reading, headed: bool) -> None:
    """Refuse rows that were meant as a matrix, where none was found. `headed` rows have named columns."""
    last = rows[-1].cells
    like_matrix = (len(last) > 3 and is_bits(last[1:])) or _has_blank_zeros(rows)
    if reading.format == "matrix" or (like_matrix and not headed):
        odd = (row for row in rows[1:] if len(row.cells) != len(last) or not is_bits(row.cells[1:]))
        raise not_square(next(odd, rows[-1]).line)


def _has_blank_zeros(rows: list[Row]) -> bool:
    """Whether the rows look like a matrix with empty cells. Closed up, they could pass for edges."""
    top, body = rows[0].cells, rows[1:]
    if top[:1] == [""] and top[1:] == [cell for row in body for cell in row.cells[:1]] and len(body) > 1:
        return is_bits([cell for row in body for cell in row.cells[1:] if cell not in ("", "x", "X")])
    return all(set(row.cells) <= {"", "1"} for row in rows) and any("" in row.cells for row in body)


def _made_up(columns: list[str], names: list[str]) -> bool:
    """The names that R gives to columns that have none, or whose names are numbers."""
    numbers = range(1, len(names) + 1)
    return columns in ([f"X{name}" for name in names], *([f"{v}{n}" for n in numbers] for v in "VX"))


def _check_titles(titles: list[Row], size: int) -> None:
    for row in titles:
        if row.signed or (all(map(str.isdecimal, row.cells)) and set(row.cells) != {str(size)}):
            shown = quote(row.signed or " ".join(row.cells))
            cause = f"{shown} is not the size of the matrix below it, which is {size}"
            raise InputError(cause, "Correct it, or put # before a title.", line=row.line)
