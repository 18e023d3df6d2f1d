import itertools
import random

import pytest
from sides import builder, chain

from homcheck.model import InputError
from homcheck.notation.plain.interpreter import OutOfTime
from homcheck.notation.plain.order import Undefined
from homcheck.notation.posets.expressions import plan_poset
from homcheck.notation.reading import plain_evaluator


def evaluator(poset, target, *where):
    target = target if isinstance(target, int) else plan_poset(target, {}, {}).poset
    return plain_evaluator(plan_poset(poset, {}, {}).poset, target, where)


@pytest.mark.parametrize(
    ("poset", "target", "where", "count"),
    [
        ("B3", 2, [], 20),  # OEIS A000372
        ("V", "V", [], 11),  # the bottom goes to the bottom and the rest anywhere, or all to one top
        ("C3^2", 3, ["associative, commutative", "xi(i,3) = i"], 2),  # t-norms, OEIS A030453
        ("B2", "B2", ["x <= xi(x) and xi(xi(x)) = xi(x) for x in points"], 7),  # OEIS A102896
        ("B2", "B2", ["xi(join(x,y)) = join(xi(x), xi(y)) for x, y in points", "xi(bottom) = bottom"], 16),
        ("C2 + C2^2", 3, ["xi(i,...,i) = i"], 15),
        ("C3 x C2", 6, ["injective"], 5),  # Catalan
        ("C3", 5, ["strict"], 10),
        ("C4", 3, ["onto"], 3),
        ("C3^2", 3, ["symmetric"], 35),
        ("B2", 2, ["sum(xi(x) - 1 for x in points) = 2"], 2),
        ("A4", 2, ["count(xi(x) = 2 for x in points if x[1] > 1) >= 2"], 8),
        ("A2", 3, ["xi(i+1) = xi(i) implies xi(i) in 1..2"], 8),
        ("A1", "Divisors(12)", ["xi(1) <= 6"], 4),
        ("A1", "C1 ++ C1 ++ C1", ["xi(1) + 1 < top"], 1),
        ("C2", "Diamond", ["xi(2) covers xi(1)"], 4),
        ("C2", 2, ["any(all(xi(i) = T(i) for i in 1..2) for T in maps(C2, 2, T(1) = 1))"], 2),
        ("C2", "D(C1)", ["xi(v+0) = v for v in values"], 1),
        ("C0", 0, ["xi(i) = 1"], 1),
    ],
)
def test_known_counts(poset, target, where, count):
    assert len(list(evaluator(poset, target, *where).maps())) == count


def test_a_verdict_does_not_depend_on_the_maps_before_it():
    texts = "C2^2", 2, "associative", "xi(1,i) <= xi(i,1)"
    maps, used = list(itertools.product([1, 2], repeat=4)), evaluator(*texts)
    fresh = {xi: evaluator(*texts).accepts(xi) for xi in maps}
    assert sum(fresh.values()) == 5
    assert all(used.accepts(xi) == fresh[xi] for xi in random.Random(0).choices(maps, k=200))


def test_objections():
    assert evaluator("C2", "V").objection([2, 3]).endswith("left and right, which are incomparable")
    assert evaluator("C2", 3).objection([2, 1]) == "1 < 2, but their values are 2 > 1"
    assert evaluator("B2", 3, "symmetric").objection([1, 1, 2, 3]) == "it breaks `symmetric`"
    assert not evaluator("C2", 3).accepts([0, 1])


@pytest.mark.parametrize(
    "text", ["rank(xi(1)) / 2 = 0", "rank(xi(1)) = 1 // 0", "join(xi(1), xi(2)) != bottom"]
)
def test_what_has_no_meaning_is_never_decided(text):
    with pytest.raises(Undefined):
        list(evaluator("A2", "V", text).maps())
    assert "no meaning" in evaluator("A2", "V", text).objection([2, 3])


def test_top_stands_for_a_coordinate_only_in_a_name_of_its_length():
    assert len(list(evaluator("C2^2", 2, "xi(1,top) = 2").maps())) == 3
    with pytest.raises(InputError, match="matches no point"):
        evaluator("C2", 2, "xi(2,top) = 2")


def statistic(poset, target, text, xi):
    made = builder(poset, target)
    return made.stated().evaluator().statistic(made.statistic(text, {}).elaborated.constraints[0].body, xi)


def test_statistics():
    assert statistic("A3", 4, "rank", [1, 4, 2]) == 4
    assert statistic("V", 4, "xi(right) - xi(bottom)", [2, 2, 4]) == 2


def test_an_objection_names_the_variables():
    text = "xi(x) != T(1) + n - i for x in points, i in 2..2, T in maps(C1, 1)"
    assert (
        plain_evaluator(chain("a"), 2, [text], {"n": 2}).objection([1])
        == f"it breaks `{text}` at x = a, i = 2"
    )


def test_a_value_gives_its_place_and_a_number_itself():
    assert [statistic("C1", chain(5, 7), text, [2]) for text in ("xi(1)", "xi(1) + 0")] == [2, 7]


def test_a_broken_cover_is_named_by_its_own_points():
    assert evaluator("C4", 3).objection([1, 3, 2, 3]) == "2 < 3, but their values are 3 > 2"


@pytest.mark.parametrize("text", ["xi(1) = 1", "xi(i) = 1", "any(xi(1) = T(1) for T in maps(C2, 2))"])
def test_it_stops_at_its_deadline(text):
    late = evaluator("C2", 2, text)
    late.interpreter.deadline = 0
    with pytest.raises(OutOfTime):
        late.accepts([1, 1])
