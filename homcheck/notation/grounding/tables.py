"""The values that a condition allows at its one or two points, as masks."""

from collections.abc import Callable, Hashable, Sequence
from functools import reduce
from itertools import compress
from operator import and_, or_
from typing import TypeAlias

from homcheck.model import terms
from homcheck.model.masks import interval, mask_of
from homcheck.notation.explicit.evaluation import TESTS
from homcheck.notation.explicit.sides import Side
from homcheck.notation.grounding.folding import Folder, column, shape

Rows: TypeAlias = tuple[int, ...]
"""As in `Pair`."""
Masks: TypeAlias = int | Rows
"""The domain of one point, or the rows of two. There are no rows if everything is allowed."""
_VALUES_PER_ENTRY = 256  # a mask that is solved for costs about one entry for so many values


class Tables:
    def __init__(self, values: Side, folder: Folder) -> None:
        self._side, self._folder, self._target, self._values = values, folder, values.size, folder.values
        self._relations: dict[str, Rows] = {}
        self._by_shape: dict[Hashable, Masks] = {}
        self._shared: dict[Rows, Rows] = {}

    def relation(self, symbol: str) -> Rows:
        """The rows of xi(x) symbol xi(y)."""
        if symbol not in self._relations:
            self._relations[symbol] = self._rows([self._side.related(symbol, a) for a in self._values])
        return self._relations[symbol]

    def of_predicate(self, holds: Callable[..., object], points: int) -> Masks:
        """By trying every value at each point."""
        self._folder.charge(self._entries(points, linear=False))
        if points == 1:
            return mask_of(filter(holds, self._values))
        return self._rows([mask_of(b for b in self._values if holds(a, b)) for a in self._values])

    def of_formula(self, formula: terms.Term, points: Sequence[int]) -> Masks:
        """The formula mentions no other points. One table serves all formulas of a shape."""
        key = shape(formula, {point: place for place, point in enumerate(points)}), len(points)
        if key not in self._by_shape:
            self._folder.charge(self._formula_work(points, formula))
            if len(points) == 1:
                self._by_shape[key] = self._allowed(formula, points[0], {})
            else:
                masks = [self._allowed(formula, points[1], {points[0]: a}) for a in self._values]
                self._by_shape[key] = self._rows(masks)
        return self._by_shape[key]

    def _rows(self, masks: list[int]) -> Rows:
        rows = 0, *masks
        return () if set(masks) == {interval(1, self._target)} else self._shared.setdefault(rows, rows)

    def _entries(self, points: int, linear: bool) -> int:
        each = 1 + self._target // _VALUES_PER_ENTRY if linear else self._target
        return each * self._target if points == 2 else each

    def _formula_work(self, points: Sequence[int], formula: terms.Term) -> int:
        if isinstance(formula, terms.Logic):
            return sum(self._formula_work(points, part) for part in formula.arguments)
        return self._entries(len(points), _is_linear_formula(formula))

    def _allowed(self, formula: terms.Term, free: int, known: dict[int, int]) -> int:
        """The values of the point `free` under which the formula holds."""
        everything = interval(1, self._target)
        if isinstance(formula, int):
            return everything * formula
        if isinstance(formula, terms.Logic):
            masks = [self._allowed(part, free, known) for part in formula.arguments]
            if formula.symbol == "and":
                return reduce(and_, masks)
            return reduce(or_, masks) ^ (everything if formula.symbol == "not" else 0)
        if isinstance(formula, terms.Compare) and _is_linear_formula(formula):
            at_zero, at_one = (
                [terms.value_of(side, values) for side in formula.arguments]  # type: ignore[arg-type]
                for values in ({**known, free: 0}, {**known, free: 1})
            )
            offset = at_zero[0] - at_zero[1]
            return _linear(formula.symbol, at_one[0] - at_one[1] - offset, offset, self._target)
        leaves: dict[terms.Term, Sequence[int]] = {
            terms.Value(x): [a] * self._target for x, a in known.items()
        }
        leaves[terms.Value(free)] = self._values
        return mask_of(compress(self._values, column(formula, leaves, self._target)))


def _is_linear_formula(formula: terms.Term) -> bool:
    sides = formula.arguments if isinstance(formula, terms.Compare) else (formula,)
    return all(isinstance(x, int | terms.Value | terms.Sum) for side in sides for x in terms.subterms(side))


def _linear(symbol: str, slope: int, offset: int, target: int) -> int:
    """The values v in 1..target with slope * v + offset symbol 0."""
    at_most, at_least = _nonpositive(slope, offset, target), _nonpositive(-slope, -offset, target)
    by_sign = {-1: at_most & ~at_least, 0: at_most & at_least, 1: at_least & ~at_most}
    return sum(mask for sign, mask in by_sign.items() if TESTS[symbol](sign, 0))


def _nonpositive(slope: int, offset: int, target: int) -> int:
    """The values v in 1..target with slope * v + offset <= 0."""
    if slope > 0:
        return interval(1, min(target, -offset // slope))
    if slope < 0:
        return interval(max(1, -(offset // slope)), target)
    return interval(1, target) if offset <= 0 else 0
