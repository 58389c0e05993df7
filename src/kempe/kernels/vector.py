"""Sixty-four unsigned bytes as one value in a kernel.

LLVM lowers the type to whatever the processor has, so every machine computes the same result. A mask is a
64-bit word whose bit i stands for lane i.
"""

from typing import Any

from llvmlite import ir
from numba import int64, types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from kempe.kernels.instruction import call_llvm, instruction

LANES = 64
BYTE = ir.IntType(8)
BYTES = ir.VectorType(BYTE, LANES)
FLAGS = ir.VectorType(ir.IntType(1), LANES)
MASK = ir.IntType(LANES)


class VectorType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="ByteVector")


class VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, BYTES)


register_model(VectorType)(VectorModel)
vector = VectorType()


def _address(context: Any, builder: Any, array_type: Any, array: Any, start: Any) -> Any:
    fields = context.make_array(array_type)(context, builder, array)
    if context.enable_boundscheck:
        for index in (start, builder.add(start, start.type(LANES * 8 // array_type.dtype.bitwidth - 1))):
            cgutils.do_boundscheck(context, builder, index, fields.nitems)
    return builder.bitcast(builder.gep(fields.data, [start]), BYTES.as_pointer())


def _load(_typing: Any, array: Any, start: Any) -> Any:
    """Return the 64 bytes from item `start` on, counted through the whole of a contiguous array."""

    def emit(context: Any, builder: Any, _types: Any, operands: Any) -> Any:
        return builder.load(_address(context, builder, array, *operands), align=1)

    return vector(array, int64), emit


def _store(_typing: Any, array: Any, start: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, _types: Any, operands: Any) -> Any:
        builder.store(operands[2], _address(context, builder, array, *operands[:2]), align=1)
        return context.get_dummy_value()

    return types.none(array, int64, vector), emit


load = intrinsic(_load)
store = intrinsic(_store)


def broadcast(builder: Any, value: Any, lanes: Any) -> Any:
    """Emit a vector of the given LLVM type with the value in every lane."""
    first = builder.insert_element(
        lanes(ir.Undefined), builder.trunc(value, lanes.element), ir.IntType(32)(0)
    )
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), lanes.count)(None))


@instruction(vector, int64)
def splat(builder: Any, value: Any) -> Any:
    return broadcast(builder, value, BYTES)


@instruction(vector, int64)
def spread(builder: Any, mask: Any) -> Any:
    """Return -1 in the mask's lanes and 0 in the others, which takes fewer instructions than 1 does."""
    return builder.sext(builder.bitcast(mask, FLAGS), BYTES)


@instruction(vector, int64, vector, vector)
def select(builder: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    return builder.select(builder.bitcast(mask, FLAGS), chosen, otherwise)


@instruction(vector, vector, vector)
def add(builder: Any, left: Any, right: Any) -> Any:
    return builder.add(left, right)


@instruction(vector, vector, vector)
def subtract(builder: Any, left: Any, right: Any) -> Any:
    return builder.sub(left, right)


@instruction(vector, vector, vector)
def union(builder: Any, left: Any, right: Any) -> Any:
    return builder.or_(left, right)


@instruction(vector, vector, vector)
def intersection(builder: Any, left: Any, right: Any) -> Any:
    return builder.and_(left, right)


@instruction(vector, vector, vector)
def add_saturated(builder: Any, left: Any, right: Any) -> Any:
    """Add, stopping at 255."""
    return call_llvm(builder, "llvm.uadd.sat.v64i8", BYTES, left, right)


@instruction(vector, vector, vector)
def minimum(builder: Any, left: Any, right: Any) -> Any:
    return call_llvm(builder, "llvm.umin.v64i8", BYTES, left, right)


@instruction(int64, vector)
def lowest(builder: Any, lanes: Any) -> Any:
    return builder.zext(call_llvm(builder, "llvm.vector.reduce.umin.v64i8", BYTE, lanes), MASK)


@instruction(int64, vector, vector)
def equal(builder: Any, left: Any, right: Any) -> Any:
    return builder.bitcast(builder.icmp_unsigned("==", left, right), MASK)


@instruction(int64, vector, vector)
def below(builder: Any, left: Any, right: Any) -> Any:
    return builder.bitcast(builder.icmp_unsigned("<", left, right), MASK)
