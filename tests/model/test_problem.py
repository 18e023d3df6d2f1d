import dataclasses
import importlib
import pkgutil

import pytest

from homcheck.model import Pair, Poset, Problem
from homcheck.model.engine import Budget
from homcheck.model.masks import interval


def test_a_problem_is_its_mathematics_and_not_its_names():
    poset = Poset(("a", "b"), ((0, 1),))
    named = dataclasses.replace(poset, captions=("low", "high"), drawn_downward="a sign")
    assert (named, repr(named)) == (poset, "<Poset of 2 points and 1 covers>")
    plain = Problem.unconstrained(poset)
    assert (plain.target, plain.allowed, plain.surjective) == (3, ((1, 2, 3), (1, 2, 3)), False)
    assert dataclasses.replace(plain, names=("x", "y", "z"), captions=("", "", "Z")) == plain
    assert (list(plain.target_poset.labels), plain.target_poset.covers) == ([1, 2, 3], ((0, 1), (1, 2)))
    assert plain.restricted(1, 0b1010).restricted(1, 0b1100).allowed == ((1, 2, 3), (3,))
    into = Problem(named, 2, (0b110, 0b110), order=Poset("xy", ()), names=("x", "y"), captions=("X", "Y"))
    assert (into.target_poset, into.basic, plain.basic) == (Poset(("x", "y"), ()), False, True)
    hidden = into.anonymous()
    assert (hidden.poset, hidden.order) == (Poset(range(2), ((0, 1),)), Poset(range(2), ()))
    assert (hidden.names, hidden.captions, hidden.poset.captions, plain.anonymous().order) == (
        (),
        (),
        (),
        None,
    )
    assert Pair(0, 1, (0, 0b110, 0b100)).allowed == [(1, 1), (1, 2), (2, 2)]


def test_a_problem_accepts_only_whole_maps_that_meet_it():
    onto = Problem(Poset("ab", ((0, 1),)), 2, (interval(1, 2),) * 2, surjective=True)
    assert [onto.accepts(xi) for xi in ([1, 1], [1, 2], [2, 1])] == [False, True, False]
    with pytest.raises(ValueError, match="shorter"):
        onto.accepts([1])


def test_the_default_budget_is_that_of_a_run_on_one_core():
    assert (Budget().seconds, Budget().memory, Budget().cores()) == (60, 4 * 2**30, 1)


def test_what_cases_and_engines_share_cannot_be_changed():
    """One poset, tree or table serves many cases, and is the key of caches."""
    packages = [importlib.import_module(f"homcheck.{name}") for name in ("model", "notation")]
    names = [
        found.name for one in packages for found in pkgutil.walk_packages(one.__path__, f"{one.__name__}.")
    ]
    changeable = {
        kind.__name__
        for name in [*names, "homcheck.casefiles.case", "homcheck.runner.verdict"]
        for kind in vars(importlib.import_module(name)).values()
        if isinstance(kind, type) and dataclasses.is_dataclass(kind) and not kind.__dataclass_params__.frozen
    }
    assert changeable <= {"Element", "Unplaced", "Plan"}  # which never leave the notation
