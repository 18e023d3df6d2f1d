"""What each node of `syntax` is under one map, following the definitions there word for word."""

import dataclasses
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from homcheck.model import Label, Poset
from homcheck.notation.constraints import syntax
from homcheck.notation.constraints.syntax import (
    LENGTH,
    Aggregate,
    Binder,
    Comparison,
    Constant,
    Node,
    Reference,
    Span,
)
from homcheck.notation.plain.keywords import is_met, written_out
from homcheck.notation.plain.order import (
    Element,
    Name,
    PlainOrder,
    Undefined,
    chain,
    name_of,
    order_preserving,
)

Scope = dict[str, Any]
"""What the variables and parameters stand for."""


class Missing(Exception):
    """A point that the poset does not have."""


class _Bound(NamedTuple):
    """A join or meet of plain things, which waits for the poset in which it is read."""

    function: str
    arguments: list["_Thing"]


_Thing = Element | _Bound | Label


def _exact_quotient(a: int, b: int) -> int:
    if a % b:
        raise Undefined(f"{a} / {b} leaves a remainder")
    return a // b


def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise Undefined(f"{base} ^ {exponent} has a negative exponent")
    return int(base**exponent)


_ARITHMETIC: dict[str, Callable[..., int]] = {
    "+": lambda *numbers: sum(numbers),
    "-": operator.neg,
    "*": lambda *numbers: math.prod(numbers),
    "/": _exact_quotient,
    "//": operator.floordiv,
    "mod": operator.mod,
    "^": _power,
    "min": lambda *numbers: min(numbers),
    "max": lambda *numbers: max(numbers),
    "abs": abs,
    "binomial": lambda n, k: math.comb(n, k) if k >= 0 else 0,
    "factorial": math.factorial,
}
# Each from whether left <= right and whether right <= left.
_RELATIONS: dict[str, Callable[[bool, bool], bool]] = {
    "=": lambda up, down: up and down,
    "!=": lambda up, down: not (up and down),
    "<": lambda up, down: up and not down,
    "<=": lambda up, down: up,
    ">": lambda up, down: down and not up,
    ">=": lambda up, down: down,
}
_CONNECTIVES: dict[str, Callable[[list[bool]], bool]] = {
    "and": all,
    "or": any,
    "not": lambda truths: not truths[0],
    "implies": lambda truths: truths[1] or not truths[0],
    "iff": lambda truths: truths[0] == truths[1],
}
_IN_POINT = "inside xi(…)"  # a key of the scope that no variable can have


def parts(node: object) -> Iterator[object]:
    """The node and everything in it, apart from the constraints on further maps."""
    yield node
    if isinstance(node, tuple):
        for item in node:
            yield from parts(item)
    elif dataclasses.is_dataclass(node) and not isinstance(node, syntax.Maps | Constant):
        for field in dataclasses.fields(node):
            if field.name not in ("function", "symbol", "name", "names"):
                yield from parts(getattr(node, field.name))


