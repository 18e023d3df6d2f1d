"""From a constrained problem to connected posets whose points each have a set of values within a chain."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, reduce
from itertools import product
from operator import or_
from typing import NamedTuple, TypeAlias

from homcheck.model import Problem, bits
from homcheck.model.masks import mask_of
from homcheck.recursion.diagrams import Diagram, Edges

Domains: TypeAlias = tuple[int, ...]


class Part(NamedTuple):
    """The maps with xi(lower) <= xi(upper) on each edge, and with xi(x) in the mask `domains[x]`."""

    edges: Edges
    domains: Domains


NO_MAPS = Part((), (0,))


def without_pairs(problem: Problem) -> Part | None:
    """The same maps on another poset, if each pair only says xi(a) <= xi(b), xi(a) >= xi(b) or both."""
    if not problem.pairs:
        return Part(problem.covers, problem.domains)
    domains, edges = list(problem.domains), list(problem.covers)
    as_order = cache(_as_order)
    for a, b, rows in problem.pairs:
        if not (order := as_order(rows, domains[a], domains[b])):
            return None
        domains[a], domains[b], rising, falling = order
        edges += [(a, b)] * rising + [(b, a)] * falling
    return merged(edges, domains)


def _as_order(rows: tuple[int, ...], first: int, second: int) -> tuple[int, int, bool, bool] | None:
    """A table on two domains as: narrower domains, whether it demands a <= b, and whether a >= b."""
    allowed = {(a, b) for a in bits(first) for b in bits(rows[a] & second)}
    first, second = mask_of(a for a, _ in allowed), mask_of(b for _, b in allowed)
    for rising, falling in product((False, True), repeat=2):
        pairs = product(bits(first), bits(second))
        if allowed == {(a, b) for a, b in pairs if not ((rising and a > b) or (falling and a < b))}:
            return first, second, rising, falling
    return None


def merged(edges: Sequence[tuple[int, int]], domains: Sequence[int]) -> Part:
    """The points on a cycle have one value, and become one point."""
    number = Diagram(len(domains), edges).strong_components()
    common = dict.fromkeys(sorted(set(number)), -1)
    for point, domain in zip(number, domains, strict=True):
        common[point] &= domain
    between = {(number[a], number[b]) for a, b in edges if number[a] != number[b]}
    return Part(tuple(sorted(between)), tuple(common.values()))


def components(edges: Edges, domains: Iterable[int]) -> Counter[Part]:
    """Connected posets whose counts multiply to that of the whole, with how often each occurs.

    Bounds spread along the order first, and an edge that they make true is dropped. So xi(x) = 1 takes ↓x
    out of the poset and xi(x) = 3 takes out ↑x, as in the paper's section 4.1.3.
    """
    values = list(domains)
    diagram = Diagram(len(values), edges)
    if len(set(values)) > 1:
        for x in diagram.finishing_order:
            for lower in diagram.under[x]:
                values[x] &= -_lowest(values[lower])  # all bits from that one up
        for x in reversed(diagram.finishing_order):
            for upper in diagram.over[x]:
                values[x] &= (1 << values[upper].bit_length()) - 1
    if not all(values):
        return Counter([NO_MAPS])
    if len(set(values)) > 1 or (values and values[0].bit_count() == 1):
        # An edge matters only if some value of a is above the lowest of b.
        edges = tuple((a, b) for a, b in edges if values[a] >= 2 * _lowest(values[b]))
        diagram = Diagram(len(values), edges)
    region = diagram.components()
    if set(region) == {0}:
        return Counter({Part(edges, raised(values)): 1})
    parts: list[tuple[list[tuple[int, int]], list[int]]] = [([], []) for _ in set(region)]
    place = []
    for x, domain in enumerate(values):
        members = parts[region[x]][1]
        place.append(len(members))
        members.append(domain)
    for a, b in edges:
        parts[region[a]][0].append((place[a], place[b]))
    return Counter(Part(tuple(inner), raised(members)) for inner, members in parts)


def _lowest(domain: int) -> int:
    """The mask of its lowest value."""
    return domain & -domain


def raised(domains: Sequence[int]) -> Domains:
    """The values in use, renamed to leave no gap. Up to three become the highest of C3, and more begin at 1.

    With no value 1 the second sum of Theorem 2 is empty, and what remains counts down-sets as in Theorem 1.
    """
    used = list(bits(reduce(or_, domains)))
    return _renamed(domains, {value: name for name, value in enumerate(used, max(1, 4 - len(used)))})


def may_be_1(domains: Iterable[int]) -> bool:
    """Whether any point may. After `raised`, that is so unless there are only two values."""
    return any(domain & 1 << 1 for domain in domains)


def mirrored(domains: Sequence[int]) -> Domains:
    """The domains for the dual poset."""
    end = max(domains).bit_length()
    return raised(_renamed(domains, {value: end - value for value in range(1, end)}))


def _renamed(domains: Sequence[int], name: dict[int, int]) -> Domains:
    image = {domain: mask_of(name[value] for value in bits(domain)) for domain in set(domains)}
    return tuple(map(image.__getitem__, domains))
