"""The `lattice` engine: simplify, take direct sums apart, and count each part in the cheapest way."""

import math

from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.solvers.lattice.costs import Method, cheapest
from homcheck.solvers.lattice.cube import Cube, without_cube
from homcheck.solvers.lattice.factors import chain_factors, longest_axis
from homcheck.solvers.lattice.multichains import Multichains, along
from homcheck.solvers.lattice.order_polynomial import Reciprocity
from homcheck.solvers.lattice.reductions import absorb_pairs, is_free, narrowed, omissions, summands
from homcheck.solvers.lattice.transfer import Transfer

_MOST_OMISSIONS = 32


def count(problem: Problem, budget: Budget) -> int:
    if not problem.basic:
        raise Unsupported("it takes no formulas, and only a chain as the target")
    if not problem.size:
        return int(not (problem.surjective and problem.target))
    if problem.pairs and all(problem.domains):
        problem = absorb_pairs(problem)
    if not all(narrowed(problem)):
        return 0
    if problem.surjective:
        return _surjections(problem, budget)
    return math.prod(_connected(part, budget) ** times for part, times in summands(problem).items())


def order_series(problem: Problem, budget: Budget) -> int:
    """The order polynomial of the poset at 0, 1, …, size, as the digits in a base that none reaches."""
    base, series = problem.size**problem.size + 1, 0
    for value in reversed(_order_values(problem.poset, range(problem.size + 1), budget)):
        series = series * base + value
    return series


def order_values(poset: Poset, budget: Budget) -> list[int]:
    return _order_values(poset, range(poset.size + 1), budget)


def _order_values(poset: Poset, targets: range, budget: Budget) -> list[int]:
    values = [1] * len(targets)
    for part, times in summands(Problem.unconstrained(poset, 1)).items():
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
        problem = Problem.unconstrained(poset, target)
        methods = _methods(problem, runs=target / 3)
        values[target] = cheapest(methods, budget)
        if isinstance(first := methods[0], Multichains) and first.problem is problem and first.values:
            values[: target + 1] = first.values
            break
    return values


def _surjections(problem: Problem, budget: Budget) -> int:
    target = problem.target
    if target > problem.size:
        return 0
    if is_free(problem):
        values = _order_values(problem.poset, range(target + 1), budget)
        return sum((-1) ** (target - m) * math.comb(target, m) * value for m, value in enumerate(values))
    if (terms := omissions(problem, _MOST_OMISSIONS)) is not None:
        return sum(weight * count(term, budget) for term, weight in terms.items())
    return cheapest(_methods(problem), budget)


def _connected(problem: Problem, budget: Budget) -> int:
    if problem.size == 1:
        return problem.domains[0].bit_count()
    if problem.target == 1 and not problem.pairs:
        return 1
    if problem.target > problem.size and is_free(problem):
        return _order_values(problem.poset, range(problem.target, problem.target + 1), budget)[0]
    return cheapest(_methods(problem), budget)


def _methods(problem: Problem, runs: float = 1) -> list[Method]:
    """The methods that apply. `runs` is how many such counts the transfer would need."""
    if problem.pairs:
        return [Transfer(problem)]
    axes = chain_factors(problem.poset) if problem.target > 1 and not problem.surjective else []
    # The maps are the down-sets of poset x C_(target-1). Its longest chain factor leaves the least lattice.
    if axes and max(len(axis.layers) for axis in axes) >= problem.target:
        multichains = along(longest_axis(axes), problem)
    else:
        multichains = Multichains(problem)
    methods: list[Method] = [multichains]
    # In a box, no frontier is smaller than a layer.
    if not (axes and axes[-1].base.size == 1 and is_free(problem)):
        methods.append(Transfer(problem, handicap=max(runs, 16 if axes else 1)))
    if is_free(problem) and (base := without_cube(problem, axes)):
        methods.append(Cube(base))
    return methods
