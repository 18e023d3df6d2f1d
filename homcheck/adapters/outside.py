"""Engines that the user defines: a command or a Python function."""

import os
import re
import shlex
import shutil
from collections.abc import Iterable
from dataclasses import replace

from homcheck.adapters.formats import FORMATS
from homcheck.adapters.registry import CNF_FAMILY, Engine
from homcheck.model import InputError
from homcheck.model.errors import quote


def _split(definition: str, example: str) -> tuple[str, str]:
    name, equals, value = (part.strip() for part in definition.partition("="))
    if not equals or not re.fullmatch(r"\w[\w.+-]*", name):
        raise InputError(
            f"{quote(definition)} does not begin with an engine's name", f"Write it as {example}."
        )
    return name, value


def command_engine(definition: str, folder: str) -> Engine:
    name, line = _split(definition, "NAME='program {json}'")
    try:
        words = tuple(shlex.split(line))
    except ValueError as error:
        raise InputError(f"the command of {name} cannot be split: {error}", "Check its quotes.") from None
    kinds = [kind for kind in FORMATS if f"{{{kind}}}" in line]
    if len(kinds) != 1:
        raise InputError(
            f"the command of {name} needs exactly one of {{cnf}}, {{json}} and {{json2}}",
            "Put it where the program takes its input file.",
        )
    family = CNF_FAMILY if kinds == ["cnf"] else name
    return Engine(name, family, line, command=words, reads=kinds[0], folder=folder, outside=True)


def function_engine(definition: str, folder: str) -> Engine:
    name, function = _split(definition, "NAME=module:callable")
    if not re.fullmatch(r"\w+(\.\w+)*:\w+(\.\w+)*", function) or function.partition(":")[0].endswith(".py"):
        raise InputError(
            f"{quote(function)} is not module:callable", "For count() in mine.py, write mine:count."
        )
    return Engine(name, name, function, function, folder=folder, outside=True)


def stated_version(definition: str) -> tuple[str, str]:
    name, version = _split(definition, "NAME=VERSION")
    if not version:  # as when a shell variable is not set
        raise InputError(f"the version of {name} is empty", "State one that changes whenever its code does.")
    return name, version


def merge_families(engines: Iterable[Engine]) -> tuple[Engine, ...]:
    """One program under two names is one witness."""
    families: dict[object, str] = {}
    return tuple(replace(e, family=families.setdefault(_program(e), e.family)) for e in engines)


def _program(engine: Engine) -> object:
    words = tuple(word.replace("{json2}", "{json}") for word in engine.command)
    return words or engine.function


def program_path(engine: Engine) -> str | None:
    """The file that a command starts, if there is one."""
    program = engine.command[0]
    return shutil.which(os.path.join(engine.folder or "", program) if os.sep in program else program)
