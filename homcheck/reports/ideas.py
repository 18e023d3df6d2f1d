"""The ideas that methods of different families share. Their code is separate, but an idea can be wrong."""

from collections.abc import Iterable

from homcheck.runner.task import Result
from homcheck.runner.verdict import Outcome

IDEAS = {
    "the zeta transform on a lattice of down-sets": {
        "lattice": {"multichains", "branches"},
        "recursion": {"arrays"},
    },
    "summing out the leaves of a tree": {"lattice": {"forest"}, "split": {"forest"}},
    "shuffling the branches of a tree": {"lattice": {"shuffles"}, "split": {"shuffles"}},
    "merging partial maps that agree on a frontier": {
        "lattice": {"transfer"},
        "split": {"sweep"},
        "recursion": {"peeling"},
    },
    "paths through the down-sets": {"lattice": {"paths"}, "split": {"paths", "removal", "descents"}},
    "a sum over intervals of down-sets": {"lattice": {"cube", "mirrored-cube"}, "split": {"intervals"}},
    "branching with a memo of components": {
        "split": {"branching", "separator", "search"},
        "sat": {"component-caching"},
    },
    "backtracking with propagation": {"split": {"search"}, "sat": {"enumeration"}, "cp": {"enumeration"}},
}
"""For each idea, the methods of each family that rest on it."""


def shared_ideas(outcome: Outcome) -> list[str]:
    """Those that every count behind a confirmation has used, for the whole problem or for a part."""
    if not outcome or len(outcome.families) < 2:
        return []
    counted = [result for result in outcome.results if result.count is not None]
    return [idea for idea in IDEAS if all(_rests_on(result, idea) for result in counted)]


def _rests_on(result: Result, idea: str) -> bool:
    return not IDEAS[idea].get(result.family, set()).isdisjoint(result.methods)


def caveats(outcomes: Iterable[Outcome]) -> list[str]:
    """The lines that follow a confirmation."""
    ideas = dict.fromkeys(idea for outcome in outcomes for idea in shared_ideas(outcome))
    return [f"their code is separate, but they share an idea: {idea}" for idea in ideas]
