"""The explicit form of a constraint, and what it means. Grounding and the plain evaluator read nothing else.

Every term has a sort: an exact NUMBER, a TRUTH, a LABEL of no poset, or a `Side`, which is a poset.
An element of a side is its number there, from 1. A label is a number, a word, or a flat tuple of those, and
every term but a truth *has* a label: an element has its own, and a number is one.

These are the operations. Their arguments have the sorts that they need, since each conversion is written out.

    xi                   the value at a point
    element              the element of its sort whose label is the arguments' labels in a row. A word that
                         a variable has from a list is looked for with `Side.find`
    product              the element of its sort that has the arguments in its factors
    exists               whether its argument, an `element` or a `product`, has a value
    tuple                the label that is the arguments' labels in a row
    coordinate           of a label, at a place counted from 1
    factor               the part of an element in the factor at a place counted from 1
    number               0 or 1 for a truth, `Side.numbers` for an element, and a label that is a number.
                         With a second argument, which is any value, a word is read as a value first
    rank, join, meet     in the poset of the arguments
    apply                the number that a further map gives to a point of its own poset
    + - * ratio // mod ^ min max abs binomial factorial, and /, which must leave no remainder
    = != < <= > >= covers   on two numbers, or on two elements in their order; = and != also on two labels
    between              whether a label is an integer from one number to another
    and chain or not implies iff, where `chain` is an `and` that was written as a < b < c
    surjective injective strict symmetric   about the whole map; the last permutes the coordinates of labels
    ..                   the integers from one number to another, in a range only

An operation that has no value, such as a join that does not exist, makes the constraint an error.
"""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

from homcheck.notation.explicit.sides import Side, Sides

Sort: TypeAlias = "Side | Maps | Literal['number', 'truth', 'label']"
NUMBER: Sort = "number"
TRUTH: Sort = "truth"
LABEL: Sort = "label"
WHOLE_MAP = ("surjective", "injective", "strict", "symmetric")


@dataclass(frozen=True)
class Constant:
    value: Any
    sort: Sort
    written: str = field(default="", compare=False)
    """`bare` or `quoted`, if it stood in the text and was not worked out."""
    function: ClassVar = "constant"
    parts: ClassVar[tuple["Node", ...]] = ()
    varies: ClassVar = False
    free: ClassVar = frozenset[str]()


@dataclass(frozen=True)
class Variable:
    name: str
    sort: Sort
    home: Side | None = field(default=None, compare=False)
    """For a number or a label that stands for a coordinate: the factor in which its join or rank is taken."""
    function: ClassVar = "variable"
    parts: ClassVar[tuple["Node", ...]] = ()
    varies: ClassVar = False

    @property
    def free(self) -> frozenset[str]:
        return frozenset([self.name])


@dataclass(frozen=True)
class Operation:
    function: str
    parts: tuple["Node", ...]
    sort: Sort

    @cached_property
    def varies(self) -> bool:
        """Whether it depends on the map."""
        return self.function in ("xi", *WHOLE_MAP) or any(part.varies for part in self.parts)

    @cached_property
    def free(self) -> frozenset[str]:
        """The variables that it mentions and does not bind."""
        return frozenset[str]().union(*(part.free for part in self.parts))


@dataclass(frozen=True, eq=False)
class Maps:
    """maps(P, m, …): the order-preserving maps between the `sides` that meet the constraints."""

    sides: Sides
    constraints: tuple["Aggregate", ...]
    members: list[tuple[int, ...]]
    """As grounding has listed them. The plain evaluator lists them for itself."""


class Binder(NamedTuple):
    """One variable runs through a poset, further maps, or the different labels of a list.

    Several variables are the coordinates of those members that have so many, or with `factors`, the parts of
    each element in these factors. A part is an element of its factor if that `is_wide`, and else a label.
    """

    variables: tuple[Variable, ...]
    over: "Side | Maps | tuple[Node, ...]"
    factors: tuple[Side, ...] = ()
    written: Literal["nothing", "name", "range"] = "range"
    """How much of this the text said."""

    @property
    def names(self) -> list[str]:
        return [variable.name for variable in self.variables]

    @property
    def listed(self) -> tuple["Node", ...]:
        return self.over if isinstance(self.over, tuple) else ()


@dataclass(frozen=True)
class Aggregate:
    """The `total` of the body over the assignments that meet all guards: all, any, count, sum, min or max.

    A constraint is an `all`. Guards are taken apart at `and`, and a part that fails without a look at the map
    rules an assignment out, even if other parts or the body have no value there.
    """

    total: str
    body: "Node"
    binders: tuple[Binder, ...] = ()
    guards: tuple["Node", ...] = ()
    implied: tuple["Node", ...] = ()
    """The guards that the text did not have. They say that the points which it mentions exist."""
    function: ClassVar = "aggregate"

    @property
    def sort(self) -> Sort:
        return TRUTH if self.total in ("all", "any") else NUMBER

    @property
    def parts(self) -> tuple["Node", ...]:
        return self.body, *(item for binder in self.binders for item in binder.listed), *self.guards

    @cached_property
    def varies(self) -> bool:
        return any(part.varies for part in self.parts)

    @cached_property
    def free(self) -> frozenset[str]:
        return frozenset[str]().union(*(part.free for part in self.parts)) - bound_names(self.binders)

    @cached_property
    def conditions(self) -> list["Node"]:
        """The parts of all guards."""
        return conjuncts(*self.guards, *self.implied)

    @property
    def formula(self) -> "Node":
        """The body with the guards on the map built in, so that it changes no total where they fail."""
        body = self.body.parts[0] if self.total == "count" else self.body
        if not (varying := [guard for guard in self.conditions if guard.varies]):
            return body
        function = "*" if self.total == "sum" else "implies" if self.total == "all" else "and"
        return Operation(function, (conjunction(varying), body), body.sort)


Node: TypeAlias = Constant | Variable | Operation | Aggregate
ANYTHING = Operation("not", (Operation("strict", (), TRUTH),), TRUTH)
"""Stands for a body that has no meaning, in an aggregate that has no assignment."""


def walk(*nodes: Node) -> Iterator[Node]:
    """The nodes and all nodes inside them, from left to right, but for implied guards."""
    waiting = list(nodes[::-1])
    while waiting:
        yield (node := waiting.pop())
        waiting += node.parts[::-1]


def binders_in(*nodes: Node) -> list[Binder]:
    return [binder for node in walk(*nodes) if isinstance(node, Aggregate) for binder in node.binders]


def bound_names(binders: Iterable[Binder]) -> set[str]:
    return {name for binder in binders for name in binder.names}


def listed_variables(binders: Iterable[Binder]) -> set[Node]:
    """Those whose range the text gave as a list."""
    return {x for binder in binders if binder.listed and binder.written == "range" for x in binder.variables}


def conjuncts(*nodes: Node, joined: Sequence[str] = ("and", "chain")) -> list[Node]:
    """The sides of each `and`, however deep."""
    return [x for n in nodes for x in (conjuncts(*n.parts, joined=joined) if n.function in joined else [n])]


def conjunction(nodes: Sequence[Node]) -> Node:
    return nodes[0] if len(nodes) == 1 else Operation("and", tuple(nodes), TRUTH)


def rewritten(node: Node, rule: Callable[[Node], Node | None]) -> Node:
    """With each outermost part for which the rule has another replaced. Aggregates are not entered."""
    if (other := rule(node)) or not isinstance(node, Operation):
        return other or node
    parts = tuple(rewritten(part, rule) for part in node.parts)
    return node if all(map(operator.is_, parts, node.parts)) else Operation(node.function, parts, node.sort)
