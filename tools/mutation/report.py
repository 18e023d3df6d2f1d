"""The survivors and the score."""

from collections import Counter
from collections.abc import Callable, Container

from mutation.mutants import Mutant
from mutation.schedule import Schedule
from mutation.scope import SOURCES


def print_survivors(mutants: list[Mutant], killed: Container[str], schedule: Schedule) -> None:
    for mutant in mutants:
        if mutant.name not in killed:
            note = "survived" if schedule.candidates(mutant) else "not covered"
            if untried := schedule.untried(mutant):
                note = f"{len(untried)} tests untried"
            print(f"{mutant.source.name}:{mutant.node.lineno}: {mutant.change}  [{note}]")


def print_scores(mutants: list[Mutant], killed: Container[str]) -> None:
    groupings: list[Callable[[Mutant], str]] = [
        lambda mutant: next(filter(mutant.source.name.startswith, SOURCES)),
        lambda mutant: f"operator: {mutant.operator}",
        lambda mutant: "all",
    ]
    for group_of in groupings:
        kills = Counter(group_of(mutant) for mutant in mutants if mutant.name in killed)
        for group, tried in sorted(Counter(map(group_of, mutants)).items()):
            print(f"{group:32}{kills[group]:6} of {tried:5} killed {kills[group] / tried:7.1%}")
