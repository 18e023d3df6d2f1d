"""Constraints on one or two points become masks, and the rest formulas, each once."""

import itertools

import pytest

from homcheck.model.terms import Compare, ValueAt
from homcheck.notation import parse_problem
from homcheck.notation.explicit.evaluation import TESTS
from homcheck.notation.grounding import tables


@pytest.mark.parametrize("symbol", TESTS)
def test_a_linear_comparison_is_solved(symbol):
    for slope, offset in itertools.product(range(-3, 4), range(-10, 11)):
        wanted = sum(1 << v for v in range(1, 5) if TESTS[symbol](slope * v + offset, 0))
        assert tables._linear(symbol, slope, offset, 4) == wanted


@pytest.mark.parametrize(
    "text", ["xi(1) + 1 != xi(2)", "xi(1) in {1, 3}", "xi(1) < xi(2) or xi(1) = xi(2) + 1"]
)
def test_a_linear_table_is_not_made_entry_by_entry(text, monkeypatch):
    monkeypatch.delattr(tables, "mask_of")
    assert parse_problem("A2", 3, [text]).basic


@pytest.mark.parametrize(
    ("target", "text", "tables"),
    [
        (5, "xi(i) + 1 <= 2 * xi(i + 1)", 1),
        (5, "xi(i) * xi(i + 1) != 6", 1),
        (5, "xi(i) + (i mod 2) != xi(i + 1)", 2),
        ("V", "xi(i + 1) covers xi(i)", 1),
        ("V", "xi(i) = left or xi(i + 1) = right if i < 6", 1),
    ],
)
def test_one_table_serves_all_points_at_which_the_rest_is_the_same(target, text, tables):
    pairs = parse_problem("A6", target, [text]).pairs
    assert (len(pairs), len({id(pair.rows) for pair in pairs})) == (5, tables)


def test_a_calculation_on_two_values_is_tried_only_on_their_true_combinations():
    (pair,) = parse_problem("A2", 60, ["xi(1)^3 * xi(2)^3 / xi(1) = 72"]).pairs
    assert pair.allowed == [(3, 2)]


@pytest.mark.parametrize(
    "constraint",
    [
        "xi(i,j) = i or xi(i,j) = j",
        "commutative, idempotent, injective",
        "all(xi(x) < xi(y) or xi(x) = 3 for x, y in points if x < y)",
        "xi(1,1) + xi(1,2) + xi(2,2) > xi(2,2) + 2",
    ],
)
def test_two_points_need_no_formula(constraint):
    assert parse_problem("C3^2", 3, [constraint]).basic


def test_associativity_compares_values_at_values_and_shares_their_tables():
    formulas = parse_problem("C4^2", 4, ["associative"]).formulas
    assert len(formulas) == 4**3
    assert all(isinstance(formula, Compare) and formula.symbol == "=" for formula in formulas)
    assert all(isinstance(side, ValueAt) for formula in formulas for side in formula.arguments)
    assert len({id(side.points) for formula in formulas for side in formula.arguments}) == 8


def test_a_table_is_kept_once_and_only_if_it_rules_something_out():
    either = "xi(1) = 1 or xi(2) = 1"
    problem = parse_problem(
        "A3", 2, [either, either, "xi(2) = 1 or xi(3) = 1", "xi(1) = 1 or xi(1) >= xi(3)"]
    )
    assert [pair.points for pair in problem.pairs] == [(0, 1), (1, 2)]
    assert problem.pairs[0].rows is problem.pairs[1].rows
