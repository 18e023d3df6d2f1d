"""Posets are measured before they are built."""

import pytest

from homcheck.model import InputError, Poset, limits
from homcheck.notation.posets import plans
from homcheck.notation.posets.expressions import plan_poset

ONE = plans.series("C", 1)


@pytest.mark.parametrize(
    "text",
    [
        *("C100001", "M(99999)", "Crown(50001)", "B17", "Weak(9)", "Bruhat(10^30)", "Dyck(12)", "Tamari(12)"),
        *("Partitions(10)", "Shape(50001, 50000)", "Young(100000)", "Young(50,50,50,50)", "Roots(A, 400)"),
        *("Roots(B, 10^9)", "C400^2", "C1^100001", "C60000 + C60000", "C60000 ++ C60000", "dual(C2^99)"),
        "Young(999" + ",1" * 99 + ",0" * 200 + ")",
    ],
    ids=lambda text: text[:20],
)
def test_sizes_are_refused_before_building(text, monkeypatch):
    monkeypatch.setattr(Poset, "__init__", lambda *_: pytest.fail("a poset was built"))
    with pytest.raises(InputError, match="over the limit"):
        plan_poset(text, {}, {})


def test_plans_nest_only_so_deep():
    plan = plan_poset("C1^3", {}, {})
    for _ in range(99):
        plan = plan_poset("dual(P)", {}, {"P": plan})
    assert plan.poset.labels == ((1, 1, 1),)
    with pytest.raises(InputError, match="nesting"):
        plan_poset("dual(P)", {}, {"P": plan})


def test_a_plan_is_one_deeper_than_its_deepest_part(at_limit):
    at_limit(limits, "NESTING", 3, lambda: plans.product(plans.dual(plans.dual(ONE)), ONE, plans.product()))
    at_limit(limits, "NESTING", 1, plans.product)


def test_the_size_of_a_plan(at_limit):
    at_limit(limits, "POINTS", 8, lambda: plans.power(plans.series("C", 2), 3))
    assert plans.power(ONE, 7).size == 1
    with pytest.raises(InputError, match="7 factors"):
        plans.power(ONE, 8)
    with pytest.raises(InputError, match="7 POINTS"):
        plans.power(plans.series("C", 2), 8)