class Interpreter:
    """Set `xi`, the value of each point, and ask for `value` or `holds`. `read` gathers the points used."""

    def __init__(self, source: Poset, target: Poset, parameters: Scope) -> None:
        self.source, self.target, self.parameters = PlainOrder(source), PlainOrder(target), parameters
        self.xi: list[Element] = []
        self.read: set[int] = set()
        # By the identity of nodes, each of which is kept beside its entry.
        self._about_map: dict[int, tuple[Node, bool]] = {}
        self._further: dict[int, tuple[syntax.Maps, list[dict[Name, int]]]] = {}
        self._rules: dict[type, Callable[[Any, Scope], _Thing]] = {
            int: lambda node, scope: node,
            str: lambda node, scope: scope[node],
            Constant: lambda node, scope: node.label,
            syntax.Tuple: self._tuple,
            syntax.Index: self._index,
            syntax.Call: self._call,
            syntax.Apply: self._apply,
            Reference: self._reference,
            Comparison: lambda node, scope: self._compare(node.symbol, node.left, node.right, scope),
            syntax.Membership: self._membership,
            syntax.Connective: self._connective,
            syntax.Keyword: self._keyword,
            Aggregate: self._aggregate,
        }

    def value(self, node: Node, scope: Scope) -> _Thing:
        return self._rules[type(node)](node, scope)

    def holds(self, node: Node, scope: Scope) -> bool:
        if (truth := self.value(node, scope)) not in (0, 1):
            raise Undefined(f"{truth} is no truth value")
        return bool(truth)

    def about_map(self, node: Node) -> bool:
        if id(node) not in self._about_map:
            self._about_map[id(node)] = (
                node,
                any(isinstance(p, Reference | syntax.Keyword) for p in parts(node)),
            )
        return self._about_map[id(node)][1]

    # The three ways to take a thing: by its name, in a poset, and as a number.

    def _name(self, thing: _Thing) -> Name:
        if isinstance(thing, _Bound):
            thing = self._read(thing, self.source)
        return thing.name if isinstance(thing, Element) else name_of(thing)

    def _read(self, thing: _Thing, order: PlainOrder) -> Element:
        if isinstance(thing, _Bound):
            return order.bound(thing.function, [self._read(argument, order) for argument in thing.arguments])
        if isinstance(thing, Element):
            found = thing if thing.order is order else order.named.get(thing.name)
        else:
            found = order.named.get(name := name_of(thing)) or order.captioned(name) or order.extreme(thing)
        if found is None:
            raise Undefined(f"{self._name(thing)} is no {'point' if order is self.source else 'value'}")
        return found

    def number(self, thing: _Thing) -> int:
        if isinstance(thing, int):
            return int(thing)
        if isinstance(thing, Element) and thing.order is self.source:
            if isinstance(thing.label, int):
                return thing.label
        elif self.target.numbers is not None:
            return self.target.numbers[self._read(thing, self.target)]
        raise Undefined(f"{self._name(thing)} gives no number")

    def _home(self, things: Iterable[_Thing]) -> PlainOrder | None:
        """The source if one of the things is a point, else the target if one is a value."""
        orders = [thing.order for thing in things if isinstance(thing, Element)]
        return self.source if self.source in orders else self.target if orders else None

    # Terms.

    def _joined(self, nodes: Sequence[Node], scope: Scope) -> Name:
        name: Name = ()
        for node in nodes:
            name += self._name(self.value(node, scope))
        return name

    def _tuple(self, node: syntax.Tuple, scope: Scope) -> _Thing:
        name = self._joined(node.parts, scope)
        return name[0] if len(name) == 1 else name

    def _index(self, node: syntax.Index, scope: Scope) -> _Thing:
        name, place = self._name(self.value(node.term, scope)), self.number(self.value(node.place, scope))
        if not 1 <= place <= len(name):
            raise Undefined(f"{name} has no coordinate {place}")
        return name[place - 1]

    def _call(self, node: syntax.Call, scope: Scope) -> _Thing:
        things = [self.value(argument, scope) for argument in node.arguments]
        if node.function == "rank":
            return self._read(things[0], self._home(things) or self.source).rank
        if node.function in ("join", "meet"):
            bound, home = _Bound(node.function, things), self._home(things)
            return self._read(bound, home) if home else bound
        if _IN_POINT in scope:
            for argument, thing in zip(node.arguments, things, strict=True):
                word = thing.label if isinstance(thing, Element) and thing.order is self.source else thing
                if isinstance(argument, str) and isinstance(word, str):
                    raise Missing
        numbers = [self.number(thing) for thing in things]
        try:
            return _ARITHMETIC[node.function](*numbers)
        except (ArithmeticError, ValueError):
            raise Undefined(f"{node.function} of {numbers}") from None

    def _reference(self, node: Reference, scope: Scope) -> Element:
        scope = scope if _IN_POINT in scope else {**scope, _IN_POINT: True}
        arguments = node.arguments * scope[LENGTH] if node.repeated else node.arguments
        name = self._joined(arguments, scope)
        point = self.source.named.get(name) or self._other_reading(node, arguments, name, scope)
        self.read.add(point.number)
        return self.xi[point.number]

    def _other_reading(self, node: Reference, arguments: Sequence[Node], name: Name, scope: Scope) -> Element:
        """The three rules of `Reference` for a name that is no label."""
        source, found = self.source, None
        if not source.captions and not any(isinstance(part, str) for part in name):
            raise Missing
        variables = (p for p in parts(node.arguments) if isinstance(p, str) and p not in self.parameters)
        if not node.repeated and not any(variables) and not any(map(self.about_map, arguments)):
            found = source.captioned(name) or (source.extreme(name[0]) if len(name) == 1 else None)
        if found is None and (node.repeated or len(arguments) > 1):
            length, name = len(name), ()
            for argument in arguments:
                own, place = self._joined([argument], scope), slice(len(name), len(name) + 1)
                extreme = source.extreme(argument.label) if isinstance(argument, Constant) else None
                if extreme and len(extreme.name) == length and all(n[place] != own for n in source.named):
                    own = extreme.name[place]
                name += own
            found = source.named.get(name)
        if found is None:
            raise Missing
        return found

    def _apply(self, node: syntax.Apply, scope: Scope) -> int:
        further: dict[Name, int] = scope[node.variable]
        if (name := self._joined(node.arguments, scope)) not in further:
            raise Missing
        return further[name]

    # Formulas.

    def _compare(self, symbol: str, left: Node, right: Node, scope: Scope) -> bool:
        a, b = self.value(left, scope), self.value(right, scope)
        home = self._home((a, b))
        if symbol == "covers":
            return self._read(b, home or self.source) in self._read(a, home or self.source).lower
        if home is self.source:
            sides = (a, left), (b, right)
            as_numbers = any(isinstance(x, int) and not isinstance(node, Constant) for x, node in sides)
            if as_numbers and symbol in ("=", "!="):
                return (self._name(a) == self._name(b)) == (symbol == "=")
        elif home is self.target:
            as_numbers = home.numbers is not None
        elif symbol in ("=", "!=") and not self.about_map(left) and not self.about_map(right):
            return (self._name(a) == self._name(b)) == (symbol == "=")
        if home is None or as_numbers:
            m, n = self.number(a), self.number(b)
            return _RELATIONS[symbol](m <= n, n <= m)
        x, y = self._read(a, home), self._read(b, home)
        return _RELATIONS[symbol](home.at_most(x, y), home.at_most(y, x))

    def _membership(self, node: syntax.Membership, scope: Scope) -> bool:
        self.value(node.term, scope)  # its points may be missing although the set is empty
        found = [
            self._compare("<=", item.low, node.term, scope) & self._compare("<=", node.term, item.high, scope)
            if isinstance(item, Span)
            else self._compare("=", node.term, item, scope)
            for item in node.items
        ]
        return any(found) != node.negated

    def _connective(self, node: syntax.Connective, scope: Scope) -> bool:
        return _CONNECTIVES[node.symbol]([self.holds(argument, scope) for argument in node.arguments])

    def _keyword(self, node: syntax.Keyword, scope: Scope) -> bool:
        if written := written_out(node, self.source, self.target):
            return self.holds(written, {})
        self.read.update(range(len(self.xi)))
        return is_met(node, self.source, self.target, self.xi)

    # Variables.

    def _aggregate(self, node: Aggregate, scope: Scope) -> int:
        found, tried, kept = [], False, False
        for inner in self.assignments(node, scope):
            tried = True
            try:
                result = self.outcome(node, inner)
            except Missing:
                continue
            kept = True
            if result is not None:
                found.append(result)
        if tried and not kept:
            raise Missing
        if not found and node.function in ("min", "max"):
            raise Undefined(f"{node.function} of nothing")
        totals: dict[str, Callable[[list[int]], int]] = {"all": all, "any": any, "min": min, "max": max}
        return totals.get(node.function, sum)(found)

    def outcome(self, node: Aggregate, scope: Scope) -> int | None:
        """The body under one of the `assignments`, or None if a guard fails."""
        guards = [self.holds(guard, scope) for guard in node.guards if self.about_map(guard)]
        if node.function in ("all", "any", "count"):
            body: int = self.holds(node.body, scope)
        else:
            body = self.number(self.value(node.body, scope))
        return body if all(guards) else None

    def assignments(self, node: Aggregate, scope: Scope, bound: int = 0) -> Iterator[Scope]:
        """Those that pass the guards which do not depend on the map."""
        if bound < len(node.binders):
            for things in self._range(binder := node.binders[bound], scope):
                yield from self.assignments(
                    node, scope | dict(zip(binder.names, things, strict=True)), bound + 1
                )
            return
        try:
            passes = all(self.holds(guard, scope) for guard in node.guards if not self.about_map(guard))
        except Missing:
            passes = False
        if passes:
            yield scope

    def _range(self, binder: Binder, scope: Scope) -> Iterable[Sequence[object]]:
        over = binder.over
        if isinstance(over, syntax.Maps):
            return zip(self._maps(over))
        if over in ("coordinates", "lengths"):
            return zip(self.source.lengths if over == "lengths" else self.source.coordinates)
        if isinstance(over, str):
            order = self.source if over == "points" else self.target
            if len(binder.names) == 1:
                return zip(order.elements)
            return (name for name in order.named if len(name) == len(binder.names))
        names: list[Name] = []
        for item in over:
            if isinstance(item, Span):
                low, high = (self.number(self.value(end, scope)) for end in (item.low, item.high))
                names += zip(range(low, high + 1))
            else:
                names.append(self._joined([item], scope))
        if len(binder.names) == 1:
            return ((name[0] if len(name) == 1 else name,) for name in dict.fromkeys(names))
        return (name for name in dict.fromkeys(names) if len(name) == len(binder.names))

    def _maps(self, node: syntax.Maps) -> list[dict[Name, int]]:
        if id(node) not in self._further:
            inner, found = Interpreter(node.poset, chain(node.target), self.parameters), []
            for xi in order_preserving(inner.source, inner.target):
                inner.xi = xi
                if not inner.xi or all(inner.holds(part, self.parameters) for part in node.constraints):
                    found.append({x.name: inner.xi[x.number].number + 1 for x in inner.source.elements})
            self._further[id(node)] = node, found
        return self._further[id(node)][1]
