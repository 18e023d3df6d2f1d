"""A slip of the pen is refused or warned of, and a good constraint is neither."""

import random

import pytest

from homcheck.casefiles.nodes import check_leading_dash
from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.notation import parse_poset, parse_problem
from homcheck.notation.builder import ProblemBuilder

REFUSED = [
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
    ("C3", 3, "xi(1) in [1,3]", r"\{1, 3\} for the two, or 1..3"),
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
    ("C3^2", 4, "associative", "'4' is no point or coordinate"),
    ("B2", 3, "xi(xi(x)) = xi(x) for x in points", "'3' is no point or coordinate"),
    ("B2", 2, "xi(xi(x)) = xi(x) for x in points", "matches no point"),
    ("H(C2, C3)", 3, "xi(xi(1,1), 2) = 1", r"the point '\(3,2\)' does not exist"),
    ("V", 3, "x <= xi(x) for x in points", "the value 1 is no point"),
    ("C3", 4, "x <= xi(x) for x in points", "the value 4 is no point"),
    ("B2", 3, "xi(x) >= x[3] for x in points", "no coordinate '3'"),
    ("C3", 3, "xi(1) / 2 = xi(2) + xi(3)", "remainder"),
    ("C3", 3, "associative", "two arguments"),
    ("C2 x C3", 3, "commutative", r"needs the point '\(3,1\)'"),
    ("N", 3, "symmetric", "coordinates"),
    # Limits, which are checked before anything is built.
    ("C2", 10_000, "xi(1)*xi(2) != 7", "4,000,000 table entries"),
    ("C3", 10_000, "xi(1)*xi(2) != xi(3)", "4,000,000 table entries"),
    ("C100^2", 100, "associative", "5,000,000 terms"),
    ("B10", 3, "xi(x) + xi(y) >= xi(z) for x, y, z in points", "5,000,000 terms"),
    ("C3", 3, "any(xi(1) = i for i in 1..10^30)", "5,000,000 terms"),
    ("C3", 3, "sum(xi(1) for i in 1..9999, j in i..9999) = 3", "5,000,000 terms"),
    ("A9999", 3, "injective", "2,000,000 ground constraints"),
    ("C3", 3, "not " * 200 + "xi(1) = 1", "nesting"),
    ("C3", 3, "xi(" * 200 + "1" + ")" * 200 + " = 1", "nesting"),
    ("C3", 3, "(" * 200 + "xi(1) = 1" + ")" * 200, "nesting"),
    ("C3", 3, "xi(1) = 1 " + " ".join(f"for i{n} in 1..1" for n in range(2000)), "nesting"),
]


@pytest.mark.parametrize(("poset", "target", "constraint", "message"), REFUSED, ids=lambda x: str(x)[:40])
def test_refused(poset, target, constraint, message):
    with pytest.raises(InputError, match=message):
        parse_problem(poset, target, [constraint])


def warnings_of(poset, target, constraint, parameters=None):
    poset, target = (parse_poset(side) if isinstance(side, str) else side for side in (poset, target))
    with collecting() as found:
        ProblemBuilder(poset, target).add(constraint, parameters or {})
    return [str(warning) for warning in found]


DOUBTFUL = [
    ("C3^2", 3, "xi(i,j) = xi(k,i)", "j and k are used only once. If that is meant, end with `for all j, k`"),
    ("C2^2", 3, "xi(1,1) = 0", "values run from 1"),
    ("C2^2", 3, "xi(1,1) in {0, 1}", "values run from 1"),
    ("C2^2", 3, "xi(i,i) not in 0..1", "values run from 1"),
    ("C2^2", 3, "count(0 < xi(x) for x in points) = 2", "values run from 1"),
    ("C4^2", 3, "xi(i,i) = i", "no value is left for the point (4,4)"),
    ("C2^2", 3, "xi(1,1) = 4 or xi(2,2) = 1", "values end at 3"),
    ("C2^2", 3, "xi(1,1) in {3, 4}", "values end at 3"),
    ("Fence(4)", 3, "symmetric", "no coordinates to permute"),
    ("Partitions(3)", 3, "symmetric", "no symmetry"),
    ("dual(C2) x C2", 3, "symmetric", "no symmetry"),
    ("C3", 3, "xi(i) = 1 for i in 0..2", "i = 0 is in the stated range"),
    ("C3", 3, "xi(i) = 1 if i > 3", "leaves nothing"),
    ("C3", 3, "xi(i) = 1 for j in 1..2", "j is stated and never used"),
    ("C3", 3, "xi(i) <= i and xi(i+1) >= xi(i)", "the other side of `and` is left out too"),
    ("Divisors(12)", 3, "xi(x) < xi(y) if x < y", "compares numbers"),
    ("Fence(3)", 3, "x <= xi(x) for x in points", "order of the poset"),
]


