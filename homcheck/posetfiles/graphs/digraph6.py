"""digraph6, as nauty's genposetg writes it, or without its & as Sage does: a poset a line, on 0..n-1."""

import re

from homcheck.model import InputError, Poset, limits
from homcheck.model.errors import located, quote
from homcheck.notation.spelling import plain
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import Reading

# Each character holds six bits, the highest first, above the code 63.
_ONES = {chr(63 + six): [bit for bit in range(6) if six & 32 >> bit] for six in range(64)}
_CHARACTERS, _SIXES = bytes(range(63, 127)), bytes(range(64))


def read_digraph6(text: str, reading: Reading) -> list[Poset]:
    limits.CASES.check(text.count("\n&"))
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


def parts_of(word: str) -> tuple[int, str] | None:
    """The size takes one character, or three after ~, or six after ~~. The matrix follows, padded with 0."""
    code = word[1:-1].replace("\\\\", "\\") if word[0] == word[-1] == "'" else word  # as Python quotes it
    if not (parts := re.fullmatch("(?:&|(?=..))(?:~~([?-~]{6})|~([?-~]{3})|([?-}]))([?-~]*+)", code)):
        return None
    digits, matrix = parts[1] or parts[2] or parts[3], parts[4]
    size = sum((ord(six) - 63) << 6 * place for place, six in enumerate(reversed(digits)))
    padded = (ord(code[-1]) - 63) % (1 << -size * size % 6) == 0
    return (size, matrix) if padded and len(matrix) == (size * size + 5) // 6 else None


def _decode(code: str, reading: Reading) -> Poset:
    if not (parts := parts_of(code)):
        fix = "Each line is one whole poset, as `genposetg N o` or Sage's dig6_string() prints it."
        raise InputError(f"{quote(code)} does not have the characters or the length of digraph6", fix)
    size, matrix = parts
    bits = int.from_bytes(matrix.encode().translate(bytes.maketrans(_CHARACTERS, _SIXES)))
    limits.RELATIONS.check(bits.bit_count() - size)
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
    return f"&{(head + sixes).translate(bytes.maketrans(_SIXES, _CHARACTERS)).decode()}\n"
