"""What is asked about the maps of a problem, and the form of an answer."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from homcheck.model.digits import to_digits
from homcheck.model.terms import Term


class Symmetry(NamedTuple):
    """It sends the map xi to x -> s^-1(xi(image[x])). The permutation s usually moves no value."""

    image: tuple[int, ...]
    mirrors: bool = False
    """s sends v to target + 1 - v, and `image` turns the poset over."""
    renames: tuple[int, ...] = ()
    """s is this automorphism of the target, with s(v) at the place v - 1."""

    def on_values(self, target: int) -> tuple[int, ...]:
        """s, with s(v) at the place v."""
        return 0, *(self.renames or (range(target, 0, -1) if self.mirrors else range(1, target + 1)))


@dataclass(frozen=True)
class Count:
    """How many maps there are. Linear extensions are the maps onto a chain of the poset's size."""

    up_to: tuple[Symmetry, ...] = ()
    """Generators of a group that preserves the maps and the statistic. Its orbits are what is counted."""
    by: Term | None = None
    """A statistic. The answer is then a table from its values to their counts."""
    all_automorphisms: bool = False
    """The group is that of all the poset's automorphisms, so it can be taken apart along with the poset."""


@dataclass(frozen=True)
class Polynomial:
    """The count as a polynomial in the length of the target: a table from powers to coefficients.

    The problem's constraints only compare values, and its target is at least 2.
    """


@dataclass(frozen=True)
class Coefficients:
    """The paper's a_T: a table from the mask of each down-set T of the up-set `upper` to a count of maps.

    Those maps to C3 have xi <= 2 on T and xi = 3 on the rest of `upper`.
    """

    upper: int


Question: TypeAlias = Count | Polynomial | Coefficients
HOW_MANY = Count()
Number: TypeAlias = int | Fraction
"""Only the coefficients of a polynomial can be fractions."""


class Table(Mapping[int, Number]):
    """An answer with several entries: keys in increasing order, and entries of 0 left out."""

    def __init__(self, entries: Mapping[int, Number] | Iterable[tuple[int, Number]] = ()) -> None:
        self._entries = {key: number for key, number in sorted(dict(entries).items()) if number}

    def __getitem__(self, key: int) -> Number:
        return self._entries[key]

    def __iter__(self) -> Iterator[int]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __hash__(self) -> int:
        return hash(tuple(self._entries.items()))

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{key}: {number_text(number)}" for key, number in self.items()) + "}"


Answer: TypeAlias = int | Table


def total(answer: Answer) -> int:
    """The integer itself, or the sum of a table's entries: for a polynomial, its value at 1."""
    return answer if isinstance(answer, int) else int(sum(answer.values()))


def number_text(number: Number) -> str:
    return to_digits(number.numerator) + (
        f"/{to_digits(number.denominator)}" if number.denominator > 1 else ""
    )
