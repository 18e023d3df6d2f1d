"""The child process: it serves one engine, a task at a time, and is watched from outside."""

import contextlib
import os
import signal
import sys
import time
import traceback
from multiprocessing.connection import Connection

from homcheck.adapters import loading
from homcheck.adapters.printed_count import BadAnswer
from homcheck.model import Skipped, Unsupported
from homcheck.model.declines import decline_of
from homcheck.model.engine import Inconsistent
from homcheck.model.question import Answer, Table, total
from homcheck.runner.task import Result, Status, Task
from homcheck.runner.workers.calls import Calls
from homcheck.runner.workers.channel import Channel, ClockRunning, Finished

_PR_SET_CHILD_SUBREAPER = 36
_GUARD_SECONDS = 10  # for the guard to end this process, with its descendants and its scratch folder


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
        self._counter: loading.Counter | None = None

    def result(self, task: Task) -> Result:
        engine, channel = task.engine, Channel(self._connection, task.pulse.cores)
        status: Status
        decline, used = None, {engine.only_method} - {""}
        try:
            answer = self._answer(task, channel, used)
            table = answer if isinstance(answer, Table) else None
            return Result(
                engine.name,
                engine.family,
                "counted",
                total(answer),
                channel.seconds,
                table=table,
                methods=tuple(sorted(used)),
            )
        except Unsupported as error:
            status, reason, decline = "unsupported", str(error) or "no reason given", decline_of(error)
        except Skipped as error:
            status, reason, decline = "skipped", str(error), decline_of(error)
        except MemoryError as error:
            status, reason, decline = "out-of-memory", str(error) or "an allocation failed", decline_of(error)
        except (BadAnswer, Inconsistent) as error:
            status, reason = "crashed", str(error)
        except BaseException as error:  # an engine may even call sys.exit
            status, reason = "crashed", _describe(error)
        return Result.failure(engine, status, reason[:2000], channel.seconds, decline)

    def _answer(self, task: Task, channel: Channel, used: set[str]) -> Answer:
        if self._counter is None:
            with channel.stopped():
                if task.engine.outside:
                    _adopt_orphans()
                self._counter = loading.load(task.engine)
        calls = Calls(task, channel, self._counter, used.add)
        return 0 if task.problem is None else calls.answer(task.problem)


def _describe(error: BaseException) -> str:
    """The exception, with the place in the engine's code that raised it."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    in_engine = not frame.filename.startswith("<") and frame.filename != loading.__file__
    place = f" ({os.path.basename(frame.filename)}, line {frame.lineno})" if in_engine else ""
    return f"{type(error).__name__}: {error}{place}"


def serve(descriptor: int) -> None:
    """Answer tasks until the parent closes the connection, or sends none for a while."""
    sys.set_int_max_str_digits(0)
    os.set_inheritable(descriptor, False)
    connection = Connection(descriptor)
    server = _Server(connection)
    with contextlib.suppress(EOFError):
        guard, idle_seconds = connection.recv()
        connection.poll(None)  # the first task is on its way
        while connection.poll(idle_seconds):
            if isinstance(task := connection.recv(), Task):  # and not cores that came too late
                connection.send(ClockRunning(0.0, 0.0))  # from here on, a death is the engine's
                result = server.result(task)
                connection.send(Finished(result, not (task.engine.command and _has_children())))
        os.kill(guard, signal.SIGUSR1)
        time.sleep(_GUARD_SECONDS)
