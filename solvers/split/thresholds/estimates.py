"""Estimates of counts. They choose among methods and orders, and never enter a count."""

import math
from collections.abc import Sequence

from homcheck.model import Poset
from homcheck.solvers.split.hasse import ascending, layers
from homcheck.solvers.split.thresholds.formula import Formula, decided_by, of_down_sets

_MOST_VARIABLES = 900  # so that a float holds the estimate


def models(formula: Formula, variables: Sequence[int], effort: int = 30) -> float:
    """About how many assignments of some variables extend to a model.

    Branch on all at once, merge equal remainders, and thin these out evenly to about `effort`.
    """
    variables = variables[:_MOST_VARIABLES]
    fixes = decided_by(formula, variables)
    # For each set of variables that is still undecided, the number of branches that leave it.
    population = {(1 << len(variables)) - 1: 1.0}
    for place, variable in enumerate(variables):
        sides = ~fixes[2 * variable], ~fixes[2 * variable + 1]
        for rest in [rest for rest in population if rest >> place & 1]:
            weight = population.pop(rest)
            for side in sides:
                population[rest & side] = population.get(rest & side, 0) + weight
        if len(population) > 2 * effort:
            population = _thinned(population, effort, phase=place * 0.618 % 1)
    return sum(population.values())


def _thinned(population: dict[int, float], size: int, phase: float) -> dict[int, float]:
    """Keep a remainder with a chance that grows with its likely share, and weight it by the inverse."""
    least = min(map(int.bit_count, population))
    shares = [weight * 1.25 ** min(rest.bit_count() - least, 60) for rest, weight in population.items()]
    unit = sum(shares) / size
    kept = {}
    for (rest, weight), share in zip(population.items(), shares, strict=True):
        chance = min(share / unit, 1)
        phase += chance
        if phase >= 1:
            phase -= 1
            kept[rest] = weight / chance
    return kept


def down_set_moves(poset: Poset) -> float:
    """About how many covers the lattice of down-sets has; 0 if no level is wide enough to be worth a look."""
    width = max(map(len, layers(poset)), default=0)
    if width < 8:
        return 0
    sets = models(of_down_sets(poset), ascending(poset), effort=10)
    return max(sets * math.log2(sets), width * 2.0 ** min(width, 900)) / 2
