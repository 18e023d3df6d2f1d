"""LaTeX in a constraint, spelled as the grammar reads it."""

import re
from collections.abc import Collection

from homcheck.notation.scanner import QUOTED

_COMMANDS = {
    **{word: word for word in ("xi", "min", "max", "top", "implies", "iff", "mod")},
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("ldots", "dots", "cdots"), "…"),
    **dict.fromkeys(("left", "right", "quad", "qquad", ",", ";", "!", " "), ""),
    **dict.fromkeys(("lvert", "rvert", "vert"), "|"),
    "ne": "!=",
    "neq": "!=",
    "lt": "<",
    "gt": ">",
    "in": "∈",
    "notin": "∉",
    "cdot": "*",
    "times": "*",
    "forall": "∀",
    "bot": "bottom",
    "neg": "¬",
    "lnot": "¬",
    "land": "and",
    "lor": "or",
    "bmod": "mod",
    "Rightarrow": "⇒",
    "Leftrightarrow": "⇔",
    "vee": "∨",
    "wedge": "∧",
    "{": "{",
    "}": "}",
}
_FACTORS = ("xi", "min", "max", "left")
"""After a digit these get no space, since only then is 2\\xi(a) a product."""
_MARKUP = r"\$|\\[()]|\\(?:text|mathrm|operatorname)\{(?P<text>[^{}]*)\}|\\(?P<command>[a-zA-Z]+|.)"


def without_latex(text: str, labels: Collection[str]) -> str:
    r"""Quoted text and labels stay as they are. So does an unknown command, for the grammar to refuse.

    >>> without_latex(r"$2\xi(a)\leq 3$", ())
    '2xi(a) <=  3'
    """
    if "\\" not in text and "$" not in text:
        return text

    def spell(match: re.Match[str]) -> str:
        if match["kept"]:
            return match[0]
        if not (command := match["command"]):
            return f" {match['text'] or ''} "
        if command in _FACTORS and text[match.start() - 1 : match.start()].isdigit():
            return _COMMANDS[command]
        return f" {_COMMANDS.get(command, match[0])} "

    like_latex = [word for word in labels if re.search(r"[\\$]", word) and word in text]
    kept = "|".join([*map(re.escape, sorted(like_latex, key=len, reverse=True)), QUOTED])
    return re.sub(f"(?P<kept>{kept})|{_MARKUP}", spell, text).strip()
