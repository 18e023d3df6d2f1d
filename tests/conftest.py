import json
import os
import re
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest

from homcheck.adapters.registry import BUILT_IN
from homcheck.cli import invoke

LIBRARIES = sorted({engine.library for engine in BUILT_IN if engine.default and engine.missing})
ABSENT = [*(engine.name for engine in BUILT_IN if engine.library in LIBRARIES), *LIBRARIES]
"""The usual libraries that have no wheel for this platform, and their engines. `.ci/run` allows none."""


def excused(report, files, error):
    """A failure counts as a skip if its error or one of its files names an absent engine."""
    if report.failed and ABSENT:
        text = " ".join([str(error), *(file.read_text() for file in files if file.is_file())])
        if named := re.search(rf"\b({'|'.join(ABSENT)})\b", text):
            report.outcome, report.longrepr = "skipped", (str(files[0]), 1, f"{named[0]} is not installed")
    return report


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return excused((yield), [collector.path], "")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    parameters = item.callspec.params.values() if hasattr(item, "callspec") else ()
    pages = [page for page in parameters if isinstance(page, Path)]
    return excused((yield), [item.path, *pages], call.excinfo and call.excinfo.value)


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def cases(self):
        return json.loads(self.out)["cases"]

    @property
    def engines(self):
        return {engine["name"]: engine for engine in self.cases[0]["engines"]}


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Moves to an empty folder, and writes files there."""
    monkeypatch.chdir(tmp_path)
    for name in "GITHUB_ACTIONS", "GITHUB_WORKSPACE", "PYTEST_ADDOPTS":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"])

    def write(name, content):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).encode())
        return name

    return write


@pytest.fixture
def homcheck(write, capsys):
    """The command line, in this process."""

    def homcheck(*arguments):
        capsys.readouterr()
        return Ran(invoke([str(argument) for argument in arguments]), *capsys.readouterr())

    return homcheck


@pytest.fixture
def square(write):
    return write("square.yaml", "cases:\n  - name: square\n    poset: C2 x C2\n    expect: 20\n")
