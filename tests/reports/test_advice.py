"""What to try next. Where the advice reads an engine's refusal, the real engine gives it here."""

import pkgutil
import re
from dataclasses import replace

import pytest
from outcomes import outcome

from homcheck.adapters.registry import BUILT_IN, find_engine
from homcheck.model import Budget, Unsupported
from homcheck.model.declines import BeyondVersion1, TooLarge, TooSlow
from homcheck.notation import parse_problem
from homcheck.reports.advice import next_steps
from homcheck.runner.task import Result

NO = dict.fromkeys(["lattice", "split", "recursion", "ganak", "cp"], "unsupported: not its kind")


def flags_in(steps):
    return re.findall(r"--\w+", " ".join(steps))


def advice_on(name, poset, target=3, where=(), **budget):
    """The steps when this engine declines as it really does, and no other applies."""
    count = pkgutil.resolve_name(find_engine(name, BUILT_IN).function)
    with pytest.raises((Unsupported, MemoryError)) as refusal:
        count(parse_problem(poset, target, where), Budget(**budget))
    return next_steps(outcome(**NO | {name: refusal.value}))


@pytest.mark.parametrize(
    ("said", "flags"),
    [
        ({"lattice": 6, "split": 6, "cp": "timeout: slow"}, ""),
        ({"lattice": 6, "split": 7, "quorum": 3}, ""),
        (NO | {"split": "timeout: slow"}, "--timeout"),
        (NO | {"split": "out-of-memory: large", "lattice": 6}, "--memory --quorum"),
        (NO | {"split": TooSlow(100)}, "--timeout"),
        (NO | {"split": TooSlow(1e9)}, ""),
        (NO | {"split": TooLarge(1e10)}, "--memory"),
        (NO | {"split": TooLarge(1e10, 100)}, "--timeout --memory"),
        (NO | {"split": TooSlow(100, 1e10)}, "--timeout --memory"),
        (NO | {"split": TooLarge(1e10, 1e9), "lattice": TooLarge(1e15)}, ""),
        (NO | {"split": Unsupported(str(TooSlow()))}, ""),
        (NO | {"ganak": 6, "sat": "timeout: slow"}, "--quorum"),
        (NO | {"mine": "unsupported: not this time", "lattice": 6}, "--quorum"),
        ({"sat": 6, "ganak": 6}, "--engines --quorum"),
        (
            NO
            | {
                "lattice": 6,
                "split": 6,
                "cp": "timeout: x",
                "mine": "out-of-memory: y",
                "required": ("mine",),
            },
            "--memory",
        ),
    ],
)
def test_only_a_flag_that_can_change_the_verdict_is_named(said, flags):
    assert flags_in(next_steps(outcome(**said))) == flags.split()


@pytest.mark.parametrize(("name", "poset"), [("lattice", "B7"), ("split", "B7"), ("recursion", "C6^3")])
def test_an_engine_that_could_count_in_more_time_is_offered_it(name, poset):
    """The advice must come before the timeout is so long that the engine no longer declines."""
    timeouts = (0.01 * 4**step for step in range(5))
    assert any(flags_in(advice_on(name, poset, seconds=seconds)) == ["--timeout"] for seconds in timeouts)


@pytest.mark.parametrize("name", ["lattice", "split", "recursion"])
def test_an_engine_that_could_count_in_more_memory_is_offered_it(name):
    assert flags_in(advice_on(name, "B6", memory=50 << 20)) == ["--memory"]


@pytest.mark.parametrize(
    "problem",
    [
        ("lattice", "B8"),
        ("split", "B8"),
        ("recursion", "B8"),
        ("lattice", "C2 x C2", 2, ["associative"]),
        ("recursion", "C2", "V"),
    ],
    ids=str,
)
def test_a_problem_that_is_far_out_of_reach_or_of_another_kind_gets_no_flag(problem):
    (step,) = advice_on(*problem, seconds=1)
    assert "smaller instance" in step


@pytest.mark.parametrize("on_worker", [False, True])
def test_a_missing_library_is_named(on_worker):
    missing = Result.uninstalled(find_engine("d4", BUILT_IN), on_worker)
    assert next_steps(replace(outcome(), results=(missing,)))[0] == "Install d4: pip install d4solver"


def test_a_counter_that_reads_version_1_is_told_of_the_full_problem():
    assert "{json2}" in next_steps(outcome(**NO, mine=BeyondVersion1()))[0]


def test_following_the_advice_confirms_the_count(homcheck):
    ran = homcheck("count", "C2", "--engines", "split")
    flags = re.findall(r": (--\w+) (\S+)$", ran.err, re.MULTILINE)
    assert (ran.code, ran.out, len(flags)) == (3, "", 2)
    assert all(homcheck("count", "C2", "--engines", "split", *flag)[:2] == (0, "6\n") for flag in flags)


def test_one_engine_alone_is_told_of_the_others(homcheck):
    ran = homcheck("count", "C2", "--target", "V", "--engine", "recursion")
    assert ran.err.endswith("what to try next:\n  Leave out --engine, so that the other engines can try.\n")


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        (["count", "B3"], "lattice,recursion,ganak,cp,sat"),
        (["count", "C3 x C90"], "lattice,recursion,ganak"),
        (["count", "C2", "--target", "V"], "lattice,ganak,cp,sat"),
        (["count", "C3^2", "--where", "associative"], "ganak,cp,sat"),
        (["count", "B3", "--by", "rank"], "lattice,ganak,cp,sat"),
        (["extensions", "C2 x C4"], "lattice,ganak,cp,sat"),
    ],
    ids=str,
)
def test_only_engines_that_then_count_are_offered(words, offered, homcheck):
    assert f"--engines split,{offered}\n" in homcheck(*words, "--engines", "split").err
    assert homcheck(*words, "--require", offered).code == 0
