"""Ground terms, built with their constants folded and their tables shared.

A number on its way into a comparison or a table may be a fraction, or a sum with fractions in it.
"""

import itertools
import math
import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, Literal, TypeAlias, cast

from homcheck.model import limits
from homcheck.model.masks import bits
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Term, Value, ValueAt
from homcheck.notation.arithmetic import exact
from homcheck.notation.explicit.evaluation import TESTS

Operator: TypeAlias = Callable[..., Any]
_NARROW = 4096  # the widest sum whose values are traced one by one


def linear(parts: Iterable[tuple[Any, Any]]) -> Term:
    """The sum of the terms, each times its factor. It is flat, and has each argument once."""
    constant: Any = 0
    factors: dict[Term, Any] = {}
    for factor, term in parts:
        if isinstance(term, int | Fraction):
            constant += factor * term
        elif isinstance(term, Sum):
            constant += factor * term.constant
            for inner, argument in zip(term.factors, term.arguments, strict=True):
                factors[argument] = factors.get(argument, 0) + factor * inner
        else:
            factors[term] = factors.get(term, 0) + factor
    kept = sorted((item for item in factors.items() if item[1]), key=lambda item: point_order(item[0]))
    constant, scaled = exact(constant), cast(list[int], [exact(factor) for _, factor in kept])
    if not kept:
        return cast(int, constant)
    if len(kept) == 1 and kept[0][1] == 1 and not constant:
        return kept[0][0]
    return Sum(tuple(scaled), tuple(term for term, _ in kept), constant)


def denominator(term: Term | Fraction) -> int:
    """The least factor that clears the term of fractions."""
    numbers = (term.constant, *term.factors) if isinstance(term, Sum) else (term,)
    return math.lcm(*(getattr(number, "denominator", 1) for number in numbers))


def point_order(term: Term) -> int:
    """A sort key for arguments that commute, so that xi(a) + xi(b) and xi(b) + xi(a) become one term."""
    return term.point if isinstance(term, Value) else -1


def connect(symbol: Literal["and", "or"], formulas: Iterable[Term]) -> Term:
    """The formulas joined. The result is flat, and has no constant and no argument twice."""
    deciding, neutral = (1, 0) if symbol == "or" else (0, 1)
    kept = dict.fromkeys(part for formula in formulas for part in operands(symbol, formula))
    if deciding in kept:
        return deciding
    kept.pop(neutral, None)
    return Logic(symbol, tuple(kept)) if len(kept) > 1 else next(iter(kept), neutral)


def operands(symbol: Literal["and", "or"], formula: Term) -> Sequence[Term]:
    """The formulas that the symbol joins in this one, which may be itself alone."""
    return formula.arguments if isinstance(formula, Logic) and formula.symbol == symbol else (formula,)


def negate(formula: Term) -> Term:
    """The negation is pushed inward, so `not` stays only before a table."""
    match formula:
        case int():
            return 1 - formula
        case Compare("=" | "!=" as symbol, sides):
            return Compare("!=" if symbol == "=" else "=", sides)
        case Compare(order, (left, right)):
            return Compare("<" if order == "<=" else "<=", (right, left))
        case Logic("not", (inner,)):
            return inner
        case Logic(word, parts):
            return connect("or" if word == "and" else "and", map(negate, parts))
    return Logic("not", (formula,))


def shape(term: Term, renamed: dict[int, int] | None = None) -> Hashable:
    """A key that ignores the order of what commutes, with the points renamed."""
    if isinstance(term, int):
        return term
    if isinstance(term, Value):
        return (renamed[term.point] if renamed else term.point,)
    parts = tuple([shape(argument, renamed) for argument in term.arguments])
    match term:
        case Sum():
            return term.constant, term.factors, parts
        case Lookup():
            return term.function, parts
        case ValueAt():
            return term.points, parts, tuple((renamed or {}).items())
    return term.symbol, parts if "<" in term.symbol else frozenset(parts)


