"""Every question works alike in a case file, on the command line and in Python."""

import json
from fractions import Fraction

import pytest

import homcheck as api

FAST = "--engines", "split,recursion,cp"
QUESTIONS = """
    cases:
      - {name: inequivalent, poset: B4, target: 2, up_to: coordinates, expect: 30}
      - {name: both, poset: B3, target: 2, up_to: [coordinates, duality], expect: 6}
      - {name: by-size, poset: B2, target: 2, by: rank, expect: {0: 1, 1: 1, 2: 2, 3: 1, 4: 1, 5: 0}}
      - {name: by-value, poset: C2, target: V, by: xi(2), expect: {bottom: 1, left: 2, right: 2}}
      - {name: sweep, for: {n: 1..2}, poset: C(n), target: 2, by: xi(n), expect: {1: 1, 2: n}}
      - {name: tableaux, poset: C3 x C3, ask: linear-extensions, expect: 42}
      - {name: second, poset: C2 x C3, ask: linear-extensions, by: "xi(1,2)", expect: {2: 3, 3: 2}}
      - {name: listed, poset: C2, ask: polynomial, expect: [0, 1/2, 1/2]}
      - {name: printed, poset: C2, ask: polynomial, where: strict, expect: 1/2*m^2 - 1/2*m}
      - {name: formula, for: {n: 0..2}, poset: C(n), ask: polynomial, expect: "binomial(m + n - 1, n)"}
      - {name: layer, poset: C2 x C2, ask: coefficients, expect: {"{}": 6, "{1}": 8, "{2}": 6}}
      - {name: top, poset: C3^2, ask: coefficients, upper: (3,3), expect: {"{}": 155, "{(3, 3)}": 20}}
"""
BRUTE_FORCE = """
    import itertools

    def count(problem):
        return sum(map(problem.accepts, itertools.product(*problem.allowed)))

    def wrong(problem):
        return 2 * count(problem)
"""


def test_a_file_of_questions_is_run_updated_and_resumed(homcheck, write):
    ran = homcheck("run", write("asked.yaml", QUESTIONS), *FAST, "--json", "-", "--resume", "stored.db")
    assert ran.code == 0, ran.err
    lines = (line.partition(", expect")[0] + "}" * ("{" in line) for line in QUESTIONS.splitlines())
    assert homcheck("run", write("open.yaml", "\n".join(lines)), *FAST, "--update").code == 0
    again = homcheck("run", "open.yaml", *FAST, "--json", "-", "--resume", "stored.db")
    assert [case["expect"] for case in again.cases] == [case["expect"] for case in ran.cases]
    assert all(engine["reused"] for case in again.cases for engine in case["engines"])


def test_the_schema_takes_questions(homcheck):
    import jsonschema
    import yaml

    cases = yaml.safe_load(QUESTIONS.replace("(3,3), ", "'(3,3)', "))
    assert jsonschema.Draft7Validator(json.loads(homcheck("schema").out)).is_valid(
        json.loads(json.dumps(cases))
    )


def test_commands(homcheck):
    table = "0\t1\n1\t1\n2\t2\n3\t1\n4\t1\n"
    assert homcheck("count", "B2", "--target", 2, "--by", "rank")[:2] == (0, table)
    assert homcheck("count", "B2", "--target", 2, "--by", "rank", "--parts", 3, *FAST)[:2] == (0, table)
    assert homcheck("count", "B3", "--target", 2, "--up-to", "coordinates", "--up-to", "duality").out == "6\n"
    assert homcheck("extensions", "B3").out == "48\n"
    assert homcheck("extensions", "B3", "--up-to", "automorphisms").out == "8\n"
    entry = json.loads(homcheck("count", "C2", "--by", "xi(2)", "--json").out)
    assert (entry["verdict"], entry["count"], entry["answer"]) == (
        "confirmed",
        "6",
        {"1": "1", "2": "2", "3": "3"},
    )


def test_a_command_asks_its_question_of_a_case(homcheck, square):
    assert homcheck("count", square, "--up-to", "coordinates")[:2] == (0, "15\n")
    assert homcheck("extensions", square)[:2] == (0, "2\n")


def test_python():
    assert api.count("B4", 2, up_to="coordinates") == 30
    assert api.distribution("C2", "V", by="xi(2)") == {"bottom": 1, "left": 2, "right": 2}
    assert api.linear_extensions("C3 x C3", where="xi(2,2) = 5") == 18
    assert api.order_polynomial("C2") == [0, Fraction(1, 2), Fraction(1, 2)]
    assert api.coefficients("V", upper=["left"]) == {frozenset(): 6, frozenset(["left"]): 8}
    assert api.check("C2", by="xi(1)", expect={1: 3, 2: 2, 3: 1}, engines="split,cp")
    assert api.check("C2", ask="polynomial", expect=[0, 1], engines="split,cp").verdict == "mismatch"


@pytest.mark.parametrize(
    "command",
    [
        "count B3 --by rank --target 2",
        "count B2 --up-to coordinates",
        "extensions N",
        "polynomial V",
        "coefficients V",
    ],
)
def test_a_counter_that_only_counts_takes_part(command, homcheck, write):
    write("mine.py", BRUTE_FORCE)
    words = [*command.split(), "--engines", "split"]
    assert homcheck(*words, "--function", "mine=mine:count").code == 0
    assert homcheck(*words, "--function", "mine=mine:wrong")[:2] == (1, "")


def test_a_mismatch_names_the_first_entry(homcheck, write):
    write("a.yaml", "cases: [{name: a, poset: C2, by: xi(1), expect: {1: 3, 2: 1, 3: 2}}]")
    ran = homcheck("run", "a.yaml", *FAST)
    assert ran.code == 1 and "first at the entry 2" in ran.out


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("ask: extension", "Did you mean 'linear-extensions'"),
        ("up_to: coordinate", "Did you mean 'coordinates'"),
        ("up_to: []", "`up_to` is empty"),
        ("ask: polynomial, by: rank", "does not go with"),
        ("ask: polynomial, target: 3", "Leave out the target"),
        ("ask: linear-extensions, target: 3", "Leave out the target"),
        ("ask: coefficients, target: 2", "maps to C3"),
        ("upper: 1", "ask: coefficients"),
        ("by: rank, expect: 6", "is not a mapping"),
        ("by: rank, expect: {1: 1, 01: 1}", "is repeated"),
        ("expect: {1: 1}", "Add `by`"),
        ("ask: coefficients, expect: {'{3}': 1}", "no entry '{3}'"),
        ("ask: polynomial, expect: 2^m", "no polynomial in m"),
        ("direction: down", "dual(P)"),
    ],
)
def test_bad_questions(keys, message, homcheck, write):
    ran = homcheck("validate", write("a.yaml", f"cases:\n  - {{name: a, poset: C2, {keys}}}"))
    assert ran.code == 2 and "a.yaml:2:" in ran.err and message in ran.err, ran.err


def test_a_direction_is_never_ignored(homcheck, square):
    for subject in square, "V":
        ran = homcheck("count", subject, "--direction", "down")
        assert ran.code == 2 and "--direction" in ran.err
