import itertools
import random
from dataclasses import replace

import pytest
from lattice_trials import both_counts, budget, seeds
from oracle import pair, random_poset

from homcheck.model import Problem
from homcheck.solvers.lattice.engine import count
from homcheck.solvers.lattice.extensions.paths import Paths
from homcheck.solvers.lattice.extensions.trees import tree_extensions
from homcheck.solvers.lattice.posets.diagram import components, dual


def extensions(problem):
    return sum(map(problem.accepts, itertools.permutations(range(1, problem.size + 1))))


@pytest.mark.usefixtures("low_thresholds")
def test_linear_extensions_by_each_method():
    for seed in seeds(100):
        poset = random_poset(random.Random(seed), 1 + seed % 6)
        expected = extensions(Problem.unconstrained(poset, poset.size))
        for method in Paths(poset), Paths(dual(poset)), Paths(poset, (-1,) * poset.size):
            assert both_counts(method, seed) == {expected}, seed
        if len(poset.covers) == poset.size - 1 and len(components(poset)) == 1:
            assert tree_extensions(poset) == expected, seed


@pytest.mark.usefixtures("low_thresholds")
def test_linear_extensions_with_constraints(both_paths):
    rules = [int.__lt__, int.__ge__, int.__ne__, int.__eq__, lambda a, b: abs(a - b) == 1]
    for seed in seeds(100):
        rng, size = random.Random(seed), 2 + seed % 5
        pairs = tuple(pair(*rng.sample(range(size), 2), size, rng.choice(rules)) for _ in range(seed % 3))
        problem = replace(Problem.unconstrained(random_poset(rng, size), size), pairs=pairs, surjective=True)
        for x in rng.sample(range(size), rng.randint(0, 2)):
            problem = problem.restricted(x, rng.getrandbits(size + 1) | rng.getrandbits(size + 1))
        assert count(problem, budget(seed)) == extensions(problem), seed
