"""Each hint of a refusal leads to the poset that it promises."""

import json
import re
import shlex

import pytest
from poset_texts import read, summary, summary_of

from homcheck import InputError

FLAG = re.compile(r"\((--[a-z-]+(?: \S+?)?)\)")


@pytest.mark.parametrize(
    ("text", "cause", "posets"),
    [
        ("a,b\nc,d", "header row or an edge", ["c<d", "a<b c<d"]),
        ("from -> to\na -> b", "header row or an edge", ["a<b", "a<b from<to"]),
        ("a b\nlow high\nc d", "header row or an edge", ["c<d", "a<b c<d low<high"]),
        ("Poset 1\n1 2", "header row or an edge", ["1<2", "1<2 Poset<1"]),
        ("Lattice\na,b\nb,c", "a title or a point", ["a<b b<c Lattice"]),
        ("0 1\n0 0", "2 x 2 matrix or two pairs", ["1<2", "0<1"]),
        ("[[0 1]\n [0 0]]", "2 x 2 matrix or two pairs", ["1<2", "0<1"]),
        ("(1, 2)\n(2, 3)", "pair of points or the label", ["1<2 2<3", "(1,2) (2,3)"]),
        ("(1,2), (2,3)", "pair of points or the label", ["1<2 2<3", "(1,2)<(2,3)"]),
        ("1-2 2-3", "pair of points or the label", ["1<2 2<3", "1-2<2-3"]),
        ("1 2, 1 3", "pair of points or the label", ["1<2 1<3", "1 2<1 3"]),
        ("5\n1 2\n1 3", "size line", ["1<2 1<3 4 5", "1<2 1<3 5"]),
        ("4\n0 1\n1 2\n-1", "size line", ["0<1 1<2 3", "0<1 1<2 -1 4"]),
        ("2\n0 1\n3 4", "size line, for 2 relations", ["0<1 3<4", "0<1 3<4 2"]),
        ("5 2\n0 1\n2 3", "size line", ["0<1 2<3 4", "0<1 2<3 5<2"]),
        ("4 3\n1 2\n2 3\n1 4", "size line", ["1<2 1<4 2<3", "1<2 1<4 2<3 4<3"]),
        ("5\n2\n1 2\n1 3", "size line", ["1<2 1<3 4 5", "1<2 1<3 5"]),
        ("4\na b\na c", "size line, but 3 points", ["a<b a<c 4"]),
        ("1 2\n2 3\n0", "end mark", ["1<2 2<3 0"]),
        ("1 2\n2 3\n0 0", "end mark", ["1<2 2<3 0"]),
        ("a b c\nb d", "3 cells", ["a<b a<c b<d"]),
        ("[[2], [3], [], []]", "upper covers of 0", ["0<2 1<3"]),
        ("graph { a -- b }", "undirected", ["a<b", "b<a"]),
        ("nx.Graph([(1, 2)])", "undirected", ["1<2", "2<1"]),
        ("Graph({1: [2]})", "undirected", ["1<2", "2<1"]),
        ('{"directed": 0, "edges": [[1, 2]]}', "undirected", ["1<2", "2<1"]),
        ('{"adjacency": [[0, 0], [0, 0]]}', "2 x 2 matrix or two pairs", ["1 2", "0"]),
        ("2 0 1\n3 0 1", "3 cells", ["2<0 2<1 3<0 3<1"]),
        (",x\n1,a\n2,b", "seems to number the rows", ["1<a 2<b x"]),
    ],
)
def test_each_flag_that_a_hint_names(text, cause, posets, write, homcheck):
    refused = homcheck("export", write("p.txt", text), "--format", "poset-json")
    assert (refused.code, cause in refused.err) == (2, True)
    found = []
    for flag in FLAG.findall(refused.err):
        if flag != "--elements":
            document = json.loads(
                homcheck("export", "p.txt", "--format", "poset-json", *shlex.split(flag)).out
            )
            found.append(summary(document["elements"], document["relations"]))
    assert found == posets


