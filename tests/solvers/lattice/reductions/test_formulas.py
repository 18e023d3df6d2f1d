import contextlib
import random
from dataclasses import replace

import pytest
from lattice_trials import budget, general_problem, seeds
from random_logic import Terms, accepted, random_general

from homcheck.model import Budget, Unsupported
from homcheck.model.terms import Compare, Sum, Value
from homcheck.notation import parse_problem
from homcheck.solvers.lattice.engine import count


@pytest.mark.usefixtures("low_thresholds")
def test_formulas_on_one_sum():
    for seed in seeds(150):
        problem, rng = general_problem(seed), random.Random(seed)
        terms = [rng.choice([Value(x), Compare("=", (Value(x), 2))]) for x in range(problem.size)]
        total = Sum(tuple(rng.randint(-2, 3) for _ in terms), tuple(terms), rng.randint(-2, 2))
        formulas = tuple(
            Compare(rng.choice(["=", "!=", "<", "<="]), (total, rng.randint(0, 6))[:: rng.choice([1, -1])])
            for _ in range(1 + seed % 2)
        )
        problem = replace(problem, formulas=formulas)
        assert count(problem, budget()) == len(accepted(problem)), seed


@pytest.mark.usefixtures("low_thresholds")
def test_every_kind_of_term_is_counted_or_declined():
    counted = 0
    for seed in seeds(300):
        problem = random_general(seed, most_points=3)
        formula = Compare(
            "<=", (Terms(random.Random(seed), min(1, problem.size), problem.target).term(3)[0], 1)
        )
        for drawn in problem, replace(problem, formulas=(formula,)):
            with contextlib.suppress(Unsupported):
                assert count(drawn, budget()) == len(accepted(drawn)), seed
                counted += bool(drawn.formulas)
    assert counted > 150


def test_other_formulas_and_far_sums_are_declined():
    problem = parse_problem("C2^2", 3)
    product = Compare("=", (Compare("<", (Value(0), Value(1))), Value(2)))
    far = Compare("=", (Sum((1, 10**12), (Value(0), Value(1))), 5))
    for formulas in (product,), (far,), (Compare("=", (Value(0), 1)), Compare("=", (Value(1), 1))):
        with pytest.raises(Unsupported):
            count(replace(problem, formulas=formulas), Budget())
