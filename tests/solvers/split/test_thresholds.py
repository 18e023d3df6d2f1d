"""The clauses of a table, the orders of a sweep, and the estimates."""

import itertools
import random

from oracle import pair, random_poset

from homcheck.builders.constructions import product
from homcheck.builders.named import chain, crown
from homcheck.model import Problem
from homcheck.model.poset import induced
from homcheck.solvers.split.components import neighbours
from homcheck.solvers.split.tables import transposed
from homcheck.solvers.split.thresholds.estimates import models
from homcheck.solvers.split.thresholds.formula import clauses_of, of_down_sets
from homcheck.solvers.split.thresholds.orders import layers_of, sliced_order


def test_an_estimate_is_near_the_count():
    formula = of_down_sets(product([chain(5)] * 3))
    assert 1 / 3 < models(formula, range(125)) / 267227532 < 3  # MacMahon


def test_clauses_describe_exactly_the_tables_closed_under_medians():
    cells = list(itertools.product(range(1, 4), repeat=2))
    for chosen in itertools.product([False, True], repeat=9):
        allowed = set(itertools.compress(cells, chosen))
        rows = pair(0, 1, 3, lambda a, b, allowed=allowed: (a, b) in allowed).rows
        assert transposed(rows) == pair(0, 1, 3, lambda a, b, allowed=allowed: (b, a) in allowed).rows
        medians = {
            tuple(sorted(side)[1] for side in zip(*three, strict=True))
            for three in itertools.combinations(allowed, 3)
        }
        clauses = clauses_of(rows)
        assert (not clauses.holes) == (medians <= allowed)
        spanned = itertools.product({a for a, _ in allowed}, {b for _, b in allowed})
        kept = {
            (a, b)
            for a, b in spanned
            if all((a > s) != p or (b > t) == q for p, s, q, t in clauses.implications)
        }
        assert kept - {(a, b) for a, start, stop in clauses.holes for b in range(start, stop)} == allowed


def test_layered_orders_are_linear_extensions():
    rng = random.Random(0)
    for attempt in range(40):
        poset = random_poset(rng, 12)
        order = list(itertools.chain(*layers_of(poset, dual=attempt % 2)))[:: -1 if attempt % 2 else 1]
        assert sorted(order) == list(range(12))
        assert all(order.index(lower) < order.index(upper) for lower, upper in poset.covers)


def test_a_shuffled_box_is_swept_along_its_longest_side():
    poset = induced(product([chain(3), chain(7), chain(2)]), random.Random(0).sample(range(42), 42))
    layers = layers_of(poset, dual=False)
    labels = [poset.labels[point] for layer in layers for point in layer]
    assert list(map(len, layers)) == [6] * 7
    assert labels == sorted(labels, key=lambda x: (x[1], x[0], x[2]))


def test_a_long_product_with_several_minimal_points_is_sliced_into_its_layers():
    poset = induced(product([crown(4), chain(20)]), random.Random(0).sample(range(160), 160))
    layers = [
        poset.labels[point][-1] for point in sliced_order(poset, neighbours(Problem.unconstrained(poset)))
    ]
    assert layers == sorted(layers)
