"""The plain evaluator: a second witness for grounding, which decides one map from the explicit form.

It uses no ground term, no table and no closure of `Poset`.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from homcheck.model.labels import label_text
from homcheck.notation.explicit.form import Aggregate, Maps, Node
from homcheck.notation.explicit.sides import Side, Sides
from homcheck.notation.plain.interpreter import Interpreter, Scope
from homcheck.notation.plain.order import Undefined, order_preserving

_Instance = tuple[str, Aggregate, Scope]
"""A constraint, with its text, under one assignment to its variables."""


class Evaluator:
    """Decides maps, each given as the number 1..m of every point's value. Constraints come with texts."""

    def __init__(self, sides: Sides, constraints: Iterable[tuple[str, Aggregate]]) -> None:
        self._sides, self.interpreter = sides, Interpreter(sides)
        self._unseen = (x for text, form in constraints for x in self._instances_of(text, form, {}))
        self._instances: list[_Instance] = []
        # An instance that held goes on holding until a point that it read gets another value.
        self._due: set[int] = set()
        self._readers: list[set[int]] = [set() for _ in sides.points.names]

    def _instances_of(self, text: str, node: Aggregate, outer: Scope) -> Iterator[_Instance]:
        body, is_guarded = node.body, any(guard.varies for guard in node.guards)
        for scope in self.interpreter.assignments(node, outer):
            if isinstance(body, Aggregate) and body.total == "all" and not is_guarded:
                yield from self._instances_of(text, body, scope)
            else:
                yield text, node, scope

    def accepts(self, values: Sequence[int]) -> bool:
        return self._objection(values) is None

    def objection(self, values: Sequence[int]) -> str | None:
        """Why this is not one of the maps, or None if it is."""
        try:
            return self._objection(values)
        except Undefined as error:
            return f"the constraints have no meaning for it: {error}"

    def _objection(self, xi: Sequence[int]) -> str | None:
        points, values = self._sides.points, self._sides.values
        target = self.interpreter.order(values)
        if len(xi) != points.size or not all(map(target.elements.__contains__, xi)):
            return "it does not give each point one value of the target"
        for x, y in points.poset.covers:
            if not target.at_most(xi[x], xi[y]):
                a, b = _text(xi[x], values), _text(xi[y], values)
                is_lower = target.at_most(xi[y], xi[x])
                compared = f"{a} > {b}" if is_lower else f"{a} and {b}, which are incomparable"
                return f"{_text(x + 1, points)} < {_text(y + 1, points)}, but their values are {compared}"
        if (broken := self._broken(tuple(xi))) is None:
            return None
        text, constraint, scope = broken
        variables = (x for binder in constraint.binders for x in binder.variables)
        shown = [
            f"{x.name} = {_text(scope[x.name], x.sort)}" for x in variables if not isinstance(x.sort, Maps)
        ]
        return f"it breaks `{text}`{' at ' if shown else ''}{', '.join(shown)}"

    def _broken(self, xi: tuple[int, ...]) -> _Instance | None:
        """The first instance that the map breaks."""
        plain = self.interpreter
        for old, new, readers in zip(plain.xi, xi, self._readers, strict=False):
            if old != new:
                self._due |= readers
                readers.clear()
        plain.xi = xi
        for number in self._to_check():
            _, constraint, scope = instance = self._instances[number]
            plain.read = set()
            if plain.outcome(constraint, scope) not in (None, True):
                return instance
            self._due.remove(number)
            for point in plain.read:
                self._readers[point].add(number)
        return None

    def _to_check(self) -> Iterator[int]:
        yield from sorted(self._due)
        for instance in self._unseen:
            self._due.add(len(self._instances))
            self._instances.append(instance)
            yield len(self._instances) - 1

    def statistic(self, term: Node, xi: Sequence[int]) -> int:
        """A value of the target gives its number 1..m."""
        plain = Interpreter(self._sides)
        plain.xi = xi
        return int(plain.value(term, {}))

    def maps(self) -> Iterator[tuple[int, ...]]:
        """All the maps, by brute force."""
        orders = map(self.interpreter.order, (self._sides.points, self._sides.values))
        return (xi for xi in order_preserving(*orders) if self._broken(xi) is None)


def _text(thing: Any, sort: object) -> str:
    return label_text(sort.poset.labels[thing - 1] if isinstance(sort, Side) else thing)
