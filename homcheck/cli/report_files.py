"""The files that `run` writes its reports to. However the run ends, none is left green by mistake."""

import contextlib
import importlib
import itertools
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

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
_FILES, _RESULTS = "homcheck.report_files", "homcheck.report"  # keys in the `meta` of click's context


class ReportingCommand(click.Command):
    """From before its arguments are parsed until it has passed, the reports that it names are red."""

    def make_context(self, info_name: str | None, args: list[str], *rest: Any, **named: Any) -> click.Context:
        runs = not ({"-h", "--help"} & set(args) or named.get("resilient_parsing"))
        files = _named_in(args) if runs else {}
        _redden(files, Report([], None, gaps=[_UNFINISHED]))
        with _red_on_failure(files, None):
            context = super().make_context(info_name, args, *rest, **named)
        context.meta[_FILES] = files
        return context

    def invoke(self, ctx: click.Context) -> Any:
        with _red_on_failure(ctx.meta[_FILES], ctx):
            return super().invoke(ctx)


def write_reports(files: Files, report: Report) -> None:
    """Should the command fail after this, its reports keep these results beside the error."""
    click.get_current_context().meta[_RESULTS] = report
    for flag, file in files.items():
        _write(flag, file, report)


def _write(flag: str, file: str, report: Report) -> None:
    write_atomically(file, importlib.import_module(f"homcheck.reports.{_RENDERERS[flag]}").render(report))


def _named_in(args: list[str]) -> Files:
    """Found without click, which stops at the first argument that is wrong."""
    words = [part for word in args for part in (word.split("=", 1) if word.startswith("--") else [word])]
    return {flag: file for flag, file in itertools.pairwise(words) if flag in _RENDERERS}


@contextlib.contextmanager
def _red_on_failure(files: Files, context: click.Context | None) -> Iterator[None]:
    """There is a `context` once the arguments are parsed. Only then is a name surely that of a report."""
    try:
        yield
    except BaseException as error:
        results = context.meta.get(_RESULTS) if context else None
        report = replace(results or Report([], None), warnings=input_warnings.shown)
        if isinstance(error, click.ClickException):
            error = InputError(error.format_message())
        if isinstance(error, InputError):
            _redden(files, replace(report, exit_code=2, errors=errors_in(error)), create=context is not None)
        else:
            code = 130 if isinstance(error, KeyboardInterrupt) else 1
            _redden(files, replace(report, exit_code=code, gaps=[*report.gaps, _UNFINISHED]))
        raise


def _redden(files: Files, report: Report, create: bool = False) -> None:
    """Replace the files that homcheck wrote. Any other might be a part of the input, and is left alone."""
    for flag, file in files.items():
        absent = file != "-" and not os.path.lexists(file) and not file.lower().endswith(SUFFIXES)
        if _is_our_report(file) or (create and absent):
            with contextlib.suppress(InputError):
                _write(flag, file, report)


def _is_our_report(file: str) -> bool:
    try:
        if file == "-" or not os.path.isfile(file) or file.startswith("/dev/std"):
            return False
        with open(file, "rb") as stream:
            return bool(_OUR_REPORT.search(stream.read(1000)))
    except (OSError, ValueError):
        return False
