"""Seeded random poset expressions, each with its meaning from `definitions`."""

import itertools
import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from homcheck.debugging.random_text.phrases import ATOM, Phrase
from homcheck.debugging.witnesses import definitions
from homcheck.debugging.witnesses.definitions import Definition
from homcheck.model import Label

_SUM, _PRODUCT, _POWER = 1, 2, 3


def _small(labels: str, relations: str) -> Callable[[], Definition]:
    pairs = [(pair.partition("<")[0], pair.partition("<")[2]) for pair in relations.split()]
    return partial(definitions.related, labels.split(), pairs)


# The spellings, the meaning, the least and the greatest n, and how often to draw it.
_SERIES: list[tuple[list[str], Callable[[int], Definition], int, int, float]] = [
    (
        ["C{}"] * 9 + ["C_{}", "C({})", "c{}", "Chain({})", "[{}]", "C_{{{}}}", r"\mathbf{{{}}}"],
        definitions.chain,
        0,
        5,
        10,
    ),
    (["A{}", "A{}", "A{}", "A_{}", "A({})", "Antichain({})"], definitions.antichain, 0, 4, 4),
    (["B{}", "B{}", "B{}", "B_{}", "B({})", "Boolean({})"], definitions.boolean, 0, 5, 2),
    (["M({})", "M{}", "M_{}"], definitions.flat_lattice, 0, 5, 1),
    (["Fence({})", "Zigzag({})"], definitions.fence, 0, 8, 1),
    (["Crown({})"], definitions.crown, 1, 5, 1),
    (["Divisors({})"], definitions.divisors, 1, 400, 2),
    (["Partitions({})", "Π_{}", r"\Pi_{{{}}}"], definitions.partitions, 0, 5, 0.5),
    (["NonCrossing({})", "NC({})"], partial(definitions.partitions, crossing=False), 0, 5, 0.5),
    (["Tamari({})"], definitions.tamari, 0, 5, 0.5),
    (["Dyck({})"], definitions.dyck, 0, 5, 0.5),
    (["Weak({})"], definitions.weak, 0, 4, 0.5),
    (["Bruhat({})"], definitions.bruhat, 0, 4, 0.5),
]
_NAMED = [
    (["Lambda", "Λ", r"\Lambda"], _small("left right top", "left<top right<top")),
    (["V"], _small("bottom left right", "bottom<left bottom<right")),
    (["N"], _small("a b c d", "a<c b<c b<d")),
    (["Diamond", "◇"], _small("bottom left right top", "bottom<left bottom<right left<top right<top")),
    (["N5", "Pentagon", "N_5"], _small("bottom a b c top", "bottom<a a<b b<top bottom<c c<top")),
]
# The name as a function, the symbols, their level of precedence and the meaning.
_OPERATORS: dict[str, tuple[str, list[str], int, Callable[..., Definition]]] = {
    "x": ("Product", [" x ", " x ", " × ", "×", " * ", r" \times "], _PRODUCT, definitions.product),
    "+": ("DirectSum", [" + ", "+", " ⊔ "], _SUM, definitions.summed),
    "++": ("OrdinalSum", [" ++ ", " ⊕ ", r" \oplus "], _SUM, partial(definitions.summed, ordinal=True)),
}
_RANKS = {"A": (1, 6), "B": (2, 5), "C": (2, 5), "D": (3, 6), "E": (6, 7), "F": (4, 4), "G": (2, 2)}
# Among them are words of the constraint language, which a label must win over.
_LABELS: list[list[Label]] = [["a", "b", "c", "d", "e"], [0, 1, 2, 5, 7], ["top", "rank", "points", 1, "sum"]]


def chain(n: int) -> Phrase:
    return _member("C{}", "C{}", definitions.chain, n, least=0)


