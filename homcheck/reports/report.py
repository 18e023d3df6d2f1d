"""A finished run, as every report reads it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from homcheck.model.errors import InputError, InputWarning
from homcheck.runner.gate import Gate
from homcheck.runner.verdict import VERDICTS, Outcome

_WORST_CODE_FIRST = 1, 3, 0


def worst_first(outcomes: Iterable[Outcome]) -> list[Outcome]:
    return sorted(outcomes, key=lambda outcome: VERDICTS.index(outcome.verdict))


@dataclass(frozen=True)
class Report:
    outcomes: Sequence[Outcome]
    exit_code: int | None
    """None while the run has not ended."""
    idle: Sequence[str] = ()
    """The added engines that counted nothing."""
    gaps: Sequence[str] = ()
    """Why the run fails, apart from the verdicts and the errors."""
    warnings: Sequence[InputWarning] = ()
    errors: Sequence[InputError] = ()

    @classmethod
    def of(
        cls, outcomes: Sequence[Outcome], gates: Sequence[Gate], warnings: Sequence[InputWarning] = ()
    ) -> "Report":
        """There is a gate for each project that the cases belong to."""
        code = min((gate.exit_code for gate in gates), key=_WORST_CODE_FIRST.index)
        idle = [name for gate in gates for name in gate.idle]
        return cls(outcomes, code, idle, [gap for gate in gates for gap in gate.gaps], warnings)

    @property
    def faults(self) -> list[str]:
        """Everything that fails the run and is no verdict on a case."""
        return [*map(str, self.errors), *self.gaps]

    @property
    def unseen(self) -> dict[str, list[str]]:
        """For each added counter that could not be given every case: the names of the others."""
        names: dict[str, list[str]] = {}
        for outcome in self.outcomes:
            for result in outcome.results:
                if result.is_beyond:
                    names.setdefault(result.name, []).append(outcome.name)
        return names

    @property
    def engines(self) -> list[str]:
        """In their usual order, which the case that most of them ran on shows best."""
        by_breadth = sorted(self.outcomes, key=lambda outcome: -len(outcome.results))
        return list(dict.fromkeys(result.name for outcome in by_breadth for result in outcome.results))

    @property
    def failures_first(self) -> list[Outcome]:
        return worst_first(self.outcomes)
