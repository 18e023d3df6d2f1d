import random
import warnings

import pytest

from homcheck.model import InputError
from homcheck.model.errors import collecting
from homcheck.notation.posets.relations import read_relations, related_poset


@pytest.mark.parametrize(
    ("line", "pairs"),
    [
        *((f"p {sign} q", [("p", "q")]) for sign in ["<", "<=", "->", "-->", *"≤⩽⋖≺⪯→⟶"]),
        *((f"p{sign}q", [("q", "p")]) for sign in [">", ">=", "<-", "<--", *"≥⩾⋗≻⪰←⟵"]),
        ("p < q, p < r;", [("p", "q"), ("p", "r")]),
        ("a < b > c", [("a", "b"), ("c", "b")]),
        ("1->2 1->3", [("1", "2"), ("1", "3")]),
        ("a < -1 < a-b", [("a", "-1"), ("-1", "a-b")]),
        ("(1, 2) < {a,(b, c)} < f(x)", [("(1, 2)", "{a,(b, c)}"), ("{a,(b, c)}", "f(x)")]),
        ("\"a<-1, b\" < 'c d' < e'", [("a<-1, b", "c d"), ("c d", "e'")]),
        ("New York < Old York", [("New York", "Old York")]),
        ('a < "..." < b.c', [("a", "..."), ("...", "b.c")]),
        ("a <= a", [("a", "a")]),
        ("a, b; c", []),
    ],
)
def test_pairs(line, pairs):
    with collecting() as doubts:
        assert read_relations(line).pairs == pairs
    assert not doubts


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a < b, c", "'c' stands alone or shares"),
        ("a, b < c", "'a' stands alone or shares"),
        ("a < b c < d", "'b c' is one label or several"),
        ("a < b < c d < e", "'c d' is one label or several"),
        ("a<-1", "two readings"),
        *((f"1 < 2 < {dots} < 5", "do not stand for further points") for dots in ["...", "..", "…", "⋯"]),
        ("a; ...; e", "do not stand for further points"),
        ("a <", "ends without a label"),
        ("a < a", "below itself"),
        ('a < ""', "is empty"),
        *(
            (line, "unexpected")
            for line in ["< a", "a << b", "a <-> b", "a => b", "a < b)", "[a < b", 'a < "b']
        ),
    ],
)
def test_refusals(line, cause):
    with pytest.raises(InputError, match=cause):
        read_relations(line)


def test_a_comma_that_could_list_points_is_warned_of():
    with collecting() as doubts:
        assert related_poset("0 < a, b < 1") == related_poset("0 < a; b < 1")
    assert [doubt.cause[:35] for doubt in doubts] == ["'0 < a, b < 1' is read as 2 chains "]


def test_a_full_stop_makes_no_second_point():
    with pytest.raises(InputError, match="Leave out the full stop"):
        related_poset("a < b < d, a < c < d.")
    assert [related_poset(text).size for text in ('a < b < d, a < c < "d."', "Jan. < Feb.")] == [5, 2]


def test_points_keep_their_order_and_spelling():
    poset = related_poset("010 < 10 < (1, a)\nz; 010 < (1,a)")
    assert (poset.labels, poset.covers) == (("010", 10, (1, "a"), "z"), ((0, 1), (1, 2)))


def test_no_punctuation_ends_up_in_a_bare_label():
    rng, read = random.Random(0), 0
    for _ in range(3000):
        line = "".join(
            rng.choices(["a", "b", "1", " ", "<", ">", "-", "=", ",", ";", ")"], k=rng.randint(1, 7))
        )
        try:
            with warnings.catch_warnings(action="ignore"):
                points = read_relations(line).points
        except InputError:
            continue
        read += 1
        assert not set("".join(points)) & set("<>=,;)")
        assert [x for x in "".join(points) if x.isalnum()] == [x for x in line if x.isalnum()]
    assert read > 300
