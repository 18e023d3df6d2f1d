"""The values that a constraint allows at its one or two points, as masks."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import compress
from operator import and_, or_

from homcheck.model import terms
from homcheck.model.masks import interval, mask_of
from homcheck.notation.arithmetic import OPERATIONS, Parameters, Term, evaluate, unknowns
from homcheck.notation.constraints.syntax import (
    Aggregate,
    Call,
    Comparison,
    Membership,
    Node,
    Reference,
    Span,
    mentions_map,
)
from homcheck.notation.grounding.elements import Sides
from homcheck.notation.grounding.folding import TESTS, column

Rows = tuple[int, ...]
"""As in `Pair`."""
_VALUES_PER_ENTRY = 256  # a mask that is solved for costs about one entry for so many values


@dataclass(frozen=True, eq=False)
class Direct:
    """A comparison of one or two xi(…) whose table needs no ground term: one table serves many points.

    It is arithmetic on the target 1..m, or has a bare xi(…) on each side. `terms` holds the two sides; for
    `in` and `not in`, the left side and the ends of each range.
    """

    symbol: str
    terms: tuple[Term, ...]

    @cached_property
    def leaves(self) -> list[Term]:
        return list(dict.fromkeys(leaf for term in self.terms for leaf in unknowns(term)))

    @cached_property
    def references(self) -> list[Reference]:
        return [leaf for leaf in self.leaves if isinstance(leaf, Reference)]

    @cached_property
    def names(self) -> list[str]:
        """The names that are used as numbers, outside any xi(…)."""
        return [leaf for leaf in self.leaves if isinstance(leaf, str)]

    @property
    def is_membership(self) -> bool:
        return self.symbol in ("in", "not in")

    @cached_property
    def is_relation(self) -> bool:
        """Whether it only compares two values, which needs no arithmetic and so suits any target."""
        return not self.is_membership and all(isinstance(term, Reference) for term in self.terms)


def is_bare(node: Node) -> bool:
    """Whether it is the value at a point that does not depend on the map."""
    return isinstance(node, Reference) and not any(map(mentions_map, node.arguments))


def number_names(tree: Aggregate, parameters: Parameters, sides: Sides) -> set[str]:
    """The parameters, and the variables of a constraint that are always plain numbers."""
    names = set(parameters)
    for binder in tree.binders:
        if isinstance(binder.over, tuple):
            numbers = all(isinstance(item, int | Span) for item in binder.over)
        else:
            plain = binder.over == "coordinates" or (binder.over == "points" and len(binder.names) > 1)
            numbers = plain and not sides.points.words
        names.update(binder.names if numbers else ())
    return names


def direct(node: Node, numbers: set[str], sides: Sides) -> Direct | None:
    """The node as a direct comparison, if it is one. `numbers` are its `number_names`."""

    def arithmetic(term: Node) -> bool:
        if isinstance(term, Call):
            return term.function in OPERATIONS and all(map(arithmetic, term.arguments))
        return isinstance(term, int) or is_bare(term) or (isinstance(term, str) and term in numbers)

    if isinstance(node, Comparison):
        found = Direct(node.symbol, (node.left, node.right))
    elif isinstance(node, Membership):
        ends = ((item.low, item.high) if isinstance(item, Span) else (item, item) for item in node.items)
        found = Direct("not in" if node.negated else "in", (node.term, *(x for pair in ends for x in pair)))
    else:
        return None
    usable = found.is_relation or (sides.standard and found.symbol != "covers")
    return found if usable and all(map(arithmetic, found.terms)) and 1 <= len(found.references) <= 2 else None


class Tables:
    def __init__(self, sides: Sides) -> None:
        self._sides, self._target = sides, sides.size
        self._values = range(1, sides.size + 1)
        self._relations: dict[str, Rows] = {}
        self._by_shape: dict[Hashable, int | Rows] = {}
        self._shared: dict[Rows, Rows] = {}

    def relation(self, symbol: str) -> Rows:
        """The rows of xi(x) symbol xi(y)."""
        if symbol not in self._relations:
            if self._sides.is_chain and symbol != "covers":
                rows = (_linear(symbol, -1, a, self._target) for a in self._values)
            else:
                rows = (self._sides.values.related(symbol, a - 1) << 1 for a in self._values)
            self._relations[symbol] = 0, *rows
        return self._relations[symbol]

    def work(self, comparison: Direct, points: int) -> int:
        """The number of entries that `domain` (for one point) or `rows` (for two) stands for."""
        references = comparison.references
        compared = comparison.terms[:1] if comparison.is_membership else comparison.terms
        # `rows` gives the first reference each value in turn, and solves for the second.
        solved = _is_linear(comparison, references[points - 1 :])
        return self._entries(points, solved and all(_degree(term, references) <= 1 for term in compared))

    def _entries(self, points: int, linear: bool) -> int:
        each = 1 + self._target // _VALUES_PER_ENTRY if linear else self._target
        return each * self._target if points == 2 else each

    def domain(self, comparison: Direct, values: Mapping[str, int]) -> int:
        if comparison.is_relation:
            return interval(1, self._target) if comparison.symbol in ("=", "<=", ">=") else 0
        return _domain(comparison, values, comparison.references, self._target)

    def rows(self, comparison: Direct, values: Mapping[str, int]) -> Rows:
        if comparison.is_relation:
            return self.relation(comparison.symbol)
        first, second = comparison.references
        return 0, *(_domain(comparison, {**values, first: a}, [second], self._target) for a in self._values)

    def of_formulas(
        self, formulas: Mapping[tuple[Hashable, tuple[int, ...]], terms.Term]
    ) -> Iterator[int | Rows]:
        """For each shape with its points: a domain, or rows, which are empty if they allow everything."""
        fresh = {key: (points, term) for (key, points), term in formulas.items() if key not in self._by_shape}
        self._sides.folder.charge(sum(self._formula_work(*item) for item in fresh.values()))
        for key, (points, term) in fresh.items():
            if len(points) == 1:
                self._by_shape[key] = self._allowed(term, points[0], {})
                continue
            rows = 0, *(self._allowed(term, points[1], {points[0]: a}) for a in self._values)
            free = set(rows[1:]) == {interval(1, self._target)}
            self._by_shape[key] = () if free else self._shared.setdefault(rows, rows)
        return (self._by_shape[key] for key, _ in formulas)

    def _formula_work(self, points: tuple[int, ...], formula: terms.Term) -> int:
        if isinstance(formula, terms.Logic):
            return sum(self._formula_work(points, part) for part in formula.arguments)
        return self._entries(len(points), _is_linear_formula(formula))

    def _allowed(self, formula: terms.Term, free: int, known: dict[int, int]) -> int:
        """The values of the point `free` under which the formula holds."""
        everything = interval(1, self._target)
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
    return isinstance(formula, terms.Compare) and all(
        isinstance(part, int | terms.Value | terms.Sum)
        for side in formula.arguments
        for part in terms.subterms(side)
    )


def _degree(term: Term, free: Sequence[Reference]) -> int:
    """An upper bound on the term's degree in the free values, where 2 stands for anything not linear."""
    if not isinstance(term, Call):
        return int(term in free)
    degrees = [_degree(argument, free) for argument in term.arguments]
    if term.function in ("+", "-"):
        return max(degrees)
    return sum(degrees) if term.function == "*" else 2 * any(degrees)


