"""Variable elimination: sum out one point at a time from dense tables. Any pair constraint will do."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from operator import mul
from typing import TypeVar

from homcheck.model import Budget, Problem
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.solvers.split.elimination.orders import least_degree
from homcheck.solvers.split.memory import Memory
from homcheck.solvers.split.race import Method
from homcheck.solvers.split.weights import Shifts

_Table = TypeVar("_Table")
Axis = tuple[int, int, int]
"""The number of values of a point, and its stride in each of two tables (0 in one that lacks it)."""

_SECONDS_PER_ENTRY = 2e-9
_SECONDS_PER_POINT = 4e-5
_LARGEST_CORE = 1024  # points among which a better order is sought
_HOPELESS = 1e16  # entries


def eliminate(
    problem: Problem,
    order: list[int],
    table: Callable[[list[int]], _Table],
    contract: Callable[[_Table, _Table, list[Axis], int], _Table],
    shifts: Shifts | None = None,
) -> _Table:
    """The table, with one entry, of the count of a connected and simplified problem.

    `contract(a, b, axes, summed)` multiplies two tables and sums over the first `summed` axes. The axes
    of every table follow the order of elimination, and the first varies fastest.
    """
    turn = {point: place for place, point in enumerate(order)}
    values = [problem.allowed[point] for point in order]
    buckets: list[list[tuple[Sequence[int], _Table]]] = [[] for _ in order]
    known: dict[tuple[int, int, int, bool], _Table] = {}
    edges: dict[tuple[int, int], tuple[int, ...] | None] = dict.fromkeys(problem.covers)
    edges.update((pair.points, pair.rows) for pair in problem.pairs)
    for (first, second), rows in edges.items():
        i, j = turn[first], turn[second]
        key = id(rows), problem.domains[first], problem.domains[second], i < j
        if key not in known:
            xs, ys = values[i], values[j]
            cells = ((a, b) for b in ys for a in xs) if i < j else ((a, b) for a in xs for b in ys)
            known[key] = table([rows[a] >> b & 1 if rows else int(a <= b) for a, b in cells])
        buckets[min(i, j)].append((sorted((i, j)), known[key]))

    if shifts:
        for i, point in enumerate(order):
            buckets[i].append(([i], table([1 << shifts[point][value] for value in values[i]])))

    # A table waits in the bucket of its first axis. An axis is summed once only one table has it.
    mentions = Counter(axis for bucket in buckets for scope, _ in bucket for axis in scope)
    one = table([1])
    for bucket in buckets:
        while bucket:
            bucket.sort(key=lambda factor: -len(factor[0]))
            left, a = bucket.pop()
            right, b = bucket.pop() if bucket else ((), one)
            scope = sorted({*left, *right})
            axes = []
            left_stride = right_stride = 1
            summed = 0
            for place, axis in enumerate(scope):
                size, in_left, in_right = len(values[axis]), axis in left, axis in right
                axes.append((size, left_stride * in_left, right_stride * in_right))
                if in_left:
                    left_stride *= size
                if in_right:
                    right_stride *= size
                if in_left and in_right:
                    mentions[axis] -= 1
                if summed == place and mentions[axis] == 1:
                    summed += 1
            a = contract(a, b, axes, summed)
            if summed == len(scope):
                return a
            buckets[scope[summed]].append((scope[summed:], a))
    raise AssertionError("the last table of a connected problem has no axes")


def count_interpreted(problem: Problem, order: list[int], shifts: Shifts | None = None) -> int:
    return eliminate(problem, order, list, _contract, shifts)[0]


def weighted(problem: Problem, near: list[list[int]], shifts: Shifts, budget: Budget) -> Method:
    """Elimination in plain Python, whose integers hold the long entries that weights make."""
    yield min(_SECONDS_PER_POINT * problem.size, budget.seconds)
    plan = least_degree(near, [domain.bit_count() for domain in problem.domains], _HOPELESS)
    length = sum(map(max, shifts)) // 30  # the bytes of a typical entry
    yield plan.entries * (2e-7 + 1e-9 * length)
    if plan.entries * (100 + length) > 4 * budget.memory:
        raise TooLarge
    return count_interpreted(problem, plan.order, shifts)


def _contract(a: list[int], b: list[int], axes: list[Axis], summed: int) -> list[int]:
    left, right = [0], [0]  # the place of each product's factor in both tables
    for size, i, j in axes:
        left = [offset + value * i for value in range(size) for offset in left]
        right = [offset + value * j for value in range(size) for offset in right]
    products = map(mul, map(a.__getitem__, left), map(b.__getitem__, right))
    terms = math.prod(size for size, _, _ in axes[:summed])
    return list(map(sum, zip(*[products] * terms, strict=True)))  # each run of `terms` is one entry


def elimination(problem: Problem, near: list[list[int]], budget: Budget, memory: Memory) -> Method:
    """Look for a better order while that costs little beside the elimination, then follow it, compiled."""
    sizes = [domain.bit_count() for domain in problem.domains]
    overhead = _SECONDS_PER_POINT * problem.size
    yield min(overhead, budget.seconds)
    plan = least_degree(near, sizes, _HOPELESS)
    order, entries = plan.order, plan.entries
    yield min(
        overhead + _SECONDS_PER_ENTRY * entries, max(2e-6 * len(plan.core) ** 2, overhead), budget.seconds
    )
    memory.admit()
    with budget.off_clock():
        from homcheck.solvers.split.elimination.buckets_kernel import Tables
        from homcheck.solvers.split.elimination.orders_kernel import OrderSearch
    if 0 < len(plan.core) <= _LARGEST_CORE:
        with budget.off_clock():
            OrderSearch.prepare()
        search = OrderSearch(plan.core, sizes)
        # An order that is far too dear will not be mended by more tries.
        while search.seconds < min(_SECONDS_PER_ENTRY * entries / 6, budget.seconds / 30):
            search.advance()
            if search.entries < entries:
                order, entries = plan.order[: plan.easy] + search.order, search.entries
            if _SECONDS_PER_ENTRY * entries > 40 * budget.seconds:
                raise TooSlow(_SECONDS_PER_ENTRY * entries)
            yield max(10 * search.seconds, _SECONDS_PER_ENTRY * entries / 20)
    yield overhead + _SECONDS_PER_ENTRY * entries
    if len(order) < problem.size:
        raise TooSlow
    with budget.off_clock():
        Tables.prepare()
    with memory.share() as hold:
        tables = Tables(hold)
        return eliminate(problem, order, tables.table, tables.contract).first()
