"""Keeps a checkpoint to one run at a time, by a lock that the system lifts when the process ends.

The lock is on a file beside the checkpoint, since each save replaces the checkpoint itself.
"""

import contextlib
import hashlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from kempe.errors import InputError

LONGEST_NAME = 200  # Bytes. File systems allow 255.

_held: set[BinaryIO] = set()


@contextlib.contextmanager
def locked(checkpoint: Path) -> Iterator[None]:
    """Hold the checkpoint's lock, or raise an error if another run has it."""
    path = _lock_path(checkpoint.resolve())
    try:
        stream = _acquire(path)
    except BlockingIOError:
        advice = "wait for it to end, or name another file"
        raise InputError(f"{checkpoint}: another run is using this checkpoint; {advice}") from None
    except OSError:  # The disk is full, or has no locks. Each save still looks out for another run's.
        stream = None
    try:
        yield
    finally:
        if stream is not None and not stream.closed:
            _held.discard(stream)
            _release(stream, path)


def _lock_path(checkpoint: Path) -> Path:
    encoded = os.fsencode(checkpoint.name)
    name = checkpoint.name if len(encoded) <= LONGEST_NAME else hashlib.sha256(encoded).hexdigest()
    return checkpoint.with_name(f".{name}.kempe-lock")


def _acquire(path: Path) -> BinaryIO:
    while True:
        stream = path.open("ab", buffering=0)
        try:
            _lock(stream)
        except BlockingIOError:
            stream.close()
            raise
        except OSError:
            _release(stream, path)
            raise
        if _is_at(stream, path):
            _held.add(stream)
            return stream
        stream.close()  # Its last holder removed the file after we had opened it.


def _is_at(stream: BinaryIO, path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(stream.fileno()), path.stat())
    except FileNotFoundError:
        return False


if sys.platform == "win32":
    import msvcrt

    def _lock(stream: BinaryIO) -> None:
        stream.seek(0)
        try:
            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            raise BlockingIOError from None

    def _release(stream: BinaryIO, path: Path) -> None:
        with contextlib.suppress(OSError):
            msvcrt.locking(stream.fileno(), msvcrt.LK_UNLCK, 1)
        stream.close()
        with contextlib.suppress(OSError):  # This fails if the next run has the file open, as it should.
            path.unlink()

else:
    import fcntl

    def _lock(stream: BinaryIO) -> None:
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def _release(stream: BinaryIO, path: Path) -> None:
        with contextlib.suppress(OSError):  # It goes first, while no other run can hold it.
            path.unlink()
        stream.close()

    def _leave_to_the_parent() -> None:
        """Close a forked process's copies, which would keep the locks after the run was killed."""
        while _held:
            _held.pop().close()

    os.register_at_fork(after_in_child=_leave_to_the_parent)
