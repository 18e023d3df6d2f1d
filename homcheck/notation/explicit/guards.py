"""The guards that a text leaves unsaid: an assignment is left out if a point that it mentions does not exist.

An inner aggregate that loses all its assignments in this way counts as such a point itself. A whole
constraint that does so matches no point, which is an error.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from homcheck.model import InputError
from homcheck.notation.explicit import form
from homcheck.notation.explicit.evaluation import Absent, Scope, assignments, choices_of, compiled
from homcheck.notation.explicit.form import LABEL, TRUTH, Aggregate, Binder, Node, Operation, rewritten
from homcheck.notation.explicit.ranges import listing, outer_points
from homcheck.notation.explicit.sides import Side, quoted


class Context(NamedTuple):
    """The variables round a node, and the guards that do not depend on the map."""

    binders: tuple[Binder, ...] = ()
    guards: tuple[Node, ...] = ()

    def inside(self, node: Aggregate, implied: bool = True) -> "Context":
        fixed = [guard for guard in (*node.guards, *node.implied * implied) if not guard.varies]
        return Context((*self.binders, *node.binders), (*self.guards, *form.conjuncts(*fixed)))

    def where(self, *guards: Node) -> Iterator[Scope]:
        return assignments(self.binders, [*self.guards, *guards])({})

    def is_empty(self, *guards: Node) -> bool:
        return next(self.where(*guards), None) is None

    def about(self, node: Node) -> "Context":
        """Without the variables that the node does not depend on. That can only add assignments."""
        needed, binders = set(node.free), list[Binder]()
        for binder in reversed(self.binders):
            if needed.intersection(binder.names):
                binders.insert(0, binder)
                needed.update(binder.names, *(item.free for item in binder.listed))
        return Context(tuple(binders), tuple(guard for guard in self.guards if guard.free <= needed))


def negation(node: Node) -> Node:
    return Operation("not", (node,), TRUTH)


def with_guards(node: Aggregate, outer: Context) -> Aggregate:
    """With those implied guards that can fail."""
    context = outer.inside(node)

    def inner(part: Node) -> Node | None:
        return with_guards(part, context) if isinstance(part, Aggregate) and part.varies else None

    body, *guards = (rewritten(part, inner) for part in (node.body, *node.guards))
    implied: list[Node] = []
    for guard in dict.fromkeys(needs(body, *guards)):
        try:
            if Context(context.binders, (*context.guards, *implied)).about(guard).is_empty(negation(guard)):
                continue
        except InputError:  # which grounding meets again, if it matters
            pass
        implied.append(guard)
    return replace(node, body=body, guards=tuple(guards), implied=tuple(implied))


def unmatched(constraint: Aggregate) -> str | None:
    """If the constraint matches no point: a sentence that names one which does not exist, or else ""."""
    context, implied = Context().inside(constraint, implied=False), constraint.implied
    if not implied or not context.is_empty(*implied) or (scope := next(context.where(), None)) is None:
        return None
    # Written guards may be what leaves nothing, if the variables that have no range take only real points.
    points = ((guard, guard.parts[0].parts) for guard in implied if guard.function == "exists")
    anchors = [guard for guard, parts in points if guard.free and not any(part.parts for part in parts)]
    is_loose = any(binder.written != "range" for binder in constraint.binders)
    if is_loose and context.is_empty(*anchors) and not Context(context.binders).is_empty(*anchors):
        return None
    try:
        for point in outer_points(constraint.body, *constraint.guards):
            if not point.varies:
                compiled(point)(scope)
    except Absent as absent:
        return "" if absent.label is None else f"There is no point {quoted(absent.label)}. "
    return ""


def needs(*nodes: Node) -> Iterator[Node]:
    """The conditions under which all points of the nodes exist. Inner aggregates must have their guards."""
    for node in nodes:
        if not isinstance(node, Aggregate):
            yield from needs(*node.parts)
            if node.function == "xi" and node.parts[0].function in ("element", "product"):
                yield _exists(node.parts[0])
        elif node.implied:
            fixed = tuple(guard for guard in node.guards if not guard.varies)
            some = Aggregate("any", form.conjunction(node.implied), node.binders, fixed)
            is_open = fixed or any(item.free for binder in node.binders for item in binder.listed)
            may_be_empty = is_open or not all(choices_of(binder)({}) for binder in node.binders)
            yield Operation("or", (some, replace(some, total="all")), TRUTH) if may_be_empty else some


def _exists(point: Node) -> Node:
    """A point that depends on the map must exist for all maps or for none, so this asks for some map."""
    binders: list[Binder] = []

    def anything(part: Node) -> Node | None:
        if not part.varies or part.function in ("element", "product"):
            return None if part.varies else part
        side = part.sort if isinstance(part.sort, Side) else None
        variable = form.Variable(f"_{len(binders) + 1}", side or LABEL)
        binders.append(Binder((variable,), side or listing(getattr(point.sort, "coordinates", ()))))
        return variable

    guard = Operation("exists", (rewritten(point, anything),), TRUTH)
    return Aggregate("any", guard, tuple(binders)) if binders else guard
