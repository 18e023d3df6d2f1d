"""Each method alone, on inputs that the engine would give to another."""

import itertools
import random
from dataclasses import replace

import pytest
from oracle import all_maps, pair, random_poset, random_problem

from homcheck.builders.constructions import ordinal_sum, product
from homcheck.builders.named import antichain, chain, crown
from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.model.poset import induced
from homcheck.solvers.split import portfolio
from homcheck.solvers.split import race as racing
from homcheck.solvers.split.components import neighbours, parts, simplified, spanning_trees
from homcheck.solvers.split.elimination import buckets
from homcheck.solvers.split.elimination.orders import least_degree
from homcheck.solvers.split.machine import memo
from homcheck.solvers.split.memory import Memory
from homcheck.solvers.split.race import race
from homcheck.solvers.split.tables import transposed
from homcheck.solvers.split.thresholds import branching, sweep, sweep_kernel
from homcheck.solvers.split.thresholds.estimates import models
from homcheck.solvers.split.thresholds.formula import clauses_of, encode
from homcheck.solvers.split.thresholds.orders import candidates, layers_of, sliced_order
from homcheck.solvers.split.thresholds.plans import planned
from homcheck.solvers.split.weights import shifted

BUDGET = Budget()


def formula_of(problem):
    return encode(problem, {id(rows): clauses_of(rows) for _, _, rows in problem.pairs})


def by_branching(problem, budget=BUDGET):
    return race([branching.branching(formula_of(problem), budget, Memory(budget))], 60)


def sweep_plan(problem, formula, which):
    orders = candidates(problem, problem.poset, formula)
    return planned(formula, orders[which % len(orders)]())


def by_sweeping(problem, which=0, budget=BUDGET):
    plan = sweep_plan(problem, formula := formula_of(problem), which)
    return race([sweep.compiled(plan, sweep.Forecast(formula, plan), budget, Memory(budget))], 60)


def plan_of(problem):
    return least_degree(neighbours(problem), [d.bit_count() for d in problem.domains], 1e16)


def by_elimination(problem):
    return race([buckets.elimination(problem, neighbours(problem), BUDGET, Memory(BUDGET))], 60)


def connected_problems(seeds):
    for seed in seeds:
        problem = simplified(replace(random_problem(seed, 7), surjective=False))
        if all(problem.domains):
            components, _ = spanning_trees(neighbours(problem))
            yield from (part for _, part in parts(problem, [c for c in components if len(c) > 1]))


def test_every_method_against_brute_force(seeds=range(800)):
    for place, problem in enumerate(connected_problems(seeds)):
        rng = random.Random(place)
        shifts = [[rng.randrange(30) for _ in range(problem.target + 1)] for _ in problem.domains]
        weights = [sum(row[value] for row, value in zip(shifts, xi, strict=True)) for xi in all_maps(problem)]
        expected, weighted = len(weights), sum(1 << weight for weight in weights)
        assert buckets.count_interpreted(problem, plan_of(problem).order) == expected
        assert buckets.count_interpreted(problem, plan_of(problem).order, shifts) == weighted
        assert by_elimination(problem) == expected
        if (formula := formula_of(problem)) is None:
            assert expected == 0
            continue
        if not formula.nogoods:
            assert branching.count_interpreted(formula) == expected
            assert branching.count_interpreted(formula, shifts) == weighted
        if formula.size:
            assert formula.nogoods or by_branching(problem) == expected
            assert by_sweeping(problem, place) == expected
            plan, (base, literals) = sweep_plan(problem, formula, place), formula.weights(shifts)
            method = sweep.interpreted(plan, sweep.Forecast(formula, plan), BUDGET, literals)
            assert shifted(race([method], 60), base) == weighted


@pytest.mark.parametrize("method", [by_branching, by_sweeping])
def test_counts_are_the_same_on_any_number_of_threads(method, monkeypatch):
    monkeypatch.setattr(racing, "SHARED_AFTER", 0)
    monkeypatch.setattr(memo, "FIRST_STRIDE", 500)
    monkeypatch.setattr(sweep_kernel, "SHARED_ROWS", 0)
    cores = itertools.cycle([2, 5, 1, 3, 3])
    cube = Problem.unconstrained(product([chain(4)] * 3))
    budget = Budget(cores=lambda: next(cores))
    assert method(cube, budget=budget) == 6188212000  # Ganak and d4
    if method is by_sweeping:
        assert method(cube, 2, budget) == 6188212000  # value by value, through 232,848 states


