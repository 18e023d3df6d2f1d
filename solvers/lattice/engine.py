"""The `lattice` engine: a formula becomes weights, and the `scheduler` counts what has none."""

from collections.abc import Sequence

from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.reductions.formulas import Linear, linear
from homcheck.solvers.lattice.reductions.weights import distribution
from homcheck.solvers.lattice.scheduler import Scheduler


def count(problem: Problem, budget: Budget) -> int:
    if not problem.formulas:
        return Scheduler(budget).count(Instance.of(problem))
    formula = _linear(problem)
    table = distribution(Instance.of(problem), formula.weights, Scheduler(budget).count)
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
    return distribution(Instance.of(problem), weights, Scheduler(budget).count)


def order_values(poset: Poset, budget: Budget) -> list[int]:
    return Scheduler(budget).order_values(poset, range(poset.size + 1))
