"""The named groups, the search for automorphisms and the conjugacy classes, each by itself."""

import math
import random
from dataclasses import replace
from pathlib import Path

import pytest
from oracle import random_poset

from homcheck.model import InputError, Poset, Problem, Unsupported
from homcheck.model.errors import collecting
from homcheck.model.question import Symmetry
from homcheck.notation import parse_poset, parse_problem
from homcheck.questions import statistics
from homcheck.questions.symmetry import automorphisms as search
from homcheck.questions.symmetry import conjugacy, groups, pieces
from homcheck.questions.symmetry.automorphisms import Graph, automorphisms, isomorphism, twins, twins_apart
from homcheck.questions.symmetry.conjugacy import Group
from homcheck.questions.symmetry.permutations import cycles


def graph_of(text):
    return Graph.of(parse_poset(text))


def test_the_limits_are_the_manuals():
    manual = " ".join((Path(__file__).parents[2] / "docs/questions.md").read_text().split())
    for words in (
        f"at most {conjugacy._MOST_LISTED:,} members",
        f"more than {conjugacy._MOST_CLASSES:,} conjugacy classes",
        f"a target of at most {pieces._MOST_OMITTED} values",
        f"passes {search._WORK.most:,} steps",
        f"more than {search._ENTRIES.most:,} entries",
        f"in at most {statistics._MOST_PINNINGS} ways",
        f"more than {statistics._MOST_VALUES:,} values",
    ):
        assert words in manual


def test_each_cycle_comes_once():
    assert list(cycles((2, 1, 3, 0))) == [[0, 2, 3], [1]]


@pytest.mark.parametrize("seed", range(25))
def test_refinement_ends_where_recolouring_by_neighbours_does(seed):
    poset = random_poset(random.Random(seed), seed % 9)
    colours = [0] * poset.size
    for _ in range(poset.size):
        sides = zip(colours, poset.lower_covers, poset.upper_covers, strict=True)
        keys = [(own, *(tuple(sorted(colours[y] for y in side)) for side in both)) for own, *both in sides]
        colours = list(map(keys.index, keys))
    wanted = [[x for x, c in enumerate(colours * 2) if c == colour] for colour in sorted(set(colours))]
    assert sorted(map(sorted, search._Search(Graph.of(poset), Graph.of(poset)).start.cells)) == wanted


def test_refinement_alone_tells_most_graphs_apart():
    assert search._Search(graph_of("V"), graph_of("Lambda")).start is None


def test_equal_graphs_need_no_search(monkeypatch):
    monkeypatch.setattr(search, "_Search", None)
    assert isomorphism(graph_of("N"), graph_of("N")) == (0, 1, 2, 3)


def test_twins_share_their_colour_and_all_their_neighbours():
    graph = Graph("aaaab", [(0, 1), (0, 2), (0, 4)])
    assert twins(graph) == [[1, 2]]
    assert [place for _, place in twins_apart(graph).colours] == [0, 0, 1, 0, 0]


def test_twins_in_a_graph_that_does_not_fall_apart():
    crown = parse_poset("Crown(3)")
    edges = [(3 * a + i, 3 * b + j) for a, b in crown.covers for i in range(3) for j in range(3)]
    generators, order = automorphisms(Graph([0] * 18, edges))
    assert order == Group(18, generators).order == 6 * math.factorial(3) ** 6


@pytest.mark.parametrize(("limit", "needed"), [("_WORK", 24), ("_ENTRIES", 12)])
def test_the_limits_of_the_search(limit, needed, monkeypatch):
    """Crown(3) has 6 points. Each guess of an image costs that many steps, and each generator has as many."""
    monkeypatch.setattr(search, limit, replace(getattr(search, limit), most=needed))
    assert automorphisms(graph_of("Crown(3)")).order == 6
    monkeypatch.setattr(search, limit, replace(getattr(search, limit), most=needed - 1))
    with pytest.raises(InputError, match=f"over the limit of {needed - 1} "):
        automorphisms(graph_of("Crown(3)"))


SYMMETRIC, CYCLIC = [(1, 0, 2), (1, 2, 0)], [(1, 2, 0)]


