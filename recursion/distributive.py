"""Targets that are distributive lattices, by the paper's H(R, D(Q)) ≃ H(R x dual(Q), C2).

A value is a down-set of Q. A map xi is then told by the pairs (x, q) with q in xi(x), and those form an
up-set of R x dual(Q). A constraint survives this if what it allows is closed under joins and meets: by
Birkhoff's theorem it then only says that some pairs are in, some are out, and some imply others.
"""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from operator import and_, or_
from typing import NamedTuple

from homcheck.model import Problem, Unsupported, bits
from homcheck.model.masks import interval
from homcheck.recursion import tuning
from homcheck.recursion.constraints import NO_MAPS, Part, merged
from homcheck.recursion.diagrams import Diagram

OUT, IN = 1 << 2, 1 << 3
"""The domains of a pair (x, q) that is known to be out, or in."""


class _Rule(NamedTuple):
    """A constraint on one or two points. The pairs (x, q) of the second point follow those of the first."""

    domains: list[int]
    implications: list[tuple[int, int]]


def two_valued(problem: Problem) -> Part:
    """The same maps, as maps from R x dual(Q) to the values 2 and 3."""
    cones, down_set = _as_down_sets(problem)
    k = len(cones)  # the pair (x, q) gets the number x * k + q
    inner = [(q, lower) for q, cone in enumerate(cones) for lower in _maximal(cone ^ 1 << q, cones)]
    if (
        k * (len(problem.covers) + len(problem.pairs) + problem.size) + len(inner) * problem.size
        > tuning.MOST_PRODUCT_EDGES
    ):
        raise Unsupported("the product of the poset with the target's irreducible points is too large")
    edges = [(a * k + q, b * k + q) for a, b in problem.covers for q in range(k)]
    edges += [(x * k + q, x * k + lower) for x in range(problem.size) for q, lower in inner]
    domains = [OUT | IN] * (problem.size * k)

    @cache
    def on_one(domain: int) -> _Rule | None:
        return _rule([down_set[v] for v in bits(domain)], cones)

    @cache
    def on_two(rows: tuple[int, ...], first: int, second: int) -> _Rule | None:
        _check_steps(k * first.bit_count() * second.bit_count())
        allowed = [down_set[a] | down_set[b] << k for a in bits(first) for b in bits(rows[a] & second)]
        return _rule(allowed, [*cones, *(cone << k for cone in cones)])

    given = problem.domains
    rules: list[tuple[tuple[int, ...], _Rule | None]] = [((x,), on_one(d)) for x, d in enumerate(given)]
    rules += [((a, b), on_two(rows, given[a], given[b])) for a, b, rows in problem.pairs]
    for points, rule in rules:
        if rule is None:
            return NO_MAPS
        pairs = [x * k + q for x in points for q in range(k)]
        for pair, domain in zip(pairs, rule.domains, strict=True):
            domains[pair] &= domain
        edges += [(pairs[a], pairs[b]) for a, b in rule.implications]
    return merged(edges, domains)


def _check_steps(steps: int) -> None:
    if steps > tuning.MOST_TARGET_STEPS:
        raise Unsupported("the target is too large to be taken apart")


def _as_down_sets(problem: Problem) -> tuple[list[int], dict[int, int]]:
    """Q, the join-irreducible values, as the masks of their cones; and each value as a down-set of Q."""
    m = problem.target
    target = Diagram(m, problem.order.covers if problem.order else ((v, v + 1) for v in range(m - 1)))
    _check_steps(m * sum(len(under) == 1 for under in target.under))
    cones: list[int] = []
    down_set = [0] * m
    for v in target.rising:
        down_set[v] = reduce(or_, (down_set[lower] for lower in target.under[v]), 0)
        if len(target.under[v]) == 1:
            down_set[v] |= 1 << len(cones)
            cones.append(down_set[v])
    # The least value is the empty set. So this is all of D(Q) if each value has the upper covers of its set.
    if len(set(down_set)) < m or any(
        {down_set[upper] for upper in target.over[v]}
        != {known | 1 << q for q, cone in enumerate(cones) if cone & ~known == 1 << q}
        for v, known in enumerate(down_set)
    ):
        raise Unsupported("the target is not a distributive lattice")
    return cones, dict(enumerate(down_set, 1))


def _rule(allowed: list[int], cones: Sequence[int]) -> _Rule | None:
    """What singles out these down-sets from all others. None if nothing is allowed."""
    if not allowed:
        return None
    always, ever = reduce(and_, allowed), reduce(or_, allowed)
    least = {q: reduce(and_, (one for one in allowed if one >> q & 1)) for q in bits(ever & ~always)}
    # The sets that obey the rule are the unions of `always` with some of `least`, and must all be allowed.
    known = set(allowed)
    if always not in known or any(one | more not in known for more in least.values() for one in allowed):
        raise Unsupported("a constraint is not closed under the joins and meets of the target")
    domains = [IN if always >> q & 1 else OUT | IN if q in least else OUT for q in range(len(cones))]
    beyond = {q: implied & ~always & ~cones[q] for q, implied in least.items()}
    return _Rule(domains, [(q, other) for q in least for other in _maximal(beyond[q], cones)])


def _maximal(points: int, cones: Sequence[int]) -> Iterator[int]:
    """The maximal points of a mask. Q is numbered from the bottom up, so the last point is always one."""
    while points:
        yield (last := points.bit_length() - 1)
        points &= ~cones[last]


def has_three_values(diagram: Diagram, domains: Sequence[int]) -> bool:
    """Whether the problem has at most three values, or gets two from `times_chain`."""
    k = max(domains).bit_length() - 2
    # Adding its lowest bit to a domain clears its lowest run of values, and so all of it if it has no gap.
    gaps = any(domain & domain + (domain & -domain) for domain in set(domains))
    return k < 3 or (not gaps and k * (diagram.size + diagram.edge_count) <= tuning.MOST_PRODUCT_EDGES)


def times_chain(diagram: Diagram, domains: Sequence[int]) -> tuple[Diagram, list[int]]:
    """The case of a chain, for domains without gaps: the pair (x, q) is in if xi(x) > q + 1."""
    k, size = max(domains).bit_length() - 2, diagram.size
    edges = [(a * k + q, b * k + q) for b in range(size) for a in diagram.under[b] for q in range(k)]
    edges += [(x * k + q, x * k + q - 1) for x in range(size) for q in range(1, k)]
    sides = [
        (OUT if domain & interval(1, q + 1) else 0) | (IN if domain >> q + 2 else 0)
        for domain in domains
        for q in range(k)
    ]
    return Diagram(size * k, edges), sides
