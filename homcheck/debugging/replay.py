"""A failure as a case file that fails again."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.case import Case, written_case
from homcheck.casefiles.choices import Choices
from homcheck.casefiles.expected import expected_text
from homcheck.casefiles.writing.cases import Statement, case_text, file_text, statement_of
from homcheck.model import InputError
from homcheck.model.errors import collecting
from homcheck.model.question import Answer
from homcheck.notation.posets.expressions import plan_poset
from homcheck.notation.posets.targets import plan_target
from homcheck.questions.posing import Posed
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import FAILURES, Outcome


@dataclass(frozen=True, eq=False)
class StatedCase(Case):
    """A case that keeps its words, so that it is written as it was read."""

    statement: Statement = field(kw_only=True)

    @cached_property
    def posed(self) -> Posed:
        with collecting():  # nobody wrote these words, so nobody is warned of them
            return super().posed


def stated(name: str, statement: Statement) -> StatedCase:
    """The case that a file with these words would hold, without its warnings."""
    poset, target, parameters = statement.poset, statement.target, statement.parameters
    with collecting():
        poset = plan_poset(poset, parameters, {}).poset if isinstance(poset, str) else poset
        values = plan_target(target, parameters, {}) if isinstance(target, str) else target
        case = written_case(name, poset, values, statement.where, statement.asked, parameters)
    return StatedCase(
        name,
        case.build,
        where=case.where,
        parameters=parameters,
        size=case.size,
        asked=case.asked,
        statement=statement,
    )


def _statement(case: Case) -> Statement:
    if isinstance(case, StatedCase):
        return case.statement
    return statement_of(case.problem, case.question, case.posed.up_to or case.asked.up_to)


def refereed(cases: Sequence[Case], name: str, engines: Sequence[str], runner: Runner) -> list[Outcome]:
    """The outcomes from these engines, and from our usual ones too unless two families outvote the rest."""
    usual = [engine.name for engine in BUILT_IN if engine.default and not engine.missing]
    names = [name] if len(cases) == 1 else [f"{name}-{n + 1}" for n in range(len(cases))]
    renamed = [replace(case, name=new, excused=frozenset()) for new, case in zip(names, cases, strict=True)]
    with collecting():
        outcomes = runner.check(renamed, runner.settings.among(engines))
        if any(len(outcome.answers) > 1 and _majority(outcome) for outcome in outcomes):
            return outcomes
        return runner.check(renamed, runner.settings.among([*usual, *engines]))


def _majority(outcome: Outcome) -> tuple[Answer, list[str]] | None:
    """The answer that has two families behind it, if there is just one."""
    behind = {
        answer: sorted({result.family for result in outcome.results if result.answer == answer})
        for answer in outcome.answers
    }
    agreed = [(answer, families) for answer, families in behind.items() if len(families) > 1]
    return agreed[0] if len(agreed) == 1 else None


def is_failure(outcome: Outcome) -> bool:
    return outcome.verdict in FAILURES


def is_replayed(outcome: Outcome, runner: Runner) -> bool:
    """Whether the failure survives being written. Only formulas can read back in another form."""
    if isinstance(outcome.case, StatedCase) or not outcome.case.problem.formulas:
        return True
    try:
        case = stated(outcome.name, _statement(outcome.case))
    except InputError:
        return False
    (again,) = runner.check([case], runner.settings.among(result.name for result in outcome.results))
    return is_failure(again)


def replay_text(outcomes: Sequence[Outcome], origin: str) -> str:
    return file_text([_case_text(outcome, origin) for outcome in outcomes])


def _case_text(outcome: Outcome, origin: str) -> str:
    expect, source = outcome.expect, origin
    if expect is not None:
        source += "; expect is from the plain evaluator"
    elif majority := _majority(outcome):
        expect = majority[0]
        source += f"; expect is from the families {', '.join(majority[1])}"
    # An engine of ours that does not run by default has to be named, or the failure would not show.
    ours = [engine for engine in BUILT_IN if any(result.name == engine.name for result in outcome.results)]
    engines = [] if all(engine.default for engine in ours) else [engine.name for engine in ours]
    text = None if expect is None else expected_text(expect, outcome.case)
    return case_text(outcome.name, _statement(outcome.case), source, text, Choices(tuple(engines)))
