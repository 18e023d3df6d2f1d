"""The number of maps up to symmetry, from plain counts."""

import math
from collections import Counter
from dataclasses import replace

from homcheck.model import Pair, Problem, Unsupported
from homcheck.model.masks import interval
from homcheck.model.question import Count, Symmetry
from homcheck.model.terms import Sum, Term
from homcheck.questions.methods import Inconsistent, Methods, Tally
from homcheck.questions.statistics import tally, weights_of
from homcheck.questions.symmetry.automorphisms import Classes, Graph, automorphisms, twins, twins_apart
from homcheck.questions.symmetry.conjugacy import Group
from homcheck.questions.symmetry.pieces import Pieces, is_plainly_invariant

_SMALL_GROUP = 200
_MOST_STABILISED = 10**60  # the order up to which a chain of stabilisers is built within seconds


def orbits(engine: Methods, problem: Problem, question: Count) -> Tally:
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

    def burnside(part: Problem, group: list[tuple[int, ...]], order: int, statistic: Term | None) -> Tally:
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
    engine: Methods, problem: Problem, up_to: tuple[Symmetry, ...], by: Term | None, order: int | None = None
) -> Tally:
    """The orbits are the average number of maps that a member fixes. `order` is checked if it is given."""
    size = problem.size
    # Two further points, which a member swaps if it mirrors the values.
    group = Group(size + 2, [(*image, size + mirrors, size + 1 - mirrors) for image, mirrors in up_to])
    if order not in (None, group.order):
        raise RuntimeError("the search for automorphisms and the chain of stabilisers give two orders")
    fixed: Counter[Problem] = Counter()
    for number, (member, conjugates) in enumerate(group.classes()):
        mirrors = member[size] != size
        if mirrors or not number or not _all_values_differ(problem):
            fixed[_fixed_by(problem, Symmetry(member[:size], mirrors))] += conjugates
    total: Counter[int] = Counter()
    quiet = replace(engine, report=lambda done, steps: None) if len(fixed) > 1 else engine
    for part, times in engine.stepping(fixed.items()):
        for value, count in tally(quiet, part, by).items():
            total[value] += times * count
    return _divided(total, group.order)


def _fixed_by(problem: Problem, symmetry: Symmetry) -> Problem:
    """Along a cycle the values are equal, or alternate with their mirror images."""
    target, values = problem.target, range(1, problem.target + 1)
    equal, mirrored = (0, *(1 << a for a in values)), (0, *(1 << target + 1 - a for a in values))
    middle = 1 << (target + 1) // 2 if target % 2 else 0
    domains, pairs = list(problem.domains), list(problem.pairs)
    for cycle in Classes(problem.size, enumerate(symmetry.image)).members():
        if not symmetry.mirrors:
            pairs += [Pair(cycle[0], point, equal) for point in cycle[1:]]
        elif len(cycle) % 2:
            for point in cycle:
                domains[point] &= middle
        else:
            point = cycle[0]
            for step in range(1, len(cycle)):
                pairs.append(Pair(cycle[0], point := symmetry.image[point], mirrored if step % 2 else equal))
    return replace(problem, domains=tuple(domains), pairs=tuple(pairs))


def _divided(total: Tally, order: int) -> Tally:
    if any(count % order for count in total.values()):
        raise Inconsistent("its counts of fixed maps add up to no multiple of the group's order")
    return {value: count // order for value, count in total.items()}
