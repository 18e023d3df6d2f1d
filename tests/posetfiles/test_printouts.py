"""The formats of the field, with their directions and displayed labels."""

import gzip
import importlib.util
import json

import pytest
from printouts import FROM_ZERO, LETTERS, PRINTOUTS
from samples import POSET_FILES

from homcheck import InputError, Poset
from homcheck.files import TextFile, read_text
from homcheck.model.errors import collecting
from homcheck.posetfiles import Reading, read_posets

FILES = PRINTOUTS | POSET_FILES
# These say with < or with a header which point is lower.
STATED = ("one line", "relations in braces", "header.csv", "chains.txt")


def read(text, name="poset.txt", **reading):
    (poset,) = read_posets(TextFile(name, text), Reading(**reading))
    return poset


def shape(poset):
    return set(poset.labels), {(poset.labels[a], poset.labels[b]) for a, b in poset.covers}


def wanted(name, step=1):
    a, b, c, d, e = "abcde" if name in LETTERS else range(5) if name in FROM_ZERO else range(1, 6)
    return {a, b, c, d, e}, {pair[::step] for pair in ((a, b), (a, c), (c, d))}


@pytest.mark.parametrize("name", PRINTOUTS)
def test_read_upward_and_gzipped(name, write):
    with collecting():
        assert shape(read(FILES[name], name)) == wanted(name)
        packed = gzip.compress(FILES[name].replace("\n", " \r\n").encode("utf-16"))
        assert shape(Poset.from_file(write(f"{name}.gz", packed), direction="UP")) == wanted(name)


@pytest.mark.parametrize("name", FILES)
def test_read_downward(name):
    if name in STATED:
        with pytest.raises(InputError, match="contradicts"):
            read(FILES[name], name, direction="down")
    else:
        with collecting():
            poset = read(FILES[name], name, direction="down")
        assert shape(poset) == wanted(name, 1 if name == "reversed.csv" else -1)


def yed(low_y, arrows='source="none" target="standard"'):
    def node(name, text, y):
        inner = f'<y:Geometry y="{y}"/><y:NodeLabel>{text}<y:LabelModel>x</y:LabelModel></y:NodeLabel>'
        return f'<node id="{name}"><data key="d6"><y:ShapeNode>{inner}</y:ShapeNode></data></node>'

    return (
        '<graphml xmlns:y="http://www.yworks.com/xml/graphml"><key for="node" id="d6"/>'
        f'<graph edgedefault="directed">{node("n0", "low", low_y)}{node("n1", "a &amp; b", 50)}'
        f'<edge source="n0" target="n1"><data key="d9"><y:Arrows {arrows}/></data></edge></graph></graphml>'
    )


@pytest.mark.parametrize(
    "text",
    [
        yed(90),
        'digraph { n0 [label=low]; n1 [label="a &amp;\\nb"]; n0 -> n1 }',
        "digraph { n0 [name=low]; n1 [label=<<i>a</i> &amp; b>]; n0 -> n1 }",
        'graph [ directed 1 node [ id "n0" name "low" ] node [ id "n1" label "a &#38; b" ]'
        ' edge [ source "n0" target "n1" ] ]',
        'graph BT\n n0([low]) --> n1["a #amp; b"]',
    ],
)
def test_displayed_labels(text):
    poset = read(text)
    assert (poset.labels, poset.captions, poset.covers) == (("n0", "n1"), ("low", "a & b"), ((0, 1),))
    assert not poset.drawn_downward


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        (yed(10), "down the page"),
        ("digraph { rankdir=TB; a -> b }", "rankdir=TB"),
        ("digraph { edge [dir=none]; a -> b }", "no arrowheads"),
        ("graph TD\n a --> b", "TD"),
        ("top,a\ntop,b\n", "'top' comes out minimal"),
        ("digraph { a -> b; b [label=Bottom] }", "'Bottom' comes out maximal"),
    ],
)
def test_signs_of_a_downward_drawing(text, sign):
    assert sign in read(text).drawn_downward
    assert not read(text, direction="up").drawn_downward


