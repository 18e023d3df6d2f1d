"""A poset as the plain evaluator sees it: labels and covers, with all else found by walking the covers."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from homcheck.model import Label, Poset
from homcheck.model.labels import Coordinate, parse_label

Name = tuple[Coordinate, ...]


class Undefined(Exception):
    """The text has no meaning here, so grounding should have refused it."""


def name_of(label: Label) -> Name:
    return label if isinstance(label, tuple) else (label,)


class Element:
    """A point of the source or a value of the target. There is one object for each."""

    def __init__(self, order: "PlainOrder", number: int, label: Label) -> None:
        self.order, self.number, self.label, self.name = order, number, label, name_of(label)
        self.lower: list[Element] = []
        self.upper: list[Element] = []

    @cached_property
    def up_set(self) -> set["Element"]:
        found, waiting = {self}, [self]
        while waiting:
            fresh = set(waiting.pop().upper) - found
            found |= fresh
            waiting += fresh
        return found

    @cached_property
    def rank(self) -> int:
        """The longest chain below has as many covers as one can step down before nothing is left."""
        steps, front = 0, set(self.lower)
        while front:
            steps, front = steps + 1, {lower for element in front for lower in element.lower}
        return steps


class PlainOrder:
    def __init__(self, poset: Poset) -> None:
        self.elements = [Element(self, number, label) for number, label in enumerate(poset.labels)]
        for lower, upper in poset.covers:
            self.elements[lower].upper.append(self.elements[upper])
            self.elements[upper].lower.append(self.elements[lower])
        self.named = {element.name: element for element in self.elements}
        self.captions = poset.captions
        self._bounds: dict[tuple[str, frozenset[Element]], Element] = {}

    @cached_property
    def places(self) -> dict[Element, int] | None:
        """For a chain, each element's place from 1 up."""
        line = [element for element in self.elements if not element.lower]
        while len(line) < len(self.elements):
            if line[0] is not self.extreme("bottom") or len(line[-1].upper) != 1:
                return None
            line += line[-1].upper
        return None if line and not self.extreme("bottom") else {x: n for n, x in enumerate(line, 1)}

    @cached_property
    def numbers(self) -> dict[Element, int] | None:
        """For a numeric target, the number that each value gives."""
        if self.places is None:
            return None
        integers = [element.label for element in self.places if isinstance(element.label, int)]
        if len(integers) == len(self.elements) and integers == sorted(integers):
            return dict(zip(self.places, integers, strict=True))
        return None if integers else self.places

    @cached_property
    def coordinates(self) -> list[Coordinate]:
        return list(dict.fromkeys(part for name in self.named for part in name))

    @cached_property
    def lengths(self) -> list[int]:
        return sorted({len(name) for name in self.named})

    @cached_property
    def _extremes(self) -> dict[str, list[Element]]:
        return {
            "top": [element for element in self.elements if not element.upper],
            "bottom": [element for element in self.elements if not element.lower],
        }

    def extreme(self, word: object) -> Element | None:
        """The greatest element for `top` and the least for `bottom`, if there is one."""
        found = self._extremes.get(word.lower(), []) if isinstance(word, str) else []
        return found[0] if len(found) == 1 else None

    def captioned(self, name: Name) -> Element | None:
        pairs = zip(self.elements, self.captions, strict=False)
        found = [element for element, caption in pairs if caption and name_of(parse_label(caption)) == name]
        return found[0] if len(found) == 1 else None

    def at_most(self, a: Element, b: Element) -> bool:
        return self.places[a] <= self.places[b] if self.places else b in a.up_set

    def bound(self, function: str, elements: Sequence[Element]) -> Element:
        """The join or the meet."""

        def before(a: Element, b: Element) -> bool:
            return self.at_most(a, b) if function == "join" else self.at_most(b, a)

        if (key := (function, frozenset(elements))) not in self._bounds:
            bounds = [z for z in self.elements if all(before(x, z) for x in elements)]
            best = next((z for z in bounds if all(before(z, other) for other in bounds)), None)
            if best is None:
                raise Undefined(f"{[x.label for x in elements]} have no {function}")
            self._bounds[key] = best
        return self._bounds[key]


def chain(size: int) -> Poset:
    return Poset(range(1, size + 1), tuple((n, n + 1) for n in range(size - 1)))


def order_preserving(source: PlainOrder, target: PlainOrder) -> Iterator[list[Element]]:
    """Every order-preserving map, in lexicographic order. The time is that of brute force."""
    waiting: list[list[Element]] = [[]]
    while waiting:
        if len(xi := waiting.pop()) == len(source.elements):
            yield xi
            continue
        point = source.elements[len(xi)]
        below = [xi[x.number] for x in point.lower if x.number < point.number]
        above = [xi[y.number] for y in point.upper if y.number < point.number]
        for value in reversed(target.elements):
            if all(value in v.up_set for v in below) and value.up_set.issuperset(above):
                waiting.append([*xi, value])
