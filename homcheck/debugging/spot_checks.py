"""Slices of a large case, small enough for the enumerators to check the fast engines on."""

import math
import random
from dataclasses import replace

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

_ENUMERATORS = ("sat", "cp")
_MOST_MAPS = 30_000
_RETRIES = 20


def spot_checked(outcome: Outcome, runner: Runner, number: int, seed: int) -> Outcome:
    """The outcome with its slices, if it is too large for an enumerator and not yet known to be wrong."""
    counted = [result.name for result in outcome.results if result.count is not None]
    fast = [name for name in counted if name not in _ENUMERATORS]
    if not number or not fast or set(counted) >= set(_ENUMERATORS) or len(outcome.answers) > 1:
        return outcome
    rng = random.Random(f"{seed} {outcome.name}")
    cases = [_slice(outcome.case, f"{outcome.name}[slice={n + 1}]", rng) for n in range(number)]
    slices = runner.check(cases, replace(runner.settings.among([*fast, *_ENUMERATORS]), parts=1))
    # A slice passes only if an enumerator was compared with something else than the other one.
    return replace(outcome, slices=tuple(replace(part, required=_witnesses(part, fast)) for part in slices))


def _witnesses(part: Outcome, fast: list[str]) -> tuple[str, ...]:
    counted = {result.name for result in part.results if result.count is not None}
    return tuple(
        next((name for name in names if name in counted), names[0]) for names in (fast, _ENUMERATORS)
    )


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
    guide = some_maps(problem, rng, 1) if problem.formulas or problem.surjective or problem.order else []
    while log_bound(domains) > math.log(_MOST_MAPS):
        open_points = [x for x, domain in enumerate(domains) if domain.bit_count() > 1]
        narrowed, more = list(domains), {}
        for x in rng.sample(open_points, 1 + len(open_points) // (50 << retries)):
            if narrowed[x].bit_count() > 1:
                more[x] = narrowed[x] = 1 << (guide[0][x] if guide else rng.choice(list(bits(narrowed[x]))))
                if not propagator.narrow(narrowed, [x]):
                    break
        # One pin can fix almost every point, and so small a slice would check little.
        if retries < _RETRIES and (not all(narrowed) or log_bound(narrowed) < math.log(_MOST_MAPS) / 2):
            retries += 1
        else:
            domains, retries = narrowed if all(narrowed) else [], 0
            pins.update(more)
    return pins
