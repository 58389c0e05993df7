"""What all the backend's functions share: the config, and graphs as numbers."""

import random
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

import kempe
from kempe.search.parameters import is_between
from kempe.search.settings import usual_patience


def searched(solver: Callable[..., Any], source: Any, **keywords: Any) -> "kempe.Result[Any]":
    """Call a solver on a matrix, with NetworkX's config wherever the keywords are silent."""
    options = dict(nx.config.backends.kempe)
    if options["patience"] is None:
        options["patience"] = usual_patience(source.shape[0])
    result: kempe.Result[Any] = solver(source, **(options | keywords))
    if result.stopped == "interrupt":
        raise KeyboardInterrupt  # NetworkX's callers cannot see that an answer was cut short.
    return result


def seed_of(state: random.Random | None) -> Any:
    """NetworkX has turned the caller's seed into a generator, and no seed into the global one."""
    if state is None or state is nx.utils.create_py_random_state(None):
        return nx.config.backends.kempe.seed
    return int(state.random() * 2**32)


def numbered_ends(graph: Any, nodes: Sequence[Hashable]) -> NDArray[np.int32]:
    """Return the tails and the heads of the edges. As numbers, nodes come back as the very same objects."""
    from kempe.graph.edges import labelled_edges  # It loads Numba, which this module must not.

    edges = labelled_edges(graph.edges(), nodes)
    return np.stack((edges.tails, edges.heads))


def adjacency(graph: Any, nodes: Sequence[Hashable]) -> Any:
    """Return a sparse matrix without the loops, which NetworkX passes over in silence."""
    from scipy.sparse import coo_array

    ends = numbered_ends(graph, nodes)
    tails, heads = ends[:, ends[0] != ends[1]]
    return coo_array((np.ones(len(tails), bool), (tails, heads)), shape=(len(nodes), len(nodes)))


def require_weights_up_to(limit: float, given: Sequence[Any]) -> None:
    if not all(is_between(number, 0, limit) for number in given):
        raise NotImplementedError(f"Kempe takes weights from 0 to {limit:g}")
