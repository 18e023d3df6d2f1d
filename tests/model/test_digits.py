import sys

import pytest

from homcheck.model.digits import from_digits, to_digits


@pytest.mark.parametrize("length", [1, 540, 599, 600, 601, 640, 641, 700, 1201, 5000])
def test_digits_under_the_smallest_limit_of_the_interpreter(length):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        for text, number in ("9" * length, 10**length - 1), ("7" + "0" * length + "3", 70 * 10**length + 3):
            assert (to_digits(number), to_digits(-number), from_digits(text)) == (text, "-" + text, number)
    finally:
        sys.set_int_max_str_digits(before)
    assert (to_digits(0), to_digits(-1)) == ("0", "-1")
