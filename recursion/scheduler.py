"""The run of the table in `methods`: reduce a problem, and count each component in the cheapest way found.

All seconds here are estimates. No clock is read, so the route depends on the problem and the budget alone.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from math import inf, sqrt
from typing import Any, NamedTuple

from homcheck.model import Budget, Problem, Unsupported
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.recursion import tuning
from homcheck.recursion.candidates import Search
from homcheck.recursion.constraints import NO_MAPS, Part, components
from homcheck.recursion.costs import Cost, Effort
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.methods import METHODS, REDUCTIONS, Method


def reduced(problem: Problem | Part, count: Callable[[Part], int]) -> int:
    """The number of maps, from those of the parts that the reductions lead to."""
    if isinstance(problem, Part):
        return count(problem)
    if problem.formulas:
        raise Unsupported("it takes no formulas, only constraints on one or two points")
    reduction = next(reduction for reduction in REDUCTIONS if reduction.applies(problem))
    return reduction.steps(problem, partial(reduced, count=count))


class Route(NamedTuple):
    method: Method[Any]
    way: Any
    cost: Cost


class Choice:
    """The quickest of the routes so far that fits the limits, and how near the others came."""

    def __init__(self, seconds: float, memory: int) -> None:
        self._seconds, self._memory = seconds, memory
        self.best: Route | None = None
        self._nearest = inf  # the least seconds, whether or not they fit
        self._smallest = inf  # the least bytes of a route that fits the time

    def offer(self, way: Any, methods: Iterable[Method[Any]]) -> float:
        """The least seconds that one of the methods expects to need along this way."""
        least = inf
        for method in methods:
            to_beat = self.best.cost.seconds if self.best else self._seconds
            of_interest = tuning.OF_INTEREST * to_beat if self.best else min(self._nearest, tuning.FARTHEST)
            cost = method.estimate(way, max(to_beat, of_interest))
            least, self._nearest = min(least, cost.seconds), min(self._nearest, cost.seconds)
            if cost.seconds <= to_beat and cost.seconds < inf:
                self._smallest = min(self._smallest, cost.bytes)
                if cost.bytes <= self._memory:
                    self.best = Route(method, way, cost)
        return least

    def allowance(self, start: float) -> float:
        """The seconds that the search for a better route may take in all, if none takes less than `start`."""
        if self.best:
            seconds = self.best.cost.seconds - start
            return tuning.PLANNING_SHARE * min(seconds, sqrt(tuning.PLANNING_KNEE * seconds))
        in_sight = self._nearest < tuning.IN_SIGHT * self._seconds
        return tuning.PATIENCE * (tuning.MORE_PATIENCE if in_sight else 1)

    @property
    def refusal(self) -> Exception:
        if self._smallest < inf:
            return TooLarge(self._smallest + tuning.INTERPRETER_BYTES)
        return TooSlow(self._nearest)


@dataclass(eq=False)
class _Entrant:
    """A search, the methods that can take its ways, the seconds that it has had, and its least estimate."""

    search: Search[Any]
    methods: list[Method[Any]]
    spent: float = 0
    tried: int = 0
    least: float = inf

    @property
    def turn(self) -> float:
        """The search for which this is lowest goes next, so that the promising ones get more time."""
        return self.spent * float(min(self.least, tuning.TURN_CEILING) ** tuning.TURN_POWER)


class Scheduler:
    """Counts within one budget, by the methods that it allows, and equal components once."""

    def __init__(self, budget: Budget) -> None:
        self._left = replace(budget, memory=budget.memory - tuning.INTERPRETER_BYTES)
        self.methods = [method for method in METHODS if budget.method in ("", method.name)]
        self._connected = cache(self._count_connected)

    def count(self, whole: Part) -> int:
        parts, total = components(*whole), 1
        for part in sorted(parts, key=lambda part: -len(part.domains)):  # the likeliest to be declined first
            total *= self._connected(part) ** parts[part]
        return total

    def _count_connected(self, part: Part) -> int:
        if part == NO_MAPS:
            return 0
        route = self.plan(Diagram(len(part.domains), part.edges), part.domains, effort := Effort())
        self._spend(effort.seconds)
        return sum(self.run(route).values())

    def choice(self, most_seconds: float = inf) -> Choice:
        return Choice(min(most_seconds, tuning.DOUBT * self._left.seconds), self._left.memory)

    def plan(self, diagram: Diagram, domains: Sequence[int], effort: Effort) -> Route:
        """A route through a connected poset or its dual that is expected to fit the time and the memory."""
        if not (methods := [method for method in self.methods if method.applies(diagram, domains)]):
            raise Unsupported("none of the methods that it may use takes this poset with these values")
        entrants = [
            _Entrant(search, [method for method in methods if method.searches is searches])
            for searches in dict.fromkeys(method.searches for method in methods)
            for search in searches(diagram, domains, effort)
        ]
        choice = self.choice()
        while entrants:
            entrant, before = min(entrants, key=lambda entrant: entrant.turn), effort.seconds
            if way := next(entrant.search.ways, None):
                entrant.least = min(entrant.least, choice.offer(way, entrant.methods))
            else:
                entrants.remove(entrant)
            entrant.tried += 1
            entrant.spent += effort.seconds - before
            effort.allowance = choice.allowance(min(method.start for method in methods))
            if choice.best:
                if effort.seconds > effort.allowance:
                    break
                entrants = [other for other in entrants if other.search.floor <= choice.best.cost.seconds]
            elif effort.seconds > effort.allowance:
                entrants = [other for other in entrants if other.tried < other.search.tries]
        if not choice.best:
            raise choice.refusal
        return choice.best

    def run(self, route: Route) -> dict[int, int]:
        if route.cost.seconds > tuning.FORECAST_FROM:
            self._left.forecast(route.cost.seconds)
        coefficients = route.method.steps(route.way, self._left)
        self._left.used(route.method.name)
        self._spend(route.cost.seconds)
        return coefficients

    def _spend(self, seconds: float) -> None:
        self._left = replace(self._left, seconds=max(0, self._left.seconds - seconds / tuning.DOUBT))
