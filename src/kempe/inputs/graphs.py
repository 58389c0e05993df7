"""The one way in for graphs, from files and from objects."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from kempe.graph.adjacency import edge_ends
from kempe.graph.edges import Edges
from kempe.graph.groups import from_memberships
from kempe.inputs.binding.binder import open_table
from kempe.inputs.edge_lists import read_edge_list
from kempe.inputs.files.source import Source, read_source
from kempe.inputs.formats.adjacency_list import read_adjacency_list
from kempe.inputs.formats.detection import detect_format
from kempe.inputs.formats.dimacs import BINARY_START, read_binary_dimacs, read_dimacs
from kempe.inputs.formats.gml import read_gml
from kempe.inputs.formats.graph6 import read_graph6
from kempe.inputs.formats.graphml import read_graphml
from kempe.inputs.formats.matrix_market import read_jacobian, read_matrix_market
from kempe.inputs.formats.metis import read_metis
from kempe.inputs.formats.pajek import read_pajek
from kempe.inputs.formats.toronto import read_toronto
from kempe.inputs.hints import Hints, checked_hints
from kempe.inputs.kinds import GRAPH, Kind
from kempe.inputs.labelled_graph import Graph, adjacency_of, keeping_loops
from kempe.inputs.ledger import keeping_ledger, report
from kempe.inputs.matrices.adjacency import holds_matrix, read_adjacency_table
from kempe.inputs.objects.arrays import is_large_and_dense
from kempe.inputs.objects.graph_objects import read_object
from kempe.inputs.objects.groups import from_jacobian, groups_in_rows
from kempe.inputs.recognition import is_path
from kempe.inputs.tables.cells import with_typed_labels
from kempe.inputs.tables.columns import member_columns
from kempe.inputs.tables.opening import as_grammar, as_sheet, opened
from kempe.inputs.tables.schema import Schema
from kempe.inputs.tables.sheet import Sheet
from kempe.inputs.tables.spelling import respelled
from kempe.wording import counted

READERS: dict[str, Callable[[Source], Edges]] = {
    "dimacs": read_dimacs,
    "pace": read_dimacs,
    "matrix-market": read_matrix_market,
    "metis": read_metis,
    "graphml": read_graphml,
    "gml": read_gml,
    "pajek": read_pajek,
    "graph6": read_graph6,
    "sparse6": read_graph6,
    "jacobian": read_jacobian,
}
LIST_READERS = {"adjacency-list": read_adjacency_list, "toronto": read_toronto}
XML_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", re.IGNORECASE)


def read_graph(
    source: Any,
    format: str | None = None,
    *,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    spelling: str | None = None,
    ignore: Sequence[str | int] | str | None = None,
) -> Graph:
    """Read a graph from a file or an object. The solvers do so themselves, and take the same keywords.

    Args:
        source: A path, "-" for standard input, or any graph object that the solvers take.
        format: The file's format, or "matrix" or "edges" for a table or an array.
        header: Whether an edge list has a header row.
        columns: The two columns that hold the ends, by name or by number from 1.
        delimiter: The character between a table's fields; " " for any spaces.
        encoding: The text's encoding, if it is neither Unicode nor Windows-1252.
        sheet: A workbook's sheet, by name or by number from 1.
        spelling: "loose" merges a table's labels that differ only in case, spaces or a final dot; "exact"
            keeps them apart.
        ignore: Columns that are known not to matter, or "*" for all that are left over.

    Raises:
        InputError: The source is damaged, ambiguous or too large.

    Examples:
        >>> read_graph([[0, 1], [1, 0]], "matrix")
        <Graph: 2 vertices, 1 edges>
    """
    with keeping_ledger(ignore):
        return graph_of(source, Hints(format, header, columns, delimiter, encoding, sheet, spelling))


def graph_of(source: Any, hints: Hints, *, heed_loops: bool = False) -> Graph:
    if isinstance(source, Graph):
        hints.reject("a Graph, which has been read already", "sheet", "spelling", "header", "columns")
        return source
    if is_large_and_dense(source) and hints._replace(ignore=None) in (Hints(), Hints("matrix")):
        return Graph(source)
    return counted_graph(read_edges(source, hints), heed_loops=heed_loops)


def counted_graph(edges: Edges, *, heed_loops: bool = False) -> Graph:
    graph = (keeping_loops if heed_loops else Graph)(edges)
    report_counts(len(graph.vertices), graph.edge_count)
    return graph


def report_counts(vertices: int, edges: int) -> None:
    report(f"{counted(vertices, 'vertex')}, {counted(edges, 'edge')}")


def read_edges(source: Any, hints: Hints, kind: Kind = GRAPH) -> Edges:
    if isinstance(source, Graph):
        return Edges(source.vertices, *edge_ends(adjacency_of(source)))
    hints = checked_hints(hints, kind)
    if is_path(source):
        return _read_file(read_source(source), hints)
    if hints.format == "jacobian":
        return from_jacobian(source)
    return read_object(source, hints)


def _read_file(file: Source, hints: Hints) -> Edges:
    if hints.format in (None, "dimacs") and BINARY_START.match(file.content):
        as_grammar("dimacs", hints)
        return read_binary_dimacs(file)
    declared = XML_ENCODING.match(file.content)
    content = opened(file, hints._replace(encoding=hints.encoding or (declared and declared[1].decode())))
    edges_expected = hints.header is not None or hints.columns is not None
    format = hints.format
    if isinstance(content, Source):
        format = format or (None if edges_expected or hints.delimiter else detect_format(content))
        if format in READERS:
            as_grammar(format, hints)
            return READERS[format](content)
    sheet = as_sheet(content, hints)
    if format in LIST_READERS:
        hints.reject(f"the format {format}", "header", "columns")
        report("as lists of neighbours" if format == "adjacency-list" else "as a group a row")
        return respelled(LIST_READERS[format](sheet), hints.spelling, sheet.text.name)
    if format == "groups":
        return _read_groups(sheet, hints)
    if format == "matrix" or (format != "edges" and not edges_expected and holds_matrix(sheet)):
        return read_adjacency_table(sheet, hints)
    return read_edge_list(sheet, hints)


def _read_groups(sheet: Sheet, hints: Hints) -> Edges:
    """Read rows with a group and a member, or with members in numbered columns."""
    headers = [row for row in sheet.sample if member_columns(row.fields)]
    if hints.columns is None and headers and (hints.header or (hints.header is None and len(headers) == 1)):
        table = open_table(sheet, Schema("edges", named_keys=member_columns), hints)
        edges = groups_in_rows(table, member_columns(table.names), hints)
        edges = respelled(edges, hints.spelling, sheet.text.name)
    else:
        edges = from_memberships(read_edge_list(sheet, hints))
    report("as groups")
    return with_typed_labels(edges)
