"""The maps of a case, with the engines as witnesses that none is missing."""

import random
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial

import numpy as np

from homcheck.casefiles.case import Case
from homcheck.listing.checking import WrongMap, checked
from homcheck.listing.coupling import Coupling
from homcheck.listing.enumeration import Block, blocks, bounds_of
from homcheck.listing.unranking import unranked
from homcheck.model import InputError, Problem
from homcheck.model.digits import to_digits
from homcheck.model.errors import located
from homcheck.model.labels import check_distinct
from homcheck.model.limits import Limit
from homcheck.model.question import total
from homcheck.runner.comparisons import Comparison, with_definition
from homcheck.runner.gate import judged
from homcheck.runner.runner import Runner
from homcheck.runner.settings import Settings
from homcheck.runner.verdict import Outcome

_SAMPLED_VALUES = Limit(100_000_000, "values in all samples together", "Draw fewer at a time.")


class Unconfirmed(Exception):
    """A count that a stream relies on has failed its check."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


class Stream:
    """The maps of one case. `opener` starts a runner, which happens only when a count is needed."""

    def __init__(
        self,
        case: Case,
        settings: Settings,
        opener: Callable[[Settings], AbstractContextManager[Runner]] = Runner,
    ) -> None:
        with located(case.file or None, case.line or None):
            case.asked.check_maps_alone("a list")
            check_distinct(case.problem.poset.labels)
            check_distinct(case.problem.names, "value")
        self.case, self._settings, self._opener = case, settings, opener
        # Engines that the user has named are checked even where no count is needed.
        self._named = bool(
            settings.gated or settings.require or settings.flags.engines or settings.flags.quorum
        )
        self.outcome: Outcome | None = None
        """That of the number of all maps, once it is known."""
        self.comparison: Comparison | None = None

    def _check_definition(self) -> None:
        if definition := self._settings.definition:
            self.comparison = with_definition(self.case, definition)
            if self.comparison.difference:
                raise Unconfirmed(Outcome(self.case, (), comparisons=(self.comparison,)))

    def listed(self, limit: int | None) -> Iterator[Block]:
        """A list that has come to its end must be as long as the engines say."""
        self._check_definition()
        if self._named:
            self._count_all()
        if limit == 0:
            return
        seen = 0
        for block in checked(self.case, blocks(self.case.problem)):
            if limit is not None and seen + len(block) >= limit:
                yield block[: limit - seen]
                return
            yield block
            seen += len(block)
        if seen != (count := self._count_all()):
            raise WrongMap(f"{seen:,} maps were listed, and the engines count {to_digits(count)}")

    def sampled(self, number: int, seed: int) -> Iterator[Block]:
        """Independent and exactly uniform. The method depends on the problem alone, so a seed repeats."""
        self._check_definition()
        problem, rng = self.case.problem, random.Random(str(seed))
        _SAMPLED_VALUES.check(number * max(problem.size, 1))
        if (bounds := bounds_of(problem)) and (coupling := Coupling(problem, *bounds)).is_quick():
            if self._named:
                self._count_all()
            yield from checked(self.case, coupling.samples(number, rng))
            return
        with self._opener(self._settings) as runner:
            if not (size := self._count_all(runner)):
                raise InputError("there is no map to draw", "Loosen the constraints, or use a larger target.")
            places = [rng.randrange(size) for _ in range(number)]
            maps = unranked(problem, size, places, partial(self._count_parts, runner))
        yield from checked(self.case, [np.array(maps, np.int16).reshape(number, problem.size)])

    def _count_parts(self, runner: Runner, parts: list[Problem]) -> list[int]:
        name, choices = f"a part of {self.case.name}", self.case.choices
        cases = [replace(Case.of(name, part), choices=choices) for part in parts]
        return [_count(outcome) for outcome in runner.check(cases)]

    def _count_all(self, runner: Runner | None = None) -> int:
        if self.outcome is None:
            case = self.case
            whole = Case.of(case.name, case.problem, None if case.expect is None else total(case.expect))
            whole = replace(whole, choices=case.choices, file=case.file, line=case.line)
            with nullcontext(runner) if runner else self._opener(self._settings) as opened:
                (self.outcome,) = judged(opened.check([whole]), self._settings)
        return _count(self.outcome)


def _count(outcome: Outcome) -> int:
    if not outcome or outcome.count is None:
        raise Unconfirmed(outcome)
    return outcome.count
