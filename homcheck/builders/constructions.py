"""New posets from old: products, sums, down-set lattices and posets of homomorphisms."""

import itertools
import math
from collections.abc import Iterator, Sequence

from homcheck.model import limits
from homcheck.model.errors import InputError
from homcheck.model.labels import Coordinate, Label, coordinates, from_coordinates, label_text
from homcheck.model.masks import mask_of
from homcheck.model.poset import Poset

_DEAD_ENDS = 200_000  # partial maps without an extension that H(P, Q) may meet


def product(factors: Sequence[Poset]) -> Poset:
    """The componentwise order on flat tuples, numbered with the last factor varying fastest."""
    size = math.prod(factor.size for factor in factors)
    if not size:
        return Poset((), ())
    limits.POINTS.check(size)
    limits.RELATIONS.check(sum(len(factor.covers) * size // factor.size for factor in factors))
    limits.COORDINATES.check(size * sum(len(coordinates(factor.labels[0])) for factor in factors))
    covers: list[tuple[int, int]] = []
    stride = size  # from one point of the current factor to the next; all of them together span a block
    for factor in factors:
        block, stride = stride, stride // factor.size
        for lower, upper in factor.covers:
            step = (upper - lower) * stride
            starts = range(lower * stride, size, block)
            covers += [(x, x + step) for start in starts for x in range(start, start + stride)]
    parts = itertools.product(*([coordinates(label) for label in factor.labels] for factor in factors))
    labels = tuple(from_coordinates(tuple(itertools.chain(*part))) for part in parts)
    return Poset(labels, tuple(sorted(covers)), factors=tuple(factors))


def direct_sum(parts: Sequence[Poset]) -> Poset:
    """The parts side by side. The point x of the n-th part is named (n, x)."""
    limits.POINTS.check(sum(part.size for part in parts))
    limits.RELATIONS.check(sum(len(part.covers) for part in parts))
    labels: list[Label] = []
    covers: list[tuple[int, int]] = []
    for number, part in enumerate(parts, 1):
        covers += [(lower + len(labels), upper + len(labels)) for lower, upper in part.covers]
        labels += [from_coordinates((number, *coordinates(label))) for label in part.labels]
    return Poset(tuple(labels), tuple(covers))


def ordinal_sum(parts: Sequence[Poset]) -> Poset:
    """Each part above the one before, with the points of the direct sum."""
    beside = direct_sum(parts)
    starts = itertools.accumulate((part.size for part in parts), initial=0)
    spans = [range(start, end) for start, end in itertools.pairwise(starts) if start < end]
    joints = [
        ([x for x in lower if not beside.upper_covers[x]], [y for y in upper if not beside.lower_covers[y]])
        for lower, upper in itertools.pairwise(spans)
    ]
    limits.RELATIONS.check(len(beside.covers) + sum(len(tops) * len(feet) for tops, feet in joints))
    links = (pair for tops, feet in joints for pair in itertools.product(tops, feet))
    return Poset(beside.labels, tuple(sorted([*beside.covers, *links])))


def down_set_lattice(poset: Poset) -> Poset:
    """The down-sets by inclusion, each named by its maximal points: `{}`, `{a}`, `{a,b}`."""
    steps = []  # all of them first, so that too many are refused before their masks take any memory
    for step in _down_set_tree(poset):
        steps.append(step)
        limits.POINTS.check(len(steps) + 1)
    masks = [0]
    tops: list[list[int]] = [[]]  # the maximal points of each
    for parent, point in steps:
        masks.append(masks[parent] | 1 << point)
        tops.append([x for x in tops[parent] if x not in poset.lower_covers[point]] + [point])
    number = {mask: place for place, mask in enumerate(masks)}
    covers = [(number[mask ^ 1 << x], place) for place, mask in enumerate(masks) for x in tops[place]]
    names = [label_text(label) for label in poset.labels]
    labels = _set_names(tops, names)
    if len(set(labels)) < len(labels):  # the points `a`, `b` and `a,b` spell two sets alike
        labels = _set_names(tops, list(map(repr, names)))
    return Poset(labels, tuple(sorted(covers)))


def _set_names(sets: list[list[int]], names: list[str]) -> tuple[str, ...]:
    return tuple("{" + ",".join(names[x] for x in sorted(members)) + "}" for members in sets)


def _down_set_tree(poset: Poset) -> Iterator[tuple[int, int]]:
    """Each non-empty down-set once, as (an earlier down-set, the point it gains). The empty one is 0."""
    missing = [len(lower) for lower in poset.lower_covers]
    # A down-set's children add one of its free points each, and never use those that were tried before.
    free = [x for x, count in enumerate(missing) if not count]
    path = [(0, -1, free)]  # each with its number, the point that it gained, and its untried free points
    found = 0
    while path:
        parent, gained, free = path[-1]
        limits.POINTS.check(1 << len(free))  # the free points are an antichain
        if not free:
            path.pop()
            for upper in poset.upper_covers[gained] if path else ():
                missing[upper] += 1
            continue
        point = free.pop()
        for upper in poset.upper_covers[point]:
            missing[upper] -= 1
        found += 1
        yield parent, point
        path.append((found, point, free + [y for y in poset.upper_covers[point] if not missing[y]]))


def homomorphisms(source: Poset, target: Poset) -> Poset:
    """The order-preserving maps, compared point by point and named by their values in the source's order."""
    limits.COORDINATES.check(target.size * source.size)  # the constant maps
    _check_maps_into_chain(source, max(target.levels, default=0))
    maps = []
    for values in _monotone_maps(source, target):
        maps.append(values)
        limits.POINTS.check(len(maps))
        limits.COORDINATES.check(len(maps) * source.size)
    maps.sort()
    number = {values: place for place, values in enumerate(maps)}
    # One map covers another exactly when they differ at one point, by a cover of the target.
    covers = []
    for place, values in enumerate(maps):
        for x, value in enumerate(values):
            for higher in target.upper_covers[value]:
                if all(target.above[higher] >> values[y] & 1 for y in source.upper_covers[x]):
                    covers.append((place, number[(*values[:x], higher, *values[x + 1 :])]))
        limits.RELATIONS.check(len(covers))
    names: list[tuple[Coordinate, ...]] = [coordinates(label) for label in target.labels]
    labels = (from_coordinates(tuple(part for v in values for part in names[v])) for values in maps)
    return Poset(tuple(labels), tuple(sorted(covers)))


def _check_maps_into_chain(source: Poset, covers: int) -> None:
    """Refuse early: maps into a chain of the target are down-sets of a product, and cheap to go through."""
    limits.POINTS.check(source.size * covers + 1)
    limits.COORDINATES.check((source.size * covers + 1) * source.size)
    chain = Poset(range(covers), tuple(itertools.pairwise(range(covers))))
    tree = _down_set_tree(product([Poset(range(source.size), source.covers), chain]))
    found = 1 + sum(1 for _ in itertools.islice(tree, limits.POINTS.most))
    limits.POINTS.check(found)
    limits.COORDINATES.check(found * source.size)


def _monotone_maps(source: Poset, target: Poset) -> Iterator[tuple[int, ...]]:
    """By backtracking along a linear extension, with a mask of untried values for each point reached."""
    if not source.size:
        yield ()
        return
    if source.covers:  # then there are the constant maps and one more for each cover of the target
        limits.POINTS.check(target.size + len(target.covers))
    order, everything = source.linear_extension, mask_of(range(target.size))
    values = [0] * source.size
    untried = [everything]
    dead_ends = 0
    while untried:
        if not untried[-1]:
            untried.pop()
            continue
        value = values[order[len(untried) - 1]] = untried[-1].bit_length() - 1
        untried[-1] ^= 1 << value
        if len(untried) == source.size:
            yield tuple(values)
            continue
        choices = everything
        for lower in source.lower_covers[order[len(untried)]]:
            choices &= target.above[values[lower]]
        untried.append(choices)
        dead_ends += not choices
        if dead_ends > _DEAD_ENDS:
            raise InputError("the search for the points of H(P, Q) is over its limit", "Use smaller posets.")
