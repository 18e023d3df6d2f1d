"""The text of a target: a number or a formula, and otherwise a poset expression."""

import re
from collections.abc import Mapping
from functools import lru_cache

from homcheck.builders import named
from homcheck.model import InputError, Poset, limits
from homcheck.notation.arithmetic import Parameters, calculate
from homcheck.notation.posets.expressions import plan_poset
from homcheck.notation.posets.plans import Plan
from homcheck.notation.scanner import NAME


def check_target(target: int) -> int:
    if target < 0:
        raise InputError("the target is negative", "Give the number of values, such as 3.")
    limits.TARGET.check(target)
    return target


@lru_cache(maxsize=16)
def numbered_target(size: int) -> Poset:
    """The target 1..size."""
    return named.chain(check_target(size))


def plan_target(text: str, parameters: Parameters, posets: Mapping[str, Plan]) -> int | Poset:
    """The length of the chain 1..m, or any other poset. The caller checks the range of a number.

    >>> plan_target("N + V", {"N": 1, "V": 2}, {}), plan_target("C4", {}, {}), plan_target("N + V", {}, {})
    (3, 4, <Poset of 7 points and 5 covers>)
    """
    try:
        return calculate(text, parameters)
    except InputError as as_number:
        try:
            plan = plan_poset(text, parameters, posets)
        except InputError as as_poset:
            raise (as_poset if _meant_as_poset(text, parameters, posets) else as_number) from None
    limits.TARGET.check(plan.size)
    return plan.size if plan.poset == named.chain(plan.size) else plan.poset


def _meant_as_poset(text: str, parameters: Parameters, posets: Mapping[str, Plan]) -> bool:
    """Whether the text has a sign or a word that only posets have."""
    numbers = {name.casefold() for name, value in parameters.items() if isinstance(value, int)}
    words = [word for word in re.findall(rf"(?<![0-9]){NAME}", text) if word.casefold() not in numbers]
    return bool(re.search(r"[\[<>⊕◇\\$]|\+\+|[0-9]x[0-9]", text)) or any(
        word in posets or word in parameters or word[0].isupper() or re.fullmatch(r"x|dual|[abc]_?\d+", word)
        for word in words
    )