@pytest.mark.parametrize(("poset", "target", "constraint", "message"), DOUBTFUL)
def test_warned_of(poset, target, constraint, message):
    (warning,) = warnings_of(poset, target, constraint)
    assert message in warning


@pytest.mark.parametrize(
    ("poset", "target", "constraint", "parameters"),
    [
        ("C3^2", 3, "xi(i,j) = xi(k,i) for all j, k", {}),
        ("C3^2", 3, "xi(i,j) >= j; xi(1,j) = 1; xi(i+1,j) - xi(i,j) <= 1; xi(1,2) - xi(2,1) = 0", {}),
        ("C3^2", 3, "xi(i,j) < i if i > 1 and j < n", {"n": 3}),
        ("C1^2", 1, "xi(i,j) < i if i > 1 and j < n", {"n": 1}),
        ("C3^2", 3, "xi(1,1) >= k; xi(3,3) in 2..9", {"k": 0}),
        ("C3", 3, "xi(i) <= i; xi(i+1) >= xi(i); xi(i) >= 1 and xi(i) <= 3", {}),
        ("C3", Poset((0, 1), ((0, 1),)), "xi(1) = 0", {}),
        ("B1", 3, "symmetric", {"n": 1}),
        ("V^3", 3, "symmetric", {}),
        ("Divisors(12)", 3, "xi(i) <= xi(j) for i, j in 1..4 if i < j", {}),
        ("Fence(3)", "Fence(3)", "x <= xi(x) for x in points", {}),
        ("B2", 3, "xi(top) <= sum(1 for x in points)", {}),
    ],
)
def test_a_good_constraint_gets_no_warning(poset, target, constraint, parameters):
    assert warnings_of(poset, target, constraint, parameters) == []


@pytest.mark.parametrize(
    ("target", "constraint", "matters"),
    [
        (3, "xi(a) = 1", True),
        (3, "xi(b) < xi(c)", True),
        (3, "xi(bottom) = xi(b)", True),
        (3, "xi(x) != xi(y) for x, y in points if y covers x and x = a", True),
        ("V", "surjective", True),
        (3, "strict, surjective, xi(b) = xi(c)", False),
    ],
)
def test_a_file_that_is_drawn_downward(target, constraint, matters):
    poset = Poset(("a", "b", "c"), ((0, 1), (0, 2)), drawn_downward="rankdir=TB")
    assert ["rankdir=TB" in warning for warning in warnings_of(poset, target, constraint)] == [True] * matters


def test_a_shared_caption_is_an_error_when_it_is_used():
    poset = Poset(("p", "q"), (), captions=("same", "same"))
    assert parse_problem(poset, 2, ["xi(p) = 1"]).domains == (0b10, 0b110)
    with pytest.raises(InputError, match="p and q are both displayed as 'same'"):
        parse_problem(poset, 2, ["xi(same) = 1"])


def test_a_leading_dash_gets_both_readings():
    check_leading_dash("xi(1,1) <= 1")
    with pytest.raises(InputError, match=r'`- xi\(1,1\) <= 1`.*`- "-xi\(1,1\) <= 1"`'):
        check_leading_dash("-xi(1,1) <= 1")


@pytest.mark.parametrize("text", ["xi(i)", "3", "xi(9)", "xi(i,…,i)", "xi(1) xi(2)"])
def test_a_statistic_is_one_term_of_the_map(text):
    with pytest.raises(InputError):
        ProblemBuilder(parse_poset("C3"), 3).statistic(text, {})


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
    texts = [constraint for _, _, constraint, _ in REFUSED[:-11] + DOUBTFUL]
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
