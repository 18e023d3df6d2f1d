import pytest
from oracle import all_maps, random_problem

from homcheck.probing.cutting import cut


@pytest.mark.parametrize("seed", range(40))
def test_parts_partition_the_maps(seed):
    problem = random_problem(seed)
    assert sorted(xi for part in cut(problem, 5) for xi in all_maps(part)) == sorted(all_maps(problem))
