"""Adjacency matrices in a sheet, with or without labels above and beside them."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.graph.edges import Edges, indexed_edges
from kempe.inputs.hints import Hints
from kempe.inputs.matrices.square import Square, find_square, is_binary
from kempe.inputs.objects.arrays import question_signs
from kempe.inputs.tables.cells import is_number, parse_number
from kempe.inputs.tables.columns import named_ends
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.spelling import loosely_matched
from kempe.wording import either, option

TRUTH = {"": 0.0, "false": 0.0, "true": 1.0}
MARKS = {**TRUTH, "-": 0.0, "no": 0.0, "yes": 1.0, "x": 1.0}  # Without labels around, these may be vertices.


def read_adjacency_table(sheet: Sheet, hints: Hints) -> Edges:
    square = _find_square(sheet)
    if square is None:
        raise sheet.text.fault("an adjacency matrix needs as many rows as columns, with the same labels")
    labels = square.column_labels or square.row_labels
    if labels and len(set(labels)) < len(labels):
        raise sheet.text.fault("two rows or columns of the matrix have the same label")
    square.enter(sheet)
    values = _values(sheet, square)
    if square.column_labels and square.row_labels:
        values = values[loosely_matched(square.column_labels, square.row_labels)]
    question_signs(values, square.typed(labels), sheet.text.name, hints)
    return indexed_edges(square.typed(labels), *np.nonzero(values)).as_matrix()


def holds_matrix(sheet: Sheet) -> bool:
    """Tell a matrix from an edge list, and raise an error if the table may be either."""
    widest = max((len(row.fields) for row in sheet.sample), default=0)
    binary = widest > 2 and is_binary(sheet.sample)
    has_ends = any(named_ends(row.fields[:50]) for row in sheet.sample[:10])
    if not binary and (len(sheet.sample) > widest + 10 or has_ends):
        return False
    square = _find_square(sheet)
    if square is None and binary:
        advice = f"if it lists edges, pass {option('format', 'edges')}"
        raise sheet.text.fault(f"it has only 0s and 1s, but is not a square matrix; {advice}")
    if square is None or len(square.entries) < 2:
        return False
    size, numeric = len(square.entries), all(_are_entries(row.fields) for row in square.entries[:10])
    if square.is_framed or not numeric:
        return square.is_framed and (numeric or size > 2)
    values = _values(sheet, square)
    if size == 2 and not square.column_labels and values.tolist() == [[0, 1], [1, 0]]:
        return True  # Read as edges, it is the same graph.
    typical = not values.diagonal().any() or bool(np.isin(values, (0, 1)).all())
    symmetric = np.array_equal(values, values.T)
    if (size > 2 and typical) or (size > 3 and symmetric):
        return True
    if size > 3 or typical or (size == 3 and symmetric):
        first = square.entries[0].fields
        readings = f"Its first row is the entries {' '.join(first[:5])}, or joins {first[0]} and {first[1]}"
        choice = either("format", "matrix", "edges")
        raise sheet.text.fault(
            f"is this a {size} by {size} matrix or {size} edges? {readings}. Pass {choice}"
        )
    return False


def _find_square(sheet: Sheet) -> Square | None:
    """Only with labels on both sides may empty cells at the end of a row be left out."""
    square = find_square(sheet, _are_entries)
    return square if square and (square.is_framed or square.is_full) else None


def _are_entries(fields: Iterable[str]) -> bool:
    return all(field.lower() in TRUTH or is_number(field) for field in fields)


def _values(sheet: Sheet, square: Square) -> NDArray[Any]:
    values = np.zeros((len(square.entries), len(square.entries)), np.float32)
    known: dict[str, float] = {}
    for row, (line, fields) in zip(values, square.entries, strict=True):
        for field in set(fields) - known.keys():
            if not is_number(field) and field.lower() not in MARKS:
                raise sheet.text.fault(f"an entry of the matrix must be a number, not {field[:40]!r}", line)
            value = MARKS[field.lower()] if field.lower() in MARKS else parse_number(field, sheet.where(line))
            size = value and min(max(abs(value), 1e-30), 1e30)  # Within a narrow float's range.
            known[field] = -size if value < 0 else size
        row[: len(fields)] = [known[field] for field in fields]
    return values
