"""Cities as they were given: a TSPLIB file, or coordinates, distances or legs in a table or an object."""

import collections
import itertools
import math
import reprlib
from collections.abc import Hashable, ItemsView, Mapping, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError
from kempe.graph.limits import check_size
from kempe.inputs.files.source import MAP_FORMATS, Source, read_source
from kempe.inputs.formats import tsplib
from kempe.inputs.formats.tsplib import Cities
from kempe.inputs.gis.opening import as_frame
from kempe.inputs.gis.places import place_reader, places_in
from kempe.inputs.hints import Hints, checked_hints
from kempe.inputs.kinds import CITIES
from kempe.inputs.ledger import report
from kempe.inputs.legs import MAX_NUMBER, cities_of_legs, leg_schema, names_legs
from kempe.inputs.matrices.distances import NO_DISTANCE, settled_distances
from kempe.inputs.matrices.numbers import as_floats, bare_grid_of_frame, grid_of_file, grid_of_frame
from kempe.inputs.objects.libraries import KnownEdges, is_directed
from kempe.inputs.objects.unwrapping import unwrapped
from kempe.inputs.objects.valued_objects import valued_edges_in_object
from kempe.inputs.points import POINT_FORMATS, cities_of_numbers, named_axes, points_in_frame, points_in_sheet
from kempe.inputs.recognition import is_instance, is_library_graph, is_path, is_sparse, type_name
from kempe.inputs.tables.cells import as_label, is_number
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.opening import as_grammar, as_sheet, opened
from kempe.inputs.tables.sheet import MAX_LINES_ABOVE, is_wide
from kempe.inputs.valued_edges import valued_edges_in_table
from kempe.search.parameters import is_real
from kempe.wording import counted


def read_cities(source: Any, hints: Hints) -> Cities:
    hints = checked_hints(hints, CITIES)
    if is_path(source):
        file = read_source(source, readable=MAP_FORMATS)
        layer = place_reader(hints).in_file(file)
        cities, hints = (places_in(layer), hints) if layer else _from_file(file, hints)
        where = f"{file.name}: "
    else:
        source = as_frame(source)
        given = unwrapped(_positions(source), hints)
        layer = place_reader(hints).in_object(source, given)
        cities, where = places_in(layer) if layer else _from_object(given, hints), ""
    if cities.metric in ("EXACT", "GLOBE"):
        cities = cities._replace(labels=_told_apart(cities.labels, cities.numbers))
    cities = _checked(cities, hints, where)
    report(counted(len(cities.labels), "city") + " with asymmetric distances" * cities.is_asymmetric)
    return cities


def _from_file(file: Source, hints: Hints) -> tuple[Cities, Hints]:
    """Return the cities, and the hints with any format that was recognised."""
    text = opened(file, hints)
    if isinstance(text, Source) and not hints.format and tsplib.SIGNATURE.search(text.content[:100_000]):
        hints = hints._replace(format="tsplib")
    return _from_text(file, text, hints), hints


def _from_text(file: Source, text: Any, hints: Hints) -> Cities:
    format = hints.format
    if isinstance(text, Source) and format == "tsplib":
        as_grammar("tsplib", hints)
        return tsplib.read_tsplib(text)
    sheet = as_sheet(text, hints)
    if layer := place_reader(hints).in_sheet(sheet, file):
        return places_in(layer)
    headers = [row.fields for row in sheet.sample[:MAX_LINES_ABOVE] if is_wide(row)]
    names = next(filter(_names_legs, headers), headers[0] if headers else ())
    if format == "edges" or (not format and _names_legs(names)):
        return cities_of_legs(valued_edges_in_table(sheet, leg_schema(names, hints, sheet.text.name), hints))
    hints.reject("coordinates or a matrix", "spelling")
    grid = None if format in POINT_FORMATS or hints.columns else grid_of_file(sheet, NO_DISTANCE)
    if grid and (grid.framed or format == "matrix" or len(grid.labels) > 3):
        has_gaps = np.isnan(grid.entries).any()
        if not sheet.is_text and not grid.framed and has_gaps and grid.numbers.diagonal().any():
            raise sheet.text.fault(
                "a triangle of distances needs labels on both sides, or its diagonal of zeros"
            )
        grid.enter(sheet)
        return Cities(grid.labels, "EXPLICIT", grid.entries)
    if format == "matrix" or not any(map(is_wide, sheet.sample)):
        raise sheet.text.fault("it is not a square matrix of numbers")
    return points_in_sheet(sheet, hints)


def _positions(source: Any) -> Any:
    """Return a mapping for what lists labels with their coordinates, as `G.nodes(data="pos")` does."""
    if is_instance(source, "networkx.classes.reportviews", "NodeDataView") or isinstance(source, ItemsView):
        return dict(source)
    if is_instance(source, "igraph", "Layout", "Matrix") or isinstance(source, memoryview):
        return np.array(source)
    is_series = is_instance(source, "pandas", "Series") and source.index.nlevels == 1
    return source.to_dict() if is_series and source.index.is_unique else source


