"""The model's data against its definitions: numbers as text, problems, terms, tables and messages."""

import dataclasses
import importlib
import itertools
import pickle
import pkgutil
import random
import sys
from fractions import Fraction

import pytest

from homcheck.model import InputError, Pair, Poset, Problem, limits
from homcheck.model import poset as poset_module
from homcheck.model.digits import from_digits, to_digits
from homcheck.model.engine import Budget
from homcheck.model.errors import InputWarning, collecting, located, quote, suggest, warn
from homcheck.model.poset import CycleError
from homcheck.model.question import Count, Symmetry, Table, number_text, total
from homcheck.model.terms import Function, Logic, Value, ValueAt, points_of, value_of


@pytest.mark.parametrize("length", [1, 540, 599, 600, 601, 640, 641, 700, 1201, 5000])
def test_digits_under_the_smallest_limit_of_the_interpreter(length):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        for text, number in ("9" * length, 10**length - 1), ("7" + "0" * length + "3", 70 * 10**length + 3):
            assert (to_digits(number), to_digits(-number), from_digits(text)) == (text, "-" + text, number)
    finally:
        sys.set_int_max_str_digits(before)
    assert (to_digits(0), to_digits(-1)) == ("0", "-1")


def test_a_table_is_ordered_and_has_no_zeros():
    table = Table({3: Fraction(1, 2), 0: 0, -1: Fraction(5, 2), 1: 4})
    assert (repr(table), len(table), total(table), total(7)) == ("{-1: 5/2, 1: 4, 3: 1/2}", 3, 7, 7)
    assert len({table, Table(reversed(list(table.items()))), Table({1: 4})}) == 2
    assert number_text(Fraction(-6, 3)) == "-2"


def test_what_a_symmetry_does_to_values():
    symmetries = Symmetry(()), Symmetry((), mirrors=True), Symmetry((), renames=(1, 3, 2))
    assert [one.on_values(3) for one in symmetries] == [(0, 1, 2, 3), (0, 3, 2, 1), (0, 1, 3, 2)]
    assert not Count().all_automorphisms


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


def test_terms():
    for a, b in itertools.product((0, 1), repeat=2):
        assert [value_of(Logic(word, (a, b)), []) for word in ("and", "or")] == [a * b, max(a, b)]
        assert value_of(Logic("not", (a,)), []) == 1 - a
    assert [value_of(Logic(word, ()), []) for word in ("and", "or")] == [1, 0]
    indirect = ValueAt(Function((range(1, 3),), (2, 3)), (Value(0),))
    assert (value_of(indirect, [2, 5, 6, 7]), points_of(indirect)) == (7, {0, 2, 3})


@pytest.mark.parametrize("block", [1, 3, 8192])
def test_the_least_order_with_some_relations(block, monkeypatch):
    monkeypatch.setattr(poset_module, "_BLOCK", block)
    rng, points = random.Random(block), range(7)
    for _ in range(20):
        relations = [pair for pair in itertools.combinations(rng.sample(points, 7), 2) if rng.random() < 0.4]
        less = set(relations)
        for z, x, y in itertools.product(points, repeat=3):
            less |= {(x, y)} if {(x, z), (z, y)} <= less else set()
        poset = Poset.generated(points, [*relations, (0, 0)])
        assert set(poset.covers) == {
            (x, y) for x, y in less if not any({(x, z), (z, y)} <= less for z in points)
        }
        assert poset.below == [sum(1 << x for x in points if x == y or (x, y) in less) for y in points]


@pytest.mark.parametrize(("length", "left_out"), [(3, ()), (39, ()), (40, (20,)), (45, range(20, 26))])
def test_a_cycle_is_shown(length, left_out):
    steps = [(x, (x + 1) % length) for x in range(length)]
    with pytest.raises(CycleError) as caught:
        Poset.generated(range(length + 1), [*steps, (1, length)])
    names = [str(x % length) for x in range(length + 1) if x not in left_out]
    names[20:20] = ["…"] * bool(left_out)
    assert (caught.value.cause, caught.value.steps) == (
        f"the relations form a cycle: {' < '.join(names)}",
        steps,
    )


