"""The cases of a run: found in files and folders, selected, and built before anything is counted."""

import hashlib
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case
from homcheck.casefiles.errors import Errors, distinct
from homcheck.casefiles.loader import load_cases
from homcheck.files import TextFile, read_text
from homcheck.model import InputError, Problem, limits
from homcheck.model.errors import collecting, located, quote, suggest, warn
from homcheck.posetfiles import Reading, census, read_posets

SUFFIXES = (".yaml", ".yml")
_AS_IT_IS = Reading()


@dataclass(frozen=True)
class Selection:
    """Each part that is given narrows the cases."""

    keyword: str | None = None
    tags: Sequence[str] = ()
    shard: tuple[int, int] | None = None


@dataclass
class Suite:
    cases: list[Case]
    files: dict[str, TextFile] = field(default_factory=dict)
    """The case files as they were read."""
    notes: dict[str, str] = field(default_factory=dict)
    """What was read from each poset file, since a list of pairs can lose points unnoticed."""


def _unpacked(name: str) -> str:
    return re.sub(r"(?i)\.gz$", "", name)


def has_cases(text: str) -> bool:
    return bool(re.search(r'(?im)(^cases|"cases")\s*:', text))


def is_case_file(file: TextFile) -> bool:
    return _unpacked(file.name).lower().endswith(SUFFIXES) or has_cases(file.text)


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


def _find(paths: Iterable[str], errors: Errors) -> Iterator[str]:
    seen = set()
    for path in paths:
        found = case_files_in(path, errors) if os.path.isdir(path) else [path]
        if not found:
            errors.append(InputError("the folder has no case files", "They end in .yaml or .yml.", path))
        for name in found:
            if os.path.realpath(name) not in seen:
                seen.add(os.path.realpath(name))
                yield name


def _poset_cases(file: TextFile, reading: Reading, notes: dict[str, str]) -> list[Case]:
    """A case for each poset of a poset file, with the target 3."""
    posets = read_posets(file, reading)
    notes[file.name] = census(file.name, posets)
    stem = "stdin" if file.name == "-" else os.path.splitext(os.path.basename(_unpacked(file.name)))[0]
    names = [f"{stem}[poset={n}]" for n in range(1, len(posets) + 1)] if len(posets) > 1 else [stem]
    return [
        Case(name, partial(Problem.unconstrained, poset), file=file.name, line=1, size=poset.size)
        for name, poset in zip(names, posets, strict=True)
    ]


def _select(cases: list[Case], selection: Selection) -> list[Case]:
    if tags := {tag.casefold() for tag in selection.tags}:
        known = {tag.casefold() for case in cases for tag in case.tags}
        for tag in sorted(tags - known):
            raise InputError(f"no case has the tag {quote(tag)}", suggest(tag, sorted(known)))
        cases = [case for case in cases if tags & {tag.casefold() for tag in case.tags}]
    if (keyword := selection.keyword) is not None:
        exact = [case for case in cases if keyword == f"={case.name}"]
        matching = exact or [case for case in cases if keyword.casefold() in case.name.casefold()]
        if not matching:
            fix = suggest(keyword, (case.name for case in cases))
            raise InputError(f"no case has {quote(keyword)} in its name", fix)
        cases = matching
    return _shard(cases, *selection.shard) if selection.shard else cases


def _shard(cases: list[Case], index: int, count: int) -> list[Case]:
    """By a hash of the name, so that a case stays in its shard whatever else is added or removed."""
    if index > len(cases):
        raise InputError(f"shard {index}/{count} has no cases", "Use fewer shards.")
    count = min(count, len(cases))
    shards: list[list[Case]] = [[] for _ in range(count)]
    for case in cases:
        shards[int.from_bytes(hashlib.sha256(case.name.encode(errors="replace")).digest()) % count].append(
            case
        )
    # A shard that chance leaves empty would fail its job, so it takes a case that another can spare.
    spare = (shard.pop() for shard in shards for _ in range(len(shard) - 1))
    for shard in [shard for shard in shards if not shard]:
        shard.append(next(spare))
    return shards[index - 1]


def load_suite(
    paths: Sequence[str],
    engines: Iterable[Engine] | Callable[[str], Iterable[Engine]],
    selection: Selection = Selection(),
    reading: Reading = _AS_IT_IS,
    blank_expect: bool = False,
) -> Suite:
    """With no paths, the bundled cases; of those the slow ones only by their tag or their whole name.

    `engines` are those that a file may name. Each warning is issued once, after all files are read.
    """
    errors, known = Errors(), engines if callable(engines) else lambda file: engines
    with collecting() as doubts:
        suite = _load(paths, known, selection, reading, blank_expect, errors)
    for doubt in distinct(doubts):
        with errors.caught(doubt.file):  # a strict command raises it as an error
            warn(doubt.cause, doubt.fix, doubt.line)
    errors.raise_any()
    return suite


def _load(
    paths: Sequence[str],
    engines: Callable[[str], Iterable[Engine]],
    selection: Selection,
    reading: Reading,
    blank_expect: bool,
    errors: Errors,
) -> Suite:
    suite = Suite([])
    for name in _find(paths or [bundled_folder()], errors):
        with errors.caught(name):
            file = read_text(name)
            if is_case_file(file):
                if reading.direction:
                    cause = "--direction does not reach the posets of a case file"
                    raise InputError(cause, "Put `direction` beside each `poset` that needs it.")
                suite.files[name] = file
                suite.cases += load_cases(file, engines(name), errors, blank_expect, suite.notes)
            else:
                suite.cases += _poset_cases(file, reading, suite.notes)
        with located(name):
            limits.CASES.check(len(suite.cases))
    if not paths and "slow" not in selection.tags and not (selection.keyword or "").startswith("="):
        suite.cases = [case for case in suite.cases if "slow" not in case.tags]
    if not errors:
        suite.cases = _select(suite.cases, selection)
    limits.TOTAL_POINTS.check(sum(case.size for case in suite.cases))
    failed = set()
    for case in suite.cases:
        if (case.file, case.entry) not in failed:
            before = len(errors)
            with errors.caught(case.file, case.line):
                _ = case.problem, case.question
            if len(errors) > before:
                failed.add((case.file, case.entry))
    return suite
