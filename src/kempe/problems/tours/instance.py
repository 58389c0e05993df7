"""An instance of a tour: its cities, and where it starts and ends."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kempe.errors import ImpossibleError, InputError
from kempe.graph.distance_list import as_graph
from kempe.graph.distance_matrix import has_fractions
from kempe.inputs.cities import read_cities
from kempe.inputs.formats.tsplib import Cities
from kempe.inputs.hints import Hints
from kempe.inputs.side_data.candidates import mismatch_as_bad_input
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.kernels import Floats
from kempe.search.parameters import one_of
from kempe.wording import listing, option
from .network import Network, network_of
from .parameters import TourParameters


class Visits(NamedTuple):
    """The cities to visit, their coordinates or distances, and the ends of the tour."""

    labels: Sequence[Hashable]
    metric: str  # Says what the numbers are, as in `Cities`.
    numbers: Floats  # An infinite distance forbids its leg.
    start: int | None = None
    end: int | None = None
    is_path: bool | None = None
    network: Network | None = None  # For "LEGS". Like a matrix, it is made once and before the clock starts.

    @property
    def cities(self) -> Cities:
        return Cities(self.labels, self.metric, self.numbers)

    @property
    def identity(self) -> dict[str, Any]:
        """What a checkpoint's fingerprint covers."""
        return self._replace(network=None)._asdict()

    @property
    def has_coordinates(self) -> bool:
        return self.metric not in ("EXPLICIT", "LEGS")

    @property
    def is_whole(self) -> bool:
        if self.has_coordinates:
            return self.metric not in ("EXACT", "GLOBE")
        return not has_fractions(self.numbers)


def read_instance(source: Any, parameters: TourParameters, hints: Hints) -> Visits:
    closed = one_of("closed", parameters.closed, (True, False))
    cities = read_cities(source, hints)
    start, end = _city(cities, "start", parameters.start), _city(cities, "end", parameters.end)
    is_path = (end is not None or not closed) and len(cities.labels) > 1
    if end is not None and end == start:
        if not closed and len(cities.labels) > 1:
            raise InputError(f"with {option('closed', False)}, the path cannot end where it starts")
        end = None
        is_path = False
    network = network_of(len(cities.labels), cities.numbers) if cities.metric == "LEGS" else None
    return Visits(*cities, start, end, is_path or None, network)


def _city(cities: Cities, keyword: str, label: Hashable | None) -> int | None:
    with mismatch_as_bad_input():
        return None if label is None else VertexIndex(cities.labels, "city").find(label, option(keyword))


def screen(visits: Visits) -> None:
    """Raise `ImpossibleError`, naming the cities, if the allowed legs plainly leave no tour."""
    if visits.has_coordinates:
        return
    if visits.metric == "LEGS":
        allowed = as_graph(len(visits.labels), visits.numbers)
        allowed.data[:] = 1
    elif (allowed := np.isfinite(visits.numbers)).all():
        return

    first, last = (visits.start, visits.end) if visits.is_path else (0, 0)
    # A path that may start anywhere only needs the cities to be connected.
    is_reached = _reached(allowed + allowed.T, 0) if first is None else _reached(allowed, first)
    if not is_reached.all():
        raise _no_way(visits, first or 0, int(is_reached.argmin()))
    if last is not None:
        reaches_last = _reached(allowed.T, last)
        if not reaches_last.all():
            raise _no_way(visits, int(reaches_last.argmin()), last)
    if visits.metric == "EXPLICIT":  # Along a list of edges, a tour may pass through a city again.
        _screen_dead_ends(visits, allowed)


def _screen_dead_ends(visits: Visits, allowed: NDArray[np.bool_]) -> None:
    """Refuse cities with legs to only one other, unless the tour can start or end at them."""
    if len(visits.labels) < 3:
        return
    is_neighbour = allowed | allowed.T
    np.fill_diagonal(is_neighbour, False)
    ends = (visits.start, visits.end) if visits.is_path else ()
    dead_ends = [city for city in np.flatnonzero(is_neighbour.sum(axis=1) < 2).tolist() if city not in ends]
    free_ends = ends.count(None)
    if len(dead_ends) > free_ends:
        names = listing(repr(visits.labels[city]) for city in dead_ends[: free_ends + 1])
        cause = "each has" if free_ends else "it has"
        raise ImpossibleError(f"no tour can visit {names}: {cause} legs to only one other city")


def _no_way(visits: Visits, start: int, end: int) -> ImpossibleError:
    return ImpossibleError(f"no legs lead from {visits.labels[start]!r} to {visits.labels[end]!r}")


def _reached(legs: Any, city: int) -> NDArray[np.bool_]:
    """Return which cities a dense or a sparse matrix of allowed legs leads to."""
    from scipy.sparse.csgraph import breadth_first_order

    is_reached = np.zeros(legs.shape[0], bool)
    if not isinstance(legs, np.ndarray):
        is_reached[breadth_first_order(legs, city, return_predecessors=False)] = True
        return is_reached
    frontier = np.array([city])  # SciPy would first copy the matrix to a sparse one, which takes far longer.
    while len(frontier):
        is_reached[frontier] = True
        frontier = np.flatnonzero(legs[frontier].any(axis=0) & ~is_reached)
    return is_reached
