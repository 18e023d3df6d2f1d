"""A constraint that probably means something else is warned of, and a good one is not."""

import pytest
from sides import chain, warnings_of

from homcheck.model import Poset

DOWNWARD = Poset((1, 2, 3), ((0, 1), (0, 2)), drawn_downward="a sign")


WARNED = [
    ("C3^2", 3, "xi(i,j) = xi(k,i)", "j and k are used only once. If that is meant, end with `for all j, k`"),
    ("C2^2", 3, "xi(1,1) = 0", "values run from 1"),
    ("C2^2", 3, "xi(1,1) in {0, 1}", "values run from 1"),
    ("C2^2", 3, "xi(i,i) not in 0..1", "values run from 1"),
    ("C2^2", 3, "count(0 < xi(x) for x in points) = 2", "values run from 1"),
    ("C4^2", 3, "xi(i,i) = i", "no value is left for the point (4,4)"),
    ("C2^2", 3, "xi(1,1) = 4 or xi(2,2) = 1", "values end at 3"),
    ("C2^2", 3, "xi(1,1) in {3, 4}", "values end at 3"),
    ("Fence(4)", 3, "symmetric", "no coordinates to permute"),
    ("Partitions(3)", 3, "symmetric", "no symmetry"),
    ("dual(C2) x C2", 3, "symmetric", "no symmetry"),
    ("C3", 3, "xi(i) = 1 for i in 0..2", "i = 0 is in the stated range"),
    ("C3", 3, "xi(i) = 1 if i > 3", "leaves nothing"),
    ("C3", 3, "xi(i) = 1 for j in 1..2", "j is stated and never used"),
    ("C3", 3, "xi(i) <= i and xi(i+1) >= xi(i)", "the other side of `and` is left out too"),
    ("Divisors(12)", 3, "xi(x) < xi(y) if x < y", "compares numbers"),
    ("Fence(3)", 3, "x <= xi(x) for x in points", "order of the poset"),
    ("C3", 3, "xi(1) not in {3,…,1}", "the range from '3' to '1' is empty"),
    ("C3", 3, "sum(xi(i) for i in 2..1) <= 4", "the range from '2' to '1' is empty"),
    ("B3", 2, "xi(_,_,2) = 2", "_ is one variable"),
    ("B2", 2, "xi(_,2) = 2", None),
    ("B2", 2, "xi(2,…) = 2", "… repeats one coordinate"),
    ("B2", 2, "xi(…,2) = 2", "… repeats one coordinate"),
    ("B2", 2, "xi(x) = 1 for x in {(1,2), (1,1,1)}", "x = (1,1,1) is in the stated range, but is no point"),
    ("N", 2, "xi(x) = 1 for x in {a, 'z'}", "x = z is in the stated range, but is no coordinate"),
    ("Divisors(6)", 4, "all(xi(x) < xi(y) for all x, y if x < y)", "compares numbers"),
    ("C2", 2, "xi(i) <= xi(j)", "i and j are used only once"),
    ("B2", 2, "xi(i,j) <= xi(k,1)", "i, j and k are used only once"),
    ("B2", 2, "xi(i,j) <= xi(j,1)", "in 'xi(i,j) <= xi(j,1)', i is used only once"),
    ("B2", 2, "xi(i,…,i) <= xi(i,2); xi(i,j) <= 2", None),
    ("C2", 2, "xi(1) = T(1) for T in maps(C1, 1)", None),
    ("B2", 2, "xi(i,1) = 1 for (i,j) in points", None),
    ("B2", 2, "xi(1,1) = 1 for (i,j) in points", "the variable i is stated and never used"),
    ("C2", 2, "xi(1) > 1 for i in 1..1, j in 1..i", "j is stated and never used"),
    ("C2", 2, "xi(1) <= xi(i) for i in 1..2; xi(2) < 3", None),
    ("C2", chain(1, 2, 4), "xi(1) != 4", None),
    (Poset((1, (1, 1)), ()), 2, "symmetric", None),
    (DOWNWARD, 2, "xi(i) = xi(1) if i > 1 and xi(i) > 1", "drawn downward"),
    ("C2", 2, "xi(1) > -1", "'-1' is no value: values run from 1"),
    ("C2", 2, "xi(1) > '0'", "'0' is no value"),
    ("C2", 2, "xi(1) != 3", "'3' is no value: values end at 2"),
    ("C2", 2, "xi(1) < 3; xi(1) in 1..3; xi(1) in {1, 2}; xi(1) - 1 in {0}; xi(1) > 1 - 1", None),
    ("C2", chain(2, 3, 5), "xi(1) != 1", "values run from 2"),
    ("C2", chain(2, 3, 5), "xi(1) != 6", "values end at 5"),
    ("C2", chain("a", "b"), "xi(1) != 3", "values end at 2"),
    ("C2", Poset((0, 7), ()), "xi(1) = 0; xi(2) = 7", None),
    ("C2", 0, "xi(1) = 0", None),
    ("C0", 2, "symmetric; xi(i) = 1 if i > 1", None),
    ("B1", 2, "symmetric", "no coordinates to permute"),
    ("C1 x C2 x C1", 2, "commutative", "no symmetry"),
    ("C2 x C2 x C1", 2, "symmetric", "no symmetry"),
    (Poset(((1, 2, 3), (2, 3, 1), (3, 1, 2)), ()), 2, "symmetric", "no symmetry"),
    ("C1 x C2 x C1", 2, "strict", None),
    ("dual(C2) x C2", 2, "commutative", None),
    ("B3", 2, "commutative", None),
    ("dual(C2)", 2, "xi(i) > xi(j) if j > i", "j > i compares numbers"),
    ("dual(C2)", 2, "xi(i) != xi(j) if i != j; xi(i) = 1 if i > 1", None),
    ("A2", 2, "xi(i) < xi(j) if i < j", None),
    ("B2", 2, "xi(i,j) < xi(j,i) if i < j", None),
    ("C2", 2, "xi(i) <= 2 and xi(i+1) >= 1", "a point does not exist for i = 2"),
    ("C2", 2, "xi(i+1) >= 1 and xi(i+1) <= 2", None),
    ("C2", 2, r"xi(i) <= 2 \land xi(i+1) >= 1", "the other side of `and`"),
    ("C2", 2, "1 <= xi(i) <= 2 and xi(i+1) >= 1", "the other side of `and`"),
    ("C2", 2, "1 <= xi(i) <= xi(i+1)", None),
    ("C2", 2, "1 <= xi(i) <= xi(i+1) if i > 0 and i < 9", None),
    ("C2", 2, "1 <= xi(i) <= xi(i+1) and xi(i+1) <= 2", None),
    ("C2", 2, "1 <= xi(i) <= xi(i+1); xi(1) = 1 and xi(2) = 2", None),
    ("C2", 2, "xi(i) = 1 or xi(i+1) = 1 and xi(i) = 2", "although the rest could count"),
    ("C2", 2, "xi(i+1) = 1 for i in 0..1; xi(i+1) = 1", None),
    ("B2", 2, "xi(i,j) = 1 for i in 1..1, j in 2..3", "j = 3 is in the stated range"),
    (Poset(((1, 1), (1, 2)), ()), 2, "xi(i,1) = 1 for i in 1..2", None),
    ("C2", 2, "xi(1) < xi(1)", "no value is left for the point 1"),
    ("V", "V", "x <= xi(x) for x in points; xi(x) <= xi(y) for x, y in points", None),
    ("C2", "A2", "xi(x) >= x for x in points", "order of the poset"),
    ("C2", "A2", "xi(x) = x for x in points", None),
    ("C3", 2, "xi(x) <= x for x in points", None),
    ("Fence(3)", 2, "xi(x) <= x for x in points if x != 3", None),
    (DOWNWARD, 2, "xi(1) = 1; xi(2) = 1", "the file of the poset seems to be drawn downward"),
    ("A2", DOWNWARD, "xi(1) = xi(2)", "the file of the target seems"),
    (DOWNWARD, 2, "xi(i) = xi(4-i) or not xi('2') != xi(3); any(xi(i) = xi(1) for i in 2..3)", None),
    (DOWNWARD, 2, "xi(1) = xi(2) or xi(1) = 1", "drawn downward"),
    (DOWNWARD, 2, "xi(meet(2, 3)) = xi(1)", "drawn downward"),
    (DOWNWARD, 2, "xi(xi(2)) = xi(1)", "drawn downward"),
    (DOWNWARD, 2, "xi(1) in {1}", "drawn downward"),
    (Poset(((1, 1),), (), drawn_downward="a sign"), 2, "idempotent", "drawn downward"),
]


