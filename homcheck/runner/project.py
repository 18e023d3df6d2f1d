"""Settings from flags, on top of the defaults in the nearest pyproject.toml."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from homcheck.adapters.outside import command_engine, function_engine, merge_families
from homcheck.adapters.registry import Engine, installed_engines
from homcheck.casefiles.case import Choices, parse_memory, parse_names, parse_positive, parse_seconds
from homcheck.files import read_text
from homcheck.model import InputError
from homcheck.model.errors import located, quote, suggest
from homcheck.runner.settings import Settings

_NUMBERS = {
    "quorum": parse_positive,
    "jobs": parse_positive,
    "timeout": parse_seconds,
    "memory": parse_memory,
}
_DEFINITIONS = {"command": command_engine, "function": function_engine}
_KEYS = ("engines", "require", *_NUMBERS, *_DEFINITIONS)


def _texts(value: Any) -> list[str]:
    """One value, a list, or a table of definitions, as the texts that flags would carry."""
    items = value.items() if isinstance(value, dict) else ((None, item) for item in _listed(value))
    texts = []
    for name, item in items:
        if isinstance(item, dict | list | bool):
            raise InputError(
                f"{quote(str(item))} is not a text or a number", "Write it as its flag takes it."
            )
        texts.append(f"{name}={item}" if name is not None else str(item))
    return texts


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def read_option(name: str, texts: Sequence[str]) -> Any:
    """The value of a flag that is not an engine's definition."""
    if name in ("engines", "require"):
        return parse_names(texts)
    return _NUMBERS[name](", ".join(texts))


def project_defaults(start: Path) -> dict[str, Any]:
    """The table [tool.homcheck], with each value parsed as its flag is."""
    found = (folder / "pyproject.toml" for folder in (start, *start.parents))
    if (path := next(filter(os.path.isfile, found), None)) is None:
        return {}
    name = os.path.relpath(path)
    if "homcheck" not in (text := read_text(name).text):
        return {}
    import tomllib

    try:
        tools = tomllib.loads(text).get("tool")
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = int(match[1]) if (match := re.search(r"at line (\d+)", str(error))) else None
        raise InputError(f"this is not valid TOML: {error}", "Correct it.", name, line) from None
    table = tools.get("homcheck", {}) if isinstance(tools, dict) else {}
    if not isinstance(table, dict):
        raise InputError("tool.homcheck is not a table", "Begin it with [tool.homcheck].", name)
    defaults: dict[str, Any] = {}
    for key, value in table.items():
        place = re.search(rf"(?ms)tool\.homcheck(\.|.*?^[ \t]*){re.escape(key)}\b", text)
        with located(name, text.count("\n", 0, place.end()) + 1 if place else None):
            if key not in _KEYS:
                raise InputError(f"unknown key {quote(key)} in [tool.homcheck]", suggest(key, _KEYS))
            define, texts = _DEFINITIONS.get(key), _texts(value)
            defaults[key] = (
                [define(t, str(path.parent)) for t in texts] if define else read_option(key, texts)
            )
    return defaults


def configure(
    defaults: dict[str, Any], *, command: Sequence[str] = (), function: Sequence[str] = (), **flags: Any
) -> Settings:
    """`flags` are named as on the command line; None, and an empty list of names, leave one unset."""
    here = os.getcwd()
    added = [*(command_engine(c, here) for c in command), *(function_engine(f, here) for f in function)]
    replaced = {engine.name for engine in added}
    standing = [e for key in _DEFINITIONS for e in defaults.get(key, ()) if e.name not in replaced]
    given = {key: value for key, value in flags.items() if value is not None and value != ()}
    choices = ("engines", "quorum", "timeout")
    return Settings(
        Choices(**{key: given[key] for key in choices if key in given}),
        Choices(**{key: defaults[key] for key in choices if key in defaults}),
        merge_families([*standing, *added]),
        **{key: v for key, v in (defaults | given).items() if key not in (*choices, *_DEFINITIONS)},
    )


def without_gate(defaults: dict[str, Any]) -> dict[str, Any]:
    """For commands that are asked for a number: the project's own engines run only when they are named."""
    own = {key: [replace(e, default=False) for e in defaults.get(key, ())] for key in _DEFINITIONS}
    return {key: value for key, value in defaults.items() if key != "require"} | own


def known_engines() -> tuple[Engine, ...]:
    """The engines that a case file may name here."""
    defaults = project_defaults(Path.cwd())
    return *installed_engines(), *defaults.get("command", ()), *defaults.get("function", ())
