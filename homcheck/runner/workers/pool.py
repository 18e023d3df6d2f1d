"""Worker processes on this machine, kept from one task to the next."""

import time
from multiprocessing.connection import wait

from homcheck.runner.task import Result, Task
from homcheck.runner.workers.parent import Worker

_TICK = 0.02  # how often the limits are checked


class LocalPool:
    """A worker serves one engine only, so that no engine meets another's memory or state."""

    def __init__(self, slots: int) -> None:
        self.slots = slots
        self._busy: dict[Task, Worker] = {}
        self._idle: list[Worker] = []
        self._checked = time.monotonic()

    def start(self, task: Task) -> None:
        worker = next((w for w in reversed(self._idle) if w.engine == task.engine and w.alive), None)
        if worker:
            self._idle.remove(worker)
        self._busy[task] = worker or Worker(task.engine)
        self._busy[task].start(task)

    def cancel(self, task: Task) -> None:
        if worker := self._busy.pop(task, None):
            worker.close()

    def wait(self) -> list[tuple[Task, Result]]:
        ready = wait([worker.connection for worker in self._busy.values()], _TICK)
        if due := time.monotonic() - self._checked >= _TICK:
            self._checked = time.monotonic()
        ended = []
        for task, worker in list(self._busy.items()):
            result = worker.receive() if worker.connection in ready else None
            if result := result or (worker.enforce() if due else None):
                ended.append((task, result))
                if worker.reusable:
                    self._idle.append(self._busy.pop(task))
                else:
                    self.cancel(task)
        while len(self._idle) > 2 * self.slots + 16:
            self._idle.pop(0).close()
        return ended

    def close(self) -> None:
        self._idle += self._busy.values()
        self._busy.clear()
        while self._idle:
            self._idle.pop().close()
