import random
from dataclasses import replace

import pytest
from lattice_trials import AMPLE, both_counts, budget, seeds
from oracle import brute_force, pair, random_poset

from homcheck.model import Budget, Poset, Problem
from homcheck.notation import parse_poset
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.reductions.domains import narrowed
from homcheck.solvers.lattice.transfer.method import Transfer


@pytest.mark.usefixtures("low_thresholds")
def test_the_transfer_with_a_search_for_orders(monkeypatch):
    monkeypatch.setattr(tuning, "PART_STATES", 32)
    monkeypatch.setattr(tuning, "TELLING", 4)
    monkeypatch.setattr(tuning, "STATE_SECONDS", 1e-5)
    monkeypatch.setattr(tuning, "POLISH_SECONDS", 0)
    for seed in seeds(12):
        problem = Problem.unconstrained(random_poset(random.Random(seed), 14), 3)
        problem = replace(problem, pairs=(pair(0, 1, 3, lambda a, b: a + b == 4),) * (seed % 2))
        if all(narrowed(instance := Instance.of(problem))):
            assert Transfer(instance).compiled(AMPLE, budget(seed)) == Transfer(instance).plain(AMPLE), seed


@pytest.mark.parametrize("target", [21, 31, 63, 64, 70])
def test_fields_that_cross_words(target):
    rng = random.Random(target)
    pairs = tuple(pair(x, y, target, lambda a, b: rng.random() < 0.1) for x, y in [(0, 1), (1, 2), (2, 0)])
    problem = replace(Problem.unconstrained(Poset(range(3), ((0, 1),)), target), pairs=pairs)
    assert both_counts(Transfer(Instance.of(problem))) == {brute_force(problem)}


def test_counts_on_both_sides_of_each_word_boundary():
    fibonacci = [1, 2]
    while len(fibonacci) < 280:
        fibonacci.append(fibonacci[-2] + fibonacci[-1])
    for boundary in 2**64, 2**128, 2**192:
        first = next(size for size, number in enumerate(fibonacci) if number >= boundary)
        for size in range(first - 3, first + 3):
            problem = Instance.unconstrained(parse_poset(f"Fence({size})"), 2)
            assert Transfer(problem).compiled(60, Budget()) == fibonacci[size]
