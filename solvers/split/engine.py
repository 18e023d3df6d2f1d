"""The `split` engine: take the problem apart, and count each component by the method that suits it."""

from functools import partial

from homcheck.model import Budget, Poset, Problem
from homcheck.solvers.split.general import choice as general
from homcheck.solvers.split.portfolio import all_maps
from homcheck.solvers.split.surjections import inclusion_exclusion, polynomial
from homcheck.solvers.split.weights import Shifts, Tally, Weights, by_weight


def count(problem: Problem, budget: Budget) -> int:
    """The number of maps of any problem."""
    if not problem.basic:
        return general.count(problem, budget, partial(_tally, budget=budget))
    return _basic(problem, None, budget)


def weighted(problem: Problem, weights: Weights, budget: Budget) -> Tally | None:
    """The number of maps for each sum of weights[x][xi(x)] over all points x."""
    if not problem.basic:
        return general.weighted(problem, weights, budget, partial(_tally, budget=budget))
    return by_weight(problem, weights, partial(_basic, budget=budget))


def order_values(poset: Poset, budget: Budget) -> list[int]:
    """The numbers of maps into the chains of 0, 1, …, poset.size values."""
    return polynomial.order_values(poset, budget, partial(all_maps, shifts=None, budget=budget))


def _tally(problem: Problem, weights: Weights, budget: Budget) -> Tally:
    maps = partial(_basic, budget=budget)
    return by_weight(problem, weights, maps) if weights else {0: maps(problem, None)}


def _basic(problem: Problem, shifts: Shifts | None, budget: Budget) -> int:
    maps = partial(all_maps, shifts=shifts, budget=budget)
    if problem.surjective:
        return inclusion_exclusion.surjective(problem, shifts, maps, budget)
    if not shifts and problem.target > problem.size**2 and inclusion_exclusion.ignores_values(problem):
        return inclusion_exclusion.interpolated(problem, maps)
    return maps(problem)
