"""Flags that would be dropped without a word: one that is repeated, or that another makes pointless."""

import copy
from collections.abc import Sequence

import click

from homcheck.model.errors import InputError, quote, warn

_NEEDS = {"--engine-version": "--resume", "--seed": "--spot-checks"}
_YIELDS_TO = {
    "--engines": "--engine",
    "--quorum": "--engine",
    "--jobs": "--scheduler",
    "--max-points": "--exhaustive",
}
_REFUSED_TWICE = {"--by": "Give one statistic, since there are no joint tables."}
"""Where the last value alone would answer another question than the user has in mind."""


def check_flags(context: click.Context, arguments: Sequence[str]) -> None:
    """The tables above hold for each command that has both flags."""
    options = {max(o.opts, key=len): o for o in context.command.params if isinstance(o, click.Option)}
    given = _every_value(context, arguments, options)
    for flag, values in given.items():
        if flag == "--engine-version":
            for name in dict.fromkeys(map(_engine_of, values)):
                _check_once(flag, [value for value in values if _engine_of(value) == name])
        elif not options[flag].multiple and options[flag].expose_value:  # --strict may be overruled
            _check_once(flag, values)
        if (needed := _NEEDS.get(flag)) in options and needed not in given:
            warn(f"{flag} has no effect without {needed}", f"Add {needed}, or leave it out.")
        if (winner := _YIELDS_TO.get(flag)) in given:
            warn(f"{flag} has no effect beside {winner}", "Leave out one of the two.")
    named = {name for key in ("engines", "require") for name in context.params.get(key) or ()}
    for name in sorted(named.intersection(context.params.get("without") or ())):
        warn(f"--without {name} has no effect, since another flag names it", "Leave out one of the two.")


def _every_value(
    context: click.Context, arguments: Sequence[str], options: dict[str, click.Option]
) -> dict[str, list[str]]:
    """click keeps a flag's last value only, so the line is parsed again with each flag made repeatable."""
    repeatable = copy.copy(context.command)
    repeatable.params = [copy.copy(option) for option in options.values()]
    for option in repeatable.params:
        option.multiple = True
    found, _, _ = repeatable.make_parser(context).parse_args(list(arguments))

    def text(option: click.Option, value: object) -> str:
        return (option.opts if value else option.secondary_opts)[0] if option.is_flag else str(value)

    return {flag: [text(o, v) for v in found[o.name]] for flag, o in options.items() if o.name in found}


def _engine_of(definition: str) -> str:
    return definition.partition("=")[0].strip()


def _check_once(flag: str, values: list[str]) -> None:
    if not (lost := [value for value in values if value != values[-1]]):
        return
    cause = f"{flag} takes one value, and is given both {quote(lost[0])} and {quote(values[-1])}"
    if fix := _REFUSED_TWICE.get(flag):
        raise InputError(cause, fix)
    warn(f"{cause}; only the last is used", "Leave out the other.")
