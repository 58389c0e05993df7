"""Branch and bound over slots, with each slot's cheapest rooms and with triples. It suits a dozen exams."""

import collections
import itertools
from collections.abc import Generator, Iterator

import numpy as np

from kempe.exact.dolls import NEVER, WeightedCsp
from kempe.graph.adjacency import inverse
from kempe.kernels import NONE, Ints, Longs, ints, longs
from kempe.search.work import Sliced, StepBudget
from ..goal import TimetableGoal
from ..prices import last_within_a_day
from .counting import least_own_costs, least_room_costs
from .packing import Packing, Packings

NODE_EFFORT = 3e-5


class Enumeration:
    """Its items are the exams in the given order, as are those of the problem without rooms."""

    def __init__(self, goal: TimetableGoal, csp: WeightedCsp, order: Ints) -> None:
        self._goal = goal
        self._csp = csp
        self._exams: list[int] = order.tolist()
        self._packings = Packings(goal)
        self._least_room_costs = least_room_costs(goal)
        self._unavoidable = int(least_own_costs(goal).sum())
        self._triples = self._triples_by_last_item(inverse(order)) if goal.prices.triple else {}
        self._window_ends = last_within_a_day(goal.slots)
        self._slots = ints(len(order))  # [item]
        self._loads = longs(goal.k)
        self._packed: list[Packing] = [Packing(0, {})] * goal.k
        self._least_found = NEVER

    def run(self, budget: StepBudget) -> Sliced[None]:
        nodes = self._descend(0, self._unavoidable, self._csp.own_costs)
        yield from budget.spend_all(lambda allowed: _count(nodes, allowed), NODE_EFFORT, NEVER)
        if self._to_beat == NEVER:
            self._goal.refute()
        else:
            self._goal.prove(self._to_beat)

    @property
    def _to_beat(self) -> int:
        best = self._goal.incumbent.best.value if self._goal.units.are_exact else NEVER
        return int(min(self._least_found, best))

    def _descend(self, item: int, spent: int, costs: Longs) -> Iterator[None]:
        """Try every slot for this item and the later ones. `costs` has their prices beside the earlier."""
        if item == len(self._slots):
            self._least_found = min(self._least_found, spent)
            self._goal.offer(self._plan())
            return
        of_the_rest = int(costs[item + 1 :].min(axis=1).sum())
        size = self._csp.sizes[item]
        for slot in np.argsort(costs[item], kind="stable").tolist():
            yield
            self._slots[item] = slot
            total = spent + int(costs[item, slot]) + self._cost_of_triples(item)
            if total + of_the_rest >= self._to_beat or self._loads[slot] + size > self._csp.room[slot]:
                continue
            former = self._packed[slot]
            packing = yield from self._with_exam(slot, self._exams[item])
            if packing is None:
                continue
            total += self._excess(packing) - self._excess(former)
            if total + of_the_rest < self._to_beat:
                self._packed[slot] = packing
                self._loads[slot] += size
                yield from self._descend(item + 1, total, self._beside(costs, item, slot))
                self._loads[slot] -= size
                self._packed[slot] = former

    def _with_exam(self, slot: int, exam: int) -> Generator[None, None, Packing | None]:
        if not self._goal.layout.has_rooms:
            return self._packed[slot]
        return (yield from self._packings.cheapest(slot, [*self._packed[slot].sittings, exam]))

    def _excess(self, packing: Packing) -> int:
        """Return what a slot's rooms cost beyond the unavoidable. A further exam never lowers that."""
        return packing.cost - int(self._least_room_costs[list(packing.sittings)].sum())

    def _beside(self, costs: Longs, item: int, slot: int) -> Longs:
        csp = self._csp
        arcs = slice(csp.graph.starts[item], csp.graph.ends[item])
        prices = csp.prices[csp.kinds[arcs], slot]
        added = np.where(prices == NONE, NEVER, prices * csp.weights[arcs, None])
        costs = costs.copy()
        costs[csp.graph.heads[arcs]] += added
        return np.minimum(costs, NEVER)

    def _cost_of_triples(self, item: int) -> int:
        students = 0
        for (one, other), count in self._triples.get(item, {}).items():
            slots = self._slots[one], self._slots[other], self._slots[item]
            if max(slots) <= self._window_ends[min(slots)]:
                students += count
        return students * self._goal.prices.triple

    def _triples_by_last_item(self, items: Ints) -> dict[int, collections.Counter[tuple[int, int]]]:
        enrolments = self._goal.session.enrolments
        triples: dict[int, collections.Counter[tuple[int, int]]] = collections.defaultdict(
            collections.Counter
        )
        for own in np.split(items[enrolments.taken], enrolments.workloads.cumsum()):
            for one, other, last in itertools.combinations(sorted(own.tolist()), 3):
                triples[last][one, other] += 1
        return triples

    def _plan(self) -> Ints:
        sittings = collections.ChainMap(*(packing.sittings for packing in self._packed))
        in_order = [sitting for exam in sorted(sittings) for sitting in sittings[exam]]
        slots = self._slots[inverse(np.array(self._exams, np.int32))]
        return np.concatenate((slots, np.array(in_order, np.int32).T.ravel()))


def _count(nodes: Iterator[None], most: int) -> int:
    return sum(1 for _ in itertools.islice(nodes, most))
