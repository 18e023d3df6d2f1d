import csv
import io
from math import comb

import pytest

from homcheck.recursion import chain_coefficients, diamond_coefficients, triangle_coefficients

ALONE = "--engines", "recursion", "--quorum", "1"


@pytest.fixture
def table(homcheck):
    def table(*arguments):
        ran = homcheck("coefficients", *arguments, "--format", "csv")
        assert ran.code == 0, ran.err
        return list(csv.reader(io.StringIO(ran.out)))

    return table


def column(rows, title):
    return [int(row[rows[0].index(title)]) for row in rows[1:] if row[rows[0].index(title)]]


def test_the_top_layer_is_the_default(homcheck):
    ran = homcheck("coefficients", "C2 x C2")
    assert ran[:2] == (0, "T    a_T\n{}     6\n{1}    8\n{2}    6\nh     20\n")
    assert ran.err.startswith("confirmed: 3 coefficients")


def test_sweeps_give_the_tables_of_the_appendix(table):
    rows = table("C(n) x C(k)", "--for", "n=1..4", "--for", "k=1..5")
    assert rows[0] == ["n", "T", "k=1", "k=2", "k=3", "k=4", "k=5"]
    expected = [chain_coefficients(n, 5) for n in range(1, 5)]
    assert column(rows, "k=5") == [number for a in expected for number in (*a, sum(a))]
    rows = table("W x C(k)", "--for", "W=Lambda,Diamond", "--for", "k=1..3", *ALONE)
    assert column(rows, "k=3")[6:-1] == list(diamond_coefficients(3).values())
    rows = table("H(C2, C(k))", "--for", "k=1..6", *ALONE)
    assert [column(rows, f"k={k}") for k in range(1, 7)] == [
        [*triangle_coefficients(k), comb(2 * k + 1, k)] for k in range(1, 7)
    ]
    rows = table("--paths", "0..6")
    assert column(rows, "k=6") == [comb(6 + i, 6) - comb(6 + i, 7) for i in range(7)]


def test_a_chosen_up_set(table, write):
    assert table("C3^2", "--upper", "(3,3)", *ALONE)[1:] == [["{}", "155"], ["{(3,3)}", "20"], ["h", "175"]]
    layer = table("C3^2", *ALONE)
    assert column(table("C3^2", "--upper", "i,3", *ALONE), "a_T") == column(layer, "a_T")
    assert table("C3 x C(k)", "--for", "k=3", "--upper", "1,k", *ALONE)[1:] == layer[1:]
    rows = table(write("v.csv", "foot,arm 1\nfoot,arm 2\n"), "--no-header", "--upper", "arm 2", *ALONE)
    assert rows[1:] == [["{}", "6"], ["{arm 2}", "8"], ["h", "14"]]
    assert table("C0", *ALONE)[1:] == [["{}", "1"], ["h", "1"]]


def test_errors_that_cancel_in_the_sum_are_a_mismatch(homcheck, write):
    write(
        "mine.py",
        "def count(p): return {(1, 1): 5, (2, 1): 8, (2, 2): 7}[tuple(map(len, p.allowed[1::2]))]",
    )
    ran = homcheck("coefficients", "C2 x C2", "--function", "mine=mine:count")
    assert ran[:2] == (1, "")
    assert "first at the entry {}" in ran.err and "mine: 5" in ran.err


def test_the_recursion_is_one_family_of_the_quorum(homcheck):
    assert homcheck("coefficients", "V", "--engines", "recursion")[:2] == (3, "")
    assert homcheck("coefficients", "V", "--engines", "recursion,split", "--quorum", "3")[:2] == (3, "")
    assert "not cross-checked" in homcheck("coefficients", "V", *ALONE).err
    ran = homcheck("coefficients", "V", "--engines", "split,sat", "--require", "recursion")
    assert ran.code == 0 and "recursion, sat, split" in ran.err


def test_a_users_engine_is_checked_too(homcheck, write):
    write("mine.py", "def count(problem): return 7")
    assert homcheck("coefficients", "V", "--function", "mine=mine:count")[:2] == (1, "")


def test_a_table_that_is_out_of_reach(homcheck):
    ran = homcheck("coefficients", "C7^3", "--timeout", "0.01", "--engines", "cp")
    assert ran[:2] == (3, "") and "recursion must count" in ran.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "no poset"),
        ("--for k=1..2", "needs an expression"),
        ("C(k) --for k", "gives no values"),
        ("C(k) --for k=", "has no values"),
        ("C(k) --for k=3..1", "is empty"),
        ("C(k) --for k=1 --for k=2", "given twice"),
        ("C(k) --for k=90000..100000", "points in all cases"),
        ("C3^2 --upper 4,4", "--upper: '4,4' matches no point"),
        ("Diamond --upper lft", "Did you mean 'left'"),
        ("A40", "100,000 down-sets"),
        ("C9000 --upper 1", "points in all down-sets"),
        ("-k =dedekind[n=2]", "count maps to C3"),
        ("C3 --paths 1..3", "a table of its own"),
        ("--paths 1..1000", "within 0 to 200"),
        ("--paths x", "within 0 to 200"),
        ("C3 --format html", "latex"),
    ],
)
def test_bad_input(homcheck, arguments, message):
    ran = homcheck("coefficients", *arguments.split())
    assert ran[:2] == (2, "") and message in ran.err
