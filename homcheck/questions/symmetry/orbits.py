"""The number of maps up to symmetry, from plain counts."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from homcheck.model import Pair, Problem, Unsupported
from homcheck.model.engine import Inconsistent
from homcheck.model.masks import interval, mask_of
from homcheck.model.question import Count, Symmetry
from homcheck.model.terms import Term
from homcheck.questions.bound_engine import BoundEngine, Tally
from homcheck.questions.statistics import tally, weights_of
from homcheck.questions.symmetry.automorphisms import Graph, automorphisms, twins, twins_apart
from homcheck.questions.symmetry.conjugacy import Group
from homcheck.questions.symmetry.permutations import Permutation, after, cycles
from homcheck.questions.symmetry.pieces import Pieces, is_plainly_invariant

_SMALL_GROUP = 200  # the order up to which a group is not taken apart
_MOST_STABILISED = 10**60  # the order up to which a chain of stabilisers is built within seconds


def orbits(engine: BoundEngine, problem: Problem, question: Count) -> Tally:
    if question.all_automorphisms:
        return _under_all_automorphisms(engine, problem, question)
    return _burnside(engine, problem, question.up_to, question.by)


def _under_all_automorphisms(engine: BoundEngine, problem: Problem, question: Count) -> Tally:
    graph = Graph.of(problem.poset)
    classes, apart = twins(graph), twins_apart(graph)
    generators, order = automorphisms(apart)
    if _all_values_differ(problem):  # then only the identity fixes a map
        order *= math.prod(math.factorial(len(points)) for points in classes)
        return _divided(tally(engine, problem, question.by), order)
    # Shuffling twins makes each map rise along them in just one way, and the rest of the group keeps that.
    rising = (0, *(interval(a, problem.target) for a in range(1, problem.target + 1)))
    steps = (Pair(x, y, rising) for points in classes for x, y in itertools.pairwise(points))
    sorted_maps = replace(problem, pairs=(*problem.pairs, *steps))

    def burnside(part: Problem, group: list[Permutation], order: int, statistic: Term | None) -> Tally:
        if order > _MOST_STABILISED:
            raise Unsupported(
                f"the group has about 10^{math.log10(order):.0f} members, and cannot be taken apart"
            )
        return _burnside(engine, part, tuple(map(Symmetry, group)), statistic, order)

    additive = weights_of(0 if question.by is None else question.by, problem)
    if order > _SMALL_GROUP and additive and is_plainly_invariant(problem, additive.weights, question.up_to):
        weights = None if question.by is None else additive.weights
        if (counts := Pieces(sorted_maps, apart, weights, burnside, _SMALL_GROUP).orbits()) is not None:
            return additive.shifted(counts)
    return burnside(sorted_maps, generators, order, question.by)


def _all_values_differ(problem: Problem) -> bool:
    return problem.surjective and problem.target == problem.size


def as_permutations(symmetries: Sequence[Symmetry], problem: Problem) -> list[Permutation]:
    """Each on the points, and on the values as further points after those if any value is moved."""
    actions = [symmetry.on_values(problem.target) for symmetry in symmetries]
    if all(action == tuple(range(problem.target + 1)) for action in actions):
        return [symmetry.image for symmetry in symmetries]
    pairs = zip(symmetries, actions, strict=True)
    return [(*symmetry.image, *(problem.size + value for value in action)) for symmetry, action in pairs]


def _burnside(
    engine: BoundEngine,
    problem: Problem,
    up_to: tuple[Symmetry, ...],
    by: Term | None,
    order: int | None = None,
) -> Tally:
    """The orbits are the average number of maps that a member fixes. `order` is checked if it is given."""
    size, unmoved = problem.size, tuple(range(problem.target + 1))
    members = as_permutations(up_to, problem)
    group = Group(len(members[0]) if members else size, members)
    if order not in (None, group.order):
        raise RuntimeError("the search for automorphisms and the chain of stabilisers give two orders")
    fixed: Counter[Problem] = Counter()
    for number, (member, conjugates) in enumerate(group.classes()):
        action = tuple(value - size for value in member[size:]) or unmoved
        # The identity is first. No other member that leaves the values alone fixes a bijection.
        if not number or action != unmoved or not _all_values_differ(problem):
            fixed[_fixed_by(problem, member[:size], action)] += conjugates
    total: Counter[int] = Counter()
    # Progress is reported for the classes, or for the steps inside if there is only one class.
    quiet = replace(engine, report=lambda done, steps: None) if len(fixed) > 1 else engine
    for part, times in engine.stepping(fixed.items()):
        for value, count in tally(quiet, part, by).items():
            total[value] += times * count
    return _divided(total, group.order)


def _fixed_by(problem: Problem, image: Permutation, action: Permutation) -> Problem:
    """The maps with xi(image[x]) = action[xi(x)]: one value decides a cycle, and must come back to itself."""
    powers = [tuple(range(problem.target + 1))]
    while (power := after(action, powers[-1])) != powers[0]:
        powers.append(power)
    tables = [(0, *(1 << value for value in power[1:])) for power in powers]
    returning = [mask_of(value for value in power[1:] if power[value] == value) for power in powers]
    domains, pairs = list(problem.domains), list(problem.pairs)
    for cycle in cycles(image):
        allowed = returning[len(cycle) % len(powers)]
        for step, point in enumerate(cycle):
            domains[point] &= allowed
            if step and allowed.bit_count() > 1:  # a single value is pinned by the domains already
                pairs.append(Pair(cycle[0], point, tables[step % len(powers)]))
    return replace(problem, domains=tuple(domains), pairs=tuple(pairs))


def _divided(total: Tally, order: int) -> Tally:
    if any(count % order for count in total.values()):
        raise Inconsistent("its counts of fixed maps add up to no multiple of the group's order")
    return {value: count // order for value, count in total.items()}
