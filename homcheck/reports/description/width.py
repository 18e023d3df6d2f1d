"""The width of a poset: by Dilworth's theorem, the fewest chains that cover it."""

import itertools
from collections import Counter
from collections.abc import Iterable

from homcheck.model import Poset, bits

_MOST_POINTS, _MOST_COMPARABLE = 20_000, 2_000_000


def width(poset: Poset) -> int | None:
    """The size of a largest antichain, or None if that would take too long."""
    # A layer is an antichain and paths of covers are chains, so equal bounds settle it.
    widest_layer = max(Counter(poset.levels).values(), default=0)
    if widest_layer == _fewest_paths(poset.size, poset.covers):
        return widest_layer
    if poset.size > _MOST_POINTS or sum(mask.bit_count() for mask in poset.above) > _MOST_COMPARABLE:
        return None
    comparable = [(x, y) for x, mask in enumerate(poset.above) for y in bits(mask) if y != x]
    return _fewest_paths(poset.size, comparable)


def _fewest_paths(size: int, steps: Iterable[tuple[int, int]]) -> int:
    """Disjoint paths that cover all points. Each step of a largest matching joins two paths into one."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    flow, source, sink = SimpleMaxFlow(), 2 * size, 2 * size + 1
    ends = [arc for x in range(size) for arc in ((source, x), (size + x, sink))]
    for tail, head in itertools.chain(ends, ((lower, size + upper) for lower, upper in steps)):
        flow.add_arc_with_capacity(tail, head, 1)
    flow.solve(source, sink)
    return size - int(flow.optimal_flow())
