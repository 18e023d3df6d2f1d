"""Each builder takes a poset that is at a limit, and refuses one past it before it does the work."""

import pytest

from homcheck.builders import constructions, coxeter, named, young
from homcheck.builders.constructions import direct_sum, down_set_lattice, homomorphisms, product
from homcheck.builders.named import antichain, chain
from homcheck.model import InputError, Poset, limits
from homcheck.model.masks import interval
from homcheck.model.poset import induced
from homcheck.model.problem import Problem
from homcheck.model.terms import Function

V = named.SMALL["V"]


@pytest.mark.parametrize(
    ("limit", "size", "build"),
    [
        ("POINTS", 6, lambda: product([chain(2), chain(3)])),
        ("POINTS", 5, lambda: direct_sum([chain(2), chain(3)])),
        ("POINTS", 4, lambda: down_set_lattice(chain(3))),
        ("POINTS", 8, lambda: down_set_lattice(antichain(3))),
        ("POINTS", 9, lambda: homomorphisms(antichain(2), antichain(3))),
        ("POINTS", 5, lambda: homomorphisms(chain(2), V)),
        ("POINTS", 3, lambda: homomorphisms(chain(1), V)),
        ("POINTS", 4, lambda: homomorphisms(chain(3), chain(2))),
        ("POINTS", 1, lambda: homomorphisms(chain(3), chain(1))),
        ("COORDINATES", 4 * 3, lambda: homomorphisms(chain(3), chain(2))),
        ("POINTS", 6, lambda: coxeter.roots_size("A", 3)),
        ("POINTS", 4, lambda: young.young_size([3])),
        ("POINTS", 6, lambda: young.young_size([2, 2])),
    ],
)
def test_at_a_limit_and_past_it(limit, size, build, monkeypatch):
    monkeypatch.setattr(limits, limit, limits.Limit(size, limit, ""))
    build()
    monkeypatch.setattr(limits, limit, limits.Limit(size - 1, limit, ""))
    with pytest.raises(InputError, match=limit):
        build()


@pytest.mark.parametrize(
    ("limit", "most", "spared", "source", "target"),
    [
        ("POINTS", 3, "product", chain(3), chain(2)),
        ("COORDINATES", 11, "product", chain(3), chain(2)),
        ("COORDINATES", 14, "_monotone_maps", V, chain(2)),
        ("POINTS", 4, "mask_of", chain(2), V),
    ],
)
def test_maps_are_refused_before_they_are_listed(limit, most, spared, source, target, monkeypatch):
    monkeypatch.setattr(limits, limit, limits.Limit(most, limit, ""))
    monkeypatch.delattr(constructions, spared)
    with pytest.raises(InputError, match=limit):
        homomorphisms(source, target)


def test_a_wide_poset_is_refused_before_its_first_down_set():
    with pytest.raises(InputError, match="points"):
        next(constructions._down_set_tree(antichain(17)))


def test_the_numbers_that_divisors_takes():
    assert [named.SERIES["Divisors"].size(n) for n in (2**332, 1009 * 1013)] == [333, 4]
    with pytest.raises(InputError, match="at most 100 digits"):
        named.divisors(10**100)


def test_the_prime_factors_that_divisors_takes():
    with pytest.raises(InputError, match="prime factors"):
        named.divisors(1_000_003**2)


def test_small_things_by_hand():
    assert product([chain(3), chain(2)]).covers == ((0, 1), (0, 2), (1, 3), (2, 3), (2, 4), (3, 5), (4, 5))
    assert induced(chain(4), [3, 1, 2]) == Poset((4, 2, 3), ((1, 2), (2, 0)))
    assert named.fence(3).covers == ((0, 1), (2, 1))
    assert (interval(2, 1), homomorphisms(chain(2), chain(0)).size) == (0, 0)
    onto = Problem(chain(2), 2, (0b110, 0b110), surjective=True)
    assert [onto.accepts(xi) for xi in ([1, 1], [1, 2])] == [False, True]
    with pytest.raises(ValueError, match="shorter"):
        onto.accepts([1])
    with pytest.raises(ValueError, match="longer"):
        Function((range(2),), (5, 6))(0, 1)
    assert Poset.generated(range(4), [(0, 3), (1, 2), (2, 3)]).covers == ((0, 3), (1, 2), (2, 3))


@pytest.mark.parametrize(
    ("kind", "rank", "coxeter_number"), [("E", 6, 12), ("E", 7, 18), ("E", 8, 30), ("F", 4, 12), ("G", 2, 6)]
)
def test_the_size_of_an_exceptional_root_poset(kind, rank, coxeter_number):
    assert coxeter.roots_size(kind, rank) == rank * coxeter_number // 2
