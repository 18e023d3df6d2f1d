"""A case from a call, whose answers name the points and values as the caller does."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Self

from homcheck.casefiles.case import Case

Elements = Mapping[Hashable, Hashable]
"""For a Sage poset or a graph, the element that each label stands for. For any other poset it is empty."""


@dataclass(frozen=True, eq=False)
class CalledCase(Case):
    of_points: Elements = field(default_factory=dict)
    of_values: Elements = field(default_factory=dict)

    @classmethod
    def around(cls, case: Case, of_points: Elements, of_values: Elements) -> Self:
        called = cls(case.name, case.build, of_points=of_points, of_values=of_values)
        vars(called).update(vars(case))  # its other fields, and the problem and question that it has built
        return called

    @property
    def points(self) -> list[Hashable]:
        return [self.of_points.get(label, label) for label in self.problem.poset.labels]

    @property
    def values(self) -> list[Hashable]:
        return [self.of_values.get(label, label) for label in self.problem.value_labels]

    def key_value(self, key: int) -> Hashable:
        labelled = super().key_value(key)
        if isinstance(labelled, frozenset):
            return frozenset(self.of_points.get(label, label) for label in labelled)
        return self.of_values.get(labelled, labelled) if self.posed.names else labelled
