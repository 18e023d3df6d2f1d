"""A case: a named problem, with what its author expects and asks for."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING

from homcheck.casefiles.choices import Choices
from homcheck.casefiles.errors import FOR_VALUES
from homcheck.model import InputError, Poset, Problem, bits
from homcheck.model.digits import to_digits
from homcheck.model.errors import located
from homcheck.model.question import Answer, Question
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.ranges import spell
from homcheck.questions.posing import Asked, Posed, Setting, pose

if TYPE_CHECKING:
    from homcheck.notation.reading import StatedProblem

PLAIN = Asked()


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    build: Callable[[], "Problem | StatedProblem"]
    expect: Answer | None = None
    choices: Choices = field(default_factory=Choices)
    file: str = ""
    line: int = 0
    source: str = ""
    tags: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    parameters: Parameters = field(default_factory=dict)
    size: int = 0
    """The number of points, known before the problem is built."""
    entry: int = 0
    """Which item of the file's `cases` this one was expanded from."""
    excused: frozenset[str] = frozenset()
    """Engines that sit this case out, whatever the settings say."""
    asked: Asked = PLAIN
    lines: Mapping[str, int] = field(default_factory=dict)
    """Where the keys of the question stand."""
    given: Question | None = None
    """The question of a case that was not written, but made from a problem."""
    is_written: bool = True
    """False for a case that was made from a problem, so that `where` only describes it."""

    @cached_property
    def _built(self) -> "Problem | StatedProblem":
        return self.build()

    @property
    def problem(self) -> Problem:
        return self._built if isinstance(self._built, Problem) else self._built.problem

    @property
    def stated(self) -> "StatedProblem":
        """The problem with its constraints as they were read. One that was made from no text has none."""
        if not isinstance(self._built, Problem):
            return self._built
        return (
            ProblemBuilder(self.problem.poset, self.problem.target_poset)
            .stated()
            ._replace(problem=self.problem)
        )

    @cached_property
    def posed(self) -> Posed:
        if self.given:
            return Posed(self.given)
        setting = Setting(self.problem, self.where, self.parameters, self.lines)
        with placed(self.file, self.line, self.parameters):
            return pose(self.asked, setting)

    @property
    def question(self) -> Question:
        return self.posed.question

    @property
    def points(self) -> Sequence[Hashable]:
        """As Python code gets them."""
        return self.problem.poset.labels

    @property
    def values(self) -> Sequence[Hashable]:
        """Likewise. The value v is at the place v - 1."""
        return self.problem.value_labels

    def key_text(self, key: int) -> str:
        """What the user calls an entry of this case's table."""
        return self.posed.names.get(key) or to_digits(key)

    def key_value(self, key: int) -> Hashable:
        """The same for Python: a number, a label of the target, or a set of points."""
        if self.asked.ask == "coefficients":
            return frozenset(self.problem.poset.labels[point] for point in bits(key))
        return self.problem.value_labels[key - 1] if self.posed.names else key

    @classmethod
    def of(
        cls,
        name: str,
        problem: Problem,
        expect: Answer | None = None,
        where: Iterable[str] = (),
        question: Question | None = None,
    ) -> "Case":
        build = partial(_as_it_is, problem)
        return cls(
            name, build, expect, where=tuple(where), size=problem.size, given=question, is_written=False
        )


def _as_it_is(built: "Problem | StatedProblem") -> "Problem | StatedProblem":
    """Unlike a lambda, this can be pickled with its case."""
    return built


def written_case(
    name: str,
    poset: Poset,
    target: int | Poset | None = None,
    where: Iterable[str] = (),
    asked: Asked = PLAIN,
    parameters: Parameters | None = None,
) -> Case:
    """A case from a command or a call. It is built at once, so that its errors come before any counting."""
    builder, where = ProblemBuilder(poset, asked.target(poset.size, target)), tuple(where)
    for constraint in *where, *asked.constraints:
        builder.add(constraint, parameters or {})
    build = partial(_as_it_is, builder.built())
    case = Case(name, build, where=where, parameters=parameters or {}, size=poset.size, asked=asked)
    _ = case.posed
    return case


@contextmanager
def placed(file: str, line: int, parameters: Parameters) -> Iterator[None]:
    """As `located`, and an error also says for which values of the parameters it came up."""
    try:
        with located(file or None, line or None):
            yield
    except InputError as error:
        if parameters and FOR_VALUES not in error.cause:
            error.cause += f"{FOR_VALUES}{spell(parameters)})"
        raise
