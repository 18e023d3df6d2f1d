"""The row and column numbers that R and pandas put round a table."""

import re

from homcheck.model import InputError
from homcheck.posetfiles.reading import choice
from homcheck.posetfiles.tables.cells import Quoted, Row
from homcheck.posetfiles.tables.headers import named_columns

_R_COLUMN = re.compile(r"\[,[0-9]+\]")
_R_ROW = re.compile(r"\[[0-9]+,\]")


def without_r_frame(rows: list[Row]) -> list[Row]:
    """Without [,1] over the columns and [1,] before the rows. R prints a wide matrix in several blocks."""
    starts = [cell for row in rows[:3] for cell in row.cells[:1] if not isinstance(cell, Quoted)]
    if "[,1]" not in starts and "[1,]" not in starts:
        return rows
    joined: dict[str, Row] = {}  # by the name of the row; "" only marks that the frame has begun
    above: list[Row] = []
    for row in rows:
        if row.cells and all(map(_R_COLUMN.fullmatch, row.cells)):
            joined = joined or {"": row}
        elif not joined and not (row.cells and _R_ROW.fullmatch(row.cells[0])):
            above.append(row)
        elif row.signed or (not _R_ROW.fullmatch(row.cells[0]) and "[1,]" in joined):
            raise InputError("this is not a row of the matrix", "Write it with write.csv.", line=row.line)
        else:
            name = row.cells[0]
            joined.setdefault(name, Row(row.line, [] if _R_ROW.fullmatch(name) else [name]))
            joined[name].cells.extend(row.cells[1:])
    joined.pop("", None)
    if "[1,]" in joined and list(joined) != [f"[{number + 1},]" for number in range(len(joined))]:
        raise InputError(
            "some rows of the matrix are left out", "Write it with write.csv.", line=rows[-1].line
        )
    return above + [row for row in joined.values() if row.cells]


def without_index(rows: list[Row], header: bool | None) -> list[Row] | None:
    """The header and the rows without a first column that only numbers the rows, if there is one."""
    top, body = rows[0], rows[1:]
    names = top.cells[1:] if top.cells[:1] == [""] else top.cells
    if header is False or not body or len(names) < 2 or any(len(row.cells) < 2 for row in body):
        return None
    index = {row.cells[0] for row in body}
    if max(len(row.cells) for row in body) != len(names) + 1 or len(index) < len(body):
        return None
    said = header or names is not top.cells or named_columns(top) or names in (["V1", "V2"], ["X1", "X2"])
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
