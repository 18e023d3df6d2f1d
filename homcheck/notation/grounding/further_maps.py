"""The members of a range maps(P, m, …), listed by backtracking."""

from homcheck.model import Problem, bits
from homcheck.model.limits import Limit
from homcheck.model.masks import interval
from homcheck.model.terms import Term, points_of, subterms, value_of

SEARCH_STEPS = Limit(1_500_000, "steps in listing maps(…)", "Use a smaller poset or target there.")
_STEPS_PER_CHOICE = 5  # where one step is a node of a formula, or a value of a finished map


def all_maps(problem: Problem) -> list[tuple[int, ...]]:
    """In lexicographic order along a linear extension. The target is a chain."""
    poset, order = problem.poset, problem.poset.linear_extension
    if not order:
        return [()] if problem.accepts(()) else []
    place = {point: number for number, point in enumerate(order)}
    domains = list(problem.domains)
    for point in reversed(order):  # a value that exceeds all those of a point above is a dead end
        for upper in poset.upper_covers[point]:
            domains[point] &= interval(0, domains[upper].bit_length() - 1)
    # Each constraint is tried as soon as its last point has a value.
    pairs = [[pair for pair in problem.pairs if max(pair.points, key=place.__getitem__) == x] for x in order]
    formulas: list[list[tuple[Term, int]]] = [[] for _ in order]
    for formula in problem.formulas:
        formulas[max(place[x] for x in points_of(formula))].append((formula, len([*subterms(formula)])))
    found, values, steps = [], [0] * problem.size, 0
    waiting = [(-1, 0)]  # a place in the order with a value to try there; the first entry chooses nothing
    while waiting:
        depth, value = waiting.pop()
        SEARCH_STEPS.check(steps := steps + _STEPS_PER_CHOICE)
        if depth >= 0:
            values[order[depth]] = value
            if not all(rows[values[x]] >> values[y] & 1 for x, y, rows in pairs[depth]):
                continue
            steps += sum(size for _, size in formulas[depth])
            if not all(value_of(formula, values) for formula, _ in formulas[depth]):
                continue
        if depth + 1 < problem.size:
            least = max((values[lower] for lower in poset.lower_covers[order[depth + 1]]), default=0)
            waiting += [(depth + 1, value) for value in bits(domains[order[depth + 1]] >> least << least)]
        elif not problem.surjective or len({*values}) == problem.target:
            found.append(tuple(values))
            steps += problem.size
    return found[::-1]
