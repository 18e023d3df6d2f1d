"""Files that homcheck 0.2.0 wrote still open whole, and all that it offered is still there."""

import inspect
import json
import pkgutil
import shutil
from pathlib import Path

import pytest
from results_files import stored, timeless

from homcheck.cli import group

FIXTURES = Path(__file__).parent.parent / "fixtures/release_0_2"
OFFERED = json.loads((FIXTURES / "interface.json").read_text())
"""The flags of each command, and each public name with its parameters."""


@pytest.fixture
def files(write):
    shutil.copytree(FIXTURES, ".", dirs_exist_ok=True)


def test_every_question_gives_the_same_report_and_the_results_file_loses_nothing(homcheck, files):
    before = stored()
    ran = homcheck("run", "cases.yaml", "--engines", "split,cp", "--resume", "results.db", "--json", "-")
    assert timeless(ran.out) == timeless(Path("report.json").read_text())
    assert (len(before), before < stored()) == (18, True)


def test_version_2_of_the_json_problem_is_the_same(homcheck, files):
    exported = homcheck("export", "cases.yaml", "-k", "logic", "--format", "json2")
    assert exported.out == Path("problem.json").read_text()


def test_no_command_or_flag_is_gone():
    for command, flags in OFFERED["commands"].items():
        options = group.get_command(None, command).params
        assert set(flags.split()) <= {flag for o in options for flag in o.opts + o.secondary_opts}, command


def test_every_public_name_takes_the_same_arguments():
    """A later release may add optional parameters after these."""
    for name, parameters in OFFERED["python"].items():
        public = pkgutil.resolve_name(name)
        if parameters:
            now = inspect.signature(public).parameters.values()
            written = [f"{p.name}{'' if p.default is p.empty else f'={p.default!r}'}" for p in now]
            positional = [text for text, p in zip(written, now, strict=True) if p.kind < p.VAR_POSITIONAL]
            assert positional[: len(parameters["positional"])] == parameters["positional"], name
            assert set(parameters["others"]) <= set(written), name
