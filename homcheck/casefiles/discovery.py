"""Finding the files of a run, and telling case files from poset files."""

import os
import re
from collections.abc import Callable, Iterable, Iterator

from homcheck.casefiles.errors import Errors
from homcheck.files import TextFile
from homcheck.model import InputError

SUFFIXES = (".yaml", ".yml")


def without_gz(name: str) -> str:
    return re.sub(r"(?i)\.gz$", "", name)


def has_cases(text: str) -> bool:
    return bool(re.search(r'(?im)(^cases|"cases")\s*:', text))


def is_case_file(file: TextFile) -> bool:
    return without_gz(file.name).lower().endswith(SUFFIXES) or has_cases(file.text)


def bundled_folder() -> str:
    from homcheck import cases

    return os.path.dirname(cases.__file__)


def case_files_in(top: str, errors: Errors, enter: Callable[[str], bool] = lambda folder: True) -> list[str]:
    """The YAML files at any depth, but for hidden files and folders. Links are followed."""

    def unreadable(error: OSError) -> None:
        errors.append(
            InputError(f"cannot be read: {error.strerror}", "Check its permissions.", error.filename)
        )

    found, visited = [], set()
    for folder, folders, names in os.walk(top, onerror=unreadable, followlinks=True):
        visited.add(os.path.realpath(folder))
        inner = {name: os.path.join(folder, name) for name in sorted(folders) if not name.startswith(".")}
        folders[:] = [n for n, path in inner.items() if os.path.realpath(path) not in visited and enter(path)]
        wanted = (name for name in sorted(names) if name.lower().endswith(SUFFIXES))
        found += [os.path.join(folder, name) for name in wanted if not name.startswith(".")]
    return found


def files_of(paths: Iterable[str], errors: Errors) -> Iterator[str]:
    """The files that are named and the case files of the folders that are named, each once."""
    seen = set()
    for path in paths:
        found = case_files_in(path, errors) if os.path.isdir(path) else [path]
        if not found:
            errors.append(InputError("the folder has no case files", "They end in .yaml or .yml.", path))
        for name in found:
            if os.path.realpath(name) not in seen:
                seen.add(os.path.realpath(name))
                yield name
