"""Surjective maps, and the order polynomial that they determine, from counts of all maps."""

from collections.abc import Callable
from itertools import pairwise
from math import comb

from homcheck.model import Budget, Pair, Poset, Problem, Unsupported, bits
from homcheck.model.masks import interval
from homcheck.solvers.split.elimination.orders import least_degree
from homcheck.solvers.split.hasse import WIDE_CUT, adjacent, induced, summands
from homcheck.solvers.split.race import Method, Steps
from homcheck.solvers.split.surjections.extensions import bijections
from homcheck.solvers.split.tables import compares_only, distinct_tables
from homcheck.solvers.split.weights import Shifts

Count = Callable[[Problem], int]

_MOST_OPTIONAL_VALUES = 14


def ignores_values(problem: Problem) -> bool:
    """Whether the constraints only compare values, so that any k values serve as well as 1..k."""
    tables = distinct_tables(problem.pairs)
    return set(problem.domains) <= {interval(1, problem.target)} and all(map(compares_only, tables.values()))


def onto_first_values(problem: Problem, most: int, count: Count) -> list[int]:
    """For k = 0..most, the maps onto 1..k of a problem that ignores values: differences of its counts."""
    tables = distinct_tables(problem.pairs)
    counts = []
    for target in range(most, -1, -1):  # the hardest first, to decline early
        domain = interval(1, target)
        cut = {key: tuple(row & domain for row in rows[: target + 1]) for key, rows in tables.items()}
        pairs = tuple(Pair(first, second, cut[id(rows)]) for first, second, rows in problem.pairs)
        counts.append(count(Problem(problem.poset, target, (domain,) * problem.size, pairs)))
    onto = []
    while counts:
        onto.append(counts[-1])
        counts = [larger - smaller for larger, smaller in pairwise(counts)]
    return onto


def interpolated(problem: Problem, count: Count) -> int:
    """All maps of a problem that ignores values, sorted by their image, which has at most `size` values."""
    onto = onto_first_values(problem, problem.size, count)
    return sum(comb(problem.target, k) * maps for k, maps in enumerate(onto))


def surjective(problem: Problem, shifts: Shifts | None, count: Count, budget: Budget) -> int:
    """`count` applies the shifts, if there are any."""
    if problem.target > problem.size:
        return 0
    if problem.target == problem.size:

        def by_counts(poset: Poset) -> Method:
            yield from effort_by_counts(poset, budget)
            return onto_first_values(Problem.unconstrained(poset, poset.size), poset.size, count)[-1]

        return bijections(problem, shifts, budget, by_counts)
    if ignores_values(problem) and not shifts:
        return onto_first_values(problem, problem.target, count)[-1]
    # Inclusion and exclusion over the values left out. A value that a point is pinned to is never left out.
    optional = interval(1, problem.target)
    for domain in set(problem.domains):
        if domain.bit_count() == 1:
            optional &= ~domain
    if optional.bit_count() > _MOST_OPTIONAL_VALUES:
        raise Unsupported(f"surjective onto over {_MOST_OPTIONAL_VALUES} values, with constraints on values")
    total = 0
    omissions = [0]  # each grows by larger values only, and only while some map is left
    for omitted in omissions:
        domains = tuple(domain & ~omitted for domain in problem.domains)
        if maps := count(Problem(problem.poset, problem.target, domains, problem.pairs)):
            total += (-1) ** omitted.bit_count() * maps
            omissions += [omitted | 1 << value for value in bits(optional) if 1 << value > omitted]
    return total


def effort_by_counts(poset: Poset, budget: Budget) -> Steps[None]:
    """Estimates of the time for all targets up to the size: by elimination, or as an ordinal sum."""
    size = poset.size
    yield 1e-4 * size**2
    pieces = [induced(poset, points) for points in summands(poset, WIDE_CUT)]
    entries = sum(least_degree(adjacent(piece), [size] * piece.size, 1e30).entries for piece in pieces)
    yield min(2e-7 * size * entries, 0.5 + 1e-9 * size * entries) + 1e-4 * size**2
