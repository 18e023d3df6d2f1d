"""The number of maps for each value of a statistic."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from homcheck.model import Pair, Problem, Unsupported, bits
from homcheck.model.terms import Compare, Lookup, Sum, Term, Value, ValueAt, points_of, value_of
from homcheck.questions.bound_engine import BoundEngine, Tally, Weights

_MOST_VALUES = 100_000
_MOST_TABLE = 10_000
_MOST_PINNINGS = 300


def tally(engine: BoundEngine, problem: Problem, statistic: Term | None) -> Tally:
    if statistic is None:
        return {0: engine.count(problem)}
    if not all(problem.domains):
        return {0: engine.count(problem)}  # there is no map, and an engine that finds one is shown wrong
    points = sorted(points_of(statistic))
    if len(points) < 2 or (len(points) == 2 and problem.target**2 <= _MOST_TABLE):
        return _counted(engine, list(_slices(problem, statistic, points, {})))
    if additive := weights_of(statistic, problem):
        offset, weights = additive
        if (direct := engine.weighted(problem, weights)) is not None:
            return {offset + weight: count for weight, count in direct.items()}
    # From the middle outward: the largest entry comes first, so an engine that cannot finish fails early.
    values = sorted(_possible(statistic, problem))
    values = [value for _, value in sorted(enumerate(values), key=lambda at: abs(2 * at[0] - len(values)))]
    formulas = [(value, Compare("=", (statistic, value))) for value in values]
    try:
        return _counted(engine, [(v, replace(problem, formulas=(*problem.formulas, f))) for v, f in formulas])
    except Unsupported:
        pinnings = list(itertools.islice(_pinnings(problem, points[:-2]), _MOST_PINNINGS + 1))
        if not (engine.outside and problem.basic and 0 < len(pinnings) <= _MOST_PINNINGS and points[:-2]):
            raise
    # A counter without formulas still answers a small case, with all points but two pinned.
    return _counted(engine, [s for pins in pinnings for s in _slices(problem, statistic, points[-2:], pins)])


def _counted(engine: BoundEngine, slices: list[tuple[int, Problem]]) -> Tally:
    counts: Counter[int] = Counter()
    for value, problem in engine.stepping(slices):
        counts[value] += engine.count(problem)
    return counts


def _slices(
    problem: Problem, statistic: Term, free: list[int], pins: dict[int, int]
) -> Iterator[tuple[int, Problem]]:
    """The maps with these pins, divided by a statistic that reads the pinned points and up to two more."""
    values = [pins.get(point, 0) for point in range(problem.size)]
    domains = tuple(1 << value if value else old for value, old in zip(values, problem.domains, strict=True))
    pinned = replace(problem, domains=domains)
    choices: dict[int, list[tuple[int, ...]]] = {}
    for choice in itertools.product(*(problem.allowed[point] for point in free)):
        for point, value in zip(free, choice, strict=True):
            values[point] = value
        choices.setdefault(value_of(statistic, values), []).append(choice)
    for value, chosen in choices.items():
        if len(free) == 2:
            rows = [0] * (problem.target + 1)
            for a, b in chosen:
                rows[a] |= 1 << b
            yield value, replace(pinned, pairs=(*pinned.pairs, Pair(free[0], free[1], tuple(rows))))
        else:
            yield value, pinned.restricted(free[0], sum(1 << a for (a,) in chosen)) if free else pinned


def _pinnings(problem: Problem, points: list[int]) -> Iterator[dict[int, int]]:
    """The choices of values at these points that break no cover among them."""
    wanted = set(points)
    order = [point for point in problem.poset.linear_extension if point in wanted]
    waiting: list[dict[int, int]] = [{}] if len(order) <= _MOST_PINNINGS else []
    for _ in range(_MOST_PINNINGS**2):
        if not waiting:
            return
        if len(pins := waiting.pop()) == len(order):
            yield pins
            continue
        point = order[len(pins)]
        least = max((pins.get(lower, 1) for lower in problem.poset.lower_covers[point]), default=1)
        waiting += [pins | {point: value} for value in bits(problem.domains[point]) if value >= least]
    yield from itertools.repeat({})  # the search was cut short, which must not pass for a short list


def weights_of(statistic: Term, problem: Problem) -> tuple[int, Weights] | None:
    """If the statistic is a constant plus a weight from 0 up for each point's value: those two."""
    offset, parts = 0, [list[tuple[int, Term]]() for _ in range(problem.size)]
    waiting: list[tuple[int, Term]] = [(1, statistic)]
    while waiting:
        factor, term = waiting.pop()
        if isinstance(term, Sum):
            offset += factor * term.constant
            waiting += [(factor * f, part) for f, part in zip(term.factors, term.arguments, strict=True)]
        elif len(points := points_of(term)) > 1:
            return None
        elif points:
            parts[points.pop()].append((factor, term))
        else:
            offset += factor * value_of(term, ())

    @cache
    def constant_map(value: int) -> list[int]:
        return [value] * problem.size

    weights = []
    for terms in parts:
        row = [sum(f * value_of(t, constant_map(v)) for f, t in terms) for v in range(1, problem.target + 1)]
        offset += (least := min(row, default=0))
        weights.append((0, *(weight - least for weight in row)))
    return offset, weights


def _possible(term: Term, problem: Problem) -> set[int]:
    """A set that holds every value of the term."""
    match term:
        case int():
            return {term}
        case Value():
            return set(problem.allowed[term.point])
        case ValueAt():
            return set(range(1, problem.target + 1))
        case Lookup():
            return set(term.function.entries)
        case Sum():
            sums = {term.constant}
            for factor, argument in zip(term.factors, term.arguments, strict=True):
                steps = _possible(argument, problem)
                if len(sums) > _MOST_VALUES or len(sums) * len(steps) > 100 * _MOST_VALUES:
                    raise Unsupported(f"the statistic may have over {_MOST_VALUES:,} values")
                sums = {so_far + factor * step for so_far in sums for step in steps}
            return sums
    return {0, 1}
