"""The down-sets of W x C2^4, from the lattice L of down-sets of W alone.

They are the order-preserving maps from the cube C2^4 to L. Fix the images of the cube's bottom and top,
which leaves an interval of L, and those of its six middle points. Each of the other eight points is then
free, below a meet or above a join of three of the six. Let down(x) and up(x) count the members of the
interval below and above x. For the images a and b of two opposite middle points, put

    alpha[c, d] = down(a ∧ c ∧ d) up(b ∨ c ∨ d),    beta[c, d] = down(b ∧ c ∧ d) up(a ∨ c ∨ d).

The other four middle points form a cycle, so the sum over their images is the trace of (alpha beta)^2.
The method follows C. Jäkel (arXiv:2304.00895). Intervals, and pairs (a, b) within one, that a
symmetry of L exchanges have equal terms, so one of each class is computed.
"""

import math
from typing import TYPE_CHECKING

from homcheck.model import Budget, Poset, bits
from homcheck.model.masks import mask_of
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.cubes import DIMENSION, MOST_DOWN_SETS
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import dual, times_chain
from homcheck.solvers.lattice.posets.down_sets import down_sets
from homcheck.solvers.lattice.posets.factors import Axis
from homcheck.solvers.lattice.posets.isomorphisms import isomorphisms

if TYPE_CHECKING:
    from homcheck.solvers.lattice.cubes.intervals import Intervals


def without_cube(problem: Instance, axes: list[Axis]) -> Poset | None:
    """W, if poset x C_(target-1) is W x C2^4. `axes` are the poset's chain factors."""
    lengths = sorted([problem.target - 1, *(len(axis.layers) for axis in axes)], key=lambda k: k != 2)
    # W has more down-sets than points.
    if lengths.count(2) < DIMENSION or axes[-1].base.size * math.prod(lengths[DIMENSION:]) >= MOST_DOWN_SETS:
        return None
    base = axes[-1].base
    for length in lengths[DIMENSION:]:
        base = times_chain(base, length)
    return base


class Cube:
    """The method, for the down-sets of base x C2^4."""

    seconds = tuning.CUBE_SETUP_SECONDS

    def __init__(self, base: Poset) -> None:
        self._base = base
        self._intervals: Intervals | None = None

    def plain(self, seconds: float) -> int:
        raise Costly

    def compiled(self, seconds: float, budget: Budget) -> int:
        self._intervals = self._intervals or self._classify(seconds, budget)
        if (needed := tuning.TERM_SECONDS * self._intervals.terms()) > seconds:
            raise Costly(needed)
        budget.forecast(needed)
        return self._intervals.total(budget)

    def _classify(self, seconds: float, budget: Budget) -> "Intervals":
        masks, _ = down_sets(self._base, MOST_DOWN_SETS)
        keeping = {tuple(range(self._base.size)), *isomorphisms(self._base, self._base)}
        reversing = isomorphisms(self._base, dual(self._base))
        if (least := tuning.TERM_SECONDS * len(masks) ** 4 / (len(keeping) + len(reversing))) > seconds:
            raise Costly(least)
        with budget.off_clock():
            from homcheck.solvers.lattice.cubes.intervals import Intervals
            from homcheck.solvers.lattice.resources import require_bytes

        require_bytes(tuning.PAIR_BYTES * len(masks) ** 2, budget, least)
        number = {mask: place for place, mask in enumerate(masks)}

        def on_lattice(images: tuple[int, ...], flip: int) -> list[int]:
            return [number[mask_of(images[x] for x in bits(mask)) ^ flip] for mask in masks]

        # What reverses the order of W sends a down-set to an up-set, whose complement is in L again.
        return Intervals(
            meet=[[number[a & b] for b in masks] for a in masks],
            join=[[number[a | b] for b in masks] for a in masks],
            keeping=[on_lattice(images, 0) for images in keeping],
            reversing=[on_lattice(images, masks[-1]) for images in reversing],
        )
