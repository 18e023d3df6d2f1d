"""A ground constraint is written in the words that a person would use, and means what it did."""

import itertools
from dataclasses import replace

import pytest
from oracle import pair

from homcheck.casefiles.choices import Choices
from homcheck.casefiles.writing.cases import (
    Statement,
    case_text,
    constraints_of,
    file_text,
    point_names,
    statement_of,
)
from homcheck.casefiles.writing.tables import literal, membership, one_of, pair_text
from homcheck.casefiles.writing.terms import TermWriter, folded
from homcheck.model import Poset, Problem
from homcheck.model.errors import collecting
from homcheck.model.question import Coefficients, Count, Polynomial
from homcheck.model.terms import Compare, Function, Logic, Lookup, Sum, Value, ValueAt, value_of
from homcheck.notation import parse_poset, parse_problem
from homcheck.notation.builder import ProblemBuilder
from homcheck.questions.posing import Asked

X, Y, Z = Value(0), Value(1), Value(2)
R, LESS, ONE = range(1, 4), Compare("<", (X, Y)), Compare("=", (Z, 1))
TARGETS = {
    name: parse_problem("A3", name) for name in ("3", "V", "dual(C3)", "Divisors(4)", "Diamond", "1 < a < 2")
}


def table(rule, *arguments, over=R, kind=Lookup):
    ranges = over if isinstance(over, tuple) else (over,) * len(arguments)
    return kind(Function(ranges, tuple(int(rule(*row)) for row in itertools.product(*ranges))), arguments)


def test_sets_and_labels():
    sets = [2], [2, 3], [2, 3, 4], [2, 3, 4, 5], [1, 3, 4], []
    wanted = "= 2", "in {2, 3}", "in {2..4}", "in {2..5}", "in {1, 3, 4}", "in {}"
    assert [membership("x", values) for values in sets] == [f"x {text}" for text in wanted]
    assert [literal(label) for label in (7, "left", "a", "or", 'a"', (1, "x"))] == [
        *("7", "left", '"a"', '"or"', "'a\"'", '(1,"x")')
    ]
    five = parse_problem("A1", "Divisors(16)")
    sets = [2], [1, 2, 3, 4], [1, 2], [1, 2, 3], [1, 2, 3, 4, 5]
    wanted = "= 2", "!= 16", "in {1, 2}", "not in {8, 16}", "in {1, 2, 4, 8, 16}"
    assert [one_of(five, "x", values) for values in sets] == [f"x {text}" for text in wanted]
    assert one_of(TARGETS["Diamond"], "x", [1, 2]) == "x in {bottom, left}"


@pytest.mark.parametrize("text", ["=", "<", "<=", ">", ">=", "!=", "not <=", "not >="])
@pytest.mark.parametrize("target", ["3", "V"])
def test_a_comparison_of_two_values(text, target):
    *negation, sign = text.split()
    written = " ".join([*negation, "xi(1)", sign, "xi(2)"])
    problem = parse_problem("A2", target, [written])
    opposite = f"xi(1) {'>' if sign == '<=' else '<'} xi(2)"
    assert constraints_of(problem, "12") == [opposite if negation and target == "3" else written]


@pytest.mark.parametrize(
    ("rule", "text"),
    [
        (lambda a, b: b - a in (-2, 1), "y - x in {-2, 1}"),
        (lambda a, b: a + b in (2, 5, 6), "x + y in {2, 5, 6}"),
        (lambda a, b: a == 1, "x = 1"),
        (lambda a, b: a < 3 and b == 3, "x in {1, 2} and y = 3"),
        (lambda a, b: a == 1 or (a, b) == (3, 2), "x = 1 or (x = 3 and y = 2)"),
        (lambda a, b: (a, b) in ((1, 1), (3, 2)), "(x = 1 and y = 1) or (x = 3 and y = 2)"),
        (lambda a, b: a + b == 4 and a < 3, "(x = 1 and y = 3) or (x = 2 and y = 2)"),
        (lambda a, b: b - a == 1 and a < 2, "x = 1 and y = 2"),
    ],
)
def test_other_tables_of_two_values(rule, text):
    assert pair_text(TARGETS["3"], pair(0, 1, 3, rule).rows)("x", "y") == text


