"""The choice of the upper parts, which decides the cost of the whole recursion."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf, sqrt
from time import process_time
from typing import TypeAlias

from homcheck.model import Budget
from homcheck.model.declines import TooLarge, TooSlow
from homcheck.recursion import costs
from homcheck.recursion.candidates import BATCH, layerings, peelings
from homcheck.recursion.diagrams import Diagram
from homcheck.recursion.layering import Layering
from homcheck.recursion.peeling_orders import Peeling

Way: TypeAlias = Layering | Peeling

_SHARE = 0.25  # of the work that it plans, planning may take this much
_PATIENCE = 0.6  # seconds of planning after which a problem with no way in sight is declined
_DOUBT = 1.5  # an estimate may be too high by this factor
_ENDLESS = 1e24  # seconds past which estimates stop
_IN_SIGHT = 10  # a better order may gain this factor


@dataclass(eq=False)
class _Rule:
    """A source of ways, the seconds that it has been given, and its least estimate."""

    ways: Iterator[Way]
    spent: float = 0
    tried: int = 0
    least: float = inf

    @property
    def turn(self) -> float:
        """The rule for which this is lowest goes next, so that the promising ones get more time."""
        return self.spent * float(min(self.least, 1e6) ** 0.7)


def plan(diagram: Diagram, domains: Sequence[int], budget: Budget) -> Way:
    """A way through a connected poset or its dual that is expected to fit the time and the memory."""
    limit = _DOUBT * budget.seconds
    best: Way | None = None
    nearest, spent = inf, 0.0  # the least estimate, whether or not it fits
    smallest = inf  # the least bytes of a way that fits the time

    def allowance() -> float:
        """The seconds that planning may take in all."""
        if best:
            return _SHARE * min(best.seconds, 2 * sqrt(best.seconds))
        return _PATIENCE * (2 if nearest < _IN_SIGHT * limit else 1)

    by_layers = _Rule(layerings(diagram, domains))
    rules = [by_layers, *map(_Rule, peelings(diagram, domains, allowance))]
    while rules:
        rule, start = min(rules, key=lambda rule: rule.turn), process_time()
        if way := next(rule.ways, None):
            of_interest = 2 * best.seconds if best else max(limit, min(nearest, _ENDLESS))
            rule.least = min(rule.least, way.estimate(of_interest))
            nearest = min(nearest, rule.least)
            if way.seconds <= limit:
                smallest = min(smallest, way.memory)
            if way.seconds <= (best.seconds if best else limit) and way.memory <= budget.memory:
                best = way
        else:
            rules.remove(rule)
        rule.tried += 1
        rule.spent += (seconds := process_time() - start)
        spent += seconds
        if best and best.seconds < costs.LOADING_ARRAYS + 1e-4 * diagram.size:  # no peeling is so quick
            rules = [rule for rule in rules if rule is by_layers]
        if spent > allowance():
            if best:
                break
            # Before the problem is declined, each rule gets one try, and the layerings a whole batch.
            rules = [rule for rule in rules if rule.tried < (BATCH if rule is by_layers else 1)]
    if best:
        return best
    raise TooLarge(smallest) if nearest <= limit else TooSlow(nearest)
