"""Files that homcheck 0.2.1 wrote still open whole. `killed.db` is what kill -9 left, with its log."""

import json
import shutil
from pathlib import Path

import pytest
from results_files import stored, timeless

FIXTURES = Path(__file__).parent.parent / "fixtures/release_0_2_1"
RUN = "run", "cases.yaml", "--engines", "split,cp", "--strict", "--json", "-"


@pytest.fixture(autouse=True)
def files(write):
    shutil.copytree(FIXTURES, ".", dirs_exist_ok=True)


def test_the_case_file_gives_the_same_report_and_the_results_file_loses_nothing(homcheck):
    before = stored()
    assert timeless(homcheck(*RUN, "--resume", "results.db").out) == timeless(Path("report.json").read_text())
    assert (len(before), before < stored()) == (16, True)


@pytest.mark.parametrize(
    ("case", "kind", "file"), [("kite", "json", "problem"), ("logic", "json2", "problem2")]
)
def test_the_json_problems_are_the_same(case, kind, file, homcheck):
    exported = homcheck("export", "cases.yaml", "-k", case, "--format", kind)
    assert exported.out == Path(f"{file}.json").read_text()


@pytest.mark.parametrize(("file", "case"), [("results.db", "layer"), ("killed.db", "kite")])
def test_its_results_would_be_reused_if_the_code_were_the_same(file, case, homcheck, monkeypatch):
    identities = json.loads(Path("identities.json").read_text())
    monkeypatch.setattr("homcheck.runner.store.identity", lambda engine, base: identities[engine.name])
    ran = homcheck(*RUN, "-k", case, "--resume", file)
    assert (ran.code, [engine.get("reused") for engine in ran.engines.values()]) == (0, [True, True])