def test_a_window_of_several_words():
    square = Problem.unconstrained(product([chain(2), chain(140)]), 2)
    formula = formula_of(square)
    listed = [2 * point for point in sorted(range(280), key=lambda x: (square.poset.labels[x][0], -x))]
    plan = planned(formula, listed)
    assert plan.bits == 140
    method = sweep.compiled(plan, sweep.Forecast(formula, plan), BUDGET, Memory(BUDGET))
    assert race([method], 60) == 142 * 141 // 2


def test_an_estimate_is_near_the_count():
    formula = formula_of(Problem.unconstrained(product([chain(5)] * 3), 2))
    assert 1 / 3 < models(formula, range(125)) / 267227532 < 3  # MacMahon


def test_methods_agree_on_larger_problems_with_many_constraints():
    rules = [
        int.__eq__,
        int.__le__,
        lambda a, b: abs(a - b) <= 1,
        lambda a, b: a + b == 5,
        lambda a, b: a + b > 3,
    ]
    compared = 0
    for seed in range(120):
        rng = random.Random(seed)
        size = rng.randint(10, 16)
        relations = [(rng.randrange(x), x) for x in range(1, size) for _ in range(rng.randint(1, 2))]
        pairs = tuple(
            pair(*rng.sample(range(size), 2), 4, rng.choice(rules)) for _ in range(rng.randint(0, 6))
        )
        problem = simplified(Problem(Poset.generated(range(size), relations), 4, (30,) * size, pairs))
        expected = by_elimination(problem)
        if formula_of(problem) is None:
            assert expected == 0
        else:
            assert by_branching(problem) == by_sweeping(problem, seed % 4) == expected
            compared += 1
    assert compared > 60


def by_sweeping_hubs_first(problem):
    formula, near = formula_of(problem), neighbours(problem)
    plan = planned(formula, [2 * x for x in sorted(range(problem.size), key=lambda x: -len(near[x]))])
    return race([sweep.compiled(plan, sweep.Forecast(formula, plan), BUDGET, Memory(BUDGET))], 60)


@pytest.mark.parametrize("method", [by_branching, by_sweeping_hubs_first, by_elimination])
@pytest.mark.parametrize("width", [62, 63, 64, 65, 126, 127, 128, 129, 200])
def test_counts_across_limbs(method, width):
    poset = ordinal_sum([antichain(2), antichain(width), antichain(1)])
    assert method(Problem.unconstrained(poset, 2)) == 2**width + 4


@pytest.mark.parametrize("method", [by_branching, by_sweeping, by_elimination])
def test_products_of_long_numbers(method):
    lucas = [2, 1]
    while len(lucas) <= 500:
        lucas.append(lucas[-1] + lucas[-2])
    assert method(Problem.unconstrained(crown(250), 2)) == lucas[500]


@pytest.mark.parametrize("method", [by_branching, by_sweeping, by_elimination])
def test_tables_that_outgrow_their_first_arrays(method):
    poset = product([chain(4), chain(4), chain(4)])
    assert method(Problem.unconstrained(poset, 2)) == 232848  # MacMahon
    if method is not by_elimination:
        assert method(Problem.unconstrained(poset)) == 6188212000  # Ganak and d4


def test_a_literal_that_implies_its_own_negation():
    # xi(0) <= xi(1) = 5 - xi(0) leaves xi(0) the values 1 and 2, with 4 + 3 choices for xi(2) above it.
    poset = Poset.generated(range(4), [(0, 3), (3, 1), (0, 2)])
    pairs = pair(0, 1, 4, lambda a, b: a + b == 5), pair(3, 0, 4, int.__eq__)
    problem = simplified(Problem(poset, 4, (30,) * 4, pairs))
    assert [by_sweeping(problem, which) for which in range(4)] == [7] * 4
    assert by_branching(problem) == 7


