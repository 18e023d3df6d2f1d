"""Making a failing case smaller while it goes on failing in the same way."""

import contextlib
import itertools
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple, TypeVar

from homcheck.casefiles.case import Case
from homcheck.casefiles.writing.cases import statement_of
from homcheck.casefiles.writing.terms import folded
from homcheck.debugging import transforms
from homcheck.debugging.random_text.drafts import Draft
from homcheck.debugging.replay import is_replayed, stated
from homcheck.debugging.witnesses.definitions import TooLarge
from homcheck.model import InputError, Poset, Problem, Unsupported
from homcheck.model.engine import Inconsistent
from homcheck.model.masks import interval, mask_of
from homcheck.model.question import HOW_MANY, Coefficients, Count, Question
from homcheck.model.terms import Compare, Logic, Lookup, Sum, Term, Value, ValueAt
from homcheck.questions.answering import answer
from homcheck.questions.bound_engine import BoundEngine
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
    by_speed = sorted((r for r in outcome.results if r.count is not None), key=lambda r: -r.seconds)
    fastest = {result.answer: result for result in by_speed}
    names = [result.name for result in fastest.values()] if len(fastest) > 1 else sorted(_crashed(outcome))
    names = names or [result.name for result in fastest.values()]  # they differ from `expect` only
    seconds = max(result.seconds for result in outcome.results if result.name in names)
    narrow = settings.among(names)
    timeout = min(settings.timeout(outcome.case), 2 + 4 * seconds)
    return replace(narrow, flags=replace(narrow.flags, timeout=timeout), parts=1)


class _Asking(NamedTuple):
    """A problem and its question. The group is kept by name, since it changes with the poset."""

    problem: Problem
    question: Question = HOW_MANY
    up_to: tuple[str, ...] = ()

    def case(self, written: bool) -> Case:
        """A question is always read from its text, which refuses it where it has lost its sense."""
        if self.question == HOW_MANY and not self.up_to and not (written and self.problem.formulas):
            return Case.of("smaller", self.problem)
        return stated("smaller", statement_of(*self))


def _descend(
    start: _T, steps: list[Callable[[_T], Iterator[_T]]], fails: Callable[[_T], bool], seconds: float
) -> _T:
    deadline, before, best = time.monotonic() + seconds, None, start
    while best is not before:
        before = best
        for step in steps:
            while True:
                in_time = itertools.takewhile(lambda _: time.monotonic() < deadline, step(best))
                if (smaller := next(filter(fails, in_time), None)) is None:
                    break
                best = smaller
    return best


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

    def fails(candidate: _Asking) -> bool:
        try:
            case = candidate.case(written)
        except InputError:
            return False
        (found,) = runner.check([case], settings)
        return len(found.answers) > 1 if disagreement else bool(_crashed(found))

    def on_problem(step: Callable[[Problem], Iterator[Problem]]) -> Callable[[_Asking], Iterator[_Asking]]:
        return lambda asking: (asking._replace(problem=problem) for problem in step(asking.problem))

    start = _Asking(outcome.case.problem, outcome.case.question, outcome.case.asked.up_to)
    others = _fewer_constraints, _fewer_values, _fewer_covers, _simpler_formulas
    best = _descend(start, [_simpler_question, _fewer_points, *map(on_problem, others)], fails, seconds)
    return replace(outcome.case, expect=None) if best is start else best.case(written)


def _simpler_question(asking: _Asking) -> Iterator[_Asking]:
    problem, question, up_to = asking
    if question == HOW_MANY and not up_to:
        return
    yield _Asking(problem)
    if isinstance(question, Count) and question.by is not None:
        if up_to:
            yield from (_Asking(problem, Count(by=question.by)), _Asking(problem, HOW_MANY, up_to))
        yield from (_Asking(problem, Count(by=by), up_to) for by in _simpler_terms(question.by))
    if len(up_to) > 1:
        yield from (_Asking(problem, question, (group,)) for group in up_to)


