"""Arithmetic that cannot flatter a bound, and that is the same on every processor."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.kernels import Floats

EXACT_IN_FLOATS = 2**53  # Whole numbers up to this.
ROUNDING = Fraction(1, EXACT_IN_FLOATS)  # The most that one operation changes its result by, as a share.


def float_below(number: Fraction | int) -> float:
    nearest = float(number)
    return nearest if nearest <= number else math.nextafter(nearest, -math.inf)


def least_value(bound: Fraction, *, whole: bool) -> float:
    """Return the least that a sum can be given as, if it is at least the bound."""
    return math.ceil(bound) if whole else float_below(bound)


def float_above(number: Fraction | int) -> float:
    return 0.0 - float_below(-number)


def have_whole_sums(numbers: NDArray[Any], *, times: int = 1) -> bool:
    """Return whether the numbers are whole, and add up exactly in floats if each is taken so many times."""
    return bool(not (numbers % 1).any() and times * np.abs(numbers).sum() < EXACT_IN_FLOATS)


def exact_sum(numbers: Sequence[float]) -> Fraction:
    """Return the sum without any rounding. Each pass adds what the earlier ones rounded away."""
    parts: list[float] = []
    while rest := math.fsum([*numbers, *parts]):
        parts.append(-rest)
    return -sum(map(Fraction, parts), Fraction(0))


def total(numbers: Sequence[float], *, whole: bool) -> float:
    """Return the exact sum of whole numbers, or that of others rounded once."""
    rounded = math.fsum(numbers)
    if not whole:
        return rounded
    return int(rounded) if rounded < EXACT_IN_FLOATS else sum(map(int, numbers))


def plain_total(numbers: Sequence[float]) -> float:
    """Return the sum, as an int wherever it is one."""
    rounded = math.fsum(numbers)
    if rounded >= EXACT_IN_FLOATS and not any(number % 1 for number in numbers):
        return sum(map(int, numbers))
    return int(rounded) if rounded.is_integer() else rounded


def are_whole(numbers: Sequence[float]) -> bool:
    """Return whether to add the numbers as ints. Floats stay floats while their sums are exact."""
    if all(isinstance(number, Integral) for number in numbers):
        return True
    return math.fsum(numbers) >= EXACT_IN_FLOATS and not any(number % 1 for number in numbers)


def shift_to_fill(bits: int, largest: float) -> int:
    """Return the power of two that scales a number to just under so many bits."""
    return bits - math.frexp(largest)[1]


def elementwise(function: Callable[[float], float], numbers: NDArray[Any]) -> Floats:
    """Apply a Python function to each number.

    NumPy's own logarithms, powers and sines differ in the last digit from one processor to the next.
    """
    return np.fromiter(map(function, numbers.tolist()), float, len(numbers))


def geometric(first: float, last: float, count: int) -> Floats:
    return elementwise(lambda share: float(first * (last / first) ** share), np.linspace(0, 1, count))


def least_in_rows(table: Floats, count: int) -> NDArray[np.intp]:
    """Return the columns of each row's least entries, in order. Of equal entries, the earlier come first."""
    limits = np.partition(table, count - 1, axis=1)[:, count - 1 : count]
    rows, columns = np.nonzero(table <= limits)
    ranked: NDArray[np.intp] = columns[np.lexsort((table[rows, columns], rows))]
    return ranked.take(np.searchsorted(rows, np.arange(len(table)))[:, None] + np.arange(count))
