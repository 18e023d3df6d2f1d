"""What the compiled searches over connected components have in common: the memo, and long numbers.

Each thread is a walker with a stack of its own, so that it can pause. All walkers share one memo. They take
their branches in different orders, so each mostly finds there what the others have counted. An entry is
written before it is published, and an entry that two walkers publish in one slot is merely counted again.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from homcheck.solvers.split.machine import words as w
from homcheck.solvers.split.machine.compiling import kernel, prepare, subroutine
from homcheck.solvers.split.machine.threads import together
from homcheck.solvers.split.machine.words import Width, Words
from homcheck.solvers.split.memory import Hold

# The registers of a walker.
FRAME = 0  # where its current frame starts in its stack
USED, LIMIT = 1, 2  # its new entries go to the heap from USED up to LIMIT
STEPS, PAUSE = 3, 4  # the steps of its last run, and after how many a run ends
ENTRIES, LARGEST = 5, 6  # how many components its last run counted, and the size of the largest
TURN = 7  # its number in the team, which decides the order of its branches
QUERY = 8  # where its next query starts, if it has a list of them
_APART = 16  # words of a small array that threads write to, so that it has a cache line to itself

# A number is its length and then its limbs. A product of m and n limbs needs m + n - 1 at least, and
# `multiply` writes m + n. `add` and `scale` write one limb past the end. So this many words beyond the limbs
# of the largest number hold its length and all that is written.
SPARE = 3
FIRST_STRIDE, _LONGEST_STRIDE = 50_000, 4_000_000  # steps between two pauses
MOST_WORDS = (1 << 32) - 1  # of the heap: an entry starts below this, so its offset plus 1 fits 32 bits


class Memo(NamedTuple):
    slots: Words
    """The index. A slot holds a hash in its upper half, and an entry's offset plus 1 in its lower."""
    heap: Words
    """Entries: the whole mask of a component, and then its number."""
    halt: Words
    """Set when a walker stops, so that the others do not keep it waiting."""


class Walker(NamedTuple):
    stack: Words
    registers: Words

    @classmethod
    def new(cls, stack: int, turn: int) -> "Walker":
        walker = cls(np.zeros(stack, np.int64), np.zeros(_APART, np.int64))
        walker.registers[TURN] = turn
        return walker

    def number(self, at: int) -> int:
        return w.unpack(self.stack[at + 1 : at + 1 + self.stack[at]])


def examples() -> tuple[Memo, Walker]:
    """Arguments for `prepare`. The memo's own kernel is made ready too."""
    prepare(_rehash, w.NONE, w.NONE)
    return Memo(w.NONE, w.NONE, w.NONE), Walker(w.NONE, w.NONE)


