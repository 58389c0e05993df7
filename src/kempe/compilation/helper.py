"""A process that compiles a run's later kernels, while the run itself compiles its first.

Numba compiles under one lock, so a thread would not help. The two processes share only the cache on disk.
"""

import contextlib
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

from kempe.kernels import cache
from kempe.machine import usable_cores

_helped: set[str] = set()  # Each problem gets one helper in the life of this process.


@contextlib.contextmanager
def compiling_ahead(problem: str) -> Iterator[None]:
    """Start a helper as soon as a kernel is missing from the cache, and end it with the block."""
    started: list[subprocess.Popen[bytes]] = []

    def start() -> None:
        if problem not in _helped:
            _helped.add(problem)
            with contextlib.suppress(OSError):  # The run does not depend on it.
                if _can_help():
                    started.append(_start_helper(problem))

    cache.miss_listeners.append(start)
    try:
        yield
    finally:
        cache.miss_listeners.remove(start)
        for process in started:
            process.kill()
            process.communicate()


def _can_help() -> bool:
    is_python = "python" in Path(sys.executable or "").name.lower() and not getattr(sys, "frozen", False)
    return is_python and usable_cores() > 1


def _start_helper(problem: str) -> "subprocess.Popen[bytes]":
    """Start a fresh interpreter. Unlike `multiprocessing`, that never imports the user's main module."""
    code = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import _serve; _serve(sys.argv[1])"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", code, problem, str(cache.PACKAGE.parent), *map(str, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def _serve(problem: str) -> None:
    """Compile from the last kernel backwards, towards the run, which comes from the first."""
    from kempe.compilation.inventory import compile_variants, usual_variants

    if hasattr(os, "nice"):
        os.nice(10)
    threading.Thread(target=_end_with_the_run, daemon=True).start()
    compile_variants(reversed(usual_variants(problem)))
    os._exit(0)


def _end_with_the_run() -> None:
    """Wait for the pipe to close, as it does even if the run is killed."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)
