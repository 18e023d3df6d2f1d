import math
from dataclasses import replace

import pytest
from lattice_trials import AMPLE, budget
from oracle import pair

from homcheck.builders.named import chain
from homcheck.model import Budget
from homcheck.notation import parse_poset
from homcheck.solvers.lattice import tuning
from homcheck.solvers.lattice.costs import Costly
from homcheck.solvers.lattice.cubes import MOST_DOWN_SETS
from homcheck.solvers.lattice.cubes.mirror import MirroredCube, mirrored_cube
from homcheck.solvers.lattice.instance import Instance
from homcheck.solvers.lattice.posets.diagram import dual
from homcheck.solvers.lattice.posets.isomorphisms import isomorphisms
from homcheck.solvers.lattice.transfer.method import Transfer


@pytest.mark.usefixtures("low_thresholds")
@pytest.mark.parametrize(
    ("text", "target"),
    [("B4", 2), ("B5", 2), ("B3", 3), ("B4", 3), ("B4 x C3", 2), ("B4", 5), ("B4 x N", 2), ("B4 x C4", 2)],
)
def test_the_mirrored_cube_against_the_transfer(text, target, monkeypatch):
    monkeypatch.setattr(tuning, "PART_STATES", 1 << 13)
    poset, checked = parse_poset(text), 0
    stars = [
        s for s in isomorphisms(poset, dual(poset)) if all(s[s[x]] == x != s[x] for x in range(poset.size))
    ]
    for star in stars[:12]:
        pairs = tuple(pair(x, y, target, lambda a, b: a + b == target + 1) for x, y in enumerate(star))
        problem = replace(Instance.unconstrained(poset, target), pairs=pairs)
        if method := mirrored_cube(problem):
            assert method.compiled(AMPLE, budget()) == Transfer(problem).compiled(AMPLE, budget())
            checked += 1
        assert not mirrored_cube(replace(problem, pairs=tuple(p for p in pairs if 0 not in p.points)))
    assert checked


def test_one_down_set_too_many_is_refused_whatever_the_time():
    method = MirroredCube(chain(MOST_DOWN_SETS), list(reversed(range(MOST_DOWN_SETS))))
    with pytest.raises(Costly):
        method.compiled(math.inf, Budget(seconds=math.inf))
