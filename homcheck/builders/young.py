"""Posets from the partitions of integers: a shape's cells, the shapes inside it, and Dyck paths."""

import itertools
from collections.abc import Iterator, Sequence

from homcheck.model import limits
from homcheck.model.errors import InputError
from homcheck.model.poset import Poset

_Rows = tuple[int, ...]


def shape_size(rows: Sequence[int]) -> int:
    if min(rows, default=0) < 0 or any(a < b for a, b in itertools.pairwise(rows)):
        raise InputError("the rows are not a partition", "List lengths of 0 or more, the longest first.")
    return sum(rows)


def shape(rows: Sequence[int]) -> Poset:
    """The cells (row, column), with (1, 1) at the bottom."""
    cells = [(i, j) for i, length in enumerate(rows, 1) for j in range(1, length + 1)]
    known = set(cells)
    return Poset.from_rule(cells, lambda cell: known & {(cell[0] + 1, cell[1]), (cell[0], cell[1] + 1)})


def young_size(rows: Sequence[int]) -> int:
    limits.POINTS.check(shape_size(rows) + 1)  # there is a partition of each size
    ways = [1]  # for each length of a row, the partitions from that row on
    for length in reversed(rows):
        ways = list(itertools.accumulate(ways + [0] * (length + 1 - len(ways))))
        limits.POINTS.check(sum(ways))
    limits.COORDINATES.check(sum(ways) * len(rows))
    return sum(ways)


def young(rows: Sequence[int]) -> Poset:
    """The partitions inside a shape by inclusion, each filled up with zeros to the shape's number of rows."""

    def growable(inner: _Rows) -> Iterator[_Rows]:
        for i, (length, most) in enumerate(zip(inner, rows, strict=True)):
            if length < most and (not i or length < inner[i - 1]):
                yield (*inner[:i], length + 1, *inner[i + 1 :])

    points: list[_Rows] = []
    level = {(0,) * len(rows)}
    while level:
        points += sorted(level)
        level = {larger for inner in level for larger in growable(inner)}
    return Poset.from_rule(points, growable)


def dyck(n: int) -> Poset:
    """The paths of n steps U and n steps D, as words. A path is below those that never run under it."""
    paths = [""]
    for _ in range(2 * n):
        steps = (path + step for path in paths for step in "DU")
        paths = [path for path in steps if path.count("D") <= path.count("U") <= n]

    def raised(path: str) -> list[str]:
        return [f"{path[:i]}UD{path[i + 2 :]}" for i in range(2 * n) if path.startswith("DU", i)]

    return Poset.from_rule(paths, raised) if n else Poset(((),), ())
