"""Formulas that only ask about one sum of weights. The counts by that sum answer them."""

import operator
from collections.abc import Callable
from typing import NamedTuple

from homcheck.model import Problem
from homcheck.model.terms import Compare, Logic, Lookup, Sum, Term, Value

_COMPARISONS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le}
_CONNECTIVES: dict[str, Callable[[list[int]], bool]] = {
    "and": all,
    "or": any,
    "not": lambda row: not any(row),
}


class Linear(NamedTuple):
    """A formula that holds where `holds` does for the sum of weights[x][xi(x)]."""

    weights: list[list[int]]
    holds: Callable[[int], bool]


def linear(problem: Problem) -> Linear | None:
    """The formulas, if they compare one and the same sum of one-point terms with numbers."""
    found: list[list[int]] | None = None
    tests = []
    for formula in problem.formulas:
        if not isinstance(formula, Compare):
            return None
        if not (parts := _parts(problem, Sum((1, -1), formula.arguments))):  # left less right, against 0
            return None
        weights, constant = parts
        found = found or weights
        sign = 1 if weights == found else -1
        if sign < 0 and [[-weight for weight in row] for row in weights] != found:
            return None
        tests.append((_COMPARISONS[formula.symbol], sign, constant))
    return Linear(found or [], lambda total: all(test(sign * total + c, 0) for test, sign, c in tests))


def _parts(problem: Problem, whole: Term) -> tuple[list[list[int]], int] | None:
    """A term as the weights of each point's values and a constant, if it is such a sum."""
    weights, constant = [[0] * (problem.target + 1) for _ in range(problem.size)], 0
    waiting = [(1, whole)]
    for factor, term in waiting:
        if isinstance(term, Sum):
            constant += factor * term.constant
            waiting += [
                (factor * inner, part) for inner, part in zip(term.factors, term.arguments, strict=True)
            ]
            continue
        points: set[int] = set()
        # Without a point, the empty target has a map, and so the constant is needed even then.
        if (column := _column(term, problem.target if problem.size else 1, points)) is None:
            return None
        for x in points:
            weights[x][1:] = [old + factor * new for old, new in zip(weights[x][1:], column, strict=True)]
        constant += factor * column[0] if column and not points else 0
    return weights, constant


def _column(term: Term, target: int, points: set[int]) -> list[int] | None:
    """A term for each value of its point, which is added to `points`. None if that makes them several."""
    if isinstance(term, int):
        return [term] * target
    if isinstance(term, Value):
        points.add(term.point)
        return list(range(1, target + 1)) if len(points) == 1 else None
    columns = []
    for argument in term.arguments:
        if (column := _column(argument, target, points)) is None:
            return None
        columns.append(column)
    rows = [[column[value] for column in columns] for value in range(target)]
    match term:
        case Sum():
            return [term.constant + sum(map(operator.mul, term.factors, row)) for row in rows]
        case Compare():
            return [int(_COMPARISONS[term.symbol](*row)) for row in rows]
        case Logic():
            return [int(_CONNECTIVES[term.symbol](row)) for row in rows]
        case Lookup():
            return [term.function(*row) for row in rows]
    return None
