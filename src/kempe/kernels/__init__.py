"""Building blocks for compiled code. What nearly every kernel needs is offered here."""

from .arrays import HUGE, MAX_WEIGHT, NONE, Bytes, Floats, Ints, Longs, aligned, ints, longs, record
from .jit import by_state, inline, kernel, outline, view
from .state import kernel_state
