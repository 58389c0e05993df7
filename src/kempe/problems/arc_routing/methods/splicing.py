"""Cuts the trips after two nodes, and joins the pieces the other way.

Removing strings cannot turn a long stretch round, nor let two long trips trade their ends.
"""

from kempe.kernels import NONE, Ints, inline
from kempe.kernels.random import random_below
from kempe.search.annealing.cooling import EXPONENTIAL, tolerance
from ..tasks import link
from .trial import NEAR, Ruin, settle
from .trips import LOAD, NEXT, PREVIOUS, RING, SERVICE, Trips, overload_with, put_in, take_out


@inline
def try_splice(state: Ruin) -> None:
    """Cut beside two near tasks. Most tries fail on an estimate, before anything is changed."""
    trips, stream, totals = state.trips, state.stream, state.trips.totals
    links, neighbours = trips.links, trips.tasks.neighbours
    one = random_below(stream, len(neighbours))
    other = neighbours[one, random_below(stream, min(NEAR, neighbours.shape[1]))]
    one = links[one, PREVIOUS] if random_below(stream, 2) else one
    other = links[other, PREVIOUS] if random_below(stream, 2) else other
    turns = links[one, RING] == links[other, RING] or random_below(stream, 2) == 1
    most_rise = tolerance(EXPONENTIAL, stream, state.annealing.temperature)
    rise = _new_links(trips, one, other, turns)
    if one == other or rise > most_rise:
        return
    if rise + state.annealing.price * _new_overload(trips, one, other, turns) <= most_rise:
        before = totals.deadheading, totals.overload, totals.overloaded
        _splice(trips, one, other, turns, state.lifted)
        state.annealing.allowance -= trips.changed.size[0]
        settle(state, before, most_rise)


@inline
def _new_links(trips: Trips, one: int, other: int, turns: bool) -> float:
    """Return the rise in deadheading, if a piece that is turned round costs the same."""
    tasks, links = trips.tasks, trips.links
    a, b = links[one, SERVICE], links[other, SERVICE]
    after_a, after_b = links[links[one, NEXT], SERVICE], links[links[other, NEXT], SERVICE]
    if turns:
        added = link(tasks, a, b ^ 1) + link(tasks, after_a ^ 1, after_b)
    else:
        added = link(tasks, a, after_b) + link(tasks, b, after_a)
    return added - link(tasks, a, after_a) - link(tasks, b, after_b)


@inline
def _new_overload(trips: Trips, one: int, other: int, turns: bool) -> float:
    """Return its rise, by the loads alone."""
    ring, other_ring = trips.links[one, RING], trips.links[other, RING]
    if ring == other_ring:
        return 0.0
    given, taken = _load_after(trips, one), _load_after(trips, other)
    gain = (trips.usage[other_ring, LOAD] - taken if turns else taken) - given
    after = overload_with(trips, ring, gain, 0.0) + overload_with(trips, other_ring, -gain, 0.0)
    return after - overload_with(trips, ring, 0.0, 0.0) - overload_with(trips, other_ring, 0.0, 0.0)


@inline
def _load_after(trips: Trips, node: int) -> float:
    load, node = 0.0, trips.links[node, NEXT]
    while node < len(trips.tasks.demands):
        load, node = load + trips.tasks.demands[node], trips.links[node, NEXT]
    return load


@inline
def _splice(trips: Trips, one: int, other: int, turns: bool, lifted: Ints) -> None:
    """Cut the trips after two nodes, and join the pieces the other way.

    Within one trip, the piece between the cuts is always turned.
    """
    links, other_ring = trips.links, trips.links[other, RING]
    if links[one, RING] == other_ring:
        if _comes_first(trips, other, one):
            one, other = other, one
        for service in lifted[: _lift(trips, links[one, NEXT], NEXT, other, lifted, 0)]:
            put_in(trips, service ^ 1, one)
        return
    given = _lift(trips, links[one, NEXT], NEXT, NONE, lifted, 0)
    both = _lift(
        trips, other if turns else links[other, NEXT], PREVIOUS if turns else NEXT, NONE, lifted, given
    )
    for index in range(both - 1, given - 1, -1):
        put_in(trips, lifted[index] ^ turns, one)
    for index in range(given):
        if turns:
            put_in(trips, lifted[index] ^ 1, other_ring)
        else:
            put_in(trips, lifted[given - 1 - index], other)


@inline
def _comes_first(trips: Trips, node: int, other: int) -> bool:
    node = trips.links[node, NEXT]
    while node < len(trips.tasks.demands) and node != other:
        node = trips.links[node, NEXT]
    return bool(node < len(trips.tasks.demands))


@inline
def _lift(trips: Trips, task: int, way: int, last: int, lifted: Ints, count: int) -> int:
    """Take out the tasks from this one to the last, or to the depot. Return how many services are listed."""
    while task < len(trips.tasks.demands):
        following = trips.links[task, way]
        lifted[count], count = trips.links[task, SERVICE], count + 1
        take_out(trips, task)
        task = len(trips.tasks.demands) if task == last else following
    return count
