"""A ground problem held against a second statement of its constraints, map by map.

Engines that agree have only answered one question alike. These comparisons check that it is the question
that was asked: always against the plain evaluator, and on request against the user's own Python predicate.
"""

import math
import random
import reprlib
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, TypeAlias

from homcheck.casefiles.case import Case
from homcheck.model import InputError, Problem
from homcheck.model.labels import check_distinct, label_text
from homcheck.model.limits import Limit
from homcheck.probing.backtracking import all_maps
from homcheck.probing.neighbours import neighbour
from homcheck.probing.probes import log_estimate, one_map, some_maps

Definition: TypeAlias = Callable[..., object]
Map: TypeAlias = tuple[int, ...]
DEFINITION, PLAIN_EVALUATOR = "the definition", "the plain evaluator"

_ALL_MAPS = Limit(20_000_000, "steps", "")  # enough for the 211,250 maps from C3^3 to C3
_LOG_TOO_MANY = math.log(3_000_000)
_SAMPLED_MAPS, _SAMPLED_VALUES = 3_000, 3_000_000
_STARTS, _RELAXATIONS = 12, 8
_SHARE = 0.02  # of the engines' time, for the plain evaluator
_MOST_MAPS, _MOST_TRIES = 200, 12  # the second is for finding a map of each kind
_GRACE_SECONDS = 0.25  # what the first maps may take, however quick the engines were
_SECONDS_PER_STEP = 3e-6  # of the search for a map


class Comparison(NamedTuple):
    """`accepted` and `rejected` count the maps on which the witness agreed with the ground problem."""

    witness: str
    accepted: int = 0
    rejected: int = 0
    is_complete: bool = False
    """Whether these were all the order-preserving maps, and not a sample."""
    difference: str = ""
    """What each side says of a map on which they differ."""
    map: str = ""


def _compare(
    case: Case, witness: str, objection: Callable[[Map], str | None], maps: Iterable[Map]
) -> Iterator[Comparison]:
    """The state after each map, up to the first difference. `objection` is the witness's verdict."""
    found, problem = Comparison(witness), case.problem
    for xi in maps:
        if (is_accepted := problem.accepts(xi)) == ((reason := objection(xi)) is not None):
            if witness == DEFINITION:
                reason = None if is_accepted else case.stated.evaluator().objection(xi)
            ground = "`where`" if witness == DEFINITION else "the ground problem"
            sides = (ground, witness) if is_accepted else (witness, ground)
            difference = f"{sides[0]} accepts a map that {sides[1]} rejects" + (
                f": {reason}" if reason else ""
            )
            yield found._replace(difference=difference, map=_text(problem, xi))
            return
        yield (
            found := found._replace(
                accepted=found.accepted + is_accepted, rejected=found.rejected + (not is_accepted)
            )
        )


def _text(problem: Problem, xi: Map) -> str:
    pairs = zip(problem.poset.labels, xi, strict=True)
    return (
        " ".join(f"{label_text(x)}={label_text(problem.value_labels[v - 1])}" for x, v in pairs)
        or "the empty map"
    )


def _without_constraints(case: Case) -> Problem:
    """The maps of which `where` chooses some. For linear extensions those are the bijections."""
    problem = case.problem
    free = Problem.unconstrained(problem.poset, problem.target)
    return replace(free, order=problem.order, surjective=bool(case.asked.constraints))


def _near(problem: Problem, starts: list[Map], rng: random.Random, tries: int) -> Iterator[Map]:
    """The starts, and then their neighbours, each once. An accepted neighbour becomes a start too."""
    seen = dict.fromkeys(starts)
    yield from list(seen)
    for _ in range(tries if starts else 0):
        if (xi := neighbour(problem, rng.choice(starts), rng)) not in seen:
            seen[xi] = None
            yield xi
            starts += [xi] if problem.accepts(xi) else []


