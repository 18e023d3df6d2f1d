"""The way from texts to a `Problem`: each is elaborated, looked over for warnings, and ground."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from homcheck.model import InputError, Poset, Problem
from homcheck.model.errors import quote, warn
from homcheck.model.limits import Limit
from homcheck.model.terms import Term
from homcheck.notation.arithmetic import OPERATIONS, Parameters
from homcheck.notation.constraints.syntax import CONNECTIVES, Call, Closed, Syntax, is_call, parts
from homcheck.notation.explicit.elaboration import Elaborator
from homcheck.notation.explicit.form import WHOLE_MAP, Aggregate, binders_in, walk
from homcheck.notation.explicit.guards import Context
from homcheck.notation.explicit.omissions import omissions
from homcheck.notation.explicit.printing import Printer
from homcheck.notation.explicit.sides import EXTREMES, Sides
from homcheck.notation.explicit.suspects import suspect_terms
from homcheck.notation.grounding.folding import denominator
from homcheck.notation.grounding.grounder import Grounder
from homcheck.notation.plain.evaluator import Evaluator
from homcheck.notation.spelling import plain
from homcheck.probing.backtracking import all_maps

SEARCH_STEPS = Limit(1_500_000, "steps in listing maps(…)", "Use a smaller poset or target there.")
AS_WRITTEN = "; as written"
"""At the end of a text, it says that the text means what it says, so that it gets no warning."""


class Elaborated(NamedTuple):
    """One text, and the constraints that it was read as."""

    text: str
    constraints: tuple[Aggregate, ...]
    says_more: bool
    """Whether the explicit form holds something that the text left unsaid, or chose between two readings."""

    @property
    def explicit(self) -> list[str]:
        return [Printer().constraint(constraint) for constraint in self.constraints]


class StatedProblem(NamedTuple):
    """A problem with the texts that it was made from."""

    problem: Problem
    sides: Sides
    texts: tuple[Elaborated, ...]

    def evaluator(self) -> Evaluator:
        """It names a constraint as it was typed, unless that text holds several."""
        names = ((x.explicit if x.constraints[1:] else [x.text], x.constraints) for x in self.texts)
        return Evaluator(self.sides, [pair for both in names for pair in zip(*both, strict=False)])


class Statistic(NamedTuple):
    term: Term
    is_value: bool
    """Whether the term's number v stands for the v-th value of the target, and not for itself."""
    elaborated: Elaborated
    """Its one constraint has the term as its body."""


def ground(sides: Sides, constraints: Sequence[Aggregate]) -> Problem:
    grounder = Grounder(sides)
    for constraint in constraints:
        grounder.add(constraint)
    return grounder.problem()


def _list_maps(sides: Sides, constraints: Sequence[Aggregate]) -> list[tuple[int, ...]]:
    return list(all_maps(ground(sides, constraints), SEARCH_STEPS))


def _elaborator(text: str, sides: Sides, parameters: Parameters) -> Elaborator:
    return Elaborator(re.sub(r"(?i)\s*;\s*as\s+written\Z", "", plain(text)), sides, parameters, _list_maps)


def plain_evaluator(
    poset: Poset, target: int | Poset, where: Iterable[str] = (), parameters: Parameters | None = None
) -> Evaluator:
    """It decides maps from these texts, which are not ground and get no warnings."""
    sides = Sides(poset, target)
    read = [(text, _elaborator(text, sides, parameters or {}).constraints()) for text in where]
    return Evaluator(sides, [(text, form) for text, forms in read for form in forms])


