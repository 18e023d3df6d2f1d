"""Each hint leads to the labelled poset that it promises, and so to the right count under any pin."""

import ast
import json
import re
import shlex
import traceback
from pathlib import Path

import pytest
from poset_texts import read, summary, summary_of

from homcheck import InputError, posetfiles

FLAG = re.compile(r"\((--[a-z-]+(?: \S+?)?)\)")
NODES = 'graph [ directed 1\nnode [ id "a" ] node [ id "b" ]\n{} ]'
EDGE = 'edge [ source "a" target "b" ]'
XML = '<graphml>\n<graph edgedefault="directed">\n<node id="a"/><node id="b"/>{}</graph></graphml>'
XML_EDGE = '<edge source="a" target="b"/>'
HOOK = "1<2 1<3 3<4 5"

# A text, its refusal, and the poset after each flag that the hint names.
FLAGS = [
    ("a,b\nc,d", ":1: 'a, b' could be a header row or an edge", ["c<d", "a<b c<d"]),
    ("from -> to\na -> b", "header row or an edge", ["a<b", "a<b from<to"]),
    ("a b\nlow high\nc d", ":2: 'low, high' could be a header row", ["c<d", "a<b c<d low<high"]),
    ("Poset 1\n1 2", "header row or an edge", ["1<2", "1<2 Poset<1"]),
    (",x,y\na,b", "header row or an edge", ["a<b", "a<b x<y"]),
    ("Lattice\na,b\nb,c", "a title or a point", ["a<b b<c Lattice"]),
    ("0 1\n0 0", "small matrix or pairs", ["1<2", "0<1"]),
    ("  a\na 0", ":2: this could be a small matrix or pairs", ["a", "a<0"]),
    ("[[0 1]\n [0 0]]", "small matrix or pairs", ["1<2", "0<1"]),
    ("(1, 2)\n(2, 3)", ":1: .* pair of points or one label", ["1<2 2<3", "(1,2) (2,3)"]),
    ("(1,2), (2,3)", "pair of points or one label", ["1<2 2<3", "(1,2)<(2,3)"]),
    ("1-2 2-3", "'1-2' could be a pair of points or one label", ["1<2 2<3", "1-2<2-3"]),
    ("5\n1 2\n1 3", r"size line \(5 points\) or a point", ["1<2 1<3 4 5", "1<2 1<3 5"]),
    ("4\n0 1\n1 2\n-1", "size line", ["0<1 1<2 3", "0<1 1<2 -1 4"]),
    ("2\n0 1\n3 4", r"size line \(2 relations\)", ["0<1 3<4", "0<1 3<4 2"]),
    ("5 2\n0 1\n2 3", r"\(5 points, 2 relations\) or an edge", ["0<1 2<3 4", "0<1 2<3 5<2"]),
    ("4 3\n1 2\n2 3\n1 4", "size line", ["1<2 1<4 2<3", "1<2 1<4 2<3 4<3"]),
    ("5\n2\n1 2\n1 3", ":1: '5 2' could be .* or two points", ["1<2 1<3 4 5", "1<2 1<3 5"]),
    ("4\na b\na c", "size line, but 3 points and 2 relations", ["a<b a<c 4"]),
    ("3 5\na b\na c", "size line, but 3 points and 2 relations", ["3<5 a<b a<c"]),
    ("1 2\n2 3\n0", ":3: '0' could be an end mark", ["1<2 2<3 0"]),
    ("1 2\n2 3\n0 0", "end mark", ["1<2 2<3 0"]),
    ("a b c\nb d", "3 cells", ["a<b a<c b<d"]),
    ("[[2], [3], [], []]", "numbered from 0 or numbered from 1", ["0<2 1<3", "1<2 2<3 4"]),
    ("[[2, 3], [], [4], [], []]", "numbered from 0 or", ["0<2 0<3 2<4 1", HOOK]),
    ("[[2, 3], [], []]", "could be numbered from 1", ["1<2 1<3"]),
    ("[[1], [2], [3]]", "could be numbered from 1", ["1 2 3"]),
    ("[[0, 1], [1]]", "could be numbered from 0", ["0<1"]),
    ("graph { a -- b }", "undirected", ["a<b", "b<a"]),
    ("nx.Graph([(1, 2)])", "undirected", ["1<2", "2<1"]),
    ("Graph({1: [2]})", "undirected", ["1<2", "2<1"]),
    ('{"directed": 0, "edges": [[1, 2]]}', "undirected", ["1<2", "2<1"]),
    ('{"adjacency": [[0, 0], [0, 0]]}', "small matrix or pairs", ["1 2", "0"]),
    ("2 0 1\n3 0 1", "3 cells", ["2<0 2<1 3<0 3<1"]),
    (",x\n1,a\n2,b", ":1: the first column seems to number the rows", ["1<a 2<b x"]),
]


