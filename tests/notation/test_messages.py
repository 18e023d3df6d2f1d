"""Each refusal and each warning of the constraint language is reached, and gives the fix that fits."""

import itertools

import pytest

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import collecting
from homcheck.model.terms import Sum, Value
from homcheck.notation import parse_poset, parse_problem
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.constraints.binding import parse_constraints
from homcheck.notation.constraints.names import PointNames
from homcheck.notation.grounding import side
from homcheck.notation.plain.evaluator import Evaluator
from homcheck.notation.posets.expressions import Plan, plan_poset


def chain(*labels):
    return Poset(labels, tuple(itertools.pairwise(range(len(labels)))))


def builder(poset, target):
    return ProblemBuilder(*(parse_poset(side) if isinstance(side, str) else side for side in (poset, target)))


REFUSED = [
    # The grammar.
    ("C2", 2, "xi(1) in 2", "expected a set"),
    ("C2", 2, "xi(1) in [1]", "expected a set"),
    ("C2", 2, "xi(1) in {1 2}", "expected ','"),
    ("C2", 2, "xi(1) in {1..2, ..., 4}", "steps of 1"),
    ("C2", 2, "xi(1) = 1 for 2 in points", "expected a variable"),
    ("C2", 2, "xi(x) = 1 for x in pionts", "expected a range"),
    ("C2", 2, "xi(1) = sin(1)", "unknown function 'sin'"),
    ("C2", 2, "xi(1) = abs(1, 2)", "abs has 2 arguments"),
    ("C2", 2, "xi(1) = rank(1, 2)", "expected ')'"),
    ("C2", 2, "xi(1) = max(1 if 1 = 1)", "expected `for`"),
    ("C2", 2, "count(xi(x) for x in points) = 1", "expected a comparison"),
    ("C2", 2, "sum(xi(x) for x in points)", "expected a comparison"),
    ("C2", 2, "xi(1) or xi(2) = 1", "expected a comparison"),
    ("C2", 2, "xi(1) = 1 ∧ xi(2) = 1", "`and`, or meet"),
    ("C2", 2, "|xi(1) = 1", "expected '|'"),
    ("C2", 2, "xi(1)[1 = 1", "expected ']'"),
    ("C2", 2, "(xi(1) = 1", "expected ')'"),
    ("C2", 2, "k", "expected a comparison"),
    ("C2", 2, "ok", "unknown constraint 'ok'"),
    ("C2", 2, "ok 1", "expected a comparison"),
    ("V", 2, "left", "expected a comparison"),
    ("C2", 2, r"xi(1) \approx 1", r"found '\\approx"),
    ("B2", 2, "xi(1,…,2) = 1", "one repeated coordinate"),
    ("B2", 2, "xi(…) = 1", "one repeated coordinate"),
    ("V", 2, "xi(left = 1", "expected ')'"),
    # Names.
    ("N", 2, "xi(e) = 1", "add `for e in points` or `for all e`. The points are a, b, c, d.$"),
    (
        "C7",
        "V",
        "xi(qq) = 1",
        "unless `for` states it. The points are 1, 2, …, 7. The values are bottom, left, right.$",
    ),
    ("C6", 2, "xi(7) = 1", "There is no point '7'. The points are 1, 2, 3, 4, 5, 6.$"),
    ("C2", 2, "xi(i + 2) = xi(i)", "The points are 1, 2.$"),
    ("C0", "V", "xi(qq) = 1", "The points are none."),
    ("C2", 2, "xi(tpo) = 1", "Did you mean 'top'?$"),
    ("C2", "V", "xi(1) = 'zzz'", "'zzz' is not a value of the target. The values are bottom, left, right.$"),
    ("C2", "V", "xi(1) = 'lfet'", "Did you mean 'left'?$"),
    ("V", 2, "xi(x) = 1 for x in points if x = 'zzz'", "'zzz' is not a point of the poset"),
    ("C2", 2, "xi(n) = 1 for n in 1..2", "'n' is a parameter already"),
    ("C2", 2, "xi(i) = 1; xi(1) = i", "'i' is a stray name"),
    ("C2", 2, "xi(1) = 1 for all i", "'i' is a stray name"),
    ("C2", 2, "n = 2 if n > 1", "mentions no value of the map"),
    ("C2", 2, "xi(1) = 1 and n = 2", "mentions no value of the map"),
    (Poset((1, (1,)), ()), 2, "xi(1) = 1", "two points are both named"),
    ("C2", "C0", "xi(1) = 1 and 2 = 2", "mentions no value"),
    # Further maps.
    ("C2", 2, "xi(1) = T for T in maps(C1, 2)", "T is a map"),
    ("C2", 2, "xi(1) = T(xi(1)) for T in maps(C2, 2)", "cannot be applied here"),
    ("C2", 2, "xi(1) = T(1) or any(xi(1) = 1 for T in maps(C2, 2))", "cannot be applied here"),
    (
        "C2",
        2,
        "any(xi(1) = T(1) for T in maps(C1, 1)) or any(xi(1) = T(1) for T in 1..2)",
        "cannot be applied",
    ),
    ("C2", 2, "xi(1) = 1 for f in maps(C1, 2)", "'f' cannot name a further map"),
    ("C2", 2, "xi(1) = 1 for (S,T) in maps(C1, 2)", "'S,T' cannot name a further map"),
    ("C2", 2, "xi(1) = T(1) for T in maps(C1 x V, 2)", "cannot take the poset"),
    ("C2", 2, "xi(1) = T(1) for T in maps(C1)", "expected a poset and a target"),
    ("C2", 2, "xi(1) = T(q) for T in maps(C2, 2)", "'q' is a stray name"),
    ("C2", 2, "xi(1) = 1 xi(2) = 1", "expected the end"),
    ("C2", 2, "xi(1) = 1 if 1 < top - 1", "'top' is used as a number"),
    ("C2", 2, "xi(1) = 1 or 1 < top - 1", "'top' is used as a number"),
    ("C2", -1, "xi(1) = 1", "the target is negative"),
    ("C2", 10_001, "xi(1) = 1", "10,000 values"),
    (Poset("pqr", (), ("", "s", "s")), 2, "xi(s) = 1", "q and r are both displayed as 's'"),
    ("A3", 2, "xi(top) = 1", "no top: 1 and 2 are both maximal"),
    ("C2", 2, "xi(1) = T(1) for T in maps(C(1), 2, T(1) in {1, 2)", "expected a poset and a target"),
    ("C2", 2, "xi(1) = 1 or i = top - 1 for i in 1..1", "'top' is used as a number"),
    (chain("a", "b"), 2, "xi(x) = 1 for x in points if x < 1", "the point 'a' is used as a number"),
    (chain((1, 1), (1, 2)), 2, "xi(x) = 1 for x in points if x < 1", "the point '(1,1)' is used as a number"),
    ("C1 x C2 x C1 x C2 x C1", "C1 x C2", "associative", "needs a map of two arguments"),
    # Terms with no meaning.
    ("B1", 2, "xi(x) <= |x| for x in points", "a point has no absolute value"),
    ("V", 2, "xi(x) = 1 for x in left..right", "is not one of numbers"),
    ("V", 2, "xi(x) = 1 for x in 1..right", "is not one of numbers"),
    ("C2", "V", "xi(1) = rank(xi(2)) + 1", "a number that depends on the map is used as a value"),
    ("C2", 2, "xi(1) = join(1, 2) + 0", "could be taken in the poset or in the target"),
    ("C2", 2, "xi(i) = 1 if i = join(1, 2)", "could be taken in the poset or in the target"),
    ("C2", "B2", "xi(1) = (xi(2), 1)", "a tuple cannot hold a value"),
    ("C2", "B2", "xi(1)[xi(2)[1]] = 1", "no coordinate that depends on the map"),
    ("C2", "V x C2", "xi(1)[1] = 1", "of a value is no number"),
    ("V", 2, "xi(x) = x + 1 for x in {left}", "the word 'left' is used as a number"),
    ("V", 2, "xi(x) = 1 for x in {left} if 1 < x", "'left' is compared with <"),
    ("V", 2, "xi(x) = 1 for x in {left} if x < 1", "'left' is compared with <"),
    ("B2", 2, "xi(x) = 1 for x in points if x = 1", "the point '(1,1)' is used as a number"),
    ("V", 2, "xi(x) = 1 for x in points if x = 1", "the point 'bottom' is used as a number"),
    ("C2", 2, "min(xi(i) for i in 1..2 if xi(i) > 1) = 2", "the guard of min depends on the map"),
    ("C2", 2, "xi(i) = 1 for i in 1..top - 1", "'top' is used as a number"),
    ("C2", 2, "xi(i) = 1 if i = top - 1", "'top' is used as a number"),
    ("C2", 2, "xi(1) = sum(xi(i) for i in 1..top - 1)", "'top' is used as a number"),
    ("C2", 2, "xi(1) = T(top - 1) for T in maps(C2, 2)", "'top' is used as a number"),
    ("C2", 2, "xi(xi(1) + 1) = 1", "'3' is no point or coordinate"),
    ("C2", 3, "xi(v) = 1 for v in values", "'3' is no point or coordinate"),
    ("C2", 2, "xi(xi(1), 1) = 1", "There is no point '(1,1)'"),
    ("C2 + C2^2", 2, "xi(top,…,top) = 1", "has no top"),
    ("C1 ++ C1^2", 2, "xi(top, 1) = 1 or xi(bottom, 1, 1) = 1", "matches no point"),
    ("B0", 2, "xi(i) = 1", "matches no point"),
    ("B0", 2, "xi(i + 1) = 1", "matches no point"),
    # Keywords.
    ("C2", 2, "commutative", "or write `symmetric`"),
    ("B3", 2, "associative", "Use a square such as C3 x C3.$"),
    ("B4", 2, "commutative", "needs a map of two arguments"),
    (Poset(((1, 2), (2, 1)), ()), 2, "associative", "needs the point '(1,1)'"),
    ("B2 x B2", "C1 x C2", "commutative", "needs a map of two arguments"),
    ("C2 x C1 x C2 x C1", "C1 x C2", "commutative", "needs a map of two arguments"),
    ("C1 x C2 x C2 x C1", "C1 x C2", "commutative", "needs a map of two arguments"),
]


