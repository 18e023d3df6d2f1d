"""The engine `sat`: every model is found by MiniSat and then blocked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from operator import getitem

from pysat.solvers import Minisat22

from homcheck.model import Budget, Problem, Skipped
from homcheck.solvers.sat.encoding import encode, words

_BLOCKED = 600  # blocking clauses slow a solver down, so past this many its part of the space is halved


def count(problem: Problem, budget: Budget) -> int:
    return sum(1 for _ in _models(problem, budget))


def weighted(problem: Problem, weights: Sequence[Sequence[int]], budget: Budget) -> dict[int, int]:
    values = {word: value for value, word in enumerate(words(problem), 1)}
    width = len(next(iter(values), ()))
    table: Counter[int] = Counter()
    for model in _models(problem, budget):
        signs = tuple(literal > 0 for literal in model)
        xi = (values[signs[point * width : (point + 1) * width]] for point in range(problem.size))
        table[sum(map(getitem, weights, xi))] += 1
    return dict(table)


def _models(problem: Problem, budget: Budget) -> Iterator[list[int]]:
    """Each model once, without the variables that the others determine."""
    variables, clauses, deciding = encode(problem, budget)
    batch = max(_BLOCKED, len(clauses) // 20)
    total = 0
    # Invariant: the cubes are disjoint, hold every model not yet counted, and each comes with the
    # blocking clauses of its counted ones.
    cubes: list[tuple[list[int], list[list[int]]]] = [([], [])]
    while cubes:
        cube, blocked = cubes.pop()
        with Minisat22(bootstrap_with=clauses) as solver:
            solver.add_clause([variables, -variables])  # PySAT knows no variable past the last it has seen
            solver.append_formula([[literal] for literal in cube] + blocked)
            while len(blocked) < batch and solver.solve():
                total += 1
                if total > budget.maps:
                    raise Skipped(f"more than {budget.maps:,} maps")
                model = solver.get_model()[:deciding]
                yield model
                blocked.append([-literal for literal in model])
                solver.add_clause(blocked[-1])
        if len(blocked) >= batch:
            index = _most_even(blocked)
            for literal in index + 1, -index - 1:
                cubes.append(([*cube, literal], [clause for clause in blocked if clause[index] != literal]))


def _most_even(clauses: list[list[int]]) -> int:
    """The position whose sign divides a sample of the clauses most evenly. They differ, so it divides."""
    columns = zip(*clauses[:: len(clauses) // 50 + 1], strict=True)
    balance = [abs(sum(column)) // variable for variable, column in enumerate(columns, 1)]
    return balance.index(min(balance))
