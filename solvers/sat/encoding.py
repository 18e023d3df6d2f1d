"""A CNF whose models correspond one to one to the maps.

For a chain there is a variable "xi(x) > t" for each point x and each t in 1..target-1; `codes` has the
variables for other targets. Every constraint is encoded directly, so that this family checks the reductions
of the others.
"""

import operator
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from homcheck.model import Budget, Problem, bits
from homcheck.model.masks import interval
from homcheck.solvers.sat.circuit import CLAUSE_BYTES, Circuit
from homcheck.solvers.sat.codes import Code
from homcheck.solvers.sat.formulas import Translation, Word


class Formula(NamedTuple):
    """At least one variable, and no empty clause, repeated literal or tautology: solvers mishandle those."""

    variables: int
    clauses: list[list[int]]
    deciding: int = 1
    """The variables up to this one determine the others."""

    def dimacs(self) -> str:
        """The Model Counting Competition's format."""
        lines = (" ".join(map(str, clause)) + " 0\n" for clause in self.clauses)
        return f"p cnf {self.variables} {len(self.clauses)}\nc t mc\n{''.join(lines)}"


def encode(problem: Problem, budget: Budget) -> Formula:
    code = _code(problem)
    circuit = _into_poset(problem, code, budget) if code else _into_chain(problem, budget)
    deciding = problem.size * code.width if code else circuit.variables
    if all(circuit.clauses):  # otherwise a domain may be empty, and there is no map anyway
        translation = Translation(problem, circuit, code)
        for formula in problem.formulas:
            translation.require(formula)
    if not all(circuit.clauses):
        return Formula(1, [[1], [-1]])  # no model
    if not circuit.variables:
        return Formula(1, [[1]])  # one model
    return Formula(circuit.variables, circuit.clauses, deciding or 1)


def words(problem: Problem) -> Sequence[tuple[bool, ...]]:
    """For each value in turn, the variables of a point that has it. They come point by point from 1 on."""
    if code := _code(problem):
        return [tuple(bool(word >> bit & 1) for bit in range(code.width)) for word in code.words[1:]]
    return [(True,) * value + (False,) * (problem.target - 1 - value) for value in range(problem.target)]


def _code(problem: Problem) -> Code | None:
    """None for a chain, and a target of at most one value is one."""
    return Code(problem.order) if problem.order and problem.target > 1 else None


def _into_chain(problem: Problem, budget: Budget) -> Circuit:
    target, thresholds = problem.target, max(problem.target - 1, 0)
    items = problem.size * (5 if problem.surjective else 1) + len(problem.covers) + len(problem.pairs)
    if items * thresholds * CLAUSE_BYTES > budget.memory:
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
    tables = {id(pair.rows): pair.rows for pair in problem.pairs}
    forbidden = {key: list(_forbidden_boxes(rows, target)) for key, rows in tables.items()}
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
    return Circuit(variables, clauses, budget.memory)


def _into_poset(problem: Problem, code: Code, budget: Budget) -> Circuit:
    circuit = Circuit(0, [], budget.memory)
    circuit.expect(len(problem.covers) * code.width)
    no_values = code.forbidden(budget)
    excluded = {domain: no_values + code.covering(code.everything & ~domain) for domain in {*problem.domains}}
    circuit.expect(
        len(problem.covers) * code.width + sum(len(excluded[domain]) for domain in problem.domains)
    )
    xi = [Word(values, circuit.fresh(code.width)) for values in problem.allowed]
    for word, domain in zip(xi, problem.domains, strict=True):
        for pattern in excluded[domain]:
            circuit.add([], word.meets(pattern))
    for lower, upper in problem.covers:
        for low, high in zip(xi[lower].variables, xi[upper].variables, strict=True):
            circuit.add([-low, high])

    @cache
    def takes(point: int, value: int) -> int:
        return circuit.all_of(xi[point].meets(code.pattern(value)))

    covering = cache(code.covering)
    circuit.expect((len(problem.pairs) + problem.size * problem.surjective) * problem.target)
    for first, second, rows in problem.pairs:
        for value in problem.allowed[first]:
            given, row = xi[first].meets(code.pattern(value)), rows[value]
            if 2 * row.bit_count() < problem.target:  # name the allowed values, or else the forbidden ones
                circuit.add([takes(second, other) for other in bits(row)], given)
            else:
                for pattern in covering(code.everything & ~row):
                    circuit.add([], given + xi[second].meets(pattern))
    for value in range(1, problem.target + 1) if problem.surjective else ():
        circuit.add([takes(point, value) for point in range(problem.size)])
    return circuit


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
