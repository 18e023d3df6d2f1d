"""Every poset up to a size, for `fuzz --exhaustive`."""

import itertools
from collections.abc import Iterable, Iterator

from homcheck.model import Poset, bits


def all_posets(most_points: int) -> Iterator[Poset]:
    """One of each isomorphism class, by size: each is a smaller one with a new point above a down-set."""
    known = [Poset((), ())]
    yield from known
    for _ in range(most_points):
        found: dict[tuple[int, ...], Poset] = {}
        for poset in itertools.chain.from_iterable(map(_with_another_point, known)):
            if (form := _canonical_form(poset)) not in found:
                found[form] = poset
                yield poset
        known = list(found.values())


def _with_another_point(poset: Poset) -> Iterator[Poset]:
    down_sets, new = {0}, poset.size
    for principal in poset.below:
        down_sets |= {down_set | principal for down_set in down_sets}
    for down_set in sorted(down_sets):
        yield Poset.generated(range(new + 1), [*poset.covers, *((x, new) for x in bits(down_set))])


def _canonical_form(poset: Poset) -> tuple[int, ...]:
    """The least list of covers over the numberings that sort the points by their colours."""

    def covers_in(order: Iterable[tuple[int, ...]]) -> tuple[int, ...]:
        place = {x: place for place, x in enumerate(itertools.chain(*order))}
        return tuple(sorted(place[a] * poset.size + place[b] for a, b in poset.covers))

    orders = (_orders(poset, points) for points in _colour_classes(poset))
    return min(map(covers_in, itertools.product(*orders)))


def _colour_classes(poset: Poset) -> list[list[int]]:
    """The points by an invariant: the level, refined by the colours of the neighbours."""
    below, above, colours = poset.lower_covers, poset.upper_covers, poset.levels
    for _ in range(3):
        marks = [
            (colour, sorted(colours[y] for y in below[x]), sorted(colours[y] for y in above[x]))
            for x, colour in enumerate(colours)
        ]
        colours = [sorted(marks).index(mark) for mark in marks]
    return [[x for x in range(poset.size) if colours[x] == colour] for colour in sorted(set(colours))]


def _orders(poset: Poset, points: list[int]) -> Iterable[tuple[int, ...]]:
    """Points with the same covers can be swapped, so a class of such twins needs one order only."""
    neighbours = [(poset.lower_covers[x], poset.upper_covers[x]) for x in points]
    are_twins = all(own == neighbours[0] for own in neighbours)
    return [tuple(points)] if are_twins else itertools.permutations(points)
