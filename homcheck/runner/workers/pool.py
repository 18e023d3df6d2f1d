"""Worker processes on this machine, kept from one task to the next and from one pool to the next."""

import atexit
import time
from collections import deque
from multiprocessing.connection import wait

from homcheck.model.errors import InputError, warn
from homcheck.runner.task import Result, Task
from homcheck.runner.workers.parent import Expired, Worker
from homcheck.runner.workers.process import Surroundings, lock

_TICK = 0.02  # how often the limits are checked
_RAISE_LIMITS = "Check the limits that `ulimit -a` shows, and the room in the temporary folder."

_warm: list[Worker] = []
"""The idle workers of pools that have closed, for any thread to take while it holds `lock`.

They serve engines of ours only. Nobody can tell whether a user's counter has changed, so each pool
loads that anew.
"""


@atexit.register
def _close_warm() -> None:
    with lock:
        while _warm:
            _warm.pop().process.close()


class LocalPool:
    """A worker serves one engine only, so that no engine meets another's memory or state."""

    def __init__(self, slots: int) -> None:
        self.slots = slots
        self._surroundings = Surroundings.now()
        self._queued: deque[Task] = deque()
        self._busy: dict[Task, Worker] = {}
        self._idle: list[Worker] = []
        self._checked = time.monotonic()

    def start(self, task: Task) -> None:
        self._queued.append(task)
        self._hand_out()

    def cancel(self, task: Task) -> None:
        if task in self._queued:
            self._queued.remove(task)
        elif worker := self._busy.pop(task, None):
            worker.process.close()

    def wait(self) -> list[tuple[Task, Result]]:
        self._hand_out()
        ready = wait([worker.process.connection for worker in self._busy.values()], _TICK)
        if due := time.monotonic() - self._checked >= _TICK:
            self._checked = time.monotonic()
        ended = []
        for task, worker in list(self._busy.items()):
            try:
                result = worker.receive() if worker.process.connection in ready else None
                result = result or (worker.enforce() if due else None)
            except Expired:
                self.cancel(task)
                self._queued.append(task)
                continue
            if result:
                ended.append((task, result))
                if worker.reusable:
                    self._idle.append(self._busy.pop(task))
                else:
                    self.cancel(task)
        while len(self._idle) > 2 * self.slots + 16:
            self._idle.pop(0).process.close()
        return ended

    def close(self) -> None:
        for task in [*self._queued, *self._busy]:
            self.cancel(task)
        with lock:
            while self._idle:
                if (worker := self._idle.pop(0)).engine.outside:
                    worker.process.close()
                else:
                    _warm.append(worker)

    def _hand_out(self) -> None:
        """Start the tasks that wait. If the machine allows no further worker, run fewer at once."""
        while self._queued:
            try:
                worker = self._worker_for(self._queued[0])
            except OSError as error:
                cause = error.strerror or error
                if not self._busy:
                    raise InputError(f"no worker process can be started: {cause}", _RAISE_LIMITS) from None
                if len(self._busy) < self.slots:
                    warn(f"only {len(self._busy)} jobs can run at once: {cause}", _RAISE_LIMITS)
                    self.slots = len(self._busy)
                return
            self._busy[task := self._queued.popleft()] = worker
            worker.start(task)

    def _worker_for(self, task: Task) -> Worker:
        with lock:
            if worker := self._take(self._idle, task) or self._take(_warm, task):
                return worker
            while True:
                try:
                    return Worker(task.engine, self._surroundings)
                except OSError:
                    if not (spare := _warm or self._idle):
                        raise
                    spare.pop(0).process.close()

    def _take(self, idle: list[Worker], task: Task) -> Worker | None:
        """The latest of these workers that suits the task. Those that are of no further use are closed."""
        found = None
        for worker in idle[::-1]:
            if not worker.process.alive or worker.surroundings != self._surroundings:
                idle.remove(worker)
                worker.process.close()
            elif not found and worker.engine.unforced == task.engine.unforced and worker.has_room(task):
                idle.remove(found := worker)
        return found
