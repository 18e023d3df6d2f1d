"""What is refused, and that each hint leads to the poset that it promises."""

import json
import re
import shlex

import pytest

from homcheck import InputError
from homcheck.files import TextFile
from homcheck.model.errors import collecting
from homcheck.model.labels import label_text
from homcheck.posetfiles import Reading, read_posets

FLAG = re.compile(r"\((--[a-z-]+(?: \S+?)?)\)")


def summary(points, pairs):
    """The covers, and then the isolated points."""
    related = {point for pair in pairs for point in pair}
    return " ".join(sorted(f"{a}<{b}" for a, b in pairs) + sorted(str(p) for p in points if p not in related))


def read(text, **reading):
    with collecting():
        (poset,) = read_posets(TextFile("p.txt", text), Reading(**reading))
    names = list(map(label_text, poset.labels))
    return summary(names, [(names[a], names[b]) for a, b in poset.covers])


@pytest.mark.parametrize(
    ("text", "cause", "posets"),
    [
        ("a,b\nc,d", "header row or an edge", ["c<d", "a<b c<d"]),
        ("from -> to\na -> b", "header row or an edge", ["a<b", "a<b from<to"]),
        ("a b\nlow high\nc d", "header row or an edge", ["c<d", "a<b c<d low<high"]),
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
        ("n = 3\n1 2\n2 3\n3 4", "tells of 3 points.* Correct it", "n = 4\n1 2\n2 3\n3 4", "1<2 2<3 3<4"),
        ("1 -> 2 3", "double quotes", '1 -> "2 3"', "1<2 3"),
        (
            "[[{}, {1, 2}], [{1}, {2, 1}]]",
            "in one order",
            "[[{}, {1, 2}], [{1}, {1, 2}]]",
            "{1}<{1,2} {}<{1,2}",
        ),
        ("{(0, 0): (0, 1)}", "square brackets", "{(0, 0): [(0, 1)]}", "(0,0)<(0,1)"),
        ("Poset([(0, 1)], relations=[])", r"\(\[points\], \[pairs\]\)", "([(0, 1)], [])", "(0,1)"),
    ],
)
def test_hints_in_words(text, hint, mended, poset):
    with pytest.raises(InputError, match=hint):
        read(text)
    assert (read(mended) if isinstance(mended, str) else read(text, **mended)) == poset


@pytest.mark.parametrize(
    ("text", "poset"),
    [
        ("3\n1 2\n2 3\n0", "1<2 2<3"),
        ("n = 4\n1 2\n2 3", "1<2 2<3 4"),
        ("3 2\n1 2\n1 3\n0 0", "1<2 1<3"),
        ("3\n0 1\n0 2", "0<1 0<2"),
        ("3\na b\na c\nend", "a<b a<c"),
        ("4 2\n0 1\n2 3", "0<1 2<3"),
        ("4 2\n1 2\n2 4", "1<2 2<4 3"),
        ("3 2\na < b < c\n-1 -1", "a<b b<c"),
        ("3\n3\n1 2\n1 3\n2 3", "1<2 2<3"),
        ("4\n6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4", "1<2 2<3 3<4"),
        ("3\n0 1 1\n0 0 0\n0 0 0", "1<2 1<3"),
        # No sizes: the numbers do not fit.
        ("1 2\n1 3\n3 4", "1<2 1<3 3<4"),
        ("1\n2\n3\n1 2", "1<2 3"),
        ("2 1\n3 1", "2<1 3<1"),
        ("1 2\n3\n0", "1<2 0 3"),
    ],
)
def test_sizes_that_the_numbers_prove(text, poset):
    assert read(text) == poset


@pytest.mark.parametrize("header", [None, True, False])
@pytest.mark.parametrize(
    ("text", "poset"),
    [
        ("{1: [2, 3], 2: [], 3: []}", "1<2 1<3"),
        ("[1, 2],\n[1, 3]", "1<2 1<3"),
        ("1-2\n1-3\n2-4", None),
        ('"1,2"\n"1,3"\n"2,4"', None),
        ("p => q\nq => r", None),
        ("(1, 2)\n(2, 3)\n(3, 4)", None),
        ("(a < b)\n(b < c)", None),
        ("3\n(1,2)\n(1,3)", None),
        ("(1,2)\n(1,3)\n4", None),
        ("5 2\n[1,2]\n[1,3]", None),
    ],
)
def test_no_header_flag_turns_punctuation_into_labels(text, poset, header):
    if poset:
        assert read(text, header=header) == poset
    else:
        with pytest.raises(InputError):
            read(text, header=header)


