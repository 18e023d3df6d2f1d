"""Layered placement by the barycentre method.

Graphviz is a system package, and NetworkX's layered layout neither orders a layer nor routes long edges.
"""

import itertools
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from homcheck.model import Poset

_SWEEPS = 8
_MOST_NODES = 20_000  # past so many points and bends, a cover is drawn straight


class Layout(NamedTuple):
    """Nodes are the points, and then a bend wherever a cover crosses a layer."""

    x: list[float]
    layer: list[int]
    routes: list[list[int]]
    """For each cover, its nodes from the bottom up."""


def lay_out(poset: Poset, widths: Sequence[float], gap: float) -> Layout:
    layer, routes = _layers(poset)
    down: list[list[int]] = [[] for _ in layer]
    up: list[list[int]] = [[] for _ in layer]
    for route in routes:
        for lower, upper in itertools.pairwise(route):
            up[lower].append(upper)
            down[upper].append(lower)
    both = [lower + upper for lower, upper in zip(down, up, strict=True)]
    rows: list[list[int]] = [[] for _ in range(max(layer, default=0) + 1)]
    for node in _walk(up, down):
        rows[layer[node]].append(node)
    room = [width + gap for width in widths] + [gap] * (len(layer) - poset.size)
    x = [0.0] * len(layer)
    for row in rows:
        _place(row, dict.fromkeys(row, 0.0), room, x)
    for sweep in range(_SWEEPS):
        # Nodes follow the layer that the sweep comes from, and in the last two sweeps both layers.
        downward = sweep % 2
        near = both if sweep >= _SWEEPS - 2 else up if downward else down
        for row in rows[::-1] if downward else rows:
            wish = {node: fmean([x[other] for other in near[node] or [node]]) for node in row}
            row.sort(key=wish.__getitem__)
            _place(row, wish, room, x)
    left = min((x[node] - room[node] / 2 for node in range(len(x))), default=0.0)
    return Layout([place - left for place in x], layer, routes)


def _layers(poset: Poset) -> tuple[list[int], list[list[int]]]:
    """The layer of each node, and the route of each cover."""
    layer, routes = list(poset.levels), []
    for point in reversed(poset.linear_extension):  # a minimal point moves up to just below its covers
        if poset.upper_covers[point] and not poset.lower_covers[point]:
            layer[point] = min(layer[upper] for upper in poset.upper_covers[point]) - 1
    for lower, upper in poset.covers:
        crossed = range(layer[lower] + 1, layer[upper]) if len(layer) < _MOST_NODES else range(0)
        routes.append([lower, *range(len(layer), len(layer) + len(crossed)), upper])
        layer += crossed
    return layer, routes


def _walk(up: list[list[int]], down: list[list[int]]) -> dict[int, None]:
    """Depth first, so that components and branches start out side by side."""
    seen: dict[int, None] = {}
    stack = list(reversed(range(len(up))))
    while stack:
        if (node := stack.pop()) not in seen:
            seen[node] = None
            stack += reversed(up[node] + down[node])
    return seen


def _place(row: list[int], wish: dict[int, float], room: list[float], x: list[float]) -> None:
    """Keep the row's order, and come as near each wish as the widths allow: isotonic regression."""
    ends = itertools.accumulate(room[node] for node in row)
    packed = [end - room[node] / 2 for node, end in zip(row, ends, strict=True)]
    # Nodes that touch form a block, which shifts by the mean of their wishes: its total over its size.
    blocks: list[tuple[float, int]] = []
    for node, place in zip(row, packed, strict=True):
        total, size = wish[node] - place, 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / size:
            total, size = total + blocks[-1][0], size + blocks.pop()[1]
        blocks.append((total, size))
    shifts = (total / size for total, size in blocks for _ in range(size))
    for node, place, shift in zip(row, packed, shifts, strict=True):
        x[node] = place + shift
