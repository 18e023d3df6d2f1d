"""digraph6, as nauty's genposetg writes it: a poset a line, on the points 0..n-1."""

import re

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.notation.spelling import plain
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import Reading

# Each character holds six bits, the highest first, above the code 63.
_ONES = {chr(63 + six): [bit for bit in range(6) if six & 32 >> bit] for six in range(64)}
_WEIGHTS = bytes(max(code - 63, 0).bit_count() for code in range(256))  # the number of ones, by code


def read_digraph6(text: str, reading: Reading) -> list[Poset]:
    limits.CASES.check(text.count("\n&"))
    limits.RELATIONS.check(text.count("\n"))
    lines = enumerate((plain(line).removeprefix(">>digraph6<<") for line in text.split("\n")), 1)
    # nauty's own remarks begin with >.
    codes = [(number, line) for number, line in lines if line and line[0] not in ">#"]
    limits.CASES.check(len(codes))
    if not codes:
        raise InputError("the file has no posets", "Give genposetg the option o or t to print them.")
    posets = []
    for number, code in codes:
        with located(line=number):
            posets.append(_decode(code, reading))
    return posets


def _decode(code: str, reading: Reading) -> Poset:
    fix = "Each line is & and then one poset, as `genposetg N o` prints it."
    if not re.fullmatch("&[?-~]++", code):
        raise InputError(f"{quote(code)} is not digraph6", fix)
    # The size takes one character, or three after ~, or six after ~~. The matrix follows, padded with zeros.
    start, end = (3, 9) if code.startswith("&~~") else (2, 5) if code.startswith("&~") else (1, 2)
    size = sum((ord(six) - 63) << 6 * place for place, six in enumerate(reversed(code[start:end])))
    matrix, padding = code[end:], -size * size % 6
    if len(code) != end + (size * size + 5) // 6 or (ord(code[-1]) - 63) % (1 << padding):
        raise InputError(f"{quote(code)} does not have the length of a digraph on {size:,} points", fix)
    if 6 * len(matrix) > limits.RELATIONS.most:
        weights = matrix.encode().translate(_WEIGHTS)
        limits.RELATIONS.check(sum(ones * weights.count(ones) for ones in range(1, 7)) - size)
    diagram, names = Diagram(reading), list(map(str, range(size)))
    for name in names:
        diagram.point(name)
    for six in re.finditer("[^?]", matrix):
        for bit in _ONES[six[0]]:
            row, column = divmod(6 * six.start() + bit, size)
            diagram.relate(names[row], names[column])
    return diagram.poset(whole=True)


def write_digraph6(poset: Poset) -> str:
    size = poset.size
    limits.FILE_BYTES.check(size * size // 6)
    sixes = bytearray((size * size + 5) // 6)
    for lower, upper in poset.covers:
        place, bit = divmod(lower * size + upper, 6)
        sixes[place] |= 32 >> bit
    head = bytes([size] if size < 63 else [63, size >> 12, size >> 6 & 63, size & 63])
    characters = bytes.maketrans(bytes(range(64)), bytes(range(63, 127)))
    return f"&{(head + sixes).translate(characters).decode()}\n"
