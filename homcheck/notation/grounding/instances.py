"""The ground term of an explicit form, as a function of its variables."""

import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

from homcheck.model import InputError, limits
from homcheck.model.terms import Term, Value
from homcheck.notation.arithmetic import OPERATIONS
from homcheck.notation.explicit import form
from homcheck.notation.explicit.evaluation import TESTS, Absent, Rule, Scope, assignments, compiled, total
from homcheck.notation.explicit.form import LABEL, NUMBER, TRUTH, WHOLE_MAP, Aggregate, Node, Variable
from homcheck.notation.explicit.sides import Side, Sides, quoted
from homcheck.notation.grounding.folding import Folder, connect, linear, negate, point_order

_WHOLE_JOIN_ENTRIES = 10_000
"""A join with no larger table is taken all at once, since three elements can have one where two have none."""
_OF_TWO: dict[str, Callable[..., Any]] = {"*": operator.mul, "min": min, "max": max}  # quick on large tables
_LOGIC: dict[str, Callable[..., Term]] = {
    "and": lambda *parts: connect("and", parts),
    "chain": lambda *parts: connect("and", parts),
    "or": lambda *parts: connect("or", parts),
    "not": negate,
    "implies": lambda *parts: connect("or", [negate(parts[0]), parts[1]]),
    "iff": lambda *parts: connect("and", [_LOGIC["implies"](*parts), _LOGIC["implies"](*parts[::-1])]),
}


