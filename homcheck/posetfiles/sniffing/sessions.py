"""What comes along when a result is copied from a session: prompts, types, summaries and wrapped lines."""

import itertools
import re

_PROMPTS = re.compile(
    r"""(?mx) ^[ \t]*+ (?:
        (?: sage: | \.\.\.\.: | >>>[ ] | gap>(?!\S) | In[ ]?\[[0-9]+\]: | (?:needs|load)Package\b | ``` ) .*
      | Out\[[0-9]+\] (?://\w+)? [=:]
    )"""
)
_R_PROMPTS = re.compile(r"\A(?:\s*+> .*)++")
_MACAULAY2_OUTPUT = re.compile(r"(?m)^[ \t]*+(?:o[0-9]+ =|o[0-9]+ : [A-Z]\w{3}|i[0-9]+ : print\b)")
_MACAULAY2_PROMPTS = re.compile(
    r"""(?mx) ^(?:[ 0-9]*+\n)? [ \t]*+ o[0-9]+[ ]:[ ]Matrix .*  # with its raised exponents
      | ^[ \t]*+ (?: [io][0-9]+[ ]:.* | o[0-9]+[ ]= )"""
)
_DASHES = re.compile(r"(?m)^[ \t]*+-{4,}[ \t]*$")  # Macaulay2 puts them between the parts of a long line
SUMMARY = re.compile(
    r"""(?mx) ^[#\ ]*+ (?:
        (?: (?:Finite\ [\w-]++|Hasse\ diagram\ of\ a\ poset)\ containing | (?:[\w\ ]++:\ )?Digraph\ on  # Sage
          | Binary\ Relation\ on | DiGraph\ with | \*[Vv]ertices                       # GAP, NetworkX, Pajek
        ) \ (?P<size>[0-9]{1,9}) (?:\ (?:element|vert|point|node)[\w\ ]*+)?
      | (?P<rows>[0-9]{1,9})\ x\ (?P=rows)\ (?:sparse|dense)\ [Mm]atrix\ .*+           # R, Sage
    ) [,;\ \t]*+ $"""
)
"""The line that a program prints in place of a poset, which says only how many points it has."""


def ends(text: str) -> str:
    """A session shows at its start or its end, so a long file is not searched."""
    return text if len(text) < 8000 else f"{text[:4000]}\n{text[-200:]}"


def without_session(text: str) -> str:
    """The result alone, with each line under its old number unless it is joined to the one before."""
    if _MACAULAY2_OUTPUT.search(ends(text)):
        text = _DASHES.sub("", _unwrapped(_MACAULAY2_PROMPTS.sub(_blank, text)))
    if _PROMPTS.search(ends(text)):
        text = _PROMPTS.sub("", text)
    if "[ [ " in ends(text):  # GAP
        text = text.replace("\\\n", "")
    # Macaulay2 closes a table on its first line, and gives each further key a line below.
    if table := re.match(r"(\s*+(?:Digraph|HashTable)\{(?=.*? => ).*)\} *+(?=\n\s*+.*? => )", text):
        text = table[1] + re.sub(r"\n\s*+", r",\g<0>", text[table.end() :].rstrip()) + "}"
    return _R_PROMPTS.sub(_blank, text)


def _blank(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _unwrapped(text: str) -> str:
    """Macaulay2 cuts a string anywhere, even inside a name, and a wide matrix into blocks."""
    if string := re.fullmatch(r'(\s*+)(poset\(\{(?:[^"]|"(?:[^"\s]| *+\n ++)*+")*+)', text):
        return string[1] + "".join(map(str.strip, string[2].split("\n")))
    if wide := re.fullmatch(r"(\s*+(?:Relation Matrix:)? *+)(\|[ 01]++\n[\s|01-]++)", text):
        blocks = [block.strip().split("\n") for block in _DASHES.split(wide[2])]
        return wide[1] + "\n".join(map(" ".join, itertools.zip_longest(*blocks, fillvalue="")))
    return text
