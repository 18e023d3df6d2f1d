"""Better orders for a long transfer, found by trying changes on the same poset with a target of 2.

With m values there are about as many states as with 2, to a power that is a little above log2(m). That is a
far closer estimate than the one of `annealing`, and a far dearer one. Nothing here enters a count, so states
are told apart by a hash alone.
"""

import math
import mmap
from typing import NamedTuple

import numpy as np

from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.compilation import Integers, Reals, WordRows, Words, estimating_kernel
from homcheck.solvers.lattice.transfer.network import Network

_MOST_STATES = 1 << 15
_MIX = 0x9E3779B97F4A7C15


class Shelves(NamedTuple):
    """Sets of states. A state is a mask of the points to come that must be 2, then one for 1."""

    states: WordRows
    """A row for each shelf, with the words of one state after another."""
    sizes: Integers
    forces: WordRows
    """Row 2x has what the value 2 at x forces, and row 2x + 1 what the value 1 does."""
    future: WordRows
    """For each shelf, the bits of the points to come."""
    table: Words
    """Scratch: the hashes of the states that a step has met."""
    words: int
    """Of a state."""


@estimating_kernel
def _step(shelves: Shelves, source: int, x: int, goal: int) -> int:
    """Fill the shelf `goal` with the states that follow those of `source` once x has a value.

    Returns their number, or 0 if the shelf is too short for them.
    """
    all_states, sizes, forces, future, table, words = shelves
    old, new, high, low = all_states[source], all_states[goal], forces[2 * x], forces[2 * x + 1]
    width, one, slots = np.uint64(words), np.uint64(1), 16
    while slots < 5 * sizes[source]:
        slots *= 2
    for slot in range(slots):
        table[slot] = 0
    end, wrap, bit = np.uint64(0), np.uint64(slots - 1), one << np.uint64(x & 63)
    own = np.uint64(x >> 6), np.uint64(words // 2 + (x >> 6))  # the word of x in each of the two masks
    kept = future[goal]
    for w in range(width):
        kept[w] = future[source, w] & ~(bit * np.uint64((w == own[0]) | (w == own[1])))
    for side in range(2):  # the value 2, and then 1
        forced, against = (low if side else high), (own[0] if side else own[1])
        for state in range(sizes[source]):
            first = np.uint64(state) * width
            if old[first + against] & bit:
                continue
            if end + width > np.uint64(len(new)):
                return 0
            mixed = one
            for w in range(width):
                part = (old[first + w] | forced[w]) & kept[w]
                new[end + w] = part
                mixed = (mixed ^ part ^ (mixed ^ part) >> np.uint64(32)) * np.uint64(_MIX)
            mixed |= one
            place = mixed >> np.uint64(40) & wrap
            while (table[place] != 0) & (table[place] != mixed):
                place = place + one & wrap
            end += width * np.uint64(table[place] == 0)  # a repeat is overwritten by the next state
            table[place] = mixed
    sizes[goal] = end // width
    return int(sizes[goal])


class Walk(NamedTuple):
    order: Integers
    shelf: Integers
    """shelf[k] holds the states once k points are done, and trial[k] is free for a change."""
    trial: Integers
    noise: Reals
    """Random numbers between 0 and 1, which are used round and round."""


@estimating_kernel
def _slide(shelves: Shelves, walk: Walk, work: int, power: float, hot: float, cold: float) -> None:
    """Slide one point after another along the order, and leave it where the sum plus noise is least."""
    (order, shelf, trial, noise), sizes = walk, shelves.sizes
    size, spent, draw = len(order), 0, 0
    while spent < work:
        mean = 0.0
        for k in range(size):
            mean += math.pow(sizes[shelf[k]], power) / size
        heat = mean * hot * math.exp(math.log(cold / hot) * spent / work)
        draw = (draw + 3) % (len(noise) - 3)
        first = best = place = int(noise[draw] * size)
        x, step = order[first], 1 if noise[draw + 1] < 0.5 else -1
        change, least, reach = 0.0, -heat * noise[draw + 2], tuning.POLISHING_REACH
        spent += size
        while 0 <= place + step < size and reach and change < 2 * heat + mean:
            place += step
            k = place + (step < 0)
            source = shelf[k - 1] if step < 0 or k - 1 == first else trial[k - 1]
            count = _step(shelves, source, x if step < 0 else order[place], trial[k])
            spent += sizes[source] + 8
            if not count:
                break
            change += math.pow(count, power) - math.pow(sizes[shelf[k]], power)
            draw = draw + 1 if draw + 4 < len(noise) else 0
            score = change - heat * noise[draw + 2]
            if score < least:
                best, least = place, score
            reach -= change >= 0
        for place in range(first + step, best + step, step):
            k = place + (step < 0)
            order[place - step], shelf[k], trial[k] = order[place], trial[k], shelf[k]
        order[best] = x


def polished(
    network: Network, order: list[int], seconds: float, seed: int, memory: int
) -> tuple[list[int], list[float]] | None:
    """An order after about so many seconds, and the logarithm of its estimate after each point.

    None if even a target of 2 has too many states, or more than fit in `memory` bytes.
    """
    size = len(order)
    half = 1 + (size - 1) // 64  # the words of each of a state's two masks
    masks = [
        mask for below, above in zip(*network.comparable, strict=True) for mask in (above, below << 64 * half)
    ]
    forces = np.frombuffer(bytearray().join(mask.to_bytes(16 * half, "little") for mask in masks), "<u8")
    # Only the front of each shelf is ever touched, and memory from `mmap` is not resident before that.
    each = 32 * (size + 1) * half  # bytes for a state on every shelf
    length = each * min(_MOST_STATES, 1 + memory // each)
    try:
        room = np.frombuffer(mmap.mmap(-1, length, mmap.MAP_PRIVATE), np.uint64)
    except OSError:
        return None
    sizes, table = np.ones(2 * size + 2, np.int64), np.empty(8 * _MOST_STATES, np.uint64)
    future = ~np.zeros((len(sizes), 2 * half), np.uint64)
    shelves = Shelves(
        room.reshape(len(sizes), -1), sizes, forces.reshape(2 * size, -1), future, table, 2 * half
    )
    if not all(_step(shelves, k, x, k + 1) for k, x in enumerate(order)):
        return None
    exponent = math.log2(network.problem.target) ** tuning.TARGET_POWER
    noise = np.random.default_rng(seed).uniform(0, 1, 1 << 15)
    walk = Walk(np.array(order), np.arange(size + 1), np.arange(size + 1, 2 * size + 2), noise)
    steps = int(seconds / (tuning.TRIAL_STATE_SECONDS + 2 * half * tuning.TRIAL_WORD_SECONDS))
    power = tuning.POLISHING_POWER * exponent
    _slide(shelves, walk, steps, power, tuning.POLISHING_HOT, tuning.POLISHING_COLD)
    return walk.order.tolist(), (exponent * np.log(sizes[walk.shelf[1:]])).tolist()
