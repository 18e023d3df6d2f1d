"""A confirmation says when its families share an idea."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from outcomes import outcome

from homcheck.adapters.registry import BUILT_IN
from homcheck.reports.ideas import IDEAS, shared_ideas

ROOT = Path(__file__).parents[2]
ZETA = ["the zeta transform on a lattice of down-sets"]


@pytest.mark.parametrize(
    ("methods", "ideas"),
    [
        ({"lattice": "multichains", "recursion": "arrays"}, ZETA),
        ({"lattice": "forest multichains", "recursion": "arrays theorem"}, ZETA),
        ({"lattice": "multichains", "recursion": "theorem"}, []),
        ({"lattice": "multichains", "recursion": "arrays", "split": "sweep"}, []),
        ({"lattice": "multichains", "recursion": "arrays", "mine": ""}, []),
        ({"lattice": "multichains"}, []),
    ],
)
def test_only_an_idea_behind_every_count_is_named(methods, ideas):
    made = outcome(quorum=1, **dict.fromkeys(methods, 6))
    results = tuple(replace(result, methods=tuple(methods[result.name].split())) for result in made.results)
    assert shared_ideas(replace(made, results=results)) == ideas


def test_the_line_follows_the_confirmation(homcheck):
    words = "count", "Lambda", "--engines"
    assert homcheck(*words, "lattice,split").err.endswith("an idea: summing out the leaves of a tree\n")
    assert homcheck(*words, "lattice,recursion").err == "confirmed by lattice, recursion\n"


def test_each_idea_is_documented_and_names_methods_that_exist():
    page = (ROOT / "docs/commands.md").read_text().lower()
    for idea, families in IDEAS.items():
        [row] = re.findall(rf"^\| {idea} \|.*", page, re.MULTILINE)
        for family, methods in families.items():
            folder = ROOT / ("" if family == "recursion" else "solvers") / family
            source = "".join(path.read_text() for path in folder.rglob("*.py"))
            sole = {engine.only_method for engine in BUILT_IN if engine.family == family}
            assert all(f"`{name}`" in row and (f'"{name}"' in source or name in sole) for name in methods)
