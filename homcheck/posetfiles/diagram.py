"""What every reader gathers: points by label and relations by line, which then become a poset."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from homcheck.model import InputError, Label, Poset, limits
from homcheck.model.errors import quote, warn
from homcheck.model.labels import label_text
from homcheck.model.poset import CycleError
from homcheck.notation.spelling import plain, read_label
from homcheck.posetfiles.reading import Reading, need_direction

NATURAL = re.compile("0|[1-9][0-9]{0,17}")  # a size, or the number of a point
WHOLE = r"(?:\.0*)?(?:e\+?0+)?"  # how spreadsheets and NumPy may end a whole number
_ENDING = re.compile(rf"(?<=[0-9]){WHOLE}$|\.$", re.IGNORECASE)
_SPARE_SPACES = re.compile(r"(?<=[ ,(\[{]) ++|(?<! ) ++(?=[,)\]}])")
_NO_VALUE = re.compile(r"nan|#?n/a|<na>|#[a-z/0]+[!?]|\.\.\.|.*[\x00-\x1f].*", re.IGNORECASE | re.DOTALL)


def generated(labels: Sequence[Label], lines: Mapping[tuple[int, int], int | None]) -> Poset:
    """The order that pairs of point numbers generate. A cycle is reported at the line that closes it."""
    try:
        return Poset.generated(labels, lines)
    except CycleError as error:
        error.line = max(lines[step] or 0 for step in error.steps) or None
        raise


def doubtful(labels: Iterable[Label]) -> Iterator[tuple[Label, Label]]:
    """The pairs of labels that may be one point spelt twice; a missing value is paired with itself."""
    spellings: dict[str, Label] = {}
    for label in labels:
        text = unicodedata.normalize("NFKC", label_text(label))
        if _NO_VALUE.fullmatch(text):
            yield label, label
        text = _SPARE_SPACES.sub("", text)
        # One or two letters, such as a and A, often differ by their case alone.
        other = spellings.setdefault(_ENDING.sub("", text.casefold() if len(text) > 2 else text), label)
        if other != label:
            yield other, label


class Diagram:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.numbers: dict[Label, int] = {}
        self.downward = ""
        """A sign that the edges are drawn downward."""
        self._trusted = set(reading.elements)
        self._captions: dict[int, str] = {}
        self._by_text: dict[str, int] = {}
        """As `numbers`, by each spelling, so that a text is parsed once."""
        self._lines: dict[tuple[int, int], int | None] = {}
        """The relations (lower, upper), each with its line."""
        self._backward: bool | None = None

    def point(self, text: str) -> int:
        """The number of a point, which is added if it is new."""
        if text not in self._by_text:
            if not plain(text):
                raise InputError("a point has an empty name", "Give it one.")
            self._by_text[text] = self.numbers.setdefault(read_label(text), len(self.numbers))
            limits.POINTS.check(len(self.numbers))
        return self._by_text[text]

    def declare(self, text: str, trusted: bool = True) -> None:
        """A point in a list that names each once."""
        before = len(self.numbers)
        if (point := self.point(text)) != before:
            first = next(other for other, number in self._by_text.items() if number == point)
            cause = f"two points are both named {quote(text)}"
            if first != text:
                cause = f"the names {quote(first)} and {quote(text)} differ only in spaces or invisible ways"
            raise InputError(cause, "Give each point its own name, and spell it in one way.")
        if trusted:
            self.trust(text)

    def trust(self, text: str) -> None:
        """The label is meant as it stands, however like another it looks."""
        self._trusted.add(read_label(text))

    def caption(self, text: str, shown: str) -> None:
        if (shown := " ".join(plain(shown).split())) and read_label(shown) != read_label(text):
            self._captions[self.point(text)] = shown

    def relate(self, first: str, second: str, line: int | None = None) -> None:
        """An edge, which points up unless the user says otherwise."""
        pair = self.point(first), self.point(second)
        self._lines[pair[::-1] if self.reading.direction == "down" else pair] = line
        limits.RELATIONS.check(len(self._lines))

    def relate_declared(self, first: str, second: str, line: int | None = None) -> None:
        for end in first, second:
            if end not in self._by_text and read_label(end) not in self.numbers:
                cause = f"{quote(end)} is in a relation and not among the points"
                raise InputError(cause, "List it, or mend it.", line=line)
        self.relate(first, second, line)

    def arrowhead(self, backward: bool, sign: str, line: int | None = None) -> None:
        """Whether an edge is drawn against the way in which it is written. All must agree."""
        if self._backward not in (None, backward):
            cause = f"some edges are drawn backward, with {sign}, and some are not"
            raise InputError(cause, "Write each edge from its lower point to its upper one.", line=line)
        self._backward = backward
        if backward:
            need_direction(self.reading, f"with {sign} the graph is drawn otherwise than it is written", line)

    def poset(self, whole: bool = False, exact_names: bool = False) -> Poset:
        """With `whole`, the format lists every point, and more would be a misunderstanding.

        With `exact_names`, the format's own rules tell similar names apart, so they get a warning only.
        """
        if whole and not self.numbers.keys() >= set(self.reading.elements):
            raise InputError("this format lists its own points, so `elements` cannot add any", "Omit it.")
        if not whole:
            self._check_names(exact_names)
        for label in self.reading.elements:
            self.numbers.setdefault(label, len(self.numbers))
        poset = generated(list(self.numbers), self._lines)
        downward = self.downward if poset.covers and self.reading.direction is None else ""
        if self._captions:
            poset = replace(poset, captions=tuple(self._captions.get(n, "") for n in range(poset.size)))
        return replace(poset, drawn_downward=downward) if downward else poset

    def _check_names(self, exact_names: bool) -> None:
        """With no list of points, a label that is spelt in two ways would silently become two points."""
        for other, label in doubtful(self.numbers):
            if {other, label} <= self._trusted:
                continue
            names = [label_text(one) for one in dict.fromkeys((other, label))]
            cause = " and ".join(map(quote, names))
            cause += " could be one point or two" if names[1:] else " looks like a missing or damaged value"
            fix = "Correct it, or list what you mean under `elements` (--elements)."
            line = next((line for pair, line in self._lines.items() if self.numbers[label] in pair), None)
            if not exact_names:
                raise InputError(cause, fix, line=line)
            warn(cause, fix, line)
            return  # one warning is enough
