import random

import pytest
from lattice_trials import AMPLE, budget, seeds

from homcheck.model import Poset
from homcheck.solvers.lattice.extensions.paths import Paths
from homcheck.solvers.lattice.extensions.trees import tree_extensions


@pytest.mark.usefixtures("low_thresholds")
def test_random_trees_against_the_paths():
    for seed in seeds(20):
        rng = random.Random(seed)
        tree = Poset(range(14), tuple((x, rng.randrange(x))[:: rng.choice([1, -1])] for x in range(1, 14)))
        assert tree_extensions(tree) == Paths(tree).compiled(AMPLE, budget(seed)), seed
