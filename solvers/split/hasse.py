"""What this family works out for itself from the covers of a poset."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from math import factorial, prod
from operator import add, or_

from homcheck.model import Poset

WIDE_CUT = 16  # the covers between two summands from which it pays to count these apart


def layers(poset: Poset) -> Iterator[list[int]]:
    """The minimal points, then the minimal points of the rest, and so on."""
    missing = list(map(len, poset.lower_covers))
    uppers = poset.upper_covers
    layer = [point for point in range(poset.size) if not missing[point]]
    while layer:
        yield layer
        freed = []
        for point in layer:
            for upper in uppers[point]:
                missing[upper] -= 1
                if not missing[upper]:
                    freed.append(upper)
        layer = freed


def ascending(poset: Poset) -> list[int]:
    """All points, each after those below it."""
    return [point for layer in layers(poset) for point in layer]


def down_sets(poset: Poset) -> list[int]:
    """For each point, the mask of the points below it, with itself."""
    masks = [1 << point for point in range(poset.size)]
    for point in ascending(poset):
        for upper in poset.upper_covers[point]:
            masks[upper] |= masks[point]
    return masks


def up_sets(poset: Poset) -> list[int]:
    """For each point, the mask of the points above it, with itself."""
    return down_sets(dual(poset))


def dual(poset: Poset) -> Poset:
    return Poset(poset.labels, tuple((upper, lower) for lower, upper in poset.covers))


def induced(poset: Poset, points: Sequence[int]) -> Poset:
    """The poset on a convex set of points, numbered as they are listed. They keep their labels."""
    place = {point: number for number, point in enumerate(points)}
    covers = [(place[x], place[y]) for x in points for y in poset.upper_covers[x] if y in place]
    return Poset([poset.labels[point] for point in points], tuple(covers))


def adjacent(poset: Poset) -> list[list[int]]:
    """For each point, its lower and its upper covers."""
    return list(map(add, poset.lower_covers, poset.upper_covers))


def distances(near: list[list[int]], sources: Sequence[int]) -> list[int]:
    """For each point of a graph, the edges to the nearest source, or -1."""
    found = [-1] * len(near)
    for point in sources:
        found[point] = 0
    queue = list(sources)
    for point in queue:
        for other in near[point]:
            if found[other] < 0:
                found[other] = found[point] + 1
                queue.append(other)
    return found


def reduced(size: int, relations: Iterable[tuple[int, int]]) -> Poset | None:
    """The order that some pairs (lower, upper) generate, or None if they have a cycle."""
    graph = Poset(range(size), tuple(set(relations)))
    if len(ascending(graph)) < size:
        return None
    below = down_sets(graph)
    distant = [reduce(or_, [below[x] ^ 1 << x for x in lowers], 0) for lowers in graph.lower_covers]
    return Poset(graph.labels, tuple(sorted((a, b) for a, b in graph.covers if not distant[b] >> a & 1)))


def summands(poset: Poset, fewest: int = 1) -> list[list[int]]:
    """The parts of an ordinal sum, from the bottom. It is cut only where `fewest` covers or more cross."""
    found: list[list[int]] = [[]]
    maximal: set[int] = set()
    for layer in layers(poset):
        lowers = [poset.lower_covers[point] for point in layer]
        # Every later point lies above one of this layer, and every earlier one below a maximal one.
        if len(maximal) * len(layer) >= fewest and all(maximal == set(below) for below in lowers):
            found.append([])
        found[-1] += layer
        maximal.difference_update(*lowers)
        maximal.update(layer)
    return found


def extension_bits(poset: Poset) -> int:
    """No subset of the poset has 2^this linear extensions: each is a shuffle of the same disjoint chains."""
    ends: dict[int, int] = {}  # the length of the chain that ends in a point
    for point in ascending(poset):
        longest = max(poset.lower_covers[point], key=lambda lower: ends.get(lower, 0), default=-1)
        ends[point] = 1 + ends.pop(longest, 0)
    return (factorial(poset.size) // prod(map(factorial, ends.values()))).bit_length()
