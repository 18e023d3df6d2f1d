"""A counting problem: all that an engine is told."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

from homcheck.model.labels import Label
from homcheck.model.masks import bits, interval
from homcheck.model.poset import Poset
from homcheck.model.terms import Term, value_of


class Pair(NamedTuple):
    """A constraint on two different points: bit b of `rows[a]` allows xi(first) = a with xi(second) = b.

    `rows` has target + 1 entries, and entry 0 is 0. Pairs with the same table usually share one tuple.
    Several pairs may mention the same two points.
    """

    first: int
    second: int
    rows: tuple[int, ...]

    @property
    def points(self) -> tuple[int, int]:
        return self.first, self.second

    @property
    def allowed(self) -> list[tuple[int, int]]:
        return [(a, b) for a, row in enumerate(self.rows) for b in bits(row)]


@dataclass(frozen=True)
class Problem:
    """Count the maps xi from the points to 1..target with xi(lower) <= xi(upper) on every cover.

    Bit v of `domains[x]` allows xi(x) = v, and a domain may be empty. Every pair and every formula must
    hold. If `surjective`, every value must be taken.
    """

    poset: Poset
    target: int
    domains: tuple[int, ...]
    pairs: tuple[Pair, ...] = ()
    surjective: bool = False
    formulas: tuple[Term, ...] = ()
    order: Poset | None = None
    """What <= means if the target is no chain. The value v is its point v - 1, in no particular order."""
    names: tuple[Label, ...] = field(default=(), compare=False)
    """The labels of the values, unless those are 1..target. Engines get no labels."""
    captions: Sequence[str] = field(default=(), compare=False)
    """The target's, as in `Poset`."""

    @classmethod
    def unconstrained(cls, poset: Poset, target: int = 3) -> Self:
        return cls(poset, target, (interval(1, target),) * poset.size)

    @property
    def size(self) -> int:
        return self.poset.size

    @property
    def covers(self) -> tuple[tuple[int, int], ...]:
        return self.poset.covers

    @property
    def basic(self) -> bool:
        """Whether the target is a chain and there is no formula, as in version 1 of the JSON problem."""
        return self.order is None and not self.formulas

    @property
    def value_labels(self) -> Sequence[Label]:
        """The label of the value v is at the place v - 1."""
        return self.names or range(1, self.target + 1)

    @property
    def target_poset(self) -> Poset:
        """The target with its labels, whether or not it is a chain."""
        if self.order:
            return replace(self.order, labels=self.value_labels, captions=self.captions, drawn_downward="")
        return Poset(self.value_labels, tuple((v - 1, v) for v in range(1, self.target)), self.captions)

    def at_most(self, a: int, b: int) -> bool:
        """Whether a <= b in the target."""
        return a <= b if self.order is None else bool(self.order.above[a - 1] >> b - 1 & 1)

    def anonymous(self) -> Self:
        """Without labels, and so without a trace of how the posets were written."""
        order = self.order and Poset(range(self.target), self.order.covers)
        return replace(self, poset=Poset(range(self.size), self.covers), order=order, names=(), captions=())

    @cached_property
    def allowed(self) -> tuple[tuple[int, ...], ...]:
        """For each point, the values of its domain in increasing order."""
        values = {domain: tuple(bits(domain)) for domain in set(self.domains)}
        return tuple(values[domain] for domain in self.domains)

    def restricted(self, point: int, domain: int) -> Self:
        """The maps of this problem whose value at `point` is in the mask `domain`."""
        domains = list(self.domains)
        domains[point] &= domain
        return replace(self, domains=tuple(domains))

    def accepts(self, values: Sequence[int]) -> bool:
        """Whether the map x -> values[x] is one of those counted: the definition itself."""
        return (
            all(domain >> value & 1 for domain, value in zip(self.domains, values, strict=True))
            and all(self.at_most(values[lower], values[upper]) for lower, upper in self.covers)
            and all(rows[values[first]] >> values[second] & 1 for first, second, rows in self.pairs)
            and (not self.surjective or len(set(values)) == self.target)
            and all(value_of(formula, values) for formula in self.formulas)
        )
