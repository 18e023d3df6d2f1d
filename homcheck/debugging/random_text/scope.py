"""The variables that a random constraint may use at the place where it is being drawn."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager


class Scope:
    def __init__(self) -> None:
        self.stated: dict[str, str] = {}
        """The kind of each variable that an enclosing `for` states."""
        self.free: list[str] = []
        """The variables that no `for` states, once they have occurred in a point."""
        self._assignments = 1
        self.most_assignments = 1
        """About how many assignments the stated variables have, in the deepest place so far."""

    def start_constraint(self) -> None:
        self.free, self.most_assignments = [], 1

    def variables(self, kind: str) -> list[str]:
        stated = [name for name, its_kind in self.stated.items() if its_kind == kind]
        return stated + self.free if kind == "number" else stated

    @contextmanager
    def stating(self, names: Sequence[str], kind: str, values: int) -> Iterator[None]:
        """Inside the block these variables are known, and each has about so many values."""
        outer = self.stated, self._assignments
        self.stated = self.stated | dict.fromkeys(names, kind)
        self._assignments *= values ** len(names)
        self.most_assignments = max(self.most_assignments, self._assignments)
        yield
        self.stated, self._assignments = outer
