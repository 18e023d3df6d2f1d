"""Seeded random constraints as text, in all the syntax of the language.

Most of them have a meaning on the given posets. The rest are refused, and the fuzzer draws again.

The levels of precedence are: 0 for and if, 1 implies and iff, 2 or, 3 and, 4 not, 5 a comparison, 6 a sum,
7 a product, 8 a power, 9 an atom.
"""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from homcheck.debugging.random_text.phrases import ATOM, Phrase
from homcheck.debugging.random_text.scope import Scope
from homcheck.debugging.random_text.spellings import spelt
from homcheck.debugging.random_text.terms import Terms, pick
from homcheck.debugging.witnesses.definitions import Definition

_NAMES = {"point": "xyz", "value": "uvw", "number": "stpq", "map": "TU"}
_MOST_ASSIGNMENTS = 64
_COMPARISONS = ["=", "=", "!=", "!=", "<", "<=", "<=", "<=", ">", ">=", ">="]


class Constraints:
    """They may use the parameter n. With `simple`, most are what version 1 of the problem can state."""

    def __init__(self, rng: random.Random, source: Definition, target: Definition, simple: bool) -> None:
        self._rng, self._source, self._target, self._simple = rng, source, target, simple
        self._scope = Scope()
        self._terms = Terms(rng, self._scope, source, target, simple)
        self._spelt = partial(spelt, rng)

    # Whole constraints.

    def constraint(self) -> Phrase:
        if self._rng.random() < 0.06:
            first, second = self._affordable(self._constraint), self._affordable(self._constraint)
            comma = first.level and second.level and self._rng.random() < 0.5
            return Phrase("formula", "{0}, {1}" if comma else "{0}; {1}", (first, second), 0, "{0}; {1}")
        whole = self._affordable(self._constraint)
        return Phrase("formula", "${0}$", (whole,), 0, "{0}") if self._rng.random() < 0.02 else whole

    def _affordable(self, draw: Callable[[], Phrase]) -> Phrase:
        """One with few assignments to its variables: a few with many would take most of a campaign's time."""
        coordinates = len({part for name in self._source.names for part in name})
        while True:
            self._scope.start_constraint()
            phrase = draw()
            if self._scope.most_assignments * coordinates ** len(self._scope.free) <= _MOST_ASSIGNMENTS:
                return phrase

    def _constraint(self) -> Phrase:
        rng = self._rng
        if rng.random() < 0.1:
            return self._keyword()
        depth = 0 if self._simple else rng.choice([0, 1, 1, 1, 2, 2])
        if rng.random() < 0.45 or not self._source.names:
            with self._clause() as clause:
                parts = self._body_and_clause(clause, lambda: self._formula(depth))
                return self._spelt("formula", 0, "{0} {1}", *parts)
        whole = self._formula(depth)
        if self._scope.free and rng.random() < 0.3:
            guard = self._guard()
            whole = self._spelt("formula", 0, "{0} `if` {1}", whole, guard)
        if self._scope.free and rng.random() < 0.15:
            whole = self._spelt("formula", 0, f"{{0}} `for all` {', '.join(self._scope.free)}", whole)
        return whole

    def statistic(self) -> Phrase:
        """A term with no variable that is not stated."""

        def draw() -> Phrase:
            return self._terms.varying_value(1) if self._rng.random() < 0.3 else self._varying_number(2)

        while True:
            term = self._affordable(draw)
            if not self._scope.free:
                return term

    def _keyword(self) -> Phrase:
        words = ["`surjective`", "strict", "injective"] + ["symmetric"] * 2 * (max(self._source.lengths) > 1)
        if self._terms.is_operation and not self._simple:
            words += ["associative", "commutative", "idempotent"] * 2
        return self._spelt("formula", ATOM, self._rng.choice(words))

    # Variables.

    @contextmanager
    def _clause(self) -> Iterator[Phrase]:
        """A `for`, whose variables are known inside the block."""
        rng, stated = self._rng, self._scope.stated
        weights = [6, 1.5, 2.5 * self._source.has_numbers + 0.3, 0.3 * (not self._simple)]
        (kind,) = rng.choices(list(_NAMES), weights)
        number = rng.choice([1, 1, 2]) if kind != "map" and len(stated) < 2 else 1
        names = [name for name in _NAMES[kind] if name not in stated][:number] or [f"r{len(stated)}"]
        clause = self._clause_for(names, kind)
        values = {"point": len(self._source.names), "value": len(self._target.names)}.get(kind, 3)
        with self._scope.stating(names, kind, values):
            yield clause

    def _clause_for(self, names: list[str], kind: str) -> Phrase:
        rng, listed = self._rng, ", ".join(names)
        if kind in ("point", "value"):
            return self._spelt("clause", ATOM, f"for {listed} `in` {kind}s")
        if kind == "map":
            inner = rng.choice(["", "", f", {listed}(1) = 1", ", strict", f", {listed}(i) >= i"])
            return Phrase("clause", f"for {listed} in maps({rng.choice(['C2', 'A2', 'dual(C2)'])}, 2{inner})")
        if len(names) in self._source.lengths and len(names) > 1 and self._source.has_numbers:
            return Phrase("clause", f"for ({','.join(names)}) in points")
        ends = Phrase("number", str(rng.choice([0, 1, 1, 1, 2]))), self._terms.known_number(1)
        span = rng.choice(["{0:9}..{1:9}", "{0:9}..{1:9}", "{{{0}, {1}}}", "{{{0}..{1}, 3}}"])
        return self._spelt("clause", ATOM, f"for {listed} `in` {span}", *ends)

    def _body_and_clause(self, clause: Phrase, body: Callable[[], Phrase]) -> tuple[Phrase, Phrase]:
        """A body, and the clause with perhaps a guard or another `for`."""
        if self._rng.random() < 0.08 and len(self._scope.stated) < 3:
            with self._clause() as second:
                return self._body_and_clause(Phrase("clause", "{0} {1}", (clause, second)), body)
        drawn = body()
        if self._rng.random() < 0.3:
            guard = self._guard() if self._simple or self._rng.random() < 0.8 else self._atom(0)
            clause = self._spelt("clause", ATOM, "{0} `if` {1}", clause, guard)
        return drawn, clause

    def _aggregate(self, kind: str, function: str, body: Callable[[], Phrase]) -> Phrase:
        with self._clause() as clause:
            whole = Phrase(kind, f"{function}({{0}} {{1}})", self._body_and_clause(clause, body))
        short = function == "all" and self._rng.random() < 0.3
        return replace(whole, template="({0} {1})", usual=whole.template) if short else whole

    def _guard(self) -> Phrase:
        """A formula that holds no xi."""
        rng, terms = self._rng, self._terms
        if rng.random() < 0.15:
            word, level = rng.choice([("and", 3), ("or", 2)])
            return self._spelt("formula", level, f"{{0:4}} `{word}` {{1:4}}", self._guard(), self._guard())
        kinds = list(filter(self._scope.variables, ["point", "point", "value", "number", "number"]))
        if (kind := rng.choice(kinds or ["number"])) == "number":
            return self._comparison(terms.known_number(1), terms.known_number(0), rng.choice(_COMPARISONS))
        poset = self._source if kind == "point" else self._target
        other = terms.variable(kind) if rng.random() < 0.6 or not poset.names else terms.label(kind, poset)
        return self._comparison(terms.variable(kind), other, rng.choice([*_COMPARISONS, "covers"]))

    # Formulas.

    def _formula(self, depth: int) -> Phrase:
        if not depth:
            return self._atom(self._rng.choice([0, 0, 1]))

        def joined(word: str, level: int, needed: int) -> Callable[[], Phrase]:
            template = f"{{0:{needed}}} `{word}` {{1:{needed}}}"
            return lambda: self._spelt("formula", level, template, inner(), inner())

        def inner() -> Phrase:
            return self._keyword() if self._rng.random() < 0.03 else self._formula(self._rng.randrange(depth))

        return pick(
            self._rng,
            (5, lambda: self._atom(depth)),
            (3, joined("or", 2, 2)),
            (1.5, joined("and", 3, 3)),
            (1.5, joined("implies", 1, 2)),
            (0.7, joined("iff", 1, 2)),
            (1, lambda: self._spelt("formula", 4, "`not` {0:4}", inner())),
            (2, lambda: self._aggregate("formula", self._rng.choice(["any", "any", "all"]), inner)),
        )

    def _comparison(self, left: Phrase, right: Phrase, symbol: str) -> Phrase:
        sign = symbol if symbol == "covers" else f"`{symbol}`"
        return self._spelt("formula", 5, f"{{0:6}} {sign} {{1:6}}", left, right)

    def _atom(self, depth: int) -> Phrase:
        rng, symbol = self._rng, self._rng.choice(_COMPARISONS)
        as_values = rng.random() < (0.3 if self._target.is_numeric else 0.75)
        left = self._terms.varying_value(depth) if as_values else self._varying_number(depth)

        def other() -> Phrase:
            if rng.random() < 0.35:
                return self._terms.varying_value(0) if as_values else self._varying_number(0)
            return self._terms.known_value() if as_values else self._terms.known_number(rng.choice([0, 0, 1]))

        def chained() -> Phrase:
            low, high = (rng.choice(["<", "<=", "<=", "!="]) for _ in range(2))
            template = f"{{0:6}} {low} {{1:6}} {high} {{2:6}}"
            usual = f"(({{0:6}} {low} {{1:6}}) and ({{1:6}} {high} {{2:6}}))"
            return Phrase("formula", template, (other(), left, other()), 5, usual)

        def member() -> Phrase:
            items = rng.choice(
                ["{{{1}}}", "{{{1}, {2}}}", "{{{1}, {2}}}", "{{{1:9}..{2:9}}}", "{1:9}..{2:9}", "{{}}"]
            )
            word = rng.choice(["in", "in", "not in"])
            low, high = other(), other()
            if low.written.startswith("{"):  # after `in`, a brace opens a set
                low = replace(low, template=low.usual)
            return self._spelt("formula", 5, f"{{0:6}} `{word}` {items}", left, low, high)

        return pick(
            self._rng,
            (6, lambda: self._comparison(left, other(), symbol)),
            (2, lambda: self._comparison(other(), left, symbol)),
            (0.8 * as_values, lambda: self._comparison(left, other(), "covers")),
            (0.7, chained),
            (1.3, member),
        )

    def _varying_number(self, depth: int) -> Phrase:
        """A number that depends on the map. Unlike the other terms, it may have a formula inside."""
        rng, inner = self._rng, max(0, depth - 1)
        compound = bool(depth) and not self._simple

        def operand() -> Phrase:
            return self._varying_number(0) if rng.random() < 0.55 else self._terms.known_number(0)

        def extremum() -> Phrase:
            return self._aggregate("number", rng.choice(["min", "max"]), lambda: self._varying_number(0))

        return pick(
            self._rng,
            *self._terms.values_as_numbers(inner),
            (8 * bool(depth), lambda: self._terms.arithmetic(self._varying_number(inner), operand)),
            (3 * compound, lambda: self._aggregate("number", "sum", lambda: self._varying_number(inner))),
            (2 * compound, lambda: self._aggregate("number", "count", lambda: self._formula(0))),
            (1 * compound, extremum),
            (0.5 * compound, lambda: Phrase("number", "({0})", (self._formula(0),))),
        )
