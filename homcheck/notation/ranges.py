"""The values of a parameter."""

import re
from collections.abc import Iterable, Sequence

from homcheck.model import InputError, limits
from homcheck.model.errors import quote
from homcheck.model.labels import parse_coordinate
from homcheck.notation.arithmetic import Parameters, calculate
from homcheck.notation.scanner import NAME
from homcheck.notation.spelling import plain


def parameter_name(text: str) -> str:
    if not re.fullmatch(NAME, name := plain(text)):
        raise InputError(f"{quote(text)} cannot name a parameter", "Use a letter or a word, such as k.")
    return name


def parameter_values(text: str, earlier: Parameters) -> Sequence[int | str]:
    """A range, whose ends may use earlier parameters, or one value: a number, a label or a poset.

    >>> list(parameter_values("1..n", {"n": 3})), parameter_values("Diamond", {})
    ([1, 2, 3], ['Diamond'])
    """
    ends = re.split(r"\.\.+|…", plain(text))
    if len(ends) != 2:
        return [parse_coordinate(plain(text))]
    low, high = (calculate(end, earlier) for end in ends)
    if max(abs(low), abs(high)) >= 10**100:
        raise InputError(f"the range {quote(text)} is over the limit of 100 digits", "Use smaller numbers.")
    if high < low:
        raise InputError(f"the range {quote(text)} is empty", "Put the smaller end first, as in 1..5.")
    limits.CASES.check(high - low + 1)
    return range(low, high + 1)


def combinations(sweeps: Iterable[tuple[str, Sequence[str]]]) -> list[Parameters]:
    """Every choice of a value for each named parameter, with the last one varying fastest."""
    found: list[Parameters] = [{}]
    for name, texts in sweeps:
        if not texts:
            raise InputError(f"the parameter {name} has no values", "Give a range such as 1..5, or a list.")
        longer: list[Parameters] = []
        for earlier in found:
            for text in texts:
                longer += [{**earlier, name: value} for value in parameter_values(text, earlier)]
                limits.CASES.check(len(longer))
        found = longer
    return found


def spell(parameters: Parameters) -> str:
    """As in the name of a case: `n=2,k=1`."""
    return ",".join(f"{name}={value}" for name, value in parameters.items())
