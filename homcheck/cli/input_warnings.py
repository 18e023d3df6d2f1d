"""Warnings about the input, as every command shows them, and the flag that makes them errors."""

import warnings
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from homcheck.model.errors import InputWarning

shown: list[InputWarning] = []
"""The warnings of the current command."""


def strict_option() -> click.Option:
    def remember(context: click.Context, _: click.Parameter, value: bool | None) -> None:
        context.meta["homcheck.strict"] = value

    return click.Option(
        ["--strict/--no-strict", "--warnings-as-errors"],
        default=None,
        expose_value=False,
        is_eager=True,
        callback=remember,
        help="Refuse input that gets a warning.",
    )


def _is_strict(file: str | None) -> bool:
    from homcheck.runner.project import Projects

    context = click.get_current_context(silent=True)
    flag: bool | None = context.meta.get("homcheck.strict") if context else None
    return bool(Projects().defaults(file).get("strict")) if flag is None else flag


@contextmanager
def showing() -> Iterator[None]:
    """Print each warning once, as it arises; if the command is strict, raise it as an error instead."""
    seen: set[Hashable] = set()

    def show(message: Warning | str, *rest: Any, **named: Any) -> None:
        if not isinstance(message, InputWarning):
            return usual(message, *rest, **named)
        from homcheck.casefiles.errors import gist, refusal
        from homcheck.cli.output import caution

        if _is_strict(message.file):
            raise refusal(message)
        if (key := gist(message)) not in seen:
            seen.add(key)
            shown.append(message)
            caution(message)
        return None

    shown.clear()
    with warnings.catch_warnings():
        usual, warnings.showwarning = warnings.showwarning, show
        warnings.simplefilter("always", InputWarning)
        yield
