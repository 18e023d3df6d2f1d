import itertools

from homcheck.debugging import trials
from homcheck.debugging.trials import Plan
from homcheck.model import InputError


def problems(seed, reach, number=60):
    drawn = itertools.islice(Plan(seed, 30, ["problems"]).trials(reach), number)
    return [case.problem for trial in drawn for case in trial.cases]


def test_a_seed_fixes_the_problems():
    assert problems(1, "model") == problems(1, "model") != problems(2, "model")


def test_only_basic_problems_are_drawn_for_counters_of_version_1():
    assert all(problem.basic for problem in problems(0, "basic"))
    assert not all(problem.basic for problem in problems(0, "written"))


def test_formulas_that_do_not_read_back_do_not_end_a_campaign(monkeypatch):
    def refuse(name, statement):
        raise InputError("no such point", "Choose another.")

    assert any(problem.formulas for problem in problems(0, "written"))
    monkeypatch.setattr(trials, "stated", refuse)
    assert not any(problem.formulas for problem in problems(0, "written"))
