"""What goes to a worker and what comes back."""

import time
from dataclasses import dataclass, field
from typing import Literal, Protocol

from homcheck.adapters.registry import Engine
from homcheck.model import Problem
from homcheck.model.declines import Decline
from homcheck.model.digits import to_digits
from homcheck.model.question import HOW_MANY, Answer, Question, Table

Status = Literal["counted", "unsupported", "skipped", "timeout", "out-of-memory", "crashed"]


@dataclass
class Pulse:
    """What changes while a task runs on this machine."""

    cores: int = 1
    started: float = 0.0
    due: float = 0.0
    """The time on the monotonic clock by which it should have ended, if its engine made a forecast."""
    steps: tuple[int, int] | None = None
    """How many of its plain counts are done, of how many."""

    @property
    def hopeful(self) -> bool:
        return time.monotonic() < self.due


@dataclass(frozen=True, eq=False)
class Task:
    """One engine on one problem. Without a problem, the engine is only loaded."""

    engine: Engine
    problem: Problem | None
    timeout: float
    memory: int
    question: Question = HOW_MANY
    patient: bool = False
    """Each plain count that the question is reduced to has the whole timeout."""
    pulse: Pulse = field(default_factory=Pulse)


@dataclass(frozen=True)
class Result:
    """One engine's answer: a `count` if its `status` is "counted", and a `reason` otherwise."""

    name: str
    family: str
    status: Status
    count: int | None = None
    seconds: float = 0.0
    reason: str = ""
    reused: bool = False
    table: Table | None = None
    """If the answer is a table; `count` is then its total."""
    stopped: bool = field(default=False, compare=False)
    """The runner ended it from outside, as it does at a limit."""
    decline: Decline | None = None
    """If the engine itself declined: the kind of its refusal, and the seconds or bytes that it would need."""
    methods: tuple[str, ...] = ()
    """The names of those that gave the count."""

    @property
    def answer(self) -> Answer | None:
        return self.count if self.table is None else self.table

    def __repr__(self) -> str:
        return f"<{self.name}: {self.status if self.count is None else to_digits(self.count)}>"

    @classmethod
    def failure(
        cls, engine: Engine, status: Status, reason: str, seconds: float = 0.0, decline: Decline | None = None
    ) -> "Result":
        return cls(engine.name, engine.family, status, None, seconds, reason, decline=decline)

    @classmethod
    def uninstalled(cls, engine: Engine, on_worker: bool = False) -> "Result":
        reason = f"not installed{' on a worker' if on_worker else ''} ({engine.installation})"
        return cls.failure(engine, "unsupported", reason, decline=Decline("uninstalled"))

    @property
    def is_uninstalled(self) -> bool:
        return self.decline == Decline("uninstalled")

    @property
    def is_beyond(self) -> bool:
        """Whether the engine was not asked, because it reads version 1 and would misread the problem."""
        return self.decline == Decline("version-1")


class Pool(Protocol):
    """Where tasks run. The caller keeps at most `slots` of them unfinished."""

    @property
    def slots(self) -> int: ...

    def start(self, task: Task) -> None: ...

    def cancel(self, task: Task) -> None: ...

    def wait(self) -> list[tuple[Task, Result]]:
        """The tasks that have ended, after waiting a moment at most."""

    def close(self) -> None: ...
