"""Each refusal of the constraint language is reached, and gives the fix that fits."""

import random

import pytest
from sides import builder, chain, warnings_of

from homcheck.casefiles.nodes import check_leading_dash
from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.notation import parse_poset, parse_problem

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
    ("V", 2, "left", "unknown constraint 'left'"),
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
    ("C2", 2, "sum(xi(i) for i in 1..2) >= 2i", "'i' is a stray name"),
    ("C2", 2, "any(xi(i) = 1 for i in 1..2) if i > 1", "'i' is a stray name"),
    ("C8", 2, "xi(2²) = 1", "'²' in 'xi(2²) = 1' is no number and no variable"),
    ("C8", 2, "xi(2ⁿ) = 1", "Write a power with ^"),
    ("C2", 2, "xi(𝑛) = 1", "'𝑛' is another character than 'n'"),
    ("C2", 2, "xi(𝑖) = i for i in 1..1", "Type i.$"),
    ("C2", 2, "xi(f) >= f[1] for f in points", "or a coordinate of the variable f"),
    ("B2", 2, "xi(i,1) = 1 for i in {1, top}", "'top' is no label"),
    ("B2", 2, "sum(xi(x) for x in {(1,1), (1,top)}) = 2", "'top' is no label"),
    # Further maps.
    ("C2", 2, "xi(1) = T(1) for T in maps(C2, 2, T(1) = xi(1))", "cannot mention xi"),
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
    ("V", 2, "xi(x) = 1 for x in left..right", "is not one of integers"),
    ("V", 2, "xi(x) = 1 for x in 1..right", "is not one of integers"),
    ("C2", "V", "xi(1) = rank(xi(2)) + 1", "a number that depends on the map is used as a value"),
    ("C2", 2, "xi(1) = join(1, 2) + 0", "could be taken in the poset or in the target"),
    ("C2", 2, "xi(i) = 1 if i = join(1, 2)", "could be taken in the poset or in the target"),
    ("C2", "B2", "xi(1) = (xi(2), 1)", "a tuple cannot hold a value"),
    ("C2", "B2", "xi(1)[xi(2)[1]] = 1", "no coordinate that depends on the map"),
    ("C2", "V x C2", "xi(1)[1] + 1 = 2", "the word 'bottom' is used as a number"),
    ("V", 2, "xi(x) = x + 1 for x in {left}", "the word 'left' is used as a number"),
    ("V", 2, "xi(x) = 1 for x in {left} if 1 < x", "the word 'left' is used as a number"),
    ("V", 2, "xi(x) = 1 for x in {left} if x < 1", "the word 'left' is used as a number"),
    ("B2", 2, "xi(x) = 1 for x in points if x = 1", "the point '(1,1)' is used as a number"),
    ("V", 2, "xi(x) = 1 for x in points if x = 1", "the point 'bottom' is used as a number"),
    ("C2", 2, "min(xi(i) for i in 1..2 if xi(i) > 1) = 2", "the guard of min depends on the map"),
    ("C2", 2, "xi(i) = 1 for i in 1..top - 1", "'top' is used as a number"),
    ("C2", 2, "xi(i) = 1 if i = top - 1", "'top' is used as a number"),
    ("C2", 2, "xi(1) = sum(xi(i) for i in 1..top - 1)", "'top' is used as a number"),
    ("C2", 2, "xi(1) = T(top - 1) for T in maps(C2, 2)", "'top' is used as a number"),
    ("C2", 2, "xi(xi(1) + 1) = 1", "under some maps the point '3' does not exist"),
    ("C2", 3, "xi(v) = 1 for v in values", "'3' is no point or coordinate"),
    ("C2", 2, "xi(xi(1), 1) = 1", "matches no point"),
    ("C2 + C2^2", 2, "xi(top,…,top) = 1", "has no top"),
    ("C1 ++ C1^2", 2, "xi(top, 1) = 1 or xi(bottom, 1, 1) = 1", "matches no point"),
    ("B0", 2, "xi(i) = 1", "matches no point"),
    ("B0", 2, "xi(i + 1) = 1", "matches no point"),
    # Keywords.
    ("C2", 2, "commutative", "or write `symmetric`"),
    ("B3", 2, "associative", "Use a square such as C3 x C3.$"),
    ("B4", 2, "commutative", "needs a map of two arguments"),
    (Poset(((1, 2), (2, 1)), ()), 2, "associative", "needs the point '(1,1)'"),
    ("C2 x C1 x C2 x C1", "C1 x C2", "commutative", "needs a map of two arguments"),
    ("C1 x C2 x C2 x C1", "C1 x C2", "commutative", "needs a map of two arguments"),
]


@pytest.mark.parametrize(("poset", "target", "text", "message"), REFUSED, ids=[row[2] for row in REFUSED])
def test_refused(poset, target, text, message):
    """A message that ends in $ is the end of the whole."""
    with pytest.raises(InputError) as caught, collecting():
        builder(poset, target).add(text, {"n": 2})
    assert message in f"{caught.value}$"


