"""The rules of the gate and of an outcome, on results that are written out. No engine runs."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from homcheck.adapters.registry import BUILT_IN, Engine
from homcheck.casefiles.case import Case, written_case
from homcheck.model.declines import Decline
from homcheck.model.question import Table
from homcheck.notation import parse_poset, parse_problem
from homcheck.questions.posing import Asked
from homcheck.runner.gate import Gate, judged, reads_full_model
from homcheck.runner.settings import Settings
from homcheck.runner.task import Result
from homcheck.runner.verdict import Outcome

MINE = Engine("mine", "mine", "", function="m:count", outside=True)
ADDED = Settings(added=(MINE,))


def result(name, said):
    if said == "beyond":
        return Result(name, name, "unsupported", decline=Decline("version-1"))
    return Result(name, name, "counted", said) if isinstance(said, int) else Result(name, name, said)


def outcome(poset="C1", required=(), **said):
    results = tuple(result(*item) for item in ({"cp": 3, "sat": 3} | said).items())
    return Outcome(Case.of("case", parse_problem(poset)), results, required=required)


@pytest.mark.parametrize(
    ("outcomes", "gap"),
    [
        ([outcome(mine=3)], None),
        ([outcome(mine=3), outcome(mine="timeout")], None),
        ([outcome("C0", mine=3)], None),
        ([], "no case ran"),
        ([outcome(mine="unsupported")], "mine counted no case, so nothing"),
        ([outcome(mine="beyond"), outcome(mine="timeout")], "mine counted no case, so nothing"),
        ([outcome(mine="beyond")], "mine counted no case, since none can be stated in version 1"),
        ([outcome("C0", mine=3), outcome(mine="timeout")], "mine counted no case but the empty poset"),
        ([outcome()], "mine counted no case"),
    ],
)
def test_an_added_engine_must_count_a_case(outcomes, gap):
    gate = Gate(ADDED, outcomes)
    assert (gate.exit_code, [gap in found for found in gate.gaps]) == ((3, [True]) if gap else (0, []))
    assert [bool(one) for one in judged(outcomes, ADDED)] == [not gap] * len(outcomes)


def test_an_optional_engine_is_watched_once_it_is_required_or_has_run():
    optional = Settings(added=(replace(MINE, default=False),))
    assert Gate(optional, [outcome(split="timeout")]).idle == []
    assert Gate(optional, [outcome(mine="timeout")]).idle == ["mine"]
    assert Gate(replace(optional, require=("mine", "split")), [outcome()]).idle == ["mine"]


def test_generated_cases_may_miss_the_quorum_but_not_a_required_engine():
    lonely = outcome(sat="timeout")
    assert (Gate(Settings(), [lonely]).exit_code, Gate(Settings(), [lonely], sampled=True).exit_code) == (
        3,
        0,
    )
    settings, missed = Settings(require=("sat",)), replace(lonely, required=("sat",))
    assert Gate(settings, [outcome(), missed]).gaps == []
    (gap,) = Gate(settings, [missed], sampled=True).gaps
    assert "sat counted no case" in gap
    gate = Gate(settings, [outcome()], sampled=True)
    gate.record(missed, optional=True)
    assert gate.exit_code == 0
    gate.record(missed)
    gate.record(missed)
    assert (gate.exit_code, gate.gaps) == (
        3,
        ["the engine sat is required, and did not count 2 of the cases"],
    )


def test_a_required_engine_is_excused_only_if_it_was_not_asked():
    assert outcome(required=("mine",), mine=3)
    assert outcome(required=("mine",), mine="beyond")
    absent = outcome(required=("mine",), mine="unsupported")
    assert (absent.absent, absent.verdict) == (["mine"], "unconfirmed")
    assert replace(absent, case=replace(absent.case, excused=frozenset({"mine"})))


def test_a_crash_in_a_spot_check_is_an_error():
    assert replace(outcome(), slices=(outcome(mine="crashed"),)).verdict == "error"


def test_there_is_an_answer_only_if_no_engine_has_another():
    found = outcome(), outcome(mine=4), outcome(cp="timeout", sat="timeout")
    assert [(one.answer, one.count, one.table) for one in found] == [(3, 3, None), *[(None, None, None)] * 2]
    assert repr(outcome()) == "<Outcome of case: confirmed, [<cp: 3>, <sat: 3>]>"


@pytest.mark.parametrize(
    ("target", "asked", "keys"),
    [
        (3, Asked(by="xi(1)"), [1, 2]),
        (parse_poset("V"), Asked(by="xi(1)"), ["bottom", "left"]),
    ],
)
def test_a_table_has_the_keys_that_the_user_knows(target, asked, keys):
    case = written_case("case", parse_poset("C1"), target, asked=asked)
    found = Outcome(case, (Result("cp", "cp", "counted", 12, table=Table({1: 5, 2: 7})),))
    assert (found.table, found.count) == (dict(zip(keys, (5, 7), strict=True)), 12)


def test_who_reads_the_full_model():
    command = replace(MINE, function="", command=("count",))
    engines = BUILT_IN[0], *(replace(command, reads=reads) for reads in ("cnf", "json2", "json"))
    assert [reads_full_model(engine, None) for engine in engines] == [True, True, True, False]
    for marked in True, False:

        def check(cases, settings, marked=marked):
            (case,) = cases
            assert settings.engines(case) == [MINE]
            return [outcome(mine=2 if marked or case.problem.basic else "beyond")]

        assert reads_full_model(MINE, SimpleNamespace(settings=ADDED, check=check)) == marked
