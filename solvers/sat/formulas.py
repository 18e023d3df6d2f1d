"""Formulas as clauses. Each subterm gets variables that the values of the points determine."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import chain, product
from math import prod
from typing import NamedTuple

from homcheck.model import Problem
from homcheck.model.terms import Compare, Logic, Lookup, Sum, Term, Value, ValueAt
from homcheck.solvers.sat.circuit import FALSE, TRUE, Circuit, Cube, Number
from homcheck.solvers.sat.codes import Code, Pattern


class Word(NamedTuple):
    """One of some values of a target that is no chain, in its `Code`."""

    values: Sequence[int]
    variables: range

    def meets(self, pattern: Pattern) -> Cube:
        return tuple(self.variables[k - 1] if k > 0 else -self.variables[-k - 1] for k in pattern)


class Translation:
    """Adds formulas to a circuit whose first variables are those of the points. No domain is empty."""

    def __init__(self, problem: Problem, circuit: Circuit, code: Code | None) -> None:
        self.problem, self.circuit, self.code = problem, circuit, code
        self._width = code.width if code else problem.target - 1
        self._names: dict[int, tuple[Term, int]] = {}
        self._shapes: dict[object, int] = {}
        self._results: dict[int, Number | Word] = {}
        self._numbers: dict[range, Number] = {}
        self._required: set[tuple[int, bool]] = set()

    def require(self, formula: Term, holds: bool = True) -> None:
        """Keep the models in which the formula holds, or those in which it does not."""
        if (key := (self._name(formula), holds)) in self._required:
            return
        self._required.add(key)
        match formula:
            case Logic("not", (argument,)):
                self.require(argument, not holds)
            case Logic(symbol, arguments) if (symbol == "and") == holds:
                for argument in arguments:
                    self.require(argument, holds)
            case Logic(_, arguments):
                self.circuit.add([self._truth(argument) * (1 if holds else -1) for argument in arguments])
            case Compare(symbol) if symbol in ("<", "<=") or (symbol == "=") == holds:
                for clause in self._comparison(formula, holds):
                    self.circuit.add(clause)
            case Lookup(function, arguments):
                for values, cube in self._combinations(arguments):
                    if bool(function(*values)) != holds:
                        self.circuit.add([], cube)
            case _:
                self.circuit.add([self._truth(formula) * (1 if holds else -1)])

    def _name(self, term: Term) -> int:
        """A number that equal terms share. It is found once for each object, however often that is used."""
        if id(term) not in self._names:
            shape: object = term
            if not isinstance(term, int | Value):
                fields = (field for name, field in vars(term).items() if name != "arguments")
                shape = type(term), *fields, *map(self._name, term.arguments)
            self._names[id(term)] = term, self._shapes.setdefault(shape, len(self._shapes))
        return self._names[id(term)][1]

    def _result(self, term: Term) -> Number | Word:
        if (name := self._name(term)) not in self._results:
            self._results[name] = self._translated(term)
        return self._results[name]

    def _number(self, term: Term) -> Number:
        if isinstance(result := self._result(term), Number):
            return result
        if result.variables not in self._numbers:
            self._numbers[result.variables] = self.circuit.by_cases(self._cases(term))
        return self._numbers[result.variables]

    def _truth(self, formula: Term) -> int:
        return self._number(formula).at_least(1)

    def _cases(self, term: Term) -> list[tuple[int, Cube]]:
        """Each value of a term, with the literals that say that it is taken."""
        if isinstance(result := self._result(term), Number):
            return result.cases()
        assert self.code
        return [(value, result.meets(self.code.pattern(value))) for value in result.values]

    def _combinations(self, arguments: Sequence[Term]) -> Iterator[tuple[tuple[int, ...], Cube]]:
        """The values that the arguments may take together, each with the literals that say so."""
        cases = [self._cases(argument) for argument in arguments]
        self.circuit.expect(2 * prod(map(len, cases)), 2 * len(cases))
        for chosen in product(*cases):
            yield tuple(value for value, _ in chosen), tuple(chain.from_iterable(cube for _, cube in chosen))

    def _translated(self, term: Term) -> Number | Word:
        circuit = self.circuit
        match term:
            case int():
                return Number([term], [])
            case Value(point):
                return self._point(point)
            case ValueAt(points, arguments):
                return self._selected([(points(*at), cube) for at, cube in self._combinations(arguments)])
            case Lookup(function, arguments):
                return circuit.by_cases([(function(*at), cube) for at, cube in self._combinations(arguments)])
            case Sum(factors, arguments, constant):
                parts = [self._number(part).scaled(k) for k, part in zip(factors, arguments, strict=True)]
                # Each step of a part adds a value to every later partial sum.
                steps = sum(len(part.steps) for part in parts)
                circuit.expect(steps**2 - sum(len(part.steps) ** 2 for part in parts))
                return reduce(circuit.plus, parts, Number([constant], []))
            case Compare(symbol):
                equal = symbol != "!="
                literal = circuit.all_of([circuit.any_of(c) for c in self._comparison(term, equal)])
                literal = literal if equal else -literal
            case Logic(symbol, arguments):
                gate: Callable[[list[int]], int] = circuit.all_of if symbol == "and" else circuit.any_of
                literal = gate([self._truth(argument) for argument in arguments])
                literal = -literal if symbol == "not" else literal
        return Number([int(literal == TRUE)], []) if literal in (TRUE, FALSE) else Number([0, 1], [literal])

    def _point(self, point: int) -> Number | Word:
        variables = range(point * self._width + 1, (point + 1) * self._width + 1)
        values = self.problem.allowed[point]
        if self.code:
            return Word(values, variables)
        return Number(values, [variables[value - 1] for value in values[:-1]])

    def _selected(self, cases: list[tuple[int, Cube]]) -> Number | Word:
        """The value of the point whose case holds."""
        options = {point: self._point(point) for point, _ in cases}
        if len(options) == 1:
            return options[cases[0][0]]
        values = sorted({value for option in options.values() for value in option.values})
        self.circuit.expect(2 * len(cases) * (self._width if self.code else len(values)))
        result = Word(values, self.circuit.fresh(self._width)) if self.code else self.circuit.number(values)
        for point, cube in cases:
            for clause in _equality(result, options[point]):
                self.circuit.add(clause, cube)
        return result

    def _comparison(self, comparison: Compare, holds: bool) -> list[tuple[int, int]]:
        """Clauses that say that an inequality holds or fails, or that the two sides are equal."""
        left, right = map(self._result, comparison.arguments)
        if comparison.symbol in ("=", "!=") and type(left) is type(right):
            return _equality(left, right)
        left, right = map(self._number, comparison.arguments)
        if comparison.symbol in ("=", "!="):
            return _equality(left, right)
        strict = comparison.symbol == "<"
        return _below(left, right, strict) if holds else _below(right, left, not strict)


def _below(left: Number, right: Number, strict: bool = False) -> list[tuple[int, int]]:
    """Clauses that say left <= right, or left < right."""
    return [(-left.at_least(value), right.at_least(value + strict)) for value in left.values]


def _equality(left: Number | Word, right: Number | Word) -> list[tuple[int, int]]:
    if isinstance(left, Number) and isinstance(right, Number):
        return _below(left, right) + _below(right, left)
    assert isinstance(left, Word) and isinstance(right, Word)
    both = zip(left.variables, right.variables, strict=True)
    return [clause for a, b in both for clause in ((a, -b), (-a, b))]
