"""Take a problem apart: narrow the domains, drop what always holds, and find the connected components."""

from collections import Counter
from collections.abc import Iterable, Iterator
from operator import and_, mul

from homcheck.model import Pair, Poset, Problem
from homcheck.model.masks import mask_of
from homcheck.solvers.split.hasse import ascending
from homcheck.solvers.split.tables import Rows, at_most, least, transposed


def simplified(problem: Problem) -> Problem:
    """The same maps, with at most one pair on any two points. A pair on a cover implies that cover."""
    domains = list(problem.domains)
    if not problem.pairs and len(set(domains)) == 1 and domains[0].bit_count() > 1:
        return problem
    pairs = []
    for pair in _merged_pairs(problem):
        first, second, rows = pair
        if domains[first].bit_count() == 1:
            domains[second] &= rows[least(domains[first])]
        elif domains[second].bit_count() == 1:
            domains[first] &= mask_of(a for a, row in enumerate(rows) if row & domains[second])
        else:
            pairs.append(pair)
    poset = problem.poset
    order = ascending(poset)
    for point in order:  # no value below the least of a lower point, or above the largest of an upper one
        for lower in poset.lower_covers[point]:
            domains[point] &= -(domains[lower] & -domains[lower])
    for point in reversed(order):
        for upper in poset.upper_covers[point]:
            domains[point] &= (1 << domains[upper].bit_length()) - 1
    # A cover always holds if no value of its lower point exceeds one of its upper.
    covers = tuple((a, b) for a, b in poset.covers if domains[a].bit_length() - 1 > least(domains[b]))
    return Problem(Poset(poset.labels, covers), problem.target, tuple(domains), tuple(pairs))


def _merged_pairs(problem: Problem) -> list[Pair]:
    """One pair for all those on the same two points. On a cover it runs upward, and includes the cover."""
    if not problem.pairs:
        return []
    # Tables are large and shared, so each operation on them is done once, and found again by identity.
    flipped: dict[int, Rows] = {}
    met: dict[tuple[int, int], Rows] = {}
    tables: dict[tuple[int, int], Rows] = {}
    covers, order = set(problem.covers), at_most(problem.target)
    for first, second, rows in problem.pairs:
        if (second, first) in covers or (second, first) in tables:
            if id(rows) not in flipped:
                flipped[id(rows)] = transposed(rows)
            first, second, rows = second, first, flipped[id(rows)]
        if known := tables.get((first, second), order if (first, second) in covers else None):
            key = id(known), id(rows)
            if key not in met:
                met[key] = tuple(map(and_, known, rows))
            rows = met[key]
        tables[first, second] = rows
    return [Pair(first, second, rows) for (first, second), rows in tables.items()]


def neighbours(problem: Problem) -> list[list[int]]:
    """For each point of a simplified problem, the points with which it shares a cover or a pair."""
    near: list[list[int]] = [[] for _ in problem.domains]
    edges = {*problem.covers, *(pair.points for pair in problem.pairs)} if problem.pairs else problem.covers
    for a, b in edges:
        near[a].append(b)
        near[b].append(a)
    return near


def spanning_trees(near: list[list[int]]) -> tuple[list[list[int]], list[int]]:
    """The components, each listed depth first, and each point's parent. A root is its own."""
    parents = [-1] * len(near)
    components = []
    for root in range(len(near)):
        if parents[root] < 0:
            parents[root] = root
            component, stack = [], [root]
            while stack:
                component.append(point := stack.pop())
                for other in near[point]:
                    if parents[other] < 0:
                        parents[other] = point
                        stack.append(other)
            components.append(component)
    return components, parents


def parts(problem: Problem, components: list[list[int]]) -> Iterator[tuple[list[int], Problem]]:
    """Some components: the points of each, and the problem on them in that order."""
    if not components:
        return
    if len(components[0]) == problem.size:
        yield list(range(problem.size)), problem
        return
    place = {point: (part, i) for part, points in enumerate(components) for i, point in enumerate(points)}
    covers: list[list[tuple[int, int]]] = [[] for _ in components]
    pairs: list[list[Pair]] = [[] for _ in components]
    for a, b in problem.covers:
        if a in place:
            covers[place[a][0]].append((place[a][1], place[b][1]))
    for a, b, rows in problem.pairs:
        if a in place:
            pairs[place[a][0]].append(Pair(place[a][1], place[b][1], rows))
    for part, points in enumerate(components):
        poset = Poset(range(len(points)), tuple(covers[part]))
        domains = tuple(problem.domains[point] for point in points)
        yield points, Problem(poset, problem.target, domains, tuple(pairs[part]))


def product(factors: Iterable[int]) -> int:
    """The product of many counts, multiplied in a balanced tree so that the work is not quadratic."""
    layer: list[int] = [factor**times for factor, times in Counter(factors).items()] or [1]
    while len(layer) > 1:
        odd_one = layer[-1:] if len(layer) % 2 else []
        layer = [*map(mul, layer[::2], layer[1::2]), *odd_one]
    return layer[0]
