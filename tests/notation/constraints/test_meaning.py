"""Each constraint against the same condition written in Python, which is the witness for the parser."""

import itertools
import math
import operator
from functools import cache

import pytest
from sides import builder, chain

from homcheck.model.errors import collecting
from homcheck.model.terms import (
    Lookup,
    Sum,
    points_of,
    subterms,
    value_of,
)
from homcheck.notation import parse_problem

R = (1, 2, 3)
GRID = list(itertools.product(R, R))
CUBE = list(itertools.product(R, R, R))


ON_THE_GRID = {
    "xi(1,2) = 2": lambda f: f[1, 2] == 2,
    "ξ(1,3) ≥ 2": lambda f: f[1, 3] >= 2,
    "F((3,1)) ≠ 2": lambda f: f[3, 1] != 2,
    "xi(2,2) in {1,3}": lambda f: f[2, 2] != 2,
    "xi(2,1) not in {2..3}": lambda f: f[2, 1] == 1,
    "xi(i,i) == i": lambda f: all(f[i, i] == i for i in R),
    "xi(i,…,i) = i": lambda f: all(f[i, i] == i for i in R),
    "min(i,j) <= xi(i,j) <= max(i,j)": lambda f: all(min(p) <= f[p] <= max(p) for p in GRID),
    "xi(i,j) = xi(j,i)": lambda f: all(f[i, j] == f[j, i] for i, j in GRID),
    "Symmetric": lambda f: all(f[i, j] == f[j, i] for i, j in GRID),
    "xi(1,3) < xi(3,1)": lambda f: f[1, 3] < f[3, 1],
    "xi(i+1,j) − xi(i,j) <= 1": lambda f: all(f[i + 1, j] - f[i, j] <= 1 for i, j in GRID if i < 3),
    "xi(i,j) + xi(4-i,4-j) = 4": lambda f: all(f[i, j] + f[4 - i, 4 - j] == 4 for i, j in GRID),
    "abs(xi(1,3) - xi(3,1)) = 1": lambda f: abs(f[1, 3] - f[3, 1]) == 1,
    "xi(1,2) * xi(2,3) > 3": lambda f: f[1, 2] * f[2, 3] > 3,
    "5 - 2 * xi(2,2) > 0": lambda f: f[2, 2] < 3,
    "xi(1,1) < xi(2,2) < xi(3,3)": lambda f: f[1, 1] < f[2, 2] < f[3, 3],
    "xi(i,1) <= xi(j,3)": lambda f: all(f[i, 1] <= f[j, 3] for i, j in GRID),
    "xi(i,j) < xi(j,i)": lambda f: False,
    "xi(1,1) = 7": lambda f: False,
    "surjective": lambda f: set(f.values()) == {1, 2, 3},
    # The notation of papers.
    r"$\xi(i,i) \leq i$": lambda f: all(f[i, i] <= i for i in R),
    r"\xi_{1,2} \in \{1, \ldots, 2\}": lambda f: f[1, 2] <= 2,
    r"\left|\xi(1,3) - \xi(3,1)\right| \ge 1": lambda f: f[1, 3] != f[3, 1],
    r"\xi(i,3) \neq 2 \text{ for all } i": lambda f: all(f[i, 3] != 2 for i in R),
    "xi[1,1] = 2": lambda f: f[1, 1] == 2,
    "xi(i,1) <= 2i - 1": lambda f: f[1, 1] == 1,
    "xi(2i-1,1) = i": lambda f: (f[1, 1], f[3, 1]) == (1, 2),
    "2xi(1,2) = xi(2,3) + 1": lambda f: 2 * f[1, 2] == f[2, 3] + 1,
    "xi(2,2) in 1..2": lambda f: f[2, 2] <= 2,
    "xi(1,1) = 1, xi(2,2) = 2; onto": lambda f: (f[1, 1], f[2, 2], f[3, 3]) == (1, 2, 3),
    "xi(i,1) = 1, xi(1,i) = 1, for i in 1..2": lambda f: f[2, 1] == f[1, 2] == 1,
    "xi(i,1) = 1; xi(1,i) = 1 for i in 1..2": lambda f: f[3, 1] == f[1, 2] == 1,
    "xi(i,2) < xi(j,2) for all i < j": lambda f: f[1, 2] < f[2, 2] < f[3, 2],
    "xi(top) = top, xi(bottom) != bottom": lambda f: f[3, 3] == 3 and f[1, 1] > 1,
    "xi(i,top) = i": lambda f: all(f[i, 3] == i for i in R),
    "xi(1,2) <= top - 1": lambda f: f[1, 2] <= 2,
    # Logic.
    "xi(i,j) = i or xi(i,j) = j": lambda f: all(f[p] in p for p in GRID),
    "not xi(1,2) = 1 and xi(2,1) = 1 or xi(1,1) = 3": lambda f: (f[1, 2] > 1 == f[2, 1]) or f[1, 1] == 3,
    "not (xi(1,2) = 1 and xi(2,1) < xi(1,3))": lambda f: not (f[1, 2] == 1 and f[2, 1] < f[1, 3]),
    "xi(1,2) = 2 implies xi(2,1) = 2 implies xi(2,2) = 3": lambda f: (f[1, 2], f[2, 1], f[2, 2]) != (2, 2, 2),
    "xi(1,3) = 1 iff xi(3,1) = xi(2,2)": lambda f: (f[1, 3] == 1) == (f[3, 1] == f[2, 2]),
    "xi(i,j) < i if i > 1 and j < 3": lambda f: all(f[i, j] < i for i, j in GRID if i > 1 and j < 3),
    "xi(i,3) = 3 if xi(i,1) = 2": lambda f: all(f[i, 3] == 3 for i in R if f[i, 1] == 2),
    "xi(i,j) != 2 if (i + j) mod 2 = 1": lambda f: all(f[p] != 2 for p in GRID if sum(p) % 2),
    "xi(1,2) + xi(2,1) = xi(3,3)": lambda f: f[1, 2] + f[2, 1] == f[3, 3],
    "max(xi(1,3), xi(3,1), 2) = xi(2,2) * xi(1,2)": lambda f: max(f[1, 3], f[3, 1], 2) == f[2, 2] * f[1, 2],
    "xi(1,3) * (xi(1,3) + 1) / 2 = xi(1,1) + xi(3,1)": lambda f: (0, 1, 3, 6)[f[1, 3]] == f[1, 1] + f[3, 1],
    "xi(2,2) in {xi(1,3), xi(3,1)..2}": lambda f: f[2, 2] == f[1, 3] or f[3, 1] <= f[2, 2] <= 2,
    "not surjective": lambda f: len(set(f.values())) < 3,
    "not commutative or xi(1,1) = 2": lambda f: any(f[i, j] != f[j, i] for i, j in GRID) or f[1, 1] == 2,
    # Stated variables.
    "xi(x) <= 2 for x in points": lambda f: f[3, 3] <= 2,
    "xi(x) <= rank(x) + 1 for all x": lambda f: all(f[p] <= sum(p) - 1 for p in GRID),
    "xi(x) >= x[2] for x in points": lambda f: all(f[p] >= p[1] for p in GRID),
    "xi(x) = 1 for x in points if x <= (2,2)": lambda f: f[2, 2] == 1,
    "xi(x) = 2 for x in {(1,3), (3,1)}": lambda f: f[1, 3] == f[3, 1] == 2,
    "xi(i,j) = 1 for i in 1..2, j in 1..i-1": lambda f: f[2, 1] == 1,
    "sum(xi(x) - 1 for x in points) = 12": lambda f: sum(f.values()) == 21,
    "sum(i * xi(i,j) for (i,j) in points) = 30": lambda f: sum(p[0] * f[p] for p in GRID) == 30,
    "sum(xi(i,j) for j in 1..3) <= 3 + i": lambda f: all(sum(f[i, j] for j in R) <= 3 + i for i in R),
    "sum(xi(i+1,j) for j in 1..3) >= 7": lambda f: sum(f[2, j] for j in R) >= 7,
    "sum(xi(i+1,1) - xi(i,1) for i in 1..3) = 1": lambda f: f[3, 1] - f[1, 1] == 1,
    "sum(xi(x) for x in points if xi(x) > 1) = 8": lambda f: sum(v for v in f.values() if v > 1) == 8,
    "count(xi(x) = 2 for x in points) >= 2": lambda f: [*f.values()].count(2) >= 2,
    "count(xi(x) = v for x in points) = 3 for v in values": lambda f: sorted(f.values()) == sorted(R * 3),
    "max(xi(i,4-i) for i in 1..3) = 2": lambda f: max(f[1, 3], f[2, 2], f[3, 1]) == 2,
    "any(all(xi(e,i) = i for i in 1..3) for e in 1..3)": lambda f: any(
        all(f[e, i] == i for i in R) for e in R
    ),
    "xi(y) - xi(x) <= 1 for x, y in points if y covers x": lambda f: all(
        f[i + 1, j] - f[i, j] <= 1 and f[j, i + 1] - f[j, i] <= 1 for i, j in GRID if i < 3
    ),
    "xi(join(x,y)) = join(xi(x), xi(y)) for x, y in points": lambda f: all(
        f[max(a, c), max(b, d)] == max(f[a, b], f[c, d]) for a, b in GRID for c, d in GRID
    ),
    # Values as coordinates.
    "xi(xi(i,j),k) = xi(i,xi(j,k))": lambda f: all(f[f[i, j], k] == f[i, f[j, k]] for i, j, k in CUBE),
    "associative": lambda f: all(f[f[i, j], k] == f[i, f[j, k]] for i, j, k in CUBE),
    "xi(4 - xi(1,2), j+1) = 2": lambda f: f[4 - f[1, 2], 2] == f[4 - f[1, 2], 3] == 2,
    "commutative and idempotent": lambda f: all(f[i, j] == f[j, i] and f[i, i] == i for i, j in GRID),
    "any(all(xi(i,1) = N(i) for i in 1..3) for N in maps(C3, 3, N(2) != 2))": lambda f: f[2, 1] != 2,
}


