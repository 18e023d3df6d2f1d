"""Inputs and budgets for the tests of `lattice`.

`LATTICE_ROUNDS=20 pytest tests/solvers/lattice` draws twenty times as many problems in most of them.
"""

import os
import random
from dataclasses import replace

from oracle import all_posets, random_poset, random_problem

from homcheck.model import Budget, Poset
from homcheck.solvers.lattice.posets.diagram import components

ROUNDS = int(os.environ.get("LATTICE_ROUNDS", "1"))


AMPLE = 1e6


def seeds(count):
    return range(count * ROUNDS)


def budget(seed=0):
    """Ample, and for some seeds with several threads."""
    return Budget(seconds=AMPLE, cores=lambda: 3 if seed % 8 == 1 else 1)


def shuffled(poset, rng):
    number = rng.sample(range(poset.size), poset.size)
    covers = rng.sample([(number[x], number[y]) for x, y in poset.covers], len(poset.covers))
    return Poset(range(poset.size), tuple(covers))


def connected_posets(size):
    return [p for p in all_posets(size) if len(components(p)) == 1]


def general_problem(seed):
    """A third of them have a target that is no chain."""
    problem, rng = random_problem(seed, most_points=7), random.Random(-seed)
    return replace(problem, order=random_poset(rng, problem.target)) if seed % 3 == 0 else problem


def both_counts(method, seed=0):
    return {method.plain(AMPLE), method.compiled(AMPLE, budget(seed))}
