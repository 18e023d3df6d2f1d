"""The family's own view of an order. All of it is derived here from the covers, and none from the model."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

Edges: TypeAlias = tuple[tuple[int, int], ...]


class Diagram:
    """Points 0..size-1 and edges (lower, upper) that generate the order. An edge need not be a cover."""

    def __init__(self, size: int, edges: Iterable[tuple[int, int]]) -> None:
        self.size = size
        self.under: list[list[int]] = [[] for _ in range(size)]
        self.over: list[list[int]] = [[] for _ in range(size)]
        for lower, upper in edges:
            self.under[upper].append(lower)
            self.over[lower].append(upper)

    @cached_property
    def edge_count(self) -> int:
        return sum(map(len, self.under))

    @cached_property
    def dual(self) -> "Diagram":
        dual = Diagram(0, ())
        dual.size, dual.under, dual.over = self.size, self.over, self.under
        return dual

    @cached_property
    def finishing_order(self) -> list[int]:
        """The points as a depth-first search leaves them: without cycles, each after all below it."""
        finished: list[int] = []
        seen = [False] * self.size
        path = [(-1, iter(range(self.size)))]  # the search starts at an extra point above all others
        while path:
            for x in path[-1][1]:
                if not seen[x]:
                    seen[x] = True
                    path.append((x, iter(self.under[x])))
                    break
            else:
                finished.append(path.pop()[0])
        return finished[:-1]

    @cached_property
    def heights(self) -> list[int]:
        """For each point, the number of points in a longest chain that ends in it."""
        heights = [0] * self.size
        for x in self.finishing_order:
            heights[x] = 1 + max(map(heights.__getitem__, self.under[x]), default=0)
        return heights

    @cached_property
    def rising(self) -> list[int]:
        """All points, by height."""
        return sorted(range(self.size), key=self.heights.__getitem__)

    def cones(self, points: Sequence[int]) -> list[int]:
        """For a convex set in rising order: each point's ↓x within it, as a mask of places in the list."""
        cones: dict[int, int] = {}
        for place, x in enumerate(points):
            cone = 1 << place
            for lower in self.under[x]:
                cone |= cones.get(lower, 0)
            cones[x] = cone
        return list(cones.values())

    def up_set(self, generators: Iterable[int], taken: set[int]) -> list[int]:
        """The up-set that `generators` generate in the poset without the up-set `taken`, which gains it."""
        points = [x for x in dict.fromkeys(generators) if x not in taken]
        taken.update(points)
        for x in points:
            for upper in self.over[x]:
                if upper not in taken:
                    taken.add(upper)
                    points.append(upper)
        return points

    def components(self) -> list[int]:
        """For each point, the number of its connected component."""
        return _flood(range(self.size), [a + b for a, b in zip(self.under, self.over, strict=True)])

    def strong_components(self) -> list[int]:
        """For each point, a number that it shares with those on a cycle through it (Kosaraju's algorithm)."""
        return _flood(reversed(self.finishing_order), self.over)


def _flood(starts: Iterable[int], neighbours: list[list[int]]) -> list[int]:
    """Numbers the regions that each start reaches among the points which no earlier one did."""
    region, regions = [-1] * len(neighbours), 0
    for start in starts:
        if region[start] < 0:
            region[start], queue = regions, [start]
            for x in queue:
                for y in neighbours[x]:
                    if region[y] < 0:
                        region[y] = regions
                        queue.append(y)
            regions += 1
    return region


class Leaders:
    """Disjoint sets of points, each known by its leader."""

    def __init__(self, size: int) -> None:
        self._leader = list(range(size))

    def of(self, x: int) -> int:
        leader = self._leader
        while leader[x] != x:
            leader[x] = leader[leader[x]]
            x = leader[x]
        return x

    def absorb(self, x: int, others: Iterable[int]) -> set[int]:
        """Join the sets of `others` to that of x, and return the leaders that they had."""
        root = self.of(x)
        absorbed = {self.of(other) for other in set(map(self._leader.__getitem__, others))} - {root}
        for other in absorbed:
            self._leader[other] = root
        return absorbed
