"""Files that homcheck 0.1.0 wrote still open whole, and a counter written for it is never misled."""

import json
import shutil
from pathlib import Path

import pytest
from results_files import stored, timeless

FIXTURES = Path(__file__).parent.parent / "fixtures/release_0_1"
OLD = ("--function", "old=counter:count", "--command", "cmd=python -S counter.py {json}")
MIXED = """
cases:
  - {name: basic, poset: V, expect: 14}
  - {name: beyond-target, poset: C2, target: V, expect: 5}
  - {name: beyond-formula, poset: A3, target: 2, where: xi(1) = 1 or xi(2) = 1 or xi(3) = 1, expect: 7}
"""


@pytest.fixture(autouse=True)
def files(write):
    shutil.copytree(FIXTURES, ".", dirs_exist_ok=True)


def test_the_case_file_gives_the_same_report_and_the_results_file_loses_nothing(homcheck):
    before = stored()
    ran = homcheck(
        "run", "cases.yaml", "--engines", "split,cp", *OLD, "--resume", "results.db", "--json", "-"
    )
    assert timeless(ran.out) == timeless(Path("report.json").read_text())
    assert (len(before), before < stored()) == (20, True)


def test_the_json_problem_is_the_same(homcheck):
    assert (
        homcheck("export", "cases.yaml", "-k", "kite", "--format", "json").out
        == Path("problem.json").read_text()
    )


def test_the_counter_is_checked_on_what_it_can_read_and_excused_from_the_rest(homcheck, write):
    flags = ("--engines", "sat", "--quorum", "1", *OLD, "--require", "old,cmd", "--json", "-")
    ran = homcheck("run", write("c.yaml", MIXED), *flags)
    said = [{engine.get("reason", engine["count"]) for engine in case["engines"][1:]} for case in ran.cases]
    beyond = {"it reads version 1 of the problem, which cannot state this one"}
    assert (ran.code, said) == (0, [{"14"}, beyond, beyond])
    ran = homcheck("run", "c.yaml", "-k", "beyond", *flags)
    assert (ran.code, json.loads(ran.out)["idle_engines"], "{json2}" in ran.err) == (3, ["cmd", "old"], True)


def test_a_marked_function_and_json2_get_everything(homcheck, write):
    write("brute.py", "import homcheck, itertools\n@homcheck.full_model\ndef count(p):\n"
          "    return sum(map(p.accepts, itertools.product(*p.allowed)))")  # fmt: skip
    second = "v2=sh -c 'grep -q \"version.: 2\" $0 && echo 5' {json2}"
    flags = ("--engines", "brute", "--function", "brute=brute:count", "--require", "brute")
    assert homcheck("run", write("c.yaml", MIXED), *flags, "--quorum", "1").code == 0
    assert homcheck("run", "c.yaml", "-k", "target", *flags, "--command", second).code == 0


def test_the_counter_passes_a_fuzz_run(homcheck):
    flags = ("--engines", "split", "--require", "old,cmd", "--timeout", "60")
    assert homcheck("fuzz", *OLD, *flags, "--cases", "20", "--max-points", "3").code == 0
