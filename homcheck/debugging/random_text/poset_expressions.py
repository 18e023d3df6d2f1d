"""Seeded random poset expressions, each with its meaning from `definitions`."""

import itertools
import random
from collections.abc import Callable
from functools import lru_cache, partial

from homcheck.debugging.random_text.phrases import ATOM, Phrase
from homcheck.debugging.witnesses import definitions
from homcheck.debugging.witnesses.definitions import Definition, TooLarge, text_of
from homcheck.model import Label, Poset
from homcheck.model.errors import collecting
from homcheck.notation.plain.order import name_of
from homcheck.notation.posets.expressions import plan_poset

PARAMETERS = {"n": 2}
_SUM, _PRODUCT, _POWER = 1, 2, 3


class Misbuilt(Exception):
    """An expression that is not built as it is defined."""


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
_FUNCTIONS: dict[str, tuple[str, Callable[..., Definition]]] = {
    "x": ("Product", definitions.product),
    "+": ("DirectSum", definitions.summed),
    "++": ("OrdinalSum", partial(definitions.summed, ordinal=True)),
}
_RANKS = {"A": (1, 6), "B": (2, 5), "C": (2, 5), "D": (3, 6), "E": (6, 7), "F": (4, 4), "G": (2, 2)}
# Among them are words of the constraint language, which a label must win over.
_LABELS: list[list[Label]] = [["a", "b", "c", "d", "e"], [0, 1, 2, 5, 7], ["top", "rank", "points", 1, "sum"]]


def chain(n: int) -> Phrase:
    return _member(["C{}"], definitions.chain, n, 0)


def _member(spellings: list[str], meaning: Callable[[int], Definition], n: int, least: int) -> Phrase:
    simpler = [_member(spellings[:1], meaning, n - 1 if n < 10 else n // 2, least)] if n > least else []
    if meaning is not definitions.chain:
        simpler = [chain(1), chain(2), *simpler]
    template = spellings[-1].format(n).replace("{", "{{").replace("}", "}}")
    return Phrase("poset", template, meaning=partial(meaning, n), simpler=tuple(simpler))


_Leaf = tuple[str, Callable[[], Definition]]


def _relations(rng: random.Random, large: bool) -> _Leaf:
    labels = rng.sample(rng.choice(_LABELS), rng.randint(2, 5))
    pairs = [pair for pair in itertools.combinations(labels, 2) if rng.random() < 0.4] or [
        (labels[0], labels[1])
    ]
    rng.shuffle(pairs)
    texts = [
        rng.choice(["{0} < {1}", "{0} < {1}", "{1} > {0}", "{0} <= {1}", "{0} -> {1}"]).format(*p)
        for p in pairs
    ]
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
    return rng.choice(["Roots({}, {})", "Roots({}{})"]).format(kind, rank), partial(
        definitions.roots, kind, rank
    )


def _with_parameter(rng: random.Random, large: bool) -> _Leaf:
    return rng.choice(["C(n+1)", "[n+1]", "C(2n - 1)"]), partial(definitions.chain, 3)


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
    return _member([spellings[0], rng.choice(spellings)], series, n, least)


def joined(symbol: str, level: int, meaning: Callable[..., Definition], *parts: Phrase) -> Phrase:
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
    return joined(" x ", _PRODUCT, definitions.product, *map(chain, heights))


def random_expression(rng: random.Random, depth: int, large: bool = False) -> Phrase:
    if not depth:
        return _leaf(rng, large)
    parts = [random_expression(rng, rng.randrange(depth)) for _ in range(rng.choice([2, 2, 2, 3]))]
    kind = rng.choices(["x", "+", "++", "^", "dual", "D", "H"], [4, 2, 2, 2, 1.5, 1.5, 1.5])[0]
    if kind in _FUNCTIONS and rng.random() < 0.1:
        name, meaning = _FUNCTIONS[kind]
        return Phrase("poset", f"{name}({{0}}, {{1}})", (parts[0], parts[1]), meaning=meaning)
    if kind == "x":
        return joined(
            rng.choice([" x ", " x ", " × ", "×", " * ", r" \times "]), _PRODUCT, definitions.product, *parts
        )
    if kind == "+":
        return joined(rng.choice([" + ", "+", " ⊔ "]), _SUM, definitions.summed, *parts)
    if kind == "++":
        return joined(
            rng.choice([" ++ ", " ⊕ ", r" \oplus "]), _SUM, partial(definitions.summed, ordinal=True), *parts
        )
    if kind == "^":
        return power(parts[0], rng.choice([0, 1, 2, 2, 2, 2, 3]))
    if kind == "dual":
        return Phrase(
            "poset",
            rng.choice(["dual({0})", "dual({0})", "{0:9}^op", "{0:9}^{{op}}"]),
            (parts[0],),
            _POWER,
            meaning=definitions.dual,
        )
    if kind == "D":
        return Phrase("poset", rng.choice(["D({0})", "J({0})"]), (parts[0],), meaning=definitions.down_sets)
    return Phrase(
        "poset",
        rng.choice(["H({0}, {1})", "Hom({0}, {1})"]),
        (parts[0], parts[1]),
        meaning=definitions.homomorphisms,
    )


@lru_cache(maxsize=20_000)
def _compared(phrase: Phrase) -> tuple[Definition, Poset] | None:
    assert phrase.meaning
    try:
        defined: Definition = phrase.meaning(*(built(part)[0] for part in phrase.parts))
    except TooLarge:
        return None
    if len(set(defined.names)) < len(defined.names):  # points that cannot be told apart by their labels
        return None
    try:
        with collecting():
            poset = plan_poset(phrase.written, PARAMETERS, {}).poset
    except Exception as error:
        raise Misbuilt(f"`{phrase.written}` is not built: {type(error).__name__}: {error}") from None
    names = [name_of(label) for label in poset.labels]
    for name in sorted(set(names) ^ set(defined.names), key=repr):
        raise Misbuilt(
            f"`{phrase.written}` {'has a' if name in names else 'lacks the'} point {text_of(name)}"
        )
    if len(names) > len(defined.names):
        raise Misbuilt(f"`{phrase.written}` has a point twice")
    defined = defined.listed_as(names)
    for x, y in sorted(set(poset.covers) ^ defined.covers):
        verb = "lacks the" if (x, y) in defined.covers else "has a"
        raise Misbuilt(f"`{phrase.written}` {verb} cover {text_of(names[x])} < {text_of(names[y])}")
    if len(poset.covers) > len(defined.covers):
        raise Misbuilt(f"`{phrase.written}` has a cover twice")
    return defined, poset


def built(phrase: Phrase) -> tuple[Definition, Poset]:
    """The poset by its definition and by its builder, which are checked to agree in labels and covers.

    The definition takes over the builder's order of the points, since D and H name their own by it.
    """
    if (both := _compared(phrase)) is None:
        raise TooLarge
    return both
