"""The child process: it serves one engine, a task at a time, and is watched from outside."""

import contextlib
import math
import os
import sys
import traceback
from multiprocessing.connection import Connection
from typing import Any

from homcheck.adapters.loading import Counter, direct_method, load
from homcheck.adapters.printed_count import BadAnswer
from homcheck.model import Budget, Problem, Skipped, Unsupported
from homcheck.model.engine import Inconsistent
from homcheck.model.question import HOW_MANY, Answer, Table, total
from homcheck.runner.task import Result, Status, Task
from homcheck.runner.workers.channel import Finished, Line

_PR_SET_CHILD_SUBREAPER = 36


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


class _Calls:
    """The calls of an engine for one task, which share its budget."""

    def __init__(self, task: Task, line: Line, counter: Counter) -> None:
        self._task, self._line, self._counter = task, line, counter
        self._visited = 0

    def answer(self, problem: Problem) -> Answer:
        if self._task.question == HOW_MANY:
            return self._counter(problem, self._budget(problem))
        with self._line.stopped():
            from homcheck.questions.answering import answer
            from homcheck.questions.bound_engine import BoundEngine

        engine = BoundEngine(
            self._count,
            lambda part, weights: self._direct("weighted", part, weights),
            lambda poset: self._direct("order_values", poset),
            lambda poset, upper: self._direct("coefficients", poset, upper),
            self._task.engine.outside,
            self._line.report,
        )
        return answer(engine, problem, self._task.question)

    def _count(self, problem: Problem) -> int:
        if self._task.patient:
            self._line.renew()
            self._visited = 0
        count = self._counter(problem, self._budget(problem))
        self._visited += count
        return count

    def _direct(self, name: str, subject: Any, *details: object) -> Any:
        method = direct_method(self._task.engine, name)
        return method and method(subject, *details, self._budget(subject if name == "weighted" else None))

    def _budget(self, problem: Problem | None) -> Budget:
        task, line = self._task, self._line
        maps = self._map_budget(problem) if problem and task.engine.maps else Budget.maps
        seconds = max(task.timeout - round(line.charged, 1), 1e-3)
        return Budget(seconds, task.memory, maps, line.stopped, line.cores, line.forecast)

    def _map_budget(self, problem: Problem) -> int:
        """How many maps an enumerator may visit: fewer of a large problem, more under a long timeout."""
        from homcheck.probing.probes import log_bound, log_estimate

        cost = max(1.0, problem.size * (problem.target - 1) / 60)
        if not problem.basic:  # measured: a CNF pays for every value and more, a CP model only for the points
            cost = 4 * cost if self._task.engine.family == "sat" else max(1.0, problem.size / 60)
        most = int(self._task.engine.maps * max(1.0, self._task.timeout / 60) / cost) + 100
        if self._visited > 2 * most:
            raise Skipped(f"more than {2 * most:,} maps")
        doubtful = log_bound(problem.domains) > math.log(most)
        if doubtful and (estimate := log_estimate(problem)) > math.log(4 * most):
            raise Skipped(f"about 10^{estimate / math.log(10):.0f} maps, and its budget is {most:,}")
        return most


class _Server:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._counter: Counter | None = None

    def result(self, task: Task) -> Result:
        engine, line = task.engine, Line(self._connection, task.pulse.cores)
        status: Status
        try:
            answer = self._answer(task, line)
            table = answer if isinstance(answer, Table) else None
            return Result(engine.name, engine.family, "counted", total(answer), line.seconds, table=table)
        except Unsupported as error:
            status, reason = "unsupported", str(error) or "no reason given"
        except Skipped as error:
            status, reason = "skipped", str(error)
        except MemoryError as error:
            status, reason = "out-of-memory", str(error) or "an allocation failed"
        except (BadAnswer, Inconsistent) as error:
            status, reason = "crashed", str(error)
        except BaseException as error:  # an engine may even call sys.exit
            status, reason = "crashed", _describe(error)
        return Result.failure(engine, status, reason[:2000], line.seconds)

    def _answer(self, task: Task, line: Line) -> Answer:
        if self._counter is None:
            with line.stopped():
                if task.engine.outside:
                    _adopt_orphans()
                self._counter = load(task.engine)
        return 0 if task.problem is None else _Calls(task, line, self._counter).answer(task.problem)


def _describe(error: BaseException) -> str:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    in_engine = not frame.filename.startswith("<") and not frame.filename.endswith(("loading.py", "child.py"))
    place = f" ({os.path.basename(frame.filename)}, line {frame.lineno})" if in_engine else ""
    return f"{type(error).__name__}: {error}{place}"


def serve(descriptor: int) -> None:
    """Answer tasks until the parent closes the connection."""
    sys.set_int_max_str_digits(0)
    os.set_inheritable(descriptor, False)
    connection = Connection(descriptor)
    server = _Server(connection)
    with contextlib.suppress(EOFError):
        while True:
            if isinstance(task := connection.recv(), Task):  # and not cores that came too late
                result = server.result(task)
                connection.send(Finished(result, not (task.engine.command and _has_children())))
