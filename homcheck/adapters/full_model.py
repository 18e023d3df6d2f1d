"""The mark of a Python counter that reads the whole model."""

from collections.abc import Callable
from typing import TypeVar

_Counter = TypeVar("_Counter", bound=Callable[..., object])
_ATTRIBUTE = "homcheck_problem_version"


def full_model(counter: _Counter) -> _Counter:
    """Say that this counter honours a problem's `order` and `formulas`, so that it is given every problem.

    >>> @full_model
    ... def count(problem): ...
    >>> is_marked(count), is_marked(len)
    (True, False)
    """
    setattr(counter, _ATTRIBUTE, 2)
    return counter


def is_marked(counter: object) -> bool:
    return getattr(counter, _ATTRIBUTE, 1) == 2
