"""What each node of the explicit form is under one map, following the definitions there word for word."""

import itertools
import math
import operator
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from homcheck.notation.explicit import form
from homcheck.notation.explicit.form import WHOLE_MAP, Aggregate, Binder, Constant, Maps, Node, Operation
from homcheck.notation.explicit.sides import Side, Sides
from homcheck.notation.plain.order import PlainOrder, Undefined, name_of, order_preserving

Scope = dict[str, Any]
"""What the variables stand for."""


class Missing(Undefined):
    """A label that names no element, or no number."""


class OutOfTime(Exception):
    """The deadline has passed. The interpreter is of no further use."""


def _whole(number: Any, least: float = -math.inf) -> int:
    if number % 1 or number < least:
        raise ValueError
    return int(number)


_PLAIN: dict[str, Callable[..., Any]] = {
    "+": lambda *numbers: sum(numbers),
    "-": operator.neg,
    "*": lambda *numbers: math.prod(numbers),
    "/": lambda a, b: _whole(Fraction(a) / b),
    "ratio": lambda a, b: Fraction(a) / b,
    "//": operator.floordiv,
    "mod": operator.mod,
    "^": lambda base, exponent: base ** _whole(exponent, 0),
    "min": lambda *numbers: min(numbers),
    "max": lambda *numbers: max(numbers),
    "abs": abs,
    "binomial": lambda n, k: math.comb(_whole(n), _whole(k)) if 0 <= k <= _whole(n, 0) else 0 * _whole(n, 0),
    "factorial": lambda n: math.factorial(_whole(n)),
    "between": lambda label, low, high: (
        not isinstance(label, str | tuple) and label % 1 == 0 and low <= label <= high
    ),
    "apply": lambda further, point: further[point - 1],
    "=": operator.eq,
    "!=": operator.ne,
    "and": lambda *truths: all(truths),
    "chain": lambda *truths: all(truths),
    "or": lambda *truths: any(truths),
    "not": operator.not_,
    "implies": lambda premise, conclusion: conclusion or not premise,
    "iff": operator.eq,
}
_TOTALS: dict[str, Callable[[list[Any]], Any]] = {"all": all, "any": any, "min": min, "max": max}


