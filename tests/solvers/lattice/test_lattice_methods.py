"""Each method on its own, since the engine would hide a wrong one behind a cheaper one."""

import math
import random
from dataclasses import replace

import pytest
from oracle import all_posets, brute_force, pair, random_poset, random_problem

from homcheck.builders.constructions import product
from homcheck.builders.named import chain
from homcheck.model import Budget, Poset, Problem
from homcheck.notation import parse_poset, parse_problem
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.cubes import intervals
from homcheck.solvers.lattice.cubes.cube import Cube, without_cube
from homcheck.solvers.lattice.engine import count
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import components, dual, times, times_chain
from homcheck.solvers.lattice.posets.factors import chain_factors, factorisations, longest_axis
from homcheck.solvers.lattice.posets.isomorphisms import isomorphisms
from homcheck.solvers.lattice.transfer.method import Transfer
from homcheck.solvers.lattice.zeta.multichains import Multichains, along

AMPLE = 1e6


def shuffled(poset, rng):
    number = rng.sample(range(poset.size), poset.size)
    covers = rng.sample([(number[x], number[y]) for x, y in poset.covers], len(poset.covers))
    return Poset(range(poset.size), tuple(covers))


def connected_posets(size):
    return [p for p in all_posets(size) if len(components(p)) == 1]


def both_counts(method):
    return {method.plain(AMPLE), method.compiled(AMPLE, Budget(seconds=AMPLE))}


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("C7", [7]),
        ("B4", [2, 2, 2, 2]),
        ("C4 x C3 x C5", [3, 4, 5]),
        ("Crown(2) x C3", [3]),
        ("N x C4 x V x C2", [2, 4]),
        ("dual(V) x C5", [5]),
        ("H(C2, C5)", []),
        ("Partitions(4)", []),
        ("C2 + C2", []),
        ("B3 ++ C1", []),
    ],
)
def test_chain_factors_are_found(text, lengths):
    for seed in range(10):
        axes = chain_factors(shuffled(parse_poset(text), random.Random(seed)))
        assert sorted(len(axis.layers) for axis in axes) == lengths


def test_an_axis_is_an_isomorphism_also_near_a_product():
    found = 0
    for seed in range(1500):
        rng = random.Random(seed)
        poset = product([random_poset(rng, rng.randint(1, 4)), chain(rng.randint(1, 3)), chain(2)])
        # Moving a cover leaves something that looks like a product from most of its points.
        covers = rng.sample(poset.covers, len(poset.covers) - seed % 2)
        covers += [sorted(rng.sample(poset.linear_extension, 2), key=poset.linear_extension.index)] * (
            seed % 2
        )
        poset = shuffled(Poset.generated(range(poset.size), map(tuple, covers)), rng)
        if axes := chain_factors(poset):
            base, layers = longest_axis(axes)
            points = [x for layer in layers for x in layer]
            assert sorted(points) == list(range(poset.size))
            assert {(points[x], points[y]) for x, y in times_chain(base, len(layers)).covers} == set(
                poset.covers
            )
            found += 1
    assert found > 300


def test_the_target_as_axis():
    for seed in range(500):
        problem = replace(random_problem(seed, most_target=6, most_points=5), pairs=())
        if problem.size and problem.target:
            assert both_counts(Multichains(Instance.of(problem))) == {brute_force(problem)}, seed


