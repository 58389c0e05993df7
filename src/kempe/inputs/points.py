"""Cities that are given by their coordinates."""

import re
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError, warn
from kempe.inputs.account import tell, tell_columns
from kempe.inputs.doubts.labels import question_emptiness
from kempe.inputs.formats.tsplib import Cities
from kempe.inputs.hints import Hints
from kempe.inputs.legs import DISTANCE_COLUMN, MAX_NUMBER, look_like_legs
from kempe.inputs.matrices.numbers import as_floats
from kempe.inputs.side_data.vertices import VERTEX_COLUMN
from kempe.inputs.tables.cells import is_number
from kempe.inputs.tables.columns import chosen_ends, column_key, find_columns
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.sheet import Sheet, without_total
from kempe.inputs.tables.table import Table, TextTable, located
from kempe.kernels import Floats
from kempe.wording import either, listing, option

POINT_FORMATS = ("coordinates", "lat-lon")
DEGREE_COLUMNS = (("lat", "latitude"), ("lon", "lng", "long", "longitude"))
DEGREE_WORDS = (r"lat(itud\w*)?|breite(ngrad)?", r"lo?ng?|longitud\w*|längengrad")
CITY_COLUMN = ("city", *VERTEX_COLUMN)


class Axes(NamedTuple):
    places: Sequence[int]
    format: str | None


def named_axes(hints: Hints, names: Sequence[object]) -> Axes | None:
    format = hints.format
    degrees = find_columns(names, DEGREE_COLUMNS) or _worded_degrees(names)
    if hints.columns:
        places = chosen_ends(hints.columns, names)
        if degrees and set(degrees) == set(places):
            return Axes(degrees, format or "lat-lon")
        return Axes(places, format)
    plane = find_columns(names, (["x"], ["y"], ["z"])) or find_columns(names, (["x"], ["y"]))
    if format == "lat-lon" and plane and not degrees:
        advice = f"Call the columns lat and lon, or pass {option('columns', ['y', 'x'])} for y"
        raise InputError(f"which of x and y is the latitude? {advice}")
    if degrees and (format == "lat-lon" or not plane):
        return Axes(degrees, format or "lat-lon")
    return Axes(plane, "coordinates") if plane else None


def points_in_sheet(sheet: Sheet, hints: Hints) -> Cities:
    rows = list(sheet.below_title())
    chosen = [[column_key(column)] for column in hints.columns or () if not str(column).isdigit()]

    def axes_in(names: list[str]) -> Axes | None:
        is_header = not hints.columns or (
            find_columns(names, chosen) if chosen else not any(map(is_number, names))
        )
        return named_axes(hints, names) if is_header else None

    if found := sheet.find_header(axes_in):
        table, axes = TextTable.below(sheet, found[0]), found[1]
        label, width = _label_column(table, axes.places), len(table.names)
    elif hints.header is None and rows[0].fields == ["0", "1"]:
        doubt = f"is 0, 1 a header or a city? Settle it with {either('header', True, False)}"
        raise sheet.text.fault(doubt, rows[0].line)
    else:
        table, width = TextTable(sheet, rows[bool(hints.header) :]), len(rows[-1].fields)
        label = 0 if table.rows and not is_number(rows[-1].fields[0]) else None
        axes = Axes(range(label is not None, width), hints.format)
        if hints.columns:
            axes = Axes(chosen_ends(hints.columns, rows[0].fields), hints.format)
        if not hints.header and not any(map(is_number, rows[0].fields)):
            legs = f"or with {option('format', 'edges')} the ends of legs"
            advice = f"name the coordinates with {option('columns', ...)}, {legs}"
            cause = "it has neither the columns x and y, nor lat and lon, nor the same labels on both sides"
            raise sheet.text.fault(f"{cause}; {advice}", rows[0].line)
    if not table.names and hints.columns and 0 not in axes.places and len(set(table.cells(0))) == len(table):
        label = 0
    table.rows = without_total(table.rows)
    needed = [*axes.places] if label is None else [label, *axes.places]
    table.check_rows(f"{width} fields, with a city's coordinates", max(needed) + 1, width, needed)
    tell_columns(table.names, needed)
    return _points(table, axes, None if label is None else table.labels(label), hints)


def points_in_frame(table: FrameTable, hints: Hints) -> Cities:
    if axes := named_axes(hints, table.names):
        table.check_filled(axes.places, "coordinate")
        is_numbered = table.is_unnamed and 0 not in axes.places and len(set(table.labels(0))) == len(table)
        label = 0 if is_numbered else _label_column(table, axes.places)
        return _points(table, axes, table.row_labels() if label is None else table.labels(label), hints)
    if hints.format is None and not table.is_unnamed:
        needs = (
            "the columns x and y, or lat and lon, or from, to and distance, or the same labels on both sides"
        )
        # Frames of other libraries than pandas were once read as plain arrays.
        if table.index is not None or table.width not in (2, 3) or table.array().dtype.kind == "O":
            raise InputError(f"the table needs {needs}; name two others with {option('columns', ...)}")
        choice = either("format", *POINT_FORMATS, "edges")
        warn(f"the columns {listing(table.names)} are read as coordinates. Pass {choice}")
    return _points(table, Axes(range(table.width), hints.format), table.row_labels(), hints)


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


def _label_column(table: Table, axes: Sequence[int]) -> int | None:
    """It is known by its name, or is the first with text."""
    with_text = (place for place in range(len(table.names)) if place not in axes and table.holds_names(place))
    return next(iter(find_columns(table.names, [CITY_COLUMN]) or with_text), None)


def _points(table: Table, axes: Axes, labels: Sequence[Hashable] | None, hints: Hints) -> Cities:
    if not len(table):
        question_emptiness(table.origin, hints, axes.format or "coordinates")
    numbers = as_floats(list(zip(*map(table.numbers, axes.places), strict=True)))
    if numbers is None:
        raise table.fault(f"a coordinate is not a number from {-MAX_NUMBER:g} to {MAX_NUMBER:g}")
    if axes.format == "lat-lon":
        tell("as degrees")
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
