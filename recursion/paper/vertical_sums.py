"""Generalised vertical sums: Definition 1, Theorem 1, the coefficients a_T, and what needs no σ."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from homcheck.model import Budget, InputError, Label, Poset, Problem
from homcheck.model.foreign import as_poset
from homcheck.model.masks import interval, mask_of
from homcheck.recursion import engine
from homcheck.recursion.paper.subsets import (
    Points,
    below,
    checked_down_set,
    checked_up_set,
    down_sets,
    spelled,
    sub_poset,
)

_USUAL = Budget()


class VerticalSum:
    """A poset R, `poset`, cut into an up-set Y, `upper`, and the rest X, `lower`.

    >>> from homcheck import Poset
    >>> square = VerticalSum(Poset.parse("C2 x C2"), upper=[(1, 2), (2, 2)])
    >>> [(sorted(t), a) for t, a in square.coefficients().items()]
    [([], 6), ([(1, 2)], 8), ([(1, 2), (2, 2)], 6)]
    """

    def __init__(self, poset: Poset, upper: Iterable[Label]) -> None:
        poset = as_poset("the poset", poset)
        if len(set(poset.labels)) < poset.size:
            raise InputError("two points have the same label", "Give each point a label of its own.")
        self.poset = poset
        self.upper = checked_up_set(poset, upper, "an up-set of the poset")
        self.lower = frozenset(poset.labels) - self.upper

    @classmethod
    def from_parts(cls, lower: Poset, upper: Poset, relations: Iterable[tuple[Label, Label]]) -> Self:
        """Definition 1: the least order that holds P, Q and the pairs (point of P, point of Q).

        >>> from homcheck import Poset
        >>> glued = VerticalSum.from_parts(Poset.parse("C2"), Poset.parse("V"), [(1, "left")])
        >>> sum(glued.coefficients().values())
        70
        """
        lower, upper = as_poset("the lower part", lower), as_poset("the upper part", upper)
        labels, pairs = (*lower.labels, *upper.labels), list(relations)
        lows = {label: x for x, label in enumerate(lower.labels)}
        highs = {label: y for y, label in enumerate(upper.labels, lower.size)}
        if shared := frozenset(lows.keys() & highs.keys()):
            raise InputError(f"both parts have {spelled(shared)}", "Give their points different labels.")
        for x, y in pairs:
            if x not in lows or y not in highs:
                raise InputError(
                    f"the pair {(x, y)} does not lead from the lower part to the upper part",
                    "Write each pair as (lower point, upper point).",
                )
        inner = [*lower.covers, *((a + lower.size, b + lower.size) for a, b in upper.covers)]
        return cls(Poset.generated(labels, [*inner, *((lows[x], highs[y]) for x, y in pairs)]), highs)

    def __repr__(self) -> str:
        return f"<VerticalSum of {len(self.lower)} lower and {len(self.upper)} upper points>"

    @cached_property
    def lower_part(self) -> Poset:
        """P."""
        return sub_poset(self.poset, self.lower)

    @cached_property
    def upper_part(self) -> Poset:
        """Q."""
        return sub_poset(self.poset, self.upper)

    def down_sets(self, t: Iterable[Label]) -> list[Points]:
        """J_T(R), the down-sets of R that meet Q in T. By Theorem 1 they are ↓T with a down-set of P ∖ ↓T."""
        least = below(self.poset, self._in_upper_part(t))
        return [least | rest for rest in down_sets(sub_poset(self.poset, self.lower - least))]

    def without(self, n: Iterable[Label]) -> Self:
        """R ∖ ↓N with the upper part Q ∖ N, for a down-set N of Q."""
        rest = (self.lower | self.upper) - below(self.poset, self._in_upper_part(n))
        return type(self)(sub_poset(self.poset, rest), self.upper & rest)

    def beta(self, n: Iterable[Label]) -> dict[Points, Points]:
        """β_N of Lemma 1, the isomorphism from the down-sets of R that contain N to those of R ∖ ↓N."""
        n = self._in_upper_part(n)
        least = below(self.poset, n)
        return {least | image: image for image in down_sets(self.without(n).poset)}

    def restricted(self, upper: Iterable[Label]) -> Self:
        """R' of Lemma 2, which keeps only a down-set of Q. Its coefficients are among those of R."""
        upper = self._in_upper_part(upper)
        return type(self)(sub_poset(self.poset, self.lower | upper), upper)

    def problem(self, t: Iterable[Label]) -> Problem:
        """a_T(R) as a count for any engine: the maps with xi <= 2 on T and xi = 3 on the rest of Q."""
        values = dict.fromkeys(self.upper, 1 << 3) | dict.fromkeys(self._in_upper_part(t), interval(1, 2))
        return Problem(self.poset, 3, tuple(values.get(x, interval(1, 3)) for x in self.poset.labels))

    def coefficients(self, budget: Budget = _USUAL) -> dict[Points, int]:
        """a_T(R) for each down-set T of Q, by Theorem 2. They add up to h(R).

        Raises `Unsupported` or `MemoryError` if they would exceed the budget, by default a minute and 4 GB.
        """
        sets, number = down_sets(self.upper_part), {label: x for x, label in enumerate(self.poset.labels)}
        table = engine.coefficients(self.poset, mask_of(map(number.__getitem__, self.upper)), budget)
        return {t: table[mask_of(map(number.__getitem__, t))] for t in sets}

    def surjections(self) -> int:
        """The maps onto C3: h(R) - 3 a_Q(R) + 3. It needs X ⊆ ↓Y, which makes a_Q(R) the size of D(R).

        >>> from homcheck import Poset
        >>> VerticalSum(Poset.parse("C3^2"), upper=[(1, 3), (2, 3), (3, 3)]).surjections()
        118
        """
        if not self.upper or self.lower - below(self.poset, self.upper):
            raise InputError(
                "the formula needs a non-empty upper part with every other point below it",
                "Put all maximal points into the upper part.",
            )
        a = self.coefficients()
        return sum(a.values()) - 3 * a[self.upper] + 3

    def _in_upper_part(self, labels: Iterable[Label]) -> Points:
        return checked_down_set(self.upper_part, labels, "a down-set of the upper part")
