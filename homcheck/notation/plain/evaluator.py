"""The plain evaluator: a second witness for grounding, which decides one map from the parsed text.

It shares the parser with grounding and nothing else: no ground term, no table, no closure of `Poset`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

from homcheck.model import Poset, Problem
from homcheck.model.errors import collecting
from homcheck.model.labels import label_text
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.constraints.binding import parse_constraints, parse_term
from homcheck.notation.constraints.names import PointNames
from homcheck.notation.constraints.syntax import Aggregate, Keyword, Reference
from homcheck.notation.plain.interpreter import Interpreter, Missing, Scope, parts
from homcheck.notation.plain.keywords import written_out
from homcheck.notation.plain.order import Element, Undefined, chain, order_preserving


class _Instance(NamedTuple):
    """A constraint under one assignment to its variables."""

    text: str
    constraint: Aggregate
    scope: Scope


class Evaluator:
    """Decides maps, each given as the number 1..m of every point's value. Grounding must accept the texts.

    >>> from homcheck.builders.named import fence
    >>> evaluator = Evaluator(fence(3), 3, ["xi(i) != i"])
    >>> evaluator.accepts([2, 3, 1]), evaluator.objection([1, 3, 1])
    (True, 'it breaks `xi(i) != i` at i = 1')
    """

    def __init__(
        self,
        poset: Poset,
        target: int | Poset,
        where: Iterable[str] = (),
        parameters: Parameters | None = None,
    ) -> None:
        self._parameters, self._covers = parameters or {}, poset.covers
        target = chain(target) if isinstance(target, int) else target
        self._numbered_upward = target.covers == chain(target.size).covers
        self._names = PointNames(poset), PointNames(target, "value")
        self._plain = Interpreter(poset, target, dict(self._parameters))
        self._values = dict(enumerate(self._plain.target.elements, 1))
        with collecting():  # grounding has given these warnings
            parsed = [(t, c) for t in where for c in parse_constraints(t, self._parameters, *self._names)]
        self._instances = [
            part for text, constraint in parsed for part in self._instances_of(text, constraint)
        ]
        # An instance that held goes on holding until a point that it read gets another value.
        self._due = set(range(len(self._instances)))
        self._readers: list[set[int]] = [set() for _ in poset.labels]
        # The constraints that have not yet had an instance whose points exist.
        self._unmatched = {id(c): text for text, c, _ in self._instances if poset.size and not c.guards}

    @classmethod
    def of(cls, problem: Problem, where: Iterable[str], parameters: Parameters | None = None) -> Self:
        """For the texts that a problem was made from. Only its two posets are looked at."""
        return cls(problem.poset, problem.target_poset, where, parameters)

    def _instances_of(self, text: str, constraint: Aggregate) -> list[_Instance]:
        if isinstance(constraint.body, Keyword) and not constraint.binders and not constraint.guards:
            constraint = written_out(constraint.body, self._plain.source, self._plain.target) or constraint
        scopes = self._plain.assignments(self._narrowed(constraint), self._plain.parameters)
        return [_Instance(text, constraint, scope) for scope in scopes]

    def _narrowed(self, constraint: Aggregate) -> Aggregate:
        """Where xi(i,j,k) occurs, only the points' own coordinates need be tried for i, j and k."""
        free = [binder for binder in constraint.binders if binder.over == "coordinates"]
        names, inside = {binder.names[0] for binder in free}, list(parts(constraint.body))
        if any(isinstance(part, Aggregate) for part in inside):
            return constraint
        for part in inside:
            if isinstance(part, Reference) and names.issuperset(part.arguments):
                taken = tuple(str(argument) for argument in part.arguments)
                if len(set(taken)) == len(taken) > 1 and len(taken) in self._plain.source.lengths:
                    others = (b for b in constraint.binders if b not in free or b.names[0] not in taken)
                    return replace(
                        constraint, binders=(replace(free[0], names=taken, over="points"), *others)
                    )
        return constraint

    def accepts(self, values: Sequence[int]) -> bool:
        return self._objection(values) is None

    def objection(self, values: Sequence[int]) -> str | None:
        """Why this is not one of the maps, or None if it is."""
        try:
            return self._objection(values)
        except Undefined as error:
            return f"the constraints have no meaning for it: {error}"

    def _objection(self, values: Sequence[int]) -> str | None:
        points = self._plain.source.elements
        if len(values) != len(points) or not all(map(self._values.__contains__, values)):
            return "it does not give each point one value of the target"
        xi, at_most = [self._values[value] for value in values], self._plain.target.at_most
        for x, y in self._covers:
            if values[x] > values[y] if self._numbered_upward else not at_most(xi[x], xi[y]):
                lower, upper, a, b = (label_text(e.label) for e in (points[x], points[y], xi[x], xi[y]))
                compared = f"{a} > {b}" if at_most(xi[y], xi[x]) else f"{a} and {b}, which are incomparable"
                return f"{lower} < {upper}, but their values are {compared}"
        if (broken := self._broken(xi)) is None:
            return None
        shown = [
            f"{name} = {label_text(thing.label if isinstance(thing, Element) else thing)}"
            for name, thing in broken.scope.items()
            if name.isidentifier() and name not in self._parameters and not isinstance(thing, dict)
        ]
        return f"it breaks `{broken.text}`{' at ' if shown else ''}{', '.join(shown)}"

    def _broken(self, xi: list[Element]) -> _Instance | None:
        """The first instance that the map breaks."""
        plain = self._plain
        for old, new, readers in zip(plain.xi, xi, self._readers, strict=False) if self._instances else ():
            if old is not new:
                self._due |= readers
                readers.clear()
        plain.xi = xi
        for number in sorted(self._due):
            instance, plain.read = self._instances[number], set()
            try:
                if plain.outcome(instance.constraint, instance.scope) == 0:
                    return instance
                self._unmatched.pop(id(instance.constraint), None)
            except Missing:
                pass
            self._due.remove(number)
            for point in plain.read:
                self._readers[point].add(number)
        if self._unmatched:
            raise Undefined(f"`{next(iter(self._unmatched.values()))}` matches no point")
        return None

    def maps(self) -> Iterator[tuple[int, ...]]:
        """All the maps, by brute force."""
        for xi in order_preserving(self._plain.source, self._plain.target):
            if self._broken(xi) is None:
                yield tuple([value.number + 1 for value in xi])

    def statistic(self, text: str) -> Callable[[Sequence[int]], int]:
        """A statistic as a function of the map. One that is a value of the target gives its number 1..m."""
        plain = Interpreter(self._names[0].poset, self._names[1].poset, self._plain.parameters)
        is_rank = text.strip().lower() == "rank" and text.strip() not in self._parameters
        with collecting():
            node = None if is_rank else parse_term(text, self._parameters, *self._names)

        def statistic(values: Sequence[int]) -> int:
            plain.xi = [plain.target.elements[value - 1] for value in values]
            if node is None:
                return sum(value.rank for value in plain.xi)
            thing = plain.value(node, plain.parameters)
            if isinstance(thing, Element) and thing.order is plain.target:
                return thing.number + 1
            return plain.number(thing)

        return statistic
