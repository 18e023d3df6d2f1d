"""Gathering the errors and warnings of case files, so that one pass reports them all, and each once."""

from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from homcheck.model import InputError
from homcheck.model.errors import InputWarning, located

FOR_VALUES = " (for "  # begins the part of a cause that gives the values of the parameters
_Message = TypeVar("_Message", InputError, InputWarning)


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
        if self:
            raise InputErrors(sorted(distinct(self), key=lambda error: (error.file or "", error.line or 0)))


class InputErrors(InputError):
    """Several errors. It reads as the first."""

    def __init__(self, errors: list[InputError]) -> None:
        super().__init__(errors[0].cause, errors[0].fix, errors[0].file, errors[0].line)
        self.errors = errors


def errors_in(error: InputError) -> list[InputError]:
    return error.errors if isinstance(error, InputErrors) else [error]


def gist(message: InputError | InputWarning) -> Hashable:
    """What repeats share. A fault in a case with `for` comes up for each value; the first says it all."""
    return message.file, message.line, message.cause.partition(FOR_VALUES)[0]


def distinct(messages: Iterable[_Message]) -> list[_Message]:
    first: dict[object, _Message] = {}
    for message in messages:
        first.setdefault(gist(message), message)
    return list(first.values())


def refusal(warning: InputWarning) -> InputError:
    return InputError(f"{warning.cause} (warnings are errors here)", warning.fix, warning.file, warning.line)
