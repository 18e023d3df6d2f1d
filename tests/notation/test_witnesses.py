"""Corners of the constraint language on tiny posets: grounding, the plain evaluator and Python must agree."""

import itertools
import math

import pytest
from sides import apart, builder, chain

from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.notation import parse_poset
from homcheck.notation.plain.order import Undefined
from homcheck.notation.reading import plain_evaluator


def grounded(poset, target, text):
    made = builder(poset, target)
    with collecting():
        made.add(text, {"n": 2})
    return made.problem()


def check(poset, target, text, holds):
    """`holds` gets the labels of the values, in the order of the points."""
    problem, free = grounded(poset, target, text), grounded(poset, target, "xi(x) = xi(x) for x in points")
    labels = problem.value_labels
    maps = list(filter(free.accepts, itertools.product(range(1, problem.target + 1), repeat=problem.size)))
    wanted = [xi for xi in maps if holds(*(labels[value - 1] for value in xi))]
    assert list(filter(problem.accepts, maps)) == wanted
    assert list(plain_evaluator(problem.poset, problem.target_poset, [text], {"n": 2}).maps()) == wanted
    masks = *problem.domains, *(row for pair in problem.pairs for row in pair.rows)
    assert all(mask >> 1 < 1 << problem.target and not mask & 1 for mask in masks)
    assert all(rows[0] == 0 and len(rows) == problem.target + 1 for _, _, rows in problem.pairs)


ARITHMETIC = [
    *(f"2*a - 5 {sign} 1" for sign in ("==", "!=", "<", "<=", ">", ">=")),
    *(f"7 - 3*a {sign} b - 1" for sign in ("==", "!=", "<", "<=", ">", ">=")),
    *(f"a {sign} a" for sign in ("==", "!=", "<", "<=", ">", ">=")),
    *(f"a*a {sign} 2*b" for sign in ("==", "<", ">=")),
    *("a - a < 1", "a - a < 0", "0*a + b == 2", "2*a <= 20", "2*a >= -20", "-a >= 0", "a + 2 == 2*a"),
    *("a*b == 4", "a*b*a > 8", "a*b*c*2 > 12", "(a + b)*(a - b) == 3", "a*(5 - a) == 6", "4 == a*a"),
    *("2*a*b == 8", "a**2 == 9", "2**a == 4*b", "a**0 + b**1 == 3", "-a**2 == -4", "a // 2 == 1"),
    *("(a - 3) // 2 == -1", "a % 2 == b % 3", "12 // a // 2 == 3", "12 // a * 2 == 8", "abs(a - 3) == 1"),
    *("abs(2*a - 2*b) == 2", "min(a, 2) == b", "max(a, b, c) == 2", "min(a, b, c, 3, 4) == 3"),
    *("max(a + b, 2*c) == 4", "max(2, 3) == a", "binomial(a, b) == 3", "binomial(3, a - 2) == 0"),
    *("binomial(a - 1, a - 1) == b", "factorial(a - 1) == b", "a + b + c == 3", "a + b + c < 12"),
    *("a + b - c <= -2", "2*(a + b + 1) == 3*c", "a + b + c >= 13", "-a - b - c == -5", "a + b + 1 == c"),
    *("a + b == c + 1", "a - b == b - c", "a + b + c != a + b + c", "(a == 1) + (b == 2) + (c < 3) == 2"),
    *("(a < b) * c == 2", "(a == 1 or b == 1) * 3 == a + b", "abs((a < 3 and a > 1) - 1) == a"),
    *("abs(a - (not a*a % 3 == 1)) == 2", "abs((a < 2 or a > 3) - a) == 3", "12 // (2*a - 2*b + 1) == 4"),
    *("12 // (3 - 2*a - 2*(b > 2)) < 0", "max(a, b) + 1 == min(a, b) * 2", "not a < b", "not a <= b"),
    *("not a == 2", "not a != b", "not (not a*b == 4)", "not (a < 2 or b > 2 and c == 1)"),
    *("a == 1 or 1 == 2", "a == 1 or 1 == 1", "not (a == 1 and 1 == 2)", "a < 1 or b > 4"),
    *("a <= 1 or b >= 4", "a < 4 and (a > 1 or b == 2) or a*b == 16", "a == 4 or a != b", "a >= 1 or b == 1"),
    "a + b > 8 or a - b > 2",
]