def compared_points(keyword: str, points: Side) -> list[tuple[str, Sequence[tuple[int, int]]]]:
    """A keyword that compares the values of two points at a time: each comparison, with its points."""
    poset = points.poset
    if keyword == "strict":
        return [("<", poset.covers)]
    if keyword == "injective":
        limits.GROUND_CONSTRAINTS.check(poset.size * (poset.size - 1) // 2)
        related = [above | below for above, below in zip(poset.above, poset.below, strict=True)]
        apart = [(x, y) for y, mask in enumerate(related) for x in range(y) if not mask >> x & 1]
        return [("<", poset.covers), ("!=", apart)]
    first: dict[tuple[str, ...], int] = {}  # of the points that have the same coordinates
    pairs = ((first.setdefault(tuple(sorted(map(repr, name))), x), x) for x, name in enumerate(points.names))
    return [("=", [(leader, x) for leader, x in pairs if leader != x])]


def with_slots(node: Node, is_kept: Callable[[Node], bool]) -> tuple[Node, list[Node]]:
    """The node with a variable in place of each outermost part that is not kept, and those parts."""
    slots: dict[Node, Variable] = {}

    def slot(part: Node) -> Node | None:
        return None if is_kept(part) else slots.setdefault(part, Variable(str(len(slots)), part.sort))

    return form.rewritten(node, slot), list(slots)


class Instances:
    """An element is ground as its number, from 1."""

    def __init__(self, sides: Sides) -> None:
        self.points, self.values, self.folder = sides.points, sides.values, Folder(sides.values.size)
        self._keys: dict[Node, int] = {}

    def rule(self, node: Node) -> Rule:
        if not node.varies:
            rule = compiled(node)
            return (lambda scope: int(rule(scope))) if node.sort == TRUTH else rule
        if isinstance(node, Aggregate):
            return self._aggregate(node)
        combine, parts = self._combination(node)
        rules = list(map(self.rule, parts))
        return lambda scope: combine(*[rule(scope) for rule in rules])

    def _combination(self, node: Node) -> tuple[Callable[..., Term], Sequence[Node]]:
        """The function that makes the ground term from those of some parts, and these parts."""
        name, parts, folder = node.function, node.parts, self.folder
        if name in WHOLE_MAP:
            return partial(self._keyword, name), ()
        own = parts[0].sort
        if name == "xi":
            fixed = (lambda point: Value(point - 1)), parts
            return self._table(parts[0], self._value_at) if parts[0].varies else fixed
        if name in _LOGIC:
            return _LOGIC[name], parts
        if name in ("+", "-", *_OF_TWO):
            return partial(self._arithmetic, name), parts
        if name == "number" and (own == TRUTH or (own is self.values and own.numbers == [*folder.values])):
            return lambda term: term, parts
        is_chain = own is self.values and own.is_chain
        if name in TESTS and (own == NUMBER or is_chain or (isinstance(own, Side) and name in ("=", "!="))):
            return partial(folder.compare, name), parts
        if name == "covers" and is_chain:
            return lambda a, b: folder.compare("=", a, linear([(1, b), (1, 1)])), parts
        if name in ("join", "meet") and isinstance(own, Side):
            return partial(self._bound, name, own), parts
        return self._table(node, folder.test if node.sort == TRUTH else folder.apply)

    def _table(self, node: Node, tabulate: Callable[..., Term]) -> tuple[Callable[..., Term], list[Node]]:
        """A label cannot be a ground term, so a table takes in all the operations on labels beneath it."""

        def is_kept(part: Node) -> bool:
            is_label = part.sort == LABEL or part.function in ("element", "product")
            return (part.varies and is_label) or (part is node and tabulate != self._value_at)

        template, slots = with_slots(node, is_kept)
        key, rule = self._keys.setdefault(template, len(self._keys)), compiled(template)

        def function(*things: Any) -> Any:
            return rule({str(place): thing for place, thing in enumerate(things)})

        return lambda *things: tabulate(key, function, things), slots

    def _value_at(self, key: int, point: Callable[..., int], things: Sequence[Any]) -> Term:
        try:
            return self.folder.value_at(("xi", key), lambda *given: point(*given) - 1, things)
        except Absent as absent:
            needed = "it names" if absent.label is None else quoted(absent.label)
            cause = f"xi is applied to a value, and under some maps the point {needed} does not exist"
            raise InputError(cause, f"The points are {self.points.examples()}.") from None

    def _bound(self, name: str, side: Side, *parts: Term) -> Term:
        apply = partial(self.folder.apply, (name, side), partial(side.bound, name))
        terms = sorted(dict.fromkeys(parts), key=point_order)
        if side.size ** sum(not isinstance(term, int) for term in terms) > _WHOLE_JOIN_ENTRIES:
            return reduce(lambda a, b: apply([a, b]), terms)
        return apply(terms)

    def _arithmetic(self, name: str, *terms: Any) -> Term:
        if name in ("+", "-"):
            return linear((1 if name == "+" else -1, term) for term in terms)
        of_two = partial(self.folder.apply, name, _OF_TWO[name])
        numbers = [term for term in terms if hasattr(term, "denominator")]
        others = [term for term in terms if not hasattr(term, "denominator")]
        if not others:
            return total(name, numbers)  # type: ignore[no-any-return]
        while len(others) > 1:  # in pairs, which keeps the tables small and the tree shallow
            pairs = [others[place : place + 2] for place in range(0, len(others), 2)]
            others = [of_two(pair) if len(pair) == 2 else pair[0] for pair in pairs]
        if name == "*":
            return linear([(OPERATIONS["*"](*numbers), others[0])])
        return of_two([others[0], total(name, numbers)]) if numbers else others[0]

    def _keyword(self, name: str) -> Term:
        xi, compare = [Value(x) for x in range(self.points.size)], self.folder.compare
        if name == "surjective":
            taken = (connect("or", (compare("=", x, value) for x in xi)) for value in self.folder.values)
            return connect("and", taken)
        formulas, operands = [], (Variable("a", self.values), Variable("b", self.values))
        for symbol, pairs in compared_points(name, self.points):
            related, _ = self._combination(form.Operation(symbol, operands, TRUTH))
            formulas += [related(xi[x], xi[y]) for x, y in pairs]
        return connect("and", formulas)

    def _aggregate(self, node: Aggregate) -> Rule:
        function, rule, each = node.total, self.rule(node.formula), assignments(node.binders, node.conditions)

        def aggregate(scope: Scope) -> Term:
            terms = [rule(inner) for inner in each(scope)]
            if node.sort == TRUTH:
                return connect("and" if function == "all" else "or", terms)
            return self._arithmetic(function if function in _OF_TWO else "+", *terms)

        return aggregate
