"""`products` and `triangles`: the formulas against brute force and the recursion, and the misprints."""

from math import comb

import networkx
import pytest
from oracle import brute_force

from homcheck.adapters.registry import installed_engines
from homcheck.casefiles.selection import Selection
from homcheck.casefiles.suite import load_suite
from homcheck.model import InputError
from homcheck.notation import parse_poset
from homcheck.recursion import (
    Link,
    VerticalSum,
    chain_coefficients,
    diamond_coefficients,
    down_sets,
    lambda_coefficients,
    lambda_floor,
    path_count,
    triangle_coefficients,
    triangle_polynomial,
    triangle_sum,
)


def with_top_layer(expression, k):
    poset = parse_poset(expression)
    return VerticalSum(poset, [label for label in poset.labels if label[-1] == k])


def counted(expression, k):
    """The coefficients by their down-set of W; where that is quick, brute force must agree."""
    whole = with_top_layer(expression, k)
    a = whole.coefficients()
    if whole.poset.size <= 10:
        assert a == {t: brute_force(whole.problem(t)) for t in a}
    return {frozenset(w for w, _ in t): value for t, value in a.items()}


def h_lambda(k):
    return sum(lambda_coefficients(k).values())


@pytest.mark.parametrize("k", range(1, 11))
def test_formulas_equal_the_counts(k):
    for n in range(6):
        assert chain_coefficients(n, k) == list(counted(f"C{n} x C{k}", k).values())
    assert lambda_coefficients(k) == counted(f"Lambda x C{k}", k)
    assert diamond_coefficients(k) == counted(f"Diamond x C{k}", k)
    assert triangle_coefficients(k) == list(counted(f"H(C2, C{k})", k).values())


@pytest.mark.parametrize("k", range(2, 7))
def test_the_papers_links(k):
    def iota(t):
        return {(w, k - 1) for w, _ in t}

    for n in range(1, 5):
        grid = with_top_layer(f"C{n} x C{k}", k)
        weighted = sum((i + 1) * a for i, a in enumerate(chain_coefficients(n, k - 1)))
        terms = Link(grid, grid.upper, iota(grid.upper), iota).corollary()
        assert terms == (sum(chain_coefficients(n - 1, k)), 0, weighted)
    triangle = with_top_layer(f"H(C2, C{k})", k)
    plus = triangle.upper - {(k, k)}
    link = Link(triangle, plus, iota(plus), iota)
    assert [sum(link.sums(t)) for t in link.sigma] == triangle_coefficients(k)[:-1]
    assert link.corollary()[1] == len(down_sets(triangle.poset)) == 2**k
    assert sum(link.corollary()) == triangle_sum(k)


@pytest.mark.parametrize("k", range(5))
def test_floors_of_the_pyramid(k):
    pyramid = down_sets(parse_poset(f"Lambda x C{k}"))
    for f in range(k + 1):
        floor = [d for d in pyramid if sum(w == "top" for w, _ in d) == f]
        assert len(floor) == (k + 1 - f) ** 2
        assert lambda_floor(f, k) == sum(e <= d for d in floor for e in pyramid)


def test_misprint_in_the_floor_formula():
    def triple_sum(f, k):
        side = range(1, k - f + 1)
        return sum((i + phi) * (j + phi) for i in side for j in side for phi in range(f + 1))

    assert (triple_sum(0, 1), lambda_floor(0, 1)) == (1, 9)
    assert all(lambda_floor(f, k) == triple_sum(f, k + 1) for k in range(12) for f in range(k + 1))
    assert [h_lambda(k) for k in range(1, 5)] == [14, 84, 330, 1001]


def test_misprint_in_the_diamond_recurrence():
    before = diamond_coefficients(1)
    first_sum = sum(before.values()) - before[frozenset()]
    assert first_sum + h_lambda(2) == 103
    assert first_sum + h_lambda(1) == counted("Diamond x C2", 2)[frozenset(["bottom"])] == 33


def test_misprint_in_the_start_values():
    assert triangle_coefficients(1) == [1, 2]
    assert list(counted("H(C2, C0)", 0)) == [frozenset()]  # there is no a_1(0)


def test_polynomials_satisfy_definition_3():
    def value(j, k, x):
        return sum(c * x**i for i, c in enumerate(triangle_polynomial(j, k)))

    assert [triangle_polynomial(j, 1) for j in (0, 1)] == [[1], [0, 1]]
    for k in range(2, 13):
        assert all(len(triangle_polynomial(j, k)) == k and triangle_polynomial(j, k)[-1] for j in range(k))
        assert [value(j, k, 2) for j in range(k + 1)] == triangle_coefficients(k)
        for x in range(-1, k):  # more points than the degree
            assert value(k, k, x) == x**k and value(0, k, x) == value(1, k, x) == triangle_sum(k - 1, x)
            for j in range(1, k):
                assert value(j, k, x) == sum(value(i, k - 1, x) for i in range(j - 1, k))


def test_lemma_3():
    def walk(m, height, end):
        if (m, height) == end or m > end[0] or height < 0:
            return (m, height) == end
        return walk(m + 1, m, end) if height == m else walk(m + 1, height + 1, end) + walk(m, height - 1, end)

    for k in range(1, 8):
        for j in range(k + 1):
            paths = [path_count(i, j, k) for i in range(k + 1)]
            assert paths == [walk(i, i, (k, j)) for i in range(k + 1)]
            assert paths == [*triangle_polynomial(j, k), 0][: k + 1]


def test_theorem_5_and_the_binomial():
    for k in range(60):
        ballots = [comb(k + i, k) - comb(k + i, k + 1) for i in range(k + 1)]
        assert triangle_polynomial(0, k + 1) == ballots[::-1]
        assert triangle_sum(k) == triangle_coefficients(k + 1)[0]
    assert all(triangle_sum(k) == comb(2 * k + 1, k) for k in range(400))


@pytest.mark.parametrize(
    ("formula", "arguments"),
    [
        (chain_coefficients, (-1, 2)),
        (chain_coefficients, (2, 0)),
        (lambda_coefficients, (2.0,)),
        (lambda_floor, (3, 2)),
        (diamond_coefficients, (0,)),
        (triangle_coefficients, (0,)),
        (triangle_polynomial, (-1, 2)),
        (path_count, (3, 0, 2)),
        (triangle_sum, (-1,)),
    ],
)
def test_arguments_out_of_range(formula, arguments):
    with pytest.raises(InputError, match="whole number from"):
        formula(*arguments)


def test_the_bundled_layers_are_those_that_the_recursion_for_the_cube_passes_through():
    def diagram(poset):
        graph = networkx.DiGraph(poset.covers)
        graph.add_nodes_from(range(poset.size))
        return graph

    square = parse_poset("C3 x C3")
    whole = VerticalSum(square, square.labels)
    passed = [diagram(whole.without(n).poset) for n in down_sets(square)[:-1]]
    cases = load_suite([], installed_engines(), Selection("layers-maps")).cases
    bundled = [diagram(case.problem.poset) for case in cases if case.parameters["k"] == 1]
    matches = [[networkx.is_isomorphic(w, v) for v in bundled] for w in passed]
    assert all(sum(row) == 1 for row in matches) and all(map(any, zip(*matches, strict=True)))
