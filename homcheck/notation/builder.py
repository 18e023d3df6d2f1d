"""A problem from its poset, its target and the texts of its constraints."""

from typing import TYPE_CHECKING

from homcheck.model import Poset, Problem
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.posets.targets import check_target

if TYPE_CHECKING:
    from homcheck.notation.reading import Reader, StatedProblem, Statistic


class ProblemBuilder:
    """The way into the constraint language, which is not imported for a plain count into 1..m."""

    def __init__(self, poset: Poset, target: int | Poset) -> None:
        self._poset, self._target = poset, target
        self._reader: Reader | None = None
        if isinstance(target, int):
            check_target(target)
        else:
            self._started()  # so that what is wrong with the target is said now

    def add(self, constraint: str, parameters: Parameters) -> None:
        self._started().add(constraint, parameters)

    def statistic(self, text: str, parameters: Parameters) -> "Statistic":
        """A term of the language. `rank` alone is the sum of the ranks of all values."""
        return self._started().statistic(text, parameters)

    def built(self) -> "Problem | StatedProblem":
        """The problem, with its statements unless it is a plain count into 1..m."""
        if self._reader is None and isinstance(self._target, int):
            return Problem.unconstrained(self._poset, self._target)
        return self.stated()

    def problem(self) -> Problem:
        return built if isinstance(built := self.built(), Problem) else built.problem

    def stated(self) -> "StatedProblem":
        return self._started().stated()

    def _started(self) -> "Reader":
        if self._reader is None:
            from homcheck.notation.reading import Reader

            self._reader = Reader(self._poset, self._target)
        return self._reader
