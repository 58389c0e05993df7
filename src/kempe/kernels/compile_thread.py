"""Keeps the compiler off the main thread, where Ctrl-C would land in the middle of it.

LLVM calls back into Python, and an exception in such a call is printed and lost. Numba then fails with
another error, or goes on as if nothing had been pressed.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any

POLL_SECONDS = 0.1  # On Windows, a wait without an end does not see Ctrl-C.


def off_main_thread(compile_kernel: Callable[..., Any]) -> Callable[..., Any]:
    """Return a function that compiles in another thread. Ctrl-C ends the wait, and not the compilation."""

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