class Interpreter:
    """Set `xi`, the value of each point, and ask for a `value`. `read` gathers the points that were used."""

    def __init__(self, sides: Sides) -> None:
        self.sides, self.deadline = sides, math.inf
        self.xi: Sequence[int] = ()
        self.read: set[int] = set()
        self.order = cache(lambda side: PlainOrder(side.poset))
        self._elements = cache(lambda side: {name: element for element, name in enumerate(side.names, 1)})
        self._rows = cache(lambda sides: list(itertools.product(*(range(1, x.size + 1) for x in sides))))
        self._products = cache(lambda sides: {row: x for x, row in enumerate(self._rows(sides), 1)})
        self._further = cache(self._maps)

    def value(self, node: Node, scope: Scope) -> Any:
        if isinstance(node, Constant):
            return node.value
        if isinstance(node, form.Variable):
            return scope[node.name]
        if isinstance(node, Aggregate):
            outcomes = (self.outcome(node, inner) for inner in self.assignments(node, scope))
            found = [outcome for outcome in outcomes if outcome is not None]
            if not found and node.total in ("min", "max"):
                raise Undefined(f"{node.total} of nothing")
            return _TOTALS.get(node.total, sum)(found)
        if node.function == "exists":
            try:
                return bool(self.value(node.parts[0], scope))
            except Missing:
                return False
        things = [self.value(argument, scope) for argument in node.parts]
        if node.function == "xi":
            self.read.add(things[0] - 1)
            return self.xi[things[0] - 1]
        if node.function not in _PLAIN:
            return (
                self._is_met(node.function) if node.function in WHOLE_MAP else self._operation(node, things)
            )
        try:
            return _PLAIN[node.function](*things)
        except (ArithmeticError, ValueError):
            raise Undefined(f"{node.function} of {things}") from None

    def _operation(self, node: Operation, things: list[Any]) -> Any:
        """One that needs to know the sorts."""
        function, sorts = node.function, [argument.sort for argument in node.parts]
        if function in ("element", "tuple", "coordinate"):
            pairs = zip(sorts, things, strict=True)
            names = [sort.names[x - 1] if isinstance(sort, Side) else name_of(x) for sort, x in pairs]
            if function == "coordinate" and things[1] not in range(1, len(names[0]) + 1):
                raise Undefined(f"{names[0]} has no coordinate {things[1]}")
            name = names[0][int(things[1]) - 1 :][:1] if function == "coordinate" else sum(names, ())
            if function == "element":
                return self._element(node.sort, name, [*map(type, things)] == [str])
            return name[0] if len(name) == 1 else name
        own, thing = sorts[0], things[0]
        if function == "number":
            if isinstance(thing, str | tuple) and isinstance(own := sorts[-1], Side):
                thing = self._element(own, name_of(thing), isinstance(thing, str))
            number = own.numbers[thing - 1] if isinstance(own, Side) else thing
            if number is None or isinstance(number, str | tuple):
                raise Missing(f"{thing} gives no number")
            return number + 0
        if function == "product":
            return self._products(tuple(sorts))[tuple(things)]
        if function == "factor" and isinstance(own, Side):
            return self._rows(own.factors)[thing - 1][things[1] - 1]
        if function in ("join", "meet"):
            return self.order(own).bound(function, things)
        if function == "rank":
            return self.order(own).rank(thing)
        if function == "covers":
            return things[1] in self.order(own).lower[thing]
        low, high = things if "<" in function else things[::-1]
        at_most = self.order(own).at_most(low, high) if isinstance(own, Side) else low <= high
        return at_most and ("=" in function or low != high)

    def _element(self, side: Any, name: tuple[Any, ...], may_be_alias: bool) -> Any:
        if not (element := self._elements(side).get(name) or (may_be_alias and side.find(*name))):
            raise Missing(f"{name} names nothing")
        return element

    def _is_met(self, keyword: str) -> bool:
        points, values, xi = self.sides.points, self.sides.values, self.xi
        self.read.update(range(len(xi)))
        if keyword in ("surjective", "injective"):
            return len(set(xi)) == (values if keyword == "surjective" else points).size
        if keyword == "strict":
            at_most = self.order(values).at_most
            return all(xi[x] != xi[y] and at_most(xi[x], xi[y]) for x, y in points.poset.covers)
        classes = [tuple(sorted(map(repr, name))) for name in points.names]
        return len(set(zip(classes, xi, strict=True))) == len(set(classes))

    # Variables.

    def outcome(self, node: Aggregate, scope: Scope) -> Any:
        """The body under one of the `assignments`, or None if a guard on the map fails."""
        if time.monotonic() > self.deadline:
            raise OutOfTime
        guards = [self.value(guard, scope) for guard in node.conditions if guard.varies]
        body = self.value(node.body, scope)
        return body if all(guards) else None

    def assignments(self, node: Aggregate, scope: Scope) -> Iterator[Scope]:
        """Those that pass the guards which do not depend on the map."""
        return self._extended(scope, node.binders, [guard for guard in node.conditions if not guard.varies])

    def _extended(self, scope: Scope, binders: Sequence[Binder], guards: list[Node]) -> Iterator[Scope]:
        unknown, later = {name for binder in binders for name in binder.names}, []
        for guard in guards:
            try:
                if not unknown.isdisjoint(guard.free):
                    later.append(guard)
                elif not self.value(guard, scope):
                    return
            except Undefined:
                later.append(guard)
        if not binders:
            if all(self.value(guard, scope) for guard in later):  # which raises again
                yield scope
            return
        if time.monotonic() > self.deadline:
            raise OutOfTime
        for things in self._range(binders[0], scope):
            inner = scope | dict(zip(binders[0].names, things, strict=True))
            yield from self._extended(inner, binders[1:], later)

    def _range(self, binder: Binder, scope: Scope) -> Iterable[Sequence[object]]:
        over, width = binder.over, len(binder.names)
        if isinstance(over, Maps):
            return zip(self._further(over))
        if isinstance(over, Side) and width == 1:
            return zip(range(1, over.size + 1))
        if binder.factors:
            rows = (zip(binder.factors, row, strict=True) for row in self._rows(binder.factors))
            return ([x if side.is_wide else side.labels[x - 1] for side, x in row] for row in rows)
        names = list(over.names) if isinstance(over, Side) else []
        for item in binder.listed:
            if item.function == "..":
                low, high = (int(self.value(end, scope)) for end in item.parts)
                names += zip(range(low, high + 1))
            else:
                names.append(name_of(self.value(item, scope)))
        if width == 1:
            return ((name[0] if len(name) == 1 else name,) for name in dict.fromkeys(names))
        return (name for name in dict.fromkeys(names) if len(name) == width)

    def _maps(self, maps: Maps) -> list[tuple[int, ...]]:
        inner, found = Interpreter(maps.sides), []
        inner.deadline = self.deadline
        for xi in order_preserving(inner.order(maps.sides.points), inner.order(maps.sides.values)):
            inner.xi = xi
            if all(inner.value(constraint, {}) for constraint in maps.constraints):
                found.append(xi)
        return found
