"""A group that is let through although it breaks a constraint gives every family the same wrong count."""

import itertools
import random
from dataclasses import replace

import pytest
from oracle import pair
from random_logic import Terms, accepted

from homcheck.model import Poset, Problem
from homcheck.model.question import Symmetry
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Value, ValueAt, value_of
from homcheck.questions.symmetry import invariance
from homcheck.questions.symmetry.invariance import Invariance

FREE = Problem.unconstrained(Poset(range(4), ()), 3)
X, Y, Z, W = map(Value, range(4))
SWAP = Symmetry((1, 0, 2, 3))
MIRROR = Symmetry((0, 1, 2, 3), mirrors=True)
TURN = Symmetry((1, 2, 0, 3), renames=(2, 3, 1))
VALUES = range(1, 4)


def image_of(xi, symmetry):
    """By the definition in `Symmetry`."""
    action = symmetry.renames or ((3, 2, 1) if symmetry.mirrors else (1, 2, 3))
    return tuple(action.index(xi[y]) + 1 for y in symmetry.image)


def keeps_maps(problem, symmetry):
    maps = set(accepted(problem))
    return all(image_of(xi, symmetry) in maps for xi in maps)


def table(rule, *arguments, spans=None):
    spans = spans or (VALUES,) * len(arguments)
    return Lookup(Function(spans, tuple(itertools.starmap(rule, itertools.product(*spans)))), arguments)


def minus(first, second, constant=0):
    return Sum((1, -1), (first, second), constant)


@pytest.fixture
def no_solver(monkeypatch):
    """What the normal forms do not settle is then undecided."""
    monkeypatch.setattr(invariance, "has_map", lambda problem: None)


@pytest.mark.parametrize("symbols", list(itertools.permutations(["=", "!=", "<", "<="], 2)))
def test_comparisons_that_differ_only_in_their_symbol(symbols):
    others = Sum((1, -1), (Z, W), 2)
    problem = replace(FREE, formulas=tuple(map(Compare, symbols, [(X, others), (Y, others)])))
    assert Invariance(problem).keeps_maps(SWAP) is keeps_maps(problem, SWAP) is False


def test_connectives_that_differ_only_in_their_symbol():
    def joined(symbol, point):
        return Logic(symbol, (Compare("<", (point, Z)), Compare("<", (point, W))))

    assert Invariance(replace(FREE, formulas=(joined("and", X), joined("or", Y)))).keeps_maps(SWAP) is False


@pytest.mark.parametrize("seed", range(120))
def test_against_the_definition(seed):
    rng = random.Random(seed)
    terms, symmetry = Terms(rng, 4, 3), rng.choice([SWAP, MIRROR, TURN, Symmetry((1, 2, 3, 0))])
    rules = [int.__eq__, int.__eq__, int.__le__, int.__ne__, lambda a, b: a + b != 3]
    pairs = [pair(*rng.sample(range(4), 2), 3, rng.choice(rules)) for _ in range(rng.choice([0, 1, 1, 2]))]
    formulas = [terms.formula(rng.randint(0, 2)) for _ in range(rng.choice([0, 0, 1]))]
    problem = replace(FREE, pairs=tuple(pairs), formulas=tuple(formulas))
    for _ in range(rng.choice([0, 0, 1, 2])):
        problem = problem.restricted(rng.randrange(4), rng.choice([0b110, 0b1010, 0b100]))
    checker, statistic = Invariance(problem), terms.term(2)[0]
    assert checker.keeps_maps(symmetry) is keeps_maps(problem, symmetry)
    kept = all(
        value_of(statistic, xi) == value_of(statistic, image_of(xi, symmetry)) for xi in accepted(problem)
    )
    assert checker.keeps_statistic(symmetry, statistic) is kept


def small_terms():
    """Many of them are equal under every assignment, or differ by one sign, constant or symbol."""
    linear = [
        Sum(f, (X, Y), c) for f in [(1, 0), (-1, 0), (1, 1), (1, -1), (-1, 1), (2, 0)] for c in (-1, 0, 1)
    ]
    yield from (
        0,
        1,
        2,
        X,
        Y,
        minus(X, X, 1),
        Sum((1,), (Sum((2,), (X,)),)),
        Sum((2,), (minus(X, Y, 1),), -1),
        *linear,
    )
    for symbol in "=", "!=", "<", "<=":
        yield from (Compare(symbol, both) for term in linear[3:15] for both in [(term, 0), (0, term)])
    for symbol in "and", "or":
        yield from (Logic(symbol, (Compare("<", (X, 2)), Compare("<", (b, 3)))) for b in (X, Y))
    rules = [lambda a: a % 3, lambda a: -(a % 3), lambda a: a % 3 + 1, lambda a: a % 2, lambda a: 5]
    for factor, constant in (1, 0), (-1, 0), (1, 1), (-1, 4), (2, 0), (-2, 0):
        argument, step = Sum((factor,), (X,), constant), abs(factor)
        low = constant + min(factor, 3 * factor)
        span = range(low, low + 3 * step, step)
        yield from (table(rule, argument, spans=(span,)) for rule in rules)
        yield ValueAt(table(rules[3], argument, spans=(span,)).function, (argument,))
        for rule in max, lambda a, b: a * b * b, lambda a, b: a * a * b:
            yield table(rule, argument, Y, spans=(span, VALUES))
            yield table(rule, Y, argument, spans=(VALUES, span))


