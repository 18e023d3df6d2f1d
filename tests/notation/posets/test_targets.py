import pytest

from homcheck.model import InputError
from homcheck.notation import parse_poset
from homcheck.notation.posets.targets import plan_target


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("N + V", 3),
        ("2^3", 8),
        ("2*N", 2),
        ("C4", 4),
        ("[V]", 2),
        ("C0", 0),
        ("W", "Diamond"),
        ("dual(C2)",) * 2,
    ],
)
def test_a_target_is_a_number_if_it_can_be(text, expected):
    target = plan_target(text, {"N": 1, "V": 2, "W": "Diamond"}, {})
    assert target == (parse_poset(expected) if isinstance(expected, str) else expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("K", "unknown name 'K'"),
        ("2*kk", "unknown name 'kk'"),
        ("7/k", "remainder"),
        ("Dimond", "'Diamond'"),
        ("2 x 2", "'C2 x C2'"),
        ("2x2", "'C2xC2'"),
        ("C10001", "values in the target"),
    ],
)
def test_a_bad_target_gets_the_error_of_what_was_meant(text, message):
    with pytest.raises(InputError, match=message):
        plan_target(text, {"k": 2}, {})
