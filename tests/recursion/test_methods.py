"""The table of methods: each alone, the paper's table by its own theorem, and a route that replays."""

import json
from collections import Counter

import pytest
from oracle import brute_force, random_problem

from homcheck.adapters.registry import BUILT_IN, find_engine
from homcheck.model import Budget, Unsupported
from homcheck.notation import parse_problem
from homcheck.recursion import arrays, peeling
from homcheck.recursion.engine import coefficients, count
from homcheck.recursion.methods import METHODS

NAMES = tuple(method.name for method in METHODS)
THE_PAPERS_TABLE = {
    (): [10, 175, 211250],
    ("surjective",): [1, 118, 208313],
    ("xi(i,…,i) = i",): [1, 64, 116211],
}


def counted(problem, method=""):
    used = set()
    return count(problem, Budget(method=method, used=used.add)), used


def test_the_registry_lists_the_table():
    assert find_engine("recursion", BUILT_IN).methods == NAMES


@pytest.mark.parametrize("method", NAMES)
def test_each_method_alone_against_brute_force(method):
    tally = Counter()
    for seed in range(300):
        problem = random_problem(seed, most_points=6, most_target=5)
        try:
            maps, used = counted(problem, method)
        except Unsupported:
            continue
        assert maps == brute_force(problem), seed
        tally.update(used)
    assert tally.keys() == {method} and tally[method] > 100


@pytest.mark.parametrize("method", NAMES)
def test_each_method_gives_a_table_of_coefficients(method):
    used = set()
    table = coefficients(parse_problem("C2 x C2").poset, 0b1010, Budget(method=method, used=used.add))
    assert (table, used) == ({0: 6, 0b10: 8, 0b1010: 6}, {method})


@pytest.mark.parametrize(("where", "expected"), THE_PAPERS_TABLE.items(), ids=str)
def test_the_papers_table_by_theorem_2_and_nothing_else(where, expected, monkeypatch):
    monkeypatch.delattr(arrays, "top_coefficients")
    monkeypatch.delattr(peeling, "count")
    found = [counted(parse_problem(f"C3^{k}", 3, where), "theorem") for k in (1, 2, 3)]
    assert found == [(maps, {"theorem"}) for maps in expected]


def test_the_bundled_table_of_the_paper_by_the_flag(homcheck):
    flags = "--engines", "recursion", "--quorum", "1", "--method", "recursion=theorem", "--json", "-"
    ran = homcheck("run", "--tag", "paper", "-k", "rules", *flags)
    cases = json.loads(ran.out)["cases"]
    assert [int(case["count"]) for case in cases] == [n for row in THE_PAPERS_TABLE.values() for n in row]
    assert (ran.code, [case["engines"][0]["methods"] for case in cases]) == (0, [["theorem"]] * 9)


def test_a_method_that_does_not_apply_declines_and_no_other_steps_in():
    problem = parse_problem("C3", 5, ["xi(2) != 3"])
    assert counted(problem) == (26, {"peeling"})
    with pytest.raises(Unsupported, match="none of the methods"):
        counted(problem, "theorem")


@pytest.mark.parametrize(
    ("poset", "method"), [("C3^3", "theorem"), ("C5^3", "arrays"), ("Partitions(5)", "peeling")]
)
def test_the_route_is_the_same_on_every_machine(poset, method):
    assert counted(parse_problem(poset))[1] == {method}
