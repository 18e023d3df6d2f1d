"""Tables of counts as text, CSV and LaTeX. A label stays text, whatever it holds."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from homcheck.model.digits import to_digits
from homcheck.reports.escaping import one_line

Cell: TypeAlias = str | int | None
Rows: TypeAlias = Sequence[Sequence[Cell]]
"""The first row holds the headings. A column with a label under its heading is set flush left."""

_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    | {"[": "{[}", "*": "{*}"}  # at the start of a row, these would belong to the \\ before it
    | {"Λ": r"$\Lambda$", "◇": r"$\diamond$", "×": r"$\times$", "⊕": r"$\oplus$"}
)


def _spelled(rows: Rows, label: Callable[[str], str]) -> list[list[str]]:
    def spell(cell: Cell) -> str:
        return to_digits(cell) if isinstance(cell, int) else label(one_line(cell or ""))

    return [[spell(cell) for cell in row] for row in rows]


def _flush_left(rows: Rows) -> list[bool]:
    return [any(isinstance(cell, str) for cell in column[1:]) for column in zip(*rows, strict=True)]


def as_text(rows: Rows) -> Iterator[str]:
    texts = _spelled(rows, str)
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    pads = [str.ljust if left else str.rjust for left in _flush_left(rows)]
    for row in texts:
        yield "  ".join(pad(text, width) for pad, text, width in zip(pads, row, widths, strict=True)).rstrip()


def as_csv(rows: Rows) -> Iterator[str]:
    """A label that a spreadsheet would take for a formula gets an apostrophe in front."""
    for row in _spelled(rows, lambda label: "'" * label.lstrip().startswith(tuple("=+-@")) + label):
        line = io.StringIO()
        csv.writer(line, lineterminator="").writerow(row)
        yield line.getvalue()


def as_latex(rows: Rows) -> Iterator[str]:
    """A `tabular` that needs no package."""
    head, *body = (" & ".join(row) + r" \\" for row in _spelled(rows, lambda label: label.translate(_LATEX)))
    yield r"\begin{tabular}{" + "".join("l" if left else "r" for left in _flush_left(rows)) + "}"
    yield from (head, r"\hline", *body, r"\end{tabular}")


FORMATS = {"text": as_text, "csv": as_csv, "latex": as_latex}
