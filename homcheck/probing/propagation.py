"""Removing values that no map takes. This steers sampling and cutting; no engine uses it."""

from collections import deque
from collections.abc import Iterable, Sequence
from functools import lru_cache

from homcheck.model import Problem, bits
from homcheck.model.masks import mask_of
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Term, Value, ValueAt, points_of

_Bounds = tuple[int, int]
Trail = list[tuple[int, int]]
"""Each point that was narrowed, with the domain that it had before, so that a search can go back."""


class Propagator:
    """Removes values that covers, pairs and formulas rule out. It never removes one that a map takes."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.work = 0
        """How many constraints it has looked at, so that a search can end without a clock."""
        self._pairs: dict[int, list[int]] = {}
        for index, pair in enumerate(problem.pairs):
            for point in pair.points:
                self._pairs.setdefault(point, []).append(index)
        self._formulas: dict[int, list[int]] = {}
        for index, formula in enumerate(problem.formulas):
            for point in points_of(formula):
                self._formulas.setdefault(point, []).append(index)
        self._closures: dict[int, tuple[int, int]] = {}

    def start(self) -> list[int] | None:
        """The narrowed domains, or None if they leave no map."""
        domains, order = list(self.problem.domains), self.problem.poset.linear_extension
        formulas = set(range(len(self.problem.formulas)))
        return domains if all(domains) and self._settle(domains, deque(order), formulas, None) else None

    def narrow(self, domains: list[int], changed: Iterable[int], trail: Trail | None = None) -> bool:
        """Follow up a change of these points' domains, in place. False means that no map is left."""
        return self._settle(domains, deque(changed), set(), trail)

    def _settle(self, domains: list[int], queue: deque[int], woken: set[int], trail: Trail | None) -> bool:
        while queue or woken:
            if queue:
                point = queue.popleft()
                limits = self._from_point(point, domains)
                if domains[point].bit_count() == 1:
                    woken.update(self._formulas.get(point, ()))
            elif (found := self._from_formula(self.problem.formulas[woken.pop()], domains)) is None:
                return False
            else:
                limits = found
            self.work += 1 + len(limits)
            for other, limit in limits:
                if domains[other] & ~limit:
                    if trail is not None:
                        trail.append((other, domains[other]))
                    domains[other] &= limit
                    if not domains[other]:
                        return False
                    queue.append(other)
        return True

    def _from_point(self, point: int, domains: list[int]) -> list[tuple[int, int]]:
        """Other points, each with the values that this point's domain leaves it."""
        poset, domain = self.problem.poset, domains[point]
        upward, downward = self._closure(domain)
        limits = [(upper, upward) for upper in poset.upper_covers[point]]
        limits += [(lower, downward) for lower in poset.lower_covers[point]]
        for index in self._pairs.get(point, ()):
            first, second, rows = self.problem.pairs[index]
            support = 0
            if point == first:
                for value in bits(domain):
                    support |= rows[value]
            else:
                support = mask_of(value for value in bits(domains[first]) if rows[value] & domain)
            limits.append((first + second - point, support))
        return limits

    def _closure(self, domain: int) -> tuple[int, int]:
        """The values above one of these, and the values below one."""
        if (order := self.problem.order) is None:
            return -(domain & -domain), (1 << domain.bit_length()) - 1
        if domain not in self._closures:
            upward = downward = 0
            for point in bits(domain >> 1):
                upward |= order.above[point]
                downward |= order.below[point]
            self._closures[domain] = upward << 1, downward << 1
        return self._closures[domain]

    def _from_formula(self, formula: Term, domains: list[int]) -> list[tuple[int, int]] | None:
        """None if the formula fails; if it waits for one point only, the values that this may take."""
        reading = _Reading(domains)
        low, high = reading.bounds(formula)
        limits = []
        if low < high and len(reading.open) == 1:
            (point,) = reading.open
            domain, kept = domains[point], 0
            for value in bits(domain):
                domains[point] = 1 << value
                kept |= reading.bounds(formula)[1] << value
            domains[point] = domain
            limits.append((point, kept))
        self.work += reading.steps
        return limits if high else None


@lru_cache(maxsize=256)
def _extremes(function: Function) -> _Bounds:
    return min(function.entries), max(function.entries)


class _Reading:
    """Bounds on terms under all assignments within the domains, none of which is empty."""

    def __init__(self, domains: Sequence[int]) -> None:
        self._domains = domains
        self.open: set[int] = set()
        """The points with several values that were read."""
        self.steps = 0

    def bounds(self, term: Term) -> _Bounds:
        self.steps += 1
        if isinstance(term, int):
            return term, term
        if isinstance(term, Value):
            return self._at(term.point)
        parts = [self.bounds(argument) for argument in term.arguments]
        fixed = [low for low, high in parts if low == high]
        match term:
            case Lookup() if len(fixed) == len(parts):
                return (value := term.function(*fixed)), value
            case Lookup():
                return _extremes(term.function)
            case ValueAt() if len(fixed) == len(parts):
                return self._at(term.points(*fixed))
            case ValueAt():
                return 1, max(self._domains).bit_length() - 1
            case Sum():
                ends = [
                    sorted((f * low, f * high)) for f, (low, high) in zip(term.factors, parts, strict=True)
                ]
                return term.constant + sum(e[0] for e in ends), term.constant + sum(e[1] for e in ends)
            case Compare():
                return _compared(term.symbol, *parts)
            case Logic(symbol="not"):
                return 1 - parts[0][1], 1 - parts[0][0]
            case Logic():
                combine = all if term.symbol == "and" else any
                return int(combine(low for low, _ in parts)), int(combine(high for _, high in parts))

    def _at(self, point: int) -> _Bounds:
        domain = self._domains[point]
        if domain & domain - 1:
            self.open.add(point)
        return (domain & -domain).bit_length() - 1, domain.bit_length() - 1


def _compared(symbol: str, left: _Bounds, right: _Bounds) -> _Bounds:
    """Whether the comparison must hold, and whether it can."""
    least, most = left[0] - right[1], left[1] - right[0]
    if symbol in ("=", "!="):
        must, can = int(least == most == 0), int(least <= 0 <= most)
        return (must, can) if symbol == "=" else (1 - can, 1 - must)
    limit = 0 if symbol == "<=" else -1
    return int(most <= limit), int(least <= limit)
