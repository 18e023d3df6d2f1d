"""Which engines and limits a run has: flags, on top of [tool.homcheck] and the installed packages."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from homcheck.adapters.forcing import forced_engines
from homcheck.adapters.outside import command_engine, function_engine, merge_families, stated_version
from homcheck.adapters.registry import BUILT_IN, Engine, find_engine, installed_engines
from homcheck.casefiles.case import Case
from homcheck.casefiles.choices import Choices
from homcheck.model import InputError
from homcheck.model.errors import located, quote, warn
from homcheck.runner.defaults import DEFINITIONS, Defaults, engines_of, read_table
from homcheck.runner.settings import Settings

_CHOICES = ("engines", "quorum", "timeout")


def _layered(outer: Defaults, inner: Defaults) -> Defaults:
    """The inner table wins, and both gates hold."""
    replaced = {engine.name for engine in engines_of(inner)}
    merged = outer | inner
    for key in DEFINITIONS:
        merged[key] = [e for e in outer.get(key, ()) if e.name not in replaced] + inner.get(key, [])
    merged["require"] = (*outer.get("require", ()), *inner.get("require", ()))
    versions = {name: v for name, v in outer.get("engine_version", {}).items() if name not in replaced}
    return merged | {"engine_version": versions | inner.get("engine_version", {})}


def configure(
    defaults: Defaults,
    *,
    command: Sequence[str] = (),
    function: Sequence[str] = (),
    engine_version: Sequence[str] = (),
    without: Sequence[str] = (),
    method: Sequence[str] = (),
    **flags: Any,
) -> Settings:
    """`flags` are named as on the command line; None, and an empty list of names, leave one unset."""
    here = os.getcwd()
    own = [*(command_engine(c, here) for c in command), *(function_engine(f, here) for f in function)]
    packaged = {"function": [engine for engine in installed_engines() if engine.outside]}
    versions = {"engine_version": dict(map(stated_version, engine_version))}
    table = _layered(_layered(packaged, defaults), {"function": own, **versions})
    added = engines_of(table)
    left_out = {_find_added(name, added, "--without") for name in without}
    stated = {_find_added(name, added, "a version"): v for name, v in table["engine_version"].items()}
    given = {key: value for key, value in flags.items() if value is not None and value != ()}
    required = given.pop("require", [name for name in table["require"] if name not in left_out])
    return Settings(
        Choices(**{key: given[key] for key in _CHOICES if key in given}),
        Choices(**{key: table[key] for key in _CHOICES if key in table}),
        merge_families(
            replace(e, version=stated.get(e.name, ""), default=e.default and e.name not in left_out)
            for e in added
        ),
        tuple(dict.fromkeys(required)),
        standing=frozenset(engine.name for engine in added if engine not in own),
        forced=forced_engines(method, [*BUILT_IN, *added]),
        **{
            key: value
            for key, value in (defaults | given).items()
            if key not in (*_CHOICES, *DEFINITIONS, "require", "engine_version", "strict")
        },
    )


def _find_added(name: str, added: Sequence[Engine], what: str) -> str:
    try:
        return find_engine(name, added).name
    except InputError as error:
        raise InputError(f"{what} is for an added engine, and {quote(name)} is none", error.fix) from None


def _without_gate(defaults: Defaults) -> Defaults:
    """For commands that are asked for a number: the project's own engines run only when they are named."""
    own = {key: [replace(e, default=False) for e in defaults.get(key, ())] for key in DEFINITIONS}
    return {key: value for key, value in defaults.items() if key != "require"} | own


class Projects:
    """The settings for each case file: those of the current folder's project, and on top those of its own.

    A project is the nearest pyproject.toml with a [tool.homcheck]. That table names programs to start, so a
    file's own project counts only inside the current folder or one of the `trusted` ones.
    """

    def __init__(self, trusted: Iterable[Path] = (), gate: bool = True, **flags: Any) -> None:
        self._here, self._gate, self._flags = Path.cwd(), gate, flags
        self._trusted = [self._here, *trusted]
        self._tables: dict[Path, Defaults | None] = {}
        self._settings: dict[Path | None, Settings] = {}
        self._home = self._nearest(self._here)

    def _nearest(self, start: Path) -> Path | None:
        for folder in start, *start.parents:
            if folder not in self._tables:
                self._tables[folder] = read_table(folder / "pyproject.toml")
            if self._tables[folder] is not None:
                return folder
        return None

    def folder(self, path: str | None = None) -> Path | None:
        """Where the project of this file or folder is."""
        if path is None or path == "-":
            return self._home
        start = Path(os.path.abspath(path if os.path.isdir(path) else os.path.dirname(path)))
        if any(start.is_relative_to(folder) for folder in self._trusted):
            return self._nearest(start) or self._home
        return self._home

    def check_reach(self, path: str) -> None:
        """Warn if the file belongs to a project whose gate is not applied."""
        folder = self._nearest(Path(os.path.abspath(path)).parent) if path != "-" else None
        if folder and folder != self.folder(path) and engines_of(self._tables[folder] or {}):
            with located(os.path.relpath(folder / "pyproject.toml")):
                warn(
                    "the engines of this project do not run, since it lies outside the current folder",
                    "To check them, start homcheck in the project's folder.",
                )

    def defaults(self, path: str | None = None) -> Defaults:
        home, own = (self._tables[f] or {} if f else {} for f in (self._home, self.folder(path)))
        return home if own is home else _layered(home, own)

    def settings(self, path: str | None = None) -> Settings:
        if (folder := self.folder(path)) not in self._settings:
            defaults = self.defaults(path)
            self._settings[folder] = configure(
                defaults if self._gate else _without_gate(defaults), **self._flags
            )
        return self._settings[folder]

    def known(self, path: str | None = None) -> tuple[Engine, ...]:
        """The engines that this case file may name."""
        return self.settings(path).known

    def divide(self, cases: Iterable[Case]) -> list[tuple[Settings, list[Case]]]:
        """Each project's cases pass through a gate of their own."""
        by_folder: dict[Path | None, list[Case]] = {}
        folders: dict[str, Path | None] = {}
        for case in cases:
            if case.file not in folders:
                folders[case.file] = self.folder(case.file)
            by_folder.setdefault(folders[case.file], []).append(case)
        return [(self.settings(group[0].file), group) for group in by_folder.values()]


def known_engines(path: str | None = None) -> tuple[Engine, ...]:
    """The engines that a case file may name, whether or not they can run here."""
    defaults = Projects().defaults(path)
    return configure({key: defaults.get(key, []) for key in DEFINITIONS}).known
