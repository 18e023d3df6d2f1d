"""Whether a symmetry preserves the constraints and the statistic.

Usually it only permutes the constraints, which their normal forms show. Any that is left over is decided
by a SAT solver, which looks for a map whose image breaks it.
"""

import itertools
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from homcheck.adapters.satisfiability import has_map
from homcheck.model import Pair, Problem, bits
from homcheck.model.masks import mask_of
from homcheck.model.question import Symmetry
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Term, Value, ValueAt
from homcheck.questions.symmetry.permutations import Classes, inverse

_MOST_ENTRIES = 1_000_000  # in the tables of the pairs that go to the SAT solver


class _Linear(NamedTuple):
    """A constant plus multiples of atoms, each of which is known by a number."""

    constant: int
    factors: tuple[tuple[int, int], ...]


def _combined(constant: int, parts: Iterable[tuple[int, _Linear]]) -> _Linear:
    factors: dict[int, int] = {}
    for times, part in parts:
        constant += times * part.constant
        for atom, factor in part.factors:
            factors[atom] = factors.get(atom, 0) + times * factor
    return _Linear(constant, tuple(sorted(item for item in factors.items() if item[1])))


def _negated(form: _Linear) -> _Linear:
    return _combined(0, [(-1, form)])


class _Forms:
    """Terms with the same normal form are equal under every assignment."""

    def __init__(self) -> None:
        self._atoms: dict[Hashable, int] = {}
        self._arranged = cache(_arranged)

    def _atom(self, *key: Hashable) -> _Linear:
        return _Linear(0, ((self._atoms.setdefault(key, len(self._atoms)), 1),))

    def of(self, term: Term) -> _Linear:
        if isinstance(term, int):
            return _Linear(term, ())
        if isinstance(term, Value):
            return self._atom("xi", term.point)
        parts = [self.of(argument) for argument in term.arguments]
        match term:
            case Sum():
                return _combined(term.constant, zip(term.factors, parts, strict=True))
            case Compare(symbol="<" | "<="):
                return self._atom("<=", _combined(term.symbol == "<", zip((1, -1), parts, strict=True)))
            case Compare():
                difference = _combined(0, zip((1, -1), parts, strict=True))
                return self._atom(term.symbol, min(difference, _negated(difference)))
            case Logic():
                return self._atom(term.symbol, frozenset(parts))
        return self._of_function(term, parts)

    def _of_function(self, term: Lookup | ValueAt, parts: list[_Linear]) -> _Linear:
        """A function takes in the sign and the constant of each argument, and then those are sorted."""
        signs = tuple(-1 if part.factors and part.factors[0][1] < 0 else 1 for part in parts)
        bare = [_combined(-s * part.constant, [(s, part)]) for s, part in zip(signs, parts, strict=True)]
        order = tuple(sorted(range(len(parts)), key=bare.__getitem__))
        function = term.function if isinstance(term, Lookup) else term.points
        function = self._arranged(function, signs, tuple(part.constant for part in parts), order)
        if isinstance(term, ValueAt):
            return self._atom("xi at", function, *sorted(bare))
        # A table gives up its own constant and sign, so that it starts at 0 and first changes upward.
        first = function.entries[0]
        sign = next((1 if entry > first else -1 for entry in function.entries if entry != first), 1)
        entries = tuple(sign * (entry - first) for entry in function.entries)
        return _combined(first, [(sign, self._atom("lookup", function.ranges, entries, *sorted(bare)))])


def _arranged(
    function: Function, signs: tuple[int, ...], shifts: tuple[int, ...], order: tuple[int, ...]
) -> Function:
    """The function of u, where argument i is shifts[i] + signs[i] * u[i], with the u in this order."""
    spans = [
        sorted(s * (x - shift) for x in span)
        for span, s, shift in zip(function.ranges, signs, shifts, strict=True)
    ]
    ranges = tuple(range(spans[i][0], spans[i][-1] + 1, abs(function.ranges[i].step)) for i in order)
    entries = (
        function(*(shifts[i] + signs[i] * chosen[order.index(i)] for i in range(len(order))))
        for chosen in itertools.product(*ranges)
    )
    return Function(ranges, tuple(entries))


