"""The travelling salesman. NetworkX itself answers for input that is wrong, or that leaves no choice."""

import inspect
import itertools
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import networkx as nx
import numpy as np
from networkx import approximation
from numpy.typing import NDArray

import kempe
from .calls import numbered_ends, require_weights_up_to, searched, seed_of

Walk = list[Hashable]
FEWEST = 3  # Nodes that leave a choice.


def traveling_salesman_problem(
    G: Any,
    weight: Any = "weight",
    nodes: Iterable[Hashable] | None = None,
    cycle: bool = True,
    method: Any = None,
    **arguments: Any,
) -> Walk:
    from scipy.sparse.csgraph import dijkstra

    known = (None, approximation.christofides, approximation.greedy_tsp, approximation.asadpour_atsp)
    if arguments or method not in known:
        raise NotImplementedError("Kempe has its own method")
    every, stops = list(G), list(dict.fromkeys(G if nodes is None else nodes))
    if len(stops) < FEWEST or not _are_connected(G, stops):
        return list(
            approximation.traveling_salesman_problem(G, weight, stops, cycle, method, backend="networkx")
        )
    number = {node: place for place, node in enumerate(every)}
    places = [number[stop] for stop in stops]
    reach, before = dijkstra(_legs(G, weight), G.is_directed(), places, return_predecessors=True)
    distances = reach[:, places]
    _require_lengths([distances.max()])
    order = searched(kempe.tour, distances, format="matrix", closed=bool(cycle)).solution
    walk = [places[order[0]]]
    for start, end in itertools.pairwise(order + order[: bool(cycle)]):
        walk += _path_to(places[end], before[start])[1:]
    return [every[place] for place in walk]


def christofides(G: Any, weight: Any = "weight", tree: Any = None) -> Walk:
    if tree is not None:
        raise NotImplementedError("Kempe builds on no given tree")
    return _round_trip(G, weight) or list(approximation.christofides(G, weight, backend="networkx"))


def greedy_tsp(G: Any, weight: Any = "weight", source: Hashable = None) -> Walk:
    return _round_trip(G, weight, source) or list(
        approximation.greedy_tsp(G, weight, source, backend="networkx")
    )


def asadpour_atsp(G: Any, weight: Any = "weight", seed: Any = None, source: Hashable = None) -> Walk:
    return _round_trip(G, weight, source, seed=seed_of(seed)) or list(
        approximation.asadpour_atsp(G, weight, seed, source, backend="networkx")
    )


def simulated_annealing_tsp(*given: Any, **named: Any) -> Walk:
    return _improved(approximation.simulated_annealing_tsp, given, named)


def threshold_accepting_tsp(*given: Any, **named: Any) -> Walk:
    return _improved(approximation.threshold_accepting_tsp, given, named)


def _improved(function: Any, given: Sequence[Any], named: dict[str, Any]) -> Walk:
    """Stand in for one of NetworkX's two local searches, which differ only in their schedules."""
    signature = inspect.signature(function)
    call = signature.bind(*given, **named)
    call.apply_defaults()
    graph, cycle, weight, source, *schedule, seed = call.args
    if schedule != [each.default for each in signature.parameters.values()][4 : 4 + len(schedule)]:
        raise NotImplementedError("Kempe has its own moves and schedule")
    if isinstance(cycle, str) and cycle == "greedy":
        found = _round_trip(graph, weight, source, seed=seed_of(seed))
    else:
        _legs(graph, weight)  # Decline before an iterator is used up, which NetworkX would need.
        cycle = list(cycle)
        is_sound = len(cycle) == len(graph) + 1 and set(cycle) == set(graph) and cycle[0] == cycle[-1]
        is_sound = is_sound and source in (None, cycle[0])
        found = _round_trip(graph, weight, cycle[0], cycle[:-1], seed=seed_of(seed)) if is_sound else None
    return found or list(function(graph, cycle, weight, source, *schedule, seed, backend="networkx"))


def _round_trip(
    graph: Any, weight: Any, source: Hashable = None, start: Walk | None = None, **options: Any
) -> Walk | None:
    """Return a cycle through a complete graph, or None if the graph or the source is not fit for one."""
    is_complete = all(len(near) - (node in near) == len(graph) - 1 for node, near in graph.adj.items())
    if len(graph) < FEWEST or not is_complete or (source is not None and source not in graph):
        return None
    nodes, legs = list(graph), _legs(graph, weight).toarray()
    number = {node: place for place, node in enumerate(nodes)}
    legs = legs if graph.is_directed() else np.maximum(legs, legs.T)
    first, *rest = searched(
        kempe.tour,
        legs,
        format="matrix",
        start=number.get(source, 0),
        initial=start and [number[node] for node in start],
        **options,
    ).solution
    if not graph.is_directed() and legs[first, rest[-1]] < legs[first, rest[0]]:
        rest.reverse()  # Like NetworkX, set out for the nearer neighbour.
    return [nodes[place] for place in (first, *rest, first)]


def _are_connected(graph: Any, stops: Walk) -> bool:
    if not all(stop in graph for stop in stops):
        return False
    if graph.is_directed():
        return bool(nx.is_strongly_connected(graph))
    return set(stops) <= set(nx.node_connected_component(graph, stops[0]))


def _legs(graph: Any, weight: Any) -> Any:
    """Return the shortest edge of each pair as a sparse matrix. One without the attribute has length 1."""
    from scipy.sparse import csr_array

    if callable(weight):
        raise NotImplementedError("Kempe takes lengths from an attribute")
    ends = numbered_ends(graph, list(graph))
    given = [
        0 if is_loop else attributes.get(weight, 1)
        for (_, _, attributes), is_loop in zip(graph.edges(data=True), ends[0] == ends[1], strict=True)
    ]
    _require_lengths(given)
    lengths = np.array(given, float)
    shortest_first = np.argsort(lengths, kind="stable")
    pairs = ends[0].astype(np.int64) * len(graph) + ends[1]
    kept = shortest_first[np.unique(pairs[shortest_first], return_index=True)[1]]
    return csr_array((lengths[kept], tuple(ends[:, kept])), shape=(len(graph), len(graph)))


def _require_lengths(lengths: Sequence[Any]) -> None:
    from kempe.inputs.legs import MAX_NUMBER

    require_weights_up_to(MAX_NUMBER, lengths)


def _path_to(end: int, before: NDArray[np.int32]) -> list[int]:
    path = [end]
    while before[path[-1]] >= 0:
        path.append(int(before[path[-1]]))
    return path[::-1]
