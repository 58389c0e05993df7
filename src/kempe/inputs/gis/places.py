"""The points of a map, as the cities of a tour."""

from collections.abc import Hashable, Sequence

import numpy as np

from kempe.inputs.binding.binder import free_names
from kempe.inputs.formats.tsplib import Cities
from kempe.inputs.gis.geometry import POINT
from kempe.inputs.gis.layer import Layer, Wanted, features_in
from kempe.inputs.gis.opening import MapReader
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import report
from kempe.inputs.legs import names_legs
from kempe.inputs.points import label_column, named_axes, point_schema
from kempe.inputs.tables.cells import as_label, is_blank, is_hashable
from kempe.inputs.tables.columns import find_columns
from kempe.inputs.tables.table import Table

NAME_COLUMN = ("name", "title", "label")


def place_reader(hints: Hints) -> MapReader:
    def stands_alone(table: Table) -> bool:
        return named_axes(Hints(), table.names) is not None or names_legs(table.names)

    schema = point_schema(hints)
    schema = schema._replace(harmless=f"{schema.harmless}|z|ele(vation)?|marker(colou?r|size|symbol)")
    return MapReader(Wanted(POINT), schema, hints, stands_alone)


def places_in(layer: Layer) -> Cities:
    """Return a city for each point. Without a column of names they are numbered from 0, as rows are."""
    table = layer.table
    features = features_in(layer, POINT)
    named = find_columns(free_names(table), [NAME_COLUMN])
    column = named[0] if named else label_column(table, layer.read_columns)
    table.use([] if column is None else [column], layer.read_columns)
    if column is not None:
        report(table.describe([column]))
    labels = range(len(features.rows)) if column is None else _names(table, column, features.rows.tolist())
    return Cities(labels, "GLOBE", np.ascontiguousarray(features.points[:, ::-1]))


def _names(table: Table, column: int, rows: list[int]) -> Sequence[Hashable]:
    """Return the names in these rows. A point without one is called after its row."""
    cells = table.listed(column)
    is_named = [is_hashable(cell) and not is_blank(cell) for cell in cells]
    if not any(is_named):
        return range(len(rows))
    labels = table.labels(column) if all(is_named) else cells
    return tuple(as_label(labels[row]) if is_named[row] else f"point {row + 1}" for row in rows)
