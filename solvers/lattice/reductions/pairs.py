"""Rewritings of a problem that keep its count, or express it by those of simpler problems."""

from collections import Counter, defaultdict
from dataclasses import replace
from functools import reduce
from operator import add, or_

from homcheck.model import Pair, Poset, bits
from homcheck.model.masks import interval
from homcheck.solvers.lattice.instance import Instance, Table
from homcheck.solvers.lattice.posets.diagram import from_arcs, heights, reached, restriction, rising


def converse(rows: Table) -> Table:
    """The table of a pair whose points change places."""
    # A column differs from the one before only in the rows where a run of allowed values begins or ends.
    columns = [0] * (len(rows) + 1)
    for a, row in enumerate(rows):
        for b in bits(row ^ row << 1):
            columns[b] ^= 1 << a
    for b in range(1, len(rows)):
        columns[b] ^= columns[b - 1]
    return tuple(columns[:-1])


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
    image = _strong_components(problem.size, relations)
    domains = [-1] * (max(image) + 1)
    for x, domain in enumerate(problem.domains):
        domains[image[x]] &= domain
    pairs = set()
    for first, second, rows in problem.pairs:
        if image[first] == image[second]:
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


def summands(problem: Instance) -> Counter[Instance]:
    """The connected parts, each with how often it occurs. The maps of a direct sum are free tuples."""
    poset = problem.poset
    linked = Poset(range(poset.size), tuple(pair.points for pair in problem.pairs))
    graphs = (poset, linked) if problem.pairs else (poset,)
    arcs = [neighbours for graph in graphs for neighbours in (graph.upper_covers, graph.lower_covers)]
    pairs_at = defaultdict(list)
    for pair in problem.pairs:
        pairs_at[pair.first].append(pair)
    parts: Counter[Instance] = Counter()
    for members in reached(range(poset.size), *arcs):
        if len(members) == poset.size:
            return Counter([problem])
        number = {x: place for place, x in enumerate(members)}
        domains = tuple(problem.domains[x] for x in members)
        pairs = tuple(Pair(number[x], number[y], rows) for x in members for _, y, rows in pairs_at[x])
        weights = tuple(problem.weights[x] for x in members if problem.weights)
        part = restriction(poset, members)
        parts[replace(problem, poset=part, domains=domains, pairs=pairs, weights=weights)] += 1
    return parts


def narrowed(problem: Instance) -> list[int]:
    """The domains without values that the order, or a pair with a pinned point, rules out.

    Unless a domain is empty, whatever involves a pinned point then holds for all the values that are left.
    """
    poset, domains = problem.poset, list(problem.domains)
    if problem.unrestricted:
        return domains
    converses = {rows: converse(rows) for rows in {pair.rows for pair in problem.pairs}}
    tables = defaultdict(list)
    for first, second, rows in problem.pairs:
        tables[first].append((second, rows))
        tables[second].append((first, converses[rows]))
    queue = rising(poset)
    queued = set(queue)
    for x in queue:
        queued.remove(x)
        if not (domain := domains[x]):
            break
        if problem.order is None:
            higher, lower = -(domain & -domain), (1 << domain.bit_length()) - 1
        else:
            higher = reduce(or_, [problem.upward[a] for a in bits(domain)])
            lower = reduce(or_, [problem.downward[a] for a in bits(domain)])
        supports = [(y, higher) for y in poset.upper_covers[x]] + [(y, lower) for y in poset.lower_covers[x]]
        supports += [(y, reduce(or_, [rows[a] for a in bits(domain)])) for y, rows in tables[x]]
        for y, support in supports:
            if domains[y] & ~support:
                domains[y] &= support
                if y not in queued:
                    queued.add(y)
                    queue.append(y)
    return domains


def omissions(problem: Instance, most: int) -> dict[Instance, int] | None:
    """Problems with factors whose counts add up to the surjections, or None if there are over `most`.

    This is inclusion and exclusion over the sets of values that a map omits. Equal terms are merged.
    The target is a chain, and there are no weights.
    """
    terms = {replace(problem, surjective=False): 1}
    for value in range(problem.target, 0, -1):
        for term, weight in list(terms.items()):
            smaller = _without_value(term, value)
            if all(smaller.domains):
                terms[smaller] = terms.get(smaller, 0) - weight
        if len(terms) > most:
            return None
    return {term: weight for term, weight in terms.items() if weight}


def _without_value(problem: Instance, value: int) -> Instance:
    def closed_up(mask: int) -> int:
        return mask & (1 << value) - 1 | mask >> value + 1 << value

    tables = {pair.rows for pair in problem.pairs}
    smaller = {rows: tuple(map(closed_up, rows[:value] + rows[value + 1 :])) for rows in tables}
    pairs = tuple(Pair(first, second, smaller[rows]) for first, second, rows in problem.pairs)
    return Instance(problem.poset, problem.target - 1, tuple(map(closed_up, problem.domains)), pairs)
