"""A tour's instance as the checkpoints of earlier releases knew it."""

import math

import numpy as np

from kempe.graph.distance_list import completed
from kempe.graph.distance_matrix import is_nearly_symmetric, symmetrise
from kempe.inputs.side_data.candidates import Candidate, MismatchError
from kempe.long_runs.job import StoredRun
from kempe.search.result import Result
from .check import evaluate_order, parse_order
from .instance import Visits


def as_once_stored(visits: Visits, stored: StoredRun) -> tuple[Visits, bool]:
    """Return the instance as a checkpoint knew it, and whether its bound holds."""
    # All legs once became a matrix. That is slow to make, so the stored answer must fit first.
    if visits.metric == "LEGS" and _has_its_length(visits, stored.result):
        matrix = completed(len(visits.labels), visits.numbers)
        if is_nearly_symmetric(matrix):
            symmetrise(matrix)
        visits = visits._replace(metric="EXPLICIT", numbers=matrix, network=None)
    return visits, stored.names_version or _first_bound_holds(visits, stored.result)


def _has_its_length(visits: Visits, result: Result[object]) -> bool:
    try:
        length = evaluate_order(visits, parse_order(visits, Candidate(result.solution))).value
    except MismatchError:
        return False
    return length is not None and math.isclose(result.value, length)


def _first_bound_holds(visits: Visits, result: Result[object]) -> bool:
    """The first release's error grew with the longest leg, and it called fractions optimal too soon."""
    longest = float(np.ptp(visits.numbers)) if visits.numbers.size else 0
    is_small = (result.bound or 0) <= max(1, 1e-5 * len(visits.labels) * longest)
    return not is_small and (not result.optimal or visits.is_whole)
