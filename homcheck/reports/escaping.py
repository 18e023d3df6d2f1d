"""Users' text, made safe to show: no terminal, XML parser or CI log finds a command in it."""

import re

_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\ud800-\udfff\ufffe\uffff]")
# GitHub obeys `::` at the start of a line and `##[` anywhere; Azure has `##vso[` and TeamCity `##teamcity[`.
_LEADING, _ANYWHERE = re.compile(r"(?m)^(?=[^\S\n]*::)"), re.compile(r"(?i)(?<=#)#(?=(?:vso|teamcity)?\[)")


def printable(text: str) -> str:
    """With control characters spelled out, so that no terminal, log reader or XML parser acts on them."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def one_line(text: str) -> str:
    return printable(text).replace("\n", "\\n")


def inert(text: str) -> str:
    """Text in which a CI log finds no command. The sign # is spelled as in JSON, which thus stays valid."""
    return _ANYWHERE.sub(r"\\u0023", _LEADING.sub("| ", text))


def inert_markup(document: str) -> str:
    """The same for XML and HTML, whose readers see no change."""
    return _ANYWHERE.sub("&#35;", re.sub(r"(?m)^([^\S\n]*):(?=:)", r"\1&#58;", document))
