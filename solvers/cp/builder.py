"""Builds a `Model`. It narrows domains and joins variables where that saves a constraint."""

import operator
from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain
from math import gcd

from homcheck.model import Unsupported, bits
from homcheck.model.masks import mask_of
from homcheck.solvers.cp.model import LARGEST, WIDEST, Element, Linear, Model, Table
from homcheck.solvers.cp.points import Classes

Factors = dict[int, int]
"""A sum, as the factor of each variable."""
Rows = list[tuple[tuple[int, ...], int]]
"""A function, as the values of some variables in increasing order, each with its entry."""

_WIDEST_HOLES = (1 << 32) - 2  # between the ends of a domain with holes; past this the original solver aborts
_ENTRY_BYTES = 50  # a number in a table, in Python and again in the solver
_CONSTRAINT_BYTES = 1500
_TESTS = {"=": operator.eq, "!=": operator.ne, "<=": operator.le}


class Contradiction(Exception):
    """There is no solution. The solvers hang or fail on an empty domain or table."""


class Builder:
    """The methods that return a variable define it as a function of others, and give equal ones once."""

    def __init__(self, memory: int) -> None:
        self.spare = memory
        self.domains: list[Sequence[int]] = []
        """Only that of the variable which stands for a class is kept up to date."""
        self.equal = Classes()
        self.linears: list[Linear] = []
        self.tables: list[Table] = []
        self.elements: list[Element] = []
        self.known: dict[object, int] = {}  # the variable of a constant or of a definition

    def model(self, points: list[int], at_most: list[tuple[int, int]]) -> Model:
        """The finished model, with one variable for each class."""
        variables = range(len(self.domains))
        roots = [variable for variable in variables if self.equal[variable] == variable]
        place = {root: place for place, root in enumerate(roots)}
        new = [place[self.equal[variable]] for variable in variables]
        linears = (
            Linear(tuple(new[variable] for variable in summed), factors, symbol, bound, new[truth])
            for summed, factors, symbol, bound, truth in self.linears
        )
        elements = (
            Element(new[choice], offset, tuple(new[option] for option in options), new[result])
            for choice, offset, options, result in self.elements
        )
        return Model(
            [self.domains[root] for root in roots],
            [new[variable] for variable in points],
            [(new[lower], new[upper]) for lower, upper in at_most if new[lower] != new[upper]],
            list(dict.fromkeys(linears)),
            [_without_repeats([new[v] for v in columns], tuples) for columns, tuples in self.tables],
            list(dict.fromkeys(elements)),
        )

    def spend(self, entries: int) -> None:
        """Decline before building a constraint that would not fit."""
        self.spare -= _CONSTRAINT_BYTES + _ENTRY_BYTES * entries
        if self.spare < 0:
            raise MemoryError(f"the constraints would not fit in memory, with tables of {entries:,} entries")

    def variable(self, values: Sequence[int]) -> int:
        """A new variable with these increasing values. Constants are shared."""
        if not values:
            raise Contradiction
        _check_size(max(-values[0], values[-1]))
        if values[0] == values[-1]:
            if values[0] in self.known:
                return self.known[values[0]]
            self.known[values[0]] = len(self.domains)
        if (span := values[-1] - values[0]) >= max(len(values), WIDEST):
            if span > _WIDEST_HOLES:
                raise Unsupported("its solver cannot hold a term whose values lie 2^32 apart")
            self.spend(span // _ENTRY_BYTES)
        self.domains.append(values)
        return len(self.domains) - 1

    def constant(self, value: int) -> int:
        return self.variable((value,))

    def values(self, variable: int) -> Sequence[int]:
        return self.domains[self.equal[variable]]

    def is_fixed(self, variable: int) -> bool:
        return len(self.values(variable)) == 1

    def restrict(self, variable: int, keep: Callable[[int], object]) -> None:
        self.domains[self.equal[variable]] = values = tuple(filter(keep, self.values(variable)))
        if not values:
            raise Contradiction

    def table(self, variables: Sequence[int], tuples: list[tuple[int, ...]]) -> None:
        """Require that the variables have the values of one of the tuples."""
        self.tables.append(_without_repeats(variables, tuples))

    def pairs(self, pairs: list[tuple[int, int, tuple[int, ...]]]) -> None:
        """Require tables in the form of `Pair`, on variables that stand for their classes.

        All are measured before any is built. Those with the same rows and domains share their tuples.
        """
        mask = cache(mask_of)
        sizes: dict[tuple[int, int, int], int] = {}
        needed = {}
        for a, b, rows in pairs:
            if a == b:
                self.restrict(a, lambda value: rows[value] >> value & 1)  # noqa: B023
                continue
            firsts, seconds = self.domains[a], mask(self.domains[b])
            if (key := (id(rows), mask(firsts), seconds)) not in sizes:
                sizes[key] = sum((rows[value] & seconds).bit_count() for value in firsts)
            if sizes[key] < len(firsts) * len(self.domains[b]):  # else it forbids nothing
                needed[a, b, key] = rows
        self.spend(sum(2 * sizes[key] for _, _, key in needed))
        tuples: dict[tuple[int, int, int], list[tuple[int, ...]]] = {}
        for (a, b, key), rows in needed.items():
            if key not in tuples:
                _, lefts, rights = key
                tuples[key] = [(left, right) for left in bits(lefts) for right in bits(rows[left] & rights)]
            self.tables.append(Table((a, b), tuples[key]))

    def function(self, variables: tuple[int, ...], rows: Rows) -> int:
        """The variable that equals the entry in the row of the variables' values."""
        if (key := ("function", variables, tuple(rows))) not in self.known:
            self.known[key] = result = self.variable(tuple(sorted({entry for _, entry in rows})))
            self.tables.append(Table((*variables, result), [(*at, entry) for at, entry in rows]))
        return self.known[key]

    def element(self, variables: tuple[int, ...], rows: Rows) -> int:
        """The variable that equals the option in the row of the variables' values."""
        options = list(dict.fromkeys(option for _, option in rows))
        if len(options) == 1:
            return options[0]
        (first, _), (last, _) = rows[0], rows[-1]
        if len(variables) == 1 and last[0] - first[0] < WIDEST:  # the variable itself can choose
            by_value = {at[0]: option for at, option in rows}
            choice, offset = variables[0], min(by_value)
            self.restrict(choice, by_value.__contains__)
            options = [by_value.get(value, options[0]) for value in range(offset, max(by_value) + 1)]
        else:
            places = {option: place for place, option in enumerate(options)}
            choice, offset = self.function(variables, [(at, places[option]) for at, option in rows]), 0
        if (key := ("element", choice, offset, *options)) not in self.known:
            self.spend(len(options))
            values = tuple(sorted({*chain(*map(self.values, set(options)))}))
            self.known[key] = result = self.variable(values)
            self.elements.append(Element(choice, offset, tuple(options), result))
        return self.known[key]

    def sum(self, factors: Factors, constant: int) -> int:
        """The variable that equals a sum plus a constant."""
        if not constant and list(factors.values()) == [1]:
            return next(iter(factors))
        if (key := (constant, *sorted(factors.items()))) not in self.known:
            low, high = self.bounds(factors)
            self.known[key] = total = self.variable(range(constant + low, constant + high + 1))
            if factors:
                self.compare({**factors, total: -1}, "=", -constant, True)
        return self.known[key]

    def bounds(self, factors: Factors) -> tuple[int, int]:
        """The least and the largest value of a sum."""
        ends = [sorted((k * self.values(v)[0], k * self.values(v)[-1])) for v, k in factors.items()]
        return sum(low for low, _ in ends), sum(high for _, high in ends)

    def compare(self, factors: Factors, symbol: str, bound: int, holds: bool | None) -> int:
        """The variable for the truth of a linear comparison, which must be `holds` unless that is None."""
        if holds is False:
            if symbol == "<=":
                return self.compare({v: -k for v, k in factors.items()}, symbol, -bound - 1, True)
            return self.compare(factors, "=" if symbol == "!=" else "!=", bound, True)
        if (divisor := gcd(*factors.values())) > 1:
            if symbol != "<=" and bound % divisor:
                factors, bound = {}, 1  # the sides are never equal, as 0 and 1 are not
            else:
                factors, bound = {v: k // divisor for v, k in factors.items()}, bound // divisor
        low, high = self.bounds(factors)
        test = _TESTS[symbol]
        # The comparison may come out the same for every sum in the range.
        if low == high or not low <= bound <= high or (symbol == "<=" and bound == high):
            if holds and not test(low, bound):
                raise Contradiction
            return self.constant(int(test(low, bound)))
        if holds and high - low < WIDEST:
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
        _check_size(sum(abs(k) * max(-self.values(v)[0], self.values(v)[-1]) for v, k in factors.items()))
        variables = tuple(sorted(factors))
        key = variables, tuple(factors[variable] for variable in variables), symbol, bound
        if holds or key not in self.known:
            self.spend(2 * len(variables))
            self.known[key] = self.constant(1) if holds else self.variable((0, 1))
            self.linears.append(Linear(*key, self.known[key]))
        return self.known[key]


def _check_size(number: int) -> None:
    if number > LARGEST:
        raise Unsupported("its solver cannot hold numbers beyond 2^60")


def _without_repeats(variables: Sequence[int], tuples: list[tuple[int, ...]]) -> Table:
    """The table with one column for each variable, and the tuples in which its repeated columns agree."""
    column = {variable: place for place, variable in enumerate(variables)}
    if len(column) < len(variables):
        agreeing = (row for row in tuples if all(row[column[v]] == row[i] for i, v in enumerate(variables)))
        tuples = [tuple(row[place] for place in column.values()) for row in agreeing]
    if not tuples:
        raise Contradiction
    return Table(tuple(column), tuples)
