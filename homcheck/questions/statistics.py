"""The number of maps for each value of a statistic."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from homcheck.model import Pair, Problem, Unsupported, bits
from homcheck.model.masks import mask_of
from homcheck.model.terms import Compare, Lookup, Sum, Term, Value, ValueAt, points_of, value_of
from homcheck.questions.bound_engine import BoundEngine, Tally, Weights

_MOST_VALUES = 100_000  # of a statistic that needs a count for each
_MOST_TABLE = 10_000  # entries in the table of a statistic of two points
_MOST_PINNINGS = 300  # ways to pin all but two points, for a counter without formulas


class Additive(NamedTuple):
    """A statistic that is a constant plus a weight from 0 up for each point's value."""

    offset: int
    weights: Weights

    def shifted(self, by_weight: Tally) -> Tally:
        return {self.offset + weight: count for weight, count in by_weight.items()}


def tally(engine: BoundEngine, problem: Problem, statistic: Term | None) -> Tally:
    # With an empty domain there is no map. The engine is still asked, so one that finds a map is shown wrong.
    if statistic is None or not all(problem.domains):
        return {0: engine.count(problem)}
    points = sorted(points_of(statistic))
    if len(points) < 2 or (len(points) == 2 and problem.target**2 <= _MOST_TABLE):
        return _counted(engine, list(_slices(problem, statistic, points, {})))
    additive = weights_of(statistic, problem)
    if additive and (direct := engine.weighted(problem, additive.weights)) is not None:
        return additive.shifted(direct)
    slices = _by_formulas(problem, statistic)
    try:
        return _counted(engine, slices)
    except Unsupported:
        # A counter without formulas still answers a small case, with all points but two pinned.
        pinnable = engine.outside and problem.basic and len(points) > 2
        if not pinnable or not (pinnings := _pinnings(problem, points[:-2])):
            raise
    return _counted(engine, [s for pins in pinnings for s in _slices(problem, statistic, points[-2:], pins)])


def _counted(engine: BoundEngine, slices: list[tuple[int, Problem]]) -> Tally:
    counts: Counter[int] = Counter()
    for value, problem in engine.stepping(slices):
        counts[value] += engine.count(problem)
    return counts


def _by_formulas(problem: Problem, statistic: Term) -> list[tuple[int, Problem]]:
    """Each value that the statistic may have, with the maps that have it."""
    # From the middle outward: the largest entry comes first, so an engine that cannot finish fails early.
    values = sorted(_possible(statistic, problem))
    places = sorted(range(len(values)), key=lambda place: abs(2 * place - len(values)))
    return [
        (value, replace(problem, formulas=(*problem.formulas, Compare("=", (statistic, value)))))
        for value in (values[place] for place in places)
    ]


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
        elif free:
            yield value, pinned.restricted(free[0], mask_of(a for (a,) in chosen))
        else:
            yield value, pinned


def _pinnings(problem: Problem, points: list[int]) -> list[dict[int, int]] | None:
    """All choices of values at these points that break no cover among them; None if they are too many."""
    if len(points) > _MOST_PINNINGS:
        return None
    order = sorted(points, key=problem.poset.linear_extension.index)
    found: list[dict[int, int]] = []
    waiting: list[dict[int, int]] = [{}]
    for _ in range(_MOST_PINNINGS**2):  # dead ends must not make the search endless
        if not waiting or len(found) > _MOST_PINNINGS:
            break
        if len(pins := waiting.pop()) == len(order):
            found.append(pins)
            continue
        point = order[len(pins)]
        least = max((pins.get(lower, 1) for lower in problem.poset.lower_covers[point]), default=1)
        waiting += [pins | {point: value} for value in bits(problem.domains[point]) if value >= least]
    return None if waiting or len(found) > _MOST_PINNINGS else found


def weights_of(statistic: Term, problem: Problem) -> Additive | None:
    """The statistic as a sum over the points, if it is written as one."""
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
    return Additive(offset, weights)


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
