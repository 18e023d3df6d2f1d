"""How large a lattice of down-sets is, found out only as far as an allowance of time justifies."""

import math
from functools import cached_property
from typing import TYPE_CHECKING

from homcheck.model import Budget, Poset
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import (
    HUGE,
    Costly,
    all_seconds,
)
from homcheck.solvers.lattice.posets.diagram import MOST_CLOSED
from homcheck.solvers.lattice.posets.down_sets import Decisions, fewest_down_sets

if TYPE_CHECKING:
    from homcheck.solvers.lattice.zeta.kernel import Lattice

_MOST_DOWN_SETS = (1 << 32) - 1  # their numbers are held in 32 bits


class Survey:
    """The lattice of a poset with a point at least, on which about `work` zeta transforms are to be made."""

    def __init__(self, poset: Poset, work: float) -> None:
        self._poset = poset
        self._lattice: Lattice | None = None
        self.fewest = fewest_down_sets(poset)
        self.degree = math.log2(self.fewest) / 2
        """There are about as many covers for each down-set, or more."""
        # The seconds for each down-set: about three entries of tables, and its covers in each transform.
        self._each = 3 * tuning.ENTRY_SECONDS + tuning.COVER_SECONDS * work * min(self.degree, 16)
        self.seconds = self.fewest * self._each if poset.size <= MOST_CLOSED else math.inf

    @cached_property
    def _decisions(self) -> Decisions:
        return Decisions(self._poset)

    def small(self, down_sets: float) -> Decisions:
        """The whole diagram, or `Costly` if there are more down-sets than that."""
        if self.fewest > down_sets or not self._decisions.extend(math.inf, down_sets):
            raise Costly
        return self._decisions

    def lattice(self, seconds: float, budget: Budget) -> "Lattice":
        """The lattice, or `Costly` if it is seen to be too large for the time or the memory."""
        if self._lattice is not None:
            return self._lattice
        if self._poset.size > MOST_CLOSED:
            raise Costly
        fitting = min(budget.memory / tuning.DOWN_SET_BYTES, _MOST_DOWN_SETS)
        in_reach = min(fitting, all_seconds(budget) / self._each)
        decisions, nodes = (
            self._decisions,
            min(seconds / tuning.SURVEY_DOUBT / tuning.NODE_SECONDS, budget.memory / tuning.NODE_BYTES),
        )
        if self.fewest <= in_reach:
            decisions.extend(max(nodes, tuning.FIRST_LOOK), in_reach)
        # On the last attempt, a lattice that is out of reach is explored further for the sake of the message.
        if max(decisions.size, self.fewest) > in_reach and seconds >= all_seconds(budget):
            decisions.extend(tuning.LAST_LOOK, math.inf)
        size = max(self.fewest, min(decisions.size, HUGE))
        needed = size * self._each
        if not decisions.complete and size <= in_reach:
            # Ask for an allowance that lets the next survey build half as many nodes again.
            needed = max(
                needed, tuning.SURVEY_GROWTH * tuning.SURVEY_DOUBT * tuning.NODE_SECONDS * decisions.nodes
            )
        if size > fitting or decisions.nodes * tuning.NODE_BYTES > budget.memory:
            memory = size * tuning.DOWN_SET_BYTES + decisions.nodes * tuning.NODE_BYTES
            raise Costly(needed, memory) if memory > budget.memory else Costly()
        if not decisions.complete or size * self._each > seconds:
            raise Costly(needed)
        with budget.off_clock():
            from homcheck.solvers.lattice.zeta.kernel import Lattice

        self._lattice = Lattice(decisions, budget)
        del self._decisions  # it can take much memory
        return self._lattice

    def afford(self, transforms: float, rows: int, seconds: float, budget: Budget) -> None:
        """`Costly`, unless there is time for so many transforms of a row, and memory for so many rows."""
        from homcheck.solvers.lattice.resources import require_bytes

        lattice = self.lattice(seconds, budget)
        needed = tuning.ENTRY_SECONDS * (lattice.entry_count + lattice.size)
        needed += transforms * tuning.COVER_SECONDS * (lattice.cover_count + 4 * lattice.size)
        require_bytes(4 * lattice.entry_count + 8 * rows * lattice.size, budget, needed)
        # The cost is known by now, and so is worth more than the low estimates of the other methods.
        if needed > min(2 * seconds, all_seconds(budget)):
            raise Costly(needed)
        budget.forecast(needed)
