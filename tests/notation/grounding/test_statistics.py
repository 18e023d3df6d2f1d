import pytest
from sides import builder, chain

from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.model.terms import Sum, Value


def test_rank_is_the_sum_of_the_values_less_one_each():
    assert builder("C2", 3).statistic("rank", {}).term == Sum((1, 1), (Value(0), Value(1)), -2)


def test_a_word_of_the_target_is_a_number_in_a_statistic():
    assert builder("C1", 3).statistic("top - xi(1)", {}).term == Sum((-1,), (Value(0),), 3)


def test_without_a_map_a_statistic_is_zero():
    assert (
        builder("C2", 0).statistic("xi(1)", {})[:2]
        == builder("C2", 0).statistic("rank", {})[:2]
        == (0, False)
    )


def test_a_parameter_names_a_word_before_a_number():
    assert builder("C2", 3).statistic("xi(W)", {"W": "2"})[:2] == (Value(1), True)
    assert builder(chain("2", 2), 3).statistic("xi(W)", {"W": "2"})[:2] == (Value(0), True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("xi(i)", "'i' stands for no one point"),
        ("xi(1,…,1) + 1", "'…' stands for no one point"),
        ("3", "mentions no value"),
        ("xi(9)", "matches no point"),
        ("xi(1) xi(2)", "expected the end"),
        ("xi(top - 1)", "used as a number"),
    ],
)
def test_a_statistic_is_one_term_of_the_map(text, message):
    with pytest.raises(InputError, match=message):
        builder("C3", 3).statistic(text, {})


def test_a_statistic_gets_the_warnings_of_a_constraint():
    downward = Poset((1, 2), ((0, 1),), drawn_downward="a sign")
    with collecting() as found:
        builder(downward, 2).statistic("sum(xi(i) for i in 0..1) + (xi(1) = 0)", {})
    for warning, words in zip(found, ["downward", "run from 1", "stated range"], strict=True):
        assert words in warning.cause
