"""The transfer as a method: it divides its time between counting and looking for a better order."""

from functools import cached_property

from homcheck.model import Budget
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Costly, all_seconds
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.transfer.network import Network
from homcheck.solvers.lattice.transfer.ordering.search import Search
from homcheck.solvers.lattice.transfer.run import PlainStates, Run
from homcheck.solvers.lattice.transfer.schedule import Schedule


class Transfer:
    """The method. The most promising order runs, and a share of the time goes to looking for better ones.

    Against other methods, its seconds count `handicap` times.
    """

    def __init__(self, problem: Instance, handicap: float = 1) -> None:
        self._problem, self._handicap = problem, handicap
        self._planning = tuning.PLAN_SECONDS * (problem.size + len(problem.poset.covers) + len(problem.pairs))
        self._least = self._planning + tuning.STATE_SECONDS * problem.size * problem.target**2 / 64
        self.seconds = max(self._least, min(1.0, self._least * handicap))
        self._runs: list[Run] = []  # the first is under way
        # The seconds of counting and of searching, by estimate and not by clock.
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
        run = Run(self._first, tuning.PLAIN_STATE_SECONDS, 1)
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
            from homcheck.solvers.lattice.transfer.hashed_states import HashedStates

        self._runs = self._runs or [Run(self._first, tuning.STATE_SECONDS, tuning.FIRST_SCALE)]
        next_look = 0.0  # plans are made at growing intervals, so that they stay a small share of the time
        try:
            while True:
                if self._spent >= next_look:
                    self._plan(seconds, budget)
                    next_look = self._spent * tuning.LOOK_GROWTH + self._planning / 2
                spent, count = self._runs[0].advance(lambda layout: HashedStates(layout, budget))
                if count is not None:
                    return count
                self._spent += spent
        except Costly as costly:
            if costly.memory or self._runs[0].size > tuning.TELLING:
                self._runs[0].pause()  # the other methods get its memory
            raise

    def _plan(self, seconds: float, budget: Budget) -> None:
        """Put the run that is to go on first, after a search if that seems to pay; or raise `Costly`."""
        most = all_seconds(budget)
        while True:
            needed, peak = self._promote_best()
            # While little is spent, the forecast is uncertain and may be bettered, so little is claimed.
            used = self._spent + self._searched
            claim = max(used, min(needed, tuning.CLAIM * used)) * self._handicap
            if claim > seconds < most:
                raise Costly(min(claim, most))
            seen = max(max(other.sizes, default=1) for other in self._runs)
            # Two copies of the words and counts.
            memory = peak * (self._runs[0].schedule.layout.width / 4 + 32)
            excess = max(needed / most, memory / budget.memory) if seen >= tuning.TELLING else 0
            if not (effort := self._search_effort(min(needed, most), seen, excess)):
                break
            self._searched += effort
            self._add_runs(effort, budget)
        # The further a forecast reaches past what has been seen, the more it may be too high.
        if excess > tuning.FORECAST_DOUBT * max(1, peak / seen) ** tuning.DOUBT_POWER:
            raise Costly(needed, memory if memory > budget.memory else 0)
        if seen >= tuning.TELLING:
            budget.forecast(needed)

    def _promote_best(self) -> tuple[float, float]:
        """Put the most promising run first, and return its forecast."""
        forecasts = [run.forecast() for run in self._runs]
        best = min(range(len(forecasts)), key=lambda i: forecasts[i][0] * (tuning.SWITCH if i else 1))
        if best:
            self._runs[0].pause()
            self._runs.insert(0, self._runs.pop(best))
        return forecasts[best]

    def _search_effort(self, needed: float, seen: int, excess: float) -> float:
        """The seconds for one more round of the search, or 0 if it would not pay.

        The count seems to need `needed` seconds and `excess` times the budget, and has met `seen` states.
        """
        if self._problem.target < 2:
            return 0
        effort = max(tuning.FIRST_SEARCH, 2 * self._planning, self._searched)
        if not self._searched and seen >= tuning.TELLING / 4:
            return effort  # the first round brings a closer estimate as well
        wanted = tuning.SEARCH_SHARE * needed
        if seen < tuning.TELLING:
            wanted = min(wanted, tuning.EARLY_SEARCH * self._spent, tuning.HOPELESS_SEARCH)
        elif excess > tuning.HOPELESS:
            wanted = min(wanted, tuning.HOPELESS_SEARCH)
        return effort if self._searched + effort <= wanted else 0

    def _add_runs(self, effort: float, budget: Budget) -> None:
        """Spend about so many seconds on finding orders."""
        leader = self._runs[0]
        found, logs = self._search.more(effort, leader.schedule.order, budget)
        if logs:  # by a closer estimate than before, with which the earlier ones cannot be compared
            leader.estimate(logs, 1)
            del self._runs[1:]
        for order, logs in found:
            if all(order != run.schedule.order for run in self._runs):
                self._runs.append(run := Run(Schedule(self._network, order), tuning.STATE_SECONDS, 1))
                run.estimate(logs or run.logs, leader.scale)
