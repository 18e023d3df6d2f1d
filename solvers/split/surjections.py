"""Surjective maps, and the order polynomial that they determine, from counts of all maps."""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from math import comb

from homcheck.model import Budget, Pair, Problem, Unsupported, bits
from homcheck.model.masks import interval
from homcheck.solvers.split.hasse import down_sets
from homcheck.solvers.split.race import TOO_WIDE, spare_bytes
from homcheck.solvers.split.tables import compares_only

Count = Callable[[Problem], int]

_MOST_OPTIONAL_VALUES = 14
_SECONDS_PER_MOVE = 1.5e-6


def ignores_values(problem: Problem) -> bool:
    """Whether the constraints only compare values, so that any k values serve as well as 1..k."""
    tables = {id(pair.rows): pair.rows for pair in problem.pairs}
    return set(problem.domains) <= {interval(1, problem.target)} and all(map(compares_only, tables.values()))


def onto_first_values(problem: Problem, most: int, count: Count) -> list[int]:
    """For k = 0..most, the maps onto 1..k of a problem that ignores values: differences of its counts."""
    counts = []
    for target in range(most, -1, -1):  # the hardest first, to decline early
        domain = interval(1, target)
        tables = {id(rows): rows for _, _, rows in problem.pairs}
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


def surjective(problem: Problem, count: Count, budget: Budget) -> int:
    if problem.target > problem.size:
        return 0
    if problem.target == problem.size and not problem.pairs:
        try:
            return _linear_extensions(problem, budget)
        except Unsupported:  # a wide poset may still be sparse
            if not ignores_values(problem):
                raise
    if ignores_values(problem):
        return onto_first_values(problem, problem.target, count)[-1]
    # Inclusion and exclusion over the values left out. A value that a point is pinned to is never left out.
    optional = interval(1, problem.target)
    for domain in set(problem.domains):
        if domain.bit_count() == 1:
            optional &= ~domain
    if optional.bit_count() > _MOST_OPTIONAL_VALUES:
        raise Unsupported(f"surjective onto over {_MOST_OPTIONAL_VALUES} values, with constraints on values")
    total = 0
    omissions = [0]
    for omitted in omissions:
        domains = tuple(domain & ~omitted for domain in problem.domains)
        if maps := count(Problem(problem.poset, problem.target, domains, problem.pairs)):
            total += (-1) ** omitted.bit_count() * maps
            omissions += [omitted | 1 << value for value in bits(optional) if 1 << value > omitted]
    return total


def _linear_extensions(problem: Problem, budget: Budget) -> int:
    """Bijections: give the values in turn, each to a minimal point of what is left.

    What is left is an up-set, named by its minimal points.
    """
    poset = problem.poset
    spare = spare_bytes(budget) - poset.size**2 // 8 if poset.size > 10 else 1 << 20
    if spare < 0:
        raise MemoryError("too many points for the memory allowed")
    below, uppers = down_sets(poset), poset.upper_covers
    layer = {sum(1 << point for point, lowers in enumerate(poset.lower_covers) if not lowers): 1}
    most = spare // (400 + poset.size)
    for value in range(1, poset.size + 1):
        ahead = sum(map(int.bit_count, layer)) * (poset.size - value) // 2
        if len(set(problem.domains)) == 1:  # then all subsets of a set of minimal points turn up
            ahead = max(ahead, 1 << min(max(map(int.bit_count, layer), default=0), 64))
        if ahead * _SECONDS_PER_MOVE > budget.seconds:
            raise Unsupported(TOO_WIDE)
        following: defaultdict[int, int] = defaultdict(int)
        for minimal, ways in layer.items():
            for point in bits(minimal):
                if problem.domains[point] >> value & 1:
                    others = freed = minimal ^ 1 << point
                    for upper in uppers[point]:
                        if not below[upper] & others:
                            freed |= 1 << upper
                    following[freed] += ways
            if len(following) > most:
                raise MemoryError("too many down-sets for the memory allowed")
        layer = following
    return sum(layer.values())