def test_a_title_is_the_header_if_an_edge_follows():
    assert read("Lattice\na,b\nb,c", header=True) == "a<b b<c"
    assert read("Lattice\nx,y\nb,c", header=True) == "b<c"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\nb,c;d\nc,e", ":2: 'c;d' is no label"),
        ("a,b\nb,c # remark", ":2: .* is no label"),
        ("a b\nb: c\na c", ":2: 'b:' is no label"),
        ("lower,upper\na,\na,\nb,", ":3: 'a' stands alone twice"),
        ('"","V1","V2"\n"1","a"', "header row or an edge"),
        ("a b\n" + "-" * 100_000, ":2: the line has a long run"),
        ("a ~> b", "one label or several"),
        ("not a < b", "one label or several"),
        ("from;to\n{1};{1,2}\n{2};{1, 2}", ":3: .* could be one point or two"),
        ("from,to\na,New York\nb,New  York", ":3: .* could be one point or two"),
        ("a -> b [label=x]", "one label or several"),
        ("3\n1 2\n2 3\n0\n2\n1 2\n0", "several end marks"),
        ("(4, [(0,1)])", "not a pair"),
        ("a < b\nb c", ":2: 'b c' has no order sign"),
        ("Relations: a < b\na < c", "one label or several"),
        ("1. a < b\n2. b < c", "one label or several"),
        ("a < b, c", "stands alone or shares"),
        ("a,b\nb,c\na-c", ":3: 'a-c' could be a remark, an edge"),
        ("4\n0 1 1\n0 0 0\n0 0 0", "not the size of the matrix"),
        ("3 5\na b\na c", "size line, but 3 points and 2 relations"),
        ("1 a\n2 b\n#\n1 2", "TGF"),
        ("elements: a b\nrelations: a", "looks like a key"),
        ("a: b b", "listed twice"),
        ("#\n# GMT\nNew York b\nb", "no line of its own"),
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
        ("IGRAPH 1afdbbc D--- 3 2 --\n+ edges:\n[1] 1->2\n+ ... omitted several edges", ":4: .* not a list"),
        ("IGRAPH DN-- 3 2 --\n+ edges:\na->b c, a->d", "tells of 2 edges, and 3 follow"),
        ("graph BT\n a <--> b", ":2: unexpected"),
        ("graph BT\n a --> s\n subgraph s\n b\n end", ":3: the subgraph"),
        ("graph [ directed 1\n node [ id 1 ]\n edge [ source 1 target 2 ] ]", ":3: '2' is in a relation"),
        ("graph [ directed 1 node [ id 1 ]", "not closed"),
        ("graph [ node [ id 1 ] egde [ source 1 target 1 ] ]", "neither a node nor an edge"),
        ('<graphml><graph>\n<node id="a"><graph/></node></graph></graphml>', ":2: .* inside another"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ('<graphml><graph><node id="a"/><node id="a"/></graph></graphml>', "both named 'a'"),
        ("digraph { a }\n\ndigraph {\n a -> }", ":4: this is not valid DOT: syntax error near"),
        ("digraph { a }\n@ b", ":2: this is not valid DOT"),
        ('digraph { "a " -> b; a -> c }', "differ only in spaces"),
        ("digraph { a -> b [style=invis] }", "only for the drawing"),
        ("digraph " + "{" * 100_000, "nesting"),
        ("digraph {" + "a ->" * 20_000 + "a }", "too long for Graphviz"),
    ],
    ids=lambda text: text[:40],
)
def test_refusals(text, message, capfd):
    with pytest.raises(InputError, match=message):
        read(text)
    assert capfd.readouterr() == ("", "")


def test_arrowheads_must_agree():
    with pytest.raises(InputError, match="some edges are drawn backward"):
        read("digraph { a -> b [dir=back]; b -> c }", direction="up")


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
