"""Random numbers for kernels: wyrand, whose whole state is one word kept in the search state."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import int64

from kempe.kernels.arrays import Longs, aligned
from kempe.kernels.instruction import instruction
from kempe.kernels.jit import inline

INCREMENT = 0xA0761D6478BD642F - 2**64
MIXER = 0xE7037ED1A0B428DB - 2**64


def new_stream(rng: np.random.Generator) -> Longs:
    stream: Longs = aligned((1,), np.int64)
    stream[0] = rng.integers(2**63)
    return stream


@instruction(int64, int64, int64)
def _product_high(builder: Any, left: Any, right: Any) -> Any:
    wide = ir.IntType(128)
    product = builder.mul(builder.zext(left, wide), builder.zext(right, wide))
    return builder.trunc(builder.lshr(product, wide(64)), left.type)


@instruction(int64, int64)
def _advance(builder: Any, state: Any) -> Any:
    # Numba's own addition lets the optimiser assume that it never wraps.
    return builder.add(state, state.type(INCREMENT))


@inline
def scramble(word: int) -> int:
    """Return a hash of the word."""
    mixed = word ^ MIXER
    scrambled: int = _product_high(word, mixed) ^ word * mixed
    return scrambled


@inline
def random_below(stream: Longs, limit: int) -> int:
    """Return a uniform integer from 0 to `limit` - 1; 0 if `limit` is 0."""
    state = stream[0] = _advance(stream[0])
    drawn: int = _product_high(scramble(state), limit)
    return drawn


@inline
def random_fraction(stream: Longs) -> float:
    """Return a uniform number above 0 and at most 1."""
    return (1 + random_below(stream, 1 << 53)) * 2.0**-53
