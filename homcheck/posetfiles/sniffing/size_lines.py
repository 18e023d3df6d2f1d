"""The numbers of points and relations above a list of edges, and an end mark below it.

They look like points and edges themselves, so they are recognised only where the numbers prove it.
"""

import re
from collections import defaultdict

from homcheck.model import InputError, limits
from homcheck.model.errors import quote, warn
from homcheck.model.labels import label_text
from homcheck.posetfiles.diagram import NATURAL
from homcheck.posetfiles.reading import Reading, ambiguous, choice, either
from homcheck.posetfiles.tables.cells import Quoted, Row

_END_MARKS = ("0", "-1", "end", "eof", ".")
_WORDS = "points|nodes|vertices|elements"
_SIZE = re.compile(rf"(?ai)\b(?:n ?[=:]|(?:size|{_WORDS}) ?[=: ]) ?(\d{{1,18}})|\b(\d{{1,18}}) (?:{_WORDS})")
Sized = tuple[list[str], list[Row]]
"""The points that a size line stands for, and the rows of data."""


class _Body:
    """The rows below a supposed size line, without an end mark."""

    def __init__(self, rows: list[Row], reading: Reading) -> None:
        self.mark = rows[-1].cells[0] if rows and _is_mark(rows[-1]) else None
        self.rows = rows[:-1] if self.mark else rows
        self.labels = _labels(self.rows, reading)
        self.edges = sum(len(row.cells) - 1 for row in self.rows)
        self.has_lone_rows = any(len(row.cells) == 1 for row in self.rows)
        self.numbered = all(map(NATURAL.fullmatch, self.labels))

    def points(self, size: int) -> range | set[str] | None:
        """The points, if there can be so many: 1..size, or 0..size-1 if 0 is one, or just the labels."""
        numbers = range(size) if "0" in self.labels else range(1, size + 1)
        if self.numbered and all(int(label) in numbers for label in self.labels):
            return numbers
        return self.labels if len(self.labels) == size else None

    def sized(self, size: int) -> Sized:
        limits.POINTS.check(size)
        points = self.points(size)
        return list(map(str, points)) if isinstance(points, range) else [], self.rows

    def leads(self, start: str, goal: str) -> bool:
        """Whether the edges form a path from one label to another."""
        following = defaultdict(list)
        for row in self.rows:
            if len(row.cells) == 2 and not row.signed:
                following[row.cells[0]].append(row.cells[1])
        waiting = [start]
        while waiting and waiting[-1] != goal:
            waiting += following.pop(waiting.pop(), [])
        return bool(waiting)


def _labels(rows: list[Row], reading: Reading) -> set[str]:
    return {cell for row in rows for cell in row.cells if cell} | set(map(label_text, reading.elements))


def _is_mark(row: Row) -> bool:
    alone = len(row.cells) <= 2 and len(set(row.cells)) == 1 and not row.signed
    return alone and row.cells[0].lower() in _END_MARKS and not isinstance(row.cells[0], Quoted)


def numbers_in(row: Row) -> list[int]:
    """The one or two numbers that are all of the row."""
    bare = not row.signed and len(row.cells) <= 2 and all(map(NATURAL.fullmatch, row.cells))
    return list(map(int, row.cells)) if bare else []


def named_size(row: Row) -> Row | None:
    """The bare number of a row such as `n = 5` or `5 points`."""
    said = _SIZE.fullmatch(" ".join(row.cells))
    return said and Row(row.line, [said[1] or said[2]])


def without_sizes(rows: list[Row], reading: Reading, spaced: bool) -> Sized | None:
    """None if the rows do not begin with sizes. `spaced` says that white space separates the cells."""
    first = numbers_in(rows[0])
    if reading.header is False or not first:
        return None
    if len(first) == 2:
        return _two_sizes(rows[:1], _Body(rows[1:], reading), reading, spaced)
    if len(rows) > 1 and len(numbers_in(rows[1])) == 1:
        body = _Body(rows[2:], reading)
        if not body.has_lone_rows and (found := _two_sizes(rows[:2], body, reading, spaced=True)):
            return found
    return _one_size(rows[0], _Body(rows[1:], reading), reading)


