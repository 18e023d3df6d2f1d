"""Ground terms come out in their simplest form, and work is refused before it is done."""

import itertools
import operator

import pytest

from homcheck.model import InputError, limits
from homcheck.model.errors import collecting
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Value, value_of
from homcheck.notation import parse_poset, parse_problem
from homcheck.notation.arithmetic import TermParser, calculate
from homcheck.notation.builder import ProblemBuilder
from homcheck.notation.constraints.binding import parse_constraints
from homcheck.notation.grounding import assignments, further_maps, grounder, tables
from homcheck.notation.grounding.elements import Sides
from homcheck.notation.grounding.folding import TESTS, Folder, column, connect, linear, negate, shape
from homcheck.notation.grounding.instances import Instances
from homcheck.notation.posets import plans
from homcheck.notation.scanner import Scanner

X, Y, Z = Value(0), Value(1), Value(2)
LESS, EQUAL = Compare("<", (X, Y)), Compare("=", (Y, Z))
ONE = plans.series("C", 1)
ODD = Lookup(Function((range(1, 4),), (1, 0, 1)), (X,))


def test_sums_are_flat_and_ordered():
    assert linear([(1, Y), (2, linear([(3, X), (1, 1)])), (1, ODD)]) == Sum((1, 6, 1), (ODD, X, Y), 2)
    assert [linear([(1, X), (1, Y), (-1, Y)]), linear([(1, X), (-1, X), (2, 2)])] == [X, 4]


def test_connectives_are_flat_and_free_of_constants():
    for word, neutral in ("and", 1), ("or", 0):
        assert connect(word, [LESS, neutral, connect(word, [EQUAL, LESS])]) == Logic(word, (LESS, EQUAL))
        assert [connect(word, parts) for parts in ([], [LESS, neutral], [LESS, 1 - neutral])] == [
            neutral, LESS, 1 - neutral
        ]  # fmt: skip


def test_negation_goes_inward():
    wanted = Logic("or", (Compare("<=", (Y, X)), Compare("!=", (Y, Z)), Logic("not", (ODD,))))
    assert (negate(both := Logic("and", (LESS, EQUAL, ODD))), negate(wanted)) == (wanted, both)
    assert (negate(0), negate(1)) == (1, 0)
    assert column(wanted, {X: [1, 2, 3], Y: [2, 3, 3], Z: [2, 3, 3]}, 3) == [0, 1, 1]


def test_a_shape_ignores_only_the_order_of_what_commutes():
    assert shape(Compare("=", (Z, Y))) == shape(EQUAL) != shape(Compare("=", (X, Y)))
    assert shape(Compare("<", (Y, X))) != shape(LESS) == shape(Compare("<", (Y, Z)), {1: 0, 2: 1})


@pytest.mark.parametrize(
    ("symbol", "left", "right", "wanted"),
    [
        ("<", 1, 2, 1),
        (">", X, Y, Compare("<", (Y, X))),
        ("<=", X, X, 1),
        *((symbol, X, number, truth) for symbol, number, truth in [("<", 1, 0), ("<=", 3, 1), ("=", 4, 0)]),
        ("!=", X, 0, 1),
        ("<=", LESS, 1, 1),
        ("<", Sum((1, 1), (X, Y)), Sum((1, 1), (X, Z)), Compare("<", (Y, Z))),
        ("=", Sum((1,), (X,), 1), Y, Compare("=", (Sum((1,), (X,), 1), Y))),
        ("=", Sum((1,), (X,), -1), Y, Compare("=", (X, Sum((1,), (Y,), 1)))),
        ("=", Sum((1,), (X,), 1), 3, Compare("=", (X, 2))),
        ("=", Sum((-1,), (X,), 4), 2, Compare("=", (2, X))),
        ("<", Sum((-1,), (X,)), 0, 1),
        ("<", Sum((1,), (X,), 1), X, 0),
    ],
)
def test_comparisons(symbol, left, right, wanted):
    assert Folder(3).compare(symbol, left, right) == wanted


def test_the_numbers_that_a_term_can_be():
    folder = Folder(3)
    assert folder.bounds(Sum((2, -1), (X, LESS), 1)) == (2, 7)
    assert folder.possible(Sum((2, -4), (X, LESS), 10**4)) == tuple(range(9998, 10007, 2))
    assert folder.possible(Sum((2048,), (X,))) == (2048, 4096, 6144)
    assert folder.possible(Sum((2049,), (X,))) == range(2049, 6148)


