"""Every map once, in a fixed order and in memory that is linear in the size of the poset."""

import itertools
from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from homcheck.model import Problem, bits
from homcheck.model.masks import interval
from homcheck.probing.propagation import Propagator, Trail

Block: TypeAlias = NDArray[Any]
"""Maps, one in each row."""

_BLOCK_ENTRIES = 1 << 18  # values in one block
_ALL_ENTRIES = 1 << 26  # values in all the blocks that wait, of which there is one for each point
_MOST_LAYERS = 2048  # points; past that a block has so few maps that one at a time is as fast
_Choice: TypeAlias = dict[int, int]
"""Some points, each with a mask that its domain is narrowed to."""


def blocks(problem: Problem) -> Iterator[Block]:
    if not (bounds := bounds_of(problem)):
        return (np.array([values], np.int16) for values in search(problem))
    rising = all(lower < upper for lower, upper in problem.covers)
    order = range(problem.size) if rising else problem.poset.linear_extension
    least, greatest = bounds
    open_points = [point for point in order if least[point] < greatest[point]]
    method = _by_layers if problem.size <= _MOST_LAYERS else _one_by_one
    return method(problem, open_points, least, greatest)


def bounds_of(problem: Problem) -> tuple[Block, Block] | None:
    """The least and the greatest map, if the maps are just the order-preserving ones between those."""
    if not problem.basic or problem.pairs or problem.surjective or not problem.size:
        return None
    if not (domains := Propagator(problem).start()):
        return None
    ends = [((domain & -domain).bit_length() - 1, domain.bit_length() - 1) for domain in domains]
    if any(domain != interval(*both) for domain, both in zip(domains, ends, strict=True)):
        return None
    least, greatest = np.array(ends, np.int16).T
    return least, greatest


def _one_by_one(problem: Problem, open_points: list[int], least: Block, greatest: Block) -> Iterator[Block]:
    """As an odometer: the last value that can rise does so, and the later ones fall as far as they can."""
    values, lowest, highest = least.tolist(), least.tolist(), greatest.tolist()
    lower_covers = problem.poset.lower_covers
    while True:
        yield np.array([values], np.int16)
        falling = list(itertools.takewhile(lambda x: values[x] == highest[x], reversed(open_points)))
        if len(falling) == len(open_points):
            return
        values[open_points[-1 - len(falling)]] += 1
        for point in reversed(falling):
            values[point] = max([lowest[point], *map(values.__getitem__, lower_covers[point])])


def _by_layers(problem: Problem, open_points: list[int], least: Block, greatest: Block) -> Iterator[Block]:
    """Many partial maps are extended by one point at a time. Below the greatest map, none is a dead end."""
    most = max(1, min(_BLOCK_ENTRIES, _ALL_ENTRIES // problem.size) // problem.size)

    def extensions(block: Block, point: int) -> Iterator[Block]:
        # Until its turn a point has its least value. The new rows are numbered, and made `most` at a time.
        low = block[:, [point, *problem.poset.lower_covers[point]]].max(axis=1)
        ends = np.cumsum(greatest[point] + 1 - low, dtype=np.int64)
        for start in range(0, ends[-1], most):
            numbers = np.arange(start, min(start + most, ends[-1]))
            rows = np.searchsorted(ends, numbers, side="right")
            longer = block[rows]
            longer[:, point] = greatest[point] + 1 - (ends[rows] - numbers)
            yield longer

    waiting: list[Iterator[Block]] = [iter([least[None, :]])]
    while waiting:
        if (block := next(waiting[-1], None)) is None:
            waiting.pop()
        elif len(waiting) > len(open_points):
            yield block
        else:
            waiting.append(extensions(block, open_points[len(waiting) - 1]))


def search(problem: Problem) -> Iterator[list[int]]:
    """Backtracking with propagation, for any problem. One list of domains is narrowed and restored."""
    propagator, trail = Propagator(problem), Trail()
    if (domains := propagator.start()) is None:
        return
    # For each level: the choices left, the length of the trail before them, and how many of the first points
    # have one value. That number stays 0 while a value that must be taken is missing.
    waiting: list[tuple[Iterator[_Choice], int, int]] = [(iter([{}]), 0, 0)]
    while waiting:
        choices, length, settled = waiting[-1]
        while len(trail) > length:
            point, domains[point] = trail.pop()
        if (choice := next(choices, None)) is None:
            waiting.pop()
        elif not _narrow(propagator, domains, choice, trail):
            continue
        elif problem.surjective and not settled and _missing(problem, domains):
            waiting.append((_first_takers(problem, domains), len(trail), 0))
        elif (point := _first_open(domains, settled)) < problem.size:
            waiting.append((_each_value(point, domains[point]), len(trail), point + 1))
        else:
            yield [domain.bit_length() - 1 for domain in domains]


def _narrow(propagator: Propagator, domains: list[int], choice: _Choice, trail: Trail) -> bool:
    changed = [point for point, mask in choice.items() if domains[point] & ~mask]
    for point in changed:
        trail.append((point, domains[point]))
        domains[point] &= choice[point]
    return all(domains[point] for point in changed) and propagator.narrow(domains, changed, trail)


def _first_open(domains: list[int], start: int) -> int:
    """The first point from `start` on that has several values, or else the number of points."""
    return next((x for x in range(start, len(domains)) if domains[x].bit_count() > 1), len(domains))


def _each_value(point: int, domain: int) -> Iterator[_Choice]:
    return ({point: 1 << value} for value in bits(domain))


def _missing(problem: Problem, domains: list[int]) -> int:
    """The mask of the values that no point is sure to take."""
    return interval(1, problem.target) & ~reduce(or_, (d for d in domains if d.bit_count() == 1), 0)


def _first_takers(problem: Problem, domains: list[int]) -> Iterator[_Choice]:
    """A choice for each point that may be the first to take the least missing value.

    Each is made afresh from the restored domains, so that a waiting level holds no list of points.
    """

    def choice(place: int) -> _Choice:
        missing = _missing(problem, domains)
        open_points = [point for point, domain in enumerate(domains) if domain.bit_count() > 1]
        if missing.bit_count() > len(open_points) or missing & ~reduce(or_, domains):
            return {}  # some missing value cannot be taken any more
        wanted, tight = missing & -missing, missing.bit_count() == len(open_points)
        takers = [point for point in open_points if domains[point] & wanted]
        if place == len(takers):
            return {}
        # If the missing values are as many as the open points, none comes twice.
        rest = dict.fromkeys(open_points, missing ^ wanted) if tight else {}
        return dict.fromkeys(takers[:place], ~wanted) | rest | {takers[place]: wanted}

    return itertools.takewhile(bool, map(choice, itertools.count()))
