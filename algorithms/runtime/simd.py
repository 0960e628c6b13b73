"""Instructions that Numba does not reach by itself: vector minima, the fused multiply-add and prefetching."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from finetsp.algorithms.runtime.jit import BOUNDS_CHECKED, Array, inline

_VECTOR_BITS = 512  # LLVM splits these into whatever the processor has.
_PADDING = _VECTOR_BITS // 32
_NO_NAN = ("nnan", "nsz")


def padded(size: int, dtype: Any) -> Array:
    """Zeros for `size` values, and room for the one vector that `min_plus` reads past them."""
    return np.zeros(size + _PADDING, dtype)


def call_llvm(builder: Any, name: str, result: Any, arguments: list[Any]) -> Any:
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    function = cgutils.get_or_insert_function(builder.module, signature, name)
    return builder.call(function, arguments, fastmath=() if isinstance(result, ir.IntType) else _NO_NAN)


def in_every_lane(builder: Any, value: Any, lanes: int) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, lanes), None)
    all_from_the_first = ir.Constant(ir.VectorType(ir.IntType(32), lanes), None)
    return builder.shuffle_vector(builder.insert_element(empty, value, ir.IntType(32)(0)), empty, all_from_the_first)


def vector_at(builder: Any, data: Any, index: Any, lanes: int) -> Any:
    """The address of data[index], as that of a vector."""
    return builder.bitcast(builder.gep(data, [index]), ir.VectorType(data.type.pointee, lanes).as_pointer())


def _less(builder: Any, dtype: Any, a: Any, b: Any) -> Any:
    if isinstance(dtype, types.Float):
        return builder.fcmp_ordered("<", a, b, flags=_NO_NAN)
    return builder.icmp_signed("<", a, b)


def largest_of(dtype: Any) -> float:
    return np.inf if isinstance(dtype, types.Float) else dtype.maxval


@intrinsic
def fmin(typing: Any, a: Any, b: Any) -> Any:
    """The smaller of two floats, neither of which is NaN."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return call_llvm(builder, "llvm.minnum.f64", ir.DoubleType(), list(arguments))

    return types.float64(types.float64, types.float64), generate


@intrinsic
def greater(typing: Any, a: Any, b: Any) -> Any:
    """The greater of two floats, neither of which is NaN. Unlike `fmax`, a running one is vectorised."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return call_llvm(builder, "llvm.maxnum.f64", ir.DoubleType(), list(arguments))

    return types.float64(types.float64, types.float64), generate


@inline
def fmax(a: float, b: float) -> float:
    return a if a > b else b


@intrinsic
def fma(typing: Any, a: Any, b: Any, c: Any) -> Any:
    """a b + c, rounded once."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return call_llvm(builder, "llvm.fma.f64", ir.DoubleType(), list(arguments))

    return types.float64(types.float64, types.float64, types.float64), generate


@intrinsic
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Start loading the cache line of array[index]."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.gep(context.make_array(array)(context, builder, arguments[0]).data, [arguments[1]])
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [builder.bitcast(address, cgutils.voidptr_t), word(0), word(3), word(1)])
        return context.get_dummy_value()

    return types.void(array, types.intp), generate


