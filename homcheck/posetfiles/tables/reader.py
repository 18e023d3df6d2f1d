"""CSV, TSV and plain text: edges, chains or a 0/1 matrix. What could be read in two ways is not guessed."""

import re

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.model.labels import label_text
from homcheck.notation.posets.relations import SIGN
from homcheck.notation.spelling import read_label
from homcheck.posetfiles.diagram import Diagram, Reading, choice, need_direction
from homcheck.posetfiles.early_limits import ARROWS, screen, screen_matrix
from homcheck.posetfiles.tables import headers, size_lines
from homcheck.posetfiles.tables.cells import (
    QUOTE_IT,
    Quoted,
    Row,
    Table,
    Verbatim,
    check_label,
    outside_labels,
    split_cells,
    split_rows,
)
from homcheck.posetfiles.tables.data_frames import check_lone_column, without_index, without_r_frame
from homcheck.posetfiles.tables.matrices import find_matrix, has_blank_zeros, is_bits, not_square, spread
from homcheck.posetfiles.tables.order_signs import check_groups, check_phrases, read_edges

_WORD = re.compile(r"[\w.'-]*\w[\w.']*|[({].*[)}]")


def read_table(text: str, reading: Reading) -> list[Poset]:
    if title := re.match(r"(\s*+)Relation Matrix:", text):  # Macaulay2
        text, reading = title[1] + text[title.end() :], reading._replace(format="matrix")
    _screen(text)
    table = split_rows(text)
    if not (rows := without_r_frame(table.rows)):
        raise InputError("the file has no rows", "Write one relation a line, lower first.")
    framed = rows is not table.rows
    if reading.format not in ("edges", "pairs"):
        headed = headers.known_header(rows, reading) is not None
        if matrix := find_matrix(rows if headed else spread(rows), reading):
            return [matrix]
        last = rows[-1].cells
        like_matrix = (len(last) > 3 and is_bits(last[1:])) or has_blank_zeros(rows)
        if reading.format == "matrix" or (like_matrix and not headed):
            odd = (row for row in rows[1:] if len(row.cells) != len(last) or not is_bits(row.cells[1:]))
            raise not_square(next(odd, rows[-1]).line)
    if indexed := without_index(rows, reading.header):
        rows, reading = indexed, reading._replace(header=True)
    elif framed and headers.known_header(rows, reading) is None:
        reading = reading._replace(header=rows[0] is table.rows[0])
    diagram = _edges(Table(rows, table.delimiter), reading)
    if not diagram.numbers and not reading.elements:
        raise InputError("the file has a header and no rows", "Add the relations, or give `elements`.")
    return [diagram.poset()]


def _screen(text: str) -> None:
    """Look for too many points or relations in the columns that the first rows use."""
    if len(text) < 4 * limits.POINTS.most:
        return None
    limits.RELATIONS.check(text.count("\n") - text.count("\n\n") - 10)
    screen_matrix(text)
    if SIGN.search(outside_labels(text[2000:4000])):
        limits.RELATIONS.check(max(map(text.count, "<>")) - 10)
        return screen(text, ARROWS)
    limits.POINTS.check(text.partition("\n")[0].count(",") - 1 if "(" not in text and "[" not in text else 0)
    rows, delimiter = split_rows(text[: max(text.rfind("\n", 0, 20_000), 0)])
    place = headers.known_header(rows, Reading())
    if place is None and any(len(row.cells) > 3 for row in rows[-1:]):
        return None
    low, high = sorted((place is not None and headers.named_columns(rows[place])) or (0, 1))
    mark = re.escape(delimiter) + " *+"
    cell = rf'(?:"[^"\n]*+"|\([^()\n]*+\)|[^{re.escape(delimiter)}\n#%]++)'
    return screen(
        text,
        rf"(?m)^(?:{cell}{mark}){{{low}}}({cell})(?:{mark}(?:{cell}{mark}){{{high - low - 1}}}({cell}))?",
    )


def _edges(table: Table, reading: Reading) -> Diagram:
    rows = table.rows
    size = size_lines.named_size(rows[0]) if reading.header is not False else None
    if size:
        rows, reading = [size, *rows[1:]], reading._replace(header=True)
    if (place := headers.known_header(rows, reading)) is not None:
        titles, rows = rows[:place], headers.under_known_header(rows, place, reading)
        for row in rows:
            if row.signed and table.delimiter != " " and len(split_cells(row.signed, table.delimiter)) > 1:
                raise InputError(
                    f"{quote(row.signed)} has both columns and order signs", QUOTE_IT, line=row.line
                )
        for title in titles:
            size_lines.check_title(title, rows, reading)
        _check_some_edge(
            [row for row in rows if len(row.cells) != 1 or not isinstance(row.cells[0], Quoted)], reading
        )
        return _diagram([], *_relations(rows, reading), reading)
    if reading.header is not False:
        check_lone_column(rows)
    if reading.header is None and len(rows[0].cells) > 2 and not rows[0].cells[0]:
        raise headers.header_or_edge(rows[0])
    if (pairs := _cells_as_pairs(table._replace(rows=rows), reading)) is not None:
        return _diagram([], *_relations(pairs, reading), reading)
    if reading.header and not size_lines.numbers_in(rows[0]):
        rows, reading = headers.under_other_header(rows), reading._replace(header=False)
    read, chains = _relations(rows, reading)
    _check_some_edge(read, reading)
    points: list[str] = []
    attributed = bool(rows) and len(rows[0].cells) > 2
    if (
        read
        and not attributed
        and (sized := size_lines.without_sizes(read, reading, table.delimiter in " \t"))
    ):
        if size:
            size_lines.check_named_size(size, sized)
        points, read = sized.points, sized.rows
    elif reading.header:
        read = read[1:]
    elif read:
        if reading.header is None and not attributed:
            headers.check_first_row(read)
        size_lines.check_last_row(read, reading)
    return _diagram(points, read, chains, reading)