def test_a_table_is_made_only_where_one_is_needed():
    folder = Folder(4)
    assert folder.apply("line", lambda a: 3 * a + 1, [Sum((1,), (X,), 1)]) == Sum((3,), (X,), 4)
    assert folder.apply("line", lambda a: 3 * a + 1, [Sum((1, 1), (X, Y))]) == Sum((3, 3), (X, Y), 1)
    assert [folder.apply("flat", lambda *_: 7, arguments) for arguments in ([X], [1], [X, Y])] == [7, 7, 7]
    assert folder.test("one", lambda a: a == 3, [X]) == Compare("=", (X, 3))
    assert folder.test("all but one", lambda a: a != 2, [X]) == Compare("!=", (X, 2))
    assert isinstance(folder.test("two", lambda a: a < 3, [X]), Lookup)
    assert isinstance(folder.test("one pair", lambda a, b: a + b == 2, [X, Y]), Lookup)
    first, second = folder.apply("^", pow, [X, 2]), folder.apply("^", pow, [3, Y])
    assert (value_of(first, [4]), value_of(second, [0, 4])) == (16, 81)
    assert folder.apply("*", operator.mul, [Y, Y]).function is first.function


@pytest.fixture
def at_limit(monkeypatch):
    """Checks that some work needs exactly this much of a limit."""

    def at_limit(module, name, amount, work):
        monkeypatch.setattr(module, name, limits.Limit(amount, name, ""))
        with collecting():
            work()
            monkeypatch.setattr(module, name, limits.Limit(amount - 1, name, ""))
            with pytest.raises(InputError, match=name):
                work()

    return at_limit


@pytest.mark.parametrize(
    ("entries", "target", "constraint"),
    [
        (25, 5, "xi(1) * xi(2) != 7"),
        (25, 5, "7 != xi(1) * xi(2)"),
        (25, 5, "xi(1) * xi(2) in {7}"),
        (25, 5, "xi(1) in {xi(2)}"),
        (25, 5, "xi(1)^2 != xi(2)"),
        (5, 5, "xi(1)^2 != 4"),
        (5, 5, "2 * xi(1) != xi(2) + 2^2"),
        (5, 5, "xi(1) - xi(2) in {1, 2}"),
        (1, 255, "xi(1) != 4"),
        (2, 256, "xi(1) != 4"),
        (1, 5, "xi(1) - xi(1) in {0, 1}"),
        (5, 5, "xi(i) * xi(1) != 4 if i = 1"),
        (3, 5, "xi(i) != i"),
        (2 * 5, 5, "xi(1) < xi(2) or 2 * xi(1) = xi(2) + 1"),
        (2, 255, "xi(1) = 2 or xi(1) = 4"),
        (2 * 2, 256, "xi(1) = 2 or xi(1) = 4"),
        (25 + 25, 5, "all(xi(1) * xi(2) != 7 for k in 1..1)"),
        (25, 5, "xi(1) * xi(2) != xi(3); xi(2) * xi(3) != xi(1)"),
        (9 * 5, 5, "(xi(1) + xi(2)) * xi(3) != 7"),
        (2 * 3 * 2, 2, "(xi(1) + xi(2) + 2^63) * xi(3) != 7"),
        (3 * 2, 2, "(xi(1) + xi(2) + 2^62) * xi(3) != 7"),
    ],
)
def test_table_entries(entries, target, constraint, at_limit):
    at_limit(limits, "TABLE_ENTRIES", entries, lambda: parse_problem("A3", target, [constraint]))


@pytest.mark.parametrize(
    ("ground", "constraint"),
    [
        (4, "xi(i,j) <= xi(j,i)"),
        (8, "1 <= xi(i,j) <= 2"),
        (4 + 4, "xi(i,j) <= 2; strict"),
        (4, "xi(i,j) = 1 or xi(i,j) = 3"),
        (6, "injective"),
    ],
)
def test_ground_constraints(ground, constraint, at_limit):
    at_limit(limits, "GROUND_CONSTRAINTS", ground, lambda: parse_problem("B2", 3, [constraint]))


