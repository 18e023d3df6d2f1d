"""Small texts on either side of a sniffer's decision, and damaged ones, each with its outcome.

Most were found as the shortest text on which a mutant of the readers behaves otherwise. The outcomes are
model-labelled: they are the readers' own, kept where they agree with docs/poset-files.md.
"""

import pytest
from poset_texts import read_all, summary_of

from homcheck import InputError
from homcheck.model.errors import collecting

READ = [
    ("&?", {}, ""),
    ("[[(0, 0)(0. 1)]]", {}, "(0,0)<(0. 1)"),
    ("Graph[[() -> 2, b -> 1]]", {}, "()<2 b<1"),
    ("[Rule('a', 0)]", {}, "a<0"),
    (",a\n1,\n\n2,a", {}, "2<a 1"),
    ("{(0, 0): (0,  )}", {"header": True}, "(0,0)<0"),
    ("to 2", {}, "to<2"),
    (",from,to\n0", {}, "0"),
    ("[[0, 1][]]", {}, "0 1"),
    ("1\t\n\ta\t1", {}, "a<1"),
    ("n = 3\n", {}, "1 2 3"),
    ("2 1;ab cde", {}, "2 1<ab cde"),
    ("1\n2;2", {}, "2 (warned)"),
    ("2 6\n5 1", {}, "2<6 5<1"),
    ("4\n2\n2;1\n2;3", {}, "2<1 2<3 4"),
    ("b > c\n0", {}, "c<b 0"),
    ("0 b < a\n-1", {}, "0 b<a -1"),
    ("0,1\n0,1", {"format": "adjlist"}, "0<1"),
    ("2\t0", {"format": "adjlist"}, "2<0"),
    ("[] 0", {}, "[]<0"),
    ("a,b\nb,c[]\na-c", {}, "a<b b<c[] a-c"),
    ("5 3\n x\na\n{a}\nend end", {}, "5<3 a end x {a}"),
    ("4 > 2", {"direction": "down"}, "2<4"),
    ("[1, 1] []", {}, "[1, 1]<[]"),
    ('{"edges": {"a": ["b"], "From": []}}', {}, "a<b From"),
    ('{"nodes": ["a", "b", "c"], "upper_covers": {"a": ["b"]}}', {}, "a<b c"),
    ('{"edges": {"from": "a", "to": "b"}}', {}, "a<b"),
    ("{'a': {'B': {}, 'b': {}}}", {}, "a<B a<b"),
    ("{(0, 0): ((0, 1), 2)}", {}, "(0,0)<(0,1) (0,0)<2"),
    ("{'to': ['x'], 'y': ['x']}", {}, "to<x y<x"),
    ("{'siz': ['x']}", {}, "siz<x"),
    ('[{"From": 1, "To": 2}]', {}, "1<2"),
    ("([1], [])", {"elements": (2,)}, "1 2"),
    ("Graph[{DirectedEdge[1, 2]}]", {}, "1<2"),
    ("[[1, 2; 3, 4]]", {}, "(1,2)<(3,4)"),
    ("[[[0, 1]], 3]", {"format": "json"}, "0<1 2"),
    ("[0, 1],\n[0, 0]", {}, "0<1"),
    ("[[1, 2], [[1, 2], [2, 2]]]", {"format": "pairs"}, "(1,2)<(2,2) 1<2"),
    ("[[\u200b1, 2], [1, 3]]", {}, "1<2 1<3"),
    ("1,2\n\u200b,1,3", {"header": False}, "1<2 1<3"),
    ("1\t2", {"format": "tsv"}, "1<2"),
    ("AO x\nx y", {}, "AO<x x<y"),
    ("(1,2) (1,3)", {"format": "edges"}, "(1,2)<(1,3)"),
    ("from to {}\nto x {}", {}, "from<to to<x"),
    ("x y\n[1,] a b", {}, "a<b"),
    ("   [,1] [,2]\n[1,] a b\n[2,] c d", {}, "a<b c<d"),
    ("   [,1] [,2]\n[1,] 3 2\n[2,] a b\n[3,] a c", {}, "3<2 a<b a<c"),
    ("Title\n" * 9 + "from,to\na,b", {}, "a<b"),
    ("from,to" + ",x" * 17 + "\na,b" + ",1" * 17, {}, "a<b"),
    ("x < y\na < b", {"header": True}, "a<b"),
    ("x y\nu v\na b", {"header": True}, "a<b u<v"),
    ("a -> b <- c", {"direction": "down"}, "b<a b<c"),
    ("{a}: {a,b}", {}, "{a}<{a,b}"),
    ("(((a,b),c),d),e", {}, "(((a,b),c),d)<e"),
]
REFUSED = [
    ("(1,2) (1,3) (1,4)\n(1,5)", {"format": "edges"}, "1: the row has 3 cells"),
    (
        "a -> b < c",
        {"direction": "down"},
        "1: 'a -> b < c' says which point is lower, and the direction `down` contradicts it",
    ),
    ("[[{0,1,2}, {1,0,2}], [{2,1,0}, {3}]]", {}, "1: '{0,1,2}' and '{1,0,2}' could be one point or two"),
    (
        "poset({1}, {}, matrix {{1}})",
        {"elements": (2,)},
        "1: this format lists its own points, so `elements` cannot add any",
    ),
    (
        "{'size': ['x']}",
        {},
        "1: the key 'size' is neither a field of a poset nor a point with its upper covers",
    ),
    ('{"nodes": [1, 2], "adjacency": [[], 3]}', {}, "1: `adjacency` does not have a list for each node"),
    ("[[0, 1, 1], [0, 0, 0]]", {}, "1: relation 1 is not a pair"),
    (
        "Digraph on 3 vertices\nDigraph on 4 vertices\n[[1, 2]]",
        {},
        "1: the file tells of 4 points, and 2 are named",
    ),
    (
        "2 points or 5 points\nfrom,to\na,b",
        {},
        "1: '2 points or 5 points' could be a size line, but the rows name 2 points",
    ),
    ("\n*Arcs", {}, "2: this is Pajek's format, which homcheck does not read"),
    ("0 1 0 0\n0 0 1 0\n0 0 0 1", {}, "3: this is not a square 0/1 matrix"),
    ("Title\n" + "More\n" * 9 + "from,to\na,b", {}, "1: 'Title' could be a title or a point"),
    ("from,to" + ",x" * 18 + "\na,b" + ",2" * 18, {}, "1: the row has 20 cells"),
    (
        "[None: b, 1: [2, b]]",
        {},
        "1: the key 'None' is neither a field of a poset nor a point with its upper covers",
    ),
    ("{1:[]2}", {}, "1: relation 1 is not a pair"),
    ('[{"lower": 1"": 2}]', {}, "1: relation 1 is not a pair"),
    ("#My poset\n[[1#2]]", {}, "2: relation 1 is not a pair"),
    ('([],1)\n([],"a")', {}, "2: unexpected second list"),
    ("Poset(2: 1)", {}, "1: Poset(…) has an argument that is not a list"),
    ("[[1];", {}, "1: unexpected ';' in the list"),
    ('[[""1 1]]', {}, "1: relation 1 is not a pair"),
    ("[[,1]", {}, "1: unexpected ',1' in the list"),
    ("matrix()", {}, "1: this is not a square 0/1 matrix"),
    ("Association[] {}", {}, "1: unexpected second list"),
    ("[1,] 0 1 0", {}, "1: the row has 3 cells"),
    ('     [,1]\n[1,] "a"\n[2,] "a"\n     [,2]\n[1,] "b"', {}, "5: row 3 of the matrix is missing"),
    (",2,3\n2,1,1", {}, "1: '2 3' looks like a size line, but 1 points and 1 relations follow"),
    (",2,2\n0,1\n,,1", {}, "1: ', 2, 2' could be a header row or an edge"),
    (",x\n1\n0", {}, "1: the first column seems to number the rows, and then only one column has points"),
    (",x\n1,1,2\n2", {}, "1: 'x' could be a title or a point"),
    (",x,y\n1\n1", {}, "1: ', x, y' could be a header row or an edge"),
    (
        "[a: [1, set(0, 1)]]",
        {},
        "1: the key 'a' is neither a field of a poset nor a point with its upper covers",
    ),
    (
        "&BW?\n",
        {"format": "edges"},
        "1: '&BW?' could be a remark, an edge with another separator, or an isolated point",
    ),
    ("to\t\nb\t2\nfrom\tb\nfrom\tto\na\ta\n0", {}, "3: 'from, b' could be a header row or an edge"),
    ("\tfrom\tto\n1\tc\n0", {}, "3: '0' stands alone in a column that holds no points"),
    ("\tfrom\tto\n\tx\n4\n6\t6", {}, "3: '4' stands alone in a column that holds no points"),
    (";from;to\n4;5\n5", {}, "3: '5' stands alone twice, and no row has an edge"),
    (",from,to\n,from,to\n0(", {}, "2: the header is repeated"),
    ("a", {"header": True}, "1: the file has only a header"),
    ("[1, ],\n[1, 3]", {"header": False}, "2: unexpected second list"),
    ("{(1, 'a'), [1, 0, 1], ()}", {}, "1: relation 2 is not a pair"),
    ("[[0, 1, 0], [0, 0, 1], [0, 0]]", {}, "1: relation 1 is not a pair"),
    ("([0, 1], [b -> 1, 1 -> 0])", {}, "1: a rule cannot name a point"),
    ("[[1][]]", {}, "1: this could be points and then pairs, or a list of relations"),
    ("(1 -> {})\n[]", {}, "2: unexpected second list"),
    ("0,1\n11", {}, "1: this could be a small matrix or pairs"),
    ("01\n0,0,1\n0,0,0", {}, "1: '01' could be a title or a point"),
    ("0 2 0 1", {}, "1: the row has 4 cells"),
    ("1,1,1\n,,1\n,,1", {}, "2: this is not a square 0/1 matrix"),
    (",2,3\n2,,\n3,,", {}, "3: this is not a square 0/1 matrix"),
    (",2\n1,1,0\n},0,0", {"header": False}, "3: '}' is no label, because of its '}'"),
    ("0\na,0,1\nb,0,0", {}, "1: '0' is not the size of the matrix below it"),
    ("0\n0 0", {"header": True}, "2: this could be a small matrix or pairs"),
    ("0\n0 1", {}, "2: this could be a small matrix or pairs"),
    (",1\n1", {}, "2: '1' stands alone twice, and no row has an edge"),
    (",a,b\na,#\nb,,", {}, "1: ', a, b' could be a header row or an edge"),
    (";,]", {}, "1: ',]' could be a remark, an edge with another separator, or an isolated point"),
    (";1,1}", {}, "1: '1,1}' could be a pair of points or one label"),
    ("[]['a', 1]", {}, "1: \"]['a'\" is no label, because of its ']['"),
    ('"1 2"', {}, "1: '1 2' could be a remark, an edge with another separator, or an isolated point"),
    ("n = 3\n1", {}, "1: '3 1' looks like a size line, but 0 points and 0 relations follow"),
    ("3\n0 0 0\n0 0 0", {}, "1: '3' could be a size line (3 points) or a point"),
    ("0\n1", {}, "1: '0' could be a size line (0 relations) or a point"),
    ("3\n4\n0 > 1\n0 -> 2", {}, "1: '3' looks like a size line, but 4 points and 2 relations follow"),
    (
        "n = 3\n5\n4;1",
        {"elements": (0,)},
        "1: '3 5' looks like a size line, but 3 points and 1 relations follow",
    ),
    ("2\t1\n5\t4", {}, "1: '2 1' could be a size line (2 points, 1 relations) or an edge"),
    ("1", {"elements": (1,)}, "1: '1' could be a title or a point"),
    (" x\nn = 3\nb c\nb b", {"header": True}, "2: 'n = 3' could be a size line, but the rows name 2 points"),
    ("1,3\n0", {}, "2: '0' could be an end mark or an isolated point"),
    ("3\nfrom,to\na< ", {}, "3: 'a<' ends without a label"),
    ("a: {", {}, "1: '{' is no label, because of its '{'"),
    ("#\n# GMT\nNew\nYork b\nNew York b\nb", {"header": True}, "5: two points are both named 'New'"),
    ("a b\n,0\n1", {}, "1: 'a, b' could be a header row or an edge"),
    ("2 2\na", {}, "2: 'a' could be a remark, an edge with another separator, or an isolated point"),
    ("1. a < b", {}, "1: '1. a' is one label or several"),
    ("a < b c", {}, "1: 'b c' is one label or several"),
    ("3 2\n[1,2]", {}, "2: '[1,2]' could be a remark, an edge with another separator, or an isolated point"),
    ("1 [1]", {}, "1: '[1]' could be one point or several"),
]


@pytest.mark.parametrize(("text", "reading", "poset"), READ)
def test_read(text, reading, poset):
    with collecting() as warnings:
        read_all(text, **reading)
    assert summary_of(text, **reading) + (" (warned)" if warnings else "") == poset


@pytest.mark.parametrize(("text", "reading", "cause"), REFUSED)
def test_refused(text, reading, cause):
    with pytest.raises(InputError) as caught, collecting():
        read_all(text, **reading)
    assert f"{caught.value.line}: {caught.value.cause}" == cause
