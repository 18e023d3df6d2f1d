"""Running tests in a fork of this process, within limits on time and memory."""

import os
import pickle
import resource
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any, BinaryIO

import pytest

from mutation.mutants import Line, Source

_MEMORY = 2 << 30
_START_SECONDS = 10  # of CPU time, before the first test
_WAITING_SECONDS = 120  # on the clock, for a test that uses no CPU


class _Timeout(BaseException):
    """No `except Exception` in the tested code can catch it."""


def _interrupt(*_: object) -> None:
    raise _Timeout


def _refuse_processes(event: str, _: object) -> None:
    if event in ("subprocess.Popen", "os.fork"):
        os._exit(1)


def function_caches() -> list[Any]:
    """They would hide a mutant from a test, or keep its results once it is taken out."""
    modules = [module for name, module in sys.modules.items() if name.startswith("homcheck.")]
    return [value for module in modules for value in vars(module).values() if hasattr(value, "cache_clear")]


class Child:
    """A pytest plugin for a forked process, which runs tests and sends records of them to its parent."""

    def __init__(self, pipe: BinaryIO, limits: dict[str, float], traced: dict[str, Source]) -> None:
        self.limits = limits
        """The tests to run, in order, with the CPU seconds for each."""
        self._pipe, self._traced = pipe, traced
        self._failed = False

    def send(self, *record: object) -> None:
        pickle.dump(record, self._pipe)
        self._pipe.flush()

    def passes(self, item: Any, limit: float, caches: list[Any]) -> bool:
        for cache in caches:
            cache.cache_clear()
        self._failed = False
        given = item.callspec.params if hasattr(item, "callspec") else {}
        signal.signal(signal.SIGPROF, _interrupt)
        signal.setitimer(signal.ITIMER_VIRTUAL, 1 + 2 * limit)  # ends a process that cannot be interrupted
        signal.alarm(_WAITING_SECONDS)
        try:
            signal.setitimer(signal.ITIMER_PROF, limit)
            # Most tests need no fixture, and take less time than pytest's bookkeeping.
            if {*item.fixturenames} == {*given} and all(m.name == "parametrize" for m in item.iter_markers()):
                item.obj(**given)
            else:
                item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            signal.setitimer(signal.ITIMER_PROF, 0)
        except BaseException:
            signal.setitimer(signal.ITIMER_PROF, 0)
            self._failed = True
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        return not self._failed

    def run(self, items: dict[str, pytest.Item]) -> None:
        """Up to the first test that fails, it sends each with its cost, its lines and its imports."""
        if self._traced:  # another process would not have the mutant
            sys.addaudithook(_refuse_processes)
        caches = function_caches()
        for test, limit in self.limits.items():
            lines: set[Line] = set()
            modules, start = len(sys.modules), time.process_time()
            sys.settrace(self._tracer(lines) if self._traced else None)
            if not self.passes(items[test], limit, caches):
                return
            sys.settrace(None)
            self.send(test, time.process_time() - start, lines, list(sys.modules)[modules:])

    def _tracer(self, lines: set[Line]) -> Any:
        def step(frame: FrameType, event: str, _: object) -> Any:
            if line := self._traced[frame.f_code.co_filename].lines.get(frame.f_lineno):
                lines.add(line)
            return step

        return lambda frame, event, _: step if frame.f_code.co_filename in self._traced else None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        self._failed |= call.excinfo is not None
        call.excinfo = None  # which spares pytest the traceback

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        self.run({item.nodeid: item for item in session.items})
        return True


def forked(
    work: Callable[[Child], None],
    limits: dict[str, float] | None = None,
    traced: dict[str, Source] | None = None,
) -> list[Any]:
    """The records that a child sends before it ends. `traced` holds the files to follow, by their paths."""
    reading, writing = os.pipe()
    if not (pid := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
            for stream in 1, 2:
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            signal.setitimer(signal.ITIMER_PROF, _START_SECONDS)
            work(Child(os.fdopen(writing, "wb"), limits or {}, traced or {}))
        finally:
            os._exit(0)
    os.close(writing)
    records = []
    with os.fdopen(reading, "rb") as pipe, suppress(EOFError, pickle.UnpicklingError):
        while True:
            records.append(pickle.load(pipe))
    os.waitpid(pid, 0)
    return records
