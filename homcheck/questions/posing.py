"""From a question as it is written to the model's `Question`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from homcheck.model import InputError, Poset, Problem, limits
from homcheck.model.errors import collecting, located, quote, suggest, warn
from homcheck.model.labels import check_distinct, label_text
from homcheck.model.question import Coefficients, Count, Polynomial, Question
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.spelling import read_label
from homcheck.questions.coefficients import row_names, top_layer, up_set

if TYPE_CHECKING:
    from homcheck.notation.reading import Elaborated
    from homcheck.questions.symmetry.actions import Action

ASKS = ("count", "linear-extensions", "polynomial", "coefficients")
_SPELLINGS = {"extensions": "linear-extensions", "order-polynomial": "polynomial"}
_TARGETS = {
    "linear-extensions": "linear extensions are maps onto a chain as long as the poset",
    "polynomial": "a polynomial is about chains of every length",
    "coefficients": "the coefficients count maps to C3",
}


def read_ask(text: str) -> str:
    name = "-".join(text.lower().replace("_", " ").split())
    if (name := _SPELLINGS.get(name, name)) not in ASKS:
        raise InputError(f"unknown question {quote(text)}", suggest(name, ASKS))
    return name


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
    def keys(self) -> dict[str, str]:
        """Those that a plain count does not have, each with its value as a case file has it."""
        ask = "" if self.ask == "count" else self.ask
        texts = {"ask": ask, "up_to": ", ".join(self.up_to), "by": self.by, "upper": ", ".join(self.upper)}
        return {key: text for key, text in texts.items() if text}

    def check_maps_alone(self, taker: str) -> None:
        """For a command or a format that has only a set of maps, and no question about it."""
        if self.up_to or self.ask == "polynomial":
            key = "up_to" if self.up_to else "ask: polynomial"
            cause = f"the case has `{key}`, so it does not count one set of maps"
            raise InputError(cause, f"Use a case without it, since {taker} has only the maps.")
        if self.wants_table:
            key = "ask: coefficients" if self.by is None else "by"
            warn(f"`{key}` is left out, since {taker} has only the maps", "Use a case without it.")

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
    action: "Action | None" = None
    statistic: "Elaborated | None" = None

    @property
    def up_to(self) -> tuple[str, ...]:
        """The groups with their action spelled out. They give the same question, and no warning."""
        return self.action.words if self.action else ()

    @property
    def symmetry(self) -> str | None:
        """For a count up to symmetry, one line with the group's order and what it moves."""
        return self.action.sentence if self.action else None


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
    statistic, names, elaborated = None, {}, None
    if asked.by is not None:
        with located(line=setting.lines.get("by")):
            statistic, is_value, elaborated = setting.builder().statistic(asked.by, setting.parameters)
        names = dict(enumerate(map(label_text, problem.names), 1)) if is_value else {}
    if not asked.up_to:
        return Posed(Count((), statistic), names, statistic=elaborated)
    from homcheck.questions.symmetry.actions import settle

    with located(line=setting.lines.get("up_to")):
        action = settle(asked.up_to, problem, statistic, asked.by)
    return Posed(Count(action.generators, statistic, action.is_all_automorphisms), names, action, elaborated)


def _check_polynomial(setting: Setting) -> None:
    builder = setting.builder()
    for constraint in setting.where:
        from homcheck.questions.comparing import compares_only  # late, since it imports all of the notation

        with collecting():  # its warnings were given when the problem was built
            builder.add(constraint, setting.parameters)
        if not compares_only(builder.stated().texts[-1]) or not builder.problem().basic:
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
