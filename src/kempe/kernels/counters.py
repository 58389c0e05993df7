"""The vector type read as sixteen signed 32-bit counters. `vector.load` and `vector.store` move them."""

from typing import Any

from llvmlite import ir
from numba import int64

from kempe.kernels.instruction import call_llvm, instruction
from kempe.kernels.vector import BYTES, broadcast, vector

LANES = 16
COUNTER = ir.IntType(32)
COUNTERS = ir.VectorType(COUNTER, LANES)


def _read(builder: Any, *vectors: Any) -> list[Any]:
    return [builder.bitcast(lanes, COUNTERS) for lanes in vectors]


def _as_mask(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, ir.IntType(LANES)), ir.IntType(64))


@instruction(vector, int64)
def splat(builder: Any, value: Any) -> Any:
    return builder.bitcast(broadcast(builder, value, COUNTERS), BYTES)


@instruction(vector, int64, int64, int64)
def tent(builder: Any, peak_lane: Any, height: Any, cap: Any) -> Any:
    """Return `height` in the peak's lane and one less for each lane from it, but from 0 to `cap`."""
    offsets = builder.sub(COUNTERS(list(map(COUNTER, range(LANES)))), broadcast(builder, peak_lane, COUNTERS))
    distances = call_llvm(builder, "llvm.abs.v16i32", COUNTERS, offsets, ir.IntType(1)(0))
    heights = builder.sub(broadcast(builder, height, COUNTERS), distances)
    heights = call_llvm(builder, "llvm.smax.v16i32", COUNTERS, heights, COUNTERS(None))
    heights = call_llvm(builder, "llvm.smin.v16i32", COUNTERS, heights, broadcast(builder, cap, COUNTERS))
    return builder.bitcast(heights, BYTES)


@instruction(vector, vector, vector, int64)
def add_multiple(builder: Any, total: Any, lanes: Any, factor: Any) -> Any:
    total, lanes = _read(builder, total, lanes)
    return builder.bitcast(
        builder.add(total, builder.mul(lanes, broadcast(builder, factor, COUNTERS))), BYTES
    )


@instruction(vector, vector, vector, vector)
def add_products(builder: Any, total: Any, left: Any, right: Any) -> Any:
    total, left, right = _read(builder, total, left, right)
    return builder.bitcast(builder.add(total, builder.mul(left, right)), BYTES)


@instruction(int64, vector)
def total(builder: Any, lanes: Any) -> Any:
    added = call_llvm(builder, "llvm.vector.reduce.add.v16i32", COUNTER, *_read(builder, lanes))
    return builder.sext(added, ir.IntType(64))


@instruction(vector, int64, vector, vector)
def select(builder: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    flags = builder.bitcast(builder.trunc(mask, ir.IntType(LANES)), ir.VectorType(ir.IntType(1), LANES))
    return builder.bitcast(builder.select(flags, *_read(builder, chosen, otherwise)), BYTES)


@instruction(vector, vector, vector)
def minimum(builder: Any, left: Any, right: Any) -> Any:
    return builder.bitcast(
        call_llvm(builder, "llvm.smin.v16i32", COUNTERS, *_read(builder, left, right)), BYTES
    )


@instruction(int64, vector)
def lowest(builder: Any, lanes: Any) -> Any:
    least = call_llvm(builder, "llvm.vector.reduce.smin.v16i32", COUNTER, *_read(builder, lanes))
    return builder.sext(least, ir.IntType(64))


@instruction(int64, vector, vector)
def at_most(builder: Any, left: Any, right: Any) -> Any:
    return _as_mask(builder, builder.icmp_signed("<=", *_read(builder, left, right)))
