"""The engine `ganak`."""

import pyganak

from homcheck.model import Budget, Problem
from homcheck.solvers.sat.encoding import encode


def count(problem: Problem, budget: Budget) -> int:
    variables, clauses, _ = encode(problem, budget)
    counter = pyganak.Counter()
    counter.new_vars(variables)  # it adds that many, so it must come before any clause
    counter.add_clauses(clauses)
    models: int = counter.count()
    return models
