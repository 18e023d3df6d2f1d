"""A problem as this family's methods see it: without formulas, and perhaps with weights."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from homcheck.model import Pair, Poset, Problem
from homcheck.model.masks import interval
from homcheck.solvers.lattice.posets.diagram import dual, ideals

Table = tuple[int, ...]
"""For each value of one point, the mask of the values that another may take. Entry 0 is 0."""


@dataclass(frozen=True)
class Instance:
    """The fields are those of `Problem`. A map counts 2^(digit * w), where w is the sum of its weights.

    The count is thus a generating function at 2^digit, and sums and products need no special care.
    """

    poset: Poset
    target: int
    domains: tuple[int, ...]
    pairs: tuple[Pair, ...] = ()
    surjective: bool = False
    order: Poset | None = None
    weights: tuple[tuple[int, ...], ...] = ()
    """For each point, the weight of each value, which is 0 or more; or nothing."""
    digit: int = 0

    @classmethod
    def of(cls, problem: Problem) -> Self:
        return cls(
            problem.poset, problem.target, problem.domains, problem.pairs, problem.surjective, problem.order
        )

    @classmethod
    def unconstrained(cls, poset: Poset, target: int) -> Self:
        return cls(poset, target, (interval(1, target),) * poset.size)

    @property
    def size(self) -> int:
        return self.poset.size

    @cached_property
    def unrestricted(self) -> bool:
        """Whether every point may take every value, whatever the others take, but for the order."""
        return not self.pairs and set(self.domains) <= {interval(1, self.target)}

    @property
    def free(self) -> bool:
        """Whether the count is a value of the order polynomial, or with `surjective` a difference of it."""
        return self.unrestricted and self.order is None and not self.weights

    @property
    def is_extensions(self) -> bool:
        """Whether the maps are linear extensions, under conditions on single points at most."""
        is_simple = self.order is None and not (self.weights or self.pairs)
        return self.surjective and self.target == self.size and is_simple

    @cached_property
    def degree(self) -> int:
        """No map has a larger sum of weights."""
        return sum(map(max, self.weights))

    @cached_property
    def upward(self) -> Table:
        """The table of a cover, from its lower point."""
        if self.order is None:
            return (0, *(interval(a, self.target) for a in range(1, self.target + 1)))
        return (0, *(mask << 1 for mask in ideals(dual(self.order))))

    @cached_property
    def downward(self) -> Table:
        if self.order is None:
            return (0, *(interval(1, a) for a in range(1, self.target + 1)))
        return (0, *(mask << 1 for mask in ideals(self.order)))
