"""From a question as it is written to the model's `Question`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from homcheck.model import InputError, Poset, Problem, limits
from homcheck.model.errors import collecting, located, quote, suggest
from homcheck.model.labels import check_distinct, label_text
from homcheck.model.question import HOW_MANY, Coefficients, Count, Polynomial, Question, Symmetry
from homcheck.model.terms import Term
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.spelling import read_label
from homcheck.questions.coefficients import row_names, top_layer, up_set

ASKS = ("count", "linear-extensions", "polynomial", "coefficients")
GROUPS = ("automorphisms", "coordinates", "duality", "conjugation")
_SPELLINGS = {"extensions": "linear-extensions", "order-polynomial": "polynomial"}
_TARGETS = {
    "linear-extensions": "linear extensions are maps onto a chain as long as the poset",
    "polynomial": "a polynomial is about chains of every length",
    "coefficients": "the coefficients count maps to C3",
}


def _one_of(text: str, what: str, known: Sequence[str]) -> str:
    name = "-".join(text.lower().replace("_", " ").split())
    if (name := _SPELLINGS.get(name, name)) not in known:
        raise InputError(f"unknown {what} {quote(text)}", suggest(name, known))
    return name


def read_ask(text: str) -> str:
    return _one_of(text, "question", ASKS)


def read_groups(texts: Sequence[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_one_of(name, "group", GROUPS) for text in texts for name in text.split(",")))


@dataclass(frozen=True)
class Asked:
    """A question as it is written: the keys `ask`, `up_to`, `by` and `upper`."""

    ask: str = "count"
    up_to: tuple[str, ...] = ()
    by: str | None = None
    upper: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if (self.up_to or self.by is not None) and self.ask in ("polynomial", "coefficients"):
            cause = f"`{'up_to' if self.up_to else 'by'}` does not go with `ask: {self.ask}`"
            raise InputError(cause, "Use it on a count or on linear extensions.")
        if self.upper and self.ask != "coefficients":
            raise InputError("`upper` chooses the up-set of the coefficients", "Add `ask: coefficients`.")

    @property
    def wants_table(self) -> bool:
        return self.by is not None or self.ask in ("polynomial", "coefficients")

    @property
    def constraints(self) -> tuple[str, ...]:
        """Those that the question adds to a case's own."""
        return ("surjective",) if self.ask == "linear-extensions" else ()

    def target(self, size: int, given: int | Poset | None) -> int | Poset:
        """The target of the maps from a poset of this size."""
        own = size if self.ask == "linear-extensions" else 3
        if given is not None and self.ask != "count" and (given != own or self.ask == "polynomial"):
            raise InputError(_TARGETS[self.ask], "Leave out the target.")
        if self.ask == "linear-extensions":
            limits.EXTENSION_POINTS.check(size)
        if self.ask == "polynomial":
            limits.POLYNOMIAL_POINTS.check(size)
        return own if given is None else given


class Posed(NamedTuple):
    question: Question
    names: Mapping[int, str] = {}
    """What the user calls the entries of the table, unless that is their keys."""


@dataclass(frozen=True)
class Setting:
    """What a question is asked about, as it was written."""

    problem: Problem
    where: Sequence[str]
    parameters: Parameters
    lines: Mapping[str, int] = field(default_factory=dict)
    """Where the question's keys stand in a case file."""

    def builder(self) -> ProblemBuilder:
        return ProblemBuilder(self.problem.poset, written_target(self.problem))


def written_target(problem: Problem) -> int | Poset:
    """The target as a number, if that says all about it."""
    numbered = problem.order is None and not problem.names and not problem.captions
    return problem.target if numbered else problem.target_poset


