"""The live display on a terminal: how far a run is, and what each engine is doing. It leaves nothing behind.

rich draws it from a thread of its own, so whatever the runner may change is copied before it is read.
Users' text goes into `Text` objects, which are never read as markup.
"""

import time
from collections import Counter
from collections.abc import Iterator

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.text import Text

from homcheck.reports.escaping import one_line
from homcheck.reports.terminal import cut
from homcheck.runner.contest import Contest
from homcheck.runner.runner import Runner
from homcheck.runner.task import Task
from homcheck.runner.verdict import VERDICTS, Outcome

_QUIET = 0.5  # seconds before a case is worth showing
_MOST_FAILURES = 3
_LONGEST_BAR = 40
_STYLES = {"mismatch": "red", "error": "red", "unconfirmed": "yellow", "confirmed": "green"}


def _clock(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    if minutes >= 60:
        return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
    return f"{minutes}:{rest:02}" if minutes else f"{seconds:.1f} s"


def _activity(tasks: list[Task], now: float) -> tuple[str, str, str]:
    """An engine's state, its time and its progress. A task on a cluster has no pulse."""
    pulses = [task.pulse for task in tasks if task.pulse.started]
    if not pulses:
        return "submitted", "", ""
    latest, notes = pulses[-1], []
    if len(tasks) > 1:
        notes.append(f"part {len(pulses):,}/{len(tasks):,}")
    if latest.steps:
        notes.append(f"step {latest.steps[0] + 1:,}/{latest.steps[1]:,}")
    if latest.cores > 1:
        notes.append(f"{latest.cores} cores")
    if latest.hopeful:
        notes.append("expects to finish")
    return "running", _clock(now - pulses[0].started), ", ".join(notes)


def engine_lines(contest: Contest, now: float) -> Iterator[Text]:
    rows: list[tuple[str, str, str, str]] = []
    rows += [(e.name, r.status, _clock(r.seconds), "") for e, r in contest.results.copy().items()]
    rows += [(engine.name, *_activity(tasks, now)) for engine, tasks in contest.tasks.copy().items()]
    name_width, state_width = (max((len(row[column]) for row in rows), default=0) for column in (0, 1))
    for name, state, spent, notes in rows:
        style = {"counted": "green", "running": "cyan", "crashed": "red"}.get(state, "dim")
        rest = f" {spent:>6} {notes}".rstrip()
        yield Text.assemble(f"  {name:{name_width}} ", (f"{state:{state_width}}", style), rest)


class Watch:
    """With a `total`, it has a bar for that many cases, and each outcome is to be passed to `record`."""

    def __init__(self, runner: Runner, total: int | None) -> None:
        self._runner, self._total, self._started = runner, total, time.monotonic()
        self._verdicts, self._failures = Counter[str](), list[Outcome]()
        self._seen: dict[Contest, float] = {}
        self._console = Console(stderr=True)
        self.live = Live(
            console=self._console, get_renderable=self._render, transient=True, redirect_stdout=False
        )

    def record(self, outcome: Outcome) -> None:
        self._verdicts[outcome.verdict] += 1
        if not outcome:
            self._failures.append(outcome)

    def _render(self) -> RenderableType:
        now, (width, height) = time.monotonic(), self._console.size
        lines = list(self._overview(self._total, now, width)) if self._total else []
        self._seen = {contest: self._seen.get(contest, now) for contest in list(self._runner.contests)}
        for contest, since in self._seen.items():
            since = since if self._total else self._started
            if now - since >= _QUIET:
                name = cut(one_line(contest.case.name), max(1, width - len("counting   0:00:00"))).rstrip()
                lines.append(Text.assemble("counting ", (name, "bold"), f"  {_clock(now - since)}"))
                lines += engine_lines(contest, now)
        for line in lines:
            line.truncate(width, overflow="ellipsis")
        return Group(*lines[: max(1, height - 2)])

    def _overview(self, total: int, now: float, width: int) -> Iterator[Text]:
        tally = self._verdicts.copy()
        figures = f" {tally.total():,}/{total:,} cases  {_clock(now - self._started)}"
        # The bar leaves room for the figures at their longest, so that it keeps its length.
        size = max(0, min(_LONGEST_BAR, width - len(f" {total:,}/{total:,} cases  0:00:00")))
        done = size * tally.total() // total
        worst = next((verdict for verdict in VERDICTS if tally[verdict]), "confirmed")
        yield Text.assemble(("━" * done, _STYLES[worst]), ("─" * (size - done), "dim"), figures)
        if self._failures:
            yield Text(", ").join(Text(f"{tally[v]:,} {v}", _STYLES[v]) for v in VERDICTS if tally[v])
        for outcome in self._failures[-_MOST_FAILURES:]:
            verdict = outcome.verdict
            yield Text.assemble(
                (f"{verdict.upper()} ", _STYLES[verdict]), cut(one_line(outcome.name), width).rstrip()
            )