@pytest.mark.parametrize(("poset", "target", "text", "message"), REFUSED, ids=[row[2] for row in REFUSED])
def test_refused(poset, target, text, message):
    """A message that ends in $ is the end of the whole."""
    with pytest.raises(InputError) as caught, collecting():
        builder(poset, target).add(text, {"n": 2})
    assert message in f"{caught.value}$"


DOWNWARD = Poset((1, 2, 3), ((0, 1), (0, 2)), drawn_downward="a sign")
WARNED = [
    ("C2", 2, "xi(i) <= xi(j)", "i and j are used only once"),
    ("B2", 2, "xi(i,j) <= xi(k,1)", "i, j and k are used only once"),
    ("B2", 2, "xi(i,j) <= xi(j,1)", "in 'xi(i,j) <= xi(j,1)', i is used only once"),
    ("B2", 2, "xi(i,…,i) <= xi(i,2); xi(i,j) <= 2", None),
    ("C2", 2, "xi(1) = T(1) for T in maps(C1, 1)", None),
    ("B2", 2, "xi(i,1) = 1 for (i,j) in points", None),
    ("B2", 2, "xi(1,1) = 1 for (i,j) in points", "the variable i is stated and never used"),
    ("C2", 2, "xi(1) > 1 for i in 1..1, j in 1..i", "j is stated and never used"),
    ("C2", 2, "xi(1) <= xi(i) for i in 1..2; xi(2) < 3", None),
    ("C2", chain(1, 2, 4), "xi(1) != 4", None),
    (Poset((1, (1, 1)), ()), 2, "symmetric", None),
    (DOWNWARD, 2, "xi(i) = xi(1) if i > 1 and xi(i) > 1", "drawn downward"),
    ("C2", 2, "xi(1) > -1", "'-1' is no value: values run from 1"),
    ("C2", 2, "xi(1) > '0'", "'0' is no value"),
    ("C2", 2, "xi(1) != 3", "'3' is no value: values end at 2"),
    ("C2", 2, "xi(1) < 3; xi(1) in 1..3; xi(1) in {1, 2}; xi(1) - 1 in {0}; xi(1) > 1 - 1", None),
    ("C2", chain(2, 3, 5), "xi(1) != 1", "values run from 2"),
    ("C2", chain(2, 3, 5), "xi(1) != 6", "values end at 5"),
    ("C2", chain("a", "b"), "xi(1) != 3", "values end at 2"),
    ("C2", Poset((0, 7), ()), "xi(1) = 0; xi(2) = 7", None),
    ("C2", 0, "xi(1) = 0", None),
    ("C0", 2, "symmetric; xi(i) = 1 if i > 1", None),
    ("B1", 2, "symmetric", "no coordinates to permute"),
    ("C1 x C2 x C1", 2, "commutative", "no symmetry"),
    ("C2 x C2 x C1", 2, "symmetric", "no symmetry"),
    (Poset(((1, 2, 3), (2, 3, 1), (3, 1, 2)), ()), 2, "symmetric", "no symmetry"),
    ("C1 x C2 x C1", 2, "strict", None),
    ("dual(C2) x C2", 2, "commutative", None),
    ("B3", 2, "commutative", None),
    ("dual(C2)", 2, "xi(i) > xi(j) if j > i", "j > i compares numbers"),
    ("dual(C2)", 2, "xi(i) != xi(j) if i != j; xi(i) = 1 if i > 1", None),
    ("A2", 2, "xi(i) < xi(j) if i < j", None),
    ("B2", 2, "xi(i,j) < xi(j,i) if i < j", None),
    ("C2", 2, "xi(i) <= 2 and xi(i+1) >= 1", "where the point '3' does not exist"),
    ("C2", 2, "xi(i+1) >= 1 and xi(i+1) <= 2", None),
    ("C2", 2, r"xi(i) <= 2 \land xi(i+1) >= 1", "the other side of `and`"),
    ("C2", 2, "1 <= xi(i) <= 2 and xi(i+1) >= 1", "the other side of `and`"),
    ("C2", 2, "1 <= xi(i) <= xi(i+1)", None),
    ("C2", 2, "1 <= xi(i) <= xi(i+1) if i > 0 and i < 9", None),
    ("C2", 2, "1 <= xi(i) <= xi(i+1) and xi(i+1) <= 2", None),
    ("C2", 2, "1 <= xi(i) <= xi(i+1); xi(1) = 1 and xi(2) = 2", None),
    ("C2", 2, "xi(i) = 1 or xi(i+1) = 1 and xi(i) = 2", None),
    ("C2", 2, "xi(i+1) = 1 for i in 0..1; xi(i+1) = 1", None),
    ("B2", 2, "xi(i,j) = 1 for i in 1..1, j in 2..3", "j = 3 is in the stated range"),
    (Poset(((1, 1), (1, 2)), ()), 2, "xi(i,1) = 1 for i in 1..2", None),
    ("C2", 2, "xi(1) < xi(1)", "no value is left for the point 1"),
    ("V", "V", "x <= xi(x) for x in points; xi(x) <= xi(y) for x, y in points", None),
    ("C2", "A2", "xi(x) >= x for x in points", "order of the poset"),
    ("C2", "A2", "xi(x) = x for x in points", None),
    ("C3", 2, "xi(x) <= x for x in points", None),
    ("Fence(3)", 2, "xi(x) <= x for x in points", None),
    (DOWNWARD, 2, "xi(1) = 1; xi(2) = 1", "the file of the poset seems to be drawn downward"),
    ("A2", DOWNWARD, "xi(1) = xi(2)", "the file of the target seems"),
    (DOWNWARD, 2, "xi(i) = xi(i+1) or not xi('2') != xi(3); any(xi(i) = xi(1) for i in 2..3)", None),
    (DOWNWARD, 2, "xi(1) = xi(2) or xi(1) = 1", "drawn downward"),
    (DOWNWARD, 2, "xi(meet(2, 3)) = xi(1)", "drawn downward"),
    (DOWNWARD, 2, "xi(xi(2)) = xi(1)", "drawn downward"),
    (DOWNWARD, 2, "xi(1) in {1}", "drawn downward"),
    (Poset(((1, 1),), (), drawn_downward="a sign"), 2, "idempotent", "drawn downward"),
]


