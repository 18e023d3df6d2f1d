"""From the first failure of a campaign to the small one that is reported."""

from typing import NamedTuple

from homcheck.debugging.misreadings import Misreading, examined
from homcheck.debugging.random_text.drafts import Draft
from homcheck.debugging.replay import is_failure, refereed
from homcheck.debugging.shrinking import is_fault, parties, shrink, shrink_text
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome

_SHRINKING_SECONDS = 15


class Failure(NamedTuple):
    outcomes: list[Outcome]
    law: str = ""
    """The law that the outcomes break, if no two engines disagree on any."""


def smallest_failure(failure: Failure, draft: Draft | None, name: str, runner: Runner) -> Failure:
    """Its cases get this name. `draft` is the text that the failing case was made of, if there was one."""
    outcome = failure.outcomes[0]
    engines = [result.name for result in outcome.results]
    if failure.law:  # one of the counts is wrong, and other engines can usually say which
        outcomes = refereed([each.case for each in failure.outcomes], name, engines, runner)
        disputed = [each for each in outcomes if len(each.answers) > 1]
        if not disputed:
            return Failure(outcomes, failure.law)
        outcome = disputed[0]
    stages = [outcome]
    if draft:
        stages.append(_with_shortest_text(outcome, draft, runner))
        stages += refereed([stages[-1].case], name, engines, runner)
    # Text reads better than ground formulas, but a poset cannot lose single points while it is text.
    if not draft or (stages[-1].case.problem.basic and is_fault(stages[-1])):
        stages += refereed([shrink(stages[-1], runner, _SHRINKING_SECONDS)], name, engines, runner)
    # An engine that fails only now and then has still failed.
    return Failure([next(filter(is_failure, reversed(stages)))])


def _with_shortest_text(outcome: Outcome, draft: Draft, runner: Runner) -> Outcome:
    settings, shortest = parties(outcome, runner.settings), outcome

    def fails(other: Draft) -> bool:
        nonlocal shortest
        try:
            case = examined(other)
        except Misreading:
            return False
        if case is None:
            return False
        (found,) = runner.check([case], settings)
        if found.verdict == outcome.verdict:
            shortest = found
        return found.verdict == outcome.verdict

    shrink_text(draft, fails, _SHRINKING_SECONDS)
    return shortest


def smallest_misreading(draft: Draft, misreading: Misreading) -> Misreading:
    def fails(other: Draft) -> bool:
        nonlocal misreading
        try:
            examined(other)
        except Misreading as another:
            misreading = another
            return True
        return False

    shrink_text(draft, fails, _SHRINKING_SECONDS)
    return misreading
