"""The words of poset expressions: the spellings of each name, LaTeX, and what a stray word may mean."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import NamedTuple

from homcheck.builders import named
from homcheck.notation.posets import plans
from homcheck.notation.posets.plans import Plan
from homcheck.notation.spelling import plain


class Operator(NamedTuple):
    apply: Callable[..., Plan]
    arguments: int | None
    """How many posets it takes; None for any number."""


def _spellings(names: Iterable[str], **others: str) -> dict[str, str]:
    """From each spelling in lower case to the name."""
    return {word.lower(): name for name in names for word in [name, *others.get(name, "").split()]}


SERIES = _spellings(
    named.SERIES,
    C="Chain ChainPoset",
    A="Antichain AntichainPoset",
    B="Boolean BooleanLattice BooleanAlgebra PowerSet Subsets",
    Fence="Zigzag",
    Divisors="DivisorLattice",
    Partitions="Pi Π SetPartitions PartitionLattice",
    NonCrossing="NC NonCrossingPartitions",
    Tamari="TamariLattice",
    Dyck="DyckPaths",
    Weak="WeakOrder",
    Bruhat="BruhatOrder",
)
SMALL = _spellings(named.SMALL, Lambda="Λ", Diamond="◇ ◊ ⋄ ♢", N5="Pentagon N_5 N_{5} N_(5) N(5)")
OPERATORS = {
    "dual": Operator(plans.dual, 1),
    "D": Operator(plans.down_sets, 1),
    "H": Operator(plans.homomorphisms, 2),
    "Product": Operator(plans.product, None),
    "DirectSum": Operator(plans.direct_sum, None),
    "OrdinalSum": Operator(plans.ordinal_sum, None),
}
FUNCTIONS = _spellings(
    [*OPERATORS, "Shape", "Young", "Roots"],
    dual="op Opposite",
    D="J O DownSets Ideals OrderIdeals",
    H="Hom",
    DirectSum="DisjointUnion",
    Shape="Ferrers YoungDiagram",
    Roots="RootPoset",
)

# A letter with a number that is no name here, and what authors use it for. {} stands for the number.
READINGS = {
    "D": ["Divisors({})", "Roots(D, {})"],
    "E": ["Roots(E, {})"],
    "F": ["Fence({})", "Roots(F, {})"],
    "G": ["Roots(G, {})"],
    "L": ["Chain({})"],
    "P": ["Chain({})", "Partitions({})", "Boolean({})"],
    "Q": ["Boolean({})"],
    "S": ["Weak({})", "Bruhat({})"],
    "T": ["Tamari({})"],
    "W": ["Weak({})"],
    "Z": ["Fence({})"],
    "CUBE": ["Boolean({})", "C({})^3"],
    "GRID": ["C({})^2"],
    "PATH": ["Chain({})", "Fence({})"],
    "PERMUTATIONS": ["Weak({})", "Bruhat({})"],
}

_COMMANDS = {
    **dict.fromkeys(["times", "cdot"], "×"),
    **dict.fromkeys(["sqcup", "uplus", "amalg"], "+"),
    **dict.fromkeys(["Diamond", "diamond", "lozenge", "diamondsuit"], "◇"),
    **dict.fromkeys(["le", "leq", "leqslant", "preceq"], "≤"),
    **dict.fromkeys(["ge", "geq", "geqslant", "succeq"], "≥"),
    **dict.fromkeys(["lt", "prec", "lessdot"], "<"),
    **dict.fromkeys(["gt", "succ", "gtrdot"], ">"),
    **dict.fromkeys(["to", "rightarrow"], "→"),
    **dict.fromkeys(["ast", "star"], "*"),
    **dict.fromkeys(["left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "displaystyle"], ""),
    **dict.fromkeys(["quad", "qquad", ",", ";", ":", "!", " ", "(", ")", "[", "]"], " "),
    "oplus": "⊕",
    "Lambda": "Λ",
    "Pi": "Π",
    "partial": "∂",
    "{": "{",
    "}": "}",
}
_FONT = r"\\(?:math(?:cal|rm|bf|sf|it|frak|scr|bb)|text(?:rm|bf|it|sf)?|operatorname|bm|boldsymbol)"
_BOLD_NUMBER = re.compile(
    r"\\(?:mathbf|textbf|bm|boldsymbol|underline)\s*(?:\{\s*([0-9]+|[a-z])\s*\}|([0-9]))"
)


def without_latex(text: str) -> str:
    r"""Known commands become signs, and fonts go. A bold or underlined number is a chain.

    >>> without_latex(r"$\mathcal{D}(\Lambda \times \mathbf{2})$")
    'D(Λ × [2])'
    """
    text = plain(text)
    if "\\" not in text and not text.startswith("$"):
        return text
    text = _BOLD_NUMBER.sub(
        lambda match: f"[{match[1] or match[2]}]", text.replace("$", "").replace("~", " ")
    )
    text = re.sub(r"\\([a-zA-Z]+|.)", lambda match: _COMMANDS.get(match[1], match[0]), text)
    return re.sub(rf"{_FONT}(?:\s*\{{([^{{}}]*)\}}|\s+(?=\w))", lambda match: match[1] or "", text).strip()


def without_fonts(text: str, own: Iterable[str]) -> str:
    """The same for the mathematical alphabets of Unicode, unless a name of the user's has such a letter."""
    if text.isascii():
        return text
    kept = set("".join(own))
    text = re.sub(r"(?<!\w)[𝟎-𝟗]+", lambda match: f"[{unicodedata.normalize('NFKC', match[0])}]", text)
    text = text if "ᵒ" in kept else text.replace("ᵒᵖ", "^op")
    fancy = "[\U0001d400-\U0001d7cbℋℬℳℂ]"
    return re.sub(fancy, lambda x: x[0] if x[0] in kept else unicodedata.normalize("NFKC", x[0]), text)
