"""A small vector type for kernels: LANES numbers side by side, so that each sum or minimum is one instruction.

Numba vectorises plain loops, but not a running minimum, each step of which waits for the last. Several independent
running minima can share their steps, and this type says so. Integer sums wrap around, and no float may be NaN.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from finetsp.algorithms.runtime.jit import BOUNDS_CHECKED, Array, inline
from finetsp.algorithms.runtime.simd import in_every_lane

LANES = 8
_NO_NAN = ("nnan", "nsz")

Lanes = Any  # As an annotation.


class _LanesType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, ir.VectorType(manager.lookup(kind.dtype).get_value_type(), LANES))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Of array[index], for the first two arguments."""
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(array.data, [arguments[1]])


@intrinsic
def _load(typing: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = context.get_value_type(signature.return_type)
        return builder.load(
            builder.bitcast(_address(context, builder, signature, arguments), vector.as_pointer()), align=1
        )

    return _LanesType(array.dtype)(array, types.intp), generate


@intrinsic
def _spread(typing: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return in_every_lane(builder, builder.load(_address(context, builder, signature, arguments)), LANES)

    return _LanesType(array.dtype)(array, types.intp), generate


@intrinsic
def _store(typing: Any, array: Any, index: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        builder.store(arguments[2], builder.bitcast(address, arguments[2].type.as_pointer()), align=1)
        return context.get_dummy_value()

    return types.void(array, types.intp, _LanesType(array.dtype)), generate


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


def _constant(value_of: Any) -> Any:
    """An intrinsic that gives one value in every lane, in the type of an array."""

    def typed(typing: Any, array: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return ir.Constant(context.get_value_type(signature.return_type), [value_of(array.dtype)] * LANES)

        return _LanesType(array.dtype)(array), generate

    return intrinsic(typed)


zeros = _constant(lambda dtype: 0)
largest = _constant(lambda dtype: np.inf if isinstance(dtype, types.Float) else dtype.maxval)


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
minimum = _choice("<")
maximum = _choice(">")
