import pytest

from homcheck.notation import parse_poset
from homcheck.solvers.lattice.posets.diagram import dual
from homcheck.solvers.lattice.posets.isomorphisms import isomorphisms


@pytest.mark.parametrize(("text", "keeping", "reversing"), [("B4", 24, 24), ("V", 2, 0), ("Crown(3)", 6, 6)])
def test_all_symmetries_of_small_posets_are_found(text, keeping, reversing):
    poset = parse_poset(text)
    assert (len(isomorphisms(poset, poset)), len(isomorphisms(poset, dual(poset)))) == (keeping, reversing)
