"""What to offer in place of an expression that has no meaning, or several.

A hint is a whole expression, and is offered only after it has been parsed.
"""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress

from homcheck.model import InputError
from homcheck.model.errors import collecting, quote
from homcheck.notation.arithmetic import Parameters, calculate
from homcheck.notation.posets.relations import SIGN
from homcheck.notation.posets.words import FUNCTIONS, READINGS, SERIES, SMALL

USUAL_FIX = "Write one such as C3, B4, Diamond, Fence(5) or a < b, a < c."
LONGEST = 200  # characters of a text that is worth trying in several ways
_MOST_SLIPS = 8
_MOST_OFFERS = 3


class Doubt(InputError):
    """A slip, with the texts that may have been meant. `fix` is for when none of them is a poset."""

    readings: Sequence[str] = ()

    @classmethod
    def of(cls, cause: str, fix: str, readings: Iterable[str]) -> "Doubt":
        doubt = cls(cause, fix)
        doubt.readings = list(readings)
        return doubt

    def with_offers(self, parse: Callable[[str], object]) -> InputError:
        offers = []
        for place, reading in enumerate(self.readings):
            with collecting(), suppress(InputError):
                offers.append(_mended(reading, place, parse))
        shown = [f"'{offer}'" for offer in dict.fromkeys(offers) if offer and offer.isprintable()]
        return InputError(
            self.cause, f"Did you mean {' or '.join(shown[:_MOST_OFFERS])}?" if shown else self.fix
        )


def _mended(text: str, place: int, parse: Callable[[str], object]) -> str:
    """Later slips are read in the same way as the first, so 2 x 3 offers two chains or two antichains."""
    for _ in range(_MOST_SLIPS if len(text) <= LONGEST else 0):
        try:
            parse(text)
        except Doubt as doubt:
            if not doubt.readings:
                break
            text = doubt.readings[min(place, len(doubt.readings) - 1)]
        else:
            return text
    return ""


def bare_number(text: str, start: int, parameters: Parameters) -> Doubt:
    """A number stands for a chain with some authors, and for an antichain with others."""
    before, rest = text[:start], text[start:]
    after = rest.lstrip("0123456789")
    digits = rest[: len(rest) - len(after)]
    joint = " x " if re.match(r"(?i)\s*(?:(?!x)[^\W\d]|\()", after) else ""
    # A number with an exponent is a chain to all; then the exponent may have two readings.
    readings = [f"{before}{kind}{digits}{joint}{after}" for kind in ("CC" if after.startswith("^") else "CA")]
    with suppress(InputError):
        if text != digits and len(text) <= LONGEST and (value := calculate(text, parameters)) < 10**6:
            readings[1] = f"C{value}"  # 2^3 is a cube of chains, or the chain of 8
    return Doubt.of(f"the number {quote(digits)} is not a poset", USUAL_FIX, readings)


def joined(before: str, after: str) -> list[str]:
    """The readings of a whole expression with more text after it."""
    if prime := re.match(r"'|\.dual\(\)", after):
        return [f"{before}^op{after[prime.end() :]}"]
    signs = ["+"] if after[0] in "∪|" else ["x", "+", "++"]
    return [f"{before} {sign} {after.lstrip('∪|, ')}" for sign in signs]


def related_posets(text: str) -> list[str]:
    """The readings of `P -> Q` and `P < Q`: the maps, the ordinal sum, and two points with those names."""
    parts = [part.strip() for part in re.split(f"({SIGN.pattern})", text)]
    points = " ".join(part if place % 2 else f'"{part}"' for place, part in enumerate(parts))
    sides = [f"C{part}" if part.isdecimal() else part for part in parts[::2]]
    if any(sign in ("->", "-->", "→", "⟶") for sign in parts[1::2]):
        return [f"H({', '.join(sides)})", points]
    stacked = " ++ ".join(f"({side})" if "+" in side else side for side in sides)
    return [stacked, points] if set(parts[1::2]) == {"<"} else [points]


def unknown_word(text: str, start: int, end: int, posets: Iterable[str], numbers: Collection[str]) -> Doubt:
    """The doubt about the word text[start:end]."""
    word, fix = text[start:end], USUAL_FIX
    readings = [text[:start] + other for other in _in_other_books(text[start:])]
    if word.lower() in SERIES or word.lower() in FUNCTIONS:
        fix = f"{quote(word)} needs its arguments in brackets."
    else:
        readings += [text[:start] + other + text[end:] for other in _near(word, posets, numbers)]
    if re.fullmatch("[ABCM][a-z]", word) and (letter := word[1]) not in numbers:
        fix = f"Write a number for {letter}, or declare it under `for` and write {word[0]}({letter})."
    return Doubt.of(f"unknown poset {quote(word.rstrip('_') or word)}", fix, readings)


def _in_other_books(text: str) -> list[str]:
    """What the beginning of the text means to other authors, each with the rest of the text."""
    if two := re.match(r"(?ai)(k|l|grid|box)_?[({]([^(){},]+),\s*([^(){},]+)[)}]", text):
        form = {"k": "(A({}) ++ A({}))", "l": "D(C({}) x C({}))"}.get(two[1].lower(), "(C({}) x C({}))")
        return [form.format(two[2], two[3]) + text[two.end() :]]
    if re.match(r"[ABC]\^", text):
        return [text[0] + text[2:]]
    if one := re.match(r"([A-Za-z]+)(?:_?([0-9]+)|_?[({]\s*(\w+)\s*[)}]|_(\w+))", text):
        forms = READINGS.get(one[1].upper(), ())
        return [form.format(one[2] or one[3] or one[4]) + text[one.end() :] for form in forms]
    return []


def _near(word: str, posets: Iterable[str], numbers: Collection[str]) -> list[str]:
    """Names that differ from the word by a slip of the pen. Its number is kept, and is never dropped."""
    from difflib import get_close_matches
    from itertools import islice

    own = {name.casefold(): name for name in islice(posets, 5000)}
    small = {spelling: name for spelling, name in SMALL.items() if spelling.isalpha()}
    stem = word.rstrip("0123456789").rstrip("_")
    whole = small | own if stem == word else own
    near = [whole[name] for name in get_close_matches(word[:100].casefold(), whole, cutoff=0.7)]
    near += [
        f"{word[:cut]}({word[cut:]})"
        for cut in range(1, 20)
        if word[cut:] in numbers and word[:cut].lower() in SERIES
    ]
    names = {spelling: name for spelling, name in (SERIES | FUNCTIONS).items() if len(spelling) > 2}
    for spelling in get_close_matches(stem[:100].lower(), names, cutoff=0.78):
        name = names[spelling] if len(names[spelling]) > 1 else spelling.capitalize()
        near.append(name + word[len(stem) :])
    return near
