"""What is known about the points before a model is built: which are equal, and which values they can take."""

from collections import deque
from functools import cache
from graphlib import TopologicalSorter

from homcheck.model import Poset, Problem, bits
from homcheck.model.masks import interval, mask_of


class Classes:
    """Numbers that have been declared equal. The least of a class stands for it."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def __getitem__(self, member: int) -> int:
        root = member
        while root in self._parents:
            root = self._parents[root]
        while member != root:
            self._parents[member], member = root, self._parents[member]
        return root

    def join(self, first: int, second: int) -> None:
        if (first := self[first]) != (second := self[second]):
            self._parents[max(first, second)] = min(first, second)


def rising(poset: Poset) -> list[int]:
    """The points, level by level from the bottom."""
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(poset.size), ()))
    for lower, upper in poset.covers:
        sorter.add(upper, lower)
    return list(sorter.static_order())


def order_rows(order: Poset) -> tuple[int, ...]:
    """The target's order as the table of a pair."""
    place = {point: place for place, point in enumerate(rising(order))}
    rows = [0, *(2 << point for point in range(order.size))]
    for lower, upper in sorted(order.covers, key=lambda cover: -place[cover[0]]):
        rows[lower + 1] |= rows[upper + 1]
    return tuple(rows)


def narrowed(problem: Problem, order: tuple[int, ...] | None) -> tuple[Classes, list[int]]:
    """The classes of equal points, and at each one's first point its domain, consistent with the covers."""
    classes, domains = Classes(), list(problem.domains)
    tables = {id(rows): rows for _, _, rows in problem.pairs}
    equal = {key for key, rows in tables.items() if all(row in (0, 1 << a) for a, row in enumerate(rows))}
    for first, second, rows in problem.pairs:
        if id(rows) in equal:
            classes.join(first, second)
    for point, domain in enumerate(problem.domains):
        domains[classes[point]] &= domain

    @cache
    def above(domain: int) -> int:
        """The values that are at least some value of a domain."""
        if order is None:
            return -(domain & -domain)
        mask = 0
        for value in bits(domain):
            mask |= order[value]
        return mask

    @cache
    def below(domain: int) -> int:
        """The values that are at most some value of a domain."""
        if order is None:
            return interval(1, domain.bit_length() - 1)
        return mask_of(value for value, row in enumerate(order) if row & domain)

    near: list[list[tuple[int, bool]]] = [[] for _ in domains]
    for lower, upper in problem.covers:
        near[classes[lower]].append((classes[upper], True))
        near[classes[upper]].append((classes[lower], False))
    waiting, queued = deque(range(problem.size)), [True] * problem.size
    while waiting:
        queued[point := waiting.popleft()] = False
        for other, is_above in near[point]:
            allowed = above(domains[point]) if is_above else below(domains[point])
            if domains[other] & ~allowed:
                domains[other] &= allowed
                if not queued[other]:
                    queued[other] = True
                    waiting.append(other)
    return classes, domains
