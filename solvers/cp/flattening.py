"""A problem as integer variables and the four kinds of constraint that both solvers have.

Each variable that is no point's is a function of the points' variables, so solutions correspond one to one
to maps. Equal points and equal subterms share a variable, and constants are folded.
"""

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import chain, product
from math import gcd, prod
from typing import NamedTuple

from homcheck.model import Budget, Problem, Unsupported, bits
from homcheck.model.terms import Compare, Logic, Lookup, Sum, Term, Value, ValueAt
from homcheck.solvers.cp.points import Classes, narrowed, order_rows

LARGEST = 1 << 60
"""No sum's terms add up to more in absolute value, so that none overflows the solvers' 64 bits."""
_WIDEST = 1 << 16  # the solvers keep a bit for each integer between the ends of a domain with holes
_ENTRY_BYTES = 50  # a number in a table, in Python and again in the solver
_CONSTRAINT_BYTES = 1500


class Linear(NamedTuple):
    """The variable `truth` is 1 if the sum of factor * variable is `symbol` `bound`, and else 0."""

    variables: tuple[int, ...]
    factors: tuple[int, ...]
    symbol: str
    """One of =, != and <=."""
    bound: int
    truth: int


class Table(NamedTuple):
    """The different variables have the values of one of the tuples."""

    variables: tuple[int, ...]
    tuples: list[tuple[int, ...]]


class Element(NamedTuple):
    """result = options[choice - offset], where all but the offset are variables."""

    choice: int
    offset: int
    options: tuple[int, ...]
    result: int


@dataclass
class Model:
    domains: list[Sequence[int]]
    """Increasing values, at least one, for each variable."""
    points: list[int]
    """The variable of each point."""
    at_most: list[tuple[int, int]]
    linears: list[Linear]
    tables: list[Table]
    elements: list[Element]


class _Contradiction(Exception):
    """There is no map. The solvers hang or fail on an empty domain or table."""


def flattened(problem: Problem, budget: Budget) -> Model | None:
    """The model, or None if there plainly is no map."""
    try:
        return _Flattening(problem, budget).model()
    except _Contradiction:
        return None


