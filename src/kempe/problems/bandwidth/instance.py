"""A frequency assignment instance in the user's labels, read and checked."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import ImpossibleError, InputError, warn
from kempe.graph.limits import require_memory
from kempe.inputs.hints import Hints
from kempe.inputs.ledger import report
from kempe.inputs.pair_values import read_pair_values
from kempe.inputs.recognition import is_library_graph
from kempe.inputs.side_data.candidates import Candidate, mismatch_as_bad_input
from kempe.inputs.side_data.color_lists import color_lists, named
from kempe.inputs.side_data.vertices import vertex_values
from kempe.inputs.side_data.weights import node_attribute
from kempe.inputs.tables.cells import parse_number
from kempe.inputs.tables.schema import Column
from kempe.inputs.valued_edges import ValuedEdges
from kempe.kernels import Ints, Longs
from kempe.search.parameters import one_of, whole_number
from kempe.wording import counted, option
from .parameters import BandwidthParameters, KBandwidthParameters

MAX_SEPARATION, MAX_SLOTS, MAX_COLOR = 10**10, 10**7, 2**57
SEPARATION_COLUMN = ("separation", "sep", "distance", "gap", "weight")
DEMAND_COLUMN = ("demand", "demands", "channels", "requirement", "count", "weight", "value")


class Network(NamedTuple):
    labels: Sequence[Hashable]
    tails: Ints  # Each pair once, with a separation of 1 or more. Every vertex has a loop.
    heads: Ints
    separations: Longs
    demands: Longs
    fixed: dict[int, list[int]]
    allowed: dict[int, list[int]]
    k: int | None = None  # The highest colour, in a fixed band.


def read_network(source: Any, parameters: BandwidthParameters, hints: Hints) -> Network:
    if parameters.separation is not None and not isinstance(parameters.separation, str):
        raise InputError(
            f"separation must be the name of an attribute or a column, not {parameters.separation!r}"
        )
    k = parameters.k if isinstance(parameters, KBandwidthParameters) else None
    k = None if k is None else whole_number(option("k"), k, 1, MAX_COLOR)
    table = read_pair_values(
        source, hints, Column(SEPARATION_COLUMN, True, "separation", parameters.separation)
    )
    labels = table.edges.labels
    if len(labels) > MAX_SLOTS:
        raise InputError(
            f"{table.file or 'the graph'}: {len(labels):,} vertices are more than the limit of {MAX_SLOTS:,}"
        )
    demands = np.ones(len(labels), np.int64)
    with mismatch_as_bad_input():
        if not one_of("ignore_demands", parameters.ignore_demands, (True, False)):
            _fill_demands(demands, labels, _given_demands(source, table, parameters.demands))
        fixed, allowed = (
            _listed(parameters.fixed, "fixed", labels),
            _listed(parameters.allowed, "allowed", labels),
        )
    for vertex, colors in fixed.items():
        if len(colors) > demands[vertex]:
            raise ImpossibleError(
                f"vertex {labels[vertex]!r} demands {demands[vertex]}, but has {len(colors)} fixed colours"
            )
    tails, heads, separations = _strictest(table, _separations(source, table, parameters.separation, hints))
    pairs = counted(len(tails) - len(labels), "separation")
    report(f"{counted(len(labels), 'vertex')}, {pairs}, {counted(int(demands.sum()), 'colour')} demanded")
    return Network(labels, tails, heads, separations, demands, fixed, allowed, k)


def _listed(given: Any, name: str, labels: Sequence[Hashable]) -> dict[int, list[int]]:
    return (
        {} if given is None else color_lists(named(given, name), labels, 1, MAX_COLOR, single=name == "fixed")
    )


def _separations(source: Any, table: ValuedEdges, name: str | None, hints: Hints) -> list[int]:
    """If no edge has any value, they all have a separation of 1."""
    given = table.values[0]
    if (
        name is None
        and all(value is None for value in given)
        and not (table.has_attributes and is_library_graph(source))
    ):
        if table.has_attributes and hints.format is None:
            advice = f"Pass {option('separation', ...)}, or {option('format', 'edges')} to go without"
            warn(f"no attribute is called separation, so all are 1. {advice}")
        return [1] * len(given)
    if set(map(type, given)) == {int} and min(given) >= 0 and max(given) <= MAX_SEPARATION:
        return list(given)
    for edge, value in enumerate(given):
        if value is None:
            is_unknown = name is None and all(other is None for other in given)
            advice = f"; name another attribute with {option('separation', ...)}" if is_unknown else ""
            raise InputError(f"{table.where(edge)}: it has no {name or 'separation'}{advice}")
        if type(value) is not int or not 0 <= value <= MAX_SEPARATION:
            whole_number(f"{table.where(edge)}: a separation", value, 0, MAX_SEPARATION)
    return list(map(int, given))


def _strictest(table: ValuedEdges, given: list[int]) -> tuple[Ints, Ints, Longs]:
    """Keep the largest separation of each pair. A vertex's own colours at least differ."""
    edges = table.edges
    vertices = np.arange(len(table.edges.labels), dtype=np.int32)
    tails = np.concatenate((np.minimum(edges.tails, edges.heads), vertices))
    heads = np.concatenate((np.maximum(edges.tails, edges.heads), vertices))
    separations = np.concatenate((np.array(given, np.int64), np.ones(len(vertices), np.int64)))
    pairs = tails.astype(np.int64) * len(vertices) + heads
    order = np.argsort(pairs, kind="quicksort")  # Ties are the same pair, so their order is not seen.
    starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    largest = np.maximum.reduceat(separations[order], starts)
    kept = order[starts[largest > 0]]
    return tails[kept], heads[kept], largest[largest > 0]


def _given_demands(source: Any, table: ValuedEdges, demands: Any) -> Candidate:
    if is_library_graph(source) and (demands is None or isinstance(demands, str)):
        values = node_attribute(source, demands or "demand") or node_attribute(source, demands or "demands")
        if demands is not None and not values:
            raise InputError(f"no node has the attribute {demands!r}; for a file, pass a Path")
        return Candidate(values, name=f"the attribute {demands or 'demand'!r}")
    if demands is None:
        name = f"the 'n' lines of {table.file}"
        lines = (table.edges.vertex_values or {}).items()
        values = {table.edges.labels[vertex]: parse_number(word, name) for vertex, word in lines}
        return Candidate(values, name=name)
    return named(demands, "demands")


def _fill_demands(demands: Longs, labels: Sequence[Hashable], candidate: Candidate) -> None:
    for vertex, demand in vertex_values(candidate, labels, DEMAND_COLUMN).items():
        demands[vertex] = whole_number(
            f"{candidate.name}: the demand of {labels[vertex]!r}", demand, 0, MAX_SLOTS
        )
    if (total := int(demands.sum())) > MAX_SLOTS:
        raise InputError(
            f"{candidate.name}: a total demand of {total:,} is more than the limit of {MAX_SLOTS:,}"
        )
    require_memory(200 * total, f"a total demand of {total:,}")