def test_a_chain_as_axis_with_pins_bounds_and_holes():
    for seed in range(300):
        rng = random.Random(seed)
        base, target = rng.choice(connected_posets(rng.randint(1, 3))), rng.randint(2, 4)
        poset = shuffled(product([base, chain(rng.randint(2, 7 // base.size))]), rng)
        problem = Problem.unconstrained(poset, target)
        for x in rng.sample(range(poset.size), rng.randint(0, 2)):
            problem = problem.restricted(x, rng.randint(1, 2**target - 1) << 1)
        assert both_counts(along(longest_axis(chain_factors(poset)), Instance.of(problem))) == {
            brute_force(problem)
        }, seed


def test_larger_products_with_domains_by_three_methods():
    for seed in range(25):
        rng = random.Random(seed)
        poset = shuffled(product([rng.choice(connected_posets(4)), chain(3), chain(2)]), rng)
        problem = Problem.unconstrained(poset, 4)
        for x in rng.sample(range(poset.size), 3):
            problem = problem.restricted(x, rng.choice([0b01010, 0b10010, 0b10110, 0b01100, 0b01110]))
        methods = (
            along(longest_axis(chain_factors(poset)), Instance.of(problem)),
            Multichains(Instance.of(problem)),
            Transfer(Instance.of(problem)),
        )
        assert len({method.compiled(60, Budget()) for method in methods}) == 1, seed


@pytest.mark.parametrize("target", [21, 31, 63, 64, 70])
def test_fields_that_cross_words(target):
    rng = random.Random(target)
    pairs = tuple(pair(x, y, target, lambda a, b: rng.random() < 0.1) for x, y in [(0, 1), (1, 2), (2, 0)])
    problem = replace(Problem.unconstrained(Poset(range(3), ((0, 1),)), target), pairs=pairs)
    assert both_counts(Transfer(Instance.of(problem))) == {brute_force(problem)}


def test_counts_on_both_sides_of_each_word_boundary():
    lower, fibonacci = 1, 2
    for size in range(1, 280):
        if size > 80 and size % 94 > 84:
            problem = parse_problem(f"Fence({size})", 2)
            assert Transfer(Instance.of(problem)).compiled(60, Budget()) == fibonacci
        lower, fibonacci = fibonacci, lower + fibonacci
    # One pin keeps these from being extrapolated; the counts run from 2^55 to past 2^128.
    for size in range(30, 72):
        problem = parse_problem(f"C{size + 1}", size + 1, ["xi(1) = 1"])
        assert both_counts(Multichains(Instance.of(problem))) == {math.comb(2 * size, size)}


@pytest.mark.parametrize("most_plain", [0, 38])
def test_the_cube_against_zeta_transforms(most_plain, monkeypatch):
    monkeypatch.setattr(intervals, "_MOST_PLAIN", most_plain)
    bases = [poset for size in (1, 2, 3) for poset in connected_posets(size)]
    for base in [*bases, *map(parse_poset, ["N", "Diamond", "C5", "Crown(2)"])]:
        by_layers = Multichains(Instance.unconstrained(product([base, chain(2), chain(2), chain(2)]), 3))
        assert Cube(base).compiled(60, Budget()) == by_layers.compiled(60, Budget())


@pytest.mark.parametrize("members", [38, 39, 50])
def test_the_cube_at_the_end_of_plain_words_and_past_64_bits(members):
    expected = count(parse_problem("B4", members), Budget())
    assert expected > 2**64 or members < 50
    assert Cube(chain(members - 1)).compiled(60, Budget()) == expected


def test_factorisations_are_isomorphisms_also_near_a_product():
    found = 0
    for seed in range(300):
        rng = random.Random(seed)
        poset = product([rng.choice(connected_posets(rng.randint(2, 4))) for _ in range(2)])
        covers = rng.sample(poset.covers, len(poset.covers) - seed % 2)
        poset = shuffled(Poset(range(poset.size), tuple(covers)), rng)
        for first, second in factorisations(poset):
            assert first.size * second.size == poset.size
            assert isomorphisms(times(first, second), poset)
            found += 1
    assert found > 250


@pytest.mark.parametrize(
    ("text", "target", "size"),
    [("B3", 3, 1), ("B5", 2, 2), ("B4 x V", 6, 15), ("B3", 2, None), ("C3^4", 3, None)],
)
def test_the_target_counts_toward_the_cube(text, target, size):
    problem = parse_problem(text, target)
    base = without_cube(Instance.of(problem), chain_factors(problem.poset))
    assert (base and base.size) == size


@pytest.mark.parametrize(("text", "keeping", "reversing"), [("B4", 24, 24), ("V", 2, 0), ("Crown(3)", 6, 6)])
def test_symmetries(text, keeping, reversing):
    poset = parse_poset(text)
    assert (len(isomorphisms(poset, poset)), len(isomorphisms(poset, dual(poset)))) == (keeping, reversing)


def test_each_method_stops_at_its_allowance():
    problem = parse_problem("C4^3")
    for method in Multichains(Instance.of(problem)), Transfer(Instance.of(problem)), Cube(parse_poset("B4")):
        with pytest.raises(Costly):
            method.plain(1e-3)
        with pytest.raises(Costly):
            method.compiled(1e-4, Budget())
