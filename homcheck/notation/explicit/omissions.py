"""Warnings about the assignments that implied guards leave out, where a reader might have kept them."""

import itertools
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from homcheck.model import InputError
from homcheck.model.labels import coordinates
from homcheck.notation.explicit import form
from homcheck.notation.explicit.evaluation import TESTS, Scope, compiled
from homcheck.notation.explicit.form import TRUTH, Aggregate, Constant, Node, Operation, conjunction, walk
from homcheck.notation.explicit.guards import Context, needs, negation
from homcheck.notation.explicit.printing import Printer
from homcheck.notation.explicit.sides import EXTREMES, Side, Sides, quoted
from homcheck.notation.explicit.suspects import Doubts

_MOST_TRIED = 2_000  # assignments that are left out, for each aggregate
_text = Printer().text
Exists = Callable[[Node], bool]
"""Whether all points of a node exist, under some one assignment."""


def omissions(node: Node, sides: Sides, outer: Context) -> Doubts:
    """A value that could name no point at all is an error."""
    if isinstance(node, Aggregate) and node.implied:
        context = outer.inside(node, implied=False)
        doubts = [*_strangers(node, sides, context)]
        with suppress(InputError):  # a term may have no value under an assignment that is left out
            yield from itertools.islice(doubts or _remainders(node, context), 1)
    for part in filter(lambda part: part.varies, node.parts):
        yield from omissions(part, sides, outer.inside(node) if isinstance(node, Aggregate) else outer)


def _strangers(node: Aggregate, sides: Sides, context: Context) -> Doubts:
    """A value, or a member of a stated range, that is no coordinate of any point."""
    listed, known = form.listed_variables(context.binders), form.bound_names(context.binders)
    fix = f"The points are {sides.points.examples()}."
    for guard, element in [(g, x) for g in node.implied for x in walk(g) if x.function == "element"]:
        side = element.sort
        assert isinstance(side, Side)
        for part in (x for x in element.parts if (x in listed or x.sort is sides.values) and x.free <= known):
            term = Operation("tuple", (part,), form.LABEL)
            for label in dict.fromkeys(map(compiled(term), Context(context.about(part).binders).where())):
                name = coordinates(label)
                is_whole = len(element.parts) == 1 and (len(name) > 1 or side is not sides.points)
                fits = name in side.named if is_whole else side.coordinates.issuperset(name)
                is_it = Operation("=", (term, Constant(label, form.LABEL)), TRUTH)
                if fits or context.is_empty(is_it, negation(guard)):
                    continue
                if part.sort is sides.values:
                    cause = f"xi is applied to a value, and {quoted(label)} is no point or coordinate"
                    raise InputError(cause, f"Choose a target whose values all are. {fix}")
                for word in {x for x in name if isinstance(x, str) and x.lower() in EXTREMES} - side.words:
                    raise InputError(f"{quoted(word)} is no label, so it is no coordinate", "List labels.")
                kind = "point" if len(name) > 1 else "coordinate"
                yield f"{_text(part)} = {quoted(label)[1:-1]} is in the stated range, but is no {kind}", fix


def _remainders(node: Aggregate, context: Context) -> Doubts:
    """An assignment that is left out although something is left of the body."""
    body, own = node.formula, form.bound_names(node.binders)
    body = body.parts[0] if body.function == "number" else body
    # As in sum(xi(i+k) for k in 0..2), where a window at the edge may count in part or not at all.
    is_window = any(x.free & own and x.free - own for x in walk(*node.implied) if x.function == "+")
    if not is_window and body.function in TESTS and all(part.function != "+" for part in body.parts):
        return
    sides = form.conjuncts(node.body, joined=["and"]) if node.total == "all" else []
    variables = [x for binder in context.binders for x in binder.variables if x.name in body.free]
    test = cache(lambda part: compiled(conjunction([*needs(part)])))
    for scope in itertools.islice(context.where(negation(conjunction(node.implied))), _MOST_TRIED):

        def exists(part: Node, scope: Scope = scope) -> bool:
            return part.free <= scope.keys() and bool(test(part)(scope))

        shown = (x for x in variables if not isinstance(x.sort, form.Maps))
        at = ", ".join(f"{x.name} = {_text(Constant(scope[x.name], x.sort))[:20]}" for x in shown)
        truth = _truth(body, scope, exists)
        if len(sides) > 1 and any(side.varies and exists(side) for side in sides):
            fix = "Write a semicolon for `and` to apply each side wherever it can be, or add a guard."
            yield f"a point does not exist for {at}, and the other side of `and` is left out too", fix
        elif is_window or truth is None or (truth and node.total != "all"):
            yield (
                f"a point does not exist for {at}, and all of that is left out although the rest could count",
                f"Add `if {_text(conjunction(node.implied))}` for that. To leave out one term only, give it"
                " a guard of its own, as in any(xi(k) = 1 for k in {i + 1} if k in points).",
            )


def _truth(node: Node, scope: Scope, exists: Exists) -> bool | None:
    """What it comes to if a comparison with a missing point is false. None means that the map decides."""
    if node.sort != TRUTH:  # the term of a sum
        return None if _loses_addend(node, exists) else False
    if not node.varies:
        return bool(compiled(node)(scope))
    if not isinstance(node, Operation) or node.function not in ("and", "or", "not", "implies", "iff"):
        return None if exists(node) or _could_be_zero(node, exists) else False
    truths = [_truth(part, scope, exists) for part in node.parts]
    truths = list(dict.fromkeys(truths)) if node.function in ("and", "or") else truths
    rows = itertools.product(*([False, True] if truth is None else [truth] for truth in truths))
    outcomes = {compiled(replace(node, parts=tuple(Constant(x, TRUTH) for x in row)))({}) for row in rows}
    return outcomes.pop() if len(outcomes) == 1 else None


def _could_be_zero(comparison: Node, exists: Exists) -> bool:
    """Whether a missing term might be meant as 0. Not so among differences, or beside one other value."""
    inside = [part for part in walk(*comparison.parts) if part.varies]
    present = {part for part in inside if part.function == "xi" and exists(part)}
    is_sum = any(part.sort == TRUTH for part in inside) or (len(present) > 1 and _growth(comparison) != 0)
    return is_sum and any(_loses_addend(part, exists) for part in inside)


def _loses_addend(node: Node, exists: Exists) -> bool:
    return node.function == "+" and len({exists(part) for part in node.parts if part.varies}) == 2


def _growth(node: Node) -> Any:
    """How much a term, or the difference of a comparison's sides, grows if every value grows by 1."""
    if not node.varies or node.function == "xi":
        return int(node.varies)
    first, *others = map(_growth, node.parts)
    if node.function == "*" and isinstance(factor := node.parts[0], Constant):
        return factor.value * sum(others)
    sign = -1 if node.function in TESTS else 1
    return -first if node.function == "-" else first + sign * sum(others)
