"""The values that a comparison allows at its one or two points, as masks."""

import operator
from collections.abc import Callable, Mapping, Sequence

from homcheck.model.masks import interval, mask_of
from homcheck.notation.arithmetic import Call, Term, evaluate, unknowns
from homcheck.notation.comparisons import Comparison, Reference

_TESTS: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _degree(term: Term, free: Sequence[Reference]) -> int:
    """An upper bound on the term's degree in the free value, where 2 stands for anything not linear."""
    if not isinstance(term, Call):
        return int(term in free)
    degrees = [_degree(argument, free) for argument in term.arguments]
    if term.function in "+-":
        return max(degrees)
    return sum(degrees) if term.function == "*" else 2 * any(degrees)


def _is_linear(comparison: Comparison, free: Sequence[Reference]) -> bool:
    if comparison.symbol in _TESTS:
        return all(_degree(term, free) <= 1 for term in comparison.terms)
    left, *ends = comparison.terms
    return _degree(left, free) <= 1 and not any(leaf in free for end in ends for leaf in unknowns(end))


def work(comparison: Comparison, points: int, target: int) -> int:
    """The number of entries that `domain` (for one point) or `rows` (for two) computes or stores."""
    free = comparison.references[points - 1 :]
    each = 1 + target // 256 if _is_linear(comparison, free) else target
    return each * target if points == 2 else each


def domain(
    comparison: Comparison, values: Mapping[Term, int | str], free: Sequence[Reference], target: int
) -> int:
    """The values v for which the comparison holds when all the free references are v."""

    def sides(value: int) -> list[int]:
        known = dict(values)
        known.update(dict.fromkeys(free, value))
        return [evaluate(term, known) for term in comparison.terms]

    symbol, everything = comparison.symbol, interval(1, target)
    if not _is_linear(comparison, free):
        return mask_of(value for value in range(1, target + 1) if _holds(symbol, *sides(value)))
    at_zero, at_one = sides(0), sides(1)
    if symbol in _TESTS:
        offset = at_zero[0] - at_zero[1]
        slope = at_one[0] - at_one[1] - offset
        at_most, at_least = _nonpositive(slope, offset, target), _nonpositive(-slope, -offset, target)
        by_sign = {-1: at_most & ~at_least, 0: at_most & at_least, 1: at_least & ~at_most}
        return sum(mask for sign, mask in by_sign.items() if _TESTS[symbol](sign, 0))
    offset, slope, inside = at_zero[0], at_one[0] - at_zero[0], 0
    for low, high in zip(at_zero[1::2], at_zero[2::2], strict=True):
        inside |= _nonpositive(slope, offset - high, target) & _nonpositive(-slope, low - offset, target)
    return inside if symbol == "in" else everything & ~inside


def rows(comparison: Comparison, values: Mapping[Term, int | str], target: int) -> tuple[int, ...]:
    first, second = comparison.references
    return 0, *(domain(comparison, {**values, first: a}, [second], target) for a in range(1, target + 1))


def _holds(symbol: str, left: int, *right: int) -> bool:
    if symbol in _TESTS:
        return _TESTS[symbol](left, right[0])
    return any(low <= left <= high for low, high in zip(right[::2], right[1::2], strict=True)) == (
        symbol == "in"
    )


def _nonpositive(slope: int, offset: int, target: int) -> int:
    """The values v in 1..target with slope * v + offset <= 0."""
    if slope > 0:
        return interval(1, min(target, -offset // slope))
    if slope < 0:
        return interval(max(1, -(offset // slope)), target)
    return interval(1, target) if offset <= 0 else 0
