import pytest
from samples import POSET_FILES, SAVED_AS

from homcheck import InputError, Poset
from homcheck.files import TextFile
from homcheck.posetfiles import Reading, read_posets

WANTED = ({1, 2, 3, 4, 5}, {(1, 2), (1, 3), (3, 4)})


def shape(poset):
    return set(poset.labels), {(poset.labels[a], poset.labels[b]) for a, b in poset.covers}


def read(text, name="poset.txt", **reading):
    (poset,) = read_posets(TextFile(name, text), Reading(**reading))
    return shape(poset)


@pytest.mark.parametrize("name", POSET_FILES)
def test_each_format_however_it_is_saved_or_named(name, write):
    assert read(POSET_FILES[name], "no-suffix") == WANTED
    for how, save in SAVED_AS.items():
        assert shape(Poset.from_file(write(name, save(POSET_FILES[name])))) == WANTED, how


@pytest.mark.parametrize("name", POSET_FILES)
def test_direction_with_a_pin(name, write, homcheck):
    # The bottom at 3 fixes its component, and the isolated point is free.
    ran = homcheck("count", write(name, POSET_FILES[name]), "--where", "xi(1) = 3", "--engine", "recursion")
    assert (ran.out, "read 5 points" in ran.err) == ("3\n", True)


def test_digraph6_points_upward_and_gives_many_cases(write, homcheck):
    assert read("&BW?\n") == ({0, 1, 2}, {(0, 1), (0, 2)})
    assert homcheck("count", write("v.d6", "&BW?"), "--where", "xi(0) = 3", "--engine", "cp").out == "1\n"
    write("all.d6", ">>digraph6<<&B??\n&BW?\n&BP?\n")
    write("all.yaml", "cases: [{name: p, poset: {file: all.d6}, expect: [27, 14, 10]}]")
    for file in "all.d6", "all.yaml":
        ran = homcheck("run", file, "--engines", "recursion,cp", "--json", "-")
        assert (ran.code, [case["count"] for case in ran.cases]) == (0, ["27", "14", "10"])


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
    assert read(text) == WANTED


def test_labels_are_what_was_typed():
    assert read("lower,upper\n010,10\n1.10,no\n")[1] == {("010", 10), ("1.10", "no")}
    assert read("[[1.10, 1.1]]", "p.json")[1] == {("1.10", "1.1")}
    for text in "(0,0),(0,1)", '"(0, 0)";"(0, 1)"', "(0, 0) (0, 1)", "[[(0, 0), (0, 1)]]", "{{{0,0},{0,1}}}":
        assert read(text)[1] == {((0, 0), (0, 1))}, text


def test_similar_labels_can_be_vouched_for():
    assert len(read("top,TOP", elements=("top", "TOP"))[0]) == 2


def test_a_mix_of_encodings_is_refused(write):
    with pytest.raises(InputError, match=":2: this is not text in one of"):
        Poset.from_file(write("p.csv", "a,é\n".encode() + "é,b\n".encode("cp1252")))


def test_isolated_points_can_be_added(write, homcheck):
    assert read("[[1, 2], [1, 3], [3, 4]]", elements=(5, 1)) == WANTED
    assert homcheck("count", write("e.csv", "1,2"), "--elements", "z,(1,2)", "--engine", "cp").out == "54\n"


@pytest.mark.parametrize(
    ("text", "choice", "readings"),
    [
        ("a,b\nc,d\n", "header row or an edge", [({"header": True}, 2), ({"header": False}, 4)]),
        ("Poset 1\n1 2\n", "header row or an edge", [({"header": True}, 2), ({"header": False}, 3)]),
        ("Lattice\na,b\nb,c\n", "a title or a point", [({"header": False}, 4)]),
        ("0 1\n0 0\n", "2 x 2 matrix or two pairs", [({"format": "matrix"}, 2), ({"format": "edges"}, 2)]),
        (
            "[[0, 0], [0, 0]]",
            "2 x 2 matrix or two pairs",
            [({"format": "matrix"}, 2), ({"format": "edges"}, 1)],
        ),
    ],
)
def test_two_readings_are_named_and_can_be_chosen(text, choice, readings):
    with pytest.raises(InputError, match=choice):
        read(text)
    assert [len(read(text, **reading)[0]) for reading, _ in readings] == [size for _, size in readings]


@pytest.mark.parametrize(
    ("text", "message"),
    [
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
        ("graph { a -- b }", "undirected"),
        ("digraph { a -> b [dir=back] }", "dir=back"),
        ("digraph {\n a -> }", ":2: this is not valid DOT"),
        ('{"elements": [1], "relation": []}', "Did you mean 'relations'"),
        ('{"elements": [1], "relations": [[1, 2]]}', "not among the points"),
        ("[[1, 2], [2, 3]", "does not end"),
        ("[[1, 2]]\n[[2, 3]]", ":2: unexpected"),
        ("[]", "no points"),
        ("&BW", "length"),
        (" \n", "empty"),
        (POSET_FILES["graph.graphml"].replace('"directed"', '"undirected"'), "undirected"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
