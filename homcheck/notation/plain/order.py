"""A poset as the plain evaluator sees it: its covers, with all else found by walking them."""

from collections.abc import Iterator, Sequence

from homcheck.model import Label, Poset
from homcheck.model.labels import Coordinate

Name = tuple[Coordinate, ...]


class Undefined(Exception):
    """The constraint has no meaning here, so grounding should have refused it."""


def name_of(label: Label) -> Name:
    return label if isinstance(label, tuple) else (label,)


class PlainOrder:
    """Its elements are 1, 2, …."""

    def __init__(self, poset: Poset) -> None:
        self.elements = range(1, poset.size + 1)
        self.lower: dict[int, list[int]] = {x: [] for x in self.elements}
        self.upper: dict[int, list[int]] = {x: [] for x in self.elements}
        for a, b in poset.covers:
            self.upper[a + 1].append(b + 1)
            self.lower[b + 1].append(a + 1)
        self._is_line = all(self.upper[x] == [x + 1] for x in self.elements[:-1])
        self._up_sets: dict[int, set[int]] = {}
        self._bounds: dict[tuple[str, frozenset[int]], int] = {}

    def at_most(self, a: int, b: int) -> bool:
        if self._is_line:
            return a <= b
        if a not in self._up_sets:
            self._up_sets[a] = set().union(*self._layers(a, self.upper))
        return b in self._up_sets[a]

    def rank(self, element: int) -> int:
        """The longest chain below has as many covers as one can step down before nothing is left."""
        return sum(1 for _ in self._layers(element, self.lower)) - 1

    @staticmethod
    def _layers(start: int, neighbours: dict[int, list[int]]) -> Iterator[set[int]]:
        layer = {start}
        while layer:
            yield layer
            layer = {other for element in layer for other in neighbours[element]}

    def bound(self, function: str, elements: Sequence[int]) -> int:
        """The join or the meet."""

        def before(a: int, b: int) -> bool:
            return self.at_most(a, b) if function == "join" else self.at_most(b, a)

        if (key := (function, frozenset(elements))) not in self._bounds:
            bounds = [z for z in self.elements if all(before(x, z) for x in elements)]
            best = next((z for z in bounds if all(before(z, other) for other in bounds)), None)
            if best is None:
                raise Undefined(f"a {function} does not exist")
            self._bounds[key] = best
        return self._bounds[key]


def order_preserving(source: PlainOrder, target: PlainOrder) -> Iterator[tuple[int, ...]]:
    """Every order-preserving map, in lexicographic order. The time is that of brute force."""
    waiting: list[tuple[int, ...]] = [()]
    while waiting:
        if (point := len(xi := waiting.pop()) + 1) not in source.elements:
            yield xi
            continue
        below = [xi[x - 1] for x in source.lower[point] if x < point]
        above = [xi[y - 1] for y in source.upper[point] if y < point]
        for value in reversed(target.elements):
            if all(target.at_most(v, value) for v in below) and all(target.at_most(value, v) for v in above):
                waiting.append((*xi, value))
