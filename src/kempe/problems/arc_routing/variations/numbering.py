"""Which trip is which: numbers that leave the most tasks where they were."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from kempe.distances.partitions import new_overlaps, partition_distance
from kempe.kernels import NONE, Ints, ints
from ..candidates import Trips, by_number


def trip_of_each_task(trips: Sequence[Any], task_count: int) -> Ints:
    """Return the number of each task's trip, or NONE."""
    numbers = ints(task_count, NONE)
    for number, trip in enumerate(trips):
        if len(trip):
            numbers[np.asarray(trip) // 2] = number
    return numbers


def best_matching(earlier: Ints, now: Ints) -> dict[int, int]:
    """Return the earlier number of each trip that has one, given each task's trip then and now."""
    are_old = earlier != NONE
    if not are_old.any():
        return {}
    numbers, columns = np.unique(earlier[are_old], return_inverse=True)
    rows = now[are_old]
    scratch = new_overlaps(len(rows), max(len(numbers), int(rows.max()) + 1))
    partition_distance(rows, columns.astype(np.int32), len(rows), scratch)
    matched = enumerate(scratch.table.column_of.tolist())
    return {row: int(numbers[column]) for row, column in matched if column != NONE}


def numbered(trips: Trips, earlier: Ints) -> Trips:
    """Return the trips under the numbers that make the fewest changes. New trips fill the gaps."""
    trips = [trip for trip in trips if trip]
    numbers = best_matching(earlier, trip_of_each_task(trips, len(earlier)))
    taken = set(numbers.values())
    free = (number for number in itertools.count() if number not in taken)
    return by_number(
        {numbers[place] if place in numbers else next(free): list(trip) for place, trip in enumerate(trips)}
    )
