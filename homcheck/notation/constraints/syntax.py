"""The syntax tree of the constraint language, and the meaning of each node.

The map goes from the *source* poset to the *target*; a target m is the chain with the labels 1..m.
A term stands for one of three kinds of thing:

- a *point* of the source: a variable over `points`;
- a *value* of the target: xi(…), or a variable over `values`;
- something *plain*, which belongs to no poset: a number, a word, or a tuple of those.

A formula is the number 1 where it holds and 0 elsewhere. A label of one coordinate is that coordinate.

To *read* something *in* a poset is to take the element with the same label. Something plain that is no
label there may be the caption of one element, or else the word `top` or `bottom` (in any letter case) for
the greatest or the least element.

Where a *number* is needed, a point gives its label. A value gives its label if the target is a chain of
increasing integers, and its place 1..m if the target is a chain with no integer among its labels; such a
target is *numeric*, and the values of any other give no number. A plain word or tuple is read in the target.

A `Call` is a function of numbers from `arithmetic.py`, or one of three functions of elements. `join` and
`meet` take any number of arguments, and `rank` is the number of covers in a longest chain that ends in its
argument. They read their arguments in the source if one is a point, else in the target if one is a value;
`join` and `meet` give an element of that poset. If all arguments are plain, `rank` reads in the source.
`join` and `meet` then count as plain, and are taken in the poset in which their result is read, which
inside xi(…) is the source.

What is left undefined here is refused when the constraint is grounded, whatever the map.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from homcheck.model import Poset
from homcheck.model.labels import Label
from homcheck.notation.arithmetic import Call as Call

KEYWORDS = ("surjective", "strict", "symmetric", "injective", "associative", "commutative", "idempotent")
LENGTH = "…"
"""The variable that says how often xi(i,…,i) repeats its argument."""


@dataclass(frozen=True)
class Constant:
    """A plain label as it was written: left, "6", {a,b}, top. Only its use says which poset it is read in."""

    label: Label


@dataclass(frozen=True)
class Tuple:
    """(i, j): the plain label made of all coordinates of the parts' labels."""

    parts: tuple["Node", ...]


@dataclass(frozen=True)
class Index:
    """x[k]: coordinate k, counted from 1, of the label of `term`. It is plain."""

    term: "Node"
    place: "Node"


@dataclass(frozen=True)
class Reference:
    """xi(…): the value at the point whose label is made of all coordinates of the arguments' labels.

    With `repeated` there is one argument, which is taken as many times as the variable LENGTH says.
    If no point has that label:

    1. a single argument that holds no variable (parameters aside) and no xi may be a caption, `top` or
       `bottom`, and several such arguments may be a caption together;
    2. among several arguments, or in a repeated one, a Constant `top` or `bottom` that no point has at that
       place stands for that coordinate of the greatest or least point;
    3. otherwise the point is *missing*; see Aggregate. So it is if an argument does arithmetic on a variable
       whose value is a word.

    Arguments may depend on the map. The point must then exist for all maps, or be missing for all.
    """

    arguments: tuple["Node", ...]
    repeated: bool = False


@dataclass(frozen=True)
class Comparison:
    """The first rule that applies says what is compared.

    1. A side is a point. If the other is a number that is no Constant, = and != compare it with the
       label, and the other symbols compare numbers. Otherwise both are read in the source.
    2. A side is a value. If the target is numeric, they are compared as numbers. Otherwise both are read
       in the target.
    3. Both are plain. If neither holds an xi, = and != compare labels. Otherwise they are numbers.

    `left covers right` holds if right < left with nothing between. It always reads both sides in a poset:
    in the source if one is a point, else in the target if one is a value, else in the source.
    """

    symbol: Literal["=", "!=", "<", "<=", ">", ">=", "covers"]
    left: "Node"
    right: "Node"


@dataclass(frozen=True)
class Span:
    """low..high, with both ends."""

    low: "Node"
    high: "Node"


@dataclass(frozen=True)
class Membership:
    """`term = item` holds for some item, or `low <= term` and `term <= high` for some Span."""

    term: "Node"
    items: tuple["Node | Span", ...]
    negated: bool = False


@dataclass(frozen=True)
class Connective:
    """`not` has one argument, `implies` and `iff` have two. A chain a < b < c is an `and`.

    Every argument is looked at: a point that is missing in one is missing in the whole.
    """

    symbol: Literal["and", "or", "not", "implies", "iff"]
    arguments: tuple["Node", ...]
    chained: bool = False
    """True for an `and` that was written as a chain. This does not bear on the meaning."""


