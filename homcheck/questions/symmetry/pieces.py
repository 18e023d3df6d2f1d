"""Taking a huge automorphism group apart, along the components of the poset.

Up to symmetry, a map on k isomorphic components is a multiset of k orbits on one of them. In a connected
poset, a point that the whole group fixes is given each of its values and removed, and the rest may fall
apart. Each point is coloured by its edges to the removed ones, so the symmetries of a piece are exactly
those of the whole poset that stay inside it.
"""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import TypeAlias

from homcheck.model import Pair, Poset, Problem, bits
from homcheck.model.masks import mask_of
from homcheck.model.question import Symmetry
from homcheck.model.terms import Function, Lookup, Sum, Term, Value
from homcheck.questions.bound_engine import Tally, Weights
from homcheck.questions.symmetry.automorphisms import Graph, automorphisms, isomorphism
from homcheck.questions.symmetry.permutations import Classes, Permutation

_Points: TypeAlias = tuple[int, ...]
_MOST_OMITTED = 8  # values, for inclusion and exclusion
_MOST_REMOVED = 200  # points, one inside the other


def is_plainly_invariant(problem: Problem, weights: Weights, group: Sequence[Symmetry]) -> bool:
    """Whether each constraint and weight, as written, goes to another: then equal pieces count alike."""
    pairs = set(problem.pairs)
    return not problem.formulas and all(
        all((problem.domains[x], weights[x]) == (problem.domains[y], weights[y]) for x, y in enumerate(image))
        and all(Pair(image[first], image[second], rows) in pairs for first, second, rows in pairs)
        for image, *_ in group
    )


