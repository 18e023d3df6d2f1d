import random

import pytest
from lattice_trials import AMPLE, budget, connected_posets, seeds
from oracle import random_poset

from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import times
from homcheck.solvers.lattice.transfer.method import Transfer
from homcheck.solvers.lattice.zeta.branches import Branches


@pytest.mark.usefixtures("low_thresholds")
def test_trees_as_factors():
    trees = [p for n in (2, 3, 4, 5) for p in connected_posets(n) if len(p.covers) == n - 1]
    for seed in seeds(60):
        rng = random.Random(seed)
        tree, base, target = rng.choice(trees), random_poset(rng, rng.randint(1, 4)), rng.randint(2, 3)
        expected = Transfer(Instance.unconstrained(times(tree, base), target)).plain(AMPLE)
        assert Branches(tree, base, target).compiled(AMPLE, budget(seed)) == expected, seed
