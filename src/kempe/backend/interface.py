"""The object that NetworkX dispatches to. A function declines by raising `NotImplementedError`."""

from typing import Any

from .colorings import greedy_color
from .sets import (
    large_clique_size,
    max_clique,
    max_weight_clique,
    maximum_independent_set,
    min_weighted_vertex_cover,
)
from .tours import (
    asadpour_atsp,
    christofides,
    greedy_tsp,
    simulated_annealing_tsp,
    threshold_accepting_tsp,
    traveling_salesman_problem,
)


def convert_from_nx(graph: Any, **_: Any) -> Any:
    """Nothing is copied, so the cache for copies is taken away: NetworkX would warn at each use of it."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("kempe", None)
    return graph


def convert_to_nx(answer: Any, **_: Any) -> Any:
    return answer
