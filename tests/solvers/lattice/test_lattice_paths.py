"""Every path against brute force, with the thresholds so low that small problems reach all of them.

`LATTICE_ROUNDS=20 pytest tests/solvers/lattice` draws twenty times as many problems.
"""

import contextlib
import itertools
import math
import os
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from oracle import all_posets, pair, random_poset, random_problem
from random_logic import Terms, accepted, by_weight, random_general, random_weights

from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.model.terms import Compare, Sum, Value
from homcheck.notation import parse_poset, parse_problem
from homcheck.solvers.lattice import costs, engine, resources
from homcheck.solvers.lattice.cubes.mirror import mirrored_cube
from homcheck.solvers.lattice.extensions.paths import Paths
from homcheck.solvers.lattice.extensions.trees import tree_extensions
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import components, dual, times, times_chain
from homcheck.solvers.lattice.posets.down_sets import Decisions
from homcheck.solvers.lattice.posets.factors import chain_factors, longest_axis
from homcheck.solvers.lattice.posets.isomorphisms import isomorphisms
from homcheck.solvers.lattice.reductions.pairs import narrowed
from homcheck.solvers.lattice.reductions.targets import factors_by_target
from homcheck.solvers.lattice.reductions.weights import distribution
from homcheck.solvers.lattice.transfer import hashed_states as states
from homcheck.solvers.lattice.transfer import kernel as transfer_kernel
from homcheck.solvers.lattice.transfer import method as transfer
from homcheck.solvers.lattice.transfer.method import Transfer
from homcheck.solvers.lattice.transfer.network import Network
from homcheck.solvers.lattice.transfer.ordering import search
from homcheck.solvers.lattice.transfer.run import PlainStates, Run
from homcheck.solvers.lattice.transfer.schedule import Layout, Schedule, Step
from homcheck.solvers.lattice.zeta import kernel as zeta_kernel
from homcheck.solvers.lattice.zeta import limb_vectors as vectors
from homcheck.solvers.lattice.zeta import multichains
from homcheck.solvers.lattice.zeta.branches import Branches
from homcheck.solvers.lattice.zeta.multichains import Multichains, along

ROUNDS = int(os.environ.get("LATTICE_ROUNDS", "1"))
AMPLE = 1e6


def seeds(count):
    return range(count * ROUNDS)


def budget(seed=0):
    return Budget(seconds=AMPLE, cores=lambda: 3 if seed % 8 == 1 else 1)


@pytest.fixture(autouse=True)
def low_thresholds(monkeypatch):
    monkeypatch.setattr(resources, "_THREAD_SECONDS", 0)
    monkeypatch.setattr(states, "_PART", 2)
    monkeypatch.setattr(states, "_SLAB", 64)
    monkeypatch.setattr(zeta_kernel, "_PIECE", 8)
    monkeypatch.setattr(vectors, "_PIECE", 1)
    monkeypatch.setattr(vectors, "limb_bits", lambda size: 3)
    monkeypatch.setattr(multichains, "_WINDOW_WORDS", 16)


def connected(rng, size):
    return rng.choice([poset for poset in all_posets(size) if len(components(poset)) == 1])


def general_problem(seed):
    problem, rng = random_problem(seed, most_points=7), random.Random(-seed)
    return replace(problem, order=random_poset(rng, problem.target)) if seed % 3 == 0 else problem


def by_methods(method, problem, weights, seed):
    """The distributions by the plain and the compiled form of a method."""
    runs = lambda p: method(p).plain(AMPLE), lambda p: method(p).compiled(AMPLE, budget(seed))
    return [distribution(Instance.of(problem), weights, run) for run in runs]


