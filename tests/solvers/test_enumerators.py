"""The engines that visit every map: their tallies, and their limits."""

import pytest
from random_logic import accepted, by_weight, random_general, random_weights

from homcheck.model import Budget, Skipped
from homcheck.notation import parse_problem
from homcheck.solvers.cp import cpsat, original
from homcheck.solvers.sat import enumeration

ENUMERATORS = [enumeration, original, cpsat]


@pytest.mark.parametrize("engine", ENUMERATORS)
def test_enumerators_tally_weights(engine):
    for seed in range(1000, 1150):
        weights = random_weights(seed, problem := random_general(seed))
        assert engine.weighted(problem, weights, Budget()) == by_weight(accepted(problem), weights), seed


@pytest.mark.parametrize("engine", ENUMERATORS)
@pytest.mark.parametrize("largest", [2**16 - 1, 2**16, 2**40, 2**60, 2**64])
def test_weights_may_lie_far_apart(engine, largest):
    problem, weights = parse_problem("C2", 3), [[0, 1, 3, largest - 5], [0, 0, 5, 2]]
    assert engine.weighted(problem, weights, Budget()) == by_weight(accepted(problem), weights)


@pytest.mark.parametrize("engine", ENUMERATORS)
def test_a_count_is_whole_or_skipped(engine):
    assert engine.count(parse_problem("C3^2"), Budget(maps=175)) == 175  # MacMahon
    with pytest.raises(Skipped):
        engine.count(parse_problem("C3^2"), Budget(maps=174))


@pytest.mark.parametrize("engine", ENUMERATORS)
def test_a_tally_is_whole_or_skipped(engine):
    problem, weights = parse_problem("V^2", "V"), [(0, 0, 1, 2)] * 9
    assert sum(engine.weighted(problem, weights, Budget(maps=197)).values()) == 197
    with pytest.raises(Skipped):
        engine.weighted(problem, weights, Budget(maps=196))


@pytest.mark.parametrize("engine", ENUMERATORS)
@pytest.mark.parametrize(
    "case",
    [
        ("C30^2", "Weak(5)", []),
        ("C8^2", 8, ["associative"]),
        ("A4000", 9, ["sum(xi(x) for x in points) = 9999"]),
    ],
)
def test_what_would_not_fit_is_declined(engine, case):
    with pytest.raises(MemoryError):
        engine.count(parse_problem(*case), Budget(memory=300_000))
