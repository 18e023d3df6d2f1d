"""CP-SAT's presolve adds coefficients up in 32 bits, unless that part of it is turned off."""

from dataclasses import replace

import pytest
from random_logic import accepted

from homcheck.model import Budget, Poset, Problem
from homcheck.model.terms import Compare, Logic, Sum, Value
from homcheck.solvers.cp import cpsat

G = 2**30


def comparison(factors, symbol, bound):
    return Compare(symbol, (Sum(factors, tuple(map(Value, range(4)))), bound))


@pytest.mark.parametrize(
    ("covers", "formulas"),
    [
        (
            ((0, 1),),
            [
                [
                    comparison((814051843, G + 3, 1 - G, -G), "!=", -2407173624),
                    comparison((G, G, -1019883057, G - 3), "!=", 4348826057),
                ]
            ],
        ),
        (
            (),
            [
                [comparison((G + 2, G, -619817107, G), "<=", 4129074907)],
                [comparison((-847632130, G, G, -G), "<=", 1525961212)],
                [
                    comparison((771328333, G - 2, G, 2 - G), "<", 2616398491),
                    comparison((554241176, G, 0, 0), "!=", 1627983000),
                ],
            ],
        ),
    ],
)
def test_large_coefficients_lose_no_map(covers, formulas):
    either = tuple(Logic("or", tuple(parts)) if parts[1:] else parts[0] for parts in formulas)
    problem = replace(Problem.unconstrained(Poset(range(4), covers), 2), formulas=either)
    assert cpsat.count(problem, Budget()) == len(accepted(problem))
