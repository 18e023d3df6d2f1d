"""The methods that use symmetry, against a search that uses none."""

import itertools
import random

import numpy as np
import pytest
from oracle import random_poset

from homcheck.builders.constructions import ordinal_sum, product
from homcheck.builders.named import antichain, boolean, chain, crown, fence
from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.model.poset import induced
from homcheck.solvers.split import engine
from homcheck.solvers.split.components import spanning_trees
from homcheck.solvers.split.hasse import adjacent, ascending, down_sets
from homcheck.solvers.split.memory import Memory
from homcheck.solvers.split.race import race
from homcheck.solvers.split.symmetry import intervals, intervals_arrays, intervals_kernel, separator
from homcheck.solvers.split.symmetry.automorphisms import Symmetries
from homcheck.solvers.split.symmetry.orbits_kernel import MEMBERS, Orbits
from homcheck.solvers.split.thresholds.branching import Interpreted
from homcheck.solvers.split.thresholds.formula import of_down_sets

BUDGET = Budget()
VEE = ordinal_sum([chain(1), antichain(2)])


def shuffled(poset, rng):
    return Poset(range(poset.size), induced(poset, rng.sample(range(poset.size), poset.size)).covers)


def products(factor, seeds):
    """Connected posets W x factor, numbered at random."""
    for seed in seeds:
        rng = random.Random(seed)
        base = random_poset(rng, rng.randint(1, 7))
        if seed % 4 == 0:
            base = product([rng.choice([chain(2), chain(3), VEE])] * 2)
        if len(spanning_trees(adjacent(base))[0]) == 1:
            yield rng, shuffled(product([base, factor]), rng)


def plainly(poset, weights=None):
    return Interpreted(of_down_sets(poset), weights).run(10**9)


def by_intervals(poset, shifts=None, budget=BUDGET):
    return race([intervals.by_intervals(poset, shifts, budget, Memory(budget))], 60)


def by_separator(poset, budget=BUDGET):
    return race([separator.by_separator(poset, budget, Memory(budget))], 60)


def test_groups_and_dualities_against_all_permutations():
    for seed in range(120):
        rng = random.Random(seed)
        poset = random_poset(rng, rng.randint(1, 6))
        colours = [rng.random() < 0.15 for _ in range(poset.size)]
        covers = set(poset.covers)
        fitting = [p for p in itertools.permutations(range(poset.size)) if [colours[x] for x in p] == colours]
        symmetries = Symmetries(poset, colours)
        expected = {bytes(p) for p in fitting if {(p[a], p[b]) for a, b in covers} == covers}
        assert sorted(symmetries.group(range(poset.size))) == sorted(expected)
        assert symmetries.has_duality() == any({(p[b], p[a]) for a, b in covers} == covers for p in fitting)


def test_a_huge_group_gives_way_to_a_subgroup():
    group = Symmetries(antichain(30), [0] * 30).group(range(30))
    assert 1 < len(group) <= 1500
    assert {group[-1].translate(other.ljust(256)) for other in group} == set(group)


@pytest.mark.parametrize(
    ("poset", "orbits", "sets"),
    [
        (boolean(5), 210, 7581),
        (product([chain(40), chain(2)]), 861, 861),
        (chain(64), 65, 65),
        (chain(128), 129, 129),
    ],
)
def test_orbits_of_down_sets(poset, orbits, sets):  # A003182 and A000372
    poset = induced(poset, ascending(poset))
    search = Orbits.of(down_sets(poset), Symmetries(poset, [0] * poset.size).group(range(poset.size)), 999)
    rows = np.concatenate([search.take(100) for _ in range(10)])
    assert (len(rows), rows[:, MEMBERS].sum()) == (orbits, sets)


def test_separators(monkeypatch):
    monkeypatch.setattr(separator, "FEWEST_SYMMETRIES", 1)
    for factor in chain(3), VEE:
        for rng, poset in products(factor, range(40)):
            expected = plainly(poset)
            assert by_separator(poset) == expected
            with monkeypatch.context() as patch:  # any set of points will do
                some = [point for point in ascending(poset) if rng.random() < 0.3] or [0]
                patch.setattr(separator, "separator_of", lambda _, some=some: some)
                assert by_separator(poset) == expected


