"""Streets that are lines on a map, and have no names for their ends."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError, warn
from kempe.graph.edges import indexed_edges
from kempe.inputs.binding.binder import Binding, free_names
from kempe.inputs.gis.geometry import LINE
from kempe.inputs.gis.globe import WGS84
from kempe.inputs.gis.layer import Layer, Wanted, features_in
from kempe.inputs.gis.noding import Stretches, stretches_of
from kempe.inputs.gis.opening import MapReader
from kempe.inputs.gis.osm import PATHS, ROUNDABOUTS
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import column_key, located, open_ledger, report
from kempe.inputs.streets.atlas import Drawing
from kempe.inputs.streets.choice import Choice
from kempe.inputs.streets.columns import MAP_COLUMNS, Columns
from kempe.inputs.streets.table import StreetTable
from kempe.inputs.tables.columns import column_indices, find_columns, guessed_ends
from kempe.inputs.tables.schema import Column, Content, Schema
from kempe.inputs.tables.table import Table
from kempe.inputs.valued_edges import ValuedEdges
from kempe.search.parameters import is_real
from kempe.wording import counted, listing, option

COST_COLUMN = ("cost", "length", "distance")  # On a map, a weight is more likely a limit.
NAME_COLUMN = ("road_name", "full_name", "name1", "st_name")  # Beside the names that any table may use.
# What the lines themselves say, and how a GIS draws them.
REDUNDANT = r"(shape|st)?len(g|gth)?(m|km)?|[uv]|source|target|(from|to|start|end)node(id)?|stroke.*"
OSM_TAGS = (
    "surface|smoothness|lit|layer|level|zorder|incline|covered|foot|bicycle|horse|wiki.*|source.*|checkdate.*"
    "|(name|sidewalk|cycleway|parking|lanes?|turn|destination|tiger|maxspeed).*|oneway(bicycle|bus|psv|moped)"
)


def line_reader(schema: Schema, hints: Hints, choice: Choice, two_way: bool) -> MapReader:
    """Return what finds the lines in a source. `schema` is that of a table of streets with named ends."""
    named = [column.chosen for column in schema.columns if column.chosen]
    wanted = Wanted(LINE, [*named, *choice.columns], choice.values_of("highway"), two_way)
    return MapReader(wanted, _attribute_schema(schema), hints, lambda table: _names_ends(table, schema))


def _attribute_schema(schema: Schema) -> Schema:
    def advice(table: Table, column: int, content: Content) -> str:
        usual = schema.advice(table, column, content) if schema.advice else ""
        if usual or content is not Content.CATEGORIES:
            return usual
        return f"To choose streets by {table.name_of(column)!r}, pass {option('serve', ...)}"

    count = len(Columns._fields)
    columns = Columns(*(column._replace(required=False) for column in schema.columns[:count]))
    columns = columns._replace(
        cost=columns.cost._replace(names=COST_COLUMN),
        name=columns.name._replace(names=(*columns.name.names, *NAME_COLUMN)),
        shape=Column((), required=False),
    )
    return schema._replace(
        columns=[*columns, *schema.columns[count:]],
        harmless=f"{schema.harmless}|{REDUNDANT}",
        known_formats={"osmid|highway": f"{MAP_COLUMNS}|{OSM_TAGS}"},
        advice=advice,
    )


def _names_ends(table: Table, schema: Schema) -> bool:
    """Return whether two columns hold the streets' ends, so that the shapes only draw them."""
    indices = column_indices(schema.columns, table.names)
    others = ["" if index in indices else name for index, name in enumerate(table.names)]
    if indices[0] is None:  # Without costs, only the lines can be meant.
        return False
    if schema.named_keys and schema.named_keys(others):
        return True
    try:
        ends = guessed_ends(table, others)
    except InputError:
        return False
    if re.fullmatch(r"u|i|(?!name|ref).*[1]", column_key(others[ends[0]])):
        return True
    # Two columns such as class and surface share no value, or repeat their pairs.
    tails, heads = (list(map(str, table.listed(end))) for end in ends)
    return not set(tails).isdisjoint(heads) and 2 * len(set(zip(tails, heads, strict=True))) > len(table)


