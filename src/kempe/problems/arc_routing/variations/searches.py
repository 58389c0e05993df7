"""The searches for trips near earlier ones, and for alternatives."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from kempe.inputs.side_data.candidates import Candidate
from kempe.kernels import Ints
from kempe.search.work import Rng, Sliced
from kempe.variations.protocol import Brief, Earlier, Quest, Variations
from ..candidates import Trips, parse_trips
from ..driving.walks import Walks
from ..methods.decoder import directed
from ..methods.greedy import nearest_first
from ..network import Network
from ..tasks import Tasks, tasks_of
from .annealing import Cycle
from .enumeration import Enumeration, may_enumerate
from .numbering import numbered, trip_of_each_task
from .repair import cost_of, fewest_changes, repaired

OFFER_EFFORT, OFFER_TASK_EFFORT = 1e-3, 5e-5  # Of tidying and checking an answer, and for each of its tasks.
REMEMBERED_TRIPS = 10_000


class TripVariations(Variations):
    def __init__(self, network: Network, earlier: Earlier | None) -> None:
        self._network = network
        trips = [] if earlier is None else parse_trips(network, Candidate(earlier.solution))
        self._earlier = _as_arrays(trips)
        self._earlier_numbers = trip_of_each_task(trips, len(network.tasks))
        self._tidy_trips: dict[bytes, list[int]] = {}

    @functools.cached_property
    def _tasks(self) -> Tasks:
        return tasks_of(self._network)

    @functools.cached_property
    def _greedy(self) -> list[Ints]:
        return nearest_first(self._tasks, self._network.graph.lone_costs)

    def search(self, brief: Brief, rng: Rng) -> Sliced[None]:
        if not self._network.tasks:
            brief.offer([])
            return
        tasks = self._tasks
        if brief.rivals or len(self._earlier) > 1:
            tasks = tasks._replace(is_one_trip=False)
        if brief.start is None:
            start = repaired(tasks, self._earlier, self._greedy, rng)
            yield self._offer(brief.offer, start)
        else:
            start = _as_arrays(brief.start)
        known = {_tasks_in(trip): trip for trip in start}

        def report(trips: list[Ints]) -> float:
            return self._offer(brief.offer, [self._in_best_order(trip, known) for trip in trips])

        yield from Cycle(tasks, start, self._earlier_numbers, brief, rng).cool(report)

    def _in_best_order(self, trip: Ints, known: dict[bytes, Ints]) -> Ints:
        """Return the trip, or the known one for the same tasks. A new order must save something."""
        before = known.get(_tasks_in(trip))
        if before is not None and np.array_equal(before, trip):
            return before
        trip = directed(self._tasks, trip // 2)
        if before is not None and cost_of(self._tasks, before) <= cost_of(self._tasks, trip):
            return before
        return trip

    def exhaust(self, quest: Quest, known: Any) -> Sliced[bool]:
        if not self._network.tasks:
            quest.offer([])
            return True
        if not may_enumerate(self._network, self._tasks):
            return False
        report = functools.partial(self._offer, quest.offer)
        yield from Enumeration(self._network, self._tasks, self._earlier_numbers, quest, report).run()
        return True

    def least_changes(
        self, ceiling: float, accepts: Callable[[Any], bool], prove: Callable[[float], None]
    ) -> Sliced[None]:
        prove(fewest_changes(self._network, self._earlier))
        yield from ()

    def aligned(self, solution: Any) -> Trips:
        return numbered(solution, self._earlier_numbers)

    def _offer(self, offer: Callable[[Any], object], trips: list[Ints]) -> float:
        """Offer the trips with few U-turns and under their best numbers. Return the effort."""
        walks = Walks(self._network)
        offer(self.aligned([self._tidied(walks, trip) for trip in trips]))
        return OFFER_EFFORT + OFFER_TASK_EFFORT * self._tasks.size

    def _tidied(self, walks: Walks, trip: Ints) -> list[int]:
        if (tidy := self._tidy_trips.get(trip.tobytes())) is None:
            can_be_driven = len(walks.shortest(trip.tolist()).drives) > 0
            tidy = (walks.tidied(walks.shortened(trip)) if can_be_driven else trip).tolist()
            if len(self._tidy_trips) > REMEMBERED_TRIPS:
                self._tidy_trips.clear()
            self._tidy_trips[trip.tobytes()] = self._tidy_trips[np.array(tidy, np.int32).tobytes()] = tidy
        return tidy


def _as_arrays(trips: Trips) -> list[Ints]:
    return [np.array(trip, np.int32) for trip in trips if trip]


def _tasks_in(trip: Ints) -> bytes:
    return np.sort(trip // 2).tobytes()
