"""The order polynomial Ω from its first values.

Its degree is the size n of the poset. By Stanley's reciprocity, (-1)^n Ω(-m) counts the strict maps to C_m.
If a longest chain has h covers there are none for m <= h, and if all maximal chains are that long there are
Ω(m - h). So the values at 0..last give those down to -h, or down to -h - last.
"""

import math
from collections.abc import Sequence

from homcheck.model import Poset
from homcheck.solvers.lattice.posets.diagram import heights


class Reciprocity:
    def __init__(self, poset: Poset) -> None:
        levels = heights(poset)
        self._size, self._height = poset.size, max(levels)
        self._graded = all(levels[y] == levels[x] + 1 for x, y in poset.covers) and all(
            upper or level == self._height for upper, level in zip(poset.upper_covers, levels, strict=True)
        )
        unknown = self._size - self._height
        self.last = (unknown + 1) // 2 if self._graded else unknown
        """The values at 0..last determine the polynomial."""

    def value(self, known: Sequence[int], at: int) -> int:
        """Ω(at), from the values at 0, 1, 2, … up to `at` or up to `last`."""
        if at < len(known):
            return known[at]
        mirrored = [(-1) ** self._size * value for value in known[:0:-1]] if self._graded else []
        values = [*mirrored, *[0] * self._height, *known]
        return _lagrange(values, at + len(values) - len(known))


def _lagrange(values: Sequence[int], at: int) -> int:
    """A later value of the polynomial of least degree with the given values at 0, 1, 2, …"""
    degree = len(values) - 1
    # The weight of values[j] is (-1)^(degree - j) comb(at, j) comb(at - j - 1, degree - j).
    total, weight = 0, (-1 if degree % 2 else 1) * math.comb(at - 1, degree)
    for j, value in enumerate(values[:-1]):
        total += weight * value
        weight = -weight * (at - j) * (degree - j) // ((j + 1) * (at - j - 1))
    return total + weight * values[-1]
