"""Ends the command with status 130 and no traceback, wherever Ctrl-C falls.

It is imported before anything slow, so it imports little itself.
"""

import _thread
import contextlib
import os
import signal
import sys
import threading
from collections.abc import Iterator
from typing import Any, NoReturn

INTERRUPTED = 130  # The exit status.
RETRY_SECONDS = 0.05


@contextlib.contextmanager
def quiet_interrupts() -> Iterator[None]:
    """Exit with status 130 after Ctrl-C, even if a library has turned it into another error.

    It is for the whole of a program's run, and leaves its handlers in place.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield  # A background job ignores the signal, or an outer call has it.
        return
    handler = _Handler()
    try:
        signal.signal(signal.SIGINT, handler)
        yield
    finally:
        handler.is_ending = True
        if handler.was_pressed:
            exit_interrupted()


def exit_interrupted() -> NoReturn:
    """Exit with status 130, without waiting for a thread that is compiling."""
    if any(thread.name.startswith("kempe-") for thread in threading.enumerate()):
        _exit_at_once()
    # Python notes a press that left generated code, such as a dataclass's, and would exit by the signal.
    exec("")  # Running other such code clears the note.
    sys.exit(INTERRUPTED)


class _Handler:
    def __init__(self) -> None:
        self.was_pressed = False
        self.is_ending = False

    def __call__(self, *_: object) -> None:
        if self.is_ending:  # Nothing is left to catch an exception.
            _exit_at_once()
        self.was_pressed = True
        sys.excepthook = _say_nothing  # An extension module prints the error that cut its import short.
        sys.unraisablehook = _press_again
        raise KeyboardInterrupt


def _say_nothing(*_: object) -> None:
    pass


def _press_again(unraisable: Any) -> None:
    """Repeat a press that fell in a destructor or a callback, where Python drops exceptions."""
    if isinstance(unraisable.exc_value, KeyboardInterrupt):
        timer = threading.Timer(RETRY_SECONDS, _thread.interrupt_main)
        timer.daemon = True
        timer.start()


def _exit_at_once() -> NoReturn:
    with contextlib.suppress(AttributeError, OSError, RuntimeError, ValueError):  # It may be closed or busy.
        sys.stdout.flush()
    os._exit(INTERRUPTED)
