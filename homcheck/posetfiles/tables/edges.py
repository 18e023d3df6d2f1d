"""A table that is no matrix: each row of data is an edge, an isolated point, or relations with signs."""

import re

from homcheck.model import InputError
from homcheck.model.errors import located, quote
from homcheck.model.labels import label_text
from homcheck.notation.spelling import read_label
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import Reading, choice, need_direction
from homcheck.posetfiles.tables import headers, size_lines
from homcheck.posetfiles.tables.cells import QUOTE_IT, Quoted, Row, Table, Verbatim, check_label, split_cells
from homcheck.posetfiles.tables.data_frames import check_lone_column
from homcheck.posetfiles.tables.order_signs import check_groups, check_phrases, read_edges
from homcheck.posetfiles.tables.pair_cells import cells_as_pairs

_WORD = re.compile(r"[\w.'-]*\w[\w.']*|[({].*[)}]")
_NO_EDGE = re.compile(r"-?[\w.']+|[({]\w*(?:,\w+,[\w,]+)?[)}]")  # a word, or brackets that hold no pair
_UNKNOWN_SIGN = re.compile(r"[^\w({\[]+|\\\w+|covers|le|leq|lt")
_Chains = dict[int, list[tuple[str, str]]]
"""By line, the edges of the rows that have signs."""


def edge_diagram(table: Table, reading: Reading) -> Diagram:
    rows = table.rows
    size = size_lines.named_size(rows[0]) if reading.header is not False else None
    if size:
        rows, reading = [size, *rows[1:]], reading._replace(header=True)
    if header := headers.known_header(rows, reading):
        return _with_known_header(table._replace(rows=rows), header, reading)
    if reading.header is not False:
        check_lone_column(rows)
    if reading.header is None and len(rows[0].cells) > 2 and not rows[0].cells[0]:
        raise headers.header_or_edge(rows[0])
    if (pairs := cells_as_pairs(table._replace(rows=rows), reading)) is not None:
        if reading.header:
            size_lines.check_title(rows[0], pairs, reading)
        return _diagram([], *_relations(pairs, reading), reading)
    if reading.header and not size_lines.numbers_in(rows[0]):
        rows, reading = headers.under_other_header(rows), reading._replace(header=False)
    # A first row of three cells, such as `3 2 {}`, is neither a header nor a size line.
    surely_data = not rows or len(rows[0].cells) > 2
    rows, chains = _relations(rows, reading)
    _check_some_edge(rows, reading)
    if not surely_data and (sized := size_lines.without_sizes(rows, reading, table.delimiter in " \t")):
        if size and not sized.points:  # `n = 5` must not pass for the number of relations
            size_lines.check_title(size, sized.rows, reading)
        return _diagram(sized.points, sized.rows, chains, reading)
    if reading.header:
        return _diagram([], rows[1:], chains, reading)
    if reading.header is None and not surely_data:
        headers.check_first_row(rows)
    size_lines.check_last_row(rows, reading)
    return _diagram([], rows, chains, reading)


def _with_known_header(table: Table, header: headers.Header, reading: Reading) -> Diagram:
    rows = headers.under_known_header(table.rows, header, reading)
    for row in rows:
        if row.signed and table.delimiter != " " and len(split_cells(row.signed, table.delimiter)) > 1:
            raise InputError(f"{quote(row.signed)} has both columns and order signs", QUOTE_IT, line=row.line)
    for title in table.rows[: header.place]:
        size_lines.check_title(title, rows, reading)
    unvouched = [row for row in rows if len(row.cells) != 1 or not isinstance(row.cells[0], Quoted)]
    _check_some_edge(unvouched, reading)
    return _diagram([], *_relations(rows, reading), reading)


def _relations(rows: list[Row], reading: Reading) -> tuple[list[Row], _Chains]:
    """Rows whose cells are all points, and the edges of those that have signs."""
    read, chains = [], {}
    for row in rows:
        cells = row.cells
        if row.signed:
            with located(line=row.line):
                cells, chains[row.line] = read_edges(row.signed, reading.direction)
        elif len(cells) == 3 and cells[1] in ("--", "-", "—"):
            need_direction(reading, f"the edge {quote(' '.join(cells))} is undirected", row.line)
            cells = cells[::2]
        elif len(cells) == 3 and headers.ATTRIBUTES.fullmatch(cells[2]):
            cells = cells[:2]
        elif not all(cells):
            cells = [cell for cell in cells if cell]
        read.append(row if cells is row.cells else row._replace(cells=cells))
    return read, chains


def _check_some_edge(rows: list[Row], reading: Reading) -> None:
    """Rows such as a-b or (a,b) throughout are edges that we failed to cut, and not an antichain."""
    if any(len(row.cells) != 1 for row in rows):
        return
    seen = set()
    for line, (cell,), _ in rows:
        if cell in seen:
            cause = f"{quote(cell)} stands alone twice, and no row has an edge"
            raise InputError(cause, "Check that no column is missing.", line=line)
        seen.add(cell)
        if not _NO_EDGE.fullmatch(cell) and read_label(cell) not in reading.elements:
            raise _not_a_point(cell, line)


def _not_a_point(cell: str, line: int) -> InputError:
    return InputError(
        f"{quote(cell)} could be a remark, an edge with another separator, or an isolated point",
        "Put # before a remark, write an edge as the others or as a < b, "
        "or give the point under `elements` (--elements).",
        line=line,
    )


def _diagram(points: list[str], rows: list[Row], chains: _Chains, reading: Reading) -> Diagram:
    diagram, lone = Diagram(reading), []
    for point in points:
        diagram.point(point)
    for row in rows:
        if row.signed:
            for first, second in chains[row.line]:
                diagram.relate(first, second, row.line)
            for cell in row.cells:
                diagram.point(cell)
            continue
        _check_width(row, bool(chains))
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
    return diagram


def _add_lone_points(rows: list[Row], diagram: Diagram) -> None:
    """A new label on a row of its own has to look like the others, and not like two of them joined."""
    numbered = bool(diagram.numbers) and headers.all_numbers(map(label_text, diagram.numbers))
    for line, (cell, *_), _ in rows:
        label = read_label(cell)
        if not (isinstance(cell, Verbatim) or label in diagram.numbers or label in diagram.reading.elements):
            usual = headers.all_numbers([cell]) if numbered else _WORD.fullmatch(cell)
            ends = [read_label(end) for end in re.split(r"(?<=.)-|,", cell.strip("(){}"))]
            if not usual or (len(ends) > 1 and all(end in diagram.numbers for end in ends)):
                raise _not_a_point(cell, line)
        diagram.point(cell)


def _check_width(row: Row, among_chains: bool) -> None:
    if len(row.cells) > 1 and among_chains:
        cause = f"{quote(' '.join(row.cells))} has no order sign, and other lines do"
        fix = "Write each relation with its sign, an isolated point on its own line, and # before a remark."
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
