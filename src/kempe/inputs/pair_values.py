"""A number for each pair, such as its separation: from a DIMACS file, a table, a graph object or a matrix."""

import inspect
import io
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from kempe.errors import InputError, warn
from kempe.graph.edges import indexed_edges
from kempe.inputs.files.source import Source, read_source
from kempe.inputs.formats.detection import detect_format
from kempe.inputs.formats.dimacs import read_dimacs_lines
from kempe.inputs.formats.matrix_market import read_matrix_market
from kempe.inputs.formats.numbered_pairs import ValuedPairs
from kempe.inputs.graphs import read_edges
from kempe.inputs.hints import Hints, checked_hints
from kempe.inputs.kinds import SEPARATIONS
from kempe.inputs.labelled_graph import Graph
from kempe.inputs.matrices.numbers import Grid, bare_grid_of_frame, grid_of_file, grid_of_frame
from kempe.inputs.objects.libraries import KnownEdges, summed_entries
from kempe.inputs.objects.unwrapping import unwrapped
from kempe.inputs.objects.valued_objects import valued_edges_in_object
from kempe.inputs.recognition import is_path, is_sparse
from kempe.inputs.tables.cells import as_python, is_number, parse_number
from kempe.inputs.tables.frames import FrameTable
from kempe.inputs.tables.opening import as_grammar, as_sheet, opened
from kempe.inputs.tables.schema import Column
from kempe.inputs.tables.sheet import SAMPLE_ROWS, Sheet
from kempe.inputs.valued_edges import ValuedEdges, valued_edges_in_table, valued_schema
from kempe.wording import either


def read_pair_values(source: Any, hints: Hints, column: Column) -> ValuedEdges:
    """Return a table of one column. It keeps loops and repeats."""
    hints = checked_hints(hints, SEPARATIONS)
    if isinstance(source, Graph):
        return ValuedEdges(read_edges(source, hints), [[None] * source.edge_count])
    if not is_path(source):
        return _read_object(unwrapped(source, hints), column, hints)
    text = opened(read_source(source), hints)
    if isinstance(text, Source):
        format = hints.format or (None if hints.delimiter or hints.columns else detect_format(text))
        if format == "dimacs":
            as_grammar(format, hints)
            return _read_band(text, column.names[0])
        if format == "matrix-market":
            as_grammar(format, hints)
            return _read_matrix_market(text, column)
        if format not in (None, *SEPARATIONS.formats):
            raise text.fault(
                f"{column.names[0]}s are read from DIMACS, Matrix Market and tables, not from {format}"
            )
    return _read_sheet(as_sheet(text, hints), column, hints)


def _read_object(given: Any, column: Column, hints: Hints) -> ValuedEdges:
    if isinstance(given, FrameTable) and not hints.columns:
        grid = grid_of_frame(given) or (None if hints.format == "edges" else bare_grid_of_frame(given))
        if grid and _is_meant(grid, hints.format):
            return _from_matrix(grid.numbers, column, grid.labels)
    elif is_sparse(given) or _is_matrix(given, hints.format):
        return _from_matrix(given, column)
    return valued_edges_in_object(given, valued_schema([column], hints), hints)


def _read_band(text: Source, noun: str) -> ValuedEdges:
    pairs = ValuedPairs(text)
    edges = read_dimacs_lines(pairs)
    demanding = sorted(edges.vertex_values or ())
    if 2 < len(demanding) < len(edges.labels) and demanding[-1] == len(demanding) - 1:
        count = f"{len(demanding):,} of {len(edges.labels):,}"
        warn(f"{text.name}: the 'n' lines end at vertex {count}; is it cut short?")
    if pairs.first_surplus is not None:
        text.doubt(
            f"nothing reads the extra field after 'e U V {noun.upper()}'",
            "dimacs",
            text.line_at(pairs.first_surplus),
        )
    values = [parse_number(word, text.name) if word and is_number(word) else word for word in pairs.values]
    return ValuedEdges(
        edges, [values], text.name, lambda edge, _: text.where(text.line_at(pairs.offsets[edge]))
    )


