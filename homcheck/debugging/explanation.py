"""From two different counts to one map, by pinning point after point."""

import time
from collections.abc import Iterator
from dataclasses import replace

from homcheck.casefiles.case import Case
from homcheck.casefiles.writing.cases import constraints_of, plainly_named, point_names
from homcheck.casefiles.writing.tables import one_of
from homcheck.casefiles.writing.terms import value_at
from homcheck.debugging.shrinking import parties
from homcheck.debugging.transforms import by_value, unconstrained
from homcheck.model import Problem
from homcheck.model.digits import to_digits
from homcheck.model.question import HOW_MANY
from homcheck.notation.reading import plain_evaluator
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome

_NO_MAP = "No single map explains it"


def _counts(outcome: Outcome) -> dict[str, int]:
    return {result.name: result.count for result in outcome.results if result.count is not None}


def explanation(outcome: Outcome, runner: Runner, seconds: float) -> list[str]:
    """Counts that differ also differ on some part of any split, unless one does not add up."""
    if outcome.case.question != HOW_MANY:
        return [f"{_NO_MAP}: the engines differ on this question, and on no plain count that was tried."]
    settings, deadline = parties(outcome, runner.settings), time.monotonic() + seconds
    original, names = plainly_named(outcome.case.problem), point_names(outcome.case.problem)
    while True:
        problem = outcome.case.problem
        open_points = [x for x in problem.poset.linear_extension if problem.domains[x].bit_count() > 1]
        if not open_points or not all(problem.domains):
            return list(_judgement(original, problem, _counts(outcome), names))
        reason = ""
        for point in open_points:
            if time.monotonic() > deadline:
                return [f"{_NO_MAP} so far: the search was stopped after {seconds:g} s."]
            parts = runner.check([Case.of("part", part) for part in by_value(problem, point)], settings)
            if disputed := [part for part in parts if len(part.answers) > 1]:
                outcome = disputed[0]
                break
            reason = reason or _obstacle(outcome, parts, names[point])
        else:
            return [f"{_NO_MAP}: {reason}."]


def _obstacle(whole: Outcome, parts: list[Outcome], point: str) -> str:
    """Why no value of this point shows the difference."""
    if silent := next((result for part in parts for result in part.results if result.count is None), None):
        return f"with {point} pinned, {silent.name} gives no count ({silent.status}: {silent.reason})"
    total = sum(part.count or 0 for part in parts)
    name, count = next((name, count) for name, count in _counts(whole).items() if count != total)
    return (
        f"the engines agree for each value of the point {point}, and those counts add up to "
        f"{to_digits(total)}, but {name} counts {to_digits(count)} for the whole. "
        "Look for overflow, rounding or a lost factor"
    )


def _judgement(original: Problem, pinned: Problem, counts: dict[str, int], names: list[str]) -> Iterator[str]:
    """Who is wrong about `pinned`, in which no point has a choice left."""
    if not all(pinned.domains):
        wrong = ", ".join(name for name, count in counts.items() if count)
        point = names[pinned.domains.index(0)]
        yield f"{_NO_MAP}: the point {point} has no allowed value, and yet {wrong} counts maps."
        return
    values = [domain.bit_length() - 1 for domain in pinned.domains]
    valid = original.accepts(values)
    shown = ", ".join(one_of(original, value_at(n), [v]) for n, v in zip(names, values, strict=True))
    for name, count in counts.items():
        if count > 1:
            yield f"{_NO_MAP}: {name} counts {to_digits(count)} maps with every point pinned: {shown}."
            yield "It may be ignoring constraints, or counting a map several times."
        elif count != valid:
            yield f"{name} {'misses' if valid else 'wrongly counts'} the map {shown or 'of the empty poset'}"
            yield f"Checked against the definition: {_fault(original, values, names)}."


def _fault(problem: Problem, values: list[int], names: list[str]) -> str:
    """The first thing that the map breaks."""
    if disorder := plain_evaluator(problem.poset, problem.target_poset).objection(values):
        return disorder
    free = unconstrained(problem)
    singly = [
        *(replace(free, pairs=(pair,)) for pair in problem.pairs),
        *(replace(free, formulas=(formula,)) for formula in problem.formulas),
        replace(free, surjective=problem.surjective),
    ]
    for one in singly:
        if not one.accepts(values):
            return f"it breaks `{constraints_of(one, names)[0]}`"
    return "it preserves the order and meets every constraint"
