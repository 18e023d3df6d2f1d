"""Linear extensions: the maps onto a chain of the poset's size."""

from collections import defaultdict
from collections.abc import Callable
from itertools import accumulate
from math import comb, factorial

from homcheck.model import Budget, Poset, Problem, bits
from homcheck.model.declines import TooSlow
from homcheck.model.masks import interval, mask_of
from homcheck.solvers.split.components import product, spanning_trees
from homcheck.solvers.split.hasse import (
    adjacent,
    down_sets,
    dual,
    extension_bits,
    induced,
    reduced,
    summands,
    up_sets,
)
from homcheck.solvers.split.memory import Memory, spare_bytes
from homcheck.solvers.split.race import Method, Outlook, named, race
from homcheck.solvers.split.tables import Rows, compares_only, distinct_tables, transposed
from homcheck.solvers.split.thresholds.estimates import down_set_moves
from homcheck.solvers.split.weights import Shifts

COMPILED_DELAY = 0.1  # the seconds of plain Python that loading a kernel is worth
_SECONDS_PER_MOVE, _SECONDS_PER_LOOKUP = 1e-6, 2e-7
_MOST_POINTS = 512  # of the compiled search
_MOST_SYMMETRIC = 64  # points of a poset whose symmetries it uses, since an image of a set is one word


