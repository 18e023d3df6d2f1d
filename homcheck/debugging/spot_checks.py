"""Slices of a large case, small enough for the enumerators to check the fast engines on."""

import math
import random
from dataclasses import replace

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.case import Case
from homcheck.casefiles.writing.cases import constraints_of
from homcheck.debugging.transforms import unconstrained
from homcheck.model import Problem, bits
from homcheck.model.labels import label_text
from homcheck.model.question import HOW_MANY, Count
from homcheck.probing.probes import log_bound, some_maps
from homcheck.probing.propagation import Propagator
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome

_ENUMERATORS = [engine.name for engine in BUILT_IN if engine.maps]
_USUAL_ENUMERATORS = [engine.name for engine in BUILT_IN if engine.maps and engine.default]
_LOG_MOST_MAPS = math.log(30_000)
_RETRIES = 20


def spot_checked(outcome: Outcome, runner: Runner, number: int, seed: int) -> Outcome:
    """The outcome with its slices, if it is too large for an enumerator and not yet known to be wrong."""
    counted = _counted(outcome)
    fast = [name for name in counted if name not in _ENUMERATORS]
    if not number or not fast or set(counted) >= set(_USUAL_ENUMERATORS) or len(outcome.answers) > 1:
        return outcome
    rng = random.Random(f"{seed} {outcome.name}")
    cases = [_slice(outcome.case, f"{outcome.name}[slice={n + 1}]", rng) for n in range(number)]
    slices = runner.check(cases, replace(runner.settings.among([*fast, *_USUAL_ENUMERATORS]), parts=1))
    # Agreement within one of the two sides does not pass a slice.
    sides = fast, _USUAL_ENUMERATORS
    judged = (replace(part, required=tuple(_speaker(side, part) for side in sides)) for part in slices)
    return replace(outcome, slices=tuple(judged))


def _counted(outcome: Outcome) -> list[str]:
    return [result.name for result in outcome.results if result.count is not None]


def _speaker(engines: list[str], part: Outcome) -> str:
    """One of the engines that counted the slice, or else the first, which is then found absent."""
    return next((name for name in engines if name in _counted(part)), engines[0])


def _slice(case: Case, name: str, rng: random.Random) -> Case:
    problem, pins = case.problem, _pins(case.problem, rng)

    def pinned(problem: Problem) -> Problem:
        return replace(problem, domains=tuple(pins.get(x, old) for x, old in enumerate(problem.domains)))

    names = [label_text(label) for label in problem.poset.labels]
    where = constraints_of(pinned(unconstrained(problem)), names)
    # Pins break a group and a polynomial, so of a question only the statistic stays.
    question = Count(by=case.question.by) if isinstance(case.question, Count) else HOW_MANY
    part = Case.of(name, pinned(problem), where=where or ["no pins"], question=question)
    return replace(part, choices=case.choices)


def _pins(problem: Problem, rng: random.Random) -> dict[int, int]:
    """Random domains of one value, until the domains that follow from them bound the count."""
    propagator, pins, retries = Propagator(problem), dict[int, int](), 0
    domains = propagator.start() or []
    # Random values seldom meet a formula or make a bijection, and a slice without maps checks little.
    guides = some_maps(problem, rng, 1) if problem.formulas or problem.surjective or problem.order else []
    while log_bound(domains) > _LOG_MOST_MAPS:
        open_points = [x for x, domain in enumerate(domains) if domain.bit_count() > 1]
        narrowed, more = list(domains), {}
        # A fiftieth of the open points at a time, and half as many after each failed attempt.
        for x in rng.sample(open_points, 1 + len(open_points) // (50 << retries)):
            if narrowed[x].bit_count() > 1:
                value = guides[0][x] if guides else rng.choice(list(bits(narrowed[x])))
                more[x] = narrowed[x] = 1 << value
                if not propagator.narrow(narrowed, [x]):
                    narrowed = []
                    break
        # One pin can leave no map or fix almost every point, and so small a slice would check little.
        if retries < _RETRIES and log_bound(narrowed) < _LOG_MOST_MAPS / 2:
            retries += 1
        else:
            domains, retries = narrowed, 0
            pins.update(more)
    return pins
