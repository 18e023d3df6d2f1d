"""The formats of graph programs, with their displayed labels and their signs of a direction."""

import importlib.util
import resource
import subprocess

import pytest
from poset_texts import read, read_all, shape, summary_of

from homcheck import InputError
from homcheck.model.errors import collecting


def yed(low_y, arrows='source="none" target="standard"'):
    def node(name, text, y):
        inner = f'<y:Geometry y="{y}"/><y:NodeLabel>{text}<y:LabelModel>x</y:LabelModel></y:NodeLabel>'
        return f'<node id="{name}"><data key="d6"><y:ShapeNode>{inner}</y:ShapeNode></data></node>'

    return (
        '<graphml xmlns:y="http://www.yworks.com/xml/graphml"><key for="node" id="d6"/>'
        f'<graph edgedefault="directed">{node("n0", "low", low_y)}{node("n1", "a &amp; b", 50)}'
        f'<edge source="n0" target="n1"><data key="d9"><y:Arrows {arrows}/></data></edge></graph></graphml>'
    )


def yed_gml(*depths):
    """A chain whose points stand so far down the page."""
    nodes = "".join(f"node [ id {n} graphics [ y {depth} ] ] " for n, depth in enumerate(depths))
    edges = "".join(f"edge [ source {n} target {n + 1} ] " for n in range(len(depths) - 1))
    return f'Creator "yFiles" graph [ directed 1 {nodes}{edges}]'


@pytest.mark.parametrize(
    "text",
    [
        yed(90),
        'digraph { n0 [label=low]; n1 [label="a &amp;\\nb"]; n0 -> n1 }',
        "digraph { n0 [name=low]; n1 [label=<<i>a</i> &amp; b>]; n0 -> n1 }",
        'graph [ directed 1 node [ id "n0" name "low" ] node [ id "n1" label "a &#38; b" ]'
        ' edge [ source "n0" target "n1" ] ]',
        '<graphml><key id="k" attr.name="Name"/><key id="w" attr.name="weight"/><graph><node id="n0">'
        '<data key="w">7</data><data key="k">low</data></node><node id="n1"><data key="k">a &amp; b</data>'
        '</node><edge source="n0" target="n1" directed="true"/></graph></graphml>',
        'graph [ directed 1 node [ id "n0" LabelGraphics [ text "low" ] ] node [ id "n1" label "a & b" ]'
        ' edge [ source "n0" target "n1" graphics [ sourceArrow "delta" targetArrow "delta" ] ] ]',
        'graph BT\n n0[low] --> n1["a #38; b"]',
        'graph BT\n n0([low]) --> n1["a #amp; b"]',
    ],
)
def test_displayed_labels(text, graphviz_here):
    poset = read(text)
    assert (poset.labels, poset.captions, poset.covers) == (("n0", "n1"), ("low", "a & b"), ((0, 1),))
    assert not poset.drawn_downward


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        (yed(10), "down the page"),
        (yed_gml(1, 2, 3), "down the page"),
        (yed_gml(1, 2, 3, 0), "down the page"),
        ("graph\n a --> b", "its layout is TB"),
        ("a,bottom", "'bottom' comes out maximal"),
        ("digraph { rankdir=TB; a -> b }", "rankdir=TB"),
        ("digraph { edge [dir=none]; a -> b }", "no arrowheads"),
        ("graph TD\n a --> b", "TD"),
        ("top,a\ntop,b\n", "'top' comes out minimal"),
        ("digraph { a -> b; b [label=Bottom] }", "'Bottom' comes out maximal"),
    ],
)
def test_signs_of_a_downward_drawing(text, sign, graphviz_here):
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
        yed(0).replace("<edge ", '<edge directed="false" '),
        yed_gml(2, 1).replace("target 1", 'target 1 graphics [ sourceArrow "delta" ]'),
    ],
)
def test_a_direction_lets_a_graph_be_read_as_written(text, graphviz_here):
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


def test_arrowheads_must_agree(graphviz_here):
    with pytest.raises(InputError, match="some edges are drawn backward"):
        read("digraph { a -> b [dir=back]; b -> c }", direction="up")


