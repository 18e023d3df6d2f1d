"""Workflow commands, which GitHub Actions shows at a file and line."""

import os
from collections.abc import Iterable, Iterator

from homcheck.model.errors import InputError, InputWarning
from homcheck.reports import wording
from homcheck.reports.escaping import inert, printable
from homcheck.runner.verdict import Outcome

_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY = _MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def active() -> bool:
    return os.environ.get("GITHUB_ACTIONS") == "true"


def annotation(
    title: str, message: str, file: str | None = None, line: int | None = None, level: str = "error"
) -> str:
    def escaped(text: object, table: dict[int, str]) -> str:
        return inert(printable(str(text))).translate(table)

    path = file and os.path.relpath(file, os.environ.get("GITHUB_WORKSPACE") or ".")
    fields = {"file": path, "line": file and line, "title": title}
    properties = (f"{key}={escaped(value, _PROPERTY)}" for key, value in fields.items() if value)
    return f"::{level} {','.join(properties)}::{escaped(message, _MESSAGE)}"


def of_input(message: InputError | InputWarning) -> str:
    level = "error" if isinstance(message, InputError) else "warning"
    return annotation("homcheck", f"{message.cause}. {message.fix}", message.file, message.line, level)


def of_failure(outcome: Outcome) -> str:
    message = "\n".join([wording.headline(outcome), *wording.details(outcome)])
    return annotation(f"{outcome.verdict}: {outcome.name}", message, outcome.case.file, outcome.case.line)


def annotations(outcomes: Iterable[Outcome], gaps: Iterable[str]) -> Iterator[str]:
    yield from (of_failure(outcome) for outcome in outcomes if not outcome)
    yield from (annotation("homcheck", gap) for gap in gaps)
