"""Every engine trusts the builders, so each is compared with its definition, written anew here."""

import itertools
import math
import random

import networkx as nx
import pytest
from oracle import all_posets, random_poset

from homcheck.builders import constructions, coxeter, named, young
from homcheck.model import Poset
from homcheck.model.poset import dual, induced
from homcheck.notation import parse_poset


def graph(poset):
    found = nx.DiGraph(poset.covers)
    found.add_nodes_from(range(poset.size))
    return found


def order(poset):
    closure = nx.transitive_closure(graph(poset), reflexive=True)
    return set(closure.edges)


def hasse(points, at_most):
    found = nx.DiGraph((a, b) for a, b in itertools.permutations(points, 2) if at_most(a, b))
    found.add_nodes_from(points)
    return nx.transitive_reduction(found)


def assert_is(poset, points, at_most):
    """The same labels, with exactly the covers of the order."""
    assert sorted(poset.labels, key=repr) == sorted(points, key=repr)
    covers = [(poset.labels[a], poset.labels[b]) for a, b in poset.covers]
    assert sorted(covers, key=repr) == sorted(hasse(points, at_most).edges, key=repr)


def spread(label):
    return label if isinstance(label, tuple) else (label,)


def flat(parts):
    return parts[0] if len(parts) == 1 else parts


def componentwise(a, b):
    return all(map(int.__le__, spread(a), spread(b)))


def two_posets(seed):
    rng = random.Random(seed)
    return random_poset(rng, rng.randint(0, 4)), random_poset(rng, rng.randint(0, 4))


@pytest.mark.parametrize("seed", range(25))
def test_constructions(seed):
    p, q = two_posets(seed)
    in_p, in_q = order(p), order(q)
    pairs = list(itertools.product(range(p.size), range(q.size)))
    assert_is(
        constructions.product([p, q]), pairs, lambda a, b: (a[0], b[0]) in in_p and (a[1], b[1]) in in_q
    )
    assert_is(dual(p), range(p.size), lambda a, b: (b, a) in in_p)

    def inside(a, b):
        return a[0] == b[0] and (a[1], b[1]) in (in_p if a[0] == 1 else in_q)

    tagged = [(1, x) for x in range(p.size)] + [(2, y) for y in range(q.size)]
    assert_is(constructions.direct_sum([p, q]), tagged, inside)
    assert_is(constructions.ordinal_sum([p, q]), tagged, lambda a, b: a[0] < b[0] or inside(a, b))
    kept = list(range(0, p.size, 2))[::-1]
    assert_is(induced(p, kept), kept, lambda a, b: (a, b) in in_p)
    if p.size > 1:
        maps = itertools.product(range(q.size), repeat=p.size)
        maps = [f for f in maps if all((f[a], f[b]) in in_q for a, b in in_p)]
        assert_is(constructions.homomorphisms(p, q), maps, lambda f, g: set(zip(f, g, strict=True)) <= in_q)


@pytest.mark.parametrize("poset", [poset for n in range(5) for poset in all_posets(n)])
def test_down_set_lattice(poset):
    less, down_sets = order(poset), {}
    for antichain in nx.antichains(graph(poset)):
        name = "{" + ",".join(map(str, sorted(antichain))) + "}"
        down_sets[name] = {a for a, b in less if b in antichain}
    assert_is(
        constructions.down_set_lattice(poset), list(down_sets), lambda a, b: down_sets[a] <= down_sets[b]
    )


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_partition_lattices(n):
    def finer(a, b):
        return all(b[i] == b[j] for i, j in itertools.combinations(range(n), 2) if a[i] == a[j])

    def crosses(p):
        return any(p[a] == p[c] != p[b] == p[d] for a, b, c, d in itertools.combinations(range(n), 4))

    words = itertools.product(range(1, n + 1), repeat=n)
    blocks = [w for w in words if all(w[i] <= max(w[:i], default=0) + 1 for i in range(n))]
    assert_is(named.partitions(n), blocks, finer)
    assert_is(named.non_crossing(n), [p for p in blocks if not crosses(p)], finer)


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_tamari_is_the_order_of_bracket_vectors(n):
    words = itertools.product(*(range(n - i) for i in range(n)))
    vectors = [
        w for w in words if all(j + w[j] <= i + w[i] for i in range(n) for j in range(i, i + w[i] + 1))
    ]
    assert_is(named.tamari(n), vectors, lambda a, b: all(map(int.__le__, a, b)))
    # Chapoton's formula for the number of intervals.
    assert len(order(named.tamari(n))) * n * (n + 1) == 2 * math.comb(4 * n + 1, n - 1)


