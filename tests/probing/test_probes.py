import itertools
import math
import random
from dataclasses import replace

from oracle import random_poset, random_problem

from homcheck.builders import constructions, named
from homcheck.debugging.random_problems.formulas import Formulas, tabulated
from homcheck.model import Problem
from homcheck.model.terms import Compare, Sum, Value, ValueAt
from homcheck.probing.probes import log_estimate, sample_maps, some_maps
from homcheck.probing.propagation import Propagator


def problems():
    for seed in range(300):
        rng, problem = random.Random(seed), random_problem(seed, most_points=4)
        if seed % 2:
            problem = replace(problem, order=random_poset(rng, problem.target))
        if seed % 3 and problem.size and problem.target:
            problem = replace(problem, formulas=(Formulas(problem, rng).formula(),))
        yield problem, [list(xi) for xi in itertools.product(*problem.allowed) if problem.accepts(xi)]


def test_no_map_is_lost_and_none_is_invented():
    for problem, maps in problems():
        domains, rng = Propagator(problem).start(), random.Random(0)
        assert all(domains[x] >> value & 1 for xi in maps for x, value in enumerate(xi))
        assert all(xi in maps for xi, _ in sample_maps(problem, rng, 5))
        found = some_maps(problem, rng, 2)
        assert all(xi in maps for xi in found)
        assert bool(found) == bool(maps)


def test_the_estimate_is_near_for_a_target_that_is_no_chain():
    problem = replace(Problem.unconstrained(named.antichain(20)), order=named.SMALL["V"])
    assert math.isclose(log_estimate(problem), 20 * math.log(3))
    fence = replace(problem, poset=named.fence(6), domains=problem.domains[:6])
    count = sum(map(fence.accepts, itertools.product(*fence.allowed)))
    assert abs(log_estimate(fence) - math.log(count)) < 0.5


def test_rare_maps_are_found():
    n = 5
    values = range(1, n + 1)
    grid = Problem.unconstrained(constructions.product([named.chain(n)] * 2), n)
    laws = [
        Compare(
            "=",
            (
                ValueAt(tabulated(lambda v, k=k: (v - 1) * n + k, values), (Value(i * n + j),)),
                ValueAt(tabulated(lambda v, i=i: i * n + v - 1, values), (Value(j * n + k),)),
            ),
        )
        for i, j, k in itertools.product(range(n), repeat=3)
    ]
    total = Compare("=", (Sum((1,) * n * n, tuple(map(Value, range(n * n)))), 31))
    for formulas in laws, [total]:
        assert len(some_maps(replace(grid, formulas=tuple(formulas)), random.Random(0), 3)) == 3
