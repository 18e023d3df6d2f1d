"""The engine as a whole, against brute force, product formulas and published values."""

import itertools
import math
import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import psutil
import pytest
from oracle import all_posets, brute_force, pair, random_poset, random_problem

from homcheck.builders.constructions import direct_sum, ordinal_sum, product
from homcheck.builders.named import antichain, boolean, chain, crown, fence, non_crossing
from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.solvers.split import engine, portfolio


def count(problem, **limits):
    return engine.count(problem, Budget(**limits))


def maps(poset, target=3):
    return count(Problem.unconstrained(poset, target))


def box(*sides):
    return product([chain(side) for side in sides])


def macmahon(a, b, c):
    return math.prod(Fraction(i + j + c + 1, i + j + 1) for i in range(a) for j in range(b))


def fibonacci(n):
    a, b = 0, 1
    for _ in range(n):
        a, b = b, a + b
    return a


def constrained(poset, target, rule, links):
    number = {label: place for place, label in enumerate(poset.labels)}
    rows = pair(0, 1, target, rule)
    pairs = [rows._replace(first=number[a], second=number[b]) for a, b in links if a != b]
    return replace(Problem.unconstrained(poset, target), pairs=tuple(pairs))


def test_random_problems():
    for seed in range(2500):
        problem = random_problem(seed)
        assert count(problem) == brute_force(problem), seed


def test_random_problems_without_the_small_case_paths(monkeypatch):
    monkeypatch.setattr(portfolio, "SMALL_VARIABLES", -1)
    monkeypatch.setattr(portfolio, "SMALL_ENTRIES", 0)
    monkeypatch.setattr(portfolio, "SMALL_ENTRIES_PER_POINT", 0)
    for seed in range(600):
        problem = random_problem(seed)
        assert count(problem) == brute_force(problem), seed


@pytest.mark.parametrize("surjective", [False, True])
def test_all_small_posets(surjective):
    for poset, target in itertools.product([p for n in range(5) for p in all_posets(n)], range(6)):
        problem = replace(Problem.unconstrained(poset, target), surjective=surjective)
        assert count(problem) == brute_force(problem)


def test_bijections_with_domains():
    rng = random.Random(1)
    for _ in range(150):
        size = rng.randint(1, 5)
        domains = tuple((rng.getrandbits(size) | rng.getrandbits(size)) << 1 for _ in range(size))
        problem = Problem(random_poset(rng, size), size, domains, (), True)
        assert count(problem) == brute_force(problem)


@pytest.mark.parametrize("sides", [(2, 2, 9999), (3, 3, 200), (5, 6, 7), (8, 8, 6), (30, 30, 2), (3, 400, 4)])
def test_plane_partitions(sides):
    a, b, c = sides
    assert maps(box(a, b), c + 1) == macmahon(a, b, c)


def test_large_target_with_comparisons():
    strict = constrained(chain(4), 500, int.__lt__, [(1, 2), (2, 3), (3, 4)])
    assert count(strict) == math.comb(500, 4)


def test_long_posets():
    assert maps(chain(100_000)) == math.comb(100_002, 2)
    assert maps(antichain(100_000)) == 3**100_000
    assert maps(fence(30_000), 2) == fibonacci(30_002)
    assert maps(crown(3000), 2) == fibonacci(5999) + fibonacci(6001)
    star = Poset(range(30_001), tuple((0, leaf) for leaf in range(1, 30_001)))
    assert maps(star) == 3**30_000 + 2**30_000 + 1


def test_sums():
    assert maps(direct_sum([box(3, 3), fence(4), box(2, 5), chain(1)])) == 175 * 31 * macmahon(2, 5, 2) * 3
    assert maps(ordinal_sum([antichain(130), antichain(70)]), 2) == 2**130 + 2**70 - 1


def test_published_values():
    cube = Problem.unconstrained(box(3, 3, 3))
    assert count(cube) == 211250  # a Campo 2021, as are the next two
    assert count(replace(cube, surjective=True)) == 208313
    for value in 1, 2, 3:
        cube = cube.restricted(cube.poset.labels.index((value,) * 3), 1 << value)
    assert count(cube) == 116211
    assert maps(boolean(5)) == 7828354  # A000372
    assert count(replace(Problem.unconstrained(boolean(4), 16), surjective=True)) == 1680384  # A046873


