"""A CNF whose models correspond one to one to the maps.

There is a variable "xi(x) > t" for each point x and each t in 1..target-1. Every constraint is encoded
directly, so that this family checks the reductions of the others.
"""

import operator
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from homcheck.model import Budget, Problem, Unsupported, bits
from homcheck.model.masks import interval

_CLAUSE_BYTES = 200  # a short clause as a Python list


class Formula(NamedTuple):
    """At least one variable, and no empty clause, repeated literal or tautology: solvers mishandle those."""

    variables: int
    clauses: list[list[int]]

    def dimacs(self) -> str:
        """The Model Counting Competition's format."""
        lines = (" ".join(map(str, clause)) + " 0\n" for clause in self.clauses)
        return f"p cnf {self.variables} {len(self.clauses)}\nc t mc\n{''.join(lines)}"


def encode(problem: Problem, budget: Budget) -> Formula:
    if not problem.basic:
        raise Unsupported("it takes no formulas, and only a chain as the target")
    target, thresholds = problem.target, max(problem.target - 1, 0)
    items = problem.size * (5 if problem.surjective else 1) + len(problem.covers) + len(problem.pairs)
    if items * thresholds * _CLAUSE_BYTES > budget.memory:
        raise MemoryError(f"the formula would have about {items * thresholds:,} clauses")
    variables = problem.size * thresholds

    def greater(point: int, threshold: int) -> int:
        return point * thresholds + threshold

    def outside(point: int, low: int, high: int) -> list[int]:
        """Literals of which one is true exactly if xi(point) is not in low..high."""
        return [-greater(point, low - 1)] * (low > 1) + [greater(point, high)] * (high < target)

    clauses = [[-greater(x, t + 1), greater(x, t)] for x in range(problem.size) for t in range(1, thresholds)]
    clauses += [[-greater(x, t), greater(y, t)] for x, y in problem.covers for t in range(1, target)]
    for point, domain in enumerate(problem.domains):
        clauses += [outside(point, *run) for run in _runs(interval(1, target) & ~domain)] if domain else [[]]
    boxes = {id(pair.rows): pair.rows for pair in problem.pairs}
    forbidden = {key: list(_forbidden_boxes(rows, target)) for key, rows in boxes.items()}
    for first, second, rows in problem.pairs:
        clauses += [outside(first, *a) + outside(second, *b) for a, b in forbidden[id(rows)]]
    for value in range(1, target + 1) if problem.surjective else ():
        takers = []
        for point in range(problem.size):
            # A new variable, defined in both directions as xi(point) = value, adds no models.
            variables += 1
            differs = outside(point, value, value)
            clauses += [[variables, *differs], *([-variables, -literal] for literal in differs)]
            takers.append(variables)
        clauses.append(takers)
    if not all(clauses):
        return Formula(1, [[1], [-1]])
    return Formula(variables, clauses) if variables else Formula(1, [[1]])


def _runs(mask: int) -> Iterator[tuple[int, int]]:
    """The first and last member of each maximal run of consecutive members."""
    return zip(bits(mask & ~(mask << 1)), bits(mask & ~(mask >> 1)), strict=True)


def _forbidden_boxes(rows: tuple[int, ...], target: int) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
    """Ranges of the two values that cover what a table forbids. One that reaches an end saves a literal."""
    allowed_up_to = list(accumulate(rows, operator.or_))
    allowed_from = list(accumulate(reversed(rows), operator.or_))[::-1]
    for a in range(1, target + 1):
        for run in _runs(interval(1, target) & ~rows[a]):
            values = interval(*run)
            yield (a if values & allowed_up_to[a] else 1, a if values & allowed_from[a] else target), run
