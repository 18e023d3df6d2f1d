"""What a diagram says about each point."""

from collections.abc import Sequence
from typing import NamedTuple

from homcheck.model import Problem, bits
from homcheck.model.labels import label_text
from homcheck.model.masks import interval
from homcheck.model.terms import points_of

FILLS = {"free": "#eef2f7", "restricted": "#ffd27f", "paired": "#bfe3ff"}


class Mark(NamedTuple):
    text: str
    kind: str
    """A key of `FILLS`."""


def _values(problem: Problem, domain: int) -> str:
    names = [label_text(problem.value_labels[value - 1]) for value in bits(domain)]
    if len(names) == 1:
        return f"= {names[0]}"
    if len(names) > 2 and problem.order is None and domain == interval(min(bits(domain)), max(bits(domain))):
        return f"∈ {names[0]}..{names[-1]}"
    return "∈ {" + ",".join(names) + "}"


def marks(problem: Problem, values: Sequence[int] = ()) -> list[Mark]:
    """With the `values` of a map, each point has its value in place of those that it may take."""
    paired = {point for pair in problem.pairs for point in pair.points}
    paired.update(*map(points_of, problem.formulas))
    everything, found = interval(1, problem.target), []
    allowed = {domain: f" {_values(problem, domain)}" for domain in set(problem.domains) - {everything}}
    for point, (label, domain) in enumerate(zip(problem.poset.labels, problem.domains, strict=True)):
        name = (problem.poset.captions[point] if problem.poset.captions else "") or label_text(label)
        if values:
            name += f" ↦ {label_text(problem.value_labels[values[point] - 1])}"
        else:
            name += allowed.get(domain, "")
        kind = "restricted" if domain in allowed else "paired" if point in paired else "free"
        found.append(Mark(_printable(name), kind))
    return found


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)
