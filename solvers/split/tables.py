"""Tables of allowed values for two points, in the form of `Pair.rows`."""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from operator import xor

from homcheck.model import Pair, Problem
from homcheck.model.masks import interval

Rows = tuple[int, ...]


def distinct_tables(pairs: Iterable[Pair]) -> dict[int, Rows]:
    """The tables of some pairs, by identity. They are large and shared, so each is looked at only once."""
    return {id(pair.rows): pair.rows for pair in pairs}


def runs(mask: int) -> Iterator[tuple[int, int]]:
    """The maximal intervals of a mask, each as its first member and the number after its last."""
    while mask:
        lowest = mask & -mask
        carried = mask + lowest
        yield lowest.bit_length() - 1, (carried & -carried).bit_length() - 1
        mask &= carried


def least(mask: int) -> int:
    """The least member of a mask, or -1."""
    return (mask & -mask).bit_length() - 1


def at_most(target: int) -> Rows:
    """The table of a cover: first <= second."""
    return (0, *(interval(value, target) for value in range(1, target + 1)))


def covers_as_pairs(problem: Problem, order: Rows) -> list[Pair]:
    """`order` is the table of the target's order."""
    return [Pair(lower, upper, order) for lower, upper in problem.covers]


def transposed(rows: Rows) -> Rows:
    """The table with its points swapped. A row differs from the one before where a run starts or stops."""
    changes = [0] * (len(rows) + 1)
    for value, row in enumerate(rows):
        for start, stop in runs(row):
            changes[start] ^= 1 << value
            changes[stop] ^= 1 << value
    return tuple(accumulate(changes[:-1], xor))


def is_equality(rows: Rows) -> bool:
    """Whether the table allows only equal values, though perhaps not all of those."""
    return all(not row & ~(1 << a) for a, row in enumerate(rows))


def compares_only(rows: Rows) -> bool:
    """Whether the table asks only which of its two values is the larger."""
    target = len(rows) - 1
    if target < 2:
        return True
    greater, equal, less = rows[2] >> 1 & 1, rows[1] >> 1 & 1, rows[1] >> 2 & 1
    return all(
        rows[a] == greater * interval(1, a - 1) | equal << a | less * interval(a + 1, target)
        for a in range(1, target + 1)
    )
