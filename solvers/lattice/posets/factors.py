"""Factors of a poset, found from its Hasse diagram alone."""

from collections import defaultdict
from itertools import chain, combinations, pairwise
from typing import NamedTuple

from homcheck.model import Poset
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.posets.diagram import components, times_chain


class Axis(NamedTuple):
    """An isomorphism from base x C_k to a poset: the point (w, i) is `layers[i][w]`."""

    base: Poset
    layers: list[list[int]]


def chain_factors(poset: Poset) -> list[Axis]:
    """Factor out one chain after another: each axis divides the base of the one before.

    A poset that is not connected has none.
    """
    axes = []
    while axis := next(filter(None, (_axis(poset, *edge) for edge in _first_edges(poset))), None):
        axes.append(axis)
        poset = axis.base
    return axes


def longest_axis(axes: list[Axis]) -> Axis:
    """The longest of `chain_factors`, as an axis of the whole poset."""
    longest = max(range(len(axes)), key=lambda place: len(axes[place].layers))
    base, layers = axes[longest]
    for outer in reversed(axes[:longest]):
        layers = [[copy[x] for copy in outer.layers for x in layer] for layer in layers]
        base = times_chain(base, len(outer.layers))
    return Axis(base, layers)


def _first_edges(poset: Poset) -> list[tuple[int, int]]:
    """Covers among which each chain factor has one: those of a minimal point that are the only way up."""
    lower = poset.lower_covers
    origin = lower.index([])
    return [(origin, x) for x in poset.upper_covers[origin] if len(lower[x]) == 1]


def _axis(poset: Poset, origin: int, successor: int) -> Axis | None:
    """The chain factor that starts with the cover origin < successor, if there is one."""
    upper, lower = poset.upper_covers, poset.lower_covers
    # In a product, a cover in the bottom layer and a cover along the axis span exactly one square.
    # `shift` takes each point of the bottom layer to the one above it.
    shift, bottom = {origin: successor}, [origin]
    for x in bottom:
        for neighbours in (upper, lower):
            for y in neighbours[x]:
                if y not in shift and y != shift[x]:
                    for corner in neighbours[shift[x]]:
                        if y in lower[corner] and len(lower[corner]) == len(lower[y]) + 1:
                            shift[y] = corner
                            bottom.append(y)
                            break
                    else:
                        return None
    length, rest = divmod(poset.size, len(bottom))
    number = {x: place for place, x in enumerate(bottom)}
    covers = tuple([(number[x], number[y]) for x in bottom for y in upper[x] if y in number])
    if rest or len(poset.covers) != length * len(covers) + poset.size - len(bottom):
        return None
    layers, seen = [bottom], set(bottom)
    for _ in range(length - 1):
        layer = [y for x in layers[-1] for y in upper[x] if y not in seen]
        if len(layer) != len(bottom):
            return None
        seen.update(layer)
        layers.append(layer)
    # The proof of what was guessed: a bijection that sends covers to covers, of which there are as many.
    columns = list(zip(*layers, strict=True))
    images = chain(*map(pairwise, columns), *(zip(columns[x], columns[y], strict=True) for x, y in covers))
    if len(seen) != poset.size or not set(poset.covers).issuperset(images):
        return None
    return Axis(Poset(range(len(bottom)), covers), layers)


def factorisations(poset: Poset) -> list[tuple[Poset, Poset]]:
    """Some ways to write a connected poset as a product of two smaller ones, the first of them prime.

    In a product, two covers at one point that belong to different factors span exactly one square, and the
    opposite sides of a square belong to one factor. That sorts the covers into classes to be tried.
    """
    # For each point, its neighbours: 1 for one above it, and -1 for one below.
    sides = [
        dict.fromkeys(upper, 1) | dict.fromkeys(lower, -1)
        for upper, lower in zip(poset.upper_covers, poset.lower_covers, strict=True)
    ]
    # Each point of a product lies on a square, so a point with one neighbour rules it out.
    if min(map(len, sides)) < 2 or sum(len(around) ** 2 for around in sides) > 2 * tuning.MOST_CORNERS:
        return []
    number = {edge: i for i, (x, y) in enumerate(poset.covers) for edge in ((x, y), (y, x))}
    alike = []  # pairs of covers, by their numbers, that must belong to one factor
    for x, around in enumerate(sides):
        for y, z in combinations(around, 2):
            corners = [w for w in sides[y].keys() & sides[z].keys() if w != x]
            if len(corners) == 1 and sides[z][corners[0]] == around[y]:
                alike += [(number[x, y], number[z, corners[0]]), (number[x, z], number[y, corners[0]])]
            else:
                alike.append((number[x, y], number[x, z]))
    classes = components(Poset(range(len(poset.covers)), tuple(alike)))
    found = [_factors(poset, {poset.covers[i] for i in covers}) for covers in classes if len(classes) > 1]
    return [factors for factors in found if factors]


def _factors(poset: Poset, chosen: set[tuple[int, int]]) -> tuple[Poset, Poset] | None:
    """Q and W, if the poset is Q x W and the chosen covers are those along Q."""
    along = tuple(chosen), tuple(cover for cover in poset.covers if cover not in chosen)
    factors, coordinates = [], defaultdict(list)
    for own, others in along, along[::-1]:
        copies = components(Poset(range(poset.size), others))
        for place, members in enumerate(copies):
            for x in members:
                coordinates[x].append(place)
        covers = {(coordinates[x][-1], coordinates[y][-1]) for x, y in own}
        # The proof: with the coordinates a bijection, covers go to covers, of which there are as many.
        if len(covers) * poset.size != len(own) * len(copies):
            return None
        factors.append(Poset(range(len(copies)), tuple(sorted(covers))))
    first, second = factors
    distinct = len(set(map(tuple, coordinates.values())))
    return (first, second) if distinct == poset.size == first.size * second.size else None
