import pytest

from homcheck.model import InputError, limits
from homcheck.notation.arithmetic import TermParser, calculate
from homcheck.notation.scanner import Scanner


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((text, 211250) for text in ("211250", "211,250", "211 250", "211\u202f250", "211_250")),
        ("binomial(2*k + 1, k)", 35),
        ("2^k^2 - -1", 513),
        ("10 - 3 - 2", 5),
        ("factorial(k) * 5 / 2", 15),
        ("10³", 1000),
    ],
)
def test_numbers(text, value):
    assert calculate(text, {"k": 3}) == value


@pytest.mark.parametrize("text", ["2.5", "1e6", "211.250", "21,1250", "7 / 2", "0x10", ""])
def test_what_is_no_exact_integer_is_refused(text):
    with pytest.raises(InputError):
        calculate(text, {})


@pytest.mark.parametrize(
    ("bits", "formula"),
    [
        (3 + 4, "7 * 8"),
        (4, "8 // 3"),
        (10, "2^10"),
        (20, "(-3)^10"),
        (5 * 3, "factorial(5)"),
        (2 * 4, "binomial(9, 7)"),
    ],
)
def test_a_number_is_measured_before_it_is_computed(bits, formula, at_limit):
    at_limit(limits, "NUMBER_BITS", bits, lambda: calculate(formula, {}))


def test_numbers_at_the_edges():
    assert [calculate(text, {}) for text in ("1^(10^50)", "0^(10^50)", "binomial(4, 4)")] == [1, 0, 1]
    assert calculate("1" + "/1" * 100, {}) == 1
    for text, message in [
        ("1" + "/1" * 101, "nesting"),
        ("W + 1", "the parameter W is 'V', where a number is needed"),
        ("w", "Did you mean 'W'"),
        ("1 +", "expected a number"),
        ("2^2k", "Write \\* and brackets"),
        ("abs(1, 2)", "abs has 2 arguments"),
        ("sin(1)", "unknown function"),
    ]:
        with pytest.raises(InputError, match=message):
            calculate(text, {"W": "V", "k": 1})


def test_only_brackets_inside_each_other_count_as_nesting(at_limit):
    at_limit(limits, "NESTING", 2, lambda: TermParser(Scanner("((1)) + ((2)) + (3)")).term())
