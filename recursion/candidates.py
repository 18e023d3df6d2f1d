"""The ways through a poset that `planning` chooses from: layerings and peelings, the likeliest first."""

import random
from bisect import insort
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice, zip_longest

from homcheck.recursion.constraints import mirrored
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.distributive import times_chain
from homcheck.recursion.layering import Layering
from homcheck.recursion.peeling_orders import LARGEST_POSET, Peeling, by_fewest_ceilings, by_separators

BATCH = 6
"""So many layerings are sorted by their seeming size at a time."""
_BATCH_EDGES = 200_000  # each layering takes a pass over the edges, so a large poset has smaller batches
_OF_A_KIND = 8  # upper parts from one rule
_MOST_CANDIDATES = 256
_TALL = 8  # a poset with longer chains is likely to be dense


def _turned(diagram: Diagram, domains: Sequence[int], upside_down: bool) -> tuple[Diagram, Sequence[int]]:
    return (diagram.dual, mirrored(domains)) if upside_down else (diagram, domains)


def peelings(
    diagram: Diagram, domains: Sequence[int], seconds: Callable[[], float]
) -> list[Iterator[Peeling]]:
    """Two rules, for the poset and for its dual. A search ends when it would take half of the `seconds`."""

    def sparse(upside_down: bool) -> Iterator[Peeling]:
        chance, (turned, values) = random.Random(0), _turned(diagram, domains, upside_down)
        for _ in range(_MOST_CANDIDATES):
            yield Peeling(turned, values, by_separators(turned, chance))

    def dense(upside_down: bool) -> Iterator[Peeling]:
        turned, values = _turned(diagram, domains, upside_down)
        for breadth in 1, 4, 16, 64:
            if not (order := by_fewest_ceilings(turned, breadth, seconds() / 2)):
                return
            yield Peeling(turned, values, order)

    if diagram.size > LARGEST_POSET:
        return []
    rules = (dense, sparse) if max(diagram.heights) > _TALL else (sparse, dense)
    return [rule(upside_down) for rule in rules for upside_down in (False, True)]


def layerings(diagram: Diagram, domains: Sequence[int]) -> Iterator[Layering]:
    """From each promising upper part of the poset and of its dual in turn."""
    if max(domains) >> 4:  # more than three values
        if not (product := times_chain(diagram, domains)):
            return
        diagram, domains = product

    def one_way(upside_down: bool) -> Iterator[Layering]:
        turned, values = _turned(diagram, domains, upside_down)
        seen = set()
        for generators in _upper_parts(turned):
            upper = turned.up_set(generators, set())
            if frozenset(upper) not in seen:
                seen.add(frozenset(upper))
                yield Layering(turned, values, upper)

    upright = one_way(False)
    candidates = chain(islice(upright, 1), chain.from_iterable(zip_longest(one_way(True), upright)))
    most = max(1, min(BATCH, _BATCH_EDGES // (1 + sum(map(len, diagram.under)))))
    batch: list[Layering] = []
    for layering in filter(None, candidates):
        if layering.fewest_cells < 10 * diagram.size + 50:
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
    faces = ([x] for x in irreducible[:_OF_A_KIND])

    # The top layer of W x C_k is what lies nearer to a maximal point (w, k) than to (w, k - 1). In H(C2, C_k)
    # the cover that gives the top diagonal is one step further down.
    def halves() -> Iterator[list[int]]:
        tops = [downward[0], *lower_covers[downward[0]]]
        for upper, lower in islice(((y, x) for y in tops for x in lower_covers[y]), _OF_A_KIND):
            near, far = _distances(diagram, upper), _distances(diagram, lower)
            yield [x for x in near if near[x] < far[x]]

    yield from filter(None, chain.from_iterable(zip_longest(faces, halves())))
    maximal = [x for x in downward if not upper_covers[x]]
    yield maximal[:1]
    yield maximal
    yield from ([x] for x in downward[:_MOST_CANDIDATES])


def _distances(diagram: Diagram, start: int) -> dict[int, int]:
    """The number of covers on a shortest way from `start` to each point."""
    distances, queue = {start: 0}, [start]
    for x in queue:
        for neighbour in diagram.under[x] + diagram.over[x]:
            if neighbour not in distances:
                distances[neighbour] = distances[x] + 1
                queue.append(neighbour)
    return distances
