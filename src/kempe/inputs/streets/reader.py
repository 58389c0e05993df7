"""A street network as it was given: from a map, a Valencia or GraphML file, a table, a graph or tuples."""

import re
from typing import Any

from kempe.errors import InputError, warn
from kempe.inputs.files.source import MAP_FORMATS, Source, read_source
from kempe.inputs.formats.detection import SIGNATURES, VALENCIA
from kempe.inputs.formats.graphml import read_attributed_graphml
from kempe.inputs.formats.valencia import read_valencia
from kempe.inputs.gis.layer import Layer
from kempe.inputs.gis.opening import MapReader, as_frame
from kempe.inputs.hints import Hints, checked_hints
from kempe.inputs.kinds import STREETS
from kempe.inputs.objects.libraries import KnownEdges, attributed_edges, attributes_of_vertices, is_directed
from kempe.inputs.objects.unwrapping import unwrapped
from kempe.inputs.objects.valued_objects import valued_edges_in_object
from kempe.inputs.recognition import is_instance, is_library_graph, is_networkx, is_path
from kempe.inputs.streets.choice import Choice
from kempe.inputs.streets.columns import street_schema
from kempe.inputs.streets.lines import line_reader, streets_in
from kempe.inputs.streets.table import StreetTable
from kempe.inputs.tables.cells import typed_labels
from kempe.inputs.tables.marks import Ways
from kempe.inputs.tables.opening import as_grammar, as_sheet, opened
from kempe.inputs.tables.schema import Schema
from kempe.inputs.valued_edges import valued_edges_in_table
from kempe.wording import option

NO_CHOICE = Choice()


def read_streets(
    source: Any,
    hints: Hints,
    cost: str | None = None,
    demand: str | None = None,
    choice: Choice = NO_CHOICE,
    two_way: bool = False,
) -> StreetTable:
    """`cost` and `demand` name a column or an attribute."""
    for keyword, name in (("cost", cost), ("demand", demand)):
        if name is not None and not isinstance(name, str):
            raise InputError(f"{keyword} must be the name of an attribute or a column, not {name!r}")
    hints = checked_hints(hints, STREETS)
    schema = street_schema(cost, demand, hints, choice.columns)
    maps = line_reader(schema, hints, choice, two_way)
    if is_path(source):
        found = _from_file(read_source(source, readable=MAP_FORMATS), schema, maps)
    else:
        found = _from_object(as_frame(source), schema, maps)
    return _with_arcs_paired(streets_in(found, maps.schema, choice)) if isinstance(found, Layer) else found


def _from_object(source: Any, schema: Schema, maps: MapReader) -> StreetTable | Layer:
    hints = maps.hints
    given = unwrapped(source, hints)
    if is_library_graph(given):
        return _from_graph(given, schema, hints, maps.wanted.on_foot)
    if layer := maps.in_object(source, given):
        return layer
    if isinstance(given, KnownEdges) and given.directed and hints.format is None:
        advice = f"Pass the graph itself, or {option('format', 'edges')} if that is meant"
        warn(f"the arcs of a directed graph are read as two-way streets, unless they say otherwise. {advice}")
    streets = _with_arcs_paired(StreetTable(valued_edges_in_object(given, schema, hints)))
    return streets._replace(crs=source.crs if is_instance(source, "geopandas", "GeoDataFrame") else None)


def _from_file(file: Source, schema: Schema, maps: MapReader) -> StreetTable | Layer:
    if layer := maps.in_file(file):
        return layer
    hints = maps.hints
    text = opened(file, hints)
    if isinstance(text, Source):
        is_xml = re.match(SIGNATURES["graphml"], text.content)
        if hints.format == "graphml" or (not hints.format and is_xml):
            as_grammar("graphml", hints)
            return _from_graphml(text, schema, maps.wanted.on_foot)
        if hints.format == "valencia" or (not hints.format and VALENCIA.search(text.content)):
            as_grammar("valencia", hints)
            table, depot, capacity = read_valencia(text)
            return StreetTable(table, depot=depot, capacity=capacity)
    sheet = as_sheet(text, hints)
    return maps.in_sheet(sheet, file) or _with_arcs_paired(
        StreetTable(valued_edges_in_table(sheet, schema, hints))
    )


def _with_arcs_paired(streets: StreetTable) -> StreetTable:
    """Return the streets. OSMnx's table of a directed graph lists arcs, so each two-way street twice."""
    table = streets.table
    if not (streets.has("way") and streets.has("is_reversed")):
        return streets
    arcs = list(zip(table.edges.tails.tolist(), table.edges.heads.tolist(), strict=True))
    two_way = {
        arc for arc, ways in zip(arcs, streets.ways(), strict=True) if ways is Ways.BOTH and arc[0] != arc[1]
    }
    listed_back = sum((head, tail) in two_way for tail, head in two_way)
    return streets._replace(directed=2 * listed_back >= len(two_way))


def _from_graphml(text: Source, schema: Schema, two_way: bool) -> StreetTable:
    graph = read_attributed_graphml(text)
    labels, tails, heads, *_ = graph.edges
    directed = all(graph.directed)
    rows = KnownEdges()
    for tail, head, attributes, is_arc in zip(tails, heads, graph.of_edges, graph.directed, strict=True):
        rows.append((labels[tail], labels[head], {"oneway": is_arc} | attributes))
    table = valued_edges_in_object(rows, schema, Hints(kind=STREETS))
    table = table._replace(edges=graph.edges, file=text.name)
    keys = None if None in graph.edge_ids else typed_labels(list(map(str, graph.edge_ids)))
    streets = StreetTable(table, directed, keys, of_nodes=graph.of_nodes, crs=graph.of_graph.get("crs"))
    return streets if any(graph.directed) else _oriented(streets, rows, two_way)


def _from_graph(graph: Any, schema: Schema, hints: Hints, two_way: bool) -> StreetTable:
    streets = StreetTable(
        valued_edges_in_object(graph, schema, hints),
        is_directed(graph),
        [key for *_, key in graph.edges(keys=True)] if is_instance(graph, "networkx", "MultiGraph") else None,
        of_nodes=attributes_of_vertices(graph),
        crs=graph.graph.get("crs") if is_networkx(graph) else None,
    )
    return streets if streets.directed else _oriented(streets, attributed_edges(graph), two_way)


def _oriented(streets: StreetTable, rows: KnownEdges, two_way: bool) -> StreetTable:
    """An undirected graph lists an edge's ends in any order, but OSMnx notes which it came from."""
    labels, tails, heads, *_ = edges = streets.table.edges
    tails, heads = tails.copy(), heads.copy()
    for row, (ways, back_cost) in enumerate(zip(streets.ways(), streets.columns.back_cost, strict=True)):
        is_one_way = ways in (Ways.ALONG, Ways.AGAINST) and not two_way
        if is_one_way or back_cost not in (None, streets.columns.cost[row]):
            start = str(rows[row][2].get("from"))
            if start == str(labels[heads[row]]):
                tails[row], heads[row] = heads[row], tails[row]
            elif start != str(labels[tails[row]]):
                raise InputError(
                    "the streets of an undirected graph have no direction; for one-way streets, use a DiGraph"
                )
    return streets._replace(table=streets.table._replace(edges=edges._replace(tails=tails, heads=heads)))
