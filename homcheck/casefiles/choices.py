"""The settings that a flag, a case and a project can each make, and how their values are written."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from homcheck.model import InputError
from homcheck.model.errors import quote

_SECONDS = {None: 1, "s": 1, "m": 60, "min": 60, "h": 3600}
_BYTES = {None: 1, "k": 2**10, "m": 2**20, "g": 2**30, "t": 2**40}


@dataclass(frozen=True)
class Choices:
    """None leaves a setting open."""

    engines: tuple[str, ...] | None = None
    quorum: int | None = None
    timeout: float | None = None


def parse_names(texts: Iterable[str]) -> tuple[str, ...]:
    """Engine names, each text holding one or several with commas between."""
    if names := tuple(name.strip() for text in texts for name in text.split(",") if name.strip()):
        return names
    raise InputError("the list of engines is empty", "Name one at least, as in recursion,cp.")


def parse_positive(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}", text.strip()):
        raise InputError(f"{quote(text)} is not a whole number from 1 up", "Write one such as 2.")
    return int(text)


def parse_seconds(text: str) -> float:
    match = re.fullmatch(r"([0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?)\s*(s|m|min|h)?", text.strip().lower())
    if not match or not 0 < float(match[1]) < 1e9:
        raise InputError(
            f"{quote(text)} is not a time above 0", "Write seconds such as 60 or 0.5, or 10m or 2h."
        )
    return float(match[1]) * _SECONDS[match[2]]


def parse_memory(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]+)?)\s*(?:([kmgt])i?)?b?", text.strip().lower())
    size = int(float(match[1]) * _BYTES[match[2]]) if match else 0
    if size < _BYTES["m"]:
        raise InputError(
            f"{quote(text)} is not an amount of memory from 1M up", "Write one such as 500M or 4G."
        )
    return size
