"""What a cell holds: a number, a label or nothing."""

import datetime
import numbers
import re
import reprlib
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.graph.edges import Edges, labelled_edges
from kempe.inputs.recognition import is_instance

PLAIN_NUMBER = re.compile(r"[+-]?(?:\d++(?:[.,]\d*+)?|[.,]\d++)(?:[eE][+-]?\d++)?", re.ASCII)
GROUPED_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*+(?:(?!\1)[.,]\d++)?", re.ASCII)
TYPOGRAPHY = str.maketrans(
    "\N{MINUS SIGN}\N{EN DASH}\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"
    "\N{RIGHT SINGLE QUOTATION MARK}",
    "--   '",
) | {ord(sign) + 0xFEE0: ord(sign) for sign in "0123456789+-.,"}  # Those are the full-width ones.
PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
ESCAPE = "'"  # Before a label that a spreadsheet would take for a formula.
YES = ("true", "t", "yes", "y", "1", "x", "ja", "oui", "si", "sí", "sim", "wahr", "vrai")
NO = ("false", "f", "no", "n", "0", "nein", "non", "nee", "nej", "não", "falsch", "faux")
CURRENCIES = "$£€¥₹₩₪₺₽"
CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")
SAMPLE = 1000  # Rows or labels to look at, where there may be millions.


def is_number(field: str) -> bool:
    return _plainly(field) is not None


def parse_number(cell: str, where: str) -> float:
    """Return the number in a cell. A lone comma or point is the decimal mark, unless it is money."""
    if len(cell) > 400 or (plain := _plainly(cell)) is None:
        raise InputError(f"{where}: {cell[:40]!r} is not a number")
    return int(plain) if plain.lstrip("+-").isdigit() else float(plain.replace(",", "."))


def _plainly(field: str) -> str | None:
    """Return a number without its typography, its currency and the marks between its thousands."""
    field = field if field.isascii() else field.translate(TYPOGRAPHY)
    if PLAIN_NUMBER.fullmatch(field):
        return field
    amount = field.strip(CURRENCIES).strip()
    if grouped := GROUPED_NUMBER.fullmatch(amount):
        return amount.replace(grouped[1], "")
    return amount if amount != field and PLAIN_NUMBER.fullmatch(amount) else None


def parse_in_bulk(cells: Sequence[str], *, doubtful_marks: str) -> NDArray[Any] | None:
    """Return the numbers if each cell holds a plain one; else they must be parsed one by one."""
    text = "\n".join(cells).encode()
    others = text.translate(None, b"0123456789\n-")
    if others.translate(None, b".eE+") or (others and "." in doubtful_marks):
        return None
    try:
        parsed = np.array(cells, float)
    except ValueError:
        return None
    if not np.all(np.abs(parsed) < 2**53):
        return None
    return parsed if others else parsed.astype(np.int64)


def minutes_in(cell: object) -> float | None:
    """Return the minutes of a duration such as 1:30, or None if it is none."""
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds() / 60
    if not isinstance(cell, str | datetime.time) or not (clock := CLOCK.fullmatch(str(cell).strip())):
        return None
    minutes = 60 * int(clock[1]) + int(clock[2])
    seconds = int(clock[3] or 0)
    return minutes + seconds / 60 if seconds else minutes


def as_python(array: NDArray[Any]) -> Any:
    """Return an array's items as Python's. A narrow float becomes the decimal that it shows."""
    is_narrow = array.dtype.kind == "f" and array.dtype.itemsize < 8
    return (array.astype(str).astype(float) if is_narrow else array).tolist()


def shown_thousands_marks(cells: Iterable[str]) -> list[str]:
    """Return the marks that set off thousands in some cell where they can do nothing else."""
    doubly_marked = (cell for cell in cells if cell.count(",") + cell.count(".") > 1)
    return sorted({number[1] for cell in doubly_marked if (number := GROUPED_NUMBER.fullmatch(cell))})


def yes_or_no(cell: object) -> bool | None:
    word = str(cell).lower().removesuffix(".0")
    return word in YES if word in YES + NO else None


def typed_labels(labels: Sequence[str]) -> tuple[Hashable, ...]:
    """Make integers of the labels if every one is written as Python would: "007" keeps them all text."""
    return tuple(map(int, labels)) if all(map(PLAIN_INTEGER.fullmatch, labels)) else tuple(map(str, labels))


def with_typed_labels(edges: Edges) -> Edges:
    return edges._replace(labels=typed_labels([str(label) for label in edges.labels]))


def text_edges(pairs: Iterable[tuple[str, str]], vertices: Iterable[Hashable] = ()) -> Edges:
    return with_typed_labels(labelled_edges(pairs, vertices))


def unescaped(cell: str) -> str:
    return cell.removeprefix(ESCAPE)


def is_missing(cell: object) -> bool:
    if isinstance(cell, int | str | float | numbers.Number):  # The first three are quick to tell.
        return bool(cell != cell)
    return cell is None or is_instance(cell, "pandas.api.typing", "NAType", "NaTType")


def is_blank(cell: object) -> bool:
    return not cell if isinstance(cell, str) else is_missing(cell)


def is_hashable(cell: object) -> bool:
    try:
        hash(cell)
    except TypeError:
        return False
    return True


def as_label(vertex: Any) -> Hashable:
    if type(vertex) in (int, str):
        return cast(Hashable, vertex)
    if not is_hashable(vertex):
        raise InputError(f"a vertex must be hashable, and {reprlib.repr(vertex)} is not")
    if is_missing(vertex):
        raise InputError(f"a vertex is missing: {vertex} cannot be a label")
    label: Hashable = vertex.item() if isinstance(vertex, np.number | np.str_) else vertex
    return label
