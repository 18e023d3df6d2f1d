"""Orders of the points in which a sweep has little to remember. Any order gives the right count."""

import heapq
from collections.abc import Sequence

from homcheck.model import Poset
from homcheck.solvers.split.hasse import ascending

_CUTS = 7


def layered_order(poset: Poset, dual: bool) -> list[int]:
    """A linear extension of the poset or of its dual; in a product of chains, a lexicographic one.

    A point with at most one lower cover opens a layer, and the layer is filled in the order of the one
    before. The longest run of such points is left to the end, which gives the smallest layers.
    """
    lowers, uppers, extension = poset.lower_covers, poset.upper_covers, ascending(poset)
    if dual:
        lowers, uppers, extension = uppers, lowers, extension[::-1]
    run = [0] * poset.size
    for point in reversed(extension):
        if len(lowers[point]) < 2:
            run[point] = 1 + max([run[x] for x in uppers[point]], default=0)
    waiting = [len(points) for points in lowers]
    openers = sorted((x for x in extension if not waiting[x]), key=run.__getitem__, reverse=True)
    fillers: list[tuple[int, int]] = []
    touched: dict[int, int] = {}
    order: list[int] = []
    while fillers or openers:
        point = heapq.heappop(fillers)[1] if fillers else openers.pop()
        opened = []
        for upper in uppers[point]:
            since = touched.setdefault(upper, len(order))
            waiting[upper] -= 1
            if len(lowers[upper]) == 1:
                opened.append(upper)
            elif not waiting[upper]:
                heapq.heappush(fillers, (since, upper))
        openers += sorted(opened, key=run.__getitem__, reverse=True)
        order.append(point)
    return order


def sliced_order(poset: Poset, near: list[list[int]]) -> list[int]:
    """The points of the connected graph `near` by their signed distance from a narrow cut.

    An edge cuts a graph into the points that are nearer to one end and the rest. In W x L, an edge of the
    long factor L cuts between two copies of W, and a long shortest path has many such edges.
    """
    from_start = _distances(near, [_farthest(_distances(near, [0]))])
    path = [_farthest(from_start)]
    while from_start[path[-1]]:
        path.append(min(near[path[-1]], key=from_start.__getitem__))
    extension = ascending(poset)
    cuts = []
    for place in {(len(path) - 1) * k // (_CUTS + 1) for k in range(1, _CUTS + 1)}:
        ends = sorted(path[place : place + 2], key=extension.index)
        behind = list(map(int.__lt__, _distances(near, ends[:1]), _distances(near, ends[1:])))
        border = [x for x, others in enumerate(near) if behind[x] and not all(behind[y] for y in others)]
        cuts.append((len(border), border, behind))
    _, border, behind = min(cuts)
    distances = _distances(near, border)
    return sorted(extension, key=lambda x: -distances[x] if behind[x] else distances[x])


def _farthest(distances: list[int]) -> int:
    return distances.index(max(distances))


def _distances(near: list[list[int]], sources: Sequence[int]) -> list[int]:
    distances = [-1] * len(near)
    for point in sources:
        distances[point] = 0
    queue = list(sources)
    for point in queue:
        for other in near[point]:
            if distances[other] < 0:
                distances[other] = distances[point] + 1
                queue.append(other)
    return distances
