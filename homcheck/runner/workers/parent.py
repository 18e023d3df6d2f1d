"""A worker as its parent sees it: it is given a task, heard, and held to the limits."""

import time
from dataclasses import replace

from homcheck.adapters.command import MOST_OUTPUT
from homcheck.adapters.printed_count import ending
from homcheck.adapters.registry import Engine
from homcheck.runner.task import Result, Status, Task
from homcheck.runner.workers.channel import ClockRunning, ClockStopped, Finished, Forecast, Steps
from homcheck.runner.workers.process import Process, Surroundings

_LOADING_SECONDS = {False: 600.0, True: 30.0}  # ours may have to compile; an outside engine only imports
_TREE_INTERVAL = 0.1  # listing a process's descendants reads the whole process table
_BRIEF = 0.005  # seconds in which an engine of ours cannot have grown much
_MOST_IDLE_BYTES = 400 << 20


class Expired(Exception):
    """A worker that was idle ended before it took up its task, so the task can go to another."""


class Worker:
    def __init__(self, engine: Engine, surroundings: Surroundings) -> None:
        self.engine, self.surroundings = engine, surroundings
        self.process = Process(engine.outside, surroundings)
        self.reusable = True
        self._resting = False
        """Whether it has finished a task, and not yet taken up the next."""
        self._leftover = 0
        """The resident bytes after its last task."""

    def has_room(self, task: Task) -> bool:
        """What one task left in memory must not count against the next."""
        return self._leftover < min(_MOST_IDLE_BYTES, task.memory // 2)

    def start(self, task: Task) -> None:
        self._task, self._cores = task, task.pulse.cores
        self._spent = self._forgiven = 0.0
        self._since = self._renewed = self._listed = task.pulse.started = time.monotonic()
        self._loading = True
        self.process.clear_output()
        self.process.send(task)

    def receive(self) -> Result | None:
        """Read what has arrived, up to the result."""
        while self.process.connection.poll():
            try:
                message = self.process.connection.recv()
            except (EOFError, OSError):
                return self._died()
            self._resting = False
            match message:
                case Finished(result, reusable):
                    return self._finished(self._less_suspensions(result), reusable)
                case Forecast(seconds):
                    self._note(seconds)
                case Steps():
                    self._task.pulse.steps = message
                case ClockStopped():
                    self._spent = self._seconds()
                    self._loading, self._since = True, time.monotonic()
                case ClockRunning(spent, forgiven):
                    self._loading, self._since = False, time.monotonic()
                    if forgiven > self._forgiven:
                        self._renewed = self._since
                    self._spent, self._forgiven = spent, forgiven
        return None

    def _seconds(self) -> float:
        return self._spent + (0.0 if self._loading else time.monotonic() - self._since)

    def _seconds_left(self) -> float:
        charged = self._seconds() - self._forgiven - self.process.suspended_since(self._renewed)
        return self._task.timeout - charged

    def _note(self, forecast: float) -> None:
        """A forecast is trusted up to twice its time, if two cores could make it within the timeout."""
        in_time = forecast < 2 * self._seconds_left()
        self._task.pulse.due = time.monotonic() + 2 * forecast + 1 if in_time else 0.0

    def _finished(self, result: Result, reusable: bool) -> Result:
        if result.status == "crashed":
            result = replace(result, reason=result.reason + self.process.output_tail())
        if self.engine.outside or time.monotonic() - self._task.pulse.started > _BRIEF:
            self._leftover = self.process.resident()
        sound = result.status != "crashed" or bool(self.engine.command)
        self.reusable, self._resting = reusable and sound and self.has_room(self._task), True
        return result

    def enforce(self) -> Result | None:
        """The result of a task that has passed a limit."""
        task, process, now = self._task, self.process, time.monotonic()
        if task.pulse.cores != self._cores:
            self._cores = task.pulse.cores
            process.send(self._cores)
        if self.engine.outside and now - self._listed > _TREE_INTERVAL:
            self._listed = now
            process.list_descendants()
        if not process.alive and not process.connection.poll():  # a forked child may hold the connection open
            return self._died()
        if process.resident() > task.memory:
            return self._failure("out-of-memory", f"it used more than {task.memory / 2**20:,.0f} MB")
        if self.engine.outside and process.output_size() > MOST_OUTPUT:
            return self._failure(
                "crashed", f"printed more than {MOST_OUTPUT >> 20} MB{process.output_tail()}"
            )
        most = _LOADING_SECONDS[self.engine.outside]
        if self._loading and now - self._since - process.suspended_since(self._since) > most:
            return self._failure("timeout", f"it was still loading after {most:g} s")
        if not self._loading and self._seconds_left() < 0:
            return self._failure("timeout", f"no count within {task.timeout:g} s")
        return None

    def _failure(self, status: Status, reason: str) -> Result:
        self.reusable = False
        result = replace(Result.failure(self.engine, status, reason, self._seconds()), stopped=True)
        return self._less_suspensions(result)

    def _less_suspensions(self, result: Result) -> Result:
        suspended = self.process.suspended_since(self._task.pulse.started)
        return replace(result, seconds=max(0.0, result.seconds - suspended)) if suspended else result

    def _died(self) -> Result:
        if self._resting:
            raise Expired
        code = self.process.exit_code()
        how = "closed its connection" if code is None else ending(code)
        return self._failure("crashed", how + self.process.output_tail())
