"""Which point an xi(…) means, once its variables have values."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from homcheck.model import InputError
from homcheck.model.labels import Coordinate, Label, coordinates, from_coordinates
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


class Missing(Exception):
    """A point that does not exist. The argument is its name, if it has one."""


class WordInArithmetic(InputError):
    pass


class References:
    def __init__(self, sides: Sides, parameters: Parameters, thing: Callable[[Node, Scope], Any]) -> None:
        """`thing` gives what an argument stands for."""
        self.sides, self.parameters, self.thing = sides, parameters, thing
        self.points, self.values, self.folder = sides.points, sides.values, sides.folder
        self.doubts: dict[str, tuple[str, str]] = {}
        self._facts: dict[int, tuple[Node, bool, bool]] = {}

    def _about(self, node: Reference) -> tuple[Node, bool, bool]:
        """The node, which keeps its id taken; whether its point depends on the map; and on a variable."""
        if (facts := self._facts.get(id(node))) is None:
            varies = any(isinstance(part, str) and part not in self.parameters for part in walk(node))
            facts = self._facts[id(node)] = node, any(map(mentions_map, node.arguments)), varies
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
        points = self.points
        name = tuple([part for thing in things for part in coordinates(self.label(thing))])
        if (point := points.numbers.get(name)) is not None:
            return point
        if not points.poset.size:
            raise Missing(name)
        if not self._about(node)[2] and not node.repeated and (point := points.find(name)) is not None:
            return point
        if (point := points.numbers.get(self._with_extremes(node, name))) is not None:
            return point
        for argument, thing in zip(node.arguments, things, strict=False):
            if isinstance(thing, Element) and thing.side is self.values:
                self._check_coordinates(self.label(thing))
            variable = isinstance(argument, str) and argument not in self.parameters
            if variable and isinstance(thing, int) and thing not in points.coordinates:
                cause = f"{argument} = {quoted(thing)[1:-1]} is in the stated range, but is no coordinate"
                self.doubts.setdefault("range", (cause, f"The points are {points.examples()}."))
        raise Missing(name)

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
        if not self._about(node)[1]:
            return Element(self.values, Value(self.point(node, scope)))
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

        def locate(*numbers: int) -> int:
            name: list[Coordinate] = []
            for word, side, term, number in zip(fixed, sides, terms, numbers, strict=True):
                label = word if word is not None else side.poset.labels[number - 1] if side else number
                if side is self.values or not isinstance(term, int):
                    self._check_coordinates(label)
                name += coordinates(label)
            if (point := self.points.numbers.get(self._with_extremes(node, tuple(name)))) is None:
                absent.append(tuple(name))
                return -1
            return point

        absent: list[Name] = []
        key = "point", node, *fixed, *sides
        term = self.folder.value_at(key, locate, terms)
        if term == Value(-1):
            raise Missing(*absent[:1])
        if isinstance(term, ValueAt) and -1 in term.points.entries:
            needed = name_text(absent[0]) if absent else "it names"
            raise InputError(
                f"xi is applied to a value, and under some maps the point {needed} does not exist",
                f"Every value must give a point. The points are {self.points.examples()}.",
            )
        return Element(self.values, term)


def name_text(name: Name) -> str:
    return quoted(from_coordinates(name))
