"""A written question becomes the model's, or is refused, with no engine at work."""

import pytest
from oracle import brute_force

from homcheck.casefiles.case import written_case
from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import collecting
from homcheck.model.question import Coefficients, Polynomial
from homcheck.notation import parse_poset
from homcheck.questions.answering import answer
from homcheck.questions.bound_engine import BoundEngine
from homcheck.questions.posing import Asked

GROUP = ("coordinates", "duality")


def case_of(poset, asked, where=(), parameters=None):
    return written_case("case", parse_poset(poset), None, where, asked, parameters)


def test_the_keys_are_those_that_a_plain_count_lacks():
    assert Asked().keys == {}
    assert Asked(up_to=GROUP, by="rank").keys == {"up_to": "coordinates, duality", "by": "rank"}
    assert Asked("coefficients", upper=("a", "b")).keys == {"ask": "coefficients", "upper": "a, b"}


@pytest.mark.parametrize(("keys", "named"), [({"up_to": GROUP}, "up_to"), ({"by": "rank"}, "by")])
def test_the_key_that_does_not_fit_is_named(keys, named):
    with pytest.raises(InputError, match=f"^`{named}` does not go with `ask: polynomial`"):
        Asked("polynomial", **keys)


def test_the_maps_alone_stand_only_for_a_case_that_counts_them():
    for asked, key in (Asked(up_to=GROUP), "up_to"), (Asked("polynomial"), "ask: polynomial"):
        with pytest.raises(InputError, match=f"the case has `{key}`"):
            asked.check_maps_alone("a list")
    with collecting() as warnings:
        for asked in Asked(), Asked("linear-extensions"), Asked(by="rank"), Asked("coefficients"):
            asked.check_maps_alone("a list")
    assert [warning.cause.split("`")[1] for warning in warnings] == ["by", "ask: coefficients"]


@pytest.mark.parametrize(
    ("ask", "limit"),
    [("linear-extensions", limits.EXTENSION_POINTS), ("polynomial", limits.POLYNOMIAL_POINTS)],
)
def test_a_question_has_its_own_limit(ask, limit):
    assert Asked(ask).target(limit.most, None) == (3 if ask == "polynomial" else limit.most)
    assert Asked().target(limit.most + 1, None) == 3
    with pytest.raises(InputError, match=limit.unit):
        Asked(ask).target(limit.most + 1, None)


def test_a_polynomial_is_posed_and_answered():
    case = case_of("A2", Asked("polynomial"), ["xi(1) != xi(2)"])
    assert case.question == Polynomial()
    assert answer(BoundEngine(brute_force), case.problem, case.question) == {1: -1, 2: 1}


@pytest.mark.parametrize("where", ["xi(1) <= 2", "surjective", "xi(1) < xi(2) or xi(2) < xi(3)"])
def test_other_constraints_give_no_polynomial(where):
    with pytest.raises(InputError, match="give no polynomial"):
        case_of("A3", Asked("polynomial"), [where])


@pytest.mark.parametrize(
    ("poset", "upper", "parameters", "mask"),
    [
        ("V", ["left"], {}, 0b010),
        ("C3", ["2"], {}, 0b110),
        ("C3", ["top"], {}, 0b100),
        ("C3", ["k - 1"], {"k": 3}, 0b110),
        ("A3", ["1", "k"], {"k": 3}, 0b101),
        ("A2^2", ["2,i"], {}, 0b1100),
        ("C2^2", [], {}, 0b1010),
    ],
)
def test_upper_is_a_label_or_is_read_as_in_a_constraint(poset, upper, parameters, mask):
    case = case_of(poset, Asked("coefficients", upper=tuple(upper)), (), parameters)
    assert case.question == Coefficients(mask)


def test_a_label_needs_no_quotes_and_an_error_shows_only_what_was_typed():
    poset = Poset(("a)", "c"), ())
    assert written_case("case", poset, asked=Asked("coefficients", upper=("a)",))).question.upper == 0b1
    with pytest.raises(InputError, match=r"^--upper: ") as refusal:
        case_of("C2", Asked("coefficients", upper=("7",)))
    assert "xi(7) = 3" not in refusal.value.cause


def test_rows_are_short_only_in_the_top_layer():
    for upper, last in ((), "{2}"), (("(1,2)",), "{(2,2)}"):
        case = case_of("C2^2", Asked("coefficients", upper=upper))
        table = answer(BoundEngine(brute_force), case.problem, case.question)
        assert (list(table.values()), case.key_text(max(table))) == ([6, 8, 6], last)
