"""Reading the table [tool.homcheck] of a pyproject.toml."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from homcheck.adapters.outside import command_engine, function_engine, stated_version
from homcheck.adapters.registry import Engine
from homcheck.casefiles.choices import parse_memory, parse_names, parse_positive, parse_seconds
from homcheck.files import read_text
from homcheck.model import InputError
from homcheck.model.errors import located, quote, suggest

Defaults = dict[str, Any]
"""A table [tool.homcheck], with each value parsed as its flag is."""

_NUMBERS = {
    "quorum": parse_positive,
    "jobs": parse_positive,
    "timeout": parse_seconds,
    "memory": parse_memory,
}
DEFINITIONS = {"command": command_engine, "function": function_engine}
_STRICT = ("strict", "warnings-as-errors")
_KEYS = ("engines", "require", *_NUMBERS, *DEFINITIONS, "engine-version", *_STRICT)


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
    if name in ("engines", "require", "without"):
        return parse_names(texts)
    return _NUMBERS[name](", ".join(texts))


def read_table(path: Path) -> Defaults | None:
    """The file's [tool.homcheck], if it has one."""
    name = os.path.relpath(path)
    if not os.path.isfile(path) or "homcheck" not in (text := read_text(name).text):
        return None
    import tomllib

    try:
        tools = tomllib.loads(text).get("tool")
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = int(match[1]) if (match := re.search(r"at line (\d+)", str(error))) else None
        raise InputError(f"this is not valid TOML: {error}", "Correct it.", name, line) from None
    if not isinstance(tools, dict) or "homcheck" not in tools:
        return None
    if not isinstance(table := tools["homcheck"], dict):
        raise InputError("tool.homcheck is not a table", "Begin it with [tool.homcheck].", name)
    defaults: Defaults = {}
    for key, value in table.items():
        place = re.search(rf"(?ms)tool\.homcheck(\.|.*?^[ \t]*){re.escape(key)}(?![\w-])", text)
        with located(name, text.count("\n", 0, place.end()) + 1 if place else None):
            defaults |= _read_key(key, value, str(path.parent))
    return defaults


def _read_key(key: str, value: Any, folder: str) -> Defaults:
    if key.replace("_", "-") in _STRICT:
        if not isinstance(value, bool):
            raise InputError(f"{key} is neither true nor false", f"Write {key} = true.")
        return {"strict": value}
    if key not in _KEYS:
        raise InputError(f"unknown key {quote(key)} in [tool.homcheck]", suggest(key, _KEYS))
    if key == "engine-version":
        if isinstance(value, dict) and any(isinstance(version, float) for version in value.values()):
            raise InputError("as a number, the version 1.10 is the version 1.1", "Put it in quotes.")
        return {"engine_version": dict(map(stated_version, _texts(value)))}
    define, texts = DEFINITIONS.get(key), _texts(value)
    return {key: [define(text, folder) for text in texts] if define else read_option(key, texts)}


def engines_of(defaults: Defaults) -> list[Engine]:
    return [engine for key in DEFINITIONS for engine in defaults.get(key, ())]
