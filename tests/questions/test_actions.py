"""A count up to symmetry says what its group is, and a case can state how the group acts."""

import itertools
import math
from dataclasses import replace

import pytest

import homcheck as api
from homcheck.casefiles.case import written_case
from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.notation import parse_poset
from homcheck.questions.group_words import WORDS, read_groups
from homcheck.questions.posing import Asked
from homcheck.questions.symmetry import actions

INVOLUTIONS = "xi(xi(i)) = i"


def posed(poset, target, groups, where=(), by=None):
    """The case, and the warnings that it gets."""
    target = parse_poset(target) if isinstance(target, str) else target
    with collecting() as warnings:
        asked = Asked("count", read_groups([groups]), by)
        return written_case("case", parse_poset(poset), target, where, asked), warnings


def order_by_listing(case):
    problem = case.problem
    generators = [(s.image, s.on_values(problem.target)) for s in case.question.up_to]
    members = [(tuple(range(problem.size)), tuple(range(problem.target + 1)))]
    seen = set(members)
    for member in members:
        for generator in generators:
            product = tuple(tuple(g[x] for x in m) for g, m in zip(generator, member, strict=True))
            if product not in seen:
                seen.add(product)
                members.append(product)
    return len(members)


@pytest.mark.parametrize(
    ("poset", "target"),
    [
        *[("B3", 2), ("B3", "B3"), ("A2^2", "A2^2"), ("A2^2", "A2"), ("V^2", "V"), ("V", "V"), ("A3", "A3")],
        *[("C1 x C1 x C2^2 x C1", 2), ("C2 x C3", 1), ("C1", 1), ("C1", 2), ("C0", 0), ("Crown(3)", 2)],
    ],
)
def test_every_choice_of_words_has_the_stated_order_and_an_explicit_form(poset, target):
    accepted = 0
    for words in [*itertools.combinations(WORDS, 1), *itertools.combinations(WORDS, 2)]:
        try:
            case, _ = posed(poset, target, ",".join(words))
        except InputError:
            continue
        accepted += 1
        assert case.posed.symmetry.replace(",", ":").startswith(
            f"up to a group of order {order_by_listing(case)}:"
        ), words
        assert {"automorphisms", "coordinates"}.isdisjoint(case.posed.up_to)
        with collecting() as warnings:
            asked = replace(case.asked, up_to=case.posed.up_to)
            again = written_case("again", case.problem.poset, case.problem.target_poset, (), asked)
        assert (again.question, warnings) == (case.question, [])
    assert accepted > 3


@pytest.mark.parametrize(
    ("poset", "target", "groups", "sentence"),
    [
        ("C3", 2, "automorphisms", "1, which moves nothing"),
        ("A7", 2, "automorphisms", "5,040: `automorphisms` moves the points and not the values"),
        ("A3^2", "A3", "conjugation", "6: `conjugation` moves the points and the values together"),
        ("C3", 2, "coordinates, duality", "2: `duality` turns the poset over and reverses the values"),
        (
            *("B2", 2, "coordinates, duality"),
            "4: `coordinates` moves the points and not the values; "
            "`duality` turns the poset over and reverses the values",
        ),
        ("A18", 2, "automorphisms", "about 6.4 * 10^15: `automorphisms` moves the points and not the values"),
    ],
)
def test_the_sentence(poset, target, groups, sentence):
    assert posed(poset, target, groups)[0].posed.symmetry == f"up to a group of order {sentence}"


def test_a_huge_order_needs_no_chain_of_stabilisers(monkeypatch):
    monkeypatch.setattr(actions, "Group", None)
    digits = int(math.lgamma(5001) / math.log(10))
    assert f"about 4.2 * 10^{digits}:" in posed("A5000", 2, "automorphisms")[0].posed.symmetry
    assert "order 10,080:" in posed("A7^2", "A7", "conjugation, coordinates")[0].posed.symmetry
    assert "order at least 518,400:" in posed("B6", "B6", "conjugation, coordinates")[0].posed.symmetry


def test_a_question_without_a_group_says_nothing():
    case = written_case("case", parse_poset("A2"), asked=Asked(by="rank"))
    assert (case.posed.up_to, case.posed.symmetry) == ((), None)


@pytest.mark.parametrize(
    ("poset", "where", "by", "action", "warned"),
    [
        ("A2", [INVOLUTIONS], None, "on points", True),
        ("A3", [INVOLUTIONS], None, "on points and values", False),
        ("A3", [], None, "on points", True),
        ("A3", ["xi(i) != 1"], None, "on points", False),
        ("A3", [], "count(xi(x) = 1 for x in points)", "on points", False),
        ("C3", [], None, "on points", False),
    ],
)
def test_an_open_action_is_warned_of_where_both_would_do(poset, where, by, action, warned):
    case, warnings = posed(poset, poset, "automorphisms", where, by)
    assert (case.posed.up_to, len(warnings)) == ((f"automorphisms {action}",), warned)


