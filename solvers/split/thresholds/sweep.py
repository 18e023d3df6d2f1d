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
from homcheck.solvers.split.race import SHARED_AFTER, Memory, Method, Steps, TooWide, favoured, spare_bytes
from homcheck.solvers.split.thresholds.estimates import models
from homcheck.solvers.split.thresholds.formula import Formula
from homcheck.solvers.split.thresholds.orders import candidates

_NARROW = 8  # bits of a window that need no estimate
_HOPELESS = 1e6  # seconds, by a rough estimate
_LARGE, _BEYOND_ORDERS = 5000, 1e9  # with more variables, two orders that need more seconds end the search
_SECONDS_OF_CARE = 6e-6
_SECONDS_PER_STATE, _SECONDS_PER_INTERPRETED_STATE = 6e-9, 3e-7
_SAMPLES = 7
# For each order: how long the race must look, for each variable, before the order is worth planning.
_DELAYS = 2e-6, 2e-4, 3e-4, 4e-4, 5e-4, 6e-4, 7e-4, 8e-4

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
    steps, unused, bits = [], list[int](), 0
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
    """How many states the steps of a plan will meet. The longer the sweep looks, the more care is taken."""

    def __init__(self, formula: Formula, plan: Plan) -> None:
        self.formula, self.plan = formula, plan
        self.samples = [2.0**plan.bits] if plan.bits <= _NARROW else self._sampled(1, effort=3)

    def _sampled(self, count: int, effort: int) -> list[float]:
        places = [len(self.plan.steps) * (2 * k + 1) // (2 * count) for k in range(count)]
        return [models(self.formula, window, effort) for window in self.plan.windows(places)]

    def opening(self, per_state: float, seconds: float) -> Steps[None]:
        """The estimates before the first step."""
        rough, care = (
            self.seconds_left(0, 1, per_state),
            _SECONDS_OF_CARE * (self.formula.size + 40 * self.plan.bits),
        )
        if rough > 20 * care:
            yield min(max(rough / 20, 10 * care), 300 * care, seconds) if rough < _HOPELESS else rough
            self.samples = self._sampled(_SAMPLES, effort=24)
        yield self.seconds_left(0, 1, per_state)

    def seconds_left(self, step: int, states: int, per_state: float) -> float:
        if len(self.samples) == 1 and states > 10 * self.samples[0] + 10_000:  # the middle was not typical
            self.samples = self._sampled(_SAMPLES, effort=24)
        span = len(self.plan.steps) / len(self.samples)
        left = sum(size * min(max((k + 1) * span - step, 0), span) for k, size in enumerate(self.samples))
        return per_state * left * max(1, states / max(self.samples))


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
    roughs: list[float] = []
    orders = cache(lambda: candidates(problem, shape(), formula))

    def sweep(place: int) -> Method:
        yield min(delay := _DELAYS[place] * formula.size, budget.seconds)
        if place > 1 and not formula.thick and 4 * max(map(max, seen), default=0) > formula.size:
            yield min(12 * delay, budget.seconds)  # it looks like a random poset, which no order suits
        if place >= len(orders()) or (len(roughs) > 1 and min(roughs) > _BEYOND_ORDERS):
            raise TooWide
        plan = planned(formula, orders()[place]())
        outline = [step.bit for step in plan.steps]
        if outline in seen:  # orders that differ by a symmetry
            raise TooWide
        seen.append(outline)
        run = partial(interpreted, shifts=shifts) if shifts else partial(compiled, memory=memory)
        forecast = Forecast(formula, plan)
        if formula.size > _LARGE:
            roughs.append(forecast.seconds_left(0, 1, _SECONDS_PER_STATE))
        method = run(plan, forecast, budget)
        # Branching seldom beats a short sweep of a long poset, so its kernel is not even compiled.
        return (yield from favoured(method, 1.0) if 4 * plan.bits <= formula.size else method)

    return map(sweep, range(len(_DELAYS)))


def compiled(plan: Plan, forecast: Forecast, budget: Budget, memory: Memory) -> Method:
    per_state = _SECONDS_PER_STATE * (1 + plan.bits // 64 / 4)
    yield from forecast.opening(per_state, budget.seconds)
    memory.admit()
    with budget.off_clock():
        from homcheck.solvers.split.thresholds.sweep_kernel import Layers

        Layers.prepare()
    with memory.share() as hold:
        layers = Layers(plan, hold)
        while (total := layers.advance(budget.cores)) is None:
            needed = forecast.seconds_left(layers.step, layers.states, per_state)
            if needed > SHARED_AFTER:
                budget.forecast(needed)
            yield needed
        return total


def interpreted(plan: Plan, forecast: Forecast, budget: Budget, shifts: list[int]) -> Method:
    """With weights. A number is held as (shift, rest), and a state that stays is not touched at all.

    For that, `owed[bit][value]` sums the weights that a bit would have got by always having that value.
    A state's true shift is its own plus what each of its bits is owed.
    """
    yield from forecast.opening(_SECONDS_PER_INTERPRETED_STATE, budget.seconds)
    spare = spare_bytes(budget)
    layer = {0: (0, 1)}
    owed = [[0, 0] for _ in range(plan.bits)]
    for place, (bit, literal, tests) in enumerate(plan.steps):
        length = max([rest.bit_length() for _, rest in islice(layer.values(), 0, None, 16)], default=0) // 7
        if 3 * len(layer) * (250 + length) > spare:
            raise MemoryError("too wide to count in the memory allowed")
        yield forecast.seconds_left(place, len(layer), _SECONDS_PER_INTERPRETED_STATE + 1e-10 * length)
        own = 1 << bit
        having = [state for state in layer if not state & own], [state for state in layer if state & own]
        copies, failing = [], set()
        for value in 0, 1:
            flipping, change = having[1 - value], owed[bit][1 - value] - owed[bit][value]
            for side, required, care, want in tests:
                if side == value:
                    flipping = [state for state in flipping if (state & care == want) is required]
                    failing.update(
                        [state for state in having[value] if (state & care == want) is not required]
                    )
            copies += [(state ^ own, change, layer[state]) for state in flipping]
        for state in failing:
            del layer[state]
        for state, change, (shift, rest) in copies:
            shift += change
            if state in layer:
                low, other = layer[state]
                shift, rest = (
                    (low, other + (rest << shift - low))
                    if low < shift
                    else (shift, rest + (other << low - shift))
                )
            layer[state] = shift, rest
        if literal >= 0:
            owed[bit] = [owed[bit][0] + shifts[literal ^ 1], owed[bit][1] + shifts[literal]]
    return sum(rest << shift + sum(zero for zero, _ in owed) for shift, rest in layer.values())