@pytest.mark.parametrize(("poset", "target", "text", "message"), WARNED, ids=[row[2] for row in WARNED])
def test_warned_of(poset, target, text, message):
    found = warnings_of(poset, target, text)
    assert len(found) == (1 if message else 0)
    assert all(message in warning for warning in found)


@pytest.mark.parametrize(
    ("poset", "text", "warnings"),
    [("C2", "xi(1) = 3; xi(i) = 1 if i > 2; xi(n) = 1 or xi(1) = 4", 0), ("A2", "symmetric", 1)],
)
def test_the_first_cases_of_a_series_may_be_degenerate(poset, text, warnings):
    assert len(warnings_of(poset, 2, text, {"n": 2})) == warnings


@pytest.mark.parametrize(
    ("poset", "target", "constraint", "parameters"),
    [
        ("C3^2", 3, "xi(i,j) = xi(k,i) for all j, k", {}),
        ("C3^2", 3, "xi(i,j) >= j; xi(1,j) = 1; xi(i+1,j) - xi(i,j) <= 1; xi(1,2) - xi(2,1) = 0", {}),
        ("C3^2", 3, "xi(i,j) < i if i > 1 and j < n", {"n": 3}),
        ("C1^2", 1, "xi(i,j) < i if i > 1 and j < n", {"n": 1}),
        ("C3^2", 3, "xi(1,1) >= k; xi(3,3) in 2..9", {"k": 0}),
        ("C3", 3, "xi(i) <= i; xi(i+1) >= xi(i); xi(i) >= 1 and xi(i) <= 3", {}),
        ("C3", Poset((0, 1), ((0, 1),)), "xi(1) = 0", {}),
        ("B1", 3, "symmetric", {"n": 1}),
        ("V^3", 3, "symmetric", {}),
        ("Divisors(12)", 3, "xi(i) <= xi(j) for i, j in 1..4 if i < j", {}),
        ("Fence(3)", "Fence(3)", "x <= xi(x) for x in points", {}),
        ("B2", 3, "xi(top) <= sum(1 for x in points)", {}),
    ],
)
def test_a_good_constraint_gets_no_warning(poset, target, constraint, parameters):
    assert warnings_of(poset, target, constraint, parameters) == []


@pytest.mark.parametrize(
    ("target", "constraint", "matters"),
    [
        (3, "xi(a) = 1", True),
        (3, "xi(b) < xi(c)", True),
        (3, "xi(bottom) = xi(b)", True),
        (3, "xi(x) != xi(y) for x, y in points if y covers x and x = a", True),
        ("V", "surjective", True),
        (3, "strict, surjective, xi(b) = xi(c)", False),
    ],
)
def test_a_file_that_is_drawn_downward(target, constraint, matters):
    poset = Poset(("a", "b", "c"), ((0, 1), (0, 2)), drawn_downward="rankdir=TB")
    assert ["rankdir=TB" in warning for warning in warnings_of(poset, target, constraint)] == [True] * matters
