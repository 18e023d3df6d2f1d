"""Formulas that see a map only through a few sums, or through a few points.

The maps are then counted without the formulas, by the values of those sums, and the formulas only say which
entries of that table to add up.
"""

from collections import Counter
from collections.abc import Callable
from copy import copy
from math import gcd, prod

from homcheck.model import bits
from homcheck.solvers.split.search.layout import Layout, begin
from homcheck.solvers.split.search.network import HOLDS, Linear, Network, Parts
from homcheck.solvers.split.search.propagation import TRAIL, narrow, propagate, undo
from homcheck.solvers.split.weights import Tally, Weights

MOST_ENTRIES = 1 << 16
_MOST_CHECKS = 2_000_000  # entries of the table times the words of code that each is checked against


def is_tight(network: Network) -> bool:
    """Whether some sum must stay near one of its ends, where a search has few maps to visit."""
    for parts, low, high, truth in network.linears:
        bottom, top = network.span(parts)
        if network.domains[truth] == HOLDS and 6 * min(high - bottom, top - low) < top - bottom:
            return True
    return False


def by_sums(network: Network, weights: Weights, rest: Callable[[Weights], Tally]) -> Tally | None:
    """The answer, or None if the table would be too long.

    `rest` counts the maps under the covers, the domains and all pairs between points.
    """
    size, target = network.problem.size, network.problem.target
    pairs = [pair for pair in network.pairs if max(pair.points) >= size]
    # A point that anything but a sum looks at is a statistic of its own. So may all the others be, if few.
    alone = {variable for pair in pairs for variable in pair.points}
    alone.update(variable for operation in network.operations for variable in operation[:3])
    alone.update(variable for choice, _, options in network.elements for variable in (choice, *options))
    every = alone.union(variable for linear in network.linears for variable, _ in linear.parts)
    choices = [(points, _statistics(network, points)) for points in (alone, every)]
    known, statistics = min(choices, key=lambda choice: prod(map(len, choice[1].values())))
    own_weights = sum(map(max, weights)) + 1
    entries = prod(map(len, statistics.values()))
    if entries * own_weights > MOST_ENTRIES:
        return None

    # In a copy of the network each statistic is a variable, whose number is its place in its range.
    small, variables = copy(network), []
    small.domains, small.linears = list(network.domains), []
    standing: dict[Parts, Parts] = {}  # for a sum over points, the helper that stands in for it
    # One weight carries everything in a mixed radix: the caller's weight lowest, and then each statistic.
    combined = [list(row) for row in weights] or [[0] * (target + 1) for _ in range(size)]
    radix = own_weights
    for parts, span in statistics.items():
        if parts[0][0] in known:
            variables.append((parts[0][0], span.start - 1, span.step))
        else:
            variables.append((small.helper((2 << len(span)) - 2), 0, 1))
            standing[parts] = ((variables[-1][0], (0, *span)),)
        for point, view in parts:
            numbers = list(bits(network.domains[point]))
            bottom = min(view[number] for number in numbers)
            for number in numbers:
                combined[point][number] += radix * ((view[number] - bottom) // span.step)
        radix *= len(span)
    for parts, low, high, truth in network.linears:
        summed = tuple(part for part in parts if part[0] < size and part[0] not in known)
        others = tuple(part for part in parts if part[0] >= size or part[0] in known)
        small.linears.append(Linear(standing.get(summed, summed) + others, low, high, truth))
    layout = Layout(small, pairs)
    if entries * len(layout.code) > _MOST_CHECKS:
        return None
    tables, state = layout.tables(), layout.state()
    if not all(layout.domains):
        return {}
    begin(state, layout.domains, [])
    if not propagate(tables, state):
        return {}
    mark = state.at[TRAIL]
    tally: Counter[int] = Counter()
    for key, maps in rest(combined).items():
        key, weight = divmod(key, own_weights)
        for (variable, start, step), span in zip(variables, statistics.values(), strict=True):
            key, place = divmod(key, len(span))
            narrow(state, layout.names[variable], 1 << start + step * place)
        # The statistics determine every helper, so propagation decides every constraint.
        if propagate(tables, state):
            tally[weight] += maps
        undo(state, mark)
    return dict(tally)


def _statistics(network: Network, alone: set[int]) -> dict[Parts, range]:
    """The values of some points, and what each linear constraint adds up over the others, with ranges."""
    size, itself = network.problem.size, tuple(range(network.problem.target + 1))
    sums: list[Parts] = [((point, itself),) for point in sorted(alone) if point < size]
    for linear in network.linears:
        sums.append(
            tuple((point, view) for point, view in linear.parts if point < size and point not in alone)
        )
    ranges = {}
    for parts in dict.fromkeys(filter(None, sums)):
        taken = [[view[number] for number in bits(network.domains[point])] for point, view in parts]
        step = gcd(*(value - values[0] for values in taken for value in values)) or 1
        bottom, top = network.span(parts)
        # A range that is cut short here is still too long to be used.
        ranges[parts] = range(bottom, min(top, bottom + step * MOST_ENTRIES) + 1, step)
    return ranges
