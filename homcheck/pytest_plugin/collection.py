"""The case files of a pytest session: those that `homcheck run` finds in the same folders."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePath

import pytest

from homcheck.casefiles.discovery import SUFFIXES, case_files_in, has_cases
from homcheck.casefiles.errors import Errors
from homcheck.files import read_text
from homcheck.model import InputError


def is_wanted(path: Path, session: pytest.Session) -> bool:
    if session.isinitpath(path) and path.name.lower().endswith(SUFFIXES):
        return True
    folded = PurePath(str(path).lower())
    patterns = session.config.getini("homcheck_files")
    return not path.name.startswith(".") and any(folded.match(pattern.lower()) for pattern in patterns)


def passed_over(session: pytest.Session) -> Iterator[Path]:
    """The case files of the session's folders, also where `norecursedirs` hides them, as in build/.

    What the user ignores by name stays out, and so do virtual environments. In a search of the whole project,
    such folders hold other tools' YAML, so there a file must have the key `cases`.
    """
    config, errors = session.config, Errors()

    def kept(name: str) -> bool:
        path = Path(os.path.abspath(name))
        hook = session.gethookproxy(path.parent).pytest_ignore_collect
        old = {"path": None} if pytest.version_tuple < (8,) else {}
        return not hook(collection_path=path, config=config, **old)

    found, patterns = [], config.getini("norecursedirs")
    hidden, patterns[:] = patterns[:], []
    try:
        for argument in config.args:
            top = Path(os.path.abspath(config.invocation_params.dir / argument))
            if os.path.isdir(top):
                whole = top in (config.rootpath, config.invocation_params.dir)
                files = (Path(name) for name in case_files_in(str(top), errors, kept) if kept(name))
                found += [f for f in files if is_wanted(f, session) and (not whole or _holds_cases(f))]
    finally:
        patterns[:] = hidden
    return iter(found)


def _holds_cases(path: Path) -> bool:
    with suppress(InputError):
        return has_cases(read_text(str(path)).text)
    return False