def pose(asked: Asked, setting: Setting) -> Posed:
    problem = setting.problem
    if asked.ask == "polynomial":
        _check_polynomial(setting)
        return Posed(Polynomial())
    if asked.ask == "coefficients":
        check_distinct(problem.poset.labels)
        with located(line=setting.lines.get("upper")):
            upper = _upper(asked.upper, setting) if asked.upper else top_layer(problem.poset)
            return Posed(Coefficients(upper), row_names(problem.poset, upper, short=not asked.upper))
    if not asked.up_to and asked.by is None:
        return Posed(HOW_MANY)
    statistic, names = None, {}
    if asked.by is not None:
        with located(line=setting.lines.get("by")):
            statistic, is_value = setting.builder().statistic(asked.by, setting.parameters)
        names = dict(enumerate(map(label_text, problem.names), 1)) if is_value else {}
    with located(line=setting.lines.get("up_to")):
        group = _group(asked, problem, statistic) if asked.up_to else ()
    # Any other group that leaves the values alone is a part of that one.
    whole = "automorphisms" in asked.up_to and not any(s.mirrors or s.renames for s in group)
    return Posed(Count(group, statistic, whole), names)


def _check_polynomial(setting: Setting) -> None:
    builder = setting.builder()
    for constraint in setting.where:
        with collecting():  # its warnings were given when the problem was built
            builder.add(constraint, setting.parameters)
        if not builder.compares_only or not builder.problem().basic:
            raise InputError(
                f"the case has constraints that give no polynomial: {quote(constraint)}",
                "Keep to comparisons of two values, such as xi(a) < xi(b), `strict` and `symmetric`.",
            )


def _upper(points: Sequence[str], setting: Setting) -> int:
    """The mask of the up-set that these points generate."""
    poset = setting.problem.poset
    numbers = {label: number for number, label in enumerate(poset.labels)}
    builder, named = ProblemBuilder(poset, 3), []
    for point in points:
        if point not in setting.parameters and (label := read_label(point)) in numbers:
            named.append(numbers[label])
            continue
        try:  # any other text is read as in a constraint, which marks its points by pinning them to 3
            with collecting():
                builder.add(constraint := f"xi({point}) = 3", setting.parameters)
        except InputError as error:
            cause = error.cause.replace(quote(constraint), quote(point))
            raise InputError(f"{'`upper`' if setting.lines else '--upper'}: {cause}", error.fix) from None
    return up_set(poset, [*named, *(x for x, d in enumerate(builder.problem().domains) if d == 1 << 3)])


def _group(asked: Asked, problem: Problem, statistic: Term | None) -> tuple[Symmetry, ...]:
    """Generators of the named groups, each shown to preserve the constraints and the statistic."""
    from homcheck.questions.symmetry.groups import generators, on_both_sides, spelled
    from homcheck.questions.symmetry.invariance import Invariance

    found = {symmetry: name for name in asked.up_to for symmetry in generators(name, problem)}
    invariance = Invariance(problem)
    keeps_maps = cache(invariance.keeps_maps)
    # Constraints such as x <= xi(x) take the values for points, and then a symmetry must move both.
    both = {on_both_sides(symmetry, problem): name for symmetry, name in found.items()}
    if None not in both and any(keeps_maps(symmetry) is False for symmetry in found):
        found = {symmetry: name for symmetry, name in both.items() if symmetry}

    def require(holds: bool | None, symmetry: Symmetry, what: str, fix: str) -> None:
        if not holds:
            verb = "does not preserve" if holds is False else "cannot be shown to preserve"
            cause = f"the group `{found[symmetry]}` {verb} {what} under {spelled(symmetry, problem)}"
            raise InputError(cause, fix)

    for symmetry in found:
        fix = "State each constraint together with its images, or count without this group."
        require(keeps_maps(symmetry), symmetry, "the constraints", fix)
    if statistic is not None:
        what, fix = f"the statistic {quote(asked.by or '')}", "Use one that is the same on a whole orbit."
        for symmetry in found:
            require(invariance.keeps_statistic(symmetry, statistic), symmetry, what, fix)
    return tuple(found)
