"""One step of ruin and recreate, after Christiaens and Vanden Berghe's Slack Induction by String Removals.

Here a trip may be overloaded at a price, a task is only tried in a few places, and the tasks around each
insertion are then turned by dynamic programming. Between the steps, trips are spliced.
"""

import math
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Floats, Ints, Longs, inline, ints, kernel, kernel_state, record
from kempe.kernels.random import new_stream, random_below, random_fraction
from kempe.search.cooling import EXPONENTIAL, tolerance
from kempe.search.work import Rng
from ..tasks import DEPOT, link
from .decoder import direct
from .splicing import new_links, new_overload, splice
from .trips import (
    LOAD,
    NEXT,
    PREVIOUS,
    RING,
    SERVICE,
    Trips,
    commit,
    detour,
    keep_as_best,
    overload_with,
    put_in,
    roll_back,
    take_out,
    turn,
    use,
)

MAX_STRINGS, MAX_LENGTH = 4, 7
NEAR = 24  # Tasks that an insertion is tried beside.
WINDOW = 3  # Tasks on either side of an insertion that may be turned.
BLINK = 100  # One better place in so many is overlooked.
SPLICES = 10  # That are tried after each step.
RINGS_TRIED = 32  # At their two ends.


class Annealing:
    temperature: float
    price: float  # Of a unit of overload.
    lowest: float  # The least deadheading without overload.
    feasible_steps: int
    removed: int
    gaps: int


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


def new_ruin(trips: Trips, rng: Rng) -> Ruin:
    most, window = MAX_STRINGS * MAX_LENGTH, 2 * WINDOW + 1
    return Ruin(
        trips,
        record(Annealing),
        ints(most),
        np.zeros(most),
        ints(MAX_STRINGS),
        ints(window),
        ints((window, 2)),
        ints(trips.tasks.size),
        new_stream(rng),
    )


@kernel
def ruin_and_recreate(state: Ruin, steps: int) -> int:
    annealing, totals = state.annealing, state.trips.totals
    for _ in range(steps):
        before = totals.deadheading, totals.overload, totals.overloaded
        _ruin(state)
        for task in state.removed[: annealing.removed]:
            _insert(state, task)
        for task in state.removed[: annealing.removed]:
            _redirect_around(state, task)
        _settle(state, before, tolerance(EXPONENTIAL, state.stream, annealing.temperature))
        for _ in range(SPLICES):
            _try_splice(state)
        annealing.feasible_steps += not totals.overloaded
    return steps


@inline
def _settle(state: Ruin, before: tuple[float, float, int], most_rise: float) -> None:
    """Keep the changes since these totals, or take them back."""
    trips, annealing, totals = state.trips, state.annealing, state.trips.totals
    deadheading, overload, overloaded = before
    is_best = not totals.overloaded and totals.deadheading < annealing.lowest
    if (
        is_best
        or totals.deadheading - deadheading + annealing.price * (totals.overload - overload) <= most_rise
    ):
        commit(trips)
    else:
        roll_back(trips, deadheading, overload, overloaded)
    if is_best:
        annealing.lowest = totals.deadheading * (1 - 1e-10)
        keep_as_best(trips)


@inline
def _try_splice(state: Ruin) -> None:
    """Cut beside two near tasks. Most tries fail on an estimate, before anything is changed."""
    trips, stream, totals = state.trips, state.stream, state.trips.totals
    links, neighbours = trips.links, trips.tasks.neighbours
    one = random_below(stream, len(neighbours))
    other = neighbours[one, random_below(stream, min(NEAR, neighbours.shape[1]))]
    one = links[one, PREVIOUS] if random_below(stream, 2) else one
    other = links[other, PREVIOUS] if random_below(stream, 2) else other
    turns = links[one, RING] == links[other, RING] or random_below(stream, 2) == 1
    most_rise = tolerance(EXPONENTIAL, stream, state.annealing.temperature)
    rise = new_links(trips, one, other, turns)
    if one == other or rise > most_rise:
        return
    if rise + state.annealing.price * new_overload(trips, one, other, turns) <= most_rise:
        before = totals.deadheading, totals.overload, totals.overloaded
        splice(trips, one, other, turns, state.lifted)
        _settle(state, before, most_rise)


@inline
def _ruin(state: Ruin) -> None:
    """Take a string out of each of a few trips that pass near one task. A lone trip may lose several."""
    trips, annealing = state.trips, state.annealing
    annealing.removed = annealing.gaps = 0
    strings = 1 + random_below(state.stream, MAX_STRINGS)
    may_repeat = len(trips.links) - len(trips.tasks.demands) == 1 or not random_below(state.stream, 4)
    for task in trips.tasks.neighbours[random_below(state.stream, len(trips.tasks.demands))]:
        ring = trips.links[task, RING]
        if ring != NONE and (may_repeat or not trips.changed.place[ring]):
            _remove_string(state, task)
            if annealing.gaps == strings:
                break
    _sort_removed(state)