def said(text, **reading):
    return {"text": text, **reading}


def elements(*labels):
    return {"elements": labels}


# A text; its refusal with the hint; the text or the keys that follow the hint; and the poset then.
WORDS = [
    # Any format
    (" \n", ":1: the file is empty", "a < b", "a<b"),
    (said("a b", format="egdes"), "Did you mean 'edges'", {"format": "edges"}, "a<b"),
    (said("010\n001\n000", elements=("x",)), "cannot add any. Omit it", elements(), "1<2 2<3"),
    ('[["", 1]]', "empty name. Give it one", '[["e", 1]]', "e<1"),
    ("([1, 1], [])", "both named '1'. Give each point its own", "([1, 2], [])", "1 2"),
    ("([1],\n [(1, 2)])", ":2: '2' is in a relation .* List it", "([1, 2], [(1, 2)])", "1<2"),
    ("a,b\nb,B.\nB,c", "list what you mean under `elements`", elements("B.", "B"), "B<c a<b b<B."),
    ("Digraph on 3 vertices\n[(1, 2, None)]", "tells of 3 points, and 2 .* `elements`", elements(3), "1<2 3"),
    ("Finite poset containing 2 elements", r"only how many .* P.relations\(\)", "[[1, 1], [2, 2]]", "1 2"),
    ("*Vertices 3\n*Arcs\n1 2", ":1: this is Pajek's .* isolated point on a line", "1 2\n3", "1<2 3"),
    (said("1 a", name="p.tgf"), "this is TGF.* Export GraphML", said(XML.format(""), name="p"), "a b"),
    ("       2\n{{1, x }}", ":1: .* exponents .* toString", "{{1, 1}, {1, x^2}, {x^2, x^2}}", "1<x^2"),
    # Titles and headers
    ("Lattice\nx,y\ny,z", "put # before it", "#Lattice\nx,y\ny,z", "x<y y<z"),
    ("Lattice\nx,y\nb,c", "columns lower and upper", "Lattice\nlower,upper\nx,y\nb,c", "b<c x<y"),
    ("P7\nx < y", "columns lower and upper", "P7\nlower upper\nx < y", "x<y"),
    ("My poset\n[[1, 2]]", ":1: unexpected 'My poset' .* put # before it", "#My poset\n[[1, 2]]", "1<2"),
    ("The small poset\n1 2", ":1: the row has 3 cells.* put # before it", "#The small poset\n1 2", "1<2"),
    ("1,2\n2,3\ndone", ":3: .* put # before it", "1,2\n2,3\n#done", "1<2 2<3"),
    ("a < b\nfrom,to\nb,c", ":1: .* a row under it", "from,to\na,b\nb,c", "a<b b<c"),
    ("from,to\n1,2\nfrom,to\n1,3", ":3: the header is repeated. Remove", "from,to\n1,2\n1,3", "1<2 1<3"),
    ("n,from,to\n1,a,b\n5,,", ":3: .* put the point under 'from'", "n,from,to\n1,a,b\n,5,", "a<b 5"),
    ("n,from,to,w\n1,a,b,7\n2,,,7", ":3: .* Fill it in", "n,from,to,w\n1,a,b,7\n2,c,,7", "a<b c"),
    ("from,to", "only a header. Add the relations, or `elements`", elements("a"), "a"),
    ("# only this", "no rows. Write one relation a line", "a b", "a<b"),
    (said("lower,upper\na,b", direction="down"), ":1: .* Leave out", {"direction": None}, "a<b"),
    (said("a < b", direction="down"), "contradicts it. Leave out", {"direction": None}, "a<b"),
    # Sizes
    ("4\na b\na c", "missing points under `elements`", elements("d"), "a<b a<c d"),
    (said("4\na b\na c", header=True), "missing points under `elements`", elements("d"), "a<b a<c d"),
    ("3\nfrom,to\na,b", "missing points under `elements`", elements("d"), "a<b d"),
    ("A poset on 3 points\nfrom,to\na,b", "rows name 2 points. Name", elements("d"), "a<b d"),
    (said("Nodes: 3 Edges: 1\n1 2", header=True), "rows name 2 points. Name", elements(3), "1<2 3"),
    ("n = 3\na b\na b\na b", "missing points under `elements`", elements("c"), "a<b c"),
    (said("Lattice\n4\n1 2\n2 3", header=True), ":2: .* Move the size line", "4\n1 2\n2 3", "1<2 2<3 4"),
    ("1 2\n2 3\n0", r"say `elements: \[0\]`", elements(0), "1<2 2<3 0"),
    ("1 2\n2 3\n0", "Remove an end mark", "1 2\n2 3", "1<2 2<3"),
    ("3\n1 2\n2 3\n0\n2\n1 2\n0", ":6: .* Give each poset a file", "3\n1 2\n2 3\n0", "1<2 2<3"),
    # Edges
    ("1 2 7\n2 3 9", "`lower, upper, weight`", "lower upper weight\n1 2 7\n2 3 9", "1<2 2<3"),
    ("1 2 3", "chain as a < b < c", "1 < 2 < 3", "1<2 2<3"),
    ("low-mid\nmid-high", "as a < b", "low < mid\nmid < high", "low<mid mid<high"),
    ("a ⊂ b", "'⊂' is not an order sign .* Write a < b", "a < b", "a<b"),
    ("a -> {b, c}", "one relation for each", "a -> b\na -> c", "a<b a<c"),
    ("a [b, c]", "double quotes", 'a "[b, c]"', "a<[b, c]"),
    ("lower,upper\nx<1,x<2", "double quotes", 'lower,upper\n"x<1","x<2"', "x<1<x<2"),
    ("a),b\nb,c", r"because of its '\)'.* double quotes", '"a)",b\nb,c', "a)<b b<c"),
    ("a b < c\na < c", "double quotes", '"a b" < c\na < c', "a b<c a<c"),
    ("1 -> 2 3", "double quotes", '1 -> "2 3"', "1<2 3"),
    ("a < b\nc, d", ":2: .* on its own line", "a < b\nc\nd", "a<b c d"),
    ("1,2\n2,3\nx\n1,3", ":3: .* give the point under `elements`", elements("x"), "1<2 2<3 x"),
    ("from,to\na,\na,", ":3: .* no column is missing", "from,to\na,b\na,c", "a<b a<c"),
    ('a,b\na,"c\nd"', ":2: a quote is not closed. Keep each cell on one", 'a,b\na,"c d"', "a<b a<c d"),
    ("a b\n" + "-" * 200, ":2: .* Shorten the rule", "a b\n|---|---|", "a<b"),
    (" 1 {}\n1 12 {}", ":1: a point has an empty name", "0 1 {}\n1 12 {}", "0<1 1<12"),
    # Matrices
    (",a,b\na,,1\nb,,", "0 or 1 in every cell", ",a,b\na,0,1\nb,0,0", "a<b"),
    (",1,1\n,,1\n,,", "0 or 1 in every cell", "0,1,1\n0,0,1\n0,0,0", "1<2 2<3"),
    ("4\n0 1 1\n0 0 0\n0 0 0", ":1: .* Make it 3", "3\n0 1 1\n0 0 0\n0 0 0", "1<2 1<3"),
    (",a,c\na,0,1\nb,0,0", ":1: .* name rows and columns alike", ",a,b\na,0,1\nb,0,0", "a<b"),
    ("[1,] 0 1 0\n[3,] 0 0 0", ":2: row 2 .* write.csv", '"","V1","V2"\n"1",0,1\n"2",0,0', "1<2"),
    ("[[0, 1, 0], [0, 0, 1], [0, 0, 0, 0]]", "as many rows", "[[0, 1, 0], [0, 0, 1], [0, 0, 0]]", "1<2 2<3"),
    # Adjacency lists
    ("a: {b, c}", "without braces", "a: b, c", "a<b a<c"),
    ("a: b\nb: none", ":2: .* write nothing for none", "a: b\nb:", "a<b"),
    ("a: b b", "twice after 'a'. List each once", "a: b", "a<b"),
    ("elements: a b\nrelations: a", "'elements' looks like a key.* JSON", '{"elements": ["a", "b"]}', "a b"),
    ("#\n# GMT\na c b\nb", ":3: 'c' has no line .* write_graphml", XML.format(XML_EDGE), "a<b"),
    (said("# a remark", format="adjlist"), "no rows. Write a point a line", "a b c", "a<b a<c"),
    # Lists in brackets
    ("[[1, 2], [[1, 2], [2, 2]]]", "round brackets", "([1, 2], [[1, 2], [2, 2]])", "1<2"),
    ("{1 -> {2, 3}}", r"<\|1 -> \{2, 3\}\|>", "<|1 -> {2, 3}|>", "1<2 1<3"),
    ("[]", "under `elements`", elements("a"), "a"),
    ("[[{0,1}, {1,0}]]", "list both", elements("{0,1}", "{1,0}"), "{0,1}<{1,0}"),
    ("[[{}, {1, 2}], [{1}, {2, 1}]]", "in one order", "[[{}, {1, 2}], [{1}, {1, 2}]]", "{1}<{1,2} {}<{1,2}"),
    ("Poset([(0, 1)], relations=[])", r"\(\[points\], \[pairs\]\)", "([(0, 1)], [])", "(0,1)"),
    ("Poset([[1, 2]], element_labels=[3, 4])", "not a list. Write one list", "[[3, 4]]", "3<4"),
    ("[[1, 2],\n [2, 3, 4]]", r":2: relation 2 is not .* \[lower, upper\]", "[[1, 2], [2, 3]]", "1<2 2<3"),
    ("[[1, 2]]\n[[2, 3]]", ":2: unexpected second list. Join", "[[1, 2], [2, 3]]", "1<2 2<3"),
    ("[[1, 2], [2, 3]", "does not end. Write one list", "[[1, 2], [2, 3]]", "1<2 2<3"),
    ("[[1, 2], [2, 3])", r"unexpected '\)'", "[[1, 2], [2, 3]]", "1<2 2<3"),
    ("[[1, 2), [2, 3]]", r"unexpected '\)'", "[[1, 2], [2, 3]]", "1<2 2<3"),
    ("[[1, 2], [2 3, 4]]", "unexpected '2 3, 4'.* double quotes", '[[1, 2], ["2 3", 4]]', "1<2 2 3<4"),
    ("[[1, 2], [2 3, 'a']]", "unexpected '2 3'.* double quotes", "[[1, 2], ['2 3', 'a']]", "1<2 2 3<a"),
    ("[[a<b, c]]", "unexpected '<'.* double quotes", '[["a<b", c]]', "a<b<c"),
    ("[[1, 2],, [2, 3]]", "unexpected ','", "[[1, 2], [2, 3]]", "1<2 2<3"),
    ("{1 -> a b}", "unexpected 'a b'.* double quotes", '{1 -> "a b"}', "1<a b"),
    ("[[1, 2]] and 3", "beside the list. Write one list", "[[1, 2], [3, 3]]", "1<2 3"),
    ("[[1, 2], ..., [2, 3]]", "leaves out .* Print all", "[[1, 2], [2, 3]]", "1<2 2<3"),
    ("[ [ 1, 3 .. 7 ], [ 1, 2 ] ]", "leaves out .* Print all", "[ [ 2, 3 ], [  ], [  ] ]", "1<2 1<3"),
    (said("# [[1, 2]]\n{", name="p.json"), ":1: this is not valid JSON.* no title", "[[1, 2]]", "1<2"),
    (said("[[null, 1]]", name="p.json"), "null cannot name a point. Use a number", "[[0, 1]]", "0<1"),
    ("poset({1,2}, {}, matrix {{1,1},{0,1}})", "allRelations", "{{1, 1}, {1, 2}, {2, 2}}", "1<2"),
    (
        said('[{"lower": 1, "upper": 2}]', direction="down"),
        "'lower' says .* Leave out",
        {"direction": None},
        "1<2",
    ),
    # Dictionaries
    ("{'x': [1, 2]}", "give every point a key", "{'x': [1, 2], 1: [], 2: []}", "x<1 x<2"),
    ('{"element": ["a"], "relation": ["b"]}', 'Write {"elements"', '{"elements": ["a", "b"]}', "a b"),
    ("{1: 2}", "a key and a list", "{1: [2], 2: []}", "1<2"),
    ("{(0, 0): (0, 1)}", "square brackets", "{(0, 0): [(0, 1)]}", "(0,0)<(0,1)"),
    ("{1: [2, 2]}", "each upper cover once", "{1: [2]}", "1<2"),
    ("{1: [2], 1: [3]}", "Join its values", "{1: [2, 3]}", "1<2 1<3"),
    (said("{}", format="json"), "dictionary is empty", '{"1": []}', "1"),
    ('{"nodes": 2}', r"as \[1, 2, 3\]", '{"nodes": [1, 2]}', "1 2"),
    ('{"nodes": [1, 2], "edges": 1}', r"\[\[lower, upper\]", '{"nodes": [1, 2], "edges": [[1, 2]]}', "1<2"),
    ('{"nodes": [1], "relation": []}', "Did you mean 'relations'", '{"nodes": [1], "relations": []}', "1"),
    ('{"nodes": [{"id": 1}], "adjacency": []}', "a list for each", '{"nodes": [1], "adjacency": [[]]}', "1"),
    # igraph and digraph6
    ("IGRAPH DN-- 3 1 --\na->b", "isolated points under `elements`", elements("c"), "a<b c"),
    ("+ 0/0 edges", "under `elements`", elements("a"), "a"),
    (said("a->b", format="igraph"), "Keep its first line", "IGRAPH DN-- 2 1 --\na->b", "a<b"),
    ("IGRAPH DN-- 2 2 --\na->b", "tells of 2 edges, and 1 .* GraphML", XML.format(XML_EDGE), "a<b"),
    ("IGRAPH DN-- 2 1 --\n+ ... omitted", ":2: .* Print all", "IGRAPH DN-- 2 1 --\na->b", "a<b"),
    ("IGRAPH DN-- 2 1 --\nb a->b", ":2: unexpected 'b' .* GraphML", XML.format(XML_EDGE), "a<b"),
    ("&BW", "length of digraph6. Each line is one whole", "&BW?", "0<1 0<2"),
    (said(">A remark", format="digraph6"), "no posets.* option o", ">A remark\n&AO", "0<1"),
    # Mermaid
    ("graph BT\n a -> b", ":2: unexpected '-> b' .* as a --> b", "graph BT\n a --> b", "a<b"),
    (
        "graph BT\n a --> b; direction TB",
        ":2: .* a line of its own",
        "graph BT\n a --> b\n direction TB",
        "a<b",
    ),
    ("graph BT\n a --> s\n subgraph s\n b\n end", ":3: .* Link its nodes", "graph BT\n a --> b", "a<b"),
    ("graph BT", "no nodes.* as a --> b", "graph BT\n a --> b", "a<b"),
    (said("a --> b", format="mermaid"), "Begin it with", "graph BT\na --> b", "a<b"),
    # DOT
    ("digraph { 2a -> b }", "double quotes", 'digraph { "2a" -> b }', "2a<b"),
    ("digraph { a -> b [dir=both] }", "Draw it plainly", "digraph { a -> b }", "a<b"),
    ("digraph { a; b [style=invis] }", "Draw it plainly", "digraph { a; b }", "a b"),
    ("digraph { a -> b; s -> t [color=white] }", "and any nodes that only it", "digraph { a -> b }", "a<b"),
    (
        said("digraph { a->b; c->b [dir=back] }", direction="up"),
        "its lower",
        "digraph { a->b->c }",
        "a<b b<c",
    ),
    (said("// a remark", format="dot"), "Write one such as", "digraph { a -> b }", "a<b"),
    # GML and GraphML
    (said("Version 1", format="gml"), r"Write graph \[", NODES.format(EDGE), "a<b"),
    (NODES.format("edge ["), ":3: a . is not closed", NODES.format(EDGE), "a<b"),
    (NODES.format('edge [ source "a" ]'), ":3: `target` is given 0 times", NODES.format(EDGE), "a<b"),
    (NODES.format("edge [ source ]"), ":3: unexpected 'source' .* one value", NODES.format(EDGE), "a<b"),
    (NODES.format(f"node [ {EDGE} ]"), ":3: .* Ungroup it", NODES.format(EDGE), "a<b"),
    (NODES.format('source "a"'), ":3: `source` is out of place", NODES.format(EDGE), "a<b"),
    (NODES.format("") + EDGE, ":3: 'edge' stands outside the graph", NODES.format(EDGE), "a<b"),
    (NODES.format(EDGE.replace("dg", "gd")), ":3: .* Check its spelling", NODES.format(EDGE), "a<b"),
    ('<!DOCTYPE g [<!ENTITY e "a">]><graphml/>', "Write them out", XML.format(""), "a b"),
    ("<graphml/>", "no GraphML graph", XML.format(""), "a b"),
    (XML.format('<node id="c"><graph/></node>'), ":3: .* Ungroup it", XML.format('<node id="c"/>'), "a b c"),
    (XML.format("<hyperedge/>"), ":3: .* no '<hyperedge>' .* flat digraph", XML.format(XML_EDGE), "a<b"),
    (XML.format("<edge"), ":3: this is not valid XML", XML.format(XML_EDGE), "a<b"),
    (XML.format('<edge source="a"/>'), ":3: this <edge> has no target", XML.format(XML_EDGE), "a<b"),
]
# These are not about the text of a poset file.
ELSEWHERE = ("Give one.", "pygraphviz", "poset-json")


