"""A run as a person at a terminal reads it: each failure in full, then short tallies."""

import shlex
from collections.abc import Callable, Iterable, Iterator

from rich.cells import cell_len, set_cell_size

from homcheck.reports import tallies, wording
from homcheck.reports.advice import next_steps
from homcheck.reports.escaping import inert, one_line
from homcheck.reports.report import Report
from homcheck.reports.text import paint, worst_last
from homcheck.runner.verdict import Outcome

_MOST_ROWS = 26  # of both tallies together, so that a passing run stays within 40 lines
_LEAST_NAME = 10


def wrapped(text: str, width: int, indent: str = "") -> list[str]:
    """Broken at spaces only, so that a long number or path can be copied in one piece."""
    lead = text[: len(text) - len(text.lstrip(" "))]
    return _filled(text.lstrip(" ").split(" "), width, indent + lead, f"{indent}{lead}  ")


def _filled(words: Iterable[str], width: int, first: str, later: str) -> list[str]:
    """Lines with these indents. textwrap would count a wide character as one column."""
    lines: list[str] = []
    for word in map(inert, words):
        if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append((later if lines else first) + word)
    return lines


def cut(text: str, width: int) -> str:
    """Exactly `width` columns. A longer text loses its middle."""
    if cell_len(text := inert(text)) > width:
        end = set_cell_size(text[::-1], width // 2)[::-1]
        text = f"{set_cell_size(text, max(0, width - width // 2 - 1))}…{end}"
    return set_cell_size(text, width)


def _table(rows: tallies.Rows, most: int, width: int, colour: bool) -> Iterator[str]:
    """Where the room ends, the names are cut, and then the last columns go."""
    head, *body = rows
    rest = body[most - 1 :] if len(body) > most else []
    rows = [head, *body[: len(body) - len(rest)]]
    name, *sizes = (max(cell_len(inert(cell)) for cell in column) for column in zip(*rows, strict=True))
    while len(sizes) > 1 and min(name, _LEAST_NAME) + sum(sizes) + 2 * len(sizes) > width:
        sizes.pop()
    name = max(1, min(name, width - sum(sizes) - 2 * len(sizes)))
    for row in rows:
        line = "  ".join([cut(row[0], name), *map(str.rjust, row[1:], sizes)])
        alarms = (
            cell for key, cell in zip(head, row, strict=True) if key in ("failed", "differs", "crashed")
        )
        style = "heading" if row is head else "error" if set(alarms) - {"0"} else None
        yield paint(line, style, colour) if style else line
    if rest:
        yield f"… {len(rest):,} more"


def _failure(
    outcome: Outcome, width: int, colour: bool, command: Callable[[Outcome], list[str]]
) -> list[str]:
    title = wrapped(f"{outcome.verdict.upper()} {one_line(outcome.name)}", width)
    if (room := width - cell_len(title[-1]) - 1) > 0:
        title[-1] += " " + "─" * room
    place = one_line(f"{outcome.case.file}:{outcome.case.line}: {wording.headline(outcome)}")
    lines = [paint(line, outcome.verdict, colour) for line in title]
    lines += [part for line in (place, *wording.details(outcome)) for part in wrapped(line, width, "  ")]
    if steps := next_steps(outcome):
        lines += ["  what to try next:", *(part for step in steps for part in wrapped(step, width, "    "))]
    if outcome.verdict == "mismatch":
        words = (one_line(shlex.quote(word)) for word in command(outcome))
        *first, last = _filled(words, width - 2, "    ", "      ")
        lines += ["  to find the cause:", *(f"{line} \\" for line in first), last]
    return lines


def render(
    report: Report, seconds: float, width: int, colour: bool, explain_command: Callable[[Outcome], list[str]]
) -> Iterator[str]:
    for outcome in worst_last(report):
        yield from (*_failure(outcome, width, colour, explain_command), "")
    for line in wording.unseen_lines(report.unseen):
        yield from (*wrapped(line, width), "")
    for gap in report.gaps:
        yield from (*(paint(line, "error", colour) for line in wrapped(f"FAILED {gap}", width)), "")
    families = tallies.by_family(report.outcomes)
    most = min(len(families) - 1, _MOST_ROWS // 2)
    yield from (*_table(tallies.by_file(report.outcomes), _MOST_ROWS - most, width, colour), "")
    yield from (*_table(families, most, width, colour), "")
    style = {0: "confirmed", 3: "unconfirmed"}.get(report.exit_code or 0, "error")
    for line in wrapped(f"{wording.conclusion(report)} ({seconds:.1f} s)", width):
        yield paint(line, style, colour)
