"""The grammar of the nested lists that Python, Sage, NumPy, Macaulay2 and Mathematica print.

text  = { [ name "=" ], value, [ "," | ";" ] }
value = word | string | [ name ], opening, items, closing
items = item, { ",", item }, [ "," ] | { item }
item  = value, [ sign, value ]
"""

import re
from typing import Any

from homcheck.model import InputError, limits
from homcheck.model.errors import quote
from homcheck.posetfiles.early_limits import screen_row
from homcheck.posetfiles.nested_lists.values import POINT_KEYS, RELATION_KEYS, Entries, Items, Rule
from homcheck.posetfiles.tables.cells import Quoted

ARROW = r"-+>|[→\uf3d5\uf522]|\\\[(?:DirectedEdge|Rule)\]"
LINK = r"<->|\uf3d4|\\\[UndirectedEdge\]"
_COLON = r"(?<=\w):(?=\w++(?![(\[{]))"  # inside a label, and not after a key
_LETTER = rf"""(?:[^\s\[\](){{}},;:"<>=→←≤≥\uf3d4\uf3d5\uf522\\|-]|\\(?!\[)|\|(?!>)|-++(?!>)|{_COLON})"""
_TOKEN = re.compile(
    rf"""(?:\s++|\#[ ][^\n]*+)*+(?:
        (?P<flat>[\[({{][\w\s.,;+/*-]*+[\])}}]) | (?P<open>[\[({{]|<\|) | (?P<close>[\])}}]|\|>)
      | (?P<arrow>{ARROW}) | (?P<link>{LINK}) | (?P<colon>:(?!=)|=>) | (?P<equals>:?=|<-) | (?P<mark>[,;])
      | (?P<string>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')
      | (?P<letters>word:[ ](?:\w++(?:,\w++)*+)?(?=[,:\])}}]))  # a word as Sage prints it
      | (?P<word>(?!'){_LETTER}++(?:[ ]++(?!['\#]){_LETTER}++)*+) | (?P<stray>\S) | (?P<end>\Z))""",
    re.VERBOSE,
)
_CLOSING = {"[": "]", "(": ")", "{": "}", "<|": "|>"}
# Between two numbers or at the end of a line, white space is a comma left out, and no part of a label.
_NO_COMMA = re.compile(r"[\w.][ \t]*+\n\s*+[\w.]|[0-9][ \t]++[0-9]")
WRAPPERS = (
    r"(?:\w+\.)?(?:(?:Lattice|MeetSemilattice|JoinSemilattice)?Poset|poset|(?:Di)?Graph|Digraph|array|list|"
    r"[mM]atrix|Out(?:Multi)?Edge(?:Data)?View|AdjacencyView|HashTable|hashTable|Association)"
)
_FIX = "Write one list such as [[1, 2], [1, 3]], with double quotes round a label that has punctuation."