@intrinsic
def largest_value(typing: Any, array: Any) -> Any:
    """The value that stands for infinity in this array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.get_constant(array.dtype, largest_of(array.dtype))

    return array.dtype(array), generate


@intrinsic
def _vector_min_plus(typing: Any, a: Any, i: Any, b: Any, j: Any, c: Any, k: Any, count: Any) -> Any:
    dtype = a.dtype
    is_float = isinstance(dtype, types.Float)
    lanes = _VECTOR_BITS // dtype.bitwidth

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        scalar, size = context.get_value_type(dtype), arguments[6]
        vector, lane_numbers = ir.VectorType(scalar, lanes), ir.VectorType(ir.IntType(32), lanes)
        starts = [
            builder.gep(context.make_array(a)(context, builder, arguments[at]).data, [arguments[at + 1]])
            for at in (0, 2, 4)
        ]
        infinity = ir.Constant(vector, [largest_of(dtype)] * lanes)
        least = cgutils.alloca_once_value(builder, infinity)

        def sums(offset: Any) -> Any:
            x, y, z = (builder.load(vector_at(builder, start, offset, lanes), align=1) for start in starts)
            return builder.fsub(builder.fadd(x, y), z) if is_float else builder.sub(builder.add(x, y), z)

        def lower(values: Any) -> None:
            old = builder.load(least)
            builder.store(builder.select(_less(builder, dtype, values, old), values, old), least)

        whole = builder.and_(size, size.type(-lanes))
        with cgutils.for_range_slice(builder, size.type(0), whole, size.type(lanes)) as (offset, _):
            lower(sums(offset))
        rest = builder.trunc(builder.sub(size, whole), ir.IntType(32))
        rests = in_every_lane(builder, rest, lanes)
        wanted = builder.icmp_signed("<", ir.Constant(lane_numbers, list(range(lanes))), rests)
        lower(builder.select(wanted, sums(whole), infinity))
        name = f"fmin.v{lanes}f64" if is_float else f"smin.v{lanes}i{dtype.bitwidth}"
        return call_llvm(builder, f"llvm.vector.reduce.{name}", scalar, [builder.load(least)])

    return dtype(a, types.intp, a, types.intp, a, types.intp, types.intp), generate


@inline
def min_plus(a: Array, i: int, b: Array, j: int, c: Array, k: int, count: int) -> Any:
    """The least a[i + t] + b[j + t] - c[k + t] over 0 <= t < count, for `padded` arrays of one type.

    The last vector is masked. The compiler would finish in scalar steps instead, and the short rows of
    a k-opt search would spend most of their time there.
    """
    if BOUNDS_CHECKED:
        spare = min(len(a) - i, len(b) - j, len(c) - k) - count
        if min(i, j, k, count) < 0 or spare < _PADDING:
            raise IndexError("min_plus reads outside its arrays")
    return _vector_min_plus(a, i, b, j, c, k, count)


@inline
def argmin_plus(a: Array, i: int, b: Array, j: int, c: Array, k: int, count: int) -> int:
    """The first t at which `min_plus` finds its value."""
    best, least = 0, a[i] + b[j] - c[k]
    for t in range(1, count):
        value = a[i + t] + b[j + t] - c[k + t]
        if value < least:
            best, least = t, value
    return best


NODE_WIDTH = 16  # The entries of a wide tree's node, which the next two functions handle at once.


def _whole_node(context: Any, builder: Any, array_type: Any, array: Any) -> Any:
    vector = ir.VectorType(context.get_value_type(array_type.dtype), NODE_WIDTH)
    return builder.bitcast(context.make_array(array_type)(context, builder, array).data, vector.as_pointer())


@intrinsic
def count_below(typing: Any, keys: Any, value: Any) -> Any:
    """How many of NODE_WIDTH floats are less than the value."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = builder.load(_whole_node(context, builder, keys, arguments[0]), align=1)
        below = builder.fcmp_ordered("<", values, in_every_lane(builder, arguments[1], NODE_WIDTH))
        return builder.ctpop(builder.zext(builder.bitcast(below, ir.IntType(NODE_WIDTH)), ir.IntType(64)))

    return types.int64(keys, types.float64), generate


@intrinsic
def shift_in(typing: Any, array: Any, place: Any, value: Any) -> Any:
    """Insert a value among NODE_WIDTH others. Those from its place on move up, and the last is lost."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _whole_node(context, builder, array, arguments[0])
        old = builder.load(address, align=1)
        numbers = ir.VectorType(ir.IntType(32), NODE_WIDTH)
        lanes = ir.Constant(numbers, list(range(NODE_WIDTH)))
        moved = builder.shuffle_vector(old, old, ir.Constant(numbers, [0, *range(NODE_WIDTH - 1)]))
        places = in_every_lane(builder, builder.trunc(arguments[1], ir.IntType(32)), NODE_WIDTH)
        new = builder.select(builder.icmp_signed("<", lanes, places), old, moved)
        values = in_every_lane(builder, arguments[2], NODE_WIDTH)
        new = builder.select(builder.icmp_signed("==", lanes, places), values, new)
        builder.store(new, address, align=1)
        return context.get_dummy_value()

    return types.void(array, types.intp, array.dtype), generate
