"""A coordinate of a point of P x Q is a point of P or of Q, whatever their labels are."""

import itertools
from functools import cache

import pytest
from papers.meanings import Order
from sides import warnings_of

import homcheck
from homcheck.model import InputError
from homcheck.model.errors import collecting
from homcheck.notation import parse_poset, parse_problem
from homcheck.notation.reading import plain_evaluator

LATTICES = [
    "C2",
    "dual(C2)",
    "a < b",
    "C1 x C2",
    "C1 ++ C1^2",
    "1 < (1,1)",
    "D(C1)",
    "0.5 < 1",
    "Divisors(3)",
]
"""Chains of two points with every kind of label. The flat labels of the square of the sixth collide."""
ON_TWO_POINTS = {
    "xi(top,x) = x for x in values": lambda f: (f[1, 0], f[1, 1]) == (0, 1),
    "xi(x,bottom) = bottom for all x": lambda f: f[1, 0] == 0,
    "xi(top,bottom) = top": lambda f: f[1, 0] == 1,
    "xi(x,y) = xi(y,x) for all x, y": lambda f: f[0, 1] == f[1, 0],
    "commutative": lambda f: f[0, 1] == f[1, 0],
    "idempotent": lambda f: (f[0, 0], f[1, 1]) == (0, 1),
    "xi(x,…,x) = x for x in values": lambda f: (f[0, 0], f[1, 1]) == (0, 1),
    "not idempotent and associative": lambda f: f[0, 0] == f[1, 1],
    "xi(x,y) = join(x,y) for (x,y) in points": lambda f: all(f[p] == max(p) for p in f),
    "xi(x,y) <= meet(x,y) for all x, y": lambda f: all(f[p] <= min(p) for p in f),
    "xi(meet(x,y),top) = xi(x,y) for all x, y": lambda f: all(f[min(p), 1] == f[p] for p in f),
    "rank(xi(x,y)) = rank(x) for (x,y) in points": lambda f: all(f[p] == p[0] for p in f),
    "xi(x,y) = top for x, y in points[1] if x < y": lambda f: f[0, 1] == 1,
    "xi(x,y) = top for (x,y) in points if x covers y": lambda f: f[1, 0] == 1,
    "xi(x,y) = bottom for (x,y) in points if y != top": lambda f: f[1, 0] == 0,
    "xi(p) = xi(p[2], p[1]) for p in points": lambda f: f[0, 1] == f[1, 0],
    "xi(p) = top for p in points if p[1] = top": lambda f: f[1, 0] == 1,
    "xi(xi(top,bottom),bottom) = top": lambda f: f[f[1, 0], 0] == 1,
}


@pytest.mark.parametrize("lattice", LATTICES)
@pytest.mark.parametrize(("text", "holds"), ON_TWO_POINTS.items())
def test_an_operation_means_the_same_under_any_labels(lattice, text, holds):
    with collecting():
        problem = parse_problem(f"({lattice})^2", lattice, [text])
    ranks = list(itertools.product(parse_poset(lattice).levels, repeat=2))
    free = plain_evaluator(problem.poset, problem.target_poset).maps()
    wanted = [xi for xi in free if holds({pair: v - 1 for pair, v in zip(ranks, xi, strict=True)})]
    assert list(filter(problem.accepts, itertools.product((1, 2), repeat=4))) == wanted
    assert list(plain_evaluator(problem.poset, problem.target_poset, [text]).maps()) == wanted


@cache
def t_norms(lattice):
    """By the definition: each commutative table with the top as its unit is tried."""
    poset = parse_poset(lattice)
    order = Order(range(poset.size), poset.covers)
    points, top = order.points, order.top
    inner = list(itertools.combinations_with_replacement([x for x in points if x != top], 2))
    found = 0
    for values in itertools.product(*([v for v in points if order.le(v, order.meet(*p))] for p in inner)):
        t = {(top, x): x for x in points} | dict(zip(inner, values, strict=True))
        t |= {(y, x): v for (x, y), v in t.items()}
        found += all(order.le(t[a, z], t[b, z]) for a, b in poset.covers for z in points) and all(
            t[t[x, y], z] == t[x, t[y, z]] for x, y, z in itertools.product(points, repeat=3)
        )
    return found


@pytest.mark.parametrize("lattice", ["B2 ++ C1", "C1 ++ B2", "B2", "N5", "dual(B2 ++ C1)", "Divisors(6)"])
def test_t_norms_on_a_lattice(lattice):
    laws = "associative; commutative; xi(top,x) = x for x in values"
    assert homcheck.count(f"({lattice})^2", lattice, laws, engine="cp") == t_norms(lattice)


def test_the_brute_force_has_the_known_numbers():
    assert (t_norms("C4"), t_norms("B2 ++ C1")) == (6, 14)  # the first is in OEIS A030453


