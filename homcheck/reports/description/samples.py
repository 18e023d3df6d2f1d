"""A few maps of a case, laid out for reading and checked against the constraints as they are written."""

import random
from collections.abc import Iterable, Iterator, Sequence

from homcheck.casefiles.case import Case
from homcheck.model import Poset
from homcheck.model.labels import coordinates, label_text
from homcheck.probing.probes import some_maps

_SAMPLES = 3
_MOST_POINTS = 20_000
_LONGEST_SIDE = 24  # of a grid
_GAP, _PAGE_WIDTH = " " * 5, 80


class Misgrounded(Exception):
    """The engines would count a map that the constraints, as they are written, rule out."""


def sample_lines(case: Case, most: int | None) -> Iterator[str]:
    problem = case.problem
    if problem.size > _MOST_POINTS:
        yield "  sample maps: not searched for at this size"
        return
    found = some_maps(problem, random.Random(0), _SAMPLES)
    if not found or not problem.size:
        yield f"  sample maps: {'the empty map' if found else 'a short search found none'}"
        return
    evaluator = case.stated.evaluator()
    maps = [[label_text(problem.value_labels[value - 1]) for value in values] for values in found]
    if grids := _grids(problem.poset, maps):
        yield "  sample maps, with xi(i,j) in row i and column j:"
        yield from (f"    {line}" for line in grids)
    else:
        yield "  sample maps, one to a column:"
        rows = [
            [label_text(label), "|", *row] for label, *row in zip(problem.poset.labels, *maps, strict=True)
        ]
        yield from (f"    {line}" for line in _aligned(rows[:most]))
        if most and problem.size > most:
            yield f"    … {problem.size - most:,} more"
    for number, values in enumerate(found, 1):
        if objection := evaluator.objection(values):
            raise Misgrounded(f"sample map {number} of {case.name} is wrong: {objection}")


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [" ".join(map(str.rjust, row, widths)) for row in rows]


def _grids(poset: Poset, maps: list[list[str]]) -> list[str]:
    """The maps side by side, or one below another, if the points are pairs that fill most of a small grid."""
    points = {coordinates(label): point for point, label in enumerate(poset.labels)}
    if {len(pair) for pair in points} != {2} or len(points) < poset.size:
        return []
    firsts, seconds = _axis(i for i, _ in points), _axis(j for _, j in points)
    if max(len(firsts), len(seconds)) > _LONGEST_SIDE or len(firsts) * len(seconds) > 2 * poset.size:
        return []

    def grid(xi: list[str]) -> list[str]:
        rows = (
            [str(i), "|", *(xi[points[i, j]] if (i, j) in points else "" for j in seconds)] for i in firsts
        )
        head, *body = _aligned([["", "|", *map(str, seconds)], *rows])
        rule = ("-" * head.index("|") + "+").ljust(len(head), "-")
        return [head, rule, *body]

    grids = list(map(grid, maps))
    if sum(len(lines[0] + _GAP) for lines in grids) <= _PAGE_WIDTH:
        return [_GAP.join(row).rstrip() for row in zip(*grids, strict=True)]
    return [line.rstrip() for lines in grids for line in ("", *lines)][1:]


def _axis(names: Iterable[int | str]) -> list[int | str]:
    """The numbers in increasing order, and then the words as they come."""
    distinct = dict.fromkeys(names)
    return [*sorted(n for n in distinct if isinstance(n, int)), *(n for n in distinct if isinstance(n, str))]
