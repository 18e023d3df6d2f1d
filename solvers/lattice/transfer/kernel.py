"""The compiled steps of the transfer. A state is a column: the words of its bits, then its count's limbs.

Limbs have 64 bits, the lowest first, and every addition carries. A step adds fewer than 2^64 counts, so one
more limb always holds the result. States are looked up by a hash, and then compared in full.

The states go through a step in batches. Each stage is a short loop over the whole batch without a branch,
which lets the compiler use vector instructions.
"""

from typing import NamedTuple

import numpy as np

from homcheck.solvers.lattice.compilation import Integers, Places, WordRows, Words, kernel

BATCH = 256
FULL = -1
"""The goal has too few columns."""
COLLISION = -2
"""Two states have one hash. The step must be made again with another salt."""
_MIX, _DEAL_MIX = 0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93  # odd, so that multiplying a word is a bijection

# The rows of `Scratch.work`. An item is a place in the list of the batch's states that allow the value.
WORK_ROWS = 6
_BAD = 0  # for each state: not 0 if it rules the value out
_HASH = 1  # for each state: the hash of the state that follows
_CARRY = 2  # from one word of an addition to the next
_ORIGIN = 3  # for each item: its state
_COLUMN = 4  # for each item: its column in the goal
_LEADER = 5  # for each column that is new in the goal: a state that leads to it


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
    """Whether any field may ban everything."""
    ones: Words
    guards: Words
    """The bit above each of those fields."""
    filler: Words


class Scratch(NamedTuple):
    """Rows of `BATCH` columns."""

    base: WordRows
    """The words of each state without the point's own fields, and with what the new fields inherit."""
    new: WordRows
    """The words of the state that follows it under the present value."""
    work: WordRows


class Goal(NamedTuple):
    """Where the states that follow go. The last row of `cells` is for their hashes."""

    cells: WordRows
    table: Places
    """A power of two of entries, more than `cells` has columns. Each is 0, or 1 + a column."""
    salt: int


@kernel
def _follow(source: Block, first: int, size: int, move: Move, value: int, scratch: Scratch, salt: int) -> int:
    """What follows a batch under one value. Lists the states that allow it, and returns their number."""
    work = scratch.work
    bad, mixed, carry, origins = work[_BAD], work[_HASH], work[_CARRY], work[_ORIGIN]
    zero, half = np.uint64(0), np.uint64(32)
    for i in range(size):
        bad[i], mixed[i], carry[i] = zero, salt, zero
    for w in range(len(move.kept)):
        old, base, new = source.cells[w, first:], scratch.base[w], scratch.new[w]
        # The sum of weights is in the first word, in a field that holds the largest sum, so it never carries.
        test, bans, gain = move.tests[value, w], move.bans[value, w], move.gains[value] * np.uint64(w == 0)
        for i in range(size):
            bad[i] |= old[i] & test
        for i in range(size):
            part = (base[i] | bans) + gain
            new[i] = part
            part ^= mixed[i]
            part = (part ^ part >> half) * np.uint64(_MIX)
            mixed[i] = (part ^ part >> half) * np.uint64(_MIX)
        if move.guarded:
            # A field has two bits or more, so ones + carry is below 2^64, and the comparison finds the carry.
            ones, guards, filler = move.ones[w], move.guards[w], move.filler[w]
            for i in range(size):
                part = new[i] | filler
                total = part + ones + carry[i]
                carry[i] = total < part
                bad[i] |= total & guards
    alive = zero
    for i in range(size):
        origins[alive] = i
        alive += np.uint64(bad[i] == zero)
    return np.int64(alive)  # type: ignore[return-value]


