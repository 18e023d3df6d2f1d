"""The traces for W x C2^4, compiled."""

from typing import NamedTuple

import numpy as np

from homcheck.solvers.lattice.compilation import Integers, PlaceRows, Places, WordRows, Words, kernel
from homcheck.solvers.lattice.resources import Array


class Interval(NamedTuple):
    meet: PlaceRows
    join: PlaceRows
    down: PlaceRows
    """down[c, d] counts what is below c ∧ d, and up[c, d] what is above c ∨ d."""
    up: PlaceRows


class Matrix(NamedTuple):
    """Alpha or beta. Its rows c with the same a ∧ c and b ∨ c are equal, and are one kind."""

    kinds: Places
    leaders: Places
    """A row of each kind."""
    entries: PlaceRows
    """With one row and one column for each kind."""


class Scratch(NamedTuple):
    numbers: PlaceRows
    """For a meet and a join, 1 + the number of that kind. All 0, except within `_fill`."""
    by_row: PlaceRows
    """Beta, with the rows of each kind of alpha added up."""
    summed: WordRows
    """Likewise the columns."""
    gamma: WordRows
    """Alpha times `summed`. Its square has the same trace as that of alpha beta."""


@kernel
def _fill(matrix: Matrix, interval: Interval, a: int, b: int, numbers: PlaceRows) -> int:
    """Make the matrix alpha of a and b, and return its number of kinds."""
    (kinds, leaders, entries), (meet, join, down, up) = matrix, interval
    count = 0
    for c in range(len(meet)):
        if numbers[meet[a, c], join[b, c]] == 0:
            leaders[count] = c
            count += 1
            numbers[meet[a, c], join[b, c]] = count
        kinds[c] = numbers[meet[a, c], join[b, c]] - 1
    for i in range(count):
        low, high = meet[a, leaders[i]], join[b, leaders[i]]
        numbers[low, high] = 0
        for j in range(i + 1):
            entries[i, j] = entries[j, i] = down[low, leaders[j]] * up[high, leaders[j]]
    return count


@kernel
def _trace(alpha: Matrix, p: int, beta: Matrix, q: int, scratch: Scratch, limbs: Words) -> None:
    """Trace (alpha beta)^2 for matrices of p and q kinds, as four limbs that stand 32 bits apart.

    With n <= `MOST_DOWN_SETS` members, an entry of alpha or beta is at most n^2. So `by_row` is at most
    n^3 < 2^32, a row of `summed` adds up to at most n^4, and `gamma` is at most n^6 < 2^63. Its upper halves
    are below 2^31, so `mixed` is below 2^64. A limb is a sum of at most n^2 numbers below 2^33.
    """
    _, by_row, summed, gamma = scratch
    half, low = np.uint64(32), np.uint64(0xFFFFFFFF)
    for i in range(p):
        for j in range(q):
            by_row[i, j] = summed[i, j] = 0
    for c in range(len(by_row)):
        i, k = alpha.kinds[c], beta.kinds[c]
        for j in range(q):
            by_row[i, j] += beta.entries[k, j]
    for c in range(len(by_row)):
        i, k = alpha.kinds[c], beta.kinds[c]
        for j in range(p):
            summed[i, j] += by_row[j, k]
    for i in range(p):
        for j in range(p):
            entry = np.uint64(0)
            for k in range(p):
                entry += np.uint64(alpha.entries[i, k]) * summed[j, k]
            gamma[i, j] = entry
    # Each gamma[i, j] * gamma[j, i] has up to 126 bits, and is multiplied out by halves.
    limb0 = limb1 = limb2 = limb3 = np.uint64(0)
    for i in range(p):
        for j in range(p):
            x, y = gamma[i, j], gamma[j, i]
            lows, highs = (x & low) * (y & low), (x >> half) * (y >> half)
            mixed = (x & low) * (y >> half) + (x >> half) * (y & low)
            limb0 += lows & low
            limb1 += (lows >> half) + (mixed & low)
            limb2 += (mixed >> half) + (highs & low)
            limb3 += highs >> half
    limbs[0], limbs[1], limbs[2], limbs[3] = limb0, limb1, limb2, limb3


@kernel
def _traces(
    interval: Interval,
    a: Integers,
    b: Integers,
    alpha: Matrix,
    beta: Matrix,
    scratch: Scratch,
    limbs: WordRows,
) -> None:
    """For each pair (a, b), its trace as a row of `limbs`."""
    for pair in range(len(limbs)):
        p = _fill(alpha, interval, a[pair], b[pair], scratch.numbers)
        q = _fill(beta, interval, b[pair], a[pair], scratch.numbers)
        if p <= q:  # the trace is symmetric in the two
            _trace(alpha, p, beta, q, scratch, limbs[pair])
        else:
            _trace(beta, q, alpha, p, scratch, limbs[pair])


def traces(meet: Array, join: Array, down: Array, up: Array, pairs: Array) -> int:
    """What `plain_traces` gives, for intervals of up to `MOST_DOWN_SETS` members."""
    n, (a, b, weights) = len(meet), pairs.T.copy()
    interval = Interval(*(table.astype(np.uint32, order="C") for table in (meet, join, down, up)))

    def table(kind: type) -> Array:
        return np.zeros((n, n), kind)

    alpha, beta = (Matrix(np.empty(n, np.uint32), np.empty(n, np.uint32), table(np.uint32)) for _ in range(2))
    scratch = Scratch(table(np.uint32), table(np.uint32), table(np.uint64), table(np.uint64))
    limbs = np.empty((len(pairs), 4), np.uint64)
    _traces(interval, a, b, alpha, beta, scratch, limbs)
    totals = weights.astype(object) @ limbs.astype(object)
    return sum(int(limb) << 32 * place for place, limb in enumerate(totals))
