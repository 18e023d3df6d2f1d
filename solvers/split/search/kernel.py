"""The search compiled: the store for arrays, and with it the text of `propagation` and `tree`.

A slot is a row of `numbers`: the number of its 64-bit limbs, then those limbs, of which the last is not 0.
A row has room for the largest count and two limbs more, and row 0 is scratch.
The functions here do what those of the same names in `store` do. Keys are compared in full.
"""

from types import FunctionType
from typing import Any, NamedTuple

from numba.core import types
from numba.extending import intrinsic

from homcheck.solvers.split.machine.compiling import kernel, subroutine
from homcheck.solvers.split.machine.words import lowest, multiply_add
from homcheck.solvers.split.search import propagation, tree
from homcheck.solvers.split.search.propagation import BUCKETS, FULL, LIMBS, ROOM, USED, WORK, State, Tables
from homcheck.solvers.split.search.tree import Plan

# An entry of the memo: the next entry in its bucket or 0, the place of its count or 0 while that is unknown,
# the place of its last word within it, and its key.
_NEXT, _COUNT, _LAST, _KEY = range(4)

_types: Any = types
_intrinsic: Any = intrinsic


@_intrinsic  # type: ignore[untyped-decorator]
def _addresses(_: Any, arrays: Any) -> Any:
    """The same named tuple with a bare address for each array, which compiles several times as fast."""
    result = _types.NamedUniTuple(_types.CPointer(types.int64), len(arrays), arrays.instance_class)

    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        parts = (builder.extract_value(arguments[0], place) for place in range(len(arrays)))
        starts = [context.make_array(arrays.dtype)(context, builder, part).data for part in parts]
        return context.make_tuple(builder, result, starts)

    return result(arrays), emit


@subroutine
def clear(state: State, slot: int) -> None:
    state.numbers[slot * state.at[LIMBS]] = 0


@subroutine
def is_zero(state: State, slot: int) -> bool:
    return not state.numbers[slot * state.at[LIMBS]]


@subroutine
def _copy(source: Any, start: int, target: Any, row: int) -> None:
    for limb in range(source[start] + 1):
        target[row + limb] = source[start + limb]


@subroutine
def _carry(numbers: Any, row: int, limb: int, carry: int) -> None:
    """Add a word to a limb, counted from 1."""
    while carry:
        while numbers[row] < limb:
            numbers[row] += 1
            numbers[row + numbers[row]] = 0
        numbers[row + limb], carry = multiply_add(0, 0, numbers[row + limb], carry)
        limb += 1


@subroutine
def _add_multiple(numbers: Any, row: int, shift: int, factor: int, other: int) -> None:
    """Add factor * 2^(64 * shift) times another row. Neither is 0."""
    length, carry = numbers[other], 0
    while numbers[row] < shift + length:
        numbers[row] += 1
        numbers[row + numbers[row]] = 0
    for limb in range(1, length + 1):
        place = row + shift + limb
        numbers[place], carry = multiply_add(factor, numbers[other + limb], numbers[place], carry)
    _carry(numbers, row, shift + length + 1, carry)


@subroutine
def add_power(state: State, slot: int, words: int) -> None:
    _carry(state.numbers, slot * state.at[LIMBS], words + 1, 1)


@subroutine
def add(state: State, slot: int, other: int) -> None:
    if not is_zero(state, other):
        _add_multiple(state.numbers, slot * state.at[LIMBS], 0, 1, other * state.at[LIMBS])


@subroutine
def multiply(state: State, slot: int, other: int) -> None:
    numbers, row, second = state.numbers, slot * state.at[LIMBS], other * state.at[LIMBS]
    numbers[0] = 0
    if numbers[second]:
        for limb in range(numbers[row]):
            if numbers[row + limb + 1]:
                state.at[WORK] += numbers[second] // 4
                _add_multiple(numbers, 0, limb, numbers[row + limb + 1], second)
    _copy(numbers, 0, numbers, row)


@subroutine
def recall(state: State, length: int, slot: int) -> int:
    memo, entry = state.memo, state.at[USED]
    if entry + _KEY + 2 * (length + 1) > state.at[ROOM]:  # a word is packed into at most 10 bytes
        state.at[FULL] = 1
        return 0
    # The key is packed at the end of the memo, 7 bits to a byte. The 8th is set on a word's last byte.
    end = entry + _KEY
    word = filled = 0
    for place in range(length):
        rest, more = state.key[place], True
        while more:
            low, rest = rest & 127, rest >> 7 & (1 << 57) - 1
            more = rest != 0
            word |= (low if more else low | 128) << filled
            filled += 8
            if filled == 64:
                memo[end], end, word, filled = word, end + 1, 0, 0
    memo[end], memo[entry + _LAST] = word, end - entry
    mixed = 0
    for place in range(entry + _LAST, end + 1):
        low, high = multiply_add(mixed ^ memo[place], 0x2545F4914F6CDD1D, place - entry, 0)
        mixed = low ^ high
    bucket = mixed & state.at[BUCKETS] - 1
    other = state.heads[bucket]
    while other:
        place = _LAST
        while entry + place <= end and memo[other + place] == memo[entry + place]:
            place += 1
        count = memo[other + _COUNT]
        if entry + place > end and count:
            _copy(memo, count, state.numbers, slot * state.at[LIMBS])
            return -1
        other = memo[other + _NEXT]
    memo[entry + _NEXT], memo[entry + _COUNT] = state.heads[bucket], 0
    state.heads[bucket], state.at[USED] = entry, end + 1
    return int(entry)


@subroutine
def keep(state: State, entry: int, slot: int) -> None:
    count, row = state.at[USED], slot * state.at[LIMBS]
    if count + state.at[LIMBS] > state.at[ROOM]:
        state.at[FULL] = 1
    else:
        _copy(state.numbers, row, state.memo, count)
        state.memo[entry + _COUNT], state.at[USED] = count, count + state.numbers[row] + 1


def _compiled(name: str) -> Any:
    """A function of the search, with each name that it reaches bound to a compiled function.

    Both modules then share one namespace, so no name may mean different things in them.
    """
    names = vars(propagation) | vars(tree)
    for key, function in list(names.items()):
        if isinstance(function, FunctionType) and function is not NamedTuple:
            names[key] = subroutine(FunctionType(function.__code__, names))
    store = clear, is_zero, add_power, add, multiply, recall, keep
    names.update({function.__name__: function for function in store}, lowest=lowest)
    return names[name]


_advance = _compiled("advance")


@kernel
def advance(tables: Tables, state: State, plan: Plan, work: int) -> bool:
    return bool(_advance(_addresses(tables), _addresses(state), plan, work))
