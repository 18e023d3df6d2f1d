"""The ground term of a syntax tree, once its variables have values. `syntax.py` gives the meaning."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from homcheck.model import InputError
from homcheck.model.errors import quote
from homcheck.model.labels import Coordinate, Label, coordinates, from_coordinates
from homcheck.model.terms import Term, Value
from homcheck.notation.arithmetic import OPERATIONS, Parameters
from homcheck.notation.constraints.names import Name, quoted
from homcheck.notation.constraints.syntax import (
    Aggregate,
    Apply,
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
    mentions_map,
)
from homcheck.notation.grounding import keywords
from homcheck.notation.grounding.assignments import Variables
from homcheck.notation.grounding.elements import Element, Sides, Thing, Unplaced
from homcheck.notation.grounding.folding import connect, linear, negate
from homcheck.notation.grounding.references import Missing, References, Scope, WordInArithmetic

_OF_TWO: dict[str, Callable[..., int]] = {"*": operator.mul, "min": min, "max": max}  # quick on large tables


class Instances:
    def __init__(
        self, sides: Sides, parameters: Parameters, maps_of: Callable[[Maps], Sequence[dict[Name, int]]]
    ) -> None:
        self.sides, self.parameters = sides, parameters
        self.references = references = References(sides, parameters, self.thing)
        self.variables = Variables(
            sides, lambda node, scope: references.label(self.thing(node, scope)), maps_of
        )
        self.points, self.values, self.folder = sides.points, sides.values, sides.folder
        self.doubts = references.doubts
        self._facts: dict[int, tuple[Node, bool]] = {}
        self._rules: dict[type, Callable[[Any, Scope], Any]] = {
            int: lambda node, _: node,
            str: lambda node, scope: scope[node],
            Constant: lambda node, _: node.label,
            Tuple: lambda node, scope: from_coordinates(self.references.name(node.parts, scope)),
            Index: self._index,
            Apply: self._apply,
            Call: self._call,
            Reference: references.value,
            Comparison: lambda node, scope: self._compare(node.symbol, node.left, node.right, scope),
            Membership: self._membership,
            Connective: self._connective,
            Keyword: self._keyword,
            Aggregate: self._aggregate,
        }

    def thing(self, node: Node, scope: Scope) -> Any:
        """A Thing; for a formula, a ground term."""
        return self._rules[type(node)](node, scope)

    def _mentions_map(self, node: Node) -> bool:
        if id(node) not in self._facts:
            self._facts[id(node)] = node, mentions_map(node)  # the node keeps its id taken
        return self._facts[id(node)][1]

    # Terms

    def _apply(self, node: Apply, scope: Scope) -> int:
        values: dict[Name, int] = scope[node.variable]
        if (name := self.references.name(node.arguments, scope)) not in values:
            raise InputError(f"{node.variable} has no point {quoted(name)}", "Check the poset in maps(…).")
        return values[name]

    def _index(self, node: Index, scope: Scope) -> Thing:
        thing, place = self.thing(node.term, scope), self.sides.number(self.thing(node.place, scope))

        def coordinate(label: Label) -> Coordinate:
            if not isinstance(place, int) or not 1 <= place <= len(coordinates(label)):
                which = quoted(place) if isinstance(place, int) else "that depends on the map"
                raise InputError(f"{quoted(label)} has no coordinate {which}", "They count from 1.")
            return coordinates(label)[place - 1]

        def integer(element: int) -> int:
            if isinstance(part := coordinate(thing.side.poset.labels[element - 1]), str):
                raise InputError(
                    f"the coordinate {quote(part)} of a value is no number", "Compare whole values."
                )
            return part

        if isinstance(thing, Element) and not isinstance(thing.term, int):
            return self.folder.apply(("coordinate", thing.side, place), integer, [thing.term])
        return coordinate(self.references.label(thing))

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
                raise WordInArithmetic(
                    f"the word {quote(thing)} is used as a number", "State a range of numbers."
                )
            if function == "abs" and isinstance(thing, Element) and thing.side is self.points:
                raise InputError("a point has no absolute value", "Write rank(x) for the size of a subset.")
        return self._arithmetic(function, [self.sides.number(thing) for thing in things])

    def _arithmetic(self, function: str, terms: list[Term]) -> Term:
        apply = partial(self.folder.apply, function, OPERATIONS[function])
        if function in ("+", "-"):
            return linear((1 if function == "+" else -1, term) for term in terms)
        if function not in _OF_TWO:
            return apply(terms)
        of_two = partial(self.folder.apply, function, _OF_TWO[function])
        numbers = [term for term in terms if isinstance(term, int)]
        others: list[Term] = [term for term in terms if not isinstance(term, int)]
        if not others:
            return apply(terms)
        while len(others) > 1:  # in pairs, which keeps the tables small and the tree shallow
            pairs = [others[place : place + 2] for place in range(0, len(others), 2)]
            others = [of_two(pair) if len(pair) == 2 else pair[0] for pair in pairs]
        if function == "*":
            return linear([(OPERATIONS["*"](*numbers), others[0])])
        return of_two([others[0], apply(numbers)]) if numbers else others[0]

    # Formulas

    def _compare(self, symbol: str, left: Node, right: Node, scope: Scope) -> Term:
        """By the rules of `Comparison`."""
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
        elif not (self._mentions_map(left) or self._mentions_map(right) or Unplaced in (type(a), type(b))):
            return self._compare_labels(symbol, a, b)
        return self.folder.compare(symbol, sides.number(a), sides.number(b))

    def _compare_labels(self, symbol: str, a: Label, b: Label) -> int:
        """Both are plain, and one at least is no number."""
        fix = "Compare numbers, or a variable that is stated with `for x in points`."
        if symbol not in ("=", "!="):
            word = quoted(b if isinstance(a, int) else a)
            raise InputError(f"{word} is compared with {symbol}, and neither side is a point or a value", fix)
        for part in *coordinates(a), *coordinates(b):
            if isinstance(part, str) and part not in self.points.words and part not in self.values.words:
                raise InputError(
                    f"{quote(part)} is no coordinate, and neither side is a point or a value", fix
                )
        return int((a == b) == (symbol == "="))

    def _compare_elements(self, symbol: str, nodes: tuple[Node, Node], a: Thing, b: Thing) -> Term:
        """A side is a point, or the symbol is `covers`."""
        sides = self.sides
        for node, other, point in (nodes[0], a, b), (nodes[1], b, a):
            is_label = isinstance(other, Element | Unplaced | str | tuple) or isinstance(node, Constant)
            if not is_label and symbol != "covers":
                return self._compare_with_number(symbol, a, b, point, other)
        term = sides.compare(symbol, a, b, sides.home(a, b) or self.points)
        ordered = symbol not in ("=", "!=")
        if (
            ordered
            and {sides.home(a), sides.home(b)} == {self.points, self.values}
            and not sides.orders_agree
        ):
            self.doubts["orders"] = (
                "a point and a value are compared in the order of the poset, and the target's is another",
                "For the target's order, write xi(i) >= i, with no `for`.",
            )
        return term

    def _compare_with_number(self, symbol: str, a: Thing, b: Thing, point: Thing, number: Thing) -> Term:
        """`point` and `number` are `a` and `b` in some order."""
        sides, points = self.sides, self.points
        some_are_numbers = 1 in points.lengths and bool(points.integers)
        if symbol in ("=", "!="):
            fixed = isinstance(number, int) and isinstance(point, Element) and isinstance(point.term, int)
            if fixed and some_are_numbers:
                return int((self.references.label(point) == number) == (symbol == "="))
        elif some_are_numbers and not points.is_numbered:
            raise InputError(
                "a point is compared with a number, which can mean the order of the poset or of numbers",
                'Write x <= "2" for the point 2, or x[1] <= 2 for numbers.',
            )
        return self.folder.compare(symbol, sides.number(a), sides.number(b))  # which refuses other labels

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

    # Aggregates

    def admits(self, guards: Sequence[Node], scope: Scope) -> bool:
        return all(self.thing(guard, scope) for guard in guards)

    def _aggregate(self, node: Aggregate, scope: Scope) -> Term:
        function = node.function
        fixed = [guard for guard in node.guards if not self._mentions_map(guard)]
        varying = [guard for guard in node.guards if self._mentions_map(guard)]
        terms: list[Term] = []
        missing = None
        for inner in self.variables.assignments(node.binders, dict(scope)):
            if not fixed or self.admits(fixed, inner):
                try:
                    term = self.sides.number(self.thing(node.body, inner))
                    if varying:
                        guards = [self.thing(guard, inner) for guard in varying]
                        term = self._guarded(function, term, connect("and", guards))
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
        """The term where the guard holds, and elsewhere what leaves the aggregate unchanged."""
        if function in ("min", "max"):
            raise InputError(f"the guard of {function} depends on the map", "Say it with any(…) or all(…).")
        if function == "sum":
            return self._arithmetic("*", [guard, term])
        return connect("or", [negate(guard), term]) if function == "all" else connect("and", [guard, term])