def _member(spelling: str, usual: str, series: Callable[[int], Definition], n: int, least: int) -> Phrase:
    """The poset number n of a series. It shrinks to an earlier one in the usual spelling, or to a chain."""
    simpler = [] if series is definitions.chain else [chain(1), chain(2)]
    if n > least:
        simpler.append(_member(usual, usual, series, n - 1 if n < 10 else n // 2, least))
    return replace(
        Phrase.word("poset", spelling.format(n)), meaning=partial(series, n), simpler=tuple(simpler)
    )


_Leaf = tuple[str, Callable[[], Definition]]


def _relations(rng: random.Random, large: bool) -> _Leaf:
    labels = rng.sample(rng.choice(_LABELS), rng.randint(2, 5))
    pairs = [pair for pair in itertools.combinations(labels, 2) if rng.random() < 0.4]
    pairs = pairs or [(labels[0], labels[1])]
    rng.shuffle(pairs)
    templates = ["{0} < {1}", "{0} < {1}", "{1} > {0}", "{0} <= {1}", "{0} -> {1}"]
    texts = [rng.choice(templates).format(*pair) for pair in pairs]
    alone = [str(label) for label in labels if not any(label in pair for pair in pairs)]
    text = "; ".join([rng.choice([", ", "; "]).join(texts), *alone])
    return f"({text})", partial(definitions.related, labels, pairs)


def _partition(rng: random.Random, large: bool) -> _Leaf:
    rows = sorted((rng.randint(1, 4 if large else 2) for _ in range(rng.randint(1, 3))), reverse=True)
    name, meaning = rng.choice([("Shape", definitions.shape), ("Young", definitions.young)])
    return f"{name}({','.join(map(str, rows))})", partial(meaning, *rows)


def _roots(rng: random.Random, large: bool) -> _Leaf:
    kind = rng.choice("ABCDEFG" if large else "AABCG")
    rank = rng.randint(*_RANKS[kind]) if large else 2
    template = rng.choice(["Roots({}, {})", "Roots({}{})"])
    return template.format(kind, rank), partial(definitions.roots, kind, rank)


def _with_parameter(rng: random.Random, large: bool) -> _Leaf:
    return rng.choice(["C(n+1)", "[n+1]", "C(2n - 1)"]), partial(definitions.chain, 3)  # as n is 2


def _leaf(rng: random.Random, large: bool) -> Phrase:
    if (kind := rng.random()) < 0.2:
        spellings, small = rng.choice(_NAMED)
        return Phrase("poset", rng.choice(spellings), meaning=small, simpler=(chain(1), chain(2)))
    if kind < 0.4:
        text, meaning = rng.choice([_relations, _relations, _partition, _roots, _with_parameter])(rng, large)
        return Phrase("poset", text, meaning=meaning, simpler=(chain(1), chain(2)))
    ((spellings, series, least, most, _),) = rng.choices(_SERIES, [row[-1] for row in _SERIES])
    usual = rng.choice([1, 2, 2, 2, 3, 3, 4]) if most < 100 else rng.choice([4, 6, 8, 12])
    n = rng.randint(least, most) if large or rng.random() < 0.15 else max(least, min(most, usual))
    return _member(rng.choice(spellings), spellings[0], series, n, least)


def _joined(symbol: str, level: int, meaning: Callable[..., Definition], *parts: Phrase) -> Phrase:
    """Products are flat however they are bracketed, and sums are not."""
    needed = level if level == _PRODUCT else level + 1
    template = symbol.join(f"{{{place}:{needed}}}" for place in range(len(parts)))
    return Phrase("poset", template, parts, level, meaning=meaning)


def power(base: Phrase, exponent: int) -> Phrase:
    def meaning(factor: Definition) -> Definition:
        return definitions.product(*[factor] * exponent)

    simpler = (power(base, exponent - 1),) if exponent > 2 else ()
    return Phrase("poset", f"{{0:{ATOM}}}^{exponent}", (base,), _POWER, meaning=meaning, simpler=simpler)


def grid(*heights: int) -> Phrase:
    return _joined(" x ", _PRODUCT, definitions.product, *map(chain, heights))


def random_expression(rng: random.Random, depth: int, large: bool = False) -> Phrase:
    """With `large`, a poset that is one word may have any size that its definition allows."""
    if not depth:
        return _leaf(rng, large)
    parts = [random_expression(rng, rng.randrange(depth)) for _ in range(rng.choice([2, 2, 2, 3]))]
    first, second = parts[:2]
    (kind,) = rng.choices(["x", "+", "++", "^", "dual", "D", "H"], [4, 2, 2, 2, 1.5, 1.5, 1.5])
    if kind in _OPERATORS:
        function, symbols, level, meaning = _OPERATORS[kind]
        if rng.random() < 0.1:
            return Phrase("poset", function + "({0}, {1})", (first, second), meaning=meaning)
        return _joined(rng.choice(symbols), level, meaning, *parts)
    if kind == "^":
        return power(first, rng.choice([0, 1, 2, 2, 2, 2, 3]))
    if kind == "dual":
        template = rng.choice(["dual({0})", "dual({0})", "{0:9}^op", "{0:9}^{{op}}"])
        return Phrase("poset", template, (first,), _POWER, meaning=definitions.dual)
    if kind == "D":
        return Phrase("poset", rng.choice(["D({0})", "J({0})"]), (first,), meaning=definitions.down_sets)
    template = rng.choice(["H({0}, {1})", "Hom({0}, {1})"])
    return Phrase("poset", template, (first, second), meaning=definitions.homomorphisms)
