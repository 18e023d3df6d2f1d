"""Seeded random posets."""

import itertools
import math
import random
from collections.abc import Callable

from homcheck.builders import constructions, named
from homcheck.model import Poset

_Relations = list[tuple[int, int]]


def _scattered(rng: random.Random, size: int) -> _Relations:
    density = rng.choice([0.1, 0.25, 0.5])
    return [pair for pair in itertools.combinations(range(size), 2) if rng.random() < density]


def _layered(rng: random.Random, size: int) -> _Relations:
    layers = rng.randint(2, 4)
    layer = [rng.randrange(layers) for _ in range(size)]
    pairs = itertools.permutations(range(size), 2)
    return [(a, b) for a, b in pairs if layer[b] == layer[a] + 1 and rng.random() < 0.6]


def _forest(rng: random.Random, size: int) -> _Relations:
    edges = [(rng.randrange(x), x) for x in range(1, size) if rng.random() < 0.9]
    flipped = rng.choice([0, 0.5, 1])
    return [(b, a) if rng.random() < flipped else (a, b) for a, b in edges]


def narrow(rng: random.Random, size: int) -> _Relations:
    """Each point is above all earlier ones, except perhaps the last."""
    return [(x, y) for y in range(size) for x in range(max(0, y - 3), y) if y - x > 1 or rng.random() < 0.5]


