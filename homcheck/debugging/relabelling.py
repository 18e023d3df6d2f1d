"""A case typed again: its posets as relations, in another order and if possible under other labels."""

import random
from collections.abc import Callable, Mapping
from typing import Any

from homcheck.casefiles.case import Case
from homcheck.casefiles.writing.cases import Statement
from homcheck.model import Label, Poset
from homcheck.model.labels import label_text, parse_label
from homcheck.notation.explicit.form import Constant, Node, binders_in, walk
from homcheck.notation.explicit.printing import Printer, literal
from homcheck.notation.explicit.sides import Side, Sides

_WORDS: list[Callable[[int], Label]] = [
    lambda k: f"p{k}",
    lambda k: chr(ord("A") + k) if k < 26 else f"A{k}",
    lambda k: ["a b", "x'", "{1,2}", "010", "or"][k % 5] + "'" * (k // 5),
    lambda k: (k % 2, k) if k % 3 else (k, "u", 1),
]
_NUMBERS: list[Callable[[int], Label]] = [lambda k: k - 2, lambda k: f"{k}.5", lambda k: f"{2 * k + 1}/4"]
_ON_LABELS = ("tuple", "coordinate", "between", "exists", "symmetric")


class _Renaming(Printer):
    def __init__(self, sides: Sides, labels: Mapping[Any, Label]) -> None:
        super().__init__()
        self._sides, self._labels = (sides.points, sides.values), labels

    def constant(self, node: Constant, is_ordered: bool = False) -> str:
        if not isinstance(side := node.sort, Side) or side not in self._sides:
            return super().constant(node, is_ordered)
        label = self._labels[side.poset.labels[node.value - 1]]
        return literal(label if isinstance(label, tuple) else str(label))


def _reads_labels(node: Node, values: Side) -> bool:
    """Whether it looks into a label. A value may count as its place, and name a point."""
    own = node.parts[0].sort if node.parts else None
    if node.function == "number":
        return own != "truth" and not (own is values and list(values.numbers) == [*range(1, values.size + 1)])
    return node.function in _ON_LABELS or (
        node.function == "element" and (len(node.parts) != 1 or not isinstance(own, Side))
    )


def retyped(case: Case, rng: random.Random) -> tuple[Statement, Mapping[Any, Label]] | None:
    """With the new label of each old one. None if the case needs factors, or labels that cannot be typed."""
    sides, forms = case.stated.sides, [form for each in case.stated.texts for form in each.constraints]
    nodes, binders = list(walk(*forms)), binders_in(*forms)
    labels: dict[Any, Label] = {
        label: label for side in (sides.points, sides.values) for label in side.poset.labels
    }
    if any(getattr(sort, "whole", None) for sort in (*(x.sort for x in nodes), *(x.over for x in binders))):
        return None
    if any(_reads_labels(node, sides.values) for node in nodes) or any(x.variables[1:] for x in binders):
        if any(x.factors for x in binders) or any(
            parse_label(label_text(x)) != x or '"' in label_text(x) for x in labels
        ):
            return None
    else:
        counts = any(node.function == "number" and node.parts[0].sort is sides.values for node in nodes)
        name = rng.choice(_WORDS if counts else _WORDS + _NUMBERS)
        labels = dict(zip(labels, map(name, rng.sample(range(len(labels)), len(labels))), strict=True))
    where = tuple(map(_Renaming(sides, labels).constraint, forms))
    return Statement(_typed(sides.points, labels, rng), _typed(sides.values, labels, rng), where), labels


def _typed(side: Side, labels: Mapping[Any, Label], rng: random.Random) -> str | Poset:
    """As an expression of relations, or as a list of points if there is no relation to write."""
    names, covers = [labels[label] for label in side.poset.labels], side.poset.covers
    if not covers:
        return Poset(tuple(rng.sample(names, len(names))), ())
    quoted = [f'"{label_text(name)}"' for name in names]
    items = [rng.choice(["{0} < {1}", "{1} > {0}"]).format(quoted[a], quoted[b]) for a, b in covers] + quoted
    return "; ".join(rng.sample(items, len(items)))
