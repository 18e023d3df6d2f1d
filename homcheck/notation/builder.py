"""A problem from its poset, its target and the texts of its constraints."""

from typing import TYPE_CHECKING

from homcheck.model import Poset, Problem
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.posets.targets import check_target

if TYPE_CHECKING:
    from homcheck.notation.grounding.grounder import Grounder, Statistic


class ProblemBuilder:
    """The way into the constraint language, which is not imported for a plain count into 1..m."""

    def __init__(self, poset: Poset, target: int | Poset) -> None:
        self._poset, self._target = poset, target
        self._grounder: Grounder | None = None
        if isinstance(target, int):
            check_target(target)
        else:
            self._started()  # so that what is wrong with the target is said now

    def add(self, constraint: str, parameters: Parameters) -> None:
        self._started().add(constraint, parameters)

    def statistic(self, text: str, parameters: Parameters) -> "Statistic":
        """A term of the language. `rank` alone is the sum of the ranks of all values."""
        return self._started().statistic(text, parameters)

    @property
    def compares_only(self) -> bool:
        """Whether every constraint so far only compares two values, so that it makes sense for any chain."""
        return self._grounder is None or self._grounder.compares_only

    def problem(self) -> Problem:
        if self._grounder is None and isinstance(self._target, int):
            return Problem.unconstrained(self._poset, self._target)
        return self._started().conditions.problem()

    def _started(self) -> "Grounder":
        if self._grounder is None:
            from homcheck.notation.grounding.grounder import Grounder

            self._grounder = Grounder(self._poset, self._target)
        return self._grounder
