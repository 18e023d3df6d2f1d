"""Explicit forms become a `Problem`: a domain or a pair for one or two points, and a formula for more."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from homcheck.model import Pair, Problem, limits
from homcheck.model.limits import Limit
from homcheck.model.masks import interval
from homcheck.model.terms import Term, points_of
from homcheck.notation.arithmetic import OPERATIONS
from homcheck.notation.constraints.syntax import COMPARISONS
from homcheck.notation.explicit.evaluation import Scope, assignments, compiled
from homcheck.notation.explicit.form import WHOLE_MAP, Aggregate, Node, conjuncts, walk
from homcheck.notation.explicit.sides import Sides
from homcheck.notation.grounding.folding import operands, shape
from homcheck.notation.grounding.instances import Instances, compared_points, with_slots
from homcheck.notation.grounding.tables import Masks, Tables

GROUND_TERMS = Limit(5_000_000, "terms in the ground constraints", "Use fewer variables or a smaller poset.")


def is_bare(node: Node) -> bool:
    """Whether it is the value at a point that does not depend on the map."""
    return node.function == "xi" and not node.parts[0].varies


def flattened(constraint: Aggregate) -> Iterator[Aggregate]:
    """The sides of each `and`, with each inner `all` brought out."""
    for part in conjuncts(constraint.body):
        if isinstance(part, Aggregate) and part.total == "all":
            binders, guards = constraint.binders + part.binders, (*constraint.conditions, *part.conditions)
            yield from flattened(Aggregate("all", part.body, binders, guards))
        else:
            yield replace(constraint, body=part)


class Grounder:
    def __init__(self, sides: Sides) -> None:
        self._sides, self._instances = sides, Instances(sides)
        self._tables = Tables(sides.values, self._instances.folder)
        self._domains = [interval(1, sides.values.size)] * sides.points.size
        self._pairs: dict[tuple[int, int, int], Pair] = {}  # by their points and the id of their shared rows
        self._formulas: dict[Hashable, Term] = {}
        self._surjective = False
        self._ground = self._terms = 0
        self.emptied: list[int] = []
        """The points to which a single condition has left no value."""

    def problem(self) -> Problem:
        values, target = self._sides.values, self._sides.values.poset
        is_standard = values.is_chain and list(target.labels) == [*range(1, target.size + 1)]
        return Problem(
            self._sides.points.poset,
            target.size,
            tuple(self._domains),
            tuple(self._pairs.values()),
            self._surjective,
            tuple(self._formulas.values()),
            order=None if values.is_chain else target,
            names=() if is_standard else tuple(target.labels),
            captions=target.captions,
        )

    def statistic(self, term: Node) -> Any:
        self._counter(Aggregate("all", term))({})
        return self._instances.rule(term)({})

    def add(self, constraint: Aggregate) -> None:
        for part in flattened(constraint):
            body, each = part.formula, partial(assignments, part.binders, part.conditions)
            inside = [node for node in walk(body) if node.varies]
            values = list(dict.fromkeys(filter(is_bare, inside)))
            is_direct = all(is_bare(x) or x.function not in ("xi", "aggregate", *WHOLE_MAP) for x in inside)
            if body.function in WHOLE_MAP:
                if next(each()({}), None) is not None:
                    self._add_keyword(body.function)
            elif is_direct and len(values) in (1, 2):
                self._charge(sum(1 for _ in islice(each()({}), limits.GROUND_CONSTRAINTS.most + 1)))
                self._add_direct(body, values, each()({}))
            else:
                self._counter(part)({})
                for formula in map(self._instances.rule(body), each()({})):
                    self._add_formula(formula)

    # Work is counted, and refused, before it is done.

    def _charge(self, ground_constraints: int) -> None:
        self._ground += ground_constraints
        limits.GROUND_CONSTRAINTS.check(self._ground)

    def _counter(self, node: Aggregate) -> Callable[[Scope], None]:
        """The function that counts the terms which the aggregate is ground to."""
        points, size, inner, waiting = self._sides.points.poset, 0, [], [node.formula]
        pairs = {"surjective": self._sides.values.size * points.size, "injective": points.size**2 // 2}
        pairs |= {"strict": len(points.covers), "symmetric": points.size}
        while waiting:
            part = waiting.pop()
            size += (part.function != "number") + 3 * pairs.get(part.function, 0)
            if isinstance(part, Aggregate) and part.varies:
                inner.append(self._counter(part))
            elif part.varies:
                waiting += part.parts
        each = assignments(node.binders, node.conditions)

        def count(scope: Scope) -> None:
            for assignment in each(scope):
                self._terms += size
                GROUND_TERMS.check(self._terms)
                for counter in inner:
                    counter(assignment)

        return count

    # The three kinds of condition.

    def _add_keyword(self, name: str) -> None:
        self._surjective |= name == "surjective"
        for symbol, pairs in compared_points(name, self._sides.points) if name != "surjective" else ():
            self._charge(len(pairs))
            for pair in pairs:
                self._add_masks(pair, self._tables.relation(symbol))

    def _add_direct(self, body: Node, values: list[Node], scopes: Iterator[Scope]) -> None:
        """For a condition on one or two values. One table serves all points at which the rest is the same."""
        template, slots = with_slots(body, lambda part: part.varies and not is_bare(part))
        others = {str(place): compiled(slot) for place, slot in enumerate(slots) if not slot.varies}
        points = [compiled(value.parts[0]) for value in values]
        # Tables for the steps of a calculation can be far larger than the table of the whole.
        steps = (x for x in walk(body) if x.varies and x.function in OPERATIONS.keys() - {"+", "-"})
        is_linear = all(x.function == "*" and sum(part.varies for part in x.parts) == 1 for x in steps)
        formula, predicate = self._instances.rule(body), compiled(template)
        first, last = str(slots.index(values[0])), str(slots.index(values[-1]))
        known: dict[Hashable, Masks] = {}

        def holds(given: Scope, *numbers: int) -> object:
            given[first], given[last] = numbers[0], numbers[-1]
            return predicate(given)

        for scope in scopes:
            at = [*{point(scope) - 1: None for point in points}]
            if (key := (len(at), *[other(scope) for other in others.values()])) not in known:
                if len(at) == 2 and body.function in COMPARISONS and body.parts == tuple(values):
                    known[key] = self._tables.relation(body.function)
                elif is_linear:
                    known[key] = self._tables.of_formula(formula(scope), at)
                else:
                    given = dict(zip(others, key[1:], strict=True))
                    known[key] = self._tables.of_predicate(partial(holds, given), len(at))
            self.emptied += at[:1] if known[key] == 0 else ()
            self._add_masks(at, known[key])

    def _add_formula(self, whole: Term) -> None:
        for formula in operands("and", whole):
            if formula == 0 and self._domains:  # an empty domain keeps the problem basic
                self._domains[0] = 0
            elif formula == 0 or len(points := sorted(points_of(formula))) > 2:
                self._formulas.setdefault(shape(formula), formula)
            elif points:
                self._add_masks(points, self._tables.of_formula(formula, points))

    def _add_masks(self, points: Sequence[int], masks: Masks) -> None:
        if isinstance(masks, int):
            self._domains[points[0]] &= masks
        elif masks:
            first, second = points
            symmetric = map(self._tables.relation, ("=", "!="))
            if (second, first, id(masks)) not in self._pairs or masks not in symmetric:
                self._pairs.setdefault((first, second, id(masks)), Pair(first, second, masks))