def refusal(given):
    with pytest.raises(InputError) as caught:
        read(**given if isinstance(given, dict) else said(given))
    return caught


@pytest.mark.parametrize(("text", "cause", "posets"), FLAGS)
def test_each_flag_that_a_hint_names(text, cause, posets, write, homcheck):
    refused = homcheck("export", write("p.txt", text), "--format", "poset-json")
    assert (refused.code, bool(re.search(cause, refused.err))) == (2, True), refused.err
    flags = [shlex.split(flag) for flag in FLAG.findall(refused.err) if flag != "--elements"]
    found = [json.loads(homcheck("export", "p.txt", "--format", "poset-json", *flag).out) for flag in flags]
    assert [summary(*document.values()) for document in found] == posets


@pytest.mark.parametrize(("given", "hint", "mended", "poset"), WORDS, ids=lambda value: str(value)[:30])
def test_each_hint_in_words(given, hint, mended, poset):
    assert refusal(given).match(hint)
    before = given if isinstance(given, dict) else said(given)
    after = before | (mended if isinstance(mended, dict) else said(mended))
    assert summary_of(**after) == poset


def test_no_refusal_is_missing_here():
    reached = set()
    for given, *_ in FLAGS + WORDS:
        reached |= {(Path(frame.filename), frame.lineno) for frame in traceback.extract_tb(refusal(given).tb)}
    missing = [
        f"{path.name}:{node.lineno}"
        for path in Path(posetfiles.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Raise) and node.exc and (path, node.lineno) not in reached
        if not any(part in ast.unparse(node) for part in ELSEWHERE)
    ]
    assert not missing