@cache
def all_maps(poset, target):
    """Every order-preserving map, as the model's values and as labels."""
    problem = parse_problem(poset, target)
    found = [()]
    for point in range(problem.size):
        covers = [cover for cover in problem.covers if max(cover) == point]
        longer = ((*xi, value) for xi in found for value in range(1, problem.target + 1))
        found = [xi for xi in longer if all(problem.at_most(xi[a], xi[b]) for a, b in covers)]
    names, labels = problem.value_labels, problem.poset.labels
    return {xi: {x: names[v - 1] for x, v in zip(labels, xi, strict=True)} for xi in found}


def maps(poset, target=3, *where):
    with collecting():
        problem = parse_problem(poset, target, where)
    return [f for xi, f in all_maps(poset, target).items() if problem.accepts(xi)]


@pytest.mark.parametrize(("constraint", "holds"), ON_THE_GRID.items())
def test_meaning(constraint, holds):
    assert maps("C3^2", 3, constraint) == [f for f in maps("C3^2") if holds(f)]


@pytest.mark.parametrize(
    "words", list(itertools.product(["and", "or", "implies", "iff"], repeat=3)), ids=" ".join
)
def test_connectives_bind_in_the_order_of_the_manual(words):
    def holds(truths, words):
        for word, table in ("iff", operator.eq), ("implies", operator.le), ("or", max), ("and", min):
            if word in words:
                cut = words.index(word)
                return table(
                    holds(truths[: cut + 1], words[:cut]), holds(truths[cut + 1 :], words[cut + 1 :])
                )
        return truths[0]

    text = "xi(1) = 1 {} not xi(2) = 2 {} xi(3) = 1 {} xi(4) = 1".format(*words)
    wanted = [f for f in maps("A4", 2) if holds([value == 1 for value in f.values()], words)]
    with collecting() as warnings:
        parse_problem("A4", 2, [text])
    assert maps("A4", 2, text) == wanted
    chains = [word for word in ("iff", "implies") if any(f"chain of `{word}`" in x.cause for x in warnings)]
    is_chain = {"iff": words.count("iff") > 1, "implies": words.count("implies") > 1 and words[1] != "iff"}
    assert (chains, len(warnings)) == ([word for word in is_chain if is_chain[word]], len(chains))


