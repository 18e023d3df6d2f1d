"""Tables by weight, order polynomials and linear extensions, against the definitions."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import pytest
from oracle import all_maps, brute_force, pair, random_poset, random_problem

from homcheck.builders.constructions import direct_sum, ordinal_sum, product
from homcheck.builders.named import antichain, boolean, chain, crown, fence
from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.solvers.split import engine, portfolio, weights
from homcheck.solvers.split import race as racing
from homcheck.solvers.split.hasse import extension_bits
from homcheck.solvers.split.machine import memo
from homcheck.solvers.split.memory import Memory
from homcheck.solvers.split.race import race
from homcheck.solvers.split.surjections import extensions, polynomial

BUDGET = Budget()


def by_rank(poset, target):
    return engine.weighted(Problem.unconstrained(poset, target), [[0, *range(target)]] * poset.size, BUDGET)


def bijections(poset):
    return replace(Problem.unconstrained(poset, poset.size), surjective=True)


def random_tree(rng, size):
    return Poset(range(size), tuple((x, rng.randrange(x))[:: rng.choice([1, -1])] for x in range(1, size)))


@pytest.mark.parametrize("small", [True, False])
def test_weights_against_brute_force(small, monkeypatch, seeds=range(400)):
    if not small:
        monkeypatch.setattr(weights, "MOST_CASES", 1)
        monkeypatch.setattr(portfolio, "SMALL_VARIABLES", -1)
        monkeypatch.setattr(portfolio, "SMALL_ENTRIES", 0.5)
        monkeypatch.setattr(portfolio, "SMALL_ENTRIES_PER_POINT", 0)
        monkeypatch.setattr(portfolio, "WIDE_CUT", 2)
    for seed in seeds:
        problem, rng = random_problem(seed), random.Random(seed)
        table = [[rng.choice([0, 2, 2, 8]) for _ in range(problem.target + 1)] for _ in problem.domains]
        sums = (sum(row[value] for row, value in zip(table, xi, strict=True)) for xi in all_maps(problem))
        assert engine.weighted(problem, table, BUDGET) == Counter(sums), seed


def test_a_coefficient_that_fills_its_digit():
    # The count is 2^8 or 2^16, the first that needs another byte, and one weight has nearly all of it.
    for size in 8, 16:
        table = [[0, 0, int(point < 6)] for point in range(size)]
        found = engine.weighted(Problem.unconstrained(antichain(size), 2), table, BUDGET)
        assert found == {k: math.comb(6, k) << size - 6 for k in range(7)}


def test_a_table_too_long_to_hold_is_declined():
    with pytest.raises(Unsupported, match="entries"):
        engine.weighted(Problem.unconstrained(chain(9), 2), [[0, 0, 10**k] for k in range(9)], BUDGET)


def test_plane_partitions_by_volume():
    table, q = by_rank(product([chain(5)] * 3), 2), 3
    cells = list(itertools.product(range(5), repeat=2))
    at_q = math.prod(q ** (i + j + 6) - 1 for i, j in cells) // math.prod(
        q ** (i + j + 1) - 1 for i, j in cells
    )
    assert sum(maps * q**rank for rank, maps in table.items()) == at_q  # MacMahon


def test_monotone_boolean_functions_by_rank():
    assert by_rank(boolean(7), 2)[64] == 81203064840  # A341633


def test_order_values_against_brute_force(seeds=range(150)):
    for seed in seeds:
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


def test_bijections_with_constraints(seeds=range(500)):
    counted = 0
    for seed in seeds:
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
        try:
            assert race([extensions.from_both_ends(problem, BUDGET)], 9) == expected, seed
            counted += expected > 0
        except Unsupported:
            pass
    assert counted > 20


def by_components(poset, budget=BUDGET):
    return race([extensions.by_components(poset, budget, Memory(budget))], 60)


def test_methods_for_extensions_agree(seeds=range(150)):
    for seed in seeds:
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
