"""The `recursion` engine: h(R) is the sum of the coefficients a_T(R), and Theorem 2 gives those."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import chain
from time import process_time

from homcheck.model import Budget, Poset, Problem, Unsupported, bits
from homcheck.model.masks import interval, mask_of
from homcheck.recursion.constraints import Part, components, without_pairs
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.distributive import two_valued
from homcheck.recursion.layering import Layering
from homcheck.recursion.planning import plan
from homcheck.recursion.theorem import down_set_masks

_INTERPRETER = 50 << 20  # bytes that are not ours to spend
_LONGEST_CHAIN = 16  # a longer one is taken apart like any distributive lattice
_MOST_VALUES_ONTO = 6  # inclusion and exclusion takes a count for each set of values
_MOST_COEFFICIENTS = 100_000
_SECONDS_A_COEFFICIENT = 1.0  # a table that costs more has an upper part which suits the poset badly


class _Counter:
    """Counts within one budget, and equal components once."""

    def __init__(self, budget: Budget) -> None:
        self._budget = replace(budget, memory=budget.memory - _INTERPRETER)
        self._deadline = process_time() + budget.seconds
        self._connected = cache(self._count_connected)

    @property
    def left(self) -> Budget:
        """What remains of the budget."""
        return replace(self._budget, seconds=max(0, self._deadline - process_time()))

    def __call__(self, whole: Part) -> int:
        parts, total = components(*whole), 1
        for part in sorted(parts, key=lambda part: -len(part.domains)):  # the likeliest to be declined first
            total *= self._connected(part) ** parts[part]
        return total

    def _count_connected(self, part: Part) -> int:
        if not part.edges:
            return part.domains[0].bit_count()
        budget = self.left
        way = plan(Diagram(len(part.domains), part.edges), part.domains, budget)
        if way.seconds > 0.1:
            budget.forecast(way.seconds)
        return way.count(budget)


def count(problem: Problem, budget: Budget) -> int:
    return _reduced(problem, _Counter(budget))


def check_form(problem: Problem) -> None:
    _reduced(problem, lambda part: 0)


def _reduced(problem: Problem, counter: Callable[[Part], int]) -> int:
    if problem.formulas:
        raise Unsupported("it takes no formulas, only constraints on one or two points")
    if problem.surjective and (problem.order or problem.target > _MOST_VALUES_ONTO):
        raise Unsupported(f"it counts surjective maps only onto chains of up to {_MOST_VALUES_ONTO} values")
    direct = None if problem.order or problem.target > _LONGEST_CHAIN else without_pairs(problem)

    def within(values: int) -> int:
        """The maps that take only these values, whether or not all of them."""
        domains = tuple(domain & values for domain in (direct or problem).domains)
        if direct:
            return counter(Part(direct.edges, domains))
        return counter(two_valued(replace(problem, domains=domains)))

    every = interval(1, problem.target)
    if not problem.surjective:
        return within(every)
    # Inclusion and exclusion on the values missed. For C3 and no other constraint this is h - 3 #D + 3.
    subsets = range(0, every + 1, 2)  # as masks, in which bit 0 is no value
    return sum(within(every ^ missed) * (-1 if missed.bit_count() % 2 else 1) for missed in subsets)


def coefficients(poset: Poset, upper: int, budget: Budget) -> dict[int, int]:
    """a_T for each down-set T of the up-set `upper`. All three are masks of points."""
    counter, diagram = _Counter(budget), Diagram(poset.size, poset.covers)
    free, highest = interval(1, 3), interval(3, 3)
    points = sorted(bits(upper), key=diagram.heights.__getitem__)
    places = down_set_masks(diagram.cones(points), 0, (1 << len(points)) - 1, _MOST_COEFFICIENTS)
    if not places:
        raise Unsupported(f"the upper part has over {_MOST_COEFFICIENTS:,} down-sets")
    down_sets = [mask_of(points[place] for place in bits(mask)) for mask in places]
    left = counter.left
    layering = Layering(diagram, [free] * poset.size, points)
    limit = min(left.seconds, _SECONDS_A_COEFFICIENT * len(down_sets))
    if layering.estimate(limit) > limit or layering.memory > left.memory:

        def domain(x: int, t: int) -> int:
            if not upper >> x & 1:
                return free
            return interval(1, 2) if t >> x & 1 else highest

        # Each coefficient is then a constrained count, with a split of its own.
        return {
            t: counter(Part(poset.covers, tuple(domain(x, t) for x in range(poset.size)))) for t in down_sets
        }
    # The components that do not meet the upper part are a common factor: pin the others to count it.
    met = set(chain(*layering.points))
    factor = counter(Part(poset.covers, tuple(highest if x in met else free for x in range(poset.size))))
    table = layering.coefficients(counter.left)
    return {mask_of(layering.points[0][place] for place in bits(t)): factor * a for t, a in table.items()}