def with_definition(case: Case, definition: Definition) -> Comparison:
    """On all order-preserving maps if they are few, and else on a seeded sample."""
    problem, free, points, values = case.problem, _without_constraints(case), case.points, case.values
    check_distinct(problem.poset.labels)
    check_distinct(problem.names, "value")

    def objection(xi: Map) -> str | None:
        try:
            verdict = definition(
                {x: values[v - 1] for x, v in zip(points, xi, strict=True)}, **case.parameters
            )
        except (Exception, SystemExit) as error:
            cause = f"raises {type(error).__name__}: {error}"
        else:
            if isinstance(verdict, bool) or type(verdict).__name__ in ("bool", "bool_"):  # NumPy has its own
                return None if verdict else ""
            cause = f"returns {reprlib.repr(verdict)}"
        call = ", ".join(["xi", *(f"{name}=…" for name in case.parameters)])
        fix = f"It is called as f({call}) with a dict from points to values, and must return True or False."
        cause = f"the definition {cause}, for the map {_text(problem, xi)[:200]}"
        raise InputError(cause, fix, case.file or None, case.line or None)

    everything = None
    if log_estimate(free) < _LOG_TOO_MANY:
        with suppress(InputError):
            everything = list(all_maps(free, _ALL_MAPS))
    found = Comparison(DEFINITION)
    for state in _compare(
        case, DEFINITION, objection, _sample(case, free) if everything is None else everything
    ):
        found = state
    return found._replace(is_complete=everything is not None)


def _sample(case: Case, free: Problem) -> Iterator[Map]:
    """Maps that `where` accepts, maps that may miss one constraint, any maps, and the neighbours of all."""
    problem, rng = case.problem, random.Random(0)
    number = min(_SAMPLED_MAPS, _SAMPLED_VALUES // problem.size)
    relaxed = (replace(x, surjective=x.surjective or free.surjective) for x in _relaxations(case, rng))
    starts = [tuple(xi) for xi in some_maps(problem, rng, _STARTS)]
    misses = [
        tuple(xi) for x in (*islice(relaxed, _RELAXATIONS), free) for xi in some_maps(x, rng, _STARTS // 2)
    ]
    misses += [] if free.surjective else [(value,) * problem.size for value in {1, problem.target}]
    walks = _near(problem, starts, rng, 2 * number), _near(problem, misses, rng, number // 2)
    return iter(dict.fromkeys(xi for walk in walks for xi in islice(walk, number)))


def _relaxations(case: Case, rng: random.Random) -> Iterator[Problem]:
    """The problem without one of its constraints, for each in a random order."""
    from homcheck.notation.reading import ground  # late, since a plain count needs no notation

    sides, forms = case.stated.sides, [form for each in case.stated.texts for form in each.constraints]
    return (ground(sides, forms[:k] + forms[k + 1 :]) for k in rng.sample(range(len(forms)), len(forms)))


def with_plain_evaluator(case: Case, count: int, seconds: float) -> Comparison:
    """On an accepted map and a rejected one, and on more for a small share of the engines' time."""
    from homcheck.notation.plain.interpreter import OutOfTime

    started, problem, rng = time.monotonic(), case.problem, random.Random(0)
    allowed, evaluator = max(_GRACE_SECONDS, _SHARE * seconds), case.stated.evaluator()
    first = one_map(problem, rng, int(allowed / _SECONDS_PER_STEP)) if count else None
    starts = [tuple(first)] if first is not None else []
    if problem.target:  # a constant map is order-preserving
        starts.append((rng.randint(1, problem.target),) * problem.size)
    evaluator.interpreter.deadline, found = time.monotonic() + allowed, Comparison(PLAIN_EVALUATOR)
    maps = _near(problem, starts, rng, min(_MOST_MAPS, 4 * problem.size))  # few points give few new maps
    with suppress(OutOfTime):
        for found in _compare(case, PLAIN_EVALUATOR, evaluator.objection, maps):
            has_both = found.rejected or found.accepted >= _MOST_TRIES
            if has_both and time.monotonic() > started + _SHARE * seconds:
                break
    return found
