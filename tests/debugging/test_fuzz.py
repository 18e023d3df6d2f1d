import re
from pathlib import Path

import pytest
from planted import ARITHMETIC, GENERAL, STRUCTURAL

from homcheck.model.question import HOW_MANY
from homcheck.runner.runner import Runner
from homcheck.runner.task import Result


def flags(bug, engines="split,recursion"):
    return "--engines", engines, "--function", f"mine=planted:{bug}"


@pytest.mark.parametrize("bug", STRUCTURAL | ARITHMETIC)
def test_a_planted_bug_is_found_shrunk_and_replayed(bug, homcheck):
    assert homcheck("fuzz", *flags(bug), "--cases", "3000", "--out", "found").code == 1
    (path,) = Path("found").iterdir()
    replay = homcheck("run", path, *flags(bug), "--json", "-")
    assert (replay.code, replay.cases[0]["verdict"]) == (1, "mismatch")
    assert bug in ARITHMETIC or replay.cases[0]["points"] <= 6
    assert replay.cases[0]["expect"] == replay.engines["split"]["count"]


@pytest.mark.parametrize("bug", GENERAL)
def test_a_bug_in_targets_or_formulas_is_found_and_explained(bug, homcheck):
    chosen = flags(bug, "split,cp")
    assert homcheck("fuzz", *chosen, "--cases", "1000", "--out", "found").code == 1
    ran = homcheck("explain", *Path("found").iterdir(), *chosen)
    assert ran.code == 1
    assert any(f"to {n} point" in ran.out for n in (1, 2, 3))
    assert "mine wrongly counts the map" in ran.out or "mine misses the map" in ran.out


def test_a_slow_engine_does_not_keep_large_problems_from_the_others(homcheck, write):
    write(
        "slow.py",
        """
        import time, planted
        def count(problem):
            return time.sleep(600) if problem.size > 13 else planted.sound(problem)
        """,
    )
    slow = "--function", "slow=slow:count"
    assert homcheck("fuzz", *flags("wraps_at_64_bits"), *slow, "--cases", "1000").code == 1


def test_a_sound_counter_passes(homcheck):
    ran = homcheck("fuzz", *flags("sound"), "--cases", "400")
    assert (ran.code, ran.out.splitlines()[-1]) == (0, "no failure")
    assert not Path("fuzz-failures").exists()


def test_a_law_needs_no_second_engine(homcheck):
    ran = homcheck("fuzz", *flags("dropped_cover", "mine"), "--cases", "3000")
    assert (ran.code, "(0 confirmed)" in ran.out) == (1, True)
    assert homcheck("run", "fuzz-failures", *flags("dropped_cover", "cp")).code == 1


def test_a_crash_is_shrunk(homcheck, write):
    write(
        "mine.py",
        """
        import planted
        def count(problem):
            assert len(problem.covers) < 2
            return planted.sound(problem)
        """,
    )
    ran = homcheck("fuzz", "--engines", "recursion", "--function", "mine=mine:count", "--cases", "500")
    assert (ran.code, "ERROR" in ran.out) == (1, True)
    assert "(3 points)" in ran.out or "(4 points)" in ran.out


def test_an_added_counter_that_counts_nothing_fails(homcheck):
    declines = "--command", "mine=sh -c 'echo s UNKNOWN' {json}"
    ran = homcheck("fuzz", "--engines", "recursion,cp", *declines, "--cases", "10")
    assert (ran.code, ran.out.count("FAILED the engine mine counted no case")) == (3, 1)


def test_an_engine_that_sits_out_every_case_is_shown(homcheck, monkeypatch):
    monkeypatch.setattr("homcheck.debugging.pacing._has_many_maps", lambda case: True)
    ran = homcheck("fuzz", "--engines", "split,recursion,cp", "--cases", "10")
    assert (ran.code, "cp 0" in ran.out) == (0, True)


def test_a_named_engine_that_answers_nothing_fails(homcheck, monkeypatch):
    def known_result(runner, task):
        return Result.failure(task.engine, "unsupported", "never") if task.engine.name == "cp" else None

    monkeypatch.setattr(Runner, "_known_result", known_result)
    ran = homcheck("fuzz", "--engines", "split,recursion,cp", "--cases", "10")
    assert (ran.code, "FAILED the engine cp counted no case" in ran.out) == (3, True)


def test_a_required_counter_that_hangs_fails_by_the_projects_timeout(homcheck, write):
    write("mine.py", "import time\ndef count(p): return time.sleep(600) if p.size else 1")
    write("pyproject.toml", '[tool.homcheck]\nfunction = {mine = "mine:count"}\ntimeout = 0.1')
    for flag in ["--require", "mine"], []:
        ran = homcheck("fuzz", "--engines", "recursion", *flag, "--cases", "100000")
        assert (ran.code, "FAILED the engine mine" in ran.out) == (3, True)


def test_an_exhaustive_campaign_passes_only_when_it_is_complete(homcheck):
    ran = homcheck("fuzz", "--engines", "recursion,cp", "--exhaustive", "4")
    assert (ran.code, "all 25 posets" in ran.out) == (0, True)
    ran = homcheck("fuzz", "--engines", "recursion,cp", "--exhaustive", "5", "--cases", "10")
    assert (ran.code, "it stopped before all posets" in ran.out) == (3, True)


def test_an_exhaustive_campaign_fails_if_no_engine_counted_some_poset(homcheck, write):
    write(
        "mine.py",
        """
        import homcheck, planted
        def count(problem):
            if problem.size > 2:
                raise homcheck.Unsupported("too large")
            return planted.sound(problem)
        """,
    )
    ran = homcheck("fuzz", "--engines", "mine", "--function", "mine=mine:count", "--exhaustive", "4")
    assert (ran.code, "of the posets got no confirmed count" in ran.out) == (3, True)


def test_each_method_is_held_against_the_others(homcheck):
    ran = homcheck("fuzz", "--engines", "recursion", "--cases", "60")
    counted = dict(re.findall(r"recursion=(\w+) (\d+)", ran.out))
    assert (ran.code, list(counted), "0" in counted.values()) == (0, ["theorem", "arrays", "peeling"], False)


def test_a_bug_in_a_method_that_small_cases_never_take_is_found_and_replayed(homcheck, monkeypatch):
    def known_result(runner, task):
        problem = task.problem
        if task.engine.forced == "arrays" and task.question == HOW_MANY and len(problem.covers) > 1:
            return Result(task.engine.name, "recursion", "counted", 10**30)
        return None

    monkeypatch.setattr(Runner, "_known_result", known_result)
    ran = homcheck("fuzz", "--engines", "recursion,split", "--cases", "100", "--draw", "problems")
    replay = re.search(r"to replay it: homcheck (.*)", ran.out)[1].split()
    assert (ran.code, replay[2:]) == (1, ["--method", "recursion=arrays"])
    assert [homcheck(*words, "--engines", "recursion,split").code for words in (replay, replay[:2])] == [1, 0]


def test_a_method_that_met_no_case_of_its_kind_has_counted_none(homcheck):
    ran = homcheck("fuzz", "--engines", "lattice", "--exhaustive", "3")
    assert (ran.code, "lattice=cube 0," in ran.out, "lattice=forest 0," in ran.out) == (0, True, False)
