"""The transfer as a method: it divides its time between counting and looking for a better order."""

from functools import cached_property

from homcheck.model import Budget
from homcheck.solvers.lattice.costs import Costly, all_seconds
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.transfer.network import Network
from homcheck.solvers.lattice.transfer.ordering.search import Search
from homcheck.solvers.lattice.transfer.run import PLAN_SECONDS, PlainStates, Run
from homcheck.solvers.lattice.transfer.schedule import Schedule

_PLAIN_STATE, _STATE = 3e-7, 2e-8  # seconds for each state in a step
_FIRST_SEARCH = 0.004  # seconds; each later round takes as long as all before it
_SEARCH_SHARE = 0.2  # of the time that the best order would still need
_HOPELESS, _HOPELESS_SEARCH = 30, 0.6  # so many times over the budget, the search gets only these seconds
_TELLING = 1 << 15  # from this many states on, a forecast may end the count
_SWITCH = 1.5  # another order must promise to be so many times as quick as the one under way


class Transfer:
    """The method. The most promising order runs, and a share of the time goes to looking for better ones.

    Against other methods, its seconds count `handicap` times.
    """

    name = "transfer"

    def __init__(self, problem: Instance, handicap: float = 1) -> None:
        self._problem, self._handicap = problem, handicap
        self._planning = PLAN_SECONDS * (problem.size + len(problem.poset.covers) + len(problem.pairs))
        self._least = self._planning + _STATE * problem.size * problem.target**2 / 64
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
            from homcheck.solvers.lattice.transfer.hashed_states import HashedStates

        self._runs = self._runs or [Run(self._first, _STATE, 0.5)]
        next_look = 0.0  # plans are made at growing intervals, so that they stay a small share of the time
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
            needed, peak = self._promote_best()
            # While little is spent, the forecast is uncertain and may be bettered, so little is claimed.
            used = self._spent + self._searched
            claim = max(used, min(needed, 8 * used)) * self._handicap
            if claim > seconds < most:
                raise Costly(min(claim, most))
            seen = max(max(other.sizes, default=1) for other in self._runs)
            # Two copies of the words and counts.
            memory = peak * (self._runs[0].schedule.layout.width / 4 + 32)
            excess = max(needed / most, memory / budget.memory) if seen >= _TELLING else 0
            if not (effort := self._search_effort(min(needed, most), seen, excess)):
                break
            self._searched += effort
            self._add_runs(effort, budget)
        # The further a forecast reaches past what has been seen, the more it may be too high.
        if excess > 1.5 * max(1, peak / seen) ** 0.3:
            raise Costly(needed, memory if memory > budget.memory else 0)
        if seen >= _TELLING:
            budget.forecast(needed)

    def _promote_best(self) -> tuple[float, float]:
        """Put the most promising run first, and return its forecast."""
        forecasts = [run.forecast() for run in self._runs]
        best = min(range(len(forecasts)), key=lambda i: forecasts[i][0] * (_SWITCH if i else 1))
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
        effort = max(_FIRST_SEARCH, 2 * self._planning, self._searched)
        if not self._searched and seen >= _TELLING / 4:
            return effort  # the first round brings a closer estimate as well
        wanted = _SEARCH_SHARE * needed
        if seen < _TELLING:
            wanted = min(wanted, 64 * self._spent, _HOPELESS_SEARCH)
        elif excess > _HOPELESS:
            wanted = min(wanted, _HOPELESS_SEARCH)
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
                self._runs.append(run := Run(Schedule(self._network, order), _STATE, 1))
                run.estimate(logs or run.logs, leader.scale)
