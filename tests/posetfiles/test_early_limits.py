"""The limits on a file's size. The first look refuses a long text before its reader builds anything."""

import json

import pytest
from poset_texts import read, read_all

from homcheck import InputError, Poset
from homcheck.model import limits
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.early_limits import is_short, screen, screen_row
from homcheck.posetfiles.writers import WRITERS


def covers(edges):
    return {lower: [b for a, b in edges if a == lower] for lower in dict(edges)}


def lines(form, edges):
    return "".join(form.format(*edge) + "\n" for edge in edges)


WRITE = {
    "edges": lambda edges: lines("{} {}", edges),
    "columns": lambda edges: "kind,from,to\n" + lines("x,{},{}", edges),
    "chains": lambda edges: lines("{} < {}", edges),
    "pairs": str,
    "Sage": lambda edges: str([(*edge, None) for edge in edges]),
    "json": lambda edges: json.dumps({"relations": edges}),
    "rules": lambda edges: "{" + lines("{} -> {},", edges) + "}",
    "covers": lambda edges: str(covers(edges)),
    "dot": lambda edges: "digraph {" + lines("{} -> {};", edges) + "}",
    "mermaid": lambda edges: "graph BT\n" + lines("{} --> {}", edges),
}


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(limits, "POINTS", limits.Limit(300, "points", "Use fewer."))
    monkeypatch.setattr(limits, "RELATIONS", limits.Limit(2000, "relations", "Use fewer."))


def complete(lowers, uppers):
    return [(lower, 1000 + upper) for lower in range(lowers) for upper in range(uppers)]


@pytest.mark.parametrize("kind", WRITE)
def test_at_the_limits_and_past_them(kind, monkeypatch, graphviz_here):
    assert len(read(WRITE[kind](complete(40, 50))).covers) == 2000
    assert read(WRITE[kind](complete(298, 2))).size == 300
    monkeypatch.setattr(Diagram, "point", None)
    for edges, unit in (complete(41, 50), "relations"), (complete(400, 2), "points"):
        with pytest.raises(InputError, match=f"over the limit of .* {unit}"):
            read(WRITE[kind](edges))


@pytest.mark.parametrize(
    "text",
    [
        ("1" * 200 + "\n") * 200,
        json.dumps([[1] * 200] * 200),
        "digraph { {" + lines("a{}", complete(99, 1)) + "} -> {" + lines("b{}", complete(99, 1)) + "} }",
        "<graphml><graph >" + lines('<node id="{}"/>', complete(311, 1)) + "</graph></graphml>",
        "graph [ " + lines("node [ id {} ]", complete(311, 1)) + "]",
        "&{" + "~" * 600,
        "([], 1000000000)",
    ],
    ids=lambda text: text[:10],
)
def test_other_ways_to_be_large(text, monkeypatch):
    monkeypatch.setattr(Diagram, "point", None)
    with pytest.raises(InputError, match="over the limit"):
        read(text)


def numbered(form, count):
    return "".join(form.format(number) for number in range(1000, 1000 + count))


# The first look allows for ten marks in titles, so it lets 2,010 relations and 310 points pass.
@pytest.mark.parametrize(
    ("format", "text", "most"),
    [
        ("csv", lambda n: "a b\n" * n, 2010),
        ("csv", lambda n: "a b\n\n" * n, 2010),
        ("csv", lambda n: "a" + " < a" * n, 2010),
        ("csv", lambda n: numbered("{} < 1000\n", n), 310),
        ("csv", lambda n: numbered("{} < (1,2)\n", 310) + numbered("(1,{}) < 1000\n", n - 1), 310),
        ("csv", lambda n: "0\n" + "1 " * n, 2020),  # and ten for the name of each row
        ("pairs", lambda n: "[0]\n" + "True " * n, 2030),
        ("mermaid", lambda n: "a\n" * n, 2310),  # a line may be a point
        ("mermaid", lambda n: "a --> b;" * n, 2010),
        ("adjlist", lambda n: "a" + " b" * n, 2110),  # and a hundred words of remarks
        ("adjlist", lambda n: "a" + " b" * n + " {}  \n", 2111),
        ("adjlist", lambda n: numbered("{}\n", n), 310),
        ("pairs", lambda n: "{" + "a -> b, " * n, 2010),
        ("json", lambda n: '{"source": 1}, ' * n, 2010),
        ("pairs", lambda n: "(a, b, None), " * n, 2010),
        ("pairs", lambda n: "{a, b}, " * n, 2010),
        ("csv", lambda n: ",a" * n + " " * 700 + "\n" + "a,b\n" * 10, 300),
        ("pairs", lambda n: "[(a, a), (b, b)], " * n, 2310),  # the points may be listed too
        ("pairs", lambda n: "{a, {a}, {b}}, " * n, 2310),
        ("pairs", lambda n: numbered("{}: [], ", n), 310),
        ("pairs", lambda n: "a: [], " * 10 + ("a: [" + "b, " * 9 + "b], ") * 200 + "b, " * (n - 2000), 2010),
        ("dot", lambda n: "digraph {" + numbered("\n{};", n), 310),
        ("dot", lambda n: "digraph { subgraph s {" + "a -> b;" * n, 2010),
    ],
)
def test_the_most_that_the_first_look_lets_pass(format, text, most):
    screen(text(most), format)
    with pytest.raises(InputError, match="over the limit"):
        screen(text(most + 1), format)


