"""The sum of `paths` with NumPy, one level of down-sets at a time and modulo several primes."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from homcheck.model import Budget, bits
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.extensions.paths import Core
from homcheck.solvers.lattice.resources import Array, in_parallel, require_bytes

# Residues are below 2^31. A down-set has fewer than 2^33 lower covers, so their sum is below 2^64, and so is
# a product of two residues. Every prime is above 2^30, and so above each number that is divided by.
_PRIMES = range((1 << 31) - 1, 1 << 30, -2)


def _primes(bound: int) -> Iterator[int]:
    """Primes whose product is above the bound."""
    product, divisors = 1, np.arange(3, math.isqrt(_PRIMES[0]) + 1, 2)
    for number in _PRIMES:
        if product > bound:
            return
        # Fermat's test only spares most composites the trial division.
        if pow(2, number - 1, number) == 1 and (number % divisors).all():
            product *= number
            yield number


def _holding(sets: Array, mask: int, lacking: int = 0) -> Array:
    """Which of the sets, a column of words each, hold all of one mask and nothing of the other."""
    found = np.ones(sets.shape[1], bool)
    for word in {x >> 6 for x in bits(mask | lacking)}:
        tested, wanted = (np.uint64(m >> 64 * word & (1 << 64) - 1) for m in (mask | lacking, mask))
        found &= sets[word] & tested == wanted
    return found


def count_paths(core: Core, hooks: int, bound: int, most: float, budget: Budget) -> int:
    """The number of extensions, which is at most `bound`. `Costly` after `most` down-sets."""
    primes, words = list(_primes(bound)), 1 + (len(core.needs) - 1) // 64
    # The down-sets of a level are the columns of `sets`. A lane has their sums over paths, modulo its prime.
    sets, lanes = np.zeros((words, 1), np.uint64), [np.ones(1, np.uint32) for _ in primes]
    seen = 0

    def advance(remaining: Array, sources: Array, starts: Array, lane: int) -> Array:
        """The next level's lane. The lower covers of its down-sets stand in `sources`, from `starts` on."""
        prime, ways = primes[lane], lanes[lane].astype(np.uint64)
        if core.tails:
            low, high = int(remaining.min()), int(remaining.max())
            inverses = np.array([pow(r, -1, prime) for r in range(low, high + 1)], np.uint64)
            ways = ways * inverses[remaining - low] % np.uint64(prime)
        return (np.add.reduceat(ways[sources], starts) % np.uint64(prime)).astype(np.uint32)

    for done in range(len(core.needs)):
        remaining = np.full(sets.shape[1], core.size - done)  # r(D)
        for mask, size in core.tails:
            remaining -= size * _holding(sets, mask)
        points = [x for x, places in enumerate(core.places) if places >> done + 1 & 1]
        # For each of these points, the down-sets that it can be added to.
        steps = [np.flatnonzero(_holding(sets, core.needs[x], 1 << x)) for x in points]
        if not (count := sum(map(len, steps))):
            return 0
        if (seen := seen + sets.shape[1]) > most:
            raise Costly(2 * budget.seconds)
        if count > tuning.FEW_STEPS:
            require_bytes(count * (40 + 16 * words + len(primes)), budget)
        sources = np.concatenate(steps)
        sets, first = sets.take(sources, axis=1), 0
        for x, step in zip(points, steps, strict=True):
            sets[x >> 6, first : (first := first + len(step))] |= np.uint64(1 << (x & 63))
        del steps
        # Sorting brings the copies of a down-set together.
        order = sets[0].argsort(kind="stable") if words == 1 else np.lexsort(sets)
        sets, sources = sets.take(order, axis=1), sources[order]
        starts = np.flatnonzero(np.concatenate([[True], (sets[:, 1:] != sets[:, :-1]).any(axis=0)]))
        sets = sets.take(starts, axis=1)
        work = partial(advance, remaining, sources, starts)
        lanes = in_parallel(work, range(len(primes)), tuning.RESIDUE_SECONDS * count * len(primes), budget)
    # Without tails, r(D) runs from n down to 1 on every path, and cancels the factorial.
    scale = math.factorial(core.size) if core.tails else 1
    residues = [
        int(lane[0]) * scale * pow(hooks, -1, prime) for prime, lane in zip(primes, lanes, strict=True)
    ]
    return _chinese_remainder(residues, primes)


def _chinese_remainder(residues: list[int], primes: list[int]) -> int:
    total, modulus = 0, 1
    for residue, prime in zip(residues, primes, strict=True):
        total += modulus * ((residue - total) * pow(modulus, -1, prime) % prime)
        modulus *= prime
    return total