def bijections(
    problem: Problem, shifts: Shifts | None, budget: Budget, by_counts: Callable[[Poset], Method]
) -> int:
    """The surjections of a problem whose target is its size. `by_counts` is a method of last resort."""
    if shifts:
        return race([named("paths", in_turn(problem, budget, shifts), budget)], budget.seconds)
    full = interval(1, problem.size)
    tables = distinct_tables(problem.pairs)
    if set(problem.domains) - {full} or not all(map(compares_only, tables.values())):
        ways = in_turn(problem, budget), from_both_ends(problem, budget)
        return race([named("paths", way, budget) for way in ways], budget.seconds)
    # Values are distinct, so a comparison is a further relation, or says nothing, or cannot hold.
    relations = set(problem.covers)
    for first, second, rows in problem.pairs:
        if not rows[1] >> 2 & 1:  # first < second is forbidden
            relations.add((second, first))
        if not rows[2] >> 1 & 1:  # first > second is forbidden
            relations.add((first, second))
    if (poset := reduced(problem.size, relations) if problem.pairs else problem.poset) is None:
        return 0

    # The components of a poset are shuffled, and the parts of an ordinal sum follow one another.
    factors, waiting = [], [poset]
    while waiting:
        poset = waiting.pop()
        pieces, _ = spanning_trees(adjacent(poset))
        if len(pieces) != 1:
            factors.append(factorial(poset.size) // product(factorial(len(piece)) for piece in pieces))
        elif len(pieces := summands(poset)) == 1:
            factors.append(_indecomposable(poset, budget, by_counts))
            continue
        waiting += [induced(poset, piece) for piece in pieces if len(piece) > 1]
    return product(factors)


def _indecomposable(poset: Poset, budget: Budget, by_counts: Callable[[Poset], Method]) -> int:
    paths = in_turn(Problem.unconstrained(poset, poset.size), budget)
    methods = [named("paths", paths, budget), by_counts(poset)]
    if len(poset.covers) < poset.size:
        methods.insert(0, named("shuffles", of_tree(poset), budget))
    elif poset.size <= _MOST_POINTS:
        memory = Memory(budget)
        for side in poset, dual(poset):
            methods.append(named("removal", by_components(side, budget, memory), budget))
    return race(methods, budget.seconds)


def of_tree(poset: Poset) -> Method:
    """Join the branches one by one, keeping the extensions of each by the place of its root."""
    yield 1e-7 * poset.size**2 * (1 + poset.size / 100)
    (tree,), parents = spanning_trees(adjacent(poset))
    places = [[1] for _ in tree]
    for point in tree[:0:-1]:
        parent = parents[point]
        own, branch = places[parent], places[point]
        # sides[j]: the extensions of the branch that have its root on the proper side of a gap after j points
        if parent in poset.upper_covers[point]:
            sides = [0, *accumulate(branch)]
        else:
            sides = [0, *accumulate(reversed(branch))][::-1]
        joined = [0] * (len(own) + len(branch))
        for i, ways in enumerate(own):
            # Shuffle i and j points before the parent, and the `after` and the `rest` behind it.
            after = len(own) - 1 - i
            shuffles = ways * comb(after + len(branch), after)
            for j, side in enumerate(sides if ways else ()):
                joined[i + j] += shuffles * side
                rest = len(branch) - j
                # From C(i + j, i) * C(after + rest, after) to the same for j + 1.
                shuffles = shuffles * ((i + j + 1) * rest) // ((j + 1) * (after + rest) or 1)
        places[parent], places[point] = joined, []
    return sum(places[tree[0]])


def by_components(poset: Poset, budget: Budget, memory: Memory) -> Method:
    """Remove a minimal point, shuffle the components that remain, and remember each component's count.

    Components that a verified automorphism maps to one another share their entry. The search is that of
    Kangas, Hankala, Niinimäki and Koivisto, Counting linear extensions of sparse posets (IJCAI 2016).
    """
    yield COMPILED_DELAY
    memory.admit()
    with budget.off_clock():
        from homcheck.solvers.split.surjections.extensions_kernel import Removal
        from homcheck.solvers.split.symmetry.automorphisms import Symmetries

        Removal.prepare(poset.size)
    outlook = Outlook(poset.size, budget, power=10, ceiling=_SECONDS_PER_LOOKUP * down_set_moves(poset))
    group: list[bytes] = []
    if poset.size <= _MOST_SYMMETRIC:
        group = Symmetries(poset, [0] * poset.size).group(range(poset.size))
    with memory.share() as hold:
        search = Removal(down_sets(poset), up_sets(poset), extension_bits(poset), group, hold)
        while (total := search.advance(outlook.threads)) is None:
            yield outlook.seconds_left(search.seconds, search.team.largest)
        return total


def in_turn(problem: Problem, budget: Budget, shifts: Shifts | None = None) -> Method:
    """Give the values in turn, each to a minimal point of what is left. Any domains and pairs will do.

    A state names what is left by its minimal points. Above those bits it has a field for each point, with
    the values still to come that pairs have ruled out for it.
    """
    poset, size = problem.poset, problem.size
    yield _SECONDS_PER_MOVE * size
    spare = spare_bytes(budget) - size**2 // 8 if size > 10 else 1 << 30
    if spare < 0:
        raise MemoryError("too many points for the memory allowed")
    below, uppers = down_sets(poset), poset.upper_covers
    links: list[list[tuple[int, Rows]]] = [[] for _ in range(size)]
    for first, second, rows in problem.pairs:
        links[first].append((second, rows))
        links[second].append((first, transposed(rows)))
    field = {x: size * place for place, x in enumerate((x for x in range(size) if links[x]), 1)}
    points = (1 << size) - 1
    layer = {mask_of(point for point, lowers in enumerate(poset.lower_covers) if not lowers): 1}
    state_bytes = 400 + size * (1 + len(field) // 7) + (sum(map(max, shifts)) // 7 if shifts else 0)
    most = spare // state_bytes
    free = len(set(problem.domains)) == 1 and not problem.pairs
    yield _SECONDS_PER_MOVE * down_set_moves(poset) if free else 0
    for value in range(1, size + 1):
        widths = [(state & points).bit_count() for state in layer]
        # Without constraints, all subsets of a set of minimal points turn up.
        yield _SECONDS_PER_MOVE * max(
            sum(widths) * (size - value) // 2, free << min(max(widths, default=0), 99)
        )
        later = points >> value << value  # in a field, bit v - 1 stands for the value v
        keep = points | sum(later << start for start in field.values())
        following: defaultdict[int, int] = defaultdict(int)
        for state, ways in layer.items():
            for point in bits(state & points):
                if not problem.domains[point] >> value & 1:
                    continue
                others = freed = (state ^ 1 << point) & keep
                if links[point]:
                    if state >> field[point] + value - 1 & 1:
                        continue
                    freed &= ~(later << field[point])
                    for other, rows in links[point]:
                        if below[other] & state & points:  # it has no value yet
                            freed |= (later & ~(rows[value] >> 1)) << field[other]
                for upper in uppers[point]:
                    if not below[upper] & others:
                        freed |= 1 << upper
                following[freed] += ways << shifts[point][value] if shifts else ways
            if len(following) > most:
                raise MemoryError("too many down-sets for the memory allowed")
        layer = following
    return sum(layer.values())


def from_both_ends(problem: Problem, budget: Budget) -> Method:
    """Where the pairs give each point a mirror image, give the values v and size + 1 - v at once."""
    size = problem.size
    mirror = (0, *(1 << size + 1 - value for value in range(1, size + 1)))
    links = {link for a, b, rows in problem.pairs if rows == mirror for link in ((a, b), (b, a))}
    partner = dict(links)
    if len(partner) < len(links):  # two points with one image would be equal
        return 0
    if len(partner) < size - 1 or any(rows != mirror for _, _, rows in problem.pairs):
        raise TooSlow
    below, above = down_sets(problem.poset), up_sets(problem.poset)
    layer = {(1 << size) - 1: 1}  # by the points that are left: x must be minimal in them, and y maximal
    for value in range(1, (size + 1) // 2 + 1):
        yield 1e-7 * len(layer) * size * (size // 2 - value)
        if 200 * size * len(layer) > budget.memory:
            raise MemoryError("too many down-sets for the memory allowed")
        high = size + 1 - value
        following: defaultdict[int, int] = defaultdict(int)
        for rest, ways in layer.items():
            for x in bits(rest):
                y = partner.get(x, x)
                if below[x] & rest != 1 << x or above[y] & rest != 1 << y or (x == y) != (value == high):
                    continue
                if problem.domains[x] >> value & 1 and problem.domains[y] >> high & 1:
                    following[rest & ~(1 << x | 1 << y)] += ways
        layer = following
    return sum(layer.values())
