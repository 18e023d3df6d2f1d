"""The one error that bad input raises, and the one warning about doubtful input."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice


class _Message(Exception):
    """Where some input stands, what is the matter with it, and the fix."""

    def __init__(self, cause: str, fix: str = "", file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, fix, file, line)
        self.cause, self.fix, self.file, self.line = cause, fix, file, line

    def __str__(self) -> str:
        place = "".join(f"{part}:" for part in (self.file, self.line) if part is not None)
        return f"{place} {self.cause}{'. ' if self.fix else ''}{self.fix}".lstrip()


class InputError(_Message, ValueError):
    """Input that cannot be used: where it stands, the cause and the fix."""


class InputWarning(_Message, UserWarning):
    """Input that has a meaning, but probably not the one that its author had in mind."""


_place: ContextVar[tuple[str | None, int | None]] = ContextVar("place", default=(None, None))
_collected: ContextVar[list[InputWarning] | None] = ContextVar("warnings", default=None)


@contextmanager
def located(file: str | None = None, line: int | None = None) -> Iterator[None]:
    """Give a place to the errors and warnings from inside that do not know theirs."""
    token = _place.set((file, line) if file else (_place.get()[0], line or _place.get()[1]))
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file, error.line = file, error.line or line
        raise
    finally:
        _place.reset(token)


def warn(cause: str, fix: str, line: int | None = None) -> None:
    """Hand a warning to the nearest `collecting`, or without one to Python's own warnings."""
    file, around = _place.get()
    warning = InputWarning(cause, fix, file, line or around)
    if (collected := _collected.get()) is None:
        warnings.warn(warning, stacklevel=2)
    else:
        collected.append(warning)


@contextmanager
def collecting() -> Iterator[list[InputWarning]]:
    """The warnings from inside, which then go nowhere else."""
    collected: list[InputWarning] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)


def quote(text: str, limit: int = 60) -> str:
    """A user's text for a message: quoted, shortened, with control characters escaped."""
    return repr(text if len(text) <= limit else text[: limit - 1] + "…")


def suggest(word: str, known: Iterable[str]) -> str:
    """The fix for an unknown word: the nearest known one, or else the first few."""
    from difflib import get_close_matches

    # Matching is slow, so only so many names and letters are compared.
    by_folded = {name.casefold(): name for name in islice(known, 5000)}
    if close := get_close_matches(word[:100].casefold(), by_folded, n=1):
        return f"Did you mean {quote(by_folded[close[0]])}?"
    names = [quote(name) for name in islice(by_folded.values(), 16)]
    if not names:
        return "There are none to choose from."
    return f"Use one of {', '.join(names)}{', …' if len(by_folded) > len(names) else '.'}"
