"""One case on its way through the engines: which task comes next, and when it is over."""

import time
from collections import deque

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case
from homcheck.model.question import Count
from homcheck.probing.cutting import cut
from homcheck.runner.comparisons import with_definition, with_plain_evaluator
from homcheck.runner.parts import total
from homcheck.runner.settings import Settings
from homcheck.runner.task import Result, Task
from homcheck.runner.verdict import Outcome

_PATIENCE = 0.5  # seconds before idle cores try engines that the quorum may not need


class Contest:
    def __init__(self, case: Case, settings: Settings) -> None:
        self.case, self._settings = case, settings
        self._engines, self._quorum = settings.engines(case), settings.quorum(case)
        self._required = settings.required
        problem, question = case.problem.anonymous(), case.question
        # Restricting a point would break a group, and the other questions are many counts already.
        divisible = isinstance(question, Count) and not question.up_to
        self._parts = cut(problem, settings.parts if divisible else 1)
        # Formulas favour a search with propagation, which also gives up at once on too many maps.
        self._untried = sorted(self._engines, key=lambda e: bool(problem.formulas) and e.uses_cnf)
        self._queue: deque[Task] = deque()
        self.tasks: dict[Engine, list[Task]] = {}
        """Those of each engine that has begun and not ended."""
        self._partial: dict[Engine, list[Result]] = {}
        self.results: dict[Engine, Result] = {}
        definition = settings.definition if case.is_written else None
        self._comparisons = [with_definition(case, definition)] if definition else []
        self._started = time.monotonic()

    def next_task(self, spare: bool) -> Task | None:
        """A task to start now. With `spare`, nothing else has a use for the core."""
        if not self._queue:
            if (engine := self._next_engine(spare)) is None:
                return None
            self._untried.remove(engine)
            limits = self._settings.timeout(self.case), self._settings.memory
            patient = engine.outside or self._settings.patient
            self.tasks[engine] = [
                Task(engine, part, *limits, self.case.question, patient) for part in self._parts
            ]
            self._partial[engine] = []
            self._queue += self.tasks[engine]
        return self._queue.popleft()

    def record(self, task: Task, result: Result) -> None:
        if task not in self.tasks.get(task.engine, ()):
            return
        self._partial[task.engine].append(result)
        if result.count is None or len(self._partial[task.engine]) == len(self._parts):
            self.results[task.engine] = total(self._end(task.engine))
            self._give_up_if_hopeless()

    def needs(self, task: Task) -> bool:
        """A long shot gives its core back once enough other families expect to finish."""
        engine = task.engine
        if task not in self.tasks.get(engine, ()) or self.over:
            return False
        if not self._must_run(engine) and not task.pulse.hopeful and self._on_course():
            self._end(engine)
            self._untried.insert(0, engine)
            return False
        return True

    @property
    def over(self) -> bool:
        families = self._families()
        unfinished = [*self._untried, *self.tasks]
        short = len(families) < self._quorum
        return not any(self._must_run(e) or (short and e.family not in families) for e in unfinished)

    def outcome(self) -> Outcome:
        results = tuple(self.results[engine] for engine in self._engines if engine in self.results)
        comparisons, counts = list(self._comparisons), [x.count for x in results if x.count is not None]
        if counts and self.case.where and self.case.is_written:
            comparisons.append(with_plain_evaluator(self.case, counts[0], time.monotonic() - self._started))
        return Outcome(self.case, results, self._quorum, self._required, comparisons=tuple(comparisons))

    def _next_engine(self, spare: bool) -> Engine | None:
        """The first that must run, or that brings a new family while the quorum may need one."""
        counted = self._families()
        engaged = counted | {engine.family for engine in self.tasks}
        lagging = spare and time.monotonic() - self._started > _PATIENCE and not self._on_course()
        short = len(counted) < self._quorum and (len(engaged) < self._quorum or lagging)
        wanted = (e for e in self._untried if self._must_run(e) or (short and e.family not in engaged))
        return next(wanted, None)

    def _give_up_if_hopeless(self) -> None:
        """A #SAT counter never declines, and would spend its timeout on a count that no one can confirm."""
        if not self._settings.quick or self._settings.names_engines(self.case) or self._families():
            return
        left = [*self.tasks, *self._untried]
        if len({engine.family for engine in left}) == self._quorum:
            # Each family is needed now, and the others say at once whether they can count.
            self._untried.sort(key=lambda engine: engine.uses_cnf)
        if self._quorum > 1 and all(engine.uses_cnf and not self._must_run(engine) for engine in left):
            for engine in left:
                if engine in self.tasks:
                    self._end(engine)
                else:
                    self._untried.remove(engine)
                reason = f"no other family is left to confirm it; `--engine {engine.name}` tries it alone"
                self.results[engine] = Result.failure(engine, "skipped", reason)

    def _end(self, engine: Engine) -> list[Result]:
        del self.tasks[engine]
        self._queue = deque(queued for queued in self._queue if queued.engine != engine)
        return self._partial.pop(engine)

    def _on_course(self) -> bool:
        """Whether the quorum is met if the forecasts hold. With parts, the cores have work anyway."""
        hopeful = {engine.family for engine, tasks in self.tasks.items() if tasks[0].pulse.hopeful}
        return len(self._parts) == 1 and len(self._families() | hopeful) >= self._quorum

    def _must_run(self, engine: Engine) -> bool:
        asked_for = engine in self._settings.added or engine.name in self._required or bool(engine.forced)
        return asked_for or not self._settings.quick

    def _families(self) -> set[str]:
        """Those that have counted."""
        return {result.family for result in self.results.values() if result.count is not None}
