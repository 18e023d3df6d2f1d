"""From the text of constraints to their trees: what each name stands for, and where it is bound."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from homcheck.model import InputError, limits
from homcheck.model.errors import quote, suggest
from homcheck.model.labels import parse_label
from homcheck.notation.arithmetic import Parameters, calculate
from homcheck.notation.constraints.grammar import MAP_NAMES, Grammar, MapsText, Part
from homcheck.notation.constraints.names import EXTREMES, PointNames
from homcheck.notation.constraints.syntax import (
    LENGTH,
    Aggregate,
    Apply,
    Binder,
    Call,
    Comparison,
    Connective,
    Constant,
    Index,
    Maps,
    Membership,
    Node,
    Reference,
    Span,
    Tuple,
    children,
    conjuncts,
    ends,
    mentions_map,
    walk,
)
from homcheck.notation.posets.expressions import plan_poset
from homcheck.notation.posets.targets import numbered_target
from homcheck.notation.spelling import plain

_LETTERS = ("Ll", "Lu", "Lo", "Pc")  # Unicode's categories; the last is that of the underscore


def parse_constraints(
    text: str, parameters: Parameters, points: PointNames, values: PointNames, name: str = ""
) -> list[Aggregate]:
    """The constraints of a text, each an `all` that binds every variable."""
    text = plain(text)
    parts = Grammar(text, parameters, points, values, name).constraints()
    scope = _Scope(text, parameters, points, values)
    return [scope.constraint(constraint) for constraint in _sharing_clauses(parts, scope)]


def parse_term(text: str, parameters: Parameters, points: PointNames, values: PointNames) -> Node:
    """A term in which every variable is stated."""
    grammar = Grammar(text := plain(text), parameters, points, values)
    node = grammar.expression()
    grammar.finish()
    scope = _Scope(text, parameters, points, values)
    node = scope.resolve(node, frozenset())
    if scope.unstated or _repeats(node):
        name = next(iter(scope.unstated), LENGTH)
        fix = "Name a point, as in xi(top), or state a range, as in sum(xi(x) for x in points)."
        raise InputError(f"{quote(name)} stands for no one point in {quote(text)}", fix)
    return node


def _stated(node: Aggregate) -> set[str]:
    return {name for binder in node.binders for name in binder.names}


def _free_names(*nodes: Node) -> set[str]:
    """The names that no `for` inside the nodes states."""
    found: set[str] = set()
    for node in nodes:
        inside = _free_names(*children(node))
        found |= inside - _stated(node) if isinstance(node, Aggregate) else inside
        if isinstance(node, str | Apply):
            found.add(node if isinstance(node, str) else node.variable)
    return found


def _names_in_points(*nodes: Node, in_point: bool = False) -> list[str]:
    """Those of the free names that stand inside xi(…), from left to right and with repeats."""
    found = []
    for node in nodes:
        if isinstance(node, str) and in_point:
            found.append(node)
        inside = _names_in_points(*children(node), in_point=in_point or isinstance(node, Reference))
        hidden = _stated(node) if isinstance(node, Aggregate) else ()
        found += [name for name in inside if name not in hidden]
    return found


def _repeats(node: Node) -> bool:
    return any(isinstance(part, Reference) and part.repeated for part in walk(node))


def _closed(constraint: Aggregate, closing: Aggregate) -> Aggregate:
    """With those variables of `closing` that bear on it, and with its guards unless it has some already."""
    whole = Aggregate("all", constraint.body, closing.binders, constraint.guards or closing.guards)
    needed = _free_names(*children(whole))
    return replace(whole, binders=tuple(binder for binder in closing.binders if needed & set(binder.names)))


def _sharing_clauses(parts: list[Part], scope: "_Scope") -> list[Aggregate]:
    """In `A, B for x in points` the `for` closes A too, if A uses x. A `;` or another `for` stops it."""
    found: list[Aggregate] = []
    # Of the later constraints within reach: the nearest with a `for`, and the nearest with any clause.
    closing = nearest = None
    place = 0
    for constraint, separator in reversed(parts):
        if separator != ",":
            closing = nearest = None
        if constraint.binders:
            closing, place = constraint, len(found)
        used, has_clauses = _free_names(constraint), bool(constraint.binders or constraint.guards)
        shared = used & _stated(closing) if closing else set()
        if nearest and not has_clauses and not (shared and nearest is closing):
            guarded = used & _free_names(*nearest.guards)
            if guarded & shared or any(map(scope.is_variable, guarded)):
                raise InputError(
                    f"the `if` in {quote(scope.text)} may hold for the last constraint or for all",
                    "Write `A; B if …` for the last alone, or `A and B if …` for both.",
                )
        if has_clauses:
            nearest = constraint
        if closing and shared:
            constraint, found[place] = _closed(constraint, closing), _closed(closing, closing)
        found.append(constraint)
    return found[::-1]


class _Scope:
    """Resolves the names of one text. Throughout, `bound` is the variables that are stated round a node."""

    def __init__(self, text: str, parameters: Parameters, points: PointNames, values: PointNames) -> None:
        self.text, self.parameters, self.points, self.values = text, parameters, points, values
        self.unstated: dict[str, None] = {}
        self.maps: set[str] = set()

    def constraint(self, raw: Aggregate) -> Aggregate:
        self.unstated = {}
        node = self._aggregate(raw, frozenset())
        in_points = dict.fromkeys(_names_in_points(node) if self.unstated else ())
        for name in self.unstated:
            if name not in in_points:
                raise self._stray(name)
        if not all(map(mentions_map, conjuncts(node.body))) and not any(map(mentions_map, node.guards)):
            raise InputError(
                f"a comparison in {quote(self.text)} mentions no value of the map",
                "Write a condition on the variables as a guard, as in `xi(i) = 2 if i > 1`.",
            )
        binders = [
            Binder((name,), "coordinates", stated=False) for name in in_points if name in self.unstated
        ]
        if _repeats(node):
            binders.append(Binder((LENGTH,), "lengths", stated=False))
        return replace(node, binders=(*binders, *node.binders))

    def _stray(self, name: str) -> InputError:
        return InputError(
            f"{quote(name)} is a stray name in {quote(self.text)}: it occurs in no point",
            f"Write a number or `top`, make it a parameter, or state a range, as in `for {name} in 1..3`.",
        )

    def is_variable(self, name: str) -> bool:
        known = self.parameters, self.points.vocabulary, self.values.vocabulary
        return not any(name in names for names in known) and name.lower() not in EXTREMES

    def resolve(self, node: Node, bound: frozenset[str]) -> Node:
        def inner(*parts: Node) -> tuple[Node, ...]:
            return tuple(self.resolve(part, bound) for part in parts)

        match node:
            case str():
                if node in bound and node in self.maps:
                    raise InputError(f"{node} is a map", f"Apply it to a point, as in {node}(1).")
                return node if node in bound else self._name(node, bound)
            case Apply():
                if node.variable not in bound & self.maps or mentions_map(node):
                    fix = "Use it before its `for`, on arguments that hold no xi."
                    raise InputError(f"the map {node.variable} cannot be applied here", fix)
                return replace(node, arguments=inner(*node.arguments))
            case Call() | Reference() | Connective():
                return replace(node, arguments=inner(*node.arguments))
            case Comparison():
                return Comparison(node.symbol, *inner(node.left, node.right))
            case Membership():
                return Membership(
                    self.resolve(node.term, bound), self._items(node.items, bound), node.negated
                )
            case Tuple():
                return Tuple(inner(*node.parts))
            case Index():
                return Index(*inner(node.term, node.place))
            case Aggregate():
                return self._aggregate(node, bound)
        return node

    def _items(self, items: tuple[Node | Span, ...], bound: frozenset[str]) -> tuple[Node | Span, ...]:
        return tuple(
            Span(self.resolve(item.low, bound), self.resolve(item.high, bound))
            if isinstance(item, Span)
            else self.resolve(item, bound)
            for item in items
        )

    def _name(self, name: str, bound: frozenset[str]) -> Node:
        """A name is first a parameter, then a label, then top or bottom, then a variable of one letter."""
        if isinstance(value := self.parameters.get(name), str):
            return Constant(value if value in self.points.words else parse_label(value))
        if not self.is_variable(name):
            return name if name in self.parameters else Constant(name)
        if len(name) > 1 or self.points.words:
            raise self._unknown(name)
        # As variables, the ² of xi(2²) or a pasted 𝑛 for the parameter n would run through all numbers.
        if unicodedata.category(name) not in _LETTERS:
            fix = "Write a power with ^, as in 2^n, and a plain letter for a variable."
            raise InputError(f"{quote(name)} in {quote(self.text)} is no number and no variable", fix)
        if (usual := unicodedata.normalize("NFKC", name)) in bound or not self.is_variable(usual):
            raise InputError(f"{quote(name)} is another character than {quote(usual)}", f"Type {usual}.")
        self.unstated[name] = None
        return name

    def _unknown(self, name: str) -> InputError:
        known = [*self.parameters, *sorted(self.points.vocabulary | self.values.vocabulary)]
        fix = suggest(name, [*known, *(word for word in EXTREMES if word not in known)])
        if len(name) == 1:
            fix = f"For a variable, add `for {name} in points` or `for all {name}`."
        elif not fix.startswith("Did"):
            fix = "A variable is one letter, unless `for` states it."
        if not fix.startswith("Did"):
            fix += f" The points are {self.points.examples()}."
            if self.values.words:
                fix += f" The values are {self.values.examples()}."
        return InputError(f"unknown name {quote(name)}", fix)

    def _aggregate(self, node: Aggregate, bound: frozenset[str]) -> Aggregate:
        binders = []
        for binder in node.binders:
            self.maps -= set(binder.names)
            binders.append(self._binder(binder, node, bound))
            for name in binder.names:
                self._check_new(name, bound)
                bound |= {name}
                limits.NESTING.check(len(bound))
        body, *guards = (self.resolve(part, bound) for part in (node.body, *node.guards))
        return Aggregate(node.function, body, tuple(binders), tuple(guards))

    def _check_new(self, name: str, bound: frozenset[str]) -> None:
        if name in bound or name in self.parameters:
            cause = f"{quote(name)} is a {'variable' if name in bound else 'parameter'} already"
        elif name.lower() in MAP_NAMES and re.search(rf"\b{name}\s*\[", self.text):
            cause = f"{name}[…] can be a value of the map, or a coordinate of the variable {name}"
        else:
            return
        raise InputError(cause, "Give the variable another name.")

    def _binder(self, binder: Binder, node: Aggregate, bound: frozenset[str]) -> Binder:
        """One of the node's binders, with its range resolved."""
        over: object = binder.over  # the grammar leaves a MapsText where the tree will have Maps
        if isinstance(over, MapsText):
            return replace(binder, over=self._maps(over, binder.names))
        if not isinstance(binder.over, tuple):
            return self._without_range(binder, node) if over == "coordinates" else binder
        items = self._items(binder.over, bound)
        if any(map(mentions_map, ends(items))):
            raise InputError("a range cannot depend on the map", "Use a guard, as in `if i <= xi(1)`.")
        if early := (_free_names(*ends(items)) & _stated(node)) - bound - {*self.parameters}:
            raise InputError(f"a range uses {min(early)} before it is stated", "State that one first.")
        return replace(binder, over=items)

    def _maps(self, text: MapsText, names: tuple[str, ...]) -> Maps:
        if len(names) > 1 or names[0].lower() in MAP_NAMES:
            raise InputError(f"{quote(','.join(names))} cannot name a further map", "Use a letter such as T.")
        # A case file can give its own meaning to any other name of a poset, and those are not known here.
        numbers = {name for name, value in self.parameters.items() if isinstance(value, int)}
        words = set(re.findall(r"\w+", text.poset)) - numbers
        if not all(re.fullmatch(r"(?:[ABC]_?|[0-9]|x|dual)+", word) for word in words):
            fix = "Build it from chains, antichains and duals, as in dual(C3) x C3."
            raise InputError(f"maps(…) cannot take the poset {quote(text.poset)}", fix)
        poset = plan_poset(text.poset, self.parameters, {}).poset
        target = calculate(text.target, self.parameters)
        sides = PointNames(poset), PointNames(numbered_target(target), "value")
        self.maps.add(names[0])
        if not text.constraints:
            return Maps(poset, target)
        return Maps(
            poset, target, tuple(parse_constraints(text.constraints, self.parameters, *sides, names[0]))
        )

    def _without_range(self, binder: Binder, node: Aggregate) -> Binder:
        """In `for all x`, x is a point if it is used as one and points are not just numbers."""
        (name,) = binder.names
        if name not in _names_in_points(*children(node)):
            raise self._stray(name)
        whole = any(name in arguments for arguments in _whole_points(node))
        numbers = self.points.lengths == [1] and not self.points.words
        return replace(binder, over="points") if whole and not numbers else binder


def _whole_points(node: Node) -> Iterator[tuple[Node, ...]]:
    """The arguments that must each be a point, and not just a coordinate."""
    for part in walk(node):
        if isinstance(part, Reference) and len(part.arguments) == 1 and not part.repeated:
            yield part.arguments
        if isinstance(part, Call) and part.function in ("join", "meet", "rank"):
            yield part.arguments