@pytest.mark.parametrize(
    ("terms", "constraint"),
    [
        (11 * 2**3, "associative"),  # as in the manual
        (1 + 3 * 4, "not strict"),
        (1 + 3 * 6, "not injective"),
        (1 + 3 * 4, "not symmetric"),
        (1 + 1 + 2 * (1 + 4 * 4), "not surjective"),
        (2 * (2 + 1 + 4 * 2), "sum(xi(x) for x in points) != 5; sum(xi(x) for x in points) != 6"),
        (4 * 3, "xi(i,j) = 1 if i < j"),
    ],
)
def test_ground_terms(terms, constraint, at_limit):
    at_limit(grounder, "GROUND_TERMS", terms, lambda: parse_problem("B2", 2, [constraint]))


def test_ground_terms_of_a_statistic(at_limit):
    def work():
        ProblemBuilder(parse_poset("B2"), 3).statistic("sum(xi(x) for x in points)", {})

    at_limit(grounder, "GROUND_TERMS", 1 + 4 * 2, work)


def test_assignments_are_counted_as_they_are_made(at_limit):
    text = "xi(1) > 0 for i in 11..13, j in {1, 2..abs(i - 12) + 2}"
    at_limit(assignments, "GROUND_TERMS", 3 + 3 + 2 + 3, lambda: parse_problem("C1", 3, [text]))


@pytest.mark.parametrize(
    ("text", "estimate", "made"),
    [
        ("xi(i,j) = 1", 3, 3),  # the points, and not all nine pairs of coordinates
        ("xi(i,1) = xi(j,i)", 3, 3),
        ("xi(i + 1, 1) = xi(j,i)", 3, 3),
        ("xi(n + 0, 1, i) = 1 or xi(i,j,'1') = 1", None, None),
        ("xi(i,j) = k for k in 1..2", 6, 6),
        ("xi(i,…,i) = 1", 3, 3),
        ("any(xi(i,j) = k for k in 1..2)", 9, 9),
        ("xi(i,k) = xi(j,k) for k in 1..1", 9, 9),
        ("xi(i,j) = k for k in 1..i", 9, 6),
        ("xi(i,j) = k for k in i..3", 9, 6),
        ("xi(1,1) = j for i in 1..3, j in 1..i", 9, 6),
        ("xi(1,1) = j for i in 1..3, j in i..3", 9, 6),
        ("xi(1,1) = j for i in 1..0, j in 1..i, k in 1..2", 0, 0),
    ],
)
def test_only_assignments_that_can_match_are_made(text, estimate, made):
    sides = Sides(parse_poset("(1,2) < (2,3) < (3,1)"), 3)
    (tree,) = parse_constraints(text, {"n": 1}, sides.points, sides.values)
    variables = Instances(sides, {"n": 1}, None).variables
    if made is None:
        with pytest.raises(assignments.Missing):
            variables.of_constraint(tree, {"n": 1})
    else:
        count, _, scopes = variables.of_constraint(tree, {"n": 1})
        assert (count, len(list(scopes))) == (estimate, made)


def test_further_maps_come_in_order_and_without_dead_ends(at_limit):
    assert further_maps.all_maps(parse_problem("C2", 2)) == [(1, 1), (1, 2), (2, 2)]
    assert further_maps.all_maps(parse_problem("dual(C2)", 2)) == [(1, 1), (2, 1), (2, 2)]
    assert len(further_maps.all_maps(parse_problem("Lambda", 2))) == 5
    assert [further_maps.all_maps(parse_problem("C0", 2, where)) for where in ([], ["onto"])] == [[()], []]
    # Five steps for each partial map, one for each value of a whole map, and one for each node of a formula.
    pinned = parse_problem("C3", 3, ["xi(2) = 1, xi(3) <= 2"])
    at_limit(further_maps, "SEARCH_STEPS", 5 * 5 + 3, lambda: further_maps.all_maps(pinned))
    summed = parse_problem("C3", 3, ["xi(2) = 1, xi(3) <= 2", "xi(1) + xi(2) + xi(3) = 5"])
    at_limit(further_maps, "SEARCH_STEPS", 5 * 5 + 6, lambda: further_maps.all_maps(summed))


