"""One down-set from each orbit of a group, by orderly generation (Read; Faradžev).

The points are numbered upward. Of two sets, the one that has the lowest point in which they differ comes
first. If a down-set is first in its orbit, then so is the down-set without its last point. So a search that
adds points in increasing order, and leaves a set as soon as an image precedes it, meets each orbit once.
"""

from typing import NamedTuple

import numpy as np

from homcheck.solvers.split.machine import words as w
from homcheck.solvers.split.machine.compiling import kernel, prepare
from homcheck.solvers.split.machine.words import Words

# A set is two words, so a poset has at most 128 points. A row is a set, then the size of its orbit.
LOW, HIGH, MEMBERS, ROW = range(4)


class Orbits(NamedTuple):
    size: int
    order: int
    """Of the group."""
    largest: int
    """Larger down-sets are left out."""
    lower: Words
    """For each point, the set of those below it."""
    moves: Words
    """For each point and each element, the set of the point's image."""
    images: Words
    """For each depth of the search and each element, the image of the current set. The identity is first."""
    cursors: Words
    """For each depth, the next point to try, or -1 before the set is listed. The last entry is the depth."""

    @staticmethod
    def prepare() -> None:
        prepare(_list, Orbits(0, 0, 0, *[w.NONE] * 4), w.NONE)

    @classmethod
    def of(cls, below: list[int], group: list[bytes], largest: int) -> "Orbits":
        size = len(below)
        lower = w.pack([mask ^ 1 << point for point, mask in enumerate(below)], 2)
        singles = w.pack([1 << point for point in range(size)], 2).reshape(size, 2)
        moves = singles[np.frombuffer(b"".join(group), np.uint8).reshape(-1, size).T].ravel()
        images = np.zeros(2 * (size + 2) * len(group), np.int64)
        cursors = np.array([-1] + [0] * (size + 2), np.int64)
        return cls(size, len(group), largest, lower, moves, images, cursors)

    def take(self, most: int) -> Words:
        """The next rows: a down-set, and the size of its orbit. There are fewer than `most` at the end."""
        rows = np.empty(ROW * most, np.int64)
        return rows[: _list(self, rows)].reshape(-1, ROW)


@kernel
def _list(orbits: Orbits, rows: Words) -> int:
    """Carry on the search until `rows` is full or the search ends. Returns the words that were filled."""
    size, order, largest, lower, moves, images, cursors = orbits
    depth, filled = w.get(cursors, size + 2), 0
    while depth >= 0 and filled < len(rows):
        point, at = w.get(cursors, depth), 2 * order * depth
        low, high = w.get(images, at), w.get(images, at + 1)
        fixing = order  # the elements that fix the set
        if point >= size or (point >= 0 and depth == largest):
            depth -= 1
            continue
        w.put(cursors, depth, point + 1)
        if point >= 0:
            if w.get(lower, 2 * point) & ~low | w.get(lower, 2 * point + 1) & ~high:
                continue  # a point below it is missing
            own = 2 * order * point
            low, high = low | w.get(moves, own), high | w.get(moves, own + 1)
            fixing = element = 0
            while element < 2 * order:
                a = w.get(images, at + element) | w.get(moves, own + element)
                b = w.get(images, at + element + 1) | w.get(moves, own + element + 1)
                differ, image = (a ^ low, a) if a != low else (b ^ high, b)
                if differ and image >> w.lowest(differ) & 1:  # the image comes first
                    break
                fixing += differ == 0
                w.put(images, at + 2 * order + element, a)
                w.put(images, at + 2 * order + element + 1, b)
                element += 2
            if element < 2 * order:
                continue
            depth += 1
            w.put(cursors, depth, point + 1)
        w.put(rows, filled + LOW, low)
        w.put(rows, filled + HIGH, high)
        w.put(rows, filled + MEMBERS, order // fixing)
        filled += ROW
    w.put(cursors, size + 2, depth)
    return filled
