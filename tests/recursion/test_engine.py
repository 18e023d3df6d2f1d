"""The engine, and each way that it can take: against brute force, formulas and published counts."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction
from math import comb, prod

import pytest
from oracle import all_posets, brute_force, pair, random_poset, random_problem

from homcheck.model import Budget, Poset, Problem, Unsupported, bits
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.model.poset import dual, induced
from homcheck.notation import parse_poset, parse_problem
from homcheck.recursion import candidates, tuning
from homcheck.recursion.costs import Effort
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.engine import coefficients, count
from homcheck.recursion.layering import Layering
from homcheck.recursion.methods import METHODS
from homcheck.recursion.peeling_orders import Peeling
from homcheck.recursion.scheduler import Scheduler


def shuffled(poset, seed=0):
    return induced(poset, random.Random(seed).sample(range(poset.size), poset.size))


def maps(poset, target=3, **budget):
    return count(Problem.unconstrained(poset, target), Budget(**budget))


def planned(poset, target=3, **budget):
    diagram = Diagram(poset.size, poset.covers)
    return Scheduler(Budget(**budget)).plan(diagram, [(2 << target) - 2] * poset.size, Effort())


def ways(searches, diagram, domains, most):
    """The first few of each search."""
    found = searches(diagram, domains, Effort(allowance=100))
    return [way for search in found for way in itertools.islice(search.ways, most)]


def total(steps, way):
    return sum(steps(way, Budget()).values())


def by_definition(problem):
    return sum(map(problem.accepts, itertools.product(*problem.allowed)))


def macmahon(a, b, c):
    return prod(Fraction(i + j + c - 1, i + j - 1) for i in range(1, a + 1) for j in range(1, b + 1))


@pytest.mark.parametrize("surjective", [False, True])
@pytest.mark.parametrize("target", range(4))
def test_all_posets_of_up_to_five_points(target, surjective):
    for poset in itertools.chain(*map(all_posets, range(6))):
        problem = replace(Problem.unconstrained(poset, target), surjective=surjective)
        assert count(problem, Budget()) == brute_force(problem)


def test_random_problems_are_counted_or_declined():
    declined = []
    for seed in range(1500):
        problem = random_problem(seed, most_points=7)
        try:
            assert count(problem, Budget()) == brute_force(problem), seed
        except Unsupported:
            declined.append(problem)
    assert all(problem.pairs for problem in declined)


def test_constraints_that_min_and_max_preserve_are_never_declined():
    rules = [lambda a, b: a == b, lambda a, b: a <= b, lambda a, b: a >= b, lambda a, b: a <= b != 1]
    rules += [lambda a, b: a < b, lambda a, b: abs(a - b) <= 1, lambda a, b: a == b + 1]
    for seed in range(600):
        rng = random.Random(seed)
        problem = random_problem(seed, most_points=6, most_target=5)
        if problem.size > 1:
            points = range(problem.size)
            pairs = [pair(*rng.sample(points, 2), problem.target, rng.choice(rules)) for _ in range(seed % 6)]
            problem = replace(problem, pairs=tuple(pairs))
            assert count(problem, Budget()) == brute_force(problem), seed


def test_every_way_gives_the_same_count(monkeypatch):
    def check_all(scheduler, diagram, domains, effort):
        edges = tuple((x, y) for y, lower in enumerate(diagram.under) for x in lower)
        expected = brute_force(Problem(Poset(range(diagram.size), edges), max(domains).bit_length(), domains))
        for method in METHODS:
            if edges and method.applies(diagram, domains):
                for way in ways(method.searches, diagram, domains, 1 if method.name == "peeling" else 3):
                    assert total(method.steps, way) == expected
                    checked.append(way)
        return plan(scheduler, diagram, domains, effort)

    checked, plan = [], Scheduler.plan
    monkeypatch.setattr(Scheduler, "plan", check_all)
    monkeypatch.setattr(tuning, "STRIP_CELLS", 8)
    monkeypatch.setattr(tuning, "MANY_CEILINGS", 4)
    for seed in range(120):
        rng = random.Random(seed)
        domains = rng.choices([0b1110, 0b1100, 0b0110, 0b1010, 0b0100], [12, 1, 1, 2, 1], k=7)
        if seed % 8 < 2:
            domains = [domain & [0b0110, 0b1010][seed // 8 % 2] for domain in domains]
        elif seed % 8 < 4:
            domains = rng.choices([0b111110, 0b111000, 0b1110, 0b110110], [12, 2, 2, 1], k=5)
        problem = Problem(random_poset(rng, len(domains)), 5, tuple(domains))
        assert count(problem, Budget()) == brute_force(problem)
    assert len(checked) > 800


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((f"A1 ++ A{n}", 3**n + 2**n + 1) for n in (20, 21, 40, 41, 70)),  # round 2^32 and 2^64
        ("A1 ++ (C200 + C200 + C200 + C200 + C200)", comb(202, 2) ** 5 + 201**5 + 1),
        ("C5 x C120", macmahon(5, 120, 2)),
        ("C2 x C70", macmahon(2, 70, 2)),  # a layer of two words
    ],
)
def test_every_way_is_exact_past_a_machine_word(text, expected):
    poset = parse_poset(text)
    diagram, free = Diagram(poset.size, poset.covers), [0b1110] * poset.size
    searches = candidates.peelings(diagram, free, Effort(allowance=0))
    peelings = [way for search in searches for way in itertools.islice(search.ways, 1)]
    layerings = ways(candidates.layerings, diagram, free, 12)
    cheap = [way for way in layerings if way.cost_by_arrays(0.3).seconds < 0.3][:2]
    assert {total(Layering.by_arrays, way) for way in cheap} == {expected}
    assert total(Peeling.coefficients, min(peelings, key=lambda way: way.cost(1))) == expected


def test_a_layer_of_more_than_64_points():
    poset = parse_poset("C3 x C70")
    layering = Layering(Diagram(poset.size, poset.covers), [0b1110] * 210, range(140, 210), Effort())
    assert total(Layering.by_arrays, layering) == macmahon(3, 70, 2)


LATTICES = ["C2 x C2", "C2 x C3", "D(N)", "B3", "Diamond ++ C1", "C1 ++ Diamond", "D(V)", "Divisors(12)"]


def test_distributive_lattices_as_targets():
    counted = 0
    for seed in range(400):
        rng = random.Random(seed)
        order = shuffled(parse_poset(rng.choice(LATTICES)), seed)
        problem = replace(
            Problem.unconstrained(random_poset(rng, rng.randint(0, 3)), order.size), order=order
        )
        rules = [problem.at_most, int.__eq__, int.__ne__, lambda a, b: False]
        for x in range(problem.size):
            cone = rng.choice([*order.above, *order.below, rng.getrandbits(order.size)])
            problem = problem.restricted(x, rng.choice([-1, -1, cone << 1]))
        if problem.size > 1 and seed % 2:
            points = rng.sample(range(problem.size), 2)
            problem = replace(problem, pairs=(pair(*points, order.size, rng.choice(rules)),))
        try:
            assert count(problem, Budget()) == by_definition(problem), seed
            counted += 1
        except Unsupported as reason:
            assert "not closed" in str(reason)
    assert counted > 330


def test_exactly_the_distributive_lattices_are_taken():
    """There are 1, 1, 1, 2 and 3 of them on 1 to 5 points (OEIS A006982)."""
    taken = [0] * 6
    for order in itertools.chain(*map(all_posets, range(1, 6))):
        problem = replace(Problem.unconstrained(parse_poset("V"), order.size), order=order)
        try:
            assert count(problem, Budget()) == by_definition(problem)
            taken[order.size] += 1
        except Unsupported as reason:
            assert "not a distributive lattice" in str(reason)
    assert taken[1:] == [1, 1, 1, 2, 3]


def test_a_product_as_the_target_gives_a_product():
    cube = parse_poset("B5")
    assert count(replace(Problem.unconstrained(cube, 32), order=cube), Budget()) == 7581**5


def test_coefficients_are_keyed_by_masks_of_points():
    for seed in range(100):
        rng = random.Random(seed)
        poset, upper = random_poset(rng, rng.randint(0, 6)), 0
        for x in range(poset.size):
            upper |= poset.above[x] * (rng.random() < 0.3)
        expected = {}
        for xi in filter(
            Problem.unconstrained(poset).accepts, itertools.product((1, 2, 3), repeat=poset.size)
        ):
            t = sum(1 << x for x in bits(upper) if xi[x] < 3)
            expected[t] = expected.get(t, 0) + 1
        assert coefficients(poset, upper, Budget()) == expected


def test_the_engine_derives_the_order_itself(monkeypatch):
    problems = [parse_problem("C3^3", where=where) for where in ([], ["symmetric"], ["xi(i,i,i) = i"])]
    for name in "generated", "linear_extension", "levels", "below", "above", "upper_covers", "lower_covers":
        monkeypatch.setattr(Poset, name, property(lambda _: pytest.fail("the model's algorithm was used")))
    assert [count(problem, Budget()) for problem in problems] == [211250, comb(9, 4), 116211]


@pytest.mark.parametrize(
    ("poset", "where", "expected"),
    [
        ("C3^3", [], 211250),  # a Campo 2021, section 4.1.3
        ("C3^3", ["surjective"], 208313),
        ("C3^3", ["xi(i,i,i) = i"], 116211),
        ("C3^3", ["min(i,j,l) <= xi(i,j,l) <= max(i,j,l)"], 116211),
        ("C3^4", ["symmetric"], comb(11, 5)),  # the maps on H(C2, C5)
        ("C3^4", [], 16560818425032),  # confirmed by the #SAT and lattice families
        ("C3^4", ["xi(i,i,i,i) = i"], 10408284364997),
        ("B5", [], 7828354),  # the sixth Dedekind number
    ],
)
def test_known_values(poset, where, expected):
    assert count(parse_problem(poset, target=3, where=where), Budget()) == expected


@pytest.mark.parametrize(
    ("poset", "target", "expected"),
    [
        ("C40 x C25", 3, macmahon(40, 25, 2)),
        ("C6 x C30 x C5", 2, macmahon(6, 30, 5)),
        ("C2 x C300 x C9", 2, macmahon(2, 300, 9)),
        ("H(C2, C30)", 3, comb(61, 30)),
        ("C4 x C5", 7, macmahon(4, 5, 6)),
        ("C3 x C4", 40, macmahon(3, 4, 39)),
        ("A200 ++ A200", 3, 2 * 3**200 + 4**200 - 2 * 2**200),
        ("C5000", 3, comb(5002, 2)),
        ("A10000", 3, 3**10000),
        ("A1 ++ A3000", 3, 3**3000 + 2**3000 + 1),
        ("A3000 ++ A1", 3, 3**3000 + 2**3000 + 1),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_large_posets_against_formulas(poset, target, expected):
    assert maps(shuffled(parse_poset(poset)), target) == expected


@pytest.mark.parametrize(
    ("poset", "layer"),
    [("C100 x C3 x C3", 9), ("C3 x C100 x C3", 9), ("C4^3", 16), ("Crown(4) x C20", 8), ("C3^4", 27)],
)
def test_the_top_layer_is_found_whatever_the_numbering(poset, layer):
    poset = shuffled(parse_poset(poset))
    layerings = ways(candidates.layerings, Diagram(poset.size, poset.covers), [0b1110] * poset.size, 12)
    layering = min(layerings, key=lambda layering: layering.cost_by_arrays(1))
    assert max(map(len, layering.points)) <= layer


@pytest.mark.parametrize("target", [2, 3])
def test_a_poset_without_narrow_layers_is_peeled(target):
    """Each of 60 upper points covers three of 7 lower ones, so the count is a sum over their values."""
    rng = random.Random(2)
    feet = [rng.sample(range(7), 3) for _ in range(60)]
    poset = shuffled(Poset.generated(range(67), [(x, y) for y, xs in enumerate(feet, 7) for x in xs]))
    values = itertools.product(range(target), repeat=7)
    expected = sum(prod(target - max(xi[x] for x in xs) for xs in feet) for xi in values)
    assert maps(poset, target) == expected


def test_a_dense_random_poset_and_its_dual():
    rng = random.Random(3)
    poset = Poset.generated(
        range(70), [p for p in itertools.combinations(range(70), 2) if rng.random() < 0.12]
    )
    way = planned(poset).way
    assert isinstance(way, Peeling)
    with pytest.raises(TooLarge):
        way.coefficients(Budget(memory=10_000))
    with pytest.raises(TooSlow):
        way.coefficients(Budget(seconds=0))
    # Any point is 1, 2 or 3, and a pin changes the whole course of the recursion.
    pinned = (Problem.unconstrained(poset).restricted(35, 1 << value) for value in (1, 2, 3))
    assert maps(poset) == maps(shuffled(dual(poset))) == sum(count(part, Budget()) for part in pinned)


def test_a_tree_and_its_dual():
    rng = random.Random(1)
    parents = [rng.randrange(x) for x in range(1, 3000)]
    ways = [[1, 1, 1] for _ in range(3000)]  # for each value of a point, the maps of the points above it
    for x, parent in reversed(list(enumerate(parents, 1))):
        ways[parent] = [ways[parent][value] * sum(ways[x][value:]) for value in range(3)]
    tree = shuffled(Poset.generated(range(3000), [(parent, x) for x, parent in enumerate(parents, 1)]))
    assert maps(tree) == maps(dual(tree)) == sum(ways[0])


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (parse_problem("C9", target=7, where=["surjective"]), "up to 6 values"),
        (parse_problem("A3", where=["xi(1) != xi(3)"]), "not closed"),
        (parse_problem("B8"), "time allowed"),
        (parse_problem("C2", target=10_000), "too large"),
    ],
)
def test_declines_with_a_reason(problem, reason, monkeypatch):
    monkeypatch.setattr(tuning, "PATIENCE", 0.05)
    with pytest.raises(Unsupported, match=reason):
        count(problem, Budget())


def test_declines_what_the_budget_does_not_cover(monkeypatch):
    monkeypatch.setattr(tuning, "PATIENCE", 0.05)
    with pytest.raises(TooLarge):
        maps(parse_poset("C3^4"), memory=(50 << 20) + 1000)
    with pytest.raises(TooSlow):
        maps(parse_poset("C3^4"), seconds=0.01)
