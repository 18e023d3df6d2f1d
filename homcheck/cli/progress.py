"""Progress on a terminal. For a pipe it shows nothing, and does not import rich."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome


@contextmanager
def progress(noun: str, total: int | None) -> Iterator[Callable[[], None]]:
    """Yields the function to call after each step."""
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = BarColumn(), MofNCompleteColumn(), noun, TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(noun, total=total)
        yield lambda: bar.advance(task)


@contextmanager
def watching(runner: Runner, total: int | None = None) -> Iterator[Callable[[Outcome], None]]:
    """Show the runner's work. With a `total` of cases, call what this yields on each outcome."""
    if not sys.stderr.isatty():
        yield lambda outcome: None
        return
    from homcheck.cli.live_display import Watch

    watch = Watch(runner, total)
    with watch.live:
        yield watch.record