class Team:
    """Keeps the memo large enough for its walkers. Masks have `words` words, and numbers up to `limbs`."""

    def __init__(self, words: int, limbs: int, hold: Hold) -> None:
        self.words, self.limbs, self.hold = words, limbs, hold
        self.memo = Memo(np.zeros(1 << 12, np.int64), np.empty(1 << 15, np.int64), np.zeros(_APART, np.int64))
        self.end = self.steps = self.entries = 0
        self.largest = 0
        """The size of the largest component counted so far."""

    def advance(self, search: Callable[[Memo, Walker], bool], walkers: list[Walker]) -> list[bool]:
        """Let each walker go a little further. Returns which of them have finished."""
        stride = min(FIRST_STRIDE + self.steps // 4, _LONGEST_STRIDE)
        longest, shortest = self.words + 1 + self.limbs, self.words + 2  # entries
        kept, coming = self.end, 0
        for _, registers in walkers:
            if registers[USED] + longest > registers[LIMIT]:  # it gets a new stretch of the heap
                registers[USED] = self.end
                registers[LIMIT] = self.end = self.end + longest + stride // 32 * shortest
            coming += int(registers[LIMIT] - registers[USED]) // shortest
            registers[STEPS], registers[ENTRIES], registers[PAUSE] = 0, 0, stride
        self._reserve(kept, self.entries + coming, len(walkers))
        self.memo.halt[0] = 0
        finished = together(lambda walker: search(self.memo, walker), walkers)
        for _, registers in walkers:
            self.steps += int(registers[STEPS])
            self.entries += int(registers[ENTRIES])
            self.largest = max(self.largest, int(registers[LARGEST]))
        return finished

    def _reserve(self, kept: int, entries: int, threads: int) -> None:
        """Room for so many entries with the index at most half full. The first `kept` words are in use."""
        index, heap, halt = self.memo
        if self.end > MOST_WORDS:
            raise MemoryError("too many components to remember")
        if 2 * entries > len(index):
            slots = (4 if entries < 1 << 20 else 2) << entries.bit_length()
            self.hold(8 * (self.end + len(index) + slots))
            index = np.zeros(slots, np.int64)
            together(lambda part: _rehash(part, index), np.array_split(self.memo.slots, threads))
            self.memo = Memo(index, heap, halt)
        if self.end > len(heap):  # pages become resident only when they are written
            self.hold(8 * (2 * kept + len(index)))
            heap = np.empty(max(8 * len(heap), self.end), np.int64)
            old = self.memo.heap
            spans = [slice(kept * k // threads, kept * (k + 1) // threads) for k in range(threads)]
            together(lambda span: np.copyto(heap[span], old[span]), spans)
            self.memo = Memo(index, heap, halt)
        self.hold(8 * (self.end + len(index)))


@kernel
def _rehash(index: Words, larger: Words) -> None:
    """Threads may share the work. An entry that another overwrites is forgotten, which only costs time."""
    last = len(larger) - 1
    for entry in index:
        if entry:
            slot = entry >> 32 & last
            while w.observe(larger, slot):
                slot = slot + 1 & last
            w.publish(larger, slot, entry)


@subroutine
def recall(index: Words, heap: Words, component: int, width: Width) -> int:
    """Where in the heap the number of a component is, or 0."""
    code = w.scatter(component)
    slot = code
    while True:
        entry = w.observe(index, slot & len(index) - 1)
        if not entry:
            return 0
        offset = (entry & 0xFFFFFFFF) - 1
        if entry >> 32 == code and w.empty(w.load(heap, offset, width) ^ component):
            found: int = offset + len(width)
            return found
        slot += 1


@subroutine
def remember(index: Words, heap: Words, used: int, component: int, words: int, stack: Words, at: int) -> int:
    """Enter a component with the number at stack[at]. Returns the end of the entry."""
    w.store(heap, used, component)
    length: int = w.get(stack, at) + 1
    for limb in range(length):
        w.short()
        w.put(heap, used + words + limb, w.get(stack, at + limb))
    code = w.scatter(component)
    slot = code
    while w.observe(index, slot & len(index) - 1):
        slot += 1
    w.publish(index, slot & len(index) - 1, code << 32 | used + 1)
    return used + words + length


@subroutine
def first_component(stack: Words, at: int, near: Words, width: Width) -> int:
    """The component of the first member of the mask at stack[at], grown a wave of neighbours at a time."""
    words = len(width)
    scratch = len(stack) - words  # no frame reaches the end of the stack
    rest = w.load(stack, at, width)
    word = 0
    while not w.get(stack, at + word):
        word += 1
    component: int = rest & w.load(near, (64 * word + w.lowest(w.get(stack, at + word))) * words, width)
    wave = component
    while not w.empty(wave) and not w.empty(component ^ rest):
        w.store(stack, scratch, wave)
        grown = component
        for word in range(words):
            members = w.get(stack, scratch + word)
            while members:
                grown = grown | w.load(near, (64 * word + w.lowest(members)) * words, width)
                members &= members - 1
        wave = (grown & rest) ^ component
        component = component | wave
    return component


@subroutine
def scale(stack: Words, at: int, factor: int) -> None:
    """Multiply the number at stack[at] by one limb."""
    carry = 0
    length = w.get(stack, at)
    for limb in range(at + 1, at + 1 + length):
        w.short()
        low, carry = w.multiply_add(w.get(stack, limb), factor, carry, 0)
        w.put(stack, limb, low)
    w.put(stack, at + 1 + length, carry)
    w.put(stack, at, length + (carry != 0))


@subroutine
def multiply(stack: Words, at: int, heap: Words, other: int) -> None:
    """Multiply the number at stack[at] by the one at heap[other], in place, from its highest limb down."""
    m, n = w.get(stack, at), w.get(heap, other)
    if n == 1:
        scale(stack, at, w.get(heap, other + 1))
        return
    for limb in range(m, m + n):
        w.short()
        w.put(stack, at + 1 + limb, 0)
    for p in range(at + m, at, -1):
        factor = w.get(stack, p)
        w.put(stack, p, 0)
        q = carry = 0
        while q < n or carry:
            limb = w.get(heap, other + 1 + q) if q < n else 0
            low, carry = w.multiply_add(factor, limb, w.get(stack, p + q), carry)
            w.put(stack, p + q, low)
            q += 1
    w.put(stack, at, m + n - (w.get(stack, at + m + n) == 0))


@subroutine
def add(stack: Words, at: int, other: int) -> None:
    """Add the number at stack[other] to the one at stack[at]."""
    m, n = w.get(stack, at), w.get(stack, other)
    carry, limb = 0, 1
    while limb <= m or limb <= n:
        w.short()
        a = w.get(stack, at + limb) if limb <= m else 0
        b = w.get(stack, other + limb) if limb <= n else 0
        low, carry = w.multiply_add(a, 1, b, carry)
        w.put(stack, at + limb, low)
        limb += 1
    w.put(stack, at + limb, carry)
    w.put(stack, at, limb - 1 + carry)
