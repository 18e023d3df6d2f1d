"""JSON, and the lists and dictionaries that other programs print."""

import pytest
from poset_texts import read, shape

from homcheck import InputError


def test_labels_in_printouts():
    assert shape(read("{frozenset(): [frozenset({1, 2})]}"))[1] == {("{}", "{1,2}")}
    assert shape(read("[[{}, {1}], [{1}, {1, 2}]]"))[1] == {("{}", "{1}"), ("{1}", "{1,2}")}
    assert read("[(set(), frozenset({0, 8})), (frozenset({8}), frozenset({8, 0}))]").size == 3
    assert read("<|{0, 1} -> {{1, 1}}, {1, 0} -> {{1, 1}}|>").size == 3
    assert read("([{0, 1}, {1, 0}], [])").size == read("Graph[{1, 2}, {}]").size == 2
    assert shape(read("[[a:b, 12|3]]"))[1] == {("a:b", "12|3")}
    assert shape(read("{{0, 0} -> {0, 1}}"))[1] == {((0, 0), (0, 1))}
    assert shape(read("[[New York, s1*s2], [-1, 1/2]]"))[1] == {("New York", "s1*s2"), (-1, "1/2")}


def test_the_captions_of_nodes_in_json():
    assert read('{"nodes": [{"id": 1, "label": "low"}, {"id": 2, "name": 2}]}').captions == ("low", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(4, [(0,1)])", "not a pair"),
        ("[[0 1 ... 0]\n [0 0 ... 0]]", "leaves out"),
        ("[[1, 2], [2 3, 4]]", "unexpected"),
        ("[[1, 2], [2, 3] [3, 4]]", "unexpected"),
        ("[[1, 2],\n [2, 3, 4]]", ":2: relation 2 is not a pair"),
        ("[[a<b, c]]", "unexpected"),
        ("[[1, 2]] and more", "beside the list"),
        ("([(0,3)],3)", "'3' is in a relation and not among"),
        ("{1: [2], 1: [3]}", "repeated"),
        ('{"element": ["a"], "relation": ["b"]}', "neither a field"),
        ('{"from": ["a", "b"], "to": ["c", "d"]}', "neither a field"),
        ("Poset([[1, 2]], element_labels=[3, 4])", "argument"),
        ("[" * 200 + "]" * 200, "nesting"),
        ('{"edges": ' + "[" * 100_000, "nesting"),
        ('{"elements": [1], "relation": []}', "Did you mean 'relations'"),
        ('{"elements": [1], "relations": [[1, 2]]}', "not among the points"),
        ("[[1, 2], [2, 3]", "does not end"),
        ("[[1, 2]]\n[[2, 3]]", ":2: unexpected"),
        ('{"nodes": [{"id": 1}], "adjacency": []}', "a list for each node"),
        ('[["", 1]]', "empty name"),
    ],
    ids=lambda text: text[:40],
)
def test_a_refusal_names_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
