"""A stopwatch that stands still while kernels compile."""

import threading
import time
from typing import Any

from numba.core import event

COMPILER_BUSY = "numba:compiler_lock"


class Clock(event.Listener):  # type: ignore[misc]
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._compilations = 0
        self._counted = 0.0
        self._resumed = time.perf_counter()

    def __enter__(self) -> None:
        event.register(COMPILER_BUSY, self)

    def __exit__(self, *_: object) -> None:
        event.unregister(COMPILER_BUSY, self)

    @property
    def seconds(self) -> float:
        with self._lock:
            return self._read()

    @property
    def paused(self) -> bool:
        return self._compilations > 0

    def on_start(self, _event: Any) -> None:
        self._count_compilation(1)

    def on_end(self, _event: Any) -> None:
        self._count_compilation(-1)

    def _read(self) -> float:
        return self._counted + (0.0 if self._compilations else time.perf_counter() - self._resumed)

    def _count_compilation(self, change: int) -> None:
        with self._lock:
            self._counted, self._resumed = self._read(), time.perf_counter()
            # Another thread's compilation may have begun before this clock did.
            self._compilations = max(0, self._compilations + change)
