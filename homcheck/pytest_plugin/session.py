"""A test for each case, and one more failed test for each thing that was not checked."""

import os
import re
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any

import pytest

from homcheck.casefiles.case import Case
from homcheck.casefiles.errors import Errors, errors_in, refusal
from homcheck.casefiles.suite import load_suite
from homcheck.model.errors import InputError, InputWarning, collecting, quote
from homcheck.pytest_plugin import FLAGS
from homcheck.pytest_plugin.collection import is_wanted, passed_over
from homcheck.reports import github, text, wording
from homcheck.reports.escaping import inert, one_line
from homcheck.runner.defaults import read_option
from homcheck.runner.gate import Finding, Gate
from homcheck.runner.project import Projects
from homcheck.runner.runner import Runner
from homcheck.runner.verdict import Outcome

_ONLY_SHOWING = ("collectonly", "setuponly", "showfixtures", "show_fixtures_per_test", "cacheshow")
"""pytest's options that ask for something else than running tests."""


def _plain(line: str) -> str:
    return inert(one_line(line))


def _value_of(flag: str, texts: list[str]) -> Any:
    if flag in ("command", "function"):
        return texts
    if len(texts := list(dict.fromkeys(texts))) > 1 and flag not in ("engines", "require", "without"):
        cause = (
            f"--homcheck-{flag} takes one value, and is given both {quote(texts[0])} and {quote(texts[1])}"
        )
        raise InputError(cause, "Leave out one; pytest's `addopts` may hold the first.")
    return read_option(flag, texts)


