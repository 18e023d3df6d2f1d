"""The answer to each question from the list of all maps: the second witness for `questions/`."""

import itertools
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

from homcheck.debugging.witnesses.definitions import Definition, TooLarge, product
from homcheck.model import Poset
from homcheck.model.labels import from_coordinates
from homcheck.model.question import Answer, Table
from homcheck.notation.reading import plain_evaluator

Map = tuple[int, ...]
_Action = tuple[tuple[int, ...], tuple[int, ...]]
"""The point whose value each point takes, and what each value then becomes."""
_MOST_MAPS = 700
_MOST_PERMUTATIONS = 720
_MOST_IMAGES = 40_000


class NotInvariant(Exception):
    """The group does not act on the maps, or does not keep the statistic."""


def as_poset(definition: Definition) -> Poset:
    return Poset([from_coordinates(name) for name in definition.names], tuple(sorted(definition.covers)))


@lru_cache(maxsize=4096)
def order_preserving(source: Definition, target: Definition, onto: bool) -> list[Map] | None:
    """None if there are too many. With `onto`, the target is a chain and only bijections are of interest."""
    if onto:
        bijections = itertools.permutations(range(1, len(source.names) + 1))
        return [xi for xi in bijections if all(xi[x] < xi[y] for x, y in source.covers)]
    maps = list(itertools.islice(plain_evaluator(as_poset(source), as_poset(target)).maps(), _MOST_MAPS + 1))
    return maps if len(maps) <= _MOST_MAPS else None


def _automorphisms(poset: Definition, image: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    """Those that send the first points to `image`."""

    def relation(x: int, y: int) -> tuple[bool, bool]:
        return (x, y) in poset.order, (y, x) in poset.order

    if (x := len(image)) == len(poset.names):
        yield image
    for y in set(poset.places).difference(image):
        if all(relation(x, earlier) == relation(y, its_image) for earlier, its_image in enumerate(image)):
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


def conjugations(poset: Definition, target: Definition) -> list[_Action] | None:
    """Each automorphism of the target on points and values at once, if the poset is a power of the target."""
    if (points := _points_of_power(poset, target)) is None:
        return None
    tuples = sorted(points, key=points.__getitem__)
    return [
        (tuple(points[tuple(image[v] for v in values)] for values in tuples), _undone(image))
        for image in _automorphisms(target)
    ]


def _points_of_power(poset: Definition, target: Definition) -> dict[tuple[int, ...], int] | None:
    """The point for each tuple of values, if the poset is the target, its square or its cube."""
    for exponent in 1, 2, 3:
        if len(target.names) ** exponent == len(poset.names) > 0:
            power = product(*[target] * exponent)
            if set(power.names) == set(poset.names) and power.listed_as(poset.names) == poset:
                tuples = itertools.product(target.places, repeat=exponent)
                return dict(zip(tuples, map(poset.names.index, power.names), strict=True))
    return None


def _undone(permutation: Sequence[int]) -> tuple[int, ...]:
    """The inverse, on the values 1..m."""
    return 0, *(permutation.index(place) + 1 for place in range(len(permutation)))


def _moved(xi: Map, action: _Action) -> Map:
    points, values = action
    return tuple([values[xi[x]] for x in points])


def _actions(group: str, poset: Definition, target: Definition, maps: Collection[Map]) -> list[_Action]:
    if group == "conjugation":
        return conjugations(poset, target) or []
    if group == "duality":
        return [(mirror(poset) or (), _undone(target.places[::-1]))]
    if group == "automorphisms" and len(poset.names) > 9:
        raise TooLarge
    every = _automorphisms(poset) if group == "automorphisms" else _coordinate_permutations(poset)
    images = list(itertools.islice(every, _MOST_PERMUTATIONS + 1))
    if len(images) > _MOST_PERMUTATIONS or len(images) * len(maps) > _MOST_IMAGES:
        raise TooLarge
    actions = [(image, _undone(target.places)) for image in images]
    # On maps of a poset to itself, a group that breaks the constraints moves the values as well.
    if poset == target and any(_moved(xi, action) not in maps for xi in maps for action in actions):
        return [(image, _undone(image)) for image in images]
    return actions


def counted(
    maps: Sequence[Map],
    poset: Definition,
    target: Definition,
    up_to: Sequence[str],
    statistic: Callable[[Map], int] | None,
) -> Answer:
    """The orbits are told apart by their canonical forms, which are their least members."""
    value = {xi: statistic(xi) if statistic else 0 for xi in maps}
    actions = [action for group in up_to for action in _actions(group, poset, target, value)]
    canonical: dict[Map, Map] = {}
    for least in sorted(maps):
        waiting = [least]
        while waiting:
            if value.get(xi := waiting.pop()) != value[least]:
                raise NotInvariant
            if xi not in canonical:
                canonical[xi] = least
                waiting += {_moved(xi, action) for action in actions}
    forms = set(canonical.values())
    return Table(Counter(value[xi] for xi in forms)) if statistic else len(forms)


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
    """The maps by the points of the generated up-set that take a value below 3."""
    upper = {y for x, y in poset.order if x in generators}
    return Table(Counter(sum(1 << x for x in upper if xi[x] <= 2) for xi in maps))