def test_clauses_describe_exactly_the_tables_closed_under_medians():
    cells = list(itertools.product(range(1, 4), repeat=2))
    for chosen in itertools.product([False, True], repeat=9):
        allowed = set(itertools.compress(cells, chosen))
        rows = pair(0, 1, 3, lambda a, b, allowed=allowed: (a, b) in allowed).rows
        assert transposed(rows) == pair(0, 1, 3, lambda a, b, allowed=allowed: (b, a) in allowed).rows
        medians = {
            tuple(sorted(side)[1] for side in zip(*three, strict=True))
            for three in itertools.combinations(allowed, 3)
        }
        clauses = clauses_of(rows)
        assert (not clauses.holes) == (medians <= allowed)
        spanned = itertools.product({a for a, _ in allowed}, {b for _, b in allowed})
        kept = {
            (a, b)
            for a, b in spanned
            if all((a > s) != p or (b > t) == q for p, s, q, t in clauses.implications)
        }
        assert kept - {(a, b) for a, start, stop in clauses.holes for b in range(start, stop)} == allowed


def test_layered_orders_are_linear_extensions():
    rng = random.Random(0)
    for attempt in range(40):
        poset = random_poset(rng, 12)
        order = list(itertools.chain(*layers_of(poset, dual=attempt % 2)))[:: -1 if attempt % 2 else 1]
        assert sorted(order) == list(range(12))
        assert all(order.index(lower) < order.index(upper) for lower, upper in poset.covers)


def test_a_shuffled_box_is_swept_along_its_longest_side():
    poset = induced(product([chain(3), chain(7), chain(2)]), random.Random(0).sample(range(42), 42))
    layers = layers_of(poset, dual=False)
    labels = [poset.labels[point] for layer in layers for point in layer]
    assert list(map(len, layers)) == [6] * 7
    assert labels == sorted(labels, key=lambda x: (x[1], x[0], x[2]))


def test_a_long_product_with_several_minimal_points_is_sliced_into_its_layers():
    poset = induced(product([crown(4), chain(20)]), random.Random(0).sample(range(160), 160))
    layers = [
        poset.labels[point][-1] for point in sliced_order(poset, neighbours(Problem.unconstrained(poset)))
    ]
    assert layers == sorted(layers)


def test_a_share_of_the_memory_comes_back():
    memory = Memory(BUDGET)
    most = memory.spare
    with memory.share() as first:
        first(most - 10)
        with pytest.raises(MemoryError), memory.share() as second:
            second(10)
            second(11)
        first(most)
    assert memory.spare == most


def test_a_race_goes_on_when_a_method_gives_up():
    def method(needed, result):
        yield needed
        if result is None:
            raise MemoryError("full")
        return result

    assert race([method(1, None), method(3, 30), method(2, 20)], 10) == 20
    with pytest.raises(MemoryError, match="full"):
        race([method(1, None)], 10)
    with pytest.raises(Unsupported):
        race([method(100, 1)], 10)


def test_ordinal_sums_against_brute_force(monkeypatch, seeds=range(150)):
    monkeypatch.setattr(portfolio, "WIDE_CUT", 1)
    for seed in seeds:
        rng = random.Random(seed)
        poset = ordinal_sum([random_poset(rng, rng.randint(1, 2)) for _ in range(3)])
        domains = [rng.getrandbits(4) << 1 or 30 for _ in range(poset.size)]
        problem = Problem(poset, 4, tuple(domains[:1] * poset.size if seed % 2 else domains))
        shifts = [[rng.randrange(9) * (seed % 3 == 0) for _ in range(5)] for _ in domains]
        expected = sum(1 << sum(map(list.__getitem__, shifts, xi)) for xi in all_maps(problem))
        assert race([portfolio._by_summands(problem, None if seed % 3 else shifts, BUDGET)], 60) == expected


def test_a_search_is_not_given_up_while_a_few_branches_cut_it_into_pieces():
    assert racing.Outlook(1500, BUDGET).seconds_left(1, 200, path=[1500, 1480, 1470, 290, 250]) <= 60
    with pytest.raises(Unsupported, match="might take"):
        racing.Outlook(1500, BUDGET).seconds_left(1, 200, path=range(1500, 200, -30))
