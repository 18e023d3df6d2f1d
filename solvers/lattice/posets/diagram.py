"""What this family derives from a Hasse diagram. Of the model's poset it reads only the covers."""

import math
from collections.abc import Iterable, Iterator, Sequence

from homcheck.model import Poset

Neighbours = Sequence[Sequence[int]]

MOST_CLOSED = 20_000
"""The most points whose up-sets are written out, since those take quadratic memory."""


def depth_first(onward: Neighbours, backward: Neighbours, turn: int = 1) -> list[int]:
    """A linear extension that goes on from the newest point; through a grid it runs row by row.

    Where there is a choice, the point that has been in the frontier longest is next. `turn` breaks ties.
    """
    # For each point, how many of its predecessors are still to come, and when it entered the frontier.
    waiting, since = [len(points) for points in backward], [0] * len(onward)
    stack = [x for x, count in enumerate(waiting) if not count][::turn]
    order = []
    while stack:
        order.append(x := stack.pop())
        ready = []
        for y in onward[x]:
            since[y] = since[y] or len(order)
            waiting[y] -= 1
            if not waiting[y]:
                ready.append(y)
        stack += sorted(ready[::turn], key=since.__getitem__, reverse=True) if len(ready) > 1 else ready
    return order


def rising(poset: Poset) -> list[int]:
    """All points, each after those below it."""
    return depth_first(poset.upper_covers, poset.lower_covers)


def heights(poset: Poset) -> list[int]:
    """For each point, the number of covers in a longest chain that ends in it."""
    height, lower = [0] * poset.size, poset.lower_covers
    for x in rising(poset):
        if lower[x]:
            height[x] = 1 + max([height[y] for y in lower[x]])
    return height


def ideals(poset: Poset) -> list[int]:
    """For each point, the mask of the points at most it."""
    masks, lower = [1 << x for x in range(poset.size)], poset.lower_covers
    for x in rising(poset):
        for y in lower[x]:
            masks[x] |= masks[y]
    return masks


def dual(poset: Poset) -> Poset:
    return Poset(range(poset.size), tuple([(y, x) for x, y in poset.covers]))


def times(first: Poset, second: Poset) -> Poset:
    """The product, in which (x, i) has the number i * first.size + x."""
    size = first.size
    covers = [(x + i, y + i) for i in range(0, size * second.size, size or 1) for x, y in first.covers]
    covers += [(i * size + x, j * size + x) for i, j in second.covers for x in range(size)]
    return Poset(range(size * second.size), tuple(covers))


def times_chain(poset: Poset, length: int) -> Poset:
    return times(poset, Poset(range(length), tuple([(i - 1, i) for i in range(1, length)])))


def restriction(poset: Poset, members: Sequence[int]) -> Poset:
    """The poset on a convex set of points, numbered in the order given."""
    number, upper = {x: place for place, x in enumerate(members)}, poset.upper_covers
    covers = [(number[x], number[y]) for x in members for y in upper[x] if y in number]
    return Poset(range(len(members)), tuple(covers))


def from_arcs(size: int, arcs: Iterable[tuple[int, int]]) -> Poset:
    """The order that arcs without a cycle generate; loops are dropped.

    Past `MOST_CLOSED` points the implied arcs stay. They cost time, and no method depends on their absence.
    """
    graph = Poset(range(size), tuple(sorted({(x, y) for x, y in arcs if x != y})))
    if size > MOST_CLOSED:
        return graph
    # An arc is implied if its lower point is also distant: strictly below another lower neighbour.
    below, distant = ideals(graph), [0] * size
    for x, y in graph.covers:
        distant[y] |= below[x] ^ 1 << x
    return Poset(range(size), tuple([(x, y) for x, y in graph.covers if not distant[y] >> x & 1]))


def reached(roots: Sequence[int], *arcs: Neighbours) -> Iterator[list[int]]:
    """For each point in the order `roots`, those that it reaches and no earlier one did, if any."""
    seen = [False] * len(roots)
    for root in roots:
        if not seen[root]:
            seen[root], members = True, [root]
            for x in members:
                for neighbours in arcs:
                    for y in neighbours[x]:
                        if not seen[y]:
                            seen[y] = True
                            members.append(y)
            yield members


def components(poset: Poset) -> list[list[int]]:
    return list(reached(range(poset.size), poset.upper_covers, poset.lower_covers))


def chain_lengths(poset: Poset) -> list[int]:
    """The sizes of some chains that together hold each point once."""
    lengths: dict[int, int] = {}
    for x in rising(poset):
        lengths[x] = 1 + next((lengths.pop(y) for y in poset.lower_covers[x] if y in lengths), 0)
    return list(lengths.values())


def count_bits(poset: Poset, target: int) -> int:
    """The maps into a chain number less than 2 to this power, since a map is known by its parts on chains."""
    return 1 + sum((math.comb(n + target - 1, n) - 1).bit_length() for n in chain_lengths(poset))
