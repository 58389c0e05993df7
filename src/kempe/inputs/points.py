"""Cities that are given by their coordinates."""

import re
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError, warn
from kempe.inputs.binding.binder import free_names, open_table
from kempe.inputs.formats.tsplib import Cities
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, located, report
from kempe.inputs.legs import DISTANCE_COLUMN, MAX_NUMBER, look_like_legs
from kempe.inputs.matrices.numbers import as_floats
from kempe.inputs.side_data.vertices import VERTEX_COLUMN
from kempe.inputs.tables.cells import is_number
from kempe.inputs.tables.columns import chosen_pair, find_columns
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.labels import question_emptiness
from kempe.inputs.tables.schema import Schema
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.table import Table
from kempe.inputs.tables.text_table import TextTable
from kempe.kernels import Floats
from kempe.wording import either, listing, option

POINT_FORMATS = ("coordinates", "lat-lon")
DEGREE_COLUMNS = (("lat", "latitude"), ("lon", "lng", "long", "longitude"))
DEGREE_WORDS = (r"lat(itud\w*)?|breite(ngrad)?", r"lo?ng?|longitud\w*|längengrad")
CITY_COLUMN = ("city", *VERTEX_COLUMN)


class Axes(NamedTuple):
    columns: Sequence[int]
    format: str | None


def named_axes(hints: Hints, names: Sequence[object]) -> Axes | None:
    format = hints.format
    degrees = find_columns(names, DEGREE_COLUMNS) or _worded_degrees(names)
    if hints.columns:
        columns = chosen_pair(hints.columns, names)
        if degrees and set(degrees) == set(columns):
            return Axes(degrees, format or "lat-lon")
        return Axes(columns, format)
    plane = find_columns(names, (["x"], ["y"], ["z"])) or find_columns(names, (["x"], ["y"]))
    if format == "lat-lon" and plane and not degrees:
        advice = f"Call the columns lat and lon, or pass {option('columns', ['y', 'x'])} for y"
        raise InputError(f"which of x and y is the latitude? {advice}")
    if degrees and (format == "lat-lon" or not plane):
        return Axes(degrees, format or "lat-lon")
    return Axes(plane, "coordinates") if plane else None


def point_schema(hints: Hints) -> Schema:
    return Schema(
        "cities",
        named_keys=lambda names: (named_axes(hints._replace(columns=None), names) or Axes((), None)).columns,
        is_header=lambda first, _: not any(map(is_number, first.fields)),
        harmless="[xy]|lat(itude)?|lo?ng?|longitude|geometry",
    )


def points_in_sheet(sheet: Sheet, hints: Hints) -> Cities:
    table = open_table(sheet, point_schema(hints), hints)
    assert isinstance(table, TextTable)
    axes = _axes_in(table, hints) if table.names else None
    if axes:
        label, width = label_column(table, axes.columns), len(table.names)
    elif table.names and not hints.header:
        legs = f"or with {option('format', 'edges')} the ends of legs"
        advice = f"name the coordinates with {option('columns', ...)}, {legs}"
        cause = "it has neither the columns x and y, nor lat and lon, nor the same labels on both sides"
        raise table.fault(f"{cause}; {advice}. The first row has {table.first_row(range(table.width))}")
    elif hints.header is None and table.row(0).fields == ["0", "1"]:
        raise InputError(
            f"{table.where(0)}: is 0, 1 a header or a city? Settle it with {either('header', True, False)}"
        )
    else:
        last = table.row(len(table) - 1).fields if len(table) else ["0"] * table.width
        label, width = None if is_number(last[0]) else 0, len(last)
        axes = _axes_in(table, hints) or Axes(range(label is not None, width), hints.format)
        if hints.columns and 0 not in axes.columns and len(set(table.cells(0))) == len(table):
            label = 0
    needed = [*axes.columns] if label is None else [label, *axes.columns]
    table.check_rows(f"{width} fields, with a city's coordinates", max(needed) + 1, width, needed)
    report(table.describe(needed))
    return _points(table, axes, label, None, hints)


def _axes_in(table: Table, hints: Hints) -> Axes | None:
    try:
        return named_axes(hints, table.names if hints.columns else free_names(table))
    except InputError as error:
        raise table.fault(str(error)) from None


def points_in_frame(table: FrameTable, hints: Hints) -> Cities:
    open_table(table, point_schema(hints), hints)
    if axes := _axes_in(table, hints):
        table.check_filled(axes.columns, "coordinate")
        is_numbered = table.is_unnamed and 0 not in axes.columns and len(set(table.labels(0))) == len(table)
        label = 0 if is_numbered else label_column(table, axes.columns)
        return _points(table, axes, label, table.row_labels() if label is None else None, hints)
    if hints.format is None and not table.is_unnamed:
        needs = (
            "the columns x and y, or lat and lon, or from, to and distance, or the same labels on both sides"
        )
        # Frames of other libraries than pandas were once read as plain arrays.
        if table.index is not None or table.width not in (2, 3) or table.array().dtype.kind == "O":
            raise InputError(f"the table needs {needs}; name two others with {option('columns', ...)}")
        choice = either("format", *POINT_FORMATS, "edges")
        warn(f"the columns {listing(table.names)} are read as coordinates. Pass {choice}")
    return _points(table, Axes(range(table.width), hints.format), None, table.row_labels(), hints)


