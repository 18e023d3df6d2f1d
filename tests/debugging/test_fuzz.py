import itertools
import random
from pathlib import Path

import pytest
from oracle import random_problem
from planted import ARITHMETIC, GENERAL, STRUCTURAL

from homcheck.debugging.laws import random_law
from homcheck.debugging.random_problems import posets, problems


def flags(bug):
    return "--engines", "split,recursion", "--function", f"mine=planted:{bug}"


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
    chosen = "--engines", "split,cp", "--function", f"mine=planted:{bug}"
    assert homcheck("fuzz", *chosen, "--cases", "1000", "--out", "found").code == 1
    ran = homcheck("explain", *Path("found").iterdir(), *chosen)
    assert (ran.code, any(f"to {n} point" in ran.out for n in (1, 2, 3))) == (1, True)
    assert "mine wrongly counts the map" in ran.out or "mine misses the map" in ran.out


def test_a_slow_engine_does_not_keep_large_problems_from_the_others(homcheck, write):
    write(
        "slow.py",
        "import time, planted\ndef count(p): return time.sleep(600) if p.size > 13 else planted.sound(p)",
    )
    slow = ("--function", "slow=slow:count")
    assert homcheck("fuzz", *flags("wraps_at_64_bits"), *slow, "--cases", "1000").code == 1


def test_a_sound_counter_passes(homcheck):
    ran = homcheck("fuzz", *flags("sound"), "--cases", "400")
    assert (ran.code, "no failure" in ran.out, Path("fuzz-failures").exists()) == (0, True, False)


def test_a_law_needs_no_second_engine(homcheck, write):
    write(
        "mine.py",
        "import homcheck, planted\ndef count(p):\n    if p.target < 4: raise homcheck.Unsupported\n"
        "    return planted.dropped_cover(p)",
    )
    added = ("--function", "mine=mine:count")
    assert homcheck("fuzz", "--engines", "recursion", *added, "--cases", "3000").code == 1
    assert homcheck("run", "fuzz-failures", "--engines", "cp", *added).code == 1


def test_a_crash_is_shrunk(homcheck, write):
    write(
        "mine.py", "import planted\ndef count(p):\n    assert len(p.covers) < 2\n    return planted.sound(p)"
    )
    ran = homcheck("fuzz", "--engines", "recursion", "--function", "mine=mine:count", "--cases", "500")
    assert (ran.code, "ERROR" in ran.out, "(3 points)" in ran.out or "(4 points)" in ran.out) == (
        1,
        True,
        True,
    )


def test_a_campaign_that_checks_nothing_fails(homcheck):
    declines = ("--command", "mine=sh -c 'echo s UNKNOWN' {json}")
    assert homcheck("fuzz", "--engines", "recursion,cp", *declines, "--cases", "10").code == 3
    assert homcheck("fuzz", "--engines", "recursion,cp", "--exhaustive", "5", "--cases", "10").code == 3


def test_a_required_counter_that_hangs_fails_by_the_projects_timeout(homcheck, write):
    write("mine.py", "import time\ndef count(p): return time.sleep(600) if p.size else 1")
    write("pyproject.toml", '[tool.homcheck]\nfunction = {mine = "mine:count"}\ntimeout = 0.1')
    for flag in ["--require", "mine"], []:
        ran = homcheck("fuzz", "--engines", "recursion", *flag, "--cases", "100000")
        assert (ran.code, "FAILED the engine mine" in ran.out) == (3, True)


def test_the_exhaustive_mode(homcheck):
    ran = homcheck("fuzz", "--engines", "recursion,cp", "--exhaustive", "4")
    assert (ran.code, "all 25 posets" in ran.out) == (0, True)
    sizes = [poset.size for poset in posets.all_posets(7)]
    assert [sizes.count(n) for n in range(8)] == [1, 1, 2, 5, 16, 63, 318, 2045]  # OEIS A000112


def test_the_laws_are_true():
    drawn = [random_problem(seed, most_points=4) for seed in range(150)]
    drawn += [problems.full_problem(random.Random(seed), 2) for seed in range(150)]
    laws = [random_law(problem, random.Random(seed)) for seed, problem in enumerate(drawn)]
    assert len({law.name for law in laws}) == 6
    for law in laws:
        assert law.holds([sum(map(p.accepts, itertools.product(*p.allowed))) for p in law.problems]), law


def test_a_seed_fixes_the_problem():
    first, again, other = (problems.large_problem(random.Random(seed), 50) for seed in (1, 1, 2))
    assert first == again != other
