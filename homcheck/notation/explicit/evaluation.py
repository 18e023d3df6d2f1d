"""The terms of the explicit form that do not depend on the map, and the assignments that guards leave."""

import itertools
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any, TypeAlias

from homcheck.model import InputError, bits
from homcheck.model.labels import coordinates, from_coordinates
from homcheck.model.limits import Limit
from homcheck.notation.arithmetic import OPERATIONS, exact
from homcheck.notation.explicit import form
from homcheck.notation.explicit.form import NUMBER, TRUTH, Aggregate, Binder, Constant, Maps, Node, Variable
from homcheck.notation.explicit.sides import Name, Side, quoted

ASSIGNMENTS = Limit(10_000_000, "assignments to try", "Use fewer variables, or a guard such as `y covers x`.")
Scope: TypeAlias = dict[str, Any]
"""What each variable stands for."""
Rule: TypeAlias = Callable[[Scope], Any]
TESTS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
MIRRORED = {"=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<=", "covers": "is covered by"}
_ON_PLAIN: dict[str, Callable[..., Any]] = {
    **TESTS,
    "and": lambda *truths: all(truths),
    "chain": lambda *truths: all(truths),
    "or": lambda *truths: any(truths),
    "not": operator.not_,
    "implies": operator.le,
    "iff": operator.eq,
    "apply": lambda values, point: values[point - 1],
    "between": lambda label, low, high: isinstance(label, int) and low <= label <= high,
}


class Absent(InputError):
    """A label that names no element, or no number. That is how `exists` fails."""

    label: Any = None


def compiled(node: Node) -> Rule:
    """The term as a function of its variables."""
    if isinstance(node, Constant):
        return lambda _: node.value
    if isinstance(node, Variable):
        return operator.itemgetter(node.name)
    if isinstance(node, Aggregate):
        body, each = compiled(node.body), assignments(node.binders, node.conditions)
        return lambda scope: total(node.total, map(body, each(scope)))
    parts = list(map(compiled, node.parts))
    if node.function == "exists":
        return partial(_exists, parts[0])
    function = _function(node)
    if len(parts) == 2:  # which is most of them
        first, second = parts
        return lambda scope: function(first(scope), second(scope))
    return lambda scope: function(*[part(scope) for part in parts])


def _exists(element: Rule, scope: Scope) -> bool:
    try:
        element(scope)
    except Absent:
        return False
    return True


def total(function: str, terms: Iterable[Any]) -> Any:
    if function in ("all", "any"):
        return (all if function == "all" else any)(terms)
    if not (terms := list(terms)) and function in ("min", "max"):
        raise InputError(f"the {function} is taken over nothing", "Check its range and its guard.")
    return exact(OPERATIONS.get(function, OPERATIONS["+"])(*terms))


def _function(node: Node) -> Callable[..., Any]:
    """The operation, as a function of what its arguments stand for."""
    name, sort, sorts = node.function, node.sort, [part.sort for part in node.parts]
    own = sorts[0] if sorts else None
    if name in OPERATIONS:
        return lambda *numbers, apply=OPERATIONS[name]: exact(apply(*numbers))
    if name in ("element", "tuple", "coordinate"):
        joined = _joining(sorts[:1] if name == "coordinate" else sorts)
        if isinstance(sort, Side):
            return partial(_element, sort, joined)
        if name == "coordinate":
            return lambda thing, place: _coordinate(joined(thing), place)
        return lambda *things: from_coordinates(joined(*things))
    if name == "number":
        return int if own == TRUTH else partial(_number, own, sorts[-1])
    if name == "product":
        sizes = [side.size for side in sorts if isinstance(side, Side)]
        steps = [math.prod(sizes[k + 1 :]) for k in range(len(sizes))]
        return lambda *elements: 1 + sum(map(operator.mul, steps, elements)) - sum(steps)
    if not isinstance(own, Side):
        return _ON_PLAIN[name]
    if name == "factor":
        return lambda element, place: own.parts_of(element)[place - 1]
    if name == "rank":
        return lambda element: own.poset.levels[element - 1]
    if name in ("join", "meet"):
        return partial(own.bound, name)
    return TESTS[name] if name in ("=", "!=") else lambda a, b: bool(own.related(name, a) >> b & 1)


def _joining(sorts: Sequence[object]) -> Callable[..., Name]:
    """The function that puts the labels of terms of these sorts in a row."""
    if all(sort == NUMBER for sort in sorts):
        return lambda *numbers: numbers
    tables = [sort.names if isinstance(sort, Side) else None for sort in sorts]
    return lambda *xs: sum((t[x - 1] if t else coordinates(x) for t, x in zip(tables, xs, strict=True)), ())


def _element(side: Side, joined: Callable[..., Name], *things: Any) -> int:
    name, is_word = joined(*things), [*map(type, things)] == [str]
    if element := side.named.get(name) or (is_word and side.find(*things)):
        return element
    error = Absent(*side.lacks(label := from_coordinates(name)))
    error.label = label
    raise error


def _coordinate(name: Name, place: Any) -> Any:
    if not isinstance(place, int) or not 1 <= place <= len(name):
        raise InputError(f"{quoted(name)} has no coordinate {quoted(place)}", "They count from 1.")
    return name[place - 1]


