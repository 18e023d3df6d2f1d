"""The child process: it serves one engine, a task at a time, and is watched from outside."""

import contextlib
import math
import os
import sys
import time
import traceback
from collections.abc import Iterator
from multiprocessing.connection import Connection

from homcheck.adapters.loading import Counter, load
from homcheck.model import Budget, Problem, Skipped, Unsupported
from homcheck.runner.sampling import log_bound, log_estimate
from homcheck.runner.task import Result, Status, Task

_PR_SET_CHILD_SUBREAPER = 36


class _Clock:
    """Measures an engine's own work, and tells the parent when to stop and start its timer."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._started = time.perf_counter()
        self._stopped = False

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @contextlib.contextmanager
    def stopped(self) -> Iterator[None]:
        if self._stopped:
            yield
            return
        spent, self._stopped = self.seconds, True
        self._connection.send(None)
        try:
            yield
        finally:
            self._connection.send(spent)
            self._started, self._stopped = time.perf_counter() - spent, False


def _map_budget(task: Task, problem: Problem) -> int:
    """How many maps an enumerator may visit: fewer of a large problem, more under a long timeout."""
    cost = max(1.0, problem.size * (problem.target - 1) / 60)
    most = int(task.engine.maps * max(1.0, task.timeout / 60) / cost) + 100
    if log_bound(problem.domains) > math.log(most) and (estimate := log_estimate(problem)) > math.log(
        4 * most
    ):
        raise Skipped(f"about 10^{estimate / math.log(10):.0f} maps, and its budget is {most:,}")
    return most


def _adopt_orphans() -> None:
    """Keep a command's daemons among our descendants, where they can be found and ended."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def _has_children() -> bool:
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return False
    return True


class _Server:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._counter: Counter | None = None

    def answer(self, task: Task) -> Result:
        engine, clock = task.engine, _Clock(self._connection)
        status: Status
        try:
            count = self._count(task, clock)
            return Result(engine.name, engine.family, "counted", count, clock.seconds)
        except Unsupported as error:
            status, reason = "unsupported", str(error) or "no reason given"
        except Skipped as error:
            status, reason = "skipped", str(error)
        except MemoryError as error:
            status, reason = "out-of-memory", str(error) or "an allocation failed"
        except BaseException as error:  # an engine may even call sys.exit
            status, reason = "crashed", str(error) if engine.command else _describe(error)
        return Result.failure(engine, status, reason[:2000], clock.seconds)

    def _count(self, task: Task, clock: _Clock) -> int:
        if self._counter is None:
            with clock.stopped():
                if task.engine.outside:
                    _adopt_orphans()
                self._counter = load(task.engine)
        if task.problem is None:
            return 0
        maps = _map_budget(task, task.problem) if task.engine.maps else Budget.maps
        return self._counter(task.problem, Budget(task.timeout, task.memory, maps, clock.stopped))


def _describe(error: BaseException) -> str:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    in_engine = not frame.filename.startswith("<") and not frame.filename.endswith(
        ("loading.py", "worker.py")
    )
    place = f" ({os.path.basename(frame.filename)}, line {frame.lineno})" if in_engine else ""
    return f"{type(error).__name__}: {error}{place}"


def serve(descriptor: int) -> None:
    """Answer tasks until the parent closes the connection.

    The parent hears None when the clock stops, the seconds so far when it starts again, and at the end
    the result with whether this process is fit for another task.
    """
    sys.set_int_max_str_digits(0)
    os.set_inheritable(descriptor, False)
    connection = Connection(descriptor)
    server = _Server(connection)
    with contextlib.suppress(EOFError):
        while True:
            task = connection.recv()
            result = server.answer(task)
            connection.send((result, not (task.engine.command and _has_children())))
