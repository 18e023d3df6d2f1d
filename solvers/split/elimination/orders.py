"""An order in which to sum out the points, and what it costs. `orders_kernel` looks for better ones."""

import heapq
import math
from typing import NamedTuple


class Plan(NamedTuple):
    order: list[int]
    entries: float
    """The products that the order needs. If infinite, the search gave up and the order is incomplete."""
    easy: int
    """How many points at the start of the order have at most two neighbours when their turn comes."""
    core: dict[int, list[int]]
    """The graph that these leave."""


def least_degree(near: list[list[int]], sizes: list[int], most: float) -> Plan:
    """Always take a point with the fewest neighbours and join these, giving up after `most` entries."""
    graph = {point: set(others) for point, others in enumerate(near)}
    # Of equal points the one that has waited longest goes first, so a long path is halved again and again.
    turns = [0] * len(near)
    queue = sorted((len(others), 0, point) for point, others in graph.items())
    order: list[int] = []
    entries = 0.0
    core: dict[int, list[int]] = {}
    while graph:
        degree, turn, point = heapq.heappop(queue)
        if turn != turns[point]:  # the point was queued again since
            continue
        if degree > 2 and not core:
            core = {x: list(others) for x, others in graph.items()}
        others = graph.pop(point)
        bag = math.prod([sizes[x] for x in others], start=sizes[point])
        if bag > most - entries:  # compared before it is added, since a float may not hold it
            return Plan(order, math.inf, len(near) - len(core), core)
        entries += bag
        order.append(point)
        for other in others:
            joined = graph[other]
            joined |= others
            joined -= {point, other}
            turns[other] = len(order)
            heapq.heappush(queue, (len(joined), len(order), other))
    return Plan(order, entries, len(near) - len(core), core)
