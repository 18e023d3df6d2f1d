"""Texts with their explicit forms and their warnings, which are model-labelled.

Each form must also be read back as the same problem, and the plain evaluator must agree with that problem.
"""

import itertools
import random
import re

import pytest
from sides import builder, chain

from homcheck.model import InputError
from homcheck.model.errors import collecting
from homcheck.probing.probes import some_maps

L, SQUARE = "C1 ++ C1^2", "(C1 ++ C1^2)^2"  # whose labels have several lengths
ODD = chain("a b", "c+", "-d", "{1,2}")
SAME = None

# fmt: off
FORMS = [
    # Further maps.
    ('C2', 2, 'any(xi(1) = T(2,1) for T in maps(dual(C2) x C1, 2, T(i,1) >= i))',
     'any(xi(1) = T(2,1) for T in maps(dual(C2) x C1, 2, T(i,1) >= i for i in 1..2))'),
    ('C2', 2, 'any(xi(i) = T(i) for T in maps(C2, 2))',
     'any(xi(i) = T(i) for T in maps(C2, 2)) for i in 1..2'),
    ('C2', 2, 'any(xi(2) = T(1,1) for T in maps(A2 x (C1), 2, T(1,1) = 1; T(2,1) = 2))',
     'any(xi(2) = T(1,1) for T in maps(A2 x C1, 2, T(1,1) = 1; T(2,1) = 2))'),
    ('C2', 2, 'any(xi(2) = T(1,1,1) for T in maps((A2 x C1) x C1, 2, T(1,1,1) = 2))', SAME),
    ('C2', 2, 'any(xi(2) = T(1) for T in maps(C2, 2, T(1) != T(2) != 1))',
     'any(xi(2) = T(1) for T in maps(C2, 2, T(1) != T(2) and T(2) != 1))', 'allows a = c'),
    # Labels, quotes and brackets.
    (SQUARE, 2, 'xi(top,bottom) = 2', 'xi((2,1,1),(1,1)) = 2'),
    (L, 2, 'xi(top) = 2', 'xi(2,1,1) = 2'),
    ('B2 x C2', 2, 'xi(top) = 2', 'xi(2,2,2) = 2'),
    ('Divisors(6)', 2, 'xi(x) = 1 for x in points if x <= "2"', SAME),
    ('Divisors(6)', 2, 'xi(x) = 1 for x in points if x = "2"', 'xi(x) = 1 for x in points if x = 2'),
    ('Divisors(6)', 'Divisors(6)', 'xi(3) <= 2', SAME),
    ('1.2 < 1.1', 2, 'xi(x) = 1 for x in points if x <= 1.2',
     'xi(x) = 1 for x in points if x <= "1.2"', 'that of the poset is taken'),
    ('B2', 2, 'xi(x) = 1 for x in points if x <= (1,2)', SAME),
    ('A2', 2, '(xi(1) = 2 implies xi(i) = 2)',
     '(xi(1) = 2 implies xi(i) = 2) for i in 1..2', 'used only once'),
    ('-.5 < .25', '-.5 < .25', 'xi(.25) = -.5', 'xi(0.25) = -0.5'),
    ('A2', 2, '(xi(1) = 2 implies xi(2) = 2) implies xi(1) = 1', SAME),
    ('A2', 3, 'xi(1) - (xi(2) - 1) = 2 * (xi(2) * 3 // 2)', 'xi(1) - (xi(2) - 1) = 2 * ((xi(2) * 3) // 2)'),
    ('A2', 2, '(xi(i) = 1 for i in 1..2) if xi(1) = 1', 'all(xi(i) = 1 for i in 1..2) if xi(1) = 1'),
    ('A2', 2, '(xi(i) <= j for i in 1..2) for j in 1..2', 'all(xi(i) <= j for i in 1..2) for j in 1..2'),
    ('A2', 2, '(xi(1) = 2 if xi(2) = 2) or xi(1) < xi(2)', SAME),
    ('A3', 2, 'xi(a) = 1 or (xi(i) = 2 for i in 1..2) for a in {1, 3}',
     'xi(a) = 1 or all(xi(i) = 2 for i in 1..2) for a in {1, 3}'),
    ('B2', 2, 'xi(a,1) = 1 or commutative',
     'xi(a,1) = 1 or all(xi(b,c) = xi(c,b) for b, c in 1..2) for a in 1..2', 'used only once'),
    ('B2', 2, 'xi(join(x,y)) = 2 for x, y in points if x != y',
     'xi(join(x, y)) = 2 for x, y in points if x != y'),
    ('B2', 2, 'xi((x,1)) = 1', 'xi(x,1) = 1 for x in 1..2'),
    # Ranges and guards.
    ('A3', 2, 'xi(i+5) = 1 if i > 7', 'xi(i + 5) = 1 for i in 1..3 if i > 7', 'leaves nothing'),
    ('C2 + C1^2', 2, 'xi(i,j) = 1 if i > j',
     'xi(i,j) = 1 for i in {1}, j in 1..2 if i > j', 'leaves nothing'),
    ('Shape(2,1)', 2, 'xi(i,j) = 1 if i + j = 4',
     'xi(i,j) = 1 for (i,j) in points if i + j = 4', 'leaves nothing'),
    ('Shape(2,1)', 2, 'xi(i,j) = xi(i+1,j) if i + j = 4',
     'xi(i,j) = xi(i + 1,j) for (i,j) in points if i + j = 4', 'leaves nothing'),
    ('Shape(2,1)', 2, 'xi(i,j) = 1 for i in 1..2 if i + j = 4',
     'xi(i,j) = 1 for j, i in 1..2 if i + j = 4 and (i,j) in points', 'leaves nothing'),
    ('Shape(2,1)', 2, 'xi(i,j) = xi(j,3) if i + j = 4',
     'xi(i,j) = xi(j,3) for (i,j) in points if i + j = 4', 'leaves nothing'),
    ('Shape(2,1)', 2, 'xi(i,j) = xi(j,i)', 'xi(i,j) = xi(j,i) for (j,i) in points'),
    ('C2 x C3', 2, 'xi(i,j) >= i', 'xi(i,j) >= i for i in 1..2, j in 1..3'),
    ('C2 x C3', 2, 'xi(i,j) = xi(j,i)',
     'xi(i,j) = xi(j,i) for i, j in 1..3 if (i,j) in points and (j,i) in points'),
    ('C2 x C3', 2, 'xi(i,1) = xi(1,j) for all i, j', 'xi(i,1) = xi(1,j) for i in 1..2, j in 1..3'),
    ('A3', 2, 'xi(i) = 1 or any(xi(i+k) = 2 for k in 1..2 if k > i) if i < 3',
     'xi(i) = 1 or any(xi(i + k) = 2 for k in 1..2 if k > i) for i in 1..3 if i < 3'),
    ('A3', 2, 'any(xi(i+k) = 2 for k in i..1) or xi(i) = 1',
     'any(xi(i + k) = 2 for k in i..1) or xi(i) = 1 for i in 1..3'),
    ('A3', 2, 'any(xi(i+k) = 2 for k in 1..1, m in i..2) or xi(i) = 1',
     'any(xi(i + k) = 2 for k in 1..1, m in i..2 if i + k in points) or xi(i) = 1 for i in'
     ' 1..3', 'never used'),
    ('A3', 2, 'any(xi(i+k) = 2 for k in 1..2) or xi(i) = 1 if i < 3',
     'any(xi(i + k) = 2 for k in 1..2 if i + k in points) or xi(i) = 1 for i in 1..3 if i'
     ' < 3', 'the rest could count'),
    ('A3', 2, 'all(xi(i+k) = 2 for k in 1..2 if xi(i) = 1)',
     'all(xi(i + k) = 2 for k in 1..2 if i + k in points if xi(i) = 1) for i in 1..3 if'
     ' any(i + k in points for k in 1..2)', 'the rest could count', 'the rest could count'),
    ('A2', 2, 'xi(j+1) = 1 for i in 1..2, j in i..i',
     'xi(j + 1) = 1 for i in 1..2, j in i..i if j + 1 in points'),
    # Labels that the grammar would take apart.
    (ODD, 2, 'xi(a b) = 1, xi(c+) = 2', 'xi("a b") = 1; xi("c+") = 2'),
    (ODD, 2, 'xi((a b)) = 2', 'xi("a b") = 2'),
    (ODD, 2, 'xi( a b ) = 2 or xi({1, 2}) = 1', 'xi("a b") = 2 or xi("{1,2}") = 1'),
    (ODD, ODD, 'xi(a b) in {c+, -d} and xi(c+) = {1, 2}',
     '(xi("a b") = "c+" or xi("a b") = "-d") and xi("c+") = "{1,2}"'),
    (ODD, ODD, 'xi(xi(a b)) = -d', 'xi(xi("a b")) = "-d"'),
    (ODD, ODD, 'xi("a b") = "c+"', SAME),
    (chain("a b", "c"), 2, 'max(xi(c), xi(a b)) = 2', 'max(xi("c"), xi("a b")) = 2'),
    ('A2', chain(-1, 0, "x y"), 'xi(1) = -1', SAME),
    ('A2', chain("+0", "+1"), 'xi(1) = 1', SAME),
    ('A2', chain(-1, "+1"), 'xi(1) +1 = 2', 'xi(1) + 1 = 2'),
    ('A2', chain(-1, "+1"), '(xi(1)) +1 = 2', 'xi(1) + 1 = 2'),
    ('A2', chain(-1, "+1"), 'xi(1) = +1', 'xi(1) = 1'),
    ('A2', chain(-1, "+1"), 'xi(1) = 2 -1', 'xi(1) = 1'),
    (chain("1+1", 2, 1), 3, 'xi(1+1) = (1+1)', 'xi("1+1") = 2'),
    (chain("1+1", 2, 1), 3, 'xi(1) = min(2, 1+1)', 'xi(1) = 2'),
    (chain("1+1", 2, 1), 3, 'xi(min(2, 1+1)) = 1', 'xi(2) = 1'),
    (chain("1+1", 2, 1), 3, '(xi(1) + (1+1) = 3) or xi(min(2,2)) = xi(1+1)',
     'xi(1) + 2 = 3 or xi(2) = xi("1+1")'),
    (chain(("a b", 1), ("a b", 2)), 2, 'xi((a b, 1)) = xi(a b, max(1,2))', 'xi("a b",1) = xi("a b",2)'),
    (chain('a"b', "c'd"), 2, 'xi("a""b") < xi("c\'d")', 'xi(\'a"b\') < xi("c\'d")'),
    (chain('a""b', "c"), 2, 'xi(\'a""b\') = 2', SAME),
    (chain("\\alpha", "\\alpha1"), 2, '\\xi(\\alpha1) \\leq \\xi(\\alpha)',
     'xi("\\alpha1") <= xi("\\alpha")'),
    # Factors.
    ('C2 x V', 2, 'xi(1,x) = 2 for x in points[2]', SAME),
    ('(C2 x C2) x C2', 2, 'xi(top,1,top) = 2', 'xi(2,1,2) = 2'),
    ('(C2 x C2) x C2', 2, 'xi(x,top) = 2 for x in points[1]', 'xi(x,2) = 2 for x in points[1]'),
    ('(C2 x C2) x C2', 2, 'xi((1,2),i) = 2', 'xi((1,2),i) = 2 for i in 1..2'),
    ('(C2 x C2) x C2', 'B2', 'xi(p) = p[1] for p in points', SAME),
    ('(C2 x C2) x C2', 2, 'xi(p) = 2 for p in points if p[1] = top',
     'xi(p) = 2 for p in points if p[1] = (2,2)'),
    ('(C2 x C2) x C2', 2, 'xi(p) = 2 for p in points if p[1] = (1,2)', SAME),
    ('(C2 x C2) x C2', 2, 'xi(p) = 1 for p in points if p[1] = 1', SAME),
    ('(C2 x C2) x C2', 2, 'xi(p) = p[1] for p in points', SAME),
    ('(C2 x C2) x C2', 2, 'xi(p[1],1) = 2 for p in points if p[3] = 2', SAME),
    ('C2 x V', 2, 'xi(i,join(x,y)) = 2 for all i, x, y if x < y',
     'xi(i,join(x, y)) = 2 for i in 1..2, x, y in {"bottom", left, right} if x < y'),
    ('C2 x V', 2, 'xi(i,x) = 2 for (i,x) in points if x > meet(x,left)',
     'xi(i,x) = 2 for (i,x) in points if x > meet(x, left)'),
    ('C2 x V', 2, 'xi(i,x) = 2 for (i,x) in points if meet(x,left) = meet(x,right)',
     'xi(i,x) = 2 for (i,x) in points if meet(x, left) = meet(x, right)'),
    ('C2 x Divisors(6)', 2, 'xi(i,x) = 2 for (i,x) in points if join(x,2) + 1 = 7',
     'xi(i,x) = 2 for (i,x) in points if join(x, 2) + 1 = 7'),
    ('C2 x Divisors(6)', 2, 'xi(i,y) = 2 for (i,x) in points, y in {join(x,2)}',
     'xi(i,y) = 2 for (i,x) in points, y in {join(x, 2)}'),
    ('C2 x V', 2, 'xi(p) = 2 for p in points if p[2] = left', SAME),
    ('C2 x V', 2, 'xi(i,x) = 2 for (i,x) in {(1,left), (2,right)}', SAME),
    ('C2 x C2', 2, 'xi(i,j) = i for (i,j) in {(1,1), (2,1)} if i < j + 2', SAME),
    ('B2 ++ C1', 2, 'xi(top,1) = 1', 'xi(2,1) = 1'),
    # Laws.
    (SQUARE, L, 'symmetric', 'xi(a,b) = xi(b,a) for a, b in points[1]'),
    (SQUARE, L, 'idempotent', 'xi(a,a) = a for a in values'),
    (SQUARE, 2, 'commutative', 'xi(a,b) = xi(b,a) for a, b in points[1]'),
    ('B2^2', 2, 'symmetric', SAME, 'all flat coordinates'),
    ('B2^3', 2, 'commutative', 'xi(a,b,c) = xi(b,a,c) and xi(a,b,c) = xi(b,c,a) for a, b, c in points[1]'),
    ('C2^5', 2, 'commutative', 'symmetric'),
    ('B2^2', 'B2 ++ B2', 'xi(x,…,x) = bottom for x in points[1]', 'xi(x,x) = (1,1,1) for x in points[1]'),
    ('C2^3', 2, 'idempotent', 'xi(a,a,a) = a for a in 1..2'),
    ('B2^2', 2, 'idempotent', 'xi(a,a,a,a) = a for a in 1..2'),
    # Words as numbers, and clauses after a comma.
    ('A2', chain("a","b"), 'xi(1) = xi(2) - 1', SAME),
    ('A2', chain("a","b"), 'xi(1) + 0 = v for v in {b}', 'xi(1) + 0 = v for v in {"b"}'),
    ('A2', 2, 'xi(1) = 1, FOR i in 1..2, IF i = 1', 'xi(1) = 1 for i in 1..2 if i = 1'),
    ('A2', 2, 'xi(i) = 1, if i = 1', 'xi(i) = 1 for i in 1..2 if i = 1'),
    # What is left out.
    ('A3', 3, 'sum(xi(i+k) for k in 0..1) = sum(xi(i+k) for k in 1..1)',
     'sum(xi(i + k) for k in 0..1 if i + k in points) = sum(xi(i + k) for k in 1..1 if i +'
     ' k in points) for i in 1..3 if any(i + k in points for k in 1..1)', 'the rest could count'),
    ('A3', 3, 'sum(xi(i+k) < 2 for k in 0..1) = 1',
     'sum(xi(i + k) < 2 for k in 0..1 if i + k in points) = 1 for i in 1..3', 'the rest could count'),
    ('A3', 3, 'count(xi(i+k) < 2 for k in 0..1) = 1',
     'count(xi(i + k) < 2 for k in 0..1 if i + k in points) = 1 for i in 1..3', 'the rest could count'),
    ('A3', 3, 'count(xi(k+1) < 2 for k in 1..3) = 1',
     'count(xi(k + 1) < 2 for k in 1..3 if k + 1 in points) = 1'),
    ('A3', 3, 'xi(i-1) + 2 * (xi(i) + xi(i+1)) >= 5 * xi(1)',
     'xi(i - 1) + 2 * (xi(i) + xi(i + 1)) >= 5 * xi(1) for i in 1..3 if i - 1 in points'
     ' and i + 1 in points'),
    ('A3', 3, 'xi(i-1) + xi(i) + xi(i+1) >= 3 * xi(1)',
     'xi(i - 1) + xi(i) + xi(i + 1) >= 3 * xi(1) for i in 1..3 if i - 1 in points and i + 1 in points'),
    ('B2', 2, 'xi(x) = 1 for x in {(1,1), (1,3)}',
     'xi(x) = 1 for x in {(1,1), (1,3)} if x in points', 'but is no point'),
    ('A2', 2, 'xi(x) = 1 for x in {1, (1,2)}',
     'xi(x) = 1 for x in {1, (1,2)} if x in points', 'but is no point'),
    ('C2 + C1^2', 2, 'xi(x) = 1 for x in {(1,1), (2,2)}',
     'xi(x) = 1 for x in {(1,1), (2,2)} if x in points', 'but is no point'),
    ('A2', 3, 'xi(1) != 1 and xi(2) != 3', SAME),
    ('A2', 3, '0 < xi(1)', SAME, 'values run from 1'),
    ('A2', 3, '5 = xi(1)', SAME, 'values end at 3'),
    ('A2', '1 < 3', 'xi(1) != 2', SAME, 'values are 1, 3'),
]
# fmt: on
REFUSED = [
    ("A3", 2, "xi(i+5) = xi(i) if i > 2", "There is no point '8'"),
    ("Shape(2,1)", 2, "xi(i,j) = 1 for i in 1..2, j in 1..2 if i + j = 4", "There is no point '(2,2)'"),
    (
        "A2^2",
        2,
        "xi(xi(1,1) + i, xi(2,2)) = 1",
        "xi is applied to a value, and under some maps the point '(3,1)' does not exist",
    ),
    ("C2^2 + C2^2", 2, "xi(1,top,1) = 2", "the poset has no top: (1,2,2) and (2,2,2) are both maximal"),
    ("C2^4", 2, "commutative", "commutative needs a map of two arguments"),
    ("A2", 2, "fuu(1 2) = 1", "unknown function 'fuu'"),
    ("A2", 2, "any(T(xi(1), 1) = 1 for T in maps(C2^2, 2))", "the map T cannot be applied here"),
    ("A2", 2, "max(xi(i) for i in 1..2 if i > 0 if xi(i) = 1) = 1", "the guard of max depends on the map"),
    ("A2", 2, "xi(i) = 1 for i in {1, xi(2)}", "a range cannot depend on the map"),
    ("A2", "V", "xi(1) = middle", "unknown name 'middle'"),
]


@pytest.mark.parametrize("row", FORMS, ids=lambda row: row[2])
def test_the_explicit_form(row):
    poset, target, text, explicit, *warned = row
    made, again, rng = builder(poset, target), builder(poset, target), random.Random(0)
    with collecting() as warnings:
        made.add(text, {})
    assert "; ".join(made.stated().texts[0].explicit) == (explicit or text)
    assert len(warnings) == len(warned)
    assert all(part in str(warning) for part, warning in zip(warned, warnings, strict=True))
    maps = list(itertools.chain(*(some_maps(each.problem(), rng, 4) for each in (made, again))))
    assert list(map(made.stated().evaluator().accepts, maps)) == list(map(made.problem().accepts, maps))
    with collecting():
        again.add(explicit or text, {})
    assert again.problem() == made.problem()


@pytest.mark.parametrize(("poset", "target", "text", "message"), REFUSED)
def test_a_text_without_one(poset, target, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        builder(poset, target).add(text, {})
