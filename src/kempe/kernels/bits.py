"""Sets of small integers as rows of 64-bit words. Words are signed, as Numba mixes signs into floats."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import int64

from kempe.kernels.arrays import Ints, Longs
from kempe.kernels.instruction import call_llvm, instruction
from kempe.kernels.jit import inline

WORD = 64


def words_for(bits: int) -> int:
    return -(-bits // WORD)


def full_row(bits: int) -> Longs:
    """Return the set of all integers below `bits`."""
    return np.packbits(np.arange(words_for(bits) * WORD) < bits, bitorder="little").view(np.int64)


@instruction(int64, int64)
def popcount(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


@instruction(int64, int64)
def trailing_zeros(builder: Any, word: Any) -> Any:
    return call_llvm(builder, "llvm.cttz.i64", word.type, word, ir.IntType(1)(0))


@inline
def flip_bit(row: Longs, index: int) -> None:
    row[index >> 6] ^= 1 << (index & 63)


@inline
def has_bit(row: Longs, index: int) -> bool:
    return bool(row[index >> 6] >> (index & 63) & 1)


@inline
def nth_member(row: Longs, words: int, rank: int) -> int:
    """Return the member that has `rank` smaller ones."""
    index = before = total = 0
    for position in range(words - 1):  # No early exit: the processor would mispredict it.
        total += popcount(row[position])
        index += total <= rank
        before = total if total <= rank else before
    word = row[index]
    rank -= before
    while rank:
        rank -= 1
        word &= word - 1
    return int(index * WORD + trailing_zeros(word))


@inline
def list_members(word: int, offset: int, listed: Ints, count: int) -> int:
    """Append `offset` plus each member, and return the new count. One entry past them may be overwritten."""
    while True:  # An empty word takes the same path as a single member, which spares a misprediction.
        listed[count] = offset + trailing_zeros(word)
        count += word != 0
        word &= word - 1
        if not word:
            return count
