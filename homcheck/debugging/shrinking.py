"""Making a failing problem smaller while it goes on failing in the same way."""

import itertools
import time
from collections.abc import Iterator
from dataclasses import replace

from homcheck.casefiles.case import Case
from homcheck.debugging import transforms
from homcheck.model import Poset, Problem
from homcheck.model.masks import interval
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import Outcome


def _crashed(outcome: Outcome) -> set[str]:
    return {result.name for result in outcome.results if result.status == "crashed"}


def parties(outcome: Outcome, settings: Settings) -> Settings:
    """Settings that show the failure at the least cost: the fastest engine for each count, or the crash."""
    by_speed = sorted((r for r in outcome.results if r.count is not None), key=lambda r: -r.seconds)
    fastest = {result.count: result for result in by_speed}
    names = [result.name for result in fastest.values()] if len(fastest) > 1 else sorted(_crashed(outcome))
    seconds = max(result.seconds for result in outcome.results if result.name in names)
    narrow = settings.among(names)
    timeout = min(settings.timeout(outcome.case), 2 + 4 * seconds)
    return replace(narrow, flags=replace(narrow.flags, timeout=timeout), parts=1)


def shrink(outcome: Outcome, runner: Runner, seconds: float) -> Problem:
    """A problem on which the engines still disagree, or one still crashes."""
    settings, deadline = parties(outcome, runner.settings), time.monotonic() + seconds
    problem, disagreement = outcome.case.problem, len(outcome.answers) > 1

    def fails(candidate: Problem) -> bool:
        (found,) = runner.check([Case.of("smaller", candidate)], settings)
        return len(found.answers) > 1 if disagreement else bool(_crashed(found))

    def in_time(_: Problem) -> bool:
        return time.monotonic() < deadline

    before = None
    while problem is not before:
        before = problem
        for step in _fewer_points, _fewer_constraints, _fewer_values, _fewer_covers:
            while smaller := next(filter(fails, itertools.takewhile(in_time, step(problem))), None):
                problem = smaller
    return problem


def _remainders(size: int) -> Iterator[list[int]]:
    """range(size) without a block of it: the whole, then halves, quarters and so on."""
    block = size
    while block:
        for start in range(0, size, block):
            yield [*range(start), *range(start + block, size)]
        block //= 2


def _fewer_points(problem: Problem) -> Iterator[Problem]:
    # Never the empty poset: a fault that shows on it says little about the original one.
    return (transforms.induced(problem, kept) for kept in _remainders(problem.size) if kept)


def _fewer_constraints(problem: Problem) -> Iterator[Problem]:
    if problem.surjective:
        yield replace(problem, surjective=False)
    for kept in _remainders(len(problem.pairs)):
        yield replace(problem, pairs=tuple(problem.pairs[index] for index in kept))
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
