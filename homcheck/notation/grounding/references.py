"""Which point an xi(…) means, once its variables have values."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from homcheck.model import InputError
from homcheck.model.labels import Coordinate, Label, coordinates
from homcheck.model.terms import Value, ValueAt
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.constraints.names import EXTREMES, Name, quoted
from homcheck.notation.constraints.syntax import (
    LENGTH,
    Constant,
    Node,
    Reference,
    mentions_map,
    walk,
)
from homcheck.notation.grounding.elements import Element, Sides, Thing, Unplaced

Scope: TypeAlias = dict[str, Any]
"""What each parameter and variable stands for: a Thing, or for a further map its value at each name."""
_NO_POINT = -1


class Missing(Exception):
    """A point that does not exist. The argument is its name, if it has one."""


class WordInArithmetic(InputError):
    """Inside xi(…) this only means that the point is missing, as xi(p + 1) is where p is `left`."""


class _Facts(NamedTuple):
    """What the point of a reference depends on. They are kept by its id, since hashing a tree is slow."""

    node: Reference
    """This keeps the id taken."""
    depends_on_map: bool
    depends_on_variable: bool


class References:
    def __init__(self, sides: Sides, parameters: Parameters, thing: Callable[[Node, Scope], Any]) -> None:
        """`thing` gives what an argument stands for."""
        self.sides, self.parameters, self.thing = sides, parameters, thing
        self.points, self.values, self.folder = sides.points, sides.values, sides.folder
        self.doubts: dict[str, tuple[str, str]] = {}
        """The cause and the fix of the first warning of each kind."""
        self._facts: dict[int, _Facts] = {}

    def _about(self, node: Reference) -> _Facts:
        if (facts := self._facts.get(id(node))) is None:
            varies = any(isinstance(part, str) and part not in self.parameters for part in walk(node))
            facts = self._facts[id(node)] = _Facts(node, any(map(mentions_map, node.arguments)), varies)
        return facts

    def label(self, thing: Thing) -> Label:
        if isinstance(thing, Unplaced):
            thing = self.sides.bound(thing.function, thing.arguments, self.points)
        if isinstance(thing, Element) and isinstance(thing.term, int):
            return thing.side.poset.labels[thing.term - 1]
        if not isinstance(thing, int | str | tuple):
            raise InputError("a tuple cannot hold a value of the map", "Compare its parts one by one.")
        return thing

    def name(self, nodes: Sequence[Node], scope: Scope) -> Name:
        return tuple(part for node in nodes for part in coordinates(self.label(self.thing(node, scope))))

    def point(self, node: Reference, scope: Scope) -> int:
        """The point of a reference whose arguments do not depend on the map."""
        things = self._arguments(node, scope)
        point = self.points.numbers.get(tuple(things))  # a hit if each argument is one coordinate
        return self._find(node, things) if point is None else point

    def _arguments(self, node: Reference, scope: Scope) -> list[Any]:
        try:
            things = [
                scope[part] if type(part) is str else self.thing(part, scope) for part in node.arguments
            ]
        except WordInArithmetic:
            raise Missing from None
        return things * scope[LENGTH] if node.repeated else things

    def _find(self, node: Reference, things: list[Any]) -> int:
        """By the rules of `Reference`, in their order."""
        points = self.points
        name = tuple([part for thing in things for part in coordinates(self.label(thing))])
        if (point := points.numbers.get(name)) is not None:
            return point
        if not points.poset.size:
            raise Missing(name)
        written_out = not self._about(node).depends_on_variable and not node.repeated
        if written_out and (point := points.find(name)) is not None:
            return point
        if (point := points.numbers.get(self._with_extremes(node, name))) is not None:
            return point
        for argument, thing in zip(node.arguments, things, strict=False):
            if isinstance(thing, Element) and thing.side is self.values:
                self._check_coordinates(self.label(thing))
            elif isinstance(argument, str) and argument not in self.parameters:
                self._check_member(argument, thing, is_whole=len(things) == 1)
        raise Missing(name)

    def _check_member(self, variable: str, thing: Thing, is_whole: bool) -> None:
        """The variable has led to a missing point, which is suspect if its value can name none at all."""
        if "range" in self.doubts or not isinstance(thing, int | str | tuple):
            return
        is_tuple, points = isinstance(thing, tuple), self.points
        if (is_tuple and is_whole) or not points.coordinates.issuperset(coordinates(thing)):
            kind = "point" if is_tuple else "coordinate"
            cause = f"{variable} = {quoted(thing)[1:-1]} is in the stated range, but is no {kind}"
            self.doubts["range"] = cause, f"The points are {points.examples()}."

    def _with_extremes(self, node: Reference, name: Name) -> Name:
        """With the coordinates of the top and the bottom in place of those words."""
        parts = list(name)
        for place, word in enumerate(name if len(name) > 1 or node.repeated else ()):
            written = isinstance(word, str) and word.lower() in EXTREMES and Constant(word) in node.arguments
            if written and (place, word) not in self.points.placed_words:
                extreme = coordinates(self.points.poset.labels[self.points.extreme(str(word).lower())])
                parts[place] = extreme[place] if len(extreme) == len(name) else word
        return tuple(parts)

    def _check_coordinates(self, label: Label) -> None:
        if not self.points.coordinates.issuperset(coordinates(label)):
            raise InputError(
                f"xi is applied to a value, and {quoted(label)} is no point or coordinate",
                f"Choose a target whose values all are. The points are {self.points.examples()}.",
            )

    def value(self, node: Reference, scope: Scope) -> Element:
        if not self._about(node).depends_on_map:
            return Element(self.values, Value(self.point(node, scope)))
        return self._value_at_values(node, scope)

    def _value_at_values(self, node: Reference, scope: Scope) -> Element:
        """As in xi(xi(i,j), k): the point is tabulated for all that its arguments can be."""
        things = [
            self.sides.bound(thing.function, thing.arguments, self.points)
            if isinstance(thing, Unplaced)
            else thing
            for thing in self._arguments(node, scope)
        ]
        # Each argument is a fixed label, or a term with the labels that its numbers stand for.
        fixed = [thing if isinstance(thing, str | tuple) else None for thing in things]
        sides = [thing.side if isinstance(thing, Element) else None for thing in things]
        terms = [thing.term if isinstance(thing, Element) else thing for thing in things]
        terms = [0 if label is not None else term for label, term in zip(fixed, terms, strict=True)]

        absent: list[Name] = []

        def locate(*numbers: int) -> int:
            name: list[Coordinate] = []
            for word, side, term, number in zip(fixed, sides, terms, numbers, strict=True):
                label = word if word is not None else side.poset.labels[number - 1] if side else number
                if side is self.values or not isinstance(term, int):
                    self._check_coordinates(label)
                name += coordinates(label)
            if (point := self.points.numbers.get(self._with_extremes(node, tuple(name)))) is None:
                absent.append(tuple(name))
                return _NO_POINT
            return point

        key = "point", node, *fixed, *sides
        term = self.folder.value_at(key, locate, terms)
        if term == Value(_NO_POINT):
            raise Missing(*absent[:1])
        if isinstance(term, ValueAt) and _NO_POINT in term.points.entries:
            needed = quoted(absent[0]) if absent else "it names"
            raise InputError(
                f"xi is applied to a value, and under some maps the point {needed} does not exist",
                f"Every value must give a point. The points are {self.points.examples()}.",
            )
        return Element(self.values, term)
