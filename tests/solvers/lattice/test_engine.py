"""The engine as a whole: against brute force, proven formulas and published counts."""

import itertools
import math
import os
import random
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from lattice_trials import budget, general_problem, seeds, shuffled
from oracle import all_posets, brute_force, pair, random_poset, random_problem
from random_logic import accepted, by_weight, random_weights

from homcheck.model import Budget, Problem
from homcheck.notation import parse_poset, parse_problem
from homcheck.solvers.lattice import engine, tuning
from homcheck.solvers.lattice.engine import count, order_values, weighted
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.methods import Shape
from homcheck.solvers.lattice.posets.diagram import MOST_CLOSED, times
from homcheck.solvers.lattice.scheduler import Scheduler


def counted(poset, target=3, *where):
    return count(parse_problem(poset, target, where), Budget())


def plane_partitions(a, b, c):
    """MacMahon's formula."""
    return math.prod(Fraction(i + j + c + 1, i + j + 1) for i, j in itertools.product(range(a), range(b)))


@pytest.mark.parametrize("surjective", [False, True])
def test_all_posets_up_to_five_points(both_paths, surjective):
    for size, target in itertools.product(range(6), range(5)):
        for poset in all_posets(size):
            problem = replace(Problem.unconstrained(poset, target), surjective=surjective)
            assert count(problem, Budget()) == brute_force(problem)


def test_random_problems(both_paths):
    for seed in range(1200):
        problem = random_problem(seed)
        assert count(problem, Budget()) == brute_force(problem), seed


@pytest.mark.usefixtures("low_thresholds")
def test_counts_and_weights_into_any_target(both_paths):
    for seed in seeds(300):
        problem = general_problem(seed)
        maps, weights = accepted(problem), random_weights(seed, problem)
        assert count(problem, budget(seed)) == len(maps), seed
        if not (problem.surjective and problem.size == problem.target):
            assert weighted(problem, weights, budget(seed)) == by_weight(maps, weights), seed


def test_surjections_without_inclusion_and_exclusion(both_paths, monkeypatch):
    monkeypatch.setattr(tuning, "MOST_OMISSIONS", 0)
    for seed in range(400):
        problem = replace(random_problem(seed), surjective=True)
        assert count(problem, Budget()) == brute_force(problem), seed


def test_strict_maps_with_other_constraints():
    for seed in range(400):
        problem = random_problem(seed, most_points=5, most_target=5)
        strict = tuple(pair(x, y, problem.target, lambda a, b: a < b) for x, y in problem.covers)
        for pairs in strict, strict + problem.pairs:
            changed = replace(problem, pairs=pairs)
            assert count(changed, Budget()) == brute_force(changed), seed
    assert counted("C2", 5, "strict", "xi(1) = xi(2)") == 0


@pytest.mark.usefixtures("low_thresholds")
def test_weights_that_merge_into_a_constant():
    first, second = (parse_poset(text) for text in ("C2 x C9", "A2"))
    pairs = tuple(pair(x, x + 18, 2, int.__eq__) for x in range(18))
    problem = replace(Problem.unconstrained(times(first, second), 2), pairs=pairs)
    weights = [[0, 0, 1]] * 18 + [[0, 1, 0]] * 18
    assert weighted(problem, weights, budget()) == {18: math.comb(11, 2)}


def test_order_values(both_paths):
    for poset in (poset for size in range(6) for poset in all_posets(size)):
        expected = [brute_force(Problem.unconstrained(poset, m)) for m in range(poset.size + 1)]
        assert order_values(poset, Budget()) == expected


def test_order_values_of_a_poset_whose_own_lattice_is_too_large():
    size = 64
    values = order_values(parse_poset(f"Fence({size})"), Budget())
    for target in (1, 2, 31, size):
        ways = [1] * target
        for _ in range(size - 1):
            ways = [sum(ways[: target - v]) for v in range(target)]
        assert values[target] == sum(ways)


def test_targets_past_the_size():
    for seed in range(40):
        problem = Problem.unconstrained(random_poset(random.Random(seed), 4), 5 + seed % 4)
        assert count(problem, Budget()) == brute_force(problem)
    assert counted("C3 x C4", 10_000) == plane_partitions(3, 4, 9_999)
    assert counted("C5000", 5000) == math.comb(9999, 5000)
    assert counted("A200 + C2", 50) == 50**200 * 1275


