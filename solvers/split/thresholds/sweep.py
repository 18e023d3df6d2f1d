"""Decide the variables in one fixed order, on all branches at once.

A state is an assignment of the window (see `plans`), with the number of ways to reach it. This suits long or
grid-like posets, which seldom fall into components.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice

from homcheck.model import Budget, Poset, Problem
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.solvers.split.memory import Memory, spare_bytes
from homcheck.solvers.split.race import SHARED_AFTER, Method, Steps, favoured
from homcheck.solvers.split.thresholds.estimates import models
from homcheck.solvers.split.thresholds.formula import Formula
from homcheck.solvers.split.thresholds.orders import candidates
from homcheck.solvers.split.thresholds.plans import Plan, planned

_NARROW = 8  # bits of a window that need no estimate
_HOPELESS = 1e6  # seconds, by a rough estimate
_LARGE, _BEYOND_ORDERS = 5000, 1e9  # with more variables, two orders that need more seconds end the search
_SECONDS_OF_CARE = 6e-6
_SECONDS_PER_STATE, _SECONDS_PER_INTERPRETED_STATE = 6e-9, 3e-7
_SAMPLES = 7
# For each order: how long the race must look, for each variable, before the order is worth planning.
_DELAYS = 2e-6, 2e-4, 3e-4, 4e-4, 5e-4, 6e-4, 7e-4, 8e-4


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
        rough = self.seconds_left(0, 1, per_state)
        care = _SECONDS_OF_CARE * (self.formula.size + 40 * self.plan.bits)  # what a careful estimate costs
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
    seen: list[list[int]] = []  # of each plan so far, the bits of its steps
    roughs: list[float] = []  # and its first estimate, if the formula is large
    orders = cache(lambda: candidates(problem, shape(), formula))

    def sweep(place: int) -> Method:
        yield min(delay := _DELAYS[place] * formula.size, budget.seconds)
        if place > 1 and not formula.thick and 4 * max(map(max, seen), default=0) > formula.size:
            yield min(12 * delay, budget.seconds)  # it looks like a random poset, which no order suits
        if place >= len(orders()) or (len(roughs) > 1 and min(roughs) > _BEYOND_ORDERS):
            raise TooSlow
        plan = planned(formula, orders()[place]())
        outline = [step.bit for step in plan.steps]
        if outline in seen:  # orders that differ by a symmetry
            raise TooSlow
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
    """Without weights."""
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
        # The bytes of a long number, from a sample.
        length = max([rest.bit_length() for _, rest in islice(layer.values(), 0, None, 16)], default=0) // 7
        if 3 * len(layer) * (250 + length) > spare:
            raise TooLarge
        yield forecast.seconds_left(place, len(layer), _SECONDS_PER_INTERPRETED_STATE + 1e-10 * length)
        # As in the kernel: a state stays if its bit passes the tests, and is copied if the other value does.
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
                if low < shift:
                    shift, rest = low, other + (rest << shift - low)
                else:
                    rest += other << low - shift
            layer[state] = shift, rest
        if literal >= 0:
            owed[bit] = [owed[bit][0] + shifts[literal ^ 1], owed[bit][1] + shifts[literal]]
    return sum(rest << shift + sum(zero for zero, _ in owed) for shift, rest in layer.values())
