"""The table of `theorem.py` in NumPy, for the layers that have many down-sets.

Write a[F, D] for a_{D∖F}(R ∖ ↓F), and s_x for the step from F to F ∪ {x}. With the second sum moved to the
left, Theorem 2 says that (1 - s_x)(1 - s_y)… a is the first sum, where x, y, … are the minimal points outside
F. So the theorem can be solved for one point after another, a[F] += a[F ∪ {x}], which takes one addition for
each cover of D(Y) in place of one for each subset N. That is a zeta transform, and so is the first sum.

A number is a list of limbs in base 2^32, the lowest first. A limb is added up over at most 2^21 down-sets,
so with its carry it stays below 2^54, and two limbs multiply to less than 2^64.
"""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, reduce
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from homcheck.recursion import tuning
from homcheck.recursion.theorem import Layer, Sigma

Array: TypeAlias = NDArray[Any]
_Limbs: TypeAlias = list[Array]
_Steps: TypeAlias = list[tuple[Array, Array]]


def words(masks: Sequence[int], points: int) -> Array:
    """Masks as the columns of an array of 64-bit words."""
    width = max(1, (points + 63) // 64)
    data = b"".join([mask.to_bytes(8 * width, "little") for mask in masks])
    return np.frombuffer(data, "<u8").reshape(len(masks), width).T.copy()


class _Strip(NamedTuple):
    """Some columns of a table, the rows in which they can be other than zero, and the covers among those."""

    columns: slice
    rows: Array
    steps: _Steps


class _Table:
    """Numbers by row and column, held as strips without their rows of zeros."""

    def __init__(self, columns: int) -> None:
        self._columns = columns
        self._blocks: list[tuple[_Strip, _Limbs]] = []

    def add(self, strip: _Strip, block: _Limbs) -> None:
        """Keep the limbs of a strip, each in the narrowest type that holds it."""
        self._blocks.append((strip, [limb.astype(np.min_scalar_type(limb.max())) for limb in block]))

    def turned(self, rows: Array, columns: Array) -> _Limbs:
        """The entries in these rows and columns, with each row as a column."""
        length = max(len(block) for _, block in self._blocks)
        limbs = [np.zeros((self._columns, len(rows)), np.uint32) for _ in range(length)]
        for strip, block in self._blocks:
            places = strip.rows.searchsorted(rows)
            present = strip.rows.take(places, mode="clip") == rows
            if present.any():
                for limb, part in zip(limbs, block, strict=False):
                    entries = part.take(places, 0, mode="clip")
                    entries[~present] = 0
                    limb[strip.columns] = entries.T
        return [limb.take(columns, 0) for limb in limbs]


_LowerPart: TypeAlias = Sequence[tuple[Array, Array, _Table]]
"""For each component of P: σ on the removed down-sets, σ on the kept ones, and the first sums."""


class _Shape:
    """What all tables of one layer have in common."""

    def __init__(self, layer: Layer) -> None:
        self._layer, points = layer, len(layer.below)
        self._removed, self._kept = words(layer.removed, points), words(layer.kept, points)
        self._not_2 = words([(1 << points) - 1 & ~layer.may_be_2], points)
        self._removed_steps = self._steps(layer.removed)
        self.shape = len(layer.removed), len(layer.kept)

    def _steps(self, down_sets: list[int]) -> _Steps:
        """For each point, the last one first: the places (smaller, larger) of the covers that add it."""
        place = {down_set: d for d, down_set in enumerate(down_sets)}
        steps = []
        for x, cone in reversed(list(enumerate(self._layer.below))):
            under = cone ^ 1 << x
            grown = [(d, smaller | cone) for d, smaller in enumerate(down_sets) if smaller & cone == under]
            if covers := [(d, place[larger]) for d, larger in grown if larger in place]:
                lower, upper = np.array(covers).T
                steps.append((lower.copy(), upper.copy()))
        return steps

    @cached_property
    def by_kept(self) -> list[tuple[_Strip, Array]]:
        """Strips of the D, each with the cells where a map may be 1 on F, 2 on D ∖ F and 3 on the rest."""
        strips = []
        for columns in _slices(*self.shape):
            kept = self._kept[:, columns]
            outside = self._removed & ~np.bitwise_or.reduce(kept, 1, keepdims=True)
            strip = _strip(columns, outside, self._removed_steps)
            possible = np.ones((len(strip.rows), kept.shape[1]), bool)
            for f, d, not_2 in zip(self._removed[:, strip.rows, None], kept, self._not_2, strict=True):
                possible &= d & (f | not_2) == f  # D holds F, and no other point that may not be 2
            strips.append((strip, possible))
        return strips

    @cached_property
    def by_removed(self) -> list[_Strip]:
        """Strips of the F, for the turned table. Their rows are the D that hold what all those F share."""
        layer, strips = self._layer, []
        steps = self._removed_steps if layer.kept is layer.removed else self._steps(layer.kept)
        for columns in _slices(*self.shape[::-1]):
            common = np.bitwise_and.reduce(self._removed[:, columns], 1, keepdims=True)
            strips.append(_strip(columns, common & ~self._kept, steps))
        return strips

    def first_sums(self, lower_part: _LowerPart) -> Iterator[tuple[_Strip, _Limbs]]:
        """For each strip of the D: in row F, the product of the first sums of the components of P."""
        for strip, possible in self.by_kept:
            factors = [
                sums.turned(kept[strip.columns], removed[strip.rows]) for removed, kept, sums in lower_part
            ]
            first = reduce(_product, factors) if factors else [np.ones(possible.shape, np.uint32)]
            yield strip, [limb * possible for limb in first]

    def superset_sums(self, lower_part: _LowerPart) -> _Table:
        """The first sums of the next layer up: in row D and column F, the sum of the a[F, U] with U ⊇ D."""
        a, sums, every = _Table(self.shape[1]), _Table(self.shape[0]), np.arange(self.shape[0])
        for strip, first in self.first_sums(lower_part):
            a.add(strip, _summed(first, strip.steps))
        for strip in self.by_removed:
            sums.add(strip, _summed(a.turned(every[strip.columns], strip.rows), strip.steps))
        return sums


def top_coefficients(layers: Sequence[Layer], links: Sequence[tuple[int, Sigma]]) -> list[int]:
    """a[∅, D] for each kept D of the first layer. `links` has the parent and σ of each other layer."""
    shape = cache(_Shape)
    lower_parts: list[list[tuple[Array, Array, _Table]]] = [[] for _ in layers]
    for layer, (parent, sigma) in zip(layers[:0:-1], links[::-1], strict=True):
        sums = shape(layer).superset_sums(lower_parts.pop())
        lower_parts[parent].append((np.array(sigma.removed), np.array(sigma.kept), sums))
        del sums
    coefficients: list[int] = []
    for _, first in shape(layers[0]).first_sums(lower_parts[0]):
        # Every F is reached from the empty set, so all steps together add up the column.
        totals = [limb.sum(0, np.uint64).astype(object) << 32 * place for place, limb in enumerate(first)]
        coefficients += reduce(np.add, totals).tolist()
    return coefficients


def _slices(rows: int, columns: int) -> list[slice]:
    """The columns of each strip. Narrow strips have more rows of zeros, which a tall table can leave out."""
    fitting, widest = tuning.STRIP_CELLS // rows, tuning.WIDEST_STRIP
    width = max(tuning.NARROWEST_STRIP, min(widest, fitting)) if rows > widest else fitting + 1
    return [slice(start, start + width) for start in range(0, columns, width)]


def _strip(columns: slice, excess: Array, steps: _Steps) -> _Strip:
    """The rows are those whose words in `excess` are all zero."""
    rows = np.count_nonzero(excess, 0) == 0
    place = rows.cumsum(dtype=np.int32) - 1
    inner = []
    for smaller, larger in steps:
        if (both := rows[smaller] & rows[larger]).any():
            inner.append((place[smaller[both]], place[larger[both]]))
    return _Strip(columns, rows.nonzero()[0], inner)


def _summed(block: _Limbs, steps: _Steps) -> _Limbs:
    """Each row becomes the sum of the rows of its supersets."""
    # No sum exceeds the largest entry times the number of rows. Where that fits, half a word is enough.
    narrow = len(block) == 1 and int(block[0].max(initial=0)) * len(block[0]) < 1 << 32
    limbs: _Limbs = [np.ascontiguousarray(limb, np.uint32 if narrow else np.uint64) for limb in block]
    for limb in limbs:
        for smaller, larger in steps:
            limb[smaller] += limb[larger]
    return limbs if narrow else _carried(limbs)


def _product(first: _Limbs, second: _Limbs) -> _Limbs:
    """Entry by entry. A limb gets fewer than 2^31 halves of products, each below 2^32, before the carry."""
    limbs = [np.zeros(first[0].shape, np.uint64) for _ in range(len(first) + len(second))]
    for i, a in enumerate(first):
        for j, b in enumerate(second):
            both = a.astype(np.uint64) * b
            limbs[i + j] += both & 0xFFFFFFFF
            limbs[i + j + 1] += both >> 32
    return _carried(limbs)


def _carried(wide: _Limbs) -> _Limbs:
    """From limbs below 2^63 to limbs below 2^32, without leading zeros."""
    limbs, carry = [], np.zeros_like(wide[0])
    for limb in wide:
        carry += limb
        limbs.append(carry.astype(np.uint32))
        carry >>= 32
    limbs.append(carry.astype(np.uint32))
    while len(limbs) > 1 and not limbs[-1].any():
        limbs.pop()
    return limbs