def column(term: Term, leaves: dict[Term, Sequence[int]], rows: int) -> Sequence[int]:
    """The term on many assignments at once, given the column of each xi that it depends on."""
    if isinstance(term, int):
        return [term] * rows
    if isinstance(term, Value) or (isinstance(term, ValueAt) and term in leaves):
        return leaves[term]
    columns = [column(argument, leaves, rows) for argument in term.arguments]
    match term:
        case Compare():
            return list(map(TESTS[term.symbol], *columns))
        case Logic("not"):
            return list(map(operator.not_, *columns))
        case Logic():
            return list(map(all if term.symbol == "and" else any, zip(*columns, strict=True)))
        case Sum():
            start, factors = term.constant, term.factors
            return [sum(map(operator.mul, factors, row), start) for row in zip(*columns, strict=True)]
    function, places = term.function if isinstance(term, Lookup) else term.points, [0] * rows
    for span, numbers in zip(function.ranges, columns, strict=True):
        width, low = len(span), span.start
        places = [place * width + number - low for place, number in zip(places, numbers, strict=True)]
    entries = list(map(function.entries.__getitem__, places))
    return entries if isinstance(term, Lookup) else [leaves[Value(x)][row] for row, x in enumerate(entries)]


def _leaves(term: Term) -> set[Term]:
    if isinstance(term, int):
        return set()
    return {term} if isinstance(term, Value | ValueAt) else set().union(*map(_leaves, term.arguments))


class Folder:
    """The operations that need to know the target's size, or that make a table."""

    def __init__(self, target: int) -> None:
        self.values = range(1, target + 1)
        self._entries = 0
        self._by_key: dict[Hashable, tuple[Function, int]] = {}
        self._shared: dict[Function, Function] = {}
        self._images: dict[Function, tuple[int, ...]] = {}

    def charge(self, entries: int) -> None:
        """To be called before a table is built."""
        self._entries += entries
        limits.TABLE_ENTRIES.check(self._entries)

    def bounds(self, term: Term) -> tuple[int, int]:
        """The least and the greatest of the `possible` numbers."""
        if not isinstance(term, Sum):
            possible = self.possible(term)
            return possible[0], possible[-1]
        low = high = term.constant
        for factor, argument in zip(term.factors, term.arguments, strict=True):
            least, most = self.bounds(argument)[:: 1 if factor > 0 else -1]
            low, high = low + factor * least, high + factor * most
        return low, high

    def possible(self, term: Term) -> Sequence[int]:
        """In increasing order, all numbers that the term can be, and perhaps more."""
        match term:
            case Value() | ValueAt():
                return self.values
            case Lookup():
                return self._images[term.function]
            case int():
                return (term,)
            case Sum():
                low, high = self.bounds(term)
                if high - low > _NARROW:
                    return range(low, high + 1)
                reached = 1  # bit s is set if the arguments so far can add up to s more than their least
                for factor, argument in zip(term.factors, term.arguments, strict=True):
                    least = min(steps := [factor * number for number in self.possible(argument)])
                    reached = reduce(operator.or_, [reached << step - least for step in steps])
                return tuple(low + step for step in bits(reached))
        return 0, 1  # a formula

    def compare(self, symbol: Any, left: Term, right: Term) -> Term:
        """A comparison of numbers, or 0 or 1 if their bounds decide it."""
        if (scale := denominator(left) * denominator(right)) > 1:
            left, right = linear([(scale, left)]), linear([(scale, right)])
        if isinstance(left, int) and isinstance(right, int):
            return int(TESTS[symbol](left, right))
        if ">" in symbol:
            symbol, left, right = symbol.replace(">", "<"), right, left
        if isinstance(left, Sum) or isinstance(right, Sum) or left == right:
            left, right = _balanced(linear([(1, left), (-1, right)]))
        (left_low, left_high), (right_low, right_high) = self.bounds(left), self.bounds(right)
        low, high = left_low - right_high, left_high - right_low
        # Only the sign of left - right matters, and these three have every sign it can have.
        outcomes = {TESTS[symbol](difference, 0) for difference in (low, high, max(low, min(0, high)))}
        return int(outcomes.pop()) if len(outcomes) == 1 else Compare(symbol, (left, right))

    def apply(self, key: Hashable, function: Operator, arguments: Sequence[Any]) -> Term:
        """A function of terms and constants. One key must mean one function. A line needs no table."""
        term, scale = self._lookup(key, function, arguments)
        if isinstance(term, Lookup) and len(term.arguments) == 1:
            entries, start = term.function.entries, term.function.ranges[0].start
            slope = entries[1] - entries[0]
            if all(b - a == slope for a, b in itertools.pairwise(entries)):
                term = linear([(slope, term.arguments[0]), (1, entries[0] - slope * start)])
        return term if scale == 1 else linear([(Fraction(1, scale), term)])

    def test(self, key: Hashable, relation: Callable[..., int], arguments: Sequence[Any]) -> Term:
        """A relation, as a formula. One that singles out a number needs no table."""
        term, _ = self._lookup(key, relation, arguments)
        if isinstance(term, Lookup) and len(term.arguments) == 1:
            entries, span = term.function.entries, term.function.ranges[0]
            if entries.count(1) == 1:
                return self.compare("=", term.arguments[0], span[entries.index(1)])
            if entries.count(0) == 1:
                return self.compare("!=", term.arguments[0], span[entries.index(0)])
        return term

    def value_at(self, key: Hashable, point: Callable[..., int], arguments: Sequence[Any]) -> Term:
        term, _ = self._tabulated(*_on_integers(key, point, arguments))
        return Value(term) if isinstance(term, int) else ValueAt(term.function, term.arguments)

    def _lookup(self, key: Hashable, function: Operator, arguments: Sequence[Any]) -> tuple[Term, int]:
        key, function, terms = _on_integers(key, function, arguments)
        leaves = set().union(*map(_leaves, terms))
        if len(leaves) != 1 or [*leaves] == terms:
            return self._tabulated(key, function, terms)
        # All arguments follow from one xi, so only their true combinations are looked at, as in xi*(xi+1)/2.
        (leaf,), size = leaves, len(self.values)
        columns = [column(term, {leaf: self.values}, size) for term in terms]
        key = key, *map(tuple, columns)
        return self._tabulated(key, lambda v: function(*(numbers[v - 1] for numbers in columns)), [leaf])

    def _tabulated(self, key: Hashable, function: Operator, terms: list[Term]) -> tuple[int | Lookup, int]:
        """The function on all that the terms can be, or its one number there; and a denominator."""
        possible = [self.possible(term) for term in terms]
        if (key := (key, *possible)) not in self._by_key:
            if terms:
                words = 1 + max(numbers[0].bit_length() for numbers in possible) // 64  # long ones cost more
                self.charge(words * math.prod(numbers[-1] - numbers[0] + 1 for numbers in possible))
            spans = tuple(range(numbers[0], numbers[-1] + 1) for numbers in possible)
            # A number that an argument cannot be is given the entry of one that it can.
            filled = [
                [number if number in real else span.start for number in span]
                for span, real in zip(spans, map(set, possible), strict=True)
            ]
            entries = list(itertools.starmap(function, itertools.product(*filled)))
            scale = math.lcm(*(entry.denominator for entry in set(entries)))
            table = Function(spans, tuple(int(entry * scale) for entry in entries))
            self._by_key[key] = self._shared.setdefault(table, table), scale
            self._images[table] = tuple(sorted(set(table.entries)))
        table, scale = self._by_key[key]
        return table.entries[0] if len(self._images[table]) == 1 else Lookup(table, tuple(terms)), scale


