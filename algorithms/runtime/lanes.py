"""A small vector type for kernels: LANES numbers side by side, so that each sum or minimum is one instruction.

Numba vectorises plain loops, but not a running minimum, each step of which waits for the last. Several independent
running minima can share their steps, and this type says so. Integer sums wrap around, and no float may be NaN.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from finetsp.algorithms.runtime.jit import BOUNDS_CHECKED, Array, inline
from finetsp.algorithms.runtime.simd import in_every_lane, largest_of, vector_at

LANES = 8
WIDE = 16  # The lanes of the functions whose names end in `wide`, for loops too short to pay for themselves with fewer.
_NO_NAN = ("nnan", "nsz")

Lanes = Any  # As an annotation.


class _LanesType(types.Type):
    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"Lanes({dtype}, {count})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, ir.VectorType(manager.lookup(kind.dtype).get_value_type(), kind.count))


def _data(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Of the array that is the first argument."""
    return context.make_array(signature.args[0])(context, builder, arguments[0]).data


def _loading(count: int) -> Any:
    def typed(typing: Any, array: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.load(
                vector_at(builder, _data(context, builder, signature, arguments), arguments[1], count), align=1
            )

        return _LanesType(array.dtype, count)(array, types.intp), generate

    return intrinsic(typed)


def _spreading(count: int) -> Any:
    def typed(typing: Any, array: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            address = builder.gep(_data(context, builder, signature, arguments), [arguments[1]])
            return in_every_lane(builder, builder.load(address), count)

        return _LanesType(array.dtype, count)(array, types.intp), generate

    return intrinsic(typed)


_load, _load_wide = _loading(LANES), _loading(WIDE)
_spread, _spread_wide = _spreading(LANES), _spreading(WIDE)


@intrinsic
def _store(typing: Any, array: Any, index: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = _data(context, builder, signature, arguments)
        builder.store(arguments[2], vector_at(builder, data, arguments[1], values.count), align=1)
        return context.get_dummy_value()

    return types.void(array, types.intp, _LanesType(array.dtype, values.count)), generate


@inline
def _check(array: Array, index: int, count: int) -> None:
    if index < 0 or index + count > len(array):
        raise IndexError("lanes lie outside their array")


@inline
def load(array: Array, index: int) -> Lanes:
    """The values from array[index] on."""
    if BOUNDS_CHECKED:
        _check(array, index, LANES)
    return _load(array, index)


@inline
def spread(array: Array, index: int) -> Lanes:
    """array[index] in every lane."""
    if BOUNDS_CHECKED:
        _check(array, index, 1)
    return _spread(array, index)


@inline
def store(array: Array, index: int, values: Lanes) -> None:
    if BOUNDS_CHECKED:
        _check(array, index, LANES)
    _store(array, index, values)


@inline
def load_wide(array: Array, index: int) -> Lanes:
    if BOUNDS_CHECKED:
        _check(array, index, WIDE)
    return _load_wide(array, index)


@inline
def spread_wide(array: Array, index: int) -> Lanes:
    if BOUNDS_CHECKED:
        _check(array, index, 1)
    return _spread_wide(array, index)


@inline
def store_wide(array: Array, index: int, values: Lanes) -> None:
    if BOUNDS_CHECKED:
        _check(array, index, WIDE)
    _store(array, index, values)


def _constant(value_of: Any, count: int) -> Any:
    """An intrinsic that gives one value in every lane, in the type of an array."""

    def typed(typing: Any, array: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return ir.Constant(context.get_value_type(signature.return_type), [value_of(array.dtype)] * count)

        return _LanesType(array.dtype, count)(array), generate

    return intrinsic(typed)


zeros = _constant(lambda dtype: 0, LANES)
largest = _constant(largest_of, LANES)
largest_wide = _constant(largest_of, WIDE)


def _lane_by_lane(on_integers: Any, on_floats: Any) -> Any:
    """An intrinsic on two vectors. The two functions take LLVM's builder and the operands."""

    def typed(typing: Any, a: Any, b: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            operation = on_floats if isinstance(a.dtype, types.Float) else on_integers
            return operation(builder, *arguments)

        return a(a, a), generate

    return intrinsic(typed)


def _choice(comparison: str) -> Any:
    return _lane_by_lane(
        lambda builder, a, b: builder.select(builder.icmp_signed(comparison, a, b), a, b),
        lambda builder, a, b: builder.select(builder.fcmp_ordered(comparison, a, b, flags=_NO_NAN), a, b),
    )


plus = _lane_by_lane(ir.IRBuilder.add, ir.IRBuilder.fadd)
minus = _lane_by_lane(ir.IRBuilder.sub, ir.IRBuilder.fsub)
times = _lane_by_lane(ir.IRBuilder.mul, ir.IRBuilder.fmul)
minimum = _choice("<")
maximum = _choice(">")
