"""Ranges, binders and fractions mean what they say, and text with two readings gets a warning."""

import itertools
from fractions import Fraction

import pytest
from sides import builder, chain, warnings_of

from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.model.terms import value_of
from homcheck.notation.explicit.printing import literal

HALVES, THIRDS = "0.0 < 0.5 < 1.0", "0 < 1/3 < 2/3 < 1"


def check(poset, target, text, holds, warning=None):
    """`holds` gets the values as numbers where they are. Their explicit form must mean the same."""
    made, again = builder(poset, target), builder(poset, target)
    with collecting() as warnings:
        made.add(text, {"n": 2})
    problem, free = made.problem(), again.problem()
    with collecting():
        for explicit in made.stated().texts[0].explicit:
            again.add(explicit, {})
    labels = [Fraction(x) if str(x)[-1].isdigit() else x for x in problem.value_labels]
    maps = list(filter(free.accepts, itertools.product(range(1, problem.target + 1), repeat=problem.size)))
    wanted = [xi for xi in maps if holds(*(labels[value - 1] for value in xi))]
    assert list(filter(problem.accepts, maps)) == list(made.stated().evaluator().maps()) == wanted
    assert again.problem() == problem
    assert [warning in str(each) for each in warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    "row",
    [
        ("C1", "A4", "xi(1) in {1,2,...,4}", lambda a: True),
        ("C1", "A4", "xi(1) not in 2..4", lambda a: a == 1),
        ("C1", "dual(C3)", "xi(1) in 1..2", lambda a: a <= 2),
        ("C1", "dual(C3)", "xi(1) in 2..9", lambda a: a >= 2),
        ("A2", "M3", "xi(i) in i..2", lambda a, b: a in (1, 2) and b == 2),
        ("C1", "Divisors(8)", "xi(1) in 2..6", lambda a: a in (2, 4)),
        ("C1", "Divisors(6)", "xi(1) in 1..2", lambda a: a <= 2),
        ("C1", "Divisors(12)", "xi(1) in 2..6", lambda a: 2 <= a <= 6, "stands for its integers"),
        ("C1", "Diamond", "xi(1) in left..top", lambda a: a in ("left", "top")),
        ("C1", "a < b < c", "xi(1) in 1..2", lambda a: a != "c"),
        ("A2", "Divisors(6)", "xi(1) in 2..xi(2)", lambda a, b: a % 2 == 0 == b % a),
        ("Divisors(6)", 2, "xi(x) = 1 for x in points if x in 2..3", lambda a, b, c, d: b == c == 1),
        ("A2", 2, "xi(1) != v for v in {1, top} if v in 1..5", lambda a, b: a == 2),
        ("C1", HALVES, "xi(1) in 0..1", lambda a: a in (0, 1), "stands for its integers"),
        ("C1", HALVES, "2 * xi(1) + 0.5 in 0..2", lambda a: False, "stands for its integers"),
        ("C1", HALVES, "xi(1) in 0.25..1", lambda a: a > 0),
        ("C1", "0.5 < 1 < 2 < 2.5", "xi(1) in 1..2", lambda a: a in (1, 2)),
    ],
    ids=lambda row: row[2],
)
def test_ranges(row):
    check(*row)


def rises(*values):
    return all(a < b for a, b in itertools.pairwise(values))


@pytest.mark.parametrize(
    "row",
    [
        ("B2", 2, "not (xi(i,j) = xi(j,i) for all i < j)", lambda a, b, c, d: b != c),
        ("A3", 3, "count(xi(i) > xi(j) for all i < j) = 2", lambda a, b, c: (a > b) + (a > c) + (b > c) == 2),
        (
            "A3",
            3,
            "(xi(i) < xi(j) for all i < j) or (xi(i) > xi(j) for all i < j)",
            lambda *f: rises(*f) or rises(*f[::-1]),
        ),
        ("A3", 3, "any(xi(i) < xi(j) < xi(k) for all i < j < k)", rises),
        ("A3", 2, "any(xi(i) < xi(j) for all i < j and j < 3)", lambda a, b, c: a < b),
        ("A3", 2, "any(xi(i) = 2 for all i < n)", lambda a, b, c: a == 2),
        ("A3", 2, "xi(n) = 1, xi(i) = 2 for all i < n", lambda a, b, c: a > b),
        ("A3", 2, "any(xi(i) < xi(j) for all i < j) for j in 3..3", lambda a, b, c: min(a, b) < c),
        ("A3", 2, "xi(i) < xi(j) for all i < j for j in 2..2", lambda a, b, c: a < b),
        ("V", 2, "not (xi(x) < xi(y) for all x < y)", lambda a, b, c: not a < min(b, c)),
        ("a < b < c", 3, "xi(a) < xi(b) for all a < b", rises),
        ("a < b < c", 3, "xi(x) = 1 for all x < c", lambda a, b, c: b == 1),
        ("A2", 2, "xi(j) = 1 or (xi(i) > xi(j) for all i < j)", lambda a, b: b == 1, "also used outside"),
        ("A2", 2, "max(xi(1)) = 2", lambda a, b: a == 2),
        ("A3", 2, "xi(i) = 1 for i in 1..3 if i + 1 in points", lambda a, b, c: a == b == 1),
        ("A3", 2, "xi(i) = 1 if i not in values", lambda a, b, c: c == 1),
        ("A2", 3, "xi(1) + 1 in points", lambda a, b: a == 1),
        ("A3", 2, "xi(i) = 1 for i in 0..3, j in 1..i if 6 / i > 2 if j = 1", lambda a, b, c: a == b == 1),
        ("V", 2, "xi(x) = xi(y) for x, y in points if join(x,y) = y and x <= y", lambda a, b, c: a == b == c),
        ("A2", "V", "xi(1) + xi(2) = top if n = 3", lambda a, b: True),
        ("A2", "V", "xi(1) = left or sum(xi(i) for i in 3..n) = 1", lambda a, b: a == "left"),
    ],
    ids=lambda row: row[2],
)
def test_binders_and_guards(row):
    check(*row)


