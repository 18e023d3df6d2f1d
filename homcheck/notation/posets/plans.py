"""Posets that are measured before they are built."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from homcheck.builders import constructions, named
from homcheck.model import InputError, Poset, limits
from homcheck.model.poset import dual as dual_poset


@dataclass
class Plan:
    """A poset whose size is known and within the limit, and which is built when it is first needed."""

    size: int
    build: Callable[[], Poset]
    depth: int = 0

    def __post_init__(self) -> None:
        limits.POINTS.check(self.size)
        limits.NESTING.check(self.depth)

    @cached_property
    def poset(self) -> Poset:
        return self.build()

    @classmethod
    def of(cls, poset: Poset) -> "Plan":
        return cls(poset.size, lambda: poset)


def _from(poset: Poset, expression: str, *operands: Plan) -> Poset:
    return replace(poset, origin=(expression, tuple(operand.poset for operand in operands)))


def built_in(expression: str, size: int, build: Callable[[], Poset]) -> Plan:
    """A poset that has a name. `expression` spells it without parameters."""
    return Plan(size, lambda: _from(build(), expression))


def _combined(size: int, combine: Callable[[list[Poset]], Poset], name: str, parts: Sequence[Plan]) -> Plan:
    depth = 1 + max((part.depth for part in parts), default=0)
    return Plan(size, lambda: _from(combine([part.poset for part in parts]), name, *parts), depth)


@lru_cache(maxsize=64)
def series(name: str, n: int) -> Plan:
    if n < 0:
        raise InputError(f"{name}(n) has a negative n", "Use a number from 0 up.")
    size = named.SERIES[name].size(n)
    limits.POINTS.check(size)
    expression = f"{name}{n}" if name in "ABC" else f"{name}({n})"
    return built_in(expression, size, lambda: named.SERIES[name].build(n))


def product(*factors: Plan) -> Plan:
    size = 1
    for factor in factors:
        size = min(size * factor.size, limits.POINTS.most + 1)
    name = " x ".join(["{}"] * len(factors)) if len(factors) > 1 else "{}^1" if factors else "B0"
    return _combined(size, constructions.product, name, factors)


def power(base: Plan, exponent: int) -> Plan:
    if base.size <= 1 and exponent > limits.POINTS.most:
        raise InputError(f"over the limit of {limits.POINTS.most:,} factors", "Use a smaller power.")
    return product(*[base] * min(exponent, limits.POINTS.most))


def direct_sum(*parts: Plan) -> Plan:
    name = " + ".join(["{}"] * len(parts)) if len(parts) > 1 else "DirectSum({})"
    return _combined(sum(part.size for part in parts), constructions.direct_sum, name, parts)


def ordinal_sum(*parts: Plan) -> Plan:
    name = " ++ ".join(["{}"] * len(parts)) if len(parts) > 1 else "OrdinalSum({})"
    return _combined(sum(part.size for part in parts), constructions.ordinal_sum, name, parts)


def dual(plan: Plan) -> Plan:
    return _combined(plan.size, lambda posets: dual_poset(posets[0]), "dual({})", [plan])


def down_sets(plan: Plan) -> Plan:
    """No formula gives this size or the next, so their searches stop at the limits."""
    return Plan.of(_from(constructions.down_set_lattice(plan.poset), "D({})", plan))


def homomorphisms(source: Plan, target: Plan) -> Plan:
    maps = constructions.homomorphisms(source.poset, target.poset)
    return Plan.of(_from(maps, "H({}, {})", source, target))
