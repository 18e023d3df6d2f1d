"""The transfer's states in arrays, taken through the steps in parts that fit the processor's cache.

States merge only if they agree in all the bits that a step leaves alone. Dealt into parts by such bits, they
can go through several steps a part at a time, on any number of threads.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from queue import Empty, SimpleQueue
from threading import Lock

import numpy as np

from homcheck.model import Budget, bits
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.resources import Array, in_parallel, require_bytes
from homcheck.solvers.lattice.transfer.kernel import (
    BATCH,
    FULL,
    WORK_ROWS,
    Block,
    Goal,
    Move,
    Scratch,
    advance,
    deal,
)
from homcheck.solvers.lattice.transfer.schedule import Layout, Step

_MOST_COLUMNS = 1 << 30  # the hash table then has 2^31 slots, and both its slots and its entries fit 32 bits


def _words(number: int, count: int) -> Array:
    return np.frombuffer(bytearray(number.to_bytes(8 * count, "little")), "<u8")


@lru_cache(64)
def _values(domain: int) -> Array:
    return np.array(list(bits(domain >> 1)), np.int64)


class _Memory:
    """Arrays are used again and again, because fresh memory is slow."""

    def __init__(self, budget: Budget) -> None:
        self._budget, self._lock = budget, Lock()
        self._slabs: list[Array] = []
        self._next, self._rest = 0, np.empty(0, np.uint64)

    def enlarged(self, array: Array, length: int) -> Array:
        """The array, or a longer one of which that much is to be used."""
        if len(array) >= length:
            return array
        # What is allocated but not yet written is not resident, so half as much again is kept free.
        if length > tuning.SHORT_ARRAY:
            require_bytes(array.itemsize * length * 3 // 2, self._budget)
        return np.empty(length * 5 // 4, array.dtype)

    def store(self, block: Block, words: int) -> Block:
        """A copy of a block. It lasts until `forget`."""
        cells = block.cells[: words + block.limbs, block.first : block.last]
        with self._lock:
            while len(self._rest) < cells.size:
                if self._next == len(self._slabs):
                    self._slabs.append(self.enlarged(self._rest[:0], max(tuning.SLAB, cells.size)))
                self._rest, self._next = self._slabs[self._next], self._next + 1
            copy, self._rest = self._rest[: cells.size].reshape(cells.shape), self._rest[cells.size :]
        copy[:] = cells
        return Block(copy, 0, cells.shape[1], block.limbs)

    def forget(self) -> None:
        self._next, self._rest = 0, self._rest[:0]


class _Bench:
    """What one thread needs to make steps. Two buffers take turns."""

    def __init__(self, words: int, memory: _Memory) -> None:
        self._words, self._memory, self._salt = words, memory, 0
        self.scratch = Scratch(*(np.empty((rows, BATCH), np.uint64) for rows in (words, words, WORK_ROWS)))
        self._buffers, self._table = [np.empty(0, np.uint64)] * 2, np.empty(0, np.uint32)

    def advance(self, block: Block, move: Move) -> Block:
        """The result lasts until the next step but one."""
        self._buffers.reverse()
        # The two more rows are for a new limb and for the hashes.
        height, room = self._words + block.limbs + 2, (block.last - block.first) * 2 + BATCH
        while room <= _MOST_COLUMNS:
            slots = 1 << (room * 3 // 2).bit_length()
            self._buffers[0] = self._memory.enlarged(self._buffers[0], height * room)
            self._table = self._memory.enlarged(self._table, slots)
            cells = self._buffers[0][: height * room].reshape(height, room)
            count = advance(block, move, self.scratch, Goal(cells, self._table[:slots], self._salt))
            if count >= 0:
                new_limb = cells[-2, :count]
                return Block(cells, 0, count, block.limbs + bool(np.count_nonzero(new_limb)))
            if count == FULL:
                room *= 2
            else:  # a collision; any other salt will do
                self._salt = pow(3, self._salt + 99, 1 << 63)
        raise Costly


class HashedStates:
    """`States` for many."""

    def __init__(self, layout: Layout, budget: Budget) -> None:
        self._layout, self._words, self._budget = layout, layout.width // 64, budget
        self._memory, self._dealt = _Memory(budget), np.empty(0, np.uint64)
        self._memory.enlarged(self._dealt, 8 * layout.target * self._words)  # for the tables of a step
        self._benches: SimpleQueue[_Bench] = SimpleQueue()
        self._bench, self._no_gains = _Bench(self._words, self._memory), np.zeros(layout.target, np.uint64)
        start = _words(1 << layout.width, self._words + 1)  # the state 0, and above it the count 1
        self._blocks = [Block(start.reshape(-1, 1), 0, 1, 1)]
        self._waiting: list[Move] = []  # steps that have been drawn and not yet made

    def _move(self, step: Step) -> Move:
        target, width, _ = self._layout
        masks = [step.kept, step.ones, step.ones << target, step.filler, *(mask for mask, _ in step.heirs)]
        content = [table.to_bytes(target * width // 8, "little") for table in (step.tests, step.bans)]
        content += [mask.to_bytes(width // 8, "little") for mask in masks]
        rows = np.frombuffer(bytearray().join(content), "<u8").reshape(-1, self._words)
        kept, ones, guards, filler = rows[2 * target : 2 * target + 4]
        return Move(
            values=_values(step.domain),
            tests=rows[:target],
            bans=rows[target : 2 * target],
            gains=np.array(step.gains[1:], np.uint64) if step.gains else self._no_gains,
            kept=kept,
            heirs=rows[2 * target + 4 :],
            heir_places=np.array([place for _, place in step.heirs], np.int64),
            guarded=bool(step.ones),
            ones=ones,
            guards=guards,
            filler=filler,
        )

    def advance(self, steps: Iterator[Step]) -> list[int]:
        size = sum(block.last for block in self._blocks)
        if len(self._blocks) == 1 and size <= 4 * tuning.PART_STATES:  # too few to be worth a deal
            move = self._waiting.pop(0) if self._waiting else self._move(next(steps))
            self._blocks = [self._bench.advance(self._blocks[0], move)]
            return [self._blocks[0].last]
        while len(self._waiting) < tuning.DEAL_STEPS and (step := next(steps, None)):
            self._waiting.append(self._move(step))
        moves, mask = self._window(size)
        parts = self._deal(size, mask)
        self._memory.forget()
        # The states may multiply at each step, so one part shows how many steps to make before dealing again.
        pilot = first = parts[len(parts) // 2]
        for number, move in enumerate(moves[:-1], 1):
            if (pilot := self._bench.advance(pilot, move)).last > 2 * (first.last - first.first):
                moves = moves[:number]
                break
        del self._waiting[: len(moves)]

        def work(block: Block) -> tuple[Block, list[int]]:
            try:
                bench = self._benches.get_nowait()
            except Empty:
                bench = _Bench(self._words, self._memory)
            sizes = [(block := bench.advance(block, move)).last for move in moves]
            block = self._memory.store(block, self._words)
            self._benches.put(bench)
            return block, sizes

        results = in_parallel(work, parts, tuning.STATE_SECONDS * size * len(moves), self._budget)
        self._blocks = [block for block, _ in results if block.last]
        return [sum(column) for column in zip(*(sizes for _, sizes in results), strict=True)]

    def _window(self, size: int) -> tuple[list[Move], Array]:
        """As many steps as leave bits alone that still divide the states finely, and those bits."""
        stride = 1 + size // tuning.SAMPLE
        sample = np.concatenate(
            [b.cells[: self._words, stride // 2 : b.last : stride] for b in self._blocks], 1
        )
        # Arbitrary odd words, for a hash of the sample.
        factors = _words(pow(3, 64 * self._words + 41, 1 << 64 * self._words), self._words) | np.uint64(1)
        mask = ~_words(self._layout.sums, self._words)
        for number, move in enumerate(self._waiting):
            narrower = mask & move.kept & ~np.bitwise_or.reduce(move.bans)
            narrower &= ~_words(sum(1 << place for place in set(move.heir_places.tolist())), self._words)
            if number:
                masked = sample & narrower[:, None]
                _, counts = np.unique(factors @ (masked ^ masked >> np.uint64(31)), return_counts=True)
                # A state has about this many others in its part, whatever the number of parts.
                if int(counts @ (counts - 1)) * size > 2 * tuning.PART_STATES * sample.shape[1] ** 2:
                    return self._waiting[:number], mask
            mask = narrower
        return self._waiting[:], mask

    def _deal(self, size: int, mask: Array) -> list[Block]:
        """The states in parts, by their bits under the mask: a counting sort, with a share for each thread.

        The first pass has no cells and only counts. That gives each share its place in each part.
        """
        limbs, shares = max(block.limbs for block in self._blocks), max(1, self._budget.cores())
        cursors = np.zeros((shares, 1 + size // tuning.PART_STATES), np.int64)
        cells = np.empty((0, 0), np.uint64)

        def work(share: int) -> None:
            scratch = np.empty(BATCH, np.uint64)
            for block in self._blocks[share::shares]:
                deal(block, mask, cursors[share], cells, scratch)

        in_parallel(work, range(shares), tuning.SORTING_SECONDS * size, self._budget)
        ends = cursors.T.cumsum().reshape(-1, shares).T
        cursors = np.ascontiguousarray(ends - cursors)
        if len(self._dealt) < (length := (self._words + limbs) * size):
            self._dealt = np.empty(0, np.uint64)
            self._dealt = self._memory.enlarged(self._dealt, length)
        cells = self._dealt[:length].reshape(-1, size)
        in_parallel(work, range(shares), tuning.DEALING_SECONDS * size, self._budget)
        return [
            Block(cells, first, last, limbs)
            for first, last in pairwise([0, *ends[-1].tolist()])
            if first < last
        ]

    def counts(self) -> Iterator[tuple[int, int]]:
        for cells, _, last, limbs in self._blocks:
            for column in cells[: self._words + limbs, :last].T:
                number = int.from_bytes(column.astype("<u8").tobytes(), "little")
                count, state = divmod(number, 1 << self._layout.width)
                yield state, count
