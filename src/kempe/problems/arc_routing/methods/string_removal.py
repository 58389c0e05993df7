"""One step of ruin and recreate, after Christiaens and Vanden Berghe's Slack Induction by String Removals.

Here a trip may be overloaded at a price, a task is only tried in a few places, and the tasks around each
insertion are then turned by dynamic programming. Between the steps, trips are spliced.
"""

import math

from kempe.kernels import NONE, inline, kernel
from kempe.kernels.random import random_below, random_fraction
from kempe.search.annealing.cooling import EXPONENTIAL, tolerance
from ..tasks import depot_service, link
from .decoder import direct
from .limits import note_return, note_step, set_tolls, toll
from .splicing import try_splice
from .trial import MAX_LENGTH, MAX_STRINGS, NEAR, WINDOW, Ruin, settle
from .trips import (
    LOAD,
    NEXT,
    PREVIOUS,
    RING,
    SERVICE,
    detour,
    move_home,
    overload_with,
    put_in,
    take_out,
    turn,
    use,
)

BLINK = 100  # One better place in so many is overlooked.
SPLICES = 10  # That are tried after each step.
SPLICED_TASKS, SAVED_STEPS = 15, 100  # A step allows so many, or long trips would leave no time for strings.


@kernel
def ruin_and_recreate(state: Ruin, steps: int) -> int:
    annealing, totals = state.annealing, state.trips.totals
    for _ in range(steps):
        before = totals.deadheading, totals.overload, totals.overloaded
        _ruin(state)
        if annealing.has_limits:
            set_tolls(state.limits, state.trips, state.removed[: annealing.removed], state.stream)
        for task in state.removed[: annealing.removed]:
            _insert(state, task)
        for task in state.removed[: annealing.removed]:
            _redirect_around(state, task)
        settle(state, before, tolerance(EXPONENTIAL, state.stream, annealing.temperature))
        annealing.allowance = min(annealing.allowance + SPLICED_TASKS, SAVED_STEPS * SPLICED_TASKS)
        for _ in range(SPLICES):
            if annealing.allowance > 0:
                try_splice(state)
        if state.trips.tasks.depots > 1:
            _try_other_depot(state)
        annealing.feasible_steps += not totals.overloaded
        if annealing.has_limits:
            note_step(state.limits)
    return steps


@inline
def _try_other_depot(state: Ruin) -> None:
    """Move a random trip, which may be empty, to a random depot."""
    trips, stream, totals = state.trips, state.stream, state.trips.totals
    task_count = len(trips.tasks.demands)
    ring = task_count + random_below(stream, len(trips.links) - task_count)
    before = totals.deadheading, totals.overload, totals.overloaded
    move_home(trips, ring, depot_service(trips.tasks, random_below(stream, trips.tasks.depots)))
    settle(state, before, tolerance(EXPONENTIAL, stream, state.annealing.temperature))


@inline
def _ruin(state: Ruin) -> None:
    """Take a string out of each of a few trips that pass near one task. A lone trip may lose several."""
    trips, annealing = state.trips, state.annealing
    annealing.removed = annealing.gaps = 0
    strings = 1 + random_below(state.stream, MAX_STRINGS)
    may_repeat = len(trips.links) - len(trips.tasks.demands) == 1 or not random_below(state.stream, 4)
    centre = random_below(state.stream, len(trips.tasks.demands))
    if annealing.has_limits and state.limits.tally.focused and random_below(state.stream, 2):
        centre = state.limits.focus[random_below(state.stream, state.limits.tally.focused)]
    for task in trips.tasks.neighbours[centre]:
        ring = trips.links[task, RING]
        if ring != NONE and (may_repeat or not trips.changed.place[ring]):
            _remove_string(state, task)
            if annealing.gaps == strings:
                break
    _sort_removed(state)


@inline
def _remove_string(state: Ruin, task: int) -> None:
    """Take a string of consecutive tasks around this one out of its trip.

    Half the time, a task or two inside the string stay.
    """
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
    """Sort the removed tasks into the order in which they return.

    That is at random, by demand, from the furthest or from the nearest, in the paper's odds of 4, 4, 2 and 1.
    """
    tasks = state.trips.tasks
    rule = random_below(state.stream, 11)
    for place in range(state.annealing.removed):
        task = state.removed[place]
        if rule < 4:
            key = random_fraction(state.stream)
        elif rule < 8:
            key = -tasks.demands[task]
        else:
            key = link(tasks, depot_service(tasks, 0), 2 * task) * (-1 if rule < 10 else 1)
        while place and state.keys[place - 1] > key:
            state.keys[place], state.removed[place] = state.keys[place - 1], state.removed[place - 1]
            place -= 1
        state.keys[place], state.removed[place] = key, task


@inline
def _insert(state: Ruin, task: int) -> None:
    """Put a task back at the cheapest of a few places.

    They are beside each near task, in each gap that the ruin left, and at the ends of some trips.
    """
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
    for ring in range(first, first + min(rings, state.annealing.rings_tried)):
        best = _cheaper(state, best, task, task_count + ring - (rings if ring >= rings else 0))
    put_in(trips, best[1], best[2])
    if state.annealing.has_limits:
        note_return(state.limits, task, links[task, RING])


@inline
def _cheaper(state: Ruin, best: tuple[float, int, int], task: int, node: int) -> tuple[float, int, int]:
    """Return the cheapest of the best place so far and those on both sides of the node.

    A place is its cost, the service, and the node before it.
    """
    trips = state.trips
    tasks = state.trips.tasks
    ring = state.trips.links[node, RING]
    if ring == NONE:
        return best
    overload = min(tasks.demands[task], trips.usage[ring, LOAD] + tasks.demands[task] - tasks.capacity)
    surcharge = state.annealing.price * max(0.0, overload)
    if state.annealing.has_limits:
        surcharge += toll(state.limits, task, ring)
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
    before = links[node, SERVICE]
    count = 0
    present = 0.0
    while True:
        present += link(trips.tasks, links[node, SERVICE], links[links[node, NEXT], SERVICE])
        node = links[node, NEXT]
        if node >= task_count or count == len(state.window):
            break
        state.window[count], count = links[node, SERVICE], count + 1
    least = direct(trips.tasks, state.window, count, before, links[node, SERVICE], state.turns)
    if least < present:
        trips.totals.deadheading += least - present
        use(trips, links[task, RING], 0.0, least - present)
        for service in state.window[:count]:
            turn(trips, service)
