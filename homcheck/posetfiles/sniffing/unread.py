"""Formats and printouts that homcheck does not read. Most would pass for a table, so they are named."""

import re

from homcheck.model import InputError
from homcheck.posetfiles.reading import Reading

_EXPORT = "Export GraphML, or write one relation a line with each isolated point on a line of its own."
_TO_STRING = "In Macaulay2, say: print toString allRelations P"
_SUFFIXES = {".tgf": "TGF", ".lgl": "LGL", ".rcp": "Patterson's format", ".g6": "graph6", ".s6": "sparse6"}
_SCRIPTS = r"#? {2,}+[0-9](?:[0-9 ]|,[0-9])*+$"  # a line of exponents or indices
_HOLES = r"[^{\n]*+\{(?=.*?\w [\w ,}]).*+"  # the line beside it, which leaves room for them
_SIGNS = {
    "TGF": (r"\A(?:[0-9]++ [^\W\d].*+\n)++#\n[0-9]++ [0-9]", _EXPORT),
    "LGL": (r"\A\s*+# \S++(?:\n++(?:# )?\w++)++\s*+\Z", _EXPORT),
    "Pajek's format": (r"(?i)^ *+\*(?:vertices +[0-9]|(?:arcs|edges)(?:list)?$)", _EXPORT),
    "PSPLIB's format": (r"^PRECEDENCE RELATIONS:|^jobnr\. +#modes", _EXPORT),
    "LEDA's format": (r"^LEDA\.GRAPH", _EXPORT),
    "the DIMACS format": (r"^p (?:edge|col|sp|max|min|cnf) [0-9]+ [0-9]+$", _EXPORT),
    "Matrix Market's format": (r"\A%%MatrixMarket", _EXPORT),
    "GEXF": (r"<gexf\s", _EXPORT),
    "a TikZ picture": (r"^[\w =]*+\\begin\{tikzpicture\}", _EXPORT),
    "a list of igraph's vertices": (r"^\+ [0-9]+/[0-9]+ vert", "Print the graph with print_all."),
    "the mere name of a poset": (r"\A(?:\s|i[0-9]+ : .*+)*+o[0-9]+ = \w++\s++o[0-9]+ : Poset", _TO_STRING),
    "one of Macaulay2's boxes": (r"^ *+\+-[-+]*+\n++o[0-9]+ = \||Poset\{cache", _TO_STRING),
    "a list with exponents or indices": (rf"^{_SCRIPTS}\n++{_HOLES}|^{_HOLES}\n++{_SCRIPTS}", _TO_STRING),
}


def check(suffix: str, start: str, reading: Reading) -> None:
    start = "".join(line.rstrip() + "\n" for line in start.split("\n"))
    for name, (sign, fix) in _SIGNS.items():
        # LGL looks like a remark above isolated points, which is what the user means by "no header".
        if (found := re.search(sign, start, re.MULTILINE)) and (name, reading.header) != ("LGL", False):
            line = start.count("\n", 0, found.start()) + 1
            raise InputError(f"this is {name}, which homcheck does not read", fix, line=line)
    if suffix in _SUFFIXES:
        raise InputError(f"this is {_SUFFIXES[suffix]}, which homcheck does not read", _EXPORT)
