"""homcheck show"""

import pytest

from homcheck.notation.grounding import tables


def shown(homcheck, poset, *where, target=3):
    ran = homcheck("show", poset, "--target", target, *(word for text in where for word in ("--where", text)))
    assert ran.code == 0, ran.err
    return [line.strip() for line in ran.out.splitlines()]


def after(lines, start):
    return lines[[line.startswith(start) for line in lines].index(True) + 1 :]


def test_the_poset_and_maps_beside_their_points(homcheck):
    lines = shown(homcheck, "Tamari(3) + C1", "xi(2,1) > 1")
    assert {"size: 6 points, 5 covers", "width: 3", "xi(2,1) in {2, 3}"} <= set(lines)
    assert lines[2].startswith("height: 4")
    point, bar, *values = lines[-1].split()
    assert (point, bar, len(values)) == ("(2,1)", "|", 3)
    assert set(values) <= {"2", "3"}


def test_a_map_on_pairs_is_a_grid(homcheck):
    lines = shown(homcheck, "C2 x C3", "xi(i,j) = 3 * i + j - 3", target=6)
    assert after(lines, "sample maps") == ["| 1 2 3", "--+------", "1 | 1 2 3", "2 | 4 5 6"]


@pytest.mark.parametrize("target", [3, 400])
def test_each_condition_is_shown_once(homcheck, target):
    lines = shown(
        homcheck, "C2 x C2", "xi(i,j) = xi(j,i), xi(1,1) < xi(1,2), xi(1,2) > xi(1,1)", target=target
    )
    assert after(lines, "where")[:3] == [
        "touches 3 of 4 points, in 2 conditions:",
        "xi(1,2) = xi(2,1)",
        "xi(1,1) < xi(1,2)",
    ]


def test_a_constraint_that_rules_nothing_out(homcheck):
    assert after(shown(homcheck, "C2", "xi(1) + xi(2) > 1"), "where")[0] == "(it rules nothing out)"


def test_formulas_are_cut_short(homcheck):
    lines = after(shown(homcheck, "C3 x C3", "associative"), "where")
    assert lines[:2] == ["touches 9 of 9 points, in 27 conditions:", "xi(xi(1,1),1) = xi(1,xi(1,1))"]
    assert lines[13] == "… 15 more"


def test_values_are_labels_of_the_target(homcheck):
    lines = shown(homcheck, "C2", "xi(1) >= left", target="V")
    assert {"covers of the target: bottom < left, bottom < right", "xi(1) = left"} <= set(lines)
    assert after(lines, "sample maps") == ["1 | left", "2 | left"]


def test_the_question_and_the_expected_table(homcheck, write):
    assert "  up_to: duality" in homcheck("show", "B2", "--up-to", "duality").out.splitlines()
    file = write("q.yaml", "cases:\n  - {name: q, poset: C1, target: 2, by: rank, expect: {0: 1, 1: 1}}\n")
    assert {"  by: rank", "  expect: {0: 1, 1: 1}"} <= set(homcheck("show", file).out.splitlines())


def test_a_large_table_is_summed_up_or_refused(homcheck):
    assert "xi(1) and xi(2) may take 159,998 of the 160,000 pairs of values" in shown(
        homcheck, "C2", "xi(1) * xi(2) != 7", target=400
    )
    ran = homcheck("show", "C2", "--target", 10_000, "--where", "xi(1)*xi(2) != 7")
    assert ran.code == 2
    assert "table entries" in ran.err


def test_a_fault_in_grounding_is_caught_by_the_plain_evaluator(homcheck, monkeypatch):
    monkeypatch.setattr(tables.Tables, "of_formula", lambda *_: 0b100)
    ran = homcheck("show", "C1", "--where", "xi(1) = 1")
    assert ran.code == 1
    assert "it breaks `xi(1) = 1`" in ran.err
