"""The order polynomial Ω of a poset of n points, from its values.

Ω(m) = Σ_d w(d) · binomial(m + n - 1 - d, n). Without constraints, w(d) linear extensions have d descents.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from homcheck.model import Pair, Poset, Problem
from homcheck.model.engine import Inconsistent
from homcheck.model.masks import interval
from homcheck.model.question import Number, Table, number_text
from homcheck.questions.bound_engine import BoundEngine


def polynomial(engine: BoundEngine, problem: Problem) -> Table:
    """Ω of a problem whose constraints only compare values."""
    size, free = problem.size, not problem.pairs and all(problem.domains)
    needed = _most_descents(problem.poset) + 1 if free else size  # values, which determine Ω
    if free and (direct := engine.order_values(problem.poset)) is not None and size:
        values = direct[1:]
    else:
        # One value more than is needed, which must fit; the hardest first, to fail early.
        targets = engine.stepping(range(needed + 1, 0, -1))
        values = [engine.count(with_target(problem, target)) for target in targets][::-1]
    terms = through(size, values)
    # The descent numbers are counts, and end where a longest chain says. A constraint keeps only Ω(0) = 0.
    numbers = _differences(size, values)
    if terms is None or (size and any(numbers[needed:])) or (free and min(numbers) < 0):
        raise Inconsistent(f"its counts for the targets 1 to {len(values)} fit no order polynomial")
    return terms


def through(degree: int, values: Sequence[int]) -> Table | None:
    """The polynomial of at most this degree with these values at 1, 2, …, if there is one."""
    numerators = _numerators(degree, _differences(degree, values)[: degree + 1])
    denominator = math.factorial(degree)
    # Evaluating the result shares nothing with interpolating it, so this checks the interpolation too.
    if any(_evaluate(numerators, m) != value * denominator for m, value in enumerate(values, 1)):
        return None
    return Table(enumerate(Fraction(numerator, denominator) for numerator in numerators))


def value_at(terms: Table, target: int) -> int:
    denominator = math.lcm(*(term.denominator for term in terms.values()))
    return _evaluate([int(term * denominator) for term in dense(terms)], target) // denominator


def dense(terms: Table) -> list[Number]:
    """The coefficients from that of m^0 up."""
    return [terms.get(power, 0) for power in range(max(terms, default=0) + 1)]


def polynomial_text(terms: Table) -> str:
    """The polynomial in m, as Sage reads it."""
    text = ""
    for power, term in reversed(list(terms.items())):
        factors = [number_text(term).lstrip("-")] if abs(term) != 1 or not power else []
        factors += ["m" if power == 1 else f"m^{power}"] if power else []
        text += f" {'+' if term > 0 else '-'} {'*'.join(factors)}"
    return text.removeprefix(" + ").lstrip() or "0"


def descent_numbers(poset: Poset, terms: Table) -> list[int]:
    """w(0), w(1), … of a poset with this order polynomial."""
    denominator = math.factorial(poset.size)
    numerators = [int(term * denominator) for term in dense(terms)]
    targets = range(1, _most_descents(poset) + 2)
    return _differences(poset.size, [_evaluate(numerators, m) // denominator for m in targets])


def with_target(problem: Problem, target: int) -> Problem:
    """The constraints only compare values, so three entries of a table say what it allows at any size."""

    def resized(rows: tuple[int, ...]) -> tuple[int, ...]:
        greater, equal, less = rows[2] >> 1 & 1, rows[1] >> 1 & 1, rows[1] >> 2 & 1
        return 0, *(
            greater * interval(1, a - 1) | equal << a | less * interval(a + 1, target)
            for a in range(1, target + 1)
        )

    tables = {rows: resized(rows) for rows in {pair.rows for pair in problem.pairs}}
    return replace(
        problem,
        target=target,
        domains=tuple(interval(1, target) if domain else 0 for domain in problem.domains),
        pairs=tuple(Pair(first, second, tables[rows]) for first, second, rows in problem.pairs),
    )


def _most_descents(poset: Poset) -> int:
    """Each point of a longest chain but its first follows an ascent somewhere."""
    return poset.size - max(poset.levels, default=-1) - 1


def _differences(size: int, values: Sequence[int]) -> list[int]:
    """w(0), w(1), … from Ω(1), Ω(2), …: multiply the generating function by (1 - t)^(size + 1)."""
    numbers = list(values)
    for _ in range(size + 1):
        numbers = [b - a for a, b in itertools.pairwise([0, *numbers])]
    return numbers


def _numerators(size: int, descents: Sequence[int]) -> list[int]:
    """The coefficients of m^0, m^1, …, m^size, each times size!."""
    rising = [1]  # (m - d)(m - d + 1)…(m - d + size - 1), first for d = 0
    for constant in range(size):
        rising = _times(rising, constant)
    total = [0] * (size + 1)
    for d, number in enumerate(descents):
        total = [old + number * new for old, new in zip(total, rising, strict=True)]
        rising = _over(_times(rising, -d - 1), size - 1 - d)
    return total


def _times(terms: list[int], constant: int) -> list[int]:
    """The polynomial times m + constant."""
    return [shifted + constant * kept for shifted, kept in itertools.pairwise([0, *terms, 0])]


def _over(terms: list[int], constant: int) -> list[int]:
    """The polynomial over its factor m + constant, by synthetic division."""
    return list(itertools.accumulate(terms[:0:-1], lambda carry, term: term - constant * carry))[::-1]


def _evaluate(terms: Sequence[int], at: int) -> int:
    value = 0
    for term in reversed(terms):
        value = value * at + term
    return value
