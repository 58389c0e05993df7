"""A byte for each vertex that counts the members it conflicts with, updated 64 vertices at a time."""

from kempe.kernels import Bytes, Longs, inline, vector
from kempe.kernels.vector import LANES


@inline
def count_rivals(rivals: Bytes, conflicts: Longs, member: int, change: int) -> None:
    """Add `change` to the count of each vertex in a member's bit row of conflicts, modulo 256."""
    for block in range(conflicts.shape[1]):
        counts = vector.load(rivals, block * LANES)
        changed = vector.add(counts, vector.splat(change))
        vector.store(rivals, block * LANES, vector.select(conflicts[member, block], changed, counts))
