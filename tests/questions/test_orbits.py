"""The groups and Burnside's sum are shared by all families, so canonical forms are their second witness."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import pytest
from oracle import pair, random_poset

from homcheck.casefiles.case import written_case
from homcheck.model import Budget, InputError, Pair, Poset, Problem, Unsupported
from homcheck.model.engine import Inconsistent
from homcheck.model.errors import collecting
from homcheck.model.question import Symmetry, Table
from homcheck.model.terms import Function, Lookup, Sum, Value, value_of
from homcheck.notation import parse_poset
from homcheck.questions.answering import answer
from homcheck.questions.bound_engine import BoundEngine
from homcheck.questions.posing import Asked
from homcheck.questions.symmetry import automorphisms as search
from homcheck.questions.symmetry import orbits, pieces
from homcheck.questions.symmetry.automorphisms import Graph, automorphisms, isomorphism
from homcheck.questions.symmetry.conjugacy import Group
from homcheck.solvers.split import engine as split

pytestmark = pytest.mark.filterwarnings("ignore::homcheck.InputWarning")
SPLIT = BoundEngine(lambda problem: split.count(problem, Budget()))


def all_maps(problem):
    maps = [()]
    for point, values in enumerate(problem.allowed):
        covers = [(a, b) for a, b in problem.covers if max(a, b) == point]
        longer = ((*xi, value) for xi in maps for value in values)
        maps = [xi for xi in longer if all(problem.at_most(xi[a], xi[b]) for a, b in covers)]
    return list(filter(problem.accepts, maps))


BRUTE = BoundEngine(lambda problem: len(all_maps(problem)))


def permutations_of(poset, group):
    covers, labels = set(poset.covers), list(poset.labels)
    if group == "automorphisms":
        images = [()]
        for point in range(poset.size):
            longer = ((*image, y) for image in images for y in range(poset.size) if y not in image)
            images = [
                image
                for image in longer
                if poset.levels[point] == poset.levels[image[point]]
                and all((image[a], image[b]) in covers for a, b in covers if max(a, b) == point)
            ]
        return images
    moved = (
        [tuple(x[i] for i in order) for x in labels]
        for order in itertools.permutations(range(len(labels[0]) if labels else 0))
    )
    images = [tuple(map(labels.index, names)) for names in moved if set(names) == set(labels)]
    return [image for image in images if {(image[a], image[b]) for a, b in covers} == covers]


def by_canonical_forms(case):
    problem, groups = case.problem, case.asked.up_to
    images = {tuple(range(problem.size))}
    images.update(*(permutations_of(problem.poset, group) for group in groups if group != "duality"))
    forms = set()
    for xi in all_maps(problem):
        orbit = [tuple(xi[y] for y in image) for image in images]
        if "duality" in groups:  # a product's points are in lexicographic order, which the mirror reverses
            orbit += [tuple(problem.target + 1 - value for value in reversed(other)) for other in orbit]
        forms.add(min(orbit))
    by = case.question.by
    return len(forms) if by is None else Table(Counter(value_of(by, xi) for xi in forms))


def case_of(poset, target, groups, where=(), by=None):
    poset = parse_poset(poset) if isinstance(poset, str) else poset
    target = parse_poset(target) if isinstance(target, str) else target
    return written_case("case", poset, target, where, Asked("count", tuple(groups.split()), by))


def counted(case, engine=SPLIT):
    return answer(engine, case.problem.anonymous(), case.question)


@pytest.mark.parametrize(
    ("poset", "target", "groups", "where", "by"),
    [
        ("B3", 3, "coordinates", (), None),
        ("B3", 3, "duality", (), None),
        ("B3", 4, "coordinates duality", (), None),
        ("B3", 2, "automorphisms duality", ["sum(xi(x) for x in points) = 12"], None),
        ("B3", 3, "coordinates duality", (), "xi(top) - xi(bottom)"),
        ("B3", 3, "coordinates", ["symmetric"], "rank"),
        ("B3", 3, "coordinates", ["xi(1,1,2) <= xi(1,2,2)"], "xi(top)"),
        ("C3^2", 3, "coordinates duality", ["associative"], None),
        ("C3^2", 3, "coordinates duality", ["xi(i,i) = i"], None),
        ("C3^2", 3, "duality", ["min(i,j) <= xi(i,j) <= max(i,j)", "commutative"], None),
        ("C2 x C3", 6, "duality", ["surjective"], None),
        ("C2 x C3 x C1", 5, "duality coordinates", ["strict"], None),
        ("C2 x C3 x C2", 2, "coordinates", (), "rank"),
        ("A2^3", 2, "coordinates", (), "rank"),
        ("V^2", 2, "automorphisms", (), "rank"),
        ("V^2", "V", "coordinates", (), "xi(bottom,bottom)"),
        ("A4", "V", "automorphisms", ["surjective"], None),
        ("Crown(3)", 6, "automorphisms", ["surjective"], None),
        ("Crown(4)", 2, "automorphisms", (), "count(xi(x) = 1 for x in points)"),
        ("A3 ++ A2", 3, "automorphisms", (), "max(xi(x) for x in points)"),
        ("C0", 3, "automorphisms coordinates duality", (), "rank"),
        ("C1", 0, "duality", (), None),
    ],
)
def test_against_canonical_forms(poset, target, groups, where, by):
    case = case_of(poset, target, groups, where, by)
    assert counted(case, BRUTE) == by_canonical_forms(case)


def symmetric_poset(rng):
    """Copies of one piece, each joined in the same way to a core."""
    core, piece = random_poset(rng, rng.randint(0, 2)), random_poset(rng, rng.randint(1, 3))
    ties = [(x, y) for x in range(core.size) for y in range(piece.size) if rng.random() < 0.4]
    relations, size = list(core.covers), core.size
    for _ in range(rng.randint(2, 6 // piece.size)):
        relations += [(a + size, b + size) for a, b in piece.covers] + [(x, y + size) for x, y in ties]
        size += piece.size
    number = rng.sample(range(size), size)
    return Poset.generated(range(size), [(number[a], number[b]) for a, b in relations])


@pytest.mark.parametrize("seed", range(60))
def test_taking_a_group_apart_changes_nothing(seed, monkeypatch):
    rng = random.Random(seed)
    poset, target = symmetric_poset(rng), rng.choice([2, 2, 3, "V"])
    where = rng.choice([(), (), ["surjective"], ["strict"]]) if poset.covers else ()
    case = case_of(poset, target if poset.size < 7 else 2, "automorphisms", where, rng.choice([None, "rank"]))
    wanted = by_canonical_forms(case)
    assert counted(case, BRUTE) == wanted
    monkeypatch.setattr(orbits, "_SMALL_GROUP", 0)
    assert counted(case, BRUTE) == wanted


@pytest.mark.parametrize("seed", range(40))
def test_automorphisms_and_classes_against_their_definitions(seed):
    rng = random.Random(seed)
    poset = symmetric_poset(rng) if seed % 2 else random_poset(rng, 6)
    graph, members = Graph.of(poset), permutations_of(poset, "automorphisms")
    generators, order = automorphisms(graph)
    assert order == len(members) and set(generators) <= set(members)

    def conjugates(g):
        return frozenset(tuple(h[g[h.index(x)]] for x in range(poset.size)) for h in members)

    classes = Group(poset.size, generators).classes()
    assert all(member in members and len(conjugates(member)) == size for member, size in classes)
    assert len({conjugates(member) for member, _ in classes}) == len(classes)
    number = rng.sample(range(poset.size), poset.size)
    assert isomorphism(graph, Graph(graph.colours, [(number[a], number[b]) for a, b in poset.covers]))


def test_graphs_that_refinement_cannot_tell_apart():
    one, two = (parse_poset(text) for text in ("Crown(6)", "Crown(3) + Crown(3)"))
    assert not isomorphism(Graph.of(one), Graph.of(two))
    both = parse_poset("Crown(6) + Crown(3) + Crown(3)")
    assert automorphisms(Graph.of(both)).order == 12 * 6 * 6 * 2


def test_huge_groups_are_not_listed():
    assert counted(case_of("A20", 3, "automorphisms")) == math.comb(22, 2)
    assert counted(case_of("A30 x C2", 3, "automorphisms")) == math.comb(35, 5)
    assert counted(case_of("C1 ++ (A30 x V)", 2, "automorphisms")) == math.comb(33, 3) + 1
    # A binary tree's down-sets up to symmetry: none, or the root with a pair of those of a subtree.
    wanted = 2
    for _ in range(6):
        wanted = 1 + math.comb(wanted + 1, 2)
    tree = Poset.generated(range(127), [((x - 1) // 2, x) for x in range(1, 127)])
    assert counted(case_of(tree, 2, "automorphisms")) == wanted
    # Between 10 points and their complements, a down-set is given by its sizes: S_10 has 42 classes.
    standard = Poset.generated(range(20), [(x, 10 + y) for x in range(10) for y in range(10) if x != y])
    assert counted(case_of(standard, 2, "automorphisms")) == 11 + 10 + 1


def test_a_group_past_every_method_is_declined():
    case = case_of("A12 x Crown(3)", 2, "automorphisms", ["sum(xi(x) for x in points) = 100"])
    with pytest.raises(Unsupported, match="too many to list"):
        counted(case)


def test_wrong_counts_of_fixed_maps_are_noticed():
    wrong = BoundEngine(lambda problem: BRUTE.count(problem) + (not problem.pairs))
    with pytest.raises(Inconsistent):
        counted(case_of("B2", 2, "coordinates"), wrong)


@pytest.mark.parametrize(
    ("poset", "target", "groups", "where", "by", "message"),
    [
        ("B2", 2, "coordinates", ["xi(1,2) = 1"], None, r"preserve the constraints .*\(1,2\) ↔ \(2,1\)"),
        ("B3", 3, "coordinates", ["xi(1,1,2) = xi(1,2,1)"], None, "does not preserve the constraints"),
        ("C3^2", 3, "coordinates", ["xi(xi(i,j),1) = 1"], None, "does not preserve the constraints"),
        ("B2", 2, "duality", ["xi(top) = 2"], None, "each value v sent to 3 - v"),
        ("B2", 2, "duality", (), "rank", "does not preserve the statistic 'rank'"),
        ("V", 2, "automorphisms", (), "xi(left)", "left ↔ right"),
        ("V", 2, "duality", (), None, "product of chains"),
        ("A2^2", 2, "duality", (), None, "product of chains"),
        ("H(C2, C3)", 2, "duality", (), None, "product of chains"),
        ("C2", "V", "duality", (), None, "no chain"),
        ("C2 + C2^2", 2, "coordinates", (), None, "equally many coordinates"),
    ],
)
def test_a_question_that_makes_no_sense(poset, target, groups, where, by, message):
    with pytest.raises(InputError, match=message):
        case_of(poset, target, groups, where, by)


def test_coordinates_that_move_nothing_get_a_warning():
    with pytest.warns(UserWarning, match="automorphisms"):
        case_of("Crown(3)", 2, "coordinates")


def test_conjugation_of_a_set_into_a_chain_gets_a_warning():
    with pytest.warns(UserWarning, match="use the target A3"):
        case_of("A3^2", 3, "conjugation", ["associative"])
    with collecting() as warnings:
        for poset, target in ("A3^2", "A3"), ("C3^2", 3), ("A1^2", "A1"):
            case_of(poset, target, "conjugation", ["associative"])
    assert not warnings


def conjugacy_classes(case):
    """Each automorphism of the target is applied to the labels of the points and of the values."""
    problem, target = case.problem, case.problem.target_poset
    labels, forms = problem.poset.labels, set()
    renamings = [
        dict(zip(target.labels, map(target.labels.__getitem__, g), strict=True))
        for g in permutations_of(target, "automorphisms")
    ]
    for xi in all_maps(problem):
        graph = {x: target.labels[value - 1] for x, value in zip(labels, xi, strict=True)}
        forms.add(
            frozenset(
                frozenset((g[x] if x in g else tuple(map(g.get, x)), g[v]) for x, v in graph.items())
                for g in renamings
            )
        )
    return len(forms)


@pytest.mark.parametrize(
    ("poset", "target", "groups", "where"),
    [
        ("A4", "A4", "conjugation", ()),
        ("A4", "A4", "conjugation", ["surjective"]),
        ("A2^2", "A2", "conjugation", ["associative"]),
        ("Crown(2)", "Crown(2)", "conjugation", ()),
        ("M3", "M3", "automorphisms", ["xi(xi(x)) = xi(x) for x in points"]),
        ("B2", "B2", "coordinates", ["x <= xi(x) for x in points"]),
    ],
)
def test_renaming_points_and_values_together(poset, target, groups, where):
    case = case_of(poset, target, groups, where)
    assert counted(case, BRUTE) == conjugacy_classes(case)


def test_closure_operators_up_to_symmetry():
    where = ["x <= xi(x), xi(xi(x)) = xi(x) for x in points"]
    assert counted(case_of("B3", "B3", "coordinates", where)) == 19  # as families of sets, in the recipes


def test_values_stay_where_the_constraints_allow_it():
    case = case_of("B2", "B2", "coordinates")
    assert counted(case) == by_canonical_forms(case)


def test_conjugation_needs_points_that_are_tuples_of_values():
    with pytest.raises(InputError, match="no power of the target"):
        case_of("B2", "V", "conjugation")


@pytest.mark.parametrize(
    ("poset", "order", "most"),
    [
        ("A1000 x C2", math.factorial(1000), 2),
        ("A2 ++ (A500 x V) ++ C1", 2 * 2**500 * math.factorial(500), 4),
        ("(A30 x Crown(3)) ++ (A30 x Crown(3))", (6**30 * math.factorial(30)) ** 2, 8),
    ],
    ids=range(3),
)
def test_equal_components_need_no_search_and_few_generators(poset, order, most, monkeypatch):
    monkeypatch.setattr(search, "_WORK", replace(search._WORK, most=100))
    found = automorphisms(Graph.of(parse_poset(poset)))
    assert found.order == order and len(found.generators) <= most


def test_generators_that_would_fill_the_memory_are_refused():
    pairs = [(2 * level + a, 2 * level + 2 + b) for level in range(3999) for a in (0, 1) for b in (0, 1)]
    with pytest.raises(InputError, match="entries in the generators"):
        automorphisms(Graph([x // 2 for x in range(8000)], pairs))


def asked_for(case):
    """The answer, and the problems that an engine is given for it."""
    problems = []
    return counted(case, BoundEngine(lambda part: problems.append(part) or BRUTE.count(part))), problems


@pytest.mark.parametrize(
    ("poset", "groups", "orbits_and_counts"),
    [("A4", "automorphisms", (1, 1)), ("B2", "coordinates", (1, 1)), ("B2", "coordinates duality", (1, 3))],
)
def test_no_count_is_spent_on_a_member_that_can_fix_no_bijection(poset, groups, orbits_and_counts):
    count, problems = asked_for(case_of(poset, 4, groups, ["surjective"]))
    assert (count, len(problems), problems[0].pairs) == (*orbits_and_counts, ())


def test_twins_are_put_in_increasing_order():
    count, (problem,) = asked_for(case_of("A2", 2, "automorphisms"))
    assert (count, problem.pairs) == (3, (Pair(0, 1, (0, 0b110, 0b100)),))


@pytest.mark.parametrize(("small", "size"), [(5, 2), (6, 6)])
def test_only_a_group_that_is_not_small_is_taken_apart(small, size, monkeypatch):
    monkeypatch.setattr(orbits, "_SMALL_GROUP", small)
    count, problems = asked_for(case_of("A3 x C2", 2, "automorphisms"))
    assert (count, {problem.size for problem in problems}) == (10, {size})


@pytest.mark.parametrize(("most", "size"), [(3, 2), (2, 4)])
def test_surjections_are_taken_apart_up_to_a_target(most, size, monkeypatch):
    monkeypatch.setattr(orbits, "_SMALL_GROUP", 1)
    monkeypatch.setattr(pieces, "_MOST_OMITTED", most)
    count, problems = asked_for(case := case_of("A2 x C2", 3, "automorphisms", ["surjective"]))
    assert (count, {problem.size for problem in problems}) == (by_canonical_forms(case), {size})


@pytest.mark.parametrize(("removed", "small", "size"), [(1, 1, 2), (0, 1, 5), (-1, 1, 11), (1, 2, 5)])
def test_a_tree_is_taken_apart_down_to_a_depth_or_a_small_group(removed, small, size, monkeypatch):
    """Its root has two branches, and so has each of those. They end in chains of two."""
    monkeypatch.setattr(orbits, "_SMALL_GROUP", small)
    monkeypatch.setattr(pieces, "_MOST_REMOVED", removed)
    covers = [((x - 1) // 2, x) for x in range(1, 7)] + [(x, x + 4) for x in range(3, 7)]
    count, problems = asked_for(case_of(Poset.generated(range(11), covers), 2, "automorphisms"))
    assert (count, {problem.size for problem in problems}) == (1 + math.comb(1 + 6 + 1, 2), {size})


@pytest.mark.parametrize("joint_first", [False, True])
def test_a_removed_point_passes_its_tables_on(joint_first, monkeypatch):
    monkeypatch.setattr(orbits, "_SMALL_GROUP", 1)
    case = case_of(Poset.generated(range(5), [(0, 1), (2, 3)]), 3, "automorphisms", by="rank")
    tables = (pair(*((4, x) if joint_first else (x, 4)), 3, lambda a, b: b != a % 3 + 1) for x in (1, 3))
    problem = replace(case.problem, pairs=tuple(tables))
    case = replace(case, build=lambda: problem)
    count, problems = asked_for(case)
    assert (count, {part.size for part in problems}) == (by_canonical_forms(case), {2})


def test_a_removed_point_without_values_leaves_no_orbit(monkeypatch):
    monkeypatch.setattr(orbits, "_SMALL_GROUP", 1)
    case = case_of("C1 ++ (A2 x C2)", 2, "automorphisms")
    assert answer(BRUTE, case.problem.restricted(0, 0), case.question) == 0


def test_pieces_count_alike_only_if_all_is_written_alike():
    free, even = Problem.unconstrained(Poset(range(3), ()), 2), [(0, 0, 1)] * 3
    group = [Symmetry((0, 1, 2)), Symmetry((1, 0, 2))]
    first, second, lone = (pair(x, y, 2, int.__ne__) for x, y in [(0, 2), (1, 2), (0, 1)])
    assert pieces.is_plainly_invariant(replace(free, pairs=(first, second)), even, group)
    assert not pieces.is_plainly_invariant(replace(free, pairs=(first, second, lone)), even, group)
    assert not pieces.is_plainly_invariant(free.restricted(0, 0b10), even, group)
    assert not pieces.is_plainly_invariant(free, [(0, 1, 0), *even[1:]], group)


def test_multisets_of_one_weight_come_from_a_formula(monkeypatch):
    monkeypatch.setattr(pieces, "_product", None)
    assert pieces._multisets({2: 3}, 4) == {8: 15}


def test_a_huge_group_that_cannot_be_taken_apart_is_declined(monkeypatch):
    case = case_of("A3 x C2", 2, "automorphisms", ["sum(xi(x) for x in points) = 9"])
    monkeypatch.setattr(orbits, "_MOST_STABILISED", 6)
    assert counted(case, BRUTE) == by_canonical_forms(case)
    monkeypatch.undo()
    monkeypatch.setattr(orbits, "Group", None)
    huge = case_of("(A47 x C2) + (A3 x C3)", 2, "automorphisms", ["sum(xi(x) for x in points) = 110"])
    with pytest.raises(Unsupported, match=r"about 10\^60 members, and cannot be taken apart"):
        counted(huge, BRUTE)


def test_values_are_further_points_only_if_one_moves():
    problem, swap = Problem.unconstrained(Poset(range(2), ()), 2), Symmetry((1, 0))
    assert orbits.as_permutations([swap], problem) == [(1, 0)]
    assert orbits.as_permutations([swap, swap._replace(mirrors=True)], problem) == [
        (1, 0, 2, 3, 4),
        (1, 0, 2, 4, 3),
    ]


def test_a_cycle_with_one_possible_value_is_pinned_without_a_table():
    fixed = orbits._fixed_by(Problem.unconstrained(Poset(range(2), ()), 4), (1, 0), (0, 2, 3, 1, 4))
    assert (fixed.domains, fixed.pairs) == ((1 << 4, 1 << 4), ())


def test_two_orders_for_one_group_are_noticed():
    with pytest.raises(RuntimeError, match="two orders"):
        orbits._burnside(BRUTE, Problem.unconstrained(Poset(range(2), ())), (Symmetry((1, 0)),), None, 3)


def test_one_entry_that_is_no_multiple_of_the_order_is_noticed():
    with pytest.raises(Inconsistent):
        orbits._divided({0: 2, 1: 3}, 2)


@pytest.mark.parametrize(
    ("poset", "steps"), [("B2", [(0, 2), (1, 2)]), ("C2", [(0, 1), (0, 3), (1, 3), (2, 3)])]
)
def test_progress_is_that_of_the_classes_if_there_are_several(poset, steps):
    reported = []
    engine = replace(BRUTE, report=lambda *step: reported.append(step))
    case = case_of(poset, 3, "automorphisms", by="xi(top)")
    orbits._burnside(engine, case.problem, case.question.up_to, case.question.by)
    assert reported == steps


def test_a_piece_has_the_weights_of_its_own_points():
    problem, weights = Problem.unconstrained(Poset(range(2), ()), 2), [(0, 0, 1), (0, 5, 7)]
    statistic = pieces.Pieces(problem, Graph.of(problem.poset), weights, None, 0)._statistic((1,))
    assert statistic == Sum((1,), (Lookup(Function((range(1, 3),), (5, 7)), (Value(0),)),))
