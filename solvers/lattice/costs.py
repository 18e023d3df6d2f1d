"""The choice between methods, by what they would cost. Costs are estimates, in seconds of one core."""

import heapq
import math
from collections.abc import Iterable
from typing import Protocol

from homcheck.model import Budget, Unsupported
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.solvers.lattice import tuning

_INSTANT = 1e-9  # stands for a limit of 0 seconds in a quotient

HUGE = 1 << 300
"""Sizes are cut off here, so that the estimates from them fit into a float."""


class Costly(Exception):
    """A method stopped because it needs about `seconds` or more, or `memory` bytes that it cannot have."""

    def __init__(self, seconds: float = math.inf, memory: float = 0) -> None:
        self.seconds, self.memory = seconds, memory


class Attempt(Protocol):
    """A method's way to count one problem."""

    seconds: float
    """A first, low estimate of `compiled`."""

    def plain(self, seconds: float) -> int:
        """The count without NumPy and Numba, or `Costly` if that needs more than `seconds`."""

    def compiled(self, seconds: float, budget: Budget) -> int:
        """The count, or `Costly` as soon as it is seen to need more than `seconds`."""


class Direct:
    """An attempt in plain Python whose cost is known beforehand."""

    seconds: float

    def count(self) -> int:
        raise NotImplementedError

    def plain(self, seconds: float) -> int:
        if self.seconds > seconds:
            raise Costly(self.seconds)
        return self.count()

    def compiled(self, seconds: float, budget: Budget) -> int:
        return self.plain(seconds)


def all_seconds(budget: Budget) -> float:
    """The seconds of all cores together."""
    return budget.seconds * max(1, budget.cores())


def cheapest(candidates: Iterable[tuple[str, Attempt]], budget: Budget) -> int:
    """The count, by the first of these named attempts to finish.

    Each gets a short try in plain Python. After that, the one with the lowest estimate is always tried next.
    Allowances grow geometrically, so the failed attempts cost at most a fixed multiple of the last.
    """
    attempts = []
    for name, attempt in candidates:
        try:
            count = attempt.plain(tuning.PLAIN_SECONDS)
        except Costly:
            attempts.append((name, attempt))
        else:
            budget.used(name)
            return count
    if not attempts:  # the transfer takes any problem, so another method is forced
        raise Unsupported(f"its method {budget.method} does not apply to this problem")
    most, failures = all_seconds(budget), []
    queue = sorted((min(attempt.seconds, most), place) for place, (_, attempt) in enumerate(attempts))
    while queue:
        _, place = heapq.heappop(queue)
        name, attempt = attempts[place]
        allowance = min(most, tuning.GROWTH * queue[0][0]) if queue else most
        try:
            count = attempt.compiled(allowance, budget)
            budget.used(name)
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
    # Memory is harder to come by than time, so it is named unless time lacks far more badly.
    if memory / budget.memory > seconds / max(all_seconds(budget), _INSTANT) / tuning.MEMORY_BIAS:
        return TooLarge(memory, seconds if seconds > all_seconds(budget) else None)
    return TooSlow(max(seconds, all_seconds(budget)), memory or None)