def _plain_dispute(outcome: Outcome, runner: Runner, seconds: float) -> Outcome:
    """One of the plain counts that a question is reduced to, if the engines disagree on it."""
    case, deadline = outcome.case, time.monotonic() + seconds
    if case.question == HOW_MANY:
        return outcome
    problems = [case.problem]

    def note(problem: Problem) -> int:
        problems.append(problem)
        if len(problems) > _MOST_PARTS:
            raise Inconsistent
        return 1

    with contextlib.suppress(Inconsistent, Unsupported):  # the counts are made up
        answer(BoundEngine(note, outside=True), case.problem, case.question)
    names = [result.name for result in outcome.results if result.status in ("counted", "crashed")]
    for problem in itertools.takewhile(lambda _: time.monotonic() < deadline, problems):
        (part,) = runner.check([Case.of("part", problem)], runner.settings.among(names))
        if len(part.answers) > 1:
            return part
    return outcome


def _remainders(size: int) -> Iterator[list[int]]:
    """range(size) without a block of it: the whole, then halves, quarters and so on."""
    block = size
    while block:
        for start in range(0, size, block):
            yield [*range(start), *range(start + block, size)]
        block //= 2


def _fewer_points(asking: _Asking) -> Iterator[_Asking]:
    problem, question, up_to = asking
    # Never the empty poset: a fault that shows on it says little about the original one.
    for kept in filter(None, _remainders(problem.size)):
        number, smaller = (
            {point: place for place, point in enumerate(kept)},
            transforms.induced(problem, kept),
        )
        if problem.surjective and problem.target == problem.size:  # bijections have methods of their own
            smaller = transforms.with_values(smaller, range(1, len(kept) + 1))
        if isinstance(question, Coefficients):
            yield _Asking(smaller, Coefficients(mask_of(number[x] for x in kept if question.upper >> x & 1)))
        elif isinstance(question, Count) and question.by is not None:
            yield _Asking(smaller, Count(by=transforms.renumbered(question.by, number)), up_to)
        else:
            yield _Asking(smaller, question, up_to)


def _fewer_constraints(problem: Problem) -> Iterator[Problem]:
    if problem.surjective:
        yield replace(problem, surjective=False)
    for kept in _remainders(len(problem.pairs)):
        yield replace(problem, pairs=tuple(problem.pairs[index] for index in kept))
    for kept in _remainders(len(problem.formulas)):
        yield replace(problem, formulas=tuple(problem.formulas[index] for index in kept))
    everything = interval(1, problem.target)
    restricted = [point for point, domain in enumerate(problem.domains) if domain != everything]
    for kept in _remainders(len(restricted)):
        stay = {restricted[index] for index in kept}
        yield replace(
            problem, domains=tuple(d if x in stay else everything for x, d in enumerate(problem.domains))
        )


def _fewer_values(problem: Problem) -> Iterator[Problem]:
    fewer = (kept for kept in _remainders(problem.target) if len(kept) > 1)
    return (transforms.with_values(problem, [v + 1 for v in kept]) for kept in itertools.islice(fewer, 16))


def _fewer_covers(problem: Problem) -> Iterator[Problem]:
    for kept in _remainders(len(problem.covers)):
        yield replace(
            problem, poset=Poset(problem.poset.labels, tuple(problem.covers[index] for index in kept))
        )
    for kept in _remainders(len(problem.order.covers)) if problem.order else ():
        assert problem.order
        order = Poset(problem.order.labels, tuple(problem.order.covers[index] for index in kept))
        yield transforms.with_order(problem, order)


def _simpler_formulas(problem: Problem) -> Iterator[Problem]:
    for place, formula in enumerate(problem.formulas):
        for simpler in _simpler_terms(formula):
            yield replace(
                problem, formulas=(*problem.formulas[:place], simpler, *problem.formulas[place + 1 :])
            )


def _simpler_terms(term: Term) -> Iterator[Term]:
    """Terms with fewer nodes and no values that this one lacks, so that each can stand in its place."""
    if isinstance(term, int | Value):
        return
    if (constant := folded(term)) != term:
        yield constant
    if isinstance(term, Logic):
        yield from term.arguments
    if isinstance(term, Compare | Logic):
        yield from (0, 1)
    if isinstance(term, ValueAt):
        yield from map(Value, sorted(set(term.points.entries))[:4])
    if isinstance(term, Lookup):
        yield from sorted(set(term.function.entries))[:4]
    for place, argument in enumerate(term.arguments):
        plain = [1] if isinstance(argument, Value) and isinstance(term, Sum) else []
        for simpler in *plain, *_simpler_terms(argument):
            yield transforms.with_arguments(
                term, [*term.arguments[:place], simpler, *term.arguments[place + 1 :]]
            )
