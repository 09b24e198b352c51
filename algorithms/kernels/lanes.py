"""A numba type for a vector of doubles, so that a kernel works on many points at once.

LLVM maps it to the registers that the CPU has. Each lane gets plain IEEE arithmetic and never
sees another lane, so results do not depend on the width. A number mixes with lanes as it does
with an array.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    models,
    register_model,
    type_callable,
)

from laguerre_lab.algorithms.kernels import jit

Lanes: TypeAlias = Any
Memory: TypeAlias = Any  # what `scratch` returns: doubles, indexed without checks

#: Two registers. With one the CPU waits on each result, and with four it runs out of them.
WIDTH = 16 if jit.has_avx512() else 8

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_INDEX = ir.IntType(64)
_BITS = ir.VectorType(_INDEX, WIDTH)


class _LanesType(types.Type):
    def unify(self, typing: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None


_LANES = _LanesType("lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _DOUBLES)


@lower_cast(types.Number, _LanesType)
def _broadcast(context: Any, builder: Any, given: Any, wanted: Any, value: Any) -> Any:
    double = context.cast(builder, value, given, types.float64)
    first = builder.insert_element(_DOUBLES(ir.Undefined), double, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _on_lanes(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Return a numba lowering that broadcasts the arguments and hands them to `emit`."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(arguments, signature.args, strict=True)
        return emit(builder, *(context.cast(builder, v, kind, _LANES) for v, kind in pairs))

    return lower


def _define(function: Callable[..., Any], emit: Callable[..., Any], *patterns: Any) -> None:
    def of_one(a: Any) -> Any:
        return _LANES if a == _LANES else None

    def of_two(a: Any, b: Any) -> Any:
        return _LANES if _LANES in (a, b) else None

    type_callable(function)(lambda typing: of_one if len(patterns[0]) == 1 else of_two)
    for pattern in patterns:
        lower_builtin(function, *pattern)(_on_lanes(emit))


def _bits(builder: Any, value: Any) -> Any:
    return builder.bitcast(value, _BITS)


def _magnitude(builder: Any, value: Any) -> Any:
    return builder.bitcast(builder.and_(_bits(builder, value), _BITS(2**63 - 1)), _DOUBLES)


def _square_root(builder: Any, value: Any) -> Any:
    prototype, name = ir.FunctionType(_DOUBLES, [_DOUBLES]), f"llvm.sqrt.v{WIDTH}f64"
    return builder.call(cgutils.get_or_insert_function(builder.module, prototype, name), [value])


_MIXED = (_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)
_define(operator.add, ir.IRBuilder.fadd, *_MIXED)
_define(operator.sub, ir.IRBuilder.fsub, *_MIXED)
_define(operator.mul, ir.IRBuilder.fmul, *_MIXED)
_define(operator.truediv, ir.IRBuilder.fdiv, *_MIXED)
_define(operator.neg, ir.IRBuilder.fneg, (_LanesType,))
_define(abs, _magnitude, (_LanesType,))
_define(math.sqrt, _square_root, (_LanesType,))


@intrinsic
def broadcast(typing: Any, number: Any) -> Any:
    """Return the number in every lane."""
    return _LANES(number), _on_lanes(lambda builder, value: value)


@intrinsic
def if_less(typing: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """Return `then` where a < b, and `otherwise` elsewhere, which includes NaN."""

    def emit(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)

    return _LANES(a, b, then, otherwise), _on_lanes(emit)


@intrinsic
def if_equal(typing: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """Return `then` where a == b, and `otherwise` elsewhere, which includes NaN."""

    def emit(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
        return builder.select(builder.fcmp_ordered("==", a, b), then, otherwise)

    return _LANES(a, b, then, otherwise), _on_lanes(emit)


@intrinsic
def all_less(typing: Any, a: Any, b: Any) -> Any:
    """Say whether a < b in every lane. It is not where either is NaN."""

    def emit(builder: Any, a: Any, b: Any) -> Any:
        mask = builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(WIDTH))
        return builder.icmp_unsigned("==", mask, ir.IntType(WIDTH)(-1))

    return types.boolean(a, b), _on_lanes(emit)


@intrinsic
def last_bit(typing: Any, value: Any) -> Any:
    """Return the largest power of two of which a finite value is a multiple, or 0 for 0."""

    def emit(builder: Any, value: Any) -> Any:
        size = _magnitude(builder, value)
        bits = _bits(builder, size)
        without = builder.bitcast(builder.and_(bits, builder.sub(bits, _BITS(1))), _DOUBLES)
        no_fraction = builder.icmp_unsigned("==", builder.shl(bits, _BITS(12)), _BITS(0))
        return builder.select(no_fraction, size, builder.fsub(size, without))

    return _LANES(value), _on_lanes(emit)


# The next two move an integer between a double's exponent field and the last bits of
# 2**52 + 1023 + integer. Before AVX-512, x86 has no vector conversion of 64-bit integers.
_BIASED = 2.0**52 + 1023


@jit.inline
def least(a: Lanes, b: Lanes) -> Lanes:
    return if_less(b, a, b, a)


@jit.inline
def clipped(value: Lanes, limit: float) -> Lanes:
    return if_less(value, -limit, -limit, if_less(limit, value, limit, value))


@intrinsic
def exponent(typing: Any, value: Any) -> Any:
    """Return floor(log2 |value|) of a normal number, as a double."""

    def emit(builder: Any, value: Any) -> Any:
        field = builder.lshr(_bits(builder, _magnitude(builder, value)), _BITS(52))
        biased = builder.or_(field, _bits(builder, _DOUBLES(2.0**52)))
        return builder.fsub(builder.bitcast(biased, _DOUBLES), _DOUBLES(_BIASED))

    return _LANES(value), _on_lanes(emit)


@intrinsic
def power_of_two(typing: Any, power: Any) -> Any:
    """Return 2**power, for a whole number from -1022 to 1023."""

    def emit(builder: Any, power: Any) -> Any:
        biased = _bits(builder, builder.fadd(power, _DOUBLES(_BIASED)))
        return builder.bitcast(builder.shl(biased, _BITS(52)), _DOUBLES)

    return _LANES(power), _on_lanes(emit)


@intrinsic(prefer_literal=True)
def scratch(typing: Any, size: Any) -> Any:
    """Return a constant number of uninitialised doubles on the stack, aligned for vectors."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        with builder.goto_entry_block():
            memory = builder.alloca(ir.DoubleType(), size.literal_value)
        memory.align = 64
        return memory

    return types.CPointer(types.float64)(size), lower


