"""The compiled steps of the transfer. A state is a column: the words of its bits, then the limbs of its count.

Limbs have 64 bits, the lowest first, and every addition carries. A step adds fewer than 2^64 counts, so one
more limb always holds the result.
"""

from typing import NamedTuple

import numpy as np

from homcheck.solvers.lattice.compilation import Integers, Places, WordRows, Words, kernel

BATCH = 256
_MIX = 0x9E3779B97F4A7C15


class Block(NamedTuple):
    """The states in the columns first..last-1, with so many limbs."""

    cells: WordRows
    first: int
    last: int
    limbs: int


class Move(NamedTuple):
    """A `Step` in words. The rows of `tests` and `bans`, and the `gains`, are those of the values from 0."""

    values: Integers
    tests: WordRows
    bans: WordRows
    gains: Words
    kept: Words
    heirs: WordRows
    heir_places: Integers
    guarded: bool
    ones: Words
    guards: Words
    filler: Words


class Scratch(NamedTuple):
    """Rows of `BATCH` columns. Whole batches go through each stage, which lets the compiler use vectors."""

    old: WordRows
    base: WordRows
    new: WordRows
    work: WordRows
    """Five rows."""


@kernel
def advance(source: Block, move: Move, scratch: Scratch, cells: WordRows, table: Places) -> int:
    """Put the states that follow into `cells`, with one limb more, and return their number; -1 if it is full.

    `table` has a power of two of entries, more than `cells` has columns. Each is 0 or 1 + a column.
    """
    (old, base, new, work), words = scratch, len(move.kept)
    bad, mixed, carry, origins, columns = work[0], work[1], work[2], work[3], work[4]
    zero, one, half = np.uint64(0), np.uint64(1), np.uint64(32)
    count, wrap = zero, np.uint64(len(table) - 1)
    for slot in range(len(table)):
        table[slot] = 0
    for first in range(source.first, source.last, BATCH):
        size = min(BATCH, source.last - first)
        for w in range(words):
            row, kept = source.cells[w, first:], move.kept[w]
            for i in range(size):
                old[w, i], base[w, i] = row[i], row[i] & kept
        for heir in range(len(move.heirs)):
            word, bit = np.uint64(move.heir_places[heir] >> 6), one << np.uint64(move.heir_places[heir] & 63)
            for w in range(words):
                mask = move.heirs[heir, w]
                if mask != zero:
                    for i in range(size):
                        base[word, i] |= bit * np.uint64(old[w, i] & mask != zero)
        for value in move.values:
            for i in range(size):
                bad[i] = mixed[i] = carry[i] = zero
            for w in range(words):
                test, bans, gain = (
                    move.tests[value, w],
                    move.bans[value, w],
                    move.gains[value] * np.uint64(w == 0),
                )
                for i in range(size):
                    new[w, i] = part = (base[w, i] | bans) + gain
                    bad[i] |= old[w, i] & test
                    part = (mixed[i] ^ part ^ part >> half) * np.uint64(_MIX)
                    mixed[i] = part ^ part >> half
                if move.guarded:
                    ones, guards, filler = move.ones[w], move.guards[w], move.filler[w]
                    for i in range(size):
                        part = new[w, i] | filler
                        total = part + ones + carry[i]
                        carry[i] = total < part
                        bad[i] |= total & guards
            alive = zero
            for i in range(size):
                origins[alive] = i
                alive += np.uint64(bad[i] == zero)
            if count + alive > np.uint64(cells.shape[1]):
                return -1
            before = count
            for item in range(alive):
                origin = origins[item]
                place = mixed[origin] * np.uint64(_MIX) >> half & wrap
                while True:
                    if table[place] == 0:
                        column = count
                        for w in range(words):
                            cells[w, column] = new[w, origin]
                        count += one
                        table[place] = count
                        break
                    column, difference = np.uint64(table[place]) - one, zero
                    for w in range(words):
                        difference |= cells[w, column] ^ new[w, origin]
                    if difference == zero:
                        break
                    place = place + one & wrap
                columns[item], carry[item] = column, zero
            for w in range(words, words + source.limbs + 1):
                for column in range(before, count):
                    cells[w, column] = zero
            carried = zero
            for w in range(words, words + source.limbs):
                row, sums, carried = source.cells[w, first:], cells[w], zero
                for item in range(alive):
                    term = row[origins[item]]
                    part = sums[columns[item]] + term
                    sums[columns[item]] = total = part + carry[item]
                    carry[item] = overflow = np.uint64((part < term) | (total < part))
                    carried |= overflow
            for item in range(alive if carried else zero):
                cells[words + source.limbs, columns[item]] += carry[item]
    return np.int64(count)  # type: ignore[return-value]


@kernel
def deal(source: Block, mask: Words, cursors: Integers, cells: WordRows, work: WordRows) -> None:
    """Count each state in the cursor of its part, which its bits under the mask decide.

    If `cells` has columns, the state is copied to the column of that cursor first.
    """
    mixed, half = work[0], np.uint64(32)
    for first in range(source.first, source.last, BATCH):
        size = min(BATCH, source.last - first)
        for i in range(size):
            mixed[i] = 0
        for w in range(len(mask)):
            row, kept = source.cells[w, first:], mask[w]
            for i in range(size):
                part = row[i] & kept
                part = (mixed[i] ^ part ^ part >> np.uint64(29)) * np.uint64(0xD6E8FEB86659FD93)
                mixed[i] = part ^ part >> half
        for i in range(size):
            part = (mixed[i] * np.uint64(0xD6E8FEB86659FD93) >> half) * np.uint64(len(cursors)) >> half
            mixed[i] = cursors[part]
            cursors[part] += 1
        for w in range(len(cells) if cells.shape[1] else 0):
            if w < len(mask) + source.limbs:
                row = source.cells[w, first:]
                for i in range(size):
                    cells[w, mixed[i]] = row[i]
            else:
                for i in range(size):
                    cells[w, mixed[i]] = 0
