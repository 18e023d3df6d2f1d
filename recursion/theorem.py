"""Theorem 2 of a Campo (2021): the coefficients of a poset from those of smaller ones.

Take R with lower part P and an upper part Y that is all of S+. For a down-set T of Y, a_T(R) counts the maps
to C3 that are at most 2 on T and 3 on the rest of Y. With M the minimal points of Y,

    a_T(R) = Σ a_U(P) over the down-sets U ⊇ σ(T) of S-   +   Σ ± a_{T∖N}(R ∖ ↓N) over ∅ ≠ N ⊆ M ∩ T,

where ± is + for N of odd size. The first sum leads to the next layer down, S-. The second stays in this
layer, and never leaves the posets R ∖ ↓F with F a down-set of Y. So a layer's work is one table: for each
*removed* down-set F and each *kept* down-set D ⊇ F, the coefficient a_{D∖F}(R ∖ ↓F).

Constraints on single points ride along. The first sum counts the maps that are 1 on F, 2 on D ∖ F and 3 on
the rest of Y, so it is left out where a point may not take that value.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from operator import itemgetter, mul
from typing import NamedTuple, TypeAlias

from homcheck.model import Unsupported
from homcheck.model.masks import bits, mask_of

Column: TypeAlias = list[int]  # for one kept down-set, a number for each removed one that is not later
_Terms: TypeAlias = Callable[[Column], tuple[int, ...]]

MOST_DOWN_SETS = 1 << 20
"""Of a layer, by estimate. Twice as many are refused when they are listed, and `arrays` relies on that."""


class Layer:
    """An upper part, with its points numbered along a linear extension and its subsets held as masks.

    `below[x]` is the mask of ↓x and `domains[x]` that of x's values. The points that may be 1 must form a
    down-set, and those that may be 3 an up-set. Both lists of down-sets are in increasing order as numbers.
    """

    def __init__(self, below: Sequence[int], domains: Sequence[int]) -> None:
        self.below = below
        self.may_be_1, self.may_be_2, self.may_be_3 = (
            mask_of(x for x, domain in enumerate(domains) if domain >> value & 1) for value in (1, 2, 3)
        )
        self.never_3 = (1 << len(below)) - 1 & ~self.may_be_3

    @cached_property
    def removed(self) -> list[int]:
        return self._down_sets(0, self.may_be_1)

    @cached_property
    def kept(self) -> list[int]:
        same = self.may_be_1 == self.may_be_3 and not self.never_3
        return self.removed if same else self._down_sets(self.never_3, self.may_be_3)

    def _down_sets(self, least: int, free: int) -> list[int]:
        if found := down_set_masks(self.below, least, free, 2 * MOST_DOWN_SETS):
            return found
        raise Unsupported("an upper part has far more down-sets than was estimated")

    def minimal(self, removed: int) -> list[int]:
        """The minimal points of the layer without `removed` that may be 1, each as a mask."""
        return [1 << x for x in bits(self.may_be_1 & ~removed) if self.below[x] & ~removed == 1 << x]

    @cached_property
    def _second_sums(self) -> list[tuple[_Terms, _Terms]]:
        """For each removed F, what picks the entries F ∪ N from a column: for odd N, and for even N."""
        place = {removed: i for i, removed in enumerate(self.removed)}
        sums: list[tuple[_Terms, _Terms]] = []
        for removed in self.removed:
            odd: list[int] = []
            even = [removed]
            for point in self.minimal(removed):
                odd, even = odd + [f | point for f in even], even + [f | point for f in odd]
            # A column ends in a zero; picking it twice makes the result a tuple however few the terms.
            plus, minus = (itemgetter(-1, -1, *map(place.__getitem__, side)) for side in (odd, even[1:]))
            sums.append((plus, minus))
        return sums

    def coefficients(self, lower_part: Sequence[tuple["Sigma", list[Column]]]) -> Iterator[Column]:
        """For each kept D, the column of a_{D∖F}(R ∖ ↓F).

        `lower_part` has σ and the `superset_sums` of each component of P: a direct sum multiplies them.
        """
        removed, second_sums = self.removed, self._second_sums
        for d, kept in enumerate(self.kept):
            # A subset is no larger as a number. `inside` has the places of the F ⊆ D, from the last down.
            length = bisect_right(removed, kept)
            inside = [f for f in range(length - 1, -1, -1) if removed[f] | kept == kept]
            not_2 = kept & ~self.may_be_2
            first = [0 if not_2 & ~removed[f] else 1 for f in inside] if not_2 else [1] * len(inside)
            for sigma, sums in lower_part:
                column, image = sums[sigma.kept[d]], sigma.removed
                first = list(map(mul, first, [column[image[f]] for f in inside]))
            # F ∪ N comes before F. Where N is not within T, its entry stays zero.
            a = [0] * (len(removed) + 1)
            for f, first_sum in zip(inside, first, strict=True):
                odd, even = second_sums[f]
                a[f] = first_sum + sum(odd(a)) - sum(even(a))
            del a[length:]
            yield a

    @cached_property
    def _supersets(self) -> list[list[int]]:
        """For each kept down-set, the places of all that contain it, beginning with its own."""
        kept = self.kept
        return [[u for u in range(d, len(kept)) if kept[u] & t == t] for d, t in enumerate(kept)]

    def superset_sums(self, table: Iterator[Column]) -> list[Column]:
        """For each kept down-set, the sum of the columns of all that contain it: the theorem's first sums."""
        columns = list(table)
        # Its own column is the shortest, and the further entries of the others are not asked for.
        terms = (zip(*map(columns.__getitem__, places), strict=False) for places in self._supersets)
        return [list(map(sum, rows)) for rows in terms]

    def sigma(self, lower: "Layer", reach: Sequence[int]) -> "Sigma":
        """σ(T) = B- ∩ ↓T, where the down-set `reach[x]` of `lower` is generated by what x covers there."""

        def places(sources: list[int], targets: list[int]) -> list[int]:
            # σ respects unions, so each image comes from that of the down-set without its last point.
            least = sources[0]
            image = {least: targets[0]}
            for x in bits(least):
                image[least] |= reach[x]
            for source in sources[1:]:
                last = (source ^ least).bit_length() - 1
                image[source] = image[source ^ 1 << last] | reach[last]
            return [bisect_right(targets, target) - 1 for target in image.values()]

        return Sigma(places(self.removed, lower.removed), places(self.kept, lower.kept))


class Sigma(NamedTuple):
    """σ from a layer to the next one down, as places in their lists of down-sets."""

    removed: list[int]
    kept: list[int]


def down_set_masks(below: Sequence[int], least: int, free: int, most: float) -> list[int]:
    """The down-sets from `least` to `least | free` in increasing order, or none if there are over `most`."""
    found = [least]
    for x in bits(free):
        point = 1 << x
        needed = below[x] ^ point
        found += [down_set | point for down_set in found if down_set & needed == needed]
        if len(found) > most:
            return []
    return found