class _Flattening:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.spare = problem, budget.memory
        self.domains: list[Sequence[int]] = []
        self.equal = Classes()
        self.linears: list[Linear] = []
        self.tables: list[Table] = []
        self.elements: list[Element] = []
        self.known: dict[object, int] = {}  # the variable of a constant or of a definition
        self.seen: dict[int, tuple[Term, int]] = {}
        self.order = order_rows(problem.order) if problem.order else None
        classes, masks = narrowed(problem, self.order)
        self.points: list[int] = []
        values = cache(lambda mask: tuple(bits(mask)))
        for x, mask in enumerate(masks):
            self.points.append(self.variable(values(mask)) if classes[x] == x else self.points[classes[x]])

    def model(self) -> Model:
        problem, points = self.problem, self.points
        for formula in problem.formulas:
            self.require(formula, True)
        equal, domains = self.equal, self.domains
        covers = list(dict.fromkeys((equal[points[a]], equal[points[b]]) for a, b in problem.covers))
        pairs = [(equal[points[a]], equal[points[b]], rows) for a, b, rows in problem.pairs]
        self.post_pairs(pairs + [(a, b, self.order) for a, b in covers if self.order])
        # From here on a variable is named by the place of its class.
        roots = [variable for variable in range(len(domains)) if equal[variable] == variable]
        place = {root: place for place, root in enumerate(roots)}
        new = [place[equal[variable]] for variable in range(len(domains))]
        linears = (
            c._replace(variables=tuple(new[v] for v in c.variables), truth=new[c.truth]) for c in self.linears
        )
        elements = (
            Element(new[index], offset, tuple(new[option] for option in options), new[result])
            for index, offset, options, result in self.elements
        )
        return Model(
            [domains[root] for root in roots],
            [new[variable] for variable in points],
            [] if self.order else [(new[a], new[b]) for a, b in covers if a != b],
            list(dict.fromkeys(linears)),
            [_without_repeats([new[v] for v in variables], tuples) for variables, tuples in self.tables],
            list(dict.fromkeys(elements)),
        )

    def post_pairs(self, pairs: list[tuple[int, int, tuple[int, ...]]]) -> None:
        masks = cache(lambda values: sum(1 << value for value in values))
        sizes: dict[object, int] = {}
        needed = {}
        for a, b, rows in pairs:
            if a == b:
                self.restrict(a, lambda value: rows[value] >> value & 1)  # noqa: B023
                continue
            firsts, seconds = self.domains[a], masks(self.domains[b])
            if (key := (id(rows), masks(firsts), seconds)) not in sizes:
                sizes[key] = sum((rows[value] & seconds).bit_count() for value in firsts)
            if sizes[key] < len(firsts) * len(self.domains[b]):
                needed[a, b, key] = rows
        self.spend(sum(2 * sizes[key] for _, _, key in needed))
        tuples: dict[object, list[tuple[int, ...]]] = {}
        for (a, b, key), rows in needed.items():
            if key not in tuples:
                tuples[key] = [
                    (first, second) for first in bits(key[1]) for second in bits(rows[first] & key[2])
                ]
            self.tables.append(Table((a, b), tuples[key]))

    def spend(self, entries: int) -> None:
        """Decline before building a constraint that would not fit."""
        self.spare -= _CONSTRAINT_BYTES + _ENTRY_BYTES * entries
        if self.spare < 0:
            raise MemoryError(f"the constraints would not fit in memory, with tables of {entries:,} entries")

    def variable(self, values: Sequence[int]) -> int:
        if not values:
            raise _Contradiction
        if max(-values[0], values[-1]) > LARGEST:
            raise Unsupported("its solver cannot hold numbers beyond 2^60")
        if values[0] == values[-1] and (known := self.known.setdefault(values[0], len(self.domains))) < len(
            self.domains
        ):
            return known
        if (span := values[-1] - values[0]) >= max(len(values), _WIDEST):
            self.spend(span // _ENTRY_BYTES)
        self.domains.append(values)
        return len(self.domains) - 1

    def constant(self, value: int) -> int:
        return self.variable((value,))

    def values(self, variable: int) -> Sequence[int]:
        return self.domains[self.equal[variable]]

    def restrict(self, variable: int, keep: Callable[[int], object]) -> None:
        self.domains[self.equal[variable]] = values = tuple(filter(keep, self.values(variable)))
        if not values:
            raise _Contradiction

    def require(self, formula: Term, holds: bool) -> None:
        match formula:
            case Logic("not", (argument,)):
                self.require(argument, not holds)
            case Logic(symbol, arguments) if (symbol == "and") == holds:
                for argument in arguments:
                    self.require(argument, holds)
            case Compare() | Logic():
                self.compare(*self.inequality(formula), holds)
            case Lookup(function, arguments):
                variables, rows = self.tabulated(arguments, function)
                if (tuples := [at for at, entry in rows if bool(entry) == holds]) and not variables:
                    return
                self.tables.append(_without_repeats(variables, tuples))
            case _:
                self.restrict(self.term(formula), lambda value: bool(value) == holds)

    def term(self, term: Term) -> int:
        """The variable that equals the term."""
        if id(term) not in self.seen:
            self.seen[id(term)] = term, self.defined(term)
        return self.seen[id(term)][1]

    def defined(self, term: Term) -> int:
        match term:
            case int():
                return self.constant(term)
            case Value(point):
                return self.points[point]
            case ValueAt(points, arguments):
                variables, rows = self.tabulated(arguments, points)
                return self.element(variables, [(at, self.points[point]) for at, point in rows])
            case Lookup(function, arguments):
                variables, rows = self.tabulated(arguments, function)
                entries = [entry for _, entry in rows]
                if len(variables) > 1 and max(entries) - min(entries) < _WIDEST:
                    return self.function(variables, rows)
                return self.element(variables, [(at, self.constant(entry)) for at, entry in rows])
            case Sum():
                factors, constant = self.combination([(1, term)])
                if not constant and list(factors.values()) == [1]:
                    return next(iter(factors))
                if (key := (constant, *sorted(factors.items()))) not in self.known:
                    low, high = self.bounds(factors)
                    self.known[key] = total = self.variable(range(constant + low, constant + high + 1))
                    if factors:
                        self.compare({**factors, total: -1}, "=", -constant, True)
                return self.known[key]
            case Compare() | Logic():
                return self.compare(*self.inequality(term), None)

    def tabulated(
        self, arguments: Sequence[Term], function: Callable[..., int]
    ) -> tuple[tuple[int, ...], list[tuple[tuple[int, ...], int]]]:
        """The open variables among the arguments, and the function's entry for all values they can take."""
        given = [self.term(argument) for argument in arguments]
        variables = tuple(dict.fromkeys(v for v in given if self.values(v)[0] != self.values(v)[-1]))
        self.spend((len(variables) + 1) * prod(len(self.values(variable)) for variable in variables))
        value = {variable: self.values(variable)[0] for variable in given}
        rows = []
        for at in product(*map(self.values, variables)):
            value.update(zip(variables, at, strict=True))
            # The domain of a helper may hold values that its term never takes.
            with suppress(ValueError):
                rows.append((at, function(*[value[variable] for variable in given])))
        if not rows:
            raise _Contradiction
        return variables, rows

    def function(self, variables: tuple[int, ...], rows: list[tuple[tuple[int, ...], int]]) -> int:
        if (key := ("function", variables, tuple(rows))) not in self.known:
            self.known[key] = result = self.variable(tuple(sorted({entry for _, entry in rows})))
            self.tables.append(Table((*variables, result), [(*at, entry) for at, entry in rows]))
        return self.known[key]

    def element(self, variables: tuple[int, ...], rows: list[tuple[tuple[int, ...], int]]) -> int:
        """The variable that equals the option in the row of the variables' values."""
        options = list(dict.fromkeys(option for _, option in rows))
        if len(options) == 1:
            return options[0]
        if len(variables) == 1 and rows[-1][0][0] - rows[0][0][0] < _WIDEST:
            index, offset = variables[0], rows[0][0][0]
            by_value = {at[0]: option for at, option in rows}
            self.restrict(index, by_value.__contains__)
            options = [by_value.get(value, options[0]) for value in range(offset, rows[-1][0][0] + 1)]
        else:
            places = {option: place for place, option in enumerate(options)}
            index, offset = self.function(variables, [(at, places[option]) for at, option in rows]), 0
        if (key := ("element", index, offset, *options)) not in self.known:
            self.spend(len(options))
            values = tuple(sorted({*chain(*map(self.values, set(options)))}))
            self.known[key] = result = self.variable(values)
            self.elements.append(Element(index, offset, tuple(options), result))
        return self.known[key]

    def combination(self, parts: Iterable[tuple[int, Term]]) -> tuple[dict[int, int], int]:
        """A sum of multiples of terms as the factors of open variables, and a constant."""
        factors: Counter[int] = Counter()
        constant, waiting = 0, list(parts)
        for factor, term in waiting:
            if isinstance(term, int):
                constant += factor * term
            elif isinstance(term, Sum):
                constant += factor * term.constant
                waiting += [(factor * k, part) for k, part in zip(term.factors, term.arguments, strict=True)]
            elif (values := self.values(variable := self.term(term)))[0] == values[-1]:
                constant += factor * values[0]
            else:
                factors[self.equal[variable]] += factor
        return {variable: factor for variable, factor in factors.items() if factor}, constant

    def bounds(self, factors: dict[int, int]) -> tuple[int, int]:
        ends = [sorted((k * self.values(v)[0], k * self.values(v)[-1])) for v, k in factors.items()]
        return sum(low for low, _ in ends), sum(high for _, high in ends)

    def inequality(self, formula: Compare | Logic) -> tuple[dict[int, int], str, int]:
        """A connective counts its arguments that hold."""
        if isinstance(formula, Compare):
            factors, constant = self.combination(zip((1, -1), formula.arguments, strict=True))
            return (
                (factors, "<=", -constant - 1)
                if formula.symbol == "<"
                else (factors, formula.symbol, -constant)
            )
        sign, bound = {"not": (1, 0), "or": (-1, -1), "and": (-1, -len(formula.arguments))}[formula.symbol]
        factors, constant = self.combination((sign, argument) for argument in formula.arguments)
        return factors, "<=", bound - constant

    def compare(self, factors: dict[int, int], symbol: str, bound: int, holds: bool | None) -> int:
        """The variable for the truth of a linear comparison, which must be `holds` unless that is None."""
        if holds is False:
            if symbol == "<=":
                return self.compare({v: -k for v, k in factors.items()}, symbol, -bound - 1, True)
            return self.compare(factors, "=" if symbol == "!=" else "!=", bound, True)
        if (divisor := gcd(*factors.values())) > 1:
            if symbol != "<=" and bound % divisor:
                factors, bound = {}, 1
            else:
                factors, bound = {v: k // divisor for v, k in factors.items()}, bound // divisor
        low, high = self.bounds(factors)
        test = _TESTS[symbol]
        if low == high or not low <= bound <= high or (symbol == "<=" and bound == high):
            if holds and not test(low, bound):
                raise _Contradiction
            return self.constant(int(test(low, bound)))
        if holds and high - low < _WIDEST:
            if len(factors) == 1:
                ((variable, factor),) = factors.items()
                self.restrict(variable, lambda value: test(factor * value, bound))
                return self.constant(1)
            if symbol == "=" and not bound and sorted(factors.values()) == [-1, 1]:
                first, second = factors
                common = set(self.values(first)).intersection(self.values(second))
                self.equal.join(first, second)
                self.restrict(first, common.__contains__)
                return self.constant(1)
        if sum(abs(k) * max(-self.values(v)[0], self.values(v)[-1]) for v, k in factors.items()) > LARGEST:
            raise Unsupported("its solver cannot hold numbers beyond 2^60")
        variables = tuple(sorted(factors))
        key = variables, tuple(factors[variable] for variable in variables), symbol, bound
        if holds or key not in self.known:
            self.spend(2 * len(variables))
            self.known[key] = self.constant(1) if holds else self.variable((0, 1))
            self.linears.append(Linear(*key, self.known[key]))
        return self.known[key]


_TESTS = {"=": operator.eq, "!=": operator.ne, "<=": operator.le}


def _without_repeats(variables: Sequence[int], tuples: list[tuple[int, ...]]) -> Table:
    column = {variable: place for place, variable in enumerate(variables)}
    if len(column) < len(variables):
        agreeing = (row for row in tuples if all(row[column[v]] == row[i] for i, v in enumerate(variables)))
        tuples = [tuple(row[place] for place in column.values()) for row in agreeing]
    if not tuples:
        raise _Contradiction
    return Table(tuple(column), tuples)
