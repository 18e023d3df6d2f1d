"""Which tests a mutant meets, and in which order."""

import ast
from collections import Counter, defaultdict

import pytest

from mutation.memory import Memory
from mutation.mutants import Line, Mutant


class Schedule:
    """It is made once the tests are traced. `budget` is in seconds of traced time for each mutant."""

    def __init__(self, memory: Memory, items: dict[str, pytest.Item], budget: float) -> None:
        self._memory, self._items, self._budget = memory, items, budget
        self._covering: dict[Line, set[str]] = defaultdict(set)
        self._routes: dict[str, Counter[str]] = defaultdict(Counter)
        """For each file and test, a hash of the lines that the test runs there."""
        for test, lines in memory.reach.items():
            for line in lines:
                self._covering[line].add(test)
                self._routes[line.file][test] += hash(line)
        self._kills: dict[ast.stmt, Counter[str]] = defaultdict(Counter)
        self._former_killers: dict[str, str] = {}

    def credit(self, mutant: Mutant, killer: str) -> None:
        self._kills[mutant.statement][killer] += 1
        self._kills[mutant.top][killer] += 1

    def reopen(self, mutant: Mutant) -> None:
        """A killed mutant has to be killed again, and meets its killer first."""
        self._former_killers[mutant.name] = self._memory.killer.pop(mutant.name)

    def candidates(self, mutant: Mutant) -> set[str]:
        """The tests that may reach it."""
        lines = mutant.source.lines
        if mutant.in_function:
            own = self._covering.get(lines[mutant.node.lineno])
            return own or self._covering.get(lines[mutant.statement.lineno], set())
        # A constant matters where it is named, and a default or a decorator where its file runs.
        name = mutant.subject
        near = [line for line in self._covering if name in line.text or name == line.top]
        near = near or [line for line in self._covering if line.file == mutant.source.name]
        return self._inspecting(mutant).union(*(self._covering[line] for line in near))

    def untried(self, mutant: Mutant) -> set[str]:
        return self.candidates(mutant) - self._memory.passed.get(mutant.name, set())

    def tests(self, mutant: Mutant) -> list[str]:
        """Those that fit the budget, the most promising first."""
        ranks, chosen, left = self._ranks(mutant), [], self._budget
        for test in sorted(ranks, key=ranks.__getitem__):
            if left <= 0:
                break
            chosen.append(test)
            left -= self._memory.costs[test]
        return chosen

    def _ranks(self, mutant: Mutant) -> dict[str, float]:
        """A test goes early if it is quick, is unlike the quicker ones, or has killed a neighbour."""
        costs, untried = self._memory.costs, self.untried(mutant)
        near, far = self._kills[mutant.statement], self._kills[mutant.top]
        # Tests are alike if they are rows of one function, or if they run the same lines of the file.
        seen: Counter[int | str] = Counter()
        ranks = {}
        for test in sorted(untried, key=lambda test: (costs[test], test)):
            route, function = self._routes[mutant.source.name][test], test.partition("[")[0]
            seen.update([route, function])
            ranks[test] = (
                costs[test] * (seen[route] + seen[function]) / (1 + 30 * near[test] + 10 * far[test])
            )
        ranks |= dict.fromkeys(self._inspecting(mutant) & untried, 0)
        if (former := self._former_killers.get(mutant.name)) in costs:
            ranks[former] = -1
        return ranks

    def _inspecting(self, mutant: Mutant) -> set[str]:
        """The tests that may read a constant or a class directly: they run no line, or are given its name."""
        if mutant.in_function:
            return set()
        word = repr(mutant.subject)
        return {test for test, lines in self._memory.reach.items() if not lines or word in self._given(test)}

    def _given(self, test: str) -> str:
        item = self._items[test]
        return repr(item.callspec.params) if hasattr(item, "callspec") else ""
