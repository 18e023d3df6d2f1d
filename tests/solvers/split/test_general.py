"""`split` on any target and formulas: each route on its own, against the definition or against `cp`."""

import math
import subprocess
import sys
from bisect import bisect_left
from dataclasses import replace
from functools import cache

import psutil
import pytest
from random_logic import accepted, by_weight, random_general, random_sparse, random_weights

from homcheck.model import Budget, Pair
from homcheck.model.declines import TooSlow
from homcheck.notation import parse_problem
from homcheck.solvers.cp import original
from homcheck.solvers.split import engine
from homcheck.solvers.split.general import choice
from homcheck.solvers.split.general.bits import as_bits
from homcheck.solvers.split.general.sums import by_sums
from homcheck.solvers.split.search import counting, runs
from homcheck.solvers.split.search.network import Network

T_NORM = ["associative", "commutative", "xi(i,top) = i"]
CLOSURE = ["x <= xi(x), xi(xi(x)) = xi(x) for x in points"]


@cache
def known():
    """Problems with weights, and their tables."""
    small = [(p := random_general(seed), random_weights(seed, p)) for seed in range(250)]
    sparse = (random_sparse(seed, lambda p: engine.count(p, Budget())) for seed in range(12))
    larger = [(problem, random_weights(0, problem)) for problem in sparse]
    return [
        *((problem, weights, by_weight(accepted(problem), weights)) for problem, weights in small),
        *((problem, weights, original.weighted(problem, weights, Budget())) for problem, weights in larger),
    ]


def searching(problem, weights=(), budget=None):
    """The search alone. This file has imported `runs`, so `finished` goes straight to the kernel."""
    budget = budget or Budget()
    network = Network(problem, budget)
    if network.impossible or (problem.surjective and problem.target > problem.size):
        return None
    return choice._Counter(budget, None, choice._order(problem))._search(network, weights)


def test_the_engine_counts_and_weighs():
    assert sum(bool(table) for _, _, table in known()) > 150
    for problem, weights, table in known():
        assert engine.weighted(problem, weights, Budget()) == table
        assert engine.count(problem, Budget()) == sum(table.values())


def test_the_reductions_without_a_search_before_them(monkeypatch):
    monkeypatch.setattr(counting, "INTERPRETED_STEPS", 0)
    monkeypatch.setattr(choice, "is_tight", lambda network: False)
    for problem, weights, table in known()[:150]:
        assert engine.weighted(problem, weights, Budget()) == table


