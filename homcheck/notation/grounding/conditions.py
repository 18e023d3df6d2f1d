"""What the constraints have come to so far: the domains, pairs and formulas of a `Problem`."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from homcheck.model import Pair, Problem, limits
from homcheck.model.masks import interval
from homcheck.model.terms import Term, points_of
from homcheck.notation.grounding.elements import Sides
from homcheck.notation.grounding.folding import operands, shape
from homcheck.notation.grounding.tables import Direct, Tables

Points = tuple[int, ...]


class Use(NamedTuple):
    """All that the table of a direct comparison depends on."""

    comparison: Direct
    arity: int
    """The number of different points, which is 1 for xi(i,j) = xi(j,i) where i = j."""
    numbers: tuple[int, ...]
    """What the comparison's `names` stand for."""


class Conditions:
    """Whatever mentions at most two points becomes domains and pairs, and the rest formulas."""

    def __init__(self, sides: Sides) -> None:
        self._sides, self._tables = sides, Tables(sides)
        self._domains = [interval(1, sides.size)] * sides.points.poset.size
        self._pairs: list[Pair] = []
        self._formulas: dict[Hashable, Term] = {}
        self._seen_pairs: set[tuple[Points, int]] = set()  # with the id of the rows, which are shared
        self._ground = 0
        self.surjective = False

    def problem(self) -> Problem:
        sides, target = self._sides, self._sides.values.poset
        return Problem(
            sides.points.poset,
            sides.size,
            tuple(self._domains),
            tuple(self._pairs),
            self.surjective,
            tuple(self._formulas.values()),
            order=None if sides.is_chain else target,
            names=() if sides.standard else tuple(target.labels),
            captions=target.captions,
        )

    def charge(self, ground_constraints: int) -> None:
        """To be called before they are made."""
        self._ground += ground_constraints
        limits.GROUND_CONSTRAINTS.check(self._ground)

    def add_relation(self, symbol: str, pairs: Sequence[tuple[int, int]]) -> None:
        """xi(x) symbol xi(y) for each pair."""
        self.charge(len(pairs))
        rows = self._tables.relation(symbol)
        self._pairs += [Pair(first, second, rows) for first, second in pairs]

    def add_direct(self, uses: Mapping[Use, Iterable[Points]]) -> list[int]:
        """The points of one use share a table. The result is the points that are left without a value."""
        self._sides.folder.charge(sum(self._tables.work(use.comparison, use.arity) for use in uses))
        emptied = []
        for (comparison, arity, numbers), mentioned in uses.items():
            values = dict(zip(comparison.names, numbers, strict=True))
            if arity == 2:
                rows = self._tables.rows(comparison, values)
                self._pairs += [Pair(first, second, rows) for first, second in mentioned]
                continue
            domain = self._tables.domain(comparison, values)
            for (point,) in mentioned:
                self._domains[point] &= domain
                if not domain:
                    emptied.append(point)
        return emptied

    def add_formulas(self, formulas: Iterable[Term]) -> None:
        small: dict[tuple[Hashable, Points], Term] = {}
        for formula in (part for whole in formulas for part in operands("and", whole)):
            if isinstance(formula, int):
                if not formula:
                    self._allow_no_map()
            elif len(points := sorted(points_of(formula))) > 2:
                self._formulas.setdefault(shape(formula), formula)
            else:
                small[shape(formula, {x: place for place, x in enumerate(points)}), tuple(points)] = formula
        self.charge(len(small))
        for (_, mentioned), table in zip(small, self._tables.of_formulas(small), strict=True):
            if isinstance(table, int):
                self._domains[mentioned[0]] &= table
            elif table and (key := (mentioned, id(table))) not in self._seen_pairs:
                self._seen_pairs.add(key)
                self._pairs.append(Pair(mentioned[0], mentioned[1], table))

    def _allow_no_map(self) -> None:
        """An empty domain keeps the problem basic. Only the empty poset needs the formula that is false."""
        if self._domains:
            self._domains[0] = 0
        else:
            self._formulas[0] = 0
