"""The order polynomial, as its values at the targets 0, 1, …, size."""

from collections.abc import Callable
from itertools import accumulate, pairwise
from operator import mul

from homcheck.model import Budget, Poset, Problem, bits
from homcheck.model.masks import mask_of
from homcheck.solvers.split.components import spanning_trees
from homcheck.solvers.split.hasse import adjacent, ascending, down_sets, extension_bits, induced
from homcheck.solvers.split.memory import spare_bytes
from homcheck.solvers.split.race import Steps, named, race
from homcheck.solvers.split.surjections.inclusion_exclusion import effort_by_counts
from homcheck.solvers.split.thresholds.estimates import down_set_moves


def order_values(poset: Poset, budget: Budget, count: Callable[[Problem], int]) -> list[int]:
    """The product over the components. `count` gives the number of maps of a plain problem."""
    values = [1] * (poset.size + 1)
    known: dict[tuple[tuple[int, int], ...], list[int]] = {}
    for points in spanning_trees(adjacent(poset))[0]:
        part = induced(poset, points)
        if part.covers not in known:
            methods = [named("descents", by_descents(part, budget), budget), _by_counts(part, budget, count)]
            if len(part.covers) < part.size:
                methods.append(named("forest", of_tree(part), budget))
            known[part.covers] = _continued(race(methods, budget.seconds), len(values))
        values = list(map(mul, values, known[part.covers]))
    return values


def _continued(values: list[int], length: int) -> list[int]:
    """More values of the polynomial of least degree through these, from its differences."""
    if len(values) >= length:
        return values
    lasts, row = [], values
    while row:
        lasts.append(row[-1])
        row = [b - a for a, b in pairwise(row)]
    lasts.reverse()
    more = []
    for _ in range(length - len(values)):
        lasts = list(accumulate(lasts))
        more.append(lasts[-1])
    return values + more


def by_descents(poset: Poset, budget: Budget) -> Steps[list[int]]:
    """Stanley: the values are the coefficients of z W(z) / (1 - z)^(size + 1).

    W counts the linear extensions by their descents, if the points are numbered upward. They are built
    point by point. A state names what is left by its minimal points, and holds W for each last point.
    """
    poset = induced(poset, ascending(poset))
    size, below, uppers = poset.size, down_sets(poset), poset.upper_covers
    slot = extension_bits(poset)  # W is held as its value at 2^slot, above any of its coefficients
    yield down_set_moves(poset) * (1e-6 + 1e-10 * size * slot)
    spare = spare_bytes(budget) if size > 10 else 1 << 30
    layer = {mask_of(point for point in range(size) if not poset.lower_covers[point]): [(-1, 1)]}
    for placed in range(size):
        widths = list(map(int.bit_count, layer))
        length = next(iter(layer.values()))[0][1].bit_length() // 7
        moves = max(sum(widths) * (size - placed) // 2, 1 << min(max(widths), 99))
        yield moves * (1e-6 + 1e-9 * length)
        if 3 * sum(widths) * (200 + length) > spare:
            raise MemoryError("too many down-sets for the memory allowed")
        following: dict[int, list[tuple[int, int]]] = {}
        for minimal, ends in layer.items():
            # A point after a larger one makes a descent. As the point grows, fewer of the ends are larger.
            ends.sort(reverse=True)
            total = sum(ways for _, ways in ends)
            descending, onward = total, total << slot
            for point in bits(minimal):
                if ends and ends[-1][0] < point:
                    while ends and ends[-1][0] < point:
                        descending -= ends.pop()[1]
                    onward = total - descending + (descending << slot)
                others = freed = minimal ^ 1 << point
                for upper in uppers[point]:
                    if not below[upper] & others:
                        freed |= 1 << upper
                following.setdefault(freed, []).append((point, onward))
        layer = following
    packed = sum(ways for _, ways in layer[0])
    values = [0, *(packed >> slot * descents & (1 << slot) - 1 for descents in range(size))]
    for _ in range(size + 1):
        values = list(accumulate(values))
    return values


def of_tree(poset: Poset) -> Steps[list[int]]:
    """Sum out the leaves for half of the targets. By reciprocity, strict maps give the values below 0."""
    size = poset.size
    yield 1e-8 * size**3 * (1 + size / 300)
    (tree,), parents = spanning_trees(adjacent(poset))
    rising = [parents[point] in poset.upper_covers[point] for point in range(size)]

    def maps(target: int, strict: bool) -> int:
        vectors: dict[int, list[int]] = {}
        for point in tree[:0:-1]:
            vector, way = vectors.pop(point, [1] * target), 1 if rising[point] else -1
            sums = [0, *accumulate(vector[::way])]
            arriving = (sums[:-1] if strict else sums[1:])[::way]
            known = vectors.get(parents[point])
            vectors[parents[point]] = list(map(mul, known, arriving)) if known else arriving
        return sum(vectors.get(tree[0], [1] * target))

    negative = [(-1) ** size * maps(target, strict=True) for target in range(size // 2, 0, -1)]
    positive = [maps(target, strict=False) for target in range(size + 1 - len(negative))]
    return _continued(negative + positive, len(negative) + size + 1)[len(negative) :]


def _by_counts(poset: Poset, budget: Budget, count: Callable[[Problem], int]) -> Steps[list[int]]:
    yield from effort_by_counts(poset, budget)
    return [count(Problem.unconstrained(poset, target)) for target in range(poset.size, -1, -1)][::-1]