class Pieces:
    """The orbits of the automorphisms of `graph`, which is the Hasse diagram with colours.

    `burnside` counts a piece, given generators of its group, their order and the statistic. A piece whose
    group has at most `small` members is not taken apart further.
    """

    def __init__(
        self,
        problem: Problem,
        graph: Graph,
        weights: Weights | None,
        burnside: Callable[[Problem, list[Permutation], int, Term | None], Tally],
        small: int,
    ) -> None:
        self._problem, self._colours, self._weights = problem, graph.colours, weights
        self._burnside, self._small = burnside, small
        self._pairs: list[list[Pair]] = [[] for _ in range(problem.size)]
        for pair in problem.pairs:
            self._pairs[pair.first].append(pair)
            self._pairs[pair.second].append(pair)
        self._graph = cache(self._coloured)
        self._group = cache(lambda points: automorphisms(self._graph(points)))
        self._kinds = cache(self._sorted_components)
        self._connected = cache(self._count_connected)

    def orbits(self) -> Tally | None:
        """Surjections are counted by inclusion and exclusion; None if they have too many values for that."""
        problem, everything = self._problem, tuple(range(self._problem.size))
        if problem.surjective and problem.target > _MOST_OMITTED:
            return None
        total: Counter[int] = Counter()
        # The even numbers are the masks of the sets of values.
        for omitted in range(0, 2 << problem.target, 2) if problem.surjective else [0]:
            domains = dict(enumerate(domain & ~omitted for domain in problem.domains))
            for weight, count in self._count(everything, domains, 0).items():
                total[weight] += -count if omitted.bit_count() % 2 else count
        return total

    def _count(self, points: _Points, domains: dict[int, int], depth: int) -> Tally:
        """The orbits on these points by weight, after `depth` others have been given values and removed."""
        total = {0: 1}
        for piece, copies in self._kinds(points):
            orbits = self._connected(piece, tuple(domains[point] for point in piece), depth)
            total = _product(total, _multisets(orbits, copies))
        return total

    def _count_connected(self, points: _Points, domains: tuple[int, ...], depth: int) -> Tally:
        generators, order = self._group(points)
        moved = {points[x] for generator in generators for x, y in enumerate(generator) if x != y}
        # A joint is a fixed point beside one that moves.
        joints = [x for x in points if x not in moved and not moved.isdisjoint(self._near(x))]
        if order <= self._small or not joints or depth > _MOST_REMOVED:
            return self._burnside(self._part(points, domains), generators, order, self._statistic(points))
        joint, total = joints[0], Counter[int]()
        for value in bits(domains[points.index(joint)]):
            rest = dict(zip(points, domains, strict=True))
            del rest[joint]
            for point, allowed in self._effects(joint, value):
                if point in rest:
                    rest[point] &= allowed
            for weight, count in self._count(tuple(rest), rest, depth + 1).items():
                total[weight + (self._weights[joint][value] if self._weights else 0)] += count
        return total

    def _near(self, point: int) -> list[int]:
        """The points that share a cover or a pair with this one."""
        poset = self._problem.poset
        partners = (first + second - point for first, second, _ in self._pairs[point])
        return [*poset.lower_covers[point], *poset.upper_covers[point], *partners]

    def _effects(self, point: int, value: int) -> Iterable[tuple[int, int]]:
        """Other points, each with the values that it may take if this point has this one."""
        problem, values = self._problem, range(1, self._problem.target + 1)
        above = mask_of(other for other in values if problem.at_most(value, other))
        below = mask_of(other for other in values if problem.at_most(other, value))
        yield from ((upper, above) for upper in problem.poset.upper_covers[point])
        yield from ((lower, below) for lower in problem.poset.lower_covers[point])
        for first, second, rows in self._pairs[point]:
            if first == point:
                yield second, rows[value]
            else:
                yield first, mask_of(other for other in values if rows[other] >> value & 1)

    def _coloured(self, points: _Points) -> Graph:
        """The diagram on these points, each coloured by its covers to the points outside."""
        poset, place = self._problem.poset, {point: number for number, point in enumerate(points)}
        colours = [
            (
                self._colours[x],
                frozenset(y for y in poset.lower_covers[x] if y not in place),
                frozenset(y for y in poset.upper_covers[x] if y not in place),
            )
            for x in points
        ]
        return Graph(
            colours, [(place[x], place[y]) for x in points for y in poset.upper_covers[x] if y in place]
        )

    def _sorted_components(self, points: _Points) -> list[tuple[_Points, int]]:
        """One component of each kind, with the number of its copies."""
        place = {point: number for number, point in enumerate(points)}
        links = ((place[x], place[y]) for x in points for y in self._near(x) if y in place)
        kinds: dict[_Points, int] = {}
        for members in Classes(len(points), links).members():
            piece = tuple(points[number] for number in members)
            kind = next(
                (known for known in kinds if isomorphism(self._graph(known), self._graph(piece))), piece
            )
            kinds[kind] = kinds.get(kind, 0) + 1
        return list(kinds.items())

    def _part(self, points: _Points, domains: tuple[int, ...]) -> Problem:
        place = {point: number for number, point in enumerate(points)}
        pairs = (
            Pair(place[first], place[second], rows)
            for point in points
            for first, second, rows in self._pairs[point]
            if first == point and second in place
        )
        poset = Poset(range(len(points)), tuple(self._graph(points).edges))
        return replace(self._problem, poset=poset, domains=domains, pairs=tuple(pairs), surjective=False)

    def _statistic(self, points: _Points) -> Term | None:
        if self._weights is None:
            return None
        values = range(1, self._problem.target + 1)
        rows = (self._weights[point][1:] for point in points)
        return Sum(
            (1,) * len(points),
            tuple(Lookup(Function((values,), row), (Value(x),)) for x, row in enumerate(rows)),
        )


def _product(first: Tally, second: Tally) -> Tally:
    product: Counter[int] = Counter()
    for (a, m), (b, n) in itertools.product(first.items(), second.items()):
        product[a + b] += m * n
    return product


def _multisets(kinds: Tally, size: int) -> Tally:
    """The multisets of this size by weight, from Newton's identity k·h_k = Σ_i p_i · h_(k-i)."""
    if len(kinds) < 2:
        return {size * weight: math.comb(count + size - 1, size) for weight, count in kinds.items()}
    found = [{0: 1}]
    for k in range(1, size + 1):
        total: Counter[int] = Counter()
        for i in range(1, k + 1):
            total.update(_product({i * weight: count for weight, count in kinds.items()}, found[k - i]))
        found.append({weight: count // k for weight, count in total.items()})
    return found[size]
