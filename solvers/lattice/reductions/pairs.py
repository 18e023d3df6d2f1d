"""Constraints on two points that the order itself can express."""

from dataclasses import replace
from operator import add

from homcheck.model import Pair, Poset
from homcheck.model.masks import interval
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import from_arcs, heights, reached


def among_bijections(problem: Instance) -> Instance:
    """No two points share a value, so the diagonal of a pair's table can be chosen to suit."""
    everything = interval(1, problem.target)
    tables = {
        rows: (0, *(row | 1 << a for a, row in enumerate(rows) if a))
        for rows in {pair.rows for pair in problem.pairs}
    }
    needed = {rows for rows, closed in tables.items() if set(closed[1:]) != {everything}}
    return replace(
        problem, pairs=tuple(Pair(x, y, tables[rows]) for x, y, rows in problem.pairs if rows in needed)
    )


def absorb_pairs(problem: Instance) -> Instance:
    """Make the pairs =, <= and >= part of the order, and take `strict` off a graded poset."""
    equal = (0, *(1 << a for a in range(1, problem.target + 1)))
    at_most, at_least = problem.upward, problem.downward
    relations, others = list(problem.poset.covers), []
    for pair in problem.pairs:
        if pair.rows in (equal, at_most):
            relations.append((pair.first, pair.second))
        if pair.rows in (equal, at_least):
            relations.append((pair.second, pair.first))
        if pair.rows not in (equal, at_most, at_least):
            others.append(pair)
    problem = replace(problem, pairs=tuple(others))
    if len(relations) == len(problem.poset.covers):
        return _weakened(problem)
    return _generated(problem, relations)


def _generated(problem: Instance, relations: list[tuple[int, int]]) -> Instance:
    """The problem on the order that the relations generate. The points on a cycle become one."""
    image = _strong_components(problem.size, relations)
    domains = [-1] * (max(image) + 1)
    for x, domain in enumerate(problem.domains):
        domains[image[x]] &= domain
    pairs = set()
    for first, second, rows in problem.pairs:
        if image[first] == image[second]:
            # Only the diagonal of the table is left.
            domains[image[first]] &= sum(row & 1 << a for a, row in enumerate(rows))
        else:
            pairs.add(Pair(image[first], image[second], rows))
    weights = [(0,) * (problem.target + 1)] * len(domains) if problem.weights else []
    for x, row in enumerate(problem.weights):
        weights[image[x]] = tuple(map(add, weights[image[x]], row))
    poset = from_arcs(len(domains), [(image[x], image[y]) for x, y in relations])
    return replace(
        problem, poset=poset, domains=tuple(domains), pairs=tuple(sorted(pairs)), weights=tuple(weights)
    )


def _weakened(problem: Instance) -> Instance:
    """If each cover rises by one level, xi is strict exactly when xi - level is order-preserving."""
    less = (0, *(interval(a + 1, problem.target) for a in range(1, problem.target + 1)))
    levels = heights(problem.poset)
    if (
        problem.surjective
        or problem.weights
        or problem.order is not None
        or any(pair.rows != less for pair in problem.pairs)
        or {pair.points for pair in problem.pairs} != set(problem.poset.covers)
        or any(levels[y] != levels[x] + 1 for x, y in problem.poset.covers)
        or not problem.pairs
    ):
        return problem
    domains = [domain >> level & ~1 for domain, level in zip(problem.domains, levels, strict=True)]
    # No value is higher than those of the maximal points.
    highest = max(domains[x] for x, upper in enumerate(problem.poset.upper_covers) if not upper)
    target = max(1, highest.bit_length() - 1)
    return Instance(problem.poset, target, tuple(domain & interval(1, target) for domain in domains))


def _strong_components(size: int, arcs: list[tuple[int, int]]) -> list[int]:
    """The number of each point's component, by Kosaraju's two searches."""
    graph = Poset(range(size), tuple(arcs))
    finished, seen = [], [False] * size
    stack = [(x, False) for x in range(size)]
    while stack:
        x, leaving = stack.pop()
        if leaving:
            finished.append(x)
        elif not seen[x]:
            seen[x] = True
            stack += [(x, True), *((y, False) for y in graph.upper_covers[x])]
    image = [0] * size
    for number, members in enumerate(reached(finished[::-1], graph.lower_covers)):
        for x in members:
            image[x] = number
    return image
