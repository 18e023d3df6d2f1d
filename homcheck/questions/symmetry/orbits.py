"""The number of maps up to symmetry, from plain counts."""

import math
from collections import Counter
from dataclasses import replace

from homcheck.model import Pair, Problem, Unsupported
from homcheck.model.engine import Inconsistent
from homcheck.model.masks import interval, mask_of
from homcheck.model.question import Count, Symmetry
from homcheck.model.terms import Sum, Term
from homcheck.questions.bound_engine import BoundEngine, Tally
from homcheck.questions.statistics import tally, weights_of
from homcheck.questions.symmetry.automorphisms import (
    Classes,
    Graph,
    Permutation,
    automorphisms,
    twins,
    twins_apart,
)
from homcheck.questions.symmetry.conjugacy import Group
from homcheck.questions.symmetry.pieces import Pieces, is_plainly_invariant

_SMALL_GROUP = 200
_MOST_STABILISED = 10**60  # the order up to which a chain of stabilisers is built within seconds


def orbits(engine: BoundEngine, problem: Problem, question: Count) -> Tally:
    if not question.all_automorphisms:
        return _burnside(engine, problem, question.up_to, question.by)
    graph = Graph([0] * problem.size, problem.covers)
    classes, apart = twins(graph), twins_apart(graph)
    generators, order = automorphisms(apart)
    if _all_values_differ(problem):  # then only the identity fixes a map
        order *= math.prod(math.factorial(len(points)) for points in classes)
        return _divided(tally(engine, problem, question.by), order)
    # Shuffling twins makes each map rise along them in just one way, and the rest of the group keeps that.
    rising = (0, *(interval(a, problem.target) for a in range(1, problem.target + 1)))
    steps = (Pair(points[i], points[i + 1], rising) for points in classes for i in range(len(points) - 1))
    sorted_maps = replace(problem, pairs=(*problem.pairs, *steps))

    def burnside(part: Problem, group: list[Permutation], order: int, statistic: Term | None) -> Tally:
        if order > _MOST_STABILISED:
            raise Unsupported(
                f"the group has about 10^{math.log10(order):.0f} members, and cannot be taken apart"
            )
        return _burnside(engine, part, tuple(map(Symmetry, group)), statistic, order)

    additive = weights_of(Sum((), ()) if question.by is None else question.by, problem)
    if order > _SMALL_GROUP and additive and is_plainly_invariant(problem, additive[1], question.up_to):
        pieces = Pieces(
            sorted_maps, apart, None if question.by is None else additive[1], burnside, _SMALL_GROUP
        )
        if (counts := pieces.orbits()) is not None:
            return {additive[0] + weight: count for weight, count in counts.items()}
    return burnside(sorted_maps, generators, order, question.by)


def _all_values_differ(problem: Problem) -> bool:
    return problem.surjective and problem.target == problem.size


def _burnside(
    engine: BoundEngine,
    problem: Problem,
    up_to: tuple[Symmetry, ...],
    by: Term | None,
    order: int | None = None,
) -> Tally:
    """The orbits are the average number of maps that a member fixes. `order` is checked if it is given."""
    size, unmoved = problem.size, tuple(range(problem.target + 1))
    # The group acts on the points, and on the values as further points after those.
    actions = [symmetry.on_values(problem.target) for symmetry in up_to]
    actions = actions if any(action != unmoved for action in actions) else [() for _ in up_to]
    members = [(*s.image, *(size + v for v in action)) for s, action in zip(up_to, actions, strict=True)]
    group = Group(len(members[0]) if members else size, members)
    if order not in (None, group.order):
        raise RuntimeError("the search for automorphisms and the chain of stabilisers give two orders")
    fixed: Counter[Problem] = Counter()
    for number, (member, conjugates) in enumerate(group.classes()):
        action = tuple(value - size for value in member[size:]) or unmoved
        if not number or action != unmoved or not _all_values_differ(problem):
            fixed[_fixed_by(problem, member[:size], action)] += conjugates
    total: Counter[int] = Counter()
    quiet = replace(engine, report=lambda done, steps: None) if len(fixed) > 1 else engine
    for part, times in engine.stepping(fixed.items()):
        for value, count in tally(quiet, part, by).items():
            total[value] += times * count
    return _divided(total, group.order)


def _fixed_by(problem: Problem, image: Permutation, action: Permutation) -> Problem:
    """The maps with xi(image[x]) = action[xi(x)]: one value decides a cycle, and must come back to itself."""
    cycles = Classes(problem.size, enumerate(image)).members()
    powers = [tuple(range(problem.target + 1))]
    while (power := tuple(action[value] for value in powers[-1])) != powers[0]:
        powers.append(power)
    tables = [(0, *(1 << value for value in power[1:])) for power in powers]
    returning = [mask_of(value for value, back in enumerate(power) if value == back) for power in powers]
    domains, pairs = list(problem.domains), list(problem.pairs)
    for cycle in cycles:
        point, allowed = cycle[0], returning[len(cycle) % len(powers)]
        for step in range(len(cycle)):
            domains[point] &= allowed
            if step and allowed.bit_count() > 2:  # bit 0 stands for no value
                pairs.append(Pair(cycle[0], point, tables[step % len(powers)]))
            point = image[point]
    return replace(problem, domains=tuple(domains), pairs=tuple(pairs))


def _divided(total: Tally, order: int) -> Tally:
    if any(count % order for count in total.values()):
        raise Inconsistent("its counts of fixed maps add up to no multiple of the group's order")
    return {value: count // order for value, count in total.items()}
