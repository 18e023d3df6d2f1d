"""Seeded random terms as text: the values, points and numbers that a constraint compares.

A term is `known` if it does not depend on the map, and `varying` if it does.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from homcheck.debugging.random_text.phrases import ATOM, Phrase
from homcheck.debugging.random_text.scope import Scope
from homcheck.debugging.random_text.spellings import spelt
from homcheck.debugging.witnesses.definitions import Definition
from homcheck.model.labels import from_coordinates, label_text
from homcheck.notation.explicit.printing import literal

Option = tuple[float, Callable[[], Phrase]]
"""A weight, which is 0 where the option makes no sense, and how to draw it."""
_LAST_RESORT = 1e-9  # the weight of an option that is drawn only if there is no other
_BINARY = [
    *[(6, "{0:6} + {1:7}"), (6, "{0:6} `-` {1:7}")] * 3,
    (7, "{0:7} `*` {1:8}"),
    (ATOM, "min({0}, {1})"),
    (ATOM, "max({0}, {1})"),
    (ATOM, "abs({0} - {1:7})"),
]


def pick(rng: random.Random, *options: Option) -> Phrase:
    (draw,) = rng.choices([draw for _, draw in options], [weight for weight, _ in options])
    return draw()


def _listed(parts: Sequence[Phrase]) -> Phrase:
    return Phrase("coordinates", ",".join(f"{{{place}}}" for place in range(len(parts))), tuple(parts))


class Terms:
    """They may use the parameter n. With `simple`, xi is never applied to a value of xi."""

    def __init__(
        self, rng: random.Random, scope: Scope, source: Definition, target: Definition, simple: bool
    ) -> None:
        self._rng, self._scope, self._source, self._target, self._simple = rng, scope, source, target, simple

    @cached_property
    def is_operation(self) -> bool:
        """Whether each pair of values is a point."""
        values = self._target.names
        return bool(values) and all(a + b in self._source.names for a in values for b in values)

    @cached_property
    def _is_endomorphism(self) -> bool:
        """Whether each value is a point."""
        return set(self._target.names) <= set(self._source.names)

    def _has(self, kind: str) -> bool:
        return bool(self._scope.variables(kind))

    def variable(self, kind: str) -> Phrase:
        return Phrase(kind, self._rng.choice(self._scope.variables(kind)))

    def _variable_option(self, weight: float, kind: str) -> Option:
        return weight * self._has(kind), lambda: self.variable(kind)

    def label(self, kind: str, poset: Definition) -> Phrase:
        if (words := poset.extremes) and self._rng.random() < 0.25:
            return Phrase(kind, self._rng.choice(words))
        label = from_coordinates(self._rng.choice(poset.names))
        text, bare = literal(label), label_text(label)
        return Phrase.word(kind, bare if text == f'"{bare}"' and self._rng.random() < 0.5 else text, text)

    # Values.

    def known_value(self) -> Phrase:
        return pick(
            self._rng,
            (_LAST_RESORT, lambda: Phrase("value", "1")),
            (2 * bool(self._target.names), lambda: self.label("value", self._target)),
            self._variable_option(4, "value"),
            self._variable_option(4 * self._is_endomorphism, "point"),
        )

    def varying_value(self, depth: int) -> Phrase:
        rng = self._rng
        if depth and self._target.is_lattice and rng.random() < 0.25:
            other = self.varying_value(0) if rng.random() < 0.7 else self.known_value()
            template = rng.choice(["join({0}, {1})", "meet({0}, {1})"])
            return Phrase("value", template, (self.varying_value(depth - 1), other))
        argument = self._argument(depth)
        brackets = rng.choice(["({0})"] * 12 + ["[{0}]", "_{{{0}}}"])
        return replace(spelt(rng, "value", ATOM, "`xi`" + brackets, argument), usual="xi({0})")

    # Points.

    def _argument(self, depth: int) -> Phrase:
        """What xi is applied to."""
        rng, source, nested = self._rng, self._source, bool(depth) and not self._simple
        return pick(
            rng,
            (1.5 * bool(source.names) + _LAST_RESORT, self._point_label),
            (9 * self._has("point"), self._point),
            ((3 + 6 * self._has("number")) * source.has_numbers, lambda: self._coordinates(nested)),
            (0.4 * source.has_numbers, self._diagonal),
            (5 * (nested and self._is_endomorphism), lambda: self.varying_value(depth - 1)),
            self._variable_option(3 * self._is_endomorphism, "value"),
            (5 * (nested and self.is_operation), lambda: self._operands(depth)),
        )

    def _point_label(self) -> Phrase:
        if not self._source.names:
            return Phrase("point", "1")
        whole = self.label("point", self._source)
        flat = whole.template.startswith("(") and len(whole.template) > 2 and self._rng.random() < 0.9
        return Phrase("coordinates", whole.template[1:-1]) if flat else whole

    def _point(self) -> Phrase:
        rng = self._rng
        if self._source.is_lattice and rng.random() < 0.25:
            other = self.variable("point") if rng.random() < 0.8 else self.label("point", self._source)
            template = rng.choice(["join({0}, {1})", "meet({0}, {1})"])
            return Phrase("point", template, (self.variable("point"), other))
        return self.variable("point")

    def _coordinate_variable(self) -> Phrase:
        """A variable that is known already, or a new one, which needs no `for` since it stands in a point."""
        if self._has("number") and self._rng.random() < 0.55:
            return self.variable("number")
        name = self._rng.choice("iijjk" if len(self._scope.stated) < 2 else "i")
        if name not in self._scope.free:
            self._scope.free.append(name)
        return Phrase("number", name)

    def _diagonal(self) -> Phrase:
        return spelt(self._rng, "coordinates", ATOM, "{0},`...`,{0}", self._coordinate_variable())

    def _coordinates(self, nested: bool) -> Phrase:
        rng, extremes = self._rng, self._source.extremes

        def coordinate(own: object) -> Phrase:
            shift = rng.choice(["{0}+1", "{0}-1", "{0} + 1", "3-{0}", "4-{0}", "2*{0}"])
            return pick(
                rng,
                (6, self._coordinate_variable),
                (2, lambda: Phrase("number", str(own))),
                (2, lambda: Phrase("number", shift, (self._coordinate_variable(),), 6)),
                (0.5, lambda: self.known_number(1)),
                (0.4 * bool(extremes), lambda: Phrase("number", rng.choice(extremes))),
                (0.5 * (nested and self._target.is_numeric), lambda: pick(rng, *self.values_as_numbers(0))),
            )

        return _listed([coordinate(own) for own in rng.choice(self._source.names)])

    def _operands(self, depth: int) -> Phrase:
        numeric = self._source.has_numbers and self._target.lengths == [1]
        other = self._coordinate_variable() if numeric else self.known_value()
        return _listed(self._rng.sample([self.varying_value(depth - 1), other], 2))

    # Numbers.

    def known_number(self, depth: int) -> Phrase:
        rng, source = self._rng, self._source
        if depth and rng.random() < 0.4:
            return self.arithmetic(self.known_number(depth - 1), lambda: self.known_number(0))
        place = rng.randint(1, max(1, min(source.lengths)))
        return pick(
            rng,
            (3, lambda: Phrase("number", str(rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4])))),
            (0.3, lambda: Phrase("number", "n")),
            self._variable_option(5, "number"),
            (2 * self._has("point"), lambda: Phrase("number", "rank({0})", (self._point(),))),
            (
                2 * (self._has("point") and source.has_numbers),
                lambda: Phrase("number", f"{{0}}[{place}]", (self.variable("point"),)),
            ),
            self._variable_option(1 * (source.has_numbers and source.lengths == [1]), "point"),
            self._variable_option(3 * self._target.is_numeric, "value"),
            (9 * self._has("map"), self._value_of_stated_map),
        )

    def _value_of_stated_map(self) -> Phrase:
        argument = self._rng.choice([1, 2, *self._scope.variables("number")])
        return Phrase("number", f"{self._scope.variables('map')[-1]}({argument})")

    def values_as_numbers(self, depth: int) -> list[Option]:
        """The ways to make a number of a varying value: itself, its rank, or its first coordinate."""
        return [
            (6 * self._target.is_numeric, lambda: self.varying_value(depth)),
            (0.5, lambda: Phrase("number", "rank({0})", (self.varying_value(depth),))),
            (0.5 * self._target.has_numbers, lambda: Phrase("number", "{0}[1]", (self.varying_value(0),))),
        ]

    def arithmetic(self, first: Phrase, second: Callable[[], Phrase]) -> Phrase:
        """An operation on `first`. The second operand is drawn only if the operation needs one."""
        rng = self._rng
        if rng.random() < 0.7:
            level, template = rng.choice(_BINARY)
            return spelt(rng, "number", level, template, *rng.sample([first, second()], 2))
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
