"""The table of the family's reductions, and the scheduler that runs it and then the table of `methods`.

A problem passes down the reductions. One that applies hands simpler problems on to the rows below it, or
starts them anew. What reaches the end is counted by the cheapest method. All seconds are estimates, and
nothing asks which modules are loaded.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from homcheck.model import Budget, Poset, Unsupported
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Attempt, cheapest
from homcheck.solvers.lattice.forest import Forest, is_tree
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.methods import METHODS, Shape
from homcheck.solvers.lattice.posets.factors import chain_factors
from homcheck.solvers.lattice.reductions.domains import narrowed
from homcheck.solvers.lattice.reductions.pairs import absorb_pairs, among_bijections
from homcheck.solvers.lattice.reductions.reciprocity import Reciprocity
from homcheck.solvers.lattice.reductions.summands import summands
from homcheck.solvers.lattice.reductions.surjections import omissions
from homcheck.solvers.lattice.reductions.targets import factors_by_target
from homcheck.solvers.lattice.zeta.multichains import Multichains


class Scheduler(NamedTuple):
    budget: Budget
    row: int = 0
    """The first of the reductions that are still to be tried."""

    def count(self, problem: Instance) -> int:
        for row, reduction in enumerate(REDUCTIONS[self.row :], self.row):
            if reduction.applies(problem):
                return reduction.steps(problem, Scheduler(self.budget, row + 1))
        return self.race(problem)

    def anew(self, problem: Instance) -> int:
        return Scheduler(self.budget).count(problem)

    def allows(self, *methods: str) -> bool:
        return self.budget.method in ("", *methods)

    def race(self, problem: Instance) -> int:
        return cheapest(self.attempts(Shape(problem)), self.budget)

    def attempts(self, shape: Shape) -> Iterator[tuple[str, Attempt]]:
        """Each with the name of its method. They are made one by one, since the first often suffices."""
        for method in METHODS:
            usable = self.allows(method.name) and method.applies(shape)
            if usable and (self.budget.method or not method.is_outdone(shape)):
                yield from ((method.name, attempt) for attempt in method.attempts(shape))

    def order_values(self, poset: Poset, targets: range) -> list[int]:
        """The order polynomial at each of the targets."""
        values = [1] * len(targets)
        for part, times in summands(Instance.unconstrained(poset, 1)).items():
            reciprocity = Reciprocity(part.poset)
            known = self._first_values(part.poset, min(targets[-1], reciprocity.last))
            values = [
                value * reciprocity.value(known, m) ** times for m, value in zip(targets, values, strict=True)
            ]
        return values

    def _first_values(self, poset: Poset, last: int) -> list[int]:
        """The order polynomial of a connected poset at 0..last.

        The lattice of the poset itself gives them all in one run. Any other method is run for each.
        """
        values = [0, 1] + [0] * (last - 1)
        for target in range(last, 1, -1):
            problem = Instance.unconstrained(poset, target)
            if is_tree(problem) and self.allows("forest"):
                values[target] = cheapest([("forest", Forest(problem))], self.budget)
                continue
            attempts = list(self.attempts(Shape(problem, runs=target / tuning.SMALLER_TARGETS)))
            values[target] = cheapest(attempts, self.budget)
            if isinstance(first := attempts[0][1], Multichains) and first.problem is problem and first.values:
                values[: len(first.values)] = first.values
                break
        return values


class Reduction(NamedTuple):
    name: str
    applies: Callable[[Instance], bool]
    steps: Callable[[Instance, Scheduler], int]
    """It gets the scheduler of the rows below, and hands the problem on if it finds nothing to do."""


def _absorbed(problem: Instance, then: Scheduler) -> int:
    bijective = problem.surjective and problem.target == problem.size
    return then.count(absorb_pairs(among_bijections(problem) if bijective else problem))


def _has_no_maps(problem: Instance) -> bool:
    return not all(narrowed(problem)) or (problem.surjective and problem.target > problem.size)


def _extensions(problem: Instance, then: Scheduler) -> int:
    """Those of a direct sum are the shuffles of those of its parts."""
    if not then.allows("paths", "shuffles"):
        return then.count(problem)
    if not problem.unrestricted:
        return then.race(problem)
    count, shuffles = 1, math.factorial(problem.size)
    for part, times in summands(replace(problem, surjective=False)).items():
        shuffles //= math.factorial(part.size) ** times
        whole = replace(Instance.unconstrained(part.poset, part.size), surjective=True)
        count *= _connected_extensions(whole, then) ** times
    return count * shuffles


def _connected_extensions(part: Instance, then: Scheduler) -> int:
    try:
        return then.race(part)
    except (MemoryError, Unsupported):
        # With few cycles in the Hasse diagram, the frontier stays small even for a long target.
        if then.budget.method or len(part.poset.covers) - part.size + 1 > tuning.FEW_CYCLES:
            raise
        return _difference(part, then)


def _difference(problem: Instance, then: Scheduler) -> int:
    """The surjections without constraints, by inclusion and exclusion on the order polynomial."""
    values = then.order_values(problem.poset, range((target := problem.target) + 1))
    return sum((-1) ** (target - m) * math.comb(target, m) * value for m, value in enumerate(values))


def _surjections(problem: Instance, then: Scheduler) -> int:
    """By inclusion and exclusion on the values that are left out, or else by a method that keeps track."""
    simple = problem.order is None and not problem.weights
    if not simple or (terms := omissions(problem, tuning.MOST_OMISSIONS)) is None:
        return then.race(problem)
    return sum(factor * then.anew(term) for term, factor in terms.items())


def _product(problem: Instance, then: Scheduler) -> int:
    return math.prod(then.count(part) ** times for part, times in summands(problem).items())


def _interpolated(problem: Instance, then: Scheduler) -> int:
    return then.order_values(problem.poset, range(problem.target, problem.target + 1))[0]


def _tree(problem: Instance, then: Scheduler) -> int:
    """A tree needs no race, unless it is a long chain into a long chain, which has a quicker way."""
    forest = Forest(problem)
    if problem.size == 1:
        return forest.count()
    is_best = forest.seconds < tuning.QUICK_TREE or not chain_factors(problem.poset)
    if then.allows("forest") and forest.seconds < then.budget.seconds and is_best:
        return cheapest([("forest", forest)], then.budget)
    return then.count(problem)


def _simpler_targets(problem: Instance, then: Scheduler) -> int:
    factors = factors_by_target(problem)
    return then.count(problem) if factors is None else math.prod(map(then.anew, factors))


REDUCTIONS = (
    Reduction("no points", lambda p: not p.size, lambda p, then: int(not (p.surjective and p.target))),
    Reduction("an empty domain", lambda p: not all(p.domains), lambda p, then: 0),
    Reduction("pairs into the order", lambda p: bool(p.pairs), _absorbed),
    Reduction("no maps", _has_no_maps, lambda p, then: 0),
    Reduction("linear extensions", lambda p: p.is_extensions, _extensions),
    Reduction("differences", lambda p: p.surjective and p.free, _difference),
    Reduction("omitted values", lambda p: p.surjective, _surjections),
    Reduction("direct sum", lambda p: True, _product),
    Reduction("one value", lambda p: p.free and p.target == 1, lambda p, then: 1),
    Reduction("interpolation", lambda p: p.free and p.target > p.size, _interpolated),
    Reduction("tree", is_tree, _tree),
    Reduction("simpler targets", lambda p: p.order is not None, _simpler_targets),
)
