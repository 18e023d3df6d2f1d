"""A down-set that the shared list missed would be missing for every family that only counts."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import pytest
from oracle import all_maps, brute_force, random_poset

from homcheck.model import InputError, Poset, Problem, bits, limits
from homcheck.notation import parse_poset
from homcheck.questions.bound_engine import BoundEngine
from homcheck.questions.coefficients import coefficients, down_sets, row_names, top_layer, up_set
from homcheck.questions.path_counts import path_counts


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


def test_only_the_last_coordinate_makes_the_top_layer_and_is_left_out():
    poset = parse_poset("C1 x C2 x C2")
    assert top_layer(poset) == 0b1010
    assert list(row_names(poset, 0b1010, short=True).values()) == ["{}", "{(1,1)}", "{(1,2)}"]


def test_a_name_is_never_cut_to_nothing():
    assert list(row_names(Poset((1, (2, 1)), ((0, 1),)), 0b11, short=True).values()) == [
        "{}",
        "{1}",
        "{(2,1)}",
    ]


@pytest.mark.parametrize(
    ("sets", "points", "refusal"),
    [(5, 10, None), (4, 10, "4 down-sets"), (5, 9, "9 points"), (0, 8, "0 down-sets"), (0, 7, "7 points")],
)
def test_the_limits_on_down_sets(sets, points, refusal, monkeypatch):
    """C4 has 5, with 10 points in all. That they have at least 8 is known before any is listed."""
    monkeypatch.setattr(limits, "DOWN_SETS", replace(limits.DOWN_SETS, most=sets))
    monkeypatch.setattr(limits, "DOWN_SET_POINTS", replace(limits.DOWN_SET_POINTS, most=points))
    if refusal:
        with pytest.raises(InputError, match=refusal):
            down_sets(parse_poset("C4"), 0b1111)
    else:
        assert len(down_sets(parse_poset("C4"), 0b1111)) == 5


@pytest.mark.parametrize("k", range(5))
def test_each_number_of_paths_is_that_of_its_problem(k):
    found = path_counts(k)
    assert [(problem.size, problem.target) for _, problem in found] == [(i, k) for i in range(k + 1)]
    assert [paths for paths, _ in found] == [brute_force(problem) for _, problem in found]
