"""Whether a problem has any map, for the checks that come before counting."""

from homcheck.model import Budget, Problem, Unsupported

_PROPAGATIONS = 50_000_000


def has_map(problem: Problem) -> bool | None:
    """None if a few seconds of search do not settle it."""
    from pysat.solvers import Minisat22

    from homcheck.solvers.sat.encoding import encode

    try:
        formula = encode(problem, Budget(memory=1 << 30))
    except (MemoryError, Unsupported):
        return None
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        solver.prop_budget(_PROPAGATIONS)
        found: bool | None = solver.solve_limited()
    return found