@pytest.mark.parametrize(
    "row",
    [
        ("C2", HALVES, "xi(2) = 1", lambda a, b: b == 1),
        ("C2", HALVES, "xi(1) + xi(2) = 1.0", lambda a, b: a + b == 1),
        ("C2", HALVES, 'xi(1) = 1/2 or xi(2) = "0.5"', lambda *f: 0.5 in f),
        ("C2", HALVES, "xi(1) <= 0.7 and xi(2) < top", lambda a, b: b < 1),
        ("A3", HALVES, "xi(1) * xi(2) >= xi(3) / 2", lambda a, b, c: a * b >= c / 2),
        ("A3", THIRDS, "max(xi(1) + xi(2) - 1, 0) = xi(3)", lambda a, b, c: max(a + b - 1, 0) == c),
        ("A3", THIRDS, "min(xi(i) for i in 1..3) + 1/6 = 0.5", lambda *f: min(f) * 3 == 1),
        ("A3", THIRDS, "sum(xi(i)^2 for i in 1..3) < 2/3", lambda *f: 3 * sum(v * v for v in f) < 2),
        (
            "A3",
            THIRDS,
            "xi(1) / (xi(2) + 1) > |xi(3) - 1/2|",
            lambda a, b, c: 2 * a / (b + 1) > abs(2 * c - 1),
        ),
        (
            "A2",
            THIRDS,
            "(xi(1) + xi(2)) // 0.5 = (3 * xi(1) mod 2)",
            lambda a, b: (a + b) * 2 // 1 == 3 * a % 2,
        ),
        ("A2", "-0.5 < .25 < 3", "2xi(1) + 1 = 0 or xi(2) = -0.5", lambda *f: -0.5 in f),
        ("A2", chain(-1, "+1"), "xi(1) + xi(2) = 0 and xi(1) = +1", lambda a, b: a > b),
        ("A2", "(0 < 1/2, 0 < 1/3)", "xi(1) = 0.5 and xi(2) > 0", lambda a, b: a == 0.5 and b),
        (HALVES, "0 < 1/2 < 1", "xi(1 - x) = 1 - xi(x)", lambda a, b, c: a + c == 1 == 2 * b),
        (
            HALVES,
            HALVES,
            "xi(xi(x)) = xi(x), xi(x) >= x for x in points",
            lambda a, b, c: (a, b, c) != (0.5, 1, 1) and b >= 0.5 and c == 1,
        ),
        (THIRDS, 2, "xi(x) = 1 if x <= 0.5", lambda a, b, c, d: b == 1),
        ("A2", 3, "xi(1) <= 0.5 * xi(2) + 0.5", lambda a, b: 2 * a <= b + 1),
        (Poset(("1.1", "1.10"), ()), 2, "xi(1.1) < xi(1.10)", lambda a, b: a < b),
        (Poset((1, "1.0"), ()), 2, "xi(1) < xi(1.0)", lambda a, b: a < b),
    ],
    ids=lambda row: row[2],
)
def test_fractions(row):
    check(*row)


