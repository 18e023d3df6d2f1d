"""All families share the reduction of a statistic to plain counts, so each of its paths meets brute force."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import pytest
from random_logic import Terms, accepted, by_weight, random_general

from homcheck.casefiles.case import written_case
from homcheck.model import Poset, Problem, Unsupported
from homcheck.model.question import Count
from homcheck.model.terms import Compare, Function, Sum, Value, ValueAt, value_of
from homcheck.notation import parse_poset
from homcheck.questions import statistics
from homcheck.questions.answering import answer
from homcheck.questions.bound_engine import BoundEngine
from homcheck.questions.posing import Asked

# On N, where a < c, b < c and b < d.
STATISTICS = {
    "xi(a) - xi(a) + 7": lambda a, b, c, d: 7,
    "xi(c) mod 2": lambda a, b, c, d: c % 2,
    "xi(a) - xi(d)": lambda a, b, c, d: a - d,
    "rank": lambda a, b, c, d: a + b + c + d - 4,
    "5 - 2 * xi(a) + xi(b)^2 - (xi(c) = 2)": lambda a, b, c, d: 5 - 2 * a + b**2 - (c == 2),
    "max(xi(a), xi(d)) * xi(b)": lambda a, b, c, d: max(a, d) * b,
    "xi(a) < xi(d) or xi(b) = xi(c)": lambda a, b, c, d: int(a < d or b == c),
}


def count(problem):
    return len(accepted(problem))


def weighted(problem, weights):
    assert min(map(min, weights)) >= 0
    return by_weight(accepted(problem), weights)


def count_without_formulas(problem):
    if problem.formulas:
        raise Unsupported("it reads no formulas")
    return count(problem)


ENGINES = {
    "plain": BoundEngine(count),
    "weighted": BoundEngine(count, weighted),
    "outside": BoundEngine(count_without_formulas, outside=True),
}


def table(engine, by, where=()):
    case = written_case("N", parse_poset("N"), 3, where, Asked(by=by))
    return answer(engine, case.problem, case.question)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("by", STATISTICS)
def test_a_table_counts_the_maps_with_each_value(by, engine):
    maps = [
        (a, b, c, d)
        for a, b, c, d in itertools.product((1, 2, 3), repeat=4)
        if a <= c and b <= c and b <= d and d != 2 and a != b
    ]
    wanted = Counter(STATISTICS[by](*xi) for xi in maps)
    assert table(ENGINES[engine], by, ["xi(d) != 2", "xi(a) != xi(b)"]) == wanted


def test_a_sum_over_the_points_needs_no_plain_count():
    engine = BoundEngine(lambda problem: pytest.fail("a plain count was made"), weighted)
    assert table(engine, "rank") == table(ENGINES["plain"], "rank")


def test_a_counter_without_formulas_declines_rather_than_miss_a_pinning(monkeypatch):
    monkeypatch.setattr(statistics, "_MOST_PINNINGS", 9)  # a and b are free
    assert table(ENGINES["outside"], "rank") == table(ENGINES["plain"], "rank")
    monkeypatch.setattr(statistics, "_MOST_PINNINGS", 8)
    with pytest.raises(Unsupported, match="no formulas"):
        table(ENGINES["outside"], "rank")


def test_a_statistic_with_too_many_values_is_declined(monkeypatch):
    monkeypatch.setattr(statistics, "_MOST_VALUES", 4)
    with pytest.raises(Unsupported, match="over 4 values"):
        table(ENGINES["plain"], "rank")


@pytest.mark.parametrize("engine", ["plain", "weighted"])
def test_a_value_at_a_value_takes_the_whole_target(engine):
    case = written_case("A3", parse_poset("A3"), 3, (), Asked(by="xi(xi(1))"))
    wanted = Counter(xi[xi[0] - 1] for xi in itertools.product((1, 2, 3), repeat=3))
    assert answer(ENGINES[engine], case.problem, case.question) == wanted


@pytest.mark.parametrize("seed", range(100))
def test_random_statistics(seed):
    problem = random_general(seed, 4, 3)
    statistic, _ = Terms(random.Random(seed), problem.size, problem.target).term(2)
    wanted = Counter(value_of(statistic, xi) for xi in accepted(problem))
    for name in ENGINES if problem.basic else ["plain", "weighted"]:
        assert answer(ENGINES[name], problem, Count(by=statistic)) == wanted


def free(size, target):
    return Problem.unconstrained(Poset(range(size), ()), target)


def total(*factors, constant=0):
    return Sum(factors, tuple(map(Value, range(len(factors)))), constant)


def asked_for(problem, statistic):
    """The problems that an engine is given."""
    problems = []
    statistics.tally(BoundEngine(lambda part: problems.append(part) or 0), problem, statistic)
    return problems


@pytest.mark.parametrize(("points", "target", "formulas"), [(1, 101, 0), (2, 100, 0), (2, 101, 1), (3, 2, 1)])
def test_a_statistic_of_one_point_or_a_small_table_needs_no_formula(points, target, formulas):
    problem = replace(free(points, target), domains=(0b110,) * points)
    assert {len(part.formulas) for part in asked_for(problem, total(*[1] * points))} == {formulas}


def test_a_statistic_of_two_points_becomes_tables():
    rows = [part.pairs[0].rows for part in asked_for(free(2, 2), total(1, 1))]
    assert rows == [(0, 0b10, 0), (0, 0b100, 0b10), (0, 0, 0b100)]


def test_the_middle_values_come_first_and_progress_is_reported():
    assert [part.formulas[0].arguments[1] for part in asked_for(free(3, 3), total(1, 1, 1))] == [
        6,
        7,
        5,
        8,
        4,
        9,
        3,
    ]
    steps = []
    statistics.tally(BoundEngine(count, report=lambda *step: steps.append(step)), free(1, 2), Value(0))
    assert steps == [(0, 2), (1, 2)]


@pytest.mark.parametrize("size", [3, 5])
def test_a_counter_without_formulas_has_all_points_but_two_pinned(size):
    problem, statistic = free(size, 2), total(*[1] * size)
    wanted = statistics.tally(ENGINES["plain"], problem, statistic)
    assert statistics.tally(ENGINES["outside"], problem, statistic) == wanted


def test_nothing_is_pinned_where_that_would_not_help():
    ours, outside = BoundEngine(count_without_formulas), ENGINES["outside"]
    for engine, problem in [
        (ours, free(3, 2)),
        (outside, replace(free(3, 2), order=Poset(range(2), ()))),
        (outside, replace(free(2, 101), domains=(0b10, 0b10))),
    ]:
        with pytest.raises(Unsupported, match="no formulas"):
            statistics.tally(engine, problem, total(*[1] * problem.size))


def test_pinnings_respect_the_covers_among_their_points():
    problem = Problem.unconstrained(Poset(range(3), ((0, 2), (1, 2))), 2)
    for points, number in ([0, 1, 2], 5), ([1, 2], 3):
        assert len(statistics._pinnings(problem, points)) == number


def test_the_search_for_pinnings_is_bounded(monkeypatch):
    monkeypatch.setattr(statistics, "_MOST_PINNINGS", 4)
    pinned = replace(free(5, 2), domains=(0b10,) * 5)
    assert statistics._pinnings(pinned, [0, 1, 2, 3]) == [dict.fromkeys(range(4), 1)]
    assert statistics._pinnings(pinned, [0, 1, 2, 3, 4]) is None
    for dead_ends, found in (10, [{0: 1, 1: 1}]), (20, None):
        chain = Problem.unconstrained(Poset(range(2), ((0, 1),)), dead_ends + 1).restricted(1, 0b10)
        assert statistics._pinnings(chain, [0, 1]) == found


def test_weights_start_at_0_and_the_rest_is_the_offset():
    statistic = Sum((2, -1, 3), (Value(0), Value(1), Compare("<", (1, 2))), 10)
    assert statistics.weights_of(statistic, free(2, 2)) == (13, [(0, 0, 2), (0, 1, 0)])
    assert statistics.weights_of(statistic, free(2, 0)) == (13, [(0,), (0,)])


def test_the_possible_values_of_each_kind_of_term():
    at = ValueAt(Function((range(1, 4),), (0, 1, 0)), (Value(0),))
    terms = 7, at, Compare("<", (at, 2)), Sum((2, 1), (Value(0), 7))
    assert [statistics._possible(term, free(2, 3)) for term in terms] == [{7}, {1, 2, 3}, {0, 1}, {9, 11, 13}]


def test_the_work_of_finding_them_is_bounded(monkeypatch):
    monkeypatch.setattr(statistics, "_MOST_VALUES", 2)
    problem = free(2, 101).restricted(0, 0b110)
    assert len(statistics._possible(total(1, 1), problem.restricted(1, ~0b10))) == 101
    with pytest.raises(Unsupported, match="over 2 values"):
        statistics._possible(total(1, 1), problem)
    monkeypatch.setattr(statistics, "_MOST_VALUES", 3)
    with pytest.raises(Unsupported, match="over 3 values"):
        statistics._possible(total(1), free(1, 301))
