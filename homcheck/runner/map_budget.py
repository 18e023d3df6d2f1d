"""How many maps an enumerator may visit: fewer of a large problem, more under a long timeout."""

import math

from homcheck.adapters.registry import Engine
from homcheck.model import Problem, Skipped
from homcheck.probing.probes import log_bound, log_estimate


def map_budget(engine: Engine, problem: Problem, timeout: float, visited: int = 0) -> int:
    """Raises `Skipped` if the problem seems to have far more, or if earlier counts `visited` too many."""
    cost = max(1.0, problem.size * (problem.target - 1) / 60)
    if not problem.basic:  # measured: a CNF pays for every value and more, a CP model only for the points
        cost = 4 * cost if engine.uses_cnf else max(1.0, problem.size / 60)
    most = int(engine.maps * max(1.0, timeout / 60) / cost) + 100
    if visited > 2 * most:
        raise Skipped(f"more than {2 * most:,} maps")
    doubtful = log_bound(problem.domains) > math.log(most)
    if doubtful and (estimate := log_estimate(problem)) > math.log(4 * most):
        raise Skipped(f"about 10^{estimate / math.log(10):.0f} maps, and its budget is {most:,}")
    return most
