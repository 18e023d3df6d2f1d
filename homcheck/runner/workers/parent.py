"""A worker process as its parent sees it: started, watched, and ended with all it has started."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import cache
from multiprocessing.connection import Pipe

import psutil

from homcheck.adapters.command import MOST_OUTPUT, TAIL, tail
from homcheck.adapters.printed_count import ending
from homcheck.adapters.registry import Engine
from homcheck.runner.task import Result, Status, Task
from homcheck.runner.workers.channel import ClockRunning, ClockStopped, Finished, Forecast, Steps

# A fresh interpreter, so that the caller's __main__ is never imported again, and on the caller's path.
# An ignored SIGCHLD is inherited, and would make every exit code of a command read as 0.
_BOOT = (
    "import json, signal, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "signal.signal(signal.SIGCHLD, signal.SIG_DFL); "
    "from homcheck.runner.workers.child import serve; serve(int(sys.argv[2]))"
)
# Its input ends only if the parent dies without cleaning up, as under kill -9.
_GUARD = 'read _; "$3" -P -c "$4" "$1"; kill -s KILL -- "-$1"; rm -rf -- "$2"'
_KILL_DESCENDANTS = "import psutil, sys; [p.kill() for p in psutil.Process(int(sys.argv[1])).children(True)]"
_LOADING_SECONDS = {False: 600.0, True: 30.0}  # ours may have to compile; an outside engine only imports
_TREE_INTERVAL = 0.1  # listing a process's descendants reads the whole process table
_BRIEF = 0.005  # seconds in which an engine of ours cannot have grown much
_MOST_IDLE_BYTES = 400 << 20


@cache
def _compile_cache() -> str | None:
    """A writable folder for Numba, whose default is beside the source, which may be read-only."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    shared = os.path.join(tempfile.gettempdir(), f"homcheck-{os.getuid()}")
    for folder in os.environ.get("NUMBA_CACHE_DIR"), os.path.join(home, "homcheck"), shared:
        with contextlib.suppress(OSError):
            if folder and os.path.isabs(folder):
                os.makedirs(folder, mode=0o700, exist_ok=True)
                if os.access(folder, os.W_OK) and os.lstat(folder).st_uid == os.getuid():
                    return folder
    return None


