"""What passes between a worker and its parent while an engine works."""

import contextlib
import threading
import time
from collections.abc import Iterator
from multiprocessing.connection import Connection
from typing import NamedTuple

from homcheck.runner.task import Result

_REPORTS_APART = 0.1


class ClockStopped(NamedTuple):
    """The engine imports or compiles."""


class ClockRunning(NamedTuple):
    spent: float
    """The seconds of the engine's own work so far."""
    forgiven: float
    """How many of them do not count against the timeout."""


class Forecast(NamedTuple):
    seconds: float


class Steps(NamedTuple):
    done: int
    steps: int


class Finished(NamedTuple):
    result: Result
    reusable: bool
    """Whether the process is fit for another task."""


class Channel:
    """The worker's end during one task. From the parent come only changes in the number of cores."""

    def __init__(self, connection: Connection, cores: int) -> None:
        self._connection, self._cores = connection, cores
        self._lock = threading.Lock()  # an engine's threads may all use the channel
        self._started = self._reported = time.perf_counter()
        self._forgiven, self._worked = 0.0, time.process_time()
        self._stopped = False

    @property
    def seconds(self) -> float:
        """Of the engine's own work."""
        return time.perf_counter() - self._started

    @property
    def charged(self) -> float:
        """At least so much of the timeout is used. The wall clock alone would count a Ctrl-Z too."""
        return min(self.seconds - self._forgiven, time.process_time() - self._worked)

    def renew(self) -> None:
        """Begin the timeout again."""
        self._forgiven, self._worked = self.seconds, time.process_time()
        self._send(ClockRunning(self._forgiven, self._forgiven))

    @contextlib.contextmanager
    def stopped(self) -> Iterator[None]:
        if self._stopped:
            yield
            return
        spent, self._stopped = self.seconds, True
        self._send(ClockStopped())
        try:
            yield
        finally:
            self._send(ClockRunning(spent, self._forgiven))
            self._started, self._stopped = time.perf_counter() - spent, False

    def cores(self) -> int:
        with self._lock:
            while self._connection.poll():
                self._cores = self._connection.recv()
        return self._cores

    def forecast(self, seconds: float) -> None:
        self._send(Forecast(seconds))

    def report(self, done: int, steps: int) -> None:
        if (now := time.perf_counter()) - self._reported > _REPORTS_APART:
            self._reported = now
            self._send(Steps(done, steps))

    def _send(self, message: ClockStopped | ClockRunning | Forecast | Steps) -> None:
        with self._lock:
            self._connection.send(message)
