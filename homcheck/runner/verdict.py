"""The verdict on a case, a pure function of the engines' results."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from homcheck.casefiles.case import Case
from homcheck.model.question import Answer, Table, total
from homcheck.runner.comparisons import DEFINITION, Comparison
from homcheck.runner.task import Result

Verdict = Literal["mismatch", "error", "unconfirmed", "confirmed"]
VERDICTS: tuple[Verdict, ...] = ("mismatch", "error", "unconfirmed", "confirmed")
FAILURES: frozenset[Verdict] = frozenset({"mismatch", "error"})
"""The verdicts that show something wrong, and not merely something unproven."""


@dataclass(frozen=True)
class Outcome:
    """What the engines said about one case."""

    case: Case
    results: tuple[Result, ...]
    quorum: int = 2
    required: tuple[str, ...] = ()
    slices: tuple["Outcome", ...] = ()
    """Spot checks. They can fail the case, and never confirm it."""
    idle: tuple[str, ...] = ()
    """Added engines that counted no case of the whole run, where no exit code can say so."""
    comparisons: tuple[Comparison, ...] = ()
    """Of the ground problem with other statements of the constraints. They too can only fail the case."""

    def __repr__(self) -> str:
        return f"<Outcome of {self.name}: {self.verdict}, {list(self.results)}>"

    def __bool__(self) -> bool:
        return self.verdict == "confirmed"

    @property
    def name(self) -> str:
        return self.case.name

    @property
    def expect(self) -> Answer | None:
        return self.case.expect

    @cached_property
    def answers(self) -> set[Answer]:
        return {result.answer for result in self.results if result.answer is not None}

    @property
    def answer(self) -> Answer | None:
        """The answer, if some engine has one and no engine has another. The verdict says if it holds."""
        return next(iter(self.answers)) if len(self.answers) == 1 else None

    @property
    def count(self) -> int | None:
        """That answer if it is an integer, and its total if it is a table."""
        return None if self.answer is None else total(self.answer)

    @property
    def table(self) -> dict[Any, Any] | None:
        """That answer if it is a table, with the keys that the user knows."""
        if not isinstance(table := self.answer, Table):
            return None
        return {
            self.case.key_value(key): table[key] for key in self.case.posed.names or table if key in table
        }

    @property
    def families(self) -> list[str]:
        return list(dict.fromkeys(result.family for result in self.results if result.status == "counted"))

    @property
    def absent(self) -> list[str]:
        """The required engines that were asked and did not count, and the idle ones."""
        clear = {result.name for result in self.results if result.status == "counted" or result.is_beyond}
        missing = (name for name in self.required if name not in clear and name not in self.case.excused)
        return list(dict.fromkeys([*missing, *self.idle]))

    @property
    def misreading(self) -> Comparison | None:
        """A comparison that has found a difference."""
        return next((comparison for comparison in self.comparisons if comparison.difference), None)

    @property
    def with_definition(self) -> Comparison | None:
        return next((comparison for comparison in self.comparisons if comparison.witness == DEFINITION), None)

    @property
    def is_definition_untried(self) -> bool:
        """Whether there are maps, and the sample for the definition had none of them."""
        sample = self.with_definition
        return bool(self.count and sample and not sample.accepted and not sample.is_complete)

    @cached_property
    def verdict(self) -> Verdict:
        of_slices = {outcome.verdict for outcome in self.slices}
        against_expect = self.expect is not None and self.answers - {self.expect}
        if len(self.answers) > 1 or against_expect or self.misreading or "mismatch" in of_slices:
            return "mismatch"
        if any(result.status == "crashed" for result in self.results) or "error" in of_slices:
            return "error"
        is_short = len(self.families) < self.quorum or self.absent or self.is_definition_untried
        return "unconfirmed" if is_short else "confirmed"