def test_terms_with_one_normal_form_are_equal():
    forms, meanings = invariance._Forms(), {}
    for term in small_terms():
        meaning = [value_of(term, xi) for xi in itertools.product(VALUES, repeat=2)]
        assert meanings.setdefault(forms.of(term), meaning) == meaning, term


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (minus(X, X, 2), 2),
        (Sum((2, 1), (minus(X, Y, 1), Y), 1), Sum((-1, 2), (Y, X), 3)),
        (Compare("<", (X, Y)), Compare("<=", (Sum((1,), (X,), 1), Y))),
        (Compare("<=", (X, Y)), Compare("<=", (0, minus(Y, X)))),
        (Compare("=", (X, Y)), Compare("=", (Y, X))),
        (Compare("!=", (X, 2)), Compare("!=", (0, minus(2, X)))),
        (Logic("or", (Compare("<", (X, 2)), 0)), Logic("or", (0, Compare("<=", (X, 1))))),
        (table(lambda a, b: a * a * b, X, Y), table(lambda b, a: a * a * b, Y, X)),
        (table(lambda a, b, c: a + b * c * c, X, Y, Z), table(lambda b, c, a: a + b * c * c, Y, Z, X)),
        (table(lambda a: a * a, X), table(lambda a: (4 - a) ** 2, minus(4, X))),
        (table(lambda a: a * a, X), minus(7, table(lambda a: 7 - a * a, X))),
        (table(lambda a: int(a > 2), X), minus(1, table(lambda a: int(a <= 2), X))),
        (table(max, X, Y), minus(4, table(min, minus(4, X), minus(4, Y)))),
        (
            ValueAt(table(lambda a: a - 1, X).function, (X,)),
            ValueAt(Function((VALUES,), (2, 1, 0)), (minus(4, X),)),
        ),
    ],
)
def test_terms_that_are_only_written_differently_have_one_normal_form(first, second):
    forms = invariance._Forms()
    assert forms.of(first) == forms.of(second)


def with_pairs(*pairs):
    return replace(FREE, pairs=tuple(pair(first, second, 3, rule) for first, second, rule in pairs))


@pytest.mark.parametrize(
    ("problem", "symmetry"),
    [
        (with_pairs((0, 2, int.__lt__), (2, 1, int.__gt__)), SWAP),
        (with_pairs((0, 2, int.__eq__), (2, 3, int.__eq__), (1, 3, int.__eq__)), SWAP),
        (with_pairs((0, 1, int.__eq__), (1, 2, int.__lt__)), SWAP),
        (with_pairs((0, 1, int.__eq__)).restricted(1, 0b110), SWAP),
        (with_pairs((0, 1, int.__lt__)), SWAP._replace(mirrors=True)),
        (with_pairs(*((x, (x + 1) % 3, lambda a, b: b == a % 3 + 1) for x in range(3))), TURN),
        (FREE.restricted(0, 0b10).restricted(1, 0b100).restricted(2, 0b1000), TURN),
        (FREE.restricted(0, 0b1010), MIRROR),
        (FREE.restricted(0, 0), SWAP),
        (replace(FREE, formulas=(Compare("=", (Sum((1, 1, 1), (X, Y, Z)), 6)),)), MIRROR),
    ],
)
def test_constraints_that_are_only_permuted_need_no_solver(problem, symmetry, no_solver):
    assert Invariance(problem).keeps_maps(symmetry) is keeps_maps(problem, symmetry) is True


def test_what_the_solver_leaves_open_is_undecided(no_solver):
    checker = Invariance(FREE.restricted(0, 0b110))
    assert (checker.keeps_maps(SWAP), checker.keeps_statistic(SWAP, X)) == (None, None)
    assert checker.keeps_statistic(SWAP, table(max, X, Y)) is True


@pytest.mark.parametrize(("most", "kept", "broken"), [(18, True, False), (17, None, False), (8, None, None)])
def test_too_many_pairs_can_be_refuted_and_never_proved(most, kept, broken, monkeypatch):
    monkeypatch.setattr(invariance, "_MOST_ENTRIES", most)  # each pair has 9
    always = with_pairs((0, 2, lambda a, b: True), (0, 3, lambda a, b: True))
    assert Invariance(always).keeps_maps(SWAP) is kept
    assert Invariance(with_pairs((0, 2, int.__lt__), (0, 3, int.__lt__))).keeps_maps(SWAP) is broken


def test_a_table_between_equal_points_still_counts():
    problem = with_pairs((0, 1, int.__eq__), (0, 1, lambda a, b: a + b != 2))
    assert Invariance(problem).keeps_maps(MIRROR) is keeps_maps(problem, MIRROR) is False


def test_a_domain_that_follows_from_other_constraints_is_kept():
    problem = with_pairs((0, 2, int.__lt__), (1, 2, int.__lt__)).restricted(0, 0b110)
    assert Invariance(problem).keeps_maps(SWAP) is keeps_maps(problem, SWAP) is True
