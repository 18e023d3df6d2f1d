"""From the text of a constraint to its explicit form, in one walk over the syntax tree."""

import itertools
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from homcheck.model import InputError, limits
from homcheck.model.errors import quote
from homcheck.notation.arithmetic import Parameters, calculate, exact
from homcheck.notation.constraints import syntax
from homcheck.notation.constraints.commas import separate_constraints
from homcheck.notation.constraints.grammar import Grammar
from homcheck.notation.constraints.lexing import in_one_spelling
from homcheck.notation.constraints.syntax import Call, Closed, For, Syntax, calls, is_call, mentions_map
from homcheck.notation.explicit import form, laws, ranges
from homcheck.notation.explicit.form import NUMBER, TRUTH, Aggregate, Binder, Constant, Maps, Node, Operation
from homcheck.notation.explicit.guards import Context, unmatched, with_guards
from homcheck.notation.explicit.names import Names
from homcheck.notation.explicit.sides import Side, Sides, quoted
from homcheck.notation.explicit.terms import Terms, lengths
from homcheck.notation.posets.expressions import plan_poset

ListMaps = Callable[[Sides, Sequence[Aggregate]], list[tuple[int, ...]]]
"""Gives the members of a range maps(…)."""


class Elaborator:
    """Reads one text. `map_name` is what it calls the map, if not xi."""

    def __init__(
        self, text: str, sides: Sides, parameters: Parameters, list_maps: ListMaps, map_name: str = ""
    ) -> None:
        self.text, self.sides, self.points, self._list_maps = text, sides, sides.points, list_maps
        self.names, self.terms = Names(text, sides, parameters), Terms(sides)
        text = in_one_spelling(text, sides.points.vocabulary, sides.values.vocabulary, parameters)
        self.grammar = Grammar(text, map_name)
        self.trees: list[Closed] = []
        # What holds at the node that is being read.
        self._scope: dict[str, form.Variable] = {}
        self._unstated: Sequence[str] = ()
        self._context = Context()
        self._repeat = 1
        self._beside_values = False

    def constraints(self) -> list[Aggregate]:
        """Those that can rule out a map."""
        self.trees, forms = separate_constraints(self.grammar, self.names.is_variable), []
        for tree in self.trees:
            self._unstated = self.names.in_order_of_points(self.names.variables(tree), tree)
            if not _is_about_map(tree.body) and not any(map(mentions_map, tree.guards)):
                fix = "Write a condition on the variables as a guard, as in `xi(i) = 2 if i > 1`."
                raise InputError(f"a comparison in {quote(self.text)} mentions no value of the map", fix)
            # Without values there is no map, and without points there is none that a point could rule out.
            if self.sides.values.size if self.points.size else not _names_point(tree.body, *tree.guards):
                forms += self._forms(tree)
        return forms

    def statistic(self) -> Aggregate:
        """A term in which every variable is stated, as the body of an aggregate without variables."""
        tree = Closed("all", self.grammar.expression())
        self.grammar.finish()
        for name in *self.names.variables(tree), *("…" for _ in calls(tree, "xi…")):
            fix = "Name a point, as in xi(top), or state a range, as in sum(xi(x) for x in points)."
            raise InputError(f"{quote(name)} stands for no one point in {quote(self.text)}", fix)
        if not mentions_map(tree):
            fix = "Write one such as rank, xi(top) or count(xi(x) = 1 for x in points)."
            raise InputError(f"the statistic {quote(self.text)} mentions no value of the map", fix)
        if self.points.size and not self.sides.values.size:
            return Aggregate("all", Constant(0, NUMBER))
        self._beside_values = True
        if not (forms := self._forms(tree)):
            raise InputError(f"{quote(self.text)} matches no point", "There are no points.")
        body = forms[0].body
        return Aggregate("all", body if body.sort is self.sides.values else self.terms.number(body, True))

    def _forms(self, tree: Closed) -> list[Aggregate]:
        """One for each number of arguments that xi(i,…,i) can have. Whole factors are the last resort."""
        *others, last = laws.repeats(self.points) if any(calls(tree, "xi…")) else [[1]]
        for counts in others:
            with suppress(InputError):
                return self._matching(tree, counts)
        return self._matching(tree, last)

    def _matching(self, tree: Closed, counts: list[int]) -> list[Aggregate]:
        forms, absent = [], None
        for count in counts if self.points.coordinates or not self._unstated else ():
            self._repeat = count
            if node := ranges.fitted(self._aggregate(tree, self._unstated), self.points):
                absent = unmatched(node := with_guards(node, Context()))
                forms += [node] if absent is None else []
        if forms or not self.points.size:
            return forms
        fix = f"{absent or ''}The points are {self.points.examples()}."
        if self.points.is_wide and (variable := re.search(r"(?:xi|ξ|f)\(\s*([^\W\d])\s*\)", self.text)):
            fix += f" For a variable that is a whole point, add `for {variable[1]} in points`."
        raise InputError(f"{quote(self.text)} matches no point", fix)

    # Terms.

    def _term(self, node: Syntax) -> Node:
        if isinstance(node, int | Fraction):
            return Constant(exact(node), NUMBER, "bare")
        if isinstance(node, syntax.Quoted):
            return self.names.label(node.text, "quoted")
        if isinstance(node, Closed):
            return self._aggregate(node)
        if not isinstance(node, Call):
            return self._name(str(node))
        outer, compares = self._beside_values, is_call(node, *syntax.COMPARISONS, "in")
        if compares or is_call(node, "xi", "xi…", "apply", "among"):
            self._beside_values = compares and mentions_map(node)
        try:
            return self._call(node.function, node.arguments)
        finally:
            self._beside_values = outer

    def _name(self, name: str) -> Node:
        if not (variable := self._scope.get(name)) and self.names.is_variable(name):
            raise InputError(f"a range uses {name} before it is stated", "State that one first.")
        if variable and isinstance(variable.sort, Maps):
            raise InputError(f"{name} is a map", f"Apply it to a point, as in {name}(1).")
        return variable or self.names.constant(name)

    def _call(self, function: str, arguments: Sequence[Syntax]) -> Node:
        terms = self.terms
        if function in syntax.KEYWORDS:
            return self._keyword(function)
        if function == "apply":
            return self._apply(str(arguments[0]), arguments[1:])
        if isinstance(name := arguments[-1] if arguments else None, syntax.PosetName):
            inside = syntax.parts(arguments[0]) if is_call(arguments[0], "tuple") else arguments[:1]
            element = terms.element(list(map(self._term, inside)), ranges.named_poset(name, self.sides))
            return Operation("exists", (element,), TRUTH)
        parts = list(map(self._term, arguments))
        if function in ("xi", "xi…"):
            point = terms.element(parts * (self._repeat if function == "xi…" else 1), self.points)
            return Operation("xi", (point,), self.sides.values)
        if function == "in":
            term, *items = parts
            cases = [terms.membership(term, item) for item in items] or [terms.compare("!=", term, term)]
            return Operation("or", tuple(cases), TRUTH) if len(cases) > 1 else cases[0]
        if function == "..":
            ends = [x.value for x in parts if isinstance(x, Constant) and x.sort == NUMBER and x.written]
            if ends != sorted(ends) and not self.names.parameters:
                cause = f"the range from {quoted(ends[0])} to {quoted(ends[1])} is empty"
                terms.doubts.append((cause, "Put the smaller end first."))
            return Operation("..", tuple(parts), NUMBER)
        if function in syntax.CONNECTIVES:
            return Operation(function, tuple(parts), TRUTH)
        if function in syntax.COMPARISONS:
            return terms.compare(function, *parts)
        return terms.call(function, parts, self._beside_values)

    def _keyword(self, keyword: str) -> Node:
        if not self.points.size and keyword != "surjective":
            return Operation("strict", (), TRUTH)  # every law holds for the empty map, and so does this
        unused = self.names.unused(variable.name for variable in self._scope.values())
        letters = list(itertools.islice(unused, 3 + len(self.points.factors)))
        if (text := laws.spelled_out(keyword, self.sides, letters)) is None:
            return Operation(keyword, (), TRUTH)
        self.terms.has_renamed = True
        ((law, _),) = Grammar(text).constraints()
        return self._term(law if law.fors else law.body)

    def _apply(self, name: str, arguments: Sequence[Syntax]) -> Node:
        maps = getattr(self._scope.get(name), "sort", None)
        if not isinstance(maps, Maps) or any(map(mentions_map, arguments)):
            fix = "Use it before its `for`, on arguments that hold no xi."
            raise InputError(f"the map {name} cannot be applied here", fix)
        point = self.terms.element(list(map(self._term, arguments)), maps.sides.points)
        return Operation("apply", (self._scope[name], point), NUMBER)

    # Variables.

    def _aggregate(self, tree: Closed, unstated: Sequence[str] = ()) -> Aggregate:
        scope, context, beside_values = outer = self._scope, self._context, self._beside_values
        self._scope, self._beside_values = dict(scope), False
        try:
            loose = (ranges.without_range(name, self._place(name, tree), 0, self.points) for name in unstated)
            binders = [self._bind(binder._replace(written="nothing")) for binder in loose]
            binders += (self._bind(self._binder(x, tree)) for x in tree.fors if self._states(x, tree))
            node = Aggregate(tree.function, form.ANYTHING, tuple(binders))
            try:
                for guard in tree.guards:
                    self._context = context.inside(node)
                    node = replace(node, guards=(*node.guards, self._term(guard)))
                if node.total in ("min", "max") and any(guard.varies for guard in node.guards):
                    cause = f"the guard of {node.total} depends on the map"
                    raise InputError(cause, "Say it with any(…) or all(…).")
                self._context, self._beside_values = context.inside(node), beside_values
                return self._with_body(node, self._term(tree.body))
            except InputError:
                # What has no meaning is an error only if some assignment reaches it. In a series, none may.
                if not context.inside(node).is_empty():
                    raise
            return self._with_body(node, form.ANYTHING)
        finally:
            self._scope, self._context, self._beside_values = outer

    def _with_body(self, node: Aggregate, body: Node) -> Aggregate:
        return replace(
            node, body=body if node.sort == TRUTH else self.terms.number(body, self._beside_values)
        )

    def _states(self, each: For, tree: Closed) -> bool:
        """`for all i < j` states j, unless that name has a meaning already."""
        name, labels = each.names[0], self.names.vocabulary
        if not each.compared or any(name in other.names for other in tree.fors if not other.compared):
            return not each.compared
        if name in self._unstated:
            cause = f"{name} is also used outside its `for all`, and is one variable for the whole constraint"
            self.terms.doubts.append((cause, f"End with `for all {name}`, or use another letter."))
        hides_labels = len(name) == 1 and {name, tree.fors[0].names[0]} <= labels - {*self.names.parameters}
        return name not in self._scope and (self.names.is_variable(name) or hides_labels)

    def _bind(self, binder: Binder) -> Binder:
        """An inner variable may hide one that is not stated, and then gets another name."""
        for variable in binder.variables:
            name, fix = variable.name, "Give the variable another name."
            if name in self.names.parameters:
                raise InputError(f"{quote(name)} is a parameter already", fix)
            if name.lower() in syntax.MAP_NAMES and re.search(rf"\b{name}\s*\[", self.text):
                cause = f"{name}[…] can be a value of the map, or a coordinate of the variable {name}"
                raise InputError(cause, fix)
            if hidden := self._scope.get(name):
                if name not in self._unstated or hidden.name != name:
                    raise InputError(f"{quote(name)} is a variable already", fix)
                variable = replace(
                    variable, name=next(self.names.unused(x.name for x in self._scope.values()))
                )
            self._scope[name] = variable
            limits.NESTING.check(len(self._scope))
        return binder._replace(variables=tuple(self._scope[name] for name in binder.names))

    def _place(self, name: str, tree: Closed) -> Side | None:
        def widths(argument: Syntax) -> list[int]:
            if isinstance(argument, str) and argument in self._scope:
                return lengths(self._scope[argument])
            is_value, is_tuple = is_call(argument, "xi", "xi…"), is_call(argument, "tuple")
            return self.sides.values.lengths if is_value else [len(syntax.parts(argument)) if is_tuple else 1]

        return ranges.place_of(name, tree, self.points, widths, self._repeat)

    def _binder(self, each: For, tree: Closed) -> Binder:
        names, over = each.names, each.over
        if over is None:
            (name,) = self.names.in_order_of_points([*names], *syntax.parts(tree))
            return ranges.without_range(name, self._place(name, tree), tree, self.points)
        if isinstance(over, syntax.PosetName):
            return ranges.over_poset(names, ranges.named_poset(over, self.sides))
        if isinstance(over, syntax.MapsText):
            return self._maps(over, names)
        if any(map(mentions_map, over)):
            raise InputError("a range cannot depend on the map", "Use a guard, as in `if i <= xi(1)`.")
        listed = (self.terms.label(self._term(item)) for item in over)
        return ranges.over_list(names, tuple(listed), [self._place(name, tree) for name in names])

    def _maps(self, text: syntax.MapsText, names: tuple[str, ...]) -> Binder:
        parameters = self.names.parameters
        if len(names) > 1 or names[0].lower() in syntax.MAP_NAMES:
            raise InputError(f"{quote(','.join(names))} cannot name a further map", "Use a letter such as T.")
        # A case file can give its own meaning to any other name of a poset, and those are not known here.
        words = [word for word in re.findall(r"\w+", text.poset) if not isinstance(parameters.get(word), int)]
        if not all(re.fullmatch(r"(?:[ABC]_?|[0-9]|x|dual)+", word) for word in words):
            fix = "Build it from chains, antichains and duals, as in dual(C3) x C3."
            raise InputError(f"maps(…) cannot take the poset {quote(text.poset)}", fix)
        sides = Sides(plan_poset(text.poset, parameters, {}).poset, calculate(text.target, parameters))
        sides.points.place = f"poset of {names[0]}"
        inner = Elaborator(text.constraints, sides, parameters, self._list_maps, names[0])
        constraints = tuple(inner.constraints() if text.constraints else ())
        self.terms.doubts += inner.grammar.doubts + inner.terms.doubts
        maps = Maps(sides, constraints, self._list_maps(sides, constraints))
        return Binder((form.Variable(names[0], maps),), maps)


def _is_about_map(node: Syntax) -> bool:
    """Whether each side of each `and` mentions the map."""
    is_joined = is_call(node, "and", "chain")
    return all(map(_is_about_map, syntax.parts(node))) if is_joined else mentions_map(node)


def _names_point(*nodes: Syntax) -> bool:
    """Whether there is an xi(…) outside any aggregate."""
    return any(is_call(x, "xi", "xi…") or _names_point(*x.arguments) for x in nodes if isinstance(x, Call))
