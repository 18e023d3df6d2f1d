"""Finite posets, held as Hasse diagrams."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self, TypeVar

from homcheck.model import limits
from homcheck.model.errors import InputError, quote
from homcheck.model.labels import Label, from_coordinates, label_text
from homcheck.model.masks import bits

_L = TypeVar("_L", bound=Label)
_BLOCK = 8192  # points whose up-sets are traced at once; bounds the memory of the transitive reduction


class CycleError(InputError):
    """Relations that are no order. `steps` holds the pairs (lower, upper) of one cycle."""

    steps: Sequence[tuple[int, int]] = ()


@dataclass(frozen=True, repr=False)
class Poset:
    """A poset on the points 0..size-1, numbered in no particular order.

    `covers` holds each pair (lower, upper) with nothing in between exactly once. The constructor trusts
    that; `generated` takes any relations.
    """

    labels: Sequence[Label]
    covers: tuple[tuple[int, int], ...]
    captions: Sequence[str] = field(default=(), compare=False)
    """If a file displays its points under other names than their labels: that name, or "", for each."""
    drawn_downward: str = field(default="", compare=False)
    """If a file with no stated direction suggests that its edges point downward: the sign of it."""
    factors: tuple["Poset", ...] = field(default=(), compare=False)
    """If it was built as a product: the factors. The last one varies fastest in the numbering."""
    origin: tuple[str, tuple["Poset", ...]] = field(default=("", ()), compare=False)
    """If an expression built it: that expression, with {} for each of these operands."""

    @classmethod
    def generated(cls, labels: Sequence[Label], relations: Iterable[tuple[int, int]]) -> Self:
        """The least order with lower <= upper for each pair of point numbers; a cycle is an error."""
        limits.POINTS.check(len(labels))
        pairs = {(lower, upper) for lower, upper in relations if lower != upper}
        limits.RELATIONS.check(len(pairs))
        graph = cls(tuple(labels), tuple(sorted(pairs)))
        if len(graph.linear_extension) < graph.size:
            raise _cycle_error(graph)
        implied = _implied(graph)
        return cls(graph.labels, tuple(p for p in graph.covers if p not in implied)) if implied else graph

    @classmethod
    def from_rule(cls, points: Iterable[_L], upper_covers: Callable[[_L], Iterable[_L]]) -> Self:
        """The poset with these labels, from a rule that is trusted to give exactly the covers."""
        number = {point: place for place, point in enumerate(points)}
        covers = ((place, number[upper]) for point, place in number.items() for upper in upper_covers(point))
        labels = (from_coordinates(point) if isinstance(point, tuple) else point for point in number)
        return cls(tuple(labels), tuple(sorted(covers)))

    def __repr__(self) -> str:
        return f"<Poset of {self.size} points and {len(self.covers)} covers>"

    @property
    def size(self) -> int:
        return len(self.labels)

    @cached_property
    def upper_covers(self) -> list[list[int]]:
        neighbours: list[list[int]] = [[] for _ in self.labels]
        for lower, upper in self.covers:
            neighbours[lower].append(upper)
        return neighbours

    @cached_property
    def lower_covers(self) -> list[list[int]]:
        neighbours: list[list[int]] = [[] for _ in self.labels]
        for lower, upper in self.covers:
            neighbours[upper].append(lower)
        return neighbours

    @cached_property
    def linear_extension(self) -> list[int]:
        """All points, each after those below it, level by level."""
        waiting = [len(lower) for lower in self.lower_covers]
        order = [point for point, count in enumerate(waiting) if not count]
        upper_covers = self.upper_covers
        for point in order:
            for upper in upper_covers[point]:
                waiting[upper] -= 1
                if not waiting[upper]:
                    order.append(upper)
        return order

    @cached_property
    def levels(self) -> list[int]:
        """For each point, the number of covers in a longest chain that ends in it."""
        levels = [0] * self.size
        for point in self.linear_extension:
            for upper in self.upper_covers[point]:
                levels[upper] = levels[point] + 1  # the last lower cover to be visited is a highest one
        return levels

    @cached_property
    def below(self) -> list[int]:
        """For each point x, the mask of ↓x, with x. Takes memory quadratic in the size."""
        return _closure(self.linear_extension, self.lower_covers)

    @cached_property
    def above(self) -> list[int]:
        """For each point x, the mask of ↑x, with x. Takes memory quadratic in the size."""
        return _closure(self.linear_extension[::-1], self.upper_covers)


def dual(poset: Poset) -> Poset:
    covers = tuple(sorted((upper, lower) for lower, upper in poset.covers))
    return Poset(poset.labels, covers, factors=tuple(map(dual, poset.factors)))


def induced(poset: Poset, points: Sequence[int]) -> Poset:
    """The sub-poset on `points`, numbered in their order. With all points, a renumbering."""
    number = {point: place for place, point in enumerate(points)}
    # nearest[x]: the kept points that x reaches downward through dropped points only, or x if it is kept.
    nearest = [0] * poset.size
    relations: list[tuple[int, int]] = []
    for point in poset.linear_extension:
        for lower in poset.lower_covers[point]:
            nearest[point] |= nearest[lower]
        if point in number:
            relations += [(lower, number[point]) for lower in bits(nearest[point])]
            nearest[point] = 1 << number[point]
    return Poset.generated([poset.labels[point] for point in points], relations)


def _closure(order: list[int], earlier: list[list[int]]) -> list[int]:
    """For each point, the mask of all that it reaches through neighbours that are earlier in the order."""
    masks = [0] * len(order)
    for point in order:
        mask = 1 << point
        for neighbour in earlier[point]:
            mask |= masks[neighbour]
        masks[point] = mask
    return masks


def _implied(graph: Poset) -> set[tuple[int, int]]:
    """The edges that follow from the others. Only an edge that skips a level can."""
    levels = graph.levels
    sources = sorted({lower for lower, upper in graph.covers if levels[upper] > levels[lower] + 1})
    implied = set()
    for start in range(0, len(sources), _BLOCK):
        bit = {point: 1 << place for place, point in enumerate(sources[start : start + _BLOCK])}
        strictly_below = [0] * graph.size
        for point in graph.linear_extension:
            distant = direct = 0  # the sources two or more edges below, and those one edge below
            for lower in graph.lower_covers[point]:
                distant |= strictly_below[lower]
            for lower in graph.lower_covers[point]:
                if lower in bit:
                    direct |= bit[lower]
                    if distant & bit[lower]:
                        implied.add((lower, point))
            strictly_below[point] = distant | direct
    return implied


def _cycle_error(graph: Poset) -> CycleError:
    # Every point that the linear extension could not place has a lower neighbour of the same kind.
    stuck = set(range(graph.size)).difference(graph.linear_extension)
    walk: dict[int, int] = {}
    point = min(stuck)
    while point not in walk:
        walk[point] = len(walk)
        point = next(lower for lower in graph.lower_covers[point] if lower in stuck)
    cycle = [point, *list(walk)[: walk[point] : -1]]
    names = [quote(label_text(graph.labels[member]))[1:-1] for member in [*cycle, point]]
    shown = names if len(names) <= 40 else [*names[:20], "…", *names[-20:]]
    error = CycleError(f"the relations form a cycle: {' < '.join(shown)}", "Remove or reverse one of them.")
    error.steps = list(zip(cycle, [*cycle[1:], point], strict=True))
    return error