def _cells_as_pairs(table: Table, reading: Reading) -> list[Row] | None:
    """A row for each cell, if the cells are pairs, as in `(1,2), (1,3)` or `1 2; 1 3`, and not labels."""
    asked, pairs = reading.format == "pairs", []
    rows = table.rows[bool(reading.header and not size_lines.numbers_in(table.rows[0])) :]
    for row in rows:
        for cell in row.cells or [""]:
            if len(ends := _ends(cell)) != 2 or not all(ends):
                return None
            pairs.append(Row(row.line, ends))
    if asked or not rows:
        return pairs or None
    widths, first = {len(row.cells) for row in rows}, rows[0].cells[0]
    if first[0] not in "([{" and not all(
        end.isdecimal() or len(end) < 3 for row in pairs for end in row.cells
    ):
        return None
    distinct = {tuple(row.cells) for row in pairs}
    as_labels = (
        len(distinct) < len(pairs) or any((b, a) in distinct for a, b in distinct) or table.delimiter in "\t|"
    )
    if reading.format in ("edges", "csv", "tsv"):
        return [row for row in rows if len(row.cells) <= 2] if widths <= {1, 2} else None
    if max(widths) > 2 or (widths == {1} and first[0] == "["):
        return pairs
    if 2 in widths and as_labels:
        return None
    raise InputError(
        f"{quote(first)} could be a pair of points or the label of one point",
        f"Say {choice('format', 'pairs')} for pairs, or {choice('format', 'edges')} for labels.",
        line=rows[0].line,
    )


def _ends(cell: str) -> list[str]:
    if isinstance(cell, Quoted):
        return []
    if joined := re.fullmatch(r"(\w+)[-:](\w+)", cell):
        return list(joined.groups())
    inner = cell[1:-1] if cell[:1] + cell[-1:] in ("()", "[]", "{}") else cell
    return split_cells(inner, "," if "," in outside_labels(inner) else " ")


_Chains = dict[int, list[tuple[str, str]]]


def _relations(rows: list[Row], reading: Reading) -> tuple[list[Row], _Chains]:
    """Rows whose cells are all points, and by line the edges of those that have signs."""
    read, chains = [], {}
    for row in rows:
        if row.signed:
            with located(line=row.line):
                points, chains[row.line] = read_edges(row.signed, reading.direction)
            read.append(row._replace(cells=points))
            continue
        cells = row.cells
        if len(cells) == 3 and cells[1] in ("--", "-", "—"):
            need_direction(reading, f"the edge {quote(' '.join(cells))} is undirected", row.line)
            row = Row(row.line, cells[::2])
        elif len(cells) == 3 and headers.ATTRIBUTES.fullmatch(cells[2]):
            row = Row(row.line, cells[:2])
        elif not all(cells):
            row = Row(row.line, [cell for cell in cells if cell])
        read.append(row)
    return read, chains


def _check_some_edge(rows: list[Row], reading: Reading) -> None:
    """Rows such as a-b or (a,b) throughout are edges that we failed to cut, and not an antichain."""
    if all(len(row.cells) == 1 for row in rows):
        seen = set()
        for row in rows:
            (cell,) = row.cells
            if cell in seen:
                cause = f"{quote(cell)} stands alone twice, and no row has an edge"
                raise InputError(cause, "Check that no column is missing.", line=row.line)
            seen.add(cell)
            if (
                not re.fullmatch(r"-?[\w.']+|[({]\w*(?:,\w+,[\w,]+)?[)}]", cell)
                and read_label(cell) not in reading.elements
            ):
                raise _not_a_point(cell, row.line)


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
        if row.cells[0] == row.cells[-1] and (len(row.cells) == 1 or not re.search(r"\w", row.cells[0])):
            lone.append(row)
        else:
            diagram.relate(row.cells[0], row.cells[1], row.line)
    check_phrases(rows, diagram)
    check_groups(rows, diagram)
    numbered = bool(diagram.numbers) and headers.all_numbers(map(label_text, diagram.numbers))
    for line, (cell, *_), _ in lone:
        label = read_label(cell)
        if not (isinstance(cell, Verbatim) or label in diagram.numbers or label in reading.elements):
            usual = headers.all_numbers([cell]) if numbered else _WORD.fullmatch(cell)
            ends = [read_label(end) for end in re.split(r"(?<=.)-|,", cell.strip("(){}"))]
            if not usual or (len(ends) > 1 and all(end in diagram.numbers for end in ends)):
                raise _not_a_point(cell, line)
        diagram.point(cell)
    return diagram


def _check_width(row: Row, among_chains: bool) -> None:
    if len(row.cells) > 1 and among_chains:
        fix = "Write each relation with its sign, an isolated point on its own line, and # before a remark."
        raise InputError(
            f"{quote(' '.join(row.cells))} has no order sign, and other lines do", fix, line=row.line
        )
    if len(row.cells) > 2 and re.fullmatch(r"[^\w({\[]+|\\\w+|covers|le|leq|lt", row.cells[1]):
        cause = f"{quote(row.cells[1])} is not an order sign that homcheck knows"
        raise InputError(cause, "Write a < b if a is below b.", line=row.line)
    if len(row.cells) > 2:
        raise InputError(
            f"the row has {len(row.cells)} cells",
            "Name the columns in a header such as `lower, upper, weight`; write a chain as a < b < c; or, "
            f"if each row is a point and then the points above it, say {choice('format', 'adjlist')}.",
            line=row.line,
        )
