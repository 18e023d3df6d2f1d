"""One poset in every format, however it is saved, and in both directions."""

import gzip
import json

import pytest
from poset_texts import read, read_all, shape
from printouts import FROM_ZERO, LETTERS, PRINTOUTS
from samples import POSET_FILES, SAVED_AS

from homcheck import InputError, Poset
from homcheck.model.errors import collecting

FILES = PRINTOUTS | POSET_FILES
# These say with < or with a header which point is lower.
STATED = ("one line", "relations in braces", "header.csv", "chains.txt")


def wanted(name, step=1):
    a, b, c, d, e = "abcde" if name in LETTERS else range(5) if name in FROM_ZERO else range(1, 6)
    return {a, b, c, d, e}, {pair[::step] for pair in ((a, b), (a, c), (c, d))}


@pytest.mark.parametrize("name", POSET_FILES)
def test_each_format_however_it_is_saved_or_named(name, write):
    assert shape(read(POSET_FILES[name], "no-suffix")) == wanted(name)
    for how, save in SAVED_AS.items():
        assert shape(Poset.from_file(write(name, save(POSET_FILES[name])))) == wanted(name), how


@pytest.mark.parametrize("name", POSET_FILES)
def test_direction_with_a_pin(name, write, homcheck):
    # The bottom at 3 fixes its component, and the isolated point is free.
    ran = homcheck("count", write(name, POSET_FILES[name]), "--where", "xi(1) = 3", "--engine", "recursion")
    assert (ran.out, "read 5 points" in ran.err) == ("3\n", True)


@pytest.mark.parametrize("name", PRINTOUTS)
def test_read_upward_and_gzipped(name, write):
    assert shape(read(FILES[name], name)) == wanted(name)
    packed = gzip.compress(FILES[name].replace("\n", " \r\n").encode("utf-16"))
    with collecting():
        assert shape(Poset.from_file(write(f"{name}.gz", packed), direction="UP")) == wanted(name)


@pytest.mark.parametrize("name", FILES)
def test_read_downward(name):
    if name in STATED:
        with pytest.raises(InputError, match="contradicts"):
            read(FILES[name], name, direction="down")
    else:
        poset = read(FILES[name], name, direction="down")
        assert shape(poset) == wanted(name, 1 if name == "reversed.csv" else -1)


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
    assert [poset.size for poset in read_all(text)] == [1, 2]


def test_isolated_points_can_be_added(write, homcheck):
    assert shape(read("[[1, 2], [1, 3], [3, 4]]", elements=(5, 1))) == wanted("pairs.json")
    assert homcheck("count", write("e.csv", "1,2"), "--elements", "z,(1,2)", "--engine", "cp").out == "54\n"


def test_labels_are_what_was_typed():
    assert shape(read("lower,upper\n010,10\n1.10,no\n"))[1] == {("010", 10), ("1.10", "no")}
    assert shape(read("[[1.10, 1.1]]", "p.json"))[1] == {("1.10", "1.1")}
    for text in "(0,0),(0,1)", '"(0, 0)";"(0, 1)"', "(0, 0) (0, 1)", "[[(0, 0), (0, 1)]]", "{{{0,0},{0,1}}}":
        assert shape(read(text))[1] == {((0, 0), (0, 1))}, text


def test_similar_labels_can_be_vouched_for():
    assert len(shape(read("top,TOP", elements=("top", "TOP")))[0]) == 2


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        ("# a remark", "adjlist", "no rows"),
        ("# a remark", "digraph6", "no posets"),
        ("// a remark", "dot", "no graph"),
        ("Version 1", "gml", "no GML graph"),
        ("<graphml/>", "graphml", "no GraphML graph"),
        ("a->b", "igraph", "not a graph as igraph prints it"),
        ("a --> b", "mermaid", "not a Mermaid flowchart"),
        ("graph BT", "mermaid", "no nodes"),
        ("{}", "json", "dictionary is empty"),
    ],
)
def test_a_file_without_a_poset_is_never_the_empty_one(text, kind, message):
    with pytest.raises(InputError, match=message):
        read(text, format=kind)


@pytest.mark.parametrize("text", ["010\n001\n000", "([(0,1)],3)", "&BW?"])
def test_elements_cannot_add_to_a_format_that_fixes_its_points(text):
    assert read(text, elements=(1,)).size == 3
    with pytest.raises(InputError, match="cannot add any"):
        read(text, elements=("x",))
