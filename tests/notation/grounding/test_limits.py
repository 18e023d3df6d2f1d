"""Work is measured, and refused, before it is done."""

import pytest
from sides import builder, chain

from homcheck.model import InputError, limits
from homcheck.notation import parse_poset, parse_problem
from homcheck.notation.constraints.binding import parse_constraints
from homcheck.notation.grounding import assignments, further_maps, grounder, side
from homcheck.notation.grounding.elements import Sides
from homcheck.notation.grounding.instances import Instances


@pytest.mark.parametrize(
    ("entries", "target", "constraint"),
    [
        (25, 5, "xi(1) * xi(2) != 7"),
        (25, 5, "7 != xi(1) * xi(2)"),
        (25, 5, "xi(1) * xi(2) in {7}"),
        (25, 5, "xi(1) in {xi(2)}"),
        (25, 5, "xi(1)^2 != xi(2)"),
        (5, 5, "xi(1)^2 != 4"),
        (5, 5, "2 * xi(1) != xi(2) + 2^2"),
        (5, 5, "xi(1) - xi(2) in {1, 2}"),
        (1, 255, "xi(1) != 4"),
        (2, 256, "xi(1) != 4"),
        (1, 5, "xi(1) - xi(1) in {0, 1}"),
        (5, 5, "xi(i) * xi(1) != 4 if i = 1"),
        (3, 5, "xi(i) != i"),
        (2 * 5, 5, "xi(1) < xi(2) or 2 * xi(1) = xi(2) + 1"),
        (2, 255, "xi(1) = 2 or xi(1) = 4"),
        (2 * 2, 256, "xi(1) = 2 or xi(1) = 4"),
        (25 + 25, 5, "all(xi(1) * xi(2) != 7 for k in 1..1)"),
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
        (1 + 3 * 4, "not strict"),
        (1 + 3 * 6, "not injective"),
        (1 + 3 * 4, "not symmetric"),
        (1 + 1 + 2 * (1 + 4 * 4), "not surjective"),
        (2 * (2 + 1 + 4 * 2), "sum(xi(x) for x in points) != 5; sum(xi(x) for x in points) != 6"),
        (4 * 3, "xi(i,j) = 1 if i < j"),
    ],
)
def test_ground_terms(terms, constraint, at_limit):
    at_limit(grounder, "GROUND_TERMS", terms, lambda: parse_problem("B2", 2, [constraint]))


def test_ground_terms_of_a_statistic(at_limit):
    def work():
        builder("B2", 3).statistic("sum(xi(x) for x in points)", {})

    at_limit(grounder, "GROUND_TERMS", 1 + 4 * 2, work)


def test_assignments_are_counted_as_they_are_made(at_limit):
    text = "xi(1) > 0 for i in 11..13, j in {1, 2..abs(i - 12) + 2}"
    at_limit(assignments, "GROUND_TERMS", 3 + 3 + 2 + 3, lambda: parse_problem("C1", 3, [text]))


@pytest.mark.parametrize(
    ("text", "estimate", "made"),
    [
        ("xi(i,j) = 1", 3, 3),  # the points, and not all nine pairs of coordinates
        ("xi(i,1) = xi(j,i)", 3, 3),
        ("xi(i + 1, 1) = xi(j,i)", 3, 3),
        ("xi(n + 0, 1, i) = 1 or xi(i,j,'1') = 1", None, None),
        ("xi(i,j) = k for k in 1..2", 6, 6),
        ("xi(i,…,i) = 1", 3, 3),
        ("any(xi(i,j) = k for k in 1..2)", 9, 9),
        ("xi(i,k) = xi(j,k) for k in 1..1", 9, 9),
        ("xi(i,j) = k for k in 1..i", 9, 6),
        ("xi(i,j) = k for k in i..3", 9, 6),
        ("xi(1,1) = j for i in 1..3, j in 1..i", 9, 6),
        ("xi(1,1) = j for i in 1..3, j in i..3", 9, 6),
        ("xi(1,1) = j for i in 1..0, j in 1..i, k in 1..2", 0, 0),
    ],
)
def test_only_assignments_that_can_match_are_made(text, estimate, made):
    sides = Sides(parse_poset("(1,2) < (2,3) < (3,1)"), 3)
    (tree,) = parse_constraints(text, {"n": 1}, sides.points, sides.values)
    variables = Instances(sides, {"n": 1}, None).variables
    if made is None:
        with pytest.raises(assignments.Missing):
            variables.of_constraint(tree, {"n": 1})
    else:
        count, _, scopes = variables.of_constraint(tree, {"n": 1})
        assert (count, len(list(scopes))) == (estimate, made)


def test_further_maps_come_in_order_and_without_dead_ends(at_limit):
    assert further_maps.all_maps(parse_problem("C2", 2)) == [(1, 1), (1, 2), (2, 2)]
    assert further_maps.all_maps(parse_problem("dual(C2)", 2)) == [(1, 1), (2, 1), (2, 2)]
    assert len(further_maps.all_maps(parse_problem("Lambda", 2))) == 5
    assert [further_maps.all_maps(parse_problem("C0", 2, where)) for where in ([], ["onto"])] == [[()], []]
    # Five steps for each partial map, one for each value of a whole map, and one for each node of a formula.
    pinned = parse_problem("C3", 3, ["xi(2) = 1, xi(3) <= 2"])
    at_limit(further_maps, "SEARCH_STEPS", 5 * 5 + 3, lambda: further_maps.all_maps(pinned))
    summed = parse_problem("C3", 3, ["xi(2) = 1, xi(3) <= 2", "xi(1) + xi(2) + xi(3) = 5"])
    at_limit(further_maps, "SEARCH_STEPS", 5 * 5 + 6, lambda: further_maps.all_maps(summed))


def test_the_limits_on_variables_and_on_the_order(monkeypatch):
    monkeypatch.setattr(limits, "NESTING", limits.Limit(2, "levels", ""))
    with pytest.raises(InputError, match="levels"):
        parse_problem(chain(1), 2, ["xi(i) = j + k for i, j, k in 1..1"])
    monkeypatch.setattr(side, "ORDERED_POINTS", limits.Limit(2, "ordered", ""))
    parse_problem(
        chain(1, 2, 3), 3, ["xi(x) <= xi(y) for x, y in points if x <= y", "x <= xi(x) for x in points"]
    )
    with pytest.raises(InputError, match="ordered"):
        parse_problem(chain("a", "b", "c"), 2, ["xi(x) <= xi(y) for x, y in points if x <= y"])
