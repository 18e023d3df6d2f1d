"""The flat model of `cp`, and the size of its numbers."""

from dataclasses import replace

import pytest
from random_logic import accepted

from homcheck.model import Budget, Unsupported
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Value
from homcheck.notation import parse_problem
from homcheck.solvers.cp import cpsat, original
from homcheck.solvers.cp.flattening import flattened
from homcheck.solvers.cp.model import LARGEST


def test_the_flat_model_merges_equal_points_and_products():
    model = flattened(parse_problem("C6^2", 6, ["associative", "commutative", "xi(i,top) = i"]), Budget())
    assert sum(len(model.domains[variable]) > 1 for variable in set(model.points)) == 10
    assert len(model.elements) <= 10 * 5  # one for each open product and third factor, of 432 written
    assert not model.linears


def reaching(largest, symbol, reified):
    """A comparison whose terms add up to `largest` in absolute value. Its factors are coprime."""
    first = LARGEST // 8 - 1
    second = -(first + 1) if symbol == "<" else first + 1
    factors = first, second, largest // 2 - first - abs(second)
    total = Sum(factors, (Value(0), Value(1), Value(2)))
    formula = Compare(symbol, (total, factors[0] + 2 * factors[1] + 2 * factors[2]))
    if reified:
        formula = Logic("or", (formula, Compare("<", (Value(1), Value(0)))))
    return replace(parse_problem("A3", 2), formulas=(formula,))


@pytest.mark.parametrize("engine", [original, cpsat])
@pytest.mark.parametrize("symbol", ["=", "!=", "<"])
@pytest.mark.parametrize("reified", [False, True])
def test_sums_are_exact_up_to_the_largest_number_and_declined_past_it(engine, symbol, reified):
    problem = reaching(LARGEST, symbol, reified)
    assert engine.count(problem, Budget()) == len(accepted(problem))
    with pytest.raises(Unsupported, match="beyond"):
        engine.count(reaching(LARGEST + 2, symbol, reified), Budget())


def test_values_too_far_apart_for_the_solver_are_declined_however_much_memory_there_is():
    def model(largest):
        term = Lookup(Function((range(1, 4),), (0, 1, largest)), (Value(0),))
        problem = replace(parse_problem("A2", 3), formulas=(Compare("<", (Value(1), term)),))
        return flattened(problem, Budget(memory=1 << 40))

    assert (0, 1, 2**32 - 2) in model(2**32 - 2).domains
    with pytest.raises(Unsupported, match="apart"):
        model(2**32 - 1)
