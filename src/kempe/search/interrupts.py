"""Ctrl-C: one press ends a search with its best answer, and two end the program."""

import math
import time

SECOND_PRESS_SECONDS = 2.0
PRESSED_TWICE = "pressed twice"

_last_press = -math.inf


def absorb(interrupt: KeyboardInterrupt) -> None:
    """Let the run end with its answer after a first Ctrl-C, and raise after a second.

    The first press may have fallen in an earlier call. A press raises an exception without arguments. One
    that Kempe raises itself gives its cause.
    """
    global _last_press
    if interrupt.args == (PRESSED_TWICE,):
        raise interrupt
    if not interrupt.args:
        if time.monotonic() - _last_press <= SECOND_PRESS_SECONDS:
            _last_press = -math.inf
            raise KeyboardInterrupt(PRESSED_TWICE) from None
        _last_press = time.monotonic()
