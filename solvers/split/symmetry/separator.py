"""Count down-sets by deciding a separator in all ways up to symmetry, and branching on what is left.

Any set M of points gives the right count: the sum, over the down-sets D of M, of the down-sets of the points
that are neither below D nor above the rest of M. An automorphism that keeps M permutes equal terms, and
a duality that keeps M pairs the terms of size k with those of size |M| - k. The sum is quick if M leaves
only small components, as the middle copy of W does in W x C3.
"""

from homcheck.model import Budget, Poset
from homcheck.model.declines import TooSlow
from homcheck.model.masks import mask_of
from homcheck.solvers.split.components import spanning_trees
from homcheck.solvers.split.hasse import adjacent, ascending, down_sets, induced, up_sets
from homcheck.solvers.split.memory import Memory
from homcheck.solvers.split.race import SHARED_AFTER, Method
from homcheck.solvers.split.thresholds.branching import closure
from homcheck.solvers.split.thresholds.estimates import models
from homcheck.solvers.split.thresholds.formula import of_down_sets
from homcheck.solvers.split.thresholds.orders import cuts

FEWEST_SYMMETRIES = 4  # below which a sweep does better
MOST_VARIABLES = 512
_MOST_POINTS = 128  # of a separator, since `orbits_kernel` holds a set in two words
_SECONDS_PER_POINT = 2.5e-8  # for each orbit, and each point outside the separator


def separator_of(poset: Poset) -> list[int]:
    """A smallest border of a cut that is no smaller than any component which it leaves, listed upward."""
    near, order = adjacent(poset), ascending(poset)
    found = []
    for lower_side in cuts(poset, near):
        for side in True, False:
            inside = [
                x for x in order if lower_side[x] == side and any(lower_side[y] != side for y in near[x])
            ]
            taken = set(inside)
            rest = [[] if x in taken else [y for y in near[x] if y not in taken] for x in range(poset.size)]
            if len(inside) <= _MOST_POINTS and max(map(len, spanning_trees(rest)[0])) <= len(inside):
                found.append(inside)
    return min(found, key=len, default=[])


def _renumbered(poset: Poset, middle: list[int]) -> tuple[Poset, list[int]]:
    """Number the points as they are to be branched on: first those with much below and above them.

    Many similar sets are counted, and one fixed order of pivots makes them meet the same components.
    """
    below, above = down_sets(poset), up_sets(poset)
    order = sorted(ascending(poset), key=lambda x: below[x].bit_count() * above[x].bit_count())[::-1]
    return induced(poset, order), list(map(order.index, middle))


def by_separator(poset: Poset, budget: Budget, memory: Memory) -> Method:
    """The down-sets of a connected poset."""
    if not (middle := separator_of(poset)):
        raise TooSlow
    poset, middle = _renumbered(poset, middle)
    with budget.off_clock():
        from homcheck.solvers.split.symmetry.automorphisms import Symmetries
    symmetries = Symmetries(poset, [point in middle for point in range(poset.size)])
    group, halved = symmetries.group(middle), symmetries.has_duality()
    if len(group) << halved < FEWEST_SYMMETRIES:
        raise TooSlow
    formula = of_down_sets(poset)
    orbits_left = models(formula, middle) / (len(group) << halved)
    per_orbit = _SECONDS_PER_POINT * (poset.size - len(middle))
    yield orbits_left * per_orbit
    memory.admit()
    with budget.off_clock():
        from homcheck.solvers.split.symmetry.orbits_kernel import Orbits
        from homcheck.solvers.split.symmetry.separator_kernel import Remainders
        from homcheck.solvers.split.thresholds.branching_kernel import Job, Search

        Search.prepare(poset.size)
        Orbits.prepare()
        Remainders.prepare()
    below, above = down_sets(poset), up_sets(poset)
    within = [mask_of(i for i, y in enumerate(middle) if below[x] >> y & 1) for x in middle]
    orbits = Orbits.of(within, group, len(middle) // 2 if halved else len(middle))
    remainders = Remainders.of([below[x] for x in middle], [above[x] for x in middle], poset.size, halved)
    total = taken = 0
    with memory.share() as hold:
        search = Search(formula.implied, closure(formula).fixes, hold, in_order=True)
        jobs: list[Job] = []
        threads = 1

        def list_more() -> None:
            nonlocal taken
            while len(jobs) < 2 * threads and len(rows := orbits.take(min(500 + taken // 4, 10_000))):
                jobs.append(search.job(remainders.queries(rows)))
                taken += len(rows)

        list_more()
        while jobs:  # `list_more` leaves a job waiting as long as there is an orbit
            threads = budget.cores() if search.seconds >= SHARED_AFTER else 1
            running = jobs[:threads]
            sums = search.advance(running, list_more)
            total += sum(filter(None, sums))
            jobs[: len(running)] = [job for job, found in zip(running, sums, strict=True) if found is None]
            needed = max(orbits_left - taken, taken / 4) * max(per_orbit / 2, search.seconds / (taken + 5000))
            budget.forecast(needed)
            yield needed
        return total
