"""`vertical_sums`, `links` and `subsets`: each statement against its definition on random posets."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import pytest
from oracle import brute_force, random_poset

from homcheck.builders.constructions import product
from homcheck.builders.named import chain
from homcheck.model import Budget, InputError, Poset, Problem
from homcheck.model.declines import TooSlow
from homcheck.notation import parse_poset, parse_problem
from homcheck.recursion import Link, VerticalSum, down_sets, tuning
from homcheck.recursion.engine import count


def subsets(points):
    points = sorted(points)
    return [frozenset(s) for n in range(len(points) + 1) for s in itertools.combinations(points, n)]


def order(poset):
    pairs = {(poset.labels[a], poset.labels[b]) for a, b in poset.covers} | {(x, x) for x in poset.labels}
    for middle in poset.labels:
        pairs |= {(a, d) for a, b in pairs if b == middle for c, d in pairs if c == middle}
    return pairs


class Defined:
    """The paper's notions for a sub-poset, straight from their definitions."""

    def __init__(self, poset, points=None):
        self.points = frozenset(poset.labels if points is None else points)
        self.order = {(a, b) for a, b in order(poset) if {a, b} <= self.points}
        self.down_sets = [d for d in subsets(self.points) if self.below(d) == d]

    def below(self, points):
        return frozenset(a for a, b in self.order if b in points)

    def j(self, upper, t):
        return [d for d in self.down_sets if d & upper == t]

    def a(self, upper):
        table = Counter()
        for d in self.down_sets:
            table[d & upper] += sum(e <= d for e in self.down_sets)
        return dict(table)


def random_sums(number=120):
    for seed in range(number):
        rng = random.Random(seed)
        poset = random_poset(rng, seed if seed < 5 else rng.randint(5, 7))
        poset = Poset("gfedcba"[: poset.size], poset.covers)
        r = Defined(poset)
        yield rng, r, VerticalSum(poset, r.points - rng.choice(r.down_sets))


def random_links(number=250):
    """Any B+, any B- that is large enough, and any σ that Definition 2 allows."""
    for rng, r, whole in random_sums(number):
        plus = rng.choice(Defined(whole.poset, whole.upper).down_sets)
        sigma = {}
        for t in Defined(whole.poset, plus).down_sets:
            under = whole.lower & r.below(t)
            sigma[t] = rng.choice([s for s in subsets(under) if r.below(s) == under])
        used = frozenset().union(*sigma.values())
        lowest = rng.choice([d for d in r.down_sets if d <= whole.lower - used])
        yield r, whole, Link(whole, plus, whole.lower - lowest, sigma.get)


def test_down_sets():
    for _, r, whole in random_sums():
        assert Counter(down_sets(whole.poset)) == Counter(r.down_sets)


