"""Machine operations that Numba lacks: bit masks of several words held in registers, and limb arithmetic.

All words are int64 and read as unsigned. A kernel is compiled for one width of mask, which it learns from
the length of a tuple, its argument `width`.

An intrinsic runs while a kernel is compiled. It gets the types of its arguments, and returns its signature
with a function that emits its LLVM code. No place in an array is checked.
"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import NDArray

from homcheck.solvers.split.machine.compiling import subroutine

Words = NDArray[np.int64]
Width = tuple[int, ...]

NONE = np.zeros(0, np.int64)
"""Stands for any array of words among the arguments of `prepare`."""

_WORD, _DOUBLE = ir.IntType(64), ir.IntType(128)
_types: Any = types  # its annotations are partial
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


def pack(masks: list[int], words: int) -> Words:
    """The masks one after another, each in so many words with the lowest first."""
    data = b"".join([mask.to_bytes(8 * words, "little") for mask in masks])
    return np.frombuffer(data, "<i8").astype(np.int64)


def words_for(bits: int) -> int:
    """The width of a mask: a power of two, and 2 at least, so that few widths are ever compiled."""
    return max(2, 1 << ((bits - 1) // 64).bit_length())


def unpack(limbs: Words) -> int:
    return int.from_bytes(limbs.astype("<i8").tobytes(), "little")


class _Mask(_types.Type):  # type: ignore[misc]
    def __init__(self, words: int) -> None:
        self.words = words
        self.vector = ir.VectorType(_WORD, words)
        super().__init__(f"Mask{words}")


@cast(Any, register_model)(_Mask)
class _MaskModel(cast(Any, models).PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, mask: _Mask) -> None:
        super().__init__(manager, mask, mask.vector)


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cast(Any, cgutils).get_or_insert_function(builder.module, signature, name), arguments)


def _fold(builder: Any, operation: str, vector: Any) -> Any:
    return _call(builder, f"llvm.vector.reduce.{operation}.v{vector.type.count}i64", _WORD, vector)


def _ones(builder: Any, vector: Any) -> Any:
    return _call(builder, f"llvm.ctpop.v{vector.type.count}i64", vector.type, vector)


def _address(context: Any, builder: Any, signature: Any, arguments: Any, pointee: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), pointee.as_pointer())


@_intrinsic
def load(_: Any, array: Any, start: Any, width: Any) -> Any:
    """The mask in array[start : start + len(width)]."""
    mask = _Mask(len(width))

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments, mask.vector), align=8)

    return mask(array, types.int64, width), emit


def _element(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _address(context, builder, signature, arguments, ir.IntType(signature.args[0].dtype.bitwidth))


@_intrinsic
def get(_: Any, array: Any, place: Any) -> Any:
    """array[place], without the test for a negative place."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.zext(builder.load(_element(context, builder, signature, arguments)), _WORD)

    return types.int64(array, types.int64), emit


@_intrinsic
def put(_: Any, array: Any, place: Any, word: Any) -> Any:
    """array[place] = word, without the test for a negative place."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _element(context, builder, signature, arguments)
        builder.store(builder.trunc(arguments[2], ir.IntType(array.dtype.bitwidth)), address)

    return types.void(array, types.int64, types.int64), emit


@_intrinsic
def publish(_: Any, array: Any, place: Any, word: Any) -> Any:
    """`put`, so that a thread that reads the word with `observe` sees all that was written before it."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store_atomic(arguments[2], _element(context, builder, signature, arguments), "release", 8)

    return types.void(array, types.int64, types.int64), emit


@_intrinsic
def observe(_: Any, array: Any, place: Any) -> Any:
    """`get`, for a word that another thread may `publish`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load_atomic(_element(context, builder, signature, arguments), "acquire", 8)

    return types.int64(array, types.int64), emit


@_intrinsic
def prefetch(_: Any, array: Any, place: Any) -> Any:
    """Start to bring array[place] into the cache. The place need not exist."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments, ir.IntType(8))
        _call(builder, "llvm.prefetch.p0", ir.VoidType(), address, *map(ir.IntType(32), (0, 3, 1)))

    return types.void(array, types.int64), emit


