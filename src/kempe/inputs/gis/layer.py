"""A layer of a map: a table of attributes with a shape for each row, and its lines or points in degrees."""

import collections
import reprlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError
from kempe.inputs.gis.geometry import LINE, POINT, POLYGON, parsed_shape
from kempe.inputs.gis.globe import DEGREES, could_be_degrees, in_degrees, step_lengths
from kempe.inputs.ledger import Part, located
from kempe.inputs.tables.cells import is_blank
from kempe.inputs.tables.frames import FrameTable, table_of_records
from kempe.inputs.tables.table import Table
from kempe.kernels import Floats, Ints
from kempe.wording import counted, listing

LONGEST_STEP = 50_000  # Metres. If most steps of the lines are longer, their numbers are no degrees.
NEEDS = {
    LINE: "route needs the streets as lines",
    POINT: "tour needs the places as points",
}
ADVICE = {
    (LINE, POINT): "to visit points, use tour",
    (LINE, POLYGON): "export the streets' centre lines",
    (POINT, LINE): "to drive along lines, use route",
    (POINT, POLYGON): "export their centroids",
}


class FeatureTable(FrameTable):
    """The attributes of a map file's features."""

    row_names: Sequence[str] = ()  # By default the features are counted from 1.

    @classmethod
    def of_records(cls, records: Sequence[dict[str, Any]], origin: str) -> "FeatureTable":
        table = table_of_records(records)
        return cls([table.cells(column) for column in range(table.width)], table.names, origin, len(records))

    def __init__(self, columns: Sequence[Any], names: Sequence[object], origin: str, count: int) -> None:
        super().__init__(columns, names, origin)
        self._count = count  # There may be no attributes.

    def __len__(self) -> int:
        return self._count

    def row_name(self, row: int) -> str:
        return self.row_names[row] if self.row_names else f"feature {row + 1}"

    def where(self, row: int, column: int | None = None) -> str:
        return ", ".join(filter(None, [self.origin, self.row_name(row)]))


class Wanted(NamedTuple):
    """What a reader asks of a map."""

    kind: str  # Of its shapes.
    columns: Sequence[str] = ()  # That the caller names.
    highways: Sequence[str] = ()  # OpenStreetMap's classes of ways to take, even if they cannot be driven.
    on_foot: bool = False


class Layer(NamedTuple):
    table: Table
    shapes: Sequence[Any]
    crs: str | None
    naming_crs: str  # How to give this kind of source a coordinate system.
    may_lack_crs: bool = False  # Then numbers that could be degrees are.
    read_columns: Sequence[int] = ()  # Such as that of the shapes.


class Features(NamedTuple):
    """The lines or the points of a layer. A shape may have several."""

    rows: Ints
    sizes: Ints  # How many points each has.
    points: Floats  # Of one after the other, as longitude and latitude.


def features_in(layer: Layer, kind: str) -> Features:
    """Return the shapes of one kind, and tell the ledger of the others."""
    table = layer.table
    rows, parts = [], []
    others = collections.defaultdict[str, list[int]](list)
    codes = set()
    for row, cell in enumerate(layer.shapes):
        try:
            shape, code = ([], None) if is_blank(cell) else parsed_shape(cell)
        except ValueError:
            cause = "a line, a point or a polygon, with straight segments"
            raise InputError(
                f"{table.where(row)}: the geometry is not {cause}: {reprlib.repr(cell)}"
            ) from None
        codes.add(code)
        if not shape:
            others[""].append(row)
        for own_kind, points in shape:
            if own_kind == kind:
                rows.append(row)
                parts.append(points)
            else:
                others[own_kind].append(row)
    if not parts:
        raise table.fault(lack_of(kind, {other: len(own) for other, own in others.items() if other}))
    _enter_others(table, others)
    sizes = np.array(list(map(len, parts)), np.int32)
    features = Features(np.array(rows, np.int32), sizes, np.concatenate(parts))
    return features._replace(points=_in_degrees(layer, features, _system(layer, codes)))


def lack_of(kind: str, others: dict[str, int]) -> str:
    """Say that a map has none of the shapes that are needed, but so many of other kinds."""
    if not others:
        return f"it has no {kind}s; {NEEDS[kind]}"
    held = listing(counted(count, other) for other, count in others.items())
    return f"it has only {held}, but {NEEDS[kind]}; {ADVICE[kind, max(others, key=others.__getitem__)]}"


def _enter_others(table: Table, others: dict[str, list[int]]) -> None:
    """A polygon, or a row without a shape, may be a street or a place that is now missing."""
    for kind, rows in others.items():
        if kind in (POINT, LINE):
            table.skipped.append(Part(counted(len(rows), kind), f"no {LINE if kind == POINT else POINT}s"))
        else:
            description = counted(len(rows), kind) if kind else f"{counted(len(rows), 'row')} without a shape"
            first = table.row_name(rows[0]) + (", ..." if len(rows) > 1 else "")
            table.skipped.append(
                Part(description, names=(f"{kind}s" if kind else "shapeless",), values=first)
            )


def _system(layer: Layer, codes: set[int | None]) -> str | None:
    named = sorted(f"EPSG:{code}" for code in codes if code)
    if len(named) > 1:
        raise layer.table.fault(f"its shapes are in different coordinate systems: {listing(named[:5])}")
    return named[0] if named else layer.crs


def _in_degrees(layer: Layer, features: Features, crs: str | None) -> Floats:
    table, points = layer.table, features.points
    rows = np.repeat(features.rows, features.sizes)
    if len(broken := rows[~np.isfinite(points).all(axis=1)]):
        raise InputError(f"{table.where(int(broken[0]))}: a coordinate is not a number")
    if crs is None and not layer.may_lack_crs:
        raise table.fault(f"it names no coordinate system; {layer.naming_crs}")
    if crs is None or DEGREES.fullmatch(crs):
        if len(outside := np.flatnonzero(~could_be_degrees(points))):
            x, y = points[outside[0]]
            cause = (
                f"{x:.10g}, {y:.10g} is no longitude and latitude, and no other coordinate system is named"
            )
            advice = "are the two swapped?" if could_be_degrees(points[:, ::-1]).all() else layer.naming_crs
            raise InputError(f"{table.where(int(rows[outside[0]]))}: {cause}; {advice}")
        if crs is None and _has_giant_steps(features):
            cause = f"as degrees its lines would run for hundreds of kilometres; {layer.naming_crs}"
            raise table.fault(f"it names no coordinate system, and {cause}")
    try:
        return in_degrees(points, crs)
    except InputError as error:
        raise InputError(located(table.origin, str(error))) from None


def _has_giant_steps(features: Features) -> bool:
    steps = np.delete(step_lengths(features.points), np.cumsum(features.sizes)[:-1] - 1)
    return len(steps) > 0 and bool(np.median(steps) > LONGEST_STEP)