@pytest.mark.parametrize(("poset", "target", "text", "message"), WARNED, ids=[row[2] for row in WARNED])
def test_warned_of(poset, target, text, message):
    with collecting() as found:
        builder(poset, target).add(text, {})
    assert [message and message in str(warning) for warning in found] == [True] * bool(message)


@pytest.mark.parametrize(
    ("poset", "text", "warnings"),
    [("C2", "xi(1) = 3; xi(i) = 1 if i > 2; xi(n) = 1 or xi(1) = 4", 0), ("A2", "symmetric", 1)],
)
def test_the_first_cases_of_a_series_may_be_degenerate(poset, text, warnings):
    with collecting() as found:
        builder(poset, 2).add(text, {"n": 2})
    assert len(found) == warnings


def test_statistics():
    assert builder("C2", 0).statistic("xi(1)", {}) == builder("C2", 0).statistic("rank", {}) == (0, False)
    assert builder("C2", 3).statistic("xi(W)", {"W": "2"}) == (Value(1), True)
    assert builder(chain("2", 2), 3).statistic("xi(W)", {"W": "2"}) == (Value(0), True)
    for text, message in (
        ("xi(top - 1)", "used as a number"),
        ("xi(1,…,1) + 1", "'…' stands for no one point"),
    ):
        with pytest.raises(InputError, match=message):
            builder("C2", 3).statistic(text, {})
    with collecting() as found:
        builder(DOWNWARD, 2).statistic("sum(xi(i) for i in 0..1) + (xi(1) = 0)", {})
    assert [["downward", "run from 1", "stated range"][n] in str(one) for n, one in enumerate(found)] == [
        True
    ] * 3
    plain = Evaluator(chain(1), chain(5, 7))
    assert [plain.statistic(text)([2]) for text in ("xi(1)", "xi(1) + 0")] == [2, 7]


