"""Tables by weight, against the definition and published values."""

import itertools
import math
import random
from dataclasses import replace

import pytest
from oracle import all_maps, pair, random_problem
from random_logic import by_weight

from homcheck.builders.constructions import product
from homcheck.builders.named import antichain, boolean, chain
from homcheck.model import Budget, Problem, Unsupported
from homcheck.solvers.split import engine, portfolio, weights

BUDGET = Budget()


def by_rank(poset, target):
    return engine.weighted(Problem.unconstrained(poset, target), [[0, *range(target)]] * poset.size, BUDGET)


@pytest.mark.parametrize("small", [True, False])
def test_weights_against_brute_force(small, monkeypatch):
    if not small:
        monkeypatch.setattr(weights, "MOST_CASES", 1)
        monkeypatch.setattr(portfolio, "SMALL_VARIABLES", -1)
        monkeypatch.setattr(portfolio, "SMALL_ENTRIES", 0)
        monkeypatch.setattr(portfolio, "SMALL_ENTRIES_PER_POINT", 0)
        monkeypatch.setattr(portfolio, "WIDE_CUT", 2)
    for seed in range(400):
        problem, rng = random_problem(seed), random.Random(seed)
        table = [[rng.choice([0, 2, 2, 8]) for _ in range(problem.target + 1)] for _ in problem.domains]
        assert engine.weighted(problem, table, BUDGET) == by_weight(all_maps(problem), table), seed


@pytest.mark.parametrize("couples", [7, 8, 9, 16])
def test_a_coefficient_that_fills_its_digit(couples):
    """Equal points have opposite weights, so one entry is the whole count. 2^8 and 2^16 need another byte."""
    equal = tuple(pair(2 * k, 2 * k + 1, 2, int.__eq__) for k in range(couples))
    problem = replace(Problem.unconstrained(antichain(2 * couples), 2), pairs=equal)
    assert engine.weighted(problem, [[0, 0, 1], [0, 1, 0]] * couples, BUDGET) == {couples: 2**couples}


def test_a_table_too_long_to_hold_is_declined():
    with pytest.raises(Unsupported, match="entries"):
        engine.weighted(Problem.unconstrained(chain(9), 2), [[0, 0, 10**k] for k in range(9)], BUDGET)


def test_plane_partitions_by_volume():
    table, q = by_rank(product([chain(5)] * 3), 2), 3
    cells = list(itertools.product(range(5), repeat=2))
    at_q = math.prod(q ** (i + j + 6) - 1 for i, j in cells) // math.prod(
        q ** (i + j + 1) - 1 for i, j in cells
    )
    assert sum(maps * q**rank for rank, maps in table.items()) == at_q  # MacMahon


def test_monotone_boolean_functions_by_rank():
    assert by_rank(boolean(7), 2)[64] == 81203064840  # A341633
