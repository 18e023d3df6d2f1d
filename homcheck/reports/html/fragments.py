"""The pieces of HTML that cases and answers are made of. None needs a script.

Every text from outside passes through `escaped`, or through a function here that calls it.
"""

import html
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from importlib.resources import files

from homcheck.drawing.plot import COLOURS, bars_svg
from homcheck.drawing.svg import hasse_svg
from homcheck.model import Problem
from homcheck.model.question import Number, Table, number_text
from homcheck.questions.polynomial import polynomial_text
from homcheck.reports import wording
from homcheck.reports.escaping import one_line, printable

_MOST_POINTS = 130
_MOST_COVERS = 1000
MOST_ROWS = 300
_LONG_NUMBER = re.compile(r"([0-9]{31,})")
_CODE = re.compile(r"`([^`]+)`|(--[a-z]+(?: [0-9]+)?)")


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


def prose(sentence: str) -> str:
    """One of our sentences, with its flags and the words in backticks set as code."""
    return _CODE.sub(lambda match: f"<code>{match[1] or match[2]}</code>", escaped(sentence))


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
    first = f"The first {MOST_ROWS} of " if len(keys) > MOST_ROWS else ""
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
