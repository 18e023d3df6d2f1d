"""The CNF of `sat`."""

import itertools

import pytest
from oracle import all_posets
from random_logic import accepted

from homcheck.model import Budget, Unsupported
from homcheck.notation import parse_problem
from homcheck.solvers.sat import enumeration
from homcheck.solvers.sat.codes import Code
from homcheck.solvers.sat.encoding import encode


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


def test_numbers_past_a_word_are_exact():
    problem = parse_problem("A3", 3, [f"{2**63} * xi(1) + xi(2) < {2**63 - 1} * xi(3) + 4"])
    assert enumeration.count(problem, Budget()) == len(accepted(problem))


def test_a_target_with_too_many_values_that_are_no_joins_is_declined():
    with pytest.raises(Unsupported, match="no joins"):
        encode(parse_problem("C1", "A300"), Budget(seconds=1))
