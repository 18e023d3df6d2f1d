"""The posets that a constraint speaks of: the source, the target, and the factors of either."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, reduce
from operator import and_
from typing import Any, TypeAlias

from homcheck.model import InputError, Poset
from homcheck.model.errors import quote, suggest
from homcheck.model.labels import check_distinct, coordinates, from_coordinates, label_text
from homcheck.model.limits import Limit
from homcheck.model.masks import interval, mask_of
from homcheck.model.question import Number
from homcheck.notation.arithmetic import bits_of, exact
from homcheck.notation.posets.targets import numbered_target
from homcheck.notation.spelling import read_label

ORDERED_POINTS = Limit(20_000, "points for a constraint that uses their order", "Compare coordinates.")
EXTREMES = ("top", "bottom")
Name: TypeAlias = tuple[Any, ...]
"""A label as its coordinates, which are words and exact numbers."""
_FRACTION = re.compile(r"[-+]?(?:[0-9]{0,50}\.[0-9]{1,50}|[0-9]{1,50}/[1-9][0-9]{0,50})|\+[0-9]{1,50}")
_MOST_EXAMPLES = 6
_LABEL_BITS = 400  # more than any number in a label has


def quoted(label: Any) -> str:
    """For a message. A computed number may be too long for Python to write out, and is then no label."""
    parts = (x if isinstance(x, str) or bits_of(x) < _LABEL_BITS else "…" for x in coordinates(label))
    return quote(label_text(from_coordinates(tuple(parts))))


class Side:
    """A poset whose elements are numbered from 1. `title` is its name in a range, as points[2]."""

    def __init__(self, poset: Poset, title: str, whole: "Side | None" = None) -> None:
        self.poset, self.title, self.size, self.whole = poset, title, poset.size, whole
        self.noun = "coordinate" if whole else title.removesuffix("s")
        self.place = f"factor {title}" if whole else "poset" if title == "points" else "target"

    # Names.

    @cached_property
    def fractions(self) -> dict[str, Number]:
        """The number that each coordinate such as 0.5, 1/3 or +1 spells. Two with one number stay words."""
        if self.whole:
            return self.whole.fractions
        parts = {part for label in self.poset.labels for part in coordinates(label)}
        found = {x: exact(Fraction(x)) for x in parts if isinstance(x, str) and _FRACTION.fullmatch(x)}
        times = Counter(found.values())
        return {word: number for word, number in found.items() if times[number] == 1 and number not in parts}

    def name_of(self, label: Any) -> Name:
        name: Name = coordinates(label)
        return tuple(map(self.fractions.get, name, name)) if self.fractions else name

    @cached_property
    def names(self) -> list[Name]:
        """The name of the element e is at the place e - 1."""
        return list(map(self.name_of, self.poset.labels))

    @cached_property
    def labels(self) -> list[Any]:
        """The same, but a single coordinate stands for itself."""
        return list(map(from_coordinates, self.names))

    @cached_property
    def named(self) -> dict[Name, int]:
        if len(named := {name: element for element, name in enumerate(self.names, 1)}) < self.size:
            check_distinct(self.labels, self.noun)
        return named

    @cached_property
    def captioned(self) -> dict[Name, list[int]]:
        """The elements that a file displays under each name."""
        found: dict[Name, list[int]] = {}
        for element, caption in enumerate(self.poset.captions, 1):
            if caption:
                found.setdefault(self.name_of(read_label(caption)), []).append(element)
        return found

    @cached_property
    def coordinates(self) -> set[Any]:
        return {part for name in self.names for part in name}

    @cached_property
    def words(self) -> set[str]:
        return {part for part in self.coordinates if isinstance(part, str)}

    @cached_property
    def vocabulary(self) -> set[str]:
        """The words of labels and of captions, and those numbers, as .5 and +1, that the grammar lacks."""
        odd = {word for word in self.fractions if not word.lstrip("-")[0].isdigit()}
        return odd | self.words | {part for name in self.captioned for part in name if isinstance(part, str)}

    @cached_property
    def lengths(self) -> list[int]:
        return sorted({len(name) for name in self.names})

    def text(self, element: int) -> str:
        """The label for a message: shortened and escaped, but without quotes."""
        return quote(label_text(self.poset.labels[element - 1]))[1:-1]

    def examples(self) -> str:
        if self.size > _MOST_EXAMPLES:
            return f"{self.text(1)}, {self.text(2)}, …, {self.text(self.size)}"
        return ", ".join(map(self.text, range(1, self.size + 1))) or "none"

    def find(self, label: Any) -> int | None:
        """The element with this label, else with this caption, else the top or the bottom."""
        if (name := self.name_of(label)) in self.named:
            return self.named[name]
        if len(shown := self.captioned.get(name, [])) > 1:
            first, second = map(self.text, shown[:2])
            cause = f"the {self.noun}s {first} and {second} are both displayed as {quoted(label)}"
            raise InputError(cause, f"Use the identifier, such as {first}.")
        word = label.lower() if isinstance(label, str) else ""
        if not shown and word in EXTREMES and len(shown := self.ends(word)) > 1:
            kind = "maximal" if word == "top" else "minimal"
            cause = f"{' and '.join(map(self.text, shown[:2]))} are both {kind}"
            raise InputError(f"the {self.place} has no {word}: {cause}", f"Name a {self.noun} by its label.")
        return shown[0] if shown else None

    def lacks(self, label: Any) -> tuple[str, str]:
        """The cause and the fix, if the label was to name an element."""
        close = suggest(label, sorted(self.vocabulary)) if isinstance(label, str) else ""
        fix = close if close.startswith("Did") else f"The {self.noun}s are {self.examples()}."
        return f"{quoted(label)} is not a {self.noun} of the {self.place}", fix

    # Factors.

    @cached_property
    def factors(self) -> tuple["Side", ...]:
        """If the poset is a product. Equal factors are one object."""
        found: dict[Poset, Side] = {}
        parts = self.poset.factors
        if len(parts) == 1:
            parts = parts[0].factors
        return tuple(found.setdefault(x, Side(x, f"{self.title}[{k}]", self)) for k, x in enumerate(parts, 1))

    @cached_property
    def _leaves(self) -> tuple["Side", ...]:
        return tuple(leaf for factor in self.factors for leaf in factor._leaves or (factor,))

    def split(self, count: int) -> tuple["Side", ...]:
        """The poset as a product of so many factors, by its outer factors or by its innermost; else empty."""
        return next((each for each in (self.factors, self._leaves) if len(each) == count), ())

    def whole_factors(self, widths: Sequence[list[int]]) -> tuple["Side", ...]:
        """The factors, if arguments with these numbers of coordinates stand for them, and no flat label."""
        factors = self.split(len(widths))
        is_flat = all(len(each) == 1 for each in widths) and self.lengths == [sum(x[0] for x in widths)]
        return factors if any(factor.is_wide for factor in factors) and not is_flat else ()

    def parts_of(self, element: int) -> list[int]:
        """An element of a product, as an element of each factor."""
        rest, found = element - 1, []
        for factor in reversed(self.factors):
            rest, part = divmod(rest, factor.size)
            found.append(part + 1)
        return found[::-1]

    @property
    def is_wide(self) -> bool:
        """Whether some label is not a single coordinate."""
        return self.lengths not in ([], [1])

    @property
    def has_numbers(self) -> bool:
        """Whether all labels are numbers."""
        return not self.is_wide and not self.words

    # Order.

    @cached_property
    def is_chain(self) -> bool:
        return max(self.poset.levels, default=-1) + 1 == self.size

    @cached_property
    def is_numbered(self) -> bool:
        """Whether it is a chain whose labels are increasing numbers."""
        rises = (self.names[a] < self.names[b] for a, b in self.poset.covers)
        return self.has_numbers and self.is_chain and all(rises)

    @cached_property
    def spelled(self) -> list[Number | None]:
        """The number that each label is, if it is one."""
        return [None if isinstance(label, str | tuple) else label for label in self.labels]

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it is numbered, or is a chain of values with no number among them, which count from 1."""
        return self.is_numbered or (self.title == "values" and self.is_chain and set(self.spelled) == {None})

    @cached_property
    def numbers(self) -> Sequence[Number | None]:
        """What each element is in arithmetic."""
        return list(range(1, self.size + 1)) if self.is_numeric and not self.is_numbered else self.spelled

    def ends(self, word: str) -> list[int]:
        """The maximal elements for `top`, and the minimal ones for `bottom`."""
        beyond = self.poset.upper_covers if word == "top" else self.poset.lower_covers
        return [element for element, others in enumerate(beyond, 1) if not others]

    @cached_property
    def _cones(self) -> dict[str, list[int]]:
        """The mask of the elements above each one, which joins need, and of those below it, for meets."""
        ORDERED_POINTS.check(self.size)
        return {"join": self.poset.above, "meet": self.poset.below}

    @cached_property
    def _apexes(self) -> dict[str, dict[int, int]]:
        """The element that each cone belongs to."""
        return {key: {cone: x for x, cone in enumerate(cones, 1)} for key, cones in self._cones.items()}

    def bound(self, function: str, *elements: int) -> int:
        """The join or the meet: the element whose cone is the intersection of the elements' cones."""
        common = reduce(and_, [self._cones[function][element - 1] for element in elements])
        if (apex := self._apexes[function].get(common)) is None:
            names = " and ".join(map(self.text, elements))
            side, best = ("upper", "least") if function == "join" else ("lower", "greatest")
            raise InputError(
                f"the {function} of {names} does not exist in the {self.place}:"
                f" they have no {best if common else 'common'} {side} bound",
                "Use a lattice, or leave such points out with a guard, as in `if x <= y`.",
            )
        return apex

    def related(self, symbol: str, element: int) -> int:
        """The mask of the elements y for which `element symbol y` holds."""
        itself, poset = 1 << element, self.poset
        if symbol in ("=", "!="):
            return itself if symbol == "=" else interval(1, self.size) ^ itself
        if symbol in ("covers", "is covered by"):
            neighbours = poset.lower_covers if symbol == "covers" else poset.upper_covers
            return mask_of(neighbours[element - 1]) << 1
        if self._rises:
            cone = interval(element, self.size) if "<" in symbol else interval(1, element)
        else:
            cone = self._cones["join" if "<" in symbol else "meet"][element - 1] << 1
        return cone if "=" in symbol else cone ^ itself

    @cached_property
    def _rises(self) -> bool:
        return self.is_chain and all(lower < upper for lower, upper in self.poset.covers)


class Sides:
    """The source and the target of a map. A chain of values is numbered from the bottom up."""

    def __init__(self, poset: Poset, target: int | Poset) -> None:
        values = Side(numbered_target(target) if isinstance(target, int) else target, "values")
        if values.is_chain and (order := (old := values.poset).linear_extension) != sorted(order):
            captions = [old.captions[x] for x in order if old.captions]
            labels, covers = [old.labels[x] for x in order], numbered_target(old.size).covers
            values = Side(Poset(labels, covers, captions, old.drawn_downward), "values")
        self.points, self.values = Side(poset, "points"), values
