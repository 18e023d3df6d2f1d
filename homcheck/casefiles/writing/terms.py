"""Ground terms in the constraint language, with the target's labels as values.

A table gets the name of its function where it has one. Any other is written out by cases, in which a formula
in brackets is the number 0 or 1.
"""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from homcheck.casefiles.writing.tables import is_numbered, membership, one_of, pair_text
from homcheck.model import Problem
from homcheck.model.labels import coordinates, label_text, parse_label
from homcheck.model.masks import mask_of
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Term, Value, ValueAt, value_of
from homcheck.notation.explicit.printing import literal

# How tightly a text holds together.
_IMPLIES, _OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _ATOM = range(8)
_Text = tuple[str, int]
# The functions that have a word: its template, how tightly that holds together, and the function.
_OF_NUMBERS: list[tuple[str, int, Callable[..., int]]] = [
    ("{0}", _ATOM, lambda a: a),
    ("abs({0})", _ATOM, abs),
    ("min({all})", _ATOM, lambda *numbers: min(numbers)),
    ("max({all})", _ATOM, lambda *numbers: max(numbers)),
    ("{0} * {1}", _PRODUCT, lambda a, b: a * b),
    ("abs({0} - {1})", _ATOM, lambda a, b: abs(a - b)),
    ("{0} // {1}", _PRODUCT, lambda a, b: a // b),
    ("{0} mod {1}", _PRODUCT, lambda a, b: a % b),
    ("{0}^2", _PRODUCT, lambda a: a * a),
]


def value_at(name: str) -> str:
    return f"xi{name}" if name.startswith("(") else f"xi({name})"


def folded(term: Term) -> Term:
    """The same term with its constant parts worked out: it is a number, or it reads a point."""
    if isinstance(term, int | Value):
        return term
    parts = [folded(argument) for argument in term.arguments]
    numbers = [part for part in parts if isinstance(part, int)]
    varying = tuple(part for part in parts if not isinstance(part, int))
    if isinstance(term, Sum):
        both = list(zip(term.factors, parts, strict=True))
        constant = term.constant + sum(factor * part for factor, part in both if isinstance(part, int))
        kept = [(factor, part) for factor, part in both if factor and not isinstance(part, int)]
        return Sum(tuple(f for f, _ in kept), tuple(p for _, p in kept), constant) if kept else constant
    if isinstance(term, Logic) and term.symbol != "not" and varying:
        if (deciding := int(term.symbol == "or")) in numbers:
            return deciding
        return Logic(term.symbol, varying) if len(varying) > 1 else varying[0]
    if isinstance(term, ValueAt) and not varying:
        return Value(term.points(*numbers))
    term = replace(term, arguments=tuple(parts))  # type: ignore[arg-type]
    return term if varying else value_of(term, ())


def _within(text: _Text, level: int) -> str:
    return text[0] if text[1] >= level else f"({text[0]})"


def _rows(function: Function) -> Iterator[tuple[tuple[int, ...], int]]:
    return zip(itertools.product(*function.ranges), function.entries, strict=True)


def _agrees(function: Function, rule: Callable[..., object]) -> bool:
    try:
        return all(rule(*arguments) == entry for arguments, entry in _rows(function))
    except (TypeError, LookupError, ArithmeticError):  # the rule is for other arguments
        return False


def _added(parts: Sequence[tuple[int, _Text]], constant: int) -> _Text:
    """The sum of the constant and of each text times its factor."""
    if len(parts) == 1 and parts[0][0] == 1 and not constant:
        return parts[0][1]
    terms = []
    for factor, text in parts:
        product = _within(text, _PRODUCT) if abs(factor) == 1 else f"{abs(factor)} * {_within(text, _ATOM)}"
        terms.append(f"{'-' if factor < 0 else '+'} {product}")
    number = f"{'-' if constant < 0 else '+'} {abs(constant)}"
    if not parts or parts[0][0] < 0:  # a leading minus would look like YAML's dash
        terms.insert(0, number)
    elif constant:
        terms.append(number)
    whole = " ".join(terms)
    return (whole.removeprefix("+ ") if whole[0] == "+" else f"0 {whole}"), _SUM


class TermWriter:
    """Writes terms that are `folded`, with one name for each point."""

    def __init__(self, problem: Problem, names: Sequence[str]) -> None:
        self._problem, self._names = problem, names
        self._values, self._numbered = range(1, problem.target + 1), is_numbered(problem)
        self._named = cache(self._name_of)
        self._relation = cache(self._relation_of)
        self._indirect = cache(self._indirect_of)  # each level of xi(xi(…)) asks twice for the one inside

    def formula(self, term: Term) -> str:
        return self._formula(term)[0]

    def statistic(self, term: Term) -> str:
        if isinstance(term, int):  # a statistic has to mention the map
            return f"{term} + count(xi(x) != xi(x) for x in points)"
        return self._value(term) or self._number(term)[0]

    # Terms that stand for a value of the target.

    def _value(self, term: Term) -> str | None:
        match term:
            case int() if term in self._values:
                return literal(self._problem.value_labels[term - 1])
            case Value():
                return value_at(self._names[term.point])
            case ValueAt():
                return self._indirect(term)
            case Lookup() if (name := self._named(term.function)) in ("join", "meet"):
                arguments = [self._value(argument) for argument in term.arguments]
                return f"{name}({', '.join(map(str, arguments))})" if all(arguments) else None
        return None

    def _indirect_of(self, term: ValueAt) -> str | None:
        """xi(…), if each coordinate of the point is fixed or is taken from an argument."""
        if self._numbered and any(map(self._is_by_cases, term.arguments)):
            # Grounding bounds such a sum term by term, and would reach numbers that are no points.
            return None
        labels, problem = self._problem.poset.labels, self._problem
        texts = [self._number(a)[0] if self._numbered else self._value(a) for a in term.arguments]
        rest = []  # for each entry: the arguments' coordinates, and those of the point that are still to come
        for arguments, x in _rows(term.points):
            if not self._numbered and not all(argument in self._values for argument in arguments):
                return None
            given = [coordinates(a if self._numbered else problem.value_labels[a - 1]) for a in arguments]
            label = labels[x] if label_text(labels[x]) == self._names[x] else parse_label(self._names[x])
            rest.append((given, coordinates(label)))
        pieces = []
        while any(name for _, name in rest):
            for i, text in enumerate(texts):
                if text and all(given[i] and given[i] == name[: len(given[i])] for given, name in rest):
                    pieces.append(text)
                    rest = [(given, name[len(given[i]) :]) for given, name in rest]
                    break
            else:
                if len({name[:1] for _, name in rest}) > 1:
                    return None
                pieces.append(literal(rest[0][1][0]))
                rest = [(given, name[1:]) for given, name in rest]
        return f"xi({','.join(pieces)})"

    def _is_by_cases(self, term: Term) -> bool:
        """Whether some part of a number has no word of its own."""
        match term:
            case ValueAt():
                return self._indirect(term) is None
            case Lookup() if not any(_agrees(term.function, rule) for _, _, rule in _OF_NUMBERS):
                return True
            case Lookup() | Sum():
                return any(map(self._is_by_cases, term.arguments))
        return False

    def _name_of(self, function: Function) -> str:
        """What a table of values is called, if the values are no numbers."""
        problem, labels = self._problem, self._problem.value_labels
        if self._numbered or not all(set(span) <= set(self._values) for span in function.ranges):
            return ""
        rules: dict[str, Callable[..., object]] = (
            {"join": max, "meet": min} if len(function.ranges) > 1 else {}
        )
        if order := problem.order:
            for name, cones in ("join", order.above), ("meet", order.below):
                # The join is the value whose up-set is what the up-sets of both have in common.
                apex = {cone: value for value, cone in enumerate(cones, 1)}
                rules[name] = lambda a, b, apex=apex, cones=cones: apex[cones[a - 1] & cones[b - 1]]
        elif all(isinstance(label, int) for label in labels) and list(labels) == sorted(labels):
            rules["label"] = lambda a: labels[a - 1]
        rules["rank"] = lambda a: order.levels[a - 1] if order else a - 1
        return next((name for name, rule in rules.items() if _agrees(function, rule)), "")

    # Numbers.

    def _number(self, term: Term) -> _Text:
        if isinstance(term, int):
            return str(term), _ATOM if term >= 0 else _SUM
        if isinstance(term, Sum):
            return _added(
                list(zip(term.factors, map(self._number, term.arguments), strict=True)), term.constant
            )
        if isinstance(term, Compare | Logic):
            return _within(self._formula(term), _ATOM), _ATOM
        if value := self._value(term):
            if self._numbered:
                return value, _ATOM
            if self._problem.order is None:
                return f"rank({value}) + 1", _SUM
            return _added(
                [(v - 1, (f"({one_of(self._problem, value, [v])})", _ATOM)) for v in self._values[1:]], 1
            )
        if isinstance(term, Lookup):
            return self._table(term)
        assert isinstance(term, ValueAt)
        cases = (
            f"({self._selects(term.points, term.arguments, x)[0]}) * {_within(self._number(Value(x)), _ATOM)}"
            for x in sorted(set(term.points.entries))
        )
        return " + ".join(cases), _SUM

    def _table(self, term: Lookup) -> _Text:
        function = term.function
        if (name := self._named(function)) in ("rank", "label") and (value := self._value(term.arguments[0])):
            return f"rank({value})" if name == "rank" else value, _ATOM
        for template, level, rule in _OF_NUMBERS:
            if (self._numbered or not any(map(self._value, term.arguments))) and _agrees(function, rule):
                texts = [self._number(argument) for argument in term.arguments]
                level_inside = _SUM if template == "abs({0})" else _ATOM
                tight = (_within(text, level_inside) for text in texts)
                return template.format(*tight, all=", ".join(text for text, _ in texts)), level
        # The most common entry, and for each other one its difference times the formula that selects it.
        *others, usual = (entry for entry, _ in Counter(function.entries).most_common()[::-1])
        if set(function.entries) == {0, 1} or not others:
            others, usual = [max(function.entries)], 0
        cases = (
            (e - usual, (f"({self._selects(function, term.arguments, e)[0]})", _ATOM)) for e in sorted(others)
        )
        return _added(list(cases), usual)

    # Formulas.

    def _formula(self, term: Term) -> _Text:
        match term:
            case Logic("not", (inner,)):
                return f"not {_within(self._formula(inner), _ATOM)}", _NOT
            case Logic("or", (Logic("not", (premise,)), conclusion)):
                sides = (_within(self._formula(side), _AND) for side in (premise, conclusion))
                return " implies ".join(sides), _IMPLIES
            case Logic():
                parts = (_within(self._formula(part), _NOT) for part in term.arguments)
                return f" {term.symbol} ".join(parts), _OR if term.symbol == "or" else _AND
            case Compare():
                return self._comparison(term)
            case Lookup():
                return self._selects(term.function, term.arguments, 1)
        return self._is_in(term, [1])

    def _comparison(self, term: Compare) -> _Text:
        symbol, (left, right) = term.symbol, term.arguments
        side = right if isinstance(left, int) else left
        values = [self._value(left), self._value(right)]
        if all(values) and (self._problem.order is None or symbol in ("=", "!=")):
            texts = [str(value) for value in values]
        elif self._value(side) and (isinstance(left, int) or isinstance(right, int)):
            alone = Compare(symbol, (Value(0), right) if side is left else (left, Value(0)))
            return self._is_in(side, [value for value in self._values if value_of(alone, [value])])
        else:
            texts = [self._number(left)[0], self._number(right)[0]]
        if isinstance(left, int):
            return f"{texts[1]} {symbol.replace('<', '>')} {texts[0]}", _COMPARISON
        return f"{texts[0]} {symbol} {texts[1]}", _COMPARISON

    def _is_in(self, term: Term, numbers: Sequence[int]) -> _Text:
        if value := self._value(term):
            return one_of(self._problem, value, [n for n in numbers if n in self._values]), _COMPARISON
        return membership(self._number(term)[0], numbers), _COMPARISON

    def _relation_of(self, function: Function, entry: int) -> Callable[[str, str], str]:
        rows = (mask_of(b for b in self._values if function(a, b) == entry) for a in self._values)
        return pair_text(self._problem, (0, *rows))

    def _selects(self, function: Function, arguments: Sequence[Term], entry: int) -> _Text:
        """That the function of these arguments, of which one at least reads a point, has this entry."""
        varying = [i for i, argument in enumerate(arguments) if not isinstance(argument, int)]
        values = [self._value(argument) for argument in arguments]
        if len(varying) == 2 and function.ranges == (self._values,) * 2 and values[0] and values[1]:
            text = self._relation(function, entry)(values[0], values[1])
            return text, _OR if " or " in text or " and " in text else _NOT
        # For each choice of the other varying arguments, the values of the last one that give the entry.
        lasts: dict[tuple[int, ...], list[int]] = {}
        for given, found in _rows(function):
            if found == entry and all(
                a == g for a, g in zip(arguments, given, strict=True) if isinstance(a, int)
            ):
                lasts.setdefault(tuple(given[i] for i in varying[:-1]), []).append(given[varying[-1]])
        cases = [
            " and ".join(
                self._is_in(arguments[i], numbers)[0]
                for i, numbers in zip(varying, [*([first] for first in firsts), last], strict=True)
            )
            for firsts, last in lasts.items()
        ]
        if len(varying) == 1 or not cases:
            return (cases[0], _COMPARISON) if cases else self._is_in(arguments[varying[0]], [])
        return " or ".join(f"({case})" for case in cases), _OR
