"""The tables of `buckets`, compiled. An entry is a number of one or more 64-bit limbs."""

import math
from itertools import chain
from typing import NamedTuple

import numpy as np

from homcheck.solvers.split.machine import words as w
from homcheck.solvers.split.machine.compiling import kernel, prepare, subroutine
from homcheck.solvers.split.machine.words import Words
from homcheck.solvers.split.memory import Hold

_BLOCK = 256  # entries whose offsets are listed in advance
_SIZE, _LEFT_STRIDE, _RIGHT_STRIDE, _AXIS = range(4)  # the words of an axis, and their number


class Table(NamedTuple):
    data: Words
    stride: int
    """Limbs from one entry to the next."""
    bits: int
    """Every entry is below 2^bits."""

    def first(self) -> int:
        return w.unpack(self.data[: self.stride])


class Walk(NamedTuple):
    """The way through the entries of a product of two tables."""

    shape: Words
    """For each axis, its size and its strides in both tables."""
    listed: int
    """The offsets along this many axes are listed in advance, which makes `block` entries."""
    block: int
    terms: int
    """The products in one entry of the result."""
    scratch: Words
    """The offsets of each entry of a block in both tables, and then a counter for each axis."""


class Tables:
    """Makes tables, and accounts for the memory of those that are not yet used up."""

    @staticmethod
    def prepare() -> None:
        prepare(_contract, Table(w.NONE, 0, 0), Table(w.NONE, 0, 0), w.NONE, 0, Walk(w.NONE, 0, 0, 0, w.NONE))

    def __init__(self, hold: Hold) -> None:
        self.hold = hold
        self.live: dict[int, int] = {}
        self.held = 0

    def table(self, entries: list[int]) -> Table:
        """All entries are 0 or 1."""
        return Table(np.array(entries, np.int64), 1, 1)

    def contract(self, a: Table, b: Table, axes: list[tuple[int, int, int]], summed: int) -> Table:
        sizes = [axis[0] for axis in axes]
        terms, length = math.prod(sizes[:summed]), math.prod(sizes[summed:])
        # An entry is below terms * 2^a.bits * 2^b.bits, and terms <= 2^(terms - 1).bit_length().
        limbs = (a.bits + b.bits + (terms - 1).bit_length() + 63) // 64
        listed = summed
        block = terms
        while listed < len(axes) and (block == terms or block * sizes[listed] <= _BLOCK):
            block *= sizes[listed]
            listed += 1
        while listed > 1 and block > 64 * _BLOCK:  # a long sum is taken in several blocks
            listed -= 1
            block //= sizes[listed]
        self.held += 8 * length * limbs
        self.hold(self.held)
        data = np.zeros(length * limbs, np.int64)
        scratch = np.zeros(2 * block + len(axes), np.int64)
        shape = np.fromiter(chain.from_iterable(axes), np.int64, _AXIS * len(axes))
        bits = _contract(a, b, data, limbs, Walk(shape, listed, block, terms, scratch))
        self.held -= self.live.pop(id(a.data), 0) + self.live.pop(id(b.data), 0)
        self.live[id(data)] = data.nbytes
        return Table(data, limbs, bits)


@subroutine
def _add_product(
    total: Words, at: int, limbs: int, a: Words, i: int, m: int, b: Words, j: int, n: int
) -> None:
    """total[at : at + limbs] += a[i : i + m] * b[j : j + n]. The caller knows that the sum fits."""
    for p in range(min(m, limbs)):
        carry = 0
        for q in range(limbs - p):
            if q >= n and carry == 0:
                break
            factor = b[j + q] if q < n else 0
            total[at + p + q], carry = w.multiply_add(a[i + p], factor, total[at + p + q], carry)


@kernel
def _contract(left: Table, right: Table, out: Words, limbs: int, walk: Walk) -> int:
    """Add each run of `terms` products to one entry of `out`, and return a bound on the entries' bits."""
    a, a_stride, a_limbs = left.data, left.stride, (left.bits + 63) >> 6
    b, b_stride, b_limbs = right.data, right.stride, (right.bits + 63) >> 6
    shape, listed, block, terms, scratch = walk
    filled = 1
    for axis in range(0, _AXIS * listed, _AXIS):
        for place in range(filled, filled * shape[axis + _SIZE]):
            earlier = place - filled
            scratch[2 * place] = scratch[2 * earlier] + shape[axis + _LEFT_STRIDE] * a_stride
            scratch[2 * place + 1] = scratch[2 * earlier + 1] + shape[axis + _RIGHT_STRIDE] * b_stride
        filled *= shape[axis + _SIZE]
    # The block starts at a[i] and b[j], and the entry at out[at] has `taken` of its terms.
    run = min(terms, block)
    i = j = at = taken = 0
    while at < len(out):
        for start in range(0, block, run):
            if limbs == 1:
                low = out[at]
                for place in range(start, start + run):
                    x = w.get(a, i + w.get(scratch, 2 * place))
                    y = w.get(b, j + w.get(scratch, 2 * place + 1))
                    low += x * y
                out[at] = low
            elif limbs == 2 and a_limbs == 1 and b_limbs == 1:
                low, high = out[at], out[at + 1]
                for place in range(start, start + run):
                    x = w.get(a, i + w.get(scratch, 2 * place))
                    y = w.get(b, j + w.get(scratch, 2 * place + 1))
                    low, carry = w.multiply_add(x, y, low, 0)
                    high += carry
                out[at], out[at + 1] = low, high
            else:
                for place in range(start, start + run):
                    x, y = i + scratch[2 * place], j + scratch[2 * place + 1]
                    _add_product(out, at, limbs, a, x, a_limbs, b, y, b_limbs)
            taken += run
            if taken == terms:
                at, taken = at + limbs, 0
        # The next block: the axes that are not listed turn like an odometer.
        for number in range(listed, len(shape) // _AXIS):
            axis, counter = _AXIS * number, 2 * block + number
            scratch[counter] += 1
            move = 1
            if scratch[counter] == shape[axis + _SIZE]:
                scratch[counter], move = 0, 1 - shape[axis + _SIZE]
            i += move * shape[axis + _LEFT_STRIDE] * a_stride
            j += move * shape[axis + _RIGHT_STRIDE] * b_stride
            if move == 1:
                break
    return _most_bits(out, limbs)


@subroutine
def _most_bits(entries: Words, limbs: int) -> int:
    """The bits of the largest entry, and 1 at least."""
    for limb in range(limbs - 1, -1, -1):
        union = 0
        for at in range(limb, len(entries), limbs):
            union |= w.get(entries, at)
        for bit in range(63, -1, -1):
            if union >> bit & 1:
                return 64 * limb + bit + 1
    return 1