def _pieces(rng: random.Random, size: int) -> _Relations:
    """Small posets side by side."""
    piece, pairs = rng.randint(1, 4), itertools.combinations(range(size), 2)
    return [(a, b) for a, b in pairs if a // piece == b // piece and rng.random() < 0.5]


def grid(rng: random.Random, size: int) -> _Relations:
    """The first points of a product with a chain, which is all of one if the size allows."""
    base = rng.choice([*named.SMALL.values(), named.chain(1), named.chain(2), named.chain(3)])
    covers = constructions.product([named.chain(size // base.size + 1), base]).covers
    return [(a, b) for a, b in covers if max(a, b) < size]


def _zigzag(rng: random.Random, size: int) -> _Relations:
    return list((named.crown(size // 2) if rng.random() < 0.5 else named.fence(size)).covers)


SHAPES = (_scattered, _scattered, _layered, _layered, _forest, narrow, _pieces, grid, _zigzag)
# Shapes whose counts pass 2^64 while they stay easy for a counter that is more than brute force.
EASY_SHAPES = (_pieces, _pieces, _pieces, _forest, narrow, grid, _zigzag)


def random_poset(rng: random.Random, size: int, shape: Callable[[random.Random, int], _Relations]) -> Poset:
    """Mostly with its points renumbered, since a counter may assume that lower points come first."""
    number = rng.sample(range(size), size) if rng.random() < 0.7 else range(size)
    return Poset.generated(range(size), [(number[a], number[b]) for a, b in shape(rng, size)])


def _shuffled(rng: random.Random, poset: Poset) -> Poset:
    return random_poset(rng, poset.size, lambda *_: list(poset.covers))


def _small(rng: random.Random, least: int, most: int) -> Poset:
    return random_poset(rng, rng.randint(least, most), rng.choice(SHAPES))


def _chains(rng: random.Random, number: int) -> list[Poset]:
    return [named.chain(rng.choice([2, 2, 2, 3, 4])) for _ in range(number)]


def _product(rng: random.Random) -> Poset:
    chains = _chains(rng, rng.randint(1, 3))
    return constructions.product([_small(rng, 1, 4), *chains])


def _power(rng: random.Random) -> Poset:
    return constructions.product([_small(rng, 2, 4)] * rng.choice([2, 2, 3]))


def _copies(rng: random.Random) -> Poset:
    """Equal parts side by side, in layers."""
    layers = [[_small(rng, 1, 3)] * rng.randint(1, 4) for _ in range(rng.randint(1, 3))]
    return constructions.ordinal_sum([constructions.direct_sum(parts) for parts in layers])


def _rotating(rng: random.Random) -> Poset:
    """Layers of equal width, with a cyclic group of automorphisms."""
    width, layers = rng.randint(3, 7), rng.randint(2, 3)
    steps = [
        (layer, step) for layer in range(layers - 1) for step in rng.sample(range(width), rng.randint(2, 3))
    ]
    covers = [
        (k * width + x, (k + 1) * width + (x + step) % width) for k, step in steps for x in range(width)
    ]
    return Poset.generated(range(width * layers), covers)


def _self_dual(rng: random.Random) -> Poset:
    """A poset under its mirror image. The last point is the image of the first, and so on."""
    half = _small(rng, 2, 7)
    n, last = half.size, 2 * half.size - 1
    links = [(rng.randrange(n), rng.randrange(n)) for _ in range(n)]
    upper = [(last - b, last - a) for a, b in half.covers]
    across = [pair for a, b in links for pair in ((a, last - b), (b, last - a))]
    return Poset.generated(range(2 * n), [*half.covers, *upper, *across])


def mirrored_poset(rng: random.Random, most_points: int) -> Poset:
    """One that x -> size - 1 - x turns over."""
    factors = [_self_dual(rng)] * (rng.random() < 0.4)
    factors += _chains(rng, rng.randint(0 if factors else 1, 5))
    while factors and math.prod(factor.size for factor in factors) > most_points:
        factors.pop()
    return constructions.product(factors or [named.chain(min(most_points, 2))])


def _wide(rng: random.Random) -> Poset:
    return random_poset(rng, rng.randint(11, 24), rng.choice([_scattered, _layered]))


def structured_poset(rng: random.Random, most_points: int) -> Poset:
    """One of the shapes for which engines have methods of their own."""
    for _ in range(20):
        poset = rng.choice([_product, _product, _power, _copies, _rotating, _self_dual, _wide])(rng)
        if poset.size <= most_points:
            return _shuffled(rng, poset)
    return _small(rng, 0, min(most_points, 6))


def _tower(rng: random.Random) -> Poset:
    """A product with small factors, of a poset that often has symmetries."""
    base = rng.choice([_power, _rotating, _copies, _product, _self_dual])(rng)
    two, three = named.chain(2), named.chain(3)
    factors = rng.choice([[two], [two, two], [three], [named.SMALL["V"]], [three, two]])
    return constructions.product([base, *factors])


def _bipartite(rng: random.Random) -> Poset:
    n = rng.randint(16, 28)
    return Poset.generated(range(2 * n), [(x, n + y) for x in range(n) for y in rng.sample(range(n), 3)])


def sparse(rng: random.Random, size: int, degree: float) -> Poset:
    """Each point is drawn into about `degree` relations."""
    pairs = itertools.combinations(range(size), 2)
    return _shuffled(rng, Poset.generated(range(size), [p for p in pairs if rng.random() * size < degree]))


def hard_poset(rng: random.Random, most_points: int) -> Poset:
    """One that is large enough for the engines to leave plain Python for their compiled methods."""
    for _ in range(100):
        kind = rng.random()
        poset = _tower(rng) if kind < 0.7 else _bipartite(rng) if kind < 0.85 else sparse(rng, 55, 5.5)
        if 30 <= poset.size <= min(most_points, 81):
            return _shuffled(rng, poset)
    return structured_poset(rng, most_points)


def random_order(rng: random.Random) -> Poset:
    """A target: any small poset, a distributive lattice, a product or another lattice."""
    kind = rng.random()
    if kind < 0.5:
        return _small(rng, 2, 5)
    if kind < 0.7:
        return _shuffled(rng, constructions.down_set_lattice(_small(rng, 2, 3)))
    if kind < 0.85:
        return _shuffled(rng, constructions.product([_small(rng, 2, 3), _small(rng, 2, 2)]))
    return _shuffled(rng, constructions.ordinal_sum([named.chain(1), _small(rng, 2, 4), named.chain(1)]))
