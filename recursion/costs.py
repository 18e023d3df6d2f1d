"""What the methods cost, by the constants of `tuning`. No count depends on these estimates."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb, log2, sqrt
from typing import NamedTuple

from homcheck.recursion import tuning
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.theorem import MOST_DOWN_SETS, Layer

MOST_BITS = 300
"""Estimates are cut off at 2 to this power, so that a product of two fits into a float."""
_HUGE = float(1 << MOST_BITS)


class Cost(NamedTuple):
    seconds: float
    bytes: float = 0


@dataclass
class Effort:
    """The nominal seconds that the search for a way has taken, and those that it may take in all."""

    seconds: float = 0
    allowance: float = tuning.PATIENCE

    def add_pass(self, diagram: Diagram) -> None:
        self.seconds += tuning.PASS_SECONDS * (diagram.size + diagram.edge_count)


def count_down_sets(below: Sequence[int], free: int, effort: Effort) -> float:
    """About how many down-sets the convex set `free` has. The number is exact for a narrow one.

    The points are decided from the top, and choices that leave the same points open are added up. When they
    grow many, a sample stands for them, which favours those that leave much open.
    """
    ways, chance = {free: 1.0}, None
    while free:
        x = free.bit_length() - 1
        point, outside = 1 << x, ~below[x]
        free ^= point
        effort.seconds += tuning.PASS_SECONDS + tuning.CHOICE_SECONDS * len(ways)
        for open_points in [open_points for open_points in ways if open_points & point]:
            weight = ways.pop(open_points)
            for rest in open_points ^ point, open_points & outside:
                ways[rest] = ways.get(rest, 0) + weight
        if len(ways) > 2 * tuning.SAMPLE:
            chance = chance or random.Random(0)
            # A choice is kept with a chance that grows with its promise, and then stands for those dropped.
            promise = [weight * _promise(rest.bit_count()) for rest, weight in ways.items()]
            effort.seconds += tuning.PASS_SECONDS * len(ways)
            unit = sum(promise) / tuning.SAMPLE
            ways = {
                rest: weight * max(1, unit / share)
                for (rest, weight), share in zip(ways.items(), promise, strict=True)
                if chance.random() * unit < share
            }
        if next(iter(ways.values())) > _HUGE:
            return _HUGE
    return min(ways[0], _HUGE)


def _promise(open_points: int) -> float:
    return float(2 ** min(tuning.PROMISE_BITS * open_points**tuning.PROMISE_POWER, MOST_BITS))


class Table:
    """The costs of one layer: to list its down-sets, and to fill its table with NumPy or in plain Python."""

    def __init__(self, layer: Layer, effort: Effort) -> None:
        self._layer, self._effort, points = layer, effort, len(layer.below)
        self._removed = count_down_sets(layer.below, layer.may_be_1, effort)
        same = layer.may_be_1 == layer.may_be_3
        self._kept = self._removed if same else count_down_sets(layer.below, layer.may_be_3, effort)
        self.cells = self._removed * self._kept
        most = max(self._removed, self._kept)
        self.listing = Cost(
            most * (tuning.DOWN_SET_SECONDS + tuning.DOWN_SET_POINT_SECONDS * points),
            _HUGE if most > MOST_DOWN_SETS else tuning.DOWN_SET_BYTES * (self._removed + self._kept),
        )
        strips = 1 + sqrt(self.cells) / tuning.ARRAY_STRIP
        self.array_seconds = tuning.ARRAY_LAYER_SECONDS + tuning.ARRAY_POINT_SECONDS * points * strips
        self.array_seconds += tuning.ARRAY_CELL_SECONDS * self.cells
        self.nested_pairs = tuning.NESTED_PAIRS * self._kept**2
        self.first_sum_seconds = tuning.TERM_SECONDS * self.nested_pairs * (1 + self._removed / 2)

    @cached_property
    def plain_seconds(self) -> float:
        """All but the first sums. A sample favours the small F, whose second sums are the longest."""
        layer = self._layer
        seconds = tuning.LAYER_SECONDS + self.listing.seconds + tuning.CELL_SECONDS * self.cells
        if seconds > tuning.SAMPLED_UP_TO:
            return seconds * (tuning.LONG_SUMS if self._removed > tuning.FEW_REMOVED else tuning.SHORT_SUMS)
        self._effort.seconds += self.listing.seconds
        by_size, start = sorted(layer.removed, key=int.bit_count), 0
        while alike := by_size[start : start + 1 + start // 2]:
            removed = alike[len(alike) // 2]
            entries = sum(kept & removed == removed for kept in layer.kept)
            terms = 1 << len(layer.minimal(removed))
            summing = entries * (tuning.ENTRY_SECONDS + tuning.TERM_SECONDS * terms)
            seconds += len(alike) * (summing + tuning.TERM_LISTING_SECONDS * terms)
            start += len(alike)
        return seconds


def limbs(diagram: Diagram, values: int) -> float:
    """About how many 32-bit words a coefficient takes. Cutting the poset into chains bounds its maps."""
    ends: dict[int, int] = {}  # the length of the chain that ends in a point
    for x in diagram.rising:
        lower = max((y for y in diagram.under[x] if y in ends), key=ends.__getitem__, default=None)
        ends[x] = 1 + (0 if lower is None else ends.pop(lower))
    most_bits = sum(log2(comb(length + values - 1, length)) for length in ends.values())
    return max(1, most_bits / tuning.BITS_A_LIMB)


class PeelingStep(NamedTuple):
    """The costs of taking one point off a sub-poset."""

    seconds: float
    kept_bytes: float
    working_bytes: float

    @classmethod
    def of(cls, ceilings: float, values: int, points: int, components: int) -> "PeelingStep":
        rows = (values - 1) * (tuning.SPARE_ROWS + points / 64)
        own_terms = ceilings * (1 + values) / 2
        terms = own_terms * max(1, components) ** tuning.CHILDREN_POWER
        a_term = (tuning.PEEL_TERM_SECONDS + tuning.PEEL_TERM_ROW_SECONDS * rows) * (
            1 + (terms > tuning.CACHED_TERMS)
        )
        return cls(
            tuning.PEEL_SECONDS + tuning.PEEL_ROW_SECONDS * rows + terms * a_term,
            tuning.KEPT_TERM_BYTES * terms,
            own_terms * (tuning.WORKING_TERM_BYTES + tuning.WORKING_ROW_BYTES * rows),
        )
