"""Tasks on a Dask cluster. Each Dask thread runs them in a local pool of one, so the limits are the same.

No call into Dask may wait without end, since any of its processes can die at any moment.
"""

import asyncio
import concurrent.futures
import contextlib
import logging
import queue
import threading
import time
import uuid
from typing import Any

import distributed

from homcheck import __version__
from homcheck.adapters.identity import own_code
from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.runner.task import Result, Task
from homcheck.runner.workers.pool import LocalPool

_CONNECT_SECONDS = 10
_PATIENCE = 60  # seconds for which a cluster may be without workers, or give no answer
_SURVEYS_APART = 2
_SAME_EVERYWHERE = "Install this same homcheck for the scheduler and every worker, and restart them."
_thread = threading.local()
_dask: Any = distributed  # its client is not annotated


def _version() -> str:
    return f"{__version__} (code {own_code()[:12]})"


def _check_version(who: str, theirs: object, ours: str) -> None:
    """`theirs` is what `_version` gave there, or the exception that it raised."""
    if isinstance(theirs, Exception):
        raise InputError(f"{who} cannot run homcheck: {type(theirs).__name__}: {theirs}", _SAME_EVERYWHERE)
    if theirs != ours:
        raise InputError(f"{who} has another homcheck version: {theirs}, not {ours}", _SAME_EVERYWHERE)


def _run_there(task: Task, version: str, run: str) -> Result:
    _check_version("a worker that joined", _version(), version)
    if task.engine.missing:
        return Result.uninstalled(task.engine, on_worker=True)
    pool = _pool_of(run)
    worker = _dask.get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    try:
        pool.start(task)
        while not (ended := pool.wait()):
            if state.state == "cancelled":
                return Result.failure(task.engine, "crashed", "the scheduler cancelled it")
        return ended[0][1]
    finally:
        pool.cancel(task)


def _pool_of(run: str) -> LocalPool:
    """This thread's pool. Each run has a new one, since the user's counter may have changed in between."""
    if getattr(_thread, "run", None) != run:
        if hasattr(_thread, "pool"):
            _thread.pool.close()
        _thread.run, _thread.pool = run, LocalPool(1)
    pool: LocalPool = _thread.pool
    return pool


async def _fetched(future: Any) -> Result:
    """A result that is lost with its worker is computed again, so even a finished task may take long."""
    result: Result = await future
    return result


class ClusterPool:
    def __init__(self, address: str) -> None:
        for name in "distributed", "distributed.client":  # their failures reach us as exceptions
            logging.getLogger(name).setLevel(logging.CRITICAL)
        self._run = uuid.uuid4().hex
        self._fetching: dict[Task, tuple[Any, concurrent.futures.Future[Result]]] = {}
        """For each task, its future in Dask, and the future of its result's arrival here."""
        self._done: queue.SimpleQueue[Task] = queue.SimpleQueue()
        self._checked: set[str] = set()
        try:
            self._client = _dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(
                f"no Dask scheduler answers at {quote(address)}: {error}",
                "Start one with `dask scheduler`, and give its address, as tcp://HOST:8786.",
            ) from None
        try:
            self._check_scheduler()
            self._staffed = time.monotonic()
            while not self._survey():
                time.sleep(0.2)
        except BaseException:
            self.close()
            raise

    def _check_scheduler(self) -> None:
        """It unpickles each task, so it needs homcheck too."""
        try:
            theirs = self._client.run_on_scheduler(_version, callback_timeout=_PATIENCE)
        except Exception as error:
            theirs = error
        _check_version("the Dask scheduler", theirs, _version())

    def _survey(self) -> int:
        """Count the workers, check those that are new, and give up on a cluster that has gone."""
        self._surveyed = time.monotonic()
        try:
            threads: dict[str, int] = self._client.nthreads(callback_timeout=_PATIENCE)
            new = [worker for worker in threads if worker not in self._checked]
            versions = new and self._client.run(
                _version, workers=new, on_error="return", callback_timeout=_PATIENCE
            )
        except Exception:
            raise InputError(
                "the Dask scheduler has gone, or a worker does not answer",
                "Restart it; --resume keeps finished work.",
            ) from None
        for worker, theirs in (versions or {}).items():
            if not isinstance(theirs, OSError):  # one that has just died is no fault of the set-up
                _check_version(f"the worker {worker}", theirs, _version())
                self._checked.add(worker)
        if threads:
            self._staffed = self._surveyed
            self.slots = 2 * sum(threads.values())  # one task in transit for each that runs
        elif self._surveyed - self._staffed > _PATIENCE:
            raise InputError("the Dask cluster has no workers", "Start some with `dask worker ADDRESS`.")
        return len(threads)

    def start(self, task: Task) -> None:
        key = f"homcheck-{uuid.uuid4().hex}"
        try:
            future = self._client.submit(_run_there, task, _version(), self._run, key=key)
        except Exception:
            self._survey()
            raise
        arrival = asyncio.run_coroutine_threadsafe(_fetched(future), self._client.loop.asyncio_loop)
        arrival.add_done_callback(lambda _: self._done.put(task))
        self._fetching[task] = future, arrival

    def cancel(self, task: Task) -> None:
        if task in self._fetching:
            future, arrival = self._fetching.pop(task)
            arrival.cancel()
            future.release()

    def wait(self) -> list[tuple[Task, Result]]:
        if time.monotonic() - self._surveyed > _SURVEYS_APART:
            self._survey()
        try:
            task = self._done.get(timeout=0.1)
        except queue.Empty:
            return []
        if task not in self._fetching:
            return []
        _, arrival = self._fetching.pop(task)
        try:
            return [(task, arrival.result())]
        except InputError:
            raise
        except Exception as error:  # no engine's fault, since those come back as results
            self._survey()
            cause = f"the Dask cluster cannot run a task: {type(error).__name__}: {error}"
            raise InputError(cause, f"See the workers' logs. {_SAME_EVERYWHERE}") from None

    def close(self) -> None:
        with contextlib.suppress(OSError, TimeoutError):
            self._client.close()
