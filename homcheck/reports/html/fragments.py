"""The pieces of HTML that the report and a notebook share. None needs a script.

Every text from outside passes through `escaped`, or through `folded`, which calls it.
"""

import html
import random
import re
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from importlib.resources import files

from homcheck.drawing.plot import COLOURS, bars_svg
from homcheck.drawing.svg import hasse_svg
from homcheck.model import Problem
from homcheck.model.digits import to_digits
from homcheck.model.question import Count, Number, Polynomial, Table, number_text
from homcheck.probing.probes import some_maps
from homcheck.questions.polynomial import polynomial_text
from homcheck.reports import wording
from homcheck.reports.advice import next_steps
from homcheck.reports.escaping import one_line, printable
from homcheck.runner.verdict import Outcome

_MOST_POINTS = 130
_MOST_COVERS = 1000
MOST_ROWS = 300
_LONG_NUMBER = re.compile(r"([0-9]{31,})")


@cache
def asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def escaped(text: str) -> str:
    return html.escape(printable(text))


def folded(text: str) -> str:
    """With each long number behind its first and last digits, until it is clicked."""
    pieces = _LONG_NUMBER.split(text)
    pieces[::2] = map(escaped, pieces[::2])
    pieces[1::2] = (
        f'<details class="long"><summary>{n[:8]}…{n[-4:]} ({len(n):,} digits)</summary>'
        f"<code>{n}</code></details>"
        for n in pieces[1::2]
    )
    return "".join(pieces)


def note(text: str) -> str:
    return f'<p class="note">{escaped(text)}</p>'


def grid(head: Sequence[str], rows: Iterable[Sequence[str]], kind: str = "figures") -> str:
    body = "".join("<tr>" + "".join(f"<td>{folded(cell)}" for cell in row) for row in rows)
    titles = "".join(f"<th>{escaped(title)}" for title in head)
    return f'<div class="scroll"><table class="{kind}"><thead><tr>{titles}<tbody>{body}</table></div>'


def tables(
    columns: Mapping[str, Mapping[int, Number]], heading: str, name: Callable[[int], str], plotted: bool
) -> str:
    """Tables with the same kind of key, side by side under their titles."""
    keys = sorted({key for table in columns.values() for key in table})
    if not keys:
        return note("The table is empty, since there is no map.")
    rows = (
        [name(k), *(number_text(table.get(k, 0)) for table in columns.values())] for k in keys[:MOST_ROWS]
    )
    listing = grid([heading, *columns], rows)
    first = f"The first {MOST_ROWS} of " * (len(keys) > MOST_ROWS)
    listing += f"<figcaption>{first}{wording.plural(len(keys), 'entry')}</figcaption>"
    if not plotted:
        return f"<figure>{listing}</figure>"
    counts = [{key: int(number) for key, number in table.items()} for table in columns.values()]
    legend = " ".join(
        f'<span style="color:{colour}">■</span> {escaped(title)}'
        for title, colour in zip(columns, COLOURS, strict=False)
    )
    plot = bars_svg(counts, keys, lambda key: one_line(name(key)))
    caption = f"<figcaption>{legend}, by {escaped(heading)}</figcaption>"
    return f"<figure>{plot}{caption}</figure><figure>{listing}</figure>"


def is_drawable(problem: Problem) -> bool:
    return 0 < problem.size <= _MOST_POINTS and len(problem.covers) <= _MOST_COVERS


def diagram(problem: Problem, values: Sequence[int] = (), caption: str = "") -> str:
    words = f"<figcaption>{escaped(caption)}</figcaption>" if caption else ""
    return f'<figure><div class="scroll">{hasse_svg(problem, values)}</div>{words}</figure>'


def polynomial(terms: Table) -> str:
    return f'<div class="lines">Ω(m) = {folded(polynomial_text(terms))}</div>'


