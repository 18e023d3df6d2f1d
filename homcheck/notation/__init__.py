"""From text to the model: poset expressions, constraints and arithmetic.

`posets/` reads poset expressions. `constraints/` parses constraints, `grounding/` turns them into a `Problem`
for `builder.py`, and `plain/` checks that by deciding single maps. The files beside them serve several parts.
"""

from collections.abc import Iterable

from homcheck.model import Poset, Problem
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.posets.expressions import plan_poset
from homcheck.notation.posets.targets import plan_target


def parse_poset(text: str) -> Poset:
    return plan_poset(text, {}, {}).poset


def parse_problem(poset: str | Poset, target: int | str | Poset = 3, where: Iterable[str] = ()) -> Problem:
    target = plan_target(target, {}, {}) if isinstance(target, str) else target
    builder = ProblemBuilder(parse_poset(poset) if isinstance(poset, str) else poset, target)
    for constraint in where:
        builder.add(constraint, {})
    return builder.problem()