class Worker:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.reusable = True
        self._scratch = tempfile.mkdtemp(prefix="homcheck-")
        self._logs = [open(os.path.join(self._scratch, name), "a+b", 0) for name in ("out", "err")]  # noqa: SIM115
        self.connection, theirs = Pipe()
        environment = {**os.environ, "TMPDIR": self._scratch, "PYTHONUNBUFFERED": "1"}
        if engine.outside:
            # Bytecode passes for fresh after an edit that keeps a file's size and its time to the second.
            environment["PYTHONDONTWRITEBYTECODE"] = "1"
        else:
            environment["NUMBA_CACHE_DIR"] = _compile_cache() or self._scratch
            environment["OPENBLAS_NUM_THREADS"] = environment["OMP_NUM_THREADS"] = "1"
        path = json.dumps([os.path.abspath(entry) for entry in sys.path])
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOT, path, str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=self._logs[0],
                stderr=self._logs[1],
                env=environment,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )
        guarded = str(self._process.pid), self._scratch, sys.executable, _KILL_DESCENDANTS
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", _GUARD, "homcheck-guard", *guarded],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._watched = psutil.Process(self._process.pid)
        self._descendants: list[psutil.Process] = []
        self._loading = True

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def start(self, task: Task) -> None:
        self._task = task
        self._spent = self._forgiven = 0.0
        self._since = self._listed = task.pulse.started = time.monotonic()
        self._cores = task.pulse.cores
        for log in self._logs:
            log.truncate(0)
        with contextlib.suppress(OSError):  # a worker that is already dead is reported by `receive`
            self.connection.send(task)

    def receive(self) -> Result | None:
        """Read what has arrived, up to the result."""
        while self.connection.poll():
            try:
                message = self.connection.recv()
            except (EOFError, OSError):
                return self._died()
            match message:
                case Finished(result, reusable):
                    return self._finished(result, reusable)
                case Forecast(seconds):
                    self._note(seconds)
                case Steps():
                    self._task.pulse.steps = message
                case ClockStopped():
                    self._spent = self._seconds()
                    self._loading, self._since = True, time.monotonic()
                case ClockRunning(spent, forgiven):
                    self._spent, self._forgiven = spent, forgiven
                    self._loading, self._since = False, time.monotonic()
        return None

    def _note(self, forecast: float) -> None:
        """A forecast is trusted up to twice its time, if two cores could make it within the timeout."""
        left = self._task.timeout - (self._seconds() - self._forgiven)
        self._task.pulse.due = time.monotonic() + 2 * forecast + 1 if forecast < 2 * left else 0.0

    def _finished(self, result: Result, reusable: bool) -> Result:
        if result.status == "crashed":
            result = replace(result, reason=result.reason + self._tail())
        # What one task left in memory must not count against the next.
        brief = not self.engine.outside and time.monotonic() - self._task.pulse.started < _BRIEF
        roomy = brief or self._resident() < min(_MOST_IDLE_BYTES, self._task.memory // 2)
        self.reusable = reusable and roomy and (result.status != "crashed" or bool(self.engine.command))
        return result

    def enforce(self) -> Result | None:
        """The result of a task that has passed a limit."""
        task, now = self._task, time.monotonic()
        if task.pulse.cores != self._cores:
            self._cores = task.pulse.cores
            with contextlib.suppress(OSError):
                self.connection.send(self._cores)
        if self.engine.outside and now - self._listed > _TREE_INTERVAL:
            self._listed = now
            self._list_descendants()
        if not self.alive and not self.connection.poll():  # a forked child may hold the connection open
            return self._died()
        if self._resident() > task.memory:
            return self._failure("out-of-memory", f"it used more than {task.memory / 2**20:,.0f} MB")
        if self.engine.outside and any(os.fstat(log.fileno()).st_size > MOST_OUTPUT for log in self._logs):
            return self._failure("crashed", f"printed more than {MOST_OUTPUT >> 20} MB{self._tail()}")
        if self._loading and now - self._since > (most := _LOADING_SECONDS[self.engine.outside]):
            return self._failure("timeout", f"it was still loading after {most:g} s")
        if not self._loading and self._seconds() - self._forgiven > task.timeout:
            return self._failure("timeout", f"no count within {task.timeout:g} s")
        return None

    def close(self) -> None:
        self._list_descendants()
        if self._process.returncode is None or self._descendants or self.engine.outside:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        for process in self._descendants:  # those that left the process group too
            with contextlib.suppress(psutil.Error):
                process.kill()
        self._guard.kill()
        self._guard.communicate()
        self._process.wait()
        self.connection.close()
        for log in self._logs:
            log.close()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _seconds(self) -> float:
        return self._spent + (0.0 if self._loading else time.monotonic() - self._since)

    def _list_descendants(self) -> None:
        if self.alive:
            with contextlib.suppress(psutil.Error):
                self._descendants = self._watched.children(recursive=True)

    def _resident(self) -> int:
        total = 0
        for process in self._watched, *self._descendants:
            with contextlib.suppress(psutil.Error):
                total += process.memory_info().rss
        return total

    def _failure(self, status: Status, reason: str) -> Result:
        self.reusable = False
        return Result.failure(self.engine, status, reason, self._seconds())

    def _died(self) -> Result:
        try:
            how = ending(self._process.wait(timeout=2))
        except subprocess.TimeoutExpired:
            how = "closed its connection"
        return self._failure("crashed", how + self._tail())

    def _tail(self) -> str:
        files = (log.fileno() for log in self._logs)
        return tail(*(os.pread(file, TAIL, max(0, os.fstat(file).st_size - TAIL)) for file in files))
