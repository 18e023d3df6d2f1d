"""Order polynomials and linear extensions, against the definitions."""

import itertools
import math
import random
from contextlib import suppress
from dataclasses import replace

import pytest
from oracle import brute_force, pair, random_poset

from homcheck.builders.constructions import direct_sum, ordinal_sum
from homcheck.builders.named import antichain, boolean, chain, crown, fence
from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.solvers.split import engine
from homcheck.solvers.split import race as racing
from homcheck.solvers.split.hasse import extension_bits
from homcheck.solvers.split.machine import memo
from homcheck.solvers.split.memory import Memory
from homcheck.solvers.split.race import race
from homcheck.solvers.split.surjections import extensions, polynomial

BUDGET = Budget()


def bijections(poset):
    return replace(Problem.unconstrained(poset, poset.size), surjective=True)


def random_tree(rng, size):
    return Poset(range(size), tuple((x, rng.randrange(x))[:: rng.choice([1, -1])] for x in range(1, size)))


def test_order_values_against_brute_force():
    for seed in range(150):
        rng = random.Random(seed)
        poset = random_poset(rng, rng.randint(0, 5))
        expected = [brute_force(Problem.unconstrained(poset, m)) for m in range(poset.size + 1)]
        assert engine.order_values(poset, BUDGET) == expected
        tree = random_tree(rng, rng.randint(1, 11))
        assert race([polynomial.of_tree(tree)], 9) == race([polynomial.by_descents(tree, BUDGET)], 9)


@pytest.mark.parametrize(
    "poset",
    [boolean(5), fence(90), crown(9), direct_sum([chain(70), fence(9)]), ordinal_sum([antichain(20)] * 2)],
)
def test_order_values_of_larger_posets(poset):
    values = engine.order_values(poset, BUDGET)
    assert values[:4] == [engine.count(Problem.unconstrained(poset, m), BUDGET) for m in range(4)]
    leading = sum((-1) ** k * math.comb(poset.size, k) * value for k, value in enumerate(reversed(values)))
    assert leading == engine.count(bijections(poset), BUDGET)


def test_bijections_with_constraints():
    counted = 0
    for seed in range(500):
        rng = random.Random(seed)
        size = rng.randint(2, 6)
        problem = bijections(random_poset(rng, size))
        mirror = pair(0, 1, size, lambda a, b, size=size: a + b == size + 1).rows
        rules = [int.__lt__, int.__ne__, int.__ge__, int.__eq__, lambda a, b: abs(a - b) == 1]
        rules += [lambda a, b, rng=rng: rng.random() < 0.7] * 2
        pairs = [pair(*rng.sample(range(size), 2), size, rng.choice(rules)) for _ in range(rng.randint(0, 3))]
        if seed % 3 == 0:
            points = rng.sample(range(size), size) + [0] * (seed % 2)
            links = zip(points[::2], points[1::2], strict=False)
            pairs = [pairs[0]._replace(first=a, second=b, rows=mirror) for a, b in links if a != b and pairs]
        if seed % 4 == 0:
            problem = problem.restricted(0, rng.getrandbits(size + 1))
        problem = replace(problem, pairs=tuple(pairs))
        expected = sum(map(problem.accepts, itertools.permutations(range(1, size + 1))))
        assert engine.count(problem, BUDGET) == expected, seed
        assert race([extensions.in_turn(problem, BUDGET)], 9) == expected, seed
        with suppress(Unsupported):
            assert race([extensions.from_both_ends(problem, BUDGET)], 9) == expected, seed
            counted += expected > 0
    assert counted > 20


def by_components(poset, budget=BUDGET):
    return race([extensions.by_components(poset, budget, Memory(budget))], 60)


def test_methods_for_extensions_agree():
    for seed in range(150):
        rng = random.Random(seed)
        poset, tree = random_poset(rng, rng.randint(1, 10)), random_tree(rng, rng.randint(1, 25))
        expected = race([extensions.in_turn(bijections(poset), BUDGET)], 9)
        assert by_components(poset) == engine.count(bijections(poset), BUDGET) == expected
        assert expected < 1 << extension_bits(poset)
        assert by_components(tree) == race([extensions.of_tree(tree)], 9)


@pytest.mark.parametrize("size", [20, 21, 34, 35, 64, 65, 68, 69, 128])
def test_extensions_that_fill_their_limbs(size):
    """For disjoint chains the bound on the limbs is the count itself."""
    assert by_components(antichain(size)) == math.factorial(size)
    assert by_components(direct_sum([chain(size // 2)] * 2)) == math.comb(size // 2 * 2, size // 2)


def test_extensions_on_several_threads(monkeypatch):
    monkeypatch.setattr(racing, "SHARED_AFTER", 0)
    monkeypatch.setattr(memo, "FIRST_STRIDE", 500)
    cores = itertools.cycle([2, 5, 1, 3])
    assert by_components(boolean(5), Budget(cores=lambda: next(cores))) == 14807804035657359360  # A046873
