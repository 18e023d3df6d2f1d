"""Seeded random ground formulas, with every kind of node that an engine has to encode."""

import itertools
import operator
import random
from collections.abc import Callable, Sequence

from homcheck.model import Problem
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Term, Value, ValueAt

_Ranged = tuple[Term, range]
"""A term, and integers that include all its values."""
_MOST_ENTRIES = 150


def tabulated(rule: Callable[..., int], *ranges: range) -> Function:
    return Function(ranges, tuple(int(rule(*arguments)) for arguments in itertools.product(*ranges)))


class Formulas:
    """Draws terms over the points of a problem that has a point and a value at least."""

    def __init__(self, problem: Problem, rng: random.Random, points: Sequence[int] = ()) -> None:
        self._problem, self._rng = problem, rng
        self._points = points or range(problem.size)
        self._values = range(1, problem.target + 1)

    def formula(self, depth: int = 2) -> Term:
        rng, kind = self._rng, self._rng.random()
        if depth and kind < 0.4:
            parts = tuple(self.formula(depth - 1) for _ in range(rng.choice([0, 1, *[2] * 12, 3, 3, 4])))
            return Logic(rng.choice(["or", "or", "and"]), parts)
        if depth and kind < 0.5:
            return Logic("not", (self.formula(depth - 1),))
        if kind > 0.99:
            return rng.randrange(2)
        if kind > 0.9:
            rule = rng.choice([self._problem.at_most, lambda a, b: rng.random() < 0.7])
            return Lookup(tabulated(rule, self._values, self._values), (self.value(depth), self.value(0)))
        if self._problem.order is not None and kind > 0.7:
            other = self.value(0) if rng.random() < 0.6 else rng.choice(self._values)
            return Compare(rng.choice(["=", "!="]), (self.value(depth), other))
        left, span = self.number(depth)
        right = self.number(0)[0] if rng.random() < 0.4 else rng.choice(span)
        sides = (left, right) if rng.random() < 0.7 else (right, left)
        return Compare(rng.choice(["=", "!=", "<", "<=", "<="]), sides)

    def value(self, depth: int) -> Term:
        """A term whose values are those of the target."""
        rng, kind = self._rng, self._rng.random()
        if not depth or kind < 0.6:
            return Value(rng.choice(self._points))
        arguments = tuple(self.value(depth - 1) for _ in range(rng.choice([1, 1, 2])))
        ranges = [self._values] * len(arguments)
        if kind < 0.85:
            return ValueAt(tabulated(lambda *_: rng.choice(self._points), *ranges), arguments)
        return Lookup(tabulated(lambda *_: rng.choice(self._values), *ranges), arguments)

    def number(self, depth: int) -> _Ranged:
        rng, kind = self._rng, self._rng.random()
        if depth and kind < 0.15:
            parts = tuple(self.formula(0) for _ in range(rng.randint(1, 4)))
            return Sum((1,) * len(parts), parts), range(len(parts) + 1)
        if self._problem.order is not None:
            levels = self._problem.order.levels
            rank = tabulated(lambda value: levels[value - 1], self._values)
            return Lookup(rank, (self.value(depth),)), range(max(levels) + 1)
        if not depth or kind > 0.6:
            return self.value(depth), self._values
        if kind < 0.25:
            return self._sum([(Value(point), self._values) for point in self._points], [1])
        if kind < 0.45:
            return self._sum([self.number(depth - 1) for _ in range(rng.randint(1, 3))], [1, 1, -1, 2, -3, 0])
        (left, rows), (right, columns) = self.number(depth - 1), self.number(0)
        if len(rows) * len(columns) > _MOST_ENTRIES:
            return left, rows
        rules: list[Callable[[int, int], int]] = [min, max, operator.mul, lambda a, b: abs(a - b)]
        function = tabulated(rng.choice(rules), rows, columns)
        return Lookup(function, (left, right)), range(min(function.entries), max(function.entries) + 1)

    def _sum(self, parts: list[_Ranged], choices: list[int]) -> _Ranged:
        factors = tuple(self._rng.choice(choices) for _ in parts)
        constant = self._rng.choice([0, 0, -1, 2, -len(parts)])
        ends = [sorted((f * span[0], f * span[-1])) for f, (_, span) in zip(factors, parts, strict=True)]
        span = range(constant + sum(low for low, _ in ends), constant + sum(high for _, high in ends) + 1)
        return Sum(factors, tuple(term for term, _ in parts), constant), span