def cities_of_numbers(
    numbers: Any, labels: Sequence[Hashable] | None, format: str | None, origin: str = ""
) -> Cities:
    """The numbers are rows of coordinates, or a matrix of distances."""
    numbers = numbers.reshape(0, 0 if format == "matrix" else 2) if numbers.shape == (0,) else numbers
    square = numbers.ndim == 2 and len(numbers) == numbers.shape[1]
    points = numbers.ndim == 2 and numbers.shape[1] in ((2,) if format == "lat-lon" else (2, 3))
    if format is None and points:
        _question_points(numbers, origin)
    if not (square if format == "matrix" else points or (square and format is None)):
        expected = format or "coordinates or a square matrix"
        raise InputError(located(origin, f"numbers of shape {numbers.shape} are not {expected}"))
    metric = "GLOBE" if format == "lat-lon" else "EXACT" if points and format != "matrix" else "EXPLICIT"
    return Cities(range(len(numbers)) if labels is None else labels, metric, numbers)


def _worded_degrees(names: Sequence[object]) -> tuple[int, ...] | None:
    """Find names such as stop_lat and "GPS Long", if just one pair has them."""
    words = [re.split(r"[\W_]+", str(name).lower()) for name in names]
    found = [
        [at for at, own in enumerate(words) if any(re.fullmatch(pattern, word) for word in own)]
        for pattern in DEGREE_WORDS
    ]
    return (found[0][0], found[1][0]) if list(map(len, found)) == [1, 1] and found[0] != found[1] else None


def label_column(table: Table, axes: Sequence[int]) -> int | None:
    """Return the column with a usual name for cities, or else the first whose text differs in most rows."""
    texts = [column for column in range(len(table.names)) if column not in axes and table.is_text(column)]
    unique = [column for column in texts if table.holds_names(column)]
    varied = [column for column in texts if 2 * len(set(table.listed(column))) > len(table)]
    return next(iter(find_columns(free_names(table), [CITY_COLUMN]) or unique or varied), None)


def _points(
    table: Table, axes: Axes, label: int | None, labels: Sequence[Hashable] | None, hints: Hints
) -> Cities:
    """Return the cities, with the labels in that column or else with these."""
    table.use([] if label is None else [label], axes.columns)
    labels = labels if label is None else table.labels(label)
    if not len(table):
        question_emptiness(table.origin, hints, axes.format or "coordinates")
    numbers = as_floats(list(zip(*map(table.numbers, axes.columns), strict=True)))
    if numbers is None:
        raise table.fault(f"a coordinate is not a number from {-MAX_NUMBER:g} to {MAX_NUMBER:g}")
    if axes.format == "lat-lon":
        report("as degrees")
    if hints.columns and axes.format is None and np.any(numbers % 1) and np.abs(numbers).max() <= 180:
        doubt = "the coordinates are read as points in a plane, but may be degrees"
        warn(located(table.origin, f"{doubt}. Pass {either('format', *POINT_FORMATS)}"))
    if hints.columns and axes.format is None and _may_be_ends(table, numbers):
        doubt = "the columns are read as coordinates, but may be the ends of legs"
        warn(located(table.origin, f"{doubt}. Pass {either('format', 'edges', 'coordinates')}"))
    format = axes.format or ("coordinates" if hints.columns else None)
    return cities_of_numbers(numbers, labels, format, table.origin)


def _may_be_ends(table: Table, numbers: Floats) -> bool:
    has_distances = find_columns(table.names, [list(map(column_key, DISTANCE_COLUMN))]) is not None
    return (
        has_distances
        and numbers.ndim == 2
        and look_like_legs(np.column_stack((numbers, np.not_equal(*numbers.T))))
    )


def _question_points(numbers: Floats, origin: str) -> None:
    if len(numbers) == numbers.shape[1]:
        diagonal, choice = numbers.diagonal(), either("format", "coordinates", "matrix")
        if not diagonal.any() or not np.isfinite(diagonal).any():
            raise InputError(located(origin, f"are these coordinates or distances? Pass {choice}"))
        if diagonal.min() == numbers.max() > 10 * np.median(numbers):
            warn(located(origin, f"the rows are read as points, but look like distances. Pass {choice}"))
    if numbers.shape[1] == 3:
        are_legs, choice = look_like_legs(numbers), either("format", "edges", "coordinates")
        if _may_be_numbering(numbers[:, 0]):
            advice = (
                f"They may also be legs: pass {choice}"
                if are_legs
                else f"If so, pass {option('columns', [2, 3])}; if not, {option('format', 'coordinates')}"
            )
            raise InputError(located(origin, f"does the first column number the cities? {advice}"))
        if are_legs:
            doubt = "the rows are read as points in space, but look like legs (from, to, distance)"
            warn(located(origin, f"{doubt}. Pass {choice}"))


def _may_be_numbering(column: Floats) -> bool:
    whole = np.all(np.abs(column) < MAX_NUMBER) and not np.any(column % 1)
    return bool(whole and np.all(np.diff(column) >= 0) and len(set(column)) >= max(3, len(column) - 2))
