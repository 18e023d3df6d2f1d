"""Why an engine gives no count: the exceptions that it raises, and the same as plain data.

Verdicts and advice read the data, and never a sentence. `reports/declines.py` puts the figures in words.
"""

from typing import Literal, NamedTuple

ENDLESS = 1e30
"""An estimate of seconds or bytes is cut off here. It then only says that no limit would do."""


class Decline(NamedTuple):
    """The kind of a refusal, and what the engine would need at least of each thing that it is short of."""

    kind: Literal["inapplicable", "time", "memory", "maps", "version-1", "uninstalled"]
    seconds: float | None = None
    """Of one core."""
    bytes: float | None = None


class Unsupported(Exception):
    """The engine's method does not apply to this problem."""


class TooSlow(Unsupported):
    """The engine expects to need more time than it has."""

    def __init__(self, seconds: float | None = None, bytes: float | None = None) -> None:
        super().__init__(seconds, bytes)
        self.seconds, self.bytes = _cut_off(seconds), _cut_off(bytes)

    def __str__(self) -> str:
        return "it does not expect to finish in the time allowed"


class TooLarge(MemoryError):
    """The engine expects to need more memory than it has."""

    def __init__(self, bytes: float | None = None, seconds: float | None = None) -> None:
        super().__init__(bytes, seconds)
        self.bytes, self.seconds = _cut_off(bytes), _cut_off(seconds)

    def __str__(self) -> str:
        return "its tables would not fit in the memory allowed"


class BeyondVersion1(Unsupported):
    """An added counter is not asked, because it would misread the problem."""

    def __str__(self) -> str:
        return "it reads version 1 of the problem, which cannot state this one"


class Skipped(Exception):
    """An enumerator faces more maps than it can visit."""


def decline_of(error: Unsupported | Skipped | MemoryError) -> Decline:
    match error:
        case TooSlow():
            return Decline("time", error.seconds, error.bytes)
        case TooLarge():
            return Decline("memory", error.seconds, error.bytes)
        case MemoryError():
            return Decline("memory")
        case BeyondVersion1():
            return Decline("version-1")
        case Skipped():
            return Decline("maps")
    return Decline("inapplicable")


def _cut_off(estimate: float | None) -> float | None:
    return None if estimate is None else float(min(estimate, ENDLESS))