class Session:
    """Under xdist there is one in each process; the workers' findings travel in the test reports."""

    def __init__(self, config: pytest.Config) -> None:
        config.addinivalue_line("markers", "homcheck: a case of a homcheck case file")
        given = {flag: texts for flag in FLAGS if (texts := config.getoption(f"homcheck_{flag}"))}
        # pytest runs any conftest.py in the folders that it is given, so their projects are trusted too.
        named = (Path(os.path.abspath(argument.partition("::")[0])) for argument in config.args)
        trusted = [config.rootpath, *(path if os.path.isdir(path) else path.parent for path in named)]
        try:
            flags = {flag: _value_of(flag, texts) for flag, texts in given.items()}
            self.projects = Projects(trusted, quick=config.getoption("homcheck_quick"), **flags)
            start = str(trusted[-1])
            if self.projects.folder(start) or not {"engines", "require", "without"} & flags.keys():
                self.projects.settings(start)  # otherwise a flag may name an engine of a project further down
        except InputError as error:
            raise pytest.UsageError(_plain(str(error))) from None
        self._config = config
        self._runners: dict[Path | None, Runner] = {}
        self._gates: dict[Path | None, Gate] = {}
        self._collected: set[Path] = set()
        self._lines: dict[str, None] = {}
        """What the summary is to show, each line once."""
        self._unsent: list[str] = []
        self._unseen: dict[str, list[str]] = {}

    def load(self, path: Path) -> list[Case]:
        name = os.path.relpath(path)
        with collecting() as warnings:
            cases = load_suite([name], self.projects.known(name)).cases
        if self._config.getoption("homcheck_strict") or self.projects.defaults(name).get("strict"):
            Errors(map(refusal, warnings)).raise_any()
        self._show(warnings)
        return cases

    def _show(self, warnings: list[InputWarning]) -> None:
        lines = [_plain(wording.warning_line(warning)) for warning in warnings]
        lines += map(github.of_input, warnings if github.active() else ())
        self._lines |= dict.fromkeys(lines)
        self._unsent += lines

    def check(self, case: Case) -> Outcome:
        if (folder := self.projects.folder(case.file)) not in self._runners:
            self._runners[folder] = Runner(self.projects.settings(case.file))
            self._config.add_cleanup(self._runners[folder].close)
        return self._runners[folder].check([case])[0]

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
        if not is_wanted(file_path, parent.session):
            return None
        self._collected.add(file_path.resolve())
        # pytest prints the name and the id, and makes both of the path.
        usual = CaseFile.from_parent(parent, path=file_path, plugin=self)
        if _plain(usual.nodeid + usual.name) == usual.nodeid + usual.name:
            return usual
        names: dict[str, Any] = {"name": _plain(usual.name), "nodeid": _plain(usual.nodeid)}
        return CaseFile.from_parent(parent, path=file_path, plugin=self, **names)

    def pytest_collectstart(self, collector: pytest.Collector) -> None:
        if isinstance(collector, getattr(pytest, "Directory", ())):  # which came with pytest 8
            collector.name = _plain(collector.name)

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> None:
        for path in passed_over(session):
            if path.resolve() not in self._collected and (file := self.pytest_collect_file(path, session)):
                items.extend(session.genitems(file))

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item, call: Any) -> Generator[None, Any, None]:
        report = (yield).get_result()
        if isinstance(item, CaseTest) and call.when == "call" and (outcome := item.outcome) is not None:
            lines, self._unsent = self._unsent, []
            lines += github.annotations([outcome], []) if github.active() else ()
            report.homcheck = [outcome.case.file, list(Finding.of(outcome)), lines]

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if hasattr(report, "homcheck"):
            file, finding, lines = report.homcheck
            gate = self._gates.setdefault(self.projects.folder(file), Gate(self.projects.settings(file)))
            gate.add(finding := Finding(*finding))
            for engine in finding.beyond:
                self._unseen.setdefault(engine, []).append(report.nodeid)
            self._lines |= dict.fromkeys(lines)

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        """This runs before --junitxml is written, so that the file and the last line are red as well."""
        if hasattr(self._config, "workerinput") or any(
            self._config.getoption(o, None) for o in _ONLY_SHOWING
        ):
            return
        self._record_warnings()
        if session.exitstatus not in (0, 1, pytest.ExitCode.NO_TESTS_COLLECTED):
            return
        gaps = [gap for gate in self._gates.values() for gap in gate.gaps]
        for number, gap in enumerate(gaps if self._gates else ["--homcheck was given and no case ran"], 1):
            name = f"gate-{number}"
            for when, result in ("call", "failed"), ("teardown", "passed"):
                report: Any = pytest.TestReport
                self._config.hook.pytest_runtest_logreport(
                    report=report(f"homcheck::{name}", ("homcheck", None, name), {}, result, gap, when)
                )
            self._lines |= dict.fromkeys(github.annotations([], [gap]) if github.active() else ())
            session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED

    def _record_warnings(self) -> None:
        """As properties of the suite in --junitxml. pytest's fixture for those does nothing under xdist."""
        for plugin in self._config.pluginmanager.get_plugins():
            if hasattr(type(plugin), "add_global_property"):
                for line in self._lines:
                    if line.startswith("warning: "):
                        plugin.add_global_property("homcheck-warning", line)
                for line in wording.unseen_lines(self._unseen, most=None):
                    plugin.add_global_property("homcheck-unseen", _plain(line))

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        for line in *self._lines, *map(_plain, wording.unseen_lines(self._unseen)):
            terminalreporter.write_line(line)


class CaseFile(pytest.File):
    def __init__(self, *, plugin: Session, **node: Any) -> None:
        super().__init__(**node)
        self._plugin = plugin

    def collect(self) -> Iterator[pytest.Item]:
        try:
            cases = self._plugin.load(self.path)
        except InputError as error:
            raise self.CollectError("\n".join(_plain(str(one)) for one in errors_in(error))) from None
        for case in cases:
            yield CaseTest.from_parent(self, name=_plain(case.name), case=case, plugin=self._plugin)


class CaseTest(pytest.Item):
    def __init__(self, *, case: Case, plugin: Session, **node: Any) -> None:
        super().__init__(**node)
        self._case, self._plugin = case, plugin
        self.outcome: Outcome | None = None
        self.add_marker("homcheck")
        self.extra_keyword_matches.update(re.sub(r"\s", "_", tag) for tag in case.tags)

    def runtest(self) -> None:
        try:
            self.outcome = self._plugin.check(self._case)
        except InputError as error:
            raise pytest.fail.Exception(_plain(str(error)), pytrace=False) from None
        if not self.outcome:
            pytest.fail("\n".join(map(_plain, text.failure(self.outcome))), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return Path(_plain(str(self.path))), self._case.line - 1, self.name