def divides(a, b):
    return b % a == 0


INTO_POSETS = [
    ("A2", "Divisors(6)", "xi(1) <= xi(2)", lambda f: divides(f[1], f[2])),
    ("A2", "Divisors(6)", "xi(1) > xi(2)", lambda f: divides(f[2], f[1]) and f[1] != f[2]),
    ("A2", "Divisors(6)", "not xi(1) >= xi(2)", lambda f: not divides(f[2], f[1])),
    ("A2", "Divisors(6)", "xi(i) <= 3", lambda f: {*f.values()} <= {1, 3}),
    ("A2", "Divisors(12)", "xi(1) in 2..6", lambda f: f[1] in (2, 3, 4, 6)),
    ("A2", "Divisors(12)", "xi(1) in 2..top", lambda f: f[1] in (2, 4, 6, 12)),
    ("A2", "Divisors(12)", "xi(2) covers xi(1)", lambda f: f[2] / f[1] in (2, 3)),
    ("A2", "Divisors(6)", "rank(xi(1)) + rank(xi(2)) = 2", lambda f: f[1] * f[2] in (4, 6, 9)),
    ("A3", "Divisors(6)", "meet(xi(1), xi(2)) = xi(3)", lambda f: math.gcd(f[1], f[2]) == f[3]),
    ("A2", "Divisors(8)", "xi(1) + xi(2) = 9", lambda f: f[1] + f[2] == 9),
    ("A2", "dual(C3)", "xi(1) < 2", lambda f: f[1] == 3),
    ("A2", chain("a", "b", "c"), "xi(1) + 1 = xi(2), xi(2) != c", lambda f: (f[1], f[2]) == ("a", "b")),
    ("A2", chain(0, 1, 2), "xi(1) = 0 or xi(1) * xi(2) = 2", lambda f: f[1] * f[2] == 2 or f[1] == 0),
    ("Diamond", "V", "xi(top) != bottom", lambda f: f["top"] != "bottom"),
    ("Diamond", "N", "xi(left) in {a, d}", lambda f: f["left"] in "ad"),
    ("V", "B2", "xi(left) = (1,2), xi(right)[1] = 2", lambda f: f["left"] == (1, 2) and f["right"][0] == 2),
    ("C2", "D(A2)", "xi(1) = {1} and xi(2) in {{1, 2}, {2}}", lambda f: f == {1: "{1}", 2: "{1,2}"}),
    ("V", "Diamond", "strict", lambda f: f["bottom"] not in (f["left"], f["right"])),
    ("V", "Diamond", "injective", lambda f: len({*f.values()}) == 3),
    ("N", "N", "xi(xi(x)) = xi(x) for x in points", lambda f: all(f[f[x]] == f[x] for x in f)),
    (
        "N",
        "N",
        "xi(a) >= a for a in points",
        lambda f: all(f[x] in {"a": "ac", "b": "bcd"}.get(x, x) for x in f),
    ),
    ("Divisors(6)", "Divisors(6)", "x <= xi(x) for x in points", lambda f: all(divides(x, f[x]) for x in f)),
    ("Divisors(6)", 2, "xi(x) = 1 for x in points if x <= '3'", lambda f: f[3] == 1),
    ("Divisors(6)", 2, "xi(x) = 1 for x in points if x[1] <= 3", lambda f: f[2] == f[3] == 1),
    ("V x C2", 2, "xi(p,1) = 1 for all p", lambda f: f["left", 1] == f["right", 1] == 1),
    ("V^2", "V", "idempotent", lambda f: all(f[p, p] == p for p in ("bottom", "left", "right"))),
    ("B3", 3, "commutative", lambda f: all(f[p] == f[q] for p in f for q in itertools.permutations(p))),
    ("N", 4, "strict", lambda f: f["a"] < f["c"] > f["b"] < f["d"]),
    ("N", 3, "xi(a) = 3", lambda f: f["a"] == 3),
    ("V x C2", 2, "xi(left, 1) = 2", lambda f: f["left", 1] == 2),
    ("D(A2)", 2, "xi({1,2}) = 1", lambda f: {*f.values()} == {1}),
]