@pytest.mark.parametrize(
    ("poset", "target", "text", "same"),
    [
        ("B2 x B2", 2, "xi(1,2,2,1) = 2", "xi((1,2),(2,1)) = 2"),
        ("B2 x B2", 2, "xi(i,…,i) = i", "xi(1,1,1,1) = 1; xi(2,2,2,2) = 2"),
        ("B2 x B2", 2, "xi(x) >= x[3] for x in points", "xi(p,q) >= q[1] for (p,q) in points"),
        ("B2 x B2", 2, "xi(x) >= x[2][1] for x in points", "xi(i,j,k,l) >= k"),
        ("C2 x B2", 2, "xi((1,2), i) = i", "xi(1,2,i) = i"),
        ("C2 x B2", 2, "xi(i, top) = i", "xi(i,2,2) = i"),
        ("B2 x C2", 2, "xi(top, top, 1) = 1", "xi(2,2,1) = 1"),
        ("(B2 ++ C1) x C2", 2, "xi(1,2,2,1) = 1", "xi((1,2,2),1) = 1"),
        ("V x C2", 2, "xi(left, top) = 1", "xi(left, 2) = 1"),
        ("V x C2", 2, "xi(p,i) = 1 for (p,i) in points if p < left", "xi(bottom, 2) = 1; xi(bottom, 1) = 1"),
        ("Divisors(6) x C1", 2, "xi(p,1) = 1 for p in points[1] if p <= '3'", "xi(1,1) = 1; xi(3,1) = 1"),
        ("Divisors(6) x C1", 2, "xi(p,1) = 1 for p in 1..3", "xi(1,1) = 1; xi(2,1) = 1; xi(3,1) = 1"),
        ("C3^2", 3, "xi(i,j) < i if i > 1 and j < top", "xi(i,j) < i if i > 1 and j < 3"),
        ("B2^1", 2, "xi(i,1) = 1 for i in points[1]", "xi(i,1) = 1"),
        ("B1^3", 2, "commutative", "symmetric"),
        ("(C1 x C2)^3", 2, "commutative", "xi(x,y,z) = xi(y,x,z) and xi(x,y,z) = xi(y,z,x) for all x, y, z"),
        ("(C1 ++ C1^2)^2", 2, "symmetric", "commutative"),
        ("(C1 x C2)^2", 2, "xi(x,y) = xi(y,x)", "commutative"),
        ("B4", "B2", "associative", "xi(xi(x,y),z) = xi(x,xi(y,z)) for x, y, z in values"),
        ("A2", "V x C2", "xi(1)[1] = left", "xi(1) in {(left,1), (left,2)}"),
        ("A2", "B2 x C2", "xi(1)[1] = top", "xi(1) >= (2,2,1)"),
        ("B2 x B2", "C1 ++ C1", "xi(x) >= x[1] for x in points", "rank(xi(x)) + 1 >= x[1] for x in points"),
    ],
)
def test_two_ways_to_say_one_thing(poset, target, text, same):
    with collecting():
        assert parse_problem(poset, target, [text]) == parse_problem(poset, target, [same])


def test_a_poset_from_python_keeps_its_factors():
    square = homcheck.Poset.parse("(C1 ++ C1^2)^2")
    assert homcheck.count(square, "C1 ++ C1^2", "xi(top,x) = x for x in values", engine="cp") == 2


@pytest.mark.parametrize(
    ("poset", "target", "text", "message"),
    [
        ("C3", 2, "xi(x) = 1 for x in points[1]", "the poset has no factor 1"),
        ("B2", 2, "xi(x,1) = 1 for x in points[0]", "has no factor 0"),
        ("(C1 ++ C1^2)^3", "C1 ++ C1^2", "xi(top,x) = x for x in values", "which coordinates top stands for"),
        ("(C1 x C2)^2", "B2", "xi(top,x) = x for x in values", r"'\(2,1\)' is no point or coordinate"),
        ("V^2", "V", "xi(top,x) = x for x in values", r"the factor points\[1\] has no top"),
        ("(1 < (1,1))^2", 2, "xi(1,1,1) = 1", "two points are both named"),
        ("B2 x C2", 2, "associative", "needs a map of two arguments"),
    ],
)
def test_refused(poset, target, text, message):
    with pytest.raises(InputError, match=message):
        parse_problem(poset, target, [text])


@pytest.mark.parametrize(
    ("poset", "text", "message"),
    [
        ("B2 x B2", "xi(x) = 1 for x in points if x[1] < x[2]", "x[1] is a coordinate of the flat label"),
        ("B2 x C2", "xi(x) >= x[2] for x in points", "not factor 2"),
        ("(B2 ++ C1) x C2", "xi(x) >= x[1] for x in points", "not factor 1"),
        ("B2 x B2", "symmetric", "Write `commutative` to permute whole factors"),
        ("Divisors(6)^2", "xi(i,j) = 1 if i < j", "End with `for i, j in points[1]`"),
        ("dual(Diamond) x C2", "xi(top,1) = 1", "is not at the top of the factor points[1]"),
        ("B2 x B2", "xi(x) >= x[1] for x in points; xi(x) >= x[3] + x[2][1] - 2 for x in points", None),
        ("C2 x B2", "xi(x) >= x[1] for x in points; xi(x) >= x[2] for x in points", None),
        ("dual(C2) x C2", "xi(i,j) = 1 if i < j", None),
        ("B2 x C2", "symmetric", None),
    ],
)
def test_a_flat_reading_that_has_a_rival_is_warned_of(poset, text, message):
    found = warnings_of(poset, 2, text)
    assert message in found[0] if message else found == []
