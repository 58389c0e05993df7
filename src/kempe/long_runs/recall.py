"""A way to tell searches that are running elsewhere that their answers are wanted now."""

import collections
import contextlib
import tempfile
import uuid
from collections.abc import Iterator
from pathlib import Path

from kempe.long_runs.cluster import Cluster

_heard: collections.deque[Path] = collections.deque(maxlen=100)


class Recall:
    """A flag for running calls. An executor cannot reach them, so those on this machine look for a file."""

    def __init__(self) -> None:
        self._marker = Path(f"kempe-recall-{uuid.uuid4().hex}")
        with contextlib.suppress(OSError):  # No folder may be writable.
            self._marker = tempfile.gettempdir() / self._marker

    def __call__(self) -> bool:
        with contextlib.suppress(OSError):  # Another machine may have no such folder to read.
            return self._marker in _heard or self._marker.exists()
        return False

    @contextlib.contextmanager
    def sounded(self, cluster: Cluster) -> Iterator[None]:
        _hear(self._marker)
        cluster.broadcast(_hear, self._marker)
        try:
            with contextlib.suppress(OSError):
                self._marker.touch()
            yield
        finally:
            with contextlib.suppress(OSError):
                self._marker.unlink()


def _hear(marker: Path) -> None:
    _heard.append(marker)