@dataclass(frozen=True)
class Keyword:
    """A formula about the whole map; `onto` is parsed as `surjective`.

    surjective   every value is taken
    injective    no value is taken twice
    strict       x < y gives xi(x) < xi(y)
    symmetric    points whose coordinates are permutations of each other have one value
    commutative  xi(a,b) = xi(b,a); with an odd number of coordinates it is `symmetric`
    associative  xi(xi(a,b),c) = xi(a,xi(b,c))
    idempotent   xi(a,…,a) = a

    Here a, b and c run through the coordinates; but through the values if those have several coordinates
    and the points are exactly the tuples of values.
    """

    name: str


@dataclass(frozen=True)
class Maps:
    """maps(P, m, …): the order-preserving maps from `poset` to 1..target that meet the constraints.

    In these constraints a Reference is to that map, and of the outer names only the parameters are known.
    """

    poset: Poset
    target: int
    constraints: tuple["Aggregate", ...] = ()


@dataclass(frozen=True)
class Apply:
    """T(i,j) for a variable T over Maps: its value, a plain number. The arguments hold no xi."""

    variable: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True)
class Binder:
    """A variable and its range. `for x, y in points` is two binders.

    points       the points of the source. With several names, as in `for (i,j) in points`: the plain
                 coordinates of each point that has that many
    values       the values of the target, with the same rule for several names
    coordinates  every number and word that is a coordinate of some point; plain
    lengths      each number of coordinates that some point has; only for LENGTH
    a tuple      each different label that is an item or an integer of a Span; plain. The items may use
                 earlier variables, and hold no xi
    Maps         each of those maps; the variable occurs only in Apply
    """

    names: tuple[str, ...]
    over: Literal["points", "values", "coordinates", "lengths"] | tuple["Node | Span", ...] | Maps
    stated: bool = True
    """False for a variable that no `for` mentions. This does not bear on the meaning."""


@dataclass(frozen=True)
class Aggregate:
    """The body over all assignments to the binders. A constraint is an `all`, perhaps with no binder.

    First, the guards that hold no xi and no Keyword are tried in turn, and an assignment that fails one is
    not looked at further. Of the other assignments, one under which a point is missing in the body or in a
    guard is left out. If that leaves out all of them, and there was one at least, the aggregate counts as a
    missing point itself; a whole constraint is then refused, unless the source is empty, where it holds.
    The result is taken over the remaining assignments whose guards all hold.

    `count` is the `sum` of a formula. `sum`, `min` and `max` take numbers and give one.
    """

    function: Literal["all", "any", "count", "sum", "min", "max"]
    body: "Node"
    binders: tuple[Binder, ...] = ()
    guards: tuple["Node", ...] = ()


Node: TypeAlias = (
    int
    | str
    | Constant
    | Tuple
    | Index
    | Call
    | Apply
    | Reference
    | Comparison
    | Membership
    | Connective
    | Keyword
    | Aggregate
)
"""An int is that number. A str is a variable, or a parameter whose value is a number."""


def ends(items: tuple[Node | Span, ...]) -> list[Node]:
    return [end for item in items for end in ((item.low, item.high) if isinstance(item, Span) else (item,))]


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Call() | Apply() | Reference() | Connective():
            return node.arguments
        case Comparison():
            return node.left, node.right
        case Membership():
            return node.term, *ends(node.items)
        case Tuple():
            return node.parts
        case Index():
            return node.term, node.place
        case Aggregate():
            ranges = [end for b in node.binders if isinstance(b.over, tuple) for end in ends(b.over)]
            return node.body, *ranges, *node.guards
    return ()


def walk(node: Node) -> Iterator[Node]:
    """The node and all nodes inside it, from left to right."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting += children(node)[::-1]


def mentions_map(node: Node) -> bool:
    return any(isinstance(part, Reference | Keyword) for part in walk(node))


def conjuncts(node: Node, chains: bool = True) -> list[Node]:
    """The sides of an `and`, however deep. Without `chains`, a < b < c stays whole."""
    if isinstance(node, Connective) and node.symbol == "and" and (chains or not node.chained):
        return [part for argument in node.arguments for part in conjuncts(argument, chains)]
    return [node]
