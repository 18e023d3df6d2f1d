"""Sets of values and tables of pairs, as constraints that a person can read."""

import re
from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_

from homcheck.model import Problem, bits
from homcheck.model.masks import interval
from homcheck.notation.explicit.printing import literal


def membership(term: str, values: Sequence[int]) -> str:
    if len(values) == 1:
        return f"{term} = {values[0]}"
    if len(values) > 2 and values[-1] - values[0] == len(values) - 1:
        return f"{term} in {{{values[0]}..{values[-1]}}}"
    return f"{term} in {{{', '.join(map(str, values))}}}"


def is_numbered(problem: Problem) -> bool:
    """Whether the values are the numbers 1..target, with their usual order."""
    return problem.order is None and not problem.names


def one_of(problem: Problem, term: str, values: Sequence[int]) -> str:
    """That a term, which stands for a value of the target, is one of these."""
    if is_numbered(problem):
        return membership(term, values)
    others = sorted(set(range(1, problem.target + 1)).difference(values))
    negated = 0 < len(others) < len(values)
    labels = [literal(problem.value_labels[value - 1]) for value in (others if negated else values)]
    if len(labels) == 1:
        return f"{term} {'!=' if negated else '='} {labels[0]}"
    return f"{term} {'not in' if negated else 'in'} {{{', '.join(labels)}}}"


def pair_text(problem: Problem, rows: tuple[int, ...]) -> Callable[[str, str], str]:
    """A pair's table as a constraint on the texts of two values."""
    target, order = problem.target, problem.order
    values, everything = range(1, target + 1), interval(1, target)

    def up(a: int) -> int:
        return order.above[a - 1] << 1 if order else interval(a, target)

    def down(a: int) -> int:
        return order.below[a - 1] << 1 if order else interval(1, a)

    rules: dict[str, Callable[[int], int]] = {
        "{x} = {y}": lambda a: 1 << a,
        "{x} < {y}": lambda a: up(a) ^ 1 << a,
        "{x} <= {y}": up,
        "{x} > {y}": lambda a: down(a) ^ 1 << a,
        "{x} >= {y}": down,
        "{x} != {y}": lambda a: everything ^ 1 << a,
        "not {x} <= {y}": lambda a: everything ^ up(a),
        "not {x} >= {y}": lambda a: everything ^ down(a),
    }
    template = next((text for text, row in rules.items() if all(rows[a] == row(a) for a in values)), None)
    if template is None and is_numbered(problem):
        template = _linear(rows)
    if template:
        # Not str.format, since a template may hold a set.
        return lambda x, y: re.sub(r"\{([xy])\}", lambda end: x if end[1] == "x" else y, template)
    alike: dict[int, list[int]] = {}
    for a in values:
        alike.setdefault(rows[a], []).append(a)

    def by_cases(x: str, y: str) -> str:
        cases = []
        for row, firsts in alike.items():
            if row == everything:
                cases.append(one_of(problem, x, firsts))
            elif row:
                cases.append(f"{one_of(problem, x, firsts)} and {one_of(problem, y, list(bits(row)))}")
        bracketed = (f"({case})" if " and " in case and len(cases) > 1 else case for case in cases)
        return " or ".join(bracketed) or one_of(problem, x, [])

    return by_cases


def _linear(rows: tuple[int, ...]) -> str | None:
    """A template for the table, if it depends only on the difference or on the sum of the two values."""
    target = len(rows) - 1
    values, everything = range(1, target + 1), interval(1, target)
    # Row a, shifted by this much, holds the values of the term plus the offset.
    for term, shifts, offset in (
        ("{y} - {x}", range(target, -1, -1), target),
        ("{x} + {y}", range(target + 1), 0),
    ):
        taken = reduce(or_, (rows[a] << shifts[a] for a in values))
        if all(rows[a] == taken >> shifts[a] & everything for a in values):
            return membership(term, [value - offset for value in bits(taken)])
    return None
