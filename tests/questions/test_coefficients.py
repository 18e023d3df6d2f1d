"""A down-set that the shared list missed would be missing for every family that only counts."""

import itertools
import random
from collections import Counter

import pytest
from oracle import all_maps, brute_force, random_poset

from homcheck.model import Poset, Problem, bits
from homcheck.notation import parse_poset
from homcheck.questions.bound_engine import BoundEngine
from homcheck.questions.coefficients import coefficients, down_sets, row_names, top_layer, up_set


@pytest.mark.parametrize("seed", range(20))
def test_the_coefficients_sort_the_maps_by_where_they_are_below_3(seed):
    rng = random.Random(seed)
    poset = random_poset(rng, rng.randint(1, 5))
    generators = rng.sample(range(poset.size), rng.randint(0, poset.size))
    points = [y for y in range(poset.size) if any(poset.above[x] >> y & 1 for x in generators)]
    assert list(bits(upper := up_set(poset, generators))) == points

    def tally(problem):
        return Counter(sum(1 << x for x in points if xi[x] < 3) for xi in all_maps(problem))

    free = Problem.unconstrained(poset)
    assert sorted(down_sets(poset, upper)) == sorted(tally(free))
    for problem in free, free.restricted(rng.randrange(poset.size), 0b1010):
        assert Counter(coefficients(BoundEngine(brute_force), problem, upper)) == tally(problem)


def test_an_engines_own_table_is_used_only_without_constraints():
    engine = BoundEngine(brute_force, coefficients=lambda poset, upper: {"its own": 1})
    free = Problem.unconstrained(parse_poset("C1"))
    assert coefficients(engine, free, 0b1) == {"its own": 1}
    assert coefficients(engine, free.restricted(0, 0b1100), 0b1) == {0b0: 1, 0b1: 1}


def test_rows_are_named_by_maximal_points_with_the_smaller_sets_first():
    poset = parse_poset("V x C2")
    short, long = (list(row_names(poset, top_layer(poset), short).values()) for short in (True, False))
    assert short == ["{}", "{bottom}", "{left}", "{right}", "{left,right}"]
    assert long[-1] == "{(left,2),(right,2)}"


def test_labels_with_commas_do_not_give_two_rows_one_name():
    names = row_names(Poset(("a", "b", "a,b"), ()), 0b111, short=False)
    assert all(first != second for first, second in itertools.combinations(names.values(), 2))
    assert len(names) == 8
