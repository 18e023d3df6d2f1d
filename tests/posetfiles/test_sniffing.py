"""The dialect that a file is taken to be in, the formats that are only named, and what sessions add."""

import ast
from pathlib import Path

import pytest
from poset_texts import read, summary_of

from homcheck import InputError, posetfiles
from homcheck.files import TextFile
from homcheck.model import limits
from homcheck.model.errors import collecting
from homcheck.posetfiles import Reading, read_with_census


@pytest.mark.parametrize(
    ("text", "census"),
    [
        ("a,b\na,c", "3 points and 2 covers as edges with commas"),
        ("from;to\na;b", "as edges with semicolons, under a header"),
        ("3\n1\t2\n1\t3", "as edges with tabs, under a size line"),
        (",from,to\n0,a,b", "as edges with commas, under a header, beside row numbers"),
        ("a < b", "as relations with signs"),
        ("[1, 2] [1, 3] [1, 4]", "as edges with spaces, from cells that look like pairs"),
        ("010\n001\n000", "as a matrix"),
        (",a\na,1", "as a matrix with names"),
        ("a b c\n0 1 0\n0 0 0\n0 0 0", "as a matrix with names"),
        ("a: b", "as adjacency lists"),
        ("[[1, 2]]", "as a list of pairs"),
        ("[[1]]", "as a matrix in brackets"),
        ("[[1, 2], [], []]", "as lists of upper covers, numbered from 0"),
        ("[ [ 2 ], [  ] ]", "as lists of upper covers, numbered from 1"),
        ('{"nodes": [1]}', "as JSON with a dictionary of points and pairs"),
        ("([],1)\n([],2)", "2 posets of 1 to 2 points as FindStat's covers and size"),
        ("&AO\n&A?", "2 posets of 2 points as digraph6"),
        ("graph LR\na", "as a Mermaid flowchart"),
    ],
)
def test_the_census_names_the_dialect(text, census):
    with collecting():
        line = read_with_census(TextFile("p", text), Reading())[1]
    assert line.startswith("p: read ")
    assert line.endswith(census)


def test_the_census_says_where_the_data_begin_under_a_header_that_we_do_not_know():
    assert read_with_census(TextFile("p", "Title\nx y\n1 2"), Reading(header=True))[1].endswith("from line 3")


def test_a_target_has_a_census_too(write, homcheck):
    ran = homcheck("show", "C2", "--target", write("t.txt", "a < b"))
    assert "t.txt: read 2 points and 1 covers as relations with signs" in ran.err
    assert "holds several posets" in homcheck("show", "C2", "--target", write("t.d6", "&AO\n&A?")).err


def test_sniffers_build_no_poset_and_readers_do_not_sniff():
    package = Path(posetfiles.__file__).parent
    for folder in "sniffing", "tables", "nested_lists", "graphs":
        files = list((package / folder).glob("*.py"))
        nodes = [node for file in files for node in ast.walk(ast.parse(file.read_text()))]
        imports = " ".join(ast.unparse(node) for node in nodes if isinstance(node, ast.ImportFrom))
        assert ("Diagram" in imports, "sniffing" in imports) == (folder != "sniffing", folder == "sniffing")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("% a remark\n*vertices 2\n1 a\n2 b\n*arcs\n1 2", ":2: this is Pajek's"),
        ("*Arcslist\n1 2 3", "Pajek's"),
        (
            "***\nPRECEDENCE RELATIONS:\njobnr. #modes #successors successors\n1 1 1 2\n2 1 0",
            ":2: .* PSPLIB's",
        ),
        ("jobnr.    #modes  #successors   successors\n 1 1 1 2\n 2 1 0", "PSPLIB's"),
        ("c a remark\np edge 3 1\ne 1 2", "DIMACS"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2", "Matrix Market's"),
        ("1 a\n2 b\n#\n1 2", "TGF"),
        ("# a\nb\nc", "LGL"),
    ],
)
def test_a_format_that_we_do_not_read_is_named(text, message):
    for reading in {}, {"header": True}, {"format": "edges"}:
        with pytest.raises(InputError, match=f"{message}.*, which homcheck does not read"):
            read(text, **reading)


def test_what_only_looks_like_such_a_format_can_still_be_read():
    assert summary_of("# points\nb\nc", header=False) == "b c"
    assert summary_of("1 a\n2 b\n#\n1 2", format="csv", header=False) == "1<2 1<a 2<b"
    assert summary_of("# 5\n{{1, 2}, {x y, 3}}") == "1<2 x y<3"


