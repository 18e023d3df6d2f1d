"""Every hint is followed, and the poset that it leads to is checked."""

import re

import pytest

from homcheck.model import InputError
from homcheck.notation import parse_poset
from homcheck.notation.posets.expressions import plan_poset

PARAMETERS = {"k": 2, "Base": "V"}
OWN = {"Bowtie": plan_poset("A2 ++ A2", {}, {})}


def poset(text):
    return plan_poset(text, PARAMETERS, OWN).poset


def refusal(text):
    with pytest.raises(InputError) as caught:
        poset(text)
    return caught.value


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        ("2^3", ["B3", "C8"]),
        ("2^k", ["B2", "C4"]),
        ("2*3", ["C2 x C3", "C6"]),
        ("3", ["C3", "A3"]),
        ("2x3", ["C2 x C3", "A2 x A3"]),
        ("V x 2", ["V x C2", "V x A2"]),
        ("2C3", ["C2 x C3", "A2 x C3"]),
        ("k x V", ["C2 x V", "A2 x V"]),
        ("2^[3]", ["B3", "H(C3, C2)"]),
        (r"$2^{[k]}$", ["B2", "H(C2, C2)"]),
        ("A2 x C2^V x C3", ["A2 x H(V, C2) x C3"]),
        ("(V x C2)^d + C1", ["dual(V x C2) + C1"]),
        *((text, ["dual(V)"]) for text in ["V'", "V.dual()", "duall(V)"]),
        *((text, ["Divisors(12)", "Roots(D, 12)"]) for text in ["D12", "D_{12}", "D(12)", "D₁₂"]),
        ("D1000", ["Divisors(1000)"]),  # the root poset would be over the limit
        ("C2 x D6xC3", ["C2 x Divisors(6) x C3", "C2 x Roots(D, 6) x C3"]),
        ("E6", ["Roots(E, 6)"]),
        ("F4", ["Fence(4)", "Roots(F, 4)"]),
        ("F5", ["Fence(5)"]),
        ("S_k", ["Weak(2)", "Bruhat(2)"]),
        ("P3", ["C3", "Partitions(3)", "B3"]),
        ("Cube(3)", ["B3", "C3^3"]),
        ("K_{2,3} x C2", ["(A2 ++ A3) x C2"]),
        ("L(2, 3)", ["D(C2 x C3)"]),
        ("Grid(2,3)", ["C2 x C3"]),
        ("Diamond(5)", ["M5", "M3"]),
        ("posets.BooleanLattice(3)", ["B3"]),
        ("Dimond x Fense(5)", ["Diamond x Fence(5)"]),
        ("chian3", ["C3"]),
        ("Bowtei", ["Bowtie"]),
        ("Bsae", ["V"]),
        ("v", ["V"]),
        ("C^3", ["C3"]),
        ("Ck", ["C2"]),
        ("C2 C3", ["C2 x C3", "C2 + C3", "C2 ++ C3"]),
        ("C2 ∪ C3", ["C2 + C3"]),
        ("V -> 3", ["H(V, C3)", '"V" < "3"']),
        ("C1 + C1 < V", ["(C1 + C1) ++ V", '"C1 + C1" < "V"']),
        ("(V > C2) x C2", ['("V" > "C2") x C2']),
    ],
)
def test_each_offer_is_the_poset_that_was_meant(text, meanings):
    offers = re.fullmatch("Did you mean '(.*)'\\?", refusal(text).fix)[1].split("' or '")
    assert list(map(poset, offers)) == list(map(poset, meanings))


@pytest.mark.parametrize(
    "text", ["N7", "V2", "E5", "Foo", "YoungsLattice(3)", "2^30", "Fense(-1)", "D4(", ""]
)
def test_nothing_is_offered_that_is_wrong_or_would_fail(text):
    examples = re.fullmatch(r"Write one such as (.*) or (.*)\.", refusal(text).fix)
    assert [poset(example).size for example in [*examples[1].split(", "), examples[2]]] == [3, 16, 4, 5, 3]


@pytest.mark.parametrize(
    ("text", "example", "size"),
    [
        ("H(a < b, C3)", "H((a < b), C3)", 6),
        ("a < b x C2", "(a < b) x C2", 4),
        ("Roots(H, 3)", "Roots(B, 3)", 9),
    ],
)
def test_examples_in_messages_work(text, example, size):
    assert example in refusal(text).fix
    assert poset(example).size == size


def test_a_missing_parameter_or_argument_is_named():
    assert refusal("Cn").fix == "Write a number for n, or declare it under `for` and write C(n)."
    assert refusal("Tamari").fix == "'Tamari' needs its arguments in brackets."


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("C2 -> C3", "'H(C2, C3)' or '\"C2\" -> \"C3\"'"),
        ("C2 < C3 < V", '\'C2 ++ C3 ++ V\' or \'"C2" < "C3" < "V"\''),
        ("C2 < C3 > V", 'Did you mean \'"C2" < "C3" > "V"\'?'),
        ("Chian3", "Did you mean 'Chain3'?"),
        ("SetPartitons(3)", "Did you mean 'Partitions(3)'"),
        ("Nonsense_", "unknown poset 'Nonsense'"),
        ("2^7", "'C128'"),
        ("Diamond(5)", "'M(5)' or 'M(3)'"),
        ("C2 ^ V", "'H(V, C2)'"),
        ("a<-1", "'< -1' for a negative number, or '<- 1' for an arrow"),
        ("a < b c < d", "'b c' is one label or several"),
        ("a < b < b", "'b' is below itself"),
        ("a<b c<", "ends without a label"),
        ("a<b c d<e", "one label or several"),
        ("a < b c < d < e", "'b c' is one label or several"),
        ("C2 x", "reached the end"),
        ("C2 ; 12345678901234567890", "found '; 12345678901234567…'"),
    ],
)
def test_slips_in_a_poset(text, message):
    with pytest.raises(InputError) as caught:
        parse_poset(text)
    assert message in str(caught.value)