def _on_integers(
    key: Hashable, function: Operator, arguments: Sequence[Any]
) -> tuple[Hashable, Operator, list[Term]]:
    """The same call with its constants built in, and with the other arguments cleared of fractions."""
    constant = int, Fraction, str, tuple
    scales = {k: denominator(x) for k, x in enumerate(arguments) if not isinstance(x, constant)}
    terms = [arguments[k] if scale == 1 else linear([(scale, arguments[k])]) for k, scale in scales.items()]

    def built_in(*numbers: int) -> Any:
        given = list(arguments)
        for (k, scale), number in zip(scales.items(), numbers, strict=True):
            given[k] = number if scale == 1 else exact(Fraction(number, scale))
        return function(*given)

    is_same = [*scales.values()] == [1] * len(arguments)
    key = key, *scales.items(), *(x for k, x in enumerate(arguments) if k not in scales)
    return key, function if is_same else built_in, terms


def _balanced(difference: Term) -> tuple[Term, Term]:
    """Two sides with this difference, which have positive factors only."""
    if not isinstance(difference, Sum):
        return difference, 0
    parts = list(zip(difference.factors, difference.arguments, strict=True))
    left = [(factor, term) for factor, term in parts if factor > 0]
    right = [(-factor, term) for factor, term in parts if factor < 0]
    if right and (not left or difference.constant > 0):
        return linear([*left, (1, difference.constant)]), linear(right)
    return linear(left), linear([*right, (-1, difference.constant)])
