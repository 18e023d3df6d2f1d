"""Seeded random problems. All but those of `full_problem` are `basic`."""

import operator
import random
from collections.abc import Callable
from dataclasses import replace

from homcheck.debugging import transforms
from homcheck.debugging.random_problems import posets
from homcheck.debugging.random_problems.formulas import Formulas
from homcheck.model import Pair, Problem
from homcheck.model.masks import interval, mask_of
from homcheck.model.question import HOW_MANY, Coefficients, Count, Polynomial, Question
from homcheck.model.terms import Sum, Value

MOST_SMALL = 13
"""No `random_problem` has more points, even with those that a law may add."""


def random_problem(rng: random.Random, most_points: int) -> Problem:
    """One that brute force can count."""
    sizes = [rng.randint(0, 4), rng.randint(3, 6), rng.randint(4, 7), rng.randint(6, 10)]
    size = min(most_points, rng.choice(sizes))
    targets = [0, 1, 2, 2, 2, 4, 4, 5, 7] if size < 7 else [1, 2, 2, 2, 4 if size == 7 else 3]
    target = 3 if rng.random() < 0.6 else rng.choice(targets)
    problem = Problem.unconstrained(posets.random_poset(rng, size, rng.choice(posets.SHAPES)), target)
    return problem if rng.random() < 0.4 else constrained(problem, rng)


