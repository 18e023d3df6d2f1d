"""A campaign: problems and their laws go through the runner until one fails."""

import itertools
import random
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from homcheck.casefiles.case import Case
from homcheck.debugging import generation, shapes
from homcheck.debugging.laws import Law, random_law
from homcheck.debugging.replay import refereed
from homcheck.debugging.shrinking import shrink
from homcheck.model import Problem
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome

_LARGE_EVERY = 20
_SHRINKING_SECONDS = 15


class Failure(NamedTuple):
    outcomes: list[Outcome]
    law: str = ""
    """The law that the outcomes break, if no two engines disagree on any."""


@dataclass
class Campaign:
    runner: Runner
    seed: int
    most_points: int
    exhaustive: bool = False
    cases: int = 0
    laws: int = 0
    posets: int = 0
    complete: bool = False
    """Every poset of an exhaustive campaign was checked."""
    confirmed: int = 0
    counted: Counter[str] = field(default_factory=Counter)
    _lost: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))
    """The seconds that each engine has spent on timeouts."""

    def run(self, seconds: float, most_cases: float, advance: Callable[[], None]) -> Failure | None:
        """The first failure, shrunk."""
        self._started = time.monotonic()
        pending: dict[Case, tuple[Law, list[Case], dict[Case, Outcome]]] = {}

        def cases() -> Iterator[Case]:
            fed = 0
            for law in self._trials():
                if fed >= most_cases or (fed and time.monotonic() - self._started > seconds):
                    return
                group = [self._case(problem, first=not place) for place, problem in enumerate(law.problems)]
                pending.update(dict.fromkeys(group, (law, group, {})))
                fed += len(group)
                yield from group
            self.complete = True

        failure = None
        with closing(self.runner.run(cases())) as outcomes:
            for outcome in outcomes:
                self._tally(outcome)
                advance()
                law, group, done = pending.pop(outcome.case)
                done[outcome.case] = outcome
                if outcome.verdict in ("mismatch", "error"):
                    failure = Failure([outcome])
                elif len(done) == len(group) and self._breaks(law, [done[case] for case in group]):
                    failure = Failure([done[case] for case in group], law.name)
                if failure:
                    break
        return failure and self._shrunk(failure)

    def _trials(self) -> Iterator[Law]:
        if self.exhaustive:
            for poset in shapes.all_posets(self.most_points):
                self.posets += 1
                rng, problem = random.Random(f"{self.seed} {self.posets}"), Problem.unconstrained(poset)
                yield random_law(problem, rng)
                other = generation.constrained(Problem.unconstrained(poset, rng.choice([2, 3, 3, 4])), rng)
                yield random_law(other, rng)
            return
        for number in itertools.count(1):
            rng = random.Random(f"{self.seed} {number}")
            generate = generation.random_problem if number % _LARGE_EVERY else generation.large_problem
            yield random_law(generate(rng, self.most_points), rng)

    def _case(self, problem: Problem, first: bool) -> Case:
        """Brute force must not stall the campaign, so an engine that times out gets fewer large problems."""
        case, allowance = Case.of("fuzz", problem), (time.monotonic() - self._started) / 5
        if problem.size <= generation.MOST_SMALL:
            return case
        # The law's other problems are given up first: the first one tests the same sizes.
        slow = (name for name, lost in self._lost.items() if lost > (allowance if first else allowance / 2))
        return replace(case, excused=frozenset(slow))

    def _tally(self, outcome: Outcome) -> None:
        self.cases += 1
        self.confirmed += bool(outcome)
        self.counted.update(result.name for result in outcome.results if result.count is not None)
        for result in outcome.results:
            if result.status in ("timeout", "out-of-memory"):
                self._lost[result.name] += result.seconds

    def _breaks(self, law: Law, outcomes: list[Outcome]) -> bool:
        """No two engines disagree here, so each problem has one count at most."""
        counts = [outcome.count for outcome in outcomes if outcome.count is not None]
        if len(counts) < len(outcomes):
            return False
        self.laws += 1
        return not law.holds(counts)

    def _shrunk(self, failure: Failure) -> Failure:
        name = f"fuzz-{self.seed}"
        engines = [result.name for result in failure.outcomes[0].results]
        if failure.law:  # one of the counts is wrong, and other engines can usually say which
            outcomes = refereed([o.case.problem for o in failure.outcomes], name, engines, self.runner)
            if not (disputed := [outcome for outcome in outcomes if len(outcome.answers) > 1]):
                return Failure(outcomes, failure.law)
            failure = Failure(disputed)
        first = failure.outcomes[0]
        (last,) = refereed([shrink(first, self.runner, _SHRINKING_SECONDS)], name, engines, self.runner)
        # An engine that fails only now and then has still failed.
        return Failure([last if last.verdict in ("mismatch", "error") else first])
