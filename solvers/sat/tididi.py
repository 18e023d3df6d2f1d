"""The engine `tididi`."""

import tididi_cnf

from homcheck.model import Budget, Problem
from homcheck.solvers.sat.encoding import encode


def count(problem: Problem, budget: Budget) -> int:
    variables, clauses, _ = encode(problem, budget)
    models = tididi_cnf.count(clauses, num_vars=variables, mode="mc").count
    if not isinstance(models, int):
        raise TypeError(f"TiDiDi answered {models!r}, not an integer")
    return models
