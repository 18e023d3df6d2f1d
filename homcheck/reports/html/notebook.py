"""Answers as HTML for a notebook's cell."""

from collections.abc import Mapping, Sequence
from typing import Any

from homcheck.model import Label, Problem
from homcheck.model.labels import label_text
from homcheck.model.question import Number, Table
from homcheck.reports import tallies, wording
from homcheck.reports.html import fragments
from homcheck.reports.html.cards import Cards, column_heads
from homcheck.reports.report import worst_first
from homcheck.runner.verdict import Outcome

_MOST_CASES, _MOST_OPEN, _MOST_MAPS = 50, 3, 12


def _cell(body: str) -> str:
    """The further classes keep MathJax from reading a $ in a label as the start of a formula."""
    style = fragments.asset("fragments.css")
    return f'<style>{style}</style><div class="homcheck tex2jax_ignore mathjax_ignore">{body}</div>'


def _rest(shown: int, items: Sequence[object], noun: str) -> str:
    return fragments.note(f"The first {shown} of {len(items):,} {noun}.") if len(items) > shown else ""


def outcome_html(outcome: Outcome) -> str:
    return _cell(column_heads("span") + Cards().card(outcome, True))


def outcomes_html(outcomes: Sequence[Outcome]) -> str:
    cards, ordered = Cards(), worst_first(outcomes)
    rows = (cards.card(o, not o and place < _MOST_OPEN) for place, o in enumerate(ordered[:_MOST_CASES]))
    head, *families = tallies.by_family(outcomes)
    return _cell(
        f'<p class="headline">{wording.summary(outcomes)}</p>{fragments.grid(head, families)}'
        f"{column_heads('span')}{''.join(rows)}"
        f"{_rest(_MOST_CASES, ordered, 'cases, failures first')}"
    )


def _key_text(key: Any) -> str:
    if isinstance(key, frozenset):
        return "{" + ",".join(sorted(map(label_text, key))) + "}"
    return label_text(key)


def table_html(table: Mapping[Any, Number], heading: str, plotted: bool) -> str:
    """Numbers are plotted at their places on the axis, and other keys one after another."""
    places = list(table if all(isinstance(key, int) for key in table) else range(len(table)))
    name = dict(zip(places, map(_key_text, table), strict=True)).__getitem__
    column = dict(zip(places, table.values(), strict=True))
    return _cell(f'<div class="pictures">{fragments.tables({"count": column}, heading, name, plotted)}</div>')


def polynomial_html(terms: Mapping[int, Number]) -> str:
    return _cell(fragments.polynomial(Table(terms)))


def maps_html(problem: Problem, maps: Sequence[Mapping[Label, Label]]) -> str:
    """On the Hasse diagram, or where that is too large, as a table with a column for each map."""
    labels, shown = problem.poset.labels, maps[:_MOST_MAPS]
    if fragments.is_drawable(problem):
        number = {label: value for value, label in enumerate(problem.value_labels, 1)}
        body = "".join(fragments.diagram(problem, [number[xi[x]] for x in labels]) for xi in shown)
    else:
        rows = ([label_text(x), *(label_text(xi[x]) for xi in shown)] for x in labels[: fragments.MOST_ROWS])
        body = fragments.grid(["point", *(f"map {n}" for n in range(1, len(shown) + 1))], rows)
        body += _rest(fragments.MOST_ROWS, labels, "points")
    return _cell(f'<div class="pictures">{body}</div>{_rest(_MOST_MAPS, maps, "maps")}')
