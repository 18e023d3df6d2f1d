"""Random posets with awkward labels read back equal, direction included, whoever wrote them."""

import ast
import csv
import gzip
import io
import json
import random
from pathlib import Path

import networkx
import pytest
from poset_texts import read_all

from homcheck import InputError, Poset
from homcheck.drawing.dot import hasse_dot
from homcheck.model import Problem
from homcheck.model.labels import label_text, parse_label
from homcheck.posetfiles.writers import WRITERS

WORDS = [
    "a",
    "b",
    "é",
    "x_1",
    "node",
    "graph",
    "lower",
    "upper",
    "to",
    "0",
    "1",
    "2",
    "10",
    "11",
    "-1",
    "010",
]
AWKWARD = [
    *WORDS,
    *("1.0", "1e5", "1/2", "9" * 20, "true", "NaN", "top", "TOP", "end", "elements", "cases:", "sage: x"),
    *("...", "a b", "a,b", "a;b", "a|b", "a<b", "->", "a-b", "--", "-", ".", "[", "{}", "{1,2}"),
    *("{1, 2}", "[[1,2]]", "(1,2)", "()", 'a"b', '"', "'", "'a'", "“a”", "c\\", "\\n", "\\N", "<b>x</b>"),
    *("&amp;", "&A", "#1", "# x", "%a", "// x", "=1+1", "@x", "+", "(a,b c)", "(1)", "[1,]", "[,1]"),
    *("Relation Matrix:", "digraph {", "o1 = x", "😀", "a: b"),
]
OURS = {**WRITERS, "dot": lambda poset: hasse_dot(Problem.unconstrained(poset))}


def random_poset(rng, pool):
    labels = list(map(parse_label, rng.sample(pool, rng.randint(1, 7))))
    order, density = rng.sample(range(len(labels)), len(labels)), rng.random()
    pairs = [(a, b) for n, a in enumerate(order) for b in order[n + 1 :] if rng.random() < density]
    return Poset.generated(labels, pairs)


def shape(poset, names=None):
    names = names or list(map(label_text, poset.labels))
    return sorted(names), sorted((names[a], names[b]) for a, b in poset.covers)


@pytest.mark.parametrize("kind", OURS)
def test_our_writers(kind):
    rng = random.Random(kind)
    posets = [random_poset(rng, rng.choice([AWKWARD, WORDS])) for _ in range(300)]
    texts = list(map(OURS[kind], posets))
    for group in ["".join(texts)] if kind == "dot" else texts:  # one call of Graphviz for all
        for read in read_all(group):
            poset = posets.pop(0)
            names = list(map(str, range(poset.size))) if kind == "digraph6" else None
            assert shape(read) == shape(poset, names), group
    assert not posets


def written(write):
    def text(graph):
        write(graph, stream := io.BytesIO())
        return stream.getvalue().decode()

    return text


THEIRS = {
    "graphml": (AWKWARD, written(networkx.write_graphml)),
    "gml": (AWKWARD, written(networkx.write_gml)),
    "node-link": (AWKWARD, lambda graph: json.dumps(networkx.node_link_data(graph, edges="edges"))),
    "adjacency data": (AWKWARD, lambda graph: json.dumps(networkx.adjacency_data(graph))),
    "dictionary": (WORDS, lambda graph: repr(networkx.to_dict_of_lists(graph))),
    "adjlist": (WORDS, written(networkx.write_adjlist)),
    "multiline adjlist": (WORDS, written(networkx.write_multiline_adjlist)),
    "edgelist": (WORDS, written(networkx.write_edgelist)),
    "dot": (WORDS, lambda graph: networkx.nx_agraph.to_agraph(graph).string()),
}


@pytest.mark.parametrize("kind", THEIRS)
def test_networkx(kind):
    rng, (pool, write) = random.Random(kind), THEIRS[kind]
    for _ in range(8 if kind == "dot" else 150):
        poset = random_poset(rng, pool)
        names, pairs = shape(poset)
        graph = networkx.DiGraph(pairs)
        graph.add_nodes_from(names)
        if kind != "edgelist" or pairs:
            (read,) = read_all(text := write(graph), elements=poset.labels if kind == "edgelist" else ())
            shown = [
                caption or label_text(label)
                for label, caption in zip(read.labels, read.captions, strict=False)
            ]
            assert shape(read, shown) == (names, pairs), text


