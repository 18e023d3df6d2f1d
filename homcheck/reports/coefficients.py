"""Tables of the coefficients a_T, laid out as in the paper: a row for each T, and a column for each poset."""

from collections.abc import Sequence
from typing import NamedTuple

from homcheck.notation.arithmetic import Parameters
from homcheck.reports.tables import Cell, Rows


class Column(NamedTuple):
    parameters: Parameters
    rows: dict[str, int]


def coefficient_rows(columns: Sequence[Column], heading: str, total: bool) -> Rows:
    """The last parameter runs across, and each choice of the others has a block of rows.

    With `total`, each block ends in the row h of its sums.
    """
    names = list(columns[0].parameters)
    blocks: dict[tuple[str, ...], dict[str, dict[str, int]]] = {}
    for column in columns:
        values = [str(value) for value in column.parameters.values()]
        title = f"{names[-1]}={values[-1]}" if names else "a_T"
        blocks.setdefault(tuple(values[:-1]), {})[title] = column.rows
    titles = list(dict.fromkeys(title for block in blocks.values() for title in block))
    rows: list[list[Cell]] = [[*names[:-1], heading, *titles]]
    for key, block in blocks.items():
        cells = [block.get(title, {}) for title in titles]
        for row in dict.fromkeys(row for counts in cells for row in counts):
            rows.append([*key, row, *(counts.get(row) for counts in cells)])
        if total:
            rows.append([*key, "h", *(sum(counts.values()) if counts else None for counts in cells)])
    return rows