def test_both_readings_are_shown_and_each_passes_strict(homcheck):
    command = "count", "A2", "--target", "A2", "--where", INVOLUTIONS, "--engines", "split,cp", "--up-to"
    ran = homcheck(*command, "automorphisms")
    assert ran[:2] == (0, "1\n") and "order 2: `automorphisms` moves the points and not the values" in ran.err
    assert homcheck(*command, "automorphisms", "--strict")[:2] == (2, "")
    for word, count in ("automorphisms on points", 1), ("automorphisms on points and values", 2):
        assert f"`{word}`" in ran.err
        assert homcheck(*command, word, "--strict")[:2] == (0, f"{count}\n")


def test_a_stated_action_holds_through_a_series(homcheck, write):
    """Involutions up to isomorphism are told apart by their number of 2-cycles."""
    write(
        "a.yaml",
        f"""
        cases:
          - name: involutions
            for: {{n: 1..4}}
            poset: A(n)
            target: A(n)
            where: {INVOLUTIONS}
            up_to: automorphisms on points and values
            expect: [1, 2, 2, 3]
        """,
    )
    assert homcheck("run", "a.yaml", "--strict", "--engines", "split,cp", "--html", "a.html").code == 0
    sentence = "order 24: `automorphisms` moves the points and the values together"
    with open("a.html") as page:
        assert sentence in page.read()
    assert sentence in homcheck("show", "a.yaml").out
    assert api.count("A3", "A3", up_to="automorphisms_on_points_and_values") == 7  # OEIS A001372


def test_a_statistic_that_needs_the_other_action_gets_that_hint():
    fixed_points = "count(xi(x) = x for x in points)"
    with pytest.raises(InputError, match=r"the statistic.* Write `automorphisms on points and values`"):
        posed("A3", "A3", "automorphisms", by=fixed_points)
    assert not posed("A3", "A3", "automorphisms on points and values", by=fixed_points)[1]


@pytest.mark.parametrize(
    ("poset", "target", "groups", "where", "message"),
    [
        ("A3", "A3", "automorphisms on points", [INVOLUTIONS], "does not preserve the constraints"),
        ("A3", "A3", "automorphisms on points and values", ["xi(i) != 1"], "of both points and values"),
        ("A3", 3, "automorphisms on points and values", [], "needs the poset itself"),
        ("C2", 3, "automorphisms on points and values", [], "needs the poset itself"),
        ("A2^2", "A2", "coordinates on points and values", [], "use `conjugation`"),
        ("C2", 2, "duality on points", [], "always moves the values"),
        ("C2", 2, "coordinates on point", [], "Did you mean 'coordinates on points'"),
        ("C2", 2, "rotations on points and values", [], "unknown group"),
        ("C2", 2, "rotations on points", [], "unknown group"),
    ],
)
def test_an_action_that_cannot_be(poset, target, groups, where, message):
    with pytest.raises(InputError, match=message):
        posed(poset, target, groups, where)


def test_spellings():
    words = read_groups(["Duality on points and values, coordinates-on-points", "duality"])
    assert words == ("duality", "coordinates on points")


def test_an_order_is_rounded_past_15_digits():
    assert actions._rounded(10**15) == "1,000,000,000,000,000"
    assert actions._rounded(11 * 10**14) == "about 1.1 * 10^15"


@pytest.mark.parametrize(("most", "order"), [(4, "order 576:"), (3, "order at least 48:")])
def test_an_order_without_a_formula_is_exact_on_a_small_poset(most, order, monkeypatch):
    monkeypatch.setattr(actions, "_MOST_STABILISED", most)
    assert order in posed("A2^2", "A2^2", "coordinates on points, conjugation")[0].posed.symmetry


@pytest.mark.parametrize(
    ("target", "groups", "whole"),
    [
        (2, "automorphisms", True),
        (2, "automorphisms, coordinates", True),
        (2, "coordinates", False),
        (2, "automorphisms, duality", False),
        ("B2", "automorphisms on points, conjugation", False),
        ("B2", "automorphisms on points and values", False),
    ],
)
def test_a_group_is_taken_apart_only_if_it_is_that_of_the_poset(target, groups, whole):
    assert posed("B2", target, groups)[0].question.all_automorphisms is whole


def test_one_generator_that_breaks_the_constraints_makes_all_move_the_values():
    poset = Poset.generated(range(1, 5), itertools.product([0, 1], [2, 3]))
    case = written_case("case", poset, poset, ["xi(3) = 3", "xi(4) = 4"], Asked(up_to=("automorphisms",)))
    assert case.posed.up_to == ("automorphisms on points and values",)


def test_each_objection_has_its_own_fix():
    with pytest.raises(InputError, match="together with its images"):
        posed("A2", 3, "automorphisms", ["xi(1) = 1"], "xi(2)")
    with pytest.raises(InputError, match="the same on a whole orbit"):
        posed("A2", 3, "automorphisms", by="xi(2)")
