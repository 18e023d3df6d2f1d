"""The table of the family's reductions and methods, which `scheduler` runs.

A reduction restates a problem and counts nothing itself. The first that applies is taken, until what is left
are posets whose points each have a set of values within a chain. Of the methods that apply to a connected
one, that with the lowest estimate is taken.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, TypeAlias

from homcheck.model import Budget, Problem, Unsupported
from homcheck.model.masks import interval
from homcheck.recursion import tuning
from homcheck.recursion.candidates import Search, Way, layerings, peelings
from homcheck.recursion.constraints import Part, without_pairs
from homcheck.recursion.costs import Cost, Effort
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.distributive import has_three_values, two_valued
from homcheck.recursion.layering import Layering
from homcheck.recursion.peeling_orders import Peeling

Counter: TypeAlias = Callable[[Problem | Part], int]
"""What a reduction hands its simpler problems to."""


class Reduction(NamedTuple):
    name: str
    applies: Callable[[Problem], bool]
    steps: Callable[[Problem, Counter], int]


@dataclass(frozen=True)
class Method(Generic[Way]):
    name: str
    applies: Callable[[Diagram, Sequence[int]], bool]
    searches: Callable[[Diagram, Sequence[int], Effort], list[Search[Way]]]
    """For the ways that it can take. Methods with the same searches share them."""
    estimate: Callable[[Way, float], Cost]
    """It may stop once its seconds pass the given limit."""
    steps: Callable[[Way, Budget], dict[int, int]]
    """The coefficients of the way's first upper part, whose sum is the count."""
    start: float = tuning.NUMPY_SECONDS
    """The seconds of its estimate that no way saves."""


def _by_missed_values(problem: Problem, count: Counter) -> int:
    """Inclusion and exclusion. For C3 and no other constraint this is the paper's h - 3 #D + 3."""
    if problem.order or problem.target > tuning.MOST_VALUES_ONTO:
        most = tuning.MOST_VALUES_ONTO
        raise Unsupported(f"it counts surjective maps only onto chains of up to {most} values")
    total = 0
    for missed in range(0, interval(1, problem.target) + 1, 2):  # as masks, in which bit 0 is no value
        domains = tuple(domain & ~missed for domain in problem.domains)
        maps = count(replace(problem, domains=domains, surjective=False))
        total += -maps if missed.bit_count() % 2 else maps
    return total


def _has_only_relations(problem: Problem) -> bool:
    return not problem.order and problem.target <= tuning.LONGEST_CHAIN and bool(without_pairs(problem))


def _by_relations(problem: Problem, count: Counter) -> int:
    part = without_pairs(problem)
    assert part is not None
    return count(part)


def _is_peelable(diagram: Diagram, domains: Sequence[int]) -> bool:
    return diagram.size <= tuning.LARGEST_PEELED


REDUCTIONS = (
    Reduction("missed values", lambda problem: problem.surjective, _by_missed_values),
    Reduction("relations", _has_only_relations, _by_relations),
    Reduction("two values", lambda problem: True, lambda problem, count: count(two_valued(problem))),
)
METHODS: tuple[Method[Any], ...] = (
    Method("theorem", has_three_values, layerings, Layering.cost_by_theorem, Layering.by_theorem, start=0),
    Method("arrays", has_three_values, layerings, Layering.cost_by_arrays, Layering.by_arrays),
    Method("peeling", _is_peelable, peelings, Peeling.cost, Peeling.coefficients),
)