def test_a_table_that_allows_nothing():
    assert pair_text(TARGETS["V"], (0, 0, 0, 0))("x", "y") == "x in {}"


@pytest.mark.parametrize(
    ("term", "wanted"),
    [
        (Sum((2, 3, 0), (X, 4, Y), 1), Sum((2,), (X,), 13)),
        (Sum((2,), (Compare("<", (1, 2)),), 1), 3),
        (Logic("or", (LESS, 1)), 1),
        (Logic("and", (LESS, 0)), 0),
        (Logic("and", (1, LESS)), LESS),
        (Logic("or", (LESS, 0, ONE)), Logic("or", (LESS, ONE))),
        (Logic("not", (Logic("or", (0, LESS)),)), Logic("not", (LESS,))),
        (table(lambda a: a - 1, 3, kind=ValueAt), Z),
    ],
)
def test_constants_are_worked_out(term, wanted):
    assert folded(term) == wanted


NUMBERS = [
    ("3", 7, "7 + count(xi(x) != xi(x) for x in points)"),
    ("3", X, "xi(1)"),
    ("3", Sum((1,), (X,)), "xi(1)"),
    ("3", Sum((2,), (X,)), "2 * xi(1)"),
    ("3", Sum((1,), (X,), 1), "xi(1) + 1"),
    ("3", Sum((1, -2), (X, Y), -1), "xi(1) - 2 * xi(2) - 1"),
    ("3", Sum((-1, 1), (X, Y)), "0 - xi(1) + xi(2)"),
    ("3", Sum((-1,), (X,), -2), "0 - 2 - xi(1)"),
    ("3", Sum((1, -1), (LESS, Sum((1, 1), (X, Y)))), "(xi(1) < xi(2)) - (xi(1) + xi(2))"),
    ("3", table(min, X, Y), "min(xi(1), xi(2))"),
    ("3", table(max, X, Y, Z), "max(xi(1), xi(2), xi(3))"),
    ("3", table(lambda a, b: abs(a - b), X, Y), "abs(xi(1) - xi(2))"),
    ("3", table(lambda a, b: a // b, X, Y), "xi(1) // xi(2)"),
    ("3", table(lambda a, b: a % b, X, Y), "xi(1) mod xi(2)"),
    ("3", table(lambda a, b: a * b, X, -1, over=(R, range(-1, 2))), "xi(1) * (-1)"),
    ("3", table(lambda a, b: a * b, X, 0, over=(R, range(-1, 2))), "xi(1) * 0"),
    ("3", table(lambda a: a * a, Sum((1, 1), (X, Y)), over=range(2, 7)), "(xi(1) + xi(2))^2"),
    ("3", table(abs, Sum((1, -1), (X, Y)), over=range(-2, 3)), "abs(xi(1) - xi(2))"),
    ("3", table(lambda a: 7 if a == 2 else 5, X), "2 * (xi(1) = 2) + 5"),
    ("3", table(lambda a: a != 2, X), "(xi(1) in {1, 3})"),
    ("3", table(lambda a: 4, X), "4 * (xi(1) in {1..3})"),
    ("3", table(lambda a: a - 1, X, kind=ValueAt), "xi(xi(1))"),
    ("3", table(lambda a: a > 1, Z, kind=ValueAt), "(xi(3) = 1) * xi(1) + (xi(3) in {2, 3}) * xi(2)"),
    ("3", table(lambda a: a - 1, table(lambda a: 3 - a, X, kind=ValueAt), kind=ValueAt), None),
    ("3", table(lambda a: a - 1, table(lambda a: (1, 3, 2)[a - 1], X), kind=ValueAt), None),
    ("V", X, "xi(1)"),
    ("V", Sum((1,), (X,), 1), "((xi(1) = left) + 2 * (xi(1) = right) + 1) + 1"),
    ("V", table(lambda a: a > 1, X), "rank(xi(1))"),
    ("V", table(lambda a, b: a if a == b else 1, X, 2), "meet(xi(1), left)"),
    ("V", table(lambda a, b: a if a == b else 1, X, Sum((1,), (LESS,), 1)), None),
    ("V", table(min, X, Y), None),
    ("V", table(lambda a: a - 1, X, kind=ValueAt), None),
    ("V", table(lambda a, b: a * b, LESS, ONE, over=range(2)), None),
    ("V", table(lambda a, b: a, LESS, X, over=(range(2), R), kind=ValueAt), None),
    ("dual(C3)", Sum((2,), (X,)), "2 * (rank(xi(1)) + 1)"),
    ("dual(C3)", table(lambda a: a - 1, X), "rank(xi(1))"),
    ("dual(C3)", table(max, X, Y), "join(xi(1), xi(2))"),
    ("dual(C3)", table(min, X, Y), "meet(xi(1), xi(2))"),
    ("dual(C3)", table(lambda a: 4 - a, X), None),
    ("dual(C3)", table(lambda a: a, X), None),
    ("dual(C3)", table(lambda a: 3 - a, X, kind=ValueAt), "xi(xi(1))"),
    ("dual(C3)", table(lambda a, b: a * b, X, LESS, over=(R, range(2))), None),
    ("1 < a < 2", Sum((1,), (table(lambda a: a * a, X),), 1), None),
    ("Divisors(4)", Sum((1,), (table(lambda a: 2 ** (a - 1), X),), 1), "xi(1) + 1"),
]


@pytest.mark.parametrize(("target", "term", "text"), NUMBERS)
def test_a_number(target, term, text):
    problem = TARGETS[target]
    written = TermWriter(problem, "123").statistic(term)
    assert written == (text or written)
    with collecting():
        again = ProblemBuilder(problem.poset, problem.target_poset).statistic(written, {}).term
    maps = list(itertools.product(R, repeat=3))
    assert [value_of(again, xi) for xi in maps] == [value_of(term, xi) for xi in maps]


FORMULAS = [
    ("3", Logic("not", (LESS,)), "not (xi(1) < xi(2))"),
    ("3", Logic("or", (Logic("not", (LESS,)), ONE)), "xi(1) < xi(2) implies xi(3) = 1"),
    ("3", Logic("and", (Logic("or", (LESS, ONE)), ONE)), "(xi(1) < xi(2) or xi(3) = 1) and xi(3) = 1"),
    ("3", Logic("not", (Logic("and", (LESS, ONE)),)), "not (xi(1) < xi(2) and xi(3) = 1)"),
    ("3", Logic("and", (table(lambda a, b: a == 1 or (a, b) == (3, 3), X, Y), ONE)), None),
    ("3", Compare("<", (2, X)), "xi(1) > 2"),
    ("3", Compare("<=", (4, Sum((1, 1), (X, Y)))), "xi(1) + xi(2) >= 4"),
    ("3", Compare("<", (X, 7)), "xi(1) in {1..3}"),
    ("3", Compare("<", (X, Sum((1, 1), (Y, Z)))), "xi(1) < xi(2) + xi(3)"),
    ("3", table(lambda a, b: a + b == 4, X, Y), "xi(1) + xi(2) = 4"),
    ("3", Logic("and", (table(lambda a, b: a == 1 or b == 1, X, Y), ONE)), None),
    ("3", Logic("and", (table(lambda a, b: a > b, X, Y), ONE)), "xi(1) > xi(2) and xi(3) = 1"),
    ("3", table(lambda a, b: a > b, X, 2), "xi(1) = 3"),
    ("3", table(lambda a, b: a > b, X, 3), "xi(1) in {}"),
    ("3", table(lambda a, b, c: False, 1, X, Y), "xi(1) in {}"),
    ("3", table(lambda a, b, c: a > b > c, 3, X, Y), "(xi(1) = 2 and xi(2) = 1)"),
    ("3", table(lambda a, b, c: a + b + c == 4, X, Y, Z), None),
    ("3", table(lambda a, b: a == b, X, Sum((1,), (LESS,), 1)), None),
    ("3", table(lambda a, b: a == b, Sum((1,), (LESS,), 1), X), None),
    ("3", table(lambda a, b: a == b, X, Y, over=range(5)), None),
    ("3", Sum((1, -1), (1, LESS)), None),
    ("V", Compare("=", (X, Y)), "xi(1) = xi(2)"),
    ("V", Compare("<", (X, 3)), "xi(1) != right"),
    ("V", Compare("<", (2, X)), "xi(1) = right"),
    ("V", LESS, None),
    ("dual(C3)", LESS, "xi(1) < xi(2)"),
]


@pytest.mark.parametrize(("target", "formula", "text"), FORMULAS)
def test_a_formula(target, formula, text):
    problem = replace(TARGETS[target], formulas=(formula,))
    (written,) = constraints_of(problem, "123")
    assert written == (text or written)
    with collecting():
        again = parse_problem(problem.poset, problem.target_poset, [written])
    maps = list(itertools.product(R, repeat=3))
    assert list(filter(again.accepts, maps)) == list(filter(problem.accepts, maps))


@pytest.mark.parametrize(
    ("poset", "target", "text"),
    [
        ("C1 x C2", 2, "xi(1,xi(1,2))"),
        ("C1 x C1 x C2", 2, "xi(1,1,xi(1,1,2))"),
        ("C2 x C1", 2, "xi(xi(1,1),1)"),
        ("B2", 2, "xi(xi(1,2),xi(1,1))"),
        ("V x C1", "V", "xi(xi(left,1),1)"),
    ],
)
def test_a_value_as_a_coordinate(poset, target, text):
    problem = parse_problem(poset, target)
    term = ProblemBuilder(problem.poset, problem.target_poset).statistic(text, {}).term
    assert TermWriter(problem, point_names(problem)).statistic(term) == text


def test_formulas_that_are_constant():
    true, false = (replace(TARGETS["3"], formulas=(Compare("<", (n, 2)),), surjective=True) for n in (1, 2))
    assert (constraints_of(true, "123"), constraints_of(false, "123")) == (
        ["surjective"],
        ["xi(1) in {}", "surjective"],
    )
    (text,) = constraints_of(replace(parse_problem("C0"), formulas=(0,)), "")
    assert not parse_problem("C0", 3, [text]).accepts([])


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        (("a b", "p1", ("a b", "7"), 7), ["p2", "p1", "(p2,p3)", "7"]),
        (("a", "a"), ["1", "2"]),
        (((), "a"), ["1", "2"]),
    ],
)
def test_awkward_labels_get_plain_names(labels, names):
    assert point_names(Problem.unconstrained(Poset(labels, ()))) == names


