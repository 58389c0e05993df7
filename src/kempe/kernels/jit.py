"""The decorators that compile kernels. Every use of Numba's private options is here or in the cache.

Compiled code runs without the GIL and without reference counts, which can halve a kernel's speed. So it
cannot allocate: callers pass every array in. It does not check bounds either.
"""

import functools
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload

from kempe.errors import KempeError
from kempe.kernels.cache import KernelCache
from kempe.kernels.compile_time import stopwatch
from kempe.kernels.pipeline import HelperCompiler, KernelCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
HELPER_OPTIONS = {
    **OPTIONS,
    "pipeline_class": HelperCompiler,
    "forceinline": True,
    "no_cpython_wrapper": True,
}
POLL_SECONDS = 0.1  # On Windows, a wait without an end does not see Ctrl-C.


def kernel(function: Function) -> Function:
    """Compile on the first call from Python, and keep the machine code on disk."""
    if numba.config.DISABLE_JIT:
        return cast(Function, _refuse)
    dispatcher = numba.njit(nogil=True, pipeline_class=KernelCompiler, **OPTIONS)(function)
    dispatcher._cache = KernelCache(f"{function.__module__}.{function.__qualname__}")
    dispatcher._compile_for_args = off_main_thread(stopwatch.pausing(dispatcher._compile_for_args))
    return cast(Function, dispatcher)


def _refuse(*_: object) -> None:
    raise KempeError("NUMBA_DISABLE_JIT is set, but Kempe's kernels only run compiled; unset it")


def inline(function: Function) -> Function:
    """Make a helper that the compiler inlines into the kernels that call it."""
    return _compile_as(function, lambda *_: function)


def outline(function: Function) -> Function:
    """Make a helper that is called, where many copies of a slow path would only prolong the compiling."""
    return _compile_as(function, lambda *_: function, forceinline=False)


def view(function: Function) -> Function:
    """Make a helper that returns part of an array, which Numba allows only if it inlines the source."""
    return cast(Function, numba.njit(inline="always")(function))


def by_state(implementations: dict[type, Callable[..., Any]]) -> Callable[..., Any]:
    """Make a helper that picks, at compile time, the implementation for its first argument's class."""
    model = next(iter(implementations.values()))

    @functools.wraps(model)
    def dispatch(state: Any, *arguments: Any) -> Any:
        return implementations[type(state)](state, *arguments)

    return _compile_as(dispatch, lambda state, *_: implementations[state.instance_class])


def _compile_as(function: Function, choose: Callable[..., Callable[..., Any]], **options: bool) -> Function:
    # An overload is compiled once for `f(1)` and `f(n)`, where a jitted function is compiled for each.
    overload(function, jit_options=HELPER_OPTIONS | options, strict=False)(choose)
    return function


def off_main_thread(compile_kernel: Callable[..., Any]) -> Callable[..., Any]:
    """Return a function that compiles in another thread. Ctrl-C ends the wait, and not the compilation.

    LLVM calls back into Python, and Ctrl-C in such a call would be printed and lost. Numba would then fail
    with another error, or go on as if nothing had been pressed.
    """

    def compile_and_wait(*arguments: Any, **keywords: Any) -> Any:
        if threading.current_thread() is not threading.main_thread():
            return compile_kernel(*arguments, **keywords)
        outcome = Future[Any]()

        def work() -> None:
            try:
                outcome.set_result(compile_kernel(*arguments, **keywords))
            except BaseException as failure:
                outcome.set_exception(failure)

        threading.Thread(target=work, name="kempe-compiler").start()
        while not outcome.done():
            wait([outcome], POLL_SECONDS)
        return outcome.result()

    return compile_and_wait
