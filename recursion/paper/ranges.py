"""The ranges in which the closed formulas hold."""

from homcheck.model import InputError


def require(name: str, value: int, least: int, most: int | None = None) -> None:
    if not isinstance(value, int) or value < least or (most is not None and value > most):
        end = "up" if most is None else f"to {most}"
        raise InputError(f"{name} is {value!r}", f"Use a whole number from {least} {end}.")
