"""The method on its own, since the engine would hide a wrong one behind a cheaper one."""

import math
import random
from dataclasses import replace

import pytest
from lattice_trials import AMPLE, both_counts, budget, connected_posets, seeds, shuffled
from oracle import brute_force, random_poset, random_problem
from random_logic import accepted, by_weight, random_weights

from homcheck.builders.constructions import product
from homcheck.builders.named import chain
from homcheck.model import Budget, Problem
from homcheck.notation import parse_problem
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import times_chain
from homcheck.solvers.lattice.posets.factors import chain_factors, longest_axis
from homcheck.solvers.lattice.reductions.weights import distribution
from homcheck.solvers.lattice.transfer.method import Transfer
from homcheck.solvers.lattice.zeta.multichains import Multichains, along


def test_the_target_as_axis():
    for seed in range(500):
        problem = replace(random_problem(seed, most_target=6, most_points=5), pairs=())
        if problem.size and problem.target:
            assert both_counts(Multichains(Instance.of(problem))) == {brute_force(problem)}, seed


def test_a_chain_as_axis_with_pins_bounds_and_holes():
    for seed in range(300):
        rng = random.Random(seed)
        base, target = rng.choice(connected_posets(rng.randint(1, 3))), rng.randint(2, 4)
        poset = shuffled(product([base, chain(rng.randint(2, 7 // base.size))]), rng)
        problem = Problem.unconstrained(poset, target)
        for x in rng.sample(range(poset.size), rng.randint(0, 2)):
            problem = problem.restricted(x, rng.randint(1, 2**target - 1) << 1)
        assert both_counts(along(longest_axis(chain_factors(poset)), Instance.of(problem))) == {
            brute_force(problem)
        }, seed


def test_larger_products_with_domains_by_three_methods():
    for seed in range(25):
        rng = random.Random(seed)
        poset = shuffled(product([rng.choice(connected_posets(4)), chain(3), chain(2)]), rng)
        problem = Problem.unconstrained(poset, 4)
        for x in rng.sample(range(poset.size), 3):
            problem = problem.restricted(x, rng.choice([0b01010, 0b10010, 0b10110, 0b01100, 0b01110]))
        methods = (
            along(longest_axis(chain_factors(poset)), Instance.of(problem)),
            Multichains(Instance.of(problem)),
            Transfer(Instance.of(problem)),
        )
        assert len({method.compiled(60, Budget()) for method in methods}) == 1, seed


def by_methods(method, problem, weights, seed):
    """The distributions by the plain and the compiled form of a method."""
    runs = lambda p: method(p).plain(AMPLE), lambda p: method(p).compiled(AMPLE, budget(seed))
    return [distribution(Instance.of(problem), weights, run) for run in runs]


@pytest.mark.usefixtures("low_thresholds")
def test_weights_on_multichains_along_either_axis():
    for seed in seeds(60):
        rng = random.Random(seed)
        base, target = rng.choice(connected_posets(rng.randint(1, 3))), rng.randint(2, 4)
        problem = Problem.unconstrained(times_chain(base, rng.randint(2, 6 // base.size)), target)
        for x in rng.sample(range(problem.size), rng.randint(0, 2)):
            problem = problem.restricted(x, rng.randint(1, 2**target - 1) << 1)
        weights = random_weights(seed, problem)
        expected = by_weight(accepted(problem), weights)
        for method in Multichains, lambda p: along(longest_axis(chain_factors(p.poset)), p):
            assert by_methods(method, problem, weights, seed) == [expected] * 2, seed


@pytest.mark.usefixtures("low_thresholds")
def test_compiled_multichains_on_larger_lattices():
    for seed in seeds(30):
        rng = random.Random(seed)
        problem = replace(Problem.unconstrained(random_poset(rng, 13), 4), surjective=seed % 3 == 0)
        method = Multichains(Instance.of(problem.restricted(0, rng.randint(1, 15) << 1)))
        assert method.compiled(AMPLE, budget(seed)) == method.plain(AMPLE), seed


def test_counts_on_both_sides_of_each_word_boundary():
    # One pin keeps these from being extrapolated; the counts run from 2^55 to past 2^128.
    for size in range(30, 72):
        problem = parse_problem(f"C{size + 1}", size + 1, ["xi(1) = 1"])
        assert both_counts(Multichains(Instance.of(problem))) == {math.comb(2 * size, size)}