@pytest.mark.parametrize(
    ("text", "hint", "mended", "poset"),
    [
        ("Lattice\na,b\nb,c", "# before a title", "# Lattice\na,b\nb,c", "a<b b<c"),
        ("My poset\n[[1, 2]]", "# before any other line", "# My poset\n[[1, 2]]", "1<2"),
        ("1 2 7\n2 3 9", "`lower, upper, weight`", "lower upper weight\n1 2 7\n2 3 9", "1<2 2<3"),
        ("1 2 3", "chain as a < b < c", "1 < 2 < 3", "1<2 2<3"),
        ("1 2\n2 3\n0", "Remove an end mark", "1 2\n2 3", "1<2 2<3"),
        ("low-mid\nmid-high", "as a < b", "low < mid\nmid < high", "low<mid mid<high"),
        ("a ⊂ b", "Write a < b", "a < b", "a<b"),
        ("a -> {b, c}", "one relation for each", "a -> b\na -> c", "a<b a<c"),
        ("a [b, c]", "double quotes", 'a "[b, c]"', "a<[b, c]"),
        ("lower,upper\nx<1,x<2", "double quotes", 'lower,upper\n"x<1","x<2"', "x<1<x<2"),
        ("a),b\nb,c", "double quotes", '"a)",b\nb,c', "a)<b b<c"),
        ("a b < c\na < c", "double quotes", '"a b" < c\na < c', "a b<c a<c"),
        ("a < b\nc, d", "on its own line", "a < b\nc\nd", "a<b c d"),
        ("[[1, 2], [[1, 2], [2, 2]]]", "round brackets", "([1, 2], [[1, 2], [2, 2]])", "1<2"),
        ("{1 -> {2, 3}}", r"<\|1 -> \{2, 3\}\|>", "<|1 -> {2, 3}|>", "1<2 1<3"),
        ("{'x': [1, 2]}", "give every point a key", "{'x': [1, 2], 1: [], 2: []}", "x<1 x<2"),
        ("digraph { 2a -> b }", "double quotes", 'digraph { "2a" -> b }', "2a<b"),
        ("a,b\nb,B.\nB,c", "list what you mean under `elements`", {"elements": ("B.", "B")}, "B<c a<b b<B."),
        ("1,2\n2,3\nx\n1,3", "give the point under `elements`", {"elements": ("x",)}, "1<2 2<3 x"),
        ("4\na b\na c", "missing points under `elements`", {"elements": ("d",)}, "a<b a<c d"),
        ("3\nfrom,to\na,b", "missing points under `elements`", {"elements": ("d",)}, "a<b d"),
        ("IGRAPH DN-- 3 1 --\na->b", "isolated points under `elements`", {"elements": ("c",)}, "a<b c"),
        ("[]", "under `elements`", {"elements": ("a",)}, "a"),
        ("n,from,to\n1,a,b\n5,,", "put the point under 'from'", "n,from,to\n1,a,b\n,5,", "a<b 5"),
        (",a,b\na,,1\nb,,", "0 or 1 in every cell", ",a,b\na,0,1\nb,0,0", "a<b"),
        (",1,1\n,,1\n,,", "0 or 1 in every cell", "0,1,1\n0,0,1\n0,0,0", "1<2 2<3"),
        ("n = 3\na b\na b\na b", "missing points under `elements`", {"elements": ("c",)}, "a<b c"),
        ("[[{0,1}, {1,0}]]", "list both", {"elements": ("{0,1}", "{1,0}")}, "{0,1}<{1,0}"),
        ("1 -> 2 3", "double quotes", '1 -> "2 3"', "1<2 3"),
        (
            "[[{}, {1, 2}], [{1}, {2, 1}]]",
            "in one order",
            "[[{}, {1, 2}], [{1}, {1, 2}]]",
            "{1}<{1,2} {}<{1,2}",
        ),
        ("{(0, 0): (0, 1)}", "square brackets", "{(0, 0): [(0, 1)]}", "(0,0)<(0,1)"),
        ("Poset([(0, 1)], relations=[])", r"\(\[points\], \[pairs\]\)", "([(0, 1)], [])", "(0,1)"),
        ("a < b\nfrom,to\nb,c", "# before a title", "# a < b\nfrom,to\nb,c", "b<c"),
        ("n,from,to,w\n1,a,b,7\n2,,,7", "Fill it in", "n,from,to,w\n1,a,b,7\n2,c,,7", "a<b c"),
        ("a: {b, c}", "without braces", "a: b, c", "a<b a<c"),
        ("a: b\nb: none", "write nothing for none", "a: b\nb:", "a<b"),
        ("{1: [2, 2]}", "each upper cover once", "{1: [2]}", "1<2"),
        ('{"nodes": 2}', r"as \[1, 2, 3\]", '{"nodes": [1, 2]}', "1 2"),
        (
            '{"nodes": [1, 2], "edges": "1<2"}',
            r"\[\[lower, upper\]",
            '{"nodes": [1, 2], "edges": [[1, 2]]}',
            "1<2",
        ),
        ("[[2], [3], [], []]", r"write \{1: \[2\]", "{1: [2], 2: [3], 3: [], 4: []}", "1<2 2<3 4"),
        ("+ 0/0 edges", "under `elements`", {"elements": ("a",)}, "a"),
        ("graph BT\n a -> b", "as a --> b", "graph BT\n a --> b", "a<b"),
        (
            "graph BT\n a --> s\n subgraph s\n b\n end",
            "Link its nodes",
            "graph BT\n a --> b\n subgraph s\n b\n end",
            "a<b",
        ),
        ("digraph { a -> b [dir=both] }", "draw it plainly", "digraph { a -> b }", "a<b"),
    ],
)
def test_hints_in_words(text, hint, mended, poset):
    with pytest.raises(InputError, match=hint):
        read(text)
    assert (summary_of(mended) if isinstance(mended, str) else summary_of(text, **mended)) == poset


@pytest.mark.parametrize(
    ("poset", "output"),
    [
        ("elements: [a, b, c], relations: ['a < b; a -> c']", "a<b a<c"),
        ("elements: ['x=1', 'y z', 'w;'], relations: ['x=1 < y z < w;']", "x=1<y z y z<w;"),
        ("elements: [a, b, c], relations: ['a < b, c']", "stands alone or shares"),
        ("elements: [a, b], relations: ['a < b; z']", "'z' is not among the elements"),
        ("elements: [a, b], relations: [a < b], direction: down", "contradicts"),
        ("elements: [a, b], direction: donw", "Did you mean 'down'"),
        ("elements: [a < b, c]", "is read as one element"),
    ],
)
def test_explicit_posets_share_the_grammar(poset, output, write, homcheck):
    ran = homcheck(
        "export", write("c.yaml", f"cases: [{{name: p, poset: {{{poset}}}}}]"), "--format", "poset-json"
    )
    assert output in ran.err or summary(*json.loads(ran.out).values()) == output