SLIPS = [
    ("C3^2", 3, "xi(4,4) = 1", "matches no point"),
    ("C3^2", 3, "xi(i,i,i) = i", "matches no point"),
    ("C3^2", 3, "xi(x) = 1", "add `for x in points`"),
    ("C3^2", 3, "xi(1,1) = 1 or xi(4,4) = 1", r"no point '\(4,4\)'"),
    ("C3^2", 3, "sum(xi(i,4) for i in 1..3) = 0", "matches no point"),
    ("C3^2", 3, "xi(i,i,i) = 1 for i in 1..3", "matches no point"),
    ("C3^2", 3, "xi(y) = xi(x) for x in points", "matches no point"),
    ("C3", 3, "xi(01) = 1", "matches no point"),
    ("C3^2", 3, "xi(3,3) = m", "'m' is a stray name"),
    ("C3^2", 3, "xi(i,j) < i if j < n", "'n' is a stray name"),
    ("C3^2", 3, "xi(i,1) = 1 for i in 1..n", "'n' is a stray name"),
    ("C3^2", 3, "xi(i,1) = 1 for all i, strcit", "'strcit' is a stray name"),
    ("Diamond", 3, "xi(tpo) = 3", "Did you mean 'top'"),
    ("N", 3, "xi(e) = 3", "unknown name 'e'"),
    ("N", 3, "xi(a) = b", r"Write xi\(b\)"),
    ("C2", "V", "xi(1) = lfet", "Did you mean 'left'"),
    ("C2", "V", "xi(1) = 2", "'2' is not a value"),
    ("C3", 3, "surjectiv", "Did you mean 'surjective'"),
    ("C3", 3, "xi(1) = 1, asociative", "Did you mean 'associative'"),
    ("C3", 3, "xi(i) = 1 and i > 1", "as a guard"),
    ("C3", 3, "xi(1)", "expected a comparison"),
    ("C3", 3, "xi(1) = 1 or 2", "expected a comparison"),
    ("C3", 3, "xi(1) => 2", "Write >="),
    ("C3", 3, "xi(1) = 1 xi(2) = 2", "expected the end"),
    ("C3", 3, "xi(x) = 1 for x", "quote a constraint that has commas"),
    ("C3", 3, "sum(xi(x)) = 4", "expected `for`"),
    ("C3", 3, "xi(i) = 1 for i in 1..2 for i in 1..3", "variable already"),
    ("C3", 3, "xi(i) = 1 for i in 1..xi(3)", "cannot depend on the map"),
    ("C3^2", 3, "xi(i,j) = 1 for i in 1..j, j in 1..2", "before it is stated"),
    ("C3^2", 3, "xi(i,j,k) = 1 for (i,j,k) in points", "matches nothing"),
    # Two meanings.
    ("C3", 3, "xi(i) > 0, xi(i) = 1 if i < 3, xi(i) < 3 for i in 1..3", "for the last alone"),
    ("C3", 3, "xi(1) in [1,3]", r"\{1, 3\} for the two, or 1 <= … <= 3"),
    ("C3", 3, "xi(1) in {1, 3, ..., 9}", "steps of 1"),
    ("C3", 3, "xi(i) = 6/2i", "brackets"),
    ("C3", 3, "xi(1) = 1 ∨ xi(2) = 2", r"`or`, or join"),
    ("C3", 3, "idempotent", r"xi\(xi\(x\)\) = xi\(x\).*xi\(x\) = x"),
    ("B2", "B2", "idempotent", "two meanings"),
    ("C3^2", 3, "xi(i,1) = 1, xi(1,i) = 1 if i < 3", "for the last alone"),
    ("Divisors(12)", 3, "xi(x) = 1 for x in points if x <= 4", "order of the poset or of numbers"),
    ("C2", "dual(C3)", "xi(1) + 1 = xi(2)", "two meanings"),
    ("C5", 3, "xi(top - 1) = 2", "'top' is used as a number"),
    ("C5", 3, "xi(i) = 2 if i < top", "neither side is a point"),
    ("C5", 3, "xi(i) = 2 if i != top", "neither side is a point"),
    ("B2", 3, "xi(x) <= |x| for x in points", r"rank\(x\)"),
    # What is undefined, with a witness.
    ("V", 3, "xi(top) = 1", "no top: left and right"),
    ("C2", "V", "xi(1) = top", "the target has no top"),
    ("V", 3, "xi(join(x,y)) >= 2 for x, y in points", "join of left and right does not exist in the poset"),
    ("A2", "Lambda", "meet(xi(1), xi(2)) = top", "meet of left and right does not exist in the target"),
    ("A2 ++ A2", 3, "xi(join((1,1), (1,2))) = 2", "no least upper bound"),
    ("C2", "V", "xi(1) + 1 = xi(2)", "needs a chain.*left and right are incomparable"),
    ("C2", "B2", "sum(xi(x) for x in points) = 2", "needs a chain"),
    ("C3^2", 4, "associative", r"the point '\(4,1\)' does not exist"),
    ("C2", 3, "xi(xi(x)) = xi(x) for x in points", "the point '3' does not exist"),
    ("B2", 2, "xi(xi(x)) = xi(x) for x in points", "matches no point"),
    ("H(C2, C3)", 3, "xi(xi(1,1), 2) = 1", r"the point '\(3,2\)' does not exist"),
    ("V", 3, "x <= xi(x) for x in points", "the value 1 is no point"),
    ("C3", 4, "x <= xi(x) for x in points", "the value 4 is no point"),
    ("B2", 3, "xi(x) >= x[3] for x in points", "no coordinate '3'"),
    ("C3", 3, "xi(1) / 2 = xi(2) + xi(3)", "remainder"),
    ("C3", 3, "associative", "two arguments"),
    ("C2 x C3", 3, "commutative", r"needs the point '\(3,1\)'"),
    ("N", 3, "symmetric", "coordinates"),
]


