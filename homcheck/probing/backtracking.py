"""All maps of a small problem, by backtracking."""

from collections.abc import Iterator

from homcheck.model import Pair, Problem, bits
from homcheck.model.limits import Limit
from homcheck.model.masks import interval, mask_of
from homcheck.model.terms import Term, points_of, subterms, value_of

_STEPS_PER_CHOICE = 5  # where one step is a node of a formula, or a value of a finished map


def all_maps(problem: Problem, limit: Limit) -> Iterator[tuple[int, ...]]:
    """In lexicographic order along a linear extension. Past the limit on steps, it raises its error."""
    poset, order, target = problem.poset, problem.poset.linear_extension, problem.order
    if not order:
        yield from [()] if problem.accepts(()) else []
        return
    place = {point: number for number, point in enumerate(order)}
    is_bijective = problem.surjective and problem.size == problem.target
    domains = list(problem.domains)
    # In a chain, a value above those of a higher point is a dead end.
    for point in reversed(order) if target is None else ():
        for upper in poset.upper_covers[point]:
            domains[point] &= interval(0, domains[upper].bit_length() - 1 - is_bijective)
    # Each constraint is tried as soon as its last point has a value.
    pairs: list[list[Pair]] = [[] for _ in order]
    for pair in problem.pairs:
        pairs[max(place[x] for x in pair.points)].append(pair)
    formulas: list[list[tuple[Term, int]]] = [[] for _ in order]
    for formula in problem.formulas:
        formulas[max(place[x] for x in points_of(formula))].append((formula, len([*subterms(formula)])))
    values, steps = [0] * problem.size, 0
    waiting = [(-1, 0)]  # a place in the order with a value to try there; the first entry chooses nothing
    while waiting:
        depth, value = waiting.pop()
        limit.check(steps := steps + _STEPS_PER_CHOICE)
        if depth >= 0:
            values[order[depth]] = value
            if not all(rows[values[x]] >> values[y] & 1 for x, y, rows in pairs[depth]):
                continue
            steps += sum(size for _, size in formulas[depth])
            if not all(value_of(formula, values) for formula, _ in formulas[depth]):
                continue
        if depth + 1 < problem.size:
            free = domains[order[depth + 1]] & ~mask_of(
                values[x] for x in order[: (depth + 1) * is_bijective]
            )
            for lower in poset.lower_covers[order[depth + 1]]:
                free &= target.above[values[lower] - 1] << 1 if target else -1 << values[lower]
            waiting += [(depth + 1, value) for value in bits(free)][::-1]
        elif not problem.surjective or len({*values}) == problem.target:
            limit.check(steps := steps + problem.size)
            yield tuple(values)
