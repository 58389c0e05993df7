"""The table of counts for dense graphs: a byte a counter, 64 vertices at a time.

`table.py` says what each operation means. A vertex's entries lie in as many cache lines as there are colours,
so `list_low` reads only those groups of colours whose floor is low.
"""

from typing import NamedTuple

import numpy as np

import kempe.kernels.vector as vector
from kempe.kernels import Bytes, Floats, Ints, Longs, aligned, inline, ints, kernel_state, longs
from kempe.kernels.bits import WORD, flip_bit, list_members, trailing_zeros
from kempe.kernels.vector import LANES

MAX_COUNT, BLOCKED = 127, 128
GROUP_BITS = 4
GROUP = 1 << GROUP_BITS


@kernel_state
class ByteTable(NamedTuple):
    colors: Ints
    touched: Ints
    low: Ints
    limits: Bytes
    adjacent: Longs  # [vertex, block]: bit rows.
    members: Longs  # [colour, block]: each class as a bit row.
    class_size: Ints
    entries: Bytes  # [colour, vertex]
    floors: Bytes  # [group, vertex]: at most the lowest entry among the group's colours.
    concerned: Longs  # Scratch: the touched vertices, as a bit row.
    k: int
    class_limit: int  # No counter overflows while no class is larger.
    blocked: int = BLOCKED
    group_size: int = GROUP  # As a constant, it makes the compiler unroll loops and run out of registers.


def new_byte_table(adjacent: Longs, k: int, max_degree: int) -> ByteTable:
    size, blocks = adjacent.shape
    # With rows an odd number of cache lines long, a vertex's entries spread over all the cache's sets.
    width = (blocks | 1) * LANES
    groups = k // GROUP + 1
    return ByteTable(
        colors=ints(size),
        touched=ints(size + 1),
        low=ints(k + 1),
        limits=aligned((width,), np.uint8),
        adjacent=adjacent,
        members=aligned((k + 1, blocks), np.int64),
        class_size=ints(k + 1),
        entries=aligned((groups * GROUP, width), np.uint8),
        floors=aligned((groups, width), np.uint8),
        concerned=longs(blocks),
        k=k,
        class_limit=MAX_COUNT if max_degree > MAX_COUNT else size,
    )


def clear_bytes(table: ByteTable) -> None:
    for zeroed in (table.members, table.class_size, table.entries, table.floors, table.limits):
        zeroed.fill(0)
    table.entries[table.k :] = BLOCKED


def enter(table: ByteTable, vertex: int, color: int) -> None:
    flip_bit(table.members[color], vertex)
    table.class_size[color] += 1
    row = table.entries[color]
    for block, mask in enumerate(table.adjacent[vertex]):
        start = block * LANES
        vector.store(row, start, vector.subtract(vector.load(row, start), vector.spread(mask)))


def has_room(table: ByteTable, color: int) -> bool:
    return bool(table.class_size[color] < table.class_limit)


def entry(table: ByteTable, vertex: int, color: int) -> int:
    return int(table.entries[color, vertex] & 255)


def weight_in_class(table: ByteTable, vertex: int, color: int, weights: Floats) -> float:
    left, block, total = table.entries[color, vertex] & MAX_COUNT, 0, 0.0
    while left:
        word = table.adjacent[vertex, block] & table.members[color, block]
        while word:
            total += weights[block * LANES + trailing_zeros(word)]
            word, left = word & (word - 1), left - 1
        block += 1
    return total


def block(table: ByteTable, vertex: int, color: int) -> None:
    table.entries[color, vertex] |= BLOCKED


def unblock(table: ByteTable, vertex: int, color: int) -> None:
    count = table.entries[color, vertex] & MAX_COUNT
    table.entries[color, vertex] = count
    table.floors[color >> GROUP_BITS, vertex] = min(table.floors[color >> GROUP_BITS, vertex], count)


def recolor(table: ByteTable, vertex: int, color: int) -> int:
    old_color = table.colors[vertex]
    table.colors[vertex] = color
    table.class_size[old_color] -= 1
    table.class_size[color] += 1
    left, joined = table.entries[old_color], table.entries[color]
    left_members, joined_members = table.members[old_color], table.members[color]
    floors, adjacent, touched = table.floors[old_color >> GROUP_BITS], table.adjacent[vertex], 0
    for first in range(0, len(adjacent), WORD):
        busy = 0  # A bit for each block with a vertex to list. Listing them at once would stall the loop.
        for block in range(first, min(first + WORD, len(adjacent))):
            start, less_one = block * LANES, vector.spread(adjacent[block])
            lowered = vector.add(vector.load(left, start), less_one)
            raised = vector.subtract(vector.load(joined, start), less_one)
            lowest = vector.minimum(vector.load(floors, start), lowered)
            is_low = vector.below(lowered, vector.load(table.limits, start))
            concerned = adjacent[block] & (is_low | left_members[block] | joined_members[block])
            vector.store(left, start, lowered)
            vector.store(joined, start, raised)
            vector.store(floors, start, lowest)
            table.concerned[block] = concerned
            busy |= int(concerned != 0) << (block & (WORD - 1))
        while busy:
            block, busy = first + trailing_zeros(busy), busy & (busy - 1)
            touched = list_members(table.concerned[block], block * LANES, table.touched, touched)
    flip_bit(left_members, vertex)
    flip_bit(joined_members, vertex)
    return touched


def list_low(table: ByteTable, vertex: int) -> int:
    found, limit = 0, table.limits[vertex]
    for group in range(len(table.floors)):
        if table.floors[group, vertex] < limit:
            first, lows = group << GROUP_BITS, 0
            for color in range(first + GROUP - 1, first - 1, -1):
                lows += lows + (table.entries[color, vertex] < limit)
            if lows:
                found = list_members(lows, first, table.low, found)
            else:
                _raise_floors(table, group, vertex & -LANES)
    return found - int(found > 0 and table.low[found - 1] == table.k)  # The uncoloured overflow their row.


@inline
def _raise_floors(table: ByteTable, group: int, start: int) -> None:
    """Recompute a group's floors for 64 vertices.

    The entries of these 64 vertices have just been brought into the cache.
    """
    floors = vector.splat(BLOCKED)
    for offset in range(table.group_size):
        floors = vector.minimum(floors, vector.load(table.entries[group * GROUP + offset], start))
    vector.store(table.floors[group], start, floors)