def test_a_separator_of_two_words_on_several_threads(monkeypatch):
    monkeypatch.setattr(separator, "SHARED_AFTER", 0)
    monkeypatch.setattr(separator, "FEWEST_SYMMETRIES", 1)
    cores = itertools.cycle([2, 3, 1])
    budget = Budget(cores=lambda: next(cores))
    assert by_separator(product([chain(3)] * 4), budget) == 17792748  # A056937
    poset = product([chain(3), crown(2), chain(17)])
    monkeypatch.setattr(separator, "separator_of", lambda p: [x for x in ascending(p) if p.labels[x][0] == 2])
    assert by_separator(poset, budget) == engine.count(Problem.unconstrained(poset, 2), BUDGET)


def test_a_separator_has_no_more_points_than_two_words_hold():
    assert len(separator.separator_of(product([boolean(7), chain(3)]))) == 128
    assert separator.separator_of(product([ordinal_sum([boolean(7), chain(1)]), chain(3)])) == []


@pytest.mark.parametrize("delay", [0, 99])
def test_intervals(delay, monkeypatch):
    monkeypatch.setattr(intervals, "COMPILED_DELAY", delay)
    for _, poset in products(boolean(2), range(60)):
        assert by_intervals(poset) == plainly(poset)
    cores = itertools.cycle([2, 3, 1])
    cube = shuffled(boolean(7), random.Random(0))
    assert by_intervals(cube, budget=Budget(cores=lambda: next(cores))) == 2414682040998  # A000372
    for length in 32, 33, 64:  # the last bit of a word
        poset = shuffled(product([chain(length), boolean(2)]), random.Random(length))
        assert by_intervals(poset) == (length + 1) * (length + 2) ** 2 * (length + 3) // 12  # MacMahon


def test_weighted_intervals():
    for seed in range(30):
        rng = random.Random(seed)
        base = rng.choice([fence(4), crown(3), boolean(3), VEE])
        sides = [rng.choice([(0, 40), (0, 40), (0, 40), (80, 0)]) for _ in range(base.size)]
        poset = product([Poset(range(base.size), base.covers), boolean(2)])
        shifts = [sides[label[0]] for label in poset.labels]
        poset = Poset(range(poset.size), poset.covers)
        assert by_intervals(poset, shifts) == plainly(poset, [shift for both in shifts for shift in both])


def test_intervals_decline_what_is_no_such_product():
    cube = boolean(4)
    for covers in cube.covers[1:], cube.covers[:-1]:
        with pytest.raises(Unsupported):
            by_intervals(Poset(range(16), covers))
    with pytest.raises(Unsupported):
        by_intervals(Poset(range(16), cube.covers), [(0, 8)] + [(0, 16)] * 15)
    with pytest.raises(Unsupported):
        by_intervals(shuffled(product([chain(65), boolean(2)]), random.Random(0)))


@pytest.mark.parametrize(("module", "delay"), [(intervals_arrays, 99), (intervals_kernel, 0)])
def test_intervals_decline_just_past_the_bound_on_their_words(module, delay, monkeypatch):
    monkeypatch.setattr(intervals, "COMPILED_DELAY", delay)
    cube = Poset(range(64), boolean(6).covers)
    monkeypatch.setattr(module, "MOST_DOWN_SETS", 168)
    assert by_intervals(cube) == 7828354
    monkeypatch.setattr(module, "MOST_DOWN_SETS", 167)
    with pytest.raises(Unsupported):
        by_intervals(cube)


def test_the_largest_terms_of_the_compiled_sum():
    terms, most, lowers = 1000, intervals_kernel.MOST_DOWN_SETS, intervals_kernel.Lowers.empty
    listed, sums = lowers(terms), np.zeros(2, np.int64)
    listed.below[:terms] = most - 1
    rule = intervals_kernel.Rule(np.zeros(0, np.int64), 1, -1)
    intervals_kernel._sums(rule, listed, terms, np.array([most - 1]), sums, lowers(99), lowers(99))
    assert int(sums[0]) + (int(sums[1]) << 32) == terms * 2 * (most - 1) * most