@pytest.mark.parametrize(
    ("bits", "formula"),
    [
        (3 + 4, "7 * 8"),
        (4, "8 // 3"),
        (10, "2^10"),
        (20, "(-3)^10"),
        (5 * 3, "factorial(5)"),
        (2 * 4, "binomial(9, 7)"),
    ],
)
def test_a_number_is_measured_before_it_is_computed(bits, formula, at_limit):
    at_limit(limits, "NUMBER_BITS", bits, lambda: calculate(formula, {}))


def test_numbers_at_the_edges():
    assert [calculate(text, {}) for text in ("1^(10^50)", "0^(10^50)", "binomial(4, 4)")] == [1, 0, 1]
    assert calculate("1" + "/1" * 100, {}) == 1
    for text, message in [
        ("1" + "/1" * 101, "nesting"),
        ("W + 1", "the parameter W is 'V', where a number is needed"),
        ("w", "Did you mean 'W'"),
        ("1 +", "expected a number"),
        ("2^2k", "Write \\* and brackets"),
        ("abs(1, 2)", "abs has 2 arguments"),
        ("sin(1)", "unknown function"),
    ]:
        with pytest.raises(InputError, match=message):
            calculate(text, {"W": "V", "k": 1})


def test_a_join_of_many_values_is_taken_whole_while_its_table_is_small():
    def arities(target, count):
        arguments = ", ".join(f"xi({n})" for n in range(1, count + 1))
        term = ProblemBuilder(parse_poset("A5"), target).statistic(f"join({arguments}, 1)", {}).term
        assert value_of(term, [1, 2, 3, 4, 5]) == count
        return len(term.arguments)

    assert [arities(2, 2), arities(3, 3), arities(7, 5)] == [2, 3, 2]


@pytest.mark.parametrize("symbol", TESTS)
def test_a_linear_comparison_is_solved(symbol):
    for slope, offset in itertools.product(range(-3, 4), range(-10, 11)):
        wanted = sum(1 << v for v in range(1, 5) if TESTS[symbol](slope * v + offset, 0))
        assert tables._linear(symbol, slope, offset, 4) == wanted


@pytest.mark.parametrize(
    ("poset", "target", "text", "is_direct"),
    [
        ("C2", 2, "xi(i) + n <= 2 * xi(i + 1) - i", True),
        ("C2", 2, "xi(i) <= k for k in {1, 2..3}", True),
        ("B2", 2, "xi(i,j) <= i for (i,j) in points", True),
        ("C2", "V", "xi(1) covers xi(2)", True),
        ("C2", 2, "xi(i) <= k for k in {1, top}", False),
        ("C2", 2, "xi(x) <= x for x in points", False),
        ("V x C2", 2, "xi(p,i) <= i for (p,i) in points", False),
        ("C2", 2, "xi(1) covers 1", False),
        ("B2", 2, "xi(1, xi(1,1)) = 1", False),
    ],
)
def test_which_comparisons_need_no_ground_term(poset, target, text, is_direct):
    sides = Sides(parse_poset(poset), target if target == 2 else parse_poset(target))
    (tree,) = parse_constraints(text, {"n": 1}, sides.points, sides.values)
    assert bool(tables.direct(tree.body, tables.number_names(tree, {"n": 1}, sides), sides)) == is_direct


@pytest.mark.parametrize(
    "text", ["xi(1) + 1 != xi(2)", "xi(1) in {1, 3}", "xi(1) < xi(2) or xi(1) = xi(2) + 1"]
)
def test_a_linear_table_is_not_made_entry_by_entry(text, monkeypatch):
    monkeypatch.delattr(tables, "mask_of")
    assert parse_problem("A2", 3, [text]).basic


def test_nesting(at_limit):
    at_limit(limits, "NESTING", 2, lambda: TermParser(Scanner("((1)) + ((2)) + (3)")).term())
    at_limit(limits, "NESTING", 3, lambda: plans.product(plans.dual(plans.dual(ONE)), ONE, plans.product()))
    at_limit(limits, "NESTING", 1, plans.product)


def test_the_size_of_a_plan(at_limit):
    at_limit(limits, "POINTS", 8, lambda: plans.power(plans.series("C", 2), 3))
    assert plans.power(ONE, 7).size == 1
    with pytest.raises(InputError, match="7 factors"):
        plans.power(ONE, 8)
    with pytest.raises(InputError, match="7 POINTS"):
        plans.power(plans.series("C", 2), 8)
