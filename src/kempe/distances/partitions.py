"""The partition distance in linear time for close partitions (Porumbel's thesis, chapter 6).

The distance is the number of items, less the best matching in the table of overlaps between the classes of
the two partitions. Only its nonzero cells are ever touched.
"""

from typing import NamedTuple

from kempe.distances.assignment import Assignment, add_row, new_assignment
from kempe.kernels import NONE, Ints, inline, ints, kernel, kernel_state

TAKEN = 2**30  # A price that keeps the assignment solver away from a column.


@kernel_state
class Overlaps(NamedTuple):
    """Scratch space for partitions of a given size, whose classes are numbered below a given k."""

    table: Assignment
    first_item: Ints  # The first partition's classes, as linked lists.
    next_item: Ints
    row: Ints  # One row of the table.
    largest: Ints  # Each column's largest cell, and its second largest.
    runner_up: Ints


def new_overlaps(size: int, k: int) -> Overlaps:
    return Overlaps(new_assignment(k, size + 1), ints(k), ints(size), ints(k), ints(k), ints(k))


@kernel
def partition_distance(first: Ints, second: Ints, radius: int, scratch: Overlaps) -> int:
    """Return the distance if it is at most `radius`, or else some lower bound on it above `radius`."""
    return measure(first, second, radius, scratch)


@kernel
def partition_distances(first: Ints, others: Ints, radius: int, scratch: Overlaps, distances: Ints) -> None:
    for index in range(len(distances)):
        distances[index] = measure(first, others[index], radius, scratch)


@inline
def measure(first: Ints, second: Ints, radius: int, scratch: Overlaps) -> int:
    """Return what `partition_distance` does, inside a kernel.

    If the distance is within the radius, `scratch.table.column_of` is left as the best matching.
    """
    table = scratch.table
    at_least = len(first) - _tabulate(first, second, scratch)
    if at_least > radius:
        return at_least
    kept = 0
    for row in range(len(table.row_price)):
        kept += _match_if_certain(scratch, row)
    for row in range(len(table.row_price)):
        if table.column_of[row] == NONE and table.row_price[row]:
            kept += add_row(table, row)
    return len(first) - kept


@inline
def _tabulate(first: Ints, second: Ints, scratch: Overlaps) -> int:
    """Fill the table, price each row at its largest cell, and return the sum of those."""
    table, cells, total = scratch.table, 0, 0
    for line in range(len(scratch.row)):
        scratch.first_item[line] = table.column_of[line] = table.row_of[line] = NONE
        scratch.largest[line] = scratch.runner_up[line] = table.column_price[line] = 0
    for item in range(len(first)):
        scratch.next_item[item] = scratch.first_item[first[item]]
        scratch.first_item[first[item]] = item
    for row in range(len(scratch.row)):
        item, row_largest = scratch.first_item[row], 0
        while item != NONE:
            table.cell_columns[cells] = second[item]
            cells += scratch.row[second[item]] == 0
            scratch.row[second[item]] += 1
            item = scratch.next_item[item]
        table.row_starts[row + 1] = cells
        for cell in range(table.row_starts[row], cells):
            column = table.cell_columns[cell]
            overlap = table.cell_gains[cell] = scratch.row[column]
            scratch.row[column] = 0
            scratch.runner_up[column] = max(scratch.runner_up[column], min(overlap, scratch.largest[column]))
            scratch.largest[column] = max(scratch.largest[column], overlap)
            row_largest = max(row_largest, overlap)
        table.row_price[row] = row_largest
        total += row_largest
    return total


@inline
def _match_if_certain(scratch: Overlaps, row: int) -> int:
    """Match a row whose largest cell is worth any other in its row plus any in its column (Theorem 6.3)."""
    table = scratch.table
    largest, column, runner_up = table.row_price[row], NONE, 0
    for cell in range(table.row_starts[row], table.row_starts[row + 1]):
        if column == NONE and table.cell_gains[cell] == largest:
            column = table.cell_columns[cell]
        else:
            runner_up = max(runner_up, table.cell_gains[cell])
    if column == NONE or table.row_of[column] != NONE or largest < scratch.largest[column]:
        return 0
    if largest < runner_up + scratch.runner_up[column]:
        return 0
    table.column_of[row], table.row_of[column], table.column_price[column] = column, row, TAKEN
    return int(largest)
