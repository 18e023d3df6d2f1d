"""Each method for a count alone, on inputs that the engine would give to another."""

import itertools
import math
import random
from dataclasses import replace

import pytest
from oracle import all_maps, pair, random_poset, random_problem

from homcheck.builders.constructions import ordinal_sum, product
from homcheck.builders.named import antichain, chain, crown
from homcheck.model import Budget, Poset, Problem, Unsupported
from homcheck.solvers.split import portfolio
from homcheck.solvers.split import race as racing
from homcheck.solvers.split.components import neighbours, parts, simplified, spanning_trees
from homcheck.solvers.split.elimination import buckets
from homcheck.solvers.split.elimination.orders import least_degree
from homcheck.solvers.split.machine import memo
from homcheck.solvers.split.memory import Memory
from homcheck.solvers.split.race import race
from homcheck.solvers.split.thresholds import branching, sweep, sweep_kernel
from homcheck.solvers.split.thresholds.formula import clauses_of, encode
from homcheck.solvers.split.thresholds.orders import candidates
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


def swept(formula, plan, budget=BUDGET):
    return race([sweep.compiled(plan, sweep.Forecast(formula, plan), budget, Memory(budget))], 60)


def by_sweeping(problem, which=0, budget=BUDGET):
    plan = sweep_plan(problem, formula := formula_of(problem), which)
    return swept(formula, plan, budget)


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


def test_every_method_against_brute_force():
    for place, problem in enumerate(connected_problems(range(800))):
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
    assert swept(formula, plan) == 142 * 141 // 2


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
    return swept(formula, plan)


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


def test_ordinal_sums_against_brute_force(monkeypatch):
    monkeypatch.setattr(portfolio, "WIDE_CUT", 1)
    for seed in range(150):
        rng = random.Random(seed)
        poset = ordinal_sum([random_poset(rng, rng.randint(1, 2)) for _ in range(3)])
        domains = [rng.getrandbits(4) << 1 or 30 for _ in range(poset.size)]
        problem = Problem(poset, 4, tuple(domains[:1] * poset.size if seed % 2 else domains))
        shifts = [[rng.randrange(9) * (seed % 3 == 0) for _ in range(5)] for _ in domains]
        expected = sum(1 << sum(map(list.__getitem__, shifts, xi)) for xi in all_maps(problem))
        assert race([portfolio._by_summands(problem, None if seed % 3 else shifts, BUDGET)], 60) == expected


def test_an_order_is_given_up_just_past_the_entries_allowed():
    triangle, entries = [[1, 2], [0, 2], [0, 1]], 3**3 + 3**2 + 3
    assert least_degree(triangle, [3] * 3, entries).entries == entries
    for most in entries - 1, 0, -1:
        assert least_degree(triangle, [3] * 3, most).entries == math.inf
    assert least_degree(triangle, [10**200] * 3, 1e16).entries == math.inf


def star(points):
    return Problem.unconstrained(ordinal_sum([chain(1), antichain(points - 1)]), 2)


def test_branching_declines_just_past_its_variables():
    most = branching.MOST_VARIABLES
    assert by_branching(star(most)) == 2 ** (most - 1) + 1
    with pytest.raises(Unsupported):
        by_branching(star(most + 1))


def test_branching_with_weights_declines_just_past_its_variables():
    def total(points):
        return race([branching.weighted(formula_of(star(points)), [1, 0] * points, BUDGET)], 60)

    assert total(branching.DEEPEST) == 3 ** (branching.DEEPEST - 1) + 2**branching.DEEPEST
    with pytest.raises(Unsupported):
        total(branching.DEEPEST + 1)


def test_a_memo_declines_an_offset_that_would_not_fit_its_half_of_a_slot():
    def hold(amount):
        raise MemoryError("the offsets fit")

    for end, reason in (2**32 - 1, "the offsets fit"), (2**32, "too many components"):
        team = memo.Team(2, 3, hold)
        team.end = end
        with pytest.raises(MemoryError, match=reason):
            team._reserve(0, 0, 1)


def test_a_sweep_declines_more_rows_than_its_index_can_name():
    def hold(amount):
        raise MemoryError("the rows fit")

    most = sweep_kernel.MOST_ROWS
    assert 3 * 2 * (most + most // 4 + 20_000) <= 2**31
    layers = sweep_kernel.Layers(planned(formula_of(star(2)), [0, 2]), hold)
    for rows, reason in (most, "the rows fit"), (most + 1, "too many states"):
        with pytest.raises(MemoryError, match=reason):
            layers._reserve(rows)
