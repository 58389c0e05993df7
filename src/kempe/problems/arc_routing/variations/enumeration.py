"""All ways to share a few tasks among trips, by branch and bound over subsets, which are bit masks."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from kempe.kernels import NONE, Ints, Longs
from kempe.search.arithmetic import EXACT_IN_FLOATS
from kempe.search.work import Sliced
from kempe.variations.protocol import Quest
from ..bounds.subsets import filled, fits_the_memory, fits_the_table, new_table, trip_for
from ..driving.distances import Matrix
from ..network import Network
from ..tasks import Tasks

MOST_TASKS = 16
NODE_EFFORT, SUBSET_EFFORT = 1e-4, 1e-8


class Node(NamedTuple):
    """Some trips are chosen: first one or none for each earlier trip in turn, and then new ones."""

    chosen: tuple[int, ...]
    decided: int  # Earlier trips.
    left: int  # The tasks without a trip.
    changed: int  # The tasks that are, or will be, in another trip than before.
    deadheading: float
    fitting: Longs  # The subsets that one trip can serve. Some have tasks that are not left.


def may_enumerate(network: Network, tasks: Tasks) -> bool:
    """Return whether the tasks are few, and the table has their exact costs."""
    is_small = tasks.size <= MOST_TASKS and fits_the_table(tasks) and fits_the_memory(tasks)
    is_rounded = network.has_whole_costs and tasks.no_way + tasks.costs.sum() >= EXACT_IN_FLOATS
    return is_small and isinstance(tasks.distances, Matrix) and not is_rounded


class Enumeration:
    def __init__(
        self,
        network: Network,
        tasks: Tasks,
        earlier: Ints,
        quest: Quest,
        report: Callable[[list[Ints]], float],
    ) -> None:
        self._table = new_table(network, tasks)
        self._serving = math.fsum(tasks.costs)
        self._whole = network.has_whole_costs
        self._quest = quest
        self._report = report
        bits = 1 << np.arange(tasks.size)
        self._earlier = [int(bits[earlier == number].sum()) for number in np.unique(earlier[earlier != NONE])]
        self._old = sum(self._earlier)
        self._reported = set[frozenset[int]]()

    def run(self) -> Sliced[None]:
        """Report each way that the quest wants, with the best order for each trip."""
        table = self._table
        yield from filled(table)
        fitting = np.flatnonzero(table.trips < table.tasks.no_way)[1:]
        yield from self._explore(Node((), 0, len(table.trips) - 1, 0, 0.0, fitting))

    def _explore(self, node: Node) -> Sliced[None]:
        if node.left:
            yield NODE_EFFORT + SUBSET_EFFORT * len(node.fitting)
            for child in self._children(node):
                yield from self._explore(child)
        elif (way := frozenset(node.chosen)) not in self._reported:
            self._reported.add(way)
            yield self._report([trip_for(self._table, subset) for subset in node.chosen])

    def _children(self, node: Node) -> Iterator[Node]:
        """Yield the choices of the next trip that are wanted when their turn comes, the cheapest first."""
        table = self._table
        fitting = node.fitting[node.fitting & ~node.left == 0]
        subsets, own = self._choices(node, fitting)
        deadheading = node.deadheading + table.trips[subsets]
        bounds = deadheading + table.plans[node.left ^ subsets]
        too_many = math.inf  # Changes that were refused at a lower cost.
        for place in np.argsort(bounds, kind="stable").tolist():
            subset = int(subsets[place])
            changed = node.changed | (subset ^ own) & self._old
            changes = changed.bit_count()
            if changes >= too_many:
                continue
            if self._wants(bounds[place], changes):
                chosen = (*node.chosen, subset) if subset else node.chosen
                yield Node(chosen, node.decided + 1, node.left ^ subset, changed, deadheading[place], fitting)
            elif changes == node.changed.bit_count():
                return
            else:
                too_many = changes

    def _choices(self, node: Node, fitting: Longs) -> tuple[Longs, int]:
        """Return the subsets that the next trip may serve, and its tasks in the earlier answer."""
        table = self._table
        own = self._earlier[node.decided] if node.decided < len(self._earlier) else 0
        # An earlier trip that keeps none of its tasks is no different from a new one.
        subsets = fitting[fitting & (own or node.left & -node.left) != 0]
        later_trips = table.tasks.vehicles - len(node.chosen) - 1
        if not later_trips:
            subsets = subsets[subsets == node.left]
        return np.append(subsets, 0) if own else subsets, own

    def _wants(self, deadheading: float, changes: int) -> bool:
        if deadheading >= self._table.tasks.no_way:
            return False
        value = float(deadheading) + self._serving
        return self._quest.wants(int(value) if self._whole else value, changes)
