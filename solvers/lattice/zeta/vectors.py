"""What a vector of counts over a lattice of down-sets can do, and one that does it in plain Python."""

from typing import Protocol

from homcheck.model.masks import mask_of
from homcheck.solvers.lattice.posets.down_sets import Decisions


class Vector(Protocol):
    """A count for each down-set; at first 1 for the empty one and 0 for the others."""

    def zeta(self, active: bytearray, strictly: bool) -> None:
        """One pass over the points x with active[x]. If `strictly`, each down-set must grow."""

    def tie(self, first: int, second: int) -> None:
        """Clear the down-sets that hold just one of two points."""

    def weigh(self, gains: dict[int, int], window: range | None) -> int:
        """Raise each count by the gains of its points, less the number that is returned.

        With a window, clear the down-sets whose gains add up to something outside it.
        """

    def top(self) -> int:
        """The count of the whole poset."""

    def total(self, active: bytearray) -> int:
        """What `top` would give after one more pass. The vector is of no use afterwards."""


class PlainVector:
    """A `Vector` of Python integers."""

    def __init__(self, decisions: Decisions, digit: int) -> None:
        (self._masks, self._covers), self._digit = decisions.unfolded(), digit
        self._counts = [1] + [0] * (decisions.size - 1)

    def zeta(self, active: bytearray, strictly: bool) -> None:
        counts = self._counts.copy()
        for x, covers in self._covers.items():
            if active[x]:
                for smaller, larger in zip(*covers, strict=True):
                    counts[larger] += counts[smaller]
        self._counts = [a - b for a, b in zip(counts, self._counts, strict=True)] if strictly else counts

    def tie(self, first: int, second: int) -> None:
        for place, mask in enumerate(self._masks):
            if (mask >> first ^ mask >> second) & 1:
                self._counts[place] = 0

    def weigh(self, gains: dict[int, int], window: range | None) -> int:
        sums = [0] * len(self._masks)
        for x, covers in self._covers.items():
            for smaller, larger in zip(*covers, strict=True):
                sums[larger] = sums[smaller] + gains.get(x, 0)
        lowest = min(sums)
        self._counts = [n << self._digit * (s - lowest) for n, s in zip(self._counts, sums, strict=True)]
        return lowest

    def top(self) -> int:
        return self._counts[-1]

    def total(self, active: bytearray) -> int:
        needed = mask_of(x for x, flag in enumerate(active) if not flag)
        return sum([n for n, mask in zip(self._counts, self._masks, strict=True) if mask & needed == needed])
