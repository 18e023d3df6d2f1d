"""The search of `extensions.by_components`, compiled."""

from typing import NamedTuple

import numpy as np

from homcheck.solvers.split.machine import memo as m
from homcheck.solvers.split.machine import words as w
from homcheck.solvers.split.machine.compiling import kernel, prepare, subroutine
from homcheck.solvers.split.machine.memo import Memo, Walker
from homcheck.solvers.split.machine.words import Width, Words
from homcheck.solvers.split.memory import Hold
from homcheck.solvers.split.symmetry.automorphisms import byte_images

# A frame is these words, then two masks (the component, and the points still to be shuffled in after one
# was removed), then two numbers (the sum over the points removed so far, and the current product).
# _CURSOR counts the points that were tried for removal, and _PLACED those in the components shuffled so far.
# The first frame has no component, and only shuffles the whole poset.
_CURSOR, _PLACED, _HEAD = range(3)
_BYTE_IMAGES = 8 * 256  # words of `Order.moves` for each element
_SECONDS_PER_STEP = 1e-8
_STEPS_PER_COMPONENT = 8


class Order(NamedTuple):
    size: int
    limbs: int
    """Enough for the linear extensions of any subset, and so for every partial sum and product."""
    points: Words
    """The mask of each point alone."""
    below: Words
    """For each point, those below it, with itself."""
    near: Words
    """For each point, those that are comparable with it."""
    binomials: Words
    """The number C(n, k) is at (n * (n + 1) / 2 + k) * (size // 64 + 2). It is below 2^size, so it fits."""
    moves: Words
    """Nothing, or for at most 64 points the `byte_images` of a group of automorphisms."""


class Removal:
    """The walkers of one search, and their memo."""

    @staticmethod
    def prepare(size: int) -> None:
        prepare(_search, (0,) * w.words_for(size), Order(0, 0, *[w.NONE] * 5), *m.examples())

    def __init__(self, below: list[int], above: list[int], bits: int, group: list[bytes], hold: Hold) -> None:
        """No count reaches 2^bits. `group` is empty for more than 64 points."""
        size = len(below)
        self.words = words = w.words_for(size)
        binomials, row = [], [1]
        for _ in range(size + 1):
            binomials += [number << 64 | (number.bit_length() + 63) // 64 for number in row]
            row = list(map(int.__add__, [0, *row], [*row, 0]))
        masks = [1 << point for point in range(size)], below, list(map(int.__or__, below, above))
        tables = [w.pack(table, words) for table in masks]
        moves = byte_images(group).view(np.int64).ravel() if len(group) > 1 else w.NONE
        tables += w.pack(binomials, size // 64 + 2), moves
        self.order = Order(size, (bits + 63) // 64, *tables)
        self.team = m.Team(words, self.order.limbs, hold)
        self.walkers: list[Walker] = []

    @property
    def seconds(self) -> float:
        return self.team.steps * _SECONDS_PER_STEP

    def advance(self, threads: int) -> int | None:
        """Search a little further. Returns the count once it is known."""
        size, words = self.order.size, self.words
        total = _HEAD + 2 * words
        product = total + self.order.limbs + m.SPARE
        while len(self.walkers) < threads:
            walker = Walker.new((size + 3) * (2 * product - total), len(self.walkers))
            walker.stack[_HEAD + words : total] = w.pack([(1 << size) - 1], words)
            walker.stack[product : product + 2] = 1
            self.walkers.append(walker)
        finished = self.team.advance(
            lambda memo, walker: _search((0,) * words, self.order, memo, walker), self.walkers[:threads]
        )
        return self.walkers[finished.index(True)].number(total) if any(finished) else None


@subroutine
def _least_image(moves: Words, members: int) -> int:
    """The same member of its orbit for each set of one orbit."""
    order, least = len(moves) // _BYTE_IMAGES, members
    for element in range(order):
        image = 0
        for byte in range(8):
            image |= w.get(moves, (256 * byte + (members >> 8 * byte & 255)) * order + element)
        least = min(least, image)
    return least


@kernel
def _search(width: Width, order: Order, memo: Memo, walker: Walker) -> bool:
    """Run until the count is in the first frame (True), or until a pause (False)."""
    size, limbs, points, below, near, binomials, moves = order
    index, heap, halt = memo
    stack, registers = walker
    words = len(width)
    whole, pending, total = _HEAD, _HEAD + words, _HEAD + 2 * words
    product = total + limbs + m.SPARE
    length = product + limbs + m.SPARE
    frame, used, turn = registers[m.FRAME], registers[m.USED], registers[m.TURN]
    limit, pause = registers[m.LIMIT] - words - 1 - limbs, registers[m.PAUSE]
    steps = entries = largest = 0
    finished = False
    while steps < pause and used <= limit and not w.observe(halt, 0):
        rest = w.load(stack, frame + pending, width)
        if not w.empty(rest):  # shuffle the next component in
            w.prefetch(index, w.scatter(rest) & len(index) - 1)
            component = m.first_component(stack, frame + pending, near, width)
            w.store(stack, frame + pending, rest ^ component)
            count = w.size(component)
            placed = w.get(stack, frame + _PLACED) + count
            w.put(stack, frame + _PLACED, placed)
            if placed > count:
                shuffles = (placed * (placed + 1) // 2 + count) * (size // 64 + 2)
                m.multiply(stack, frame + product, binomials, shuffles)
            if count < 3:  # it is a chain
                continue
            steps += _STEPS_PER_COMPONENT + len(moves) // (8 * _BYTE_IMAGES)
            if len(moves):  # no frame reaches the end of the stack, so it serves to get at the first word
                w.store(stack, len(stack) - words, component)
                w.put(stack, len(stack) - words, _least_image(moves, w.get(stack, len(stack) - words)))
                component = w.load(stack, len(stack) - words, width)
            found = m.recall(index, heap, component, width)
            if not found:
                frame += length
                w.store(stack, frame + whole, component)
                w.store(stack, frame + pending, component ^ component)
                w.put(stack, frame + _CURSOR, 0)
                w.put(stack, frame + total, 0)
                w.put(stack, frame + product, 0)
                continue
        else:  # a branch is finished: remove the next minimal point, or else remember the component
            m.add(stack, frame + total, frame + product)
            if frame == 0:
                finished = True
                break
            component = w.load(stack, frame + whole, width)
            cursor, point = w.get(stack, frame + _CURSOR), rest
            while cursor < size:  # each walker goes through the points in an order of its own
                at = (cursor + turn // 2 * 23) % size if turn > 1 else cursor
                at = words * (size - 1 - at if turn & 1 else at)
                point = w.load(points, at, width)
                if w.empty((component & w.load(below, at, width)) ^ point):
                    break
                cursor += 1
            if cursor < size:
                w.put(stack, frame + _CURSOR, cursor + 1)
                w.store(stack, frame + pending, component ^ point)
                w.put(stack, frame + _PLACED, 0)
                w.put(stack, frame + product, 1)
                w.put(stack, frame + product + 1, 1)
                continue
            found = used + words
            used = m.remember(index, heap, used, component, words, stack, frame + total)
            steps, entries, largest = steps + size // 4, entries + 1, max(largest, w.size(component))
            frame -= length
        m.multiply(stack, frame + product, heap, found)
    w.publish(halt, 0, 1)
    registers[m.FRAME], registers[m.USED], registers[m.STEPS] = frame, used, steps
    registers[m.ENTRIES], registers[m.LARGEST] = entries, largest
    return finished