@pytest.mark.parametrize("plain_seconds", [1.0, 0.0])
def test_counts_and_weights_into_any_target(plain_seconds, monkeypatch):
    monkeypatch.setattr(costs, "_PLAIN_SECONDS_AFTER_IMPORT", plain_seconds)
    for seed in seeds(300):
        problem = general_problem(seed)
        maps, weights = accepted(problem), random_weights(seed, problem)
        assert engine.count(problem, budget(seed)) == len(maps), seed
        if not (problem.surjective and problem.size == problem.target):
            assert engine.weighted(problem, weights, budget(seed)) == by_weight(maps, weights), seed


def test_the_transfer_in_any_order():
    for seed in seeds(200):
        problem = general_problem(seed)
        if not problem.size or not all(narrowed(Instance.of(problem))):
            continue
        order = random.Random(seed).sample(range(problem.size), problem.size)
        weights = random_weights(seed, problem) if seed % 2 else [[0] * 5] * problem.size
        for start in PlainStates, lambda layout, seed=seed: states.HashedStates(layout, budget(seed)):

            def count(instance, order=order, start=start):
                run = Run(Schedule(Network(instance), order), 1, 1)
                while (total := run.advance(start)[1]) is None:
                    pass
                return total

            found = distribution(Instance.of(problem), weights, count)
            assert found == by_weight(accepted(problem), weights), seed


def test_the_transfer_with_a_search_for_orders(monkeypatch):
    monkeypatch.setattr(states, "_PART", 32)
    monkeypatch.setattr(transfer, "_TELLING", 4)
    monkeypatch.setattr(transfer, "_STATE", 1e-5)
    monkeypatch.setattr(search, "_POLISH_SECONDS", 0)
    for seed in seeds(12):
        problem = Problem.unconstrained(random_poset(random.Random(seed), 14), 3)
        problem = replace(problem, pairs=(pair(0, 1, 3, lambda a, b: a + b == 4),) * (seed % 2))
        if all(narrowed(instance := Instance.of(problem))):
            assert Transfer(instance).compiled(AMPLE, budget(seed)) == Transfer(instance).plain(AMPLE), seed


