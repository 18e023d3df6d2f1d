import pytest

from homcheck.model import InputError
from homcheck.notation.ranges import combinations, parameter_values, spell


@pytest.mark.parametrize(
    ("text", "values"),
    [
        *((text, [1, 2, 3]) for text in ("1..3", "1 ... 3", "1…n", "n - 2..n")),
        ("−1..0", [-1, 0]),
        ("2..2", [2]),
        ("7", [7]),
        ("07", ["07"]),
        ("C2 x V", ["C2 x V"]),
    ],
)
def test_a_range_has_both_its_ends(text, values):
    assert list(parameter_values(text, {"n": 3})) == values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2..1", "is empty"),
        ("1..m", "unknown name"),
        ("0..10^5", "100,000 cases"),
        ("10^100..10^100", "100 digits"),
    ],
)
def test_a_bad_range_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parameter_values(text, {})


def test_a_range_may_use_earlier_parameters_and_the_last_varies_fastest():
    found = combinations([("n", ["1..2"]), ("k", ["0", "n..2"])])
    assert list(map(spell, found)) == ["n=1,k=0", "n=1,k=1", "n=1,k=2", "n=2,k=0", "n=2,k=2"]
