"""Counts by a sum of weights, as the digits of one large count."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from homcheck.model import bits
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import count_bits

_MOST_BITS = 1 << 27  # of a generating function; so a sum of weights is below 2^27, and fits any word


def distribution(
    problem: Instance, weights: Sequence[Sequence[int]], count: Callable[[Instance], int]
) -> dict[int, int] | None:
    """The counts by the sum of weights[x][xi(x)], of either sign. None if the sums lie too far apart."""
    if not all(problem.domains):
        return {}
    # The weights are shifted to begin at 0 and divided by their common factor, to need the fewest digits.
    rows, offset = [], 0
    for domain, row in zip(problem.domains, weights, strict=True):
        offset += (lowest := min(row[v] for v in bits(domain)))
        rows.append([row[v] - lowest if domain >> v & 1 else 0 for v in range(problem.target + 1)])
    unit = math.gcd(*(weight for row in rows for weight in row))
    if not unit:
        return {offset: total} if (total := count(problem)) else {}
    # No coefficient exceeds the number of all maps, so none reaches into the next digit.
    most_bits = 1 + sum((domain.bit_count() - 1).bit_length() for domain in problem.domains)
    if problem.order is None:
        most_bits = min(most_bits, count_bits(problem.poset, problem.target))
    width = (most_bits + 7) // 8  # of a digit, in bytes
    problem = replace(problem, weights=tuple(tuple(w // unit for w in row) for row in rows), digit=8 * width)
    if problem.degree * problem.digit > _MOST_BITS:
        return None
    digits = count(problem).to_bytes((problem.degree + 1) * width, "little")
    counts = (int.from_bytes(digits[i : i + width], "little") for i in range(0, len(digits), width))
    return {offset + unit * power: number for power, number in enumerate(counts) if number}
