"""The syntax tree of a constraint. An int or a Fraction is that number, and a str is a name.

A `Call` has one of these functions:

    + - * / // mod ^ min max abs binomial factorial   arithmetic, in which - has one argument
    join meet rank, and `apply` for T(…), whose first argument is the name T
    xi, and xi… for xi(i,…,i), which has one argument
    tuple for (i,j), index for x[k], and .. for low..high
    = != < <= > >= covers
    in       a term, and the members and ranges of the set
    among    a term, and the name of a poset, as in (i+1,j) in points
    and or not implies iff, and `chain` for the links of a < b < c
    one of the KEYWORDS, without arguments
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from homcheck.notation.arithmetic import Call as Call

KEYWORDS = ("surjective", "strict", "symmetric", "injective", "associative", "commutative", "idempotent")
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=", "covers")
CONNECTIVES = ("and", "chain", "or", "not", "implies", "iff")
MAP_NAMES = ("xi", "ξ", "𝜉", "f")


@dataclass(frozen=True)
class Quoted:
    """A label in quotes, which is never a number to calculate with, a variable, `top` or `bottom`."""

    text: str


@dataclass(frozen=True)
class PosetName:
    """`points` or `values`, or a factor of those: points[2] has the `places` (2,)."""

    word: str
    places: tuple[int, ...] = ()


@dataclass(frozen=True)
class MapsText:
    """The range maps(poset, target, constraints), whose parts have grammars of their own."""

    poset: str
    target: str
    constraints: str


@dataclass(frozen=True)
class For:
    """One variable, or the coordinates of one tuple, with its range. `for all i` has None for a range."""

    names: tuple[str, ...]
    over: "PosetName | MapsText | tuple[Syntax, ...] | None"
    compared: bool = False
    """True for the j of `for all i < j`, which is a variable of this `for` only if it is nothing else."""


@dataclass(frozen=True)
class Closed:
    """A body with the `for` and `if` clauses that close it. The function of a whole constraint is `all`."""

    function: str
    body: "Syntax"
    fors: tuple[For, ...] = ()
    guards: tuple["Syntax", ...] = ()


Syntax: TypeAlias = int | Fraction | str | Quoted | PosetName | Call | Closed


def is_call(node: object, *functions: str) -> bool:
    return isinstance(node, Call) and node.function in functions


def parts(node: Syntax) -> tuple[Syntax, ...]:
    if isinstance(node, Closed):
        ranges = [item for each in node.fors if isinstance(each.over, tuple) for item in each.over]
        return node.body, *ranges, *node.guards
    return node.arguments if isinstance(node, Call) else ()


def calls(node: Syntax, *functions: str) -> Iterator[Call]:
    """The calls of these functions in the node, from left to right."""
    if isinstance(node, Call) and node.function in functions:
        yield node
    for part in parts(node):
        yield from calls(part, *functions)


def mentions_map(node: Syntax) -> bool:
    return any(calls(node, "xi", "xi…", *KEYWORDS))


def stated(node: Syntax) -> set[str]:
    """The names that the node's own `for` clauses state."""
    return {name for each in node.fors for name in each.names} if isinstance(node, Closed) else set()


def free_names(*nodes: Syntax, in_points: bool = False) -> list[str]:
    """The names that no `for` inside the nodes states, or those of them that stand inside xi(…)."""
    found = [node for node in nodes if isinstance(node, str) and not in_points]
    for node in nodes:
        inside = free_names(*parts(node), in_points=in_points and not is_call(node, "xi", "xi…"))
        found += [name for name in inside if name not in stated(node)]
    return found
