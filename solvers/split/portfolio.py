"""All maps of a problem: take it apart, and let the methods that suit a component race for its count."""

from collections import Counter
from collections.abc import Callable
from functools import cache, partial

from homcheck.model import Budget, Poset, Problem, Unsupported, bits
from homcheck.model.declines import TooSlow
from homcheck.model.masks import interval
from homcheck.solvers.split.components import neighbours, parts, product, simplified, spanning_trees
from homcheck.solvers.split.elimination import buckets
from homcheck.solvers.split.elimination.forest import Forest
from homcheck.solvers.split.elimination.orders import least_degree
from homcheck.solvers.split.hasse import WIDE_CUT, adjacent, induced, summands
from homcheck.solvers.split.memory import Memory
from homcheck.solvers.split.race import Method, first_of, named, race
from homcheck.solvers.split.search.counting import Search
from homcheck.solvers.split.search.network import Network
from homcheck.solvers.split.symmetry import intervals, separator
from homcheck.solvers.split.tables import at_most, covers_as_pairs, distinct_tables
from homcheck.solvers.split.thresholds import branching
from homcheck.solvers.split.thresholds.formula import Clauses, Formula, clauses_of, encode, implication_order
from homcheck.solvers.split.thresholds.sweep import sweeps
from homcheck.solvers.split.weights import Shifts, shifted

# What is tried in plain Python, before NumPy and Numba are imported.
SMALL_VARIABLES = 96
SMALL_ENTRIES = 40_000
SMALL_ENTRIES_PER_POINT = 100

_BYTES_PER_THRESHOLD, _BYTES_PER_ARROW = 900, 150
_SECONDS_PER_ARROW = 1e-6
_FEW_ARROWS = 10_000  # implications, up to which the memory is not even measured
_MOST_CASES = 4096


def all_maps(problem: Problem, shifts: Shifts | None, budget: Budget) -> int:
    """The number of maps, onto or not; with `shifts`, the sum of their weights."""
    if not all(problem.domains):
        return 0
    whole = problem.poset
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
        counts += map(Forest(problem, parents, budget, shifts).count, trees)
    if any(len(tree) > 1 for tree in trees):
        budget.used("forest")
    for points, part in parts(problem, others):
        own = shifts and [shifts[point] for point in points]
        counts.append(_connected(part, own, partial(_shape, whole, part, points), budget))
    return product(counts)


def _shape(whole: Poset, part: Problem, points: list[int]) -> Poset:
    """The part's points and then the others of their components, with the covers that simplifying dropped."""
    if len(whole.covers) == len(part.covers):
        return part.poset
    near, listed, seen = adjacent(whole), list(points), set(points)
    for point in listed:
        listed += [other for other in near[point] if other not in seen]
        seen.update(near[point])
    return induced(whole, listed)


def _connected(problem: Problem, shifts: Shifts | None, shape: Callable[[], Poset], budget: Budget) -> int:
    """One component with a cycle: in plain Python if it is small, and otherwise by a race."""
    clauses = {key: clauses_of(rows) for key, rows in distinct_tables(problem.pairs).items()}
    clausal = not any(found.holes for found in clauses.values())
    encoded = cache(partial(encode, problem, clauses))
    sizes = [domain.bit_count() for domain in problem.domains]
    thresholds = sum(sizes) - problem.size  # pairs may merge them into far fewer variables
    if clausal and thresholds <= (4 if problem.pairs else 1) * SMALL_VARIABLES:
        if (formula := encoded()) is None:
            return 0
        if formula.size <= SMALL_VARIABLES and (total := branching.count_interpreted(formula, shifts)):
            budget.used("branching")
            return total
    near = neighbours(problem)
    most = SMALL_ENTRIES + SMALL_ENTRIES_PER_POINT * problem.size
    if (plan := least_degree(near, sizes, most)).entries <= most:
        budget.used("elimination")
        return buckets.count_interpreted(problem, plan.order, shifts)

    memory = Memory(budget)
    arrows = (problem.size + len(problem.covers) + 2 * len(problem.pairs)) * (problem.target - 1)
    arrows += 4 * sum(len(clauses[id(rows)].holes) for _, _, rows in problem.pairs)
    elimination = (
        buckets.weighted(problem, near, shifts, budget)
        if shifts
        else buckets.elimination(problem, near, budget, memory)
    )
    methods = [
        _by_summands(problem, shifts, budget),
        _by_formula(problem, shifts, shape, encoded, arrows, budget, memory),
        named("elimination", elimination, budget),
    ]
    if not clausal:
        methods.append(_by_cases(problem, shifts, clauses, budget))
    try:
        return race(methods, budget.seconds)
    except Unsupported:
        if clausal or shifts:
            raise
    # A search over values copes best with many pairs such as xi(a) != xi(b).
    covers = covers_as_pairs(problem, at_most(problem.target))
    return Search(Network(problem, budget), [*problem.pairs, *covers], (), budget).finished().get(0, 0)


