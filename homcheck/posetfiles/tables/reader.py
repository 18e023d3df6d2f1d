"""CSV, TSV and plain text: edges, chains or a 0/1 matrix. What could be read in two ways is not guessed."""

import re

from homcheck.model import InputError, Poset, limits
from homcheck.notation.posets.relations import SIGN
from homcheck.posetfiles.early_limits import ARROWS, SPARE, is_short, screen, screen_lines, screen_matrix
from homcheck.posetfiles.reading import Reading
from homcheck.posetfiles.tables.cells import Table, outside_labels, split_rows
from homcheck.posetfiles.tables.data_frames import without_index, without_r_frame
from homcheck.posetfiles.tables.edges import edge_diagram
from homcheck.posetfiles.tables.headers import known_header
from homcheck.posetfiles.tables.matrices import check_no_matrix, find_matrix, spread


def read_table(text: str, reading: Reading) -> list[Poset]:
    if title := re.match(r"(\s*+)Relation Matrix:", text):  # Macaulay2
        text, reading = title[1] + text[title.end() :], reading._replace(format="matrix")
    _screen(text)
    table = split_rows(text)
    if not (rows := without_r_frame(table.rows)):
        raise InputError("the file has no rows", "Write one relation a line, lower first.")
    headed = known_header(rows, reading) is not None
    if reading.format not in ("edges", "pairs"):
        if matrix := find_matrix(rows if headed else spread(rows), reading):
            return [matrix]
        check_no_matrix(rows, reading, headed)
    if indexed := without_index(rows, reading.header):
        rows, reading = indexed, reading._replace(header=True)
    elif rows is not table.rows and not headed:
        # What stands above R's frame is a header, and nothing else is.
        reading = reading._replace(header=rows[0] is table.rows[0])
    diagram = edge_diagram(Table(rows, table.delimiter), reading)
    if not diagram.numbers and not reading.elements:
        raise InputError("the file has a header and no rows", "Add the relations, or give `elements`.")
    return [diagram.poset()]


def _screen(text: str) -> None:
    if is_short(text):
        return
    screen_lines(text)
    screen_matrix(text)
    if SIGN.search(outside_labels(text[2000:4000])):  # past any titles
        limits.RELATIONS.check(max(map(text.count, "<>")) - SPARE)
        screen(text, ARROWS)
        return
    if "(" not in text and "[" not in text:
        limits.POINTS.check(text.partition("\n")[0].count(",") - 1)
    _screen_columns(text)


def _screen_columns(text: str) -> None:
    """Look for too many points in the two columns that the first rows use."""
    rows, delimiter = split_rows(text[: max(text.rfind("\n", 0, 20_000), 0)])
    header = known_header(rows, Reading())
    if header is None and rows and len(rows[-1].cells) > 3:
        return
    low, high = sorted((header.first, header.second)) if header else (0, 1)
    mark = re.escape(delimiter) + " *+"
    cell = rf'(?:"[^"\n]*+"|\([^()\n]*+\)|[^{re.escape(delimiter)}\n#%]++)'
    before, between = (f"(?:{cell}{mark}){{{skipped}}}" for skipped in (low, high - low - 1))
    screen(text, rf"(?m)^{before}({cell})(?:{mark}{between}({cell}))?")