def test_the_first_look_leaves_short_texts_and_several_graphs_alone():
    assert (is_short("a" * 1199), is_short("a" * 1200)) == (True, False)
    screen("a," * 599, "csv")
    with pytest.raises(InputError, match="over the limit"):
        screen("a," * 600, "csv")
    graphs = ("graph [ " + numbered(f"node [ id {start}{{}} ] ", 200) + "]\n" for start in "12")
    assert [poset.size for poset in read_all("".join(graphs))] == [200, 200]


def star(form, count, start="", end=""):
    return start + "".join(form.format(0, number) for number in range(1, count + 1)) + end


# Each text has n relations and n + 1 points.
SHORT = {
    "edges": lambda n: star("{} {}\n", n),
    "adjacency": lambda n: star(" {1}", n, "0:"),
    "pairs": lambda n: star("[{}, '{}'], ", n, "[", "]"),
    "bare pairs": lambda n: star("[{}, {}],\n", n)[:-2],
    "covers": lambda n: star("{1}, ", n, "{0: [", "]}"),
    "covers by place": lambda n: str([list(range(1, n + 1)), *[[]] * n]),
    "FindStat": lambda n: star("({}, {}), ", n, "([", f"], {n + 1})"),
    "igraph": lambda n: star("{}->{} ", n, f"IGRAPH D--- {n + 1} {n} --\n"),
    "Mermaid": lambda n: star("{1} & ", n, "graph BT\n0 --> ")[:-3],
    "DOT": lambda n: star("{} -> {};", n, "digraph {", "}"),
    "DOT groups": lambda n: star("{1} ", n, "digraph { {0} -> {", "} }"),
    "digraph6": lambda n: WRITERS["digraph6"](Poset(range(n + 1), [(0, k + 1) for k in range(n)])),
}


@pytest.mark.parametrize("kind", SHORT)
@pytest.mark.parametrize(("limit", "unit", "most"), [("POINTS", "points", 8), ("RELATIONS", "relations", 9)])
def test_each_reader_counts_for_itself(kind, limit, unit, most, monkeypatch, graphviz_here):
    monkeypatch.setattr("homcheck.posetfiles.sniffing.formats.screen", lambda *_: None)
    monkeypatch.setattr(limits, limit, limits.Limit(9, unit, "Use fewer."))
    assert len(read(SHORT[kind](most)).covers) == most
    monkeypatch.setattr("homcheck.posetfiles.diagram.generated", None)
    with pytest.raises(InputError, match=f"over the limit of 9 {unit}"):
        read(SHORT[kind](most + 1))


@pytest.mark.parametrize(
    "text",
    [
        "IGRAPH DN-- 301 0 --",
        "IGRAPH DN-- 2 2001 --",
        "digraph {" + "{a b c d e} -> {f g h i j k l m n o p q r s t u v w x y z};" * 20 + "}",
        "graph BT\n" + " & ".join("a" * 50) + " --> " + " & ".join("b" * 41),
        "[[" + "a," * 301 + "]]",
        "[[" + "a " * 302 + "]]",
        "[[" + "'a'," * 301 + "]]",
        '{"nodes": [' + "1," * 300 + "1]}",
        "a," * 302 + "a",
        "a b\n" + "a " * 303,
    ],
    ids=lambda text: text[:12],
)
def test_a_short_text_is_refused_for_its_size_before_any_other_fault(text, graphviz_here):
    with pytest.raises(InputError, match="over the limit"):
        read(text)


