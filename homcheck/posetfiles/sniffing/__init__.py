"""All the guessing. A sniffer gives one `Dialect` or says what is ambiguous, and builds no poset.

Start at `formats.sniff`, which tells the format. A table or a list in brackets can still mean several things,
so `tables` and `lists` go on from there.
"""

from collections.abc import Callable, Collection
from typing import NamedTuple

from homcheck.model import InputError, Poset
from homcheck.model.errors import located
from homcheck.posetfiles.reading import Reading, need_direction


class Dialect(NamedTuple):
    name: str
    """For standard error, after "read … as"."""
    read: Callable[[], Poset | list[Poset]]
    """The strict reader, with the parts of the file that it is to take."""
    line: int = 1
    undirected: bool = False
    sizes: Collection[int] = ()
    """The numbers of points that a program has stated in the file."""

    def posets(self, reading: Reading) -> list[Poset]:
        with located(line=self.line):
            posets = found if isinstance(found := self.read(), list) else [found]
        for poset in posets:
            if self.undirected and poset.covers:
                need_direction(reading)
            if self.sizes and poset.size not in self.sizes:
                cause = f"the file tells of {max(self.sizes):,} points, and {poset.size:,} are named"
                raise InputError(cause, "Name the isolated points under `elements` (--elements).")
        return posets
