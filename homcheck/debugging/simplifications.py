"""The smaller cases that one change makes of a case. Each step offers its largest changes first."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from homcheck.casefiles.writing.terms import folded
from homcheck.debugging import transforms
from homcheck.model import Poset, Problem
from homcheck.model.masks import interval, mask_of
from homcheck.model.question import HOW_MANY, Coefficients, Count, Question
from homcheck.model.terms import Compare, Logic, Lookup, Sum, Term, Value, ValueAt

_T = TypeVar("_T")
_MOST_TARGETS = 16
_MOST_ENTRIES = 4  # of a table, each tried in the table's place


class Asking(NamedTuple):
    """A problem and its question. The group is kept by name, since it changes with the poset."""

    problem: Problem
    question: Question = HOW_MANY
    up_to: tuple[str, ...] = ()

    @property
    def is_plain(self) -> bool:
        return self.question == HOW_MANY and not self.up_to


def _remainders(items: Sequence[_T]) -> Iterator[tuple[_T, ...]]:
    """The items without a block of them: the whole, then halves, quarters and so on."""
    block = len(items)
    while block:
        for start in range(0, len(items), block):
            yield *items[:start], *items[start + block :]
        block //= 2


def _simpler_question(asking: Asking) -> Iterator[Asking]:
    problem, question, up_to = asking
    if asking.is_plain:
        return
    yield Asking(problem)
    if isinstance(question, Count) and question.by is not None:
        if up_to:
            yield Asking(problem, Count(by=question.by))
            yield Asking(problem, HOW_MANY, up_to)
        yield from (Asking(problem, Count(by=by), up_to) for by in _simpler_terms(question.by))
    if len(up_to) > 1:
        yield from (Asking(problem, question, (group,)) for group in up_to)


def _fewer_points(asking: Asking) -> Iterator[Asking]:
    problem, question, up_to = asking
    # Never the empty poset: a fault that shows on it says little about the original one.
    for kept in filter(None, _remainders(range(problem.size))):
        number = {point: place for place, point in enumerate(kept)}
        smaller = transforms.induced(problem, kept)
        if problem.surjective and problem.target == problem.size:  # bijections have methods of their own
            smaller = transforms.with_values(smaller, range(1, len(kept) + 1))
        if isinstance(question, Coefficients):
            yield Asking(smaller, Coefficients(mask_of(number[x] for x in kept if question.upper >> x & 1)))
        elif isinstance(question, Count) and question.by is not None:
            yield Asking(smaller, Count(by=transforms.renumbered(question.by, number)), up_to)
        else:
            yield Asking(smaller, question, up_to)


def _fewer_constraints(problem: Problem) -> Iterator[Problem]:
    if problem.surjective:
        yield replace(problem, surjective=False)
    yield from (replace(problem, pairs=pairs) for pairs in _remainders(problem.pairs))
    yield from (replace(problem, formulas=formulas) for formulas in _remainders(problem.formulas))
    everything = interval(1, problem.target)
    restricted = [point for point, domain in enumerate(problem.domains) if domain != everything]
    for kept in map(set, _remainders(restricted)):
        domains = (domain if point in kept else everything for point, domain in enumerate(problem.domains))
        yield replace(problem, domains=tuple(domains))


def _fewer_values(problem: Problem) -> Iterator[Problem]:
    targets = (values for values in _remainders(range(1, problem.target + 1)) if len(values) > 1)
    return (transforms.with_values(problem, values) for values in itertools.islice(targets, _MOST_TARGETS))


def _fewer_covers(problem: Problem) -> Iterator[Problem]:
    for covers in _remainders(problem.covers):
        yield replace(problem, poset=Poset(problem.poset.labels, covers))
    if problem.order is not None:
        for covers in _remainders(problem.order.covers):
            yield transforms.with_order(problem, Poset(problem.order.labels, covers))


def _simpler_formulas(problem: Problem) -> Iterator[Problem]:
    for place, formula in enumerate(problem.formulas):
        before, after = problem.formulas[:place], problem.formulas[place + 1 :]
        for simpler in _simpler_terms(formula):
            yield replace(problem, formulas=(*before, simpler, *after))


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
        yield from map(Value, sorted(set(term.points.entries))[:_MOST_ENTRIES])
    if isinstance(term, Lookup):
        yield from sorted(set(term.function.entries))[:_MOST_ENTRIES]
    for place, argument in enumerate(term.arguments):
        before, after = term.arguments[:place], term.arguments[place + 1 :]
        constants = [1] if isinstance(argument, Value) and isinstance(term, Sum) else []
        for simpler in *constants, *_simpler_terms(argument):
            yield transforms.with_arguments(term, [*before, simpler, *after])


def _keeping_the_question(
    step: Callable[[Problem], Iterator[Problem]],
) -> Callable[[Asking], Iterator[Asking]]:
    return lambda asking: (asking._replace(problem=problem) for problem in step(asking.problem))


STEPS = (
    _simpler_question,
    _fewer_points,
    *map(_keeping_the_question, (_fewer_constraints, _fewer_values, _fewer_covers, _simpler_formulas)),
)
