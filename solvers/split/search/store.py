"""Counts and the memo of a search in plain Python. `kernel` has the same functions for arrays.

A count is held in a slot. With weights it is a polynomial, whose coefficients are digits of one integer.
"""

from typing import Any


def clear(state: Any, slot: int) -> None:
    state.numbers[slot] = 0


def is_zero(state: Any, slot: int) -> bool:
    return not state.numbers[slot]


def add_power(state: Any, slot: int, words: int) -> None:
    """Add 2^(64 * words)."""
    state.numbers[slot] += 1 << 64 * words


def add(state: Any, slot: int, other: int) -> None:
    state.numbers[slot] += state.numbers[other]


def multiply(state: Any, slot: int, other: int) -> None:
    state.numbers[slot] *= state.numbers[other]


def recall(state: Any, length: int, slot: int) -> int:
    """Put the count of the key into a slot and return -1, or else return an entry in which to keep it."""
    entry: int = state.heads.setdefault(tuple(state.key[:length]), len(state.heads))
    if entry not in state.memo:
        return entry
    state.numbers[slot] = state.memo[entry]
    return -1


def keep(state: Any, entry: int, slot: int) -> None:
    state.memo[entry] = state.numbers[slot]
