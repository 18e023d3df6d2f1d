import pytest
from sides import chain

from homcheck.model import InputError
from homcheck.model.errors import collecting
from homcheck.notation import parse_poset
from homcheck.notation.posets.expressions import plan_poset, poset_name
from homcheck.notation.posets.plans import Plan


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        *((text, "C3 x C3 x C3") for text in ("C3^3", "C₃³", "C_3^{3}", "c3xc3Xc3", "C3×C3 * C(1+2)")),
        ("C3\u00a0x\u00a0C3", "C3 x C3"),
        ("B3", "C2^3"),
        ("Λ x ◇", "Lambda x Diamond"),
        ("LambdaxC2", "Lambda x C2"),
        ("C2 x C3^2", "C2 x (C3 x C3)"),
        ("C1 + C2 x C2", "C1 + (C2 x C2)"),
        ("C1 ⊕ A2 x C2", "C1 ++ (A2 x C2)"),
        ("dual(dual(N))", "N"),
        ("C(5−2)", "C3"),
        *((text, "C3") for text in ("Chain(3)", "chain 3", "ChainPoset(3)", "[3]", "[1+2]", "C[3]", "𝐶₃")),
        ("Antichain(3)", "A3"),
        *((text, "B3") for text in ("Boolean(3)", "BooleanLattice(3)", r"\mathbf{2}^3", "𝟐³", "{C_2}^{3}")),
        *((text, "C2 x C3") for text in ("[2] x [3]", "[2]×[3]", "C2 · C3", "Product(C2, C3)")),
        (r"$C_{2} \times C_{3}$", "C2 x C3"),
        (r"\(\underline{2}\,\times\mathcal C_3\)", "C2 x C3"),
        (r"\mathcal{D}\left(\Lambda\times\lozenge\right)", "D(Lambda x Diamond)"),
        *((f"{name}(V)", "D(V)") for name in ("J", "O", "Ideals", "DownSets", "𝒟")),
        *((text, "H(V, C3)") for text in ("Hom(V, C3)", r"\operatorname{Hom}(V, [3])")),
        *((text, "dual(V)") for text in ("V^op", "V^{op}", r"V^{\mathrm{op}}", "Vᵒᵖ", "V*", "V^*", "op(V)")),
        (r"V^\partial", "dual(V)"),
        ("V^opxV^2^op", "dual(V) x dual(V x V)"),
        ("V^op^2", "dual(V) x dual(V)"),
        ("V**2", "V x V"),
        ("V* + V*V", "dual(V) + V x V"),
        *((text, "V + C2") for text in ("V ⊔ C2", r"V \sqcup C_2", "DisjointUnion(V, C2)")),
        *((text, "V ++ C2 ++ N") for text in (r"V \oplus C_2 ⊕ N", "OrdinalSum(V, C2, N)")),
        *((text, "Partitions(4)") for text in (r"\Pi_4", "Π₄", "SetPartitions(4)")),
        ("NC(4)", "NonCrossing(4)"),
        *((text, "M(3)") for text in ("M3", "M_3", "M₃")),
        *((text, "N5") for text in ("N_5", "N₅", "$N_{5}$", "Pentagon")),
        ("N5xM3", "N5 x M3"),
        ("Young([2, 1])", "Young(2, 1)"),
        *((text, "Roots(D, 4)") for text in ("Roots(D4)", "Roots(D_4)", "roots('D', 2*2)")),
        *((text, "V") for text in ("bottom < left, bottom < right", "{bottom->left bottom->right}")),
        (r"$1 \prec 2 \leq 3$", "C3"),
        ("(1 < 2) x (1 < 2 < 3)", "C2 x C3"),
        ("dual(1 > 2)", "C2"),
        ("H((1 < 2), (1; 2 < 3))", "H(C2, (1; 2 < 3))"),
        ("(1,1) < (1,2)", "C1 x C2"),
        ("C[3]", "C3"),
        (r"\mathbf2 \times C_1", "C2 x C1"),
        ("$C_2$\u200b", "C2"),
        ("𝐂2", "C2"),
        ("C1 x (a < b) x C₁", "C1 x (a < b) x C1"),
        ("V < b", '"V" < b'),
        ("Xyz < V", '"Xyz" < "V"'),
        ("a<b c<d", "a < b; c < d"),
    ],
)
def test_spellings(written, plain):
    assert parse_poset(written) == parse_poset(plain)


