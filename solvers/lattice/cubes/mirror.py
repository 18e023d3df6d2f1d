"""Maps with xi(x) + xi(x*) = m + 1, where * mirrors a cube C2^4 in P x C_(m-1) = W x C2^4.

Such a map is one from the cube to the lattice L of down-sets of W, and it sends opposite corners to D and D*,
where * reverses the order of L. Fix the image a of the cube's bottom, and b, c and d of three middle points,
no two of them opposite; all lie between a and a*. Each of the four atoms is then free between a and a meet of
three middle points, and it settles the opposite corner. With s(x) the number of members between a and x, the
count is the sum over a, b, c and d of

    s(b ∧ c ∧ d) s(b ∧ c* ∧ d*) s(b* ∧ c ∧ d*) s(b* ∧ c* ∧ d).
"""

from itertools import product

from homcheck.model import Budget, Poset, bits
from homcheck.model.masks import interval, mask_of
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.cubes import DIMENSION, MOST_DOWN_SETS
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import components, restriction, times_chain
from homcheck.solvers.lattice.posets.down_sets import down_sets
from homcheck.solvers.lattice.posets.factors import chain_factors

_MOST_POINTS = 2**DIMENSION * MOST_DOWN_SETS


def mirrored_cube(problem: Instance) -> "MirroredCube | None":
    """The method, if the problem has that form."""
    size, height = problem.size, problem.target - 1
    if not 0 < size * height <= _MOST_POINTS or not (star := _mirror(problem)):
        return None
    # The maps are the down-sets of P x C_(m-1) that hold exactly one of each point and its mirror image.
    whole = times_chain(problem.poset, height)
    image = [(height - 1 - t) * size + star[x] for t, x in product(range(height), range(size))]
    halves = [half for half in _upper_halves(whole) if all(image[x] not in half for x in half)][:DIMENSION]
    if len(halves) < DIMENSION:
        return None
    members = [x for x in range(whole.size) if not any(x in half for half in halves)]
    number, reversal = {x: place for place, x in enumerate(members)}, []
    for x in members:
        y = image[x]
        for half in halves:  # from the cube's top down to its bottom
            [y] = [z for z in whole.lower_covers[y] if z not in half]
        reversal.append(number[y])
    return MirroredCube(restriction(whole, members), reversal)


def _mirror(problem: Instance) -> dict[int, int] | None:
    """x -> x*, if that reverses a connected poset, and xi(x) + xi(x*) = m + 1 is the only constraint."""
    poset, target = problem.poset, problem.target
    opposite = (0, *(1 << target + 1 - a for a in range(1, target + 1)))
    star = {x: y for first, second, _ in problem.pairs for x, y in ((first, second), (second, first))}
    if (
        len(star) < problem.size
        or set(problem.domains) != {interval(1, target)}
        or {pair.rows for pair in problem.pairs} != {opposite}
        or any(star[first] != second or star[second] != first for first, second, _ in problem.pairs)
        or {(star[y], star[x]) for x, y in poset.covers} != set(poset.covers)
        or len(components(poset)) > 1
    ):
        return None
    return star


def _upper_halves(poset: Poset) -> list[set[int]]:
    """For each factor C2, the points whose coordinate in it is the upper one."""
    # A column holds the points that the axes so far project to one.
    columns, halves = [[x] for x in range(poset.size)], []
    for _, layers in chain_factors(poset):
        if len(layers) == 2:
            halves.append({x for w in layers[1] for x in columns[w]})
        columns = [[x for w in column for x in columns[w]] for column in zip(*layers, strict=True)]
    return halves


class MirroredCube:
    """The method, for W and the involution of its points that reverses its order."""

    seconds = tuning.CUBE_SETUP_SECONDS

    def __init__(self, base: Poset, reversal: list[int]) -> None:
        self._base, self._reversal = base, reversal

    def plain(self, seconds: float) -> int:
        raise Costly

    def compiled(self, seconds: float, budget: Budget) -> int:
        masks, _ = down_sets(self._base, MOST_DOWN_SETS)
        stars = [mask_of(self._reversal[x] for x in bits(mask)) ^ masks[-1] for mask in masks]
        intervals = [
            [i for i, mask in enumerate(masks) if low & mask == low and mask & high == mask]
            for low, high in zip(masks, stars, strict=True)
            if low & high == low
        ]
        if (needed := tuning.MIRROR_TERM_SECONDS * sum(len(members) ** 3 for members in intervals)) > seconds:
            raise Costly(needed)
        with budget.off_clock():
            import numpy as np

            from homcheck.solvers.lattice.resources import in_parallel

        budget.forecast(needed)
        number = {mask: place for place, mask in enumerate(masks)}
        meets = np.array([[number[a & b] for b in masks] for a in masks])
        mirrored = np.array([number[mask] for mask in stars])

        def maps(members: list[int]) -> int:
            """The sum for one a, whose interval has these members. A pass of the loop is one b."""
            local = np.zeros(len(masks), np.int64)
            local[members] = np.arange(len(members))
            meet, star = local[meets[np.ix_(members, members)]], local[mirrored[members]]
            below = (meet == np.arange(len(members))).sum(axis=1)
            plain, starred = below[meet], below[meet[:, star]]  # s(c ∧ d) and s(c ∧ d*)
            total = 0
            for own, other in zip(meet, meet[star], strict=True):
                terms = plain[own] * starred[own[star]] * starred[other] * plain[other[star]]
                total += int(terms.sum())  # of n^2 terms up to n^4
            return total

        return sum(in_parallel(maps, intervals, needed, budget))
