"""What each conflict costs, as the caller gave it."""

import reprlib
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import InputError, warn
from kempe.graph.adjacency import edge_ends
from kempe.graph.edges import indexed_edges
from kempe.inputs.graphs import counted_graph
from kempe.inputs.hints import Hints
from kempe.inputs.labelled_graph import Graph, adjacency_of, warn_of_loops
from kempe.inputs.pair_values import read_pair_values
from kempe.inputs.side_data.weights import MAX_WEIGHT
from kempe.inputs.tables.schema import Column
from kempe.inputs.valued_edges import ValuedEdges
from kempe.kernels import Ints
from kempe.search.parameters import exact_number, real_number
from kempe.wording import on_command_line, option

COST_COLUMN = ("weight", "cost", "penalty", "conflict", "value")


class Costs(NamedTuple):
    tails: Ints  # A pair may be listed several times, and then pays each amount.
    heads: Ints
    amounts: list[float]  # Above 0; all ints, or all floats.


def read_costs(source: Any, hints: Hints, name: Any) -> tuple[Graph, Costs]:
    """Return the graph of the pairs that cost anything, and their costs."""
    if name is not True and not isinstance(name, str):
        raise InputError(
            f"edge_weight must be True, or name an attribute or column; not {reprlib.repr(name)}"
        )
    is_usual = name is True or (on_command_line.get() and name.lower() == "true")
    if hints.format is None and _is_small_matrix(source):
        hints = hints._replace(format="matrix")
    table = read_pair_values(
        source, hints, Column(COST_COLUMN, True, "edge_weight", None if is_usual else str(name))
    )
    labels, tails, heads = table.edges.labels, table.edges.tails, table.edges.heads
    if not table.edges.matrix:
        warn_of_loops(int(np.count_nonzero(tails == heads)))
    amounts = [0 if is_loop else _amount(table, edge, name) for edge, is_loop in enumerate(tails == heads)]
    number_type = float if any(amount % 1 for amount in amounts) else int
    amounts = [number_type(amount) for amount in amounts]
    kept = _each_once(table, amounts)
    costs = Costs(tails[kept], heads[kept], [amounts[edge] for edge in kept])
    edges = indexed_edges(labels, costs.tails, costs.heads)._replace(vertex_values=table.edges.vertex_values)
    return counted_graph(edges), costs


def _is_small_matrix(source: Any) -> bool:
    """Return whether the rows are a square matrix with an empty diagonal, and not a list of edges.

    Three edges are square too, and likings need not be mutual. But edges hardly have an empty diagonal.
    """
    rows = source.tolist() if isinstance(source, np.ndarray) and source.size <= 16 else source
    return (
        isinstance(rows, list)
        and bool(rows)
        and all(
            isinstance(row, list) and len(row) == len(rows) and row[place] == 0
            for place, row in enumerate(rows)
        )
    )


def unit_costs(graph: Graph) -> Costs:
    return Costs(*edge_ends(adjacency_of(graph)), [1] * graph.edge_count)


def _amount(table: ValuedEdges, edge: int, name: Any) -> float:
    given = table.values[0][edge]
    if type(given) in (int, float) and 0 <= given <= MAX_WEIGHT:
        return given  # type: ignore[no-any-return]
    if given is None:
        advice = f"; name its attribute with {option('edge_weight', ...)}" if name is True else ""
        raise InputError(f"{table.where(edge)}: it has no {'weight' if name is True else name}{advice}")
    real_number(f"{table.where(edge)}: a weight", given, 0, MAX_WEIGHT)
    return exact_number("a weight", given)


def _each_once(table: ValuedEdges, amounts: list[float]) -> list[int]:
    """Return the indices of the edges that count.

    If every pair is listed both ways alike, as in a symmetric matrix, it counts once. Else all add up.
    """
    edges = [edge for edge, amount in enumerate(amounts) if amount]
    tails, heads = table.edges.tails[edges], table.edges.heads[edges]
    sizes = np.array([amounts[edge] for edge in edges], float)
    rows = np.column_stack((np.minimum(tails, heads), np.maximum(tails, heads), sizes))
    up, down = (half[np.lexsort(half.T)] for half in (rows[tails < heads], rows[tails > heads]))
    if np.array_equal(up, down):
        return [edge for edge, is_upper in zip(edges, tails < heads, strict=True) if is_upper]
    _, firsts, counts = np.unique(rows[:, :2], axis=0, return_index=True, return_counts=True)
    repeated = firsts[counts > 1]
    if len(repeated):
        warn(f"{table.where(edges[repeated[0]])}: the pair has more than one weight, and they are added up")
    return edges