def test_an_objection_names_the_variables():
    text = "xi(x) != T(1) + n - i for x in points, i in 2..2, T in maps(C1, 1)"
    assert Evaluator(chain("a"), 2, [text], {"n": 2}).objection([1]) == f"it breaks `{text}` at x = a, i = 2"


def test_the_limits_on_variables_and_on_the_order(monkeypatch):
    monkeypatch.setattr(limits, "NESTING", limits.Limit(2, "levels", ""))
    with pytest.raises(InputError, match="levels"):
        parse_problem(chain(1), 2, ["xi(i) = j + k for i, j, k in 1..1"])
    monkeypatch.setattr(side, "ORDERED_POINTS", limits.Limit(2, "ordered", ""))
    parse_problem(
        chain(1, 2, 3), 3, ["xi(x) <= xi(y) for x, y in points if x <= y", "x <= xi(x) for x in points"]
    )
    with pytest.raises(InputError, match="ordered"):
        parse_problem(chain("a", "b", "c"), 2, ["xi(x) <= xi(y) for x, y in points if x <= y"])


def test_a_table_is_kept_once_and_only_if_it_rules_something_out():
    either = "xi(1) = 1 or xi(2) = 1"
    problem = parse_problem(
        "A3", 2, [either, either, "xi(2) = 1 or xi(3) = 1", "xi(1) = 1 or xi(1) >= xi(3)"]
    )
    assert [pair.points for pair in problem.pairs] == [(0, 1), (1, 2)]
    assert problem.pairs[0].rows is problem.pairs[1].rows


