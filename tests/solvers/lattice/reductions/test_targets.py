import math
import random
from collections import Counter
from dataclasses import replace

import pytest
from lattice_trials import budget, seeds
from oracle import random_poset
from random_logic import accepted

from homcheck.model import Poset, Problem
from homcheck.notation import parse_poset
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.reductions.targets import factors_by_target
from homcheck.solvers.lattice.scheduler import Scheduler


@pytest.mark.usefixtures("low_thresholds")
def test_products_and_distributive_lattices_as_targets():
    texts = ["C3", "B2", "B3", "V x C2", "C2 x C3", "H(N, C2)", "H(V, C2)", "B2 ++ C1", "Partitions(3)", "V"]
    reduced = Counter()
    for seed in seeds(150):
        rng, order = random.Random(seed), parse_poset(text := texts[seed % len(texts)])
        number = rng.sample(range(order.size), order.size)
        order = Poset(range(order.size), tuple((number[a], number[b]) for a, b in order.covers))
        problem = replace(Problem.unconstrained(random_poset(rng, 4), order.size), order=order)
        for x in rng.sample(range(4), rng.randint(0, 2)):
            some = rng.choice([order.below, order.above, [1 << a | 1 for a in number]])
            problem = problem.restricted(x, rng.choice(some) << 1)
        if (factors := factors_by_target(Instance.of(problem))) is not None:
            assert math.prod(Scheduler(budget()).count(f) for f in factors) == len(accepted(problem)), seed
            reduced[text] += 1
    assert set(reduced) == set(texts[:-2])
