"""What comes along when a result is copied from a session: prompts, types and the dashes of wrapped lines."""

import re

_ANYWHERE = re.compile(
    r"""(?mx) ^[ \t]*+ (?:
        (?: sage: | \.\.\.\.: | >>>[ ] | gap>(?!\S) | In[ ]?\[[0-9]+\]: | (?:needs|load)Package\b | ``` ) .*
      | Out\[[0-9]+\] (?://\w+)? [=:]
    )"""
)
_MACAULAY2 = re.compile(
    r"""(?mx) ^(?:[ 0-9]*+\n)? [ \t]*+ o[0-9]+[ ]:[ ]Matrix .*  # with its raised exponents
      | ^[ \t]*+ (?: [io][0-9]+[ ]:.* | o[0-9]+[ ]= | -{4,}[ \t]*$ )"""
)
_MACAULAY2_OUTPUT = re.compile(r"(?m)^[ \t]*+(?:o[0-9]+ =|o[0-9]+ : [A-Z]\w{3})")
_R = re.compile(r"\A(?:\s*+> .*)++")


def without_prompts(text: str) -> str:
    """Every other line keeps its number."""

    def blank(match: re.Match[str]) -> str:
        return "\n" * match[0].count("\n")

    if _MACAULAY2_OUTPUT.search(_ends(text)):
        text = _MACAULAY2.sub(blank, text)
    if _ANYWHERE.search(_ends(text)):
        text = _ANYWHERE.sub("", text)
    return _R.sub(blank, text)


def _ends(text: str) -> str:
    """A session shows at its start or its end, so a long file is not searched."""
    return f"{text[:4000]}\n{text[-200:]}"
