"""A campaign: trials go through the runner until one fails."""

import math
import random
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from homcheck.casefiles.case import Case
from homcheck.debugging.misreadings import Misreading, examined
from homcheck.debugging.random_problems.problems import MOST_SMALL
from homcheck.debugging.random_text.drafts import Draft
from homcheck.debugging.replay import refereed
from homcheck.debugging.shrinking import is_fault, parties, shrink, shrink_text
from homcheck.debugging.trials import Plan, Reach, Trial
from homcheck.model.question import HOW_MANY, Polynomial
from homcheck.probing.probes import log_bound, sample_maps
from homcheck.runner.gate import Gate, reads_full_model
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome

_SHRINKING_SECONDS = 15
_MOST_ENUMERATED = 1500  # maps; beyond that, one case would cost our enumerators as much as a hundred others
_MOST_SILENCES = 5
_SLOW = 0.25  # seconds


class Failure(NamedTuple):
    outcomes: list[Outcome]
    law: str = ""
    """The law that the outcomes break, if no two engines disagree on any."""


def _is_failure(outcome: Outcome) -> bool:
    return outcome.verdict in ("mismatch", "error")


class Campaign:
    def __init__(self, runner: Runner, plan: Plan) -> None:
        self._runner, self._plan, settings = runner, plan, runner.settings
        self.gate = Gate(settings, sampled=True)
        self.cases = self.confirmed = self.laws = self.texts = 0
        self.counted: Counter[str] = Counter()
        self.complete = False
        """Every poset of an exhaustive campaign was checked."""
        self._version_1 = {engine.name for engine in settings.gated if not reads_full_model(engine, runner)}
        # A campaign with added counters is about them, and draws only what one of them could be given.
        self._reach: Reach = "model"
        if settings.gated:
            self._reach = "basic" if len(self._version_1) == len(settings.gated) else "written"
        self._enumerators = {e.name for e in settings.known if e.maps and e.name not in settings.required}
        self._lost: defaultdict[str, float] = defaultdict(float)
        """The seconds that each engine has spent on cases that were slow for it."""
        self._silences: Counter[str] = Counter()
        self._finding: tuple[Draft, Misreading] | None = None
        self._started = time.monotonic()

    def run(
        self, seconds: float, most_cases: float, advance: Callable[[], None]
    ) -> Failure | Misreading | None:
        """The first failure, shrunk."""
        pending: dict[Case, tuple[Trial, dict[Case, Outcome]]] = {}

        def cases() -> Iterator[Case]:
            for trial in self._trials(seconds, most_cases):
                pending.update(dict.fromkeys(trial.cases, (trial, {})))
                yield from trial.cases

        failed = None
        with closing(self._runner.run(cases())) as outcomes:
            for outcome in outcomes:
                hopeless = self._record(outcome)
                advance()
                trial, done = pending.pop(outcome.case)
                done[outcome.case] = outcome
                if _is_failure(outcome):
                    failed = Failure([outcome]), trial.draft
                elif trial.law and len(done) == len(trial.cases) and self._breaks(trial, done):
                    failed = Failure([done[case] for case in trial.cases], trial.law.name), None
                if failed or hopeless:
                    break
        return self._shrunk(*failed) if failed else self._finding and _smallest(*self._finding)

    @property
    def gaps(self) -> list[str]:
        """Why a campaign without a failure has not done its job, apart from what the gate says."""
        gaps = ["no case was confirmed and no law was checked"] * (not self.confirmed and not self.laws)
        if self._plan.exhaustive and not self.complete:
            gaps.append(f"it stopped before all posets of up to {self._plan.most_points} points were checked")
        return gaps

    def _trials(self, seconds: float, most_cases: float) -> Iterator[Trial]:
        fed = 0
        for drawn in self._plan.trials(self._reach):
            if fed >= most_cases or (fed and time.monotonic() - self._started > seconds):
                return
            if isinstance(drawn, Draft):
                try:
                    case = examined(drawn)
                except Misreading as finding:
                    self._finding = drawn, finding
                    return
                if case is None or (self._reach == "basic" and not case.problem.basic):
                    continue
                self.texts += 1
                drawn = Trial([case], draft=drawn)
            heavy = self._enumerators if _has_many_maps(drawn.cases[0]) else set()
            cases = [self._excusing(case, heavy, first=not place) for place, case in enumerate(drawn.cases)]
            if all(map(self._runner.settings.engines, cases)):
                fed += len(cases)
                yield drawn._replace(cases=cases)
            elif self._plan.exhaustive:  # it has to be checked, however slowly
                fed += len(cases)
                yield drawn
        self.complete = True

    def _excusing(self, case: Case, heavy: set[str], first: bool) -> Case:
        """Brute force must not stall the campaign, so an engine that is slow gets fewer large problems."""
        excused = set() if self._plan.exhaustive else set(heavy)
        if not case.problem.basic:
            excused |= self._version_1
        if _is_large(case) and tuple(self._plan.kinds) != ("hard",):
            # The law's other problems are given up first: the first one tests the same sizes.
            allowance = (time.monotonic() - self._started) / (5 if first else 10)
            excused.update(name for name, lost in self._lost.items() if lost > allowance)
        return replace(case, excused=frozenset(excused)) if excused else case

    def _record(self, outcome: Outcome) -> bool:
        """Whether the gate is sure to fail, so that going on would only wait for more timeouts."""
        case, stopped = outcome.case, [r for r in outcome.results if r.status in ("timeout", "out-of-memory")]
        self.cases += 1
        self.confirmed += bool(outcome)
        self.counted.update(result.name for result in outcome.results if result.count is not None)
        for result in outcome.results:
            self._lost[result.name] += result.seconds if result.seconds > _SLOW or result in stopped else 0
        self._silences.update(result.name for result in stopped if not _is_large(case))
        # A required engine may decline what its method does not cover, but may not hang on it.
        hangs = any(result.name in outcome.absent for result in stopped)
        optional = _is_large(case) or not ((case.problem.basic and case.question == HOW_MANY) or hangs)
        self.gate.record(outcome, optional)
        if outcome.absent and not optional:
            return True
        return bool(stopped) and any(self._silences[name] >= _MOST_SILENCES for name in self.gate.idle)

    def _breaks(self, trial: Trial, done: dict[Case, Outcome]) -> bool:
        """No two engines disagree here, so each problem has one count at most."""
        counts = [count for case in trial.cases if (count := done[case].count) is not None]
        if not trial.law or len(counts) < len(trial.cases):
            return False
        self.laws += 1
        return not trial.law.holds(counts)

    def _shrunk(self, failure: Failure, draft: Draft | None) -> Failure:
        runner, name = self._runner, f"fuzz-{self._plan.seed}"
        engines = [result.name for result in failure.outcomes[0].results]
        if failure.law:  # one of the counts is wrong, and other engines can usually say which
            outcomes = refereed([outcome.case for outcome in failure.outcomes], name, engines, runner)
            if not (disputed := [outcome for outcome in outcomes if len(outcome.answers) > 1]):
                return Failure(outcomes, failure.law)
            failure = Failure(disputed)
        found = [failure.outcomes[0]]
        if draft:
            settings = parties(found[0], runner.settings)

            def fails(other: Draft) -> bool:
                try:
                    case = examined(other)
                except Misreading:
                    return False
                same = [
                    o for o in runner.check([case] if case else [], settings) if o.verdict == found[0].verdict
                ]
                found.extend(same)
                return bool(same)

            shrink_text(draft, fails, _SHRINKING_SECONDS)
            found += refereed([found[-1].case], name, engines, runner)
        # Text reads better than ground formulas, but a poset cannot lose single points while it is text.
        if not draft or (found[-1].case.problem.basic and is_fault(found[-1])):
            found += refereed([shrink(found[-1], runner, _SHRINKING_SECONDS)], name, engines, runner)
        # An engine that fails only now and then has still failed.
        return Failure([next(filter(_is_failure, reversed(found)))])


def _smallest(draft: Draft, finding: Misreading) -> Misreading:
    found = [finding]

    def fails(other: Draft) -> bool:
        try:
            examined(other)
        except Misreading as another:
            found.append(another)
            return True
        return False

    shrink_text(draft, fails, _SHRINKING_SECONDS)
    return found[-1]


def _is_large(case: Case) -> bool:
    """Whether brute force may be too slow for it."""
    problem, most = case.problem, MOST_SMALL if case.question == HOW_MANY else 6
    return problem.size > most or log_bound(problem.domains) > 14.5


def _has_many_maps(case: Case) -> bool:
    problem, most = case.problem, math.log(_MOST_ENUMERATED)
    if isinstance(case.question, Polynomial):
        return problem.size > 4
    if log_bound(problem.domains) <= most:
        return False
    if problem.size > 7 and (problem.surjective or problem.formulas):  # the search is long, if not the list
        return True
    # Without its formulas, since those are dear to follow up and only lower the count.
    weights = [weight for _, weight in sample_maps(replace(problem, formulas=()), random.Random(0), 2)]
    return max(weights) > most if weights else problem.size > MOST_SMALL
