"""The ground term of a syntax tree, once its variables have values. `syntax.py` gives the meaning."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, TypeAlias

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.model.labels import Coordinate, Label, coordinates, from_coordinates, label_text
from homcheck.model.limits import Limit
from homcheck.model.terms import Term, Value, ValueAt
from homcheck.notation import keywords
from homcheck.notation.arithmetic import OPERATIONS, Parameters
from homcheck.notation.elements import Element, Sides, Thing, Unplaced
from homcheck.notation.folding import connect, linear, negate
from homcheck.notation.points import EXTREMES, Name
from homcheck.notation.syntax import (
    LENGTH,
    Aggregate,
    Apply,
    Binder,
    Call,
    Comparison,
    Connective,
    Constant,
    Index,
    Keyword,
    Maps,
    Membership,
    Node,
    Reference,
    Span,
    Tuple,
    children,
    mentions_map,
    walk,
)

GROUND_TERMS = Limit(5_000_000, "terms in the ground constraints", "Use fewer variables or a smaller poset.")
Scope: TypeAlias = dict[str, Any]
"""What each parameter and variable stands for: a Thing, or for a further map its value at each name."""


class Missing(Exception):
    """A point that does not exist. The argument is its name, if it has one."""


class _WordInArithmetic(InputError):
    pass


class Instances:
    def __init__(
        self, sides: Sides, parameters: Parameters, maps_of: Callable[[Maps], Sequence[dict[Name, int]]]
    ) -> None:
        self.sides, self.parameters, self.maps_of = sides, parameters, maps_of
        self.points, self.values, self.folder = sides.points, sides.values, sides.folder
        self.doubts: dict[str, tuple[str, str]] = {}
        """The cause and the fix of the first warning of each kind."""
        self._assignments = 0
        self._facts: dict[int, tuple[Node, bool, bool]] = {}
        self._rules: dict[type, Callable[[Any, Scope], Any]] = {
            int: lambda node, _: node,
            str: lambda node, scope: scope[node],
            Constant: lambda node, _: node.label,
            Tuple: lambda node, scope: from_coordinates(self._name(node.parts, scope)),
            Index: self._index,
            Apply: self._apply,
            Call: self._call,
            Reference: self._reference,
            Comparison: lambda node, scope: self._compare(node.symbol, node.left, node.right, scope),
            Membership: self._membership,
            Connective: self._connective,
            Keyword: self._keyword,
            Aggregate: self._aggregate,
        }

    def thing(self, node: Node, scope: Scope) -> Any:
        """A Thing; for a formula, a ground term."""
        return self._rules[type(node)](node, scope)

    def _about(self, node: Node) -> tuple[Node, bool, bool]:
        """The node, which keeps its id taken; whether it mentions the map; whether it has a variable."""
        if (facts := self._facts.get(id(node))) is None:
            varies = any(isinstance(part, str) and part not in self.parameters for part in walk(node))
            facts = self._facts[id(node)] = node, mentions_map(node), varies
        return facts

    # Points

    def _label(self, thing: Thing) -> Label:
        if isinstance(thing, Unplaced):
            thing = self.sides.bound(thing.function, thing.arguments, self.points)
        if isinstance(thing, Element) and isinstance(thing.term, int):
            return thing.side.poset.labels[thing.term - 1]
        if not isinstance(thing, int | str | tuple):
            raise InputError("a tuple cannot hold a value of the map", "Compare its parts one by one.")
        return thing

    def _name(self, nodes: Sequence[Node], scope: Scope) -> Name:
        return tuple(part for node in nodes for part in coordinates(self._label(self.thing(node, scope))))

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
        except _WordInArithmetic:
            raise Missing from None
        return things * scope[LENGTH] if node.repeated else things

    def _find(self, node: Reference, things: list[Any]) -> int:
        points = self.points
        name = tuple([part for thing in things for part in coordinates(self._label(thing))])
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
                self._check_coordinates(self._label(thing))
            variable = isinstance(argument, str) and argument not in self.parameters
            if variable and isinstance(thing, int) and thing not in points.coordinates:
                cause = f"{argument} = {thing} is in the stated range, and is no coordinate of a point"
                self.doubts.setdefault("range", (cause, f"The points are {points.examples()}."))
        raise Missing(name)

    def _with_extremes(self, node: Reference, name: Name) -> Name:
        """With the coordinates of the top and the bottom in place of those words."""
        parts = list(name)
        for place, word in enumerate(name if len(name) > 1 or node.repeated else ()):
            written = str(word).lower() in EXTREMES and Constant(word) in node.arguments
            if written and (place, word) not in self.points.placed_words:
                extreme = coordinates(self.points.poset.labels[self.points.extreme(str(word).lower())])
                parts[place] = extreme[place] if len(extreme) == len(name) else word
        return tuple(parts)

    def _check_coordinates(self, label: Label) -> None:
        if not self.points.coordinates.issuperset(coordinates(label)):
            raise InputError(
                f"xi is applied to a value, and {quote(label_text(label))} is no point or coordinate",
                f"Choose a target whose values all are. The points are {self.points.examples()}.",
            )

    def _reference(self, node: Reference, scope: Scope) -> Element:
        if not any(self._about(argument)[1] for argument in node.arguments):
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

    def _apply(self, node: Apply, scope: Scope) -> int:
        values: dict[Name, int] = scope[node.variable]
        if (name := self._name(node.arguments, scope)) not in values:
            raise InputError(f"{node.variable} has no point {name_text(name)}", "Check the poset in maps(…).")
        return values[name]

    # Terms

    def _index(self, node: Index, scope: Scope) -> Thing:
        thing, place = self.thing(node.term, scope), self.sides.number(self.thing(node.place, scope))

        def coordinate(label: Label) -> Coordinate:
            if not isinstance(place, int) or not 1 <= place <= len(coordinates(label)):
                which = place if isinstance(place, int) else "that depends on the map"
                raise InputError(
                    f"{quote(label_text(label))} has no coordinate {which}", "They count from 1."
                )
            return coordinates(label)[place - 1]

        def integer(element: int) -> int:
            if isinstance(part := coordinate(thing.side.poset.labels[element - 1]), str):
                raise InputError(
                    f"the coordinate {quote(part)} of a value is no number", "Compare whole values."
                )
            return part

        if isinstance(thing, Element) and not isinstance(thing.term, int):
            return self.folder.apply(("coordinate", thing.side, place), integer, [thing.term])
        return coordinate(self._label(thing))

    def _call(self, node: Call, scope: Scope) -> Thing:
        function, things = node.function, [self.thing(argument, scope) for argument in node.arguments]
        if function in ("join", "meet"):
            side = self.sides.home(*things)
            return self.sides.bound(function, things, side) if side else Unplaced(function, things)
        if function == "rank":
            return self.sides.rank(things[0])
        if all(type(thing) is int for thing in things):
            return OPERATIONS[function](*things)
        for argument, thing in zip(node.arguments, things, strict=True):
            if isinstance(thing, str) and not isinstance(argument, Constant):
                raise _WordInArithmetic(
                    f"the word {quote(thing)} is used as a number", "State a range of numbers."
                )
            if function == "abs" and isinstance(thing, Element) and thing.side is self.points:
                raise InputError("a point has no absolute value", "Write rank(x) for the size of a subset.")
        return self._arithmetic(function, [self.sides.number(thing) for thing in things])

    def _arithmetic(self, function: str, terms: list[Term]) -> Term:
        apply = partial(self.folder.apply, function, OPERATIONS[function])
        if function in ("+", "-"):
            return linear((1 if function == "+" else -1, term) for term in terms)
        if function not in ("*", "min", "max"):
            return apply(terms)
        numbers = [term for term in terms if isinstance(term, int)]
        others: list[Term] = [term for term in terms if not isinstance(term, int)]
        if not others:
            return apply(terms)
        while len(others) > 1:  # in pairs, which keeps the tables small and the tree shallow
            pairs = [others[place : place + 2] for place in range(0, len(others), 2)]
            others = [apply(pair) if len(pair) == 2 else pair[0] for pair in pairs]
        if function == "*":
            return linear([(OPERATIONS["*"](*numbers), others[0])])
        return apply([others[0], apply(numbers)]) if numbers else others[0]

    # Formulas

    def _compare(self, symbol: str, left: Node, right: Node, scope: Scope) -> Term:
        sides, a, b = self.sides, self.thing(left, scope), self.thing(right, scope)
        if type(a) is int and type(b) is int and symbol != "covers":
            return self.folder.compare(symbol, a, b)
        side = sides.home(a, b)
        if symbol == "covers" or side is self.points:
            return self._compare_elements(symbol, (left, right), a, b)
        if side and not sides.numeric:
            return sides.compare(symbol, a, b, side)
        if side:
            a, b = (Element(side, sides.read(x, side)) if isinstance(x, Unplaced) else x for x in (a, b))
            if isinstance(a, Element) and isinstance(b, Element):
                return sides.compare(symbol, a, b, side)
        elif not (self._about(left)[1] or self._about(right)[1] or Unplaced in (type(a), type(b))):
            if symbol not in ("=", "!="):
                word = label_text(b if isinstance(a, int) else a)
                raise InputError(
                    f"{quote(word)} is compared with {symbol}, and neither side is a point or a value",
                    "Compare numbers, or a variable that is stated with `for x in points`.",
                )
            for word in (part for label in (a, b) for part in coordinates(label) if isinstance(part, str)):
                if word not in self.points.words and word not in self.values.words:
                    raise InputError(
                        f"{quote(word)} is no coordinate, and neither side is a point or a value",
                        "Compare numbers, or a variable that is stated with `for x in points`.",
                    )
            return int((a == b) == (symbol == "="))
        return self.folder.compare(symbol, sides.number(a), sides.number(b))

    def _compare_elements(self, symbol: str, nodes: tuple[Node, Node], a: Thing, b: Thing) -> Term:
        sides, points, ordered = self.sides, self.points, symbol not in ("=", "!=")
        for node, other, point in (nodes[0], a, b), (nodes[1], b, a):
            plain = isinstance(other, Element | Unplaced | str | tuple) or isinstance(node, Constant)
            if plain or symbol == "covers":
                continue
            if ordered and (1 not in points.lengths or not points.integers):
                sides.number(point)
            if ordered and not points.is_numbered:
                raise InputError(
                    "a point is compared with a number, which can mean the order of the poset or of numbers",
                    'Write x <= "2" for the point 2, or x[1] <= 2 for numbers.',
                )
            fixed = isinstance(other, int) and isinstance(point, Element) and isinstance(point.term, int)
            if fixed and not ordered and 1 in points.lengths and points.integers:
                return int((self._label(point) == other) == (symbol == "="))
            return self.folder.compare(symbol, sides.number(a), sides.number(b))
        term = sides.compare(symbol, a, b, sides.home(a, b) or points)
        if (
            ordered
            and sides.home(a)
            and sides.home(b) not in (None, sides.home(a))
            and not sides.orders_agree
        ):
            cause = "a point and a value are compared in the order of the poset, and the target's is another"
            self.doubts.setdefault(
                "orders", (cause, "For the target's order, write xi(i) >= i, with no `for`.")
            )
        return term

    def _membership(self, node: Membership, scope: Scope) -> Term:
        def member(item: Node | Span) -> Term:
            if not isinstance(item, Span):
                return self._compare("=", node.term, item, scope)
            ends = (item.low, node.term), (node.term, item.high)
            return connect("and", [self._compare("<=", left, right, scope) for left, right in ends])

        self.thing(node.term, scope)  # a point can be missing though the set is empty
        inside = connect("or", map(member, node.items))
        return negate(inside) if node.negated else inside

    def _connective(self, node: Connective, scope: Scope) -> Term:
        parts = [self.thing(argument, scope) for argument in node.arguments]
        match node.symbol:
            case "not":
                return negate(parts[0])
            case "implies":
                return connect("or", [negate(parts[0]), parts[1]])
            case "iff":
                a, b = parts
                return connect("and", [connect("or", [negate(a), b]), connect("or", [a, negate(b)])])
        return connect(node.symbol, parts)

    def _keyword(self, node: Keyword, scope: Scope) -> Term:
        if node.name not in keywords.PAIRWISE:
            return self._aggregate(keywords.spelled_out(node.name, self.sides), scope)
        values = self.values
        return connect(
            "and",
            (
                self.sides.compare(symbol, Element(values, Value(x)), Element(values, Value(y)), values)
                for symbol, pairs in keywords.pairs(node.name, self.sides)
                for x, y in pairs
            ),
        )

    # Variables

    def choices(self, binder: Binder, scope: Scope) -> Sequence[Any]:
        """What the variable can be; for several names, the tuples of what they can be."""
        over, width = binder.over, len(binder.names)
        found: Sequence[Any]
        if isinstance(over, Maps):
            return self.maps_of(over)
        if isinstance(over, tuple):
            parts = [self._members(item, scope) for item in over]
            GROUND_TERMS.check(sum(p.stop - p.start if isinstance(p, range) and p else 1 for p in parts))
            found = parts[0] if len(parts) == 1 else list(dict.fromkeys(itertools.chain(*parts)))
        elif over in ("coordinates", "lengths"):
            return self.points.lengths if over == "lengths" else self.points.all_coordinates
        else:
            side = self.points if over == "points" else self.values
            if width == 1:
                return [Element(side, number) for number in range(1, side.poset.size + 1)]
            found = side.poset.labels
        if width == 1:
            return found
        if not (fitting := [x for x in found if isinstance(x, tuple) and len(x) == width]) and found:
            raise InputError(
                f"({','.join(binder.names)}) matches nothing in its range",
                f"That begins with {quote(label_text(found[0]))}.",
            )
        return fitting

    def _members(self, item: Node | Span, scope: Scope) -> Sequence[Label]:
        if not isinstance(item, Span):
            return [self._label(self.thing(item, scope))]
        low, high = (self._label(self.thing(end, scope)) for end in (item.low, item.high))
        if not (isinstance(low, int) and isinstance(high, int)):
            raise InputError(
                f"the range {quote(f'{label_text(low)}..{label_text(high)}')} is not one of numbers",
                "Use numbers, or `points` with a guard, as in `for x in points if x <= y`.",
            )
        return range(low, high + 1)

    def assignments(self, binders: Sequence[Binder], scope: Scope) -> Iterator[Scope]:
        """The scope, changed in place, under each assignment."""
        if not binders:
            yield scope
            return
        names, rest, choices = binders[0].names, binders[1:], self.choices(binders[0], scope)
        self._assignments += len(choices)
        GROUND_TERMS.check(self._assignments)  # `size` can miss a range that depends on another variable
        for choice in choices:
            _bind(scope, names, choice)
            if rest:
                yield from self.assignments(rest, scope)
            else:
                yield scope

    def size(self, binders: Sequence[Binder], scopes: list[Scope]) -> tuple[int, list[Scope]]:
        """An estimate of the number of assignments, from the first and the last one, which are also given."""
        sizes, scopes = [], [dict(scopes[0]), dict(scopes[-1])]
        for binder in binders:
            sizes.append(0)
            for end, scope in zip((0, -1), scopes, strict=True):
                try:
                    choices = self.choices(binder, scope)
                except KeyError:  # an earlier range is empty here
                    continue
                sizes[-1] = max(sizes[-1], len(choices))
                if choices:
                    _bind(scope, binder.names, choices[end])
        return math.prod(sizes), scopes

    def weight(self, node: Node, scopes: list[Scope]) -> int:
        """An estimate of the number of nodes that grounding visits."""
        if isinstance(node, Keyword):
            if node.name in keywords.PAIRWISE:
                return 3 * keywords.most_pairs(node.name, self.sides)
            node = keywords.spelled_out(node.name, self.sides)
        size = 1
        if isinstance(node, Aggregate):
            size, scopes = self.size(node.binders, scopes)
        return 1 + size * sum(self.weight(child, scopes) for child in children(node))

    def admits(self, guards: Sequence[Node], scope: Scope) -> bool:
        return all(self.thing(guard, scope) for guard in guards)

    def _aggregate(self, node: Aggregate, scope: Scope) -> Term:
        function = node.function
        fixed = [guard for guard in node.guards if not self._about(guard)[1]]
        varying = [guard for guard in node.guards if self._about(guard)[1]]
        terms: list[Term] = []
        missing = None
        for inner in self.assignments(node.binders, dict(scope)):
            if not fixed or self.admits(fixed, inner):
                try:
                    term = self.sides.number(self.thing(node.body, inner))
                    if varying:
                        term = self._guarded(
                            function, term, connect("and", [self.thing(g, inner) for g in varying])
                        )
                    terms.append(term)
                except Missing as error:
                    missing = missing or error
        if missing and not terms:
            raise missing
        if function in ("all", "any"):
            return connect("and" if function == "all" else "or", terms)
        if function in ("min", "max") and not terms:
            raise InputError(f"the {function} is taken over nothing", "Check its range and its guard.")
        return self._arithmetic(function if function in ("min", "max") else "+", terms)

    def _guarded(self, function: str, term: Term, guard: Term) -> Term:
        if function in ("min", "max"):
            raise InputError(f"the guard of {function} depends on the map", "Say it with any(…) or all(…).")
        if function == "sum":
            return self._arithmetic("*", [guard, term])
        return connect("or", [negate(guard), term]) if function == "all" else connect("and", [guard, term])


def _bind(scope: Scope, names: tuple[str, ...], choice: Any) -> None:
    if len(names) == 1:
        scope[names[0]] = choice
    else:
        scope.update(zip(names, choice, strict=True))


def name_text(name: Name) -> str:
    return quote(label_text(from_coordinates(name)))