def test_weights_on_multichains_along_either_axis():
    for seed in seeds(60):
        rng = random.Random(seed)
        base, target = connected(rng, rng.randint(1, 3)), rng.randint(2, 4)
        problem = Problem.unconstrained(times_chain(base, rng.randint(2, 6 // base.size)), target)
        for x in rng.sample(range(problem.size), rng.randint(0, 2)):
            problem = problem.restricted(x, rng.randint(1, 2**target - 1) << 1)
        weights = random_weights(seed, problem)
        expected = by_weight(accepted(problem), weights)
        for method in Multichains, lambda p: along(longest_axis(chain_factors(p.poset)), p):
            assert by_methods(method, problem, weights, seed) == [expected] * 2, seed


def test_compiled_multichains_on_larger_lattices():
    for seed in seeds(30):
        rng = random.Random(seed)
        problem = replace(Problem.unconstrained(random_poset(rng, 13), 4), surjective=seed % 3 == 0)
        method = Multichains(Instance.of(problem.restricted(0, rng.randint(1, 15) << 1)))
        assert method.compiled(AMPLE, budget(seed)) == method.plain(AMPLE), seed


def test_trees_as_factors():
    trees = [
        p for n in (2, 3, 4, 5) for p in all_posets(n) if len(p.covers) == n - 1 == n - len(components(p))
    ]
    for seed in seeds(60):
        rng = random.Random(seed)
        tree, base, target = rng.choice(trees), random_poset(rng, rng.randint(1, 4)), rng.randint(2, 3)
        expected = Transfer(Instance.unconstrained(times(tree, base), target)).plain(AMPLE)
        assert Branches(tree, base, target).compiled(AMPLE, budget(seed)) == expected, seed


def extensions(problem):
    return sum(map(problem.accepts, itertools.permutations(range(1, problem.size + 1))))


def test_linear_extensions_by_each_method():
    for seed in seeds(100):
        poset = random_poset(random.Random(seed), 1 + seed % 6)
        expected = extensions(Problem.unconstrained(poset, poset.size))
        for method in Paths(poset), Paths(dual(poset)), Paths(poset, (-1,) * poset.size):
            assert {method.plain(AMPLE), method.compiled(AMPLE, budget(seed))} == {expected}, seed
        if len(poset.covers) == poset.size - 1 and len(components(poset)) == 1:
            assert tree_extensions(poset) == expected, seed


@pytest.mark.parametrize("plain_seconds", [1.0, 0.0])
def test_linear_extensions_with_constraints(plain_seconds, monkeypatch):
    monkeypatch.setattr(costs, "_PLAIN_SECONDS_AFTER_IMPORT", plain_seconds)
    rules = [int.__lt__, int.__ge__, int.__ne__, int.__eq__, lambda a, b: abs(a - b) == 1]
    for seed in seeds(100):
        rng, size = random.Random(seed), 2 + seed % 5
        pairs = tuple(pair(*rng.sample(range(size), 2), size, rng.choice(rules)) for _ in range(seed % 3))
        problem = replace(Problem.unconstrained(random_poset(rng, size), size), pairs=pairs, surjective=True)
        for x in rng.sample(range(size), rng.randint(0, 2)):
            problem = problem.restricted(x, rng.getrandbits(size + 1) | rng.getrandbits(size + 1))
        assert engine.count(problem, budget(seed)) == extensions(problem), seed


def test_linear_extensions_of_trees_and_across_words():
    for seed in seeds(20):
        rng = random.Random(seed)
        tree = Poset(range(14), tuple((x, rng.randrange(x))[:: rng.choice([1, -1])] for x in range(1, 14)))
        assert tree_extensions(tree) == Paths(tree).compiled(AMPLE, budget(seed)), seed
    for n in 32, 33, 34, 66:  # cores of 62 to 130 points, and Catalan numbers of one to five primes
        assert Paths(parse_poset(f"C2 x C{n}")).compiled(AMPLE, budget()) == math.comb(2 * n, n) // (n + 1)


@pytest.mark.parametrize(
    ("text", "target"),
    [("B4", 2), ("B5", 2), ("B3", 3), ("B4", 3), ("B4 x C3", 2), ("B4", 5), ("B4 x N", 2), ("B4 x C4", 2)],
)
def test_the_mirrored_cube_against_the_transfer(text, target, monkeypatch):
    monkeypatch.setattr(states, "_PART", 1 << 13)
    poset, checked = parse_poset(text), 0
    stars = [
        s for s in isomorphisms(poset, dual(poset)) if all(s[s[x]] == x != s[x] for x in range(poset.size))
    ]
    for star in stars[:12]:
        pairs = tuple(pair(x, y, target, lambda a, b: a + b == target + 1) for x, y in enumerate(star))
        problem = replace(Instance.unconstrained(poset, target), pairs=pairs)
        if method := mirrored_cube(problem):
            assert method.compiled(AMPLE, budget()) == Transfer(problem).compiled(AMPLE, budget())
            checked += 1
        assert not mirrored_cube(replace(problem, pairs=tuple(p for p in pairs if 0 not in p.points)))
    assert checked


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
            assert math.prod(engine._count(f, budget()) for f in factors) == len(accepted(problem)), seed
            reduced[text] += 1
    assert set(reduced) == set(texts[:-2])


def test_formulas_on_one_sum():
    for seed in seeds(150):
        problem, rng = general_problem(seed), random.Random(seed)
        terms = [rng.choice([Value(x), Compare("=", (Value(x), 2))]) for x in range(problem.size)]
        total = Sum(tuple(rng.randint(-2, 3) for _ in terms), tuple(terms), rng.randint(-2, 2))
        formulas = tuple(
            Compare(rng.choice(["=", "!=", "<", "<="]), (total, rng.randint(0, 6))[:: rng.choice([1, -1])])
            for _ in range(1 + seed % 2)
        )
        problem = replace(problem, formulas=formulas)
        assert engine.count(problem, budget()) == len(accepted(problem)), seed


def test_every_kind_of_term_is_counted_or_declined():
    counted = 0
    for seed in seeds(300):
        problem = random_general(seed, most_points=3)
        formula = Compare(
            "<=", (Terms(random.Random(seed), min(1, problem.size), problem.target).term(3)[0], 1)
        )
        for drawn in problem, replace(problem, formulas=(formula,)):
            with contextlib.suppress(Unsupported):
                assert engine.count(drawn, budget()) == len(accepted(drawn)), seed
                counted += bool(drawn.formulas)
    assert counted > 150


def test_other_formulas_and_far_sums_are_declined():
    problem = parse_problem("C2^2", 3)
    product = Compare("=", (Compare("<", (Value(0), Value(1))), Value(2)))
    far = Compare("=", (Sum((1, 10**12), (Value(0), Value(1))), 5))
    for formulas in (product,), (far,), (Compare("=", (Value(0), 1)), Compare("=", (Value(1), 1))):
        with pytest.raises(Unsupported):
            engine.count(replace(problem, formulas=formulas), Budget())


@pytest.mark.parametrize("size", [255, 256, 257])
def test_full_limbs_on_lattices_around_a_power_of_two(size, monkeypatch):
    monkeypatch.undo()
    decisions = Decisions(parse_poset(f"C{size - 1}"))
    assert decisions.extend(math.inf, math.inf)
    lattice, everything = zeta_kernel.Lattice(decisions, budget()), bytearray([1]) * (size - 1)
    for width in vectors.limb_bits(size), vectors.FACTOR_BITS:
        first, second = (vectors.LimbVector(lattice, width, 0, budget()) for _ in range(2))
        for vector in first, second:
            vector._rows, vector._fresh = np.full((3, 1, size), 2**width - 1, np.uint64), False
        largest = 2 ** (3 * width) - 1
        if width == vectors.FACTOR_BITS:
            first, largest = first.times(second), largest**2
        first.zeta(everything, False)
        assert first.total(everything) == largest * math.comb(size + 1, 2)


def test_the_largest_small_node(monkeypatch):
    monkeypatch.undo()
    poset = parse_poset("A5 + C7 + C255")
    assert Multichains(Instance.unconstrained(poset, 3)).compiled(AMPLE, budget()) == 3**5 * 36 * math.comb(
        257, 2
    )


def test_states_with_one_hash_stay_apart():
    def mixed(word):
        for _ in range(2):
            word = (word ^ word >> 32) * transfer_kernel._MIX % 2**64
        return word

    # The second word cancels the hash of the first, and the counts carry into a further limb.
    keys, full = [(1, mixed(1)), (2, mixed(2)), (1, mixed(1))], 2**64 - 1
    hashed = states.HashedStates(Layout(1, 128, 0), budget())
    cells = np.array([(*key, full, full) for key in keys], np.uint64).T.copy()
    hashed._blocks = [transfer_kernel.Block(cells, 0, 3, 2)]
    hashed.advance(iter([Step(0b10, 0, 2**128 - 1, [], 0, (), 0, 0)]))
    assert hashed._bench._salt
    assert dict(hashed.counts()) == {1 + (mixed(1) << 64): 2**129 - 2, 2 + (mixed(2) << 64): 2**128 - 1}


def test_weights_that_merge_into_a_constant():
    first, second = (parse_poset(text) for text in ("C2 x C9", "A2"))
    pairs = tuple(pair(x, x + 18, 2, int.__eq__) for x in range(18))
    problem = replace(Problem.unconstrained(times(first, second), 2), pairs=pairs)
    weights = [[0, 0, 1]] * 18 + [[0, 1, 0]] * 18
    assert engine.weighted(problem, weights, budget()) == {18: math.comb(11, 2)}
