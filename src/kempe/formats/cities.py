"""Cities as they were given: a TSPLIB file, or coordinates or distances in a table, an array or a mapping."""

import functools
import os
import reprlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.formats import tsplib
from kempe.formats.edge_header import MAX_LINES_ABOVE
from kempe.formats.graphs import Hints, checked_hints
from kempe.formats.labels import typed_labels
from kempe.formats.number_grid import as_float, below_title, grid_of_file, grid_of_frame
from kempe.formats.source import read_source
from kempe.formats.tables import Row, Table, is_number
from kempe.formats.text import filled_text
from kempe.formats.tsplib import Cities
from kempe.formats.vertex_data import VERTEX_COLUMN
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
    return _checked(_from_table(Table(text, hints.delimiter), hints.format, hints.header), f"{text.name}: ")


def _named_columns(
    names: Sequence[object], is_text: Callable[[int], bool]
) -> tuple[tuple[int, ...], int | None] | None:
    """Return the columns of the coordinates, and that of the labels: by its name, or the first with text."""
    if not (axes := find_columns(names, (["x"], ["y"], ["z"])) or find_columns(names, (["x"], ["y"]))):
        if find_columns(names, [("lat", "latitude")]):
            raise InputError(
                "latitudes and longitudes are not distances on a plane; project them to x and y first"
            )
        return None
    with_text = [column for column in range(len(names)) if column not in axes and is_text(column)]
    return axes, next(iter(find_columns(names, [CITY_COLUMN]) or with_text), None)


def _from_object(source: Any, format: str | None) -> Cities:
    labels = None
    if is_instance(source, "pandas", "DataFrame"):
        frame = source
        labels = source.index
        names = list(source.columns)
        if format != "coordinates" and (grid := grid_of_frame(frame)) and (grid.framed or format):
            return Cities(grid.labels, "EXPLICIT", grid.numbers)
        if named := _named_columns(
            names, lambda column: frame.iloc[:, column].dtype.kind == "O" and frame.iloc[:, column].is_unique
        ):
            labels = labels if named[1] is None else frame.iloc[:, named[1]]
            source = frame.iloc[:, list(named[0])]
            format = "coordinates"
        elif format is None and names != list(range(len(names))):
            raise InputError(
                "the table needs the columns x and y, or the same labels on its rows and its columns"
            )
    elif isinstance(source, Mapping):
        labels = source
        source = list(source.values())
        format = format or "coordinates"
    try:
        numbers = np.array(None if is_instance(source, "networkx", "Graph") else source, float, order="C")
    except (OverflowError, TypeError, ValueError):
        numbers = np.array(0)
    if not numbers.ndim:
        raise InputError(f"expected coordinates or a matrix of distances, not {reprlib.repr(source)}")
    return _from_numbers(numbers, None if labels is None else tuple(map(as_label, labels)), format)


def _from_table(table: Table, format: str | None, header: bool | None) -> Cities:
    grid = None if format == "coordinates" else grid_of_file(table)
    if grid and (grid.framed or format == "matrix" or len(grid.labels) > 3):
        return Cities(grid.labels, "EXPLICIT", grid.numbers)
    rows = below_title(table)
    if format == "matrix" or not rows:
        raise table.text.fault("it is not a square matrix of numbers")
    for index, names in enumerate(rows[:MAX_LINES_ABOVE]):
        if named := _named_columns(names.fields, functools.partial(_has_names, rows[index + 1 :])):
            return _points(table, rows[index + 1 :], *named, len(names.fields), "coordinates")
    if header is None and rows[0].fields == ["0", "1"]:
        raise table.text.fault(
            "is 0, 1 a header or a city? Settle it with --header or --no-header", rows[0].line
        )
    rows, width = rows[bool(header) :], len(rows[-1].fields)
    labelled = bool(rows) and not is_number(rows[-1].fields[0])
    return _points(table, rows, range(labelled, width), 0 if labelled else None, width, format)


def _has_names(rows: list[Row], column: int) -> bool:
    cells = {cell for row in rows for cell in row.fields[column : column + 1] if cell}
    return len(cells) == len(rows) and not all(map(is_number, cells))


def _points(
    table: Table,
    rows: list[Row],
    columns: Sequence[int],
    label_column: int | None,
    width: int,
    format: str | None,
) -> Cities:
    needed = [*columns] if label_column is None else [*columns, label_column]
    for line, fields in rows:
        if not max(needed) < len(fields) <= width or not all(fields[column] for column in needed):
            raise table.text.fault(f"expected {width} fields, with a city's coordinates", line)
    numbers = np.array(
        [[as_float(table, fields[column], line) for column in columns] for line, fields in rows]
    )
    labels = None if label_column is None else typed_labels([row.fields[label_column] for row in rows])
    try:
        return _from_numbers(numbers, labels, format)
    except InputError as error:
        raise table.text.fault(str(error)) from None


def _from_numbers(numbers: Any, labels: Sequence[Hashable] | None, format: str | None) -> Cities:
    numbers = numbers.reshape(0, 0 if format == "matrix" else 2) if numbers.shape == (0,) else numbers
    square = numbers.ndim == 2 and len(numbers) == numbers.shape[1]
    points = numbers.ndim == 2 and numbers.shape[1] in (2, 3)
    if format is None and points:
        if square and not numbers.diagonal().any():
            raise InputError("are these coordinates or distances? Pass the format 'coordinates' or 'matrix'")
        if numbers.shape[1] == 3 and len(numbers) > 2 and np.all(np.diff(numbers[:, 0]) == 1):
            raise InputError(
                "does the first column number the cities? Drop it, or pass the format 'coordinates'"
            )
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