def _two_sizes(head: list[Row], body: _Body, reading: Reading, spaced: bool) -> Sized | None:
    """`head` is one row or two, which may hold the numbers of points and of relations."""
    cells = [cell for row in head for cell in row.cells]
    size, edges = map(int, cells)
    shown, line = quote(" ".join(cells)), head[0].line
    other = "an edge" if len(head) == 1 else "two points"
    exact, fits = len(body.labels) == size, body.points(size) is not None
    if size < len(body.labels) or not (body.edges or reading.header):
        return None
    if body.numbered and body.points(size) is body.labels and not body.labels.isdisjoint(cells):
        return None  # the points are not numbered consecutively, and the row names one of them
    if edges != body.edges or not fits:
        # The numbers are wrong as sizes. They are data, unless they are just as odd among the labels.
        foreign = body.labels.isdisjoint(cells) and not any(map(str.isdecimal, body.labels))
        stray = len(head) == 2 and exact and edges > size + 1
        if foreign or stray or (reading.header and len(head) == 1):
            raise _disagreement(head[0], shown, body, other)
        return None
    if reading.header:
        return body.sized(size)
    if len(head) == 2 and _is_all(body, size, cells):
        return body.sized(size)
    if len(head) == 1 and body.leads(cells[1], cells[0]) and (exact or size != edges):
        return body.sized(size)  # as an edge it would close a cycle, or say nothing
    unlikely_as_data = (
        len(head) == 2
        or body.mark
        or not body.numbered
        or (spaced and edges > 1 and cells[0] not in body.labels)
    )
    if exact and unlikely_as_data:
        fix = either("header", yes="a size line", no=other)
        warn(f"{shown} is read as the numbers of points and of relations", fix, line)
        return body.sized(size)
    raise ambiguous(shown, line, "header", yes=f"a size line ({size} points, {edges} relations)", no=other)


def _one_size(row: Row, body: _Body, reading: Reading) -> Sized | None:
    """The row may hold the number of points, or else that of relations."""
    (size,) = numbers_in(row)
    shown, fits = quote(row.cells[0]), body.points(size) is not None
    if reading.header:
        if not fits and size != body.edges:
            raise _disagreement(row, shown, body, "a point")
        return body.sized(size) if fits else ([], body.rows)
    if body.edges and _is_all(body, size, row.cells):
        return body.sized(size)
    if len(body.labels) == size and body.edges and not body.has_lone_rows:
        if row.cells[0] not in body.labels or body.mark:
            fix = either("header", yes="a size line", no="a point")
            also = ", and the last row as an end mark" if body.mark else ""
            warn(f"{shown} is read as the number of points{also}", fix, row.line)
        return body.sized(size)
    if body.mark and body.mark in body.labels and any(_is_mark(other) for other in body.rows):
        raise InputError("the file has several end marks", "Give each poset a file.", line=body.rows[-1].line)
    if row.cells[0] in body.labels and (body.has_lone_rows or size <= len(body.labels)):
        return None  # it names one of the points
    if not fits and size != body.edges:
        raise _disagreement(row, shown, body, "a point")
    sizes = f"a size line ({size} {'points' if fits else 'relations'})"
    raise ambiguous(shown, row.line, "header", yes=sizes, no="a point")


def _is_all(body: _Body, size: int, cells: list[str]) -> bool:
    """Whether the sizes, taken as points, give the same poset."""
    labels = body.labels | {*cells, body.mark or cells[0]}
    points = body.points(size)
    return points is not None and len(labels) == size and labels == set(map(str, points))


def _disagreement(row: Row, shown: str, body: _Body, kind: str) -> InputError:
    cause = f"{shown} looks like a size line, but {len(body.labels)} points and {body.edges} relations follow"
    fix = f"Correct it, or name the missing points under `elements` (--elements). {either('header', no=kind)}"
    return InputError(cause, fix, line=row.line)


def check_titles(titles: list[Row], rows: list[Row], reading: Reading) -> None:
    """A row above the data is no harmless title if it tells of more points than the data name."""
    for title in titles:
        text = " ".join(title.cells)
        sizes = numbers_in(title)[:1] or [int(said[1] or said[2]) for said in _SIZE.finditer(text)]
        if sizes and max(sizes) > (named := len(_labels(rows, reading))):
            cause = f"{quote(text)} could be a size line, but the rows name {named:,} points"
            raise InputError(cause, "Name the missing points under `elements` (--elements).", line=title.line)


def check_last_row(rows: list[Row], reading: Reading) -> None:
    """Without a size line, nothing tells an end mark from the only isolated point."""
    if len(rows) < 2 or not _is_mark(rows[-1]):
        return
    body = _Body(rows, reading)
    related = {cell for row in body.rows if len(set(row.cells)) > 1 for cell in row.cells}
    if not body.numbered and body.mark in ("0", "-1"):
        return  # only a list of numbers ends in a number
    if body.mark not in body.labels and all(related.issuperset(row.cells) for row in body.rows):
        fix = f"Remove an end mark; for a point, say {choice('elements', body.mark or '')}."
        cause = f"{quote(' '.join(rows[-1].cells))} could be an end mark or an isolated point"
        raise InputError(cause, fix, line=rows[-1].line)
