"""Constraints on real files that display their nodes under other names, or that seem to be drawn downward."""

import networkx
import pytest

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.suite import load_suite
from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.notation import parse_problem

DOT = 'digraph { %s; n0 [label="root"]; n1 [label="a leaf"]; n2 [label="a leaf"]; n0 -> n1; n0 -> n2 }'


GRAPHML = """\
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="label" attr.type="string"/>
  <graph edgedefault="directed">
    <node id="n0"><data key="d0">top</data></node>
    <node id="n1"><data key="d0">leaf</data></node>
    <edge source="n0" target="n1"/>
  </graph>
</graphml>
"""


@pytest.fixture
def read(write):
    """The values that each point may take, and the warnings."""

    def read(name, content, where, direction=""):
        case = (
            f"cases:\n- name: a\n  poset: {{file: {write(name, content)}, {direction}}}\n  where: {where}\n"
        )
        with collecting() as found:
            problem = load_suite([write("c.yaml", case)], BUILT_IN).cases[0].problem
        return dict(zip(problem.poset.labels, problem.allowed, strict=True)), [str(one) for one in found]

    return read


def test_dot(read):
    pytest.importorskip("pygraphviz")
    values, (warning,) = read("p.dot", DOT % "rankdir=TB", "xi(root) = 2; xi(n2) = 3")
    assert values == {"n0": (2,), "n1": (1, 2, 3), "n2": (3,)}
    assert warning.startswith(
        "c.yaml:4: the file of the poset seems to be drawn downward (it has rankdir=TB)"
    )
    with pytest.raises(InputError, match="n1 and n2 are both displayed as 'a leaf'"):
        read("p.dot", DOT % "rankdir=BT", "xi(a leaf) = 2")


def test_graphml(read):
    values, (warning,) = read("p.graphml", GRAPHML, "xi(leaf) = 1")
    assert values == {"n0": (1, 2, 3), "n1": (1,)}
    assert "its point 'top' comes out minimal" in warning
    assert read("p.graphml", GRAPHML, "surjective")[1] == []
    assert read("p.graphml", GRAPHML, "xi(top) = 1", "direction: down") == ({"n0": (1,), "n1": (1, 2, 3)}, [])


def test_gml_from_networkx(read):
    gml = "\n".join(networkx.generate_gml(networkx.DiGraph([(2, 0), (2, 1)])))
    values, (warning,) = read("p.gml", gml, "xi(2) = 1")
    assert values == {0: (1, 2, 3), 1: (1, 2, 3), 2: (1,)}
    assert (
        "2 is the identifier of one point, which is taken, and the displayed name of the point 0" in warning
    )
    assert "`for v in {2}` or `for v in {0}`" in warning
    assert read("p.gml", gml, "xi(v) = 1 for v in {2}") == (values, [])
    assert read("p.gml", gml, "xi(v) = 1 for v in {0}") == ({0: (1,), 1: (1, 2, 3), 2: (1, 2, 3)}, [])


SWAPPED = Poset((1, 2, 3, 4), ((0, 1), (1, 2), (2, 3)), captions=("2", "1", "3", "3"))
PAIRS = Poset(((1, 1), (1, 2)), (), captions=("(1,2)", "(1,1)"))
WORDS = Poset(("p", "q"), ((0, 1),), captions=("q", "p"))


@pytest.mark.parametrize(
    ("poset", "target", "constraint", "doubted"),
    [
        (SWAPPED, 3, "xi(1) = 2", "1 is the identifier of one point"),
        (SWAPPED, 3, "xi(x) = 1 for x in points if x <= 2", "2 is the identifier of one point"),
        (SWAPPED, 3, "xi(join(x, 2)) = 1 for x in points", "2 is the identifier of one point"),
        (SWAPPED, 3, "xi(3) = 1; xi(4) = 2; xi(i) <= i; xi(i + 1) >= 1", None),
        (PAIRS, 3, "xi(1,2) = 1", "(1,2) is the identifier of one point"),
        (PAIRS, 3, "xi(1,i) = 1", None),
        (WORDS, 3, "xi(p) = 1", "p is the identifier of one point"),
        ("C2", SWAPPED, "xi(1) in {2, 3}", "2 is the identifier of one value"),
        ("C2", SWAPPED, "xi(1) != v for v in values if v = 2", "2 is the identifier of one value"),
        ("C2", SWAPPED, "xi(1) + 1 = xi(2); xi(1) = v for v in {2}", None),
        ("C2", WORDS, "q = xi(1)", "q is the identifier of one value"),
    ],
)
def test_an_identifier_that_is_the_caption_of_another(poset, target, constraint, doubted):
    with collecting() as found:
        parse_problem(poset, target, [constraint])
    assert [doubted in warning.cause for warning in found] == [True] * bool(doubted)
