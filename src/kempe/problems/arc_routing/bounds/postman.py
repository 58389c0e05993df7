"""The postman problem, after Edmonds and Johnson: by a flow if all tasks are one-way, and else by matching.

Either is a bound for any network. It is the optimum if one vehicle may drive it all in one round.
"""

import collections
import math

import numpy as np

from kempe.kernels import NONE, Ints
from kempe.search.arithmetic import EXACT_IN_FLOATS, total
from kempe.search.work import Sliced
from ..goal import LeastCost
from ..network import Arc
from .deadheading import cheapest_flow, cheapest_join
from .roads import Roads


def may_be_exact(roads: Roads) -> bool:
    """Return whether the postman's answer may be the optimum."""
    are_alike = all(not task.one_way and task.cost == task.back_cost for task in roads.tasks)
    return roads.is_exact and roads.network.fits_one_trip and (are_alike or _are_one_way(roads))


def postman(goal: LeastCost, roads: Roads, *, offers: bool) -> Sliced[None]:
    """Record the postman's bound. With `offers`, also offer the postman's trip if it keeps the rules."""
    network = roads.network
    directed = _are_one_way(roads)
    surplus = np.bincount(roads.ends[:, 1], minlength=len(network.labels))
    surplus -= np.bincount(roads.ends[:, 0], minlength=len(network.labels))
    surplus[network.depot] += 1
    surplus[network.last_node] -= 1
    is_one_trip = network.end is None or network.vehicles == 1
    if directed:
        costs = roads.arcs if is_one_trip else roads.arcs | {(network.last_node, network.depot): 0}
        extra = yield from cheapest_flow(costs, surplus.tolist())
    else:
        costs = roads.two_way if is_one_trip else roads.round_trips
        extra = yield from cheapest_join(costs, set(np.flatnonzero(surplus % 2).tolist()))
    if extra is None:
        return goal.needs(math.inf)
    goal.needs_deadheading(roads.as_cost(sum(costs[arc] for arc in extra)), roads.rounding(len(extra)))
    takes_the_free_way = not is_one_trip and any({*arc} == {network.depot, network.end} for arc in extra)
    is_lawful = directed or all(roads.arcs.get(arc) == roads.arcs.get(arc[::-1]) for arc in extra)
    if offers and is_lawful and not takes_the_free_way:
        trip = _trail(roads, extra, directed)
        if trip is None:
            return None
        arcs = network.cheapest_arcs()
        value = total([*goal.serving, *(arcs[arc] for arc in extra)], whole=goal.whole)
        if value <= network.most_cost(0.5) and not (goal.whole and value >= EXACT_IN_FLOATS):
            goal.incumbent.offer(value, [trip])
    return None


def _are_one_way(roads: Roads) -> bool:
    have_one_direction = all(len(task.directions) == 1 for task in roads.tasks)
    return have_one_direction and any(task.one_way for task in roads.tasks)


def _trail(roads: Roads, extra: list[Arc], directed: bool) -> Ints | None:
    """Return the services along a way from the depot over all tasks and extra drives, if they are connected.

    This is Hierholzer's method. Drive d is along a task or an extra street, numbered as services are.
    """
    stops = [*roads.ends.ravel().tolist(), *(node for arc in extra for node in arc)]
    exits = collections.defaultdict[int, list[int]](list)
    step = 2 if directed else 1  # An odd drive runs backwards.
    for drive in range(0, len(stops), step):
        exits[stops[drive]].append(drive)
    driven: set[int] = set()
    services = []
    way = [(roads.network.depot, NONE)]
    while way:
        if not (left := exits[way[-1][0]]):
            services.append(way.pop()[1])
        elif (drive := left.pop()) // 2 not in driven:
            driven.add(drive // 2)
            way.append((stops[drive ^ 1], drive))
    trip = np.array([service for service in services[-2::-1] if service < roads.ends.size], np.int32)
    return trip if 2 * len(driven) == len(stops) else None
