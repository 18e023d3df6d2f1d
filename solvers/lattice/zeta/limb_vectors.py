"""Vectors of large counts over a lattice of down-sets.

A vector has a row of 64-bit words for each limb of each power of the weights' variable. If the lattice has
N < 2^k down-sets, a limb has at most 63 - k bits. The sum of a row is then below 2^63, so no zeta transform
overflows, and neither does the carry of less than 2^63 that follows it.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from threading import Lock

import numpy as np

from homcheck.model import Budget
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.resources import Array, in_parallel, pieces
from homcheck.solvers.lattice.zeta.kernel import Lattice

FACTOR_BITS = 31
"""Limbs that are multiplied are below 2^31: a product and two limbs add up to less than 2^63."""


def limb_bits(down_sets: int) -> int:
    return 63 - down_sets.bit_length()


class LimbVector:
    """A `Vector` whose powers stand `digit` bits apart in a count."""

    def __init__(self, lattice: Lattice, bits: int, digit: int, budget: Budget) -> None:
        self._lattice, self._bits, self._digit, self._budget = lattice, bits, digit, budget
        self._rows = np.zeros((1, 1, lattice.size), np.uint64)  # by limb, power and down-set
        self._rows[0, 0, 0] = 1
        self._fresh = True  # whether the counts are still those of the start
        self._raises: Array | None = None  # for each down-set, the powers by which it has yet to be raised

    def _each(self, work: Callable[[slice], object]) -> list[object]:
        """Do the work for all down-sets, a piece at a time."""
        limbs, powers, size = self._rows.shape
        columns = pieces(size, max(64, tuning.VECTOR_PIECE // (limbs * powers)))
        return in_parallel(work, columns, tuning.WORD_SECONDS * self._rows.size, self._budget)

    def _carry(self) -> None:
        """Bring every limb below 2^bits."""
        bits, mask = np.uint64(self._bits), np.uint64((1 << self._bits) - 1)

        def carry(columns: slice) -> bool:
            """Returns whether the highest limb is too large."""
            limbs = self._rows[done:, :, columns]
            for lower, higher in pairwise(limbs):
                higher += lower >> bits
                lower &= mask
            return bool(limbs[-1].max() > mask)

        def copy(rows: Array, columns: slice) -> None:
            self._rows[:-1, :, columns] = rows[:, :, columns]

        done = 0  # limbs that are small enough; while the highest is not, one more is added
        while any(self._each(carry)):
            done, rows = len(self._rows) - 1, self._rows
            self._rows = np.zeros((done + 2, *rows.shape[1:]), np.uint64)
            self._each(partial(copy, rows))

    def _settle(self) -> None:
        """Move each count to its power."""
        if (raises := self._raises) is not None:
            rows, self._raises = self._rows, None
            limbs, powers, size = rows.shape
            self._rows = np.zeros((limbs, powers + int(raises.max()), size), np.uint64)

            def move(columns: slice) -> None:
                places = (np.arange(powers)[:, None] + raises[columns]) * size
                places += np.arange(columns.start, columns.stop)
                for new, old in zip(self._rows, rows, strict=True):
                    new.ravel()[places] = old[:, columns]

            in_parallel(
                move,
                pieces(size, max(64, tuning.VECTOR_PIECE // powers)),
                tuning.WEIGHING_SECONDS * rows.size,
                self._budget,
            )

    def zeta(self, active: bytearray, strictly: bool, upward: bool = False) -> None:
        if self._fresh and all(active):  # each down-set is reached once from ∅
            self._each(lambda columns: self._rows[:, :, columns].fill(1))
            self._rows[0, 0, 0] = not strictly
        else:
            self._carry()
            self._settle()
            before = self._rows.copy() if strictly else None
            rows = self._rows.reshape(-1, self._lattice.size)
            self._lattice.zeta(rows, np.frombuffer(active, np.uint8), upward)
            if before is not None:
                self._rows -= before
        self._fresh = False

    def tie(self, first: int, second: int) -> None:
        self._rows *= self._lattice.sums({first: 1, second: -1}) == 0

    def weigh(self, gains: dict[int, int], window: range | None) -> int:
        self._settle()
        sums = self._lattice.sums(gains)
        lowest = int(sums.min()) if window is None else window.start
        self._raises = sums - lowest
        if window is not None:
            inside = (self._raises >= 0) & (self._raises < len(window))
            self._rows *= inside
            self._raises *= inside
        return lowest

    def times(self, other: "LimbVector") -> "LimbVector":
        """This vector, multiplied entry by entry. Both have one power, and limbs of at most `FACTOR_BITS`."""
        self._carry()
        other._carry()
        first, second = self._rows, other._rows
        bits, mask = np.uint64(self._bits), np.uint64((1 << self._bits) - 1)
        self._rows = np.zeros((len(first) + len(second) - 1, *first.shape[1:]), np.uint64)

        def product(columns: slice) -> None:
            rows = self._rows[:, :, columns]
            for i, j in np.ndindex(len(first), len(second)):
                rows[i + j] += first[i, :, columns] * second[j, :, columns]
                if i + j + 1 < len(rows):
                    rows[i + j + 1] += rows[i + j] >> bits
                    rows[i + j] &= mask

        self._each(product)
        return self

    def top(self) -> int:
        power = 0 if self._raises is None else int(self._raises[-1])
        return self._number(self._rows[:, :, -1]) << self._digit * power

    def total(self, active: bytearray) -> int:
        if inactive := {x: 1 for x, flag in enumerate(active) if not flag}:
            self._rows *= self._lattice.sums(inactive) == len(inactive)
        (limbs, powers, _), raises, lock = self._rows.shape, self._raises, Lock()
        spread = 1 if raises is None else 1 + int(raises.max())
        # The halves of the words are summed apart. With fewer than 2^32 down-sets, neither sum overflows.
        halves = np.zeros((2, limbs, powers, spread), np.uint64)

        def add(columns: slice) -> None:
            # The down-sets are sorted by their raise, and each run of one raise is summed.
            rows, places, starts = self._rows[:, :, columns], np.zeros(1, np.int64), np.zeros(1, np.int64)
            if raises is not None:
                by_raise = raises[columns].astype(np.min_scalar_type(spread)).argsort(kind="stable")
                ordered = raises[columns][by_raise]
                starts = np.flatnonzero(np.diff(ordered, prepend=-1))
                rows, places = rows.take(by_raise, axis=2), ordered[starts]
            high = np.add.reduceat(rows >> np.uint64(32), starts, axis=2)
            low = np.add.reduceat(rows, starts, axis=2) - (high << np.uint64(32))  # exact modulo 2^64
            with lock:
                halves[..., places] += np.array([low, high])

        self._each(add)
        words = halves[0].astype(object) + (halves[1].astype(object) << 32)
        tally = np.zeros((limbs, powers + spread - 1), object)
        for place in range(spread):
            tally[:, place : place + powers] += words[..., place]
        return self._number(tally)

    def _number(self, limbs: Array) -> int:
        """The count whose limbs are the rows, and whose powers are the columns."""
        terms = [sum(word << self._bits * i for i, word in enumerate(words)) for words in limbs.T.tolist()]
        shift = self._digit
        # Joining neighbours keeps the numbers balanced; one term after another would take quadratic time.
        while len(terms) > 1:
            terms = [low + (high << shift) for low, high in zip(terms[::2], [*terms[1::2], 0], strict=False)]
            shift *= 2
        return terms[0]
