"""Posets, labels and numbers from other libraries. Sage is too large to install, so it is imitated."""

import inspect
import numbers
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import homcheck
from homcheck import InputError, Poset, recursion

PAIR = {"engines": "lattice,split"}


@numbers.Integral.register
class Integer:
    """As Sage's, it is no int."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value

    def __repr__(self):
        return str(self.value)


@numbers.Rational.register
class Rational:
    """As Sage's, it is equal to no Fraction, and has no attribute that is its numerator."""

    def __init__(self, *ratio):
        self.as_integer_ratio = lambda: tuple(map(Integer, ratio))


class Printed:
    def __init__(self, text):
        self.text = text

    def __str__(self):
        return self.text


class SageObject:
    def __init__(self, elements, pairs):
        self.elements, self.pairs = elements, pairs

    def __iter__(self):
        return iter(self.elements)


class SagePoset(SageObject):
    def cover_relations(self):
        return [list(pair) for pair in self.pairs]


class SageDiGraph(SageObject):
    def is_directed(self):
        return True

    def edges(self):
        return [(*pair, None) for pair in self.pairs]


def graph(elements, pairs, kind=nx.DiGraph):
    made = kind()
    made.add_nodes_from(elements)
    made.add_edges_from(pairs)
    return made


def multigraph(elements, pairs):
    return graph(elements, pairs * 2, nx.MultiDiGraph)


@pytest.mark.parametrize("kind", [SagePoset, SageDiGraph, graph, multigraph])
def test_direction_and_isolated_points_as_the_poset_and_as_the_target(kind):
    vee = kind("cbad", [("a", "b"), ("a", "c")])
    assert homcheck.count(vee, where="xi(a) = 1", **PAIR) == 27
    assert homcheck.count("C2", vee, where="xi(1) = a", **PAIR) == 3
    assert homcheck.linear_extensions(vee, **PAIR) == 8
    assert frozenset("a") in recursion.down_sets(vee)
    assert sum(recursion.VerticalSum(vee, "b").coefficients().values()) == 42


@pytest.mark.parametrize(
    ("low", "high"),
    [
        ("", " "),
        (1, "1"),
        (Printed(""), Printed("1")),
        (Printed("twin"), Printed("twin")),
        (frozenset(), frozenset({1})),
        ((), ((1, 2), 3)),
        (None, 1.5),
        (np.int64(2), "1"),
        pytest.param("a\nb", 10**5000, id="long"),
    ],
)
def test_any_hashable_labels_come_back_in_the_answers(low, high):
    chain = SagePoset([high, low], [(low, high)])
    assert homcheck.count(Poset.from_pairs([(low, high)], elements=[low, high]), **PAIR) == 6
    maps = list(homcheck.maps(chain, chain, **PAIR))
    assert [(xi[low], xi[high]) for xi in maps] == [(low, low), (low, high), (high, high)]
    assert "<svg" in maps[0]._repr_html_()
    table = {frozenset(): 3, frozenset([high]): 3}
    assert homcheck.coefficients(chain, **PAIR) == table
    assert homcheck.check(chain, ask="coefficients", expect=table, **PAIR)


def test_a_text_names_an_element_as_it_prints():
    empty, word = Printed(""), Printed("[2, 1]")
    chain = SagePoset([word, empty], [(empty, word)])
    assert homcheck.count(chain, where=['xi("") = 2', 'xi("[2, 1]") > 2'], **PAIR) == 1
    assert homcheck.distribution("C2", chain, by="xi(1)", **PAIR) == {empty: 2, word: 1}
    assert frozenset([empty, word]) in homcheck.coefficients(chain, upper=[empty], **PAIR)


@pytest.mark.parametrize("text", [{"where": "xi(a) = 1"}, {"by": "xi(a)"}])
def test_no_text_is_read_where_two_elements_print_alike(text):
    twins = ["a", Printed("a"), 1]
    for poset in SagePoset(twins, []), Poset.from_pairs([], elements=twins):
        with pytest.raises(InputError, match="several elements print as 'a'"):
            homcheck.distribution(poset, **text)


