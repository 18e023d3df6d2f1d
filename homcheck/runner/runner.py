"""The loop that feeds cases to a pool. The command line, the pytest plugin and the API all call it."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING, Self

from homcheck.adapters.outside import program_path
from homcheck.casefiles.case import Case
from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.runner.contest import Contest
from homcheck.runner.settings import Settings
from homcheck.runner.task import Pool, Result, Task
from homcheck.runner.verdict import Outcome
from homcheck.runner.workers.pool import LocalPool
from homcheck.runner.workers.suspension import stopping_together

if TYPE_CHECKING:
    from homcheck.runner.store import Store


class Runner:
    """Holds the workers and the stored results; use it in a `with` block."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store: Store | None = None
        self.contests: list[Contest] = []
        """The cases that are under way, for a display of progress."""
        with ExitStack() as stack:
            if settings.resume:
                from homcheck.runner import store

                self.store = stack.enter_context(closing(store.Store(settings.resume)))
            stack.enter_context(stopping_together())
            self._pool = stack.enter_context(closing(_open_pool(settings)))
            self._check_added()
            self._resources = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._resources.close()

    def check(
        self,
        cases: Sequence[Case],
        settings: Settings | None = None,
        record: Callable[[Outcome], None] = lambda outcome: None,
    ) -> list[Outcome]:
        """The outcomes in the order of the cases. `record` gets each as soon as it is known."""
        by_case = {}
        for outcome in self.run(cases, settings):
            by_case[outcome.case] = outcome
            record(outcome)
        return [by_case[case] for case in cases]

    def run(self, cases: Iterable[Case], settings: Settings | None = None) -> Generator[Outcome, None, None]:
        """The outcomes as they become known. One such iteration may be under way at a time."""
        waiting = (Contest(case, settings or self.settings) for case in cases)
        contests = self.contests = []
        running: dict[Task, Contest] = {}
        try:
            while True:
                ended = self._fill(waiting, contests, running)
                if not contests:
                    return
                self._share_cores(list(running))
                for task, result in ended or self._pool.wait():
                    if self.store and not ended:
                        self.store.put(task, result)
                    running.pop(task).record(task, result)
                for task in [task for task, contest in running.items() if not contest.needs(task)]:
                    del running[task]
                    self._pool.cancel(task)
                for contest in [contest for contest in contests if contest.over]:
                    contests.remove(contest)
                    yield contest.outcome()
        finally:
            for task in running:
                self._pool.cancel(task)

    def _fill(
        self, waiting: Iterator[Contest], contests: list[Contest], running: dict[Task, Contest]
    ) -> list[tuple[Task, Result]]:
        """Start tasks until the pool is full, or until one turns up whose result needs no work."""
        spare = False
        while len(running) < self._pool.slots:
            for contest in contests:
                if task := contest.next_task(spare):
                    running[task] = contest
                    if result := self._known_result(task):
                        return [(task, result)]
                    self._pool.start(task)
                    break
            else:
                if spare:
                    break
                if following := next(waiting, None):
                    contests.append(following)
                else:
                    spare = True
        return []

    def _share_cores(self, tasks: list[Task]) -> None:
        """Cores that no task has taken go to our engines: to those that expect to finish, if any do."""
        ours = [task for task in tasks if not task.engine.outside and not self.settings.scheduler]
        takers = [task for task in ours if task.pulse.hopeful] or ours
        for task in ours:
            task.pulse.cores = 1
        for number in range(self._pool.slots - len(tasks) if takers else 0):
            takers[number % len(takers)].pulse.cores += 1

    def _known_result(self, task: Task) -> Result | None:
        if task.engine.missing and not self.settings.scheduler:
            return Result.uninstalled(task.engine)
        return self.store.get(task) if self.store else None

    def _check_added(self) -> None:
        """A misspelt program or module is bad input, not a crash on every case."""
        for engine in self.settings.gated:
            if engine.function:
                self._pool.start(Task(engine, None, 60.0, max(self.settings.memory, Settings.memory)))
                while not (ended := self._pool.wait()):
                    pass
                if reason := ended[0][1].reason:
                    raise InputError(
                        f"the engine {engine.name} cannot be loaded: {reason.splitlines()[0]}",
                        f"Check that {quote(engine.function)} is a function that can be imported here.",
                    )
            elif not self.settings.scheduler and not program_path(engine):
                raise InputError(
                    f"the engine {engine.name} has no program {quote(engine.command[0])} to start",
                    "Check its path and that it is executable; one in this folder is written ./program.",
                )


def _open_pool(settings: Settings) -> Pool:
    if not settings.scheduler:
        return LocalPool(settings.jobs)
    try:
        from homcheck.runner.workers.cluster import ClusterPool
    except ImportError:
        raise InputError("--scheduler needs Dask", "Install homcheck with its extra `cluster`.") from None
    return ClusterPool(settings.scheduler)