@_intrinsic
def store(_: Any, array: Any, start: Any, mask: Any) -> Any:
    """Write a mask to the words from array[start] on."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments, mask.vector), align=8)

    return types.void(array, types.int64, mask), emit


def _lanewise(operation: Callable[[Any, Any], Any], instruction: str) -> None:
    @_intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        return left(left, right), lambda _c, builder, _s, masks: getattr(builder, instruction)(*masks)

    def choose(left, right):  # type: ignore[no-untyped-def]  # Numba compares the two signatures
        return (lambda left, right: apply(left, right)) if isinstance(left, _Mask) else None

    cast(Any, overload)(operation, jit_options={"forceinline": True})(choose)


# A mask also serves as a vector of separate words, its lanes: nothing is carried from one to the next.
_lanewise(operator.and_, "and_")
_lanewise(operator.or_, "or_")
_lanewise(operator.xor, "xor")
_lanewise(operator.add, "add")
_lanewise(operator.sub, "sub")
_lanewise(operator.lshift, "shl")
_lanewise(operator.rshift, "lshr")


def _spread(builder: Any, word: Any, lanes: int) -> Any:
    vector = builder.insert_element(ir.VectorType(_WORD, lanes)(None), word, ir.IntType(32)(0))
    return builder.shuffle_vector(vector, vector, ir.VectorType(ir.IntType(32), lanes)(None))


@_intrinsic
def spread(_: Any, word: Any, width: Any) -> Any:
    """The word in every lane."""
    lanes = len(width)
    return _Mask(lanes)(types.int64, width), lambda _c, builder, _s, words: _spread(builder, words[0], lanes)


@_intrinsic
def equal(_: Any, a: Any, b: Any) -> Any:
    """All ones in the lanes in which two vectors agree, and zero in the others."""

    def emit(_context: Any, builder: Any, _signature: Any, masks: Any) -> Any:
        return builder.sext(builder.icmp_unsigned("==", *masks), a.vector)

    return a(a, b), emit


@_intrinsic
def refill(_: Any, vector: Any, lanes: Any, array: Any, start: Any) -> Any:
    """The vector with the words from array[start] on in those lanes that are all ones, and their number."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.gep(context.make_array(array)(context, builder, arguments[2]).data, [arguments[3]])
        chosen = builder.icmp_signed("<", arguments[1], vector.vector(None))
        name = f"llvm.masked.expandload.v{vector.words}i64"
        filled = _call(builder, name, vector.vector, address, chosen, arguments[0])
        count = builder.ctpop(builder.zext(builder.bitcast(chosen, ir.IntType(vector.words)), _WORD))
        return context.make_tuple(builder, signature.return_type, [filled, count])

    return _types.Tuple([vector, types.int64])(vector, lanes, array, types.int64), emit


@_intrinsic
def lane_sizes(_: Any, mask: Any) -> Any:
    """In each lane, the number of its bits that are set."""
    return mask(mask), lambda _c, builder, _s, masks: _ones(builder, masks[0])


@_intrinsic
def lane_sum(_: Any, mask: Any) -> Any:
    return types.int64(mask), lambda _c, builder, _s, masks: _fold(builder, "add", masks[0])


