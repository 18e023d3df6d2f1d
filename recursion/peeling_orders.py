"""The order in which `peeling.py` takes the points off, which decides how many ceilings it meets.

An order is judged by a trial with two values. Their ceilings are single masks, and few enough for sets.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from heapq import heappop, heappush, nsmallest
from math import log2
from operator import or_
from typing import NamedTuple

from homcheck.model import Budget, bits
from homcheck.model.masks import mask_of
from homcheck.recursion import tuning
from homcheck.recursion.constraints import may_be_1
from homcheck.recursion.costs import MOST_BITS, Cost, Effort, PeelingStep
from homcheck.recursion.diagrams import Diagram, Leaders


class Tree(NamedTuple):
    """Each point y is the upper part of one connected sub-poset, which is numbered without gaps up to y."""

    points: list[int]
    """The number in the diagram of each point."""
    children: list[list[int]]
    """The upper parts of the components that remain without y."""
    subtrees: list[int]
    """The mask of the sub-poset."""
    cones: list[int]
    """The mask of ↓y."""


class Peeling:
    """One way to take a connected poset apart: `order` has each point before those below it."""

    def __init__(
        self, diagram: Diagram, domains: Sequence[int], order: Sequence[int], effort: Effort
    ) -> None:
        self._effort = effort
        shift = 0 if may_be_1(domains) else 1  # two values are named 1 and 2 here
        self._diagram, self._order, self._domains = diagram, order, [domain >> shift for domain in domains]
        self._values = max(self._domains).bit_length() - 1

    @cached_property
    def tree(self) -> Tree:
        self._effort.add_pass(self._diagram)
        passed = Leaders(self._diagram.size)
        children = {y: sorted(passed.absorb(y, self._diagram.under[y])) for y in reversed(self._order)}
        points, stack = [], [self._order[0]]
        while stack:
            points.append(stack.pop())
            stack += children[points[-1]]
        points.reverse()
        number = {x: place for place, x in enumerate(points)}
        numbered = [[number[x] for x in children[y]] for y in points]
        subtrees: list[int] = []
        for y, lower in enumerate(numbered):
            subtrees.append(sum(subtrees[child] for child in lower) | 1 << y)
        return Tree(points, numbered, subtrees, self._diagram.cones(points))

    def cost(self, limit: float) -> Cost:
        """Past `limit`, the estimate may be too low."""
        tree, values = self.tree, self._values
        seconds, kept, peak = tuning.NUMPY_SECONDS, 0.0, 0.0
        for y, trial, width in self._trial():
            ceilings = _ceilings(trial, width, values)
            step = PeelingStep.of(ceilings, values, tree.subtrees[y].bit_count(), len(tree.children[y]))
            seconds, kept = seconds + step.seconds, kept + step.kept_bytes
            peak = max(peak, kept + step.working_bytes)
            if seconds > limit:
                break
        return Cost(seconds, peak)

    def _trial(self) -> Iterator[tuple[int, float, int]]:
        """Each point from the top down, with its sub-poset's ceilings for two values, and their width."""
        tree = self.tree
        number = {x: place for place, x in enumerate(tree.points)}
        # With the ceilings go the feet, the masks of lower neighbours of the points taken off. Their
        # width is the number of feet or of points in them, whichever is less. Once the ceilings are too many
        # to keep, they are taken to number 2^(rate * width).
        waiting: dict[int, tuple[set[int], set[int], float]] = {len(number) - 1: ({0}, set(), 0)}
        for y in range(len(number) - 1, -1, -1):
            ceilings, feet, rate = waiting.pop(y)
            width = min(len(feet), reduce(or_, feet, 0).bit_count())
            yield y, len(ceilings) or 2 ** min(rate * width, MOST_BITS), width
            if len(ceilings) > tuning.LARGEST_TRIAL:
                ceilings, rate = set(), log2(len(ceilings)) / width
            feet.add(mask_of(number[x] for x in self._diagram.under[tree.points[y]]))
            self._effort.seconds += 2 * tuning.TRIAL_SECONDS + tuning.CEILING_SECONDS * len(feet)
            for child in tree.children[y]:
                rest = tree.subtrees[child]
                lowered = _lowered(ceilings, tree.cones[y], rest, self._effort)
                waiting[child] = lowered, {f & rest for f in feet} - {0}, rate

    def coefficients(self, budget: Budget) -> dict[int, int]:
        """Of the empty upper part, whose one coefficient is h."""
        with budget.off_clock():
            from homcheck.recursion import peeling
        return {0: peeling.count(self.tree, [self._domains[x] for x in self.tree.points], budget)}