@pytest.mark.parametrize("python", ARITHMETIC)
def test_arithmetic_is_pythons(python):
    """Once as it stands, and once inside `all`, which takes the way through ground terms."""
    code, names = compile(python, "", "eval"), {"binomial": lambda n, k: math.comb(n, k) if k >= 0 else 0}
    text = "".join({"a": "xi(1)", "b": "xi(2)", "c": "xi(3)"}.get(part, part) for part in words(python))

    def holds(*values):
        return eval(code, names | {"factorial": math.factorial}, dict(zip("abc", values, strict=False)))

    for form in text, f"all({text} for k in 1..1)":
        check("A3" if "xi(3)" in text else "A2", 4, form, holds)


def words(text):
    return ["".join(run) for _, run in itertools.groupby(text, str.isalpha)]


MIXED, SHORT = apart((1, 1), (1, 2), (2, 1)), apart(1, 2, (1, 1))
CAPTIONED = apart("p", "q", captions=("7", "(1,2)"))
SEMIGROUPS = "1111", "2222", "1112", "1222", "1221", "2112", "1122", "1212"


CORNERS = [
    # Sets.
    ("A1", 5, "2*xi(1) - 1 in {1, 5..7}", lambda a: a in (1, 3, 4)),
    ("A1", 5, "6 - xi(1) not in {1..2, 4}", lambda a: a in (1, 3)),
    ("A1", 5, "xi(1)^2 in {4..9, 25}", lambda a: a in (2, 3, 5)),
    ("A1", 5, "xi(1)^2 ∉ 4..9", lambda a: a in (1, 4, 5)),
    ("A1", 5, "xi(1) in {2, 3, ..., 4}", lambda a: 2 <= a <= 4),
    ("A1", 5, "xi(1) in {1, 2, 3, …, 4}", lambda a: a <= 4),
    ("A1", 5, "xi(1) in {n, ..., 4}", lambda a: 2 <= a <= 4),
    ("A1", 3, "xi(1) not in {}", lambda a: True),
    ("A1", 4, "3 in xi(1)..xi(1) + 1", lambda a: a in (2, 3)),
    ("A2", 3, "xi(1) in {xi(2)}", lambda a, b: a == b),
    ("A2", 3, "xi(2) in xi(1)..2", lambda a, b: a <= b <= 2),
    ("A2", 3, "xi(1) = 1 or xi(2) not in {1, 2..2}", lambda a, b: a == 1 or b == 3),
    ("A2", 2, "xi(i) = 1 or xi(i+1) in {}", lambda a, b: a == 1),
    ("A2", 2, "xi(1) = 1 or xi(1) in {xi(2), 2} and xi(2) = 1", lambda a, b: 1 in (a, b)),
    ("A1", 5, "xi(1)^2 in {1, 9, 25, 36}", lambda a: a in (1, 3, 5)),
    ("A1", 3, "1 in {xi(1) - 2, 2..3}", lambda a: a == 3),
    ("A1", 3, "xi(1)^2 > 0", lambda a: True),
    ("A1", "V", "xi(1) < xi(1)", lambda a: False),
    ("A2", "V", "not xi(1) <= xi(2)", lambda a, b: a not in ("bottom", b)),
    # Spellings.
    ("A2", 3, r"2\xi(1) \geq \max(\xi(2), 3) \land \neg \xi(2) = 1", lambda a, b: a > 1 and b > 1),
    ("A2", 2, r"\(\xi(1) = 1 \Leftrightarrow \xi(2) = 2\)", lambda a, b: a != b),
    ("A2", 2, r"\xi(1) = 1 \lor\xi(2) = 1", lambda a, b: 1 in (a, b)),
    ("A2", 2, "$xi(1) = 2$; xi(1) = 1 => xi(2) = 1;", lambda a, b: a == 2),
    (apart("a$", "a$b"), 2, '$xi(a$b) = 2$, xi("a$") = 1', lambda a, b: a < b),
    ("A2", 3, "xi(1) = -2n + 5, xi(2) = 2(n - 1)", lambda a, b: (a, b) == (1, 2)),
    (apart(10, "010", "1.5"), 2, "xi(010) = 1, xi(1.5) = 2", lambda a, b, c: b < c),
    (apart(("(x)", 1), (1, 2)), 2, 'xi("(x)", "1") = 1, xi("(1,2)") = 2', lambda a, b: a < b),
    (apart(("(x,y)", 1), ("{a,b}", 1)), 2, 'xi("(x,y)", 1) < xi({a, b}, 1)', lambda a, b: a < b),
    (apart("a'", "b"), 2, "xi(x) = 1 for x in points if x = a'", lambda a, b: a == 1),
    (chain("{}", "{1}", "{{1}}"), 2, "xi(x) = 1 for x in points if {1} <= x < {{1}}", lambda a, b, c: b == 1),
    ("A1", apart("a'", "010", "{}"), "xi(1) != a' and xi(1) != {}", lambda a: a == "010"),
    ("B0", 2, "xi() = 1", lambda a: a == 1),
    ("B0", 2, "xi(x) = 1 for x in points if x = ()", lambda a: a == 1),
    ("B0", 2, "xi(()) = 2", lambda a: a == 2),
    # Variables.
    ("A3", 2, "xi(i) = 1 for i in {1, 3, 1}", lambda a, b, c: a == c == 1),
    ("A2", 3, "sum(xi(i) for i in {1, 1..2}) = 4", lambda a, b: a + b == 4),
    ("A3", 2, "xi(i) <= xi(j) for i in 1..3, j in i+1..3", lambda a, b, c: a <= b <= c),
    ("A3", 2, "xi(k) = 1 for i in 1..2, j in 2..i, k in j..j", lambda a, b, c: b == 1),
    ("A2", 2, "xi(i) = 1 whenever i > 1", lambda a, b: b == 1),
    ("A2", 2, "(xi(i) = 1 for i in 1..2) or xi(1) = 2", lambda a, b: (a, b) != (1, 2)),
    ("A2", 2, "xi(1) = 1, xi(i) = 2 for i in 2..2", lambda a, b: a < b),
    ("A3", 2, "xi(i) = 1, xi(j) = 2 for i in 1..1, j in 2..3 if n = 2", lambda a, b, c: a < b == c),
    ("A2", 2, "xi(i) = 1, xi(j) = 2 for i in 1..1, j in 2..1", lambda a, b: a == 1),
    ("A3", 2, "xi(i) = 1 if i > 1, xi(i) > 0 for i in 1..2", lambda a, b, c: b == 1),
    ("A3", 2, "xi(i) = 1 if i < 2, xi(i) = 2 if i > 1 for i in 1..2", lambda a, b, c: a < b),
    ("A3", 2, "xi(i) = 1, xi(1) = 1 if n > 2, xi(i) > 0 for i in 2..2", lambda a, b, c: b == 1),
    ("A3", 2, "xi(i) = 1, xi(j) > 0 for j in 1..1, xi(i) > 0 for i in 1..2", lambda *f: f == (1, 1, 1)),
    ("A2", 3, "sum(xi(x) for x in points) = 4, xi(x) < 3 for x in points", lambda *f: f == (2, 2)),
    ("A2", 3, "sum(xi(i) for i in 1..2) = 2 * xi(i)", lambda a, b: a == b),
    ("A2", 2, "xi(𝑖) = 𝑖; xi(_) > 0; xi(f) > 0 for f in points", lambda a, b: a < b),
    ("C3", 2, "xi(x) = 1 for x in points if x in {1, top}", lambda *f: f == (1, 1, 1)),
    ("C3", 2, "xi(join(x, 1)) = 1 for x in {1, top}", lambda *f: f == (1, 1, 1)),
    ("A1", 3, "xi(1) != v for v in {1, top}", lambda a: a == 2),
    ("C3", 3, "xi(x) = 2 for x in {1, top}", lambda *f: f == (2, 2, 2)),
    (Poset("pqr", (), ("", "root", "")), 2, "xi(x) = 1 for x in {p, root}", lambda a, b, c: a == b == 1),
    ("A2", 2, "xi(n) = 1, xi(1) = 2 if n > 2", lambda a, b: b == 1),
    (MIXED, 2, "xi(i,j) = j for (i,j) in points", lambda *f: f == (1, 2, 1)),
    (MIXED, 2, "xi(i,j) = 2 for (i,j) in {(1,2), 3, (1,1,1)}", lambda a, b, c: b == 2),
    (MIXED, 2, "xi(i,j) = xi(j,i)", lambda a, b, c: b == c),
    (MIXED, 2, "xi(i,j) >= k for k in 1..2 if i > j", lambda a, b, c: c == 2),
    (MIXED, 2, "xi(i,j) = 2 or any(xi(j,k) = 2 for k in 2..2)", lambda a, b, c: b == 2 or a == c == 2),
    (MIXED, 2, "xi(x) = 1 for x in points if x != (1,n)", lambda a, b, c: a == c == 1),
    (MIXED, 2, "xi((i,j)[2], i) = 1 if (i,j) = (1,2)", lambda a, b, c: c == 1),
    (SHORT, 2, "xi(i,j) = 1 for (i,j) in points", lambda a, b, c: c == 1),
    (SHORT, 2, "xi(x) = 1 for all x", lambda a, b, c: a == b == c == 1),
    (SHORT, 2, "xi(x) = 1 for x in points if x != 2", lambda a, b, c: a == c == 1),
    (SHORT, 2, "xi(i,…,i) = 1 if i = 1", lambda a, b, c: a == c == 1),
    (apart(("a", 1), ("a", 2)), 2, "xi(p,i+1) = 1 for all p, i", lambda a, b: b == 1),
    (apart(("a", 1), ("b", 1)), 2, "xi(p,1) = 1 for all p if p != b", lambda a, b: a == 1),
    (apart(("a", 1), (2, 1)), 2, "xi(p,i) = i + 1 for (p,i) in points", lambda a, b: a == b == 2),
    (apart("a", "b"), chain("a", "b"), "xi(p) = p for p in {a, b}", lambda *f: f == ("a", "b")),
    ("A1", "B2", "xi(1) != (i,j) for (i,j) in values if i < j", lambda a: a != (1, 2)),
    ("A2", 3, "xi(1) != v for v in values if v > 1", lambda a, b: a == 1),
    ("A3", 2, "xi(i) = 1 if i > 1 if i < 3", lambda a, b, c: b == 1),
    ("A2", 2, "xi(1) = 1 if xi(2) = 1 if n = 2", lambda a, b: a <= b),
    ("A2", 2, "n = 3 if xi(1) = 1", lambda a, b: a == 2),
    ("A2", 2, "xi(i) = 1, For All i", lambda a, b: a == b == 1),
    ("A2", 2, "xi(1) = 1 and n = 2 or xi(2) = 1", lambda a, b: 1 in (a, b)),
    ("A2", 3, "xi(1) = 6 / n and xi(2) = 3 / 3", lambda a, b: (a, b) == (3, 1)),
    ("A2", 2, "xi(i) = 1 for i in {(1, 2)[1], ((), 2)}", lambda a, b: a == b == 1),
    (SHORT, 2, "xi(i,…,i) = 1 for i in 1..1", lambda a, b, c: a == c == 1),
    (MIXED, 2, "xi(x) = 1 for x in {(1,2), (2,1)}", lambda a, b, c: b == c == 1),
    (apart("a", "b"), 2, "xi(x) = 1 for all x if x != a", lambda a, b: b == 1),
    (MIXED, 2, "xi(1,1) = rank(x) + 1 or xi(x[1], 1) = 1 for all x", lambda a, b, c: a == 1),
    ("A2", 2, "xi(i) = 1 if xi(i+1) = 1 if T(i) > 0 for T in maps(C2, 1)", lambda a, b: a <= b),
    (apart(("a", 1), (1, 1), (2, 1)), 2, "xi(p + 1, 1) = 1 for all p", lambda a, b, c: c == 1),
    (apart(("a", 1), (1, 2)), 2, "xi(x, i) = 1 for x in {(1, ()), a} for all i", lambda a, b: a == b == 1),
    (apart((1, 2, 3), (1, 2, 1)), 2, "xi(x, i) = 1 for x in {(1,2)} for all i", lambda a, b: a == b == 1),
    (apart((1, 2, 3), (1, 2, 1)), 2, "xi('(1,2)', i) = 1", lambda a, b: a == b == 1),
    (apart((1, 2, 3), (1, 2, 1)), 2, "xi((1,2), i) = 1", lambda a, b: a == b == 1),
    ("A2", 2, "xi(1) = 1, xi(i) = 2 for i in 1..0; xi(i) > 0", lambda a, b: a == 1),
    ("A2", 2, "xi(i) = 1, xi(j) = 2 for i in 1..1, j in 2..1; xi(2) = 2", lambda a, b: a < b),
    ("A2", 3, "1 < xi(1) < xi(2)", lambda a, b: (a, b) == (2, 3)),
    ("A1", 3, "xi(1) = 1 or 1 + 1 > 2 * 2", lambda a: a == 1),
    (
        apart(*itertools.product((1, 2), (1, 2, 3))),
        2,
        "xi(i,j) = 1 if j < 3",
        lambda *f: f[:2] == f[3:5] == (1, 1),
    ),
    ("A2", 2, "not (xi(i) = 1 for i in 1..2)", lambda a, b: 2 in (a, b)),
    ("A2", 2, "not (xi(1) = 1 if xi(2) = 1)", lambda a, b: a > b),
    (SHORT, 2, "xi(x) = 1 for x in points if x = 2", lambda a, b, c: b == 1),
    (apart(1, "a"), 2, "xi(x) = 1 for x in points if 1 = x", lambda a, b: a == 1),
    (apart("{a}", "{a,{b}}"), 2, "xi(x) = 1 for x in points if x = {a, {b}}", lambda a, b: b == 1),
    (apart("a b", "ab"), 2, "xi(a b) < xi(ab)", lambda a, b: a < b),
    ("A1", 3, r"xi(1) = 1\max(2, 1)", lambda a: a == 2),
    ("A1", 3, "xi(1) = 1^(10^50)", lambda a: a == 1),
    ("A1", 3, "xi(1) = abs(-2)", lambda a: a == 2),
    ("A2", 2, "xi(i) < xi(j) for all i < j", lambda a, b: a < b),
    ("A2", 3, "xi(2) + 1 in {xi(1)..xi(1)}", lambda a, b: a == b + 1),
    ("A2", 3, "xi(2) - xi(1) in {1, 2}", lambda a, b: a < b),
    # Aggregates.
    ("A2", 3, "max(xi(i) for i in 1..2) = 2", lambda a, b: max(a, b) == 2),
    ("A2", 3, "min(xi(i) for i in 1..2) = 2", lambda a, b: min(a, b) == 2),
    ("A5", 2, "max(xi(i) for i in 1..5) = 1", lambda *f: max(f) == 1),
    ("A3", 2, "min(xi(i) + i for i in 1..3 if i > 1) = 3", lambda a, b, c: b == 1),
    ("A2", 3, "xi(1) = max(i for i in 1..2) * min(i for i in 1..2)", lambda a, b: a == 2),
    ("A2", 3, "all(xi(i) = 3 for i in 1..2 if xi(i) > 1)", lambda *f: 2 not in f),
    ("A2", 3, "any(xi(i) < 3 for i in 1..2 if xi(i) > 1)", lambda *f: 2 in f),
    ("A2", 3, "count(xi(i) < 3 for i in 1..2 if xi(i) > 1) = 1", lambda *f: f.count(2) == 1),
    ("A2", 2, "xi(1) = 1 or any(xi(i) = 1 for i in 1..0)", lambda a, b: a == 1),
    ("A2", 2, "xi(1) = 1 + sum(xi(i) for i in 1..2 if i > 2)", lambda a, b: a == 1),
    ("A2", 2, "any(xi(i+k) = 1 for k in 1..2)", lambda a, b: b == 1),
    # Keywords, also as conditions.
    ("C2", 2, "not strict", lambda a, b: a == b),
    ("V", 3, "not injective", lambda *f: len({*f}) < 3),
    ("Lambda", 3, "injective", lambda *f: len({*f}) == 3),
    ("A2", 2, "surjective if n > 2", lambda *f: True),
    ("A2", 2, "onto if xi(1) = 1", lambda *f: f != (1, 1)),
    (MIXED, 2, "commutative", lambda a, b, c: b == c),
    (MIXED, 2, "not symmetric", lambda a, b, c: b != c),
    (apart((1, 1, 2), (2, 1, 1), (1, 2, 2)), 2, "commutative", lambda a, b, c: a == b),
    (apart(("a", "b"), ("b", "a")), 2, "symmetric", lambda a, b: a == b),
    ("A2^2", 2, "not idempotent", lambda a, b, c, d: (a, d) != (1, 2)),
    ("A2^2", 2, "associative", lambda *f: "".join(map(str, f)) in SEMIGROUPS),
    ("dual(V)", 3, "injective", lambda *f: len({*f}) == 3),
    (apart((1, 1), (2, 2, 2)), 2, "idempotent", lambda *f: f == (1, 2)),
    ("A1^3", 2, "idempotent", lambda a: a == 1),
    (apart((1, 2) * 3), apart((1, 2)), "idempotent", lambda a: True),
    (apart((1, 2) * 2), apart((1, 2)), "idempotent, associative, commutative", lambda a: True),
    (apart((1, 2, 3), (2, 1, 3), (1, 2)), 2, "symmetric", lambda a, b, c: a == b),
    (
        apart((1, 1, 1, 1), (1, 1, 1, 2), (1, 2, 1, 1), (1, 2, 1, 2)),
        "C1 x A2",
        "commutative",
        lambda a, b, c, d: b == c,
    ),
    ("C1 x A2 x C1 x A2", "C1 x A2", "idempotent", lambda a, b, c, d: (a, d) == ((1, 1), (1, 2))),
    ("A2^2", apart((1, 1), (2, 2)), "commutative", lambda a, b, c, d: b == c),
    ("B2", "B2", "commutative", lambda a, b, c, d: b == c),
    (apart((1, "2"), (2, 1)), 2, "symmetric", lambda a, b: True),
    ("A2", 2, "xi(1) = 2 or onto and xi(2) = 1", lambda a, b: a == 2),
    ("A2", 2, "not onto for k in 1..1", lambda a, b: a == b),
    ("A1^2", 2, "idempotent for k in 1..0", lambda a: True),
    ("A1^2", 2, "idempotent if n > 2", lambda a: True),
    # Elements.
    ("A2", 3, "xi(2) covers xi(1)", lambda a, b: b == a + 1),
    ("A2", 3, "xi(2) covers 2 or 2 covers xi(1)", lambda a, b: b == 3 or a == 1),
    ("C3", 2, "xi(i) = 1 if 3 covers i", lambda a, b, c: b == 1),
    ("C3", 2, "xi(x) = 1 for x in points if 3 covers x", lambda a, b, c: b == 1),
    ("C3", 2, "xi(x) = 2 for x in points if x > 2", lambda a, b, c: c == 2),
    ("C3", 2, "xi(x) = 2 for x in points if 2 = x or x = 7", lambda a, b, c: b == 2),
    ("C3", 2, "xi(x) = 1 for x in points if x < top", lambda a, b, c: b == 1),
    ("C3", 3, "xi(x) + 1 > x for x in points", lambda a, b, c: b > 1 and c > 2),
    ("C3", 3, "xi(x) + 1 = x for x in points if x > 1", lambda a, b, c: (b, c) == (1, 2)),
    ("C3", 2, "xi(x) < x for x in points if x > 1", lambda a, b, c: b == 1),
    (chain(2, 4), 4, "xi(x) = x - 1 for x in points", lambda *f: f == (1, 3)),
    ("V", 2, "xi(x) = 2 for x in points if x > bottom", lambda a, b, c: b == c == 2),
    ("V", 2, "xi(meet(left, right)) = rank(left)", lambda a, b, c: a == 1),
    ("V", 2, "xi(x) = 2 for x in points if x = meet(left, right)", lambda a, b, c: a == 2),
    ("V", "V", "xi(xi(meet(left, right))) = left", lambda a, b, c: a == "left"),
    ("A1", "Diamond", "xi(1) >= join(left, bottom)", lambda a: a in ("left", "top")),
    ("A1", "Diamond", "xi(1) > bottom", lambda a: a != "bottom"),
    ("A1", "Diamond", "left < xi(1)", lambda a: a == "top"),
    ("A1", "Diamond", "not xi(1) >= left or xi(1) covers left", lambda a: a != "left"),
    ("A1", "Diamond", "xi(1) <= xi(1), xi(1) >= xi(1), xi(1) = xi(1)", lambda a: True),
    ("A2", "V", "xi(1) != xi(2)", lambda a, b: a != b),
    ("A2", "V", "xi(1) = xi(2)", lambda a, b: a == b),
    ("A2", "V", "not (not xi(1) < xi(2) or xi(2) = left)", lambda *f: f == ("bottom", "right")),
    ("A1", "dual(Diamond)", "xi(1) = join(left, top)", lambda a: a == "left"),
    ("A1", "dual(Diamond)", "xi(1) = join(top, top)", lambda a: a == "top"),
    ("A1", "Diamond", "xi(1) = meet(left, top)", lambda a: a == "left"),
    ("A1", 3, "xi(1) = join(1, 2)", lambda a: a == 2),
    ("A1", chain(0, 2, 5), "xi(1) + 1 > join(xi(1), 2)", lambda a: a >= 2),
    ("A1", chain(0, 2, 5), "xi(1) < top, xi(1) >= 1", lambda a: a == 2),
    ("A1", chain("a", "b", "c"), "xi(1) + 1 = c", lambda a: a == "b"),
    ("A1", chain((1, 1), (1, 2)), "xi(1) * 2 = (1,2)", lambda a: a == (1, 1)),
    ("A1", apart((1, 5), (2, 7), (3, 6)), "xi(1)[2] - xi(1)[1] = 5", lambda a: a == (2, 7)),
    ("A1", Poset((5, 3), ((1, 0),)), "xi(1) + 1 = 4", lambda a: a == 3),
    (CAPTIONED, 2, "xi(7) < xi(1,n)", lambda a, b: a < b),
    (CAPTIONED, 2, "xi(x) = 1 for x in points if x = '7'", lambda a, b: a == 1),
    ("A1", CAPTIONED, "xi(1) = (1,2)", lambda a: a == "q"),
    ("C1 x C2", 2, "xi(top, bottom) = 2", lambda a, b: a == 2),
    ("C1 x C2", 2, "xi(TOP,…,TOP) = 1", lambda a, b: b == 1),
    (chain(("top", 1), ("end", 1), ("end", 2)), 2, "xi(top, 1) = 1, xi(end, top) = 2", lambda a, b, c: a < c),
    ("A2", "dual(C3)", "xi(1) > xi(2) or xi(1) = 3", lambda a, b: a < b or a == 3),
    ("A1", "V", "xi(1) > bottom or xi(1) > left", lambda a: a != "bottom"),
    ("C2", 2, "xi(x) = 1 for x in points if '2' > x", lambda a, b: a == 1),
    ("dual(C2)", 2, "xi(x) = 1 for x in points if '2' < x", lambda a, b: a == 1),
    # Values as points.
    ("A2", 2, "xi(xi(1)) = 2", lambda *f: f[f[0] - 1] == 2),
    ("A2", 2, "xi(3 - xi(1)) + xi(xi(2)) = 3", lambda *f: f[2 - f[0]] + f[f[1] - 1] == 3),
    ("A2", 2, "xi(xi(1)) * xi(xi(1)) = 4 * xi(2) - 4", lambda *f: f[f[0] - 1] ** 2 == 4 * f[1] - 4),
    ("A2", 2, "xi(xi(i)) * xi(2) = 2", lambda *f: all(f[v - 1] * f[1] == 2 for v in f)),
    ("A3", 2, "xi(xi(1) + 1) = 1", lambda *f: f[f[0]] == 1),
    (apart(("a", 1), ("a", 2)), 2, "xi(a, xi(a,2)) = 1", lambda *f: f[f[1] - 1] == 1),
    ("C1 x C2", 2, "xi(top, xi(1,1)) = 2", lambda *f: f[f[0] - 1] == 2),
    ("C1 x C2", 2, "xi(join((1,1), (1,2))[1], xi(1,1)) = 2", lambda *f: f[f[0] - 1] == 2),
    (apart("a", "b"), apart("b", "a"), "xi(x) != x for x in points", lambda *f: f == ("b", "a")),
    # Further maps.
    ("A2", 3, "any(xi(1) = T(1) and xi(2) = T(2) for T in maps(C2, 3))", lambda a, b: a <= b),
    ("A2", 3, "any(xi(1) = T(1) > T(n) = xi(2) for T in maps(dual(C(n)), 3, strict))", lambda a, b: a > b),
    ("A1", 9, "xi(1) = count(T(1) > 0 for T in maps(A2, 3, T(1) != 2 * T(2)))", lambda a: a == 8),
    ("A2", 3, "xi(1) != T(1) for T in maps(C2, 3, T(2) <= 2)", lambda a, b: a == 3),
    ("A2", 2, "xi(1) != T(1), xi(2) != T(1) for T in maps(C2, 2, onto)", lambda a, b: a == b == 2),
    ("A1", 9, "xi(1) = count(T(1) > 0 for T in maps(A3, 2, T(1) + T(2) + T(3) = 4))", lambda a: a == 3),
    ("A1", 9, "xi(1) = count(T(1,1) > 0 for T in maps(C2 x C2, 2, T(1,2) in {1, 3}))", lambda a: a == 3),
    ("A1", 9, "xi(1) = count(T(1) > 0 for T in maps(A2, 3, T(1) < T(2)))", lambda a: a == 3),
    ("A1", 9, "xi(1) = sum(T(2) for T in maps(C3, 2))", lambda a: a == 6),
    ("A1", 2, "any(xi(1) = T(1) for T in maps(C1, 1)) and all(xi(T) > 0 for T in 1..1)", lambda a: a == 1),
]


