"""Orders of the points in which a sweep has little to remember. Any order gives the right count."""

import heapq
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import chain

from homcheck.model import Poset, Problem
from homcheck.solvers.split.components import neighbours
from homcheck.solvers.split.hasse import ascending, distances
from homcheck.solvers.split.thresholds.formula import Formula

_CUTS = 7  # that are tried in a large poset; a small one gets twice as many


def layers_of(poset: Poset, dual: bool) -> list[list[int]]:
    """A linear extension of the poset or of its dual, in layers; in a product of chains, a lexicographic one.

    A point with at most one lower cover opens a layer, and the layer is filled in the order of the one
    before. The longest run of such points is left to the end, which gives the smallest layers.
    """
    lowers, uppers, extension = poset.lower_covers, poset.upper_covers, ascending(poset)
    if dual:
        lowers, uppers, extension = uppers, lowers, extension[::-1]
    run = [0] * poset.size  # the longest chain of openers that starts in a point
    for point in reversed(extension):
        if len(lowers[point]) < 2:
            run[point] = 1 + max([run[x] for x in uppers[point]], default=0)
    waiting = [len(points) for points in lowers]
    openers = sorted((x for x in extension if not waiting[x]), key=run.__getitem__, reverse=True)
    fillers: list[tuple[int, int]] = []
    touched: dict[int, int] = {}  # the turn of a point's first lower cover
    layers: list[list[int]] = [[]]
    for turn in range(poset.size):
        if not fillers and len(openers) == 1 and layers[-1]:
            layers.append([])
        point = heapq.heappop(fillers)[1] if fillers else openers.pop()
        opened = []
        for upper in uppers[point]:
            since = touched.setdefault(upper, turn)
            waiting[upper] -= 1
            if len(lowers[upper]) == 1:
                opened.append(upper)
            elif not waiting[upper]:
                heapq.heappush(fillers, (since, upper))
        openers += sorted(opened, key=run.__getitem__, reverse=True)
        layers[-1].append(point)
    return layers


def cuts(poset: Poset, near: list[list[int]]) -> Iterator[list[bool]]:
    """Some cuts of the connected graph `near`, each as whether a point lies on its lower side.

    An edge cuts a graph into the points that are nearer to one end and the rest. In W x L, an edge of the
    factor L cuts between two copies of W, and a long shortest path has such edges for every factor.
    """
    from_start = distances(near, [_farthest(distances(near, [0]))])
    path = [_farthest(from_start)]
    while from_start[path[-1]]:
        path.append(min(near[path[-1]], key=from_start.__getitem__))
    tries = _CUTS if poset.size > 512 else 2 * _CUTS
    away = cache(lambda point: distances(near, [point]))
    for place in sorted({(len(path) - 1) * k // (tries + 1) for k in range(1, tries + 1)}):
        lower, upper = path[place : place + 2]
        if lower in poset.upper_covers[upper]:
            lower, upper = upper, lower
        yield list(map(int.__lt__, away(lower), away(upper)))


def sliced_order(poset: Poset, near: list[list[int]]) -> list[int]:
    """The points by their signed distance from a narrow cut, and at each distance from the top down."""
    found = []
    for behind in cuts(poset, near):
        border = [x for x, others in enumerate(near) if behind[x] and not all(behind[y] for y in others)]
        found.append((len(border), border, behind))
    _, border, behind = min(found)
    away = distances(near, border)
    return sorted(ascending(poset), key=lambda x: away[x] if behind[x] else -away[x])[::-1]


def _farthest(away: list[int]) -> int:
    return away.index(max(away))


def candidates(problem: Problem, shape: Poset, formula: Formula) -> list[Callable[[], list[int]]]:
    """Ways to list the literals of all thresholds, the likeliest first. `shape` starts with the points.

    Layers follow the implications, and within a layer the order runs against them. Then the old and the
    new values in the window together form one down-set of a layer, and a step moves few states.
    """
    literals: list[list[int]] = [[] for _ in shape.labels]
    for point, _, literal in formula.thresholds:
        literals[point].append(literal)
    layers = cache(partial(layers_of, shape))
    sliced = cache(lambda: sliced_order(problem.poset, neighbours(problem)))

    def by_point(points: list[int], way: int) -> list[int]:
        return [literal for point in points for literal in literals[point][::way]]

    def layered(dual: bool) -> list[int]:
        return by_point([point for layer in layers(dual) for point in layer[::-1]], -1 if dual else 1)

    def by_value(dual: bool) -> list[int]:
        """One threshold of all points before the next."""
        turn = {point: place for place, point in enumerate(chain.from_iterable(layers(dual)))}
        listed = sorted(formula.thresholds, key=lambda x: (x[1] if dual else -x[1], -turn[x[0]]))
        return [literal for _, _, literal in listed]

    def folded() -> list[int]:
        """Each point together with those that share a pair with it."""
        partners: list[list[int]] = [[] for _ in shape.labels]
        for first, second, _ in problem.pairs:
            partners[first].append(second)
            partners[second].append(first)
        return by_point([y for layer in layers(False) for x in layer[::-1] for y in (x, *partners[x])], 1)

    found: list[Callable[[], list[int]]] = [
        partial(layered, False),
        lambda: by_point(sliced(), 1),
        partial(layered, True),
        lambda: by_point(sliced()[::-1], -1),
        lambda: by_point(list(chain.from_iterable(layers(False))), -1),
    ]
    if problem.target > 2:
        widest = max(sum([len(literals[point]) for point in layer]) for layer in layers(False))
        found.insert(0 if formula.size < widest * (problem.target - 1) else 2, partial(by_value, False))
        found.append(partial(by_value, True))
    if problem.pairs:
        found.insert(0 if formula.nogoods else 3, folded)
    return found
