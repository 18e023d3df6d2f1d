"""Constraints applied to a poset: each variable takes every value, and the result is a `Problem`."""

import itertools
import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from homcheck.model import InputError, Pair, Poset, Problem, limits
from homcheck.model.errors import quote, warn
from homcheck.model.masks import interval
from homcheck.model.terms import Logic, Term, Value, points_of
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.constraints.binding import parse_constraints, parse_term
from homcheck.notation.constraints.points import Name
from homcheck.notation.constraints.syntax import (
    Aggregate,
    Comparison,
    Connective,
    Keyword,
    Maps,
    Node,
    children,
    conjuncts,
    mentions_map,
    walk,
)
from homcheck.notation.grounding import keywords, slips, tables
from homcheck.notation.grounding.assignments import GROUND_TERMS
from homcheck.notation.grounding.elements import Element, Sides
from homcheck.notation.grounding.folding import linear, shape
from homcheck.notation.grounding.further_maps import all_maps
from homcheck.notation.grounding.instances import Instances
from homcheck.notation.grounding.references import Missing, Scope, name_text
from homcheck.notation.posets.targets import check_target
from homcheck.notation.spelling import plain

__all__ = ["ProblemBuilder", "Statistic", "check_target"]


class Statistic(NamedTuple):
    term: Term
    is_value: bool
    """Whether the term's number v stands for the v-th value of the target, and not for itself."""


