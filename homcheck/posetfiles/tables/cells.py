"""Lines of delimited text, cut into cells."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.notation.posets.relations import SIGN
from homcheck.notation.spelling import plain
from homcheck.posetfiles.early_limits import screen_row

_ENCLOSED = re.compile(r""""[^"]*+"|(?<![\w')])'[^']*+'(?!\w)|\([^()]*+\)|\{[^{}]*+\}|\[[^][]*+\]""")
_REMARK = re.compile(  # but not #1, or a spreadsheet's #REF!
    r"#(?![0-9]|N/A|[A-Z/0]+[!?])|%|//|sep=.$|\|?[ :]*+-{2,}[ :]*+(?:\|[ :]*+-{2,}[ :]*+)++\|?$"
)
_END_REMARK = re.compile(r'("[^"]*+")|(?<=\s)(?:#|// ).*')
_BOXED_BITS = re.compile(r"[\[|](?!,)[01\s,]++[\]|]")
_SPECIAL = re.compile(r"""["'“‘()\[\]{}]""")
_QUOTED = re.compile(r"""[ ]*+(?:"((?:[^"]|"")*+)"|'([^']++)'|“([^”]++)”|‘([^’]++)’)""")
_LEFTOVER = re.compile(rf"{SIGN.pattern}|[;\t]|^[,:]|[,:]$| (?:#|//) ")
_BRACKET = re.compile(r"[()\[\]{}]")
_DASHES = "-" * 200  # the search for an arrow is quadratic in the length of a run
_LEVELS = 3  # of brackets in a label
_SAMPLE = 200  # lines that decide the delimiter
ATTRIBUTES = re.compile(r"\{(?:['\"].*:.*)?\}")  # of an edge, as NetworkX writes them
QUOTE_IT = "Put double quotes round a label that has punctuation."


class Quoted(str):
    """A cell that stood in quotes, so that its punctuation is meant."""


class Verbatim(Quoted):
    """A cell in single quotes inside double ones, which no spreadsheet takes for a number or a formula."""


class Row(NamedTuple):
    line: int
    cells: list[str]
    signed: str = ""
    """The whole line, if it has order signs or arrows. It has no cells until those are parsed."""
    edges: Sequence[tuple[str, str]] = ()
    """What the signs say."""


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are neither blank nor remarks, by number."""
    for number, line in enumerate(text.split("\n"), 1):
        if (stripped := plain(line)).strip(',;\t "') and not _REMARK.match(stripped):
            if _DASHES in line:
                raise InputError("the line has a long run of dashes", "Shorten the rule.", line=number)
            yield number, stripped[1:-1] if _BOXED_BITS.fullmatch(stripped) else line


def without_remark(line: str) -> str:
    return _END_REMARK.sub(r"\1", line) if "#" in line or "//" in line else line


def outside_labels(line: str) -> str:
    """With _ for everything in quotes or brackets."""
    for _ in range(_LEVELS):
        line = _ENCLOSED.sub("_", line) if _SPECIAL.search(line) else line
    return line


def split_rows(text: str) -> tuple[list[Row], str]:
    """The rows without empty columns at the left or empty cells at the right, and their delimiter."""
    lines = list(content_lines(text))
    delimiter = _delimiter([outside_labels(line).strip() for _, line in lines[:_SAMPLE]])
    rows = []
    for number, line in lines:
        try:
            if SIGN.search(line) and SIGN.search(outside_labels(without_remark(line))):
                rows.append(Row(number, [], plain(without_remark(line)).lstrip(",; \t")))
            elif cells := split_cells(line, delimiter):
                rows.append(Row(number, cells))
        except InputError as error:
            error.line = number
            raise
    margin = min((list(map(bool, row.cells)).index(True) for row in rows if row.cells), default=0)
    return [row._replace(cells=row.cells[margin:]) for row in rows] if margin else rows, delimiter


def _delimiter(sample: list[str]) -> str:
    """The mark that stands inside the most lines, or else a space."""
    # A comma or semicolon that only ever ends a line separates nothing.
    inner = [without_remark(line).rstrip(",; \t") for line in sample]
    marks = [mark for mark in "\t;,|" if any(mark in line for line in inner)]
    if not marks:
        return " "
    uses = {mark: sum(mark in line for line in sample) for mark in marks}
    delimiter = max(marks, key=lambda mark: (sum(mark in line for line in inner), uses[mark]))
    # A title may have a comma where the rows have spaces only.
    spaced = sum(delimiter not in line and len(line.split()) > 1 for line in sample)
    return " " if uses[delimiter] <= spaced and delimiter not in sample[-1] else delimiter


def split_cells(line: str, delimiter: str) -> list[str]:
    """The delimiter separates only outside quotes and brackets."""
    if delimiter == " ":
        line = plain(without_remark(line)).replace("\t", " ").strip(",; ")
    else:
        line = line.rstrip(" \t,;")
    screen_row(line, delimiter)
    if _SPECIAL.search(line):
        cells = list(_cells(line, delimiter))
    elif delimiter == " ":
        return line.split()
    else:
        cells = list(map(str.strip if line.isascii() else plain, line.split(delimiter)))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _cells(line: str, delimiter: str) -> Iterator[str]:
    """The csv module would cut a label such as (1,2), and would not tell which cells had quotes."""
    if line.count('"') % 2:
        raise InputError("a quote is not closed", "Keep each cell on one line.")
    mark = re.escape(delimiter)
    end = re.compile(r" ++|\Z" if delimiter == " " else rf" *+(?:{mark}|\Z)")
    stops = re.compile(rf"[()\[\]{{}}]|{mark}|\Z")
    place = 0
    while place < len(line):
        if (quoted := _QUOTED.match(line, place)) and (after := end.match(line, quoted.end())):
            text = plain(quoted[quoted.lastindex or 0].replace('""', '"'))
            yield Verbatim(text[1:-1]) if re.fullmatch("'.+'|“.+”|‘.+’", text) else Quoted(text)
            place = after.end()
            continue
        depth = 0
        for stop in stops.finditer(line, place):
            if stop[0] not in ("", delimiter):
                depth += 1 if stop[0] in "([{" else -1
            elif depth <= 0:
                break
        if (text := plain(line[place : stop.start()])) or delimiter != " ":
            yield text
        place = stop.end()


def all_numbers(cells: Iterable[str]) -> bool:
    return all(re.fullmatch(r"-?[0-9.]+|\([-0-9, ]+\)", cell) for cell in cells)


def check_label(cell: str, line: int) -> None:
    """Punctuation that is left over from some other notation is no part of a label."""
    if cell.isalnum() or isinstance(cell, Quoted):
        return
    leftover = _LEFTOVER.search(cell) or re.search(r'^"|"$', cell)
    found = leftover[0] if leftover else _unmatched(cell)
    if found:
        fix = f"Write one relation a line, as a,b or a < b. {QUOTE_IT}"
        raise InputError(f"{quote(cell)} is no label, because of its {quote(found)}", fix, line=line)


def _unmatched(cell: str) -> str:
    """Its brackets, unless they pair off. Any bracket closes any other, as in the interval [0,1)."""
    brackets = "".join(_BRACKET.findall(cell))
    depths = list(itertools.accumulate((1 if bracket in "([{" else -1 for bracket in brackets), initial=0))
    return brackets if min(depths) or depths[-1] else ""