def _is_linear(comparison: Direct, free: Sequence[Reference]) -> bool:
    """Whether it can be solved for the free values. The ends of a set's ranges must not depend on them."""
    if not comparison.is_membership:
        return all(_degree(term, free) <= 1 for term in comparison.terms)
    left, *ends = comparison.terms
    return _degree(left, free) <= 1 and not any(leaf in free for end in ends for leaf in unknowns(end))


def _domain(comparison: Direct, values: Mapping[Term, int], free: Sequence[Reference], target: int) -> int:
    """The values v for which the comparison holds when all the free references are v."""

    def sides(value: int) -> list[int]:
        known = dict(values)
        known.update(dict.fromkeys(free, value))
        return [evaluate(term, known) for term in comparison.terms]

    symbol = comparison.symbol
    if not _is_linear(comparison, free):
        return mask_of(value for value in range(1, target + 1) if _holds(symbol, *sides(value)))
    at_zero, at_one = sides(0), sides(1)  # two points fix a line
    if symbol in TESTS:
        offset = at_zero[0] - at_zero[1]
        return _linear(symbol, at_one[0] - at_one[1] - offset, offset, target)
    offset, slope, inside = at_zero[0], at_one[0] - at_zero[0], 0
    for low, high in zip(at_zero[1::2], at_zero[2::2], strict=True):
        inside |= _nonpositive(slope, offset - high, target) & _nonpositive(-slope, low - offset, target)
    return inside if symbol == "in" else interval(1, target) & ~inside


def _linear(symbol: str, slope: int, offset: int, target: int) -> int:
    """The values v in 1..target with slope * v + offset symbol 0."""
    at_most, at_least = _nonpositive(slope, offset, target), _nonpositive(-slope, -offset, target)
    by_sign = {-1: at_most & ~at_least, 0: at_most & at_least, 1: at_least & ~at_most}
    return sum(mask for sign, mask in by_sign.items() if TESTS[symbol](sign, 0))


def _holds(symbol: str, left: int, *right: int) -> bool:
    if symbol in TESTS:
        return TESTS[symbol](left, right[0])
    inside = any(low <= left <= high for low, high in zip(right[::2], right[1::2], strict=True))
    return inside if symbol == "in" else not inside


def _nonpositive(slope: int, offset: int, target: int) -> int:
    """The values v in 1..target with slope * v + offset <= 0."""
    if slope > 0:
        return interval(1, min(target, -offset // slope))
    if slope < 0:
        return interval(max(1, -(offset // slope)), target)
    return interval(1, target) if offset <= 0 else 0
