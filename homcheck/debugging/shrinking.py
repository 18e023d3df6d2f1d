"""Making a failing case smaller while it goes on failing in the same way."""

import contextlib
import itertools
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from homcheck.casefiles.case import Case
from homcheck.casefiles.writing.cases import statement_of
from homcheck.debugging.random_text.drafts import Draft
from homcheck.debugging.replay import is_replayed, stated
from homcheck.debugging.simplifications import STEPS, Asking
from homcheck.debugging.witnesses.definitions import TooLarge
from homcheck.model import InputError, Problem, Unsupported
from homcheck.model.question import HOW_MANY
from homcheck.questions.answering import plain_problems
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import Outcome

_T = TypeVar("_T")
_MOST_PARTS = 200


def is_fault(outcome: Outcome) -> bool:
    """Whether some engine is at fault, whatever was expected."""
    return len(outcome.answers) > 1 or bool(_crashed(outcome))


def _crashed(outcome: Outcome) -> set[str]:
    return {result.name for result in outcome.results if result.status == "crashed"}


def parties(outcome: Outcome, settings: Settings) -> Settings:
    """Settings that show the failure at the least cost: the fastest engine for each count, or the crash."""
    counted = [result for result in outcome.results if result.count is not None]
    slowest_first = sorted(counted, key=lambda result: -result.seconds)
    names = list({result.answer: result.name for result in slowest_first}.values())
    if len(names) < 2:  # an engine crashed, or else the one answer differs from `expect`
        names = sorted(_crashed(outcome)) or names
    seconds = max(result.seconds for result in outcome.results if result.name in names)
    narrow = settings.among(names)
    timeout = min(settings.timeout(outcome.case), 2 + 4 * seconds)  # a smaller case should be no slower
    return replace(narrow, flags=replace(narrow.flags, timeout=timeout), parts=1)


def _case_of(asking: Asking, written: bool) -> Case:
    """A question is always read from its text, which refuses it where it has lost its sense."""
    if asking.is_plain and not (written and asking.problem.formulas):
        return Case.of("smaller", asking.problem)
    return stated("smaller", statement_of(*asking))


def _descend(
    start: _T, steps: Sequence[Callable[[_T], Iterator[_T]]], fails: Callable[[_T], bool], seconds: float
) -> _T:
    """Takes each step for as long as it gives something that fails, until none does or the time is up."""
    deadline, before, best = time.monotonic() + seconds, None, start
    while best is not before:
        before = best
        for step in steps:
            while (smaller := next(filter(fails, _until(deadline, step(best))), None)) is not None:
                best = smaller
    return best


def _until(deadline: float, items: Iterable[_T]) -> Iterator[_T]:
    return itertools.takewhile(lambda _: time.monotonic() < deadline, items)


def shrink_text(draft: Draft, fails: Callable[[Draft], bool], seconds: float) -> Draft:
    def lighter(best: Draft) -> Iterator[Draft]:
        for other in best.smaller():
            with contextlib.suppress(TooLarge):
                if other.weight() < best.weight():
                    yield other

    return _descend(draft, [lighter], fails, seconds)


def shrink(outcome: Outcome, runner: Runner, seconds: float) -> Case:
    """A case on which the engines still disagree, or one still crashes."""
    outcome = _plain_dispute(outcome, runner, seconds)
    settings, disagreement = parties(outcome, runner.settings), len(outcome.answers) > 1

    # A formula on two points reads back as a table, so what counts is whether the written case fails.
    written = is_replayed(outcome, runner)

    def fails(candidate: Asking) -> bool:
        try:
            case = _case_of(candidate, written)
        except InputError:
            return False
        (found,) = runner.check([case], settings)
        return len(found.answers) > 1 if disagreement else bool(_crashed(found))

    case = outcome.case
    start = Asking(case.problem, case.question, case.posed.up_to or case.asked.up_to)
    best = _descend(start, STEPS, fails, seconds)
    return replace(outcome.case, expect=None) if best is start else _case_of(best, written)


def _plain_dispute(outcome: Outcome, runner: Runner, seconds: float) -> Outcome:
    """One of the plain counts that a question is reduced to, if the engines disagree on it."""
    case, deadline = outcome.case, time.monotonic() + seconds
    if case.question == HOW_MANY:
        return outcome
    names = [result.name for result in outcome.results if result.status in ("counted", "crashed")]
    for problem in _until(deadline, _plain_problems(case)):
        (part,) = runner.check([Case.of("part", problem)], runner.settings.among(names))
        if len(part.answers) > 1:
            return part
    return outcome


def _plain_problems(case: Case) -> list[Problem]:
    """Its problem, and the first ones that an engine is asked for."""
    with contextlib.suppress(Unsupported):
        return [case.problem, *plain_problems(case.problem, case.question, _MOST_PARTS, outside=True)]
    return [case.problem]