def large_problem(rng: random.Random, most_points: int) -> Problem:
    """One with a count past the range of floats and machine words, given enough points."""
    shape = rng.choice(posets.EASY_SHAPES)
    size, target = rng.randint(most_points // 2, most_points), rng.choice([3, 3, 3, 4, 6])
    if shape in (posets.narrow, posets.grid) and rng.random() < 0.7:
        size, target = size // 2, rng.randint(15, 50)
    problem = Problem.unconstrained(posets.random_poset(rng, size, shape), target)
    return problem if rng.random() < 0.7 else replace(constrained(problem, rng), surjective=False)


def structured_problem(rng: random.Random, most_points: int) -> Problem:
    """On a product, or a poset with symmetries; in some, the maps are bijections."""
    if rng.random() < 0.15:
        return _mirrored_problem(rng, most_points)
    if rng.random() < 0.2:
        poset = posets.structured_poset(rng, min(most_points, rng.choice([6, 9, 12])))
        problem = replace(Problem.unconstrained(poset, poset.size), surjective=True)
        return problem if rng.random() < 0.7 else constrained(problem, rng)
    poset = posets.structured_poset(rng, min(most_points, rng.choice([12, 18, 32])))
    problem = Problem.unconstrained(poset, rng.choice([2, 2, 3, 3, 3, 4, 5]))
    return rng.choice([_plain, _plain, constrained, _glued, _regular])(problem, rng)


def hard_problem(rng: random.Random, most_points: int) -> Problem:
    """One that takes our engines up to about a second."""
    if rng.random() < 0.15:
        poset = posets.sparse(rng, min(most_points, rng.randint(20, 30)), rng.choice([2, 3, 5]))
        return replace(Problem.unconstrained(poset, poset.size), surjective=True)
    poset = posets.hard_poset(rng, most_points)
    problem = Problem.unconstrained(poset, rng.choice([2, 2, 3, 3, 3, 4] if poset.size < 45 else [2, 3]))
    return rng.choice([_plain, _plain, _plain, _plain, constrained, _regular])(problem, rng)


def _table(target: int, rule: Callable[[int, int], bool]) -> tuple[int, ...]:
    """The rows of a `Pair`."""
    values = range(1, target + 1)
    return 0, *(mask_of(b for b in values if rule(a, b)) for a in values)


def _plain(problem: Problem, rng: random.Random) -> Problem:
    return problem


def _mirrored_problem(rng: random.Random, most_points: int) -> Problem:
    """The maps that duality fixes."""
    onto = rng.random() < 0.2
    poset = posets.mirrored_poset(rng, min(most_points, 12 if onto else 32))
    size, target = poset.size, poset.size if onto else rng.choice([2, 2, 3, 3, 4])
    rows = _table(target, lambda a, b: a + b == target + 1)
    pairs = tuple(Pair(x, size - 1 - x, rows) for x in range(size // 2))
    problem = replace(Problem.unconstrained(poset, target), pairs=pairs, surjective=onto)
    if size % 2:  # the middle point is its own image, and needs a middle value
        problem = problem.restricted(size // 2, mask_of([(target + 1) // 2]) if target % 2 else 0)
    return transforms.induced(problem, rng.sample(range(size), size))


def _glued(problem: Problem, rng: random.Random) -> Problem:
    """Pairs of points with equal values, as in the maps that a permutation fixes."""
    order, rows = problem.poset.linear_extension, _table(problem.target, operator.eq)
    ends = zip(order[::2], order[1::2], strict=False)
    return replace(problem, pairs=tuple(Pair(a, b, rows) for a, b in ends if rng.random() < 0.7))


def _regular(problem: Problem, rng: random.Random) -> Problem:
    """Constraints that every automorphism keeps: one domain for a level, or one table for all covers."""
    values, levels = range(1, problem.target + 1), problem.poset.levels
    if rng.random() < 0.5:
        least, most = rng.choice([(0, 1), (0, 2), (1, problem.target)])
        rows = _table(problem.target, lambda a, b: least <= b - a <= most)
        return replace(problem, pairs=tuple(Pair(a, b, rows) for a, b in problem.covers))
    level, domain = rng.choice(levels or [0]), interval(*sorted(rng.choices(values, k=2)))
    domains = (domain if at == level else old for at, old in zip(levels, problem.domains, strict=True))
    return replace(problem, domains=tuple(domains))


def full_problem(rng: random.Random, most_points: int) -> Problem:
    """One with a target that is no chain, or with formulas, or with both."""
    kind = rng.random()
    if kind < 0.1:
        poset = posets.structured_poset(rng, min(most_points, 16))
    else:
        size = min(most_points, rng.choice([rng.randint(0, 3), rng.randint(2, 5), rng.randint(4, 7)]))
        poset = posets.random_poset(rng, size, rng.choice(posets.SHAPES))
    order = posets.random_order(rng) if rng.random() < 0.55 else None
    problem = Problem.unconstrained(poset, order.size if order else rng.choice([1, 2, 2, 3, 3, 3, 4, 4, 5]))
    problem = transforms.with_order(problem, order) if order else problem
    if rng.random() < 0.3:
        problem = constrained(problem, rng)
    if poset.size and (order is None or rng.random() < 0.4):
        # Formulas on a few points each leave a problem that still falls into parts.
        sizes = (min(poset.size, rng.choice([2, 3, 4, 7])) for _ in range(rng.choice([1, 1, 2, 3])))
        formulas = (Formulas(problem, rng, rng.sample(range(poset.size), k)).formula() for k in sizes)
        problem = replace(problem, formulas=tuple(formulas))
    return problem


GENERATORS: dict[str, Callable[[random.Random, int], Problem]] = {
    "small": random_problem,
    "large": large_problem,
    "structured": structured_problem,
    "hard": hard_problem,
    "full": full_problem,
}


def constrained(problem: Problem, rng: random.Random) -> Problem:
    """With one to three more constraints, of those that version 1 can state."""
    target, size = problem.target, problem.size
    rules: list[Callable[[int, int], bool]] = [
        *(operator.eq, operator.eq, operator.lt, operator.le, operator.ne),
        lambda a, b: b - a <= 1,
        lambda a, b: abs(b - a) <= 1,
        lambda a, b: a + b == target + 1,
        lambda a, b: rng.random() < 0.7,
    ]
    weights = {"pin": 5, "bound": 3, "set": 2, "pair": 4, "covers": 1, "onto": 2}
    for kind in rng.choices(list(weights), list(weights.values()), k=rng.randint(1, 3)):
        if kind == "onto":
            problem = replace(problem, surjective=True)
        elif kind in ("pair", "covers") and size > 1:
            rows = _table(target, rng.choice(rules))
            ends = problem.covers if kind == "covers" else [rng.sample(range(size), 2)]
            problem = replace(problem, pairs=(*problem.pairs, *(Pair(a, b, rows) for a, b in ends)))
        elif size and target:
            domain = _domain(kind, target, rng)
            problem = problem.restricted(rng.randrange(size), domain)
    return problem


def _domain(kind: str, target: int, rng: random.Random) -> int:
    value = rng.randint(1, target)
    bound = rng.choice([interval(1, value), interval(value, target)])
    if kind == "pin":
        return 1 << value
    return bound if kind == "bound" else rng.getrandbits(target + 1)


def random_question(rng: random.Random, problem: Problem) -> tuple[Problem, Question]:
    """A question that needs no group, about this problem or one on the same poset."""
    kind, poset = rng.random(), problem.poset
    free = Problem.unconstrained(poset)
    if kind < 0.15 and poset.size <= 16:
        rows = _table(free.target, rng.choice([operator.lt, operator.eq]))
        ends = poset.covers if rng.random() < 0.5 else [(0, poset.size - 1)] * (poset.size > 1)
        pairs = tuple(Pair(a, b, rows) for a, b in ends) if rng.random() < 0.4 else ()
        return replace(free, pairs=pairs), Polynomial()
    if kind < 0.3 and 0 < poset.size <= 12:
        upper = poset.above[rng.randrange(poset.size)] | poset.above[rng.randrange(poset.size)]
        if upper.bit_count() <= 6:
            return free if rng.random() < 0.7 else constrained(free, rng), Coefficients(upper)
    if not poset.size or not problem.target:
        return problem, HOW_MANY
    if problem.order is not None or (poset.size <= 6 and kind > 0.8):
        statistic, _ = Formulas(problem, rng).number(depth=0 if problem.basic else 1)
        return problem, Count(by=statistic)
    values = tuple(map(Value, range(poset.size)))
    if kind < 0.6:  # the rank
        return problem, Count(by=Sum((1,) * poset.size, values, -poset.size))
    factors = tuple(rng.choice([0, 0, 1, 1, 2, -1, 5]) for _ in values)
    return problem, Count(by=Sum(factors, values) if kind < 0.9 else rng.choice(values))