def _from_object(given: Any, hints: Hints) -> Cities:
    format = hints.format
    if format == "edges" or (not format and _are_legs(given)):
        directed = given.directed if isinstance(given, KnownEdges) else is_directed(given)
        is_graph = is_library_graph(given) or isinstance(given, KnownEdges)
        names = given.with_index().header if isinstance(given, FrameTable) else ()
        legs = valued_edges_in_object(given, leg_schema(names, hints), hints)
        return cities_of_legs(legs, directed=directed if is_graph else None)
    hints.reject("coordinates or a matrix", "spelling")
    given = _as_records(given, hints)
    if isinstance(given, FrameTable):
        may_be_square = format not in POINT_FORMATS and not hints.columns
        grid = grid_of_frame(given) if may_be_square else None
        if may_be_square and not grid and not named_axes(hints, given.names):
            grid = bare_grid_of_frame(given)
            grid = grid and grid._replace(labels=given.row_labels())
        if grid and (grid.framed or format or len(grid.labels) > 3):
            return Cities(grid.labels, "EXPLICIT", grid.entries)
        return points_in_frame(given, hints)
    hints.reject(f"a {type_name(given)}", "columns")
    labels = None
    if isinstance(given, Mapping) and not is_sparse(given):
        labels, given, format = tuple(map(as_label, given)), list(given.values()), format or "coordinates"
    numbers = None if is_library_graph(given) or is_sparse(given) else as_floats(given)
    if numbers is None or not numbers.ndim:
        expected = (
            "rows of coordinates, a mapping to them, a matrix of distances, or legs (from, to, distance)"
        )
        raise InputError(f"expected {expected}, not {reprlib.repr(given)}")
    return cities_of_numbers(numbers, labels, format)


def _as_records(given: Any, hints: Hints) -> Any:
    """Unpack {label: {"x": ..., "y": ...}} and rows (label, x, y), and give an array columns to choose."""
    if isinstance(given, np.ndarray) and given.ndim == 2 and hints.columns:
        return FrameTable(list(given.T), range(given.shape[1]))
    if (
        isinstance(given, Mapping)
        and given.values()
        and all(isinstance(row, Mapping) for row in given.values())
    ):
        return unwrapped([{**row, "city": label} for label, row in given.items()], Hints())
    rows = given if isinstance(given, list | tuple) else ()
    if rows and all(
        isinstance(row, list | tuple) and row and isinstance(row[0], str) and not is_number(row[0])
        for row in rows
    ):
        labels = _told_apart([row[0] for row in rows], [row[1:] for row in rows])
        _check_distinct(labels, "")
        return {label: row[1:] for label, row in zip(labels, rows, strict=True)}
    return given


def _told_apart(labels: Sequence[Hashable], points: Any) -> Sequence[Hashable]:
    """Number the places that share a name but not a position: The Crown, and The Crown (2)."""
    taken = set(labels)
    if len(taken) == len(labels):
        return labels
    seen: dict[Hashable, dict[str, Hashable]] = collections.defaultdict(dict)
    for label, point in zip(labels, points, strict=True):
        namesakes = seen[label]
        numbered = (f"{label} ({number})" for number in itertools.count(len(namesakes) + 1))
        name = (
            next(each for each in numbered if each not in taken)
            if namesakes and isinstance(label, str)
            else label
        )
        taken.add(namesakes.setdefault(str(list(point)), name))
    names = tuple(seen[label][str(list(point))] for label, point in zip(labels, points, strict=True))
    if renamed := [name for name, label in zip(names, labels, strict=True) if name != label]:
        report(f"with namesakes numbered, as in {renamed[0]!r}")
    return names


def _check_distinct(labels: Sequence[Hashable], where: str) -> None:
    if len(set(labels)) < len(labels):
        label, _ = collections.Counter(labels).most_common(1)[0]
        raise InputError(
            f"{where}two cities have the same label, {label!r}; a tour returns to the first by itself"
        )


def _names_legs(names: Sequence[object]) -> bool:
    return len(names) < 100 and names_legs(names) and not named_axes(Hints(), names)


def _are_legs(given: Any) -> bool:
    if isinstance(given, FrameTable):
        return _names_legs(given.with_index().names)
    if isinstance(given, Mapping) and not is_sparse(given):
        are_pairs = all(isinstance(key, tuple) and is_real(value) for key, value in given.items())
        are_rows = all(isinstance(row, Mapping) for row in given.values()) and any(
            not given.keys().isdisjoint(row) for row in given.values()
        )
        return bool(given) and (are_pairs or are_rows)
    if is_library_graph(given) or isinstance(given, KnownEdges):
        return True
    first = given[0] if isinstance(given, Sequence) and given else None
    if not isinstance(first, list | tuple) or len(first) != 3:
        return False
    return isinstance(first[2], Mapping) or all(
        isinstance(end, str) and not is_number(end) for end in first[:2]
    )


def _checked(cities: Cities, hints: Hints, where: str) -> Cities:
    labels, metric, numbers = cities
    check_size(len(labels))
    _check_distinct(labels, where)
    if metric == "LEGS":  # Each was checked as it was read.
        return cities
    if metric == "EXPLICIT":
        np.fill_diagonal(numbers, 0)
        lowest, wrong = 0.0, (numbers < 0) | ((numbers > MAX_NUMBER) & (numbers < math.inf))
    else:
        lowest, wrong = -MAX_NUMBER, ~(np.abs(numbers) <= MAX_NUMBER)
    for city in np.flatnonzero(wrong.any(axis=1))[:1].tolist():
        advice = "" if lowest else "; inf forbids a leg"
        raise InputError(
            f"{where}city {labels[city]!r} has a number that is not from {lowest:g} to {MAX_NUMBER:g}{advice}"
        )
    if metric == "GLOBE":
        for city in np.flatnonzero((np.abs(numbers) > (90, 360)).any(axis=1))[:1].tolist():
            latitude, longitude = numbers[city]
            raise InputError(
                f"{where}city {labels[city]!r}: {latitude:g}, {longitude:g} is not a latitude and a longitude"
            )
    if metric == "EXPLICIT":
        numbers = settled_distances(numbers, labels, where, is_declared=hints.format is not None)
    return Cities(labels, metric, numbers)