class Parser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, _TOKEN.finditer(text)
        self.place, self.line = 0, 1
        self.wrappers: set[str] = set()
        """The constructors that the text calls, in lower case."""
        self.has_rules = False
        """Whether there are edges such as a -> b or a <-> b, whose sign says if they are directed."""
        self.commas = 0
        """Between the values of the text."""
        self._advance()

    def _advance(self) -> None:
        """Go to the next token: `kind` is its group in _TOKEN, and `word` its text."""
        token = next(self.tokens)
        self.kind = token.lastgroup or ""
        self.word, start = token[self.kind], token.start(self.kind)
        if self.kind != "end":
            self.line += self.text.count("\n", self.place, start)
            self.place = start

    def _unexpected(self, word: str = "") -> InputError:
        if self.kind == "end" and not word:
            return InputError("the list does not end", _FIX, line=self.line)
        return InputError(f"unexpected {quote(word or self.word)} in the list", _FIX, line=self.line)

    def values(self) -> list[tuple[Any, int]]:
        """The values of the whole text, each with its line."""
        found = []
        while self.kind != "end":
            line, value = self.line, self._value(0)
            if self.kind == "equals" and isinstance(value, str):
                self._advance()
                value = self._value(0)
            if not isinstance(value, list):
                raise InputError(f"unexpected {quote(str(value))} beside the list", _FIX, line=line)
            found.append((value, line))
            (limits.RELATIONS if self.commas else limits.CASES).check(len(found))
            if self.kind == "mark":
                self.commas += self.word == ","
                self._advance()
        return found

    def _value(self, depth: int) -> Any:
        kind, word, line = self.kind, self.word, self.line
        if kind in ("flat", "open"):
            return self._list(depth + 1)
        if kind not in ("word", "string", "letters"):
            raise self._unexpected()
        self._advance()
        if kind != "word":
            return Quoted(re.sub(r"""\\([\\"'])""", r"\1", word[1:-1]) if kind == "string" else word)
        if self.kind in ("flat", "open"):
            return self._call(word, line, self._list(depth + 1, arguments=True))
        if "..." in word.split() or "…" in word:
            raise self._shortened()
        return word

    def _shortened(self) -> InputError:
        return InputError("the printout leaves out some entries", "Print all of it.", line=self.line)

    def _list(self, depth: int, arguments: bool = False) -> Any:
        limits.NESTING.check(depth)
        if self.kind == "flat":
            return self._flat()
        bracket, line, items, separators = self.word, self.line, [], set()
        self._advance()
        while self.kind != "close":
            items.append(self._item(depth))
            if len(items) > limits.POINTS.most:
                (limits.POINTS if isinstance(items[-1], str) else limits.RELATIONS).check(len(items))
            if self.kind == "close":
                break
            separators.add("," if self.word == "," and self.kind == "mark" else " ")
            if len(separators) > 1:
                raise self._unexpected()
            if "," in separators:
                self._advance()
        if self.word != _CLOSING[bracket]:
            raise self._unexpected()
        self._advance()
        if "," not in separators:  # then a space ends a word too, unless the word is Quoted
            items = [part for item in items for part in (item.split() if type(item) is str else [item])]
        keyed = [
            item for item in items if isinstance(item, Rule) and (item.kind == "colon" or bracket == "<|")
        ]
        if keyed and len(keyed) == len(items) and not (arguments and bracket == "("):
            return Entries((rule.left, rule.right) for rule in keyed)
        return Items(items, bracket, line, " " if " " in separators else ",")

    def _item(self, depth: int) -> Any:
        line, left = self.line, self._value(depth)
        if (kind := self.kind) not in ("arrow", "link", "colon", "equals"):
            if type(left) is str and self.word == "," and _NO_COMMA.search(left):
                raise self._unexpected(left)
            return left
        self._advance()
        right = self._value(depth)
        for end in left, right:
            if type(end) is str and " " in end:
                raise self._unexpected(end)
        self.has_rules |= kind in ("arrow", "link")
        return Rule(kind, left, right, line)

    def _flat(self) -> Items:
        """A list of plain words, cut without a token for each. Semicolons divide it into rows."""
        word = self.word
        if word[-1] != _CLOSING[word[0]]:
            raise self._unexpected(word[-1])
        rows = [self._words(row, word[0]) for row in word[1:-1].rstrip().removesuffix(";").split(";")]
        items = Items(rows, word[0], self.line) if ";" in word else rows[0]
        self._advance()
        return items

    def _words(self, text: str, bracket: str) -> Items:
        screen_row(text, "," if "," in text else " ")
        if "..." in text or " .. " in text:  # the second is a range in GAP
            raise self._shortened()
        if "," not in text:
            return Items(text.split(), bracket, self.line, " ")
        words = list(map(str.strip, text.rstrip().removesuffix(",").split(",")))
        if not all(words) or _NO_COMMA.search(text):
            raise self._unexpected(text)
        return Items(words, bracket, self.line)

    def _call(self, name: str, line: int, given: Any) -> Any:
        """What a constructor such as Poset(…) or frozenset(…) stands for."""
        if isinstance(given, Items):
            if name in ("DirectedEdge", "UndirectedEdge", "Rule") and len(given) == 2:
                self.has_rules = True
                return Rule("link" if name[0] == "U" else "arrow", given[0], given[1], given.line)
            if re.fullmatch(r"np\.(?:u?int[0-9]+|str_)", name) and len(given) == 1:
                return given[0]
            if name in ("set", "frozenset", "Set"):
                inner = given[0] if given.bracket == "(" and len(given) == 1 else given
                if isinstance(inner, Items):
                    return Items(inner, "set", given.line)
        if not re.fullmatch(WRAPPERS, name):
            raise InputError(f"unexpected {quote(name)} before a list", _FIX, line=line)
        self.wrappers.add(name.rpartition(".")[2].lower())
        if name == "Association" and all(isinstance(item, Rule) for item in given):
            return Entries((rule.left, rule.right) for rule in given)
        if isinstance(given, Entries) or given.bracket == "{":
            return given
        lists = [item for item in given if isinstance(item, list)]
        for item in given:
            if not isinstance(item, list):
                _check_option(name, item, bool(lists), given.line)
        return lists[0] if len(lists) == 1 else Items(lists, "arguments", given.line)


def _check_option(name: str, item: Any, beside_lists: bool, line: int) -> None:
    """Only what says nothing about the order is passed over, such as dtype=int or the ring of a matrix."""
    option = isinstance(item, Rule) and (item.kind == "equals" or beside_lists)
    if not (option or item in ("ZZ", "QQ")) or (option and item.left in ("element_labels", "elements")):
        raise InputError(f"{name}(…) has an argument that is not a list", _FIX, line=line)
    if option and item.left in ("data", *POINT_KEYS, *RELATION_KEYS) and isinstance(item.right, Items):
        cause = f"{name}(…) has a list as the option {quote(str(item.left))}"
        raise InputError(cause, "Write ([points], [pairs]).", line=line)
