"""Cuts the trips after two nodes, and joins the pieces the other way.

Removing strings cannot turn a long stretch round, nor let two long trips trade their ends.
"""

from kempe.kernels import NONE, Ints, inline
from ..tasks import link
from .trips import LOAD, NEXT, PREVIOUS, RING, SERVICE, Trips, overload_with, put_in, take_out


@inline
def new_links(trips: Trips, one: int, other: int, turns: bool) -> float:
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
def new_overload(trips: Trips, one: int, other: int, turns: bool) -> float:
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
def splice(trips: Trips, one: int, other: int, turns: bool, lifted: Ints) -> None:
    """Within one trip, the piece between the cuts is always turned."""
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
