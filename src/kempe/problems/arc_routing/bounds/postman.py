"""The postman problem, after Edmonds and Johnson: by a flow if all tasks are one-way, and else by matching.

Either is a bound for any network. It is the optimum if one vehicle may drive it all in one round.
"""

import collections
import math

import numpy as np

from kempe.kernels import NONE, Ints
from kempe.search.work import Sliced
from ..driving.u_turns import SERVES
from ..goal import LeastCost
from ..network import Arc
from .deadheading import cheapest_flow, cheapest_join
from .roads import Roads


def may_be_exact(roads: Roads) -> bool:
    """Return whether the postman's answer may be the optimum, at least but for its turns."""
    are_alike = all(not task.one_way and task.cost == task.back_cost for task in roads.tasks)
    return roads.is_exact and roads.network.fits_one_trip and (are_alike or _are_one_way(roads))


def postman(goal: LeastCost, roads: Roads) -> Sliced[Ints | None]:
    """Record the postman's bound. Return the drives of the postman's trip, if a vehicle can follow it."""
    network = roads.network
    directed = _are_one_way(roads)
    surplus = np.bincount(roads.ends[:, 1], minlength=len(network.labels))
    surplus -= np.bincount(roads.ends[:, 0], minlength=len(network.labels))
    first, last = network.homes[0]
    surplus[first] += 1
    surplus[last] -= 1
    # Closed trips leave each node as often as they arrive, from whatever depots.
    is_balanced = network.end is None or (network.vehicles == 1 and len(network.depots) == 1)
    free_ways = [] if is_balanced else roads.free_ways
    if directed:
        costs = roads.arcs | dict.fromkeys(free_ways, 0)
        extra = yield from cheapest_flow(costs, surplus.tolist())
    else:
        costs = roads.two_way if is_balanced else roads.round_trips
        extra = yield from cheapest_join(costs, set(np.flatnonzero(surplus % 2).tolist()))
    if extra is None:
        goal.needs(math.inf)
        return None
    goal.needs_deadheading(roads.as_cost(sum(costs[arc] for arc in extra)), roads.rounding(len(extra)))
    takes_a_free_way = any(arc in free_ways or arc[::-1] in free_ways for arc in extra)
    is_lawful = directed or all(roads.arcs.get(arc) == roads.arcs.get(arc[::-1]) for arc in extra)
    return _trail(roads, extra, directed) if is_lawful and not takes_a_free_way else None


def _are_one_way(roads: Roads) -> bool:
    have_one_direction = all(len(task.directions) == 1 for task in roads.tasks)
    return have_one_direction and any(task.one_way for task in roads.tasks)


def _trail(roads: Roads, extra: list[Arc], directed: bool) -> Ints | None:
    """Return the drives of a way from a depot over all tasks and extra streets, if they are connected.

    This is Hierholzer's method. A step is along a task or an extra street, numbered as services are.
    """
    network = roads.network
    stops = [*roads.ends.ravel().tolist(), *(node for arc in extra for node in arc)]
    exits = collections.defaultdict[int, list[int]](list)
    for step in range(0, len(stops), 2 if directed else 1):  # An odd step runs backwards.
        exits[stops[step]].append(step)
    depots = network.depots if network.end is None else [network.depot]
    taken: set[int] = set()
    steps = []
    way = [(next(filter(exits.get, depots), network.depot), NONE)]
    while way:
        if not (left := exits[way[-1][0]]):
            steps.append(way.pop()[1])
        elif (step := left.pop()) // 2 not in taken:
            taken.add(step // 2)
            way.append((stops[step ^ 1], step))
    if 2 * len(taken) < len(stops):
        return None
    served_arcs = network.graph.served_arcs.tolist()

    def drive(step: int) -> int:
        if step < len(served_arcs):
            return int(2 * served_arcs[step] + SERVES)
        return 2 * roads.cheapest[stops[step], stops[step ^ 1]]

    return np.array([drive(step) for step in steps[-2::-1]], np.int32)
