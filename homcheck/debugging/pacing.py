"""Which engines sit a random case out, so that brute force does not stall a campaign."""

import math
import random
import time
from collections import defaultdict
from dataclasses import replace

from homcheck.casefiles.case import Case
from homcheck.debugging.random_problems.problems import MOST_SMALL
from homcheck.model.question import HOW_MANY, Polynomial
from homcheck.probing.probes import log_bound, sample_maps
from homcheck.runner.settings import Settings
from homcheck.runner.task import Result

_MOST_ENUMERATED = 1500  # maps; beyond that, one case would cost our enumerators as much as a hundred others
_MOST_SMALL_ASKED = 6  # points, where one question may be many counts
_LOG_MOST_CANDIDATES = 14.5  # about two million maps, monotone or not
_SLOW = 0.25  # seconds


def is_large(case: Case) -> bool:
    """Whether brute force may be too slow for it."""
    most_points = MOST_SMALL if case.question == HOW_MANY else _MOST_SMALL_ASKED
    return case.problem.size > most_points or log_bound(case.problem.domains) > _LOG_MOST_CANDIDATES


def was_stopped(result: Result) -> bool:
    return result.status in ("timeout", "out-of-memory")


def _has_many_maps(case: Case) -> bool:
    problem, most = case.problem, math.log(_MOST_ENUMERATED)
    if isinstance(case.question, Polynomial):
        return problem.size > 4
    if log_bound(problem.domains) <= most:
        return False
    if problem.size > 7 and (problem.surjective or problem.formulas):  # the search is long, if not the list
        return True
    # Without its formulas, since those are dear to follow up and only lower the count.
    weights = [weight for _, weight in sample_maps(replace(problem, formulas=()), random.Random(0), 2)]
    return max(weights) > most if weights else problem.size > MOST_SMALL


class Pacing:
    """Enumerators sit out the cases with many maps, and an engine that is slow gets fewer large ones.

    The single methods together get as much time as one engine, and sit out the further cases of a law.
    """

    def __init__(self, settings: Settings, spare_enumerators: bool, spare_slow: bool) -> None:
        enumerators = {engine.name for engine in settings.known if engine.maps} - set(settings.required)
        self._enumerators = enumerators if spare_enumerators else set()
        self._spare_slow = spare_slow
        self._methods = frozenset(variant.name for variant in settings.variants)
        self._lost: defaultdict[frozenset[str], float] = defaultdict(float)
        """The seconds that each engine, or all methods, spent on cases that were slow for it."""
        self._started = time.monotonic()

    def record(self, result: Result) -> None:
        if result.seconds > _SLOW or was_stopped(result):
            names = self._methods if result.name in self._methods else frozenset([result.name])
            self._lost[names] += result.seconds

    def excused(self, cases: list[Case]) -> list[set[str]]:
        """The names of those engines, for each case of one trial."""
        enumerators = self._enumerators if self._enumerators and _has_many_maps(cases[0]) else set()
        # A law's other problems are given up sooner, since the first one tests the same sizes.
        others = (enumerators | self._methods | self._too_slow(case, 1 / 10) for case in cases[1:])
        return [enumerators | self._too_slow(cases[0], 1 / 5), *others]

    def _too_slow(self, case: Case, share: float) -> set[str]:
        """If the case is large: the engines that have lost more than this share of the campaign's time."""
        if not self._spare_slow or not is_large(case):
            return set()
        allowance = share * (time.monotonic() - self._started)
        return {name for names, lost in self._lost.items() if lost > allowance for name in names}