@pytest.mark.parametrize(
    ("outer", "inner", "own", "place"),
    [
        (("a", 1), ("b", 2), None, "b:2: "),
        (("a", 1), ("b", None), None, "b: "),
        (("a", 1), (None, 2), None, "a:2: "),
        (("a", 1), (None, None), None, "a:1: "),
        (("a", 1), (None, 2), 3, "a:3: "),
        ((None, None), (None, None), None, ""),
    ],
)
def test_errors_and_warnings_get_the_innermost_place(outer, inner, own, place):
    with collecting() as found, pytest.raises(InputError) as caught, located(*outer), located(*inner):
        warn("cause", "Fix.", own)
        raise InputError("cause", "Fix.", line=own)
    assert [str(one) for one in (*found, pickle.loads(pickle.dumps(found[0])), caught.value)] == [
        place + "cause. Fix."
    ] * 3


def test_a_warning_that_nobody_collects_is_pythons():
    with collecting(), located("a", 1):
        pass
    with pytest.warns(InputWarning, match=r"^cause\. Fix\.$") as found:
        warn("cause", "Fix.")
    assert found[0].filename == __file__


def test_quotes_and_suggestions():
    assert [quote("x" * 60), quote("x" * 61), quote("a\n")] == [
        repr("x" * 60),
        repr("x" * 59 + "…"),
        r"'a\n'",
    ]
    assert suggest("STRCIT", ["onto", "Strict"]) == "Did you mean 'Strict'?"
    assert suggest("z", []) == "There are none to choose from."
    letters = ", ".join(map(repr, "abcdefghijklmnop"))
    assert suggest("z", "abcdefghijklmnop") == f"Use one of {letters}."
    assert suggest("z", "abcdefghijklmnopq") == f"Use one of {letters}, …"


@pytest.mark.parametrize(
    ("module", "documented"),
    [
        (
            "model.limits",
            {"POINTS": 10**5, "RELATIONS": 2 * 10**6, "COORDINATES": 2 * 10**7, "TARGET": 10**4},
        ),
        ("model.limits", {"GROUND_CONSTRAINTS": 2 * 10**6, "TABLE_ENTRIES": 4 * 10**6, "CASES": 10**5}),
        (
            "model.limits",
            {"TOTAL_POINTS": 2 * 10**7, "FILE_BYTES": 2**26, "NESTING": 100, "ALIAS_NODES": 10**6},
        ),
        ("model.limits", {"NUMBER_BITS": 2 * 10**6, "DRAWN_POINTS": 5000, "POLYNOMIAL_POINTS": 1000}),
        ("notation.grounding.assignments", {"GROUND_TERMS": 5 * 10**6}),
        ("notation.grounding.side", {"ORDERED_POINTS": 20_000}),
        ("notation.grounding.further_maps", {"SEARCH_STEPS": 1_500_000}),
    ],
)
def test_the_limits_are_those_of_the_manual(module, documented):
    for name, most in documented.items():
        limit = getattr(importlib.import_module(f"homcheck.{module}"), name)
        limit.check(most)
        with pytest.raises(InputError, match=f"over the limit of {most:,}"):
            limit.check(most + 1)


@pytest.mark.parametrize("name", ["POINTS", "RELATIONS"])
def test_a_generated_poset_keeps_to_the_limits(name, monkeypatch):
    monkeypatch.setattr(limits, name, limits.Limit(1, name, ""))
    with pytest.raises(InputError, match=name):
        Poset.generated("abc", [(0, 1), (1, 2)])


def test_the_default_budget_is_that_of_a_run_on_one_core():
    assert (Budget().seconds, Budget().memory, Budget().cores()) == (60, 4 * 2**30, 1)


def test_what_cases_and_engines_share_cannot_be_changed():
    """One poset, tree or table serves many cases, and is the key of caches."""
    packages = [importlib.import_module(f"homcheck.{name}") for name in ("model", "notation")]
    names = [
        found.name for one in packages for found in pkgutil.iter_modules(one.__path__, f"{one.__name__}.")
    ]
    changeable = {
        kind.__name__
        for name in [*names, "homcheck.casefiles.case", "homcheck.runner.verdict"]
        for kind in vars(importlib.import_module(name)).values()
        if isinstance(kind, type) and dataclasses.is_dataclass(kind) and not kind.__dataclass_params__.frozen
    }
    assert changeable <= {"Element", "Unplaced", "Plan"}  # which never leave the notation
