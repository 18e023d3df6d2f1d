"""A case as one line that unfolds, for the report and for a notebook alike."""

import random
import time
from collections.abc import Iterator

from homcheck.model.digits import to_digits
from homcheck.model.question import Count, Polynomial, Table
from homcheck.probing.probes import some_maps
from homcheck.reports import declines, wording
from homcheck.reports.advice import next_steps
from homcheck.reports.html import fragments
from homcheck.reports.html.fragments import escaped, folded, note, prose
from homcheck.runner.task import Result
from homcheck.runner.verdict import Outcome

_COLUMNS = "verdict", "name", "answer", "points", "families", "seconds"
# What the pictures of one page may spend. Each is charged a little more than it holds, for its frame.
_POINTS, _ENTRIES, _SEARCH_SECONDS = 20_000, 50_000, 10.0
_FRAME_POINTS, _FRAME_ENTRIES = 4, 20


def column_heads(tag: str) -> str:
    return '<div class="row heads">' + "".join(f'<{tag} class="{n}">{n}</{tag}>' for n in _COLUMNS) + "</div>"


class Cards:
    """Renders cases. Their pictures share one allowance, so that a page of any length stays light."""

    def __init__(self) -> None:
        self._points, self._entries, self._search_seconds = _POINTS, _ENTRIES, _SEARCH_SECONDS

    def card(self, outcome: Outcome, is_open: bool, file: str = "", deferred: bool = False) -> str:
        """Its attributes are what the page's script filters and sorts by.

        A browser that runs scripts keeps a `deferred` body as mere text, until the script shows the case.
        """
        case = outcome.case
        words = " ".join([file, *case.tags, case.source, *case.where, *wording.question_lines(case)])
        pictures = self._tables(outcome) + self._diagram(outcome)
        body = f'<div class="body"><div>{_account(outcome)}</div><div class="pictures">{pictures}</div></div>'
        return (
            f'<details class="case" data-file="{escaped(file)}" data-words="{escaped(words)}" '
            f'data-size="{_sort_key(outcome.count)}"{" open" if is_open else ""}>'
            f"{_row(outcome)}{f'<noscript>{body}</noscript>' if deferred else body}</details>\n"
        )

    def _tables(self, outcome: Outcome) -> str:
        case, said = outcome.case, wording.answers_given(outcome)
        columns = {who: answer for who, answer in said if isinstance(answer, Table)}
        if not columns or isinstance(case.question, Polynomial):
            return ""
        if self._entries <= 0:
            return note("The page has no room for more tables. The JSON report has them all.")
        self._entries -= _FRAME_ENTRIES + sum(min(len(t), fragments.MOST_ROWS) for t in columns.values())
        shown = {"count": next(iter(columns.values()))} if outcome else columns
        by_statistic = isinstance(case.question, Count)
        heading = (case.asked.by or "value") if by_statistic else "T"
        return fragments.tables(shown, heading, case.key_text, plotted=by_statistic)

    def _diagram(self, outcome: Outcome) -> str:
        problem = outcome.case.problem
        if not fragments.is_drawable(problem):
            return note("The poset is too large to draw here.") if problem.size else ""
        if self._points <= 0:
            sentence = "The page has no room for more diagrams. `homcheck show -o` draws this one."
            return f'<p class="note">{prose(sentence)}</p>'
        self._points -= _FRAME_POINTS + problem.size
        if self._search_seconds > 0 and outcome.count != 0:
            started = time.process_time()
            found = some_maps(problem, random.Random(0), 1 if problem.formulas else 3)
            self._search_seconds -= time.process_time() - started
            if found:
                varied = max(found, key=lambda values: len(set(values)))
                return fragments.diagram(problem, varied, "One of the maps, as point ↦ value.")
        return fragments.diagram(problem, caption="The Hasse diagram.")


def _sort_key(count: int | None) -> str:
    """A count may be too large for a number of JavaScript. This text sorts as its first 40 digits would."""
    digits = "" if count is None else to_digits(count)
    return f"{len(digits):09}{digits[:40]}"


def _row(outcome: Outcome) -> str:
    cells = (
        f'<b class="{outcome.verdict}">{outcome.verdict}</b>',
        escaped(outcome.name),
        wording.brief(outcome, width=32 if isinstance(outcome.answer, Table) else 26),
        f"{outcome.case.size:,}",
        len(outcome.families),
        f"{sum(result.seconds for result in outcome.results):.2f}",
    )
    spans = (f'<span class="{column}">{cell}</span>' for column, cell in zip(_COLUMNS, cells, strict=True))
    return f'<summary class="row">{"".join(spans)}</summary>'


def _account(outcome: Outcome) -> str:
    """The finding, what each engine said, what to try next, and what was asked."""
    rows = ((r.name, r.family, _result_text(outcome, r), f"{r.seconds:.2f}") for r in outcome.results)
    text = _finding(outcome) + fragments.grid(["engine", "family", "result", "seconds"], rows, "engines")
    if steps := next_steps(outcome):
        text += f"<p>What to try next:</p><ul>{''.join(f'<li>{prose(step)}' for step in steps)}</ul>"
    return text + note("\n".join(_facts(outcome)))


def _finding(outcome: Outcome) -> str:
    answer = outcome.answer
    if not outcome:
        lines = folded("\n".join(wording.details(outcome, reasons=False)))
        return f'<p class="headline">{prose(wording.headline(outcome))}</p><div class="lines">{lines}</div>'
    if isinstance(answer, Table) and isinstance(outcome.case.question, Polynomial):
        return fragments.polynomial(answer)
    label = "total" if isinstance(answer, Table) else "count"
    agreed = "" if outcome.expect is None else ", as expected"
    return f'<div class="lines">{label}: {folded(to_digits(outcome.count or 0))}{agreed}</div>'


def _result_text(outcome: Outcome, result: Result) -> str:
    differs = ": differs" if wording.is_disputed(outcome, result) else ""
    reused = " (reused)" if result.reused else ""
    reason = f": {declines.reason(result)}" if result.count is None else ""
    return f"{result.status}{differs}{reused}{reason}"


def _facts(outcome: Outcome) -> Iterator[str]:
    case = outcome.case
    if case.file:
        yield f"{case.file}:{case.line}"
    yield f"{wording.plural(case.size, 'point')}, {wording.target_text(case.problem)}"
    yield from wording.question_lines(case)
    yield from (f"where {constraint}" for constraint in case.where)
    yield from (f"read as: {reading}" for reading in wording.readings(case))
    yield from (wording.agreement(x) for x in outcome.comparisons if not x.difference)
    if case.source:
        yield f"source: {case.source}"
    if outcome.slices:
        yield f"spot checks passed: {wording.passed_slices(outcome)}"
