"""A problem as implications between thresholds: a 2-CNF whose models are the maps.

Each point has a variable "xi(x) > t" for every value t of its domain but the last. Literal 2v says that
variable v is true, and 2v + 1 that it is false.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from operator import or_
from typing import NamedTuple

from homcheck.model import Poset, Problem, bits
from homcheck.model.masks import interval, mask_of
from homcheck.solvers.split.hasse import ascending, reduced
from homcheck.solvers.split.tables import Rows, least, runs
from homcheck.solvers.split.weights import Shifts

_TRUE, _FALSE = 0, 1  # the literals of variable 0, a constant until the formula is reduced


class Clauses(NamedTuple):
    """A table of two points, apart from whole rows and columns, which belong to the domains."""

    implications: list[tuple[bool, int, bool, int]]
    """(p, s, q, t): if (first > s) is p, then (second > t) is q."""
    holes: list[tuple[int, int, int]]
    """(a, start, stop): what they fail to forbid, first = a with start <= second < stop."""


@dataclass(frozen=True)
class Formula:
    """A satisfiable 2-CNF in which no two literals are equivalent, and perhaps some longer clauses."""

    implied: list[list[int]]
    """For each literal, those that it implies directly. With a -> b there is also not b -> not a."""
    order: list[int]
    """All literals, each after those that it implies."""
    thresholds: list[tuple[int, int, int]]
    """(point, t, literal of xi(point) > t) for each t of a domain but the last. They may share variables."""
    domains: Sequence[int]
    nogoods: Sequence[tuple[int, ...]] = ()
    """Literals of different variables that must not all hold."""

    @property
    def size(self) -> int:
        return len(self.implied) // 2

    @cached_property
    def thick(self) -> bool:
        """Whether every variable has three neighbours, as in most products and in few random posets."""
        return all(
            len(true) + len(false) > 2
            for true, false in zip(self.implied[::2], self.implied[1::2], strict=True)
        )

    def weights(self, shifts: Shifts) -> tuple[int, list[int]]:
        """A map's weight as a constant, which may be negative, plus the weights of the literals that hold."""
        base = sum(row[least(domain)] for row, domain in zip(shifts, self.domains, strict=True))
        weights = [0] * len(self.implied)
        for point, t, literal in self.thresholds:
            gain = shifts[point][least(self.domains[point] & -2 << t)] - shifts[point][t]
            weights[literal ^ (gain < 0)] += abs(gain)  # a loss is paid in advance, and the negation gains
            base += min(gain, 0)
        return base, weights


def clauses_of(rows: Rows) -> Clauses:
    """An implication forbids a corner of the table. All empty corners are taken, and holes are the rest."""
    target = len(rows) - 1
    # The second values that are allowed with some first value up to a, and with one from a on.
    upto = list(accumulate(rows, or_))
    onward = list(accumulate(rows[::-1], or_))[::-1]
    clauses = Clauses([], [])
    for a in range(1, target + 1):
        if not rows[a]:
            continue
        low = max(least(upto[a]), least(onward[a]))
        high = min(upto[a].bit_length(), onward[a].bit_length()) - 1
        clauses.holes.extend((a, *run) for run in runs(interval(low, high) & upto[-1] & ~rows[a]))
        for side, threshold, seen in (False, a, upto[a]), (True, a - 1, onward[a]):
            if least(seen) > 1:
                clauses.implications.append((side, threshold, True, least(seen) - 1))
            if seen.bit_length() <= target:
                clauses.implications.append((side, threshold, False, seen.bit_length() - 1))
    return clauses


def encode(problem: Problem, clauses: dict[int, Clauses]) -> Formula | None:
    """The formula of a simplified problem, or None if there is no map. `clauses` is keyed by id(rows)."""
    if not problem.pairs and len(set(problem.domains)) == 1:
        return _product_with_chain(problem)
    domains = list(problem.domains)
    used: dict[int, tuple[int, int]] = {}  # the values of either point that a table allows at all
    for first, second, rows in problem.pairs:
        if id(rows) not in used:
            used[id(rows)] = mask_of(a for a, row in enumerate(rows) if row), max(accumulate(rows, or_))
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
            literal = 2 * len(thresholds) + 2
            thresholds.append((point, value, literal))
            arrows.append((literal, literals[-1]))
            literals += [literal] * (following - value)
        exceeds.append(literals + [_FALSE] * (problem.target + 1 - len(literals)))
    paired = {pair.points for pair in problem.pairs}
    for lower, upper in problem.covers:
        if (lower, upper) not in paired:
            arrows += zip(exceeds[lower], exceeds[upper], strict=True)
    nogoods = []
    for first, second, rows in problem.pairs:
        left, right = exceeds[first], exceeds[second]
        arrows += [(left[s] ^ (not p), right[t] ^ (not q)) for p, s, q, t in clauses[id(rows)].implications]
        nogoods += [
            (left[a - 1], left[a] ^ 1, right[b - 1], right[c - 1] ^ 1) for a, b, c in clauses[id(rows)].holes
        ]

    implied: list[list[int]] = [[] for _ in range(2 * len(thresholds) + 2)]
    for a, b in arrows:
        if a != _FALSE and b != _TRUE:
            implied[a].append(b)
            implied[b ^ 1].append(a ^ 1)
    return _reduced(Formula(implied, [], thresholds, domains, nogoods))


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
    thresholds = [(x, t, x * step + 2 * i) for x in range(poset.size) for i, t in enumerate(values)]
    return Formula(implied, order + [literal + 1 for literal in reversed(order)], thresholds, problem.domains)