@pytest.mark.parametrize(
    ("start", "graph", "end"),
    [
        ("", "digraph { a }", ""),
        ("", "graph [ ]\n", ""),
        ("<graphml>", "<graph/>", "</graphml>"),
        ("", "&@?\n", ""),
        ("", "([], 1)\n", ""),
    ],
)
def test_the_number_of_posets_in_a_file(start, graph, end, monkeypatch, graphviz_here):
    monkeypatch.setattr(limits, "CASES", limits.Limit(3, "cases", "Use fewer."))
    assert len(read_all(start + 3 * graph + end)) == 3
    with pytest.raises(InputError, match="over the limit of 3 cases"):
        read_all(start + 4 * graph + end)


@pytest.mark.parametrize(
    ("name", "text", "most"),
    [
        ("p.gml", lambda n: "graph [ " + "a [ " * n + "] " * n + "]", 98),
        ("p.txt", lambda n: "[[1, " + "[" * n + "]" * n + "]]", 98),
        ("p.txt", lambda n: "P = [[1, " + "set(" * n + ")" * n + "]]", 98),
        ("p.json", lambda n: "[[1, " + "[" * n + "]" * n + "]]", 101),  # within a label
    ],
)
def test_nesting(name, text, most):
    read(text(most), name)
    with pytest.raises(InputError, match="levels of nesting"):
        read(text(most + 1), name)


def test_commas_in_labels_are_no_columns():
    for label in "(1,2)", "[1,2]":
        screen(f"{label} " * 400, "csv")


def test_groups_in_dot_are_multiplied_before_graphviz_runs(monkeypatch):
    monkeypatch.setattr("homcheck.posetfiles.graphs.dot._parse", lambda *_: 1 / 0)
    lower, upper = (" ".join(map(str, range(size))) for size in (20, 50))
    text = "digraph {" + 2 * f"{{{lower}}} -> {{{upper}}};"
    with pytest.raises(ZeroDivisionError):
        read(text + "}")
    with pytest.raises(InputError, match="over the limit"):
        read(text + "{a} -> {b}}")


def test_a_row_may_have_a_name_and_padding():
    screen_row("a" + ",0" * 300 + ",,", ",")
    for row in "a" + ",0" * 301, "a" + ",0" * 301 + ",,":
        with pytest.raises(InputError, match="over the limit"):
            screen_row(row, ",")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "0 {}"),
        ("", "{} 0 {{}}"),
        ("a,b,to,c,from\n", "x,x,0,x,{}"),
        ("a,from,to,b\n", "x,0,{},x"),
    ],
)
def test_the_first_look_finds_the_columns_of_the_points(header, row, monkeypatch):
    monkeypatch.setattr(Diagram, "point", None)
    with pytest.raises(InputError, match="over the limit of 300 points"):
        read(header + numbered(row + "\n", 320))


def test_many_weights_and_row_numbers_are_not_many_points():
    assert read("n,from,to,weight\n" + numbered("{0},a,b,{0}\n", 400)).size == 2
    assert read("from,weight,to\n" + numbered("a,{0},b\n", 400)).size == 2


@pytest.mark.parametrize(
    "text",
    [
        "[[" + "'a', " * 301 + "!",
        "[" + "[1, 2], " * 2001 + "!",
        "[1, 2],\n" * 2001 + "!",
        "[[" + "a " * 302 + "], !",
        "([" + "'a', " * 299 + "(1, 2), (1, 3)], [(x, y)])",
        "n = 301\n1 2",
        "([" + "[1], " * 301 + "], [(x, y)])",
        "[" + "[1, 2], " * 2 + "'a', " * 299 + "!",
    ],
    ids=lambda text: text[:12],
)
def test_a_list_is_not_parsed_past_a_limit(text, monkeypatch):
    monkeypatch.setattr("homcheck.posetfiles.sniffing.formats.screen", lambda *_: None)
    monkeypatch.setattr(Diagram, "point", None)
    with pytest.raises(InputError, match="over the limit"):
        read(text)


@pytest.mark.parametrize(("kind", "size", "bytes"), [("matrix", 5, 50), ("digraph6", 12, 24)])
def test_a_file_that_could_not_be_read_is_not_written(kind, size, bytes, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.Limit(bytes, "bytes", "Use fewer."))
    assert read(WRITERS[kind](Poset.parse(f"C{size}"))).size == size
    monkeypatch.setattr(limits, "FILE_BYTES", limits.Limit(bytes - 1, "bytes", "Use fewer."))
    with pytest.raises(InputError, match="over the limit"):
        WRITERS[kind](Poset.parse(f"C{size}"))


def test_a_matrix_has_the_whole_order_as_its_relations():
    with pytest.raises(InputError, match="relations"):
        WRITERS["matrix"](Poset.parse("C63"))