@pytest.mark.parametrize(
    ("target", "text", "message"),
    [
        (3, "max(xi(i)) = 2", "the max of a single term"),
        (3, "meet(xi(x)) = 2 for x in points", "the meet of a single term"),
        ("1.9 < 1.25", "xi(1) + 1 = 2", "not increasing numbers"),
        (HALVES, "2^xi(1) = 1", "an exponent is no whole number"),
        (HALVES, "factorial(xi(1)) = 1", "is no whole number"),
        (HALVES, "binomial(1, xi(1)) = 1", "second argument of binomial is no whole number"),
        (HALVES, "1 / xi(1) = 1", "division by zero"),
        (HALVES, "xi(1) = i for i in 0..0.5", "is not one of integers"),
        ("B2", "xi(1) in 1..2", "is not a value"),
    ],
)
def test_refused(target, text, message):
    with pytest.raises(InputError, match=message):
        builder("C2", target).add(text, {})


def test_a_statistic_is_an_integer():
    assert value_of(builder("C1", THIRDS).statistic("6 * xi(1)", {}).term, [3]) == 4
    with pytest.raises(InputError, match=r"can be a fraction\. Multiply it by 3"):
        builder("C1", THIRDS).statistic("xi(1) + 1", {})


def test_numbers_are_printed_exactly():
    numbers = 0, -12, Fraction(1, 8), Fraction(-5, 2), Fraction(-1, 3), 10**5000
    assert list(map(literal, numbers)) == ["0", "-12", "0.125", "-2.5", "-1/3", "1" + "0" * 5000]


LEFT_OUT = "although the rest could count"
TWO_READINGS = [
    # Each with the ways to say which is meant.
    ("xi(1) + xi(2) = 0 mod 2", "`mod`", "xi(1) + xi(2) = (2 mod 3)", "(xi(1) + xi(2)) mod 2 = 0"),
    ("xi(1) + xi(2) mod 2 = 1", "`mod`", "xi(1) + xi(2) % 2 = 1", "xi(1) + (xi(2) mod 2) = 1"),
    (
        "xi(1) != xi(2) - 1 mod 2",
        "`mod`",
        "xi(1) mod 2 != xi(2) mod 2",
        "xi(1) > xi(2) mod 2",
        "xi(1) = xi(2) % 2",
    ),
    ("xi(1) != xi(2) != xi(3)", "allows a = c", "xi(1) != xi(2) <= xi(3)"),
    (
        "xi(1) = 1 implies xi(2) = 1 implies xi(3) = 1",
        "chain of `implies`",
        "xi(1) = 1 implies (onto implies strict)",
    ),
    (
        "xi(1) = 1 if xi(2) = 1, xi(3) = 1",
        "if the guard goes on",
        "xi(1) = 1 if xi(2) = 1; xi(3) = 1",
        "xi(1) = 1 if xi(2) = 1, onto",
        "xi(1) = 1 if xi(2) = 1, xi(2) = 2 if xi(3) = 1",
    ),
    (
        "xi(1) = 1, xi(2) = 1 if xi(3) = 1",
        "if the guard is for both",
        "xi(1) = 1, xi(i) = 2 for i in 1..3 if i > 1",
        "xi(i) > 1, xi(i) < 3 for i in 1..3 if i > 1",
        "onto, xi(2) = 1 if xi(3) = 1",
    ),
    (
        "xi(1) = 1, xi(2) = 1 implies xi(3) = 1",
        "one side of the implication",
        "xi(1) = 1, (xi(2) = 1 implies xi(3) = 1)",
        "onto iff strict, onto implies strict",
    ),
    (
        "xi(1) = 1 iff xi(2) = 1, xi(3) = 1",
        "one side of the implication",
        "xi(i) = 1 iff xi(i) < 2 for all i, xi(3) = 1",
    ),
    (
        "2 <= xi(1), xi(2) <= 3",
        "both bounds",
        "2 <= xi(1), xi(2) >= 3",
        "xi(1) <= 2, xi(2) <= 3",
        "xi(3) <= xi(1), xi(2) <= 3",
        "2 = xi(1), xi(2) = 3",
    ),
    (
        "xi(i) = i implies xi(1) = 2",
        "for each i, although",
        "(xi(i) = i implies xi(1) = 2)",
        "xi(1) = 2 implies xi(i) = i",
        "xi(i) = 1 implies xi(1) = i",
    ),
    (
        "xi(1) = 2 iff xi(x) = 2 for x in points",
        "for each x, although",
        "xi(1) = 2 iff all(xi(x) = 2 for x in points)",
    ),
    (
        "xi(1) = 1 if xi(i) = 1 for all i",
        "for each i, although",
        "xi(i) = i if xi(1) = 1",
        "i = 2 if xi(i) = 1",
    ),
    (
        "xi(i) = 1 or xi(i-1) = 2",
        LEFT_OUT,
        "xi(i) = 1 or xi(i-1) = 2 if i > 1",
        "xi(i) = 1 or any(xi(k) = 2 for k in {i-1} if k in points)",
        "i = 1 or xi(i-1) < xi(i)",
        "xi(i-1) = 1 or xi(i-1) = 2",
    ),
    (
        "xi(i) = 1 implies xi(i+1) = 2",
        LEFT_OUT,
        "xi(i+1) = 1 implies xi(i) = 2",
        "not (xi(i) = 1 and xi(i+1) = 1)",
        "not xi(i+1) = 1",
    ),
    ("xi(i+1) = 2 if xi(i) = 1", LEFT_OUT, "xi(i) = 2 if xi(i+1) = 1"),
    ("xi(i) = 1 iff xi(i+1) = 2", LEFT_OUT),
    ("xi(i) in {1, xi(i+1)}", LEFT_OUT, "xi(i+1) in {1, 3}"),
    (
        "count(not xi(i+1) = 1 for i in 1..3) = 1",
        LEFT_OUT,
        "count(xi(i) < xi(i+1) for i in 1..3) = 1",
        "any(xi(i) = 1 and xi(i+1) = 2 for i in 1..3)",
    ),
    (
        "sum(xi(i) + xi(i+1) for i in 1..3) = 6",
        LEFT_OUT,
        "sum(xi(i) * xi(i+1) for i in 1..3) = 6",
        "sum(i + xi(i+1) for i in 1..3) = 6",
    ),
    (
        "sum(xi(i+k) for k in 0..1) <= 4",
        LEFT_OUT,
        "sum(xi(i+k) for k in 0..1) <= 4 if i < 3",
        "sum(xi(k+1) for k in 1..3) <= i + xi(i)",
    ),
    (
        "xi(i-1) + xi(i) + xi(i+1) <= 5",
        LEFT_OUT,
        "xi(i) + xi(i+1) <= 4",
        "xi(i-1) + xi(i+1) >= 2 * xi(i)",
        "xi(i+1) - 2xi(i) + xi(i-1) >= 0",
        "xi(i+j) <= xi(i) + xi(j)",
    ),
    ("(xi(i) = 1) + (xi(i+1) = 1) >= 1", LEFT_OUT),
    ("xi(i) = 1 or sum(xi(i+1) * k for k in 1..2) = 3", LEFT_OUT),
]


