"""The CNF of `sat` and the flat model of `cp`, on any target and formulas."""

import itertools
import re
from pathlib import Path

import pytest
from oracle import all_posets
from random_logic import accepted, by_weight, random_general, random_weights

from homcheck import solvers
from homcheck.model import Budget, Skipped, Unsupported
from homcheck.notation import parse_problem
from homcheck.solvers.cp import cpsat, original
from homcheck.solvers.cp.flattening import flattened
from homcheck.solvers.sat import enumeration
from homcheck.solvers.sat.codes import Code
from homcheck.solvers.sat.encoding import encode

ENUMERATORS = [enumeration, original, cpsat]


@pytest.mark.parametrize("engine", ENUMERATORS)
def test_enumerators_tally_weights(engine):
    for seed in range(1000, 1150):
        weights = random_weights(seed, problem := random_general(seed))
        assert engine.weighted(problem, weights, Budget()) == by_weight(accepted(problem), weights), seed


@pytest.mark.parametrize("engine", ENUMERATORS)
def test_a_tally_is_whole_or_skipped(engine):
    problem, weights = parse_problem("V^2", "V"), [(0, 0, 1, 2)] * 9
    assert sum(engine.weighted(problem, weights, Budget(maps=197)).values()) == 197
    with pytest.raises(Skipped):
        engine.weighted(problem, weights, Budget(maps=196))


def test_the_words_of_a_target_are_its_values_in_their_order():
    for order in itertools.chain(*map(all_posets, range(2, 6))):
        code = Code(order)
        forbidden = code.forbidden(Budget())
        allowed = [
            word
            for word in range(1 << code.width)
            if not any(all((word >> abs(k) - 1 & 1) == (k > 0) for k in pattern) for pattern in forbidden)
        ]
        assert allowed == sorted(code.words[1:])
        for (a, low), (b, high) in itertools.product(enumerate(code.words[1:]), repeat=2):
            assert (not low & ~high) == bool(order.above[a] >> b & 1)


def test_the_cnf_of_a_basic_problem_has_its_released_form():
    text = encode(parse_problem("C2", 3, ["xi(1) != 2"]), Budget()).dimacs()
    assert text == "p cnf 4 5\nc t mc\n-2 1 0\n-4 3 0\n-1 3 0\n-2 4 0\n-1 2 0\n"


def test_the_flat_model_merges_equal_points_and_products():
    model = flattened(parse_problem("C6^2", 6, ["associative", "commutative", "xi(i,top) = i"]), Budget())
    assert sum(len(model.domains[variable]) > 1 for variable in set(model.points)) == 10
    assert len(model.elements) <= 10 * 5  # one for each open product and third factor, of 432 written
    assert not model.linears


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


def test_numbers_past_a_word_are_exact_or_declined():
    problem = parse_problem("A3", 3, [f"{2**63} * xi(1) + xi(2) < {2**63 - 1} * xi(3) + 4"])
    assert enumeration.count(problem, Budget()) == len(accepted(problem))
    with pytest.raises(Unsupported, match="beyond"):
        original.count(problem, Budget())


def test_the_families_that_take_formulas_never_ask_the_referee():
    files = [
        f for family in ("cp", "sat", "split") for f in Path(solvers.__file__).with_name(family).rglob("*.py")
    ]
    assert len(files) > 20
    assert [f.name for f in files if re.search(r"import .*\bvalue_of\b|\.accepts\(", f.read_text())] == []
