"""The files that `run` writes its reports to. However the run ends, none is left green by mistake."""

import contextlib
import importlib
import itertools
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import click

from homcheck.casefiles.discovery import SUFFIXES
from homcheck.casefiles.errors import errors_in
from homcheck.cli import input_warnings
from homcheck.files import write_atomically
from homcheck.model import InputError
from homcheck.reports.report import Report

Files = Mapping[str, str]
"""The name of the file for each flag that was given."""

_RENDERERS = {"--json": "json_report", "--junit": "junit", "--html": "html.page"}
_OUR_REPORT = re.compile(
    rb'\A\s*\{\s*"version": *\d+,\s*"exit_code"|<testsuite name="homcheck"|<title>homcheck: '
    rb'|<meta name="generator" content="homcheck'
)
_UNFINISHED = "the run did not finish"
_ONLY_PRINTING = {"-h", "--help", "--version"}
_results: list[Report] = []
"""Those of the current command, once it has some. If it fails later, its reports keep them."""


@contextlib.contextmanager
def never_green(words: Sequence[str]) -> Iterator[None]:
    """From before a command line is parsed until its run has passed, the reports that it names are red."""
    files = _named_in(words)
    _results.clear()
    if _ONLY_PRINTING.isdisjoint(words):
        _redden(files, Report([], None, gaps=[_UNFINISHED]))
    try:
        yield
    except BaseException as error:
        report = replace(_results[0] if _results else Report([], None), warnings=input_warnings.shown)
        if isinstance(error, InputError):  # so click has parsed the line, and these are names of reports
            _redden(files, replace(report, exit_code=2, errors=errors_in(error)), create=True)
        elif isinstance(error, click.ClickException):
            _redden(files, replace(report, exit_code=2, errors=[InputError(error.format_message())]))
        else:
            code = 130 if isinstance(error, KeyboardInterrupt | click.Abort) else 1
            _redden(files, replace(report, exit_code=code, gaps=[*report.gaps, _UNFINISHED]))
        raise


def write_reports(files: Files, report: Report) -> None:
    _results[:] = [report]
    for flag, file in files.items():
        _write(flag, file, report)


def _write(flag: str, file: str, report: Report) -> None:
    write_atomically(file, importlib.import_module(f"homcheck.reports.{_RENDERERS[flag]}").render(report))


def _named_in(words: Sequence[str]) -> list[tuple[str, str]]:
    """Each flag with its file, found without click, which stops at the first argument that is wrong."""
    parts = [part for word in words for part in (word.split("=", 1) if word.startswith("--") else [word])]
    return [(flag, file) for flag, file in itertools.pairwise(parts) if flag in _RENDERERS]


def _redden(files: list[tuple[str, str]], report: Report, create: bool = False) -> None:
    """Replace the files that homcheck wrote. Any other might be a part of the input, and is left alone."""
    for flag, file in files:
        absent = file != "-" and not os.path.lexists(file) and not file.lower().endswith(SUFFIXES)
        if (ours := _is_our_report(file)) or (create and absent):
            try:
                _write(flag, file, report)
            except InputError:
                if ours:
                    _wipe(file)


def _wipe(file: str) -> None:
    """Emptying a file needs no room on the disk, and removing it needs no permission to write to it."""
    try:
        os.truncate(file, 0)
    except OSError:
        with contextlib.suppress(OSError):
            os.unlink(file)


def _is_our_report(file: str) -> bool:
    try:
        if file == "-" or not os.path.isfile(file) or file.startswith("/dev/std"):
            return False
        with open(file, "rb") as stream:
            return bool(_OUR_REPORT.search(stream.read(1000)))
    except (OSError, ValueError):
        return False
