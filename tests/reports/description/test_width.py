import itertools
import random

from homcheck.model import Poset
from homcheck.reports.description.width import width


def test_the_width_is_the_size_of_a_largest_antichain():
    rng = random.Random(0)
    for _ in range(200):
        points = range(rng.randrange(9))
        poset = Poset.generated(points, [p for p in itertools.combinations(points, 2) if rng.random() < 0.35])
        antichains = (
            subset
            for size in range(poset.size + 1)
            for subset in itertools.combinations(points, size)
            if not any(poset.above[x] >> y & 1 for x, y in itertools.permutations(subset, 2))
        )
        assert width(poset) == max(map(len, antichains))
