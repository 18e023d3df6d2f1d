"""Let several methods share one core and the memory, always advancing the one that looks nearest its end."""

import heapq
import math
import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cached_property
from typing import TypeAlias, TypeVar, cast

from homcheck.model import Budget, Unsupported

_Answer = TypeVar("_Answer")
Steps: TypeAlias = Generator[float, None, _Answer]
Method: TypeAlias = Steps[int]
"""Returns the count, and until then yields the seconds that it expects still to need.

Seconds are nominal: steps counted and multiplied by a constant, so that a race runs the same way each time.
A method gives up by raising `Unsupported` or `MemoryError`.
"""
Hold = Callable[[int], None]
"""Sets a method's share of the memory, in bytes. It is called before the method allocates."""

TOO_WIDE = "too wide to count in the time allowed"
SHARED_AFTER = 0.03  # seconds of work, before which further threads do not pay
_IMPORTING = 140 << 20  # resident bytes that NumPy and Numba add
_COMPILING = 100 << 20  # and their compiler, once it is used


class TooWide(Unsupported):
    """A method would take too long; `seconds` is its estimate, if it has one."""

    def __init__(self, seconds: float = math.inf) -> None:
        self.seconds = seconds
        advice = "a longer --timeout" if seconds < 1e4 else "a smaller poset or target"
        distance = f": it might take {_roughly(seconds)} or more; try {advice}" if seconds < math.inf else ""
        super().__init__(TOO_WIDE + distance)


def _roughly(seconds: float) -> str:
    if seconds > 3e11:
        return f"some 10^{math.log10(seconds / 3.2e7):.0f} years"
    units = (1, "seconds"), (60, "minutes"), (3600, "hours"), (86400, "days"), (3.2e7, "years")
    length, unit = max((unit for unit in units if seconds >= 2 * unit[0]), default=units[0])
    return f"about {float(f'{seconds / length:.1g}'):g} {unit}"


def spare_bytes(budget: Budget) -> int:
    with budget.off_clock():
        import psutil
    return budget.memory - int(psutil.Process().memory_info().rss)


class Memory:
    """The bytes that the compiled methods of one race may still take."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget

    @cached_property
    def spare(self) -> int:
        return spare_bytes(self.budget) - _COMPILING - (0 if "numba" in sys.modules else _IMPORTING)

    def admit(self) -> None:
        """To be called before a kernel is imported."""
        if self.spare < 0:
            raise MemoryError("the compiled methods need about 300 MB")

    @contextmanager
    def share(self) -> Iterator[Hold]:
        held = 0

        def hold(amount: int) -> None:
            nonlocal held
            if amount > held + self.spare:
                raise MemoryError("too wide to count in the memory allowed")
            held, self.spare = amount, self.spare + held - amount

        try:
            yield hold
        finally:
            self.spare += held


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
                raise TooWide(max(spent * growth, 1e-8 * 10 ** min(math.log10(1e8 * spent) * ratio**0.6, 99)))
        needed = min(spent * min(max(ratio**5 / 2, 4), 12 + 500 * spent, 400), self.budget.seconds)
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
                raise TooWide(needed)
            heapq.heappush(waiting, (needed, place, method))
        except StopIteration as finish:
            return cast(_Answer, finish.value)
        except TooWide as reason:
            nearest = min(nearest, reason.seconds)
        except (Unsupported, MemoryError) as reason:
            # A copy has no traceback, which would keep the tables alive.
            if not isinstance(failure, MemoryError):
                failure = (MemoryError if isinstance(reason, MemoryError) else Unsupported)(str(reason))
    raise (
        failure if failure and (isinstance(failure, MemoryError) or nearest == math.inf) else TooWide(nearest)
    )


def race(methods: Iterable[Steps[_Answer]], seconds: float) -> _Answer:
    """Run `first_of` to its end."""
    method = first_of(methods, seconds)
    while True:
        try:
            next(method)
        except StopIteration as finish:
            return cast(_Answer, finish.value)
