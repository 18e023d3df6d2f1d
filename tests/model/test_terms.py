import itertools

import pytest

from homcheck.model.terms import Function, Logic, Value, ValueAt, points_of, value_of


def test_connectives_and_indirect_values():
    for a, b in itertools.product((0, 1), repeat=2):
        assert [value_of(Logic(word, (a, b)), []) for word in ("and", "or")] == [a * b, max(a, b)]
        assert value_of(Logic("not", (a,)), []) == 1 - a
    assert [value_of(Logic(word, ()), []) for word in ("and", "or")] == [1, 0]
    indirect = ValueAt(Function((range(1, 3),), (2, 3)), (Value(0),))
    assert (value_of(indirect, [2, 5, 6, 7]), points_of(indirect)) == (7, {0, 2, 3})


def test_a_function_takes_exactly_its_arguments():
    with pytest.raises(ValueError, match="longer"):
        Function((range(2),), (5, 6))(0, 1)
