from fractions import Fraction

from homcheck.model.question import Count, Symmetry, Table, number_text, total


def test_a_table_is_ordered_and_has_no_zeros():
    table = Table({3: Fraction(1, 2), 0: 0, -1: Fraction(5, 2), 1: 4})
    assert (repr(table), len(table), total(table), total(7)) == ("{-1: 5/2, 1: 4, 3: 1/2}", 3, 7, 7)
    assert len({table, Table(reversed(list(table.items()))), Table({1: 4})}) == 2
    assert number_text(Fraction(-6, 3)) == "-2"


def test_what_a_symmetry_does_to_values():
    symmetries = Symmetry(()), Symmetry((), mirrors=True), Symmetry((), renames=(1, 3, 2))
    assert [one.on_values(3) for one in symmetries] == [(0, 1, 2, 3), (0, 3, 2, 1), (0, 1, 3, 2)]
    assert not Count().all_automorphisms
