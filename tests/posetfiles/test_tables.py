"""Lists of edges, order signs, matrices and adjacency lists."""

import pytest
from poset_texts import read, read_all, shape, summary_of

from homcheck import InputError
from homcheck.model.errors import collecting


@pytest.mark.parametrize(
    "text",
    [
        "My poset\nlower;upper\n1;2\n1;3\n;\n3;4\n5;\n",
        "sep=;\nPoset 1, final;;\n;;\nLOWER; UPPER;\n 1 ; 2;\n1;3;\n3;4;\n5;;\n",
        'A poset on 5 points\nlower upper\n"1" "2"\n1   3\n3 4 # last\n5\n',
        ",lower,upper\n,1,2\n,1,3\n,3,4\n,5\n",
        "The order relation\n0;1;1;0;0\n0;0;0;0;0\n0;0;0;1;0\n0;0;0;0;0\n0;0;0;0;0\n",
    ],
)
def test_tables_as_spreadsheets_save_them(text):
    assert summary_of(text) == "1<2 1<3 3<4 5"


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
    assert summary_of(text) == poset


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
    ],
)
def test_no_header_flag_turns_punctuation_into_labels(text, poset, header):
    if poset:
        assert summary_of(text, header=header) == poset
    else:
        with pytest.raises(InputError):
            read(text, header=header)


def test_a_warning_says_what_was_taken_for_a_size_and_a_mark():
    with collecting() as warnings:
        read_all("3\na b\na c\nend")
        read_all("3\na b\na c")
    assert [warning.cause.removeprefix("'3' is read as the number of points") for warning in warnings] == [
        ", and the last row as an end mark",
        "",
    ]


def test_a_title_is_the_header_if_an_edge_follows():
    assert summary_of("Lattice\na,b\nb,c", header=True) == "a<b b<c"
    assert summary_of("Lattice\nx,y\nb,c", header=True) == "b<c"


def test_a_size_line_under_a_title_is_not_taken_for_a_point():
    with pytest.raises(InputError, match="could be a size line"):
        read("Lattice\n3\n1 2\n2 3", header=True)
    assert summary_of("# Lattice\n3\n1 2\n2 3") == "1<2 2<3"


def test_sizes_above_pairs_in_brackets_lose_no_points():
    assert summary_of("3 2\n[1,2]\n[1,3]", header=True) == "1<2 1<3"
    with pytest.raises(InputError, match="could be a size line, but the rows name 3 points"):
        read("5 2\n[1,2]\n[1,3]", header=True)


@pytest.mark.parametrize(
    ("text", "poset"),
    [
        ("weight,from,to\n1,a,b\nc", "a<b c"),
        ("size = 2\na b\na c", "a<b a<c"),
        ("1 0 1\n2 0 0", "1<2"),
        (",a\n1,a\n2,a", "1<a 2<a"),
    ],
)
def test_a_table_with_one_reading_is_read_beside_those_with_two(text, poset):
    assert summary_of(text) == poset


def test_labels_with_punctuation():
    assert summary_of("1 2 < 2 1") == "1 2<2 1"
    assert summary_of("gap>a") == "a<gap"  # and no prompt of GAP
    assert shape(read('lower,upper\n"a<b",[0,1)\nf(x, y),-\n'))[1] == {("a<b", "[0,1)"), ("f(x, y)", "-")}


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
        ("1,2\n2,3\n3,1\n", ":3: the relations form a cycle"),
        ("1,2\n2,3,4\n", ":2: the row has 3 cells"),
        ("1,2\n2,3\n3 4\n", "another separator"),
        ("lower,upper\n1,2\nlower,upper\n", ":3: the header is repeated"),
        ("bottom,a\nBOTTOM,b\na,b\n", ":2: 'bottom' and 'BOTTOM' could be one point or two"),
        ("1,2.0\n2,3.0\n", "'2.0' and '2' could be one point or two"),
        ("1,2\n２,1\n", "one point or two"),
        ("1,2\n2,NaN\n", ":2: 'NaN' looks like a missing"),
        ("1,2\n2,3\n#REF!,3\n", "looks like a missing"),
        ("1,2\n2,3\ndone\n", ":3: 'done' could be a remark"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 1\n", "not a square"),
        ("0 1 0\n0 0 1\n0 0 0\n0 0 0\n", "3 cells"),
        (" \n", "empty"),
        ("[1,] 0 1 0\n[3,] 0 0 0", ":2: row 2 of the matrix is missing"),
        ("[1,] 0 1 0\n[2,] 0 0 0\n[ reached getOption('max.print') ]", ":3: row 3 of the matrix is missing"),
    ],
    ids=lambda text: text[:40],
)
def test_a_refusal_names_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