@pytest.mark.parametrize(("a", "b", "c"), [(12, 12, 2), (7, 7, 7), (2, 300, 9), (8, 8, 30), (4, 60, 40)])
def test_plane_partitions_across_the_word_sizes(a, b, c):
    assert counted(f"C{a} x C{b}", c + 1) == plane_partitions(a, b, c)


@pytest.mark.parametrize(
    ("poset", "target", "where", "expected"),
    [
        ("C3^3", 3, [], 211250),  # a Campo 2021, as the next two
        ("C3^3", 3, ["surjective"], 208313),
        ("C3^3", 3, ["xi(i,i,i) = i"], 116211),
        ("H(C2, C30)", 3, [], math.comb(61, 30)),
        ("B5", 3, [], 7828354),  # A000372, as the next
        ("B6", 3, [], 2414682040998),
        ("C3^3", 14, [], 855242362045150398),  # A056937
        ("B5", 32, ["surjective"], 14807804035657359360),  # A046873
        ("Tamari(6)", 2, [], 138832442543),  # A358562
        ("C9^3", 2, ["symmetric"], 3803648),  # A005157
        ("C9^2", 9, ["xi(i,i) = i"], 2**72),  # A053763
        ("C4 x C5", 15, ["strict"], plane_partitions(4, 5, 7)),
        ("B6", 2, ["xi(a,b,c,d,e,g) + xi(3-a,3-b,3-c,3-d,3-e,3-g) = 3"], 2646),  # A001206
        ("B8", 2, ["xi(a,b,c,d,e,g,h,i) + xi(3-a,3-b,3-c,3-d,3-e,3-g,3-h,3-i) = 3"], 229809982112),
        (  # A367432
            "C8^2",
            8,
            ["symmetric", "xi(1,1) = 1", "xi(8,8) = 8", "xi(i+1,j) - xi(i,j) <= 1"],
            28134464,
        ),
    ],
)
def test_published_counts(poset, target, where, expected):
    assert counted(poset, target, *where) == expected


def test_points_in_any_order():
    problem = Problem.unconstrained(shuffled(parse_poset("C4 x C4 x C5"), random.Random(0)))
    assert count(problem, Budget()) == counted("C2 x C4 x C4", 6)


def run_python(script, **environment):
    prelude = "import sys\nfrom homcheck.model import Budget\nfrom homcheck.notation import parse_problem\n"
    command = [sys.executable, "-c", prelude + script]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True)


def test_small_problems_import_neither_numpy_nor_numba():
    script = """
from homcheck.solvers.lattice.engine import count
for poset, *where in [["C3^3"], ["C3^3", "surjective", "xi(i,i,i) = i"], ["C3^2", "xi(1,2) != xi(2,1)"]]:
    count(parse_problem(poset, 3, where), Budget())
print([name for name in ("numpy", "numba") if name in sys.modules])
"""
    assert run_python(script).stdout == "[]\n"


def test_small_cubes_compile_nothing():
    script = """
from homcheck.solvers.lattice.engine import count
print(count(parse_problem("B6", 3), Budget()), "numba" in sys.modules)
"""
    assert run_python(script).stdout == "2414682040998 False\n"


def test_no_algorithm_of_the_model_is_used():
    shared = r"\.(generated|linear_extension|below|above|at_most|accepts|named)\b"
    shared += r"|value_of|poset\.levels|homcheck\.builders"
    for path in Path(engine.__file__).parent.rglob("*.py"):
        assert not re.search(shared, path.read_text(encoding="utf-8")), path.name


def test_a_tree_as_a_factor_is_passed_over_before_a_huge_layer_is_built():
    def offered(target):
        shape = Shape(Instance.unconstrained(parse_poset("V x H(C2, C10)"), target))
        return "branches" in dict(Scheduler(budget()).attempts(shape))

    # The other factor has 55 points.
    assert offered(1 + MOST_CLOSED // 55)
    assert not offered(2 + MOST_CLOSED // 55)
