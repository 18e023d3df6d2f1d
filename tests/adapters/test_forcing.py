"""--method, from the flag to the report."""

import json

import pytest

import homcheck as api

THEOREM = "--method", "recursion=theorem"


def entries(ran):
    return {entry["name"]: entry for entry in json.loads(ran.out)["engines"]}


@pytest.mark.parametrize(
    "flags", [[], ["--engine", "split"], ["--engines", "split,lattice"], ["--parts", "3"]]
)
def test_a_forced_engine_takes_part_whatever_else_is_chosen(flags, homcheck):
    ran = homcheck("count", "C3^2", "--method", "recursion=peeling", "--json", *flags)
    entry = entries(ran)["recursion"]
    assert (ran.code, entry["count"], entry["methods"]) == (0, "175", ["peeling"])


def test_a_run_fails_if_the_forced_method_counted_nothing(homcheck):
    ran = homcheck("count", "C2", "--target", "V", *THEOREM)
    assert (ran.code, ran.out, "recursion counted no case" in ran.err) == (3, "", True)
    assert "not a distributive lattice" in ran.err


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["theorem"], "Write ENGINE=NAME"),
        (["recursion="], "Write ENGINE=NAME"),
        (["recurson=theorem"], "Did you mean 'recursion'?"),
        (["recursion=theorm"], "Did you mean 'theorem'?"),
        (["split=sweep"], "no method can be forced on the engine split"),
        (["mine=theorem"], "no method can be forced on the engine mine"),
        (["recursion=theorem", "recursion=arrays"], "Make a run for each"),
    ],
)
def test_what_cannot_be_forced_is_refused(texts, message, homcheck):
    flags = [word for text in texts for word in ("--method", text)]
    ran = homcheck("count", "C2", "--function", "mine=planted:sound", *flags)
    assert (ran.code, message in ran.err) == (2, True)


def test_a_stored_result_is_reused_for_the_same_method_only(homcheck):
    def run(*flags):
        ran = homcheck("count", "C3^2", "--engine", "recursion", "--resume", "r.db", "--json", *flags)
        return entries(ran)["recursion"]["methods"], "reused" in entries(ran)["recursion"]

    rounds = [run(*flags) for _ in range(2) for flags in ([], ["--method", "recursion=arrays"], THEOREM)]
    assert rounds == [
        ([name], reused) for reused in (False, True) for name in ("theorem", "arrays", "theorem")
    ]


def test_from_python():
    for method in "arrays", "theorem":
        outcome = api.check("C3^2", engines="split", methods={"recursion": method})
        assert (outcome.count, bool(outcome), outcome.results[-1].methods) == (175, True, (method,))
    with pytest.raises(api.InputError, match="Give a dict"):
        api.count("C2", methods="recursion=theorem")


def test_every_engine_names_its_methods(homcheck, square):
    engines = homcheck("run", square, "--json", "-").engines
    assert len(engines) > 3 and all(entry["methods"] for entry in engines.values())