def test_the_question_is_stated():
    problem, rank = parse_problem("C2", 3), Sum((1, 1), (X, Y), -2)
    questions = Count(), Count(by=rank), Count(by=Y), Polynomial(), Coefficients(0b10)
    found = [statement_of(problem, question, ("duality",)) for question in questions]
    assert [(one.target, one.asked) for one in found] == [
        *(("3", Asked(up_to=("duality",), by=text)) for text in (None, "rank", "xi(2)")),
        (None, Asked("polynomial")),
        ("3", Asked("coefficients", upper=("2",))),
    ]
    assert statement_of(parse_problem("C2", "V")).target == parse_poset("V")


def test_the_text_of_a_case():
    asked = Asked("count", ("duality",), "xi(1)")
    statement = Statement(parse_poset("C2"), "C(k)", ("xi(1) = 1", "-xi(2) < é"), asked, {"k": 2})
    assert case_text("a", statement, "b: é", "7", Choices(("cp", "sat"))).splitlines() == [
        "  - name: a",
        '    source: "b: é"',
        "    for: {k: [2]}",
        "    poset:",
        "      elements: [1, 2]",
        "      relations: [1 < 2]",
        "    target: C(k)",
        "    where:",
        "      - xi(1) = 1",
        '      - "-xi(2) < é"',
        "    up_to: [duality]",
        "    by: xi(1)",
        "    engines: [cp, sat]",
        "    expect: 7",
    ]
    assert case_text("a", Statement("C1"), "b") == "  - name: a\n    source: b\n    poset: C1\n"
    asking = Statement("C1", asked=Asked("coefficients", upper=("é",)))
    assert case_text("a", asking, "b").endswith('    ask: coefficients\n    upper: ["é"]\n')
    assert file_text(["  - a\n", "  - b\n"]) == "version: 1\ncases:\n  - a\n  - b\n"
    assert statement_of(Problem.unconstrained(Poset(("a b",), ()))).poset.labels == ("p1",)
