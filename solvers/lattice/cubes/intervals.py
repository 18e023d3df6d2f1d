"""The sum for W x C2^4, over classes of intervals and of pairs. Small lattices need no compiled kernel."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np

from homcheck.model import Budget
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.resources import Array, in_parallel, pieces

# With n members, alpha and beta are at most n^2, their product n^5, and the trace of its square n^12.
_MOST_PLAIN = 38  # 38^12 < 2^63


def plain_traces(meet: Array, join: Array, down: Array, up: Array, pairs: Array) -> int:
    """The sum of trace (alpha beta)^2 times the weight, over the rows (a, b, weight) of `pairs`.

    down[c, d] and up[c, d] count what is below c ∧ d and above c ∨ d.
    """
    a, b, weights = pairs.T
    gamma = (down[meet[a]] * up[join[b]]) @ (down[meet[b]] * up[join[a]])
    traces = np.einsum("pcd,pdc->p", gamma, gamma)
    return sum(trace * weight for trace, weight in zip(traces.tolist(), weights.tolist(), strict=True))


def _classes(images: Iterable[tuple[Array, Array]], size: int) -> tuple[Array, Array, Array]:
    """Replace each pair by the least of its images; return the distinct results, and how often they occur."""
    least: Array | int = size * size
    for first, second in images:
        least = np.minimum(least, first * size + second)
    weights = np.bincount(np.ravel(least))
    [codes] = weights.nonzero()
    return codes // size, codes % size, weights[codes]


class Intervals:
    """The classes of intervals of a lattice, given by its tables and by some of its symmetries.

    Those that keep the order must include the identity. They need not form a group: with fewer of them,
    fewer equal terms are merged.
    """

    def __init__(
        self,
        meet: list[list[int]],
        join: list[list[int]],
        keeping: list[list[int]],
        reversing: list[list[int]],
    ) -> None:
        self._meet, self._join = np.array(meet), np.array(join)
        self._at_most = self._join == np.arange(len(meet))
        symmetries = np.array(keeping + reversing)
        low, high = self._at_most.nonzero()
        kept, turned = np.split(symmetries, [len(keeping)])
        images = chain(((s[low], s[high]) for s in kept), ((s[high], s[low]) for s in turned))
        # Intervals that are numbered alike, such as translates in a grid, are one class too.
        self._weights: Counter[bytes] = Counter()
        # For each class, the members of one interval, and the symmetries that send it to itself.
        self._leaders: dict[bytes, tuple[Array, Array]] = {}
        for low, high, weight in zip(*_classes(images, len(meet)), strict=True):
            members = np.flatnonzero(self._at_most[low] & self._at_most[:, high])
            key = self._at_most[members][:, members].tobytes()
            self._weights[key] += int(weight)
            if key not in self._leaders:
                first, last = symmetries[:, low], symmetries[:, high]
                fixing = (first == low) & (last == high) | (first == high) & (last == low)
                self._leaders[key] = members, symmetries[fixing]

    def terms(self) -> float:
        """About how many (a, b, c, d) the total takes."""
        return sum(
            tuning.INTERVAL_TERMS + len(members) ** 4 / (2 * len(fixing))
            for members, fixing in self._leaders.values()
        )

    def total(self, budget: Budget) -> int:
        traces: Any = plain_traces
        if len(self._meet) > _MOST_PLAIN:
            with budget.off_clock():
                from homcheck.solvers.lattice.cubes.kernel import traces

        def maps(key: bytes) -> int:
            """The maps from the cube that send its bottom and top to those of an interval of the class."""
            members, fixing = self._leaders[key]
            size, square = len(members), np.ix_(members, members)
            local = np.zeros(len(self._meet), np.int64)
            local[members] = np.arange(size)
            meet, join, at_most = local[self._meet[square]], local[self._join[square]], self._at_most[square]
            tables = meet, join, at_most.sum(axis=0)[meet], at_most.sum(axis=1)[join]
            # The term is the same for (a, b) and (b, a), so the pairs are unordered.
            images = ((np.minimum.outer(s, s), np.maximum.outer(s, s)) for s in local[fixing[:, members]])
            pairs = np.transpose(_classes(images, size))
            jobs, seconds = (
                pieces(len(pairs), 1 + tuning.CUBE_PIECE // size**2),
                tuning.TERM_SECONDS * len(pairs) * size**2,
            )
            sums = in_parallel(lambda rows: traces(*tables, pairs[rows]), jobs, seconds, budget)
            return self._weights[key] * int(sum(sums))

        return sum(map(maps, self._weights))
