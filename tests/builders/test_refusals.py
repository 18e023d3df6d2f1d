"""Each builder takes a poset that is at a limit, and refuses one past it before it does the work."""

from dataclasses import replace

import pytest

from homcheck.builders import constructions, coxeter, named, young
from homcheck.builders.constructions import direct_sum, down_set_lattice, homomorphisms, product
from homcheck.builders.named import antichain, chain
from homcheck.model import InputError, limits
from homcheck.notation import parse_poset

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


@pytest.mark.parametrize(
    ("limit", "text", "amount"),
    [
        ("POINTS", "D(N)", 8),
        ("POINTS", "D(A3)", 8),
        ("POINTS", "H(V, C3)", 14),
        ("POINTS", "H(C2, V)", 5),
        ("POINTS", "H(A2, A3)", 9),
        ("RELATIONS", "V x C4", 17),
        ("RELATIONS", "V + C4", 5),
        ("RELATIONS", "V ++ C0 ++ Lambda", 8),
        ("RELATIONS", "H(C2, C4)", 12),
        ("COORDINATES", "B2 x C3", 36),
        ("COORDINATES", "H(V, C3)", 42),
        ("COORDINATES", "H(A2, A3)", 18),
    ],
)
def test_an_expression_at_a_limit_and_past_it(limit, text, amount, monkeypatch):
    monkeypatch.setattr(limits, limit, replace(getattr(limits, limit), most=amount))
    assert parse_poset(text).size
    monkeypatch.setattr(limits, limit, replace(getattr(limits, limit), most=amount - 1))
    with pytest.raises(InputError, match="over the limit"):
        parse_poset(text)


def test_dead_ends_of_a_search_for_maps_are_limited(monkeypatch):
    monkeypatch.setattr(constructions, "_DEAD_ENDS", 6)
    assert parse_poset("H(Lambda, A3)").size == 3
    monkeypatch.setattr(constructions, "_DEAD_ENDS", 5)
    with pytest.raises(InputError, match="search"):
        parse_poset("H(Lambda, A3)")


def test_maps_into_a_longer_chain_are_refused_before_they_are_listed(monkeypatch):
    monkeypatch.setattr(limits, "POINTS", replace(limits.POINTS, most=174))
    monkeypatch.setattr(constructions, "_monotone_maps", lambda *_: pytest.fail("the maps were listed"))
    with pytest.raises(InputError, match="over the limit"):
        parse_poset("H(C3^2, C3)")


def test_the_numbers_that_divisors_takes():
    sizes = [named.SERIES["Divisors"].size(n) for n in (2**332, 10**99, 1009 * 1013, 999_983**2)]
    assert sizes == [333, 100**2, 4, 3]
    with pytest.raises(InputError, match="at most 100 digits"):
        named.divisors(10**100)
    with pytest.raises(InputError, match="prime factors"):
        named.divisors(1_000_003**2)