def test_digraph6_points_upward_and_gives_many_cases(write, homcheck):
    assert shape(read("&BW?\n")) == ({0, 1, 2}, {(0, 1), (0, 2)})
    assert homcheck("count", write("v.d6", "&BW?"), "--where", "xi(0) = 3", "--engine", "cp").out == "1\n"
    write("all.d6", ">>digraph6<<&B??\n&BW?\n&BP?\n")
    write("all.yaml", "cases: [{name: p, poset: {file: all.d6}, expect: [27, 14, 10]}]")
    for file in "all.d6", "all.yaml":
        ran = homcheck("run", file, "--engines", "recursion,cp", "--json", "-")
        assert (ran.code, [case["count"] for case in ran.cases]) == (0, ["27", "14", "10"])


def test_names_in_dot(graphviz_here):
    assert shape(read('digraph { -1 -> "%a" -> "b" + "\\\\" }'))[1] == {(-1, "%a"), ("%a", "b\\")}


def test_similar_names_in_dot_are_two_points_with_a_warning(graphviz_here):
    with collecting() as warnings:
        assert read_all("digraph { left -> a; LEFT -> a }")[0].size == 3
    assert "could be one point or two" in str(warnings[0])


def test_dot_without_pygraphviz(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"homcheck\[dot\]"):
        read("digraph { a }")


@pytest.mark.parametrize(
    "text",
    [
        yed_gml(1, 1),
        yed_gml(1, 2, 0),
        yed_gml(1, 2, 0, 0, 1),
        yed_gml(1, '"?"'),
        yed_gml(1, 2).replace("yFiles", "igraph"),
        "digraph { rankdir=BT; edge [dir=none]; a -> b }",
        "digraph { a -> b [dir=none]; b -> c }",
        "a,top\nbottom,a",
        "a,top\ntop,b\na,bottom\nbottom,b\nc,c",
        "from,to\ntop\nbottom\na,b",
    ],
)
def test_no_sign_of_a_downward_drawing(text, graphviz_here):
    assert read(text).drawn_downward == ""


@pytest.mark.parametrize(
    ("statements", "what"),
    [
        ("a [style=invis]", "the node 'a' with style=invis"),
        ("a -> b [dir=both]", "an edge with dir=both"),
        ("a -> b [style=invis]", "an invisible edge"),
        ("a -> b [penwidth=0]", "an invisible edge"),
        ("a -> b [color=White]; c -> d", "an invisible edge"),
        ("a -> b [color=transparent]; c -> d", "an invisible edge"),
        ("bgcolor=black; a -> b [color=black]; c -> d [color=white]", "an invisible edge"),
        ("edge [color=white]; a -> b; c -> d [penwidth=0.5]", None),
        ("bgcolor=black; a -> b [color=white]; c -> d [color=red]", None),
    ],
)
def test_what_is_there_only_for_the_drawing(statements, what, graphviz_here):
    if what:
        with pytest.raises(InputError, match=f"{what} may be there only for the drawing. Draw it"):
            read(f"digraph {{ {statements} }}")
    else:
        assert summary_of(f"digraph {{ {statements} }}") == "a<b c<d"


def test_captions_in_dot(graphviz_here):
    text = r'digraph { a [label="\N\lb \x"]; b [label=<<i>{</i><br/>"c>]; c [label=c]; <d>; d [label=""] }'
    assert read(text).captions == ("a b \\x", '{ "c', "", "")


def test_several_graphs_in_dot_keep_their_lines(graphviz_here):
    text = '# 7\ndigraph { {a} [label=<<b>}</b>>]\n}\n\n// "\ndigraph { "}" -> b }\n'
    assert [poset.size for poset in read_all(text)] == [1, 2]
    with pytest.raises(InputError, match=":7: the graph is undirected"):
        read_all(text + "graph { a -- b }")
    assert graphviz_here == {
        resource.RLIMIT_AS: (2 * 1024**3,) * 2,
        resource.RLIMIT_CPU: (120, 120),
        resource.RLIMIT_CORE: (0, 0),
    }


def test_names_that_only_a_format_tells_apart(graphviz_here):
    for text in "graph BT\nleft --> LEFT --> Left", "IGRAPH DN-- 2 1 --\nleft->LEFT":
        with collecting() as warnings:
            read_all(text)
        assert [warning.line for warning in warnings] == [2]
    with collecting() as warnings:
        read_all("digraph { left [label=a]; LEFT [label=b] }")
    assert not warnings
    with pytest.raises(InputError, match="differ only in spaces"):
        read('digraph { "a " -> a }')


