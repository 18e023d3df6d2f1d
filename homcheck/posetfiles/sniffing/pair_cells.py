"""Cells that are whole pairs, as in `(1,2), (1,3)` or `1 2; 1 3`. They look like the labels of a product."""

import re

from homcheck.model.errors import quote
from homcheck.posetfiles.reading import Reading, ambiguous
from homcheck.posetfiles.sniffing.size_lines import numbers_in
from homcheck.posetfiles.tables.cells import Quoted, Row, outside_labels, split_cells


def cells_as_pairs(table: list[Row], delimiter: str, reading: Reading) -> list[Row] | None:
    """Rows of edges if every cell could be a pair, or None where the table is to be read as any other."""
    rows = table[1:] if reading.header and len(numbers_in(table[0])) != 1 else table
    pairs = []
    for row in rows:
        for cell in row.cells or [""]:
            if len(ends := _ends(cell)) != 2 or not all(ends):
                return None
            pairs.append(Row(row.line, ends))
    if reading.format == "pairs" or not rows:
        return pairs or None
    widths, first = {len(row.cells) for row in rows}, rows[0].cells[0]
    has_words = any(len(end) > 2 and not end.isdecimal() for pair in pairs for end in pair.cells)
    if has_words and first[0] not in "([{":  # such as New York
        return None
    if reading.format in ("edges", "csv", "tsv"):
        return rows if max(widths) <= 2 else None
    if max(widths) > 2 or (widths == {1} and first[0] == "["):
        return pairs
    if 2 in widths and (delimiter in "\t|" or _repeats(pairs)):
        return None
    raise ambiguous(quote(first), rows[0].line, "format", pairs="a pair of points", edges="one label")


def _ends(cell: str) -> list[str]:
    if isinstance(cell, Quoted):
        return []
    if joined := re.fullmatch(r"(\w+)[-:](\w+)", cell):
        return list(joined.groups())
    inner = cell[1:-1] if cell[:1] + cell[-1:] in ("()", "[]", "{}") else cell
    return split_cells(inner, "," if "," in outside_labels(inner) else " ")


def _repeats(pairs: list[Row]) -> bool:
    """Whether a pair comes twice or both ways round, as labels do and relations do not."""
    distinct = {tuple(pair.cells) for pair in pairs}
    return len(distinct) < len(pairs) or any((b, a) in distinct for a, b in distinct)
