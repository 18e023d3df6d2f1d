"""The ways through a poset that the scheduler chooses from: layerings and peelings, the likeliest first."""

import random
from bisect import insort
from collections.abc import Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import Generic, NamedTuple, TypeVar

from homcheck.recursion import tuning
from homcheck.recursion.constraints import mirrored
from homcheck.recursion.costs import Effort
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.distributive import times_chain
from homcheck.recursion.layering import Layering
from homcheck.recursion.peeling_orders import Peeling, by_fewest_ceilings, by_separators

Way = TypeVar("Way")


class Search(NamedTuple, Generic[Way]):
    """One source of ways."""

    ways: Iterator[Way]
    tries: int = 1
    """So many are estimated before a problem is declined."""
    floor: float = 0
    """None of them takes fewer seconds."""


def _turned(diagram: Diagram, domains: Sequence[int], upside_down: bool) -> tuple[Diagram, Sequence[int]]:
    return (diagram.dual, mirrored(domains)) if upside_down else (diagram, domains)


def peelings(diagram: Diagram, domains: Sequence[int], effort: Effort) -> list[Search[Peeling]]:
    """Two rules, for the poset and for its dual."""

    def sparse(upside_down: bool) -> Iterator[Peeling]:
        chance, (turned, values) = random.Random(0), _turned(diagram, domains, upside_down)
        for _ in range(tuning.MOST_CANDIDATES):
            yield Peeling(turned, values, by_separators(turned, chance, effort), effort)

    def dense(upside_down: bool) -> Iterator[Peeling]:
        turned, values = _turned(diagram, domains, upside_down)
        for breadth in tuning.BREADTHS:
            if not (order := by_fewest_ceilings(turned, breadth, effort)):
                return
            yield Peeling(turned, values, order, effort)

    rules = (dense, sparse) if max(diagram.heights) > tuning.TALL else (sparse, dense)
    floor = tuning.NUMPY_SECONDS + tuning.PEEL_SECONDS * diagram.size
    return [Search(rule(upside_down), floor=floor) for rule in rules for upside_down in (False, True)]


def layerings(diagram: Diagram, domains: Sequence[int], effort: Effort) -> list[Search[Layering]]:
    """From each promising upper part of the poset and of its dual in turn."""
    return [Search(_layerings(diagram, domains, effort), tries=tuning.BATCH)]


def _layerings(diagram: Diagram, domains: Sequence[int], effort: Effort) -> Iterator[Layering]:
    if max(domains) >> 4:  # more than three values
        diagram, domains = times_chain(diagram, domains)

    def one_way(upside_down: bool) -> Iterator[Layering]:
        turned, values = _turned(diagram, domains, upside_down)
        seen = set()
        for generators in _upper_parts(turned):
            upper = turned.up_set(generators, set())
            effort.seconds += tuning.PASS_SECONDS * len(upper)
            if frozenset(upper) not in seen:
                seen.add(frozenset(upper))
                yield Layering(turned, values, upper, effort)

    upright = one_way(False)
    candidates = chain(islice(upright, 1), chain.from_iterable(zip_longest(one_way(True), upright)))
    most = max(1, min(tuning.BATCH, tuning.BATCH_EDGES // (1 + diagram.edge_count)))
    batch: list[Layering] = []
    for layering in filter(None, candidates):
        if layering.fewest_cells < tuning.SMALL_CELLS_A_POINT * diagram.size + tuning.SMALL_CELLS:
            yield layering  # most small posets need no more
        else:
            insort(batch, layering, key=lambda layering: layering.fewest_cells)
        if len(batch) == most:
            yield from batch
            batch = []
    yield from batch


def _upper_parts(diagram: Diagram) -> Iterator[list[int]]:
    """Generators of promising upper parts, the likeliest first."""
    lower_covers, upper_covers = diagram.under, diagram.over
    downward = diagram.rising[::-1]

    # The outer faces of a distributive lattice are the up-sets of its maximal join-irreducible points.
    irreducible, under_one = [], set[int]()  # the second has the points below one of the first
    for x in downward:
        if x not in under_one and len(lower_covers[x]) <= 1:
            irreducible.append(x)
        if x in under_one or len(lower_covers[x]) <= 1:
            under_one.update(lower_covers[x])
    faces = ([x] for x in irreducible[: tuning.OF_A_KIND])

    # The top layer of W x C_k is what lies nearer to a maximal point (w, k) than to (w, k - 1). In H(C2, C_k)
    # the cover that gives the top diagonal is one step further down.
    def halves() -> Iterator[list[int]]:
        tops = [downward[0], *lower_covers[downward[0]]]
        for upper, lower in islice(((y, x) for y in tops for x in lower_covers[y]), tuning.OF_A_KIND):
            near, far = _distances(diagram, upper), _distances(diagram, lower)
            yield [x for x in near if near[x] < far[x]]

    yield from filter(None, chain.from_iterable(zip_longest(faces, halves())))
    maximal = [x for x in downward if not upper_covers[x]]
    yield maximal[:1]
    yield maximal
    yield from ([x] for x in downward[: tuning.MOST_CANDIDATES])


def _distances(diagram: Diagram, start: int) -> dict[int, int]:
    """The number of covers on a shortest way from `start` to each point."""
    distances, queue = {start: 0}, [start]
    for x in queue:
        for neighbour in diagram.under[x] + diagram.over[x]:
            if neighbour not in distances:
                distances[neighbour] = distances[x] + 1
                queue.append(neighbour)
    return distances
