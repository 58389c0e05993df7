"""The state of the annealing, and its verdict on a change."""

from typing import NamedTuple

import numpy as np

from kempe.kernels import Floats, Ints, Longs, inline, ints, kernel_state, record
from kempe.kernels.random import new_stream
from kempe.search.work import Rng
from ..driving.distances import Matrix, Nearby
from .limits import Limits, judge, no_limits
from .trips import Trips, commit, keep_as_best, roll_back

MAX_STRINGS, MAX_LENGTH = 4, 7
NEAR = 24  # Tasks beside which an insertion or a splice is tried.
# Trips at whose two ends an insertion is tried. Most are far away, where an estimate is slow and poor.
RINGS_TRIED = {Matrix: 32, Nearby: 3}
WINDOW = 3  # Tasks on either side of an insertion that may be turned.


class Annealing:
    temperature: float
    price: float  # Of a unit of overload.
    lowest: float  # The least deadheading without overload.
    feasible_steps: int
    allowance: int  # The tasks that splices may still move.
    rings_tried: int
    removed: int
    gaps: int
    has_limits: bool


@kernel_state
class Ruin(NamedTuple):
    trips: Trips
    annealing: Annealing
    removed: Ints
    keys: Floats  # The order in which they return.
    gaps: Ints  # The node before each string.
    window: Ints
    turns: Ints
    lifted: Ints
    stream: Longs
    limits: Limits


def new_ruin(trips: Trips, rng: Rng, limits: Limits | None = None) -> Ruin:
    most = MAX_STRINGS * MAX_LENGTH
    window = 2 * WINDOW + 1
    annealing = record(Annealing)
    annealing.rings_tried = RINGS_TRIED[type(trips.tasks.distances)]
    annealing.has_limits = limits is not None
    return Ruin(
        trips=trips,
        annealing=annealing,
        removed=ints(most),
        keys=np.zeros(most),
        gaps=ints(MAX_STRINGS),
        window=ints(window),
        turns=ints((window, 2)),
        lifted=ints(trips.tasks.size),
        stream=new_stream(rng),
        limits=limits or no_limits(),
    )


@inline
def settle(state: Ruin, before: tuple[float, float, int], most_rise: float) -> None:
    """Keep the changes since these totals, or take them back."""
    trips, annealing, totals = state.trips, state.annealing, state.trips.totals
    deadheading, overload, overloaded = before
    rise = totals.deadheading - deadheading + annealing.price * (totals.overload - overload)
    is_best = not totals.overloaded and totals.deadheading < annealing.lowest
    is_kept = is_best or rise <= most_rise
    if annealing.has_limits:
        is_best, is_kept = judge(state.limits, trips, is_best, most_rise - rise)
    if is_kept:
        commit(trips)
    else:
        roll_back(trips, deadheading, overload, overloaded)
    if is_best:
        annealing.lowest = totals.deadheading * (1 - 1e-10)
        keep_as_best(trips)
