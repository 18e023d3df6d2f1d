"""What every reader gathers: points by label and relations by line, and the choices a user can make."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from homcheck.model import InputError, Label, Poset, limits
from homcheck.model.errors import quote
from homcheck.model.labels import label_text
from homcheck.model.poset import CycleError
from homcheck.notation.spelling import plain, read_label

DIRECTIONS = ("up", "down")
_WHOLE = r"(?:\.0*)?(?:e\+?0+)?"  # how spreadsheets and NumPy may end a whole number
_BIT = re.compile(f"[01]{_WHOLE}|true|false", re.IGNORECASE)
_NO_VALUE = re.compile(r"nan|#?n/a|<na>|#[a-z/0]+[!?]|.*[\x00-\x1f].*", re.IGNORECASE | re.DOTALL)


class Reading(NamedTuple):
    """What the user says about a file, where the file cannot."""

    format: str | None = None
    header: bool | None = None
    elements: tuple[Label, ...] = ()
    direction: str | None = None


def is_bits(cells: Sequence[object]) -> bool:
    return all(isinstance(cell, str) and _BIT.fullmatch(cell) for cell in cells)


def matrix_or_pairs(line: int | None = None) -> InputError:
    return InputError(
        "this could be a 2 x 2 matrix or two pairs",
        "Say which with `format: matrix` or `format: edges`, or with --read-as on the command line.",
        line=line,
    )


def undirected(fix: str = "Save a digraph.") -> InputError:
    return InputError("the graph is undirected, so it does not say which point is lower", fix)


class Diagram:
    def __init__(self) -> None:
        self.numbers: dict[Label, int] = {}
        self._declared: set[Label] = set()
        self._by_text: dict[str, int] = {}
        self._lines: dict[tuple[int, int], int | None] = {}

    def point(self, text: str) -> int:
        if text not in self._by_text:
            if not plain(text):
                raise InputError("a point has an empty name", "Give it one.")
            self._by_text[text] = self.numbers.setdefault(read_label(text), len(self.numbers))
            limits.POINTS.check(len(self.numbers))
        return self._by_text[text]

    def declare(self, text: str) -> None:
        """A point in a list that names each once."""
        before = len(self.numbers)
        if self.point(text) != before:
            raise InputError(f"two points are both named {quote(text)}", "Give each its own name.")
        self._declared.add(read_label(text))

    def relate(self, lower: str, upper: str, line: int | None = None) -> None:
        self._lines[self.point(lower), self.point(upper)] = line
        limits.RELATIONS.check(len(self._lines))

    def relate_row(self, lower: str, columns: Sequence[str], cells: Sequence[str], line: int | None) -> None:
        """A row of a matrix, where a 1 says that the row's point is at most the column's."""
        for upper, cell in zip(columns, cells, strict=True):
            if cell[0] in "1tT":
                self.relate(lower, upper, line)

    def poset(self, reading: Reading, whole: bool = False) -> Poset:
        """With `whole`, the format lists every point, and more would be a misunderstanding."""
        if whole and not self.numbers.keys() >= set(reading.elements):
            raise InputError("this format lists its own points, so `elements` cannot add any", "Remove it.")
        if not whole:
            self._check_names(reading.elements)
        for label in reading.elements:
            self.numbers.setdefault(label, len(self.numbers))
        try:
            return Poset.generated(list(self.numbers), self._lines)
        except CycleError as error:
            error.line = max(self._lines[step] or 1 for step in error.steps)
            raise

    def _check_names(self, vouched: Sequence[Label]) -> None:
        """With no list of points, a label that is spelt in two ways would silently become two points."""
        spellings: dict[str, Label] = {}
        trusted = self._declared.union(vouched)
        for label, point in self.numbers.items():
            text = unicodedata.normalize("NFKC", label_text(label))
            key = re.sub(f"(?i)(?<=[0-9]){_WHOLE}$|\\.$", "", text.casefold() if len(text) > 2 else text)
            other = spellings.setdefault(key, label)
            if other != label and not {other, label} <= trusted:
                cause = f"{quote(label_text(other))} and {quote(label_text(label))} could be one point or two"
            elif _NO_VALUE.fullmatch(text) and label not in trusted:
                cause = f"{quote(text)} looks like a missing or damaged value"
            else:
                continue
            line = next((line for pair, line in self._lines.items() if point in pair), None)
            raise InputError(cause, "Correct it, or list what you mean under `elements`.", line=line)
