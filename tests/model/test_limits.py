import importlib

import pytest

from homcheck.model import InputError, Poset, limits


@pytest.mark.parametrize(
    ("module", "documented"),
    [
        (
            "model.limits",
            {"POINTS": 10**5, "RELATIONS": 2 * 10**6, "COORDINATES": 2 * 10**7, "TARGET": 10**4},
        ),
        ("model.limits", {"GROUND_CONSTRAINTS": 2 * 10**6, "TABLE_ENTRIES": 4 * 10**6, "CASES": 10**5}),
        (
            "model.limits",
            {"TOTAL_POINTS": 2 * 10**7, "FILE_BYTES": 2**26, "NESTING": 100, "ALIAS_NODES": 10**6},
        ),
        ("model.limits", {"NUMBER_BITS": 2 * 10**6, "DRAWN_POINTS": 5000, "POLYNOMIAL_POINTS": 1000}),
        ("notation.grounding.grounder", {"GROUND_TERMS": 5 * 10**6}),
        ("notation.explicit.evaluation", {"ASSIGNMENTS": 10**7}),
        ("notation.explicit.sides", {"ORDERED_POINTS": 20_000}),
        ("notation.reading", {"SEARCH_STEPS": 1_500_000}),
    ],
)
def test_the_limits_are_those_of_the_manual(module, documented):
    for name, most in documented.items():
        limit = getattr(importlib.import_module(f"homcheck.{module}"), name)
        limit.check(most)
        with pytest.raises(InputError, match=f"over the limit of {most:,}"):
            limit.check(most + 1)


@pytest.mark.parametrize("name", ["POINTS", "RELATIONS"])
def test_a_generated_poset_keeps_to_the_limits(name, monkeypatch):
    monkeypatch.setattr(limits, name, limits.Limit(1, name, ""))
    with pytest.raises(InputError, match=name):
        Poset.generated("abc", [(0, 1), (1, 2)])
