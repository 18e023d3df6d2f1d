import re

import pytest
from outcomes import outcome

from homcheck.reports.advice import next_steps

NO = dict.fromkeys(["lattice", "split", "recursion", "ganak", "cp"], "unsupported: not its kind")


@pytest.mark.parametrize(
    ("said", "flags"),
    [
        ({"lattice": 6, "split": 6, "cp": "timeout: slow"}, ""),
        ({"lattice": 6, "split": 7, "quorum": 3}, ""),
        (NO | {"split": "timeout: slow"}, "--timeout"),
        (NO | {"split": "unsupported: too wide to count in the time allowed"}, "--timeout"),
        (NO | {"split": "out-of-memory: large", "lattice": 6}, "--memory --quorum"),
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
    assert re.findall(r"--\w+", " ".join(next_steps(outcome(**said)))) == flags.split()


@pytest.mark.parametrize(
    "said",
    [
        {},
        {"recursion": "unsupported: no split is narrow enough for the time limit: about 10^12 s"},
        {"lattice": "out-of-memory: too large by a factor of 10^5. Try a smaller poset or target"},
    ],
)
def test_a_problem_far_out_of_reach_gets_no_flag(said):
    (step,) = next_steps(outcome(**NO | said))
    assert "smaller instance" in step


def test_following_the_advice_confirms_the_count(homcheck):
    ran = homcheck("count", "C2", "--engines", "split")
    flags = re.findall(r": (--\w+) (\S+)$", ran.err, re.MULTILINE)
    assert (ran.code, ran.out, len(flags)) == (3, "", 2)
    assert all(homcheck("count", "C2", "--engines", "split", *flag)[:2] == (0, "6\n") for flag in flags)


def test_one_engine_alone_is_told_of_the_others(homcheck):
    ran = homcheck("count", "C2", "--target", "V", "--engine", "recursion")
    assert ran.err.endswith("what to try next:\n  Leave out --engine, so that the other engines can try.\n")
