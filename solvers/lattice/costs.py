"""The choice between methods, by what they would cost. Costs are estimates, in seconds of one core."""

import heapq
import math
import sys
from collections.abc import Iterable
from typing import Protocol

from homcheck.model import Budget
from homcheck.model.declines import TooLarge, TooSlow

# What a method may spend in plain Python: to spare the import of NumPy and Numba, and once that is paid.
_PLAIN_SECONDS, _PLAIN_SECONDS_AFTER_IMPORT = 0.004, 0.0005
_GROWTH = 2  # a method may spend so many times the estimate of the next one
_INSTANT = 1e-9  # stands for a limit of 0 seconds in a quotient

# Seconds for a node of a decision diagram, for an entry of its tables, and for a cover in a zeta transform.
NODE_SECONDS, ENTRY_SECONDS, COVER_SECONDS = 1.2e-6, 6e-9, 8e-10
TERM_SECONDS = 2e-9  # for each term of the sum for a cube
HUGE = 1 << 300
"""Sizes are cut off here, so that the estimates from them fit into a float."""


class Costly(Exception):
    """A method stopped because it needs about `seconds` or more, or `memory` bytes that it cannot have."""

    def __init__(self, seconds: float = math.inf, memory: float = 0) -> None:
        self.seconds, self.memory = seconds, memory


class Method(Protocol):
    """A way to count one problem."""

    name: str
    seconds: float
    """A first, low estimate of `compiled`."""

    def plain(self, seconds: float) -> int:
        """The count without NumPy and Numba, or `Costly` if that needs more than `seconds`."""

    def compiled(self, seconds: float, budget: Budget) -> int:
        """The count, or `Costly` as soon as it is seen to need more than `seconds`."""


def all_seconds(budget: Budget) -> float:
    """The seconds of all cores together."""
    return budget.seconds * max(1, budget.cores())


def cheapest(candidates: Iterable[Method], budget: Budget) -> int:
    """The count, by the first method to finish.

    Each gets a short try in plain Python. After that, the one with the lowest estimate is always tried next.
    Allowances grow geometrically, so the failed attempts cost at most a fixed multiple of the last.
    """
    imported = f"{__package__}.compilation" in sys.modules
    methods = []
    for method in candidates:
        try:
            count = method.plain(_PLAIN_SECONDS_AFTER_IMPORT if imported else _PLAIN_SECONDS)
            budget.used(method.name)
            return count
        except Costly:
            methods.append(method)
    most, failures = all_seconds(budget), []
    queue = sorted((min(method.seconds, most), place) for place, method in enumerate(methods))
    while queue:
        _, place = heapq.heappop(queue)
        allowance = min(most, _GROWTH * queue[0][0]) if queue else most
        try:
            count = methods[place].compiled(allowance, budget)
            budget.used(methods[place].name)
            return count
        except Costly as costly:
            if costly.memory or costly.seconds > most or allowance == most:
                failures.append((costly.seconds, costly.memory))
            else:
                heapq.heappush(queue, (max(costly.seconds, allowance), place))
    raise _refusal(failures, budget)


def _refusal(failures: list[tuple[float, float]], budget: Budget) -> Exception:
    """How far off the nearest method is. Each failure is the seconds and bytes of a `Costly`."""
    limit = max(budget.seconds, _INSTANT)
    seconds, memory = min(failures, key=lambda needs: max(needs[0] / limit, needs[1] / budget.memory))
    # Memory is harder to come by than time, so it is named unless time lacks ten times as badly.
    if memory / budget.memory > seconds / max(all_seconds(budget), _INSTANT) / 10:
        return TooLarge(memory, seconds if seconds > all_seconds(budget) else None)
    return TooSlow(max(seconds, all_seconds(budget)), memory or None)
