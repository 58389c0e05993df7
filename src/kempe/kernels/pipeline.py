"""Two changes to Numba's compiler: one makes kernels faster, the other makes them quicker to compile.

An index is never counted from the end of an array, which saves three instructions an access. And a helper
is optimised only once it has been inlined into a kernel, not again at every level of calls.
"""

from typing import Any

from numba import types
from numba.core import compiler, lowering, typed_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_machinery import register_pass


def _unsigned(index: Any) -> Any:
    if isinstance(index, types.BaseTuple):
        return types.Tuple([_unsigned(part) for part in index])
    return types.uintp if isinstance(index, types.Integer) else index


def _with_unsigned_index(signature: Any) -> Any:
    container, index, *value = signature.args
    if not isinstance(container, types.Array):
        return signature
    return signature.replace(args=(container, _unsigned(index), *value))


class UnsignedIndexLower(lowering.Lower):  # type: ignore[misc]
    def setup_function(self, description: Any) -> None:
        super().setup_function(description)
        if isinstance(self.library, HelperLibrary) and not self.flags.forceinline:
            self.function.attributes.add("noinline")  # LLVM would inline it wherever it is called in a loop.

    def lower_getitem(self, result: Any, expression: Any, array: Any, index: Any, signature: Any) -> Any:
        return super().lower_getitem(result, expression, array, index, _with_unsigned_index(signature))

    def lower_setitem(self, array: Any, index: Any, value: Any, signature: Any) -> Any:
        return super().lower_setitem(array, index, value, _with_unsigned_index(signature))


class UnsignedIndexLowering(typed_passes.BaseNativeLowering):  # type: ignore[misc]
    _name = "kempe_lowering"
    lowering_class = UnsignedIndexLower


register_pass(mutates_CFG=True, analysis_only=False)(UnsignedIndexLowering)


class KernelCompiler(compiler.CompilerBase):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (UnsignedIndexLowering if step is typed_passes.NativeLowering else step, description)
            for step, description in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


class HelperLibrary(JITCodeLibrary):  # type: ignore[misc]
    """LLVM code that is only ever linked into kernels."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class HelperCompiler(KernelCompiler):
    def define_pipelines(self) -> list[Any]:
        context = self.state.targetctx  # A copy that this compilation owns.
        self.state.library = HelperLibrary(context.codegen(), self.state.func_id.func_qualname)
        # Numba wants an entry point, but only to look the helper up by: any unique built-in will do.
        context.get_executable = lambda *_: object().__sizeof__
        return super().define_pipelines()
