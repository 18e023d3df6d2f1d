"""The maps at given places in a fixed order, found by halving the problem and counting the halves."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from homcheck.listing.checking import WrongMap
from homcheck.listing.enumeration import blocks
from homcheck.model import Problem
from homcheck.probing.cutting import cut

_LISTED_FOR_EACH = 30  # listing so many maps takes about as long as having one half counted


class _Part(NamedTuple):
    problem: Problem
    size: int
    wanted: list[tuple[int, int]]
    """Each request's number, and its place among this part's maps."""


def unranked(
    problem: Problem, size: int, places: Sequence[int], count: Callable[[list[Problem]], list[int]]
) -> list[list[int]]:
    """`size` is the number of maps. Places that are uniformly random give uniformly random maps."""
    found: dict[int, list[int]] = {}
    parts = [_Part(problem, size, list(enumerate(places)))]
    while parts:
        halved = []
        for part in parts:
            if part.size > _LISTED_FOR_EACH * len(part.wanted) and len(halves := cut(part.problem, 2)) == 2:
                halved.append((part, halves))
            else:
                found |= _listed(part)
        parts = []
        first_sizes = count([first for _, (first, _) in halved])
        for (part, (first, second)), before in zip(halved, first_sizes, strict=True):
            early = [(request, place) for request, place in part.wanted if place < before]
            late = [(request, place - before) for request, place in part.wanted if place >= before]
            both = _Part(first, before, early), _Part(second, part.size - before, late)
            parts += [half for half in both if half.wanted]
    return [found[request] for request in range(len(places))]


def _listed(part: _Part) -> dict[int, list[int]]:
    maps = [values for block in blocks(part.problem) for values in block.tolist()]
    if len(maps) != part.size:
        raise WrongMap(f"the engines count {part.size:,} maps in a part where the search lists {len(maps):,}")
    return {request: maps[place] for request, place in part.wanted}