def test_definition_1():
    for rng, r, whole in random_sums():
        p, q = whole.lower_part, whole.upper_part
        across = {(x, y) for x in whole.lower for y in whole.upper}
        assert order(VerticalSum.from_parts(p, q, r.order & across).poset) == r.order
        some = set(rng.sample(sorted(across), len(across) // 3))
        glued = VerticalSum.from_parts(p, q, some)
        assert order(p) | order(q) | some <= order(glued.poset) <= order(p) | order(q) | across
        assert glued.upper == whole.upper


def test_theorem_1():
    for _, r, whole in random_sums():
        sets = {t: whole.down_sets(t) for t in down_sets(whole.upper_part)}
        assert all(set(found) == set(r.j(whole.upper, t)) for t, found in sets.items())
        assert Counter(itertools.chain(*sets.values())) == Counter(r.down_sets)


@pytest.mark.parametrize("seconds_a_coefficient", [1, 0], ids=["one table", "one by one"])
def test_coefficients(seconds_a_coefficient, monkeypatch):
    monkeypatch.setattr(tuning, "COEFFICIENT_SECONDS", seconds_a_coefficient)
    for _, r, whole in random_sums():
        a = whole.coefficients()
        assert a == r.a(whole.upper) == {t: brute_force(whole.problem(t)) for t in a}
        assert sum(a.values()) == brute_force(Problem.unconstrained(whole.poset))


def test_an_upper_part_that_suits_the_poset_badly():
    a = VerticalSum(parse_poset("C5^3"), [(5, 5, 5)]).coefficients()
    boxes = 267227532  # MacMahon's count of the plane partitions in a 5 x 5 x 5 box
    assert list(a.values()) == [4266166481252030 - boxes, boxes]


def test_coefficients_beyond_the_budget_are_declined():
    with pytest.raises(TooSlow):
        VerticalSum(parse_poset("C6^3"), [(6, 6, 6)]).coefficients(Budget(seconds=0.01))


def assert_isomorphism(mapping, sources, images):
    assert set(mapping) == set(sources) and Counter(mapping.values()) == Counter(images)
    assert all((d <= e) == (mapping[d] <= mapping[e]) for d in mapping for e in mapping)


def test_lemma_1_tau():
    for r, whole, link in random_links(120):
        p = Defined(whole.poset, whole.lower)
        for t, image in link.sigma.items():
            union = [
                d
                for u in Defined(whole.poset, link.minus).down_sets
                if image <= u
                for d in p.j(link.minus, u)
            ]
            assert_isomorphism(link.tau(t), r.j(whole.upper, t), union)


def test_lemma_1_beta():
    for rng, r, whole in random_sums():
        of_q = Defined(whole.poset, whole.upper).down_sets
        n = rng.choice(of_q)
        rest, beta = Defined(whole.poset, r.points - r.below(n)), whole.beta(n)
        assert_isomorphism(beta, [d for d in r.down_sets if n <= d], rest.down_sets)
        assert all(image == d - r.below(n) for d, image in beta.items())
        for t in (t for t in of_q if n <= t):
            assert {beta[d] for d in r.j(whole.upper, t)} == set(whole.without(n).down_sets(t - n))


def test_lemma_2():
    for rng, r, whole in random_sums():
        kept = rng.choice(Defined(whole.poset, whole.upper).down_sets)
        smaller = whole.restricted(kept)
        assert order(smaller.poset) == Defined(whole.poset, whole.lower | kept).order
        assert smaller.coefficients() == {t: a for t, a in r.a(whole.upper).items() if t <= kept}


def test_theorem_2_sum_by_sum():
    met = Counter()
    for r, whole, chosen in random_links():
        for link in chosen, Link(whole, chosen.plus), Link(whole):
            for t in link.sigma:
                inner = [e for d in r.j(whole.upper, t) for e in r.down_sets if e <= d]
                avoiding = sum(not e & whole.upper for e in inner)
                assert link.sums(t) == (avoiding, len(inner) - avoiding)
            met["S+ smaller than Q"] += frozenset() < link.plus < whole.upper
            met["B- empty"] += bool(link.plus and whole.lower and not link.minus)
        met["another σ"] += chosen.sigma != Link(whole, chosen.plus, chosen.minus).sigma
    assert min(met.values()) >= 10, met


def test_definition_2_is_checked_exactly():
    verdicts = Counter()
    for rng, r, whole in random_sums(400):
        plus, minus = rng.choice(subsets(whole.upper)), rng.choice([whole.lower, *subsets(whole.lower)[-3:]])
        sigma = {t: r.below(t) & minus for t in subsets(plus)}
        sigma[rng.choice(subsets(plus))] ^= rng.choice(subsets(whole.lower)[:4])
        valid = (
            r.below(plus) & whole.upper == plus
            and not r.below(whole.lower - minus) & minus
            and all(
                sigma[t] <= minus and sigma[t] <= whole.lower & r.below(t) <= r.below(sigma[t])
                for t in Defined(whole.poset, plus).down_sets
            )
        )
        verdicts[valid] += 1
        if valid:
            assert Link(whole, plus, minus, sigma.get).sigma.items() <= sigma.items()
        else:
            with pytest.raises(InputError):
                Link(whole, plus, minus, sigma.get)
    assert min(verdicts.values()) > 50


def test_corollary_1_term_by_term():
    def links():
        for seed in range(40):
            rng = random.Random(seed)
            w = random_poset(rng, 3)
            w = Poset.generated(range(4), [*w.covers, (3, 0), (3, 1), (3, 2)])
            whole = VerticalSum(product([w, chain(2)]), [(x, 2) for x in range(4)])
            yield Defined(whole.poset), whole, Link(whole)
        for _, r, whole in random_sums(600):
            for plus in down_sets(whole.upper_part)[:4]:
                yield r, whole, Link(whole, plus)

    applied = Counter()
    for r, whole, link in links():
        sigma, s_minus = link.sigma, Defined(whole.poset, link.minus).down_sets
        least = [y for y in link.plus if all((y, z) in r.order for z in whole.upper)]
        isomorphism = Counter(sigma.values()) == Counter(s_minus) and all(
            (s <= t) == (sigma[s] <= sigma[t]) for s in sigma for t in sigma
        )
        if not (least and isomorphism):
            with pytest.raises(InputError, match="Corollary 1"):
                link.corollary()
            continue
        a, of_p = r.a(whole.upper), Defined(whole.poset, whole.lower).a(link.minus)
        assert link.corollary() == (
            sum(Defined(whole.poset, (whole.lower | link.plus) - r.below(least)).a(frozenset()).values()),
            sum(a[d] for d in a if d not in sigma),
            sum(of_p[u] for u in s_minus for v in s_minus if v <= u),
        )
        assert sum(link.corollary()) == sum(a.values())
        applied[link.plus == whole.upper] += 1
    assert min(applied[True], applied[False]) >= 10


def test_surjections():
    applied = 0
    for _, r, whole in random_sums():
        if whole.upper and r.below(whole.upper) == r.points:
            onto = replace(Problem.unconstrained(whole.poset), surjective=True)
            assert whole.surjections() == brute_force(onto)
            assert whole.coefficients()[whole.upper] == len(r.down_sets)
            applied += 1
        else:
            with pytest.raises(InputError, match="every other point below"):
                whole.surjections()
    assert applied > 30


def test_misprint_the_general_isomorphism_turns_the_order_round():
    def least_points_covers(expression):
        poset = parse_poset(expression)
        return len(poset.upper_covers[poset.linear_extension[0]])

    assert least_points_covers("H(Lambda, D(C1))") == 1
    assert least_points_covers("H(C1, D(Lambda))") == 2


def test_misprint_an_empty_b_minus_does_not_make_s_plus_an_antichain():
    link = Link(VerticalSum(parse_poset("C1 + C2"), [(2, 1), (2, 2)]))
    assert (len(link.minus), len(link.sigma), len(subsets(link.plus))) == (0, 3, 4)


def test_misprint_the_order_polynomial_does_not_count_linear_extensions():
    assert count(parse_problem("C2", 2), Budget()) == 3
    assert count(parse_problem("C2", 2, ["surjective"]), Budget()) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda c3: VerticalSum(c3, [2]), r"not an up-set of the poset: it lacks \{3\}"),
        (lambda c3: VerticalSum(c3, [4]), r"it holds \{4\}"),
        (lambda c3: VerticalSum(c3, 3), "is no collection of labels"),
        (lambda c3: VerticalSum(c3, [[3, 3]]), "a point with coordinates is a tuple"),
        (lambda c3: VerticalSum(Poset("aa", ()), []), "same label"),
        (lambda c3: VerticalSum(c3, [2, 3]).down_sets([3]), r"down-set of the upper part: it lacks \{2\}"),
        (lambda c3: VerticalSum(c3, [2, 3]).beta([1]), r"it holds \{1\}"),
        (lambda c3: VerticalSum.from_parts(c3, chain(1), []), r"both parts have \{1\}"),
        (lambda c3: VerticalSum.from_parts(c3, parse_poset("V"), [("left", 1)]), "does not lead"),
        (lambda c3: Link(VerticalSum(c3, [2, 3]), [2]).sums([2, 3]), r"down-set of S\+"),
        (lambda c3: Link(VerticalSum(c3, [3]), minus=[]), "not below σ"),
        (lambda c3: down_sets(parse_poset("A40")), "100,000 down-sets"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call(chain(3))
