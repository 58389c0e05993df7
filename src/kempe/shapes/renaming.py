"""What two partitions still differ in, once their classes are paired as well as they can be."""

from collections.abc import Hashable, Mapping


def misplaced(one: Mapping[Hashable, Hashable], other: Mapping[Hashable, Hashable]) -> list[Hashable]:
    """Return the fewest items that must go to another class. Their number is the partition distance."""
    import numpy as np
    from scipy.optimize import linear_sum_assignment

    items = [item for item in one if item in other]
    if not items:
        return []
    rows, columns = (_numbered([classes[item] for item in items]) for classes in (one, other))
    overlaps = np.zeros((max(rows) + 1, max(columns) + 1), np.int32)
    np.add.at(overlaps, (rows, columns), 1)
    own, theirs = linear_sum_assignment(overlaps, maximize=True)
    partners = dict(zip(own.tolist(), theirs.tolist(), strict=True))
    return [
        item for item, row, column in zip(items, rows, columns, strict=True) if partners.get(row) != column
    ]


def _numbered(names: list[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(name, len(numbers)) for name in names]
