"""The names that the elements of a source or a target have, which the parser must know to tell them apart."""

from functools import cached_property

from homcheck.model import Poset
from homcheck.model.errors import quote
from homcheck.model.labels import Coordinate, Label, check_distinct, coordinates, from_coordinates, label_text
from homcheck.notation.spelling import read_label

EXTREMES = ("top", "bottom")
Name = tuple[Coordinate, ...]
"""A label as its coordinates."""
_MOST_EXAMPLES = 6
_LABEL_BITS = 400  # more than any number in a label has


def quoted(label: Label) -> str:
    """For a message. A computed number may be too long for Python to write out, and is then no label."""
    parts = (x if isinstance(x, str) or x.bit_length() < _LABEL_BITS else "…" for x in coordinates(label))
    return quote(label_text(from_coordinates(tuple(parts))))


class PointNames:
    """`noun` is what messages call an element: a point, or a value."""

    def __init__(self, poset: Poset, noun: str = "point") -> None:
        self.poset, self.noun = poset, noun
        self.whole = "poset" if noun == "point" else "target"

    @cached_property
    def numbers(self) -> dict[Name, int]:
        """Each element's number, by its coordinates."""
        numbers = {coordinates(label): point for point, label in enumerate(self.poset.labels)}
        if len(numbers) < self.poset.size:
            check_distinct((from_coordinates(coordinates(label)) for label in self.poset.labels), self.noun)
        return numbers

    @cached_property
    def captioned(self) -> dict[Name, list[int]]:
        """The elements that have each caption."""
        found: dict[Name, list[int]] = {}
        for point, caption in enumerate(self.poset.captions):
            if caption:
                found.setdefault(coordinates(read_label(caption)), []).append(point)
        return found

    @cached_property
    def coordinates(self) -> set[Coordinate]:
        return {part for name in self.numbers for part in name}

    @cached_property
    def words(self) -> set[str]:
        return {part for part in self.coordinates if isinstance(part, str)}

    @cached_property
    def vocabulary(self) -> set[str]:
        """The words of labels and of captions."""
        return self.words | {part for name in self.captioned for part in name if isinstance(part, str)}

    @cached_property
    def lengths(self) -> list[int]:
        return sorted({len(name) for name in self.numbers})

    def text(self, point: int) -> str:
        """The label for a message: shortened and escaped, but without quotes."""
        return quote(label_text(self.poset.labels[point]))[1:-1]

    def examples(self) -> str:
        if (size := self.poset.size) > _MOST_EXAMPLES:
            return f"{self.text(0)}, {self.text(1)}, …, {self.text(size - 1)}"
        return ", ".join(map(self.text, range(size))) or "none"
