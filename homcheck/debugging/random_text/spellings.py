"""The other ways to spell the words of a constraint, of which each must mean the same."""

import random

from homcheck.debugging.random_text.phrases import Phrase

_SPELLINGS = {
    "=": ["=="],
    "!=": ["≠", r"\neq", r"\ne"],
    "<": [r"\lt"],
    "<=": ["≤", "⩽", r"\leq", r"\le"],
    ">": [r"\gt"],
    ">=": ["≥", r"\geq"],
    "in": ["∈", r"\in"],
    "not in": ["∉", r"\notin"],
    "and": ["AND", r"\land"],
    "or": ["Or", r"\lor"],
    "not": ["¬", r"\neg"],
    "implies": ["=>", "⇒", r"\Rightarrow"],
    "iff": ["<=>", "⇔"],
    "*": ["·", r"\cdot"],
    "-": ["−"],
    "mod": ["%"],
    "if": ["whenever"],
    "xi": ["ξ", "f", r"\xi", "XI"],
    "...": ["…", r"\ldots"],
    "for all": ["for each", "∀"],
    "surjective": ["onto", "Surjective"],
}


def spelt(rng: random.Random, kind: str, level: int, template: str, *parts: Phrase) -> Phrase:
    """A phrase in which each word between backquotes may be spelt in another way."""
    pieces = template.split("`")
    chosen = [
        rng.choice(_SPELLINGS[piece]) if place % 2 and rng.random() < 0.2 else piece
        for place, piece in enumerate(pieces)
    ]
    return Phrase(kind, "".join(chosen), parts, level, "".join(pieces))
