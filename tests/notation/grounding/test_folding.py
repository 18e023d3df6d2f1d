"""Ground terms come out in their simplest form."""

import operator

import pytest
from sides import builder

from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Value, value_of
from homcheck.notation.grounding.folding import Folder, column, connect, linear, negate, shape

X, Y, Z = Value(0), Value(1), Value(2)
LESS, EQUAL = Compare("<", (X, Y)), Compare("=", (Y, Z))
ODD = Lookup(Function((range(1, 4),), (1, 0, 1)), (X,))


def test_sums_are_flat_and_ordered():
    assert linear([(1, Y), (2, linear([(3, X), (1, 1)])), (1, ODD)]) == Sum((1, 6, 1), (ODD, X, Y), 2)
    assert [linear([(1, X), (1, Y), (-1, Y)]), linear([(1, X), (-1, X), (2, 2)])] == [X, 4]


def test_connectives_are_flat_and_free_of_constants():
    for word, neutral in ("and", 1), ("or", 0):
        assert connect(word, [LESS, neutral, connect(word, [EQUAL, LESS])]) == Logic(word, (LESS, EQUAL))
        assert [connect(word, parts) for parts in ([], [LESS, neutral], [LESS, 1 - neutral])] == [
            neutral, LESS, 1 - neutral
        ]  # fmt: skip


def test_negation_goes_inward():
    wanted = Logic("or", (Compare("<=", (Y, X)), Compare("!=", (Y, Z)), Logic("not", (ODD,))))
    assert (negate(both := Logic("and", (LESS, EQUAL, ODD))), negate(wanted)) == (wanted, both)
    assert (negate(0), negate(1)) == (1, 0)
    assert column(wanted, {X: [1, 2, 3], Y: [2, 3, 3], Z: [2, 3, 3]}, 3) == [0, 1, 1]


def test_a_shape_ignores_only_the_order_of_what_commutes():
    assert shape(Compare("=", (Z, Y))) == shape(EQUAL) != shape(Compare("=", (X, Y)))
    assert shape(Compare("<", (Y, X))) != shape(LESS) == shape(Compare("<", (Y, Z)), {1: 0, 2: 1})


@pytest.mark.parametrize(
    ("symbol", "left", "right", "wanted"),
    [
        ("<", 1, 2, 1),
        (">", X, Y, Compare("<", (Y, X))),
        ("<=", X, X, 1),
        *((symbol, X, number, truth) for symbol, number, truth in [("<", 1, 0), ("<=", 3, 1), ("=", 4, 0)]),
        ("!=", X, 0, 1),
        ("<=", LESS, 1, 1),
        ("<", Sum((1, 1), (X, Y)), Sum((1, 1), (X, Z)), Compare("<", (Y, Z))),
        ("=", Sum((1,), (X,), 1), Y, Compare("=", (Sum((1,), (X,), 1), Y))),
        ("=", Sum((1,), (X,), -1), Y, Compare("=", (X, Sum((1,), (Y,), 1)))),
        ("=", Sum((1,), (X,), 1), 3, Compare("=", (X, 2))),
        ("=", Sum((-1,), (X,), 4), 2, Compare("=", (2, X))),
        ("<", Sum((-1,), (X,)), 0, 1),
        ("<", Sum((1,), (X,), 1), X, 0),
    ],
)
def test_comparisons(symbol, left, right, wanted):
    assert Folder(3).compare(symbol, left, right) == wanted


def test_the_numbers_that_a_term_can_be():
    folder = Folder(3)
    assert folder.bounds(Sum((2, -1), (X, LESS), 1)) == (2, 7)
    assert folder.possible(Sum((2, -4), (X, LESS), 10**4)) == tuple(range(9998, 10007, 2))
    assert folder.possible(Sum((2048,), (X,))) == (2048, 4096, 6144)
    assert folder.possible(Sum((2049,), (X,))) == range(2049, 6148)


def test_a_table_is_made_only_where_one_is_needed():
    folder = Folder(4)
    assert folder.apply("line", lambda a: 3 * a + 1, [Sum((1,), (X,), 1)]) == Sum((3,), (X,), 4)
    assert folder.apply("line", lambda a: 3 * a + 1, [Sum((1, 1), (X, Y))]) == Sum((3, 3), (X, Y), 1)
    assert [folder.apply("flat", lambda *_: 7, arguments) for arguments in ([X], [1], [X, Y])] == [7, 7, 7]
    assert folder.test("one", lambda a: a == 3, [X]) == Compare("=", (X, 3))
    assert folder.test("all but one", lambda a: a != 2, [X]) == Compare("!=", (X, 2))
    assert isinstance(folder.test("two", lambda a: a < 3, [X]), Lookup)
    assert isinstance(folder.test("one pair", lambda a, b: a + b == 2, [X, Y]), Lookup)
    first, second = folder.apply("^", pow, [X, 2]), folder.apply("^", pow, [3, Y])
    assert (value_of(first, [4]), value_of(second, [0, 4])) == (16, 81)
    assert folder.apply("*", operator.mul, [Y, Y]).function is first.function


def test_a_join_of_many_values_is_taken_whole_while_its_table_is_small():
    def arities(target, count):
        arguments = ", ".join(f"xi({n})" for n in range(1, count + 1))
        term = builder("A5", target).statistic(f"join({arguments}, 1)", {}).term
        assert value_of(term, [1, 2, 3, 4, 5]) == count
        return len(term.arguments)

    assert [arities(2, 2), arities(3, 3), arities(7, 5)] == [2, 3, 2]
