"""The names in a text that no `for` states. Each is first a parameter, then a label, then top or bottom.

Any other is a variable, if it is one letter, stands in some xi(…), and the points are numbers.
"""

import itertools
import re
import string
import unicodedata
from collections.abc import Iterable, Iterator

from homcheck.model import InputError
from homcheck.model.errors import quote, suggest
from homcheck.model.labels import coordinates, from_coordinates, parse_label
from homcheck.notation.arithmetic import Parameters
from homcheck.notation.constraints.grammar import FUNCTIONS
from homcheck.notation.constraints.syntax import Syntax, calls, free_names
from homcheck.notation.explicit.form import LABEL, NUMBER, Constant
from homcheck.notation.explicit.sides import EXTREMES, Sides

_LETTERS = ("Ll", "Lu", "Lo", "Pc")  # Unicode's categories; the last is that of the underscore


class Names:
    def __init__(self, text: str, sides: Sides, parameters: Parameters) -> None:
        self.text, self.parameters, self._points, self._values = text, parameters, sides.points, sides.values
        self.vocabulary = sides.points.vocabulary | sides.values.vocabulary

    def is_variable(self, name: str) -> bool:
        return name not in self.parameters and name not in self.vocabulary and name.lower() not in EXTREMES

    def constant(self, name: str) -> Constant:
        value = self.parameters.get(name, name)
        return Constant(value, NUMBER) if isinstance(value, int) else self.label(value, "bare")

    def label(self, text: str, written: str) -> Constant:
        spelled = {} if text in self.vocabulary else self._values.fractions | self._points.fractions
        name = coordinates(text if text in self.vocabulary else parse_label(text))
        return Constant(from_coordinates(tuple(map(spelled.get, name, name))), LABEL, written)  # type: ignore[arg-type]

    def variables(self, tree: Syntax) -> list[str]:
        """The variables that the tree does not state. A typo must not become one."""
        applied = {call.arguments[0] for call in calls(tree, "apply")}
        for name in applied:
            if not re.search(rf"\b{name}\b.*\bmaps\b", self.text, re.IGNORECASE):
                raise InputError(f"unknown function {quote(name)}", suggest(name, FUNCTIONS))
        found = [x for x in dict.fromkeys(free_names(tree)) if self.is_variable(x) and x not in applied]
        for name in found:
            if len(name) > 1 or self._points.words:
                raise self._unknown(name)
            # As variables, the ² of xi(2²) or a pasted 𝑛 for the parameter n would run through all numbers.
            if unicodedata.category(name) not in _LETTERS:
                fix = "Write a power with ^, as in 2^n, and a plain letter for a variable."
                raise InputError(f"{quote(name)} in {quote(self.text)} is no number and no variable", fix)
            usual = unicodedata.normalize("NFKC", name)
            if usual != name and (not self.is_variable(usual) or re.search(rf"\b{usual}\b", self.text)):
                raise InputError(f"{quote(name)} is another character than {quote(usual)}", f"Type {usual}.")
        return found

    def in_order_of_points(self, names: list[str], *trees: Syntax) -> list[str]:
        """Each of these variables without a range has to stand in some xi(…)."""
        in_points = free_names(*trees, in_points=True)
        for name in names:
            if name not in in_points:
                fix = f"Write a number or `top`, make it a parameter, or add a range: `for {name} in 1..3`."
                cause = f"{quote(name)} is a stray name in {quote(self.text)}: it occurs in no point"
                raise InputError(cause, fix)
        return sorted(names, key=in_points.index)

    def unused(self, taken: Iterable[str]) -> Iterator[str]:
        taken = {*taken, *re.findall(r"[^\W\d]\w*", self.text), *self.parameters, "f"}
        names = itertools.chain(string.ascii_lowercase, (f"a{number}" for number in itertools.count(1)))
        return (name for name in names if name not in taken)

    def _unknown(self, name: str) -> InputError:
        known = [*self.parameters, *sorted(self.vocabulary)]
        fix = suggest(name, [*known, *(word for word in EXTREMES if word not in known)])
        if len(name) == 1:
            fix = f"For a variable, add `for {name} in points` or `for all {name}`."
        elif not fix.startswith("Did"):
            fix = "A variable is one letter, unless `for` states it."
        if not fix.startswith("Did"):
            fix += f" The points are {self._points.examples()}."
            fix += f" The values are {self._values.examples()}." if self._values.words else ""
        return InputError(f"unknown name {quote(name)}", fix)
