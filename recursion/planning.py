"""The choice of the upper parts, which decides the cost of the whole recursion."""

import random
from bisect import insort
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from math import inf, log10, sqrt
from time import process_time
from typing import TypeAlias

from homcheck.model import Budget, Unsupported
from homcheck.recursion import costs
from homcheck.recursion.constraints import mirrored
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.distributive import times_chain
from homcheck.recursion.layering import Layering
from homcheck.recursion.peeling_orders import LARGEST_POSET, Peeling, by_fewest_ceilings, by_separators

Way: TypeAlias = Layering | Peeling

_OF_A_KIND = 8  # upper parts from one rule
_MOST_CANDIDATES = 256
_TALL = 8  # a poset with longer chains is likely to be dense
_SHARE = 0.25  # of the work that it plans, planning may take this much
_PATIENCE = 0.6  # seconds of planning after which a problem with no way in sight is declined
_FEWEST_TRIED = 6  # layerings that are tried before that
_DOUBT = 1.5  # an estimate may be too high by this factor
_ENDLESS = 1e24  # seconds past which estimates stop
_IN_SIGHT = 10  # a better order may gain this factor


@dataclass(eq=False)
class _Rule:
    """A source of ways, the seconds that it has been given, and its least estimate."""

    ways: Iterator[Way]
    spent: float = 0
    tried: int = 0
    least: float = inf

    @property
    def turn(self) -> float:
        """The rule for which this is lowest goes next, so that the promising ones get more time."""
        return self.spent * float(min(self.least, 1e6) ** 0.7)


def plan(diagram: Diagram, domains: Sequence[int], budget: Budget) -> Way:
    """A way through a connected poset or its dual that is expected to fit the time and the memory."""
    limit = _DOUBT * budget.seconds
    best: Way | None = None
    nearest, spent = inf, 0.0  # the least estimate, whether or not it fits

    def allowance() -> float:
        if best:
            return _SHARE * min(best.seconds, 2 * sqrt(best.seconds))
        return _PATIENCE * (2 if nearest < _IN_SIGHT * limit else 1)

    first = _Rule(layerings(diagram, domains))
    rules = [first, *map(_Rule, peelings(diagram, domains, allowance))]
    while rules:
        rule, start = min(rules, key=lambda rule: rule.turn), process_time()
        if way := next(rule.ways, None):
            rule.least = min(
                rule.least, way.estimate(2 * best.seconds if best else max(limit, min(nearest, _ENDLESS)))
            )
            nearest = min(nearest, rule.least)
            if way.seconds <= (best.seconds if best else limit) and way.memory <= budget.memory:
                best = way
        else:
            rules.remove(rule)
        rule.tried += 1
        rule.spent += (seconds := process_time() - start)
        spent += seconds
        if best and best.seconds < costs.LOADING_ARRAYS + 1e-4 * diagram.size:  # no peeling is so quick
            rules = [rule for rule in rules if rule is first]
        if spent > allowance():
            rules = [
                rule for rule in rules if not best and rule.tried < (_FEWEST_TRIED if rule is first else 1)
            ]
    if best:
        return best
    if nearest <= limit:
        raise MemoryError("the tables of coefficients would not fit")
    raise Unsupported(f"no split is narrow enough for the time limit{_how_far(nearest)}")


def _how_far(seconds: float) -> str:
    if seconds > _ENDLESS:
        return f": the best one found would take over 10^{log10(_ENDLESS):.0f} s"
    amount = f"{float(f'{seconds:.1g}'):,g}" if seconds < 1e5 else f"10^{log10(seconds):.0f}"
    return f": the best one found would take about {amount} s"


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
    # The seemingly smallest of a batch go first. Each candidate takes a pass over the edges.
    most = max(1, min(_FEWEST_TRIED, 200_000 // (1 + sum(map(len, diagram.under)))))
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
    irreducible, under_one = [], set[int]()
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
