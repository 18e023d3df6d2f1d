"""What the down-sets of a separator leave undecided, compiled."""

from typing import NamedTuple

import numpy as np

from homcheck.solvers.split.machine import words as w
from homcheck.solvers.split.machine.compiling import kernel, prepare
from homcheck.solvers.split.machine.words import Words
from homcheck.solvers.split.symmetry.orbits_kernel import HIGH, LOW, MEMBERS, ROW


class Remainders(NamedTuple):
    size: int
    """Of the separator."""
    words: int
    halved: bool
    """Whether a down-set with under half of the separator also stands for its dual."""
    decided: Words
    """For each point of the separator, the points above it and then those below it."""
    everything: Words
    """The mask of all points of the poset."""

    @staticmethod
    def prepare() -> None:
        prepare(_fill, Remainders(0, 0, False, w.NONE, w.NONE), w.NONE, w.NONE)

    @classmethod
    def of(cls, below: list[int], above: list[int], points: int, halved: bool) -> "Remainders":
        words = w.words_for(points)
        decided = w.pack([mask for both in zip(above, below, strict=True) for mask in both], words)
        return cls(len(below), words, halved, decided, w.pack([(1 << points) - 1], words))

    def queries(self, orbits: Words) -> Words:
        """The rows of `Orbits.take` as rows for `Search.job`."""
        queries = np.empty(len(orbits) * (self.words + 1), np.int64)
        _fill(self, orbits.ravel(), queries)
        return queries


@kernel
def _fill(remainders: Remainders, orbits: Words, queries: Words) -> None:
    size, words, halved, decided, everything = remainders
    for row in range(len(orbits) // ROW):
        for word in range(words):
            rest = w.get(everything, word)
            for point in range(size):
                inside = w.get(orbits, ROW * row + LOW + (point >> 6)) >> (point & 63) & 1
                rest &= ~w.get(decided, (2 * point + inside) * words + word)
            w.put(queries, row * (words + 1) + word, rest)
        points = w.ones(w.get(orbits, ROW * row + LOW)) + w.ones(w.get(orbits, ROW * row + HIGH))
        twice = halved and 2 * points < size
        w.put(queries, row * (words + 1) + words, w.get(orbits, ROW * row + MEMBERS) << twice)
