"""Any target and any formulas: reduce the problem to basic ones where that helps, and search otherwise."""

import math
from collections import Counter
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from functools import partial

from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.model.terms import points_of
from homcheck.solvers.split.components import spanning_trees
from homcheck.solvers.split.elimination.orders import least_degree
from homcheck.solvers.split.general.bits import Bits, as_bits
from homcheck.solvers.split.general.sums import MOST_ENTRIES, by_sums, is_tight
from homcheck.solvers.split.hasse import up_sets
from homcheck.solvers.split.search import counting
from homcheck.solvers.split.search.counting import Search
from homcheck.solvers.split.search.network import Network
from homcheck.solvers.split.tables import Rows, at_most, covers_as_pairs, distinct_tables
from homcheck.solvers.split.thresholds.formula import clauses_of
from homcheck.solvers.split.weights import Tally, Weights

Basic = Callable[[Problem, Weights], Tally]
"""Counts a basic problem by weight. Without weights every map weighs 0."""

_FEW_VALUES = 8  # up to which the values that a map misses are taken by inclusion and exclusion
_CHEAP_ELIMINATION = 2e8  # entries, up to which elimination goes before the search
_FEW_BITS = 96  # of all points, up to which they are counted at once whatever pairs they need
_BRIEF_SECONDS = 3.0  # for a search that goes before a reduction


def count(problem: Problem, budget: Budget, basic: Basic) -> int:
    """The number of maps."""
    return sum(_Counter(budget, basic, _order(problem)).tally(problem, ()).values())