def _data(context: Any, builder: Any, kind: Any, memory: Any) -> Any:
    if isinstance(kind, types.Array):
        return context.make_array(kind)(context, builder, memory).data
    return memory


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = _data(context, builder, signature.args[0], arguments[0])
    return builder.bitcast(builder.gep(data, [arguments[1]]), _DOUBLES.as_pointer())


@intrinsic
def load(typing: Any, array: Any, start: Any) -> Any:
    """Return WIDTH doubles of scratch memory or a contiguous array. Bounds are not checked."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return _LANES(array, types.intp), lower


@intrinsic
def store(typing: Any, array: Any, start: Any, value: Any) -> Any:
    """Write WIDTH doubles to scratch memory or a contiguous array. Bounds are not checked."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.none(array, types.intp, _LANES), lower


@intrinsic
def load_columns(typing: Any, table: Any, rows: Any, first: Any, column: Any) -> Any:
    """Return table.flat[rows + column] and the next column, for WIDTH `rows` from `first` on.

    Loading two neighbours at once and sorting them out is faster than gathering.
    Bounds are not checked.
    """

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data, starts = (_data(context, builder, signature.args[at], arguments[at]) for at in (0, 1))

        def shuffled(a: Any, b: Any, order: list[int]) -> Any:
            return builder.shuffle_vector(a, b, ir.VectorType(ir.IntType(32), len(order))(order))

        def joined(lanes: range) -> Any:
            if len(lanes) > 1:
                half, order = len(lanes) // 2, list(range(2 * len(lanes)))
                return shuffled(joined(lanes[:half]), joined(lanes[half:]), order)
            start = builder.load(builder.gep(starts, [builder.add(arguments[2], _INDEX(lanes[0]))]))
            address = builder.gep(data, [builder.add(start, arguments[3])])
            two = ir.VectorType(ir.DoubleType(), 2)
            return builder.load(builder.bitcast(address, two.as_pointer()), align=8)

        even, odd = joined(range(0, WIDTH, 2)), joined(range(1, WIDTH, 2))
        first = [lane - lane % 2 + WIDTH * (lane % 2) for lane in range(WIDTH)]
        columns = [shuffled(even, odd, [at + offset for at in first]) for offset in range(2)]
        return context.make_tuple(builder, signature.return_type, columns)

    return types.UniTuple(_LANES, 2)(table, rows, types.intp, types.intp), lower


@intrinsic
def prefetch(typing: Any, array: Any, at: Any) -> Any:
    """Ask the CPU to bring array.flat[at] into its cache."""

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.bitcast(
            _address(context, builder, signature, arguments), cgutils.voidptr_t
        )
        read, keep, data = (cgutils.int32_t(flag) for flag in (0, 3, 1))
        prototype = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, prototype, "llvm.prefetch.p0")
        builder.call(function, [address, read, keep, data])
        return context.get_dummy_value()

    return types.none(array, types.intp), lower
