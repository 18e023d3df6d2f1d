"""An engine as the reductions see it: its functions, with the budget already bound."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from homcheck.model import Poset, Problem

_T = TypeVar("_T")
Weights: TypeAlias = Sequence[tuple[int, ...]]
"""For each point, the weight of the value v at the place v."""
Tally: TypeAlias = dict[int, int]
"""A count for each value of a statistic. Without a statistic, the one key is 0."""


@dataclass(frozen=True)
class BoundEngine:
    """The functions of `model/engine.py`. One that the engine lacks returns None."""

    count: Callable[[Problem], int]
    weighted: Callable[[Problem, Weights], Tally | None] = lambda problem, weights: None
    order_values: Callable[[Poset], list[int] | None] = lambda poset: None
    coefficients: Callable[[Poset, int], Tally | None] = lambda poset, upper: None
    outside: bool = False
    """It is a user's counter, which may be unable to read formulas."""
    report: Callable[[int, int], None] = lambda done, steps: None

    def stepping(self, steps: Collection[_T]) -> Iterator[_T]:
        """The steps of a reduction, with progress reported before each."""
        for done, step in enumerate(steps):
            self.report(done, len(steps))
            yield step
