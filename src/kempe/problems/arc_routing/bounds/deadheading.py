"""The cheapest extra drives that let a vehicle leave each node as often as it arrives."""

import collections
import heapq
import itertools
from collections.abc import Mapping, Sequence

from kempe.exact.matching import cheapest_matching
from kempe.search.work import NANOSECOND, Sliced
from ..network import Arc

MOST_PORTS = 4  # At one junction. Each pair of them is an edge.
MATCHING_EFFORT, NODE_EFFORT = 3_000_000 * NANOSECOND, 2000 * NANOSECOND


def cheapest_join(costs: Mapping[Arc, int], odd: set[int]) -> Sliced[list[Arc]]:
    """Return the cheapest two-way streets of which an odd number meet at just these nodes.

    A street has a port at each end. They are matched with each other if it is taken, and else with other
    ports of their junctions, which have one to spare where that makes their parity right.
    """
    streets = list(costs)
    ports = collections.defaultdict[int, list[int]](list)
    for port, node in enumerate(itertools.chain(*streets)):
        ports[node].append(port)
    fresh = itertools.count(2 * len(streets))
    edges = list[tuple[int, int, int]]()
    for node, own in ports.items():
        if (len(own) + (node in odd)) % 2:
            own.append(next(fresh))
        while len(own) > MOST_PORTS:  # Split the junction in two, with a street of no cost between.
            near, far = next(fresh), next(fresh)
            edges += [(a, b, 0) for a, b in itertools.combinations((own.pop(), own.pop(), near), 2)]
            edges.append((near, far, 0))
            own.append(far)
        edges += [(a, b, 0) for a, b in itertools.combinations(own, 2)]
    edges += [(2 * number, 2 * number + 1, costs[street]) for number, street in enumerate(streets)]
    for mates in cheapest_matching(next(fresh), edges):
        if mates is not None:
            return [street for number, street in enumerate(streets) if mates[2 * number] == 2 * number + 1]
        yield MATCHING_EFFORT
    raise AssertionError


def cheapest_flow(costs: Mapping[Arc, int], surplus: Sequence[int]) -> Sliced[list[Arc] | None]:
    """Return arcs, each as often as it is driven, that lead all surplus to the deficits; or None.

    It sends one shortest path after another. Potentials keep the reduced costs from being negative.
    """
    surplus = list(surplus)
    potentials = [0] * len(surplus)
    flows = collections.Counter[Arc]()
    steps: list[list[tuple[int, int, Arc, int]]] = [[] for _ in surplus]
    for (tail, head), cost in costs.items():
        steps[tail].append((head, cost, (tail, head), 1))
        steps[head].append((tail, -cost, (tail, head), -1))
    for source in range(len(surplus)):
        while surplus[source] > 0:
            settled: dict[int, tuple[int, int, Arc, int]] = {}
            frontier = [(0, source, source, (source, source), 0)]
            while frontier:
                distance, node, earlier, arc, sign = heapq.heappop(frontier)
                if node in settled:
                    continue
                settled[node] = distance, earlier, arc, sign
                if surplus[node] < 0:
                    break
                for other, cost, arc, sign in steps[node]:
                    if other not in settled and (sign > 0 or flows[arc]):
                        further = distance + cost + potentials[node] - potentials[other]
                        heapq.heappush(frontier, (further, other, node, arc, sign))
            else:
                return None
            for other, (nearer, *_) in settled.items():
                potentials[other] += nearer - distance
            surplus[source] -= 1
            surplus[node] += 1
            while node != source:
                _, node, arc, sign = settled[node]
                flows[arc] += sign
            yield len(settled) * NODE_EFFORT
    return list(flows.elements())
