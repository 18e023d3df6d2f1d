"""Maps as text, CSV or JSON, one on each line, so that they can be written as they come."""

import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from homcheck.model import Label, Problem
from homcheck.model.labels import label_text
from homcheck.reports.escaping import inert, one_line
from homcheck.reports.tables import as_csv


def _lines(template: str, values: list[str], blocks: Iterable[Any]) -> Iterator[list[str]]:
    """A block is an array with a row of values from 1 up for each map, and `template` has a %s for each."""
    spell = ["", *values].__getitem__
    for block in blocks:
        yield [template % tuple(map(spell, row)) for row in block.tolist()]


def _text(problem: Problem, blocks: Iterable[Any]) -> Iterator[str]:
    def word(label: Label) -> str:
        text = label_text(label)
        needs_quotes = text != one_line(text) or any(sign in text for sign in ' ="')
        return inert(json.dumps(text) if needs_quotes else text)

    template = " ".join(f"{word(label).replace('%', '%%')}=%s" for label in problem.poset.labels)
    for lines in _lines(template, list(map(word, problem.value_labels)), blocks):
        yield "".join(f"{line}\n" for line in lines)


def _csv(problem: Problem, blocks: Iterable[Any]) -> Iterator[str]:
    def cells(labels: Iterable[Label]) -> list[str]:
        column = [[label if isinstance(label, int) else label_text(label)] for label in labels]
        return [inert(cell) for cell in as_csv(column)]

    yield ",".join(cells(problem.poset.labels)) + "\n"
    for lines in _lines(",".join(["%s"] * problem.size), cells(problem.value_labels), blocks):
        yield "".join(f"{line}\n" for line in lines)


def _json(problem: Problem, blocks: Iterable[Any]) -> Iterator[str]:
    """The list is closed only if all went well, so a failed run leaves no valid document."""
    keys = (inert(json.dumps(label_text(label))).replace("%", "%%") for label in problem.poset.labels)
    values = [inert(json.dumps(v if isinstance(v, int) else label_text(v))) for v in problem.value_labels]
    before = "[\n"
    for lines in filter(None, _lines("{" + ", ".join(f"{key}: %s" for key in keys) + "}", values, blocks)):
        yield before + ",\n".join(lines)
        before = ",\n"
    yield "\n]\n" if before == ",\n" else "[]\n"


FORMATS: dict[str, Callable[[Problem, Iterable[Any]], Iterator[str]]] = {
    "text": _text,
    "csv": _csv,
    "json": _json,
}
