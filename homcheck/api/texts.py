"""The arguments that are texts, and the names by which a text can refer to a caller's objects."""

import os
from collections import Counter
from collections.abc import Iterable
from typing import Any

from homcheck.model import Label
from homcheck.model.digits import to_digits
from homcheck.model.foreign import members, wrong_type
from homcheck.model.labels import label_text
from homcheck.notation.spelling import read_label


def text_of(name: str, value: object, fix: str = "Give a str.") -> str:
    if not isinstance(value, str):
        raise wrong_type(name, value, fix)
    return value


def optional_text(name: str, value: object) -> str | None:
    return None if value is None else text_of(name, value)


def texts_of(name: str, value: object) -> list[str]:
    fix = "Give a str or several."
    texts = [value] if isinstance(value, str) else members(name, value, fix)
    return [text_of(name, text, fix) for text in texts]


def path_of(value: Any) -> str:
    try:
        return os.fsdecode(value)
    except TypeError:
        raise wrong_type("a path", value, "Give a str or a Path.") from None


def spelled(element: object) -> str:
    """The element as a poset file would spell it, so that a constraint can name it."""
    if isinstance(element, tuple):
        return f"({','.join(map(spelled, element))})"
    if isinstance(element, frozenset):
        return "{" + ",".join(sorted(map(spelled, element))) + "}"
    return to_digits(element) if type(element) is int else str(element)


class Namesake(str):
    """The label of an element that is spelled like another, and so has got a number."""


def labels_for(elements: Iterable[object]) -> tuple[Label, ...]:
    """A label of its own for each element.

    >>> labels_for([(1, "a"), frozenset({2, 1}), "", 7, "7"])
    ((1, 'a'), '{1,2}', '', '7#3', '7#4')
    """
    labels = [read_label(spelled(element)) for element in elements]
    uses = Counter(labels)
    return tuple(
        label if uses[label] == 1 else Namesake(f"{label_text(label)}#{point}")
        for point, label in enumerate(labels)
    )
