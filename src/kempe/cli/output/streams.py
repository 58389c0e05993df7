"""Standard output and error, which whoever started the command may have closed."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from kempe.errors import InputError


def open_streams() -> None:
    """What is written to a closed stream goes nowhere."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", errors="replace"))  # noqa: SIM115
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]


def require_output() -> None:
    if sys.__stdout__ is None:
        raise InputError("standard output is closed, so the answer would be lost; add -o FILE")


@contextlib.contextmanager
def flushed_output() -> Iterator[None]:
    """Meet a failure to write here, and not in Python's last flush, which prints an exception."""
    try:
        yield
    finally:
        try:
            sys.stdout.flush()
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise InputError(f"standard output cannot be written: {error.strerror}") from None