def _by_formula(
    problem: Problem,
    shifts: Shifts | None,
    shape: Callable[[], Poset],
    encoded: Callable[[], Formula | None],
    arrows: int,
    budget: Budget,
    memory: Memory,
) -> Method:
    """Encode the problem, and race the methods that count the models of its formula."""
    yield _SECONDS_PER_ARROW * arrows
    with memory.share() as hold:
        if arrows > _FEW_ARROWS:
            hold(_BYTES_PER_THRESHOLD * problem.size * (problem.target - 1) + _BYTES_PER_ARROW * arrows)
        if (formula := encoded()) is None:
            return 0
        base, weights = formula.weights(shifts) if shifts else (0, None)
        if not formula.size:
            return 1 << base
        orders = sweeps(problem, shape, formula, budget, memory, weights)
        methods = [named("sweep", sweep, budget) for sweep in orders]
        if not formula.nogoods:
            methods += _by_symmetry(formula, weights, budget, memory)
            branches = (
                branching.weighted(formula, weights, budget)
                if weights
                else branching.branching(formula, budget, memory)
            )
            methods.append(named("branching", branches, budget))
        return shifted((yield from first_of(methods, budget.seconds)), base)


def _by_symmetry(formula: Formula, weights: list[int] | None, budget: Budget, memory: Memory) -> list[Method]:
    """The methods for formulas whose models are the down-sets of a poset with some product structure."""
    oriented = cache(partial(implication_order, formula))

    def squared() -> Method:
        if formula.size % 4 or not formula.thick or not (found := oriented()):
            raise TooSlow
        poset, literals = found
        sides = [(weights[literal], weights[literal ^ 1]) for literal in literals] if weights else None
        return (yield from intervals.by_intervals(poset, sides, budget, memory))

    def separated() -> Method:
        yield (2e-4 if formula.thick else 1e-2) * formula.size
        if not (found := oriented()):
            raise TooSlow
        return (yield from separator.by_separator(found[0], budget, memory))

    methods = [named("intervals", squared(), budget)] if formula.size <= 4 * intervals.MOST_POINTS else []
    if formula.size <= separator.MOST_VARIABLES and not weights:
        methods.append(named("separator", separated(), budget))
    return methods


def _by_summands(problem: Problem, shifts: Shifts | None, budget: Budget) -> Method:
    """An ordinal sum with wide joints: carry the maps upward by the largest value that they have taken."""
    target = problem.target
    joint = max(map(len, problem.poset.lower_covers)) * max(map(len, problem.poset.upper_covers))
    if problem.pairs or joint < WIDE_CUT or len(pieces := summands(problem.poset, WIDE_CUT)) == 1:
        raise TooSlow
    alike = len(set(problem.domains)) == 1 and not shifts  # then only the number of values matters
    yield 1e-6 * problem.size * target * (1 if alike else target) + 1e-6 * len(pieces) * target**2
    ending = [0, 1] + [0] * (target - 1)  # the maps so far, by their largest value
    for points in pieces:
        poset, own = induced(problem.poset, points), shifts and [shifts[point] for point in points]
        known: dict[object, int] = {}
        upto = [0] * (target + 1)  # the maps with this piece, by a bound on their values
        for low in filter(ending.__getitem__, range(target + 1)):
            for high in range(target, low - 1, -1):
                span = interval(low, high)
                key = (problem.domains[0] & span).bit_count() if alike else span
                if key not in known:
                    domains = tuple(problem.domains[point] & span for point in points)
                    known[key] = all_maps(Problem(poset, target, domains), own, budget)
                upto[high] += ending[low] * known[key]
        ending = [0, *map(int.__sub__, upto[1:], upto)]
    return sum(ending)


def _by_cases(problem: Problem, shifts: Shifts | None, clauses: dict[int, Clauses], budget: Budget) -> Method:
    """Pin points to each of their values until every pair that is no set of implications has a pinned end."""
    awkward = [pair.points for pair in problem.pairs if clauses[id(pair.rows)].holes]
    uses = Counter(point for points in awkward for point in points)
    pinned: dict[int, None] = {}
    count = 1
    for points in awkward:
        if pinned.keys().isdisjoint(points):
            point = max(points, key=uses.__getitem__)
            pinned[point] = None
            count *= problem.domains[point].bit_count()
            if count > _MOST_CASES:
                raise Unsupported("too many constraints that are not implications between bounds")
    yield min(1e-3 * problem.size * count, budget.seconds)
    cases = [problem]
    for point in pinned:
        cases = [case.restricted(point, 1 << v) for case in cases for v in bits(problem.domains[point])]
    return sum(all_maps(case, shifts, budget) for case in cases)
