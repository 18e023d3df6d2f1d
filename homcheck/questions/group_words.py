"""The words that `up_to` takes: the name of a group, and for two of them how it acts."""

from collections.abc import Sequence

from homcheck.model import InputError
from homcheck.model.errors import quote, suggest

GROUPS = ("automorphisms", "coordinates", "duality", "conjugation")
OPEN_ACTION = ("automorphisms", "coordinates")
"""The groups of the poset's automorphisms, which can act on its maps to itself in two ways."""
ON_POINTS, ON_BOTH = " on points", " on points and values"
WORDS = (*GROUPS, *(group + action for group in OPEN_ACTION for action in (ON_POINTS, ON_BOTH)))


def read_groups(texts: Sequence[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_word(part) for text in texts for part in text.split(",")))


def _word(text: str) -> str:
    """A hyphen or an underscore may stand for a space."""
    word = " ".join(text.lower().replace("_", " ").replace("-", " ").split())
    if word in WORDS:
        return word
    name, _, action = word.partition(" ")
    if name in GROUPS and f" {action}" == ON_BOTH:  # the one action that it has
        return name
    if name in GROUPS and f" {action}" == ON_POINTS:
        raise InputError(f"`{name}` always moves the values too", f"Write `{name}`, or another group.")
    raise InputError(f"unknown group {quote(text)}", suggest(word, WORDS))
