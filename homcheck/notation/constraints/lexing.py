"""A constraint in the one spelling that the grammar reads: without LaTeX, and with odd labels in quotes."""

import re
from collections.abc import Collection, Set

from homcheck.notation.scanner import NAME

QUOTED = r"""(?:"[^"]*")+|'[^']*'"""
"""Inside double quotes, a double quote is written twice."""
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
_WORD = re.compile(r"[^\s,;()\[\]{}=<>!≠≤≥|]+")
_TOKEN = re.compile(rf"{QUOTED}|\w+(?:\.[0-9]+)?|\.+|.", re.DOTALL)
_BEFORE_POINT = re.compile(r"(?i)(?<![^\W\d])(?:xi|ξ|𝜉|f)\s*(?:_\s*)?\Z")
_BEFORE_SET = re.compile(r"(?i)(?:\bin|[∈∉])\s*\Z")


def in_one_spelling(text: str, points: Set[str], values: Set[str], parameters: Collection[str]) -> str:
    """`points` and `values` hold the words of the labels."""
    text = without_latex(text, labels := points | values)
    if not all(map(str.isidentifier, labels)):
        # Outside xi(…), only a stated variable can be compared with a point; elsewhere {1} is the number 1.
        text = with_labels_quoted(text, points, labels if re.search(r"\bfor\b|∀", text) else values)
    return re.sub(r"\bnot\b(?!\s+in\b)", "(not)", text) if "not" in parameters else text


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


def in_quotes(word: str) -> str:
    return f"'{word}'" if '"' in word and "'" not in word else '"' + word.replace('"', '""') + '"'


def with_labels_quoted(text: str, of_points: Collection[str], others: Collection[str]) -> str:
    """Put quotes round each label that the grammar would take apart.

    A whole argument of xi(…) may be any word `of_points`. Elsewhere a label is one of the `others`, and is a
    set in braces or has no space and no bracket.

    >>> with_labels_quoted("xi(a b) = {1, 2} or xi(1) = a'", ["a b"], ["{1,2}", "a'"])
    'xi("a b") = "{1,2}" or xi(1) = "a\\'"'
    """
    done, place, opened = "", 0, list[bool]()  # for each open bracket, whether it holds a point
    while token := _TOKEN.match(text, place):
        last, found = done.rstrip()[-1:], None
        if token[0].isspace() or re.fullmatch(QUOTED, token[0]):
            pass
        elif opened[-1:] == [True] and last in "([{,":
            ends = (outside_brackets(text, place, stops) for stops in (")]}", ",)]}"))
            found = next(filter(None, (_label(text, place, end, of_points) for end in ends)), None)
        if not found and token[0] == "{" and last != "_" and not _BEFORE_SET.search(done[-20:]):
            found = _label(text, place, (outside_brackets(text, place + 1, "}") or place) + 1, others)
        elif not found and token[0][0] not in "\"'" and (word := _WORD.match(text, place)):
            follows_term = token[0] in "+-*/^" and (last.isalnum() or last in tuple(")]}\"'"))
            found = None if follows_term else _label(text, place, word.end(), others)
        if not found and token[0] in ("(", "[", "{"):
            opened.append(bool(_BEFORE_POINT.search(done[-20:])) or (opened[-1:] == [True] and last == "("))
        elif not found and token[0] in (")", "]", "}"):
            del opened[-1:]
        piece, place = found or (token[0], token.end())
        done += piece
    return done


def _label(text: str, start: int, end: int | None, labels: Collection[str]) -> tuple[str, int] | None:
    """That stretch of the text in quotes, and its end, if it is a label and no mere name."""
    word = text[start:end].strip()
    word = word.replace(" ", "") if word not in labels and word[:1] == "{" else word
    return (in_quotes(word), end) if end and word in labels and not re.fullmatch(NAME, word) else None


def outside_brackets(text: str, start: int, stops: str) -> int | None:
    """The first place from `start` on, outside inner brackets, that has one of the marks `stops`."""
    depth = 0
    for mark in re.compile(r"[][(){},]").finditer(text, start):
        if depth <= 0 and mark[0] in stops:
            return mark.start()
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
    return None