@pytest.mark.parametrize("row", TWO_READINGS, ids=lambda row: row[0])
def test_two_readings_get_a_warning(row):
    text, message, *clear = row
    assert [message in warning for warning in warnings_of("A3", 3, text)] == [True]
    assert warnings_of("A3", 3, f"{text} ; As Written") == []
    assert {other: warnings_of("A3", 3, other) for other in clear} == {other: [] for other in clear}


def test_the_warning_names_an_assignment_and_a_guard_that_ends_it():
    text = "xi(i,j) = 1 or xi(i-1,j) = 2 or xi(i,j-1) = 2"
    (warning,) = warnings_of("C3 x C3", 2, text)
    guard = warning.split("`")[1]
    assert ("for i = 1, j = 1," in warning, guard) == (True, "if (i - 1,j) in points and (i,j - 1) in points")
    assert warnings_of("C3 x C3", 2, f"{text} {guard}") == []


def test_a_label_that_is_not_where_its_word_says():
    (warning,) = warnings_of("dual(Diamond)", 3, "xi(top) = 3")
    assert 'Write "top" for that one, or "bottom" for the other' in warning
    assert "not at the bottom of the target" in warnings_of("C1", "dual(N5)", "xi(1) > bottom")[0]
    for poset, text in (
        ("dual(Diamond)", 'xi("top") = xi(TOP)'),
        ("dual(Lambda)", "xi(top) = 1"),
        ("V", "xi(bottom) = 1"),
    ):
        assert warnings_of(poset, 3, text) == []


@pytest.mark.parametrize(
    ("poset", "target", "text", "says_more"),
    [
        ("C3", 3, "ξ(1) ≤ 2; xi(2) in {1, 3}; strict; xi(i) > 1 for i in 2..3; xi(n) = 2", False),
        ("Diamond", 3, "xi(top) = 3", False),
        ("C3", 3, "xi(top) = 3", True),
        ("C3", chain("a", "b"), "xi(1) = 2", True),
        ("C3", 3, "xi(i) >= i", True),
        ("C3", 3, "xi(i) >= i for all i", True),
        ("C3", 3, "xi(i+1) >= i for i in 1..3", True),
        ("B2", 2, "associative", True),
        ("C3", 3, "xi(1) = xi(2) mod 2", True),
    ],
)
def test_whether_the_reading_adds_something(poset, target, text, says_more):
    made = builder(poset, target)
    with collecting():
        made.add(text, {"n": 2})
    assert made.stated().texts[0].says_more == says_more