def test_a_poset_of_ours_answers_with_its_labels():
    poset = Poset.from_pairs([], elements=["1", frozenset({2})])
    assert next(homcheck.maps(poset, 1)) == {1: 1, "{2}": 1}


@pytest.mark.parametrize("n", [Integer, np.int64, np.uint8])
def test_integers_wherever_a_number_goes(n):
    limits = {"quorum": n(2), "jobs": n(2), "timeout": n(60), "memory": np.int64(2**31), **PAIR}
    assert homcheck.check("A50", n(3), expect=3**50, **limits)
    assert [homcheck.check("C2", expect=n(k), **PAIR).verdict for k in (6, 7)] == ["confirmed", "mismatch"]
    assert homcheck.check("C1", n(2), by="rank", expect={n(0): n(1), n(1): n(1)}, **PAIR)
    assert len(list(homcheck.maps("C2", limit=n(2)))) == 2
    assert homcheck.sample("B3", n=n(2), seed=n(5)) == homcheck.sample("B3", n=2, seed=5)
    assert recursion.triangle_sum(n(70), n(2)) == recursion.triangle_sum(70)


def test_a_polynomial_is_expected_in_any_exact_form():
    class SagePolynomial:
        def list(self):
            return [Rational(0, 1), Rational(1, 2), Rational(1, 2)]

    options = {"ask": "polynomial", "timeout": Fraction(121, 2), **PAIR}
    assert homcheck.check("C2", expect=SagePolynomial(), **options)
    assert homcheck.check("A2", expect=np.array([0, 0, 1]), **options)
    assert homcheck.check("A2", expect=SagePolynomial(), **options).verdict == "mismatch"


@pytest.mark.parametrize(
    "call",
    [
        lambda: homcheck.count(nx.path_graph(2)),
        lambda: homcheck.count("C2", nx.cycle_graph(2, nx.DiGraph)),
        lambda: homcheck.count(nx.DiGraph),
        lambda: homcheck.count("C2", 3.0),
        lambda: homcheck.count("C2", where={"xi(1) = 1": False}),
        lambda: homcheck.check("C2", expect=6.0),
        lambda: Poset.from_pairs([{1, 2}], elements=[1, 2]),
        lambda: Poset.from_pairs([(1, 2, 3)], elements=[1, 2, 3]),
        lambda: Poset.from_pairs([], elements=[[1]]),
    ],
)
def test_nothing_is_guessed(call):
    with pytest.raises(InputError):
        call()


VALID = {
    **{name: {"poset": "C2"} for name in ("count", "distribution", "linear_extensions", "order_polynomial")},
    **{name: {"poset": "C2"} for name in ("coefficients", "check", "maps", "sample")},
    "parse": {"expression": "C2"},
    "from_pairs": {"pairs": [], "elements": []},
    "from_networkx": {"graph": nx.DiGraph()},
    "from_file": {"path": "edges.txt"},
}
OPTIONS = ["engines", "require", "without", "quorum", "timeout", "memory", "jobs", "commands", "functions"]


@pytest.mark.parametrize("name", VALID)
@pytest.mark.parametrize(
    "junk", [object(), 2.5j, [[[]]], b"\xff\0", len, np.eye(2)], ids=lambda junk: type(junk).__name__
)
def test_junk_in_any_argument_is_an_input_error(name, junk, write):
    write("edges.txt", "a b\nb c\n")
    function = getattr(homcheck if name in homcheck.__all__ else Poset, name)
    names = [*inspect.signature(function).parameters]
    for argument in [*names[:-1], *OPTIONS] if "options" in names else names:
        if (argument, type(junk)) not in [("elements", bytes), ("path", bytes)]:
            with pytest.raises(InputError):
                function(**VALID[name] | {argument: junk})


def test_a_path_of_a_wrong_type():
    with pytest.raises(InputError, match="Give a str or a Path"):
        homcheck.run(["cases.yaml"])


def test_a_count_imports_none_of_these_libraries():
    script = "import homcheck, sys; print(homcheck.count('C2'), {'networkx', 'numpy'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stdout == b"6 set()\n"