@pytest.mark.parametrize("remembers", [True, False])
@pytest.mark.parametrize("cores", [1, 3])
def test_the_compiled_search(remembers, cores, monkeypatch):
    monkeypatch.setattr(runs, "SLICE", 256)
    monkeypatch.setattr(runs, "LEAST_BRANCHES", 8)
    monkeypatch.setattr(runs, "SHARES", 3)
    budget = Budget(memory=psutil.Process().memory_info().rss + (200 << 20), cores=lambda: cores)
    for problem, weights, table in known()[cores // 2 :: 2]:
        if found := searching(problem, weights, budget):
            found.remembers = remembers
            assert found.finished() == table


@pytest.mark.parametrize("values", [63, 64, 65])
def test_domains_on_both_sides_of_a_word(values):
    found = searching(parse_problem("C3", values, ["xi(1) + xi(3) != 2 * xi(2)"]))
    progressions = sum(values - 2 * step for step in range((values + 1) // 2))
    assert (found.compilable, found.finished()) == (
        values <= 64,
        {0: math.comb(values + 2, 3) - progressions},
    )


@pytest.mark.parametrize("points", [63, 64, 65, 129])
def test_counts_on_both_sides_of_a_word(points):
    problem = parse_problem(f"A{points}", 2, ["any(xi(x) = 2 for x in points)"])
    assert searching(problem).finished() == {0: 2**points - 1}
    table = searching(problem, [(0, 0, 1)] * points).finished()
    assert table == {k: math.comb(points, k) for k in range(1, points + 1)}


def test_sums_are_compiled_up_to_their_bound_and_stay_in_python_past_it():
    def search(factor):
        return searching(parse_problem("A3", 3, [f"{factor} * xi(1) + xi(2) < {factor - 1} * xi(3) + 4"]))

    first_too_large = bisect_left(range(2**62), True, lo=2, key=lambda factor: not search(factor).compilable)
    assert first_too_large > 2**54
    for factor in first_too_large - 1, first_too_large, 2**63:
        found = search(factor)
        assert found.compilable == (factor < first_too_large)
        assert found.finished() == {0: len(accepted(found.problem))}


@pytest.mark.parametrize(
    ("target", "width"),
    [
        ("V", 2),
        ("dual(V)", 2),
        ("A2", 2),
        ("B3", 3),
        ("V x C3", 4),
        ("A3 ++ C1", 3),
        ("M3", 0),
        ("N5", 0),
        ("A3", 0),
    ],
)
def test_targets_that_pairs_of_bits_describe(target, width):
    problem = parse_problem("B2", target)
    found = as_bits(problem, choice._order(problem), ())
    assert (found.problem.size if found else 0) == 4 * width
    assert not found or engine.count(found.problem, Budget()) == len(accepted(problem))


def test_bits_carry_equal_points_and_weights_that_add_up():
    problem = parse_problem("B2", "V x C2")
    problem = replace(problem, pairs=(Pair(1, 2, (0, *(1 << v for v in range(1, 7)))),))
    order, levels = choice._order(problem), problem.order.levels
    for weights in [(0, *levels)] * 4, [(0, *(2 - level for level in levels))] * 4:
        found = as_bits(problem, order, weights)
        table = engine.weighted(found.problem, found.weights, Budget())
        assert {found.offset + w: maps for w, maps in table.items()} == by_weight(accepted(problem), weights)
    assert as_bits(problem, order, [(0, *(level**2 for level in levels))] * 4) is None


@pytest.mark.parametrize(
    "where",
    [
        "sum(xi(x) for x in points) = 15",
        "count(xi(x) = 2 for x in points) >= 3 or sum(xi(x) for x in points) < 11",
        "abs(sum(xi(x) for x in points) - 16) = 3",
        "xi(1,1,2) * xi(1,2,1) = xi(2,1,1) + 1",
    ],
)
def test_formulas_that_see_only_sums_need_no_search(where):
    problem = parse_problem("B3", 3, [where])
    rest = replace(problem, formulas=())
    table = by_sums(Network(problem, Budget()), (), lambda weights: engine.weighted(rest, weights, Budget()))
    assert table == {0: len(accepted(problem))}


@pytest.mark.parametrize(
    ("poset", "target", "where", "maps"),
    [
        ("C8^2", 8, T_NORM, 2386),  # OEIS A030453
        ("B5", "B5", CLOSURE, 1385552),  # OEIS A102896
        ("B5", "B5", [], 7581**5),
        ("C2", "Weak(6)", [], 31711),  # OEIS A007767
    ],
)
def test_published_counts(poset, target, where, maps):
    assert engine.count(parse_problem(poset, target, where).anonymous(), Budget()) == maps


def test_a_long_search_is_declined_and_a_shorter_one_foretold():
    with pytest.raises(TooSlow):
        searching(parse_problem("C8^2", 8, ["associative"]), budget=Budget(seconds=0.05)).finished()
    forecasts = []
    budget = Budget(cores=lambda: 2, forecast=forecasts.append)
    assert searching(parse_problem("C6^2", 6, ["associative"]), budget=budget).finished() == {0: 42640}
    assert max(forecasts) > 0 == forecasts[-1]


def test_a_full_memo_is_no_count():
    found = searching(parse_problem("B5", "B5", CLOSURE))
    compiled = runs.Runs(found.layout, found.tables, found.words, 200_000)
    with pytest.raises(MemoryError, match="components"):
        compiled.remembering(found._orders, Budget(), math.inf)


def test_small_problems_do_not_import_numba():
    script = f"""
import sys
from homcheck.model import Budget
from homcheck.notation import parse_problem
from homcheck.solvers.split.engine import count
for case in ("C6^2", 6, {T_NORM}), ("B3", "B3", {CLOSURE}), ("V^3", "V", []), ("B3", "M3", []):
    count(parse_problem(*case), Budget())
sys.exit("numba" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-P", "-c", script]).returncode == 0