def _read_matrix_market(text: Source, column: Column) -> ValuedEdges:
    """Kempe's own reader skips the values, but names the line of a fault."""
    import scipy.io

    labels = read_matrix_market(text).labels
    # SciPy before 1.15 lacks this keyword, and from 1.18 it warns without it.
    options: Any = {"spmatrix": False} if "spmatrix" in inspect.signature(scipy.io.mmread).parameters else {}
    try:
        matrix = scipy.io.mmread(io.BytesIO(b"%%" + text.content.lstrip().lstrip(b"% ")), **options)
    except (OverflowError, ValueError) as error:
        raise text.fault(f"its values cannot be read ({error})") from None
    return _from_matrix(matrix, column, labels)._replace(file=text.name)


def _read_sheet(sheet: Sheet, column: Column, hints: Hints) -> ValuedEdges:
    may_be_square = (
        len(sheet.sample) < SAMPLE_ROWS or max(len(row.fields) for row in sheet.sample) >= SAMPLE_ROWS // 2
    )
    grid = grid_of_file(sheet) if may_be_square and hints.format != "edges" and not hints.columns else None
    if grid and _is_meant(grid, hints.format):
        grid.enter(sheet)
        return _from_matrix(grid.numbers, column, grid.labels)._replace(file=sheet.text.name)
    if hints.format == "matrix":
        raise sheet.text.fault("it is not a square matrix of numbers")
    return valued_edges_in_table(sheet, valued_schema([column], hints), hints)


def _is_meant(grid: Grid, format: str | None) -> bool:
    """Whether a square table is a matrix. Labels only above it may be the header of a few edges."""
    if grid.framed or format == "matrix":
        return True
    if isinstance(grid.labels, range):
        return _is_matrix(grid.numbers, format)
    return len(grid.labels) > 3 and np.array_equal(grid.numbers, grid.numbers.T)


def _is_matrix(source: Any, format: str | None) -> bool:
    """Three or four edges can be square too, but are seldom symmetric."""
    if (
        format in ("matrix", "edges")
        or not isinstance(source, np.ndarray | list)
        or isinstance(source, KnownEdges)
    ):
        return format == "matrix"
    rows = np.atleast_1d(source).tolist() if isinstance(source, np.ndarray) and source.size <= 16 else source
    if not len(rows) or not all(isinstance(row, list | np.ndarray) and len(row) == len(rows) for row in rows):
        return False
    if len(rows) > 4 or list(map(list, rows)) == list(map(list, zip(*rows, strict=True))):
        return True
    if len(rows) == 4 and all(row[0] for row in rows[1:]) and all(rows[0][1:]):
        raise InputError(
            f"are these four edges, or an asymmetric matrix? Pass {either('format', 'edges', 'matrix')}"
        )
    return len(rows) == 4


def _from_matrix(matrix: Any, column: Column, labels: Sequence[Hashable] | None = None) -> ValuedEdges:
    import scipy.sparse

    try:
        entries = (
            summed_entries(matrix) if is_sparse(matrix) else scipy.sparse.coo_array(np.asarray(matrix, float))
        )
    except (TypeError, ValueError):
        raise InputError(f"a matrix of {column.names[0]}s must hold numbers, in rows of one length") from None
    if entries.ndim != 2 or len(set(entries.shape)) != 1:
        raise InputError(f"a matrix of {column.names[0]}s must be square, not of shape {entries.shape}")
    if labels and len(set(labels)) < len(labels):
        raise InputError("two rows of the matrix have the same label")
    edges = indexed_edges(labels or range(entries.shape[0]), entries.row, entries.col).as_matrix()
    return ValuedEdges(edges, [as_python(entries.data * 1)])  # True is 1.
