"""States on their way through one schedule, and a forecast of what the rest of the way will cost."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Protocol

from homcheck.model import bits
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.transfer.schedule import Layout, Schedule, Step

_MOST_LOG = 600  # of a number of states, so that it fits into a float


class States(Protocol):
    """A count for each state; at first 1 for the state 0."""

    def advance(self, steps: Iterator[Step]) -> list[int]:
        """Make one step or more, and return the number of states after each."""

    def counts(self) -> Iterable[tuple[int, int]]:
        """Each state with its count."""


class PlainStates:
    """`States` in a dictionary. This is the plainest statement of what a `Step` means."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._counts = layout, {0: 1}

    def advance(self, steps: Iterator[Step]) -> list[int]:
        (target, width, _), step = self._layout, next(steps)
        ones, filler, guards, whole = step.ones, step.filler, step.ones << target, (1 << width) - 1
        rows = [(state, state & step.kept, count) for state, count in self._counts.items()]
        for mask, place in step.heirs:
            rows = [(state, base | 1 << place if state & mask else base, n) for state, base, n in rows]
        counts: dict[int, int] = {}
        for value in bits(step.domain):
            test, bans = (table >> (value - 1) * width & whole for table in (step.tests, step.bans))
            gain = step.gains[value] if step.gains else 0
            for state, base, count in rows:
                if not state & test:
                    following = (base | bans) + gain
                    if not (following | filler) + ones & guards:  # no field bans everything
                        counts[following] = counts.get(following, 0) + count
        self._counts = counts
        return [len(counts)]

    def counts(self) -> Iterable[tuple[int, int]]:
        return self._counts.items()


class Run:
    """One schedule. `logs` estimate the logarithm of its number of states after each step, up to a factor.

    That factor, `scale`, is learnt from the `sizes` that have been seen. They outlast a `pause`.
    """

    def __init__(self, schedule: Schedule, each: float, scale: float) -> None:
        self.schedule, self.logs, self._prior = schedule, schedule.frontier, scale
        self.each = each * (1 + schedule.layout.target / 4) * (1 + schedule.layout.width / 256)
        """The seconds for each state in a step."""
        self.sizes: list[int] = []
        self.done, self.size = 0, 1
        self._forecast: tuple[float, float] | None = None
        self._progress: tuple[States, Iterator[Step]] | None = None

    def estimate(self, logs: list[float], scale: float) -> None:
        self.logs, self._prior, self._forecast = logs, scale, None

    def pause(self) -> None:
        """Free the states. The run will start again from its first step."""
        self._progress, self.done, self.size = None, 0, 1
        self._forecast = None

    def advance(self, start: Callable[[Layout], States]) -> tuple[float, int | None]:
        """Go on a little. Returns the estimated seconds of that, and at the end the count."""
        self._progress = self._progress or (start(self.schedule.layout), self.schedule.steps())
        states, steps = self._progress
        sizes = states.advance(steps)
        self.sizes[self.done : self.done + len(sizes)] = sizes
        self.done, self.size, self._forecast = self.done + len(sizes), sizes[-1], None
        ended = not self.size or self.done == len(self.logs)
        return self.each * sum(sizes), self.schedule.count(states.counts()) if ended else None

    @property
    def scale(self) -> float:
        """The ratio of the real logarithms to their estimates, at the last few steps with many states."""
        high = tuning.HIGH_STEP * max(self.logs[: len(self.sizes)], default=0)
        seen = [(size, log) for size, log in zip(self.sizes, self.logs, strict=False) if log >= high][-8:]
        real, estimated = sum(math.log(size) for size, _ in seen), sum(log for _, log in seen)
        return (real + tuning.TRUST * self._prior) / (estimated + tuning.TRUST)

    def forecast(self) -> tuple[float, float]:
        """The seconds that are still needed, and the largest number of states to come."""
        if self._forecast is None:
            scale = min(self.scale, _MOST_LOG / (1 + max(self.logs)))
            unseen = [math.exp(scale * log) for log in self.logs[len(self.sizes) :]]
            sizes = [*self.sizes[self.done :], *unseen]
            self._forecast = self.each * sum(sizes) + 8 * tuning.PLAN_SECONDS * len(sizes), max(sizes)
        return self._forecast
