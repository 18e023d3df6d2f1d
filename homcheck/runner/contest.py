"""One case on its way through the engines: which task comes next, and when it is over."""

import time
from collections import deque

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case
from homcheck.runner.parts import cut, total
from homcheck.runner.settings import Settings
from homcheck.runner.task import Result, Task
from homcheck.runner.verdict import Outcome

_PATIENCE = 0.5  # seconds before idle cores try engines that the quorum may not need


class Contest:
    def __init__(self, case: Case, settings: Settings) -> None:
        self.case, self._settings = case, settings
        self._engines, self._quorum = settings.engines(case), settings.quorum(case)
        self._required = settings.required
        self._parts = cut(case.problem.anonymous(), settings.parts)
        self._untried = list(self._engines)
        self._queue: deque[Task] = deque()
        self._partial: dict[Engine, list[Result]] = {}
        self._results: dict[Engine, Result] = {}
        self._started = time.monotonic()

    def next_task(self, spare: bool) -> Task | None:
        """A task to start now. With `spare`, nothing else has a use for the core."""
        if not self._queue:
            hopeful = self._families() | {engine.family for engine in self._partial}
            more = len(hopeful) < self._quorum or (spare and time.monotonic() - self._started > _PATIENCE)
            wanted = (e for e in self._untried if self._must_run(e) or (more and self._helps(e, hopeful)))
            if (engine := next(wanted, None)) is None:
                return None
            self._untried.remove(engine)
            self._partial[engine] = []
            timeout = self._settings.timeout(self.case)
            self._queue += [
                Task(engine, part, timeout, self._settings.memory, self.case.question) for part in self._parts
            ]
        return self._queue.popleft()

    def record(self, task: Task, result: Result) -> None:
        if (results := self._partial.get(task.engine)) is None:
            return
        results.append(result)
        if result.count is None or len(results) == len(self._parts):
            self._results[task.engine] = total(self._partial.pop(task.engine))
            self._queue = deque(queued for queued in self._queue if queued.engine != task.engine)

    def needs(self, task: Task) -> bool:
        return task.engine in self._partial and not self.over

    @property
    def over(self) -> bool:
        families = self._families()
        unfinished = [*self._untried, *self._partial]
        short = len(families) < self._quorum
        return not any(self._must_run(e) or (short and e.family not in families) for e in unfinished)

    def outcome(self) -> Outcome:
        results = tuple(self._results[engine] for engine in self._engines if engine in self._results)
        return Outcome(self.case, results, self._quorum, self._required)

    def _must_run(self, engine: Engine) -> bool:
        return not self._settings.quick or engine in self._settings.added or engine.name in self._required

    def _helps(self, engine: Engine, hopeful: set[str]) -> bool:
        return engine.family not in hopeful and len(self._families()) < self._quorum

    def _families(self) -> set[str]:
        return {result.family for result in self._results.values() if result.count is not None}
