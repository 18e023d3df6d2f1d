"""A campaign: trials go through the runner until one fails."""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace

from homcheck.casefiles.case import Case
from homcheck.debugging.failures import Failure, smallest_failure, smallest_misreading
from homcheck.debugging.misreadings import Misreading, examined
from homcheck.debugging.pacing import Pacing, is_large, was_stopped
from homcheck.debugging.random_text.drafts import Draft
from homcheck.debugging.replay import is_failure
from homcheck.debugging.trials import Plan, Reach, Trial
from homcheck.model.question import HOW_MANY
from homcheck.runner.gate import Gate, reads_full_model
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome

_MOST_SILENCES = 5


class Campaign:
    def __init__(self, runner: Runner, plan: Plan) -> None:
        self._runner, self._plan, settings = runner, plan, runner.settings
        self.gate = Gate(settings, sampled=True)
        self.cases = self.confirmed = self.laws = self.texts = 0
        self.counted: Counter[str] = Counter()
        """How many cases each engine counted. One that was chosen and counted none has the entry 0."""
        self._methods = {variant.name for variant in settings.variants}
        self._version_1 = {engine.name for engine in settings.gated if not reads_full_model(engine, runner)}
        # A campaign with added counters is about them, and draws only what one of them could be given.
        self._reach: Reach = "model"
        if settings.gated:
            self._reach = "basic" if len(self._version_1) == len(settings.gated) else "written"
        self._pacing = Pacing(
            settings, spare_enumerators=not plan.exhaustive, spare_slow=set(plan.kinds) != {"hard"}
        )
        self._silences: Counter[str] = Counter()
        """How often each engine was stopped on a small case."""
        self._asked: set[str] = set()
        self._all_drawn = False
        self._unchecked_posets = 0
        self._misread: tuple[Draft, Misreading] | None = None

    def run(
        self, seconds: float, most_cases: float, advance: Callable[[], None]
    ) -> Failure | Misreading | None:
        """The first failure, shrunk."""
        if failed := self._first_failure(self._trials(seconds, most_cases), advance):
            return smallest_failure(*failed, f"fuzz-{self._plan.seed}", self._runner)
        return smallest_misreading(*self._misread) if self._misread else None

    @property
    def gaps(self) -> list[str]:
        """Why a campaign without a failure has not done its job, apart from what the gate says."""
        gaps = []
        if not self.confirmed and not self.laws:
            gaps.append("no case was confirmed and no law was checked")
        if self._plan.exhaustive and not self._all_drawn:
            gaps.append(f"it stopped before all posets of up to {self._plan.most_points} points were checked")
        if self._unchecked_posets:
            gaps.append(
                f"{self._unchecked_posets:,} of the posets got no confirmed count and no check of a law"
            )
        # An engine that was chosen by name is what the campaign is about. It may still be excused throughout.
        if self._runner.settings.flags.engines:
            gaps += [
                f"the engine {name} counted no case, so nothing about it was checked"
                for name in self.silent
                if name in self._asked and name not in self.gate.idle
            ]
        return gaps

    @property
    def silent(self) -> list[str]:
        """The chosen engines that counted nothing. A single method may well apply to no case."""
        return [name for name, number in self.counted.items() if not number and name not in self._methods]

    # Feeding the runner.

    def _trials(self, seconds: float, most_cases: float) -> Iterator[Trial]:
        fed, deadline = 0, time.monotonic() + seconds
        for drawn in self._plan.trials(self._reach):
            if fed >= most_cases or (fed and time.monotonic() > deadline):
                return
            trial = self._of_text(drawn) if isinstance(drawn, Draft) else drawn
            if self._misread:
                return
            if trial and (trial := self._paced(trial)):
                fed += len(trial.cases)
                self.texts += trial.draft is not None
                yield trial
        self._all_drawn = True

    def _of_text(self, draft: Draft) -> Trial | None:
        """None if the text gives no case for these engines, or if it is misread."""
        try:
            case = examined(draft)
        except Misreading as misreading:
            self._misread = draft, misreading
            return None
        if case is None or (self._reach == "basic" and not case.problem.basic):
            return None
        return Trial([case], draft=draft)

    def _paced(self, trial: Trial) -> Trial | None:
        """The trial with some engines excused. None if that leaves a case to no engine."""
        engines = self._runner.settings.engines
        self.counted.update({engine.name: 0 for engine in engines(trial.cases[0])})
        cases = []
        for case, excused in zip(trial.cases, self._pacing.excused(trial.cases), strict=True):
            if not case.problem.basic:
                excused |= self._version_1
            cases.append(replace(case, excused=frozenset(excused)) if excused else case)
        if all(map(engines, cases)):
            return trial._replace(cases=cases)
        return trial if self._plan.exhaustive else None  # each poset has to be checked, however slowly

    # Reading its outcomes.

    def _first_failure(
        self, trials: Iterator[Trial], advance: Callable[[], None]
    ) -> tuple[Failure, Draft | None] | None:
        # The cases of one trial share a dictionary, which gathers their outcomes.
        pending: dict[Case, tuple[Trial, dict[Case, Outcome]]] = {}

        def cases() -> Iterator[Case]:
            for trial in trials:
                pending.update(dict.fromkeys(trial.cases, (trial, {})))
                yield from trial.cases

        with closing(self._runner.run(cases())) as outcomes:
            for outcome in outcomes:
                self._record(outcome)
                advance()
                trial, done = pending.pop(outcome.case)
                done[outcome.case] = outcome
                if is_failure(outcome):
                    return Failure([outcome]), trial.draft
                if len(done) == len(trial.cases):
                    failure = self._broken_law(trial, [done[case] for case in trial.cases])
                    if failure:
                        return failure, None
                if self._is_hopeless(outcome):
                    break
        return None

    def _record(self, outcome: Outcome) -> None:
        self.cases += 1
        self.confirmed += bool(outcome)
        for result in outcome.results:
            self._asked.add(result.name)
            # A single method has not been tried where the engine's reductions left nothing to count.
            is_idle = result.name in self._methods and not result.methods
            self.counted[result.name] += result.count is not None and not is_idle
            self._silences[result.name] += was_stopped(result) and not is_large(outcome.case)
            self._pacing.record(result)
        self.gate.record(outcome, optional=_may_be_missed(outcome))

    def _is_hopeless(self, outcome: Outcome) -> bool:
        """Whether the gate is sure to fail, so that going on would only wait for more timeouts."""
        if outcome.absent and not _may_be_missed(outcome):
            return True
        return any(map(was_stopped, outcome.results)) and any(
            self._silences[name] >= _MOST_SILENCES for name in self.gate.idle
        )

    def _broken_law(self, trial: Trial, outcomes: list[Outcome]) -> Failure | None:
        """No two engines disagree on any of the outcomes, so each has one count at most."""
        counts = [outcome.count for outcome in outcomes if outcome.count is not None]
        if trial.law is None or len(counts) < len(outcomes):
            self._unchecked_posets += trial.stands_for_poset and not outcomes[0]
            return None
        self.laws += 1
        return None if trial.law.holds(counts) else Failure(outcomes, trial.law.name)


def _may_be_missed(outcome: Outcome) -> bool:
    """A required engine may decline what its method does not cover, but may hang only on a large case."""
    case = outcome.case
    is_plain = case.problem.basic and case.question == HOW_MANY
    hangs = any(was_stopped(result) and result.name in outcome.absent for result in outcome.results)
    return is_large(case) or not (is_plain or hangs)
