"""The values that a shell offers for flags and arguments. click does the rest of completion."""

from collections.abc import Callable, Iterable

import click
from click.shell_completion import CompletionItem

from homcheck.model import InputError


def _engines(only_added: bool = False) -> list[str]:
    from homcheck.adapters.registry import BUILT_IN
    from homcheck.runner.project import known_engines

    try:
        known = known_engines()
    except InputError:  # the command itself will report a broken pyproject.toml
        known = BUILT_IN
    return [engine.name for engine in known if not engine.missing and (engine.outside or not only_added)]


def _methods() -> Iterable[str]:
    from homcheck.adapters.forcing import variants
    from homcheck.adapters.registry import BUILT_IN

    return [variant.name for variant in variants(BUILT_IN)]


def _groups() -> Iterable[str]:
    from homcheck.questions.group_words import WORDS

    return [word.replace(" ", "-") for word in WORDS]


def _formats() -> Iterable[str]:
    from homcheck.posetfiles import FORMATS

    return FORMATS


class _Words(click.types.StringParamType):
    """Any text is accepted here, so that a wrong word gets the message of the code that reads it."""

    def __init__(self, words: Callable[[], Iterable[str]], commas: bool = False) -> None:
        self._words, self._commas = words, commas

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        *given, last = incomplete.split(",") if self._commas else [incomplete]
        words = (word for word in self._words() if word.startswith(last) and word not in given)
        return [CompletionItem(",".join([*given, word])) for word in words]


class _Files(click.types.StringParamType):
    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        return [CompletionItem(incomplete, type="file")]


_TYPES: dict[str, click.types.StringParamType] = {
    "engines": _Words(_engines, commas=True),
    "require": _Words(_engines, commas=True),
    "without": _Words(lambda: _engines(only_added=True), commas=True),
    "method": _Words(_methods),
    "engine": _Words(_engines),
    "up_to": _Words(_groups, commas=True),
    "by": _Words(lambda: ["rank"]),
    "read_as": _Words(_formats),
    **dict.fromkeys(
        ["poset", "paths", "target", "output", "out", "json", "junit", "html", "resume"], _Files()
    ),
}


def offer_values(command: click.Command) -> None:
    for parameter in command.params:
        is_range = parameter.opts == ["--paths"]  # of `coefficients`, and no file name
        if parameter.type is click.STRING and parameter.name in _TYPES and not is_range:
            parameter.type = _TYPES[parameter.name]
