"""The row and column numbers that R and pandas put round a table, and the blocks that R cuts it into."""

import re

from homcheck.model import InputError
from homcheck.posetfiles.reading import choice
from homcheck.posetfiles.sniffing.headers import MADE_UP, named_columns
from homcheck.posetfiles.sniffing.matrices import is_bits
from homcheck.posetfiles.tables.cells import Quoted, Row

_R_COLUMNS = re.compile(r"(?:\[,[0-9]+\])+")


def without_r_frame(rows: list[Row]) -> list[Row]:
    """In one block, and without [,1] over the columns and [1,] before the rows."""
    starts = [cell for row in rows[:3] for cell in row.cells[:1] if not isinstance(cell, Quoted)]
    framed = "[,1]" in starts or "[1,]" in starts
    rows = _joined([row for row in rows if not _R_COLUMNS.fullmatch("".join(row.cells))] if framed else rows)
    if not framed:
        return rows
    first = next((place for place, row in enumerate(rows) if row.cells[:1] == ["[1,]"]), len(rows))
    for number, row in enumerate(rows[first:], 1):
        if row.cells[:1] != [f"[{number},]"] or not row.cells[1:]:
            raise InputError(f"row {number} of the matrix is missing", "Use write.csv.", line=row.line)
    return rows[:first] + [row._replace(cells=row.cells[1:]) for row in rows[first:]]


def _joined(rows: list[Row]) -> list[Row]:
    """With the blocks side by side, if the names of the rows repeat and that gives a matrix or edges."""
    names = [row.cells[0] if row.cells else "" for row in rows]
    height = next((up for up in range(2, len(rows) // 2 + 1) if names[-up - 2 : -up] == names[-2:]), 0)
    starts = range(len(rows) % height, len(rows), height) if height else range(0)
    headed = bool(starts) and names[starts[0]] != names[-height]  # by the names of the columns
    own = names[headed - height :]
    if not starts or len(set(own)) < len(own) or any(names[n + headed : n + height] != own for n in starts):
        return rows
    joined = []
    for place in range(height):
        first, *others = rows[starts[0] + place :: height]
        skipped = 0 if headed and place == 0 else 1
        joined.append(Row(first.line, first.cells + [cell for row in others for cell in row.cells[skipped:]]))
    bits = [row.cells[1:] for row in joined[headed:]]
    square = height > 2 and not is_bits(own) and all(len(row) == len(own) and is_bits(row) for row in bits)
    edges = named_columns(joined[0]) and not named_columns(rows[starts[0]])
    return rows[: starts[0]] + joined if square or edges or own[0] == "[1,]" else rows


def without_index(rows: list[Row], header: bool | None) -> list[Row] | None:
    """The header and the rows without a first column that only numbers the rows, if there is one."""
    top, body = rows[0], rows[1:]
    names = top.cells[1:] if top.cells[:1] == [""] else top.cells
    if header is False or not body or len(names) < 2 or any(len(row.cells) < 2 for row in body):
        return None
    index = {row.cells[0] for row in body}
    if max(len(row.cells) for row in body) != len(names) + 1 or len(index) < len(body):
        return None
    said = header or names is not top.cells or named_columns(top) or names in MADE_UP
    # Under a header that is one cell short, the extra column could also be a last one, of weights.
    counting = _is_counting(index, len(body))
    if not said or not (counting or (names is not top.cells and all(map(str.isdecimal, index)))):
        return None
    return [top._replace(cells=names), *(row._replace(cells=row.cells[1:]) for row in body)]


def check_lone_column(rows: list[Row]) -> None:
    """With only one column of values beside it, the index would pass for the lower points of edges."""
    top, body = rows[0], rows[1:]
    if top.cells[:1] != [""] or len(body) < 2 or not all(0 < len(row.cells) <= 2 for row in body):
        return
    name = top.cells[1]  # pandas calls a column without a name 0
    is_point = name != "0" and any(name in row.cells for row in body)
    if not is_point and _is_counting({row.cells[0] for row in body}, len(body)):
        cause = "the first column seems to number the rows, and then only one column has points"
        fix = f"Check that no column is missing; if all rows are data, say {choice('header', 'no')}."
        raise InputError(cause, fix, line=top.line)


def _is_counting(index: set[str], size: int) -> bool:
    return any(index == set(map(str, range(start, start + size))) for start in (0, 1))