@pytest.mark.parametrize(
    ("text", "points", "covers"),
    [("C0", 0, 0), ("B0", 1, 0), ("C3^0", 1, 0), ("A2 ++ A3", 5, 6), ("D(A3)", 8, 12), ("H(C2, C3)", 6, 6)],
)
def test_sizes(text, points, covers):
    assert (parse_poset(text).size, len(parse_poset(text).covers)) == (points, covers)


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("Shape(3^2, 1)", True),
        ("Young([9, 1^2])", True),
        ("Shape((3^2), 1)", False),
        ("Shape(2^3 + 1)", False),
    ],
)
def test_a_power_in_a_partition_could_repeat_a_row(text, warned):
    with collecting() as found:
        parse_poset(text)
    assert ["length of one row" in warning.cause for warning in found] == [True] * warned


def test_small_posets():
    def covers(text):
        poset = parse_poset(text)
        return {f"{poset.labels[a]}<{poset.labels[b]}" for a, b in poset.covers}

    assert covers("Lambda") == {"left<top", "right<top"}
    assert covers("V") == {"bottom<left", "bottom<right"}
    assert covers("Diamond") == covers("Lambda") | covers("V")
    assert covers("N5") == {"bottom<a", "a<b", "b<top", "bottom<c", "c<top"}
    assert covers("N") == {"a<c", "b<c", "b<d"}


def test_labels_of_relations_stay_as_typed():
    assert parse_poset('x₁ < a1 < "C2 x C2" < A').labels == ("x₁", "a1", "C2 x C2", "A")
    assert parse_poset("a1 < b1").labels == ("a1", "b1")


@pytest.mark.parametrize("name", ["M3", "N5", "M_3", "Chain3", "Pentagon", "Pi", "J", "M", "NC4", "Vᵒᵖ", "𝒟"])
def test_a_name_of_the_user_wins(name):
    expected = parse_poset("C7 x C2 x C7")
    for text in f"{name} x C2 x {name}", f"{name}xC2x({name})":
        assert plan_poset(text, {}, {name: plan_poset("C7", {}, {})}).poset == expected
        assert plan_poset(text, {name: "C7"}, {}).poset == expected


def test_a_parameter_wins_as_an_exponent():
    for text in "V^op", "V^(op)", "V^dual", "V^d":
        assert plan_poset(text, {"op": 2, "dual": 2, "d": 2}, {}).poset == parse_poset("V x V")


@pytest.mark.parametrize("name", ["C3", "B_2", "x", "two words", "3P", ""])
def test_names_that_a_poset_cannot_have(name):
    assert poset_name("M3") == "M3"
    with pytest.raises(InputError, match="cannot name"):
        poset_name(name)


def test_parameters():
    assert plan_poset("Roots(X, A)", {"X": "B", "A": 3}, {}).poset == parse_poset("Roots(B, 3)")
    assert plan_poset("Roots(A, A)", {"A": 3}, {}).poset == parse_poset("Roots(A, 3)")
    assert plan_poset("W x C(k+1)^n", {"W": "V", "k": 1, "n": 2}, {}).poset == parse_poset("V x C2 x C2")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("C1 + C2 ⊕ C3", "mixed"),
        ("Dimond", "Did you mean 'Diamond'"),
        ("C3 x", "expected a poset"),
        ("C3 C3", "expected x"),
        ("C(0-1)", "negative"),
        ("C(k)", "unknown name 'k'"),
        ("C2^2^2", "brackets"),
        ("C2^(0-1)", "negative power"),
        ("H(C2)", "expected ','"),
        ("D(C2, C3)", "expected '\\)'"),
        ("Young(1, 2)", "not a partition"),
        ("Shape(1, -1)", "not a partition"),
        ("Roots(E, 5)", "no root system"),
        ("Roots(A, -1)", "no root system"),
        ("Divisors(0)", "at least 1"),
        ("a < b < c, c < a", "cycle"),
        ("a < b + c < d", "one label or several"),
        ("a<b+c<d", "an operator"),
        ("__import__('os')", "unknown poset"),
    ],
)
def test_errors(text, message):
    with pytest.raises(InputError, match=message):
        parse_poset(text)


def test_an_own_name_wins_unless_a_longer_one_is_built_in():
    own = {"V": Plan.of(chain(1)), "Dia": Plan.of(chain(1)), "M": Plan.of(chain(1))}
    assert [plan_poset(text, {}, own).size for text in ("V", "M", "M(2)", "Diamond")] == [1, 1, 4, 4]
    assert parse_poset("a₁ < b").labels == ("a₁", "b")
