"""A run as a pipe or -v gets it: the table of cases against engines, and the failures spelled out."""

import shlex
from collections.abc import Callable, Iterator

from homcheck.reports import wording
from homcheck.reports.escaping import inert, one_line
from homcheck.reports.report import Report
from homcheck.runner.verdict import Outcome

_COLOURS = {"mismatch": 31, "error": 31, "unconfirmed": 33, "confirmed": 32, "heading": 1}
_LEGEND = {"-": "unsupported", "skip": "too many maps", "time": "timeout", "mem": "out of memory"}
_MARKS = {"≠": "differs", "*": "reused"}
_NARROWEST_NAMES, _WIDEST_NAMES = 16, 60


def paint(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m" if colour else text


def table(report: Report, width: int | None, colour: bool) -> Iterator[str]:
    """With a `width`, long names and counts are cut to fit it."""
    engines, outcomes = report.engines, report.outcomes
    by_name = [{result.name: result for result in outcome.results} for outcome in outcomes]
    cells = [
        [wording.cell(o, found.get(name)) for name in engines]
        for o, found in zip(outcomes, by_name, strict=True)
    ]
    widths = [max(map(len, column)) for column in zip(engines, *cells, strict=True)]
    names = [inert(one_line(outcome.name)) for outcome in outcomes]
    verdict_width = max(len(outcome.verdict) for outcome in outcomes)
    name_width = min(max(map(len, ["case", *names])), _WIDEST_NAMES)
    if width:
        # What names and counts share, after the spaces between the columns and one at the end.
        room = width - verdict_width - sum(widths) - (len(widths) + 4)
        name_width = min(name_width, max(_NARROWEST_NAMES, room - wording.NARROWEST_COUNT))
        half = name_width // 2
        names = [n if len(n) <= name_width else f"{n[: name_width - half - 1]}…{n[-half:]}" for n in names]

    def line(verdict: str, name: str, row: list[str], count: str) -> str:
        middle = " ".join(text.rjust(size) for text, size in zip(row, widths, strict=True))
        return f"{verdict} {name:{name_width}} {middle}  {count}".rstrip()

    yield line("verdict".ljust(verdict_width), "case", engines, "count")
    for outcome, name, row in zip(outcomes, names, cells, strict=True):
        count = wording.brief(outcome, width and max(wording.NARROWEST_COUNT, room - name_width))
        yield line(paint(outcome.verdict.ljust(verdict_width), outcome.verdict, colour), name, row, count)
    yield _legend({text for row in cells for text in row})


def _legend(cells: set[str]) -> str:
    """It explains only the signs that the table has."""
    words = [f"{word} = {meaning}" for word, meaning in _LEGEND.items() if {word, f"{word}*"} & cells]
    marks = [f"{mark} = {meaning}" for mark, meaning in _MARKS.items() if any(mark in cell for cell in cells)]
    return f"({'; '.join(['times in seconds', *words, *marks])})"


def failure(outcome: Outcome, colour: bool = False) -> Iterator[str]:
    case = outcome.case
    place = f" ({case.file}:{case.line})" if case.file else ""
    about = one_line(f"{outcome.name}{place}: {wording.headline(outcome)}")
    yield f"{paint(outcome.verdict.upper(), outcome.verdict, colour)} {about}"
    yield from (f"  {line}" for line in wording.details(outcome))


def worst_last(report: Report) -> list[Outcome]:
    """The failures, with the worst where the eye is."""
    return sorted((o for o in report.outcomes if not o), key=lambda o: o.verdict != "unconfirmed")


def failures(report: Report, colour: bool, explain_command: Callable[[Outcome], list[str]]) -> Iterator[str]:
    for outcome in worst_last(report):
        yield ""
        yield from failure(outcome, colour)
        if outcome.verdict == "mismatch" and not outcome.misreading:
            yield f"  to find the cause: {one_line(shlex.join(explain_command(outcome)))}"
    for line in wording.unseen_lines(report.unseen):
        yield from ("", line)
    for gap in report.gaps:
        yield ""
        yield f"{paint('FAILED', 'error', colour)} {gap}"
