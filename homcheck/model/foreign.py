"""Objects of Python, Sage, NetworkX and NumPy as our numbers and posets.

They are known by their methods, so none of those libraries is imported.
"""

import operator
import reprlib
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import islice
from numbers import Integral, Rational
from typing import Any

from homcheck.model import limits
from homcheck.model.errors import InputError
from homcheck.model.poset import Poset


class ArgumentError(InputError, TypeError):
    """An argument of the wrong type. Programs may catch it as either."""


def wrong_type(name: str, value: object, fix: str) -> ArgumentError:
    return ArgumentError(f"{name} cannot be {shown(value)}, of the type {type(value).__name__}", fix)


def shown(value: object) -> str:
    """A user's object for a message, on one short line."""
    try:
        return " ".join(reprlib.repr(value).split())
    except ValueError:  # an int with more digits than Python will print
        return "…"


def whole_number(name: str, value: Any, fix: str = "Give an integer.") -> int:
    try:
        return int(operator.index(value))
    except (TypeError, ValueError):
        raise wrong_type(name, value, fix) from None


def exact_number(name: str, value: Any) -> int | Fraction:
    if isinstance(value, Rational) and not isinstance(value, Integral) and hasattr(value, "as_integer_ratio"):
        return Fraction(*map(int, value.as_integer_ratio()))  # Sage's `numerator` is a method
    return whole_number(name, value, "Give an integer or a fraction, since the answer is exact.")


def members(name: str, collection: Any, fix: str) -> Iterable[Any]:
    try:
        return iter(collection)  # type: ignore[no-any-return]
    except TypeError:
        raise wrong_type(name, collection, fix) from None


def poset_of_pairs(pairs: Any, elements: Any) -> Poset:
    """The order that pairs (lower, upper) generate. The elements themselves are its labels."""
    numbers: dict[Any, int] = {}
    for element in members("`elements`", elements, "Give a list of all points."):
        if _hashable(element) in numbers:
            raise InputError(f"{shown(element)} is among the elements twice", "List each point once.")
        numbers[element] = len(numbers)
        limits.POINTS.check(len(numbers))
    relations, fix = set(), "Give a list of pairs (lower, upper)."
    for pair in members("`pairs`", pairs, fix):
        # A set has no first member.
        ends = (
            [] if isinstance(pair, set | frozenset | Mapping) else [*islice(members("a pair", pair, fix), 3)]
        )
        if len(ends) != 2:
            raise wrong_type("a pair", pair, fix)
        for end in ends:
            if _hashable(end) not in numbers:
                raise InputError(f"{shown(end)} is not among the elements", "Add it to them.")
        relations.add((numbers[ends[0]], numbers[ends[1]]))
        limits.RELATIONS.check(len(relations))
    return Poset.generated(list(numbers), relations)


def _hashable(element: Any) -> Any:
    try:
        hash(element)
    except TypeError:
        raise wrong_type("a point", element, "Use a hashable one, such as a tuple or a frozenset.") from None
    return element


def as_poset(name: str, given: Any, fix: str = "Give a Poset, a Sage poset or a directed graph.") -> Poset:
    """A poset of ours as it is. A Sage poset, or a graph whose edges point upward, keeps its elements."""
    if isinstance(given, Poset):
        # Poset(elements, relations) looks right to a user of Sage, but the constructor trusts what it gets.
        if not isinstance(given.covers, tuple):
            raise InputError("Poset(…) does not read relations", "Use Poset.from_pairs(pairs, elements=…).")
        return given
    if _has(given, "cover_relations", "__iter__"):
        return poset_of_pairs(given.cover_relations(), given)
    if not _has(given, "is_directed", "edges", "__iter__"):
        raise wrong_type(name, given, fix)
    if not given.is_directed():
        raise InputError("the graph is undirected, so it does not say which point is lower", "Use a DiGraph.")
    return poset_of_pairs((edge[:2] for edge in given.edges()), given)  # Sage adds a label to each edge


def _has(given: object, *methods: str) -> bool:
    return not isinstance(given, type) and all(callable(getattr(given, name, None)) for name in methods)
