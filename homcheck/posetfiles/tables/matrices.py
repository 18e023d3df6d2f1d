"""Square matrices of 0 and 1, where a 1 says that the row's point is at most the column's."""

import re
from collections.abc import Sequence

from homcheck.model import InputError, Poset
from homcheck.model.errors import located, quote
from homcheck.posetfiles.diagram import WHOLE, Diagram, Reading, choice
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
    if len(rows[-1].cells) != 1 or len(rows[-1].cells[0]) < 2:
        return rows
    return [
        r._replace(cells=list(r.cells[0])) if re.fullmatch("[01]+", "-".join(r.cells)) else r for r in rows
    ]


def find_matrix(rows: list[Row], reading: Reading) -> Poset | None:
    """The matrix that the rows end in, with any names of rows and columns, if only titles stand above it."""
    width, asked = len(rows[-1].cells), reading.format == "matrix"
    for named in 0, 1:
        size = width - named
        if not 0 < size <= len(rows):
            continue
        above, body = rows[:-size], rows[-size:]
        if not all(len(row.cells) == width and is_bits(row.cells[named:]) for row in body):
            continue
        names = [row.cells[0] for row in body] if named else []
        top = above[-1].cells if above and reading.header is not False else []
        framed = bool(named) and top == ["", *names]
        if size == 1 and not asked and not framed:
            continue
        columns = top[-size:] if len(top) in (size, width) else []
        if is_bits(top) and not (reading.header or (named and len(top) == size)):
            columns = []
        if top == [str(size)] * 2:
            columns = []
        titles = above[:-1] if columns else above
        if any(len(row.cells) > 1 and is_bits(row.cells[1:]) for row in titles):
            continue
        if named and not columns and is_bits(names):
            continue
        if named and size == 2 and not columns and not asked and all(map(str.isdecimal, names)):
            continue  # as well two edges with weights
        if width == 2 and not asked and not framed:
            if any(len(row.cells) == 2 for row in titles):
                return None
            raise matrix_or_pairs(body[0].line)
        _check_titles(titles, size)
        if names and sorted(columns) != sorted(names) and _made_up(columns, names):
            columns = []
        if names and columns and sorted(columns) != sorted(names):
            fix = "Put 0 or 1 in every cell, name rows and columns alike, and put # before a title."
            cause = "this is neither a row of the matrix nor the names of its points"
            raise InputError(cause, fix, line=above[-1].line)
        return matrix_poset(body, reading, names, columns)
    return None


def has_blank_zeros(rows: list[Row]) -> bool:
    """Whether the rows look like a matrix with empty cells. Closed up, they could pass for edges."""
    top, body = rows[0].cells, rows[1:]
    if top[:1] == [""] and top[1:] == [cell for row in body for cell in row.cells[:1]] and len(body) > 1:
        return is_bits([cell for row in body for cell in row.cells[1:] if cell not in ("", "x", "X")])
    cells = [cell for row in body for cell in row.cells]
    return "" in cells and is_bits([cell for cell in (*top, *cells) if cell])


def _made_up(columns: list[str], names: list[str]) -> bool:
    """The names that R gives to columns that have none, or whose names are numbers."""
    numbers = range(1, len(names) + 1)
    return columns in ([f"X{name}" for name in names], *([f"{v}{n}" for n in numbers] for v in "VX"))


def _check_titles(titles: list[Row], size: int) -> None:
    for row in titles:
        numbers = all(cell.isdecimal() for cell in row.cells)
        if numbers and set(row.cells) != {str(size)}:
            cause = f"{quote(row.signed or ' '.join(row.cells))} is not the size of the matrix below it"
            raise InputError(
                f"{cause}, which is {size}", "Correct it, or put # before a title.", line=row.line
            )
