"""What both CP solvers need before a model is built."""

from homcheck.model import Budget, Problem, Unsupported

_ENTRY_BYTES = 100  # a pair of values, in Python and again in the solver


def check_memory(problem: Problem, budget: Budget) -> None:
    sizes = {id(pair.rows): pair.rows for pair in problem.pairs}
    entries = {key: sum(row.bit_count() for row in rows) for key, rows in sizes.items()}
    total = sum(entries[id(pair.rows)] for pair in problem.pairs)
    if total * _ENTRY_BYTES > budget.memory:
        raise MemoryError(f"the constraints would take tables of {total:,} entries")


def settled(problem: Problem) -> int | None:
    """The count where there is no variable or an empty domain, on which the solvers hang or fail."""
    if not problem.basic:
        raise Unsupported("it takes no formulas, and only a chain as the target")
    if not all(problem.domains) or not all(any(pair.rows) for pair in problem.pairs):
        return 0
    return None if problem.size else int(problem.accepts(()))