@pytest.mark.parametrize("n", [1, 2, 3, 6, 12])
def test_other_series(n):
    assert_is(named.chain(n), range(1, n + 1), int.__le__)
    assert_is(named.antichain(n), range(1, n + 1), int.__eq__)
    assert_is(named.fence(n), range(1, n + 1), lambda a, b: a % 2 and abs(a - b) == 1)
    assert_is(named.crown(n), range(1, 2 * n + 1), lambda a, b: a % 2 and abs(a - b) in (1, 2 * n - 1))
    assert_is(named.divisors(35 * n), [d for d in range(1, 421) if 35 * n % d == 0], lambda a, b: b % a == 0)


@pytest.mark.parametrize("n", [1, 2, 4, 9, 25, 27, 36, 49, 97, 360, 2 * 121])
def test_divisors_with_repeated_primes(n):
    assert_is(named.divisors(n), [d for d in range(1, n + 1) if n % d == 0], lambda a, b: b % a == 0)
    assert named.SERIES["Divisors"].size(n) == named.divisors(n).size


@pytest.mark.parametrize("n", range(5))
def test_modular_and_boolean_lattices(n):
    assert_is(named.modular(n), ["bottom", *range(1, n + 1), "top"], lambda a, b: a == "bottom" or b == "top")
    assert_is(named.boolean(n), [flat(x) for x in itertools.product((1, 2), repeat=n)], componentwise)


@pytest.mark.parametrize("rows", [(0,), (3,), (1, 1, 1), (3, 2, 1), (4, 4, 1), (5, 2, 2, 0)])
def test_shapes(rows):
    cells = [(i, j) for i in range(1, len(rows) + 1) for j in range(1, 6) if j <= rows[i - 1]]
    assert_is(young.shape(rows), cells, componentwise)
    boxes = itertools.product(*(range(length + 1) for length in rows))
    inside = [flat(inner) for inner in boxes if list(inner) == sorted(inner, reverse=True)]
    assert_is(young.young(rows), inside, componentwise)
    assert (young.shape_size(rows), young.young_size(rows)) == (len(cells), len(inside))


@pytest.mark.parametrize("n", range(1, 6))
def test_dyck_paths(n):
    def heights(word):
        return tuple(itertools.accumulate(1 if step == "U" else -1 for step in word))

    words = map("".join, itertools.product("UD", repeat=2 * n))
    paths = [word for word in words if min(heights(word)) == heights(word)[-1] == 0]
    assert_is(young.dyck(n), paths, lambda a, b: componentwise(heights(a), heights(b)))


@pytest.mark.parametrize("n", range(2, 6))
def test_orders_on_permutations(n):
    """Inclusion of the inverted pairs of values, and the tableau criterion."""
    words = list(itertools.permutations(range(1, n + 1)))
    inverted = {w: {(a, b) for a, b in itertools.combinations(w, 2) if a > b} for w in words}
    tableau = {w: tuple(x for k in range(n) for x in sorted(w[:k])) for w in words}
    assert_is(coxeter.weak(n), words, lambda a, b: inverted[a] <= inverted[b])
    assert_is(coxeter.bruhat(n), words, lambda a, b: componentwise(tableau[a], tableau[b]))


def simple_roots(kind, n):
    """As vectors, after Bourbaki's plates; those of E and F are doubled."""

    def vector(entries):
        return [entries.get(i, 0) for i in range(n + 8)]

    steps = [{i: 1, i + 1: -1} for i in range(n - 1)]
    half = dict(enumerate([1, -1, -1, -1, -1, -1, -1, 1]))
    entries = {
        "A": [*steps, {n - 1: 1, n: -1}],
        "B": [*steps, {n - 1: 1}],
        "C": [*steps, {n - 1: 2}],
        "D": [*steps, {n - 2: 1, n - 1: 1}],
        "E": [half, {0: 2, 1: 2}, *({i: -2, i + 1: 2} for i in range(n - 2))],
        "F": [{1: 2, 2: -2}, {2: 2, 3: -2}, {3: 2}, {0: 1, 1: -1, 2: -1, 3: -1}],
        "G": [{0: 1, 1: -1}, {0: -2, 1: 1, 2: 1}],
    }
    return list(map(vector, entries[kind]))