@kernel
def _place(goal: Goal, before: int, alive: int, scratch: Scratch) -> int:
    """Give each listed state a column, after the `before` in use. Returns how many are, or `COLLISION`."""
    work = scratch.work
    mixed, origins, columns, leaders = work[_HASH], work[_ORIGIN], work[_COLUMN], work[_LEADER]
    table, hashes = goal.table, goal.cells[len(goal.cells) - 1]
    zero, one, count, wrap = np.uint64(0), np.uint64(1), np.uint64(before), np.uint64(len(table) - 1)
    for item in range(alive):
        code = mixed[origins[item]]
        # The next column is written in any case, so that only a full slot with another hash is a branch.
        hashes[count], leaders[count - np.uint64(before)] = code, origins[item]
        slot = code >> np.uint64(32) & wrap
        while True:
            fresh = np.uint64(table[slot] == 0)
            # The slot's column, or for an empty slot the next column: zero - fresh is all ones then.
            column = np.uint64(table[slot]) - one + (count + one & zero - fresh)
            if hashes[column] == code:
                break
            slot = slot + one & wrap
        table[slot], columns[item] = column + one, column
        count += fresh
    # The new columns get their words, each item is compared with its column, and the new counts start at 0.
    added, difference = np.int64(count) - before, zero
    for w in range(len(scratch.new)):
        new, row, rest = scratch.new[w], goal.cells[w], goal.cells[w, before:]
        for i in range(added):
            rest[i] = new[leaders[i]]
        for item in range(alive if len(scratch.new) > 1 else 0):  # the hash of one word is a bijection
            difference |= row[columns[item]] ^ new[origins[item]]
    for w in range(len(scratch.new), len(goal.cells) - 1):
        rest = goal.cells[w, before:]
        for i in range(added):
            rest[i] = zero
    return COLLISION if difference else before + added  # type: ignore[return-value]


@kernel
def advance(source: Block, move: Move, scratch: Scratch, goal: Goal) -> int:
    """Make a step, with one limb more. Returns the number of states that follow, `FULL` or `COLLISION`."""
    words, work = len(move.kept), scratch.work
    carry, origins, columns = work[_CARRY], work[_ORIGIN], work[_COLUMN]
    zero, count, table = np.uint64(0), 0, goal.table
    for slot in range(len(table)):
        table[slot] = 0
    for first in range(source.first, source.last, BATCH):
        size = min(BATCH, source.last - first)
        # What all values share: the point's own fields go, and the new fields inherit their bans.
        for w in range(words):
            old, base, kept = source.cells[w, first:], scratch.base[w], move.kept[w]
            for i in range(size):
                base[i] = old[i] & kept
        for heir in range(len(move.heirs)):
            base, bit = scratch.base[move.heir_places[heir] >> 6], np.uint64(move.heir_places[heir] & 63)
            for w in range(words):
                old, mask = source.cells[w, first:], move.heirs[heir, w]
                for i in range(size if mask else 0):
                    base[i] |= np.uint64(old[i] & mask != zero) << bit
        for value in move.values:
            alive = _follow(source, first, size, move, value, scratch, goal.salt)
            if count + alive >= goal.cells.shape[1]:
                return FULL
            count = _place(goal, count, alive, scratch)
            if count == COLLISION:
                return COLLISION
            # Each item's count is added to that of its column, a limb at a time.
            carried = zero
            for item in range(alive):
                carry[item] = zero
            for w in range(words, words + source.limbs):
                old, sums, carried = source.cells[w, first:], goal.cells[w], zero
                for item in range(alive):
                    term = old[origins[item]]
                    part = sums[columns[item]] + term
                    total = part + carry[item]
                    overflow = np.uint64((part < term) | (total < part))
                    sums[columns[item]], carry[item] = total, overflow
                    carried |= overflow
            for item in range(alive if carried else 0):
                goal.cells[words + source.limbs, columns[item]] += carry[item]
    return count


@kernel
def deal(source: Block, mask: Words, cursors: Integers, cells: WordRows, mixed: Words) -> None:
    """Count each state in the cursor of its part, which its bits under the mask decide.

    If `cells` has columns, the state is copied to the column of that cursor first. `mixed` is scratch for
    a batch: it holds the hashes, and then the columns.
    """
    half = np.uint64(32)
    for first in range(source.first, source.last, BATCH):
        size = min(BATCH, source.last - first)
        for i in range(size):
            mixed[i] = 0
        for w in range(len(mask)):
            row, kept = source.cells[w, first:], mask[w]
            for i in range(size):
                part = row[i] & kept
                part = (mixed[i] ^ part ^ part >> np.uint64(29)) * np.uint64(_DEAL_MIX)
                mixed[i] = part ^ part >> half
        for i in range(size):
            part = (mixed[i] * np.uint64(_DEAL_MIX) >> half) * np.uint64(len(cursors)) >> half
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
