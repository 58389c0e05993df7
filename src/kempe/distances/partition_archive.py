"""Many partitions, among which those near a given one are found without measuring most distances.

Pair up the items within each class of the given partition. An item that changes class splits one pair at
most, so a partition that splits more pairs than the radius lies beyond it. That is counted for a block of
partitions at once.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.distances.partitions import Overlaps, measure, new_overlaps
from kempe.kernels import NONE, Ints, inline, ints, kernel, kernel_state

BLOCK = 64
PAIRS_A_LOOK = 16  # So many are counted between two looks at the counts.


@kernel_state
class Scratch(NamedTuple):
    overlaps: Overlaps
    single: Ints  # [class]: its item that has no partner yet.
    pairs: Ints
    splits: Ints  # [partition of the block]
    candidate: Ints


class PartitionArchive:
    """Stores partitions up to a capacity. When it is full, the oldest is forgotten."""

    def __init__(self, size: int, k: int, radius: float, capacity: int) -> None:
        self.radius = radius
        self.distances_taken = 0
        self._capacity = capacity
        self._recorded = 0
        self._blocks = np.zeros((1, size, BLOCK), np.uint16)
        self._scratch = Scratch(new_overlaps(size, k), ints(k), ints((size // 2, 2)), ints(BLOCK), ints(size))

    def record(self, solution: Ints) -> None:
        blocks_are_full = self._recorded == len(self._blocks) * BLOCK
        if blocks_are_full and self._recorded < self._capacity:
            more = min(len(self._blocks), (self._capacity - self._recorded) // BLOCK + 1)
            self._blocks = np.concatenate((self._blocks, self._blocks[:more]))
        self._recorded += 1
        self.move_latest(solution)

    def move_latest(self, solution: Ints) -> None:
        block, lane = divmod((self._recorded - 1) % self._capacity, BLOCK)
        self._blocks[block, :, lane] = solution

    def covers(self, solution: Ints) -> bool:
        count = min(self._recorded, self._capacity)
        latest = (self._recorded - 1) % self._capacity
        radius = int(min(self.radius, len(solution)))
        found, compared = _look_for(solution, radius, self._blocks, count, latest // BLOCK, self._scratch)
        self.distances_taken += compared
        return found


@kernel
def _look_for(
    partition: Ints, radius: int, blocks: NDArray[np.uint16], count: int, first_block: int, scratch: Scratch
) -> tuple[bool, int]:
    """Return whether one is within the radius, and how many were compared. The latest come first."""
    pairs, compared = _pair_up(partition, scratch), 0
    used_blocks = (count + BLOCK - 1) // BLOCK
    for age in range(used_blocks):
        index = (first_block + used_blocks - age) % used_blocks
        filled = min(BLOCK, count - index * BLOCK)
        compared += filled
        _count_splits(blocks[index], pairs, radius, scratch)
        for lane in range(filled):
            if scratch.splits[lane] <= radius:
                for item in range(len(partition)):
                    scratch.candidate[item] = blocks[index, item, lane]
                if measure(partition, scratch.candidate, radius, scratch.overlaps) <= radius:
                    return True, compared
    return False, compared


@inline
def _pair_up(partition: Ints, scratch: Scratch) -> int:
    for group in range(len(scratch.single)):
        scratch.single[group] = NONE
    pairs = 0
    for item, group in enumerate(partition):
        if scratch.single[group] == NONE:
            scratch.single[group] = item
        else:
            scratch.pairs[pairs, 0], scratch.pairs[pairs, 1] = scratch.single[group], item
            scratch.single[group] = NONE
            pairs += 1
    return pairs


@inline
def _count_splits(block: NDArray[np.uint16], pairs: int, radius: int, scratch: Scratch) -> None:
    """Count the pairs that each partition splits. Stop early if every count is above the radius."""
    splits = scratch.splits
    for lane in range(BLOCK):
        splits[lane] = 0
    for pair in range(pairs):
        one, other = block[scratch.pairs[pair, 0]], block[scratch.pairs[pair, 1]]
        for lane in range(len(splits)):
            splits[lane] += one[lane] != other[lane]
        if pair > radius and pair % PAIRS_A_LOOK == 0:
            near = 0
            for lane in range(BLOCK):
                near += splits[lane] <= radius
            if not near:
                return
