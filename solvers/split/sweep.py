"""Decide the variables in one fixed order, on all branches at once.

The window holds the decided variables that share a clause with an undecided one. A state is an assignment
of the window, with the number of ways to reach it. Each clause is tested when its last variable is decided,
so any order gives the right count. This suits long or grid-like posets, which seldom fall into components.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

from homcheck.model import Budget, Poset, Problem
from homcheck.solvers.split.estimates import models
from homcheck.solvers.split.formula import Formula
from homcheck.solvers.split.orders import candidates
from homcheck.solvers.split.race import Memory, Method, TooWide, spare_bytes

UNESTIMATED_STATES = 20_000  # a sweep that stays below this is over before an estimate would pay
_SECONDS_PER_STATE, _SECONDS_PER_INTERPRETED_STATE = 1.5e-9, 4e-7
_SAMPLES = 7

Test = tuple[int, bool, int, int]
"""(value, required, care, want): the value needs state & care == want to be `required`."""


class Step(NamedTuple):
    """Give one bit of each state every value that passes the tests.

    A variable takes over the bit of one that leaves the window. In a grid-like poset most states then
    come out of a step as they went in. Other bits that leave are cleared by steps of their own.
    """

    bit: int
    literal: int
    """What the value 1 stands for; -1 if the step only clears the bit."""
    tests: Sequence[Test]


_NEVER_1: Sequence[Test] = ((1, False, 0, 0),)


class Plan(NamedTuple):
    steps: list[Step]
    bits: int

    def windows(self, places: Sequence[int]) -> Iterator[list[int]]:
        """The variables in the window after some steps, given in increasing order."""
        window: dict[int, int] = {}
        for start, stop in zip([0, *places], places, strict=False):
            for bit, literal, _ in self.steps[start:stop]:
                window.pop(bit, None)
                window[bit] = literal
            yield [literal >> 1 for literal in window.values() if literal >= 0]


def planned(formula: Formula, listed: list[int]) -> Plan:
    """The steps that decide each variable where a literal of it is first listed."""
    implied = formula.implied
    turns = [-1] * formula.size
    literals: list[int] = []
    for literal in listed:
        if turns[literal >> 1] < 0:
            turns[literal >> 1] = len(literals)
            literals.append(literal)
    lasts = turns.copy()  # the turn at which a variable is last needed
    for turn, literal in enumerate(literals):
        for other in implied[literal] + implied[literal ^ 1]:
            if turns[other >> 1] < turn:
                lasts[other >> 1] = turn
    closing: dict[int, list[tuple[int, ...]]] = {}
    for nogood in formula.nogoods:
        turn = max(turns[literal >> 1] for literal in nogood)
        closing.setdefault(turn, []).append(nogood)
        for literal in nogood:
            lasts[literal >> 1] = max(lasts[literal >> 1], turn)

    # A literal of the window holds where its bit in `ones` is set, or its bit in `zeros` is not.
    ones, zeros = [0] * len(implied), [0] * len(implied)
    leaving: dict[int, list[int]] = {}
    steps, unused, bits = [], [], 0
    for turn, literal in enumerate(literals):
        tests: list[Test] = []
        for value, own in (0, literal ^ 1), (1, literal):
            one = zero = 0
            for other in implied[own]:
                one |= ones[other]
                zero |= zeros[other]
            if one & zero or own ^ 1 in implied[own]:
                tests.append((value, False, 0, 0))
            elif one | zero:
                tests.append((value, True, one | zero, one))
        for nogood in closing.get(turn, ()):
            one, zero = sum(ones[other] for other in nogood), sum(zeros[other] for other in nogood)
            tests.append((literal in nogood, False, one | zero, one))
        left = leaving.pop(turn, None)
        if left:
            bit = left.pop(0)
        elif unused:
            bit = unused.pop()
        else:
            bit, bits = bits, bits + 1
        steps.append(Step(bit, literal, tests))
        if lasts[literal >> 1] > turn:
            ones[literal] = zeros[literal ^ 1] = 1 << bit
            leaving.setdefault(lasts[literal >> 1], []).append(bit)
        else:
            left = [*(left or ()), bit]
        if left:
            steps += [Step(bit, -1, _NEVER_1) for bit in left]
            unused += left
    return Plan(steps, bits)


class Forecast:
    """How many states the steps of a plan will meet."""

    def __init__(self, formula: Formula, plan: Plan) -> None:
        self.formula, self.plan = formula, plan
        self.samples: list[float] = []

    def states_left(self, step: int, states: int, estimate: bool) -> float:
        steps = len(self.plan.steps)
        if not self.samples and not estimate:
            return states * (steps - step)
        if not self.samples:
            count = _SAMPLES if steps < 5000 else 2
            places = [steps * (2 * k + 1) // (2 * count) for k in range(count)]
            self.samples = [models(self.formula, window) for window in self.plan.windows(places)]
        span = steps / len(self.samples)
        left = sum(size * min(max((k + 1) * span - step, 0), span) for k, size in enumerate(self.samples))
        return left * max(1, states / max(self.samples))


def sweeps(
    problem: Problem,
    shape: Callable[[], Poset],
    formula: Formula,
    budget: Budget,
    memory: Memory,
    shifts: list[int] | None = None,
) -> Iterator[Method]:
    """Sweeps in several orders, the likeliest first. `shifts` has the weight of each literal, if any."""
    seen: list[list[int]] = []
    orders = cache(lambda: candidates(problem, shape(), formula))

    def sweep(place: int) -> Method:
        yield min((2e-6 if not place else 0.02 / formula.size + 5e-5 * place) * formula.size, budget.seconds)
        if place >= len(orders()):
            raise TooWide
        plan = planned(formula, orders()[place]())
        outline = [step.bit for step in plan.steps]
        if outline in seen:  # orders that differ by a symmetry
            raise TooWide
        seen.append(outline)
        run = partial(interpreted, shifts=shifts) if shifts else partial(compiled, memory=memory)
        return (yield from run(plan, Forecast(formula, plan), place > 0, budget))

    return map(sweep, range(8))


def compiled(plan: Plan, forecast: Forecast, estimate: bool, budget: Budget, memory: Memory) -> Method:
    per_state = _SECONDS_PER_STATE * (1 + plan.bits // 64 / 2)
    estimate |= plan.bits > 64
    yield per_state * forecast.states_left(0, 1, estimate)
    memory.admit()
    with budget.off_clock():
        from homcheck.solvers.split.sweep_kernel import Layers

        Layers.prepare()
    with memory.share() as hold:
        layers = Layers(plan, hold)
        while (total := layers.advance(budget.cores)) is None:
            large = layers.states > UNESTIMATED_STATES
            needed = per_state * forecast.states_left(layers.step, layers.states, large)
            if large:
                budget.forecast(needed)
            yield needed
        return total


def interpreted(plan: Plan, forecast: Forecast, estimate: bool, budget: Budget, shifts: list[int]) -> Method:
    """With weights. A number is held as (shift, rest), so a state that stays costs no long arithmetic."""
    spare = spare_bytes(budget)
    layer = {0: (0, 1)}
    for place, (bit, literal, tests) in enumerate(plan.steps):
        length = max([rest.bit_length() for _, rest in islice(layer.values(), 0, None, 16)], default=0) // 7
        if 3 * len(layer) * (250 + length) > spare:
            raise MemoryError("too wide to count in the memory allowed")
        states = forecast.states_left(place, len(layer), estimate or len(layer) > UNESTIMATED_STATES // 100)
        yield states * (_SECONDS_PER_INTERPRETED_STATE + 1e-10 * length)
        following: dict[int, tuple[int, int]] = {}
        for value in 0, 1:
            passing = list(layer)
            for side, required, care, want in tests:
                if side == value:
                    passing = [state for state in passing if (state & care == want) is required]
            weight = shifts[literal ^ 1 ^ value] if literal >= 0 else 0
            keep, own = ~(1 << bit), value << bit
            for state in passing:
                shift, rest = layer[state]
                shift += weight
                state = state & keep | own
                if state in following:
                    low, other = following[state]
                    if low < shift:
                        shift, rest, low, other = low, other, shift, rest
                    rest += other << low - shift
                following[state] = shift, rest
        layer = following
    return sum(rest << shift for shift, rest in layer.values())
