"""Work is measured, and refused, before it is done."""

import pytest
from sides import builder, chain

from homcheck.model import InputError, limits
from homcheck.notation import parse_problem
from homcheck.notation.explicit import evaluation, sides
from homcheck.notation.grounding import grounder


@pytest.mark.parametrize(
    ("entries", "target", "constraint"),
    [
        (25, 5, "xi(1) * xi(2) != 7"),
        (25, 5, "7 != xi(1) * xi(2)"),
        (25, 5, "xi(1) * xi(2) in {7}"),
        (25, 5, "xi(1) in {xi(2)^2}"),
        (25, 5, "xi(1)^2 != xi(2)"),
        (5, 5, "xi(1)^2 != 4"),
        (5, 5, "2 * xi(1) != xi(2) + 2^2"),
        (2 * 5, 5, "xi(1) - xi(2) in {1, 2}"),
        (1, 255, "xi(1) != 4"),
        (2, 256, "xi(1) != 4"),
        (1, 5, "xi(1) - xi(1) in {0, 1}"),
        (5, 5, "xi(i) * xi(1) != 4 if i = 1"),
        (3, 5, "xi(i) != i"),
        (2 * 5, 5, "xi(1) < xi(2) or 2 * xi(1) = xi(2) + 1"),
        (2, 255, "xi(1) = 2 or xi(1) = 4"),
        (2 * 2, 256, "xi(1) = 2 or xi(1) = 4"),
        (25 + 25, 5, "any(xi(1) * xi(2) != 7 for k in 1..1)"),
        (25, 5, "xi(1) * xi(2) != xi(3); xi(2) * xi(3) != xi(1)"),
        (9 * 5, 5, "(xi(1) + xi(2)) * xi(3) != 7"),
        (2 * 3 * 2, 2, "(xi(1) + xi(2) + 2^63) * xi(3) != 7"),
        (3 * 2, 2, "(xi(1) + xi(2) + 2^62) * xi(3) != 7"),
    ],
)
def test_table_entries(entries, target, constraint, at_limit):
    at_limit(limits, "TABLE_ENTRIES", entries, lambda: parse_problem("A3", target, [constraint]))


@pytest.mark.parametrize(
    ("ground", "constraint"),
    [
        (4, "xi(i,j) <= xi(j,i)"),
        (8, "1 <= xi(i,j) <= 2"),
        (4 + 4, "xi(i,j) <= 2; strict"),
        (4, "xi(i,j) = 1 or xi(i,j) = 3"),
        (6, "injective"),
    ],
)
def test_ground_constraints(ground, constraint, at_limit):
    at_limit(limits, "GROUND_CONSTRAINTS", ground, lambda: parse_problem("B2", 3, [constraint]))


@pytest.mark.parametrize(
    ("terms", "constraint"),
    [
        (11 * 2**3, "associative"),  # as in the manual
        (2 + 3 * 4, "not strict"),
        (2 + 3 * 8, "not injective"),
        (2 + 3 * 4, "not symmetric"),
        (2 + 3 * 2 * 4, "not surjective"),
        (2 * (3 + 4 * 2), "sum(xi(x) for x in points) != 5; sum(xi(x) for x in points) != 6"),
        (8, "xi(i,j) + xi(j,i) = xi(i,i) if i < j"),
    ],
)
def test_ground_terms(terms, constraint, at_limit):
    at_limit(grounder, "GROUND_TERMS", terms, lambda: parse_problem("B2", 2, [constraint]))


def test_ground_terms_of_a_statistic(at_limit):
    def work():
        builder("B2", 3).statistic("sum(xi(x) for x in points)", {})

    at_limit(grounder, "GROUND_TERMS", 1 + 4 * 2, work)


@pytest.mark.parametrize(
    ("poset", "text", "tried"),
    [
        ("C1", "xi(1) + i > j for i in 1..3, j in {1, 2..abs(i - 2) + 2}", 1 + 3 + 3 + 2 + 3),
        ("B3", "xi(x) < xi(y) for x, y in points if y covers x", 1 + 8 + 12),
        ("B3", "xi(x) < xi(y) for x, y in points if x covers y and x != y", 1 + 8 + 12),
        ("B3", "xi(x) < xi(y) for x, y in points if x < y", 1 + 8 + 19),
        ("B3", "xi(x) < xi(y) for x, y in points if x >= y and y = bottom", 1 + 8 + 8),
        ("B3", "xi(x) < xi(y) for x, y in points if rank(x) = 1", 1 + 8 + 3 * 8),
        ("C9", "xi(i) < xi(j) for i, j in 1..9 if j = 10 - i", 1 + 9 + 9),
        ("C9", "xi(i) < xi(j) for i, j in 1..9 if i + 6 <= j", 1 + 9 + 6),
        ("C9", "xi(i) > xi(j) for i, j in 1..9 if j <= i - 6", 1 + 9 + 6),
        ("C9 x C2", "xi(i,j) <= i", 1 + 9 + 18),
        ("(1,2) < (2,3) < (3,1)", "xi(i,j) <= i", 1 + 3),  # the points, and not all nine pairs of coordinates
    ],
)
def test_guards_narrow_the_ranges(poset, text, tried, at_limit):
    at_limit(evaluation, "ASSIGNMENTS", tried, lambda: parse_problem(poset, 3, [text]))


def test_the_limits_apply_to_what_the_guards_leave():
    text = "xi(x) + xi(y) >= xi(z) for x, y, z in points if y covers x and z covers y and rank(x) = 0"
    assert len(parse_problem("B10", 3, [text]).formulas) == 10 * 9


def test_the_limits_on_variables_and_on_the_order(monkeypatch):
    monkeypatch.setattr(limits, "NESTING", limits.Limit(2, "levels", ""))
    with pytest.raises(InputError, match="levels"):
        parse_problem(chain(1), 2, ["xi(i) = j + k for i, j, k in 1..1"])
    monkeypatch.setattr(sides, "ORDERED_POINTS", limits.Limit(2, "ordered", ""))
    parse_problem(
        chain(1, 2, 3), 3, ["xi(x) <= xi(y) for x, y in points if x <= y", "x <= xi(x) for x in points"]
    )
    with pytest.raises(InputError, match="ordered"):
        parse_problem("V", 2, ["xi(x) <= xi(y) for x, y in points if x <= y"])
