"""The steps of a sweep, compiled.

A step changes one bit. It tests 64 states at a time, lets those stay that may keep the bit, and sends a copy
of those that may flip it to an outbox. Each copy is then added to the state with its key, or becomes a new
state. No two copies have one key, so threads can share both the sending and the adding.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from homcheck.solvers.split.machine import words as w
from homcheck.solvers.split.machine.compiling import kernel, prepare, subroutine
from homcheck.solvers.split.machine.threads import together
from homcheck.solvers.split.machine.words import Words
from homcheck.solvers.split.memory import Hold
from homcheck.solvers.split.thresholds.plans import Plan

SHARED_ROWS = 1 << 16  # from which threads pay
# A run starts with at most so many rows, and starts no step once they have grown by a quarter and 20,000.
# A step at most doubles them. Three times that is below 2^31, so the index has at most 2^31 slots of 32 bits.
MOST_ROWS = 1 << 28
_MOST_THREADS = 64

# The registers.
_STEP = 0  # the next step to take
_ROWS, _ALIVE, _SLOTS = 1, 2, 3  # the rows in use, how many of them hold a state, and the size of the index
_CROWDED = 4  # 1 if the numbers need another limb before the next step
_PAUSE, _MOST = 5, 6  # a run ends when it has gone through _PAUSE rows, or when a layer has over _MOST
_THREADS = 7
# After these each thread has _SHARE words, which is a cache line or more: the length of its part of the
# outbox, the states that it left alive, and the union of the top limbs of its sums.
_SHARE = 16
_SENT, _STAYED, _TOPS = range(3)

_SEND, _ADD, _ADMIT, _ALL = 1, 2, 4, 7  # the jobs of a step, as a mask
_RUN = 1024  # rows that go to one thread in turn
_AHEAD = 12  # copies between asking for a piece of memory and using it


class Program(NamedTuple):
    bits: Words
    """The bit that each step changes."""
    starts: Words
    """Step s has the tests from starts[s] up to starts[s + 1]."""
    tests: Words
    """A row is value + 2 * required, then the masks `care` and `want`."""


class Layer(NamedTuple):
    words: int
    """Of a key, which is a state."""
    limbs: int
    """Of a number."""
    capacity: int
    """The rows that there is room for: a multiple of 64 before any step, since rows are tested by 64."""
    keys: Words
    """Word k of the state in row r is at k * capacity + r."""
    numbers: Words
    """The ways to reach the state in row r are at r * limbs."""
    alive: Words
    """A bit for each row. A dead row stays in the index until the rows are packed."""
    slots: NDArray[np.int32]
    """The index. A slot holds a row plus 1, which is less than the number of slots, and above that a hash."""
    outbox: Words
    """A copy is a hash, a key and a number."""
    registers: Words


class Layers:
    """Takes the steps of a plan, and keeps the arrays of the layer large enough."""

    @staticmethod
    def prepare() -> None:
        layer = Layer(0, 0, 0, w.NONE, w.NONE, w.NONE, np.zeros(0, np.int32), w.NONE, w.NONE)
        prepare(_work, Program(*[w.NONE] * 3), layer, 0, 0)

    def __init__(self, plan: Plan, hold: Hold) -> None:
        words = (plan.bits + 63) // 64
        tests = [
            value | required << 1 | (care | want << 64 * words) << 64
            for step in plan.steps
            for value, required, care, want in step.tests
        ]
        self.program = Program(
            np.array([step.bit for step in plan.steps], np.int64),
            np.cumsum([0, *[len(step.tests) for step in plan.steps]], dtype=np.int64),
            w.pack(tests, 1 + 2 * words),
        )
        self.hold, self.work = hold, 0
        self.registers = np.zeros(_SHARE * (1 + _MOST_THREADS), np.int64)
        self.registers[[_ROWS, _SLOTS, _ALIVE]] = 1, 16, 1
        one = np.ones(1, np.int64)
        index = np.zeros(16, np.int32)  # the empty key has the hash 0
        index[0] = 1
        self.layer = Layer(words, 1, 1, np.zeros(words, np.int64), one, one, index, w.NONE, self.registers)

    @property
    def step(self) -> int:
        return int(self.registers[_STEP])

    @property
    def states(self) -> int:
        return int(self.registers[_ALIVE])

    def advance(self, cores: Callable[[], int]) -> int | None:
        """Take some more steps. Returns the count after the last."""
        registers, steps = self.registers, len(self.program.bits)
        rows = int(registers[_ROWS])
        self._reserve(rows)
        layer, stride = self.layer, min(1_000_000 + self.work // 4, 1 << 25)
        self.work += stride
        registers[_PAUSE], registers[_MOST] = stride, min(layer.capacity // 2, rows + rows // 4 + 20_000)
        threads = max(1, min(cores(), rows // _RUN, _MOST_THREADS)) if rows >= SHARED_ROWS else 1
        registers[_THREADS] = threads
        if threads == 1:
            _work(self.program, layer, 0, _ALL)
        while threads > 1:
            together(lambda thread: _work(self.program, layer, thread, _SEND), range(threads))
            together(lambda thread: _work(self.program, layer, thread, _ADD), range(threads))
            if not _work(self.program, layer, 0, _ADMIT) or registers[_ROWS] < threads * _RUN:
                break
        if self.states and self.step < steps:
            return None
        # The window is empty, so at most one state is alive.
        rows = int(registers[_ROWS])
        row = w.unpack(layer.alive[: (rows + 63) // 64]).bit_length() - 1
        return w.unpack(layer.numbers[row * layer.limbs : (row + 1) * layer.limbs]) if self.states else 0

    def _reserve(self, rows: int) -> None:
        """Room for a step that doubles the rows. Pages become resident only when they are written."""
        old, registers = self.layer, self.registers
        words, limbs, slots = old.words, old.limbs + int(registers[_CROWDED]), int(registers[_SLOTS])
        if rows > MOST_ROWS:
            raise MemoryError("too many states in a layer")
        self.hold(24 * rows * (words + limbs) + 8 * slots)
        capacity = old.capacity if 3 * rows <= old.capacity else 64 * (rows // 4 + 65)
        if (capacity, limbs) == (old.capacity, old.limbs):
            return
        numbers = np.empty((capacity, limbs), np.int64)
        numbers[:rows, : old.limbs] = old.numbers.reshape(-1, old.limbs)[:rows]
        numbers[:rows, old.limbs :] = 0
        keys, alive, index = old.keys, old.alive, old.slots
        if capacity > old.capacity:
            keys, alive = np.empty(words * capacity, np.int64), np.zeros(capacity // 64, np.int64)
            keys.reshape(words, -1)[:, :rows] = old.keys.reshape(words, -1)[:, :rows]
            alive[: len(old.alive)] = old.alive
            index = np.empty(4 << capacity.bit_length(), np.int32)
            index[:slots] = old.slots[:slots]
        outbox = np.empty(capacity * (1 + words + limbs), np.int64)
        self.layer = Layer(words, limbs, capacity, keys, numbers.ravel(), alive, index, outbox, registers)
        registers[_CROWDED] = 0


@kernel
def _work(program: Program, layer: Layer, thread: int, jobs: int) -> bool:
    """Do a thread's share of one job of the current step, or whole steps. Returns whether to go on."""
    registers = layer.registers
    while True:
        rows, threads = w.get(registers, _ROWS), w.get(registers, _THREADS)
        # A thread gets at most rows / threads + _RUN rows, and threads * _RUN <= rows <= capacity / 2.
        box = (rows // threads + _RUN) * (1 + layer.words + layer.limbs)
        if jobs & _SEND:
            _send(program, layer, thread, thread * box)
        if jobs & _ADD:
            _add(layer, thread, thread * box)
        if not jobs & _ADMIT:
            return True
        _admit(layer, box)
        _enter(layer, rows)
        step, pause = w.get(registers, _STEP) + 1, w.get(registers, _PAUSE) - rows
        w.put(registers, _STEP, step)
        w.put(registers, _PAUSE, pause)
        if step == len(program.bits) or pause < 0 or w.get(registers, _CROWDED):
            return False
        if w.get(registers, _ROWS) > w.get(registers, _MOST):
            return False
        if jobs != _ALL:
            return True


@subroutine
def _send(program: Program, layer: Layer, thread: int, start: int) -> None:
    """Test a thread's rows: keep those alive that stay, and copy those that flip to outbox[start:]."""
    words, limbs, capacity, keys, numbers, alive, _, outbox, registers = layer
    tests = program.tests
    step, rows, threads = w.get(registers, _STEP), w.get(registers, _ROWS), w.get(registers, _THREADS)
    own, bit = w.get(program.bits, step) >> 6, 1 << (w.get(program.bits, step) & 63)
    first, stop = w.get(program.starts, step), w.get(program.starts, step + 1)
    end, stayed, block = start, 0, thread * _RUN
    while block < rows:
        zero = one = w.get(alive, block >> 6)  # the rows that may take each value
        for test in range(first, stop):
            at, hits = test * (1 + 2 * words), -1
            for word in range(words):
                w.short()
                care = w.get(tests, at + 1 + word)
                if care:
                    hits &= w.matches(
                        keys, word * capacity + block, care, w.get(tests, at + 1 + words + word)
                    )
            value, required = w.get(tests, at) & 1, w.get(tests, at) >> 1
            passing = hits ^ (required - 1)  # the hits if they are required, and else the other rows
            one &= passing | (value - 1)  # a test of the other value lets all rows pass
            zero &= passing | -value
        had = w.matches(keys, own * capacity + block, bit, bit)
        staying, flipping = had & one | ~had & zero, had & zero | ~had & one
        w.put(alive, block >> 6, staying)
        stayed += w.ones(staying)
        while flipping:
            row = block + w.lowest(flipping)
            flipping &= flipping - 1
            code = 0
            for word in range(words):
                w.short()
                key = w.get(keys, word * capacity + row) ^ (bit if word == own else 0)
                w.put(outbox, end + 1 + word, key)
                code = w.stir(code, key)
            w.put(outbox, end, code)
            w.copy(outbox, end + 1 + words, numbers, row * limbs, limbs)
            end += 1 + words + limbs
        block += 64
        if not block & _RUN - 1:  # pass over the runs of the other threads
            block += (threads - 1) * _RUN
    w.put(registers, _SHARE * (thread + 1) + _SENT, end - start)
    w.put(registers, _SHARE * (thread + 1) + _STAYED, stayed)


@subroutine
def _add(layer: Layer, thread: int, start: int) -> None:
    """Add the copies to their states, and keep those in the outbox that have none."""
    words, limbs, capacity, keys, numbers, alive, index, outbox, registers = layer
    stride, last = 1 + words + limbs, w.get(registers, _SLOTS) - 1
    end = start + w.get(registers, _SHARE * (thread + 1) + _SENT)
    hashed = 0xFFFFFFFF ^ last  # the bits of a slot that hold a hash
    at, kept, tops = start, start, 0
    while at < end:
        if at + 2 * _AHEAD * stride < end:  # ask for the slot of a far copy, and the row of a nearer one
            w.prefetch(index, w.get(outbox, at + 2 * _AHEAD * stride) & last)
            code = w.get(outbox, at + _AHEAD * stride)
            entry, second = w.get(index, code & last), w.get(index, code + 1 & last)
            row = ((second if (entry ^ code) & hashed else entry) & last) - 1
            w.prefetch(keys, row)
            w.prefetch(keys, (words - 1) * capacity + row)
            w.prefetch(numbers, row * limbs)
        slot = code = w.get(outbox, at)
        while True:  # find the living row with this key, or else -1
            entry = w.get(index, slot & last)
            row = (entry & last) - 1
            if row < 0:
                break
            if not (entry ^ code) & hashed:
                word = 0
                while word < words and w.get(keys, word * capacity + row) == w.get(outbox, at + 1 + word):
                    word += 1
                if word == words and w.get(alive, row >> 6) >> (row & 63) & 1:
                    break
            slot += 1
        if row < 0:
            w.copy(outbox, kept, outbox, at, stride)
            kept += stride
        else:
            total = carry = limb = 0
            while limb < limbs:
                w.short()
                a, b = w.get(numbers, row * limbs + limb), w.get(outbox, at + 1 + words + limb)
                total, carry = w.multiply_add(a, 1, b, carry)
                w.put(numbers, row * limbs + limb, total)
                limb += 1
            tops |= total
        at += stride
    w.put(registers, _SHARE * (thread + 1) + _SENT, kept - start)
    w.put(registers, _SHARE * (thread + 1) + _TOPS, tops)


@subroutine
def _admit(layer: Layer, box: int) -> None:
    """Append the copies that are left."""
    words, limbs, capacity, keys, numbers, alive, _, outbox, registers = layer
    row = w.get(registers, _ROWS)
    living, tops = -row, 0
    for thread in range(w.get(registers, _THREADS)):
        share, at = _SHARE * (thread + 1), thread * box
        living += w.get(registers, share + _STAYED)
        tops |= w.get(registers, share + _TOPS)
        while at < thread * box + w.get(registers, share + _SENT):
            for word in range(words):
                w.short()
                w.put(keys, word * capacity + row, w.get(outbox, at + 1 + word))
            w.copy(numbers, row * limbs, outbox, at + 1 + words, limbs)
            w.put(alive, row >> 6, w.get(alive, row >> 6) | 1 << (row & 63))
            row += 1
            at += 1 + words + limbs
    w.put(registers, _ROWS, row)
    w.put(registers, _ALIVE, living + row)
    # A step adds at most one copy to a number. If the top bit of both is clear, the sum fits. Once a sum
    # sets its top bit, all numbers get another limb before the next step.
    w.put(registers, _CROWDED, tops >> 63 & 1)


@subroutine
def _enter(layer: Layer, first: int) -> None:
    """Index the rows from `first` on; or, if many are dead or the index is half full, pack and index all."""
    words, limbs, capacity, keys, numbers, alive, index, outbox, registers = layer
    rows, slots, living = w.get(registers, _ROWS), w.get(registers, _SLOTS), w.get(registers, _ALIVE)
    if 2 * rows > slots or 3 * living < rows:
        row = 0
        for block in range((rows + 63) >> 6):
            members = w.get(alive, block)
            w.put(alive, block, 0)
            while members:
                old = 64 * block + w.lowest(members)
                members &= members - 1
                for word in range(words):
                    w.short()
                    w.put(keys, word * capacity + row, w.get(keys, word * capacity + old))
                w.copy(numbers, row * limbs, numbers, old * limbs, limbs)
                w.put(alive, row >> 6, w.get(alive, row >> 6) | 1 << (row & 63))
                row += 1
        first, rows, slots = 0, row, 16
        while slots < 3 * rows:
            slots *= 2
        for slot in range(slots):
            index[slot] = 0
        w.put(registers, _ROWS, rows)
        w.put(registers, _SLOTS, slots)
    for row in range(first, rows + 2 * _AHEAD):  # the outbox is free, and holds a ring of hashes
        if row < rows:
            code = 0
            for word in range(words):
                w.short()
                code = w.stir(code, w.get(keys, word * capacity + row))
            w.put(outbox, row & 63, code)
            w.prefetch(index, code & slots - 1)
        if row - 2 * _AHEAD >= first:
            slot = code = w.get(outbox, row - 2 * _AHEAD & 63)
            while w.get(index, slot & slots - 1):
                slot += 1
            w.put(index, slot & slots - 1, code & -slots | row - 2 * _AHEAD + 1)
