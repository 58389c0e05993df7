"""Sets of small integers as rows of 64-bit words. Words are signed, as Numba mixes signs into floats."""

from typing import Any

from llvmlite import ir
from numba import int64

from kempe.kernels.arrays import Longs
from kempe.kernels.instruction import call_llvm, instruction
from kempe.kernels.jit import inline

WORD = 64


def words_for(bits: int) -> int:
    return -(-bits // WORD)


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
def nth_member(row: Longs, rank: int) -> int:
    """Return the member that has `rank` smaller ones."""
    index = 0
    while rank >= popcount(row[index]):
        rank -= popcount(row[index])
        index += 1
    word = row[index]
    for _ in range(rank):
        word &= word - 1
    return int(index * WORD + trailing_zeros(word))
