import random

import pytest
from lattice_trials import connected_posets, shuffled
from oracle import random_poset

from homcheck.builders.constructions import product
from homcheck.builders.named import chain
from homcheck.model import Poset
from homcheck.notation import parse_poset
from homcheck.solvers.lattice.posets.diagram import times, times_chain
from homcheck.solvers.lattice.posets.factors import chain_factors, factorisations, longest_axis
from homcheck.solvers.lattice.posets.isomorphisms import isomorphisms


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("C7", [7]),
        ("B4", [2, 2, 2, 2]),
        ("C4 x C3 x C5", [3, 4, 5]),
        ("Crown(2) x C3", [3]),
        ("N x C4 x V x C2", [2, 4]),
        ("dual(V) x C5", [5]),
        ("H(C2, C5)", []),
        ("Partitions(4)", []),
        ("C2 + C2", []),
        ("B3 ++ C1", []),
    ],
)
def test_chain_factors_are_found(text, lengths):
    for seed in range(10):
        axes = chain_factors(shuffled(parse_poset(text), random.Random(seed)))
        assert sorted(len(axis.layers) for axis in axes) == lengths


def test_an_axis_is_an_isomorphism_also_near_a_product():
    found = 0
    for seed in range(1500):
        rng = random.Random(seed)
        poset = product([random_poset(rng, rng.randint(1, 4)), chain(rng.randint(1, 3)), chain(2)])
        # Moving a cover leaves something that looks like a product from most of its points.
        covers = rng.sample(poset.covers, len(poset.covers) - seed % 2)
        covers += [sorted(rng.sample(poset.linear_extension, 2), key=poset.linear_extension.index)] * (
            seed % 2
        )
        poset = shuffled(Poset.generated(range(poset.size), map(tuple, covers)), rng)
        if axes := chain_factors(poset):
            base, layers = longest_axis(axes)
            points = [x for layer in layers for x in layer]
            assert sorted(points) == list(range(poset.size))
            assert {(points[x], points[y]) for x, y in times_chain(base, len(layers)).covers} == set(
                poset.covers
            )
            found += 1
    assert found > 300


def test_factorisations_are_isomorphisms_also_near_a_product():
    found = 0
    for seed in range(300):
        rng = random.Random(seed)
        poset = product([rng.choice(connected_posets(rng.randint(2, 4))) for _ in range(2)])
        covers = rng.sample(poset.covers, len(poset.covers) - seed % 2)
        poset = shuffled(Poset(range(poset.size), tuple(covers)), rng)
        for first, second in factorisations(poset):
            assert first.size * second.size == poset.size
            assert isomorphisms(times(first, second), poset)
            found += 1
    assert found > 250