@pytest.mark.parametrize(
    ("kind", "n"),
    [
        *itertools.product("ABC", (1, 2, 3, 5)),
        *itertools.product("D", (2, 3, 4, 6)),
        *zip("EEEFG", (6, 7, 8, 4, 2), strict=True),
    ],
)
def test_root_posets_are_orbits_of_the_reflections(kind, n):
    simple = simple_roots(kind, n)
    gram = [[sum(map(int.__mul__, a, b)) for b in simple] for a in simple]
    roots = [tuple(int(i == j) for j in range(n)) for i in range(n)]
    for root in roots:
        for i in range(n):
            coefficient = root[i] - 2 * sum(map(int.__mul__, root, gram[i])) // gram[i][i]
            if coefficient >= 0 and (image := (*root[:i], coefficient, *root[i + 1 :])) not in roots:
                roots.append(image)
    assert_is(coxeter.roots(kind, n), list(map(flat, roots)), componentwise)
    assert coxeter.roots_size(kind, n) == len(roots)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        *((text, ()) for text in ("Roots(A, 0)", "Roots(D, 1)", "Fence(0)", "Crown(0)")),
        *((text, ()) for text in ("C0 x V", "H(C1, C0)", "H(C2, C0)")),
        *(
            (text, ((),))
            for text in ("Dyck(0)", "Weak(0)", "Bruhat(0)", "Tamari(0)", "Partitions(0)", "H(C0, V)")
        ),
        *((text, (1,)) for text in ("Weak(1)", "Bruhat(1)", "Partitions(1)", "B0 x C1", "H(C1, C1)")),
        ("D(C0)", ("{}",)),
    ],
)
def test_the_smallest_members(text, labels):
    assert parse_poset(text) == Poset(labels, ())


PARTS = ["C0", "C1", "B0", "A2", "dual(C3)", "V", "N", "C2 x A2", "C1 + C2^2", "C2 x Lambda"]


@pytest.mark.parametrize("seed", range(40))
def test_operators_on_three_unequal_parts(seed):
    """With empty parts, words as labels, and tuples of several lengths."""
    parts = [parse_poset(text) for text in random.Random(seed).sample(PARTS[: 10 if seed % 4 else 5], 3)]
    orders = list(map(order, parts))
    tagged = {flat((i + 1, *spread(p.labels[x]))): (i, x) for i, p in enumerate(parts) for x in range(p.size)}

    def beside(a, b):
        (i, x), (j, y) = tagged[a], tagged[b]
        return i == j and (x, y) in orders[i]

    assert_is(constructions.direct_sum(parts), list(tagged), beside)
    assert_is(
        constructions.ordinal_sum(parts),
        list(tagged),
        lambda a, b: tagged[a][0] < tagged[b][0] or beside(a, b),
    )
    triples = itertools.product(*(range(part.size) for part in parts))
    points = {flat(sum((spread(p.labels[x]) for p, x in zip(parts, t, strict=True)), ())): t for t in triples}
    assert_is(
        constructions.product(parts),
        list(points),
        lambda a, b: all((x, y) in less for x, y, less in zip(points[a], points[b], orders, strict=True)),
    )


def test_maps_and_down_sets_are_named_by_labels():
    assert set(parse_poset("H(dual(C2), V)").labels) == {
        *((x, x) for x in ("bottom", "left", "right")),
        *((x, "bottom") for x in ("left", "right")),
    }
    assert parse_poset("H(C2, C2 x A1)").labels == ((1, 1, 1, 1), (1, 1, 2, 1), (2, 1, 2, 1))
    assert set(parse_poset("D(A2 x C1)").labels) == {"{}", "{(1,1)}", "{(2,1)}", "{(1,1),(2,1)}"}


def test_labels_with_commas_do_not_give_two_down_sets_one_name():
    labels = constructions.down_set_lattice(Poset(("a", "b", "a,b"), ())).labels
    assert len(set(labels)) == 8 and {"{'a','b'}", "{'a,b'}"} <= set(labels)


@pytest.mark.parametrize("name", named.SERIES)
def test_sizes_are_known_in_advance(name):
    series = named.SERIES[name]
    for n in range(name == "Divisors", 7):
        assert series.build(n).size == series.size(n)


def test_covers_come_sorted_with_the_last_factor_varying_fastest():
    assert parse_poset("C3 x C2").covers == ((0, 1), (0, 2), (1, 3), (2, 3), (2, 4), (3, 5), (4, 5))
    assert named.fence(3).covers == ((0, 1), (2, 1))