@pytest.mark.parametrize(
    ("limit", "generators", "sizes", "refusal"),
    [
        ("_MOST_LISTED", CYCLIC, [1, 1, 1], "too many to list"),
        ("_MOST_CLASSES", CYCLIC, [1, 1, 1], "over 2 conjugacy classes"),
        ("_MOST_CLASSES", SYMMETRIC, [1, 3, 2], "over 2 conjugacy classes"),
    ],
)
def test_the_limits_on_classes(limit, generators, sizes, refusal, monkeypatch):
    monkeypatch.setattr(conjugacy, limit, 3)
    assert [size for _, size in Group(3, generators).classes()] == sizes
    monkeypatch.setattr(conjugacy, limit, 2)
    with pytest.raises(Unsupported, match=refusal):
        Group(3, generators).classes()


def test_a_missing_class_is_noticed(monkeypatch):
    monkeypatch.setattr(conjugacy, "_listed_classes", lambda generators: [((0, 1, 2), 1)])
    with pytest.raises(RuntimeError, match="do not add up"):
        Group(3, CYCLIC).classes()


def into(target, labels, covers=()):
    return replace(parse_problem("C0", target), poset=Poset(labels, covers), domains=(0b110,) * len(labels))


@pytest.mark.parametrize(
    "problem",
    [
        *(into(target, (1, 9)) for target in ("A2", 2)),
        *(into(2, labels) for labels in [(9,), (1, (1,))]),
        into("A2", (1, 2), ((0, 1),)),
        into("A3", (1, 2)),
    ],
)
def test_conjugation_needs_each_point_to_have_an_image(problem):
    with pytest.raises(InputError, match="no power of the target"):
        groups.named_group("conjugation", problem)


def test_conjugation_of_two_points_into_a_chain_gets_a_warning():
    with pytest.warns(UserWarning, match="use the target A2"):
        groups.named_group("conjugation", parse_problem("A2", 2))


def test_equal_coordinates_give_no_generator():
    with collecting():
        assert groups.named_group("coordinates", parse_problem("C1 x C1 x C2"))[1:] == ([], 1)


def test_a_map_to_itself_needs_the_same_labels_and_order():
    problems = into("A2", (2, 1)), into("A2", (1, 9)), into("A2", (9, 2)), into(2, (2, 1), ((0, 1),))
    assert list(map(groups.is_self_map, problems)) == [True, False, False, False]


@pytest.mark.parametrize(
    ("poset", "wrong", "side"),
    [
        ("C2", Symmetry((1, 0)), "poset"),
        ("A2", Symmetry((0, 0)), "poset"),
        ("C2", Symmetry((0, 1), mirrors=True), "poset"),
        ("A2", Symmetry((0, 1), renames=(2, 1)), "target"),
    ],
)
def test_a_wrong_generator_is_noticed(poset, wrong, side, monkeypatch):
    monkeypatch.setitem(groups._GROUPS, "duality", lambda problem: ([wrong], 2))
    with pytest.raises(RuntimeError, match=f"does not map the {side} onto itself"):
        groups.named_group("duality", parse_problem(poset, 2))


@pytest.mark.parametrize(
    ("lengths", "text"),
    [
        ([1, 1], "that leaves every point"),
        ([3, 1], "0 → 1 → 2 → 0"),
        ([6], "0 → 1 → 2 → 3 → 4 → 5 → 0"),
        ([7], "0 → 1 → 2 → 3 → 4 → 5 → …"),
        ([2] * 4, "0 ↔ 1, 2 ↔ 3, 4 ↔ 5, 6 ↔ 7"),
        ([2] * 5, "0 ↔ 1, 2 ↔ 3, 4 ↔ 5, 6 ↔ 7, …"),
    ],
)
def test_a_permutation_is_spelled_by_its_first_cycles(lengths, text):
    image = []
    for length in lengths:
        image += [*range(len(image) + 1, len(image) + length), len(image)]
    problem = Problem.unconstrained(Poset(range(len(image)), ()))
    assert groups.spelled(Symmetry(tuple(image)), problem) == f"the permutation {text}"
