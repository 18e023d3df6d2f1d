"""Formulas as a network of small constraints between variables.

The first variables are the points. Each later one, a helper, is a function of earlier ones, so the network
has one solution for each map. Every variable takes numbers from 1 on, and its domain is a mask of them.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import copy
from functools import cache
from itertools import product
from math import prod
from operator import add
from typing import NamedTuple, Self

from homcheck.model import Budget, Pair, Problem, Unsupported, bits
from homcheck.model.masks import interval, mask_of
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Term, Value, ValueAt
from homcheck.solvers.split.tables import Rows, least

View = tuple[int, ...]
"""What each number of a variable stands for. Entry 0 is unused."""
Parts = tuple[tuple[int, View], ...]
"""A sum of views of different variables."""

FAILS, HOLDS = 0b010, 0b100
"""The domains of a truth that is known. It has the number 1 if it fails, and 2 if it holds."""

_MOST_VALUES = 20_000  # of a helper
_LARGEST_PAIR = 100_000  # entries that are worked out one by one
_BYTES_PER_ENTRY, _BYTES_PER_CONSTRAINT = 120, 1500


class Form(NamedTuple):
    """The value of a term."""

    constant: int
    parts: Parts = ()


class Linear(NamedTuple):
    """The variable `truth` is 2 if low <= the sum <= high, and else 1."""

    parts: Parts
    low: int
    high: int
    truth: int


class Operation(NamedTuple):
    """result = table[first][second]."""

    first: int
    second: int
    result: int
    table: tuple[tuple[int, ...], ...]


class Element(NamedTuple):
    """The variable `result` equals the variable options[choice - 1]."""

    choice: int
    result: int
    options: tuple[int, ...]


class Network:
    """The formulas of a problem. Its covers and pairs are not repeated here."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem = problem
        self.domains = list(problem.domains)
        self.pairs: list[Pair] = []
        self.linears: list[Linear] = []
        self.operations: list[Operation] = []
        self.elements: list[Element] = []
        self.impossible = not all(self.domains)
        """If so, the rest means nothing."""
        self._spare = budget.memory
        self._itself: View = tuple(range(problem.target + 1))
        self._forms: dict[int, tuple[Term, Form]] = {}  # by identity; holding the term keeps its id in use
        self._known: dict[object, Form] = {}  # by their definitions, so that equal helpers are one
        self._results: dict[object, int] = {}  # likewise the results of elements
        self._rows: dict[object, Rows] = {}
        self._values = cache(lambda domain: list(bits(domain)))
        self._scaled = cache(lambda view, k: view if k == 1 else tuple(k * value for value in view))
        self._settled = cache(lambda holds: self.helper(HOLDS if holds else FAILS))
        for formula in problem.formulas:
            if not self.impossible:
                self._require(formula, True)

    @property
    def binary(self) -> bool:
        """Whether the formulas came down to domains and pairs of points."""
        wide = self.linears or self.operations or self.elements
        return not wide and all(max(pair.points) < self.problem.size for pair in self.pairs)

    def helper(self, domain: int) -> int:
        """A new variable, which the caller must define."""
        self.domains.append(domain)
        return len(self.domains) - 1

    def onto(self) -> Self:
        """A copy that also says that every value is taken."""
        network, points = copy(self), range(self.problem.size)
        self._spend(len(points) * self.problem.target + self.problem.target**2 // 10)
        network.domains, network.linears = list(self.domains), list(self.linears)
        holds, most = network.helper(HOLDS), 1 if len(points) == self.problem.target else len(points)
        for value in self._itself[1:]:
            view = tuple(int(number == value) for number in self._itself)
            network.linears.append(Linear(tuple((point, view) for point in points), 1, most, holds))
        return network

    def span(self, parts: Parts) -> tuple[int, int]:
        """Bounds on a sum."""
        taken = [[view[number] for number in self._numbers(variable)] for variable, view in parts]
        return sum(map(min, taken)), sum(map(max, taken))

    def _numbers(self, variable: int) -> list[int]:
        return self._values(self.domains[variable])

    def _spend(self, entries: int) -> None:
        self._spare -= _BYTES_PER_CONSTRAINT + _BYTES_PER_ENTRY * entries
        if self._spare < 0:
            raise MemoryError("the constraints would not fit in memory")

    def _restrict(self, variable: int, mask: int) -> None:
        if self.domains[variable] & mask:
            self.domains[variable] &= mask
        else:
            self.impossible = True

    def _pair(self, first: int, second: int, key: object, row: Callable[[int], int]) -> None:
        """Require that the second variable is in `row` of the first. Equal keys mean equal tables."""
        domains = self.domains[first], self.domains[second]
        size = max(self.problem.target + 1, *map(int.bit_length, domains))
        self._spend(0 if (key, size) in self._rows else size + size**2 // 1000)
        if (key, size) not in self._rows:
            self._rows[key, size] = (0, *(row(number) for number in range(1, size)))
        self.pairs.append(Pair(first, second, self._rows[key, size]))

    def _require(self, formula: Term, holds: bool) -> None:
        match formula:
            case Logic("not", (argument,)):
                self._require(argument, not holds)
            case Logic(symbol, arguments) if (symbol == "and") == holds:
                for argument in arguments:
                    self._require(argument, holds)
            case Compare("=", (ValueAt() as inner, Value() | int() as other)) | Compare(
                "=", (Value() | int() as other, ValueAt() as inner)
            ) if holds and self._by_implications(inner, self._form(other)):
                pass
            case Compare() | Logic():
                form, low, high, inside = self._range(formula)
                self._confine(form, low, high, inside == holds)
            case Lookup(function, arguments) if len((entries := self._entries(function, arguments))[0]) == 2:
                (first, second), table = entries
                seconds = self._numbers(second)
                starts = {a: place * len(seconds) for place, a in enumerate(self._numbers(first))}

                def row(a: int) -> int:
                    cells = enumerate(seconds, starts[a]) if a in starts else ()
                    return mask_of(b for place, b in cells if bool(table[place]) == holds)

                self._pair(first, second, (table, self.domains[first], self.domains[second], holds), row)
            case _:
                self._confine(self._form(formula), 1, 1, holds)

    def _by_implications(self, term: ValueAt, wanted: Form) -> bool:
        """Write xi(xi(x)) = c as the pairs "if xi(x) = y then xi(y) = c". So too if c is xi(x) itself."""
        variables, points = self._entries(term.points, term.arguments)
        if len(variables) != 1 or wanted.parts not in ((), ((variables[0], self._itself),)):
            return False
        choice, anything = variables[0], interval(1, self.problem.target)
        for number, point in zip(self._numbers(choice), points, strict=True):
            value = number if wanted.parts else wanted.constant
            mask = 1 << value if 1 <= value <= self.problem.target else 0
            if not mask & (1 << number if point == choice else self.domains[point]):
                self._restrict(choice, ~(1 << number))
            elif point != choice:
                self._pair(choice, point, (number, mask), lambda a: mask if a == number else anything)  # noqa: B023
        return True

    def _confine(self, form: Form, low: int, high: int, inside: bool) -> None:
        """Require that a form is in low..high, or that it is not."""
        parts, low, high = form.parts, low - form.constant, high - form.constant
        bottom, top = self.span(parts)
        if top < low or high < bottom or low <= bottom <= top <= high:
            self.impossible |= (low <= bottom <= high) != inside
            return

        def meeting(variable: int, view: View, offset: int) -> int:
            return mask_of(n for n in self._numbers(variable) if (low <= offset + view[n] <= high) == inside)

        if len(parts) == 1:
            self._restrict(parts[0][0], meeting(*parts[0], 0))
            return
        if len(parts) == 2:
            (first, view), (second, other) = parts
            same = {view, other} == {self._itself, self._scaled(self._itself, -1)}
            if same and inside and low == high == 0:
                self._pair(first, second, "equal", lambda a: 1 << a)
                return
            if len(view) * len(other) <= _LARGEST_PAIR:
                key = view, other, low, high, inside, self.domains[second]
                self._pair(
                    first, second, key, lambda a: meeting(second, other, view[a]) if a < len(view) else 0
                )
                return
        self._spend(len(parts))
        self.linears.append(Linear(parts, max(low, bottom), min(high, top), self._settled(inside)))

    def _range(self, formula: Compare | Logic) -> tuple[Form, int, int, bool]:
        """(form, low, high, inside): the formula holds if the truth of low <= form <= high is `inside`."""
        if isinstance(formula, Logic):
            count = len(formula.arguments)
            holding = self._sum([1] * count, formula.arguments)
            return holding, *{"and": (count, count), "or": (1, count), "not": (0, 0)}[formula.symbol], True
        difference = self._sum((1, -1), formula.arguments)
        if formula.symbol in ("=", "!="):
            return difference, 0, 0, formula.symbol == "="
        bottom = difference.constant + self.span(difference.parts)[0]
        return difference, min(bottom, -1), -(formula.symbol == "<"), True

    def _sum(self, factors: Sequence[int], arguments: Sequence[Term], constant: int = 0) -> Form:
        views: dict[int, View] = {}
        for factor, form in zip(factors, map(self._form, arguments), strict=True):
            constant += factor * form.constant
            for variable, view in form.parts:
                view = self._scaled(view, factor)
                views[variable] = tuple(map(add, views[variable], view)) if variable in views else view
        parts = []
        for variable, view in sorted(views.items()):
            first, *others = self._numbers(variable)
            if any(view[number] != view[first] for number in others):
                parts.append((variable, view))
            else:
                constant += view[first]
        return Form(constant, tuple(parts))

    def _form(self, term: Term) -> Form:
        if id(term) not in self._forms:
            self._forms[id(term)] = term, self._translated(term)
        return self._forms[id(term)][1]

    def _translated(self, term: Term) -> Form:
        match term:
            case int():
                return Form(term)
            case Value(point):
                return self._value(point)
            case Sum(factors, arguments, constant):
                return self._sum(factors, arguments, constant)
            case Lookup(function, arguments):
                return self._tabulated(*self._entries(function, arguments))
            case ValueAt(points, arguments):
                return self._value(self._selected(*self._entries(points, arguments)))
            case Compare() | Logic():
                return self._truth(*self._range(term))

    def _value(self, variable: int) -> Form:
        fixed = self.domains[variable].bit_count() == 1
        return Form(least(self.domains[variable])) if fixed else Form(0, ((variable, self._itself),))

    def _truth(self, form: Form, low: int, high: int, inside: bool) -> Form:
        """1 if the truth of low <= form <= high is `inside`, and else 0."""
        parts, low, high = form.parts, low - form.constant, high - form.constant
        bottom, top = self.span(parts)
        if top < low or high < bottom or low <= bottom <= top <= high:
            return Form(int((low <= bottom <= high) == inside))
        if len(parts) == 1:
            return Form(0, ((parts[0][0], tuple(int((low <= v <= high) == inside) for v in parts[0][1])),))
        if (key := (parts, max(low, bottom), min(high, top))) not in self._known:
            self._spend(len(parts))
            self.linears.append(Linear(*key, truth := self.helper(FAILS | HOLDS)))
            self._known[key] = Form(0, ((truth, (0, 0, 1)),))
        return self._known[key] if inside else Form(0, ((self._known[key].parts[0][0], (0, 1, 0)),))

    def _gathered(self, form: Form) -> Form:
        """A form as a view of one helper."""
        if form.parts not in self._known:
            sums = {0}
            for variable, view in form.parts:
                sums = {
                    total + value for value in {view[n] for n in self._numbers(variable)} for total in sums
                }
                if len(sums) > _MOST_VALUES:
                    raise Unsupported(f"a function is applied to a sum with over {_MOST_VALUES:,} values")
            self._spend(len(sums) + len(form.parts))
            total, view = self.helper(interval(1, len(sums))), (0, *sorted(sums))
            self.linears.append(
                Linear((*form.parts, (total, self._scaled(view, -1))), 0, 0, self._settled(True))
            )
            self._known[form.parts] = Form(0, ((total, view),))
        return Form(form.constant, self._known[form.parts].parts)

    def _entries(self, function: Function, arguments: Sequence[Term]) -> tuple[list[int], tuple[int, ...]]:
        """The variables of the arguments, and the function at all their numbers in lexicographic order."""
        forms = [self._gathered(form) if len(form.parts) > 1 else form for form in map(self._form, arguments)]
        variables = list(dict.fromkeys(variable for form in forms for variable, _ in form.parts))
        self._spend(prod(len(self._numbers(variable)) for variable in variables) // 4)
        # A constant argument is given a view of one more variable, whose only number is 0.
        views = [
            (constant, variables.index(parts[0][0]), parts[0][1]) if parts else (constant, -1, (0,))
            for constant, parts in forms
        ]
        entries = []
        for numbers in product(*map(self._numbers, variables), [0]):
            entry = function.entries[0]  # serves where a helper has a number that no map gives it
            with suppress(ValueError):
                entry = function(*[constant + view[numbers[place]] for constant, place, view in views])
            entries.append(entry)
        return variables, tuple(entries)

    def _tabulated(self, variables: list[int], entries: tuple[int, ...]) -> Form:
        """A function of several variables, by operations that each replace the first two by a helper."""
        if len(set(entries)) == 1:
            return Form(entries[0])
        if len(variables) == 1:
            by_number = dict(zip(self._numbers(variables[0]), entries, strict=True))
            size = max(len(self._itself), self.domains[variables[0]].bit_length())
            return Form(0, ((variables[0], tuple(by_number.get(n, entries[0]) for n in range(size))),))
        if (key := (*((v, self.domains[v]) for v in variables), entries)) not in self._known:
            first, second, *others = variables
            cells = list(product(self._numbers(first), self._numbers(second)))
            length = len(entries) // len(cells)
            rests = [entries[start : start + length] for start in range(0, len(entries), length)]
            # The helper has a number for each function of the other variables that the first two can leave.
            numbers = {rest: number for number, rest in enumerate(sorted(set(rests)), 1)}
            table = [[1] * (cells[-1][1] + 1) for _ in range(cells[-1][0] + 1)]
            for (a, b), rest in zip(cells, rests, strict=True):
                table[a][b] = numbers[rest]
            result = self.helper(interval(1, len(numbers)))
            self.operations.append(Operation(first, second, result, tuple(map(tuple, table))))
            self._known[key] = self._tabulated([result, *others], tuple(e for rest in numbers for e in rest))
        return self._known[key]

    def _selected(self, variables: list[int], points: tuple[int, ...]) -> int:
        """A variable that equals the point at the numbers of the variables."""
        if len(set(points)) == 1:
            return points[0]
        numbers = self._numbers(choice := variables[0])
        length = len(points) // len(numbers)
        chosen = {
            number: self._selected(variables[1:], points[place * length : (place + 1) * length])
            for place, number in enumerate(numbers)
        }
        options = tuple(chosen.get(number, chosen[numbers[0]]) for number in range(1, numbers[-1] + 1))
        if (choice, options) not in self._results:
            self._spend(len(options))
            self._results[choice, options] = result = self.helper(interval(1, self.problem.target))
            self.elements.append(Element(choice, result, options))
        return self._results[choice, options]
