"""The source or the target of a map: its elements are found by name, compared and joined."""

from collections.abc import Iterable
from functools import cached_property, reduce
from operator import and_

from homcheck.model import InputError
from homcheck.model.errors import quote, suggest
from homcheck.model.labels import Coordinate, Label, coordinates
from homcheck.model.limits import Limit
from homcheck.model.masks import interval, mask_of
from homcheck.notation.constraints.names import EXTREMES, Name, PointNames, quoted

ORDERED_POINTS = Limit(20_000, "points for a constraint that uses their order", "Compare coordinates.")


class Side(PointNames):
    """Elements are numbered from 0 here, as in `Poset`."""

    @cached_property
    def integers(self) -> list[int]:
        return sorted(part for part in self.coordinates if isinstance(part, int))

    @cached_property
    def all_coordinates(self) -> list[Coordinate]:
        return [*self.integers, *sorted(self.words)]

    @cached_property
    def placed_words(self) -> set[tuple[int, str]]:
        """Each word, with each place at which a label has it."""
        return {(place, x) for name in self.numbers for place, x in enumerate(name) if isinstance(x, str)}

    @cached_property
    def is_chain(self) -> bool:
        return max(self.poset.levels, default=-1) + 1 == self.poset.size

    @cached_property
    def is_numbered(self) -> bool:
        """Whether it is a chain whose labels are increasing integers."""
        if self.words or self.lengths not in ([], [1]) or not self.is_chain:
            return False
        return [self.numbers[number,] for number in self.integers] == self.poset.linear_extension

    def find(self, name: Name) -> int | None:
        """The element with this label, else with this caption, else the top or the bottom."""
        if name in self.numbers:
            return self.numbers[name]
        if points := self.captioned.get(name):
            if len(points) > 1:
                first, second = map(self.text, points[:2])
                raise InputError(
                    f"the {self.noun}s {first} and {second} are both displayed as "
                    + quote(self.poset.captions[points[0]]),
                    f"Use the identifier, such as {first}.",
                )
            return points[0]
        if len(name) == 1 and isinstance(name[0], str) and name[0].lower() in EXTREMES:
            return self.extreme(name[0].lower())
        return None

    def read(self, label: Label) -> int:
        if (point := self.find(coordinates(label))) is None:
            close = suggest(label, sorted(self.vocabulary)) if isinstance(label, str) else ""
            fix = close if close.startswith("Did") else f"The {self.noun}s are {self.examples()}."
            raise InputError(f"{quoted(label)} is not a {self.noun} of the {self.whole}", fix)
        return point

    def extreme(self, word: str) -> int:
        beyond = self.poset.upper_covers if word == "top" else self.poset.lower_covers
        ends = [point for point, others in enumerate(beyond) if not others]
        if len(ends) != 1:
            kind = "maximal" if word == "top" else "minimal"
            witness = " and ".join(map(self.text, ends[:2])) + f" are both {kind}" if ends else "it is empty"
            raise InputError(
                f"the {self.whole} has no {word}: {witness}", f"Name a {self.noun} by its label."
            )
        return ends[0]

    @cached_property
    def _cones(self) -> dict[str, list[int]]:
        """The mask of the elements above each one, which joins need, and of those below it, for meets."""
        ORDERED_POINTS.check(self.poset.size)
        return {"join": self.poset.above, "meet": self.poset.below}

    @cached_property
    def _apexes(self) -> dict[str, dict[int, int]]:
        """The element that each cone belongs to."""
        return {key: {cone: x for x, cone in enumerate(cones)} for key, cones in self._cones.items()}

    def bound(self, function: str, points: Iterable[int]) -> int:
        """The join or the meet: the element whose cone is the intersection of the points' cones."""
        cones, points = self._cones[function], list(points)
        common = reduce(and_, (cones[point] for point in points))
        if (apex := self._apexes[function].get(common)) is None:
            names = " and ".join(map(self.text, points))
            side, best = ("upper", "least") if function == "join" else ("lower", "greatest")
            raise InputError(
                f"the {function} of {names} does not exist in the {self.whole}:"
                f" they have no {best if common else 'common'} {side} bound",
                "Use a lattice, or leave such points out with a guard, as in `if x <= y`.",
            )
        return apex

    def related(self, symbol: str, point: int) -> int:
        """The mask of the elements y for which `point symbol y` holds."""
        itself, size = 1 << point, self.poset.size
        if symbol in ("=", "!="):
            return itself if symbol == "=" else interval(0, size - 1) ^ itself
        if symbol == "covers":
            return mask_of(self.poset.lower_covers[point])
        cone = self._cones["join" if "<" in symbol else "meet"][point]
        return cone if "=" in symbol else cone ^ itself
