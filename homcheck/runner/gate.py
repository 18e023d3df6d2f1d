"""Whether a run passes. Every command, the API and the pytest plugin ask here.

The cases of a run come from `casefiles.suite`, and its engines from `project.Projects` and `Settings`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case
from homcheck.model import Poset, Problem
from homcheck.model.terms import Compare, Value
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import FAILURES, Outcome, Verdict

if TYPE_CHECKING:
    from homcheck.runner.runner import Runner


class Finding(NamedTuple):
    """All that a gate needs of an outcome, as plain data that can travel between processes."""

    verdict: Verdict
    has_points: bool
    ran: list[str]
    counted: list[str]
    beyond: list[str]
    absent: list[str]

    @classmethod
    def of(cls, outcome: Outcome) -> "Finding":
        results = outcome.results
        return cls(
            outcome.verdict,
            outcome.case.problem.size > 0,
            [result.name for result in results],
            [result.name for result in results if result.status == "counted"],
            [result.name for result in results if result.is_beyond],
            outcome.absent,
        )


class Gate:
    """A run passes if it has cases, each is confirmed, and each added or forced engine counted one.

    With `sampled`, the cases are generated, so one that misses its quorum is no failure.
    """

    def __init__(self, settings: Settings, outcomes: Iterable[Outcome] = (), sampled: bool = False) -> None:
        self._outside = {engine.name for engine in settings.added}
        self._sampled = sampled
        self._watched = dict.fromkeys(engine.name for engine in (*settings.gated, *settings.forced))
        self._watched |= dict.fromkeys(name for name in settings.required if sampled or name in self._outside)
        self._verdicts: set[Verdict] = set()
        self._counted: dict[bool, set[str]] = {}
        """Who counted a case with points, and who one without; a key is there once such a case was seen."""
        self._offered: set[str] = set()
        self._missed: dict[str, int] = {}
        for outcome in outcomes:
            self.record(outcome)

    def record(self, outcome: Outcome, optional: bool = False) -> None:
        """A required engine may miss a sampled case that is `optional`."""
        finding = Finding.of(outcome)
        self.add(finding._replace(absent=[]) if optional else finding)

    def add(self, finding: Finding) -> None:
        self._verdicts.add(finding.verdict)
        self._watched |= dict.fromkeys(name for name in finding.ran if name in self._outside)
        self._counted.setdefault(finding.has_points, set()).update(finding.counted)
        self._offered.update(set(finding.ran) - set(finding.beyond))
        for name in finding.absent if self._sampled else ():
            self._missed[name] = self._missed.get(name, 0) + 1

    @property
    def idle(self) -> list[str]:
        """The added engines that were not checked. The empty poset is a check only if there is no other."""
        checked = self._counted.get(True, self._counted.get(False, set()))
        return [name for name in self._watched if name not in checked]

    @property
    def gaps(self) -> list[str]:
        """Why the run fails, apart from the verdicts on its cases."""
        if not self._verdicts:
            return ["no case ran, so nothing was checked"]
        gaps = [self._idle_sentence(name) for name in self.idle]
        gaps += [
            f"the engine {name} is required, and did not count {number:,} of the cases"
            for name, number in self._missed.items()
            if name not in self.idle
        ]
        return gaps

    def _idle_sentence(self, name: str) -> str:
        if name not in self._offered:
            return (
                f"the engine {name} counted no case, since none can be stated in version 1 of the problem; "
                "{json2} or @homcheck.full_model gives it the others"
            )
        but = " but the empty poset" if name in self._counted.get(False, ()) else ""
        return f"the engine {name} counted no case{but}, so nothing about it was checked"

    @property
    def exit_code(self) -> int:
        if self._verdicts & FAILURES:
            return 1
        return 3 if self.gaps or ("unconfirmed" in self._verdicts and not self._sampled) else 0


def judged(outcomes: Sequence[Outcome], settings: Settings) -> list[Outcome]:
    """For callers without an exit code: while an added engine is idle, no outcome is confirmed."""
    idle = tuple(Gate(settings, outcomes).idle)
    return [replace(outcome, idle=idle) for outcome in outcomes] if idle else list(outcomes)


def reads_full_model(engine: Engine, runner: "Runner") -> bool:
    """Whether the engine is given problems that are not `basic`.

    A function's mark can be seen only where the function is loaded, so it is offered one such problem.
    """
    if not engine.outside or engine.command:
        return engine.reads != "json"
    problem = replace(Problem.unconstrained(Poset(range(1), ()), 2), formulas=(Compare("<=", (Value(0), 2)),))
    (outcome,) = runner.check([Case.of("probe", problem)], runner.settings.among([engine.name], quorum=1))
    return not any(result.is_beyond for result in outcome.results)
