"""Ground terms: small expression trees over the values of one map.

A term is an integer. A formula is a term that is 1 where it holds and 0 elsewhere, so a sum of formulas
counts those that hold. Values are numbered 1..target, also where the target is no chain. Every term is
defined on every assignment of values to points, order-preserving or not. Equal subterms may be one object.
"""

import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias


@dataclass(frozen=True)
class Function:
    """A function of integers, given by all its values. Its argument i runs through `ranges[i]`."""

    ranges: tuple[range, ...]
    entries: tuple[int, ...]
    """In the order of `itertools.product(*ranges)`."""

    def __call__(self, *arguments: int) -> int:
        place = 0
        for span, argument in zip(self.ranges, arguments, strict=True):
            place = place * len(span) + span.index(argument)
        return self.entries[place]

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.ranges, self.entries))


@dataclass(frozen=True)
class Value:
    """xi(point)."""

    point: int


@dataclass(frozen=True)
class Lookup:
    """A function of terms that stay within its ranges: a join, the target's order, a product, a minimum."""

    function: Function
    arguments: tuple["Term", ...]


@dataclass(frozen=True)
class ValueAt:
    """xi at the point whose number is `points(*arguments)`, as in xi(xi(i,j), k)."""

    points: Function
    arguments: tuple["Term", ...]


@dataclass(frozen=True)
class Sum:
    """`constant` plus each argument times its factor."""

    factors: tuple[int, ...]
    arguments: tuple["Term", ...]
    constant: int = 0


@dataclass(frozen=True)
class Compare:
    """A comparison of two integers."""

    symbol: Literal["=", "!=", "<", "<="]
    arguments: tuple["Term", "Term"]


@dataclass(frozen=True)
class Logic:
    """A connective of formulas. `not` has one argument; an empty `and` holds, and an empty `or` does not."""

    symbol: Literal["and", "or", "not"]
    arguments: tuple["Term", ...]


Term: TypeAlias = int | Value | Lookup | ValueAt | Sum | Compare | Logic

_COMPARISONS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le}


def value_of(term: Term, values: Sequence[int]) -> int:
    """The term under the map x -> values[x]: the definition of every node."""
    if isinstance(term, int):
        return term
    if isinstance(term, Value):
        return values[term.point]
    arguments = [value_of(argument, values) for argument in term.arguments]
    match term:
        case Lookup():
            return term.function(*arguments)
        case ValueAt():
            return values[term.points(*arguments)]
        case Sum():
            return term.constant + sum(map(operator.mul, term.factors, arguments))
        case Compare():
            return int(_COMPARISONS[term.symbol](*arguments))
        case Logic():
            return int({"and": all(arguments), "or": any(arguments), "not": not any(arguments)}[term.symbol])


def subterms(term: Term) -> Iterator[Term]:
    """The term and all terms inside it."""
    waiting = [term]
    while waiting:
        yield (term := waiting.pop())
        if not isinstance(term, int | Value):
            waiting += term.arguments


def points_of(term: Term) -> set[int]:
    """The points on whose values the term may depend."""
    points = set()
    for part in subterms(term):
        if isinstance(part, Value):
            points.add(part.point)
        elif isinstance(part, ValueAt):
            points.update(part.points.entries)
    return points
