"""Permutations of 0..n-1, held as the tuples of their images, and the orbits that they form."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

Permutation: TypeAlias = tuple[int, ...]


def after(outer: Sequence[int], inner: Permutation) -> Permutation:
    return tuple(map(outer.__getitem__, inner))


def inverse(permutation: Permutation) -> Permutation:
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def cycles(permutation: Permutation) -> Iterator[list[int]]:
    """Each from its least point on, with the fixed points as cycles of length 1."""
    seen: set[int] = set()
    for start in range(len(permutation)):
        if start not in seen:
            cycle = [start]
            while (point := permutation[cycle[-1]]) != start:
                cycle.append(point)
            seen.update(cycle)
            yield cycle


class Classes:
    """A partition of 0..size-1 into classes that can be joined."""

    def __init__(self, size: int, pairs: Iterable[tuple[int, int]] = ()) -> None:
        self._parent = list(range(size))
        self.join(pairs)

    def leader(self, point: int) -> int:
        """The least member of the point's class."""
        while (parent := self._parent[point]) != point:
            self._parent[point] = self._parent[parent]
            point = parent
        return point

    def join(self, pairs: Iterable[tuple[int, int]]) -> None:
        for a, b in pairs:
            if a != b:
                least, other = sorted((self.leader(a), self.leader(b)))
                self._parent[other] = least

    def members(self) -> list[list[int]]:
        classes = defaultdict(list)
        for point in range(len(self._parent)):
            classes[self.leader(point)].append(point)
        return list(classes.values())
