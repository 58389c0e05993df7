"""Turns a function that emits LLVM code into one that kernels can call."""

import inspect
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

Emitter = Callable[..., Any]


def instruction(result: Any, *parameters: Any) -> Callable[[Emitter], Any]:
    """Declare the Numba types of `emit(builder, *operands)`. Arguments are converted to those types."""

    def declare(emit: Emitter) -> Any:
        def typer(*_: Any, **__: Any) -> Any:
            return result(*parameters), lambda _context, builder, _types, operands: emit(builder, *operands)

        typer.__name__ = emit.__name__
        typer.__signature__ = inspect.signature(emit)  # type: ignore[attr-defined]
        return intrinsic(typer)

    return declare


def call_llvm(builder: Any, name: str, result: Any, *operands: Any) -> Any:
    """Emit a call to one of LLVM's own intrinsics."""
    signature = ir.FunctionType(result, [operand.type for operand in operands])
    return builder.call(builder.module.declare_intrinsic(name, fnty=signature), operands)


def _prefetch(_typing: Any, array: Any, index: Any) -> Any:
    """Start to load the item at this index, counted through the whole of a contiguous array."""

    def emit(context: Any, builder: Any, _types: Any, operands: Any) -> Any:
        address = builder.gep(context.make_array(array)(context, builder, operands[0]).data, [operands[1]])
        address = builder.bitcast(address, ir.IntType(8).as_pointer())
        for_reading, keep_long, data_cache = (ir.IntType(32)(flag) for flag in (0, 3, 1))
        call_llvm(builder, "llvm.prefetch.p0", ir.VoidType(), address, for_reading, keep_long, data_cache)
        return context.get_dummy_value()

    return types.none(array, types.int64), emit


prefetch = intrinsic(_prefetch)
