"""The scripts are too slow for the tests. This checks that what they name in the project is still there."""

import importlib
import itertools
from pathlib import Path

import pytest

from homcheck.debugging.replay import stated
from homcheck.notation import parse_problem

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def scripts(monkeypatch):
    for folder in "tools", "benchmarks":
        monkeypatch.syspath_prepend(ROOT / folder)


@pytest.mark.parametrize(
    "name",
    [
        "cliffs",
        "compare",
        "confirmation",
        "reach",
        "rivals",
        "scaling",
        "small_counts",
        "mutate",
        "recursion_costs",
    ],
)
def test_a_script_can_be_imported(name):
    assert getattr(importlib.import_module(name), name).help


def test_the_mutated_code_and_its_tests_exist():
    scope = importlib.import_module("mutation.scope")
    assert scope.source_files()
    assert scope.test_files()


def test_a_path_that_has_moved_stops_the_mutation_tool(monkeypatch):
    scope = importlib.import_module("mutation.scope")
    monkeypatch.setattr(scope, "SOURCES", [*scope.SOURCES, "homcheck/gone"])
    with pytest.raises(FileNotFoundError, match="homcheck/gone"):
        scope.source_files()


def test_the_thresholds_that_the_campaign_lowers_exist():
    campaign = importlib.import_module("campaign")
    with campaign.compiled():
        assert campaign.counting.INTERPRETED_STEPS == 0


def test_no_mutant_takes_away_what_a_nonlocal_needs(tmp_path):
    path = tmp_path / "counter.py"
    path.write_text("def f():\n    n = m = 0\n    k = 0\n    def g():\n        nonlocal n\n        n = k\n")
    mutants = importlib.import_module("mutation.mutants").Source(tmp_path, path).mutants()
    assert [x.node.lineno for x in mutants if x.operator == "statement removed"] == [3, 6]


def test_only_the_pins_of_the_cliffs_benchmark_change_a_count():
    statements = importlib.import_module("cliffs").changed(parse_problem("V", 3, ["xi(bottom) = 1"]))
    problems = (stated("changed", statement).problem for statement in statements)
    maps = list(itertools.product((1, 2, 3), repeat=3))
    assert [sum(map(problem.accepts, maps)) for problem in problems] == [9, 9, 9, 3, 3]
