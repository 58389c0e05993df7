"""An instance of a tour: its cities, and where it starts and ends."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from kempe.errors import ImpossibleError, InputError
from kempe.graph.distance_matrix import has_fractions
from kempe.inputs.cities import read_cities
from kempe.inputs.formats.tsplib import Cities
from kempe.inputs.hints import Hints
from kempe.inputs.side_data.claims import mismatch_as_bad_input
from kempe.inputs.side_data.vertices import VertexIndex
from kempe.kernels import Floats
from kempe.search.parameters import one_of
from kempe.search.result import Result
from kempe.wording import option
from .terms import TourTerms


class Visits(NamedTuple):
    labels: Sequence[Hashable]
    metric: str  # It and the numbers are those of `Cities`. An infinite distance forbids its leg.
    numbers: Floats
    start: int | None = None
    end: int | None = None
    is_path: bool | None = None

    @property
    def cities(self) -> Cities:
        return Cities(self.labels, self.metric, self.numbers)

    @property
    def is_whole(self) -> bool:
        if self.metric == "EXPLICIT":
            return not has_fractions(self.numbers)
        return self.metric not in ("EXACT", "GLOBE")


def read_instance(source: Any, terms: TourTerms, hints: Hints) -> Visits:
    closed = one_of("closed", terms.closed, (True, False))
    cities = read_cities(source, hints)
    start, end = _city(cities, "start", terms.start), _city(cities, "end", terms.end)
    if end is not None and end == start:
        if not closed and len(cities.labels) > 1:
            raise InputError(f"with {option('closed', False)}, the path cannot end where it starts")
        return Visits(*cities, start)
    is_path = (end is not None or not closed) and len(cities.labels) > 1
    return Visits(*cities, start, end, is_path or None)


def _city(cities: Cities, keyword: str, label: Hashable | None) -> int | None:
    with mismatch_as_bad_input():
        return None if label is None else VertexIndex(cities.labels, "city").find(label, option(keyword))


def screen(visits: Visits) -> None:
    """Name two cities between which the forbidden legs leave no way."""
    if visits.metric != "EXPLICIT" or (allowed := np.isfinite(visits.numbers)).all():
        return
    from scipy.sparse.csgraph import breadth_first_order

    def require_ways(city: int, legs: Any, order: int) -> None:
        reached = breadth_first_order(legs, city, return_predecessors=False)
        for other in np.setdiff1d(range(len(legs)), reached)[:1].tolist():
            start, end = (visits.labels[each] for each in (city, other)[::order])
            raise ImpossibleError(f"no legs lead from {start!r} to {end!r}")

    first, last = (visits.start, visits.end) if visits.is_path else (0, 0)
    require_ways(first or 0, allowed | allowed.T if first is None else allowed, 1)
    if last is not None:
        require_ways(last, allowed.T, -1)


def unmarked(visits: Visits, stored: Result[Any]) -> tuple[Visits, bool]:
    """The first release's error grew with the longest leg, and it called fractions optimal too soon."""
    longest = float(np.ptp(visits.numbers)) if visits.numbers.size else 0
    small = (stored.bound or 0) <= max(1, 1e-5 * len(visits.labels) * longest)
    return visits, not small and (not stored.optimal or visits.is_whole)