@pytest.mark.parametrize(("poset", "target", "text", "holds"), CORNERS, ids=[row[2] for row in CORNERS])
def test_corner(poset, target, text, holds):
    check(poset, target, text, holds)


@pytest.mark.parametrize(
    ("poset", "target", "text", "message"),
    [
        ("A1", 2, "xi(1) = 3 / 2", "leaves a remainder"),
        ("A1", 2, "xi(1) = 1 // 0", "division by zero"),
        ("A1", 2, "xi(1) = 2^-1", "an exponent is negative"),
        ("A1", 2, "xi(1) = factorial(-1)", "factorial is negative"),
        ("A1", 2, "xi(1) = binomial(-1, 0)", "binomial is negative"),
        ("A1", 2, "xi(1) = min(xi(i) for i in 1..0)", "taken over nothing"),
        ("B1", 2, "xi(x) = x[0] for x in points", "no coordinate '0'"),
        ("B1", 2, "xi(x) = x[2] for x in points", "no coordinate '2'"),
        ("V", 2, "xi(x) = x + 1 for x in points", "the point 'bottom' is used as a number"),
        ("V", 2, "xi(x) = 1 for x in points if x <= 1", "the point 'bottom' is used as a number"),
        ("V", 2, "xi(x) = 1 for x in points if x = top", "has no top: left and right are both maximal"),
        ("Lambda", 2, "xi(bottom) = 1", "has no bottom: left and right are both minimal"),
        ("A1", "V", "xi(1) = 7", "'7' is not a value"),
        ("A1", "V", "xi(1) = join(left, right)", "no common upper bound"),
        ("A1", "Lambda", "xi(1) = meet(left, right)", "no common lower bound"),
        ("A1", "dual(C2)", "xi(1) + 1 = 2", "two meanings"),
        ("A1", chain(1, "a"), "xi(1) + 1 = 2", "two meanings"),
        ("A1", "A2", "xi(1) + 1 = 2", "1 and 2 are incomparable"),
        ("A1", "C1 + C2", "xi(1) + 1 = 2", "are incomparable"),
        ("A1", "Lambda", "xi(1) + 1 = 2", "are incomparable"),
        ("C2", "V", "x <= xi(x) for x in points", "Use the poset itself as the target"),
        ("C1", chain(2, 3), "x <= xi(x) for x in points", "leave the variable unstated"),
        ("A1", apart("p", "q", captions=("s", "s")), "xi(1) = s", "p and q are both displayed as 's'"),
        (CAPTIONED, 2, "xi(i) = 1 for i in 7..7", "matches no point"),
        ("C2", 2, "xi(1) = T(3) for T in maps(C2, 2)", "'3' is not a point of the poset of T"),
    ],
)
def test_both_refuse(poset, target, text, message):
    with pytest.raises(InputError, match=message):
        grounded(poset, target, text)
    sides = (parse_poset(side) if isinstance(side, str) else side for side in (poset, target))
    with pytest.raises((InputError, Undefined)):  # the first if elaboration refuses it, which both read
        list(plain_evaluator(*sides, [text]).maps())
