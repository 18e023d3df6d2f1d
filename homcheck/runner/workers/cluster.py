"""Tasks on a Dask cluster. Each Dask thread runs them in a local pool of one, so the limits are the same."""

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
_EMPTY_SECONDS = 60  # how long a cluster may be without workers
_thread = threading.local()
_dask: Any = distributed  # its client is not annotated


def _version() -> str:
    return f"{__version__} (code {own_code()[:12]})"


def _run_there(task: Task, version: str) -> Result | str:
    """The result, or this worker's version if it is another: workers may join at any time."""
    if version != _version():
        return _version()
    if task.engine.missing:
        return Result.uninstalled(task.engine, on_worker=True)
    if not hasattr(_thread, "pool"):
        _thread.pool = LocalPool(1)
    pool: LocalPool = _thread.pool
    worker = _dask.get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    pool.start(task)
    while not (ended := pool.wait()):
        if state.state == "cancelled":
            pool.cancel(task)
            return Result.failure(task.engine, "crashed", "the scheduler cancelled it")
    return ended[0][1]


def _refusal(worker: str, theirs: str) -> InputError:
    return InputError(
        f"{worker} has another homcheck version: {theirs}, not {_version()}",
        "Install this same homcheck on every worker, and restart them.",
    )


class ClusterPool:
    def __init__(self, address: str) -> None:
        logging.getLogger("distributed").setLevel(logging.CRITICAL)  # its failures reach us as exceptions
        self._futures: dict[Task, Any] = {}
        self._done: queue.SimpleQueue[Task] = queue.SimpleQueue()
        try:
            self._client = _dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(
                f"no Dask scheduler answers at {quote(address)}: {error}",
                "Start one with `dask scheduler`, and give its address, as tcp://HOST:8786.",
            ) from None
        try:
            self._staffed = time.monotonic()
            while not self._survey():
                time.sleep(0.2)
            for worker, theirs in self._client.run(_version, on_error="return").items():
                if theirs != _version():
                    raise _refusal(f"the worker {worker}", str(theirs))
        except ImportError as error:
            self.close()
            raise _refusal("a worker", str(error)) from None
        except BaseException:
            self.close()
            raise

    def _survey(self) -> int:
        """Count the cluster's threads, and give up on a cluster that has gone."""
        self._surveyed = time.monotonic()
        try:
            threads: int = sum(self._client.nthreads().values())
        except Exception:
            raise InputError(
                "the Dask scheduler has gone", "Restart it; --resume keeps finished work."
            ) from None
        if threads:
            self._staffed = self._surveyed
            self.slots = 2 * threads  # one task in transit for each that runs
        elif self._surveyed - self._staffed > _EMPTY_SECONDS:
            raise InputError("the Dask cluster has no workers", "Start some with `dask worker ADDRESS`.")
        return threads

    def start(self, task: Task) -> None:
        key = f"homcheck-{uuid.uuid4().hex}"
        try:
            self._futures[task] = future = self._client.submit(_run_there, task, _version(), key=key)
        except Exception:
            self._survey()
            raise
        future.add_done_callback(lambda _: self._done.put(task))

    def cancel(self, task: Task) -> None:
        if future := self._futures.pop(task, None):
            future.release()

    def wait(self) -> list[tuple[Task, Result]]:
        if time.monotonic() - self._surveyed > 2:
            self._survey()
        try:
            task = self._done.get(timeout=0.1)
        except queue.Empty:
            return []
        if task not in self._futures:
            return []
        try:
            answer = self._futures.pop(task).result()
        except Exception as error:
            self._survey()
            answer = Result.failure(
                task.engine, "crashed", f"on the cluster: {type(error).__name__}: {error}"
            )
        if isinstance(answer, str):
            raise _refusal("a worker that joined", answer)
        return [(task, answer)]

    def close(self) -> None:
        with contextlib.suppress(OSError, TimeoutError):
            self._client.close()