class Reader:
    """Does the work of `ProblemBuilder`, which documents the methods."""

    def __init__(self, poset: Poset, target: int | Poset) -> None:
        self._sides = sides = Sides(poset, target)
        self._grounder, self._texts = Grounder(sides), list[Elaborated]()
        self._downward = [side for side in (sides.points, sides.values) if side.poset.drawn_downward]
        if not sides.values.is_chain:
            self._check_direction("a target that is no chain")

    def stated(self) -> StatedProblem:
        return StatedProblem(self._grounder.problem(), self._sides, tuple(self._texts))

    def add(self, text: str, parameters: Parameters) -> None:
        elaborator = _elaborator(text, self._sides, parameters)
        self._texts.append(self._checked(text, elaborator, elaborator.constraints(), self._grounder.add))
        if not all(map(_ignores_direction, elaborator.trees)):
            self._check_direction(quote(elaborator.text))

    def statistic(self, text: str, parameters: Parameters) -> Statistic:
        self._check_direction("a statistic")
        if plain(text).lower() == "rank" and plain(text) not in parameters:
            text, parameters = "sum(rank(xi(x)) for x in points)", {}
        elaborator = _elaborator(text, self._sides, parameters)
        elaborated = self._checked(text, elaborator, [form := elaborator.statistic()], lambda _: None)
        if (scale := denominator(term := self._grounder.statistic(form.body))) > 1:
            raise InputError(f"the statistic {quote(text)} can be a fraction", f"Multiply it by {scale}.")
        return Statistic(term, form.body.sort is self._sides.values, elaborated)

    def _checked(
        self, text: str, elaborator: Elaborator, forms: list[Aggregate], add: Callable[[Aggregate], None]
    ) -> Elaborated:
        """Give the warnings. Those that come later are mostly the consequences of an earlier one."""
        sides, in_series = self._sides, bool(elaborator.names.parameters)
        choices, doubts = elaborator.grammar.doubts + elaborator.terms.doubts, []
        for form in forms:
            left_out, self._grounder.emptied = [*omissions(form, sides, Context())], []
            add(form)
            suspect = [*suspect_terms(form, sides, in_series)]
            doubts += suspect + left_out or ([] if in_series or choices else self._degenerate(form))
        for cause, fix in dict.fromkeys(choices + doubts if elaborator.text == plain(text) else ()):
            warn(f"in {quote(elaborator.text)}, {cause}", fix)
        is_implicit = any(getattr(node, "implied", ()) for node in walk(*forms))
        is_implicit |= any(binder.written != "range" for binder in binders_in(*forms))
        says_more = is_implicit or elaborator.terms.has_renamed or bool(choices)
        return Elaborated(elaborator.text, tuple(forms), says_more)

    def _degenerate(self, form: Aggregate) -> list[tuple[str, str]]:
        points, values = self._sides.points, self._sides.values
        for point in self._grounder.emptied:
            cause = f"no value is left for the point {points.text(point + 1)}, so there is no map"
            return [(cause, f"The values are {values.examples()}.")]
        is_idle = points.size and Context().inside(form).is_empty()
        return [("the range or the guard leaves nothing", "Check its bounds.")] if is_idle else []

    def _check_direction(self, reason: str) -> None:
        for side in self._downward:
            cause = f"the file of the {side.place} seems to be drawn downward ({side.poset.drawn_downward})"
            fix = "State `direction: down` or `direction: up` (--direction on the command line)."
            warn(f"{cause}, and {reason} makes its direction matter", f"Edges were read upward. {fix}")
        self._downward = []


def _ignores_direction(node: Syntax) -> bool:
    """Whether turning the poset and a chain target upside down surely keeps the constraint."""
    if is_call(node, "=", "!="):
        return all(is_call(side, "xi", "xi…") and all(map(_is_labelled, parts(side))) for side in parts(node))
    if isinstance(node, Closed):
        return node.function in ("all", "any") and all(map(_ignores_direction, (node.body, *node.guards)))
    is_logic = is_call(node, *CONNECTIVES, *WHOLE_MAP, "commutative")
    return is_logic and all(map(_ignores_direction, parts(node)))


def _is_labelled(node: Syntax) -> bool:
    """Whether it names a point without the order."""
    if isinstance(node, Call | Closed):
        return is_call(node, *OPERATIONS) and all(map(_is_labelled, parts(node)))
    return str(getattr(node, "text", node)).lower() not in EXTREMES
