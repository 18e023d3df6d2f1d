"""How a worker calls its engine for one task, and with which budget."""

from collections.abc import Callable
from typing import Any

from homcheck.adapters.loading import Counter, direct_method
from homcheck.model import Budget, Poset, Problem
from homcheck.model.question import HOW_MANY, Answer
from homcheck.runner.task import Task
from homcheck.runner.workers.channel import Channel


class Calls:
    """The calls of an engine for one task, which share its budget."""

    def __init__(self, task: Task, channel: Channel, counter: Counter, used: Callable[[str], None]) -> None:
        self._task, self._channel, self._counter, self._used = task, channel, counter, used
        self._visited = 0

    def answer(self, problem: Problem) -> Answer:
        if self._task.question == HOW_MANY:
            return self._counter(problem, self._budget(problem))
        with self._channel.stopped():
            from homcheck.questions.answering import answer
            from homcheck.questions.bound_engine import BoundEngine

        engine = BoundEngine(
            self._count,
            lambda part, weights: self._direct("weighted", part, weights),
            lambda poset: self._direct("order_values", poset),
            lambda poset, upper: self._direct("coefficients", poset, upper),
            self._task.engine.outside,
            self._channel.report,
        )
        return answer(engine, problem, self._task.question)

    def _count(self, problem: Problem) -> int:
        if self._task.patient:
            self._channel.renew()
            self._visited = 0
        count = self._counter(problem, self._budget(problem))
        self._visited += count
        return count

    def _direct(self, name: str, subject: Problem | Poset, *details: object) -> Any:
        method = direct_method(self._task.engine, name)
        return method and method(subject, *details, self._budget(subject))

    def _budget(self, subject: Problem | Poset) -> Budget:
        task, channel = self._task, self._channel
        maps = self._map_budget(subject) if task.engine.maps and isinstance(subject, Problem) else Budget.maps
        seconds = max(task.timeout - round(channel.charged, 1), 1e-3)
        hooks = channel.stopped, channel.cores, channel.forecast
        return Budget(seconds, task.memory, maps, *hooks, task.engine.forced, self._used)

    def _map_budget(self, problem: Problem) -> int:
        from homcheck.runner.map_budget import map_budget

        return map_budget(self._task.engine, problem, self._task.timeout, self._visited)
