"""Every map once, in a fixed order and in memory that does not grow with their number."""

from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from homcheck.model import Problem, bits
from homcheck.model.masks import interval
from homcheck.probing.propagation import Propagator

Block: TypeAlias = NDArray[Any]
"""Maps, one in each row."""

_BLOCK_ENTRIES = 1 << 18  # values in one block
_ALL_ENTRIES = 1 << 26  # values in all the blocks that wait, of which there is one for each point


def blocks(problem: Problem) -> Iterator[Block]:
    if bounds := bounds_of(problem):
        return _by_layers(problem, *bounds)
    return (np.array([values], np.int16) for values in search(problem))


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


def _by_layers(problem: Problem, least: Block, greatest: Block) -> Iterator[Block]:
    """Many partial maps are extended by one point at a time. Below the greatest map, none is a dead end."""
    rising = all(lower < upper for lower, upper in problem.covers)
    order = range(problem.size) if rising else problem.poset.linear_extension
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

    open_points = [point for point in order if least[point] < greatest[point]]
    waiting: list[Iterator[Block]] = [iter([least[None, :]])]
    while waiting:
        if (block := next(waiting[-1], None)) is None:
            waiting.pop()
        elif len(waiting) > len(open_points):
            yield block
        else:
            waiting.append(extensions(block, open_points[len(waiting) - 1]))


def search(problem: Problem) -> Iterator[list[int]]:
    """Backtracking with propagation, for any problem."""
    propagator = Propagator(problem)
    start = propagator.start()
    waiting: list[Iterator[list[int]]] = [iter([] if start is None else [start])]
    while waiting:
        if (domains := next(waiting[-1], None)) is None:
            waiting.pop()
        elif (finer := _branches(propagator, domains)) is not None:
            waiting.append(finer)
        elif not problem.surjective or len(set(domains)) == problem.target:
            yield [domain.bit_length() - 1 for domain in domains]


def _branches(propagator: Propagator, domains: list[int]) -> Iterator[list[int]] | None:
    """Domains that share out the maps within these; None if each point has one value."""
    open_points = [point for point, domain in enumerate(domains) if domain.bit_count() > 1]
    if not open_points:
        return None
    problem = propagator.problem
    taken = reduce(or_, (domain for domain in domains if domain.bit_count() == 1), 0)
    if not problem.surjective or not (missing := interval(1, problem.target) & ~taken):
        point = open_points[0]
        choices = ({point: 1 << value} for value in bits(domains[point]))
    elif missing.bit_count() > len(open_points) or missing & ~reduce(or_, domains):
        return iter(())  # some missing value cannot be taken any more
    else:
        # The least missing value goes to a first point. If values are as few as points, none comes twice.
        wanted, tight = missing & -missing, missing.bit_count() == len(open_points)
        takers = [point for point in open_points if domains[point] & wanted]
        rest = dict.fromkeys(open_points, missing ^ wanted) if tight else {}
        choices = (
            dict.fromkeys(takers[:place], ~wanted) | rest | {point: wanted}
            for place, point in enumerate(takers)
        )
    narrowed = (_narrowed(propagator, domains, choice) for choice in choices)
    return (finer for finer in narrowed if finer is not None)


def _narrowed(propagator: Propagator, domains: list[int], masks: dict[int, int]) -> list[int] | None:
    finer = list(domains)
    for point, mask in masks.items():
        finer[point] &= mask
    changed = [point for point in masks if finer[point] != domains[point]]
    return finer if all(finer) and propagator.narrow(finer, changed) else None
