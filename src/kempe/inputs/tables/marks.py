"""The many spellings of one-way."""

import ast
import contextlib
import enum
import reprlib
from collections.abc import Callable, Sequence
from typing import Any

from kempe.errors import InputError
from kempe.inputs.tables.cells import NO, YES


class Ways(enum.IntFlag):
    """In which a street may be driven."""

    CLOSED, ALONG, AGAINST, BOTH = range(4)


WORDS = {
    **dict.fromkeys((*YES, "ft", "forward", "oneway", "one-way"), Ways.ALONG),
    **dict.fromkeys(("-1", "tf", "reverse", "reversed", "backward"), Ways.AGAINST),
    **dict.fromkeys((*NO, "b", "both", "two-way", "unknown", "reversible", "alternating"), Ways.BOTH),
}
BESIDE_B = {"f": Ways.ALONG, "t": Ways.AGAINST}  # From the first node, and to it. Elsewhere, false and true.
ONE_WAY_COLUMN = ("oneway", "is_oneway", "one_way_street", "one_way_road", "directed", "dir_travel")
REVERSE_COLUMN = (
    "reverse_cost",
    "rcost",
    "cost_reverse",
    "reverse_length",
    "reverse_distance",
    "backward_cost",
)
OSM2PGROUTING = {"2": Ways.BOTH, "3": Ways.BOTH}  # Its "no" and "reversible".


def open_ways(
    marks: Sequence[Any], where: Callable[[int], str], *, beside_reverse_costs: bool
) -> list[Ways | None]:
    """Return None where a row says nothing. What some letters mean depends on the rest of the column."""
    rows = [[] if mark is None else [_word(part) for part in as_list(mark)] for mark in marks]
    seen = {word for row in rows for word in row}
    words = WORDS | (OSM2PGROUTING if beside_reverse_costs else {})
    if "b" in seen:
        words |= BESIDE_B
    if seen & {"b", "ft", "tf"} and "y" not in seen:
        words["n"] = Ways.CLOSED  # ArcGIS's "neither".
    ways = list[Ways | None]()
    for number, row in enumerate(rows):
        if not all(word in words for word in row):
            known = "true or false, -1, B, FT or TF"
            raise InputError(f"{where(number)}: one-way must be {known}, not {reprlib.repr(marks[number])}")
        ways.append(min((words[word] for word in row), default=None))
    return ways


def is_closing(cost: Any) -> bool:
    """Beside a reverse cost, a negative or infinite one closes its direction, as in pgRouting."""
    return str(cost).strip().lower().startswith(("-", "inf")) and cost != 0


def as_list(value: Any) -> list[Any]:
    """OSMnx lists the values of the streets that it has merged, and writes such a list as Python does."""
    if isinstance(value, str) and value.startswith("[") and len(value) < 100_000:
        with contextlib.suppress(MemoryError, RecursionError, SyntaxError, TypeError, ValueError):
            value = ast.literal_eval(value)
    return list(value) if isinstance(value, list) or getattr(value, "ndim", 0) == 1 else [value]


def _word(mark: object) -> str:
    return str(mark).strip().lower().removesuffix(".0")
