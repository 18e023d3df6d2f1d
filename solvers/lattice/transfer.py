"""The transfer from point to point, for posets that are no product, for pairs and for any target.

The points get their values one at a time. All that the future needs of a partial map is which values it
bans at each point of the frontier, so a vector holds a count for each such state. Under the order alone
the states are a lattice of maps from the frontier, not from the whole poset.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Protocol

from homcheck.model import Budget, bits
from homcheck.solvers.lattice.costs import Costly, all_seconds
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.network import Network
from homcheck.solvers.lattice.schedule import Layout, Schedule, Step
from homcheck.solvers.lattice.search import Search

# Seconds to plan for a point or a link, and for each state in a step.
_PLAN, _PLAIN_STATE, _STATE = 3e-6, 3e-7, 2e-8
_FIRST_SEARCH = 0.004  # seconds; each later round takes as long as all before it
_SEARCH_SHARE = 0.2  # of the time that the best order would still need
_HOPELESS, _HOPELESS_SEARCH = 30, 0.6  # so many times over the budget, the search gets only these seconds
_TELLING = 1 << 15  # from this many states on, a forecast may end the count


class States(Protocol):
    """A count for each state; at first 1 for the state 0."""

    def advance(self, steps: Iterator[Step]) -> list[int]:
        """Make one step or more, and return the number of states after each."""

    def counts(self) -> Iterable[tuple[int, int]]: ...


class PlainStates:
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
                if not state & test and not ((following := (base | bans) + gain) | filler) + ones & guards:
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
        self.sizes: list[int] = []
        self.done, self.size = 0, 1
        self._forecast: tuple[float, float] | None = None
        self._progress: tuple[States, Iterator[Step]] | None = None

    def estimate(self, logs: list[float], scale: float) -> None:
        self.logs, self._prior, self._forecast = logs, scale, None

    def pause(self) -> None:
        self._progress, self.done, self.size = None, 0, 1
        self._forecast = None

    def advance(self, start: Callable[[Layout], States]) -> tuple[float, int | None]:
        """Go on a little. Returns the estimated seconds of that, and at the end the count."""
        states, steps = self._progress = self._progress or (
            start(self.schedule.layout),
            self.schedule.steps(),
        )
        sizes = states.advance(steps)
        self.sizes[self.done : self.done + len(sizes)] = sizes
        self.done, self.size, self._forecast = self.done + len(sizes), sizes[-1], None
        ended = not self.size or self.done == len(self.logs)
        return self.each * sum(sizes), self.schedule.count(states.counts()) if ended else None

    @property
    def scale(self) -> float:
        high = 0.8 * max(self.logs[: len(self.sizes)], default=0)
        seen = [
            (math.log(size), log) for size, log in zip(self.sizes, self.logs, strict=False) if log >= high
        ][-8:]
        return (sum(real for real, _ in seen) + 8 * self._prior) / (sum(log for _, log in seen) + 8)

    def forecast(self) -> tuple[float, float]:
        """The seconds that are still needed, and the largest number of states to come."""
        if self._forecast is None:
            scale = min(self.scale, 600 / (1 + max(self.logs)))
            sizes = [
                *self.sizes[self.done :],
                *[math.exp(scale * log) for log in self.logs[len(self.sizes) :]],
            ]
            self._forecast = self.each * sum(sizes) + 8 * _PLAN * len(sizes), max(sizes)
        return self._forecast


class Transfer:
    """The method. The most promising order runs, and a share of the time goes to looking for better ones.

    Against other methods, its seconds count `handicap` times.
    """

    def __init__(self, problem: Instance, handicap: float = 1) -> None:
        self._problem, self._handicap = problem, handicap
        self._planning = _PLAN * (problem.size + len(problem.poset.covers) + len(problem.pairs))
        self._least = self._planning + _STATE * problem.size * problem.target**2 / 64
        self.seconds = max(self._least, min(1.0, self._least * handicap))
        self._runs: list[Run] = []  # the first is under way
        self._spent = self._searched = 0.0

    @cached_property
    def _network(self) -> Network:
        return Network(self._problem)

    @cached_property
    def _search(self) -> Search:
        return Search(self._network)

    @cached_property
    def _first(self) -> Schedule:
        return Schedule(self._network, next(self._search.simple))

    def plain(self, seconds: float) -> int:
        if self._least > seconds:
            raise Costly
        run = Run(self._first, _PLAIN_STATE, 1)
        while seconds > run.each * run.size:
            spent, count = run.advance(PlainStates)
            if count is not None:
                return count
            seconds -= spent
        raise Costly

    def compiled(self, seconds: float, budget: Budget) -> int:
        if self._least > seconds:
            raise Costly(self._least)
        with budget.off_clock():
            from homcheck.solvers.lattice.states import HashedStates

        self._runs = self._runs or [Run(self._first, _STATE, 0.5)]
        next_look = 0.0
        try:
            while True:
                if self._spent >= next_look:
                    self._plan(seconds, budget)
                    next_look = self._spent * 1.3 + self._planning / 2
                spent, count = self._runs[0].advance(lambda layout: HashedStates(layout, budget))
                if count is not None:
                    return count
                self._spent += spent
        except Costly as costly:
            if costly.memory or self._runs[0].size > _TELLING:
                self._runs[0].pause()  # the other methods get its memory
            raise

    def _plan(self, seconds: float, budget: Budget) -> None:
        """Put the run that is to go on first, after a search if that seems to pay; or raise `Costly`."""
        most = all_seconds(budget)
        while True:
            forecasts = [run.forecast() for run in self._runs]
            best = min(range(len(forecasts)), key=lambda i: forecasts[i][0] * (1.5 if i else 1))
            if best:
                self._runs[0].pause()
                self._runs.insert(0, self._runs.pop(best))
            run, (needed, peak) = self._runs[0], forecasts[best]
            # While little is spent, the forecast is uncertain and may be bettered, so little is claimed.
            used = self._spent + self._searched
            claim = max(used, min(needed, 8 * used)) * self._handicap
            if claim > seconds < most:
                raise Costly(min(claim, most))
            seen = max(max(other.sizes, default=1) for other in self._runs)
            memory = peak * (run.schedule.layout.width / 4 + 32)
            excess = max(needed / most, memory / budget.memory) if seen >= _TELLING else 0
            effort = max(_FIRST_SEARCH, 2 * self._planning, self._searched)
            wanted = _SEARCH_SHARE * min(needed, most)
            if seen < _TELLING:
                wanted = min(wanted, 64 * self._spent, _HOPELESS_SEARCH)
            elif excess > _HOPELESS:
                wanted = min(wanted, _HOPELESS_SEARCH)
            if not self._searched and seen >= _TELLING / 4:
                wanted = effort  # the first round brings a closer estimate as well
            if self._searched + effort > wanted or self._problem.target < 2:
                break
            self._searched += effort
            self._add_runs(effort, budget)
        # The further a forecast reaches past what has been seen, the more it may be too high.
        if excess > 1.5 * max(1, peak / seen) ** 0.3:
            raise Costly(needed, memory if memory > budget.memory else 0)
        if seen >= _TELLING:
            budget.forecast(needed)

    def _add_runs(self, effort: float, budget: Budget) -> None:
        """Spend about so many seconds on finding orders."""
        leader = self._runs[0]
        found, logs = self._search.more(effort, leader.schedule.order, budget)
        if logs:  # by a closer estimate than before, with which the earlier ones cannot be compared
            leader.estimate(logs, 1)
            del self._runs[1:]
        for order, logs in found:
            if all(order != run.schedule.order for run in self._runs):
                self._runs.append(run := Run(Schedule(self._network, order), _STATE, 1))
                run.estimate(logs or run.logs, leader.scale)
