"""Cities as they were given: a TSPLIB file, or coordinates or distances in a table, an array or a mapping."""

import os
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.formats import tsplib
from kempe.formats.edge_header import MAX_LINES_ABOVE, is_wide
from kempe.formats.graphs import Hints, checked_hints
from kempe.formats.labels import typed_labels
from kempe.formats.source import read_source
from kempe.formats.tables import Table, is_number
from kempe.formats.text import filled_text
from kempe.formats.tsplib import Cities
from kempe.formats.vertex_data import VERTEX_COLUMN, parse_number
from kempe.graph.adapters import as_label, is_instance
from kempe.graph.columns import find_columns
from kempe.graph.limits import check_size

FORMATS = ("tsplib", "coordinates", "matrix")
CITY_COLUMN = ("city", *VERTEX_COLUMN)
MAX_NUMBER = 1e12


def read_cities(source: Any, hints: Hints) -> Cities:
    if isinstance(source, Cities):
        return source
    hints = checked_hints(hints, FORMATS)
    if not isinstance(source, str | os.PathLike):
        return _checked(_from_object(source, hints.format), "")
    text = filled_text(read_source(source), hints.encoding)
    if hints.format == "tsplib" or (hints.format is None and tsplib.SIGNATURE.search(text.content)):
        return _checked(tsplib.read_tsplib(text), f"{text.name}: ")
    return _checked(_from_table(Table(text, hints.delimiter), hints.format), f"{text.name}: ")


def _named_columns(names: Sequence[object]) -> tuple[tuple[int, ...], int | None] | None:
    """Return the columns of the coordinates, and the one of the labels."""
    axes = find_columns(names, (["x"], ["y"], ["z"])) or find_columns(names, (["x"], ["y"]))
    return (axes and (axes, (find_columns(names, [CITY_COLUMN]) or [None])[0])) or None


def _from_object(source: Any, format: str | None) -> Cities:
    labels = None
    if is_instance(source, "pandas", "DataFrame"):
        labels = source.index
        if format != "matrix" and (named := _named_columns(list(source.columns))):
            labels = labels if named[1] is None else source.iloc[:, named[1]]
            source, format = source.iloc[:, list(named[0])], "coordinates"
        elif set(source.columns) == set(labels) and labels.is_unique:
            source = source[labels]
    elif isinstance(source, Mapping):
        labels, source, format = source, list(source.values()), format or "coordinates"
    try:
        numbers = np.array(source, float, order="C")
    except (OverflowError, TypeError, ValueError):
        raise InputError(
            f"expected coordinates or a matrix of distances, not {reprlib.repr(source)}"
        ) from None
    return _from_numbers(numbers, None if labels is None else tuple(map(as_label, labels)), format)


def _from_table(table: Table, format: str | None) -> Cities:
    """Columns called x and y are coordinates. Any other table is numbers, with perhaps a margin of labels."""
    rows = list(table.rows())
    for index, header in enumerate(rows[:MAX_LINES_ABOVE] if format != "matrix" else ()):
        if named := _named_columns(header.fields):
            rows, (columns, label_column), format = rows[index + 1 :], named, "coordinates"
            width = len(header.fields)
            break
    else:
        rows = rows[next((index for index, row in enumerate(rows) if is_wide(row)), 0) :]
        width = len(rows[-1].fields) if rows else 0
        titled = (
            len(rows) == width > 2
            and rows[0].fields[1:] == [row.fields[0] for row in rows[1:]]
            and rows[0].fields[0] != "0"
        )
        rows, label_column = (
            rows[titled:],
            0 if titled or (rows and not is_number(rows[-1].fields[0])) else None,
        )
        columns, format = tuple(range(label_column is not None, width)), "matrix" if titled else format
        if len(columns) == 3 != len(rows) and format is None:
            raise table.text.fault(
                "is its first column a label or a coordinate? Call the columns x, y and so on"
            )
    numbers = []
    for line, fields in rows:
        if not max(*columns, label_column or 0, 0) < len(fields) <= width:
            raise table.text.fault(f"expected {width} fields, as in the other rows", line)
        numbers.append(
            [parse_number(fields[column], f"{table.text.name}, line {line}") for column in columns]
        )
    labels = None if label_column is None else typed_labels([row.fields[label_column] for row in rows])
    return _from_numbers(np.clip(np.array(numbers, object), -1e300, 1e300).astype(float), labels, format)


def _from_numbers(numbers: Any, labels: Sequence[Hashable] | None, format: str | None) -> Cities:
    numbers = numbers.reshape(0, 0 if format == "matrix" else 2) if numbers.shape == (0,) else numbers
    square = numbers.ndim == 2 and len(numbers) == numbers.shape[1]
    points = numbers.ndim == 2 and numbers.shape[1] in (2, 3)
    if (
        format is None
        and square
        and points
        and not numbers.diagonal().any()
        and np.array_equal(numbers, numbers.T)
    ):
        raise InputError("are these coordinates or distances? Pass the format 'coordinates' or 'matrix'")
    if not (square if format == "matrix" else points or (square and format is None)):
        raise InputError(
            f"numbers of shape {numbers.shape} are not {format or 'coordinates or a square matrix'}"
        )
    metric = "EXACT" if points and format != "matrix" else "EXPLICIT"
    return Cities(range(len(numbers)) if labels is None else labels, metric, numbers)


def _checked(cities: Cities, where: str) -> Cities:
    labels, metric, numbers = cities
    check_size(len(labels))
    if len(set(labels)) < len(labels):
        raise InputError(f"{where}two cities have the same label")
    if metric == "EXPLICIT":
        np.fill_diagonal(numbers, 0)
    lowest = 0 if metric == "EXPLICIT" else -MAX_NUMBER
    for city in np.flatnonzero(~((lowest <= numbers) & (numbers <= MAX_NUMBER)).all(axis=1))[:1].tolist():
        raise InputError(
            f"{where}city {labels[city]!r} has a number that is not from {lowest:g} to {MAX_NUMBER:g}"
        )
    if metric == "EXPLICIT":
        for a, b in np.argwhere(np.abs(numbers - numbers.T) > 1e-9 * numbers)[:1].tolist():
            raise InputError(
                f"{where}asymmetric distances are not supported: see {labels[a]!r} and {labels[b]!r}"
            )
        numbers = np.minimum(numbers, numbers.T)
    return Cities(labels, metric, numbers)
