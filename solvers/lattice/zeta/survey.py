"""How large a lattice of down-sets is, found out only as far as an allowance of time justifies."""

import math
from functools import cached_property
from typing import TYPE_CHECKING

from homcheck.model import Budget, Poset
from homcheck.solvers.lattice.costs import (
    COVER_SECONDS,
    ENTRY_SECONDS,
    HUGE,
    NODE_SECONDS,
    Costly,
    all_seconds,
)
from homcheck.solvers.lattice.posets.diagram import MOST_CLOSED
from homcheck.solvers.lattice.posets.down_sets import Decisions, fewest_down_sets

if TYPE_CHECKING:
    from homcheck.solvers.lattice.zeta.kernel import Lattice

_MOST_DOWN_SETS = (1 << 32) - 1  # their numbers are held in 32 bits
_LEAST_BYTES = 12  # for each down-set: a word of a vector, and an entry of a table
_NODE_BYTES = 200
_DOUBT = 12  # a survey may show that the lattice is too large, so it gets only this part of an allowance
_FIRST_LOOK, _LAST_LOOK = 1000, 100_000  # nodes that are always built, and to say how far off a lattice is


class Survey:
    """The lattice of a poset with a point at least, on which about `work` zeta transforms are to be made."""

    def __init__(self, poset: Poset, work: float) -> None:
        self._poset = poset
        self._lattice: Lattice | None = None
        self.fewest = fewest_down_sets(poset)
        self.degree = math.log2(self.fewest) / 2
        """There are about as many covers for each down-set, or more."""
        # The seconds for each down-set: about three entries of tables, and its covers in each transform.
        self._each = 3 * ENTRY_SECONDS + COVER_SECONDS * work * min(self.degree, 16)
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
        fitting = min(budget.memory / _LEAST_BYTES, _MOST_DOWN_SETS)
        in_reach = min(fitting, all_seconds(budget) / self._each)
        decisions, nodes = self._decisions, min(seconds / _DOUBT / NODE_SECONDS, budget.memory / _NODE_BYTES)
        if self.fewest <= in_reach:
            decisions.extend(max(nodes, _FIRST_LOOK), in_reach)
        # On the last attempt, a lattice that is out of reach is explored further for the sake of the message.
        if max(decisions.size, self.fewest) > in_reach and seconds >= all_seconds(budget):
            decisions.extend(_LAST_LOOK, math.inf)
        size = max(self.fewest, min(decisions.size, HUGE))
        needed = size * self._each
        if not decisions.complete and size <= in_reach:
            # Ask for an allowance that lets the next survey build half as many nodes again.
            needed = max(needed, 1.5 * _DOUBT * NODE_SECONDS * decisions.nodes)
        if size > fitting or decisions.nodes * _NODE_BYTES > budget.memory:
            memory = size * _LEAST_BYTES + decisions.nodes * _NODE_BYTES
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
        needed = ENTRY_SECONDS * (lattice.entry_count + lattice.size)
        needed += transforms * COVER_SECONDS * (lattice.cover_count + 4 * lattice.size)
        require_bytes(4 * lattice.entry_count + 8 * rows * lattice.size, budget, needed)
        # The cost is known by now, and so is worth more than the low estimates of the other methods.
        if needed > min(2 * seconds, all_seconds(budget)):
            raise Costly(needed)
        budget.forecast(needed)
