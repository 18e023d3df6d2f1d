"""Clauses that define new variables as functions of earlier ones, so that none of them adds a model."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

TRUE = 1 << 62
"""A literal that is no variable's. It and its negation never reach a clause."""
FALSE = -TRUE
Cube = tuple[int, ...]
"""Literals that all hold."""

CLAUSE_BYTES = 200  # a short clause as a Python list
_LITERAL_BYTES = 40


class Number(NamedTuple):
    """An integer among the increasing `values`. Literal i of `steps` says that it exceeds values[i]."""

    values: Sequence[int]
    steps: Sequence[int]

    def at_least(self, bound: int) -> int:
        """The literal that says so."""
        place = bisect_left(self.values, bound)
        return TRUE if not place else FALSE if place == len(self.values) else self.steps[place - 1]

    def cases(self) -> list[tuple[int, Cube]]:
        """Each value, with the literals that say that it is taken."""
        edges = pairwise([TRUE, *self.steps, FALSE])
        return [(value, (low, -high)) for value, (low, high) in zip(self.values, edges, strict=True)]

    def scaled(self, factor: int, constant: int = 0) -> "Number":
        """factor * self + constant."""
        values = [factor * value + constant for value in self.values]
        if factor < 0:
            return Number(values[::-1], [-step for step in reversed(self.steps)])
        return Number(values, self.steps) if factor else Number([constant], [])


class Circuit:
    """A growing CNF on the variables 1..variables, kept within `memory` bytes."""

    def __init__(self, variables: int, clauses: list[list[int]], memory: int) -> None:
        self.variables, self.clauses = variables, clauses
        self._spare = memory - CLAUSE_BYTES * len(clauses)
        self._gates: dict[frozenset[int], int] = {}

    def expect(self, clauses: int, length: int = 3) -> None:
        """Decline before writing so many more clauses, if they would not fit."""
        if clauses * (CLAUSE_BYTES + _LITERAL_BYTES * length) > self._spare:
            raise MemoryError(f"the formula would have over {len(self.clauses) + clauses - 1:,} clauses")

    def add(self, literals: Iterable[int], given: Cube = ()) -> None:
        """One of the literals holds if all those given do."""
        clause = {*literals, *(-literal for literal in given)} - {FALSE}
        if TRUE not in clause and not any(-literal in clause for literal in clause):
            self.expect(1, len(clause))
            self._spare -= CLAUSE_BYTES + _LITERAL_BYTES * len(clause)
            self.clauses.append(sorted(clause, key=abs))

    def fresh(self, count: int) -> range:
        """Variables that the caller must define."""
        self.variables += count
        return range(self.variables - count + 1, self.variables + 1)

    def number(self, values: Iterable[int]) -> Number:
        """A number that the caller must define, by bounding it from both sides."""
        ordered = sorted(set(values))
        steps = self.fresh(len(ordered) - 1)
        for low, high in pairwise(steps):
            self.add([low, -high])
        return Number(ordered, steps)

    def all_of(self, literals: Iterable[int]) -> int:
        """A literal that holds exactly if all of these do."""
        inputs = frozenset(literals) - {TRUE}
        if FALSE in inputs or any(-literal in inputs for literal in inputs):
            return FALSE
        if len(inputs) < 2:
            return next(iter(inputs), TRUE)
        if inputs not in self._gates:
            self._gates[inputs] = gate = self.fresh(1)[0]
            self.add([gate], tuple(inputs))
            for literal in sorted(inputs):
                self.add([literal, -gate])
        return self._gates[inputs]

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)

    def by_cases(self, cases: Sequence[tuple[int, Cube]]) -> Number:
        """The number with these values in these cases, of which exactly one holds."""
        number = self.number(value for value, _ in cases)
        for value, cube in cases:
            self.add([number.at_least(value)], cube)
            self.add([-number.at_least(value + 1)], cube)
        return number

    def plus(self, left: Number, right: Number) -> Number:
        """The sum: lower bounds on both sides add up to one on it, and so do upper bounds."""
        if not left.steps:
            return right.scaled(1, left.values[0])
        if not right.steps:
            return left.scaled(1, right.values[0])
        self.expect(2 * len(left.values) * len(right.values))
        total = self.number(a + b for a in left.values for b in right.values)
        others = right.cases()
        for a, (from_a, up_to_a) in left.cases():
            for b, (from_b, up_to_b) in others:
                self.add([total.at_least(a + b)], (from_a, from_b))
                self.add([-total.at_least(a + b + 1)], (up_to_a, up_to_b))
        return total
