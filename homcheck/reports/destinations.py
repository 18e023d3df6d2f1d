"""The files that a run's reports go to. However the run ends, none of them is left green by mistake."""

import importlib
import os
import re
from collections.abc import Mapping

from homcheck.files import write_atomically
from homcheck.reports.report import Report

FLAGS = {"--json": "json_report", "--junit": "junit", "--html": "html"}
"""Each flag, with the module that renders its report."""

_OURS = re.compile(
    rb'\A\s*\{\s*"version": *\d+,\s*"exit_code"|<testsuite name="homcheck"|<title>homcheck: '
    rb'|<meta name="generator" content="homcheck'
)


def write(files: Mapping[str, str], report: Report) -> None:
    """`files` has a file's name for each module of `FLAGS` that is wanted."""
    for module, file in files.items():
        write_atomically(file, importlib.import_module(f"homcheck.reports.{module}").render(report))


def is_report(file: str) -> bool:
    """Whether homcheck wrote this file. Before the input is read, any other might be a part of it."""
    try:
        if file == "-" or not os.path.isfile(file) or file.startswith("/dev/std"):
            return False
        with open(file, "rb") as stream:
            return bool(_OURS.search(stream.read(1000)))
    except (OSError, ValueError):
        return False
