"""The public distances: they take any labels, and check them before a kernel does."""

import threading
from collections.abc import Collection, Hashable, Mapping, Set
from typing import Any

import numpy as np

from kempe.distances.inversions import inversions
from kempe.distances.partitions import Overlaps, new_overlaps, partition_distance
from kempe.errors import InputError
from kempe.kernels import Ints
from kempe.search.parameters import whole_number

LARGEST_KEPT_SCRATCH = 100_000  # Items. Below this, allocating takes as long as measuring.

_kept = threading.local()


def partition(a: Collection[Hashable], b: Collection[Hashable], *, radius: int | None = None) -> int:
    """Return the fewest items that must change class to turn one partition into the other.

    It takes linear time for close partitions (Porumbel's thesis, chapter 6).

    Args:
        a: Each item's class, under any labels: a sequence, or a mapping such as a colouring's `solution`.
        b: The same for the other partition, which may have another number of classes.
        radius: If the distance is larger than this, some number larger than this is returned sooner.

    Examples:
        >>> partition("aabbc", [7, 7, 3, 3, 3])
        1
    """
    first_labels, second_labels = _side_by_side(a, b)
    first, first_classes = _numbered(first_labels)
    second, second_classes = _numbered(second_labels)
    limit = len(first) if radius is None else whole_number("radius", radius)
    return partition_distance(first, second, limit, _scratch(len(first), max(first_classes, second_classes)))


def hamming(a: Collection[Any], b: Collection[Any]) -> int:
    """Return how many places two sequences or mappings differ in, or how many items just one of two sets has.

    Examples:
        >>> hamming([0, 1, 1], [1, 1, 0]), hamming({1, 2}, {2, 3})
        (2, 2)
    """
    if isinstance(a, Set) and isinstance(b, Set):
        return len(a ^ b)
    first, second = _side_by_side(a, b)
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return int(np.count_nonzero(first != second))
    return sum(bool(one != other) for one, other in zip(first, second, strict=True))


def kendall_tau(a: Collection[Hashable], b: Collection[Hashable]) -> int:
    """Return the number of pairs that two orders of the same items put differently, in O(n log n) time.

    Examples:
        >>> kendall_tau("abc", "cab")
        2
    """
    first, second = (
        items.tolist() if isinstance(items, np.ndarray) else items for items in _side_by_side(a, b)
    )
    try:
        place = {item: index for index, item in enumerate(first)}
        permutation = np.array([place.pop(item) for item in second], np.int32)
    except (KeyError, TypeError):
        raise InputError("both orders must hold the same hashable items, each once") from None
    return inversions(permutation)


def _side_by_side(a: Any, b: Any) -> tuple[Collection[Any], Collection[Any]]:
    """Return two mappings' values in the same order, or two flat sequences of the same length."""
    if isinstance(a, Mapping) and isinstance(b, Mapping):
        if a.keys() != b.keys():
            raise InputError("both mappings must have the same keys")
        return list(a.values()), [b[key] for key in a]
    for items in (a, b):
        is_flat = getattr(items, "ndim", 1) == 1 and isinstance(items, Collection)
        if not is_flat or isinstance(items, Mapping | Set):
            raise InputError("expected two flat sequences or two mappings")
    if len(a) != len(b):
        raise InputError(f"the lengths differ: {len(a)} and {len(b)}")
    return a, b


def _numbered(labels: Collection[Hashable]) -> tuple[Ints, int]:
    """Return small numbers in place of the labels, and a limit above them."""
    if isinstance(labels, np.ndarray):
        are_whole = labels.dtype.kind in "iu" and len(labels) > 0
        if are_whole and labels.min() >= 0 and (top := labels.max()) < len(labels):
            return labels.astype(np.int32), int(top) + 1
        labels = labels.tolist()
    try:
        numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
        return np.fromiter(map(numbers.__getitem__, labels), np.int32), len(numbers)
    except (KeyError, TypeError):
        raise InputError("a class's label must be hashable and equal to itself") from None


def _scratch(size: int, classes: int) -> Overlaps:
    """Return scratch space for a distance: this thread's last, if it fits."""
    scratch: Overlaps | None = getattr(_kept, "scratch", None)
    if scratch is None or len(scratch.next_item) != size or not classes <= len(scratch.row) <= 2 * classes:
        scratch = new_overlaps(size, classes)
        _kept.scratch = scratch if size <= LARGEST_KEPT_SCRATCH else None
    return scratch
