"""In the families that have a table of tuning numbers, a route can be read off it, and replays."""

import ast
import re
from pathlib import Path

import pytest

from homcheck.recursion import tuning as recursion
from homcheck.solvers.lattice import tuning as lattice

each_family = pytest.mark.parametrize("tuning", [recursion, lattice], ids=["recursion", "lattice"])


def sources(tuning):
    """The family's other files."""
    table = Path(tuning.__file__)
    found = {path: path.read_text() for path in table.parent.rglob("*.py") if path != table}
    assert len(found) > 10
    return found


@each_family
def test_nothing_reads_a_clock_or_asks_what_is_loaded(tuning):
    for path, text in sources(tuning).items():
        assert not re.search(r"^\s*(from|import) (time|datetime|sys)\b", text, re.MULTILINE), path


@each_family
def test_every_number_has_a_unit_and_is_used(tuning):
    table, source = Path(tuning.__file__).read_text(), "".join(sources(tuning).values())
    names = re.findall(r"^(\w+) = .*  # [a-z -]+: \w", table, re.MULTILINE)
    assert names == list(filter(str.isupper, vars(tuning)))
    assert set(names) == set(re.findall(r"\btuning\.([A-Z_]+)", source))


@each_family
def test_no_fitted_constant_stands_outside_the_table(tuning):
    tiny, even_chance = 1e-9, 0.5
    for path, text in sources(tuning).items():
        constants = (node.value for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Constant))
        assert {value for value in constants if isinstance(value, float)} <= {0, 1, tiny, even_chance}, path
