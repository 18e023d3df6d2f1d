"""Ctrl-Z. Workers have sessions of their own, so the terminal stops only their parent, which passes it on."""

import contextlib
import signal
import threading
from collections.abc import Iterator

from homcheck.runner.workers.process import lock, running

_STOPS = signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU  # the last two stop a job in the background


def _suspend(number: int, _frame: object) -> None:
    """Stop the workers and then this process. When it is continued, continue them."""
    with lock, contextlib.ExitStack() as stack:
        for process in running.copy():
            stack.enter_context(process.suspended())
        stack.callback(signal.signal, number, signal.signal(number, signal.SIG_DFL))
        signal.raise_signal(number)


@contextlib.contextmanager
def stopping_together() -> Iterator[None]:
    """A program's own handlers are left alone, and Python lets only the main thread set one."""
    in_main = threading.current_thread() is threading.main_thread()
    taken = [number for number in _STOPS if in_main and signal.getsignal(number) is signal.SIG_DFL]
    try:
        for number in taken:
            signal.signal(number, _suspend)
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
