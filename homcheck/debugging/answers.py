"""The answer to each question from the list of all maps: the second witness for `questions/`."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from homcheck.debugging.definitions import Definition, TooLarge
from homcheck.model.question import Answer, Table

Map = tuple[int, ...]
_MOST_IMAGES = 40_000


class NotInvariant(Exception):
    """The group does not act on the maps, or does not keep the statistic."""


def _automorphisms(poset: Definition, image: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    if (x := len(image)) == len(poset.names):
        yield image
    for y in set(poset.places).difference(image):
        pairs = (((x, a), (y, b)) for a, b in enumerate(image))
        if all(
            (p in poset.order, p[::-1] in poset.order) == (q in poset.order, q[::-1] in poset.order)
            for p, q in pairs
        ):
            yield from _automorphisms(poset, (*image, y))


def _coordinate_permutations(poset: Definition) -> Iterator[tuple[int, ...]]:
    if poset.lengths[-1] > 5:
        raise TooLarge
    for places in itertools.permutations(range(poset.lengths[-1])):
        moved = [tuple(name[place] for place in places) for name in poset.names]
        if set(moved) == set(poset.names):
            image = tuple(map(poset.names.index, moved))
            if all((image[x], image[y]) in poset.order for x, y in poset.order):
                yield image


def mirror(poset: Definition) -> tuple[int, ...] | None:
    """Each point with all its coordinates mirrored, if the poset is a product of the chains 1 < 2 < …"""
    if not poset.has_numbers or len(poset.lengths) > 1:
        return None
    heights = [len(set(column)) for column in zip(*poset.names, strict=True)]
    grid = list(itertools.product(*(range(1, height + 1) for height in heights))) if len(heights) < 6 else []
    if list(poset.names) != grid:
        return None
    pairs = itertools.product(enumerate(grid), repeat=2)
    order = {(x, y) for (x, a), (y, b) in pairs if all(map(int.__le__, a, b))}
    mirrored = (tuple(h + 1 - part for h, part in zip(heights, name, strict=True)) for name in grid)
    return tuple(map(grid.index, mirrored)) if order == poset.order else None


def counted(
    maps: Sequence[Map],
    poset: Definition,
    target: int,
    up_to: Sequence[str],
    statistic: Callable[[Map], int] | None,
) -> Answer:
    """The orbits are told apart by their least members."""
    group: Iterator[tuple[int, ...]] = iter([tuple(poset.places)])
    if "automorphisms" in up_to or "coordinates" in up_to:
        group = _automorphisms(poset) if "automorphisms" in up_to else _coordinate_permutations(poset)
    images = list(itertools.islice(group, 721))
    if len(images) > 720 or len(images) * len(maps) > _MOST_IMAGES:
        raise TooLarge
    value = {xi: statistic(xi) if statistic else 0 for xi in maps}
    turned = mirror(poset) if "duality" in up_to else None
    least = set()
    for xi in maps:
        orbit = [tuple([xi[x] for x in image]) for image in images]
        if turned is not None:  # the mirror normalises the other two groups
            orbit += [tuple([target + 1 - other[x] for x in turned]) for other in orbit]
        if any(value.get(other) != value[xi] for other in orbit):
            raise NotInvariant
        least.add(min(orbit))
    return Table(Counter(value[xi] for xi in least)) if statistic else len(least)


def polynomial(counts: Sequence[int]) -> Table:
    """The one with these values at 1, 2, …, by Lagrange's formula."""
    total = [Fraction(0)] * len(counts)
    for m, count in enumerate(counts, 1):
        term = [Fraction(count)]
        for other in set(range(1, len(counts) + 1)) - {m}:
            shifted, kept = [Fraction(0), *term], [*term, Fraction(0)]
            term = [(a - other * b) / (m - other) for a, b in zip(shifted, kept, strict=True)]
        total = [a + b for a, b in zip(total, term, strict=True)]
    return Table(enumerate(total))


def coefficients(maps: Sequence[Map], poset: Definition, generators: Sequence[int]) -> Table:
    upper = {y for x, y in poset.order if x in generators}
    return Table(Counter(sum(1 << x for x in upper if xi[x] <= 2) for xi in maps))