@pytest.mark.parametrize(
    ("code", "said", "message"),
    [
        (
            0,
            "Error: syntax error in line 2 near '}'\nmore",
            r":4: this is not valid DOT: syntax error near '}'\. ",
        ),
        (0, "Warning: odd '\x01%a' in line 1 of input", r":3: this is not valid DOT: odd '%a'\. "),
        (0, "", r":3: this is not valid DOT: syntax error\. "),
        (0, "Error: memory exhausted in line 3", ":5: a statement is too long"),
        (1, "Traceback\nMemoryError", ":3: Graphviz gave up: 'MemoryError'"),
    ],
)
def test_what_graphviz_says_about_a_second_graph(code, said, message, monkeypatch, graphviz_here):
    run = subprocess.run

    def failing(command, **options):
        first = run(command, input=b'["digraph { a }"]', capture_output=True)
        return subprocess.CompletedProcess(command, code, first.stdout, first.stderr + said.encode())

    monkeypatch.setattr(subprocess, "run", failing)
    with pytest.raises(InputError, match=message):
        read_all("digraph { a }\n\ndigraph { b")


@pytest.mark.parametrize(
    ("body", "poset"),
    [
        ("p&q --> r & s", "p&q<r p&q<s"),
        ("accTitle: a; b\naccDescr {\n u --> v\n}\na\t-->\tb", "a<b"),
        ("a --> b\nstyle c fill:#f9f;\nstyle s fill:red\nsubgraph s\nend", "a<b c"),
        ("a --> b %% a remark; c", "a<b"),
        ("a --> b\nx-->c", ":3: Mermaid does not take 'x--'"),
        ("a --> b\nstyle a fill:#f9f; c", ":3: Mermaid does not take"),
        ("a --> b; %%c", ":2: Mermaid does not take"),
        ("a --> b\n%%", ":3: Mermaid does not take"),
        ("a -- up <--> b", ":2: unexpected"),
        ("a --- b", ":2: the link '---' is undirected"),
        ("a -->", ":2: 'a -->' ends without a node"),
    ],
)
def test_statements_of_mermaid(body, poset):
    if poset.startswith(":"):
        with pytest.raises(InputError, match=poset):
            read(f"graph BT\n{body}")
    else:
        assert summary_of(f"graph BT\n{body}") == poset


def test_a_graphviz_that_was_killed_gives_no_poset(monkeypatch):
    monkeypatch.setattr(
        subprocess, "run", lambda command, **_: subprocess.CompletedProcess(command, -9, b"", b"")
    )
    with pytest.raises(InputError, match="ran out of time or memory"):
        read("digraph { a }")


@pytest.mark.parametrize(
    ("text", "message"),
    [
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
        ("digraph {\n a -> }", ":2: this is not valid DOT"),
        ("&BW", "length"),
        ("&AO\n&AP", ":2: '&AP' does not have"),
        ("graph [\n\n node [ id 1 isGroup 1 ] ]", ":3: .* a group"),
        ("graph [ node [ id 1 graph [ ] node [ id 2 ] ] ]", "a group"),
        ("graph [ link [ weight 1 source 1 ] ]", "'link' is neither"),
        ("graph [ ]\n\n]", ":3: unexpected ']'"),
        ('<graphml><graph><node id="a"/>', "not valid XML"),
        ("IGRAPH DN-- 2 1 --\nb a->b", ":2: unexpected 'b'"),
        ("graph [ ] node [ id 1 ]", "outside the graph"),
        ("graph [ node [ id 1 id 2 ] ]", "`id` is given 2 times"),
        ("graph [ node [ id ] ]", "unexpected 'id' in GML"),
        ("graph [ source 1 ]", "out of place"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "XML entities"),
    ],
    ids=lambda text: text[:40],
)
def test_a_refusal_names_its_cause_and_prints_nothing(text, message, capfd):
    with pytest.raises(InputError, match=message):
        read(text)
    assert capfd.readouterr() == ("", "")
