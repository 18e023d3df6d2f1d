"""All families share the reduction of a statistic to plain counts, so each of its paths meets brute force."""

import itertools
import random
from collections import Counter

import pytest
from random_logic import Terms, accepted, by_weight, random_general

from homcheck.casefiles.case import written_case
from homcheck.model import Unsupported
from homcheck.model.question import Count
from homcheck.model.terms import value_of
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
