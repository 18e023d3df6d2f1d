"""Constraints applied to a poset: each variable takes every value, and the results are gathered."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from homcheck.model import InputError, Poset
from homcheck.model.errors import quote, warn
from homcheck.model.terms import Term, Value
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.constraints.binding import parse_constraints, parse_term
from homcheck.notation.constraints.names import Name, quoted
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
from homcheck.notation.grounding.conditions import Conditions, Points, Use
from homcheck.notation.grounding.elements import Element, Sides
from homcheck.notation.grounding.folding import linear
from homcheck.notation.grounding.further_maps import all_maps
from homcheck.notation.grounding.instances import Instances
from homcheck.notation.grounding.references import Missing, Scope
from homcheck.notation.spelling import plain


class Statistic(NamedTuple):
    term: Term
    is_value: bool
    """Whether the term's number v stands for the v-th value of the target, and not for itself."""


class _Parts(NamedTuple):
    """The conjuncts of a constraint, by the way in which each is grounded."""

    keywords: list[str]
    direct: list[tables.Direct]
    others: list[Node]
    """Those that need a ground term for each assignment."""


class Grounder:
    """Does the work of `ProblemBuilder`, which documents the methods."""

    def __init__(self, poset: Poset, target: int | Poset) -> None:
        self._poset, self._sides = poset, Sides(poset, target)
        self.conditions = Conditions(self._sides)
        self.compares_only = True
        self._has_no_map = poset.size > 0 and self._sides.size == 0
        self._further_maps: dict[Hashable, list[dict[Name, int]]] = {}
        self._terms = 0
        self._warned_of_direction = False
        if not self._sides.is_chain:
            self._check_direction("a target that is no chain")

    def add(self, constraint: str, parameters: Parameters) -> None:
        text, sides = plain(constraint), self._sides
        for tree in parse_constraints(text, parameters, sides.points, sides.values):
            self._add(tree, text, parameters)

    def statistic(self, text: str, parameters: Parameters) -> Statistic:
        text, sides = plain(text), self._sides
        self._check_direction("a statistic")
        if text.lower() == "rank" and text not in parameters:
            points = range(0 if self._has_no_map else self._poset.size)
            return Statistic(linear((1, sides.rank(Element(sides.values, Value(x)))) for x in points), False)
        node = parse_term(text, parameters, sides.points, sides.values)
        if not mentions_map(node):
            fix = "Write one such as rank, xi(top) or count(xi(x) = 1 for x in points)."
            raise InputError(f"the statistic {quote(text)} mentions no value of the map", fix)
        slips.check(node, sides)
        if self._has_no_map:
            return Statistic(0, False)
        instances = self._instances(parameters)
        self._charge_terms(instances.variables.weight(node, [dict(parameters)]))
        try:
            thing = instances.thing(node, dict(parameters))
        except Missing as missing:
            raise self._no_match(text, missing) from None
        doubts = slips.doubts(Aggregate("all", node), sides, in_series=bool(parameters))
        _warn(text, [*doubts, *instances.doubts.values()])
        if isinstance(thing, Element) and thing.side is sides.values:
            return Statistic(thing.term, True)
        return Statistic(sides.number(thing), False)

    def _instances(self, parameters: Parameters) -> Instances:
        def maps_of(maps: Maps) -> list[dict[Name, int]]:
            if (key := (maps, *parameters.items())) not in self._further_maps:
                inner = Grounder(maps.poset, maps.target)
                for tree in maps.constraints:
                    inner._add(tree, "maps(…)", parameters)
                names, found = inner._sides.points.numbers, all_maps(inner.conditions.problem())
                self._further_maps[key] = [dict(zip(names, xi, strict=True)) for xi in found]
            return self._further_maps[key]

        return Instances(self._sides, parameters, maps_of)

    def _charge_terms(self, terms: int) -> None:
        self._terms += terms
        GROUND_TERMS.check(self._terms)

    # Grounding

    def _add(self, tree: Aggregate, text: str, parameters: Parameters) -> None:
        sides, instances = self._sides, self._instances(parameters)
        slips.check(tree, sides)
        try:
            self._ground(tree, instances)
        except Missing as missing:
            raise self._no_match(text, missing) from None
        # What shows only in grounding is mostly the consequence of a slip that shows in the tree.
        _warn(text, list(slips.doubts(tree, sides, in_series=bool(parameters))) or instances.doubts.values())
        if not slips.ignores_direction(tree):
            self._check_direction(quote(text))

    def _ground(self, tree: Aggregate, instances: Instances) -> None:
        variables, fixed = instances.variables, [guard for guard in tree.guards if not mentions_map(guard)]
        parts = self._parts(tree, instances.parameters)
        self.compares_only &= _compares_values(tree) and not _runs_over_values(tree)
        count, samples, assignments = variables.of_constraint(tree, instances.parameters)
        self.conditions.charge(count * len(parts.direct))
        self._charge_terms(count * sum(variables.weight(node, samples) for node in (*parts.others, *fixed)))
        if fixed:
            assignments = (scope for scope in assignments if instances.admits(fixed, scope))
        if self._ground_parts(tree, parts, assignments, instances):
            for name in parts.keywords:
                self._ground_keyword(name, instances)
        elif self._poset.size and not instances.parameters:
            instances.doubts["never"] = "the range or the guard leaves nothing", "Check its bounds."

    def _parts(self, tree: Aggregate, parameters: Parameters) -> _Parts:
        numbers, parts = tables.number_names(tree, parameters, self._sides), _Parts([], [], [])
        for part in _guarded(conjuncts(tree.body), tree):
            if isinstance(part, Keyword):
                parts.keywords.append(part.name)
            elif comparison := tables.direct(part, numbers, self._sides):
                parts.direct.append(comparison)
            elif not self._has_no_map:  # a ground term needs values to try
                parts.others.append(part)
        return parts

    def _ground_parts(
        self, tree: Aggregate, parts: _Parts, assignments: Iterable[Scope], instances: Instances
    ) -> bool:
        """Add all but the keywords, and say whether there was an assignment under which the points exist."""
        references = list(dict.fromkeys(ref for part in parts.direct for ref in part.references))
        places = [[references.index(ref) for ref in part.references] for part in parts.direct]
        sides_of_and = _guarded(conjuncts(tree.body, chains=False), tree)
        uses: dict[Use, dict[Points, None]] = {}
        formulas: list[Term] = []
        first_missing, applied = None, False
        for scope in assignments:
            try:
                located = [instances.references.point(reference, scope) for reference in references]
                if parts.others:
                    formulas += [instances.thing(part, scope) for part in parts.others]
            except Missing as missing:
                first_missing = first_missing or missing
                if len(sides_of_and) > 1 and "and" not in instances.doubts:
                    self._check_conjunction(sides_of_and, missing, scope, instances)
                continue
            applied = True
            for part, own in zip(parts.direct, places, strict=True):
                points = tuple(dict.fromkeys([located[place] for place in own]))
                use = Use(part, len(points), tuple([scope[name] for name in part.names]))
                uses.setdefault(use, {})[points] = None
        if first_missing and not applied and self._poset.size:
            raise first_missing
        emptied = self.conditions.add_direct(uses)
        if emptied and not self._has_no_map and not instances.parameters:
            instances.doubts["empty"] = (
                f"no value is left for the point {self._sides.points.text(emptied[0])}, so there is no map",
                f"The values are {self._sides.values.examples()}.",
            )
        self.conditions.add_formulas(formulas)
        return applied

    def _ground_keyword(self, name: str, instances: Instances) -> None:
        if name == "surjective":
            self.conditions.surjective = True
        elif name in keywords.PAIRWISE:
            for symbol, pairs in keywords.pairs(name, self._sides):
                self.conditions.add_relation(symbol, pairs)
        else:
            self._ground(keywords.spelled_out(name, self._sides), instances)

    # Messages

    def _no_match(self, text: str, missing: Missing) -> InputError:
        points = self._sides.points
        fix = f"The points are {points.examples()}."
        if missing.args:
            fix = f"There is no point {quoted(missing.args[0])}. {fix}"
        if points.lengths != [1] and (variable := re.search(r"(?:xi|ξ|f)\(\s*([^\W\d])\s*\)", text)):
            fix += f" For a variable that is a whole point, add `for {variable[1]} in points`."
        return InputError(f"{quote(text)} matches no point", fix)

    def _check_conjunction(
        self, sides_of_and: Sequence[Node], missing: Missing, scope: Scope, instances: Instances
    ) -> None:
        """A missing point drops the whole assignment, which may surprise if one side could do without it."""

        def can_apply(side: Node) -> bool:
            try:
                instances.thing(side, scope)
            except (Missing, InputError):
                return False
            return True

        if not self._has_no_map and any(map(can_apply, sides_of_and)):
            point = f"the point {quoted(missing.args[0])}" if missing.args else "a point"
            instances.doubts["and"] = (
                f"where {point} does not exist, the other side of `and` is left out too",
                "Write a semicolon for `and` to apply each side wherever it can be, or add a guard.",
            )

    def _check_direction(self, reason: str) -> None:
        if self._warned_of_direction:
            return
        for side in self._sides.points, self._sides.values:
            if side.poset.drawn_downward:
                self._warned_of_direction = True
                warn(
                    f"the file of the {side.whole} seems to be drawn downward ({side.poset.drawn_downward}),"
                    f" and {reason} makes its direction matter",
                    "Its edges were read from lower to upper. State `direction: down` or `direction: up`"
                    " (--direction on the command line).",
                )


def _warn(text: str, doubts: Iterable[tuple[str, str]]) -> None:
    for cause, fix in dict.fromkeys(doubts):
        warn(f"in {quote(text)}, {cause}", fix)


def _guarded(parts: list[Node], tree: Aggregate) -> list[Node]:
    """Each part as the conclusion of those guards of the constraint that depend on the map."""
    if not (varying := tuple(filter(mentions_map, tree.guards))):
        return parts
    return [Connective("implies", (Connective("and", varying), part)) for part in parts]


def _compares_values(node: Node) -> bool:
    if isinstance(node, Keyword):
        return node.name in keywords.PAIRWISE
    if isinstance(node, Aggregate) and node.function == "all" and not any(map(mentions_map, node.guards)):
        return all(map(_compares_values, conjuncts(node.body)))
    return (
        isinstance(node, Comparison) and node.symbol != "covers" and all(map(tables.is_bare, children(node)))
    )


def _runs_over_values(tree: Aggregate) -> bool:
    return any(b.over == "values" for node in walk(tree) if isinstance(node, Aggregate) for b in node.binders)