def _moved(term: Term, symmetry: Symmetry, target: int) -> Term:
    """What the term says about the image of a map, as a term about the map."""
    if isinstance(term, int):
        return term
    if isinstance(term, Value):
        term = Value(symmetry.image[term.point])
    else:
        arguments = tuple(_moved(argument, symmetry, target) for argument in term.arguments)
        if not isinstance(term, ValueAt):
            return replace(term, arguments=arguments)  # type: ignore[arg-type]
        images = tuple(symmetry.image[point] for point in term.points.entries)
        term = ValueAt(Function(term.points.ranges, images), arguments)
    if symmetry.renames:
        return Lookup(Function((range(1, target + 1),), inverse(symmetry.on_values(target))[1:]), (term,))
    return Sum((-1,), (term,), target + 1) if symmetry.mirrors else term


class Invariance:
    """Each answer is True or False, or None if it could not be decided in a few seconds."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._forms = problem, _Forms()
        self._values = range(1, problem.target + 1)
        self._formulas = set(map(self._forms.of, problem.formulas))
        self._equal = (0, *(1 << a for a in self._values))
        # Points that must have equal values form a class, and constraints are stated on its leader.
        self._classes = Classes(problem.size, (p.points for p in problem.pairs if p.rows == self._equal))
        self._transposed = cache(self._transpose)
        self._pairs = set(map(self._between_leaders, problem.pairs))
        self._domains = list(problem.domains)
        for point, domain in enumerate(problem.domains):
            self._domains[self._classes.leader(point)] &= domain

    def keeps_statistic(self, symmetry: Symmetry, statistic: Term) -> bool | None:
        moved = _moved(statistic, symmetry, self._problem.target)
        same = self._forms.of(moved) == self._forms.of(statistic)
        return same or self._always([Compare("=", (statistic, moved))])

    def keeps_maps(self, symmetry: Symmetry) -> bool | None:
        """The maps are finitely many, so it is enough that the image of each is among them."""
        problem, image, leader = self._problem, symmetry.image, self._classes.leader
        action = symmetry.on_values(problem.target)
        undoing, moves_values = inverse(action), symmetry.mirrors or symmetry.renames

        @cache
        def sent(mask: int) -> int:
            return mask_of(action[value] for value in bits(mask)) if moves_values else mask

        # What the constraints demand of the image. A demand is open unless it is among the constraints.
        tables = cache(lambda rows: tuple(sent(rows[value]) for value in undoing))
        pairs = (Pair(image[first], image[second], tables(rows)) for first, second, rows in problem.pairs)
        moved = (_moved(formula, symmetry, problem.target) for formula in problem.formulas)
        open_points = [
            (y, sent(d))
            for y, d in zip(image, problem.domains, strict=True)
            if self._domains[leader(y)] & ~sent(d)
        ]
        open_pairs = [
            pair
            for pair in pairs
            if self._between_leaders(pair) not in self._pairs
            and not (pair.rows == self._equal and leader(pair.first) == leader(pair.second))
        ]
        if len(open_pairs) * problem.target**2 > _MOST_ENTRIES:
            # Too many to prove, but a map that breaks one of the first few still refutes the symmetry.
            open_pairs = open_pairs[: _MOST_ENTRIES // problem.target**2]
            return False if self._always(list(self._as_terms(open_points, open_pairs))) is False else None
        formulas = [formula for formula in moved if self._forms.of(formula) not in self._formulas]
        return self._always([*self._as_terms(open_points, open_pairs), *formulas])

    def _as_terms(self, domains: list[tuple[int, int]], pairs: list[Pair]) -> Iterator[Term]:
        values = self._values
        for point, domain in domains:
            yield Lookup(Function((values,), tuple(domain >> a & 1 for a in values)), (Value(point),))
        for first, second, rows in pairs:
            entries = tuple(rows[a] >> b & 1 for a in values for b in values)
            yield Lookup(Function((values, values), entries), (Value(first), Value(second)))

    def _always(self, formulas: list[Term]) -> bool | None:
        """Whether these hold for every map of the problem."""
        if not formulas or not all(self._problem.domains):
            return True
        broken = Logic("not", (Logic("and", tuple(formulas)),))
        found = has_map(replace(self._problem, formulas=(*self._problem.formulas, broken)))
        return None if found is None else not found

    def _transpose(self, rows: tuple[int, ...]) -> tuple[int, ...]:
        # As strings of binary digits, since a table can have 10^8 entries.
        lines = [f"{row:0{len(rows)}b}" for row in reversed(rows)]
        return tuple(int("".join(column), 2) for column in zip(*lines, strict=True))[::-1]

    def _between_leaders(self, pair: Pair) -> Pair:
        first, second = map(self._classes.leader, pair.points)
        if first > second:
            return Pair(second, first, self._transposed(pair.rows))
        return Pair(first, second, pair.rows)
