import itertools
import random

import networkx as nx
import pytest
from oracle import random_poset

from homcheck.model import Poset
from homcheck.model import poset as poset_module
from homcheck.model.poset import CycleError, induced


@pytest.mark.parametrize("block", [1, 3, 8192])
def test_the_least_order_with_some_relations(block, monkeypatch):
    monkeypatch.setattr(poset_module, "_BLOCK", block)
    rng, points = random.Random(block), range(7)
    for _ in range(20):
        relations = [pair for pair in itertools.combinations(rng.sample(points, 7), 2) if rng.random() < 0.4]
        less = set(relations)
        for z, x, y in itertools.product(points, repeat=3):
            less |= {(x, y)} if {(x, z), (z, y)} <= less else set()
        poset = Poset.generated(points, [*relations, (0, 0)])
        assert set(poset.covers) == {
            (x, y) for x, y in less if not any({(x, z), (z, y)} <= less for z in points)
        }
        assert poset.below == [sum(1 << x for x in points if x == y or (x, y) in less) for y in points]


@pytest.mark.parametrize(("length", "left_out"), [(3, ()), (39, ()), (40, (20,)), (45, range(20, 26))])
def test_a_cycle_is_shown(length, left_out):
    steps = [(x, (x + 1) % length) for x in range(length)]
    with pytest.raises(CycleError) as caught:
        Poset.generated(range(length + 1), [*steps, (1, length)])
    names = [str(x % length) for x in range(length + 1) if x not in left_out]
    names[20:20] = ["…"] * bool(left_out)
    assert (caught.value.cause, caught.value.steps) == (
        f"the relations form a cycle: {' < '.join(names)}",
        steps,
    )


def test_a_cycle_is_shown_without_the_points_that_lead_to_it():
    with pytest.raises(CycleError, match="cycle: b < c < d < b") as caught:
        Poset.generated("abcd", [(0, 1), (1, 2), (2, 3), (3, 1)])
    assert caught.value.steps == [(1, 2), (2, 3), (3, 1)]


@pytest.mark.parametrize("seed", range(10))
def test_what_a_poset_derives_from_its_covers(seed):
    poset = random_poset(random.Random(seed), 9)
    graph = nx.DiGraph(poset.covers)
    graph.add_nodes_from(range(9))
    place = poset.linear_extension.index
    assert sorted(poset.linear_extension) == list(range(9))
    assert all(place(a) < place(b) for a, b in poset.covers)
    for x in range(9):
        below, above = {x, *nx.ancestors(graph, x)}, {x, *nx.descendants(graph, x)}
        assert (poset.below[x], poset.above[x]) == (sum(1 << a for a in below), sum(1 << b for b in above))
        assert poset.levels[x] == nx.dag_longest_path_length(graph.subgraph(below))


def test_covers_are_sorted_and_kept_points_are_numbered_in_their_order():
    assert Poset.generated(range(4), [(2, 3), (0, 3), (1, 2)]).covers == ((0, 3), (1, 2), (2, 3))
    chain = Poset("abcd", ((0, 1), (1, 2), (2, 3)))
    assert induced(chain, [3, 1, 2]) == Poset(("d", "b", "c"), ((1, 2), (2, 0)))
