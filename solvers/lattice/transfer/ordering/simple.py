"""Orders of the points that keep the frontier small: the points to come that have a neighbour behind."""

import heapq
import itertools
import random
from collections.abc import Collection, Iterator, Sequence

from homcheck.solvers.lattice.posets.diagram import depth_first
from homcheck.solvers.lattice.transfer.network import Network


def orders(network: Network) -> Iterator[list[int]]:
    """Candidates without end, the likeliest first. The points of a unit follow one another."""
    poset, units, unit_of = network.problem.poset, network.units, network.unit_of
    up, down = poset.upper_covers, poset.lower_covers

    def whole(numbers: Sequence[int]) -> list[int]:
        return [x for number in dict.fromkeys(numbers) for x in units[number]]

    yield whole([unit_of[x] for x in depth_first(up, down)])
    neighbours = [{unit_of[y] for x in unit for y in network.links[x]} - {i} for i, unit in enumerate(units)]
    yield whole(greedy(neighbours, random.Random(0)))
    for onward, backward, turn in (down, up, 1), (up, down, -1), (down, up, -1):
        yield whole([unit_of[x] for x in depth_first(onward, backward, turn)])
    for seed in itertools.count(1):
        yield whole(greedy(neighbours, random.Random(seed)))


def greedy(neighbours: Sequence[Collection[int]], rng: random.Random) -> list[int]:
    """Always the point that enlarges the frontier least, and of those the one touched last."""
    growth = [len(points) for points in neighbours]  # for each point, its neighbours that are untouched
    touched, done = [False] * len(growth), [False] * len(growth)
    heap = [(count, 0, rng.random(), x) for x, count in enumerate(growth)]
    heapq.heapify(heap)
    order: list[int] = []
    while heap:
        *_, x = heapq.heappop(heap)
        if done[x]:
            continue
        done[x] = True
        order.append(x)
        for y in (x, *neighbours[x]):
            if not touched[y]:
                touched[y] = True
                growth[y] -= len(growth)  # the frontier comes before any new start
                for z in (y, *neighbours[y]):
                    growth[z] -= 1
                    if touched[z] and not done[z]:
                        heapq.heappush(heap, (growth[z], -len(order), rng.random(), z))
    return order
