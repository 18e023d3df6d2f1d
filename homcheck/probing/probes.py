"""Random maps, and from them an estimate of how many there are.

These only steer: which enumerator to skip, where to cut, what to show. No count is made from them, and the
maps are not uniformly distributed.
"""

import math
import random
from collections.abc import Iterable

from homcheck.model import Problem, bits
from homcheck.model.masks import interval
from homcheck.probing.propagation import Propagator

_Probe = tuple[list[int], float]
_ESTIMATE_WORK, _SEARCH_WORK = 100_000, 600_000  # in the steps of `Propagator.work`
_MOST_FORMULAS = 20_000


def _probe(propagator: Propagator, start: list[int], rng: random.Random) -> _Probe | None:
    """A map made by random choices, with the logarithm of how many there were; None at a dead end."""
    domains, weight = list(start), 0.0
    for point in rng.sample(range(len(domains)), len(domains)):
        if (choices := domains[point].bit_count()) > 1:
            weight += math.log(choices)
            domains[point] = 1 << _random_member(domains[point], rng)
            if not propagator.narrow(domains, [point]):
                return None
    values = [domain.bit_length() - 1 for domain in domains]
    return (values, weight) if propagator.problem.accepts(values) else None


def _random_member(mask: int, rng: random.Random) -> int:
    low, high = (mask & -mask).bit_length() - 1, mask.bit_length() - 1
    return rng.randint(low, high) if mask == interval(low, high) else rng.choice(list(bits(mask)))


def _probe_onto(problem: Problem, rng: random.Random) -> _Probe | None:
    """As `_probe`, among the maps that take each value but the last once: `_probe` is rarely onto."""
    rising = (
        [x + 1 for x in problem.order.linear_extension] if problem.order else range(1, problem.target + 1)
    )
    poset, values, weight = problem.poset, [rising[-1] if rising else 0] * problem.size, 0.0
    waiting = [len(lower) for lower in poset.lower_covers]
    free = [point for point, count in enumerate(waiting) if not count]
    for value in rising[: max(0, min(problem.target, problem.size) - 1)]:
        weight += math.log(len(free))
        point = free.pop(rng.randrange(len(free)))
        values[point] = value
        for upper in poset.upper_covers[point]:
            waiting[upper] -= 1
            if not waiting[upper]:
                free.append(upper)
    return (values, weight) if problem.accepts(values) else None


def _probes(problem: Problem, rng: random.Random, tries: int, work: int) -> list[list[_Probe]]:
    """What each try found. Formulas are dear to follow up, so they end the tries after this much work."""
    propagator, found = Propagator(problem), list[list[_Probe]]()
    start = propagator.start()
    while start is not None and len(found) < tries and not (problem.formulas and propagator.work > work):
        probes = _probe(propagator, start, rng), _probe_onto(problem, rng) if problem.surjective else None
        found.append([probe for probe in probes if probe])
    return found


def sample_maps(problem: Problem, rng: random.Random, tries: int) -> list[_Probe]:
    """The maps that up to twice `tries` probes found, with their weights."""
    return [probe for found in _probes(problem, rng, tries, _ESTIMATE_WORK) for probe in found]


def _tries(problem: Problem) -> int:
    return max(2, min(100, 30_000 // (problem.size + len(problem.covers) + len(problem.pairs) + 1)))


def some_maps(problem: Problem, rng: random.Random, number: int) -> list[list[int]]:
    """Up to `number` different maps, by a bounded search. There may be maps although it finds none."""
    if len(problem.formulas) > _MOST_FORMULAS:
        return []
    tries = min(_tries(problem), 10 * number)
    found = dict.fromkeys(tuple(values) for values, _ in sample_maps(problem, rng, tries))
    propagator = Propagator(problem)
    start = propagator.start() if len(found) < number else None
    for attempt in range(1, 8 * number):
        if start is None or len(found) >= number or propagator.work > _SEARCH_WORK:
            break
        # Short searches first: an early bad choice is escaped by starting afresh, not by backtracking.
        most = min(_SEARCH_WORK, propagator.work + attempt * _SEARCH_WORK // 8)
        if (values := _search(propagator, start, rng, most)) is not None:
            found[tuple(values)] = None
        elif propagator.work <= most:  # it went through everything
            break
    return [list(values) for values in found][:number]


def one_map(problem: Problem, rng: random.Random, work: int) -> list[int] | None:
    """A map, if a search finds one in about so many steps."""
    if problem.size + len(problem.covers) + len(problem.pairs) + 20 * len(problem.formulas) > work:
        return None
    if problem.surjective and (onto := _probe_onto(problem, rng)):
        return onto[0]
    propagator = Propagator(problem)
    if (start := propagator.start()) is None:
        return None
    for most in work // 8, work // 4, work // 2, work:  # an early bad choice is escaped by starting afresh
        if (values := _search(propagator, start, rng, most)) is not None:
            return values
    return None


def _search(propagator: Propagator, start: list[int], rng: random.Random, most: int) -> list[int] | None:
    """The first map of a depth-first search with random values, unless its work passes `most`."""
    problem = propagator.problem
    stack = [(list(start), list[int]())]
    while stack and propagator.work <= most:
        domains, changed = stack.pop()
        propagator.work += 1 + len(domains) // 4
        if not propagator.narrow(domains, changed):
            continue
        if problem.surjective and not _can_be_onto(domains, problem.target):
            continue
        point = next((x for x in problem.poset.linear_extension if domains[x].bit_count() > 1), None)
        if point is None:
            if problem.accepts(values := [domain.bit_length() - 1 for domain in domains]):
                return values
            continue
        chosen = 1 << _random_member(domains[point], rng)
        for part in domains[point] ^ chosen, chosen:
            stack.append(([*domains[:point], part, *domains[point + 1 :]], [point]))
    return None


def _can_be_onto(domains: list[int], target: int) -> bool:
    possible = 0
    for domain in domains:
        possible |= domain
    fixed = [domain for domain in domains if domain.bit_count() == 1]
    return possible.bit_count() == target <= len(set(fixed)) + len(domains) - len(fixed)


def log_estimate(problem: Problem) -> float:
    """The logarithm of Knuth's estimate of the count, which is seldom far too high and may be far too low."""
    if len(problem.formulas) > _MOST_FORMULAS:
        return -math.inf
    tries = _tries(problem)
    found = _probes(problem, random.Random(0), tries, _ESTIMATE_WORK)
    if not (weights := [weight for probes in found for _, weight in probes]):
        return -math.inf
    # Dividing by all the tries, also those not made, keeps one lucky probe from counting for many.
    top = max(weights)
    return top + math.log(sum(math.exp(weight - top) for weight in weights) / tries)


def log_bound(domains: Iterable[int]) -> float:
    """The logarithm of an upper bound on the count."""
    return sum(math.log(domain.bit_count() or 1) for domain in domains)
