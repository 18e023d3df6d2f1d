"""Constraints applied to a poset: each variable takes every value, and the result is a `Problem`."""

import itertools
from collections.abc import Iterator, Sequence

from homcheck.model import InputError, Pair, Poset, Problem, limits
from homcheck.model.errors import quote, suggest
from homcheck.model.labels import Coordinate
from homcheck.model.masks import interval
from homcheck.notation import tables
from homcheck.notation.arithmetic import Parameters, Term, evaluate
from homcheck.notation.comparisons import Comparison, Fixed, Reference, parse_comparisons
from homcheck.notation.points import PointNames
from homcheck.notation.spelling import plain

_Values = dict[Term, int | str]


def check_target(target: int) -> int:
    if target < 0:
        raise InputError("the target is negative", "Give the number of values, such as 3.")
    limits.TARGET.check(target)
    return target


class ProblemBuilder:
    def __init__(self, poset: Poset, target: int) -> None:
        self._poset, self._target = poset, check_target(target)
        self._points = PointNames(poset)
        self._domains = [interval(1, target)] * poset.size
        self._pairs: list[Pair] = []
        self._surjective = False
        self._ground = self._entries = 0

    def problem(self) -> Problem:
        return Problem(self._poset, self._target, tuple(self._domains), tuple(self._pairs), self._surjective)

    def add(self, constraint: str, parameters: Parameters) -> None:
        text, values = plain(constraint), range(1, self._target + 1)
        if text.lower() == "surjective":
            self._surjective = True
        elif text.lower() == "strict":
            self._add_pairs(self._poset.covers, (0, *(interval(a + 1, self._target) for a in values)))
        elif text.lower() == "symmetric":
            self._add_pairs(self._orbit_pairs(), (0, *(1 << a for a in values)))
        else:
            self._add_comparisons(text, parse_comparisons(text, parameters, self._points), parameters)

    def _count(self, ground: int) -> None:
        self._ground += ground
        limits.GROUND_CONSTRAINTS.check(self._ground)

    def _add_pairs(self, points: Sequence[tuple[int, int]], rows: tuple[int, ...]) -> None:
        self._count(len(points))
        self._pairs += [Pair(first, second, rows) for first, second in points]

    def _orbit_pairs(self) -> list[tuple[int, int]]:
        if self._points.words and all(len(name) == 1 for name in self._points.numbers):
            raise InputError(
                "symmetric permutes coordinates, and these points have none",
                "Use it on a power such as C3^2, or write equalities such as xi(a) = xi(b).",
            )
        first: dict[tuple[str, ...], int] = {}
        for name, point in self._points.numbers.items():
            first.setdefault(tuple(sorted(map(str, name))), point)
        pairs = ((first[tuple(sorted(map(str, name)))], x) for name, x in self._points.numbers.items())
        return [(leader, point) for leader, point in pairs if leader != point]

    def _add_comparisons(self, text: str, comparisons: list[Comparison], parameters: Parameters) -> None:
        references = list(dict.fromkeys(ref for comparison in comparisons for ref in comparison.references))
        # The points of a comparison, grouped by all that its table depends on.
        uses: dict[tuple[Comparison, int, tuple[int | str, ...]], dict[tuple[int, ...], None]] = {}
        for values in self._assignments(comparisons, references, parameters):
            point_of = {reference: self._locate(reference, values) for reference in references}
            if -1 not in point_of.values():
                for comparison in comparisons:
                    points = tuple(dict.fromkeys(point_of[ref] for ref in comparison.references))
                    key = comparison, len(points), tuple(values[name] for name in comparison.names)
                    uses.setdefault(key, {})[points] = None
        if not uses and self._poset.size:
            raise InputError(f"{quote(text)} matches no point", f"The points are {self._points.examples()}.")
        self._entries += sum(tables.work(comparison, arity, self._target) for comparison, arity, _ in uses)
        limits.TABLE_ENTRIES.check(self._entries)
        for (comparison, arity, numbers), mentioned in uses.items():
            values = dict(zip(comparison.names, numbers, strict=True))
            if arity == 2:
                rows = tables.rows(comparison, values, self._target)
                self._pairs += [Pair(first, second, rows) for first, second in mentioned]
            else:
                domain = tables.domain(comparison, values, comparison.references, self._target)
                for (point,) in mentioned:
                    self._domains[point] &= domain

    def _assignments(
        self, comparisons: list[Comparison], references: list[Reference], parameters: Parameters
    ) -> Iterator[_Values]:
        """All values of the variables, less some under which a mentioned point does not exist."""
        names = [name for reference in references for name in reference.names()]
        names += [name for comparison in comparisons for name in comparison.names]
        variables = [
            self._variable(name, parameters) for name in dict.fromkeys(names) if name not in parameters
        ]
        # The reference with most bare variables takes their values from the points, not from all tuples.
        anchor = max(references, key=lambda reference: len(set(reference.arguments) & set(variables)))
        places = {name: anchor.arguments.index(name) for name in variables if name in anchor.arguments}
        fitting = (
            name for name in self._points.numbers if anchor.repeated or len(name) == len(anchor.arguments)
        )
        bound = (
            dict.fromkeys(tuple(name[i] for i in places.values()) for name in fitting if name)
            if places
            else {(): None}
        )
        free = [name for name in variables if name not in places]
        self._count(len(comparisons) * len(bound) * len(self._points.integers) ** len(free))
        order: list[Term] = [*parameters, *places, *free]
        for known in bound:
            for chosen in itertools.product(self._points.integers, repeat=len(free)):
                yield dict(zip(order, (*parameters.values(), *known, *chosen), strict=True))

    def _variable(self, name: str, parameters: Parameters) -> str:
        words = self._points.words
        if name in words:
            raise InputError(
                f"the label {quote(name)} is used as a number", f"Write xi({name}) for its value."
            )
        if words or len(name) > 1:
            known = [*parameters, *sorted(words)]
            fix = suggest(name, known) if known else "A variable is one letter."
            if len(name) == 1:
                fix += " Variables need points that are numbers or tuples of numbers."
            elif not words and self._poset.size:
                fix += f" The points are {self._points.examples()}."
            raise InputError(f"unknown name {quote(name)}", fix)
        return name

    def _locate(self, reference: Reference, values: _Values) -> int:
        """The point that the reference names, or -1."""
        name: tuple[Coordinate, ...] = tuple(
            [
                part.value if isinstance(part, Fixed) else evaluate(part, values)
                for part in reference.arguments
            ]
        )
        if reference.repeated:
            name *= len(next(iter(self._points.numbers), ()))
        return self._points.numbers.get(name, -1)
