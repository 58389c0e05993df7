"""A pool of processes that leave Ctrl-C to the command, and end with it."""

import contextlib
import multiprocessing
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any

from kempe.cli.messages import show_warnings_briefly
from kempe.wording import on_command_line


@contextlib.contextmanager
def process_pool(size: int) -> Iterator[ProcessPoolExecutor]:
    executor = _ShieldedPool(size, multiprocessing.get_context("spawn"), _start_process)
    try:
        yield executor
    finally:
        for process in multiprocessing.active_children():
            process.terminate()
        executor.shutdown(cancel_futures=True)  # Left to end by itself, it would race Python's exit.


class _ShieldedPool(ProcessPoolExecutor):
    """A pool whose processes do not see Ctrl-C while they start, before they can ignore it."""

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        if sys.platform == "win32":
            return super().submit(function, *arguments, **keywords)
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})  # A new process inherits this.
        try:
            return super().submit(function, *arguments, **keywords)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)


def _start_process() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # A run that Ctrl-C cut short must not become a row.
    on_command_line.set(True)
    show_warnings_briefly()
