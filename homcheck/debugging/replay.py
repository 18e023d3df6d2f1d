"""A failure as a case file that fails again."""

from collections.abc import Sequence

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.case import Case
from homcheck.casefiles.writer import case_text, file_text
from homcheck.model import Problem
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome


def refereed(problems: Sequence[Problem], name: str, engines: Sequence[str], runner: Runner) -> list[Outcome]:
    """The outcomes from these engines and our usual ones."""
    usual = [engine.name for engine in BUILT_IN if engine.default and not engine.missing]
    names = [name] if len(problems) == 1 else [f"{name}-{n + 1}" for n in range(len(problems))]
    cases = [Case.of(*both) for both in zip(names, problems, strict=True)]
    return runner.check(cases, runner.settings.among([*usual, *engines]))


def replay_text(outcomes: Sequence[Outcome], origin: str) -> str:
    return file_text([_case(outcome, origin) for outcome in outcomes])


def _case(outcome: Outcome, origin: str) -> str:
    families = {
        count: sorted({r.family for r in outcome.results if r.count == count}) for count in outcome.answers
    }
    agreed = [count for count in families if len(families[count]) > 1]
    expect = agreed[0] if len(agreed) == 1 else None
    source = (
        origin if expect is None else f"{origin}; expect is from the families {', '.join(families[expect])}"
    )
    # An engine of ours that does not run by default has to be named, or the failure would not show.
    ours = [engine for engine in BUILT_IN if any(result.name == engine.name for result in outcome.results)]
    engines = [] if all(engine.default for engine in ours) else [engine.name for engine in ours]
    return case_text(outcome.name, outcome.case.problem, source, expect, engines)
