"""The errors and warnings that Kempe raises."""

import contextlib
import warnings
from collections.abc import Iterator
from contextvars import ContextVar

_held_back = ContextVar[list[str] | None]("held_back_warnings", default=None)


class KempeError(Exception):
    """The base of every error that Kempe raises."""


class InputError(KempeError, ValueError):
    """A file, an object or an option that cannot be used. The message names the cause."""


class ImpossibleError(InputError):
    """It is proven that no answer meets the constraints."""


class NotFoundError(KempeError):
    """The search ended before it found an answer that meets the constraints. There may still be one."""


class MissingExtraError(KempeError, ImportError):
    """An optional library is not installed. The message says how to get it."""


class KempeWarning(UserWarning):
    """Something was dropped, looks damaged or was cut short, and the run went on."""


def warn(message: str) -> None:
    """Issue a `KempeWarning` that points at the caller's own line, however deep in Kempe it arose."""
    import inspect  # These two are slow to import, and `import kempe` should be quick.
    from pathlib import Path

    if (held_back := _held_back.get()) is not None:
        held_back.append(message)
        return
    own_files = str(Path(__file__).parent), contextlib.__file__
    frame, depth = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(own_files):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, KempeWarning, stacklevel=depth)


@contextlib.contextmanager
def holding_back_warnings() -> Iterator[list[str]]:
    """Collect the messages of `warn` in a list, instead of issuing them."""
    messages: list[str] = []
    token = _held_back.set(messages)
    try:
        yield messages
    finally:
        _held_back.reset(token)
