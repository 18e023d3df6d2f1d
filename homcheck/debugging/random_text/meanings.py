"""The poset that a drawn expression means, by its definition. Its builder is checked against that."""

from functools import lru_cache

from homcheck.debugging.random_text.phrases import Phrase
from homcheck.debugging.witnesses.definitions import Definition, TooLarge, text_of
from homcheck.model.errors import collecting
from homcheck.notation.plain.order import name_of
from homcheck.notation.posets.expressions import plan_poset

PARAMETERS = {"n": 2}


class Misbuilt(Exception):
    """An expression that is not built as it is defined."""


def defined(expression: Phrase) -> Definition:
    """It takes over the builder's order of the points, since D and H name their own by it."""
    if (definition := _defined_if_small(expression)) is None:
        raise TooLarge
    return definition


@lru_cache(maxsize=20_000)
def _defined_if_small(expression: Phrase) -> Definition | None:
    """None stands for `TooLarge`, since a cache keeps no exception."""
    assert expression.meaning
    try:
        definition: Definition = expression.meaning(*map(defined, expression.parts))
    except TooLarge:
        return None
    if len(set(definition.names)) < len(definition.names):  # points that cannot be told apart by their labels
        return None
    return _compared(expression.written, definition)


def _compared(text: str, definition: Definition) -> Definition:
    """The definition in the builder's order, if the two agree in labels and covers."""
    try:
        with collecting():
            poset = plan_poset(text, PARAMETERS, {}).poset
    except Exception as error:
        raise Misbuilt(f"`{text}` is not built: {type(error).__name__}: {error}") from None
    names = [name_of(label) for label in poset.labels]
    if wrong_names := set(names) ^ set(definition.names):
        name = min(wrong_names, key=repr)
        raise Misbuilt(f"`{text}` {'has a' if name in names else 'lacks the'} point {text_of(name)}")
    if len(names) > len(definition.names):
        raise Misbuilt(f"`{text}` has a point twice")
    definition = definition.listed_as(names)
    if wrong_covers := set(poset.covers) ^ definition.covers:
        x, y = min(wrong_covers)
        verb = "lacks the" if (x, y) in definition.covers else "has a"
        raise Misbuilt(f"`{text}` {verb} cover {text_of(names[x])} < {text_of(names[y])}")
    if len(poset.covers) > len(definition.covers):
        raise Misbuilt(f"`{text}` has a cover twice")
    return definition
