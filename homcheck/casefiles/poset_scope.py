"""The posets of one case file: those that it names under `posets`, and those of its cases and targets."""

from collections.abc import Callable
from typing import TypeVar, cast

from homcheck.casefiles.errors import Errors
from homcheck.casefiles.fields import entries_of, text_of
from homcheck.casefiles.nodes import Node
from homcheck.casefiles.poset_mappings import read_mapping
from homcheck.model import InputError, Poset
from homcheck.model.errors import quote
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.posets.expressions import plan_poset, poset_name
from homcheck.notation.posets.plans import Plan
from homcheck.notation.posets.targets import check_target, plan_target
from homcheck.notation.spelling import lower_scripts

_T = TypeVar("_T")


class PosetScope:
    def __init__(self, file: str, notes: dict[str, str]) -> None:
        self._file, self._notes = file, notes
        self._named: dict[str, Plan] = {}
        self._broken: list[str] = []
        self._known: dict[object, object] = {}

    def define(self, node: Node, errors: Errors) -> None:
        """Read `posets`, where each may use those before it."""
        for name, key, value in entries_of(node, "`posets`", "`Name: C2 x C3`, a poset a line"):
            with errors.caught(self._file, key.line):
                self._named[poset_name(name)] = self._definition(name, value)
                self._known.clear()  # the new name may hide a built-in one
            if name not in self._named:
                self._broken.append(name)

    def _definition(self, name: str, node: Node) -> Plan:
        if node.kind != "mapping":
            return self.expression(node, {})
        if len(posets := self.mapping(node)) > 1:
            cause = f"the file of {quote(name)} holds {len(posets):,} posets"
            raise InputError(cause, "Put it under a case's `poset`, to get a case for each.")
        return Plan.of(posets[0])

    def uses_broken_name(self, node: Node) -> bool:
        """Whether reading the node might only repeat an error that its definition has caused."""
        return any(name in node.text for name in self._broken)

    def mapping(self, node: Node, direction: Node | None = None) -> list[Poset]:
        return read_mapping(node, self._file, self._notes, direction)

    def expression(self, node: Node, parameters: Parameters) -> Plan:
        return self._shared(plan_poset, text_of(node, "the poset"), parameters)

    def target(self, node: Node, parameters: Parameters) -> int | Poset:
        target = self._shared(plan_target, text_of(node, "`target`"), parameters)
        return check_target(target) if isinstance(target, int) else target

    def _shared(
        self, read: Callable[[str, Parameters, dict[str, Plan]], _T], text: str, parameters: Parameters
    ) -> _T:
        """Cases that differ only in parameters that a poset does not use share one poset."""
        # The value of one parameter may be an expression that uses another.
        written = lower_scripts(" ".join([text, *map(str, parameters.values())]))
        key = read, text, tuple((name, value) for name, value in parameters.items() if name in written)
        if key not in self._known:
            self._known[key] = read(text, parameters, self._named)
        return cast(_T, self._known[key])
