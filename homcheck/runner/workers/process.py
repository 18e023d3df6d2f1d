"""The life of a worker's process: how it is started, and how it is ended with all that it has started."""

import contextlib
import errno
import json
import math
import os
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from functools import cache
from multiprocessing.connection import Pipe
from typing import NamedTuple, Self

import psutil

from homcheck.adapters.command import TAIL, tail

IDLE_SECONDS = 20.0
"""A worker that has had no task for so long ends by itself."""

# A fresh interpreter, so that the caller's __main__ is never imported again, and on the caller's path.
# An ignored SIGCHLD is inherited, and would make every exit code of a command read as 0.
_BOOT = (
    "import json, signal, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "signal.signal(signal.SIGCHLD, signal.SIG_DFL); "
    "from homcheck.runner.workers.child import serve; serve(int(sys.argv[2]))"
)
# The guard cleans up where the parent does not. Its input ends if the parent dies, as under kill -9, and an
# idle worker sends it SIGUSR1.
_GUARD = """
end() { "$3" -P -c "$4" "$1"; kill -s KILL -- "-$1"; rm -rf -- "$2"; exit; }
trap 'end "$@"' USR1
read _
end "$@"
"""
_KILL_DESCENDANTS = "import psutil, sys; [p.kill() for p in psutil.Process(int(sys.argv[1])).children(True)]"
_SPARE_DESCRIPTORS = 16  # for starting a process, and for the imports and reports that come later

lock = threading.RLock()
"""Held while processes are started or handed over, so that a `fork` never copies that half done."""
running: set["Process"] = set()
"""All that this interpreter has started and not ended."""


class Surroundings(NamedTuple):
    """What a worker takes over from its caller. Once that has changed, the worker is out of date."""

    environment: dict[str, str]
    path: list[str]
    folder: str

    @classmethod
    def now(cls) -> Self:
        return cls(dict(os.environ), [os.path.abspath(entry) for entry in sys.path], os.getcwd())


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


def _check_descriptors() -> None:
    most, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= most < psutil.Process().num_fds() + _SPARE_DESCRIPTORS:
        raise OSError(errno.EMFILE, os.strerror(errno.EMFILE))


class Process:
    """A worker in a session of its own, with a scratch folder and a guard. Starting one may raise OSError."""

    def __init__(self, outside: bool, surroundings: Surroundings) -> None:
        self._outside = outside
        self._descendants: list[psutil.Process] = []
        self._suspensions: list[tuple[float, float]] = []
        """When each suspension began and ended."""
        with lock, contextlib.ExitStack() as stack:
            _check_descriptors()
            self._scratch = tempfile.mkdtemp(prefix="homcheck-")
            stack.callback(shutil.rmtree, self._scratch, ignore_errors=True)
            self._logs = [os.path.join(self._scratch, name) for name in ("out", "err")]
            self.connection, theirs = Pipe()
            stack.enter_context(self.connection)
            with theirs:
                self._worker = self._start_worker(theirs.fileno(), surroundings)
            stack.callback(self._worker.wait)
            stack.callback(self._worker.kill)
            self._watched = psutil.Process(self._worker.pid)
            self._guard = self._start_guard()
            stack.callback(self._guard.communicate)
            stack.callback(self._guard.kill)
            self.send((self._guard.pid, IDLE_SECONDS))
            self._resources = stack.pop_all()
            running.add(self)

    def _start_worker(self, descriptor: int, surroundings: Surroundings) -> subprocess.Popen[bytes]:
        environment = {**surroundings.environment, "TMPDIR": self._scratch, "PYTHONUNBUFFERED": "1"}
        if self._outside:
            # Bytecode passes for fresh after an edit that keeps a file's size and its time to the second.
            environment["PYTHONDONTWRITEBYTECODE"] = "1"
        else:
            environment["NUMBA_CACHE_DIR"] = _compile_cache() or self._scratch
            environment["OPENBLAS_NUM_THREADS"] = environment["OMP_NUM_THREADS"] = "1"
        with open(self._logs[0], "ab") as out, open(self._logs[1], "ab") as err:
            return subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOT, json.dumps(surroundings.path), str(descriptor)],
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
                env=environment,
                pass_fds=[descriptor],
                start_new_session=True,
            )

    def _start_guard(self) -> subprocess.Popen[bytes]:
        guarded = str(self._worker.pid), self._scratch, sys.executable, _KILL_DESCENDANTS
        return subprocess.Popen(
            ["/bin/sh", "-c", _GUARD, "homcheck-guard", *guarded],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    @property
    def alive(self) -> bool:
        return self._worker.poll() is None

    def exit_code(self) -> int | None:
        """The code with which it ends, if it does so in a moment."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            return self._worker.wait(timeout=2)
        return None

    def send(self, message: object) -> None:
        with contextlib.suppress(OSError):  # a death shows when the answer is read
            self.connection.send(message)

    def list_descendants(self) -> None:
        if self.alive:
            with contextlib.suppress(psutil.Error):
                self._descendants = self._watched.children(recursive=True)

    def resident(self) -> int:
        """The bytes in memory, with those of the descendants that were last listed."""
        total = 0
        for process in self._watched, *self._descendants:
            with contextlib.suppress(psutil.Error):
                total += process.memory_info().rss
        return total

    def clear_output(self) -> None:
        for log in self._logs:
            with contextlib.suppress(OSError):  # a counter may have emptied its temporary folder
                os.truncate(log, 0)

    def output_size(self) -> int:
        """The bytes in the longer of its two outputs."""
        with contextlib.suppress(OSError):
            return max(map(os.path.getsize, self._logs))
        return 0

    def output_tail(self) -> str:
        ends = []
        for log in self._logs:
            with contextlib.suppress(OSError), open(log, "rb") as file:
                ends.append(os.pread(file.fileno(), TAIL, max(0, os.path.getsize(log) - TAIL)))
        return tail(*ends)

    @contextlib.contextmanager
    def suspended(self) -> Iterator[None]:
        self._suspensions.append((began := time.monotonic(), math.inf))
        try:
            self._signal(signal.SIGSTOP)
            yield
        finally:
            self._signal(signal.SIGCONT)
            self._suspensions[-1] = began, time.monotonic()

    def suspended_since(self, moment: float) -> float:
        """For how many of the seconds since that moment it has been suspended."""
        now = time.monotonic()
        return sum(max(0.0, min(ended, now) - max(began, moment)) for began, ended in self._suspensions)

    def _signal(self, number: signal.Signals) -> None:
        """Send a signal to its process group, and to the descendants that have left the group."""
        self.list_descendants()
        # Once it is known to be dead and alone, its number may belong to another process.
        if self._worker.returncode is None or self._descendants or self._outside:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._worker.pid, number)
        for process in self._descendants:
            with contextlib.suppress(psutil.Error):
                process.send_signal(number)

    def close(self) -> None:
        with lock:
            if self in running:
                self._signal(signal.SIGKILL)
                running.remove(self)
                self._resources.close()

    def disown(self) -> None:
        """After a fork, in the copy: let go of the worker, which stays the original's to use and to end."""
        self._worker.returncode = self._guard.returncode = 0
        self.connection.close()
        if self._guard.stdin:
            self._guard.stdin.close()


def _after_fork() -> None:
    while running:
        running.pop().disown()
    lock.release()


os.register_at_fork(before=lock.acquire, after_in_parent=lock.release, after_in_child=_after_fork)