@pytest.mark.parametrize(
    "summary",
    [
        "Finite meet-semilattice containing 3 elements with distinguished linear extension",
        "Hasse diagram of a poset containing 3 elements",
        "Divisors: Digraph on 3 vertices",
        "Binary Relation on 3 points",
        "DiGraph with 3 nodes and 1 edges",
    ],
)
def test_a_stated_size_is_checked(summary):
    for body in "[[1, 2]]", "1 2":
        with pytest.raises(InputError, match="tells of 3 points, and 2 are named"):
            read(f"{summary}\n{body}")
        assert summary_of(f"{summary}\n{body}", elements=(3,)) == "1<2 3"
    assert summary_of(f"{summary}\n1 2\n1 3", header=True) == "1<2 1<3"


def test_a_long_session_is_searched_at_both_ends():
    pairs = str([[0, point] for point in range(1, 1500)])
    assert read("[" + "[1, 2],\n" * 1000 + "]\n" + "sage: quit").size == 2
    with pytest.raises(InputError, match=":601: unexpected"):  # only the ends are searched
        read("[" + "[1, 2],\n" * 600 + "....: more\n" + "[1, 2],\n" * 600 + "]")
    assert read("[" + "[1, 2],\n" * 400 + "....: more\n" + "[1, 2],\n" * 400 + "]").size == 2
    assert read(f"sage: P.cover_relations()\n{pairs}").size == read(f"{pairs}\nsage: quit").size == 1500


@pytest.mark.parametrize(
    ("text", "poset"),
    [
        ("o1 = | 1 1\n     | 0 1\n     | 0 0\n     ------\n     0 |\n     0 |\n     1 |\n", "1<2 3"),
        ("o1 = HashTable{a => {b, c}}\n               d => {}\n\no1 : HashTable", "a<b a<c d"),
        ('o1 = poset({"ab","c\n     d"}, {{"a\n     b","cd"}})', "ab<cd"),
        ('o1 = poset({"a b","c"},\n     {{"a b","c"}})', "a b<c"),
        ("i1 : print allRelations P\n\n{{a, b}}", "a<b"),
        ("[ [ 1, 1\\\n0 ], [ 1, 2 ] ]", "1<10 1<2"),
        ("  a b\na 0 1\nb 0 0\nc 0 0\n  c\na 1\nb 0\nc 0", "a<b a<c"),
        ("Title\n  a\na 0\nb 0\n  b\na 1\nb 0", "a<b"),
        ("a . 1\nb . .\nc . .\n\na 1\nb .\nc .", "a<b a<c"),
        ("  from\n1 a\n2 a\n  to\n1 b\n2 c", "a<b a<c"),
        ('     [,1]\n[1,] "a"\n[2,] "a"\n     [,2]\n[1,] "b"\n[2,] "c"', "a<b a<c"),
        # Names that repeat are not enough.
        ("a 0\nb 0\nc 0\na 1\nb 1\nc 1\na 0\nb 7\nc 7", "a<0 a<1 b<0 b<1 b<7 c<0 c<1 c<7"),
        ("a 0\nb 0\nc 0\nd 1\nb 1\nc 1\na 1\nb 0\nc 0", "a<0 a<1 b<0 b<1 c<0 c<1 d<1"),
        ("2 0\n3 1\n2 1\n3 0", "2<0 2<1 3<0 3<1"),
        ("1 4\n2 4\n3 4\n1 5\n2 5\n3 6\n1 7\n2 7\n3 7", "1<4 1<5 1<7 2<4 2<5 2<7 3<4 3<6 3<7"),
        ("from to\n1 b\n2 c\n3 d\n1 c\n2 d", "1<b 1<c 2<c 2<d 3<d"),
    ],
)
def test_wrapped_output(text, poset):
    assert summary_of(text) == poset


def test_a_format_and_a_direction_in_any_letter_case():
    assert summary_of("1 2 3", format="AdjList", direction="Down") == "2<1 3<1"


def test_a_target_is_one_poset_within_its_limit(monkeypatch):
    poset = read("a < b")
    assert posetfiles.as_target([poset]) is poset
    monkeypatch.setattr(limits, "TARGET", limits.Limit(1, "values", "Use fewer."))
    with pytest.raises(InputError, match="over the limit"):
        posetfiles.as_target([poset])


def test_the_shortest_title_has_three_letters():
    for title, hidden in ("Top", True), ("Ab", False):
        with pytest.raises(InputError) as caught:
            read(f"{title}\n1 2")
        assert ("put #" in caught.value.fix) == hidden
