"""Which engine a case goes to next. The results are made up, and no engine runs."""

import math
from dataclasses import replace

import pytest

from homcheck.adapters.registry import Engine
from homcheck.casefiles.case import Case
from homcheck.notation import parse_problem
from homcheck.runner import contest as scheduling
from homcheck.runner.contest import Contest
from homcheck.runner.settings import Settings
from homcheck.runner.task import Result

QUICK = Settings(quick=True)
CASE = Case.of("case", parse_problem("A3"))
FORMULA = Case.of("case", parse_problem("A3", 3, ["xi(1) = 1 or xi(2) = 1 or xi(3) = 1"]))


@pytest.fixture(autouse=True)
def every_library_is_installed(monkeypatch):
    monkeypatch.setattr(Engine, "missing", "")


def result(task, count):
    status = "unsupported" if count is None else "counted"
    return Result(task.engine.name, task.engine.family, status, count)


def played(case, settings, **counts):
    """The engines in their order on one core, and the outcome. Those without a count decline."""
    contest, order = Contest(case, settings), []
    while not contest.over:
        task = contest.next_task(spare=False)
        order.append(task.engine.name)
        contest.record(task, result(task, counts.get(task.engine.name)))
    return " ".join(order), contest.outcome()


@pytest.mark.parametrize(
    ("case", "counts", "order", "verdict"),
    [
        (CASE, {"lattice": 1, "split": 1}, "lattice split", "confirmed"),
        (CASE, {"lattice": 1, "split": 2, "recursion": 1}, "lattice split", "mismatch"),
        (CASE, {"split": 1, "ganak": 1}, "lattice split recursion ganak", "confirmed"),
        (FORMULA, {"split": 1, "ganak": 1}, "lattice split recursion cp ganak", "confirmed"),
        (CASE, {"cp": 1, "ganak": 1}, "lattice split recursion cp ganak", "confirmed"),
        (CASE, {"lattice": 1}, "lattice split recursion ganak cp sat", "unconfirmed"),
    ],
)
def test_a_quick_contest_ends_at_the_quorum(case, counts, order, verdict):
    ran, outcome = played(case, QUICK, **counts)
    assert (ran, outcome.verdict) == (order, verdict)


def test_every_engine_runs_unless_it_is_quick():
    assert played(CASE, Settings(), lattice=1, split=1)[0] == "lattice split recursion ganak cp sat"


def test_required_and_added_engines_run_past_the_quorum():
    mine = Engine("mine", "mine", "", function="m:count", outside=True)
    ran, outcome = played(CASE, replace(QUICK, added=(mine,), require=("cp",)), lattice=1, split=1, mine=2)
    assert (ran, outcome.verdict) == ("lattice split cp mine", "mismatch")


def test_the_sat_family_is_spared_a_count_that_nobody_could_confirm():
    ran, outcome = played(CASE, QUICK, ganak=1)
    skipped = [result.name for result in outcome.results if result.status == "skipped"]
    assert (ran, skipped) == ("lattice split recursion cp", ["ganak", "sat"])
    named = replace(QUICK.among(["split", "ganak"]), quick=True)
    assert played(CASE, named, ganak=1)[1].count == 1


def test_a_spare_core_tries_a_further_family_until_the_forecasts_meet_the_quorum(monkeypatch):
    monkeypatch.setattr(scheduling, "_PATIENCE", -1)
    contest = Contest(CASE, QUICK)
    first, second = contest.next_task(spare=False), contest.next_task(spare=False)
    assert contest.next_task(spare=False) is None
    long_shot = contest.next_task(spare=True)
    assert (long_shot.engine.name, contest.needs(long_shot)) == ("recursion", True)
    first.pulse.due = second.pulse.due = math.inf
    assert (contest.needs(long_shot), contest.next_task(spare=True)) == (False, None)
    contest.record(first, result(first, None))
    assert contest.next_task(spare=False).engine.name == "recursion"


@pytest.mark.parametrize(("counts", "total"), [([1, 20, 300], 321), ([1, 20, None], None)])
def test_an_engine_has_a_count_only_if_it_counted_every_part(counts, total):
    contest = Contest(CASE, Settings(parts=3).among(["cp"], quorum=1))
    for count in counts:
        assert not contest.over
        task = contest.next_task(spare=False)
        contest.record(task, result(task, count))
    assert (contest.over, contest.outcome().count) == (True, total)