def of_down_sets(poset: Poset) -> Formula:
    """Variable x says that the point x is outside a down-set."""
    return _product_with_chain(Problem.unconstrained(poset, 2))


def implication_order(formula: Formula) -> tuple[Poset, list[int]] | None:
    """A connected poset whose down-sets are the models, and the literal that puts each point outside one."""
    implied = formula.implied
    literals = [0] + [-1] * (formula.size - 1)
    reached = [0]
    for literal in reached:
        for other in implied[literal] + [earlier ^ 1 for earlier in implied[literal ^ 1]]:
            if literals[other >> 1] < 0:
                literals[other >> 1] = other
                reached.append(other)
            elif literals[other >> 1] != other:
                return None
    if len(reached) < formula.size or formula.size < 2:
        return None
    poset = reduced(formula.size, [(a >> 1, b >> 1) for a in literals for b in implied[a]])
    return (poset, literals) if poset else None


def decided_by(formula: Formula, variables: Sequence[int]) -> list[int]:
    """For each literal, which of some variables it decides, as a mask of their places."""
    masks = [0] * len(formula.implied)
    for place, variable in enumerate(variables):
        masks[2 * variable] = masks[2 * variable + 1] = 1 << place
    implied = formula.implied
    for literal in formula.order:
        for other in implied[literal]:
            masks[literal] |= masks[other]
    return masks


def _reduced(formula: Formula) -> Formula | None:
    """Drop the variables that the constant decides, and merge the literals that imply each other."""
    implied = formula.implied
    decided = [False] * len(implied)
    true = _search(implied, _TRUE, decided)
    if any(decided[literal ^ 1] for literal in true):
        return None
    holds = decided.copy()
    for literal in true:
        decided[literal ^ 1] = True
    domains = list(formula.domains)
    for point, t, literal in formula.thresholds:
        if decided[literal]:
            domains[point] &= -2 << t if holds[literal] else (2 << t) - 1

    if (classes := _equivalent(implied, decided)) is None:
        return None
    renamed, order, undecided = classes
    merged: list[set[int]] = [set() for _ in order]
    for literal in undecided:
        merged[renamed[literal]].update(renamed[other] for other in implied[literal])
    nogoods = set()
    for nogood in formula.nogoods:
        literals = {renamed[literal] for literal in nogood} - {-1}
        if not any(holds[literal ^ 1] or renamed[literal ^ 1] in literals for literal in nogood):
            nogoods.add(tuple(sorted(literals)))
    if () in nogoods:
        return None
    return Formula(
        [list(others - {-1, literal}) for literal, others in enumerate(merged)],
        order,
        [(point, t, renamed[literal]) for point, t, literal in formula.thresholds if renamed[literal] >= 0],
        domains,
        sorted(nogoods),
    )


def _equivalent(
    implied: list[list[int]], decided: list[bool]
) -> tuple[list[int], list[int], list[int]] | None:
    """The classes of undecided literals that imply each other, or None if one holds a literal's negation.

    Returns the new literal of each old one or -1, the new literals as in `Formula.order`, and the undecided
    old ones. This is Kosaraju's algorithm. It needs no reversed graph, since what implies a literal is the
    negation of what its negation implies.
    """
    visited, named = decided.copy(), decided.copy()
    finished = [literal for root in range(len(implied)) for literal in _search(implied, root, visited)]
    renamed = [-1] * len(implied)
    order: list[int] = []
    size = 0
    for root in reversed(finished):
        if component := _search(implied, root ^ 1, named):
            name = renamed[root] ^ 1
            if name < 0:
                name, size = 2 * size, size + 1
            for literal in component:
                renamed[literal] = name
            if renamed[root] == name:
                return None
            order.append(name)
    return renamed, order, finished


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
