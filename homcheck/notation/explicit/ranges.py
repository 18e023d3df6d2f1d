"""The variables of a `for`: their sorts and their ranges. One without a range gets it from its use."""

import itertools
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import Any

from homcheck.model import InputError
from homcheck.notation.constraints.syntax import PosetName, Syntax, calls, is_call, parts
from homcheck.notation.explicit import form
from homcheck.notation.explicit.form import LABEL, NUMBER, Aggregate, Binder, Constant, Node, Variable
from homcheck.notation.explicit.sides import Side, Sides
from homcheck.notation.explicit.terms import label_of, lengths


def named_poset(name: PosetName, sides: Sides) -> Side:
    side = sides.points if name.word == "points" else sides.values
    for place in name.places:
        if not 1 <= place <= len(side.factors):
            raise InputError(f"the {side.place} has no factor {place}", "Those of a product count from 1.")
        side = side.factors[place - 1]
    return side


def _variable(name: str, labels: Iterable[Any], home: Side | None) -> Variable:
    """One that runs through these labels, where None is a label that is not known yet."""
    is_number = all(label is not None and not isinstance(label, str | tuple) for label in labels)
    return Variable(name, NUMBER if is_number else LABEL, home)


def listing(labels: Collection[Any]) -> tuple[Node, ...]:
    """A range with these numbers and words, in which a run of integers is one item."""
    numbers, items = sorted(label for label in labels if not isinstance(label, str)), list[Node]()
    for (_, kind), group in itertools.groupby(enumerate(numbers), lambda x: (x[1] - x[0], type(x[1]))):
        run = [Constant(number, NUMBER) for _, number in group]
        items += [form.Operation("..", (run[0], run[-1]), NUMBER)] if len(run) > 1 and kind is int else run
    return *items, *(Constant(word, LABEL) for word in sorted(x for x in labels if isinstance(x, str)))


def over_poset(names: tuple[str, ...], side: Side) -> Binder:
    """`for x in points`, or `for (i,j) in points`."""
    if len(names) == 1:
        return Binder((Variable(names[0], side),), side)
    whole, variables = side.whole_factors([[1]] * len(names)), []
    for k, (name, factor) in enumerate(itertools.zip_longest(names, side.split(len(names)))):
        labels = factor.coordinates if whole else (x[k] for x in side.names if len(x) == len(names))
        is_element = whole and factor.is_wide
        variables.append(Variable(name, factor) if is_element else _variable(name, labels, factor))
    return Binder(tuple(variables), side, whole)


def over_list(names: tuple[str, ...], items: tuple[Node, ...], homes: list[Side | None]) -> Binder:
    """`for i in {1, 3..5}`, or `for (i,j) in {(1,2), (2,1)}`."""
    labels = [0 if item.sort == NUMBER else label_of(item) for item in items]
    if len(names) > 1:
        labels = [part for label in labels for part in (label if isinstance(label, tuple) else [label])]
    return Binder(tuple(map(_variable, names, [labels] * len(names), homes)), items)


def without_range(name: str, place: Side | None, scope: Syntax, points: Side) -> Binder:
    """`for all x`. A point, if `scope` uses it as one, unless it is at the factor `place` in xi(…)."""
    uses = [call for call in calls(scope, "xi", "join", "meet", "rank") if name in call.arguments]
    is_whole = any(call.function != "xi" or len(call.arguments) == 1 for call in uses)
    side = place or points
    if side.is_wide if place else is_whole and not points.has_numbers:
        return Binder((Variable(name, side),), side, written="name")
    labels = place.coordinates if place and points.words else points.coordinates
    return Binder((_variable(name, labels, place),), listing(labels), written="name")


def place_of(
    name: str, scope: Syntax, points: Side, widths: Callable[[Syntax], list[int]], repeat: int
) -> Side | None:
    """The first factor at which the variable is an argument of xi(…), alone or in a join or a meet.

    `widths` gives the numbers of coordinates that an argument can have, and xi(i,…,i) has `repeat` arguments.
    """

    def holds(argument: Syntax) -> bool:
        return argument == name or (is_call(argument, "join", "meet") and any(map(holds, parts(argument))))

    for call in calls(scope, "xi", "xi…"):
        arguments = call.arguments * (repeat if call.function == "xi…" else 1)
        factors = points.split(len(arguments)) if len(arguments) > 1 else ()
        if any(factor.is_wide for factor in factors):
            factors = points.whole_factors(list(map(widths, arguments)))
        for factor, argument in zip(factors, arguments, strict=False):
            if holds(argument):
                return factor
    return None


def outer_points(*nodes: Node) -> list[Node]:
    """The arguments of xi outside any aggregate."""
    inside = [x for node in nodes if isinstance(node, form.Operation) for x in outer_points(*node.parts)]
    return [*inside, *(node.parts[0] for node in nodes if node.function == "xi")]


def fitted(constraint: Aggregate, points: Side) -> Aggregate | None:
    """A variable over all coordinates need take only those at its places in xi(…). None if there are none."""
    loose = {x.variables[0] for x in constraint.binders if x.written != "range" and isinstance(x.over, tuple)}
    columns: dict[Node, set[Any]] = {}
    pattern: tuple[Variable, ...] = ()
    for point in dict.fromkeys(outer_points(constraint.body, *constraint.guards)):
        known = (x.sort != LABEL or x in loose or not x.free for x in point.parts)
        is_flat = all(known) and all(lengths(part) == [1] for part in point.parts)
        if point.function == "element" and is_flat and (own := tuple(x for x in point.parts if x in loose)):
            if not (names := [name for name in points.names if len(name) == len(point.parts)]):
                return None
            size = 1
            for part, column in zip(point.parts, map(set, zip(*names, strict=True)), strict=True):
                columns.setdefault(part, set()).update(column)
                size *= len(column)
            if size > len(names) and len(set(own)) == len(point.parts):  # the points are the shorter list
                pattern = tuple(x for x in own if isinstance(x, Variable))
    binders = [Binder(pattern, points, written="nothing")] if pattern else []
    for binder in constraint.binders:
        if (variable := binder.variables[0]) not in pattern:
            is_fitted = variable in loose and variable in columns
            binders.append(binder._replace(over=listing(columns[variable])) if is_fitted else binder)
    return replace(constraint, binders=tuple(binders))
