"""Gathering the errors and warnings of case files, so that one pass reports them all, and each once."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from homcheck.model import InputError
from homcheck.model.errors import InputWarning, located


class Errors(list[InputError]):
    """The errors found so far."""

    @contextmanager
    def caught(self, file: str | None = None, line: int | None = None) -> Iterator[None]:
        try:
            with located(file, line):
                yield
        except InputError as error:
            self.extend(errors_in(error))

    def raise_any(self) -> None:
        # A fault in a case with `for` comes up for each value; the first says it all.
        unique: dict[tuple[str | None, int | None, str], InputError] = {}
        for error in self:
            unique.setdefault((error.file, error.line, error.cause.partition(" (for ")[0]), error)
        if unique:
            raise InputErrors(sorted(unique.values(), key=lambda error: (error.file or "", error.line or 0)))


class InputErrors(InputError):
    """Several errors. It reads as the first."""

    def __init__(self, errors: list[InputError]) -> None:
        super().__init__(errors[0].cause, errors[0].fix, errors[0].file, errors[0].line)
        self.errors = errors


def errors_in(error: InputError) -> list[InputError]:
    return error.errors if isinstance(error, InputErrors) else [error]


def distinct(warnings: Iterable[InputWarning]) -> list[InputWarning]:
    """A slip in a case with `for` comes up for each value; the first says it all."""
    first: dict[object, InputWarning] = {}
    for warning in warnings:
        first.setdefault((warning.file, warning.line, warning.cause.partition(" (for ")[0]), warning)
    return list(first.values())


def refusal(warning: InputWarning) -> InputError:
    return InputError(f"{warning.cause} (warnings are errors here)", warning.fix, warning.file, warning.line)