TOO_LARGE = [
    ("C2", 10_000, "xi(1)*xi(2) != 7", "4,000,000 table entries"),
    ("C3", 10_000, "xi(1)*xi(2) != xi(3)", "4,000,000 table entries"),
    ("C100^2", 100, "associative", "5,000,000 terms"),
    ("B10", 3, "xi(x) + xi(y) >= xi(z) for x, y, z in points", "5,000,000 terms"),
    ("C3", 3, "any(xi(1) = i for i in 1..10^30)", "10,000,000 assignments"),
    ("C3", 3, "sum(xi(1) for i in 1..9999, j in i..9999) = 3", "5,000,000 terms"),
    ("A9999", 3, "injective", "2,000,000 ground constraints"),
    ("C3", 3, "not " * 200 + "xi(1) = 1", "nesting"),
    ("C3", 3, "max(" * 200 + "xi(1)" + ")" * 200 + " = 1", "nesting"),
    ("C3", 3, "xi(1) = 1 implies " * 200 + "xi(1) = 1", "nesting"),
    ("C3", 3, "xi(" * 200 + "1" + ")" * 200 + " = 1", "nesting"),
    ("C3", 3, "(" * 200 + "xi(1) = 1" + ")" * 200, "nesting"),
    ("C3", 3, "xi(1) = 1 " + " ".join(f"for i{n} in 1..1" for n in range(2000)), "nesting"),
]


@pytest.mark.parametrize(("poset", "target", "text", "pattern"), SLIPS + TOO_LARGE, ids=lambda x: str(x)[:40])
def test_a_slip_or_too_much_work_is_refused(poset, target, text, pattern):
    with pytest.raises(InputError, match=pattern):
        parse_problem(poset, target, [text])


def test_a_leading_dash_gets_both_readings():
    check_leading_dash("xi(1,1) <= 1")
    with pytest.raises(InputError, match=r'`- xi\(1,1\) <= 1`.*`- "-xi\(1,1\) <= 1"`'):
        check_leading_dash("-xi(1,1) <= 1")


@pytest.mark.parametrize("target", [3, "V"])
@pytest.mark.parametrize(
    "template",
    [
        "xi(N) = 1",
        "xi(1,N) = 1",
        "xi(1,1) = N",
        "xi(1,1) != -N",
        "xi(i,1) = xi(1,1) for i in {1, N}",
        "xi(x) = x[N] for x in points",
        "xi(xi(1,1) + N, 1) = 1",
        "xi(x) = 1 for x in points if x = (1,N)",
        "xi(i,1) = 1 for i in top..N",
    ],
)
def test_a_number_that_is_too_long_to_write_gets_its_message(template, target):
    try:
        messages = warnings_of("C3^2", target, template.replace("N", "9" * 5000))
    except InputError as error:
        messages = [str(error)]
    assert 0 < len(messages[0]) < 400


def test_a_mangled_constraint_gives_a_problem_or_an_input_error():
    rng = random.Random(0)
    texts = [constraint for _, _, constraint, _ in SLIPS]
    pieces = [piece for text in texts for piece in text.replace("(", "( ").replace(")", " )").split()]
    posets = [parse_poset(name) for name in ("C3", "C2^2", "V", "V x C2", "C0", "B0", "C2 + C2^2")]
    accepted = 0
    for _ in range(1500):
        words = rng.choice(texts).replace("(", "( ").replace(")", " )").split()
        for _ in range(rng.randrange(3)):
            words[rng.randrange(len(words))] = rng.choice(pieces)
        try:
            warnings_of(rng.choice(posets), rng.choice([0, 1, 3, *posets]), " ".join(words))
            accepted += 1
        except InputError:
            pass
    assert accepted > 50