class Cards:
    """Renders cases. Their pictures share one allowance, so that a page of any length stays light."""

    def __init__(self) -> None:
        self._points, self._entries, self._search_seconds = 20_000, 50_000, 10.0

    def card(self, outcome: Outcome, is_open: bool, file: str = "", deferred: bool = False) -> str:
        """One line that unfolds. Its attributes are what the page's script filters and sorts by.

        A browser that runs scripts keeps a `deferred` body as mere text, until the script shows the case.
        """
        case, seconds = outcome.case, sum(result.seconds for result in outcome.results)
        words = " ".join([file, *case.tags, case.source, *case.where, *wording.question_lines(case)])
        cells = {
            "verdict": f'<b class="{outcome.verdict}">{outcome.verdict}</b>',
            "name": escaped(outcome.name),
            "answer": wording.brief(outcome, 32 if isinstance(outcome.answer, Table) else 26),
            "points": f"{case.size:,}",
            "families": str(len(outcome.families)),
            "seconds": f"{seconds:.2f}",
        }
        pictures = self._tables(outcome) + self._diagram(outcome)
        body = f'<div class="body"><div>{_account(outcome)}</div><div class="pictures">{pictures}</div></div>'
        digits = "" if outcome.count is None else to_digits(outcome.count)
        return (
            f'<details class="case" data-file="{escaped(file)}" data-words="{escaped(words)}" '
            f'data-size="{len(digits):09}{digits[:40]}"{" open" * is_open}><summary class="row">'
            + "".join(f'<span class="{kind}">{cell}</span>' for kind, cell in cells.items())
            + f"</summary>{f'<noscript>{body}</noscript>' if deferred else body}</details>\n"
        )

    def _tables(self, outcome: Outcome) -> str:
        case, said = outcome.case, wording.answers_given(outcome)
        columns = {who: answer for who, answer in said if isinstance(answer, Table)}
        if not columns or isinstance(case.question, Polynomial):
            return ""
        if self._entries <= 0:
            return note("The page has no room for more tables. The JSON report has them all.")
        self._entries -= 20 + sum(min(len(table), MOST_ROWS) for table in columns.values())
        shown = {"count": next(iter(columns.values()))} if outcome else columns
        by_statistic = isinstance(case.question, Count)
        return tables(shown, (case.asked.by or "value") if by_statistic else "T", case.key_text, by_statistic)

    def _diagram(self, outcome: Outcome) -> str:
        problem = outcome.case.problem
        if not is_drawable(problem):
            return note("The poset is too large to draw here.") if problem.size else ""
        if self._points <= 0:
            return note("The page has no room for more diagrams. `homcheck show -o` draws this one.")
        self._points -= problem.size + 4
        if self._search_seconds > 0 and outcome.count != 0:
            started = time.process_time()
            found = some_maps(problem, random.Random(0), 1 if problem.formulas else 3)
            self._search_seconds -= time.process_time() - started
            if found:
                varied = max(found, key=lambda values: len(set(values)))
                return diagram(problem, varied, "One of the maps, as point ↦ value.")
        return diagram(problem, caption="The Hasse diagram.")


def _account(outcome: Outcome) -> str:
    """What was asked, what each engine said, and what follows from that."""
    case, answer = outcome.case, outcome.answer
    if not outcome:
        lines = folded("\n".join(wording.details(outcome, reasons=False)))
        text = f'<p class="headline">{escaped(wording.headline(outcome))}</p><div class="lines">{lines}</div>'
    elif isinstance(answer, Table) and isinstance(case.question, Polynomial):
        text = polynomial(answer)
    else:
        label = "total" if isinstance(answer, Table) else "count"
        agreed = "" if outcome.expect is None else ", as expected"
        text = f'<div class="lines">{label}: {folded(to_digits(outcome.count or 0))}{agreed}</div>'
    rows = (
        (r.name, r.family, r.status + ": differs" * wording.is_disputed(outcome, r) + " (reused)" * r.reused
         + (f": {r.reason}" if r.count is None else ""), f"{r.seconds:.2f}")
        for r in outcome.results
    )  # fmt: skip
    text += grid(["engine", "family", "result", "seconds"], rows, "engines")
    if steps := next_steps(outcome):
        text += f"<p>What to try next:</p><ul>{''.join(f'<li>{escaped(step)}' for step in steps)}</ul>"
    facts = [
        *([f"{case.file}:{case.line}"] if case.file else []),
        f"{wording.plural(case.size, 'point')}, {wording.target_text(case.problem)}",
        *wording.question_lines(case),
        *(f"where {constraint}" for constraint in case.where),
        *([f"source: {case.source}"] if case.source else []),
        *([f"spot checks passed: {wording.passed_slices(outcome)}"] if outcome.slices else []),
    ]
    return text + note("\n".join(facts))


def column_heads(tag: str) -> str:
    names = "verdict", "name", "answer", "points", "families", "seconds"
    return '<div class="row heads">' + "".join(f'<{tag} class="{n}">{n}</{tag}>' for n in names) + "</div>"