def _lowered(ceilings: set[int], cone: int, rest: int, effort: Effort) -> set[int]:
    """The ceilings on `rest` once a point with this cone has been given each of two values."""
    effort.seconds += tuning.TRIAL_SECONDS + tuning.CEILING_SECONDS * len(ceilings)
    kept, cone = {ceiling & rest for ceiling in ceilings}, cone & rest
    kept.update([ceiling | cone for ceiling in kept])
    return kept


def _ceilings(trial: float, width: int, values: int) -> float:
    """About how many ceilings so many values have. The exponent is log2(values) for unrelated points."""
    related = max(0, 1 - log2(trial) / width) if width else 0
    exponent = log2(values) + related * (values - 2) * tuning.RELATED_GROWTH
    return 2 ** min(log2(trial) * exponent, MOST_BITS)


def by_separators(diagram: Diagram, chance: random.Random, effort: Effort) -> list[int]:
    """For sparse posets: ↓y holds the points that an elimination by least fill leaves for last."""
    merits = {x: 1 << rank for rank, x in enumerate(_by_least_fill(diagram, chance, effort))}
    for y in diagram.rising:
        merits[y] = reduce(or_, map(merits.__getitem__, diagram.under[y]), merits[y])
    # A point has more merit than those below it, so this order takes off maximal points only.
    return sorted(merits, key=merits.__getitem__, reverse=True)


def _by_least_fill(diagram: Diagram, chance: random.Random, effort: Effort) -> Iterator[int]:
    """The points of the diagram as they are taken out, each joining its neighbours to each other."""
    effort.add_pass(diagram)
    neighbours = {x: mask_of(diagram.under[x] + diagram.over[x]) for x in range(diagram.size)}

    def fill(x: int) -> float:
        """About twice the number of edges that taking x out would add, with some noise."""
        around = neighbours[x]
        if (degree := around.bit_count()) > tuning.HOPELESS_DEGREE:
            return degree * degree
        effort.seconds += tuning.PASS_SECONDS + tuning.FILL_SECONDS * degree
        noise = 1 + tuning.FILL_NOISE * chance.random()
        return sum((around & ~neighbours[y]).bit_count() for y in bits(around)) * noise

    fills = {x: fill(x) for x in neighbours}
    queue = sorted((cost, x) for x, cost in fills.items())
    while queue:
        cost, x = heappop(queue)
        if x in neighbours and fills[x] == cost:
            yield x
            around = neighbours.pop(x)
            if around.bit_count() > tuning.HOPELESS_DEGREE:
                yield from sorted(neighbours, key=fills.__getitem__)
                return
            for y in bits(around):
                neighbours[y] = (neighbours[y] | around) & ~(1 << x | 1 << y)
            for y in bits(around):
                fills[y] = fill(y)
                heappush(queue, (fills[y], y))


class _Beginning(NamedTuple):
    """The first points of an order."""

    cost: float
    rest: int
    """The mask of the points that are still there."""
    maximal: list[int]
    ceilings: set[int]
    order: list[int]


def by_fewest_ceilings(diagram: Diagram, breadth: int, effort: Effort) -> list[int] | None:
    """For dense posets: a search that keeps the `breadth` best beginnings. None if it takes too long."""
    points, deadline = diagram.rising, effort.seconds + tuning.BEAM_SHARE * effort.allowance
    effort.add_pass(diagram)
    number = {x: place for place, x in enumerate(points)}
    cones = diagram.cones(points)
    over = [mask_of(number[y] for y in diagram.over[x]) for x in points]
    beam = [_Beginning(0, (1 << len(points)) - 1, [y for y, upper in enumerate(over) if not upper], {0}, [])]
    for remaining in range(len(points), 0, -1):
        # For each rest after one more point: its score, that point, the beginning before it, the ceilings.
        longer: dict[int, tuple[float, int, _Beginning, set[int]]] = {}
        start = effort.seconds
        for beginning in beam:  # the cheapest first
            for y in beginning.maximal:
                if (rest := beginning.rest ^ 1 << y) not in longer:
                    ceilings = _lowered(beginning.ceilings, cones[y], rest, effort)
                    score = len(ceilings) - tuning.CONE_BONUS * cones[y].bit_count()
                    longer[rest] = score, y, beginning, ceilings
        if effort.seconds + (effort.seconds - start) * remaining / tuning.BEAM_TAPER > deadline:
            return None
        beam = []
        for rest, (_, y, before, ceilings) in nsmallest(breadth, longer.items(), key=lambda item: item[1][0]):
            freed = [number[x] for x in diagram.under[points[y]] if not over[number[x]] & rest]
            maximal = [x for x in before.maximal if x != y] + freed
            cost = before.cost + len(ceilings) ** 2
            beam.append(_Beginning(cost, rest, maximal, ceilings, [*before.order, y]))
        beam.sort(key=lambda beginning: beginning.cost)
        if len(beam[0].ceilings) > tuning.LARGEST_TRIAL:
            return None
    return [points[y] for y in beam[0].order]