@pytest.mark.parametrize(("poset", "target", "constraint", "holds"), INTO_POSETS)
def test_meaning_on_other_posets(poset, target, constraint, holds):
    wanted = [f for f in maps(poset, target) if holds(f)]
    assert 0 < len(wanted) < len(maps(poset, target))
    assert maps(poset, target, constraint) == wanted


DEPENDS = "any(xi(x) < xi(y) for x, y in points if y covers x and x[k] < y[k]) for k in 1..3"


RANK_FUNCTION = [
    "xi(x) <= rank(x) for x in points",
    "xi(join(x,y)) + xi(meet(x,y)) <= xi(x) + xi(y) for x, y in points",
]
IMPLICATION = "xi(1,1) = xi(3,3) = 3, xi(3,1) = 1"


CONTRAPOSITIVE = (
    "any(all(xi(x,y) = xi(N(y),N(x)) for x, y in 1..3) for N in maps(dual(C3), 3, N(1) = 3, N(3) = 1))"
)


IMPORTATION = (
    "any(all(xi(T(x,y),z) = xi(x,xi(y,z)) for x, y, z in 1..3)"
    " for T in maps(C3^2, 3, associative, commutative, T(i,top) = i))"
)


@pytest.mark.parametrize(
    ("poset", "target", "where", "count"),
    [
        ("C3^2", 3, ["associative"], 44),  # OEIS A084965
        ("B2", "B2", ["x <= xi(x), xi(xi(x)) = xi(x) for x in points"], 7),  # A102896
        ("B3", chain(0, 1, 2, 3), RANK_FUNCTION, 16),  # A058673
        ("B3", 2, [DEPENDS], 9),  # A006126
        ("dual(C3) x C3", 3, [IMPLICATION, CONTRAPOSITIVE], 8),  # A367445
        ("dual(C3) x C3", 3, [IMPLICATION, IMPORTATION], 9),  # A367447
        ("C2 + C2^2", 3, ["xi(i,...,i) = i"], 15),  # 3 maps on C2 with xi(1) = 1, times 5 with xi(top) = 2
        ("C0", 0, ["xi(i) = i", "xi(top) = 1", "associative"], 1),
        ("C0", 3, ["sum(xi(x) for x in points) = 1"], 0),
        ("C2", 0, ["xi(1) = 1 or xi(2) = 1"], 0),
        ("C2", 1, ["xi(xi(2)) = 1 or xi(1) = 2"], 1),
    ],
)
def test_known_counts(poset, target, where, count):
    assert len(maps(poset, target, *where)) == count


