"""Answers in a notebook."""

import json
import pickle
from fractions import Fraction

import pytest

import homcheck

FAST = {"engines": "lattice,split"}


def is_plain(answer, plain):
    copy = pickle.loads(pickle.dumps(answer))
    return (answer, repr(answer), copy, type(copy)) == (plain, repr(plain), plain, type(plain))


def test_a_table_is_a_dict_that_plots_what_it_holds():
    table = homcheck.distribution("C1", "V", by="xi(1)", **FAST)
    assert is_plain(table, {"bottom": 1, "left": 1, "right": 1})
    assert json.loads(json.dumps(table)) == table
    table["left"] = 5
    assert "<title>left: 5</title>" in table._repr_html_()
    table["left"] = "five"
    assert table._repr_html_() is None


def test_coefficients_and_polynomials():
    assert "<td>{(1,2),(2,2)}<td>6" in homcheck.coefficients("C2 x C2", **FAST)._repr_html_()
    polynomial = homcheck.order_polynomial("C2", **FAST)
    assert is_plain(polynomial, [Fraction(0), Fraction(1, 2), Fraction(1, 2)])
    assert "1/2*m^2 + 1/2*m" in polynomial._repr_html_()


def test_a_map_is_a_dict_that_draws_itself():
    poset = homcheck.Poset.from_pairs([("<i>", "b")], elements=["<i>", "b"])
    xi = next(homcheck.maps(poset, "V", ["xi(b) = left", "strict"]))
    assert is_plain(xi, {"<i>": "bottom", "b": "left"})
    assert "&lt;i&gt; ↦ bottom" in xi._repr_html_() and "<i>" not in xi._repr_html_()
    xi["b"] = "elsewhere"
    assert xi._repr_html_() is None


def test_samples_are_drawn_or_tabulated():
    small, large = homcheck.sample("C2", n=20, seed=1), homcheck.sample("A200", n=2, seed=1)
    assert is_plain(small, [dict(xi) for xi in small])
    assert (small._repr_html_().count("<svg"), "12 of 20 maps" in small._repr_html_()) == (12, True)
    assert (large._repr_html_().count("<svg"), large._repr_html_().count("<tr>")) == (0, 201)


def test_outcomes_show_failures_first_and_need_no_script(write):
    write("c.yaml", "cases: [{name: good, poset: C2}, {name: <bad>, poset: C2, expect: 7}]")
    good, bad = outcomes = homcheck.run("c.yaml", **FAST)
    assert (outcomes, repr(outcomes)) == ([good, bad], repr([good, bad]))
    assert isinstance(good, homcheck.Outcome) and good and not bad
    page = outcomes._repr_html_()
    assert page.index("&lt;bad&gt;") < page.index(">good<") and "<script" not in page
    assert "expect: 7" in bad._repr_html_()
    with pytest.raises(homcheck.NotConfirmed) as raised:
        homcheck.count("C2", engines="split")
    assert "the quorum is 2" in raised.value.outcome._repr_html_()