class ProblemBuilder:
    """Whatever mentions at most two points becomes domains and pairs, and the rest formulas."""

    compares_only: bool
    """Whether every constraint so far only compares two values, so that it makes sense for any chain."""

    def __init__(self, poset: Poset, target: int | Poset) -> None:
        self._poset, self._sides = poset, Sides(poset, target)
        self._tables = tables.Tables(self._sides)
        self._everything = interval(1, self._sides.size)
        self._domains = [self._everything] * poset.size
        self._pairs: list[Pair] = []
        self._formulas: dict[Hashable, Term] = {}
        self._seen_pairs: set[tuple[int, int, int]] = set()
        self._maps: dict[Hashable, list[dict[Name, int]]] = {}
        self._surjective = self._warned_of_direction = False
        self._ground = self._terms = 0
        self._doubts: dict[str, tuple[str, str]] = {}
        self.compares_only = True
        if not self._sides.is_chain:
            self._check_direction("a target that is no chain")

    def problem(self) -> Problem:
        sides, target = self._sides, self._sides.values.poset
        return Problem(
            self._poset,
            sides.size,
            tuple(self._domains),
            tuple(self._pairs),
            self._surjective,
            tuple(self._formulas.values()),
            None if sides.is_chain else target,
            () if sides.standard else tuple(target.labels),
            target.captions,
        )

    def add(self, constraint: str, parameters: Parameters) -> None:
        text, sides = plain(constraint), self._sides
        for tree in parse_constraints(text, parameters, sides.points, sides.values):
            self._add(tree, text, parameters)

    def statistic(self, text: str, parameters: Parameters) -> Statistic:
        """A term of the language. `rank` alone is the sum of the ranks of all values."""
        text, sides = plain(text), self._sides
        self._check_direction("a statistic")
        if text.lower() == "rank" and text not in parameters:
            points = range(self._poset.size if sides.size else 0)
            return Statistic(linear((1, sides.rank(Element(sides.values, Value(x)))) for x in points), False)
        node = parse_term(text, parameters, sides.points, sides.values)
        if not mentions_map(node):
            fix = "Write one such as rank, xi(top) or count(xi(x) = 1 for x in points)."
            raise InputError(f"the statistic {quote(text)} mentions no value of the map", fix)
        slips.check_words(node)
        if self._poset.size and not sides.size:  # there is no map
            return Statistic(0, False)
        instances = self._instances(parameters)
        self._count_terms(instances.variables.weight(node, [dict(parameters)]))
        try:
            thing = instances.thing(node, dict(parameters))
        except Missing as missing:
            raise self._no_match(text, missing) from None
        self._warn(
            text, [*slips.doubts(Aggregate("all", node), sides, bool(parameters)), *instances.doubts.values()]
        )
        if isinstance(thing, Element) and thing.side is sides.values:
            return Statistic(thing.term, True)
        return Statistic(sides.number(thing), False)

    def _instances(self, parameters: Parameters) -> Instances:
        def maps_of(maps: Maps) -> list[dict[Name, int]]:
            if (key := (maps, *parameters.items())) not in self._maps:
                builder = ProblemBuilder(maps.poset, maps.target)
                for tree in maps.constraints:
                    builder._add(tree, "maps(…)", parameters)
                names = builder._sides.points.numbers
                self._maps[key] = [dict(zip(names, xi, strict=True)) for xi in all_maps(builder.problem())]
            return self._maps[key]

        return Instances(self._sides, parameters, maps_of)

    def _count(self, ground: int) -> None:
        self._ground += ground
        limits.GROUND_CONSTRAINTS.check(self._ground)

    def _count_terms(self, terms: int) -> None:
        self._terms += terms
        GROUND_TERMS.check(self._terms)

    def _no_match(self, text: str, missing: Missing) -> InputError:
        points = self._sides.points
        fix = f"The points are {points.examples()}."
        if missing.args:
            fix = f"There is no point {name_text(missing.args[0])}. {fix}"
        if points.lengths != [1] and (variable := re.search(r"(?:xi|ξ|f)\(\s*([^\W\d])\s*\)", text)):
            fix += f" For a variable that is a whole point, add `for {variable[1]} in points`."
        return InputError(f"{quote(text)} matches no point", fix)

    # Warnings

    def _warn(self, text: str, doubts: list[tuple[str, str]]) -> None:
        for cause, fix in dict.fromkeys(doubts):
            warn(f"in {quote(text)}, {cause}", fix)

    def _check_direction(self, reason: str) -> None:
        for side in () if self._warned_of_direction else (self._sides.points, self._sides.values):
            if side.poset.drawn_downward:
                self._warned_of_direction = True
                warn(
                    f"the file of the {side.whole} seems to be drawn downward ({side.poset.drawn_downward}),"
                    f" and {reason} makes its direction matter",
                    "Its edges were read from lower to upper. State `direction: down` or `direction: up`"
                    " (--direction on the command line).",
                )

    # Grounding

    def _add(self, tree: Aggregate, text: str, parameters: Parameters) -> None:
        sides, instances = self._sides, self._instances(parameters)
        self._doubts = instances.doubts
        slips.check_words(tree)
        for keyword in sorted({node.name for node in walk(tree) if isinstance(node, Keyword)}):
            if keyword == "symmetric" or (keyword == "commutative" and keywords.has_odd_arity(sides.points)):
                self._doubts.update(slips.doubts_of_symmetric(sides.points, bool(parameters)))
        try:
            self._ground_all(tree, text, instances)
        except Missing as missing:
            raise self._no_match(text, missing) from None
        self._warn(text, list(slips.doubts(tree, sides, bool(parameters))) or list(self._doubts.values()))
        if not slips.ignores_direction(tree):
            self._check_direction(quote(text))

    def _ground_all(self, tree: Aggregate, text: str, instances: Instances) -> None:
        sides, parameters = self._sides, instances.parameters
        fixed = [guard for guard in tree.guards if not mentions_map(guard)]
        parts = conjuncts(tree.body)
        if varying := tuple(guard for guard in tree.guards if mentions_map(guard)):
            parts = [Connective("implies", (Connective("and", varying), part)) for part in parts]
        numbers = tables.number_names(tree, parameters, sides)
        named = [part.name for part in parts if isinstance(part, Keyword)]
        direct = [found for part in parts if (found := tables.direct(part, numbers, sides))]
        others = [p for p in parts if not isinstance(p, Keyword) and not tables.direct(p, numbers, sides)]
        self.compares_only &= all(map(_compares_values, parts)) and not _uses_target(tree)
        if self._poset.size and not sides.size:  # there is no map, and no value to try
            others = []
        count, scopes, assignments = instances.variables.of_constraint(tree, parameters)
        self._count(count * len(direct))
        self._count_terms(count * sum(instances.variables.weight(node, scopes) for node in (*others, *fixed)))

        references = list(dict.fromkeys(ref for part in direct for ref in part.references))
        places = [[references.index(ref) for ref in part.references] for part in direct]
        # The points of a direct comparison, grouped by all that its table depends on.
        uses: dict[tuple[tables.Direct, int, tuple[int, ...]], dict[tuple[int, ...], None]] = {}
        formulas: list[Term] = []
        missing, applied, conjunction = None, False, len(parts) > 1 and re.search(r"\band\b", text.lower())
        for scope in assignments:
            if fixed and not instances.admits(fixed, scope):
                continue
            try:
                located = [instances.references.point(reference, scope) for reference in references]
                if others:
                    formulas += [instances.thing(part, scope) for part in others]
            except Missing as error:
                missing = missing or error
                if conjunction and "and" not in self._doubts:
                    self._check_conjunction(parts, error, scope, instances)
                continue
            applied = True
            for part, own in zip(direct, places, strict=True):
                points = tuple(dict.fromkeys([located[place] for place in own]))
                uses.setdefault((part, len(points), tuple([scope[x] for x in part.names])), {})[points] = None
        if not applied and self._poset.size:
            if missing:
                raise missing
            if not parameters:
                self._doubts["never"] = "the range or the guard leaves nothing", "Check its bounds."
        self._add_direct(uses, parameters)
        self._add_formulas(formulas)
        for name in named if applied else ():
            self._add_keyword(name, instances)

    def _check_conjunction(
        self, parts: list[Node], missing: Missing, scope: Scope, instances: Instances
    ) -> None:
        for part in parts if self._sides.size else ():
            try:
                instances.thing(part, scope)
            except (Missing, InputError):
                continue
            point = f"the point {name_text(missing.args[0])}" if missing.args else "a point"
            self._doubts["and"] = (
                f"where {point} does not exist, the other side of `and` is left out too",
                "Write a semicolon for `and` to apply each side wherever it can be, or add a guard.",
            )

    def _add_direct(
        self,
        uses: dict[tuple[tables.Direct, int, tuple[int, ...]], dict[tuple[int, ...], None]],
        parameters: Parameters,
    ) -> None:
        self._sides.folder.charge(sum(self._tables.work(part, arity) for part, arity, _ in uses))
        for (part, arity, numbers), mentioned in uses.items():
            values = dict(zip(part.names, numbers, strict=True))
            if arity == 2:
                rows = self._tables.rows(part, values)
                self._pairs += [Pair(first, second, rows) for first, second in mentioned]
                continue
            domain = self._tables.domain(part, values)
            for (point,) in mentioned:
                self._domains[point] &= domain
            if not domain and self._sides.size and not parameters:
                cause = f"no value is left for the point {self._sides.points.text(point)}, so there is no map"
                self._doubts.setdefault("empty", (cause, f"The values are {self._sides.values.examples()}."))

    def _add_formulas(self, formulas: list[Term]) -> None:
        small: dict[tuple[Hashable, tuple[int, ...]], Term] = {}
        for formula in itertools.chain.from_iterable(map(_split, formulas)):
            if isinstance(formula, int):
                if not formula and self._domains:
                    self._domains[0] = 0
                elif not formula:
                    self._formulas[0] = 0
            elif len(points := sorted(points_of(formula))) > 2:
                self._formulas.setdefault(shape(formula), formula)
            else:
                small[shape(formula, {x: place for place, x in enumerate(points)}), tuple(points)] = formula
        self._count(len(small))
        for (_, mentioned), table in zip(small, self._tables.of_formulas(small), strict=True):
            if isinstance(table, int):
                self._domains[mentioned[0]] &= table
            elif table and (key := (mentioned[0], mentioned[1], id(table))) not in self._seen_pairs:
                self._seen_pairs.add(key)
                self._pairs.append(Pair(mentioned[0], mentioned[1], table))

    def _add_keyword(self, name: str, instances: Instances) -> None:
        if name == "surjective":
            self._surjective = True
        elif name in keywords.PAIRWISE:
            for symbol, pairs in keywords.pairs(name, self._sides):
                self._count(len(pairs))
                rows = self._tables.relation(symbol)
                self._pairs += [Pair(first, second, rows) for first, second in pairs]
        else:
            self._ground_all(keywords.spelled_out(name, self._sides), name, instances)


def _split(formula: Term) -> Sequence[Term]:
    return formula.arguments if isinstance(formula, Logic) and formula.symbol == "and" else (formula,)


def _compares_values(node: Node) -> bool:
    if isinstance(node, Keyword):
        return node.name in keywords.PAIRWISE
    if isinstance(node, Aggregate) and node.function == "all" and not any(map(mentions_map, node.guards)):
        return all(map(_compares_values, conjuncts(node.body)))
    return (
        isinstance(node, Comparison) and node.symbol != "covers" and all(map(tables.is_bare, children(node)))
    )


def _uses_target(tree: Aggregate) -> bool:
    return any(b.over == "values" for node in walk(tree) if isinstance(node, Aggregate) for b in node.binders)