def test_an_operation_on_values_with_coordinates():
    problem = parse_problem("B2 x B2", "B2", ["associative", "commutative", "idempotent"])

    def accepts(operation):
        values = [tuple(map(operation, x[:2], x[2:])) for x in problem.poset.labels]
        return problem.accepts([problem.names.index(value) + 1 for value in values])

    assert accepts(min) and accepts(max)
    assert not accepts(lambda a, b: a) and not accepts(lambda a, b: 1)


def test_each_formula_is_kept_once_and_needs_no_table():
    formulas = parse_problem("B3", chain(0, 1, 2, 3), RANK_FUNCTION).formulas
    assert len(formulas) == 9  # the incomparable pairs
    assert not any(isinstance(part, Lookup) for formula in formulas for part in subterms(formula))


@pytest.mark.parametrize(
    ("target", "text", "is_value", "wanted"),
    [
        (3, "rank", False, lambda f: sum(f.values()) - 4),
        ("V", "rank", False, lambda f: sum(value != "bottom" for value in f.values())),
        ("Divisors(8)", "xi(top)", True, lambda f: f["top"]),
        ("Divisors(8)", "xi(top) - xi(bottom)", False, lambda f: f["top"] - f["bottom"]),
        ("V", "count(xi(x) = left for x in points)", False, lambda f: [*f.values()].count("left")),
        (3, "join(xi(left), xi(right))", True, lambda f: max(f["left"], f["right"])),
    ],
)
def test_statistic(target, text, is_value, wanted):
    problem = parse_problem("Diamond", target)
    statistic = builder(problem.poset, target).statistic(text, {})
    assert statistic.is_value == is_value
    for xi, f in all_maps("Diamond", target).items():
        number = value_of(statistic.term, xi)
        assert (problem.value_labels[number - 1] if is_value else number) == wanted(f)
    if not is_value:
        assert isinstance(statistic.term, Sum)
        assert all(len(points_of(part)) == 1 for part in statistic.term.arguments)
