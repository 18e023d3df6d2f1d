"""Points and values inside a constraint: read in a poset, used as numbers, compared and joined."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial, reduce
from typing import TypeAlias

from homcheck.model import InputError, Poset
from homcheck.model.errors import quote
from homcheck.model.labels import Label
from homcheck.model.masks import bits, mask_of
from homcheck.model.terms import Term
from homcheck.notation.constraints.names import quoted
from homcheck.notation.grounding.folding import Folder, linear, point_order
from homcheck.notation.grounding.side import Side
from homcheck.notation.posets.targets import numbered_target

_WHOLE_JOIN_ENTRIES = 10_000
"""A join with no larger table is taken all at once, since three elements can have one where two have none."""


@dataclass(slots=True, eq=False)
class Element:
    """A point or a value. `term` is its number in `side`, counted from 1."""

    side: Side
    term: Term


@dataclass(slots=True, eq=False)
class Unplaced:
    """A join or meet of plain labels, which waits for a poset."""

    function: str
    arguments: Sequence["Thing"]


Thing: TypeAlias = Term | Label | Element | Unplaced
"""What a term of the language stands for. A ground term is a number."""


def _in_order(target: Poset) -> Poset:
    """A chain renumbered from the bottom up, since that is how a problem numbers its values."""
    order = target.linear_extension
    captions = [target.captions[x] for x in order] if target.captions else ()
    labels = tuple(target.labels[x] for x in order)
    return Poset(labels, numbered_target(target.size).covers, captions, target.drawn_downward)


class Sides:
    """The source and the target of a map. `standard` says that the target is 1..m with those very labels."""

    def __init__(self, poset: Poset, target: int | Poset) -> None:
        self.points = Side(poset)
        self.size = target if isinstance(target, int) else target.size
        standard = numbered_target(self.size)
        if isinstance(target, int):
            target, self.standard, self.is_chain = standard, True, True
        else:
            self.is_chain = Side(target).is_chain
            target = _in_order(target) if self.is_chain else target
            self.standard = self.is_chain and list(target.labels) == list(standard.labels)
        self.values = Side(target, "value")
        self.folder = Folder(self.size)

    @cached_property
    def numeric(self) -> bool:
        """Whether a value is a number: its label in a chain of increasing integers, or else its place."""
        labels = self.values.poset.labels
        return self.standard or (
            self.is_chain and (self.values.is_numbered or not any(isinstance(x, int) for x in labels))
        )

    def home(self, *things: Thing) -> Side | None:
        """The source if one of the things is a point, else the target if one is a value."""
        found = [thing.side for thing in things if isinstance(thing, Element)]
        return self.points if self.points in found else self.values if found else None

    @cached_property
    def _values_as_points(self) -> list[int]:
        for name, value in self.values.numbers.items():
            if name not in self.points.numbers:
                numbers = self.points.is_numbered and self.numeric
                raise InputError(
                    f"a value is used as a point, and the value {self.values.text(value)} is no point",
                    "To compare numbers, leave the variable unstated, as in xi(i) >= i."
                    if numbers
                    else "Use the poset itself as the target.",
                )
        return [self.points.numbers[name] for name in self.values.numbers]

    @cached_property
    def orders_agree(self) -> bool:
        """Whether the values, taken as points, are ordered as in the target."""
        if self.points.is_numbered and self.values.is_numbered:
            return True
        image = self._values_as_points
        among = mask_of(image)
        return all(
            mask_of(image[b] for b in bits(self.values.related("<=", a)))
            == self.points.related("<=", x) & among
            for a, x in enumerate(image)
        )

    def read(self, thing: Thing, side: Side) -> Term:
        """The number, from 1, of the element of `side` that the thing names."""
        if isinstance(thing, Element):
            if thing.side is side:
                return thing.term
            image = self._values_as_points
            return self.folder.apply("as point", lambda value: image[value - 1] + 1, [thing.term])
        if isinstance(thing, Unplaced):
            return self.bound(thing.function, thing.arguments, side).term
        if not isinstance(thing, int | str | tuple):
            raise InputError(
                f"a number that depends on the map is used as a {side.noun} of the {side.whole}",
                "Arithmetic needs a chain of numbers. Compare values as they are, or their rank(…).",
            )
        if isinstance(thing, str) and (thing,) in self.points.numbers and side.find((thing,)) is None:
            fix = f"Write xi({thing}) for its value. The values are {side.examples()}."
            raise InputError(f"the point {quote(thing)} is used as a value", fix)
        return side.read(thing) + 1

    def number(self, thing: Thing) -> Term:
        """The thing where arithmetic needs a number, by the rules in `syntax.py`."""
        if isinstance(thing, str | tuple):
            thing = Element(self.values, self.read(thing, self.values))
        if isinstance(thing, Unplaced):
            raise InputError(
                f"this {thing.function} could be taken in the poset or in the target",
                "Give it a point or a value as an argument, or use max and min for numbers.",
            )
        if not isinstance(thing, Element):
            return thing
        if thing.side is self.values:
            if not self.numeric:
                raise self._no_arithmetic()
            if self.standard or not self.values.is_numbered:
                return thing.term
        return self.folder.apply(("number", thing.side), partial(_integer, thing.side), [thing.term])

    def _no_arithmetic(self) -> InputError:
        values, fix = self.values, "Compare values with = and <=, or use join, meet or rank(xi(…))."
        if self.is_chain:
            cause = f"the labels of the target's chain are not increasing integers: {values.examples()}"
            return InputError(f"arithmetic on values has two meanings, since {cause}", fix)
        first: dict[int, int] = {}  # of each level; a poset that is no chain has a level with two values
        a, b = next(
            (first[level], x)
            for x, level in enumerate(values.poset.levels)
            if first.setdefault(level, x) != x
        )
        witness = f"{values.text(a)} and {values.text(b)} are incomparable"
        return InputError(f"arithmetic needs a chain as the target, and its values {witness}", fix)

    def bound(self, function: str, things: Sequence[Thing], side: Side) -> Element:
        """The join or the meet."""

        def pair(*elements: int) -> int:
            return side.bound(function, [element - 1 for element in elements]) + 1

        terms = sorted(dict.fromkeys(self.read(thing, side) for thing in things), key=point_order)
        apply = partial(self.folder.apply, (function, side), pair)
        if (
            len(terms) > 2
            and self.size ** sum(not isinstance(term, int) for term in terms) > _WHOLE_JOIN_ENTRIES
        ):
            return Element(side, reduce(lambda a, b: apply([a, b]), terms))
        return Element(side, apply(terms))

    def rank(self, thing: Thing) -> Term:
        side = self.home(thing) or self.points
        levels = side.poset.levels
        return self.folder.apply(("rank", side), lambda x: levels[x - 1], [self.read(thing, side)])

    def compare(self, symbol: str, left: Thing, right: Thing, side: Side) -> Term:
        """Both are read in `side`, and compared in its order."""
        a, b = self.read(left, side), self.read(right, side)
        if symbol in ("=", "!="):
            return self.folder.compare(symbol, a, b)
        if side is self.values and self.is_chain:
            if symbol == "covers":
                return self.folder.compare("=", a, linear([(1, b), (1, 1)]))
            return self.folder.compare(symbol, a, b)
        if side.is_numbered and symbol != "covers":
            return self.folder.compare(symbol, self.number(Element(side, a)), self.number(Element(side, b)))
        if ">" in symbol:
            symbol, a, b = symbol.replace(">", "<"), b, a
        return self.folder.test((symbol, side), lambda x, y: side.related(symbol, x - 1) >> y - 1 & 1, [a, b])


def _integer(side: Side, element: int) -> int:
    if not isinstance(label := side.poset.labels[element - 1], int):
        raise InputError(
            f"the {side.noun} {quoted(label)} is used as a number",
            "Write xi(x) for its value, rank(x) for its rank, or x[1] for a coordinate.",
        )
    return label
