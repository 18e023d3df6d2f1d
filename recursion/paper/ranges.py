"""The ranges in which the closed formulas hold."""

from homcheck.model import InputError
from homcheck.model.foreign import whole_number


def require(name: str, value: int, least: int, most: int | None = None) -> int:
    """The value as a plain int, if it is in the range."""
    fix = f"Use a whole number from {least} {'up' if most is None else f'to {most}'}."
    number = whole_number(name, value, fix)
    if number < least or (most is not None and number > most):
        raise InputError(f"{name} is {number}", fix)
    return number