def test_others_read_what_we_write():
    poset = Poset.generated(list(map(parse_label, AWKWARD)), [(n, n + 2) for n in range(0, 60, 2)])
    names, pairs = shape(poset)
    graph = networkx.parse_graphml(WRITERS["graphml"](poset))
    assert (sorted(graph), sorted(graph.edges)) == (names, pairs)
    points, covers = ast.literal_eval(WRITERS["sage"](poset).removeprefix("P = Poset"))
    assert shape(Poset.from_pairs(covers, elements=points)) == (names, pairs)


@pytest.mark.parametrize("kind", ["edges", "matrix"])
def test_a_spreadsheet_finds_no_formula_and_changes_no_label(kind):
    poset = Poset.generated(
        ["=1+1", "@x", "+a", "-a", "010", "1e5", "1/2", "MAR1", 10**20, "plain", 7], [(0, 1)]
    )
    cells = {cell for row in csv.reader(io.StringIO(WRITERS[kind](poset))) for cell in row}
    assert cells - {"lower", "upper", "", "0", "1"} == {
        *(f"'{label}'" for label in poset.labels[:-2]),
        "plain",
        "7",
    }


def test_what_a_format_cannot_hold_is_refused():
    for poset in Poset.generated(["a\nb"], []), Poset.generated([], []):
        with pytest.raises(InputError, match="poset-json"):
            WRITERS["edges"](poset)
        assert read_all(WRITERS["poset-json"](poset))[0].labels == poset.labels


@pytest.mark.parametrize("kind", sorted(WRITERS.keys() - {"digraph6"}))
def test_two_points_are_never_written_under_one_name(kind):
    with pytest.raises(InputError, match="both named 'a'"):
        WRITERS[kind](Poset.generated(["a", "a"], []))


def test_a_long_digraph6():
    poset = Poset.parse("C7 x C10")
    assert set(read_all(WRITERS["digraph6"](poset))[0].covers) == set(poset.covers)


@pytest.mark.parametrize(
    ("output", "start"),
    [
        ("p.txt", "p cnf"),
        ("p.json", '{"version": 1'),
        ("p.csv", "lower,upper"),
        ("p.gv", "digraph"),
        ("p.m2", "needsPackage"),
        ("p.graphml.gz", "<?xml"),
    ],
)
def test_export_goes_by_the_suffix(output, start, homcheck):
    assert homcheck("export", "V", "-o", output).code == 0
    data = Path(output).read_bytes()
    assert start in (gzip.decompress(data) if output.endswith(".gz") else data).decode()


def test_export_never_drops_part_of_a_problem_silently(homcheck):
    refused = homcheck("export", "C2", "--target", "V", "--format", "json")
    assert (refused.code, "--format json2" in refused.err) == (2, True)
    assert json.loads(homcheck("export", "C2", "--target", "V", "--format", "json2").out)["version"] == 2
    assert "without constraints" in homcheck("export", "C2", "--where", "xi(1) = 1", "--format", "edges").err


@pytest.mark.parametrize("size", [62, 63, 4100])
def test_the_size_in_digraph6(size):
    text = WRITERS["digraph6"](Poset.generated(range(size), [(size - 1, 0)]))
    assert (text[1] == "~", read_all(text)[0].covers) == (size > 62, ((size - 1, 0),))


def test_numbers_that_other_programs_would_round_are_written_as_text():
    poset = Poset.generated([10**15 - 1, 10**15], [(0, 1)])
    assert json.loads(WRITERS["poset-json"](poset))["elements"] == [999999999999999, "1000000000000000"]
    assert WRITERS["edges"](poset).endswith("""999999999999999,"'1000000000000000'"\n""")


def test_tuples_and_captions_as_they_are_written():
    poset = Poset([(1, "a"), (2,)], (), captions=["peak", ""])
    assert WRITERS["sage"](poset) == 'P = Poset(([(1, "a"), "(2)"], []))\n'
    assert read_all(WRITERS["graphml"](poset))[0].captions == ("peak", "")


def test_an_isolated_tuple_beside_other_labels():
    tuples, mixed = (Poset([first, ("b", 1), (1, 2)], ((0, 1),)) for first in (("a", 1), "a"))
    assert WRITERS["tsv"](mixed).endswith("""\n"'(1,2)'"\t\n""")
    assert shape(read_all(WRITERS["tsv"](tuples))[0]) == shape(tuples)