def test_bijections_of_wide_but_sparse_posets():
    assert count(replace(Problem.unconstrained(antichain(70), 70), surjective=True)) == math.factorial(70)


def test_self_dual_maps():
    cube = boolean(7)
    links = [(x, tuple(3 - c for c in x)) for x in cube.labels]
    assert count(constrained(cube, 2, lambda a, b: a + b == 3, links)) == 1422564  # A001206


def test_symmetric_plane_partitions():
    n, c = 8, 9
    square = box(n, n)
    problem = constrained(square, c + 1, int.__eq__, [(x, x[::-1]) for x in square.labels])
    diagonal = math.prod(Fraction(2 * i + c - 1, 2 * i - 1) for i in range(1, n + 1))
    rest = math.prod(
        Fraction(i + j + c - 1, i + j - 1) for i, j in itertools.combinations(range(1, n + 1), 2)
    )
    assert count(problem) == diagonal * rest  # Andrews 1978


def test_a_table_that_is_no_set_of_implications_on_a_wide_poset():
    cube = box(4, 4, 4)
    link = [((1, 2, 4), (4, 2, 1))]
    unequal, equal = (count(constrained(cube, 3, rule, link)) for rule in (int.__ne__, int.__eq__))
    assert unequal + equal == maps(cube)


def test_declines_what_would_take_too_long():
    with pytest.raises(TooSlow):
        count(Problem.unconstrained(box(12, 12, 12)), seconds=0.05)
    with pytest.raises(TooSlow):
        count(Problem.unconstrained(non_crossing(7), 2), seconds=1)
    with pytest.raises(TooSlow):
        count(replace(Problem.unconstrained(boolean(8), 256), surjective=True), seconds=0.05)
    with pytest.raises(TooSlow):
        count(Problem.unconstrained(chain(5000), 10_000), seconds=1)


def test_declines_to_load_a_kernel_that_would_not_fit():
    with pytest.raises(TooLarge) as refusal:
        count(Problem.unconstrained(box(5, 5, 5)), memory=1 << 20)
    assert refusal.value.bytes > 100 << 20


def test_declines_what_outgrows_the_memory():
    resident = psutil.Process().memory_info().rss
    with pytest.raises(TooLarge):
        count(Problem.unconstrained(box(20, 20), 1000), memory=resident + (250 << 20))


def test_a_hopeless_problem_is_declined_with_its_distance():
    with pytest.raises(TooSlow) as refusal:
        count(Problem.unconstrained(boolean(8)))
    assert refusal.value.seconds > 1e8


def test_a_table_with_holes_between_mirrored_points():
    square = box(8, 8)
    links = [(x, (9 - x[0], 9 - x[1])) for x in square.labels]
    assert count(constrained(square, 4, int.__ne__, links)) == 1329283324  # elimination agrees


def test_pairs_that_the_race_gives_up_go_to_the_search_over_values(monkeypatch):
    def give_up(methods, seconds):
        raise Unsupported

    monkeypatch.setattr(portfolio, "race", give_up)
    links = itertools.combinations(box(2, 4).labels, 2)
    assert count(constrained(box(2, 4), 10, int.__ne__, links)) == 14 * math.comb(10, 8)  # Catalan


def test_ordinal_sums_with_wide_joints():
    width, inner = 600, 2**600 - 1
    layers = ordinal_sum([antichain(width)] * 2)
    assert maps(layers) == 3**width + inner * 2**width + 3**width - 2**width
    pinned = Problem.unconstrained(ordinal_sum([antichain(300)] * 2)).restricted(0, 1 << 2)
    assert count(pinned) == 2**299 * 2**300 + 3**299 - 2**299


def test_small_cases_import_no_arrays():
    script = """
import sys
from dataclasses import replace
from homcheck.model import Budget, Problem
from homcheck.builders.constructions import product
from homcheck.builders.named import chain, crown, fence
from homcheck.solvers.split.engine import count
cube = Problem.unconstrained(product([chain(3)] * 3))
for problem in cube, cube.restricted(13, 4), replace(cube, surjective=True):
    count(problem, Budget())
for poset in fence(500), crown(2000):
    count(Problem.unconstrained(poset), Budget())
print({"numpy", "numba"} & set(sys.modules))
count(Problem.unconstrained(product([chain(2)] * 6)), Budget())
print("numba" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["set()", "False"]
