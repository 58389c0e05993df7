"""Counts the pairs that a permutation has out of order."""

from kempe.kernels import Ints, ints, kernel


def inversions(permutation: Ints) -> int:
    return _count(permutation, ints(len(permutation) + 1))


@kernel
def _count(permutation: Ints, seen: Ints) -> int:
    """Count the inversions. `seen` is a Fenwick tree over the values so far."""
    total = 0
    for position in range(len(permutation)):
        total += position
        node = permutation[position] + 1
        while node:
            total -= seen[node]
            node &= node - 1
        node = permutation[position] + 1
        while node < len(seen):
            seen[node] += 1
            node += node & -node
    return total