def test_pasted_text():
    assert parse_problem("C2", 3, ["xi(2) ≤ 3 − 1\u200b"]).allowed == ((1, 2, 3), (1, 2))
    assert Evaluator(chain(1), 3, ["xi(1) ≤ 3 − 1"]).accepts([2])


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
def test_what_only_compares_values(text, compares_only):
    made = builder("A2", 2)
    made.add(text, {})
    assert made.compares_only == compares_only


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


@pytest.mark.parametrize(
    ("text", "meant"),
    [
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
def test_spellings_of_a_poset(text, meant):
    assert parse_poset(text) == parse_poset(meant)


def test_a_variable_is_stated_or_not():
    sides = PointNames(parse_poset("B2")), PointNames(chain(1, 2))
    first, second = parse_constraints("xi(i,…,i) = 1 for j in 1..1; xi(1,1) = 1", {}, *sides)
    assert [(*binder.names, binder.stated) for binder in first.binders] == [
        ("i", False),
        ("…", False),
        ("j", True),
    ]
    assert second.binders == ()


def test_an_own_name_wins_unless_a_longer_one_is_built_in():
    own = {"V": Plan.of(chain(1)), "Dia": Plan.of(chain(1)), "M": Plan.of(chain(1))}
    assert [plan_poset(text, {}, own).size for text in ("V", "M", "M(2)", "Diamond")] == [1, 1, 4, 4]
    assert parse_poset("a₁ < b").labels == ("a₁", "b")


def test_a_word_of_the_target_is_a_number_in_a_statistic():
    assert builder("C1", 3).statistic("top - xi(1)", {}).term == Sum((-1,), (Value(0),), 3)
