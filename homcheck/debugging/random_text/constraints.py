"""Seeded random constraints as text, in all the syntax of the language.

Most of them have a meaning on the given posets. The rest are refused, and the fuzzer draws again.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from homcheck.casefiles.writing.tables import literal
from homcheck.debugging.random_text.phrases import ATOM, Phrase
from homcheck.debugging.witnesses.definitions import Definition
from homcheck.model.labels import from_coordinates, label_text

_T = TypeVar("_T")
# Levels: 0 for/if, 1 implies, 2 or, 3 and, 4 not, 5 comparison, 6 sum, 7 product, 8 power.
_SPELLINGS = {
    "=": ["=="],
    "!=": ["≠", r"\neq", r"\ne"],
    "<": [r"\lt"],
    "<=": ["≤", "⩽", r"\leq", r"\le"],
    ">": [r"\gt"],
    ">=": ["≥", r"\geq"],
    "in": ["∈", r"\in"],
    "not in": ["∉", r"\notin"],
    "and": ["AND", r"\land"],
    "or": ["Or", r"\lor"],
    "not": ["¬", r"\neg"],
    "implies": ["=>", "⇒", r"\Rightarrow"],
    "iff": ["<=>", "⇔"],
    "*": ["·", r"\cdot"],
    "-": ["−"],
    "mod": ["%"],
    "if": ["whenever"],
    "xi": ["ξ", "f", r"\xi", "XI"],
    "...": ["…", r"\ldots"],
    "for all": ["for each", "∀"],
    "surjective": ["onto", "Surjective"],
}
_NAMES = {"point": "xyz", "value": "uvw", "number": "stpq", "map": "TU"}
_MOST_ASSIGNMENTS = 64
_ORDER = ["=", "=", "!=", "!=", "<", "<=", "<=", "<=", ">", ">=", ">="]


class Sentences:
    """They may use the parameter n. With `simple`, most are what version 1 of the problem can state."""

    def __init__(self, rng: random.Random, source: Definition, target: Definition, simple: bool) -> None:
        self._rng, self._source, self._target, self._simple = rng, source, target, simple
        self._bound: dict[str, str] = {}
        """The kind of each variable that a `for` states."""
        self._free: list[str] = []
        """The variables that no `for` states, once they have occurred in a point."""
        self._assignments = self._most_assignments = 1
        """About how many the stated variables have: here, and in the deepest place so far."""

    # Choosing and spelling.

    def _pick(self, *options: tuple[float, Callable[[], _T]]) -> _T:
        return self._rng.choices([make for _, make in options], [weight for weight, _ in options])[0]()

    def _phrase(self, kind: str, level: int, template: str, *parts: Phrase) -> Phrase:
        """Words between backquotes have other spellings."""
        pieces = template.split("`")
        spelt = [
            self._rng.choice(_SPELLINGS[piece]) if place % 2 and self._rng.random() < 0.2 else piece
            for place, piece in enumerate(pieces)
        ]
        return Phrase(kind, "".join(spelt), parts, level, "".join(pieces))

    def _variables(self, kind: str) -> list[str]:
        stated = [name for name, its in self._bound.items() if its == kind]
        return stated + self._free if kind == "number" else stated

    def _variable(self, kind: str) -> Phrase:
        return Phrase(kind, self._rng.choice(self._variables(kind)))

    def _label(self, kind: str, poset: Definition) -> Phrase:
        if (words := poset.extremes) and self._rng.random() < 0.25:
            return Phrase(kind, self._rng.choice(words))
        label = from_coordinates(self._rng.choice(poset.names))
        text, bare = literal(label), label_text(label)
        return Phrase.word(kind, bare if text == f'"{bare}"' and self._rng.random() < 0.5 else text, text)

    # Whole constraints.

    def constraint(self) -> Phrase:
        if self._rng.random() < 0.06:
            first, second = self._modest(self._constraint), self._modest(self._constraint)
            comma = first.level and second.level and self._rng.random() < 0.5
            return Phrase("formula", "{0}, {1}" if comma else "{0}; {1}", (first, second), 0, "{0}; {1}")
        whole = self._modest(self._constraint)
        return Phrase("formula", "${0}$", (whole,), 0, "{0}") if self._rng.random() < 0.02 else whole

    def _modest(self, draw: Callable[[], Phrase]) -> Phrase:
        """One with few assignments to its variables: a few with many would take most of a campaign's time."""
        coordinates = len({part for name in self._source.names for part in name})
        while True:
            self._free, self._most_assignments = [], 1
            phrase = draw()
            if self._most_assignments * coordinates ** len(self._free) <= _MOST_ASSIGNMENTS:
                return phrase

    def _constraint(self) -> Phrase:
        rng = self._rng
        if rng.random() < 0.1:
            return self._keyword()
        depth = 0 if self._simple else rng.choice([0, 1, 1, 1, 2, 2])
        if rng.random() < 0.45 or not self._source.names:
            with self._clause() as clause:
                return self._phrase(
                    "formula", 0, "{0} {1}", *self._under(clause, lambda: self._formula(depth))
                )
        whole = self._formula(depth)
        if self._free and rng.random() < 0.3:
            guard = self._guard()
            whole = self._phrase("formula", 0, "{0} `if` {1}", whole, guard)
        if self._free and rng.random() < 0.15:
            whole = self._phrase("formula", 0, f"{{0}} `for all` {', '.join(self._free)}", whole)
        return whole

    def statistic(self) -> Phrase:
        """A term with no variable that is not stated."""
        while True:
            term = self._modest(lambda: self._value(1) if self._rng.random() < 0.3 else self._varying(2))
            if not self._free:
                return term

    def _keyword(self) -> Phrase:
        words = ["`surjective`", "strict", "injective"] + ["symmetric"] * 2 * (max(self._source.lengths) > 1)
        if self._is_operation and not self._simple:
            words += ["associative", "commutative", "idempotent"] * 2
        return self._phrase("formula", ATOM, self._rng.choice(words))

    @property
    def _is_operation(self) -> bool:
        return bool(self._target.names) and all(
            a + b in self._source.names for a in self._target.names for b in self._target.names
        )

    @property
    def _is_endomorphism(self) -> bool:
        return set(self._target.names) <= set(self._source.names)

    # Variables.

    @contextmanager
    def _clause(self) -> Iterator[Phrase]:
        """A `for`, whose variables are known inside the block."""
        rng, before = self._rng, dict(self._bound)
        weights = [6, 1.5, 2.5 * self._source.has_numbers + 0.3, 0.3 * (not self._simple)]
        (kind,) = rng.choices(list(_NAMES), weights)
        unused = [name for name in _NAMES[kind] if name not in before]
        names = unused[: rng.choice([1, 1, 2]) if kind != "map" and len(before) < 2 else 1] or [
            f"r{len(before)}"
        ]
        if kind in ("point", "value"):
            clause = self._phrase("clause", ATOM, f"for {', '.join(names)} `in` {kind}s")
        elif kind == "map":
            inner = rng.choice(["", "", f", {names[0]}(1) = 1", ", strict", f", {names[0]}(i) >= i"])
            clause = Phrase(
                "clause", f"for {names[0]} in maps({rng.choice(['C2', 'A2', 'dual(C2)'])}, 2{inner})"
            )
        elif len(names) in self._source.lengths and len(names) > 1 and self._source.has_numbers:
            clause = Phrase("clause", f"for ({','.join(names)}) in points")
        else:
            ends = Phrase("number", str(rng.choice([0, 1, 1, 1, 2]))), self._known(1)
            span = rng.choice(["{0:9}..{1:9}", "{0:9}..{1:9}", "{{{0}, {1}}}", "{{{0}..{1}, 3}}"])
            clause = self._phrase("clause", ATOM, f"for {', '.join(names)} `in` {span}", *ends)
        self._bound |= dict.fromkeys(names, kind)
        outer, sizes = self._assignments, {"point": len(self._source.names), "value": len(self._target.names)}
        self._assignments *= sizes.get(kind, 3) ** len(names)
        self._most_assignments = max(self._most_assignments, self._assignments)
        yield clause
        self._bound, self._assignments = before, outer

    def _under(self, clause: Phrase, body: Callable[[], Phrase]) -> tuple[Phrase, Phrase]:
        """A body, and the clause with perhaps a guard or another `for`."""
        if self._rng.random() < 0.08 and len(self._bound) < 3:
            with self._clause() as second:
                return self._under(Phrase("clause", "{0} {1}", (clause, second)), body)
        drawn = body()
        if self._rng.random() < 0.3:
            guard = self._guard() if self._simple or self._rng.random() < 0.8 else self._atom(0)
            clause = self._phrase("clause", ATOM, "{0} `if` {1}", clause, guard)
        return drawn, clause

    def _aggregate(self, kind: str, function: str, body: Callable[[], Phrase]) -> Phrase:
        with self._clause() as clause:
            whole = Phrase(kind, f"{function}({{0}} {{1}})", self._under(clause, body))
        short = function == "all" and self._rng.random() < 0.3
        return replace(whole, template="({0} {1})", usual=whole.template) if short else whole

    def _guard(self) -> Phrase:
        """A formula that holds no xi."""
        rng = self._rng
        if rng.random() < 0.15:
            word, level = rng.choice([("and", 3), ("or", 2)])
            return self._phrase("formula", level, f"{{0:4}} `{word}` {{1:4}}", self._guard(), self._guard())
        kinds = [kind for kind in ("point", "point", "value", "number", "number") if self._variables(kind)]
        if (kind := rng.choice(kinds or ["number"])) == "number":
            return self._comparison(self._known(1), self._known(0), rng.choice(_ORDER))
        poset = self._source if kind == "point" else self._target
        other = self._variable(kind) if rng.random() < 0.6 or not poset.names else self._label(kind, poset)
        return self._comparison(self._variable(kind), other, rng.choice([*_ORDER, "covers"]))

    # Formulas.

    def _formula(self, depth: int) -> Phrase:
        if not depth:
            return self._atom(self._rng.choice([0, 0, 1]))

        def joined(word: str, level: int, left: int, right: int) -> Callable[[], Phrase]:
            template = f"{{0:{left}}} `{word}` {{1:{right}}}"
            return lambda: self._phrase("formula", level, template, inner(), inner())

        def inner() -> Phrase:
            return self._keyword() if self._rng.random() < 0.03 else self._formula(self._rng.randrange(depth))

        return self._pick(
            (5, lambda: self._atom(depth)),
            (3, joined("or", 2, 2, 2)),
            (1.5, joined("and", 3, 3, 3)),
            (1.5, joined("implies", 1, 2, 2)),
            (0.7, joined("iff", 1, 2, 2)),
            (1, lambda: self._phrase("formula", 4, "`not` {0:4}", inner())),
            (2, lambda: self._aggregate("formula", self._rng.choice(["any", "any", "all"]), inner)),
        )

    def _comparison(self, left: Phrase, right: Phrase, symbol: str) -> Phrase:
        sign = symbol if symbol == "covers" else f"`{symbol}`"
        return self._phrase("formula", 5, f"{{0:6}} {sign} {{1:6}}", left, right)

    def _atom(self, depth: int) -> Phrase:
        rng, symbol = self._rng, self._rng.choice(_ORDER)
        as_values = rng.random() < (0.3 if self._target.is_numeric else 0.75)
        left = self._value(depth) if as_values else self._varying(depth)

        def other() -> Phrase:
            if rng.random() < 0.35:
                return self._value(0) if as_values else self._varying(0)
            return self._known_value() if as_values else self._known(rng.choice([0, 0, 1]))

        def chained() -> Phrase:
            low, high = (rng.choice(["<", "<=", "<=", "!="]) for _ in range(2))
            usual = f"(({{0:6}} {low} {{1:6}}) and ({{1:6}} {high} {{2:6}}))"
            return Phrase(
                "formula", f"{{0:6}} {low} {{1:6}} {high} {{2:6}}", (other(), left, other()), 5, usual
            )

        def member() -> Phrase:
            items = rng.choice(
                ["{{{1}}}", "{{{1}, {2}}}", "{{{1}, {2}}}", "{{{1:9}..{2:9}}}", "{1:9}..{2:9}", "{{}}"]
            )
            word = rng.choice(["in", "in", "not in"])
            low, high = other(), other()
            if low.written.startswith("{"):  # after `in`, a brace opens a set
                low = replace(low, template=low.usual)
            return self._phrase("formula", 5, f"{{0:6}} `{word}` {items}", left, low, high)

        return self._pick(
            (6, lambda: self._comparison(left, other(), symbol)),
            (2, lambda: self._comparison(other(), left, symbol)),
            (0.8 * as_values, lambda: self._comparison(left, other(), "covers")),
            (0.7, chained),
            (1.3, member),
        )

    # Values and points.

    def _known_value(self) -> Phrase:
        """A value that does not depend on the map."""
        return self._pick(
            (1e-9, lambda: Phrase("value", "1")),
            (2 * bool(self._target.names), lambda: self._label("value", self._target)),
            (4 * bool(self._variables("value")), lambda: self._variable("value")),
            (4 * (self._is_endomorphism and bool(self._variables("point"))), lambda: self._variable("point")),
        )

    def _value(self, depth: int) -> Phrase:
        """A value that depends on the map."""
        if depth and self._target.is_lattice and self._rng.random() < 0.25:
            other = self._value(0) if self._rng.random() < 0.7 else self._known_value()
            return Phrase(
                "value", self._rng.choice(["join", "meet"]) + "({0}, {1})", (self._value(depth - 1), other)
            )
        return self._reference(depth)

    def _reference(self, depth: int) -> Phrase:
        source, nested = self._source, bool(depth) and not self._simple
        inside = self._pick(
            (
                1.5 * bool(source.names) + 1e-9,
                lambda: self._point_label() if source.names else Phrase("point", "1"),
            ),
            (9 * bool(self._variables("point")), lambda: self._point(depth)),
            (
                (3 + 6 * bool(self._variables("number"))) * source.has_numbers,
                lambda: self._coordinates(depth),
            ),
            (0.4 * source.has_numbers, self._repeated),
            (5 * (nested and self._is_endomorphism), lambda: self._value(depth - 1)),
            (3 * (self._is_endomorphism and bool(self._variables("value"))), lambda: self._variable("value")),
            (5 * (nested and self._is_operation), lambda: self._operands(depth)),
        )
        brackets = self._rng.choice(["({0})"] * 12 + ["[{0}]", "_{{{0}}}"])
        return replace(self._phrase("value", ATOM, "`xi`" + brackets, inside), usual="xi({0})")

    def _point_label(self) -> Phrase:
        whole = self._label("point", self._source)
        flat = whole.template.startswith("(") and len(whole.template) > 2 and self._rng.random() < 0.9
        return Phrase("coordinates", whole.template[1:-1]) if flat else whole

    def _point(self, depth: int) -> Phrase:
        rng = self._rng
        if self._source.is_lattice and rng.random() < 0.25:
            other = self._variable("point") if rng.random() < 0.8 else self._label("point", self._source)
            return Phrase(
                "point", rng.choice(["join", "meet"]) + "({0}, {1})", (self._variable("point"), other)
            )
        return self._variable("point")

    def _unstated(self) -> Phrase:
        if self._variables("number") and self._rng.random() < 0.55:
            return self._variable("number")
        name = self._rng.choice("iijjk" if len(self._bound) < 2 else "i")
        self._free += [name] * (name not in self._free)
        return Phrase("number", name)

    def _repeated(self) -> Phrase:
        return self._phrase("coordinates", ATOM, "{0},`...`,{0}", self._unstated())

    def _coordinates(self, depth: int) -> Phrase:
        rng, name = self._rng, self._rng.choice(self._source.names)

        def coordinate(own: object) -> Phrase:
            shift = rng.choice(["{0}+1", "{0}-1", "{0} + 1", "3-{0}", "4-{0}", "2*{0}"])
            return self._pick(
                (6, self._unstated),
                (2, lambda: Phrase("number", str(own))),
                (2, lambda: Phrase("number", shift, (self._unstated(),), 6)),
                (0.5, lambda: self._known(1)),
                (
                    0.4 * bool(self._source.extremes),
                    lambda: Phrase("number", rng.choice(self._source.extremes)),
                ),
                (
                    0.5 * (bool(depth) and self._target.is_numeric and not self._simple),
                    lambda: self._varying(0),
                ),
            )

        return _listed([coordinate(own) for own in name])

    def _operands(self, depth: int) -> Phrase:
        other = (
            self._unstated()
            if self._source.has_numbers and self._target.lengths == [1]
            else self._known_value()
        )
        return _listed(self._rng.sample([self._value(depth - 1), other], 2))

    # Numbers.

    def _known(self, depth: int) -> Phrase:
        """A number that does not depend on the map."""
        rng, points = self._rng, bool(self._variables("point"))
        if depth and rng.random() < 0.4:
            return self._arithmetic(self._known(depth - 1), lambda: self._known(0))
        place = rng.randint(1, max(1, min(self._source.lengths)))
        maps = self._variables("map")
        return self._pick(
            (3, lambda: Phrase("number", str(rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4])))),
            (0.3, lambda: Phrase("number", "n")),
            (5 * bool(self._variables("number")), lambda: self._variable("number")),
            (2 * points, lambda: Phrase("number", "rank({0})", (self._point(0),))),
            (
                2 * (points and self._source.has_numbers),
                lambda: Phrase("number", f"{{0}}[{place}]", (self._variable("point"),)),
            ),
            (
                1 * (points and self._source.has_numbers and self._source.lengths == [1]),
                lambda: self._variable("point"),
            ),
            (
                3 * (self._target.is_numeric and bool(self._variables("value"))),
                lambda: self._variable("value"),
            ),
            (
                9 * bool(maps),
                lambda: Phrase("number", f"{maps[-1]}({rng.choice([1, 2, *self._variables('number')])})"),
            ),
        )

    def _varying(self, depth: int) -> Phrase:
        """A number that depends on the map."""
        rng, target, inner = self._rng, self._target, max(0, depth - 1)
        compound = bool(depth) and not self._simple

        def operand() -> Phrase:
            return self._varying(0) if rng.random() < 0.55 else self._known(0)

        return self._pick(
            (6 * target.is_numeric, lambda: self._value(inner)),
            (0.5, lambda: Phrase("number", "rank({0})", (self._value(inner),))),
            (0.5 * target.has_numbers, lambda: Phrase("number", "{0}[1]", (self._value(0),))),
            (8 * bool(depth), lambda: self._arithmetic(self._varying(inner), operand)),
            (3 * compound, lambda: self._aggregate("number", "sum", lambda: self._varying(inner))),
            (2 * compound, lambda: self._aggregate("number", "count", lambda: self._formula(0))),
            (
                1 * compound,
                lambda: self._aggregate("number", rng.choice(["min", "max"]), lambda: self._varying(0)),
            ),
            (0.5 * compound, lambda: Phrase("number", "({0})", (self._formula(0),))),
        )

    def _arithmetic(self, first: Phrase, second: Callable[[], Phrase]) -> Phrase:
        rng = self._rng
        if rng.random() < 0.7:
            level, template = rng.choice(
                [(6, "{0:6} + {1:7}"), (6, "{0:6} `-` {1:7}")] * 3
                + [
                    (7, "{0:7} `*` {1:8}"),
                    (ATOM, "min({0}, {1})"),
                    (ATOM, "max({0}, {1})"),
                    (ATOM, "abs({0} - {1:7})"),
                ]
            )
            return self._phrase("number", level, template, *rng.sample([first, second()], 2))
        level, template, usual = rng.choice(
            [
                (7, "{0:7} mod 2", ""),
                (7, "{0:7} % 3", "{0:7} mod 3"),
                (7, "{0:7} // 2", ""),
                (7, "{0:7} * 2 / 2", ""),
                (7, "2{0:9}" if first.written[0].isalpha() else "2({0})", "2 * {0:9}"),
                (8, "{0:9}^2", ""),
                (8, "2^abs({0})", ""),
                (7, "-{0:8}", ""),
                (ATOM, "|{0} - 2|", "abs({0} - 2)"),
                (ATOM, "binomial(3, {0})", ""),
                (ATOM, "factorial({0:7} mod 4)", ""),
            ]
        )
        return Phrase("number", template, (first,), level, usual)


def _listed(parts: Sequence[Phrase]) -> Phrase:
    return Phrase("coordinates", ",".join(f"{{{place}}}" for place in range(len(parts))), tuple(parts))
