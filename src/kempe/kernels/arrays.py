"""Array types, and the allocations that kernels cannot do themselves."""

import functools
import math
import operator
from collections.abc import Hashable
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

Bytes: TypeAlias = NDArray[np.uint8]
Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]

CACHE_LINE = 64
NONE = -1
HUGE = 2**62
MAX_WEIGHT = 2**30  # Weights that a search raises stop here, short of overflow.

Fields = TypeVar("Fields")


def ints(shape: int | tuple[int, ...], fill: int = 0) -> Ints:
    # Zeros cost no memory until they are written.
    return np.full(shape, fill, np.int32) if fill else np.zeros(shape, np.int32)


def longs(shape: int | tuple[int, ...]) -> Longs:
    return np.zeros(shape, np.int64)


def aligned(shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """Return zeros that start on a cache line, so that no vector straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    padded = np.zeros(size + 2 * CACHE_LINE, np.uint8)
    start = -padded.ctypes.data % CACHE_LINE
    return padded[start : start + size].view(dtype).reshape(shape)


def record(fields: type[Fields]) -> Fields:
    """Return zeroed numbers, named as the class's annotations, that both kernels and Python can change."""
    return cast(Fields, aligned((1,), _layout(cast(Hashable, fields)))[0])


@functools.cache
def _layout(fields: type) -> np.dtype[Any]:
    """NumPy's own records take microseconds for each access from Python; these take a tenth of that."""

    def accessor(name: str) -> property:
        return property(operator.itemgetter(name), lambda self, value: self.__setitem__(name, value))

    scalar = type(fields.__name__, (np.void,), {name: accessor(name) for name in fields.__annotations__})
    return np.dtype((scalar, np.dtype(list(fields.__annotations__.items()), align=True)))