@_intrinsic
def matches(_: Any, array: Any, start: Any, care: Any, want: Any) -> Any:
    """A word whose bit i says whether array[start + i] & care == want. All 64 words are read."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments, ir.VectorType(_WORD, 64))
        seen = builder.and_(builder.load(address, align=8), _spread(builder, arguments[2], 64))
        return builder.bitcast(builder.icmp_unsigned("==", seen, _spread(builder, arguments[3], 64)), _WORD)

    return types.int64(array, types.int64, types.int64, types.int64), emit


@_intrinsic
def empty(_: Any, mask: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, masks: Any) -> Any:
        return builder.icmp_unsigned("==", _fold(builder, "or", masks[0]), _WORD(0))

    return types.boolean(mask), emit


@_intrinsic
def size(_: Any, mask: Any) -> Any:
    """The number of members of a mask."""
    return types.int64(mask), lambda _c, builder, _s, masks: _fold(builder, "add", _ones(builder, masks[0]))


@_intrinsic
def sizes(_: Any, a: Any, b: Any, c: Any) -> Any:
    """The sizes of three masks, for the price of one sum over their words. Each must be below 2^16."""

    def emit(context: Any, builder: Any, signature: Any, masks: Any) -> Any:
        shifted = [builder.shl(_ones(builder, masks[k]), a.vector([16 * k] * a.words)) for k in range(3)]
        total = _fold(builder, "add", reduce(builder.add, shifted))
        fields = [builder.and_(builder.lshr(total, _WORD(16 * k)), _WORD(0xFFFF)) for k in range(3)]
        return context.make_tuple(builder, signature.return_type, fields)

    return _types.UniTuple(types.int64, 3)(a, b, c), emit


@_intrinsic
def scatter(_: Any, mask: Any) -> Any:
    """A hash of 31 bits. It chooses where to look for a key and never stands in for it."""
    odd = [pow(0x9E3779B97F4A7C15, word + 1, 1 << 64) for word in range(mask.words)]

    def emit(_context: Any, builder: Any, _signature: Any, masks: Any) -> Any:
        folded = builder.xor(masks[0], builder.lshr(masks[0], mask.vector([29] * mask.words)))
        total = _fold(builder, "add", builder.mul(folded, mask.vector(odd)))
        total = builder.mul(builder.xor(total, builder.lshr(total, _WORD(32))), _WORD(odd[0]))
        return builder.lshr(total, _WORD(33))

    return types.int64(mask), emit


@_intrinsic
def stir(_: Any, code: Any, word: Any) -> Any:
    """A hash that has taken in one more word. It starts at 0, and words of 0 leave it there."""

    def emit(_context: Any, builder: Any, _signature: Any, words: Any) -> Any:
        product = builder.mul(builder.zext(builder.xor(*words), _DOUBLE), _DOUBLE(0x9E3779B97F4A7C15))
        low, high = (builder.trunc(half, _WORD) for half in (product, builder.lshr(product, _DOUBLE(64))))
        return builder.lshr(builder.mul(builder.xor(low, high), _WORD(0xD6E8FEB86659FD93)), _WORD(20))

    return types.int64(types.int64, types.int64), emit


@_intrinsic
def short(_: Any) -> Any:
    """Marks a loop of one or two turns, which LLVM would slow down by unrolling and vectorising it."""

    def emit(_context: Any, builder: Any, _signature: Any, _arguments: Any) -> None:
        nothing = builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
        nothing.attributes.add("convergent")

    return types.void(), emit


@_intrinsic
def lowest(_: Any, word: Any) -> Any:
    """The place of the lowest bit of a word that is not zero."""

    def emit(_context: Any, builder: Any, _signature: Any, words: Any) -> Any:
        return builder.cttz(words[0], ir.IntType(1)(1))

    return types.int64(types.int64), emit


@_intrinsic
def ones(_: Any, word: Any) -> Any:
    """The number of bits that are set in a word."""
    return types.int64(types.int64), lambda _c, builder, _s, words: builder.ctpop(words[0])


@_intrinsic
def multiply_add(_: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """The low and the high word of a * b + c + d, which is at most (2^64 - 1)^2 + 2 (2^64 - 1) < 2^128."""

    def emit(context: Any, builder: Any, signature: Any, words: Any) -> Any:
        a, b, c, d = (builder.zext(word, _DOUBLE) for word in words)
        total = builder.add(builder.add(builder.mul(a, b), c), d)
        halves = [builder.trunc(half, _WORD) for half in (total, builder.lshr(total, _DOUBLE(64)))]
        return context.make_tuple(builder, signature.return_type, halves)

    return _types.UniTuple(types.int64, 2)(*[types.int64] * 4), emit


@subroutine
def copy(target: Words, at: int, source: Words, start: int, count: int) -> None:
    """A few words, from the first to the last."""
    for word in range(count):
        short()
        put(target, at + word, get(source, start + word))
