"""The explicit form as text that is read back as the same constraint. Conversions need no word."""

import itertools
import re
from collections.abc import Callable
from typing import Any

from homcheck.model import Poset
from homcheck.model.digits import to_digits
from homcheck.notation.constraints.lexing import in_quotes
from homcheck.notation.constraints.syntax import COMPARISONS
from homcheck.notation.explicit.form import Aggregate, Binder, Constant, Maps, Node, Variable, conjunction
from homcheck.notation.explicit.sides import EXTREMES, Side

_CLAUSES, _IMPLIES, _OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(10)
"""How tightly a text holds together."""
_INFIX = {"iff": _IMPLIES, "implies": _IMPLIES, "or": _OR, "and": _AND, "chain": _AND, "^": _POWER}
_INFIX |= dict.fromkeys(COMPARISONS, _COMPARISON) | dict.fromkeys(("*", "/", "ratio", "//"), _PRODUCT)
_TEMPLATES = {
    "not": ("not {}", _SUM, _NOT),
    "-": ("-{}", _POWER, _PRODUCT),
    "mod": ("({} mod {})", _POWER, _ATOM),
    "..": ("{}..{}", _SUM, _SUM),
    "between": ("{} in {}..{}", _SUM, _COMPARISON),
    "coordinate": ("{}[{}]", _ATOM, _ATOM),
    "factor": ("{}[{}]", _ATOM, _ATOM),
}
"""The text of an operation, how tightly its arguments must hold together, and how tightly it does."""
_RESERVED = "and|or|not|in|if|iff|for|mod|implies|whenever|covers|xi|points|values"


def expression_of(poset: Poset, name_for: Callable[[Poset], str]) -> str:
    """A poset expression without parameters. `name_for` names a part that no expression has built."""
    template, operands = poset.origin
    texts = [expression_of(operand, name_for) for operand in operands]
    texts = [f"({text})" if template[0] == "{" and re.search("[ ^]", text) else text for text in texts]
    return template.format(*texts) if template else name_for(poset)


def literal(label: Any) -> str:
    """A label or a number, as a constraint names it."""
    if isinstance(label, tuple):
        return f"({','.join(map(literal, label))})"
    if isinstance(label, str):
        return label if re.fullmatch(f"(?!(?:{_RESERVED})$)[a-z]{{2,}}", label) else in_quotes(label)
    if (places := next((k for k in range(100) if 10**k % label.denominator == 0), None)) is None:
        return f"{to_digits(label.numerator)}/{to_digits(label.denominator)}"
    digits = to_digits(int(abs(label) * 10**places)).zfill(places + 1)
    return ("-" if label < 0 else "") + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def _label(element: int, side: Side) -> Any:
    """With brackets round the part in each factor, if the flat labels have several lengths."""
    if len(side.lengths) > 1 and len(side.factors) > 1:
        return tuple(map(_label, side.parts_of(element), side.factors))
    return side.labels[element - 1]


class Printer:
    def __init__(self, map_name: str = "xi") -> None:
        self._map = map_name

    def constraint(self, node: Aggregate) -> str:
        body = node.body
        if isinstance(body, Aggregate) and body.total == "all" and not (node.binders or node.conditions):
            return self.constraint(body)
        # Brackets say that a `for` closes the whole of an implication.
        is_open = node.binders and body.function in ("implies", "iff") and not all(x.free for x in body.parts)
        return self.text(body, _ATOM if is_open else _IMPLIES) + self._clauses(node)

    def text(self, node: Node, level: int = _IMPLIES) -> str:
        """In brackets, unless it holds together as tightly as `level`."""
        text, own = self._spelled(node)
        return text if own >= level else f"({text})"

    def constant(self, node: Constant, is_ordered: bool = False) -> str:
        """Quotes say that `top` is a mere label, or that a number is compared in the order of the poset."""
        side = node.sort if isinstance(node.sort, Side) else None
        label = _label(node.value, side) if side else node.value
        if label in EXTREMES and not (side and side.ends(label) == [node.value]):
            return in_quotes(label)
        is_apart = side is not None and side.title != "values" and not side.is_numbered
        if side and is_ordered and is_apart and not isinstance(label, str | tuple):
            return in_quotes(str(side.poset.labels[node.value - 1]))
        return literal(label)

    def _clauses(self, node: Aggregate) -> str:
        ranges = []
        for over, binders in itertools.groupby(node.binders, self._range):
            patterns = (x.names[0] if len(x.names) == 1 else f"({','.join(x.names)})" for x in binders)
            ranges.append(f"{', '.join(patterns)} in {over}")
        fixed = [guard for guard in (*node.guards, *node.implied) if not guard.varies]
        guards = [conjunction(fixed)] * bool(fixed) + [guard for guard in node.guards if guard.varies]
        return f" for {', '.join(ranges)}" * bool(ranges) + "".join(f" if {self.text(x)}" for x in guards)

    def _range(self, binder: Binder) -> str:
        if isinstance(over := binder.over, Side):
            return over.title
        if isinstance(over, Maps):
            inner = "; ".join(map(Printer(binder.names[0]).constraint, over.constraints))
            pieces = expression_of(over.sides.points.poset, str), str(over.sides.values.size), inner
            return f"maps({', '.join(filter(None, pieces))})"
        items = ", ".join(self.text(item, _SUM) for item in over)
        return items if [item.function for item in over] == [".."] else f"{{{items}}}"

    def _spelled(self, node: Node) -> tuple[str, int]:
        if isinstance(node, Variable):
            return node.name, _ATOM
        if isinstance(node, Constant):
            return (text := self.constant(node)), _PRODUCT if re.match(r"-|\d+/", text) else _ATOM
        if isinstance(node, Aggregate):
            whole = f"{node.total}({self.text(node.body)}{self._clauses(node)})"
            return (whole, _ATOM) if node.binders else (self.constraint(node), _CLAUSES)
        name, parts = node.function, node.parts
        if name == "number" or (name in ("element", "tuple") and len(parts) == 1):
            return self._spelled(parts[0])
        if name in ("element", "product", "tuple"):
            return f"({','.join(self.text(part, _SUM) for part in parts)})", _ATOM
        if name in ("xi", "apply"):
            point = self.text(parts[-1], _SUM)
            is_row = point[0] == "(" and (isinstance(parts[-1], Constant) or len(parts[-1].parts) > 1)
            function = self._map if name == "xi" else self.text(parts[0])
            return function + (point if is_row else f"({point})"), _ATOM
        if name == "+":
            first, *others = (self.text(part, _PRODUCT) for part in parts)
            return first + "".join(f" - {x[1:]}" if x[0] == "-" else f" + {x}" for x in others), _SUM
        if name in _INFIX:
            word = {"chain": "and", "ratio": "/"}.get(name, name)
            level, quotes = _INFIX[name], [x for x in parts if isinstance(x, Constant) and name[0] in "<>"]
            texts = (self.constant(x, True) if x in quotes else self.text(x, level + 1) for x in parts)
            return f" {word} ".join(texts), level
        if name == "exists":
            return f"{self.text(parts[0], _SUM)} in {getattr(parts[0].sort, 'title', '')}", _COMPARISON
        if name in _TEMPLATES:
            template, inside, level = _TEMPLATES[name]
            return template.format(*(self.text(part, inside) for part in parts)), level
        return f"{name}({', '.join(self.text(part, _SUM) for part in parts)})" if parts else name, _ATOM