@inline
def _remove_string(state: Ruin, task: int) -> None:
    """Half the time, a task or two inside the string stay."""
    trips, annealing, stream = state.trips, state.annealing, state.stream
    length = 1 + random_below(stream, MAX_LENGTH)
    task_count = len(trips.tasks.demands)
    spared = random_below(stream, 2) * (1 + random_below(stream, 3)) if length > 1 else 0
    spared_from = 1 + random_below(stream, length - 1)
    for _ in range(random_below(stream, length + spared)):
        task = trips.links[task, PREVIOUS] if trips.links[task, PREVIOUS] < task_count else task
    state.gaps[annealing.gaps], annealing.gaps = trips.links[task, PREVIOUS], annealing.gaps + 1
    for index in range(length + spared):
        following = trips.links[task, NEXT]
        if not spared_from <= index < spared_from + spared:
            take_out(trips, task)
            state.removed[annealing.removed], annealing.removed = task, annealing.removed + 1
        if following >= task_count:
            break
        task = following


@inline
def _sort_removed(state: Ruin) -> None:
    """At random, by demand, from the furthest or from the nearest, in the paper's odds of 4, 4, 2 and 1."""
    tasks = state.trips.tasks
    rule = random_below(state.stream, 11)
    for place in range(state.annealing.removed):
        task = state.removed[place]
        if rule < 4:
            key = random_fraction(state.stream)
        elif rule < 8:
            key = -tasks.demands[task]
        else:
            key = tasks.distances[DEPOT, tasks.starts[2 * task]] * (-1 if rule < 10 else 1)
        while place and state.keys[place - 1] > key:
            state.keys[place], state.removed[place] = state.keys[place - 1], state.removed[place - 1]
            place -= 1
        state.keys[place], state.removed[place] = key, task


@inline
def _insert(state: Ruin, task: int) -> None:
    """Try beside each near task, in each gap that the ruin left, and at the ends of some trips."""
    trips = state.trips
    links = state.trips.links
    task_count = len(state.trips.tasks.demands)
    rings = len(links) - task_count
    best = math.inf, 2 * task, task_count
    for near in trips.tasks.neighbours[task, 1:NEAR]:
        best = _cheaper(state, best, task, near)
    for node in state.gaps[: state.annealing.gaps]:
        best = _cheaper(state, best, task, node)
    first = random_below(state.stream, rings)
    for ring in range(first, first + min(rings, RINGS_TRIED)):
        best = _cheaper(state, best, task, task_count + ring - (rings if ring >= rings else 0))
    put_in(trips, best[1], best[2])


@inline
def _cheaper(state: Ruin, best: tuple[float, int, int], task: int, node: int) -> tuple[float, int, int]:
    """A place is its cost, the service, and the node before it. Try both sides of the node."""
    trips = state.trips
    tasks = state.trips.tasks
    ring = state.trips.links[node, RING]
    if ring == NONE:
        return best
    overload = min(tasks.demands[task], trips.usage[ring, LOAD] + tasks.demands[task] - tasks.capacity)
    surcharge = state.annealing.price * max(0.0, overload)
    if surcharge - tasks.costs[task] < best[0]:  # No detour saves more than the task's own length.
        for is_after in range(2):
            previous = node if is_after else trips.links[node, PREVIOUS]
            following = trips.links[previous, NEXT]
            along = detour(trips, 2 * task, previous, following)
            against = detour(trips, 2 * task + 1, previous, following)
            cost = surcharge + min(along, against)
            if tasks.max_cost < math.inf:
                longer = overload_with(trips, ring, 0.0, min(along, against) + tasks.costs[task])
                cost += state.annealing.price * (longer - overload_with(trips, ring, 0.0, 0.0))
            if cost < best[0] and random_below(state.stream, BLINK):
                best = cost, 2 * task + (against < along), previous
    return best


@inline
def _redirect_around(state: Ruin, task: int) -> None:
    trips = state.trips
    links = state.trips.links
    task_count = len(state.trips.tasks.demands)
    node = links[task, PREVIOUS]
    for _ in range(WINDOW):
        node = links[node, PREVIOUS] if node < task_count else node
    start, count, present = trips.tasks.ends[links[node, SERVICE]], 0, 0.0
    while True:
        present += link(trips.tasks, links[node, SERVICE], links[links[node, NEXT], SERVICE])
        node = links[node, NEXT]
        if node >= task_count or count == len(state.window):
            break
        state.window[count], count = links[node, SERVICE], count + 1
    least = direct(
        trips.tasks, state.window, count, start, trips.tasks.starts[links[node, SERVICE]], state.turns
    )
    if least < present:
        trips.totals.deadheading += least - present
        use(trips, links[task, RING], 0.0, least - present)
        for service in state.window[:count]:
            turn(trips, service)
