"""The `lattice` engine: simplify, take direct sums apart, and count each part in the cheapest way."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.solvers.lattice.costs import Method, cheapest
from homcheck.solvers.lattice.cubes.cube import Cube, without_cube
from homcheck.solvers.lattice.cubes.mirror import mirrored_cube
from homcheck.solvers.lattice.extensions.paths import Paths
from homcheck.solvers.lattice.extensions.trees import tree_extensions
from homcheck.solvers.lattice.forest import count_tree, is_tree, tree_seconds
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import MOST_CLOSED, dual
from homcheck.solvers.lattice.posets.factors import chain_factors, factorisations, longest_axis
from homcheck.solvers.lattice.reductions.domains import narrowed
from homcheck.solvers.lattice.reductions.formulas import Linear, linear
from homcheck.solvers.lattice.reductions.pairs import absorb_pairs, among_bijections
from homcheck.solvers.lattice.reductions.reciprocity import Reciprocity
from homcheck.solvers.lattice.reductions.summands import summands
from homcheck.solvers.lattice.reductions.surjections import omissions
from homcheck.solvers.lattice.reductions.targets import factors_by_target
from homcheck.solvers.lattice.reductions.weights import distribution
from homcheck.solvers.lattice.transfer.method import Transfer
from homcheck.solvers.lattice.zeta.branches import Branches
from homcheck.solvers.lattice.zeta.multichains import Multichains, along

_MOST_OMISSIONS = 32  # terms of inclusion and exclusion; with more, a method keeps track of the values taken
_FEW_CYCLES = 4  # independent ones, in a Hasse diagram
_QUICK_TREE = 0.1  # seconds
_PRODUCT_HANDICAP = 8  # on a product, the other methods are likelier to win than the transfer


def count(problem: Problem, budget: Budget) -> int:
    if not problem.formulas:
        return _count(Instance.of(problem), budget)
    formula = _linear(problem)
    table = distribution(Instance.of(problem), formula.weights, partial(_count, budget=budget))
    if table is None:
        raise Unsupported("the sum in the formula has too wide a range")
    return sum(number for total, number in table.items() if formula.holds(total))


def check_form(problem: Problem) -> None:
    if problem.formulas:
        _linear(problem)


def _linear(problem: Problem) -> Linear:
    if not (formula := linear(problem)):
        raise Unsupported("its only formulas are comparisons of one sum of one-point terms with numbers")
    return formula


def weighted(problem: Problem, weights: Sequence[Sequence[int]], budget: Budget) -> dict[int, int] | None:
    if problem.formulas or (problem.surjective and problem.target == problem.size):
        return None
    return distribution(Instance.of(problem), weights, partial(_count, budget=budget))


def order_values(poset: Poset, budget: Budget) -> list[int]:
    return _order_values(poset, range(poset.size + 1), budget)


def _count(problem: Instance, budget: Budget) -> int:
    if not problem.size:
        return int(not (problem.surjective and problem.target))
    if not all(problem.domains):
        return 0
    if problem.pairs:
        bijective = problem.surjective and problem.target == problem.size
        problem = absorb_pairs(among_bijections(problem) if bijective else problem)
    if not all(narrowed(problem)):
        return 0
    if problem.surjective:
        return _surjections(problem, budget)
    return math.prod(_connected(part, budget) ** times for part, times in summands(problem).items())


def _order_values(poset: Poset, targets: range, budget: Budget) -> list[int]:
    """The order polynomial at each of the targets."""
    values = [1] * len(targets)
    for part, times in summands(Instance.unconstrained(poset, 1)).items():
        reciprocity = Reciprocity(part.poset)
        known = _first_values(part.poset, min(targets[-1], reciprocity.last), budget)
        values = [
            value * reciprocity.value(known, m) ** times for m, value in zip(targets, values, strict=True)
        ]
    return values


def _first_values(poset: Poset, last: int, budget: Budget) -> list[int]:
    """The order polynomial of a connected poset at 0..last.

    The lattice of the poset itself gives them all in one run. Any other method is run for each.
    """
    values = [0, 1] + [0] * (last - 1)
    for target in range(last, 1, -1):
        problem = Instance.unconstrained(poset, target)
        if is_tree(problem):
            values[target] = count_tree(problem, budget)
            continue
        # The smaller targets are cheaper, so all that are left cost about target / 3 times as much as this.
        methods = list(_methods(problem, runs=target / 3))
        values[target] = cheapest(methods, budget)
        if isinstance(first := methods[0], Multichains) and first.problem is problem and first.values:
            values[: len(first.values)] = first.values
            break
    return values


def _surjections(problem: Instance, budget: Budget) -> int:
    target, simple = problem.target, problem.order is None and not problem.weights
    if target > problem.size:
        return 0
    if simple and target == problem.size and not problem.pairs:
        return _extensions(problem, budget)
    if problem.free:
        return _difference(problem, budget)
    if simple and (terms := omissions(problem, _MOST_OMISSIONS)) is not None:
        return sum(factor * _count(term, budget) for term, factor in terms.items())
    return cheapest(_methods(problem), budget)


def _difference(problem: Instance, budget: Budget) -> int:
    """The surjections without constraints, by inclusion and exclusion on the order polynomial."""
    values = _order_values(problem.poset, range((target := problem.target) + 1), budget)
    return sum((-1) ** (target - m) * math.comb(target, m) * value for m, value in enumerate(values))


def _extensions(problem: Instance, budget: Budget) -> int:
    """Linear extensions, without pairs. Those of a direct sum are the shuffles of those of its parts."""
    if not problem.unrestricted:
        return cheapest([Paths(problem.poset, tuple(narrowed(problem)))], budget)
    count, shuffles = 1, math.factorial(problem.size)
    for part, times in summands(replace(problem, surjective=False)).items():
        shuffles //= math.factorial(part.size) ** times
        count *= _connected_extensions(part, budget) ** times
    return count * shuffles


def _connected_extensions(part: Instance, budget: Budget) -> int:
    methods = Paths(part.poset), Paths(dual(part.poset))
    # A rooted tree has no core on one side, and there `Paths` is only a formula.
    if is_tree(part) and all(method.has_core for method in methods):
        budget.used("shuffles")
        return tree_extensions(part.poset)
    try:
        return cheapest(sorted(methods, key=lambda method: method.seconds), budget)
    except (MemoryError, Unsupported):
        # With few cycles in the Hasse diagram, the frontier stays small even for a long target.
        if len(part.poset.covers) - part.size + 1 > _FEW_CYCLES:
            raise
        return _difference(Instance.unconstrained(part.poset, part.size), budget)


def _connected(problem: Instance, budget: Budget) -> int:
    """A problem that is no direct sum, and not `surjective`."""
    if problem.free and problem.target == 1:
        return 1
    if problem.free and problem.target > problem.size:
        return _order_values(problem.poset, range(problem.target, problem.target + 1), budget)[0]
    # A long chain into a long chain has a quicker way, and a tree that is too large is declined below.
    seconds = tree_seconds(problem)
    if seconds < budget.seconds and (seconds < _QUICK_TREE or not chain_factors(problem.poset)):
        return count_tree(problem, budget)
    if (factors := factors_by_target(problem)) is not None:
        return math.prod(_count(factor, budget) for factor in factors)
    return cheapest(_methods(problem), budget)


def _methods(problem: Instance, runs: float = 1) -> Iterator[Method]:
    """The methods that apply. `runs` is how many such counts the transfer would need."""
    if problem.pairs or problem.order is not None or (problem.surjective and problem.weights):
        yield Transfer(problem)
        if problem.order is None and not (problem.weights or problem.surjective):
            yield from filter(None, [mirrored_cube(problem)])
        return
    axes = chain_factors(problem.poset) if problem.target > 1 and not problem.surjective else []
    # The maps are the down-sets of poset x C_(target-1). Its longest chain factor leaves the least lattice.
    if axes and max(len(axis.layers) for axis in axes) >= problem.target:
        yield along(longest_axis(axes), problem)
    else:
        yield Multichains(problem)
    # In a box, no frontier is smaller than a layer.
    box = bool(axes) and axes[-1].base.size == 1
    if not (box and problem.unrestricted):
        yield Transfer(problem, handicap=max(runs, _PRODUCT_HANDICAP if axes else 1))
    if problem.free and not problem.surjective and problem.target > 1:
        if base := without_cube(problem, axes):
            yield Cube(base)
        if not box:
            yield from _branches(problem)


def _branches(problem: Instance) -> Iterator[Method]:
    """The method for the largest factor that is a tree, if the rest leaves a layer that can be surveyed."""
    products = [(tree, base) for tree, base in factorisations(problem.poset) if len(tree.covers) < tree.size]
    if products:
        tree, base = max(products, key=lambda factors: factors[0].size)
        if base.size * (problem.target - 1) <= MOST_CLOSED:
            yield Branches(tree, base, problem.target)
