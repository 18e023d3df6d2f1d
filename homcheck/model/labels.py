"""The names of points: a number, a word, or a flat tuple of those."""

import re
from collections.abc import Iterable
from typing import TypeAlias

from homcheck.model.errors import InputError, quote

Coordinate: TypeAlias = int | str
Label: TypeAlias = Coordinate | tuple[Coordinate, ...]

_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_TUPLE = re.compile(r"\(([^(),]+(?:,[^(),]+)+)\)")


def parse_coordinate(text: str) -> Coordinate:
    """A number only if it prints back the same, so that `010` stays apart from `10`."""
    return int(text) if _NUMBER.fullmatch(text) else text


def parse_label(text: str) -> Label:
    """The label that a user typed.

    >>> parse_label("10"), parse_label("010"), parse_label("(1, a)")
    (10, '010', (1, 'a'))
    """
    if match := _TUPLE.fullmatch(text):
        return tuple(parse_coordinate(part.strip()) for part in match[1].split(","))
    return () if text == "()" else parse_coordinate(text)


def label_text(label: Label) -> str:
    return f"({','.join(map(str, label))})" if isinstance(label, tuple) else str(label)


def coordinates(label: Label) -> tuple[Coordinate, ...]:
    return label if isinstance(label, tuple) else (label,)


def from_coordinates(parts: tuple[Coordinate, ...]) -> Label:
    return parts[0] if len(parts) == 1 else parts


def check_distinct(labels: Iterable[Label], noun: str = "point") -> None:
    """For output that tells points by name. A product can repeat one: 1 by (1,1) is also (1,1) by 1."""
    seen: set[Label] = set()
    for label in labels:
        if label in seen:
            raise InputError(
                f"two {noun}s are both named {quote(label_text(label))}",
                "Give all labels of a factor the same number of coordinates.",
            )
        seen.add(label)