def _number(sort: object, values: object, thing: Any, _: int = 0) -> Any:
    if isinstance(sort, Side):
        if (number := sort.numbers[thing - 1]) is not None:
            return number
        cause = f"the {sort.noun} {quoted(sort.names[thing - 1])} is used as a number"
        raise Absent(cause, "Write xi(x) for its value, rank(x) for its rank, or x[1] for a coordinate.")
    if not isinstance(thing, str | tuple):
        return thing
    if isinstance(values, Side):
        return values.numbers[_element(values, coordinates, thing) - 1]
    raise Absent(f"the word {quoted(thing)} is used as a number", "State a range of numbers.")


def assignments(binders: Sequence[Binder], guards: Sequence[Node]) -> Callable[[Scope], Iterator[Scope]]:
    """The function that extends a scope in each way that the guards allow. It yields one changing dict.

    Guards that depend on the map are passed over. Each other is tried as soon as its variables have values,
    and one that compares a variable with earlier ones becomes that variable's range.
    """
    guards = [guard for guard in form.conjuncts(*guards) if not guard.varies]
    last = {name: depth for depth, binder in enumerate(binders, 1) for name in binder.names}
    due: list[list[Node]] = [[] for _ in range(len(binders) + 1)]
    for guard in guards:
        due[max((last.get(name, 0) for name in guard.free), default=0)].append(guard)
    tests = [[compiled(guard) for guard in some] for some in due]
    ranges = [_narrowed(binder, some) for binder, some in zip(binders, due[1:], strict=True)]
    names, tried = [binder.names for binder in binders], 0

    def extend(scope: Scope, depth: int, fault: InputError | None) -> Iterator[Scope]:
        nonlocal tried
        choices: Sequence[Any] = ranges[depth - 1](scope) if depth else [None]
        ASSIGNMENTS.check(tried := tried + len(choices))
        for choice in choices:
            if depth and len(names[depth - 1]) == 1:
                scope[names[depth - 1][0]] = choice
            elif depth:
                scope.update(zip(names[depth - 1], choice, strict=True))
            failure = fault
            for test in tests[depth]:
                try:
                    if not test(scope):
                        break
                except InputError as error:  # which counts only if no other guard fails
                    failure = failure or error
            else:
                if depth < len(binders):
                    yield from extend(scope, depth + 1, failure)
                elif failure:
                    raise failure
                else:
                    yield scope

    return lambda scope: extend(dict(scope), 0, None)


def choices_of(binder: Binder) -> Callable[[Scope], Sequence[Any]]:
    """The function that lists what the variable can be; for several variables, the tuples of that."""
    over, width = binder.over, len(binder.variables)
    items = [[compiled(end) for end in (x.parts if x.function == ".." else [x])] for x in binder.listed]

    def listed(scope: Scope) -> Sequence[Any]:
        if isinstance(over, Maps):
            return over.members
        if isinstance(over, Side) and width == 1:
            return range(1, over.size + 1)
        if binder.factors:
            each = (range(1, x.size + 1) if x.is_wide else x.labels for x in binder.factors)
            return list(itertools.product(*each))
        some = [_members(*(end(scope) for end in ends)) for ends in items]
        some += [over.names] if isinstance(over, Side) else []
        found = some[0] if len(some) == 1 else list(dict.fromkeys(itertools.chain(*some)))
        fitting = found if width == 1 else [x for x in found if isinstance(x, tuple) and len(x) == width]
        if found and not fitting:
            cause = f"({','.join(binder.names)}) matches nothing in its range"
            raise InputError(cause, f"That begins with {quoted(found[0])}.")
        return fitting

    once = cache(lambda: listed({}))
    return listed if any(item.free for item in binder.listed) else lambda _: once()


def _members(*ends: Any) -> Sequence[Any]:
    """One label, or the integers from one to another."""
    if len(ends) == 1:
        return ends
    if not all(isinstance(end, int) for end in ends):
        fix = "Use numbers, or `points` with a guard, as in `for x in points if x <= y`."
        raise InputError(f"the range from {quoted(ends[0])} to {quoted(ends[1])} is not one of integers", fix)
    ASSIGNMENTS.check(ends[1] - ends[0])
    return range(ends[0], ends[1] + 1)


def _narrowed(binder: Binder, guards: list[Node]) -> Callable[[Scope], Sequence[Any]]:
    """As `choices_of`, but without what a guard `term symbol variable` would rule out anyway."""
    everything, variable = choices_of(binder), binder.variables[0]
    bounds = []
    for guard in guards if len(binder.variables) == 1 else ():
        if guard.function in MIRRORED and guard.function != "!=":
            left, right = guard.parts
            for symbol, term, other in (guard.function, left, right), (MIRRORED[guard.function], right, left):
                if other == variable and variable.name not in term.free:
                    bounds.append((symbol, compiled(term)))

    def narrowed(scope: Scope) -> Sequence[Any]:
        found = everything(scope)
        try:
            known = [(symbol, term(scope)) for symbol, term in bounds]
        except InputError:
            return found
        if isinstance(side := variable.sort, Side):
            return list(bits(min((side.related(*bound) for bound in known), key=int.bit_count)))
        for symbol, end in known:
            if isinstance(found, range) and isinstance(end, int):
                start, stop = found.start if ">" in symbol else end, found.stop if "<" in symbol else end + 1
                found = range(max(start, found.start), min(stop, found.stop))
        return found

    return narrowed if bounds else everything
