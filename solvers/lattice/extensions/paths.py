"""Linear extensions, as paths through the lattice of down-sets from ∅ to the whole poset.

A point is in a tail if each of its upper covers is in a tail and covers nothing else, so the tails are rooted
trees at the top. The other points are the core. A tail is free as soon as the core below it is done, and is
then shuffled in with all that remains: that is a factor, and needs no state. So the paths run through the
down-sets D of the core only. If r(D) points are neither in D nor in a tail that D frees, the count is

    n! / (the product of the sizes of the tails' points' up-sets) * (the sum over paths of ∏ 1 / r(D)),

where D runs through all of a path but its end.
"""

import math
from typing import NamedTuple

from homcheck.model import Budget, Poset
from homcheck.model.masks import mask_of
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import HUGE, Costly, all_seconds
from homcheck.solvers.lattice.posets.diagram import MOST_CLOSED, chain_lengths, restriction, rising
from homcheck.solvers.lattice.posets.down_sets import Decisions, fewest_down_sets

_ANYWHERE = -1  # the mask of all places


class Core(NamedTuple):
    needs: list[int]
    """For each point of the core, the mask of its lower covers."""
    places: list[int]
    """For each point of the core, the mask of the places that it may take, from 1."""
    tails: list[tuple[int, int]]
    """For each tail, the mask of its root's lower covers and its size."""
    size: int
    """Of the whole poset."""


class Paths:
    """The method. With `domains`, the places that each point may take, the whole poset is the core."""

    def __init__(self, poset: Poset, domains: tuple[int, ...] | None = None) -> None:
        upper, lower, order = poset.upper_covers, poset.lower_covers, rising(poset)
        sizes: dict[int, int] = {}  # for each point of a tail, that of its up-set
        for x in () if domains else reversed(order):
            if all(y in sizes and len(lower[y]) == 1 for y in upper[x]):
                sizes[x] = 1 + sum(sizes[y] for y in upper[x])
        number = {x: place for place, x in enumerate(x for x in order if x not in sizes)}
        roots = [x for x in sizes if not any(y in sizes for y in lower[x])]
        self._poset, self._hooks = poset, math.prod(sizes.values())
        # The lower covers of the core's points, and then those of the tails' roots.
        self._lower = [[number[y] for y in lower[x]] for x in (*number, *roots)]
        self._places = [domains[x] if domains else _ANYWHERE for x in number]
        self._sizes, self._members = [sizes[x] for x in roots], list(number)
        self._decisions: Decisions | None = None
        self.seconds = tuning.LEVEL_SECONDS * len(number)

    @property
    def has_core(self) -> bool:
        return bool(self._members)

    def _core(self) -> Core:
        masks, count = list(map(mask_of, self._lower)), len(self._members)
        return Core(
            masks[:count], self._places, list(zip(masks[count:], self._sizes, strict=True)), self._poset.size
        )

    def plain(self, seconds: float) -> int:
        steps = len(self._lower) + self._poset.size**2 / tuning.FACTORIAL_PAIRS
        each = tuning.PLAIN_STEP_SECONDS * steps
        if each * len(self._members) > seconds:
            raise Costly
        needs, places, tails, size = self._core()

        def remaining(done: int) -> int:
            return size - done.bit_count() - sum([count for mask, count in tails if mask & done == mask])

        # A down-set's entry is its sum over paths times n! / r(D)!, which is an integer.
        level = {0: math.perm(size, size - remaining(0))}
        for place in range(1, len(needs) + 1):
            if (seconds := seconds - each * len(level)) < 0:
                raise Costly
            following: dict[int, int] = {}
            for done, ways in level.items():
                ways *= math.factorial(remaining(done) - 1) if tails else 1
                for x, mask in enumerate(needs):
                    if done & (mask | 1 << x) == mask and places[x] >> place & 1:
                        following[done | 1 << x] = following.get(done | 1 << x, 0) + ways
            level = (
                {d: n // math.factorial(remaining(d)) for d, n in following.items()} if tails else following
            )
        return sum(level.values()) // self._hooks

    def compiled(self, seconds: float, budget: Budget) -> int:
        if not self.has_core:
            return self.plain(math.inf)
        if len(self._members) > MOST_CLOSED:
            raise Costly
        # An extension is known by the chain from which each of its points comes.
        lengths = chain_lengths(self._poset)
        bound = math.factorial(self._poset.size) // math.prod(map(math.factorial, lengths))
        # There is a lane for each prime, which has 30 bits or more.
        lanes, words = 1 + bound.bit_length() // 30, 1 + len(self._members) // 64
        each = (
            tuning.STEP_SECONDS * len(self._lower)
            + tuning.LANE_SECONDS * (lanes + 6 * words) * min(len(lengths), 16) / 8
        )
        fixed = tuning.LEVEL_SECONDS * len(self._members) * (len(self._lower) + lanes)
        core = restriction(self._poset, self._members)
        decisions = self._decisions = self._decisions or Decisions(core)
        size, done = fewest_down_sets(core), False
        if size * each <= seconds:
            nodes = 20 * core.size + seconds / each / tuning.SHARING
            done = decisions.extend(nodes, all_seconds(budget) / each)
            size = min(HUGE, max(decisions.size, 0 if done else tuning.SHARING * decisions.nodes))
        needed = fixed + size * each
        # Domains may leave only few of the down-sets, so with them the attempt is made in the end.
        if (needed > seconds or not done) and (
            set(self._places) == {_ANYWHERE} or seconds < all_seconds(budget)
        ):
            raise Costly(needed)
        with budget.off_clock():
            from homcheck.solvers.lattice.extensions.levels import count_paths

        budget.forecast(min(needed, seconds))
        return count_paths(self._core(), self._hooks, bound, seconds / each, budget)