@pytest.mark.parametrize(
    "text",
    [
        "graph { a -- b }",
        "digraph { a -> b [dir=back] }",
        "a -- b",
        "graph LR\n a --- b",
        "{a <-> b}",
        "IGRAPH UN-- 2 1 --\n+ edges (vertex names):\na--b",
        '{"directed": false, "nodes": ["a", "b"], "edges": [["a", "b"]]}',
        'graph [ node [ id "a" ] node [ id "b" ] edge [ source "a" target "b" ] ]',
        yed(0).replace("directed", "undirected"),
        yed(0, 'source="standard" target="none"'),
    ],
)
def test_a_direction_lets_a_graph_be_read_as_written(text):
    with pytest.raises(InputError, match=r"--direction up.*--direction down"):
        read(text)
    assert [read(text, direction=way).covers for way in ("up", "down")] == [((0, 1),), ((1, 0),)]


def test_a_pin_on_a_displayed_label_and_a_direction(write, homcheck):
    write("v.dot", "digraph { n0 [label=peak]; n0 -> {n1 n2} }")
    for flags, count in ([], "1\n"), (["--direction", "down"], "9\n"):
        assert (
            homcheck("count", "v.dot", "--where", "xi(peak) = 3", "--engine", "recursion", *flags).out
            == count
        )


def test_the_direction_in_a_case(write, homcheck):
    write("v.txt", "a b\na c\n")
    pairs = {"elements": ["a", "b", "c"], "relations": [["a", "b"], "a -> c"]}
    posets = [{"file": "v.txt", "direction": "down"}, {**pairs, "direction": "down"}, pairs]
    cases = [{"name": n, "poset": poset, "where": "xi(a) = 3"} for n, poset in enumerate(posets)]
    ran = homcheck(
        "run", write("c.yaml", json.dumps({"cases": cases})), "--engines", "recursion,sat", "--json", "-"
    )
    assert [case["count"] for case in ran.cases] == ["9", "9", "1"]


@pytest.mark.parametrize(
    "text", ["digraph { a }\n// next\ndigraph { a -> b }\n", "([],1)\n([(0,1)],2)\n", "&@?\n&AO\n"]
)
def test_several_posets(text):
    assert [poset.size for poset in read_posets(TextFile("p", text), Reading())] == [1, 2]


def test_labels_in_printouts():
    assert shape(read("{frozenset(): [frozenset({1, 2})]}"))[1] == {("{}", "{1,2}")}
    assert shape(read("[[{}, {1}], [{1}, {1, 2}]]"))[1] == {("{}", "{1}"), ("{1}", "{1,2}")}
    assert read("[(set(), frozenset({0, 8})), (frozenset({8}), frozenset({8, 0}))]").size == 3
    assert read("<|{0, 1} -> {{1, 1}}, {1, 0} -> {{1, 1}}|>").size == 3
    assert shape(read("1 2 < 2 1"))[1] == {("1 2", "2 1")}
    assert shape(read("gap>a"))[1] == {("a", "gap")}
    assert shape(read("[[a:b, 12|3]]"))[1] == {("a:b", "12|3")}
    assert shape(read("{{0, 0} -> {0, 1}}"))[1] == {((0, 0), (0, 1))}
    assert shape(read("[[New York, s1*s2], [-1, 1/2]]"))[1] == {("New York", "s1*s2"), (-1, "1/2")}
    assert shape(read('digraph { -1 -> "%a" -> "b" + "\\\\" }'))[1] == {(-1, "%a"), ("%a", "b\\")}
    assert shape(read('lower,upper\n"a<b",[0,1)\nf(x, y),-\n'))[1] == {("a<b", "[0,1)"), ("f(x, y)", "-")}


def test_similar_names_in_dot_are_two_points_with_a_warning():
    with collecting() as warnings:
        assert read("digraph { left -> a; LEFT -> a }").size == 3
    assert "could be one point or two" in str(warnings[0])


def test_dot_without_pygraphviz(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"homcheck\[dot\]"):
        read("digraph { a }")


def test_gzip_is_bounded_checked_and_written_back(write):
    packed = gzip.compress(b"a b\n")
    file = read_text(write("p.gz", packed))
    assert gzip.decompress(file.encode(file.text)) == b"a b\n"
    with pytest.raises(InputError, match="damaged or cut short"):
        read_text(write("p.gz", packed[:-3]))
    with pytest.raises(InputError, match="over the limit of 67,108,864 bytes"):
        read_text(write("p.gz", gzip.compress(b"a" * 2**20) * 10_000))
