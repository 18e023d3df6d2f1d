"""Branch on a variable, multiply over connected components, and remember each component's count.

Once no literal implies its own negation, either value of a variable can be propagated without conflict,
and what remains is the formula on the variables that were not reached. So a set S of variables names a
subproblem, and count(S) = count(S - fixed by x) + count(S - fixed by not x).
"""

import sys
from typing import NamedTuple

from homcheck.model import Budget, bits
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.solvers.split.memory import Memory, spare_bytes
from homcheck.solvers.split.race import Method, Outlook
from homcheck.solvers.split.thresholds.formula import Formula
from homcheck.solvers.split.weights import Shifts, shifted

MOST_VARIABLES = 2048  # the kernel's scores of pivots are proved to fit a word up to here
_INTERPRETED_STEPS = 60_000
DEEPEST = 440  # variables; each takes at most two of Python's 1,000 frames
_KERNEL = f"{__package__}.branching_kernel"


class Closure(NamedTuple):
    fixes: list[int]
    """For each literal, the mask of the variables that it decides, with its own."""
    free: int
    """The variables that take both values."""
    reach: list[int]
    """For each literal, those that it implies: bit v for the literal 2v, and bit size + v for 2v + 1."""


def closure(formula: Formula) -> Closure:
    size, implied = formula.size, formula.implied
    reach = [0] * (2 * size)
    for literal in formula.order:
        mask = 1 << (literal >> 1) + (literal & 1) * size
        for other in implied[literal]:
            mask |= reach[other]
        reach[literal] = mask
    free = everything = (1 << size) - 1
    fixes = [mask & everything | mask >> size for mask in reach]
    for literal, mask in enumerate(reach):
        if mask & mask >> size:  # it implies both values of a variable, so its negation holds
            free &= ~fixes[literal ^ 1]
    return Closure(fixes, free, reach)


class _ExhaustedError(Exception):
    pass


class Interpreted:
    """The search in plain Python, with a weight for each literal if wanted. Its memo outlasts a run."""

    def __init__(self, formula: Formula, weights: list[int] | None) -> None:
        self.size, self.weights = formula.size, weights
        self.fixes, self.free, self.reach = closure(formula)
        self.memo: dict[int, int] = {}

    def weight(self, literal: int, among: int) -> int:
        """Of the literals that one implies, on some variables."""
        if not (weights := self.weights):
            return 0
        true, false = self.reach[literal] & among, self.reach[literal] >> self.size & among
        return sum([weights[2 * v] for v in bits(true)]) + sum([weights[2 * v + 1] for v in bits(false)])

    def run(self, steps: int) -> int | None:
        """The count, or None if it takes more steps."""
        sides = {1 << v: (self.fixes[2 * v], self.fixes[2 * v + 1]) for v in range(self.size)}
        near = {bit: true | false for bit, (true, false) in sides.items()}
        memo, weight = self.memo, self.weight
        trivial = 1 if self.weights else 3  # one free variable has 2 models, and two with a clause have 3

        def models(rest: int) -> int:
            total = 1
            while rest:
                component = todo = rest & -rest
                while todo and component != rest:
                    bit = todo & -todo
                    new = near[bit] & rest & ~component
                    component |= new
                    todo ^= bit | new
                rest ^= component
                size = component.bit_count()
                total *= size + 1 if size < trivial else memo.get(component) or branch(component, size)
            return total

        def branch(component: int, size: int) -> int:
            nonlocal steps
            steps -= size
            if steps < 0:
                raise _ExhaustedError
            best = pivot = 0
            todo = component
            while todo:
                bit = todo & -todo
                todo ^= bit
                true, false = sides[bit]
                score = (true & component).bit_count() * (false & component).bit_count()
                if score > best:
                    best, pivot = score, bit
            true, false = sides[pivot]
            literal = 2 * pivot.bit_length() - 2
            total = models(component & ~true) << weight(literal, component)
            memo[component] = total = total + (models(component & ~false) << weight(literal + 1, component))
            return total

        forced = 0  # the weight of the literals that hold because their negations imply them
        for variable in bits((1 << self.size) - 1 ^ self.free) if self.weights else ():
            fails = self.reach[2 * variable] & self.reach[2 * variable] >> self.size
            forced += weight(2 * variable + bool(fails), 1 << variable)
        try:
            return models(self.free) << forced
        except _ExhaustedError:
            return None


def count_interpreted(formula: Formula, shifts: Shifts | None = None) -> int | None:
    """The models of a formula of at most some hundred variables, or None if compiled code would pay."""
    base, weights = formula.weights(shifts) if shifts else (0, None)
    steps = _INTERPRETED_STEPS // (30 if _KERNEL in sys.modules else 1)  # a loaded kernel pays sooner
    total = Interpreted(formula, weights).run(steps)
    return total and shifted(total, base)


def weighted(formula: Formula, weights: list[int], budget: Budget) -> Method:
    """The search in plain Python, in ever longer runs."""
    if formula.size > DEEPEST:
        raise TooSlow
    yield 1e-5 * formula.size
    search, outlook, spare = Interpreted(formula, weights), Outlook(formula.size, budget), spare_bytes(budget)
    spent = 0
    while (total := search.run(steps := min(20_000 + spent // 2, 2_000_000))) is None:
        spent += steps
        if sum(map(sys.getsizeof, search.memo.values())) + 150 * len(search.memo) > spare // 2:
            raise TooLarge
        yield outlook.seconds_left(5e-7 * spent, max(map(int.bit_count, search.memo), default=0))
    return total


def branching(formula: Formula, budget: Budget, memory: Memory) -> Method:
    """The same search, compiled."""
    if formula.size > MOST_VARIABLES:
        raise TooSlow
    yield 1e-5 * formula.size + 2e-8 * formula.size**2
    memory.admit()
    with budget.off_clock():
        from homcheck.solvers.split.thresholds.branching_kernel import Job, Search

        Search.prepare(formula.size)
    fixes, free, _ = closure(formula)
    outlook = Outlook(formula.size, budget)
    with memory.share() as hold:
        search = Search(formula.implied, fixes, hold)
        jobs: list[Job] = []
        while True:
            threads = outlook.threads
            jobs += [search.job(search.queries([free]), turn) for turn in range(len(jobs), threads)]
            for total in search.advance(jobs[:threads]):
                if total is not None:
                    return total
            yield outlook.seconds_left(search.seconds, search.team.largest, search.path(jobs[0]))
