"""What both solvers are given: integer variables, numbered from 0, and four kinds of constraint."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

LARGEST = 1 << 60
"""No value is larger in absolute value, nor do the terms of a sum add up to more. The bound of a comparison
lies within the range of its sum, so the solvers form nothing beyond 2^61 + 1, and their 64 bits hold that."""
WIDEST = 1 << 16
"""The solvers keep a bit for each integer between the ends of a domain with holes. So many cost little."""


class Linear(NamedTuple):
    """The variable `truth` is 1 if the sum of factor * variable is `symbol` `bound`, and else 0."""

    variables: tuple[int, ...]
    factors: tuple[int, ...]
    symbol: str
    """One of =, != and <=."""
    bound: int
    truth: int


class Table(NamedTuple):
    """The different variables have the values of one of the tuples."""

    variables: tuple[int, ...]
    tuples: list[tuple[int, ...]]


class Element(NamedTuple):
    """result = options[choice - offset], where all but the offset are variables."""

    choice: int
    offset: int
    options: tuple[int, ...]
    result: int


@dataclass
class Model:
    domains: list[Sequence[int]]
    """Increasing values, at least one, for each variable."""
    points: list[int]
    """The variable of each point."""
    at_most: list[tuple[int, int]]
    """Two variables of which the first is at most the second."""
    linears: list[Linear]
    tables: list[Table]
    elements: list[Element]
