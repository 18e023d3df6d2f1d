"""The options that several commands share."""

import functools
import os
from collections.abc import Callable, Sequence
from typing import Any

import click

from homcheck.adapters.loading import load_definition
from homcheck.casefiles.choices import parse_memory, parse_names, parse_positive, parse_seconds
from homcheck.cli.output import note
from homcheck.model import InputError
from homcheck.notation.spelling import read_label
from homcheck.posetfiles import DIRECTIONS, FORMATS, Reading
from homcheck.posetfiles.tables.cells import split_cells
from homcheck.runner.project import Projects
from homcheck.runner.settings import Settings

Command = Callable[..., Any]


def parsed(*names: str, by: Callable[[Any], object], **attributes: Any) -> Callable[[Command], Command]:
    """An option that is read as the same setting is in a file."""

    def callback(context: click.Context, option: click.Parameter, value: Any) -> object:
        try:
            return value if value is None or value == () or context.resilient_parsing else by(value)
        except InputError as error:
            raise InputError(f"{names[0]}: {error.cause}", error.fix, error.file, error.line) from None

    return click.option(*names, callback=callback, **attributes)


def bundle(
    name: str, make: Callable[..., object], options: Sequence[Callable[[Command], Command]]
) -> Callable[[Command], Command]:
    """Several options, which reach the command as the one argument `name`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**given: Any) -> Any:
            made = make(**{key: given.pop(key) for key in keys})
            return command(**given, **{name: made})

        for option in reversed(options):
            option(wrapper)
        # click lists the options on the function, each new one at the end.
        keys = [parameter.name for parameter in vars(wrapper)["__click_params__"][-len(options) :]]
        return wrapper

    return decorate


def given_flags(*flags: str) -> list[str]:
    """These flags as the current command got them, for a command to print."""
    words = []
    for flag in flags:
        value = click.get_current_context().params[flag.replace("-", "_")]
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        elif value and flag in ("engines", "require"):
            words += [f"--{flag}", ",".join(value)]
        elif value:
            for item in value if isinstance(value, tuple) else [value]:
                words += [f"--{flag}", str(item)]
    return words


ENGINE_FLAGS = ("engines", "require", "command", "function", "without", "method", "timeout", "memory")
_ENGINES = [
    parsed("--engines", by=parse_names, multiple=True, metavar="A,B", help="Run these, not the usual ones."),
    parsed("--require", by=parse_names, multiple=True, metavar="NAME", help="This engine must count."),
    parsed("--quorum", by=parse_positive, metavar="N", help="Families that must count.  [default: 2]"),
    parsed("--timeout", by=parse_seconds, metavar="SECONDS", help="For each engine and case.  [default: 60]"),
    parsed("--memory", by=parse_memory, metavar="SIZE", help="For each engine.  [default: 4G]"),
    parsed(
        "--jobs", "-j", by=parse_positive, metavar="N", help="Cores for all engines.  [default: all cores]"
    ),
    click.option(
        "--command", multiple=True, metavar="NAME=LINE", help="Add a program of {cnf}, {json} or {json2}."
    ),
    click.option("--function", multiple=True, metavar="NAME=MODULE:CALLABLE", help="Add a Python function."),
    parsed("--without", by=parse_names, multiple=True, metavar="NAME", help="Leave out this added engine."),
    click.option("--method", multiple=True, metavar="ENGINE=NAME", help="Allow an engine only this method."),
    parsed("--parts", by=parse_positive, metavar="N", help="Cut each count into up to N parts."),
    click.option("--resume", metavar="FILE", help="Store results here, and reuse those it has."),
    click.option(
        "--engine-version", multiple=True, metavar="NAME=VERSION", help="Store an added engine's results."
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Count on this Dask cluster."),
]


def _settings(gate: bool, **flags: Any) -> Settings:
    """For a command whose argument POSET, if it has one, may be a file of some project."""
    poset, projects = click.get_current_context().params.get("poset"), Projects(gate=gate, **flags)
    return noting_versions(projects.settings(poset if poset and os.path.exists(poset) else None))


def noting_versions(settings: Settings) -> Settings:
    """Say which added engines --resume has to run again."""
    for engine in settings.gated if settings.resume else ():
        if not engine.version:
            note(
                f"the results of {engine.name} are not stored, since homcheck cannot tell when its code "
                f"changes; state its version, as in --engine-version {engine.name}=1"
            )
    return settings


_DEFINITION = parsed(
    "--definition", by=load_definition, metavar="MODULE:CALLABLE", help="Compare `where` with this predicate."
)
project_options = bundle("projects", Projects, [*_ENGINES, _DEFINITION])
"""For `run`, whose files may belong to several projects."""
engine_options = bundle("settings", functools.partial(_settings, gate=True), _ENGINES)
"""For a command that checks engines, so that the project's own counters take part."""
counting_options = bundle("settings", functools.partial(_settings, gate=False), [*_ENGINES, _DEFINITION])
"""For a command that gives an answer. The project's own counters run only when they are named."""


def _reading(
    read_as: str | None, header: bool | None, elements: tuple[str, ...], direction: str | None
) -> Reading:
    labels = (read_label(cell) for text in elements for cell in split_cells(text, ",") if cell)
    return Reading(read_as, header, tuple(labels), direction)


reading_options = bundle(
    "reading",
    _reading,
    [
        click.option("--read-as", metavar="FORMAT", help=f"A poset file's format: {', '.join(FORMATS)}."),
        click.option("--header/--no-header", default=None, help="Whether its first row names the columns."),
        click.option("--elements", multiple=True, metavar="A,B", help="Isolated points to add to it."),
        click.option(
            "--direction",
            type=click.Choice(DIRECTIONS, case_sensitive=False),
            help="Whether its pairs and edges point up, from the lower point, or down.  [default: up]",
        ),
    ],
)
