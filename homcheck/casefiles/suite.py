"""The cases of a run: read from all its files, selected, and built before anything is counted."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case
from homcheck.casefiles.discovery import bundled_folder, files_of, is_case_file, without_gz
from homcheck.casefiles.errors import Errors, distinct
from homcheck.casefiles.loader import load_cases
from homcheck.casefiles.selection import Selection
from homcheck.files import TextFile, read_text
from homcheck.model import InputError, Problem, limits
from homcheck.model.errors import collecting, located, warn
from homcheck.posetfiles import Reading, read_with_census

_AS_IT_IS = Reading()
_EVERY_CASE = Selection()


@dataclass
class Suite:
    cases: list[Case]
    files: dict[str, TextFile] = field(default_factory=dict)
    """The case files as they were read."""
    notes: dict[str, str] = field(default_factory=dict)
    """What was read from each poset file, since a list of pairs can lose points unnoticed."""


def _poset_cases(file: TextFile, reading: Reading, notes: dict[str, str]) -> list[Case]:
    """A case for each poset of a poset file, with the target 3."""
    posets, notes[file.name] = read_with_census(file, reading)
    stem = "stdin" if file.name == "-" else os.path.splitext(os.path.basename(without_gz(file.name)))[0]
    names = [f"{stem}[poset={n}]" for n in range(1, len(posets) + 1)] if len(posets) > 1 else [stem]
    return [
        Case(name, partial(Problem.unconstrained, poset), file=file.name, line=1, size=poset.size)
        for name, poset in zip(names, posets, strict=True)
    ]


def load_suite(
    paths: Sequence[str],
    engines: Iterable[Engine] | Callable[[str], Iterable[Engine]],
    selection: Selection = _EVERY_CASE,
    reading: Reading = _AS_IT_IS,
    blank_expect: bool = False,
) -> Suite:
    """With no paths, the bundled cases; of those the slow ones only by their tag or their whole name.

    `engines` are those that a file may name. Each warning is issued once, after all files are read.
    """
    errors, known = Errors(), engines if callable(engines) else lambda file: engines
    with collecting() as doubts:
        suite = _read(paths or [bundled_folder()], known, reading, blank_expect, errors)
        if not paths and "slow" not in selection.tags and not (selection.keyword or "").startswith("="):
            suite.cases = [case for case in suite.cases if "slow" not in case.tags]
        if not errors:  # the case that is asked for may be one that could not be read
            suite.cases = selection.of(suite.cases)
        _build(suite.cases, errors)
    for doubt in distinct(doubts):
        with errors.caught(doubt.file):  # a strict command raises it as an error
            warn(doubt.cause, doubt.fix, doubt.line)
    errors.raise_any()
    return suite


def _read(
    paths: Sequence[str],
    engines: Callable[[str], Iterable[Engine]],
    reading: Reading,
    blank_expect: bool,
    errors: Errors,
) -> Suite:
    suite, has_poset_file = Suite([]), False
    for name in files_of(paths, errors):
        with errors.caught(name):
            file = read_text(name)
            if not is_case_file(file):
                has_poset_file = True
                suite.cases += _poset_cases(file, reading, suite.notes)
            elif reading.direction:
                cause = "--direction does not reach the posets of a case file"
                raise InputError(cause, "Put `direction` beside each `poset` that needs it.")
            else:
                suite.files[name] = file
                suite.cases += load_cases(file, engines(name), errors, blank_expect, suite.notes)
        with located(name):
            limits.CASES.check(len(suite.cases))
    if suite.files and not has_poset_file:
        with errors.caught(next(iter(suite.files))):
            _check_unused(reading)
    return suite


def _check_unused(reading: Reading) -> None:
    """Only without the added points would the count be another than was asked for."""
    if reading.elements:
        cause = "--elements does not reach the posets of a case file"
        raise InputError(cause, "Put `elements` beside each `file` that needs it.")
    if reading != _AS_IT_IS:
        cause = "--header and --read-as do not reach the posets of a case file"
        warn(cause, "Put `header` or `format` beside each `file` that needs it.")


def _build(cases: list[Case], errors: Errors) -> None:
    """Each case keeps its problem and its question. An entry is built up to its first fault."""
    limits.TOTAL_POINTS.check(sum(case.size for case in cases))
    failed = set()
    for case in cases:
        if (case.file, case.entry) not in failed:
            before = len(errors)
            with errors.caught(case.file, case.line):
                _ = case.problem, case.question
            if len(errors) > before:
                failed.add((case.file, case.entry))
