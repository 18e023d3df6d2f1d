"""The engine interface.

An engine is a module with the function `count`. It may have any of the others. Three of them answer a
question directly; where one is missing or returns None, the question is reduced to calls of `count`.

    count(problem, budget) -> int
        The number of maps.
    weighted(problem, weights, budget) -> dict[int, int] | None
        The number of maps for each sum of weights[x][xi(x)] over all points x. Weights are 0 or more.
    order_values(poset, budget) -> list[int] | None
        The numbers of maps into the chains of 0, 1, …, poset.size values.
    coefficients(poset, upper, budget) -> dict[int, int] | None
        The table of the question `Coefficients`, without constraints.
    check_form(problem) -> None
        Raises `Unsupported`, at once, if `count` would decline the problem under any budget.

Each gives an exact answer, or declines by an exception of `declines.py` or by `MemoryError`. Anything else
is a crash. An engine runs in a child process whose time and memory are limited from outside, and it keeps
nothing from one problem to the next.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass


class Inconsistent(Exception):
    """An engine's counts contradict a theorem, so one of them is wrong."""


@dataclass(frozen=True)
class Budget:
    """What an engine may spend, so that it can decline at once instead of being stopped."""

    seconds: float = 60.0
    memory: int = 4 << 30
    """Resident bytes of the whole process, interpreter and libraries included."""
    maps: int = 1 << 62
    """An enumerator raises `Skipped` when it finds more maps than this."""
    off_clock: Callable[[], AbstractContextManager[object]] = nullcontext
    """Imports and compilation go inside `with budget.off_clock():`, and nothing else does."""
    cores: Callable[[], int] = lambda: 1
    """How many threads may work now. It changes as other engines end, so ask before each long step."""
    forecast: Callable[[float], None] = lambda seconds: None
    """Say how many more seconds of one core the answer should take. Idle cores go to those who say so."""
    method: str = ""
    """The one method that may count, if the user has forced one. The registry says which can be."""
    used: Callable[[str], None] = lambda method: None
    """Name a method that has given the count, or a part of it."""
