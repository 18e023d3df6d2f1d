"""The values that variables take, and an estimate of the work that they make."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from homcheck.model import InputError
from homcheck.model.labels import Label
from homcheck.model.limits import Limit
from homcheck.notation.arithmetic import OPERATIONS, Parameters
from homcheck.notation.constraints.names import Name, quoted
from homcheck.notation.constraints.syntax import (
    Aggregate,
    Binder,
    Call,
    Constant,
    Keyword,
    Maps,
    Node,
    Reference,
    Span,
    children,
    walk,
)
from homcheck.notation.grounding import keywords
from homcheck.notation.grounding.elements import Element, Sides
from homcheck.notation.grounding.references import Missing, Scope

GROUND_TERMS = Limit(5_000_000, "terms in the ground constraints", "Use fewer variables or a smaller poset.")


class Variables:
    """An estimate takes `scopes`: samples of what the outer variables stand for, the first and the last."""

    def __init__(
        self,
        sides: Sides,
        label: Callable[[Node, Scope], Label],
        maps_of: Callable[[Maps], Sequence[dict[Name, int]]],
    ) -> None:
        """`label` gives what a member of a range stands for."""
        self.sides, self._label, self.maps_of = sides, label, maps_of
        self.points, self.values = sides.points, sides.values
        self._assignments = 0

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
                f"That begins with {quoted(found[0])}.",
            )
        return fitting

    def _members(self, item: Node | Span, scope: Scope) -> Sequence[Label]:
        if not isinstance(item, Span):
            return [self._label(item, scope)]
        low, high = (self._label(end, scope) for end in (item.low, item.high))
        if not (isinstance(low, int) and isinstance(high, int)):
            raise InputError(
                f"the range from {quoted(low)} to {quoted(high)} is not one of numbers",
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

    def of_constraint(
        self, tree: Aggregate, parameters: Parameters
    ) -> tuple[int, list[Scope], Iterator[Scope]]:
        """How many assignments there are, the first and the last, and all of them.

        Some under which a mentioned point does not exist are left out; if that is all of them, it is Missing.
        """
        points, start = self.points, dict(parameters)
        variables = [binder.names[0] for binder in tree.binders if binder.over == "coordinates"]
        anchored, bound = self._anchored(tree.body, variables, parameters)
        if points.poset.size and not (bound and (points.coordinates or not variables)):
            raise Missing
        rest = [binder for binder in tree.binders if binder.names[0] not in anchored]
        scopes: list[Scope] = [start | dict(zip(anchored, x, strict=True)) for x in bound[:1] + bound[-1:]]
        count, scopes = self.size(rest, scopes or [start])

        def assignments() -> Iterator[Scope]:
            scope: Scope = dict(start)
            for chosen in bound:
                scope.update(zip(anchored, chosen, strict=True))
                yield from self.assignments(rest, scope)

        return count * len(bound), scopes, assignments()

    def _anchored(
        self, body: Node, variables: list[str], parameters: Parameters
    ) -> tuple[list[str], list[Name]]:
        """The variables that are bare arguments of one reference, and what they are at the existing points.

        So xi(i,j,k) costs one assignment for each point, and not one for each triple of coordinates.
        """
        known = {*variables, *parameters}
        anchors = [ref for ref in _outer_references(body) if _has_plain_coordinates(ref, known)]
        anchor = max(anchors, key=lambda ref: len(set(ref.arguments) & set(variables)), default=Reference(()))
        if not (anchored := [name for name in variables if name in anchor.arguments]):
            return [], [()]
        places = [anchor.arguments.index(name) for name in anchored]
        fitting = (
            x for x in self.points.numbers if x and (anchor.repeated or len(x) == len(anchor.arguments))
        )
        return anchored, [*dict.fromkeys(tuple(name[place] for place in places) for name in fitting)]


def _bind(scope: Scope, names: tuple[str, ...], choice: Any) -> None:
    if len(names) == 1:
        scope[names[0]] = choice
    else:
        scope.update(zip(names, choice, strict=True))


def _outer_references(node: Node) -> Iterator[Reference]:
    """Those outside any aggregate, whose points must exist."""
    if isinstance(node, Reference):
        yield node
    for child in () if isinstance(node, Aggregate) else children(node):
        yield from _outer_references(child)


def _has_plain_coordinates(reference: Reference, names: set[str]) -> bool:
    """Whether each argument is one coordinate, which only these names decide."""
    return all(
        isinstance(node, int)
        or (isinstance(node, str) and node in names)
        or (isinstance(node, Constant) and not isinstance(node.label, tuple))
        or (isinstance(node, Call) and node.function in OPERATIONS)
        for argument in reference.arguments
        for node in walk(argument)
    )
