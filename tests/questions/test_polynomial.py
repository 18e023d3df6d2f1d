import itertools
import json
import math
import random
from fractions import Fraction

import pytest
from oracle import brute_force, random_poset

from homcheck.casefiles.case import written_case
from homcheck.model import Problem
from homcheck.model.engine import Inconsistent
from homcheck.model.question import Table
from homcheck.notation import parse_poset, parse_problem
from homcheck.questions.bound_engine import BoundEngine
from homcheck.questions.polynomial import (
    dense,
    descent_numbers,
    polynomial,
    polynomial_text,
    value_at,
    with_target,
)
from homcheck.questions.posing import Asked


@pytest.mark.parametrize("seed", range(30))
def test_against_linear_extensions_and_brute_force(seed):
    poset = random_poset(random.Random(seed), seed % 6)
    natural = poset.linear_extension.index
    descents = [0] * (poset.size + 1)
    for word in itertools.permutations(range(poset.size)):
        if all(word.index(a) < word.index(b) for a, b in poset.covers):
            descents[sum(natural(a) > natural(b) for a, b in itertools.pairwise(word))] += 1
    terms = polynomial(BoundEngine(brute_force), Problem.unconstrained(poset))
    assert descent_numbers(poset, terms) == [number for number in descents if number]
    assert value_at(terms, 7) == brute_force(Problem.unconstrained(poset, 7))


@pytest.mark.parametrize(
    "where", ["strict", "xi(b) != xi(a)", "xi(a) > xi(d)", "xi(c) = xi(d)", "xi(c) < xi(a)", "xi(a) < xi(a)"]
)
@pytest.mark.filterwarnings("ignore::homcheck.InputWarning")
def test_constraints_that_only_compare(where):
    case = written_case("N", parse_poset("N"), None, [where], Asked("polynomial"))
    terms = polynomial(BoundEngine(brute_force), case.problem)
    assert [value_at(terms, m) for m in (1, 7)] == [
        brute_force(parse_problem("N", m, [where])) for m in (1, 7)
    ]


@pytest.mark.parametrize("target", [1, 2, 3])
def test_one_wrong_value_fits_no_polynomial(target):
    wrong = BoundEngine(lambda problem: brute_force(problem) + (problem.target == target))
    with pytest.raises(Inconsistent):
        polynomial(wrong, parse_problem("V"))


def test_a_polynomial_is_written_as_sage_reads_it():
    assert polynomial_text(Table(enumerate(Fraction(n, 2) for n in (2, -2, 0, 3)))) == "3/2*m^3 - m + 1"


@pytest.mark.parametrize("flags", [[], ["--engines", "split,lattice"], ["--quorum", "2"]])
def test_the_command(flags, homcheck):
    ran = homcheck("polynomial", "B4", "--json", *flags)
    assert (ran.code, json.loads(ran.out)["linear_extensions"]) == (0, "1680384")  # OEIS A046873
    assert "the whole polynomial" in ran.err and "Omega(3) = 7581" in ran.err


def test_a_second_family_that_reaches_only_small_targets(homcheck):
    ran = homcheck("polynomial", "C3 x C5", "--engines", "lattice,cp")
    assert ran.code == 0 and "linear extensions: 6006" in ran.out  # by the hook length formula
    assert "counted by lattice alone; confirmed only: Omega(2) = 56" in ran.err
    assert homcheck("polynomial", "B4", "--engines", "lattice,cp", "--quorum", "2")[:2] == (3, "")


@pytest.mark.parametrize(
    ("poset", "text"), [("C0", "1"), ("C1", "m"), ("A3", "m^3"), ("C2", "1/2*m^2 + 1/2*m")]
)
def test_tiny_posets(poset, text, homcheck):
    assert homcheck("polynomial", poset).out.startswith(f"Omega(m) = {text}\n")


def test_the_strict_polynomial(homcheck):
    assert homcheck("polynomial", "C2", "--where", "strict")[:2] == (0, "Omega(m) = 1/2*m^2 - 1/2*m\n")
    for where in "surjective", "xi(1) <= 20000", "xi(2) - xi(1) <= 5":
        ran = homcheck("polynomial", "C2", "--where", where)
        assert ran.code == 2 and "no polynomial" in ran.err


def test_nothing_is_printed_without_a_second_family(homcheck):
    ran = homcheck("polynomial", "V", "--engines", "cp")
    assert (ran.code, ran.out) == (3, "")


def test_the_hardest_value_comes_first_and_one_is_spare():
    targets = []
    engine = BoundEngine(lambda problem: targets.append(problem.target) or brute_force(problem))
    polynomial(engine, parse_problem("V"))  # its linear extensions have 0 or 1 descents
    assert targets == [3, 2, 1]


def with_descents(size, numbers):
    """An engine whose own method gives the values of the polynomial with these descent numbers."""
    values = [sum(w * math.comb(m + size - 1 - d, size) for d, w in enumerate(numbers)) for m in range(1, 5)]
    return BoundEngine(lambda problem: 0, order_values=lambda poset: [0, *values])


def test_an_engines_own_values_are_used_only_without_constraints():
    free = parse_problem("A2")
    assert polynomial(with_descents(2, [1, 1]), free) == {2: 1}
    assert polynomial(with_descents(2, [1, 1]), free.restricted(0, 0)) == {}


@pytest.mark.parametrize(("poset", "numbers"), [("A2", [1, -1]), ("C2", [1, 1])])
def test_a_polynomial_with_impossible_descent_numbers_is_no_answer(poset, numbers):
    with pytest.raises(Inconsistent):
        polynomial(with_descents(2, numbers), parse_problem(poset))


def test_the_coefficients_end_at_the_degree():
    assert (dense(Table()), dense(Table({2: 5}))) == ([0], [0, 0, 5])


@pytest.mark.parametrize("symbol", ["<", "<=", "=", "!=", ">", ">="])
def test_another_target_gives_the_problem_that_its_text_would(symbol):
    small, large = (parse_problem("A2", target, [f"xi(1) {symbol} xi(2)"]) for target in (2, 4))
    assert with_target(small, 4).pairs == large.pairs
    assert with_target(small.restricted(0, 0), 4).domains == (0, 0b11110)
