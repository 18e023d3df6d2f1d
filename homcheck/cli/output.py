"""Printing lines, warnings and errors, to a terminal or a pipe."""

import os
import sys
from collections.abc import Iterable

from homcheck.casefiles.errors import errors_in
from homcheck.files import printing_to
from homcheck.model.errors import InputError, InputWarning
from homcheck.reports import github
from homcheck.reports.escaping import inert, one_line
from homcheck.reports.wording import plural, warning_line


def say(lines: Iterable[str], err: bool = False) -> None:
    say_verbatim(map(inert, lines), err)


def say_verbatim(lines: Iterable[str], err: bool = False) -> None:
    """For lines that a CI service is meant to take for commands."""
    stream = sys.stderr if err else sys.stdout
    for line in lines:
        with printing_to(stream):
            stream.write(f"{line}\n")


def note(text: str) -> None:
    say([one_line(text)], err=True)


def has_colour(err: bool) -> bool:
    terminal = (sys.stderr if err else sys.stdout).isatty()
    return terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def terminal_width(err: bool) -> int | None:
    """None for a pipe or a file."""
    stream = sys.stderr if err else sys.stdout
    if not stream.isatty():
        return None
    stated = os.environ.get("COLUMNS", "")
    return (int(stated) if stated.isdecimal() else 0) or os.get_terminal_size(stream.fileno()).columns or 80


def say_fitted(lines: Iterable[str]) -> None:
    """To standard error, broken to the width of a terminal."""
    if width := terminal_width(err=True):
        from homcheck.reports.terminal import wrapped

        lines = [part for line in lines for part in wrapped(line, width)]
    say(lines, err=True)


def caution(warning: InputWarning) -> None:
    say_fitted([warning_line(warning)])
    if github.active() and warning.file:
        say_verbatim([github.of_input(warning)], err=True)


def complain(error: InputError, every: bool = False) -> None:
    """An error may stand for several. Without `every`, the first is printed and the others are counted."""
    errors = errors_in(error)
    for one in errors if every else errors[:1]:
        say_fitted([one_line(f"error: {one}")])
        if github.active() and one.file:
            say_verbatim([github.of_input(one)], err=True)
    if len(errors) > 1:
        note(plural(len(errors), "error") + ("" if every else " in all; `homcheck validate` lists them"))
