"""The engine `d4`."""

import py_d4

from homcheck.model import Budget, Problem
from homcheck.model.digits import from_digits
from homcheck.solvers.sat.encoding import encode


def count(problem: Problem, budget: Budget) -> int:
    variables, clauses, _ = encode(problem, budget)
    solver = py_d4.Solver(clauses, variables)
    return from_digits(solver.count().getResult())
