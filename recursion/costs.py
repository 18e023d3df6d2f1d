"""What the table of a layer costs, with constants fitted to CPython. No count depends on these estimates."""

import random
from collections.abc import Sequence
from functools import cached_property
from math import comb, log2

from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.theorem import MOST_DOWN_SETS, Layer

LOADING_ARRAYS = 0.05
"""Seconds charged for NumPy, so that small problems do without it."""
_HUGE = 1e100  # estimates are cut off here, so that a product of two fits into a float
_SAMPLE = 64


def count_down_sets(below: Sequence[int], free: int) -> float:
    """About how many down-sets the convex set `free` has. The number is exact for a narrow one.

    The points are decided from the top, and choices that leave the same points open are added up. When they
    grow many, a sample stands for them, which favours those that leave much open.
    """
    ways, chance = {free: 1.0}, None
    while free:
        x = free.bit_length() - 1
        point, outside = 1 << x, ~below[x]
        free ^= point
        for open_points in [open_points for open_points in ways if open_points & point]:
            weight = ways.pop(open_points)
            for rest in open_points ^ point, open_points & outside:
                ways[rest] = ways.get(rest, 0) + weight
        if len(ways) > 2 * _SAMPLE:
            chance = chance or random.Random(0)
            # A choice is kept with a chance that grows with its promise, and then stands for those dropped.
            promise = [weight * 2 ** min(rest.bit_count() ** 0.8 * 0.8, 300) for rest, weight in ways.items()]
            unit = sum(promise) / _SAMPLE
            ways = {
                rest: weight * max(1, unit / share)
                for (rest, weight), share in zip(ways.items(), promise, strict=True)
                if chance.random() * unit < share
            }
        if next(iter(ways.values())) > _HUGE:
            return _HUGE
    return min(ways[0], _HUGE)


class Table:
    """The costs of one layer: to list its down-sets, and to fill its table with NumPy or in plain Python."""

    def __init__(self, layer: Layer) -> None:
        self._layer, self._points = layer, len(layer.below)
        self._removed = count_down_sets(layer.below, layer.may_be_1)
        same = layer.may_be_1 == layer.may_be_3
        self._kept = self._removed if same else count_down_sets(layer.below, layer.may_be_3)
        self.cells = self._removed * self._kept
        self.listing_seconds = max(self._removed, self._kept) * (3e-6 + 1e-7 * self._points)
        self.array_seconds = 1e-4 + 6e-6 * self._points * (1 + self.cells**0.5 / 64) + self.cells * 1.2e-8

    @cached_property
    def plain_seconds(self) -> float:
        """From a sample that favours the small F, whose second sums are the longest."""
        layer, seconds = self._layer, 1e-5 + self._kept * (3e-6 + 1e-7 * self._points) + 70e-9 * self.cells
        if seconds > LOADING_ARRAYS / 4:  # too large to be listed for the sake of an estimate
            return 20 * seconds if self._removed > 20 else 2 * seconds
        by_size, start = sorted(layer.removed, key=int.bit_count), 0
        while alike := by_size[start : start + 1 + start // 2]:
            removed = alike[len(alike) // 2]
            entries = sum(kept & removed == removed for kept in layer.kept)
            terms = 1 << len(layer.minimal(removed))
            seconds += len(alike) * (entries * (500e-9 + 12e-9 * terms) + 150e-9 * terms)
            start += len(alike)
        return seconds

    def list_bytes(self, with_arrays: bool) -> float:
        """For the lists of down-sets and their covers, which last for the whole count."""
        if max(self._removed, self._kept) > MOST_DOWN_SETS:
            return _HUGE
        return 1000 * (self._removed + self._kept) + (2 * self.cells if with_arrays else 0)


def limbs(diagram: Diagram, values: int) -> float:
    """About how many 32-bit words a coefficient takes. Cutting the poset into chains bounds its maps.

    That bound is taken to have about three times too many bits.
    """
    ends: dict[int, int] = {}  # the length of the chain that ends in a point
    for x in diagram.rising:
        lower = max((y for y in diagram.under[x] if y in ends), key=ends.__getitem__, default=None)
        ends[x] = 1 + (0 if lower is None else ends.pop(lower))
    return max(1, sum(log2(comb(length + values - 1, length)) for length in ends.values()) / 100)
