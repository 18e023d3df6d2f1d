"""The `split` engine: take the problem apart, and count each component by the method that suits it."""

from collections import Counter
from functools import partial

from homcheck.model import Budget, Poset, Problem, Unsupported, bits
from homcheck.solvers.split import branching, elimination, polynomial, surjections
from homcheck.solvers.split.components import neighbours, parts, simplified, spanning_trees
from homcheck.solvers.split.forest import Forest, product
from homcheck.solvers.split.formula import Clause, clauses_of, encode
from homcheck.solvers.split.race import Memory, Method, first_of, race
from homcheck.solvers.split.sweep import sweeps

# What is tried in plain Python, before NumPy and Numba are imported.
SMALL_VARIABLES = 96
SMALL_ENTRIES = 40_000
SMALL_ENTRIES_PER_POINT = 100

_BYTES_PER_THRESHOLD, _BYTES_PER_ARROW = 700, 150
_SECONDS_PER_ARROW = 1e-6
_MOST_CASES = 4096


def count(problem: Problem, budget: Budget) -> int:
    """The number of maps of any problem."""
    if not problem.basic:
        raise Unsupported("it takes no formulas, and only a chain as the target")
    all_maps = partial(_all_maps, budget=budget)
    if problem.surjective:
        return surjections.surjective(problem, all_maps, budget)
    if problem.target > problem.size**2 and surjections.ignores_values(problem):
        return surjections.interpolated(problem, all_maps)
    return all_maps(problem)


def order_values(poset: Poset, budget: Budget) -> list[int]:
    """The numbers of maps into the chains of 0, 1, …, poset.size values."""
    return polynomial.order_values(poset, budget, partial(_all_maps, budget=budget))


def _all_maps(problem: Problem, budget: Budget) -> int:
    if not all(problem.domains):
        return 0
    problem = simplified(problem)
    if not all(problem.domains):
        return 0
    near = neighbours(problem)
    components, parents = spanning_trees(near)
    trees: list[list[int]] = []
    others: list[list[int]] = []
    for points in components:
        is_tree = sum([len(near[point]) for point in points]) < 2 * len(points)
        (trees if is_tree else others).append(points)
    counts: list[int] = []
    if trees:
        counts += map(Forest(problem, parents, budget).count, trees)
    counts += [_connected(part, budget) for part in parts(problem, others)]
    return product(counts)


def _connected(problem: Problem, budget: Budget) -> int:
    tables = {id(rows): rows for _, _, rows in problem.pairs}
    clauses: dict[int, list[Clause]] = {
        key: found for key, rows in tables.items() if (found := clauses_of(rows)) is not None
    }
    clausal = len(clauses) == len(tables)
    sizes = [domain.bit_count() for domain in problem.domains]
    if clausal and sum(sizes) - problem.size <= (4 if problem.pairs else 1) * SMALL_VARIABLES:
        if (formula := encode(problem, clauses)) is None:
            return 0
        if formula.size <= SMALL_VARIABLES and (total := branching.count_interpreted(formula)):
            return total
    near = neighbours(problem)
    most = SMALL_ENTRIES + SMALL_ENTRIES_PER_POINT * problem.size
    if (plan := elimination.least_degree(near, sizes, most)).entries <= most:
        return elimination.count_interpreted(problem, plan.order)

    memory = Memory(budget)
    memory.admit()
    other = (
        _by_implications(problem, clauses, budget, memory) if clausal else _by_cases(problem, clauses, budget)
    )
    return race([other, elimination.elimination(problem, near, budget, memory)], budget.seconds)


def _by_implications(
    problem: Problem, clauses: dict[int, list[Clause]], budget: Budget, memory: Memory
) -> Method:
    """Encode the problem, and race the methods that count the models of its formula."""
    arrows = (problem.size + len(problem.covers) + 2 * len(problem.pairs)) * (problem.target - 1)
    yield _SECONDS_PER_ARROW * arrows
    with memory.share() as hold:
        hold(_BYTES_PER_THRESHOLD * problem.size * (problem.target - 1) + _BYTES_PER_ARROW * arrows)
        if (formula := encode(problem, clauses)) is None:
            return 0
        methods = [branching.branching(formula, budget, memory), *sweeps(problem, formula, budget, memory)]
        return (yield from first_of(methods, budget.seconds))


def _by_cases(problem: Problem, clauses: dict[int, list[Clause]], budget: Budget) -> Method:
    """Pin points to each of their values until every pair that is no set of implications has a pinned end."""
    awkward = [pair.points for pair in problem.pairs if id(pair.rows) not in clauses]
    uses = Counter(point for points in awkward for point in points)
    pinned: set[int] = set()
    cases = [problem]
    for points in awkward:
        if pinned.isdisjoint(points):
            point = max(points, key=uses.__getitem__)
            pinned.add(point)
            if len(cases) * problem.domains[point].bit_count() > _MOST_CASES:
                raise Unsupported("too many constraints that are not implications between bounds")
            cases = [case.restricted(point, 1 << v) for case in cases for v in bits(problem.domains[point])]
    yield 1e-3 * problem.size * len(cases)
    return sum(_all_maps(case, budget) for case in cases)
