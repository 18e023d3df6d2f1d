"""Branch on a variable, multiply over connected components, and remember each component's count.

Once no literal implies its own negation, either value of a variable can be propagated without conflict,
and what remains is the formula on the variables that were not reached. So a set S of variables names a
subproblem, and count(S) = count(S - fixed by x) + count(S - fixed by not x).
"""

import sys
from typing import NamedTuple

from homcheck.model import Budget
from homcheck.solvers.split.formula import Formula
from homcheck.solvers.split.race import Memory, Method, Outlook, TooWide

MOST_VARIABLES = 2048
_INTERPRETED_STEPS = 60_000
_KERNEL = "homcheck.solvers.split.branching_kernel"


class Closure(NamedTuple):
    fixes: list[int]
    """For each literal, the mask of the variables that it decides, with its own."""
    free: int
    """The variables that take both values."""


def closure(formula: Formula) -> Closure:
    size, implied = formula.size, formula.implied
    reach = [0] * (2 * size)  # bit v for the literal 2v, bit size + v for 2v + 1
    for literal in formula.order:
        mask = 1 << (literal >> 1) + (literal & 1) * size
        for other in implied[literal]:
            mask |= reach[other]
        reach[literal] = mask
    free = everything = (1 << size) - 1
    fixes = [mask & everything | mask >> size for mask in reach]
    for literal, mask in enumerate(reach):
        if mask & mask >> size:
            free &= ~fixes[literal ^ 1]
    return Closure(fixes, free)


class _ExhaustedError(Exception):
    pass


def count_interpreted(formula: Formula) -> int | None:
    """The models of a formula of at most some hundred variables, or None if compiled code would pay."""
    steps = _INTERPRETED_STEPS // (30 if _KERNEL in sys.modules else 1)
    fixes, free = closure(formula)
    sides = {1 << v: (fixes[2 * v], fixes[2 * v + 1]) for v in range(formula.size)}
    near = {bit: true | false for bit, (true, false) in sides.items()}
    memo: dict[int, int] = {}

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
            total *= size + 1 if size < 3 else memo.get(component) or branch(component, size)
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
        memo[component] = total = models(component & ~true) + models(component & ~false)
        return total

    try:
        return models(free)
    except _ExhaustedError:
        return None


def branching(formula: Formula, budget: Budget, memory: Memory) -> Method:
    """The same search, compiled."""
    if formula.size > MOST_VARIABLES:
        raise TooWide
    yield 1e-5 * formula.size + 2e-8 * formula.size**2
    memory.admit()
    with budget.off_clock():
        from homcheck.solvers.split.branching_kernel import Job, Search

        Search.prepare(formula.size)
    fixes, free = closure(formula)
    outlook = Outlook(formula.size, budget, patience=8)
    with memory.share() as hold:
        search = Search(formula.implied, fixes, hold)
        jobs: list[Job] = []
        while True:
            threads = outlook.threads
            jobs += [search.job(search.queries([free]), turn) for turn in range(len(jobs), threads)]
            for total in search.advance(jobs[:threads]):
                if total is not None:
                    return total
            yield outlook.seconds_left(search.seconds, search.team.largest)