def streets_in(layer: Layer, schema: Schema, choice: Choice) -> StreetTable:
    """Return a row for each stretch between two junctions, with the attributes of its line."""
    table = layer.table
    features = features_in(layer, LINE)
    stretches = stretches_of(features)
    if not len(stretches.rows):
        raise table.fault("none of its lines has a length")
    table.skip_rows(np.setdiff1d(features.rows, stretches.rows).tolist(), "no length")
    binding = _bound(layer, schema)
    rows = stretches.rows.tolist()
    values = [[cells[row] for row in rows] for cells in binding.values()]
    count = len(Columns._fields)
    columns = _measured(Columns(*values[:count]), binding, stretches)
    columns = columns._replace(one_way=_with_roundabouts(table, rows, columns.one_way), shape=stretches.lines)
    if not choice.columns:
        _question_paths(table)

    def locate(street: int, column: int) -> str:
        name = columns.name[street]
        return table.where(rows[street], binding.indices[column]) + ("" if name is None else f" ({name})")

    edges = indexed_edges(stretches.labels, stretches.tails, stretches.heads)
    valued = ValuedEdges(
        edges, [*columns, *values[count:]], table.origin, locate, "street", names=table.header
    )
    return StreetTable(valued, crs=WGS84, drawn=Drawing(stretches.junctions, stretches.lines, WGS84))


def _bound(layer: Layer, schema: Schema) -> Binding:
    """Find the attributes by their names. Any may be absent, and a length can be measured."""
    table = layer.table
    indices = column_indices(schema.columns, free_names(table))
    for column, index in zip(schema.columns, indices, strict=True):
        if column.chosen and index is None and column_key(column.chosen) != "length":
            others = listing([*table.header[:20], "the measured length"])
            raise table.fault(
                f"there is no column {column.chosen!r} for {option(str(column.keyword))}, only {others}"
            )
    table.use((), [*indices, *layer.read_columns])
    if any(index is not None for index in indices):
        report(table.describe(indices))
    return Binding(table, schema, (), indices)


def _measured(columns: Columns[list[Any]], binding: Binding, stretches: Stretches) -> Columns[list[Any]]:
    """Share out each line's amounts by length, and put in metres where no column gives them."""
    metres = stretches.metres.tolist()
    shares = (
        stretches.metres / np.bincount(stretches.rows, stretches.metres + 1e-300)[stretches.rows]
    ).tolist()
    indices = Columns(*binding.indices[: len(columns)])
    is_measured = Columns(*binding.schema.columns[: len(columns)]).demand.chosen and indices.demand is None
    if indices.cost is None:
        report("costs in metres")
    return columns._replace(
        cost=metres if indices.cost is None else _shared(columns.cost, shares),
        demand=metres if is_measured else _shared(columns.demand, shares),
        back_cost=_shared(columns.back_cost, shares),
        length=metres,
    )


def _shared(amounts: Sequence[Any], shares: Sequence[float]) -> list[Any]:
    """What is no positive number stays as it is, as a mark, a sign or an error."""
    return [
        amount * share if share < 1 and is_real(amount) and 0 < amount < 1e300 else amount
        for amount, share in zip(amounts, shares, strict=True)
    ]


def _with_roundabouts(table: Table, rows: list[int], marks: list[Any]) -> list[Any]:
    """In an export from OpenStreetMap, a roundabout is one-way without saying so."""
    if not (found := find_columns(free_names(table), [["junction"]])):
        return marks
    junctions = table.listed(found[0])
    return [
        "yes" if mark is None and str(junctions[row]) in ROUNDABOUTS else mark
        for row, mark in zip(rows, marks, strict=True)
    ]


def _question_paths(table: Table) -> None:
    found = find_columns(free_names(table), [["highway"]])
    paths = [str(cell) for cell in table.listed(found[0]) if str(cell) in PATHS] if found else []
    if paths and not open_ledger().ignores("*"):
        doubt = f"{counted(len(paths), 'path')} (highway={paths[0]} and the like) would be served as streets"
        advice = f"Choose the streets with {option('serve', ...)}, or pass {option('ignore', ['highway'])}"
        warn(located(table.origin, f"{doubt}. {advice}"))
