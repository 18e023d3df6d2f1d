"""The sum of `intervals` in plain NumPy: for small posets, which then need no compiling, and for weights."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from homcheck.model import Poset
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.model.masks import mask_of
from homcheck.solvers.split.symmetry.automorphisms import byte_images

Sets = NDArray[Any]
"""Sets of points, each one unsigned word."""

MOST_DOWN_SETS = 1 << 20  # the sum for one v counts triples of down-sets, so it is at most 2^60
_CELLS = 1 << 18  # of the arrays that are worked on at a time


def slides(poset: Poset) -> list[tuple[int, int]]:
    """The covers of a poset that is numbered upward: each difference of numbers, with its lower points."""
    lowers: defaultdict[int, int] = defaultdict(int)
    for lower, upper in poset.covers:
        lowers[upper - lower] |= 1 << lower
    return sorted(lowers.items())


def images(sets: Sets, group: list[bytes]) -> Iterator[Sets]:
    """For a few sets at a time, a row with the image of each under every element."""
    tables = byte_images(group)[: (len(group[0]) + 7) // 8].astype(sets.dtype)
    for some in np.array_split(sets, 1 + len(sets) * len(group) // _CELLS):
        rows = tables[0][some & 255]
        for byte, table in enumerate(tables[1:], 1):
            rows |= table[some >> 8 * byte & 255]
        yield rows


def components(sets: Sets, poset: Poset) -> NDArray[np.int64]:
    """The number of components of each of some convex sets: flood one from its first point, and remove it."""
    moves = slides(poset)
    counts = np.zeros(len(sets), np.int64)
    places = np.flatnonzero(sets)
    rest = sets[places]
    flooded: Sets = rest & -rest
    while len(rest):
        grown = flooded.copy()
        for step, lowers in moves:
            grown |= (grown & lowers) << step
        grown &= rest
        for step, lowers in moves:
            grown |= grown >> step & lowers
        grown &= rest
        whole = (grown == flooded) | (grown == rest)
        counts[places[whole]] += 1
        rest ^= grown * whole
        open_ = np.flatnonzero(rest)
        places, rest, grown = places[open_], rest[open_], (grown * ~whole)[open_]
        flooded = grown | rest & -rest
    return counts


def interval_sum(poset: Poset, group: list[bytes], shifts: list[tuple[int, int]], spare: int) -> int:
    """The sum for W, which is numbered upward. Each v is the least of its orbit, and stands for all of it.

    With weights the sums are Python's integers, in arrays of objects.
    """
    sets: Sets = np.zeros(1, np.uint32 if poset.size <= 32 else np.uint64)
    for point, lowers in enumerate(poset.lower_covers):
        sets = np.concatenate([sets, sets[sets & mask_of(lowers) == mask_of(lowers)] | 1 << point])
        if len(sets) > MOST_DOWN_SETS:
            raise TooSlow
    least = np.concatenate([rows.min(axis=1) for rows in images(sets, group)])
    chosen = np.flatnonzero(least == sets)  # the sets were made in increasing order
    orbit = np.searchsorted(sets[chosen], least)
    weights = np.zeros(len(sets), np.int64)
    for point, sides in enumerate(shifts if any(map(any, shifts)) else ()):
        weights += np.array(sides)[sets >> point & 1]
    # The different weights of down-sets, and the place among them of each set's.
    levels, level = np.unique(weights, return_inverse=True)
    if (len(chosen) + len(levels)) * int(levels[-1]) > spare:
        raise TooLarge
    powers = np.array([1 << shift for shift in levels.tolist()], object if levels[-1] else np.int64)

    def tally(shape: tuple[int, int], rows: Any, columns: Any, amounts: Any) -> Any:
        """A table with the sum of the amounts in each cell."""
        table = np.zeros(shape[0] * shape[1], np.int64)
        np.add.at(table, rows * shape[1] + columns, amounts)
        return table.reshape(shape)

    def pairs(inside: Sets, outside: Sets) -> Iterator[tuple[Sets, Any, Any]]:
        """Some chosen sets v at a time, and the places of v and u where inside[u] & outside[v] is empty."""
        for some in np.array_split(chosen, min(len(chosen), 1 + len(chosen) * len(sets) // _CELLS)):
            yield some, *np.divmod(np.flatnonzero(outside[some, None] & inside == 0), len(sets))

    def weight_of_all(found: Iterator[tuple[Sets, Any, Any]]) -> Any:
        """For each chosen v, the sum of the weights of its sets u, times its own."""
        totals = [tally((len(some), len(levels)), v, level[u], 1) @ powers for some, v, u in found]
        return np.concatenate(totals) * powers[level[chosen]]

    # The two middle copies weigh as much as their meet and their join, so each end carries its own weight.
    below, above = weight_of_all(pairs(sets, ~sets)), weight_of_all(pairs(~sets, sets))
    sums = [
        tally((len(some), len(chosen)), v, orbit[u], 1 << components(sets[some][v] ^ sets[u], poset)) @ below
        for some, v, u in pairs(sets, ~sets)
    ]
    factors = np.concatenate(sums).tolist(), above.tolist(), np.bincount(orbit).tolist()
    return int(sum(inner * outer * size for inner, outer, size in zip(*factors, strict=True)))
