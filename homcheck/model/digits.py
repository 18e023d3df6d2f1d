"""Integers to and from text at any length, without touching the interpreter's limit on digits."""

_DIRECT = 600  # below the smallest limit that the interpreter can be given


def to_digits(number: int) -> str:
    if number < 0:
        return "-" + to_digits(-number)
    if number.bit_length() <= 3 * _DIRECT:  # a digit holds over 3 bits
        return str(number)
    half = number.bit_length() * 3 // 20  # about half of its digits
    high, low = divmod(number, 10**half)
    return to_digits(high) + to_digits(low).zfill(half)


def from_digits(digits: str) -> int:
    """The value of a string of decimal digits."""
    if len(digits) <= _DIRECT:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return from_digits(digits[:-half]) * scale + from_digits(digits[-half:])
