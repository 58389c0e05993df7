"""The check of an edge colouring, in plain NumPy, and the reading of one."""

import collections
import reprlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kempe.errors import InputError
from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.inputs.side_data.records import read_records
from kempe.inputs.side_data.vertices import COLOR_COLUMN, VertexIndex
from kempe.inputs.tables.columns import HEAD_NAMES, TAIL_NAMES
from kempe.kernels import NONE, Ints, ints
from kempe.problems.verdict import Verdict, within_k
from kempe.search.parameters import whole_number
from .instance import Multigraph


def evaluate_edge_colors(graph: Multigraph, colors: NDArray[Any]) -> Verdict:
    ends = np.concatenate((graph.edges.tails, graph.edges.heads))
    meetings = np.sort(ends.astype(np.int64) << 32 | np.tile(colors, 2))
    repeated = meetings[1:][meetings[1:] == meetings[:-1]]
    fault = (
        f"two edges at {graph.edges.labels[repeated[0] >> 32]!r} share a colour" if len(repeated) else None
    )
    return Verdict(len(np.unique(colors)), fault)


def verify_edge_colors(graph: Multigraph, colors: NDArray[Any], k: int | None) -> Verdict:
    verdict = evaluate_edge_colors(graph, colors)
    return within_k(verdict, k, verdict.value)


def _colors_in_order(graph: Multigraph, solution: Any) -> Ints | None:
    """Return the colours if the solution lists the edges as a result does, so that none needs looking up."""
    if not isinstance(solution, dict) or list(solution) != graph.names:
        return None
    colors = list(solution.values())
    if set(map(type, colors)) != {int} or min(colors) < 0 or max(colors) >= 2**31:
        return None
    return np.array(colors, np.int32)


def parse_edge_colors(graph: Multigraph, candidate: Candidate) -> Ints:
    """Return each edge's colour. The copies of a repeated edge may come in any order."""
    if (in_order := _colors_in_order(graph, candidate.solution)) is not None:
        return in_order
    uncolored = collections.defaultdict(list)
    pairs = zip(graph.edges.tails.tolist(), graph.edges.heads.tolist(), strict=True)
    for edge, ends in reversed(list(enumerate(pairs))):  # The first copy is then the first to be popped.
        uncolored[frozenset(ends)].append(edge)
    colors = ints(len(graph.names), NONE)
    for u, v, color in _rows(candidate, VertexIndex(graph.edges.labels)):
        if not (copies := uncolored[frozenset((u, v))]):
            pair = graph.edges.labels[u], graph.edges.labels[v]
            raise MismatchError(
                f"{candidate.name} colours the edge {pair!r} more often than the graph has it"
            )
        colors[copies.pop()] = whole_number(f"{candidate.name}: a colour", color, 0, 2**31 - 1)
    if len(missing := np.flatnonzero(colors == NONE)):
        raise MismatchError(f"{candidate.name} gives the edge {graph.names[missing[0]][:2]!r} no colour")
    return colors


def _rows(candidate: Candidate, vertices: VertexIndex) -> Iterator[tuple[int, int, Any]]:
    given = candidate.solution
    wanted = (*TAIL_NAMES, "u"), (*HEAD_NAMES, "v"), COLOR_COLUMN
    if records := read_records(candidate, wanted, vertices.has_cell):
        table, (tail, head, color) = records
        ends = (vertices.find_column(table, column) for column in (tail, head))
        yield from zip(*ends, table.numbers(color), strict=True)
        return
    if isinstance(given, Mapping):
        given = [(*edge[:2], color) if isinstance(edge, tuple) else edge for edge, color in given.items()]
    for row in given if isinstance(given, list | tuple) else [given]:
        if not isinstance(row, list | tuple) or len(row) != 3:
            raise InputError(
                f"{candidate.name} must give two ends and a colour for each edge, not {reprlib.repr(row)}"
            )
        yield vertices.find(row[0], candidate.name), vertices.find(row[1], candidate.name), row[2]
