"""A problem as implications between thresholds: a 2-CNF whose models are the maps.

Each point has a variable "xi(x) > t" for every value t of its domain but the last. Literal 2v says that
variable v is true, and 2v + 1 that it is false.
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from operator import or_

from homcheck.model import Problem, bits
from homcheck.model.masks import interval
from homcheck.solvers.split.hasse import ascending
from homcheck.solvers.split.tables import Rows, least

Clause = tuple[bool, int, bool, int]
"""(p, s, q, t): if (first > s) is p, then (second > t) is q."""

_TRUE, _FALSE = 0, 1  # the literals of variable 0, a constant until the formula is reduced


@dataclass(frozen=True)
class Formula:
    """A satisfiable 2-CNF in which no two literals are equivalent."""

    implied: list[list[int]]
    """For each literal, those that it implies directly. With a -> b there is also not b -> not a."""
    order: list[int]
    """All literals, each after those that it implies."""
    thresholds: list[tuple[int, int, int]]
    """(point, t, variable) for each threshold that is not constant. Several may share a variable."""

    @property
    def size(self) -> int:
        return len(self.implied) // 2


def clauses_of(rows: Rows) -> list[Clause] | None:
    """The table as implications between thresholds, or None if it has no such form.

    An implication forbids a corner of the table. All empty corners are taken, and the table has the form
    if nothing else is missing from it, apart from whole rows and columns, which belong to the domains.
    """
    target = len(rows) - 1
    upto = list(accumulate(rows, or_))
    onward = list(accumulate(rows[::-1], or_))[::-1]
    clauses: list[Clause] = []
    for a in range(1, target + 1):
        if not rows[a]:
            continue
        low = max(least(upto[a]), least(onward[a]))
        high = min(upto[a].bit_length(), onward[a].bit_length()) - 1
        if rows[a] != interval(low, high) & upto[-1]:
            return None
        for side, threshold, seen in (False, a, upto[a]), (True, a - 1, onward[a]):
            if least(seen) > 1:
                clauses.append((side, threshold, True, least(seen) - 1))
            if seen.bit_length() <= target:
                clauses.append((side, threshold, False, seen.bit_length() - 1))
    return clauses


def encode(problem: Problem, clauses: dict[int, list[Clause]]) -> Formula | None:
    """The formula of a simplified problem, or None if there is no map. `clauses` is keyed by id(rows)."""
    if not problem.pairs and len(set(problem.domains)) == 1:
        return _product_with_chain(problem)
    domains = list(problem.domains)
    used: dict[int, tuple[int, int]] = {}
    for first, second, rows in problem.pairs:
        if id(rows) not in used:
            used[id(rows)] = sum(1 << a for a, row in enumerate(rows) if row), max(accumulate(rows, or_))
        domains[first] &= used[id(rows)][0]
        domains[second] &= used[id(rows)][1]
    if not all(domains):
        return None

    thresholds: list[tuple[int, int, int]] = []
    exceeds = []  # exceeds[x][t] is the literal of xi(x) > t
    arrows = []
    for point, domain in enumerate(domains):
        literals = [_TRUE] * least(domain)
        for value, following in pairwise(bits(domain)):
            thresholds.append((point, value, len(thresholds) + 1))
            arrows.append((2 * len(thresholds), literals[-1]))
            literals += [2 * len(thresholds)] * (following - value)
        exceeds.append(literals + [_FALSE] * (problem.target + 1 - len(literals)))
    paired = {pair.points for pair in problem.pairs}
    for lower, upper in problem.covers:
        if (lower, upper) not in paired:
            arrows += zip(exceeds[lower], exceeds[upper], strict=True)
    for first, second, rows in problem.pairs:
        left, right = exceeds[first], exceeds[second]
        arrows += [(left[s] ^ (not p), right[t] ^ (not q)) for p, s, q, t in clauses[id(rows)]]

    implied: list[list[int]] = [[] for _ in range(2 * len(thresholds) + 2)]
    for a, b in arrows:
        if a != _FALSE and b != _TRUE:
            implied[a].append(b)
            implied[b ^ 1].append(a ^ 1)
    return _reduced(implied, thresholds)


def _product_with_chain(problem: Problem) -> Formula:
    """With one domain for all points, the implications are the covers of P x C_k: nothing to reduce."""
    poset = problem.poset
    values = list(bits(problem.domains[0]))[:-1]
    step = 2 * len(values)
    implied: list[list[int]] = []
    for point in range(poset.size):
        uppers, lowers = poset.upper_covers[point], poset.lower_covers[point]
        for offset in range(0, step, 2):
            true = [upper * step + offset for upper in uppers]
            false = [lower * step + offset + 1 for lower in lowers]
            if offset:
                true.append(point * step + offset - 2)
            if offset + 2 < step:
                false.append(point * step + offset + 3)
            implied += true, false
    order = [x * step + offset for x in reversed(ascending(poset)) for offset in range(0, step, 2)]
    thresholds = [(x, t, x * len(values) + i) for x in range(poset.size) for i, t in enumerate(values)]
    return Formula(implied, order + [literal + 1 for literal in reversed(order)], thresholds)


def _reduced(implied: list[list[int]], thresholds: list[tuple[int, int, int]]) -> Formula | None:
    """Drop the variables that the constant decides, and merge the literals that imply each other."""
    decided = [False] * len(implied)
    true = _search(implied, _TRUE, decided)
    if any(decided[literal ^ 1] for literal in true):
        return None
    for literal in true:
        decided[literal ^ 1] = True

    # Kosaraju's algorithm. What implies a literal is the negation of what its negation implies.
    visited = decided.copy()
    finished = [literal for root in range(len(implied)) for literal in _search(implied, root, visited)]
    renamed = [-1] * len(implied)
    order: list[int] = []
    size = 0
    for root in reversed(finished):
        if component := _search(implied, root ^ 1, decided):
            name = renamed[root] ^ 1
            if name < 0:
                name, size = 2 * size, size + 1
            for literal in component:
                renamed[literal] = name
            if renamed[root] == name:
                return None
            order.append(name)
    merged: list[set[int]] = [set() for _ in order]
    for literal in finished:
        merged[renamed[literal]].update(renamed[other] for other in implied[literal])
    return Formula(
        [list(others - {-1, literal}) for literal, others in enumerate(merged)],
        order,
        [(point, t, renamed[2 * v] // 2) for point, t, v in thresholds if renamed[2 * v] >= 0],
    )


def _search(implied: list[list[int]], root: int, visited: list[bool]) -> list[int]:
    """Visit what `root` reaches through unvisited literals, and list it in depth-first post-order."""
    if visited[root]:
        return []
    visited[root] = True
    path = [(root, iter(implied[root]))]
    finished = []
    while path:
        for other in path[-1][1]:
            if not visited[other]:
                visited[other] = True
                path.append((other, iter(implied[other])))
                break
        else:
            finished.append(path.pop()[0])
    return finished