@pytest.mark.parametrize(
    "text",
    [
        "o3 = {{a, b},\n      2\n {b, c}}",
        "5\n[[1, 2]]",
        "Poset on 5\n[[1, 2]]",
        "*Top\n1 2",
        "x\n1 2",
        "ab\n1 2",
        "cat dog bird\nfox hen",
        "Cat dog bird\nbird hen",
        "Cat,Dog,Bird\nFox,Hen",
        "a < b\nfrom,to\nb,c",
        "[[1, 2]]\n[[2, 3]]",
        "1,2\n2,3\n3 4",
    ],
)
def test_no_hint_hides_a_line_that_may_hold_data(text):
    assert "#" not in refusal(text).value.fix


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("#                   2\no3 = {{1, x}, {x, x }}\n\no3 : List\n", {}),
        ("o3 = {{z , z }, {z , z }}\n#       1   2     1   3\n", {}),
        ("*Vertices 5\n#*Arcs\n1 2\n1 3\n", {"header": True}),
        ("#*Vertices 5\n*Arcs\n1 2\n1 3\n", {"header": True}),
        ("#*Vertices 5\n#*Arcs\n1 2\n1 3\n", {}),
        ("# Finite poset containing 5 elements\n[[1, 2], [1, 3]]\n", {}),
    ],
)
def test_data_that_was_hidden_all_the_same_is_missed(text, reading):
    assert refusal(said(text, **reading)).match("does not read|tells of 5 points")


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
