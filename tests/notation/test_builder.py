import subprocess
import sys

import pytest
from sides import builder, chain

from homcheck.notation import parse_poset, parse_problem
from homcheck.notation.reading import plain_evaluator
from homcheck.questions.comparing import compares_only as compares


def test_a_plain_count_does_not_import_the_constraint_language():
    script = "import sys, homcheck.cli; homcheck.cli.invoke(['count', 'B2']); print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert printed[0] == "20" and "homcheck.notation.builder" in printed
    assert not {
        f"homcheck.notation.{name}" for name in ("constraints", "explicit", "grounding", "plain")
    } & set(printed)


@pytest.mark.parametrize("target", [0, 1, 3])
def test_a_problem_without_constraints_is_the_same_either_way(target):
    assert parse_problem("V", target) == builder("V", f"C{target}").problem()


def test_a_chain_is_a_chain_however_it_is_given():
    assert parse_problem("V", parse_poset("C4"), ["strict"]) == parse_problem("V", 4, ["strict"])
    assert parse_problem("V", parse_poset("C4")).names == ()
    reversed_chain = parse_problem("V", "dual(C3)")
    assert (reversed_chain.order, reversed_chain.names) == (None, (3, 2, 1))


@pytest.mark.parametrize(
    ("constraint", "compares_only"),
    [
        ("strict; symmetric; commutative; injective", True),
        ("xi(1,2) > xi(2,1), xi(i,1) != xi(i,2)", True),
        ("xi(x) < xi(y) for x, y in points if x < y", True),
        ("surjective", False),
        ("xi(1,2) <= 2", False),
        ("xi(1,2) + 1 = xi(2,1)", False),
        ("xi(2,2) covers xi(1,1)", False),
        ("xi(1,2) = xi(2,1) if xi(1,1) = 1", False),
        ("xi(v,1) = xi(1,v) for v in values", False),
        ("associative", False),
    ],
)
def test_compares_only(constraint, compares_only):
    made = builder("C2^2", 2)
    made.add(constraint, {})
    assert compares(made.stated().texts[0]) == compares_only


@pytest.mark.parametrize(
    ("text", "compares_only"),
    [
        ("all(xi(i) <= xi(1) and xi(2) != xi(i) for i in 1..1)", True),
        ("all(xi(i) <= xi(1) and xi(i) = 1 for i in 1..1)", False),
        ("all(xi(i) <= xi(1) for i in 1..1 if i > 0 if xi(i) = 1)", False),
        ("any(xi(i) <= xi(1) for i in 1..2)", False),
        ("xi(1) <= xi(2) <= 2", False),
    ],
)
def test_compares_only_looks_inside_quantifiers(text, compares_only):
    made = builder("A2", 2)
    made.add(text, {})
    assert compares(made.stated().texts[0]) == compares_only


def test_pasted_text():
    assert parse_problem("C2", 3, ["xi(2) ≤ 3 − 1\u200b"]).allowed == ((1, 2, 3), (1, 2))
    assert plain_evaluator(chain(1), 3, ["xi(1) ≤ 3 − 1"]).accepts([2])
