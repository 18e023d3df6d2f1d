"""What a user can say about a poset file, and the messages that ask for it."""

from typing import NamedTuple

from homcheck.model import InputError, Label
from homcheck.model.errors import quote, suggest

DIRECTIONS = ("up", "down")


class Reading(NamedTuple):
    """What the user says about a file, where the file cannot."""

    format: str | None = None
    header: bool | None = None
    elements: tuple[Label, ...] = ()
    direction: str | None = None


def choice(key: str, value: str) -> str:
    """A field of `Reading` for a hint, as it is said in a case and on the command line."""
    flags = {"format": f"--read-as {value}", "header": "--header" if value == "yes" else "--no-header"}
    in_case = f"[{value}]" if key == "elements" else value
    return f"`{key}: {in_case}` ({flags.get(key, f'--{key} {value}')})"


def either(key: str, **meanings: str) -> str:
    """The hint for a file with several readings, which are given by the values of a field of `Reading`."""
    return f"Say {', or '.join(f'{choice(key, value)} for {what}' for value, what in meanings.items())}."


def ambiguous(subject: str, line: int | None, key: str, **meanings: str) -> InputError:
    cause = f"{subject} could be {' or '.join(meanings.values())}"
    return InputError(cause, either(key, **meanings), line=line)


def need_direction(reading: Reading, cause: str = "the graph is undirected", line: int | None = None) -> None:
    if reading.direction is None:
        fix = either("direction", up="edges that name their lower point first", down="the reverse")
        raise InputError(f"{cause}, so it does not say which point is lower", fix, line=line)


def contradicted(sign: str, line: int | None = None) -> InputError:
    cause = f"{quote(sign)} says which point is lower, and the direction `down` contradicts it"
    return InputError(cause, "Leave out the direction.", line=line)


def one_of(what: str, word: str | None, known: tuple[str, ...]) -> str | None:
    if word is not None and word.lower() not in known:
        raise InputError(f"unknown {what} {quote(word)}", suggest(word, known))
    return word and word.lower()
