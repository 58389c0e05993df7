"""Keeps the garbage collector from searching modules, which took a third of a short command's time."""

import contextlib
import gc
from collections.abc import Iterator


@contextlib.contextmanager
def long_lived() -> Iterator[None]:
    """Collect nothing during the block, and never search what exists at its end: it lives until the exit."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
