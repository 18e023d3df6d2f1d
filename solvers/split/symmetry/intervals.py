"""The down-sets of W x C2 x C2, as a sum over the intervals of down-sets of W (P-coefficients).

The two middle copies of W hold down-sets with some meet u and some join v. Each component of v - u lies in
one of the two, and the outer copies hold any down-set above v and any below u. So the count is the sum of
below(u) * 2^components(v - u) * above(v) over all u <= v, and v is needed only up to symmetry.
"""

from collections.abc import Hashable, Mapping

from homcheck.model import Budget, Label, Poset
from homcheck.model.declines import TooSlow
from homcheck.solvers.split.hasse import adjacent, distances, induced, layers
from homcheck.solvers.split.memory import Memory, spare_bytes
from homcheck.solvers.split.race import Method
from homcheck.solvers.split.thresholds.estimates import models
from homcheck.solvers.split.thresholds.formula import of_down_sets
from homcheck.solvers.split.thresholds.orders import layers_of

MOST_POINTS = 64  # of W, so that a down-set is one word
COMPILED_DELAY = 0.15  # the seconds of NumPy that loading the kernels is worth


def halved(poset: Poset, colours: Mapping[Label, Hashable]) -> Poset | None:
    """W, if a connected poset is W x C2 with the same colours on both copies."""
    near, labels, covers = adjacent(poset), poset.labels, set(poset.covers)
    corner = min(range(poset.size), key=lambda x: (len(poset.lower_covers[x]), len(near[x])))
    from_corner = distances(near, [corner])
    for upper in poset.upper_covers[corner]:  # try each as the corner's twin in the upper copy
        low = list(map(int.__lt__, from_corner, distances(near, [upper])))
        twin = {a: b for a, b in covers if low[a] and not low[b]}
        if not 2 * len(set(twin.values())) == 2 * len(twin) == 2 * sum(low) == poset.size:
            continue
        inner = [(a, b) for a, b in covers if low[a] and low[b]]
        if covers == {*inner, *((twin[a], twin[b]) for a, b in inner), *twin.items()} and all(
            colours[labels[a]] == colours[labels[b]] for a, b in twin.items()
        ):
            return induced(poset, sorted(twin))
    return None


def by_intervals(
    poset: Poset, shifts: list[tuple[int, int]] | None, budget: Budget, memory: Memory
) -> Method:
    """The down-sets of a connected poset. `shifts` has each point's weights outside and inside one."""
    colours = dict(zip(poset.labels, shifts or [(0, 0)] * poset.size, strict=True))
    if not (half := halved(poset, colours)) or not (base := halved(half, colours)) or base.size > MOST_POINTS:
        raise TooSlow
    base = induced(base, [point for layer in layers_of(base, dual=False) for point in layer])
    weights = [colours[label] for label in base.labels]
    with budget.off_clock():
        from homcheck.solvers.split.symmetry import intervals_arrays
        from homcheck.solvers.split.symmetry.automorphisms import Symmetries
    symmetries = Symmetries(base, weights)
    group = symmetries.group(range(base.size))
    down_sets = models(of_down_sets(base), range(base.size))
    # In a long poset more down-sets are comparable, and a flood takes more rounds.
    length = max(1, 4 * len(list(layers(base))) / base.size) ** 2
    plain = (1e-7 if shifts else 2e-8) * length * down_sets**2 / len(group)
    if shifts or plain < COMPILED_DELAY:
        yield 0 if plain < COMPILED_DELAY and length == 1 else plain
        return intervals_arrays.interval_sum(base, group, weights, spare_bytes(budget))

    self_dual = symmetries.has_duality()
    per_pair = 1.5e-9 * length * (2 + len(intervals_arrays.slides(base)))
    yield COMPILED_DELAY / 2 + 1e-7 * down_sets + per_pair * down_sets**1.8 / (len(group) << self_dual)
    memory.admit()
    with budget.off_clock():
        from homcheck.solvers.split.symmetry import intervals_kernel

        intervals_kernel.prepare_all()
    with memory.share() as hold:
        return (yield from intervals_kernel.interval_sum(base, group, self_dual, budget, hold))
