"""Counts by weight. A polynomial in t is held as one integer, its value at a power of two (Kronecker).

Every method adds and multiplies only, so it computes that value if it shifts each map by its weight. No
coefficient exceeds the plain count, so they can be read off as digits.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from math import gcd, prod

from homcheck.model import Problem, Unsupported

Weights = Sequence[Sequence[int]]
"""For each point and each value, what it adds to the weight of a map. Empty for a plain count."""
Tally = dict[int, int]
"""The number of maps for each weight."""
Shifts = Sequence[Sequence[int]]
"""For each point and each value, by how many bits it shifts the count of a map."""
_Count = Callable[[Problem, Shifts | None], int]

MOST_CASES = 32  # of the weights of all points, up to which each case is counted apart
_MOST_BITS = 1 << 27  # of a whole polynomial


def shifted(number: int, shift: int) -> int:
    """A negative shift only takes back what the literals of every map have added."""
    return number << shift if shift >= 0 else number >> -shift


def by_weight(problem: Problem, weights: Weights, count: _Count) -> Tally:
    """The number of maps for each sum of weights."""
    if not all(problem.domains):
        return {}
    classes: list[Counter[int]] = [Counter() for _ in problem.domains]  # a mask of values for each weight
    for point, values in enumerate(problem.allowed):
        for value in values:
            classes[point][weights[point][value]] += 1 << value
    if prod(map(len, classes)) <= MOST_CASES:  # plain counts have the faster methods
        return _by_cases(problem, classes, count)

    least = list(map(min, classes))
    unit = gcd(*(weight - low for found, low in zip(classes, least, strict=True) for weight in found))
    length = (count(problem, None).bit_length() + 7) // 8  # of a digit, in bytes
    digits = (sum(map(max, classes)) - sum(least)) // unit + 1
    if 8 * length * digits > _MOST_BITS:
        raise Unsupported(f"the table could have {digits:,} entries of {8 * length:,} bits")
    if not length:
        return {}
    shifts = [[0] * (problem.target + 1) for _ in classes]
    for point, values in enumerate(problem.allowed):
        for value in values:
            shifts[point][value] = (weights[point][value] - least[point]) // unit * 8 * length
    data = count(problem, shifts).to_bytes(length * digits, "little")
    counts = (int.from_bytes(data[k * length : (k + 1) * length], "little") for k in range(digits))
    return {sum(least) + k * unit: maps for k, maps in enumerate(counts) if maps}


def _by_cases(problem: Problem, classes: list[Counter[int]], count: _Count) -> Tally:
    """One plain count for each way to give every point one of its weights."""
    cases = [(sum(min(found) for found in classes if len(found) == 1), problem)]
    for point, found in enumerate(classes):
        if len(found) > 1:
            cases = [
                (weight + more, case.restricted(point, values))
                for weight, case in cases
                for more, values in found.items()
            ]
    table: Counter[int] = Counter()
    for weight, case in cases:
        table[weight] += count(case, None)
    return dict(+table)
