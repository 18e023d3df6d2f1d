"""What a table holds: a matrix, or edges under some title, header or size line."""

import re
from functools import partial

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.posetfiles.early_limits import is_short, screen_points
from homcheck.posetfiles.reading import Reading
from homcheck.posetfiles.sniffing import Dialect, data_frames, headers, matrices, size_lines
from homcheck.posetfiles.sniffing.pair_cells import cells_as_pairs
from homcheck.posetfiles.tables.cells import QUOTE_IT, Quoted, Row, split_cells, split_rows
from homcheck.posetfiles.tables.edges import check_some_edge, read_edge_list, with_points_only

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}


def sniff(text: str, reading: Reading) -> Dialect:
    if title := re.match(r"(\s*+)Relation Matrix:", text):  # Macaulay2
        text, reading = title[1] + text[title.end() :], reading._replace(format="matrix")
    if not is_short(text):
        _screen_columns(text)
    framed, delimiter = split_rows(text)
    if not (rows := data_frames.without_r_frame(framed)):
        raise InputError("the file has no rows", "Write one relation a line, lower first.")
    headed = headers.known_header(rows, reading) is not None
    if reading.format not in ("edges", "pairs") and (matrix := matrices.sniff(rows, reading, headed)):
        return matrix
    if indexed := data_frames.without_index(rows, reading.header):
        rows, reading = indexed, reading._replace(header=True)
    elif rows is not framed and not headed:
        # What stands above R's frame is a header, and nothing else is.
        reading = reading._replace(header=rows[0] is framed[0])
    name = "relations with signs" if rows[-1].signed else f"edges with {_DELIMITERS[delimiter]}"
    above, points, rows = _edges(rows, delimiter, reading)
    name += above + (", beside row numbers" if indexed else "")
    return Dialect(name, partial(read_edge_list, points, rows, reading))


def _screen_columns(text: str) -> None:
    """Look for too many points in the two columns that the first rows use."""
    rows, delimiter = split_rows(text[:20_000].rpartition("\n")[0])
    header = headers.known_header(rows, Reading())
    if header or (rows and 0 < len(rows[-1].cells) <= 3):
        low, high = sorted((header.first, header.second)) if header else (0, 1)
        mark = re.escape(delimiter) + " *+"
        cell = rf'(?:"[^"\n]*+"|\([^()\n]*+\)|[^{re.escape(delimiter)}\n#%]++)'
        before, between = (f"(?:{cell}{mark}){{{skipped}}}" for skipped in (low, high - low - 1))
        screen_points(text, rf"(?m)^{before}({cell})(?:{mark}{between}({cell}))?")


def _edges(rows: list[Row], delimiter: str, reading: Reading) -> tuple[str, list[str], list[Row]]:
    """How the edges stand, in words; the points that a size line stands for; and the rows of data."""
    size = size_lines.named_size(rows[0]) if reading.header is not False else None
    if size:
        rows, reading = [size, *rows[1:]], reading._replace(header=True)
    if header := headers.known_header(rows, reading):
        return ", under a header", [], _under_known_header(rows, delimiter, header, reading)
    if reading.header is not False:
        data_frames.check_lone_column(rows)
    if reading.header is None and len(rows[0].cells) > 2 and not rows[0].cells[0]:
        raise headers.header_or_edge(rows[0])
    if (pairs := cells_as_pairs(rows, delimiter, reading)) is not None:
        size_lines.check_titles(rows[:1] if reading.header else [], pairs, reading)
        return ", from cells that look like pairs", [], with_points_only(pairs, reading)
    titles: list[Row] = []
    if reading.header and not size_lines.numbers_in(rows[0]):
        titles = rows[: headers.rows_of_other_header(rows)]
        rows, reading = rows[len(titles) :], reading._replace(header=False)
    # A first row of three cells, such as `3 2 {}`, is neither a header nor a size line.
    surely_data = not rows or len(rows[0].cells) > 2
    rows = with_points_only(rows, reading)
    check_some_edge(rows, reading)
    if not surely_data and (sized := size_lines.without_sizes(rows, reading, delimiter in " \t")):
        points, rows = sized
        # `n = 5` must not pass for the number of relations.
        size_lines.check_titles([size] if size and not points else [], rows, reading)
        return ", under a size line", points, rows
    if reading.header:
        return ", under a header", [], rows[1:]
    if reading.header is None and not surely_data:
        headers.check_first_row(rows)
    size_lines.check_titles(titles, rows, reading)
    size_lines.check_last_row(rows, reading)
    return f", from line {rows[0].line}" if titles and rows else "", [], rows


def _under_known_header(table: list[Row], mark: str, header: headers.Header, reading: Reading) -> list[Row]:
    rows = headers.under_known_header(table, header, reading)
    for row in rows:
        if row.signed and mark != " " and len(split_cells(row.signed, mark)) > 1:
            raise InputError(f"{quote(row.signed)} has both columns and order signs", QUOTE_IT, line=row.line)
    unvouched = [row for row in rows if len(row.cells) != 1 or not isinstance(row.cells[0], Quoted)]
    check_some_edge(unvouched, reading)
    rows = with_points_only(rows, reading)
    size_lines.check_titles(table[: header.place], rows, reading)
    return rows
