import random

import pytest
from lattice_trials import budget, general_problem, seeds
from random_logic import accepted, by_weight, random_weights

from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.reductions.domains import narrowed
from homcheck.solvers.lattice.reductions.weights import distribution
from homcheck.solvers.lattice.transfer import hashed_states
from homcheck.solvers.lattice.transfer.network import Network
from homcheck.solvers.lattice.transfer.run import PlainStates, Run
from homcheck.solvers.lattice.transfer.schedule import Schedule


@pytest.mark.usefixtures("low_thresholds")
def test_the_transfer_in_any_order():
    for seed in seeds(200):
        problem = general_problem(seed)
        if not problem.size or not all(narrowed(Instance.of(problem))):
            continue
        order = random.Random(seed).sample(range(problem.size), problem.size)
        weights = random_weights(seed, problem) if seed % 2 else [[0] * 5] * problem.size
        for start in PlainStates, lambda layout, seed=seed: hashed_states.HashedStates(layout, budget(seed)):

            def counted(instance, order=order, start=start):
                run = Run(Schedule(Network(instance), order), 1, 1)
                while (total := run.advance(start)[1]) is None:
                    pass
                return total

            found = distribution(Instance.of(problem), weights, counted)
            assert found == by_weight(accepted(problem), weights), seed
