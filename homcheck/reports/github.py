"""Workflow commands, which GitHub Actions shows at a file and line."""

import os
import re
from collections.abc import Iterable, Iterator

from homcheck.model.errors import InputError, InputWarning
from homcheck.reports import wording
from homcheck.runner.verdict import Outcome

_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY = _MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})
# GitHub obeys `::` at the start of a line and `##[` anywhere; Azure has `##vso[` and TeamCity `##teamcity[`.
_LEADING, _ANYWHERE = re.compile(r"(?m)^(?=[^\S\n]*::)"), re.compile(r"(?i)(?<=#)#(?=(?:vso|teamcity)?\[)")


def active() -> bool:
    return os.environ.get("GITHUB_ACTIONS") == "true"


def inert(text: str, hash_sign: str = "\\u0023") -> str:
    """Text in which a CI log finds no command. The sign # is spelled as in JSON, which thus stays valid."""
    return _ANYWHERE.sub(lambda _: hash_sign, _LEADING.sub("| ", text))


def inert_markup(document: str) -> str:
    """The same for XML and HTML, whose readers see no change."""
    return _ANYWHERE.sub("&#35;", re.sub(r"(?m)^([^\S\n]*):(?=:)", r"\1&#58;", document))


def annotation(
    title: str, message: str, file: str | None = None, line: int | None = None, level: str = "error"
) -> str:
    def escaped(text: object, table: dict[int, str]) -> str:
        return inert(wording.printable(str(text))).translate(table)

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