def weighted(problem: Problem, weights: Weights, budget: Budget, basic: Basic) -> Tally | None:
    """None if the table could be too long to carry."""
    bottoms = [min(row[1:], default=0) for row in weights]
    raised = [[0, *(w - bottom for w in row[1:])] for row, bottom in zip(weights, bottoms, strict=True)]
    step = math.gcd(*(math.gcd(*row) for row in raised)) or 1
    if sum(map(max, raised)) // step >= MOST_ENTRIES:
        return None
    small = [[weight // step for weight in row] for row in raised]
    tally = _Counter(budget, basic, _order(problem)).tally(problem, small)
    return {sum(bottoms) + step * weight: maps for weight, maps in tally.items() if maps}


def _order(problem: Problem) -> Rows:
    """The table of a cover."""
    if problem.order is None:
        return at_most(problem.target)
    return (0, *(above << 1 for above in up_sets(problem.order)))


@dataclass(frozen=True)
class _Counter:
    budget: Budget
    basic: Basic
    order: Rows

    def tally(self, problem: Problem, weights: Weights) -> Tally:
        """Each route is tried in turn, from the cheapest. One that declines gives way to the next."""
        if not all(problem.domains) or (problem.surjective and problem.target > problem.size):
            return {}
        if problem.formulas and not problem.surjective and (free := _untouched(problem)):
            touched = set(range(problem.size)) - free
            if not (first := self.tally(*_among(problem, weights, touched))):
                return {}
            second = self.tally(*_among(replace(problem, formulas=()), weights, free))
            return _product(first, second)
        network = Network(problem, self.budget)
        if network.impossible:
            return {}
        pairs = (*problem.pairs, *(pair for pair in network.pairs if max(pair.points) < problem.size))
        rest = replace(problem, domains=tuple(network.domains[: problem.size]), pairs=pairs, formulas=())
        if network.binary:
            return self._binary(rest, weights)
        searching = self._search(network, weights)
        if (found := searching.interpreted(counting.INTERPRETED_STEPS // 4)) is not None:
            return found
        if is_tight(network):
            with suppress(Unsupported, MemoryError):
                return searching.finished(_BRIEF_SECONDS)
        with suppress(Unsupported, MemoryError):
            if (found := by_sums(network, weights, partial(self._binary, rest))) is not None:
                return found
        return searching.finished()

    def _search(self, network: Network, weights: Weights) -> Search:
        problem = network.problem
        pairs = [*problem.pairs, *network.pairs, *covers_as_pairs(problem, self.order)]
        return Search(network.onto() if problem.surjective else network, pairs, weights, self.budget)

    def _binary(self, problem: Problem, weights: Weights) -> Tally:
        """A problem without formulas. The basic methods take trees, implications and narrow graphs."""
        near = _neighbours(problem)
        forest = sum(map(len, near)) == 2 * (problem.size - len(spanning_trees(near)[0]))
        tables = distinct_tables(problem.pairs).values()
        if problem.order is None:
            as_pairs, direct = problem, forest or not any(clauses_of(rows).holes for rows in tables)
        else:
            pairs = (*problem.pairs, *covers_as_pairs(problem, self.order))
            as_pairs = replace(problem, poset=Poset(range(problem.size), ()), pairs=pairs, order=None)
            direct = forest and (not problem.surjective or problem.target <= _FEW_VALUES)
        with suppress(Unsupported, MemoryError) if problem.surjective else nullcontext():
            if direct:
                return self.basic(as_pairs, weights)
        binary = as_bits(problem, self.order, weights) if problem.order and not problem.surjective else None
        if binary and (binary.distributive or binary.problem.size <= _FEW_BITS):
            return self._by_bits(binary)
        searching = self._search(Network(problem, self.budget), weights)
        if (tally := searching.interpreted(counting.INTERPRETED_STEPS // 4)) is not None:
            return tally
        if binary:  # the bits find the factors of a product, and the search does better on one factor
            with suppress(Unsupported, MemoryError):
                return searching.finished(_BRIEF_SECONDS)
            with suppress(Unsupported, MemoryError):
                return self._by_bits(binary)
        if problem.surjective and problem.target <= _FEW_VALUES and problem.size > problem.target + 2:
            return self._onto(problem, weights)
        sizes = [domain.bit_count() for domain in problem.domains]
        most = _CHEAP_ELIMINATION / (sum(map(max, weights)) + 1)
        if not searching.compilable or least_degree(near, sizes, most).entries <= most:
            with suppress(Unsupported, MemoryError):
                return self.basic(as_pairs, weights)
        return searching.finished()

    def _by_bits(self, binary: Bits) -> Tally:
        return _product(self.basic(binary.problem, binary.weights), {binary.offset: 1})

    def _onto(self, problem: Problem, weights: Weights) -> Tally:
        """Inclusion and exclusion over the values that a map misses."""
        total: Counter[int] = Counter()
        for missed in range(0, 2 << problem.target, 2):
            domains = tuple(domain & ~missed for domain in problem.domains)
            among = replace(problem, domains=domains, surjective=False)
            for weight, maps in self.tally(among, weights).items():
                total[weight] += (-1) ** missed.bit_count() * maps
        return dict(+total)


def _neighbours(problem: Problem) -> list[list[int]]:
    """Unlike `components.neighbours`, this allows several pairs on two points, in either direction."""
    near: list[set[int]] = [set() for _ in problem.domains]
    for a, b in (*problem.covers, *(pair.points for pair in problem.pairs)):
        near[a].add(b)
        near[b].add(a)
    return list(map(sorted, near))


def _untouched(problem: Problem) -> set[int]:
    """The points of the components that no formula mentions, unless those are all single and fixed."""
    components, _ = spanning_trees(_neighbours(problem))
    waiting = [part for part in components if len(part) > 1 or problem.domains[part[0]].bit_count() > 1]
    if len(waiting) < 2:
        return set()
    mentioned = set().union(*map(points_of, problem.formulas))
    return {point for part in waiting if mentioned.isdisjoint(part) for point in part}


def _among(problem: Problem, weights: Weights, points: set[int]) -> tuple[Problem, Weights]:
    """The problem on some of its components. The other points stay, loose, fixed and without weight."""
    covers = tuple(cover for cover in problem.covers if cover[0] in points)
    domains = tuple(domain if x in points else 0b10 for x, domain in enumerate(problem.domains))
    pairs = tuple(pair for pair in problem.pairs if pair.first in points)
    kept = [row if x in points else [0] * len(row) for x, row in enumerate(weights)]
    return replace(problem, poset=Poset(range(problem.size), covers), domains=domains, pairs=pairs), kept


def _product(first: Tally, second: Tally) -> Tally:
    """The tally of two independent parts together."""
    total: Counter[int] = Counter()
    for weight, maps in first.items():
        for other, more in second.items():
            total[weight + other] += maps * more
    return dict(+total)
