"""Let several methods share one core, always advancing the one that looks nearest its end."""

import heapq
import math
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from copy import copy
from typing import TypeAlias, TypeVar, cast

from homcheck.model import Budget, Unsupported
from homcheck.model.declines import TooSlow

_Answer = TypeVar("_Answer")
Steps: TypeAlias = Generator[float, None, _Answer]
Method: TypeAlias = Steps[int]
"""Returns the count, and until then yields the seconds that it expects still to need.

Seconds are nominal: steps counted and multiplied by a constant, so that a race runs the same way each time.
The bare factors in a `yield` are such constants. A poor one costs time, and never changes a count.
A method gives up by raising `Unsupported` or `MemoryError`.
"""

SHARED_AFTER = 0.03  # seconds of work, before which further threads do not pay


class Outlook:
    """Estimates for a search that cannot see its end, from the largest component that it has counted."""

    def __init__(self, size: int, budget: Budget, power: int = 6, ceiling: float = math.inf) -> None:
        """The time grows with this `power` of the size or faster, but should stay under `ceiling` seconds."""
        self.size, self.budget, self.power, self.ceiling = size, budget, power, ceiling
        self.spent = 0.0

    @property
    def threads(self) -> int:
        return self.budget.cores() if self.spent >= SHARED_AFTER else 1

    def seconds_left(self, spent: float, largest: int, path: Sequence[int] = ()) -> float:
        """`path` has the sizes of the components that are being counted, from the outermost."""
        self.spent, largest = spent, max(largest, 1)
        ratio = self.size / largest
        if spent > self.budget.seconds / 400 and self.ceiling > 2 * self.budget.seconds:
            # If a few branches cut the problem into pieces, the time grows with those branches instead.
            sizes = [max(size, largest) for size in path[:100] or [self.size]]
            growth = min(
                2**depth * (size / largest) ** self.power * self.size / size
                for depth, size in enumerate(sizes)
            )
            if spent * growth > 10 * self.budget.seconds:
                # For the estimate: the steps, at 10^8 a second, get more digits as the size grows.
                digits = min(math.log10(1e8 * spent) * ratio**0.6, 99)
                raise TooSlow(max(spent * growth, 1e-8 * 10**digits))
        # The multiple of the time spent is capped, so that the race keeps giving the search a share.
        multiple = min(max(ratio**5 / 2, 4), 12 + 500 * spent, 400)
        needed = min(spent * multiple, self.budget.seconds)
        if spent > SHARED_AFTER:
            self.budget.forecast(needed)
        return needed


def favoured(method: Method, seconds: float) -> Method:
    """The method, with a far lower estimate whenever it needs under `seconds`."""
    with closing(method):
        while True:
            try:
                needed = next(method)
            except StopIteration as finish:
                return int(finish.value)
            yield needed / 200 if needed < seconds else needed


def named(name: str, method: Steps[_Answer], budget: Budget) -> Steps[_Answer]:
    """The method, which gives its name to the result if it is the one to finish."""
    answer = yield from method
    budget.used(name)
    return answer


def first_of(methods: Iterable[Steps[_Answer]], seconds: float) -> Steps[_Answer]:
    """The count of the first method to finish. One that expects to need far over `seconds` is dropped."""
    waiting = [(0.0, place, method) for place, method in enumerate(methods)]
    failure: Exception | None = None
    nearest = math.inf
    while waiting:
        yield waiting[0][0]
        _, place, method = heapq.heappop(waiting)
        try:
            if (needed := next(method)) > 2 * seconds:
                method.close()
                raise TooSlow(needed)
            heapq.heappush(waiting, (needed, place, method))
        except StopIteration as finish:
            return cast(_Answer, finish.value)
        except TooSlow as reason:
            nearest = min(nearest, reason.seconds or math.inf)
        except (Unsupported, MemoryError) as reason:
            # A copy has no traceback, which would keep the tables alive.
            if not isinstance(failure, MemoryError):
                failure = copy(reason)
    # Lack of memory is the reason to report first, and then the lowest estimate of the time.
    if failure and (isinstance(failure, MemoryError) or nearest == math.inf):
        raise failure
    raise TooSlow(nearest if nearest < math.inf else None)


def race(methods: Iterable[Steps[_Answer]], seconds: float) -> _Answer:
    """Run `first_of` to its end."""
    method = first_of(methods, seconds)
    while True:
        try:
            next(method)
        except StopIteration as finish:
            return cast(_Answer, finish.value)
