"""The memory that is left, and each method's share of it."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property

from homcheck.model import Budget
from homcheck.model.declines import TooLarge

Hold = Callable[[int], None]
"""Sets a method's share of the memory, in bytes. It is called before the method allocates."""

_IMPORTING = 140 << 20  # resident bytes that NumPy and Numba add
_COMPILING = 100 << 20  # and their compiler, once it is used


def spare_bytes(budget: Budget) -> int:
    with budget.off_clock():
        import psutil
    return budget.memory - int(psutil.Process().memory_info().rss)


class Memory:
    """The bytes that the compiled methods of one race may still take."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget

    @cached_property
    def spare(self) -> int:
        return spare_bytes(self.budget) - _COMPILING - (0 if "numba" in sys.modules else _IMPORTING)

    def admit(self) -> None:
        """To be called before a kernel is imported."""
        if self.spare < 0:
            raise TooLarge(self.budget.memory - self.spare)

    @contextmanager
    def share(self) -> Iterator[Hold]:
        """A share that starts at 0 bytes, and goes back to the others when its method ends."""
        held = 0

        def hold(amount: int) -> None:
            nonlocal held
            if amount > held + self.spare:
                raise TooLarge(self.budget.memory + amount - held - self.spare)
            held, self.spare = amount, self.spare + held - amount

        try:
            yield hold
        finally:
            self.spare += held
