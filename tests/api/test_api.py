import doctest
import importlib
import pickle
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import homcheck
from homcheck import InputError, NotConfirmed, Poset


def test_a_script_needs_no_main_guard(write):
    write("script.py", "import homcheck\nprint('once')\nprint(homcheck.count('C3^2'))")
    assert (
        subprocess.run([sys.executable, "script.py"], capture_output=True, text=True).stdout == "once\n175\n"
    )


def test_the_library_leaves_the_limit_on_digits_alone():
    before = sys.get_int_max_str_digits()
    outcome = homcheck.check("A9100", engines="recursion,split")
    assert (outcome.count, sys.get_int_max_str_digits()) == (3**9100, before)
    assert "Outcome" in repr(outcome)


def test_posets_from_pairs_and_graphs():
    graph = nx.DiGraph([("a", (1, 2))])
    graph.add_node("lonely")
    poset = Poset.from_networkx(graph)
    assert poset == Poset.from_pairs([("a", (1, 2))], elements=["a", (1, 2), "lonely"])
    assert homcheck.count(poset, where="xi(1,2) = 1", engine="cp") == 3
    assert poset._repr_svg_().startswith("<svg")


@pytest.mark.parametrize(
    "build",
    [
        lambda: Poset.from_networkx(nx.path_graph(2)),
        lambda: Poset.from_networkx(nx.cycle_graph(3, nx.DiGraph)),
        lambda: Poset.from_pairs([(1, 2)], elements=[1]),
        lambda: Poset.from_pairs([], elements=[1, 1]),
        lambda: homcheck.count("C2", engines=[]),
        lambda: homcheck.count([(1, 2)]),
        lambda: homcheck.count(Poset([1, 2, 3], [(1, 2)])),
        lambda: homcheck.distribution("C2", by=None),
        lambda: homcheck.check("C2", by="rank", expect={0: 1.0}),
        lambda: homcheck.check("C2", by="rank", expect={"0": 1}),
        homcheck.run,
    ],
)
def test_bad_input(build):
    with pytest.raises(InputError):
        build()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"engnes": "cp"}, "Did you mean 'engines'"),
        ({"where": [3]}, "a str or several"),
        ({"commands": ["mine=./count {json}"]}, "are dicts"),
    ],
)
def test_a_wrong_call_is_an_input_error_and_a_type_error(options, message):
    with pytest.raises(TypeError, match=message) as caught:
        homcheck.count("C2", **options)
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), InputError)


def test_an_unconfirmed_count_is_never_returned():
    with pytest.raises(NotConfirmed, match="1 family counted") as caught:
        homcheck.count("C2", engines=["cp"])
    assert caught.value.outcome.verdict == "unconfirmed"
    from_a_pool = pickle.loads(pickle.dumps(caught.value))
    assert (str(from_a_pool), from_a_pool.outcome.count) == (str(caught.value), 6)


def test_an_added_engine_that_counts_nothing_fails_the_check(square):
    declines = {"mine": "sh -c 'echo s UNKNOWN' {json}"}
    assert all(homcheck.run(square, engines="recursion,cp", timeout=30, memory="1G"))
    assert not any(homcheck.run(square, engines="recursion,cp", commands=declines))


FOLDER = Path(homcheck.__file__).parent
WITH_EXAMPLES = [
    ".".join(file.relative_to(FOLDER.parent).with_suffix("").parts).removesuffix(".__init__")
    for file in sorted(FOLDER.rglob("*.py"))
    if re.search(r"(?m)^ +>>> ", file.read_text("utf-8"))
]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_docstring_examples(name):
    failed, attempted = doctest.testmod(importlib.import_module(name))
    assert attempted and not failed
